import test from 'ava';
import { compareWithStored } from '../../dist/cli/source-check.js';
import { resolveWorks } from '../../dist/converters/import/works/resolve.js';
import { keepRoutineTimers } from '../../dist/converters/import/works/routine-timers.js';
import { parseWorksBody } from '../../dist/grammar/st.js';
import { compare, convert, importProject, simulate } from '../../dist/index.js';
import { typeNamed } from '../../dist/model/types.js';
import { reassignedTimers } from '../../dist/verify/check/stored.js';
import { projectOf } from '../ladder/case-project.js';
import { check } from './stored.js';

const origin = { file: 'Plant.gxw' };
const assignable = [
  { area: 'T', first: 100, last: 199 },
  { area: 'D', first: 512, last: 999 },
];

/** `labels` are `Name:Type`, with `>` before an output. */
function pou(kind, name, labels, text) {
  const declared = [...labels.matchAll(/(>?)(\w+):(\w+)/g)].map(([, mark, name, type]) => ({
    name,
    class: mark ? 'VAR_OUTPUT' : 'VAR',
    type: typeNamed(type),
    origin,
  }));
  const body = { language: 'st', statements: parseWorksBody(text, origin.file, 'gxworks2') };
  return { kind, name, labels: declared, body, origin };
}

/** `timers` gives the number of each instance's timer by its path. */
function stored(labels, body, timers, listing = 'LD X0 / OUT Y0') {
  const compiled = projectOf({ cpu: 'FX3U', listing: `${listing} / END` });
  const task = { name: 'Scan', trigger: { kind: 'scan' }, priority: 31, programs: ['MAIN'], origin };
  const declarations = {
    dialect: 'gxworks2',
    name: 'Plant',
    cpu: compiled.cpu,
    globals: [],
    structures: [],
    pous: [
      pou('program', 'MAIN', labels, body),
      pou('functionBlock', 'Feeder', 'Delay:TON >Done:BOOL', 'Delay(IN := X0, PT := T#1s, Q := Done);'),
    ],
    programFiles: [{ name: 'MAIN', execution: 'scan', tasks: [task], origin }],
  };
  const given = Object.entries(timers).map(([path, first]) => ({
    path: `${path}.T_FB.ValueOut`.split('.'),
    spans: [{ area: 'T', first, last: first }],
  }));
  const assigned = keepRoutineTimers(declarations, given, assignable);
  return { ...resolveWorks(declarations), assignable, assigned, compiled };
}

const SKIPPED = 'IF NOT X1 THEN Upper(Done := Y0); Lower(Done := Y1); END_IF;';
const SKIPPED_CODE =
  'LD X1 / CJ P0 / LD X0 / DDIV K1000 K100 D990 / OUT T192 D990 / LD T192 / OUT Y0 / LD X0 / OUT T191 K10 / LD T191 / OUT Y1 / P0';
const feeders = (timers) => stored('Upper:Feeder Lower:Feeder', SKIPPED, timers, SKIPPED_CODE);
const against = (source) => compareWithStored(source, source.compiled, check);

test('of two instances that are skipped, the one on a routine timer counts on, as in the code', (t) => {
  const source = feeders({ 'MAIN.Upper.Delay': 192, 'MAIN.Lower.Delay': 191 });
  const { verdict, routineTimers } = against(source);
  t.deepEqual([verdict, routineTimers], ['equivalent', []]);
  t.regex(convert(source, { check }).files[0].text, /Upper\(.*Delay_Routine := 192/);
});

test('the timer of the wrong instance is a difference', (t) => {
  t.is(against(feeders({ 'MAIN.Upper.Delay': 191, 'MAIN.Lower.Delay': 192 })).verdict, 'different');
});

test('a routine timer whose label is not known is compared as an ordinary one, and is manual work', (t) => {
  const { verdict, status, diagnostics } = convert(feeders({}), { check });
  t.deepEqual([verdict, status], ['equivalent', 'review']);
  t.regex(diagnostics.find(({ code }) => code === 'routine-timers').message, /T192/);
});

test('a block that runs once in every scan with a fixed time is left as it is', (t) => {
  const listing = 'LD X0 / OUT T199 K10 / LD T199 / OUT Y0';
  const source = stored('Upper:Feeder', 'Upper(Done := Y0);', { 'MAIN.Upper.Delay': 199 }, listing);
  const { verdict, status, files } = convert(source, { check });
  t.deepEqual([verdict, status], ['equivalent', 'converted']);
  t.notRegex(files[0].text, /Routine/);
});

test('a block that is called twice in a scan gains its time once', (t) => {
  const body = 'Upper(Done := Y0); Upper(Done := Y0); Lower(Done := Y1); Lower(Done := Y1);';
  const source = stored('Upper:Feeder Lower:Feeder', body, { 'MAIN.Upper.Delay': 199 });
  const { values } = simulate(source, { set: { X0: 1 }, scans: 70, scanMs: 10, watch: ['Y0', 'Y1'] });
  t.deepEqual(values, { Y0: 0, Y1: 1 });
});

test('a timer that went to another instance is not compared between revisions', (t) => {
  const before = feeders({ 'MAIN.Upper.Delay': 199, 'MAIN.Lower.Delay': 198 });
  t.deepEqual(reassignedTimers([before, before]), []);
  t.deepEqual(reassignedTimers([before, feeders({ 'MAIN.Lower.Delay': 199 })]), ['T198', 'T199']);
});

test('a changed preset of a timer block inside a block is seen, against the code and against the source', async (t) => {
  const code = (preset) => `LD X0 / OUT T100 K${preset} / LD T100 / OUT Y0`;
  const source = (preset) => stored('Upper:Feeder', 'Upper(Done := Y0);', { 'MAIN.Upper.Delay': 100 }, code(preset));
  t.deepEqual([against(source(10)).verdict, against(source(11)).verdict], ['equivalent', 'different']);
  const text = convert(source(10), { check }).files[0].text.replace('PT := 1000', 'PT := 1100');
  const edited = await importProject([{ path: 'project.st', bytes: Buffer.from(text) }]);
  t.regex(compare(source(10), edited, check).differences[0].device, /Clock\.Value$|^Y0$|Done$/);
});
