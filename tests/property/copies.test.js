import test from 'ava';
import { readListing } from '../../dist/converters/import/listing.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { faultOf, listingOf } from './agreement.js';
import { plantedProgram } from './copies.js';

const SEEDS = Array.from({ length: Number(process.env.PROGRAMS ?? 30) }, (_, i) => i + 1);

test('planted copies come out as one block that holds the whole station', (t) => {
  const missed = SEEDS.flatMap((seed) => {
    const program = plantedProgram(seed, false);
    const { blocks } = restructure(readListing(listingOf(program), 'planted'));
    const found = blocks.map(({ uses }) => uses.map(({ rungs }) => rungs.flatMap(({ source }) => source).length));
    const isWhole =
      found.length === 1 && found[0].length === program.clean && found[0].every((size) => size === program.size);
    return isWhole ? [] : [`seed ${seed}: ${program.clean} of ${program.size}, found ${JSON.stringify(found)}`];
  });
  t.deepEqual(missed, []);
});

test('aliased devices and dependent rungs between the copies change no behaviour', (t) => {
  const faults = SEEDS.map((seed) => plantedProgram(seed, true)).flatMap((program, i) => {
    const fault = faultOf(program, undefined, { localize: i % 2 === 1 });
    return fault ? [`${fault}\n${listingOf(program)}`] : [];
  });
  t.deepEqual(faults.slice(0, 1), []);
});
