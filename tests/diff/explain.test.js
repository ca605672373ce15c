import test from 'ava';
import { convert } from '../../dist/cli/pipeline.js';
import { parseSt } from '../../dist/grammar/st.js';
import { compare, quickVerdict } from '../../dist/verify/check/compare.js';
import { projectOf } from '../ladder/case-project.js';

const ladder = (listing, cpu = 'FX3U') => projectOf({ cpu, listing: `${listing} / END` });
const diff = (before, after, options) => compare(ladder(before), ladder(after), { effort: 0.3, ...options });
const devices = ({ differences }) => differences.map(({ device }) => device).sort();
const effects = ({ changes }) => changes.map(({ kind, effect }) => `${kind} ${effect}`);
const st = (text) => parseSt(text, 'a.st');
const labelled = (name, value) =>
  st(`PROGRAM Main VAR_EXTERNAL Go : BOOL; ${name} : BOOL; END_VAR ${name} := ${value}; END_PROGRAM
    CONFIGURATION Plant VAR_GLOBAL Go : BOOL; ${name} : BOOL; END_VAR
    RESOURCE Cpu ON PLC TASK Cyclic(INTERVAL := T#10ms, PRIORITY := 1); PROGRAM First WITH Cyclic : Main; END_RESOURCE END_CONFIGURATION`);

test('the cause is reported with its rungs and the least stimulus, and what reads it is a consequence', (t) => {
  const rest = 'OUT M5 / LD M5 / OUT Y0 / LD Y0 / MOV K1 D0 / LD X7 / OUT Y7';
  const result = diff(`LD X0 / AND X1 / ${rest}`, `LD X0 / AND X1 / ANI X2 / ${rest}`);
  t.deepEqual(devices(result), ['M5']);
  t.like(result.differences[0], {
    scan: 1,
    before: 1,
    after: 0,
    reachedFrom: 'power-on',
    consequences: ['Y0', 'D0'],
    sources: { before: { drive: 'written', rung: 'LD X000 / AND X001 / OUT M5' }, after: { text: 'OUT M5' } },
  });
  t.deepEqual(result.differences[0].stimulus[0].set, { X0: 1, X1: 1, X2: 1 });
});

test('a fault in every scan hides no fault that takes several', (t) => {
  const result = diff('LD X0 / OUT Y0 / LD X1 / OUT T0 K50', 'LDI X0 / OUT Y0 / LD X1 / OUT T0 K51');
  t.deepEqual(devices(result), ['T0', 'Y0']);
  t.truthy(result.differences.find(({ device }) => device === 'T0').part);
});

test('two changed writers of one register are two differences, and a block is one', (t) => {
  const program = (a, b) => `LD X0 / MOV K${a} D0 / LD X1 / MOV K${b} D0 / LD X2 / FMOV K${a} D10 K50`;
  const result = diff(program(1, 2), program(3, 4));
  t.deepEqual(devices(result), ['D0', 'D0', 'D10']);
  t.deepEqual(effects(result), Array(3).fill('changed altered'));
});

test('a value is shrunk to the limit that it must pass', (t) => {
  const { differences } = diff('LD X0 / OUT Y0', 'LD X0 / AND< D0 K500 / OUT Y0');
  t.deepEqual(differences[0].stimulus[0].set, { X0: 1, D0: 500 });
});

test('a state that inputs cannot reach is named as forced', (t) => {
  const program = (contact) => `LD X0 / RST M0 / LD M0 / ${contact} X1 / OUT Y0`;
  t.like(diff(program('AND'), program('ANI')).differences[0], { reachedFrom: 'forced-state', scan: 1 });
});

test('rungs are listed as added, removed, changed and moved, with their effect', (t) => {
  const kept = 'LD X4 / OUT Y4 / LD X5 / OUT Y5';
  const result = diff(
    `LD X0 / OUT Y0 / ${kept} / LD X1 / AND X2 / OUT Y1 / LD X3 / SET M3`,
    `LD X6 / OUT Y6 / ${kept} / LD X2 / AND X1 / OUT Y1 / LD X0 / OUT Y0`,
  );
  t.deepEqual(effects(result).sort(), ['added altered', 'changed none-found', 'moved none-found', 'removed altered']);
  t.is(result.differences.find(({ device }) => device === 'Y6').sources.before.drive, 'none');
});

test('a changed master control is one cause', (t) => {
  const program = (load) => `${load} X0 / MC N0 M0 / LD X1 / OUT Y1 / LD X2 / OUT Y2 / MCR N0`;
  t.deepEqual(devices(diff(program('LD'), program('LDI'))), ['M0']);
});

test('hardware calls and endless scans are explained', (t) => {
  const call = diff('LD X0 / PLSY K100 K0 Y0', 'LD X0 / PLSY K200 K0 Y0').differences;
  t.like(call, [{ kind: 'hardware', scan: 1, sources: { after: { drive: 'written', text: 'PLSY K200 K0 Y000' } } }]);
  const loop = diff('LD X0 / OUT Y0', 'LD X0 / OUT Y0 / P0 / LD X1 / CJ P0', { maxDifferences: 1 }).differences;
  t.like(loop, [{ kind: 'fault', before: 'finishes', sources: { after: { text: 'CJ P0' } } }]);
});

test('an edit of converted ST is traced to its line', (t) => {
  const project = ladder('LD X0 / ANI X1 / OUT M0 / LD M0 / OUT Y0');
  const text = convert(project, { check: { effort: 0.1 } }).files[0].text.replace('AND NOT X1', 'AND X1');
  const line = text.split('\n').findIndex((one) => one.includes('AND X1')) + 1;
  const result = compare(project, st(text), { effort: 0.3 });
  t.deepEqual(devices(result), ['M0']);
  t.like(result.differences[0].sources.after, { drive: 'written', origin: { line } });
});

test('rewired I/O is equivalent with a map only', (t) => {
  const [before, after] = ['LD X0 / ANI X1 / OUT Y0', 'LD X1 / ANI X10 / OUT Y5'];
  const map = [
    ['X0', 'X1'],
    ['X1', 'X10'],
    ['Y0', 'Y5'],
  ].map(([from, to]) => ({ before: from, after: to }));
  t.is(diff(before, after).verdict, 'different');
  t.is(diff(before, after, { map }).verdict, 'equivalent');
  t.is(diff(before, after.replace('ANI', 'AND'), { map }).verdict, 'different');
});

test('renumbered relays raise no alarm when they are left out', (t) => {
  const program = (a, b) =>
    `LD X0 / OR ${a} / ANI X1 / OUT ${a} / LD X2 / RST ${b} / LD ${a} / OR ${b} / OUT Y0 / LD ${b} / OUT Y1`;
  const sides = [program('M0', 'M1'), program('M1', 'M2')];
  t.is(diff(...sides).verdict, 'different');
  for (const options of [{ outputsOnly: true }, { ignore: ['M0-M99'] }]) {
    t.is(diff(...sides, { ...options, minCoverage: 0 }).verdict, 'equivalent');
    t.is(diff(sides[0], sides[1].replace('ANI X1', 'AND X1'), options).verdict, 'different');
  }
});

test('CPU families are matched by meaning', (t) => {
  const program = (on, k) => `LD ${on} / MOV D5 Z1 / LD X0 / OUT C1 K${k} / LD C1 / OUT Y0`;
  const fx = ladder(program('M8000', 3));
  t.is(quickVerdict(fx, ladder(program('SM400', 3), 'Q03UDV'), { effort: 0.3 }), 'equivalent');
  t.is(quickVerdict(fx, ladder(program('SM400', 4), 'Q03UDV'), { effort: 0.3 }), 'different');
});

test('labels are matched by name, and sides with nothing in common are never equivalent', (t) => {
  t.is(compare(labelled('Lamp', 'Go'), labelled('Lamp', 'NOT NOT Go')).verdict, 'equivalent');
  t.deepEqual(devices(compare(labelled('Lamp', 'Go'), labelled('Lamp', 'NOT Go'))), ['Lamp']);
  t.is(compare(labelled('Lamp', 'Go'), labelled('Horn', 'Go')).verdict, 'inconclusive');
  t.is(diff('LD X0 / OUT M0', 'LD X0 / OUT M1', { outputsOnly: true }).verdict, 'inconclusive');
});

test('a difference is certain only if no skipped instruction bears on it', (t) => {
  const skipped = diff('LD X0 / MOV K1 D0', 'LD X0 / MYSTERY K1 D0');
  t.like(skipped, { verdict: 'inconclusive', differences: [{ certain: false }] });
  const apart = diff('LD X0 / MYSTERY D0 / LD X1 / OUT Y0', 'LD X0 / MYSTERY D0 / LDI X1 / OUT Y0');
  t.like(apart, { verdict: 'different', differences: [{ certain: true }] });
});
