import test from 'ava';
import { CATALOGUE } from '../../dist/model/catalogue/catalogue.js';
import { formatSpan } from '../../dist/model/location.js';
import { ROUTINES } from '../../dist/verify/ladder/instructions/routines.js';
import { createLadderMachine } from '../../dist/verify/ladder/machine.js';
import { ScanFault, SEEN_FALSE, SEEN_TRUE } from '../../dist/verify/simulation.js';
import { projectOf } from './case-project.js';
import { readDevices, runSteps, setDevices } from './run-case.js';

function start(cpu, listing) {
  const project = projectOf({ cpu, listing });
  return { machine: createLadderMachine(project), cpu: project.cpu };
}

test('every data instruction in the catalogue has a routine', (t) => {
  const missing = CATALOGUE.filter(({ kind, operation }) => kind === 'data' && !ROUTINES[operation]);
  t.deepEqual(missing, []);
});

test('what cannot run is skipped, and is a gap with its place', (t) => {
  const listing = 'LD X0 / FOO D0 / CJ P1 / CALL P2 / MOV K1 K2 / OUT Y0 / ANDFOO D0 / OUT Y1 / NEXT / FOR K2';
  const { machine, cpu } = start('FX3U', listing);
  const lines = machine.gaps.map(({ origin }) => origin.line);
  t.deepEqual(lines, [2, 3, 4, 5, 7, 9, 10]);
  runSteps(t, machine, cpu, [{ set: { X0: 1 }, expect: { Y0: 1, Y1: 0 } }]);
});

test('a body that was not read is a gap', (t) => {
  const project = projectOf({ cpu: 'Q', listing: 'LD X0 / OUT Y10' });
  const pous = project.pous.map((pou) => ({ ...pou, body: { language: 'unread', reason: 'It is SFC.' } }));
  t.regex(createLadderMachine({ ...project, pous }).gaps[0].message, /SFC/);
});

test('probes record the rung and the rail, before any edge', (t) => {
  const { machine, cpu } = start('FX3U', 'LD X0 / INCP D0 / MC N0 M0 / LD X1 / OUT Y0 / MCR N0 / FEND / P0 / OUT Y1');
  const probes = machine.probes.map(({ text, program, instruction }) => [text, program, instruction]);
  t.deepEqual(probes, [
    ['INCP D0', 0, 1],
    ['MC N0 M0', 0, 2],
    ['OUT Y000', 0, 4],
    ['OUT Y001', 0, 8],
  ]);
  runSteps(t, machine, cpu, [{ set: { X0: 1 }, scans: 2 }]);
  t.deepEqual([...machine.seen], [SEEN_TRUE, SEEN_TRUE, SEEN_FALSE, 0]);
  runSteps(t, machine, cpu, [{ powerCycle: true, set: { X1: 1 } }]);
  t.deepEqual([...machine.seen], [SEEN_TRUE | SEEN_FALSE, SEEN_TRUE | SEEN_FALSE, SEEN_FALSE, 0]);
});

test('spans take in flags, and the error devices of a block that cannot fit', (t) => {
  const { machine, cpu } = start('Q', 'LD SM400 / BSFL M0 K4 / FMOV K0 D12287 K2');
  const spans = machine.spans.map((span) => formatSpan(cpu, span));
  t.deepEqual(spans, ['M0 to M3', 'SM0', 'SM56', 'SM400', 'SM700', 'D12287', 'SD0']);
});

test('a checkpoint puts back edges, rests of time and the clock', (t) => {
  const { machine, cpu } = start('FX3U', 'LDP X0 / INC D0 / LD M8000 / OUT T0 K99 / LD M8012 / OUT Y0');
  runSteps(t, machine, cpu, [{ scans: 2, elapsedMs: 70 }]);
  const bytes = machine.memory.bytes.slice();
  const restore = machine.checkpoint();
  for (let round = 0; round < 3; round++) {
    runSteps(t, machine, cpu, [{ set: { X0: 1 }, elapsedMs: 40, expect: { D0: 1, T0: 1, Y0: 0 } }]);
    machine.memory.bytes.set(bytes);
    restore();
  }
});

for (const [name, listing, kind] of [
  ['an endless jump', 'P0 / LD M8000 / CJ P0', 'watchdog'],
  ['loops with too many passes', 'FOR K2000 / FOR K2000 / NEXT / NEXT', 'watchdog'],
  ['endless recursion', 'LD M8000 / CALL P0 / FEND / P0 / LD M8000 / CALL P0 / SRET', 'crash'],
]) {
  test(`${name} stops the scan with a fault`, (t) => {
    const fault = t.throws(() => start('FX3U', listing).machine.scan(0), { instanceOf: ScanFault });
    t.is(fault.kind, kind);
    t.truthy(fault.origin);
  });
}

test('an index picks the pointer of a jump', (t) => {
  const { machine, cpu } = start('FX3U', 'LD M8000 / CJ P0Z0 / P0 / LD M8000 / INC D0 / P1 / LD M8000 / INC D1');
  runSteps(t, machine, cpu, [
    { set: { Z0: 1 }, expect: { D0: 0, D1: 1, M8067: 0 } },
    { set: { Z0: 2 }, expect: { D0: 1, D1: 2, M8067: 1 } },
  ]);
});

test('initial files run first and once, and standby files only lend their routines', (t) => {
  const project = projectOf({
    cpu: 'Q',
    listing: `; program MAIN / LD SM400 / + D0 D1 / CALL P0 / ECALL "LIB" P1 / FEND / P1 / LD SM400 / INC D4 / RET / END
      ; program INIT / LD SM400 / + K5 D0 / END
      ; program LIB / LD SM400 / INC D4 / FEND / P0 / LD SM400 / INC D2 / RET / P1 / LD SM400 / INC D3 / RET / END`,
  });
  const programFiles = project.programFiles.map((file, i) => ({
    ...file,
    execution: ['scan', 'initial', 'standby'][i],
  }));
  const machine = createLadderMachine({ ...project, programFiles });
  runSteps(t, machine, project.cpu, [{ scans: 2, expect: { D0: 5, D1: 10, D2: 2, D3: 2, D4: 0 } }]);
});

test('devices are read and written by name, with no hardware call', (t) => {
  const { machine, cpu } = start('FX3U', 'LD X0 / OUT Y0');
  setDevices(machine, cpu, { D0: 65535, 'D0.0': 0, K4M0: 0x8001, C200: -70000, 'T0:contact': 1, 'U1\\G2.F': 1 });
  const expected = { D0: -2, 'D0.F': 1, K4M0: -32767, K5M0: 32769, C200: -70000, T0: 0, 'T0:contact': 1 };
  t.deepEqual(readDevices(machine, cpu, Object.keys(expected)), expected);
  t.deepEqual(readDevices(machine, cpu, ['U1\\G2']), { 'U1\\G2': -32768 });
  t.deepEqual(machine.hardware.calls, []);
  for (const name of ['P0', 'D0Z0']) t.throws(() => readDevices(machine, cpu, [name]), { name: 'InputError' });
});
