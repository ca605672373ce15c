// The files, read back, behave as the ladder does; and the check notices when they do not.
import test from 'ava';
import { convert } from '../../dist/cli/pipeline.js';
import { gxworks2 } from '../../dist/cli/targets/gxworks2.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { listingOf } from '../property/agreement.js';
import { plantedProgram } from '../property/copies.js';
import { DRAWN, randomProgram } from '../property/programs.js';
import { ladderOf } from './emitted.js';

const CHECK = { effort: 0.05, minCoverage: 0, maxDifferences: 1 };
const PROGRAMS = Number(process.env.PROGRAMS ?? 8);
const seeds = (first) => Array.from({ length: PROGRAMS }, (_, i) => first + i);

const converted = (ladder, options) => convert(ladder, { to: 'gxworks2', check: CHECK, ...options });

function faultsOf(program, options) {
  const listing = listingOf(program);
  try {
    const { differences } = converted(readListing(listing, 'random'), options);
    return differences.map((one) => `${JSON.stringify(one)}\n${listing}`);
  } catch (error) {
    return [`${error.message}\n${listing}`];
  }
}

test('random ladder keeps its behaviour', (t) => {
  const favoured = (seed) => DRAWN.slice((seed * 37) % (DRAWN.length - 3)).slice(0, 3);
  t.deepEqual(
    seeds(1).flatMap((seed) => faultsOf(randomProgram(seed, favoured(seed)))),
    [],
  );
});

test('extracted blocks keep their behaviour, with and without --localize', (t) => {
  t.deepEqual(
    seeds(1).flatMap((seed) => faultsOf(plantedProgram(seed, true), { localize: seed % 2 === 0 })),
    [],
  );
});

const station = (n) =>
  `LD X${n} / OR M${n} / ANI T${n} / OUT M${n} / LD M${n} / OUT T${n} K${n + 2} / LD T${n} / OUT C${n} K2 / ` +
  `LD C${n} / DIV D${n} D${10 + n} D${20 + 2 * n} / RST C${n} / LD M${n} / ANI C${n} / OUT Y${n}`;
const STATIONS = ladderOf('FX3U', [0, 1, 2].map(station).join(' / '));

test('a block with a timer and a counter is a macro, and would be wrong as a subroutine', (t) => {
  const { verdict, files, extraction } = converted(STATIONS);
  t.is(extraction.instances, 3);
  t.is(verdict, 'equivalent');
  const edited = files.map((file) => ({ ...file, text: file.text.replace('"macro": true', '"macro": false') }));
  t.throws(() => gxworks2.check(STATIONS, edited, CHECK), { name: 'InputError' });
});

test('the check judges the files: an edited preset and a label on another device differ', (t) => {
  const ladder = ladderOf('FX3U', 'LD X0 / OUT T0 K3 / LD T0 / OUT Y0', { Y0: 'Motor' });
  const { files } = converted(ladder);
  for (const [before, after] of [
    ['TC0, 3)', 'TC0, 4)'],
    ['"Y000"\t"%QX0"', '"Y001"\t"%QX1"'],
  ]) {
    const edited = files.map((file) => ({ ...file, text: file.text.replace(before, after) }));
    t.is(gxworks2.check(ladder, edited, CHECK).verdict, 'different');
  }
});

test('hardware and interrupts stay on the CPU, and are no manual work', (t) => {
  const listing = 'EI / LD X0 / TO K0 K1 D0 K1 / FEND / I1 / LD X1 / INC D1 / IRET / I610 / LD M8000 / INC D2 / IRET';
  const { status, verdict, files } = converted(ladderOf('FX3U', listing));
  t.deepEqual([status, verdict], ['converted', 'equivalent']);
  t.regex(files.find(({ path }) => path === 'IMPORT.txt').text, /event I001[^]*event I610/);
});

test('an empty program converts', (t) => t.is(converted(ladderOf('Q03UDV', 'NOP')).verdict, 'equivalent'));

test('an A series project goes out as Q, and a CPU of GX Works3 is refused', (t) => {
  const { verdict, files } = converted(ladderOf('A2A', 'LD M9038 / SET Y10 / LD X0 / OUT T200 K5'));
  t.is(verdict, 'equivalent');
  t.regex(files.find(({ path }) => path.endsWith('Global.csv')).text, /"SM402"/);
  t.regex(files.find(({ path }) => path.endsWith('.st')).text, /OUTH_T\(X0, TC200, 5\)/);
  t.throws(() => converted(STATIONS, { targetCpu: 'FX5U' }), { message: /--to gxworks3/ });
});
