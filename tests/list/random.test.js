import test from 'ava';
import { list } from '../../dist/cli/targets/list.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { CATALOGUE } from '../../dist/model/catalogue/catalogue.js';
import { listingOf } from '../property/agreement.js';
import { randomProgram } from '../property/programs.js';
import { CPUS, disagreement } from './agreement.js';
import { compiled } from './compiled.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 8);

Object.keys(CPUS).forEach((cpu, position) => {
  test(`random ST does on ${cpu} what it does in the engine`, (t) => {
    for (let i = 0; i < PROGRAMS; i++) t.is(disagreement(5 * i + position, cpu), undefined);
  });
});

test('random jumps, loops, zones, states, subroutines and interrupts come back as lists that do the same', (t) => {
  CATALOGUE.filter(({ kind }) => kind === 'flow').forEach((spec, i) => {
    // These programs index every register, which leaves an FX1S none for temporaries.
    const listing = listingOf(randomProgram(2000 + i, [spec])).replace('; cpu FX1S', '; cpu FX3U');
    const project = readListing(listing, 'random');
    t.deepEqual(list.check(project, compiled(project).files, { effort: 0.05 }).differences, [], listing);
  });
});
