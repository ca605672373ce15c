// The frame, on signatures and routines made up for the purpose.
import test from 'ava';
import { declarer, Q } from '../../dist/model/catalogue/spec.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { parseOperand } from '../../dist/grammar/operand.js';
import { hook } from '../../dist/verify/ladder/hook.js';
import { frame } from '../../dist/verify/ladder/routine.js';
import { CpuState } from '../../dist/verify/ladder/state.js';
import { readDevices, setDevices } from './run-case.js';

const cpu = cpuProfile('Q');

function framed(signature, operands, routine, traits = {}) {
  const state = new CpuState(cpu, 0);
  const spec = declarer({ kind: 'data' })(Q, 'TRY', 'Try', signature, '', traits);
  const resolved = { spec, pulse: false, operands: operands.split(' ').map((text) => parseOperand(text, cpu)) };
  const action = frame(state, resolved, routine ?? hook(state.hardware));
  const run = (set, keys, rung = 1) => {
    setDevices(state, cpu, set);
    action(rung);
    return Object.values(readDevices(state, cpu, keys));
  };
  return { state, run };
}

function lengthOf(extent, operands, set) {
  const { run } = framed(`Block:${extent} A:INT B:INT >Length:INT`, `${operands} D99`, (p) => {
    p.Length = p.Block.length;
  });
  const [length, code] = run(set, ['D99', 'SD0']);
  return code ? `error ${code}` : length;
}

test('extents follow the values at run time', (t) => {
  t.is(lengthOf('INT[A*B]', 'D10 D0 D1', { D0: 3, D1: 4 }), 12);
  t.is(lengthOf('INT[A*B]', 'D10 D0 D1', { D0: -3, D1: -4 }), 0);
  t.is(lengthOf('INT[A/2+1]', 'D10 D0 K0', { D0: 5 }), 4);
  t.is(lengthOf('BOOL[2^A]', 'M0 D0 K0', { D0: 3 }), 8);
  t.is(lengthOf('BOOL[2^A]', 'M0 D0 K0', { D0: 9 }), 0);
  t.is(lengthOf('INT[table*2+1]', 'D10 K0 K0', { D10: 3 }), 7);
  t.is(lengthOf('INT[table+1]', 'D12286 K0 K0', { D12286: 2 }), 'error 4101');
});

test('text runs to the word with the end mark', (t) => {
  t.is(lengthOf('TEXT', '"ABC" K0 K0', {}), 2);
  t.is(lengthOf('TEXT', '"ABCD" K0 K0', {}), 3);
  t.is(lengthOf('TEXT', 'D0 K0 K0', { D0: 0x4141, D1: 0x4100 }), 2);
  t.is(lengthOf('TEXT', 'D12287 K0 K0', { D12287: 0x4141 }), 'error 4101');
  const unended = Object.fromEntries(Array.from({ length: 128 }, (_, i) => [`D${100 + i}`, 0x4141]));
  t.is(lengthOf('TEXT', 'D100 K0 K0', unended), 'error 4101');
});

test('written text is as long as its array, and must fit before anything is stored', (t) => {
  const { run } = framed('>Done:INT >Target:TEXT', 'D0 D12284Z0', (p) => {
    p.Done++;
    p.Target = [0x4241, 0];
  });
  t.deepEqual(run({ D12285: 9, D12286: 9 }, ['D0', 'D12284', 'D12285', 'D12286']), [1, 0x4241, 0, 9]);
  t.deepEqual(run({ Z0: 3 }, ['D0', 'D12287', 'SD0']), [1, 0, 4101]);
});

test('a continuous routine has its rung, its timer and numbers of its own', (t) => {
  const routine = (p, { kept, rung }) => {
    kept[0] += rung ? p.Timer.baseMs : 1;
    p.Timer.value = kept[0];
  };
  const { run, state } = framed('<>Timer:TIMER', 'T5', routine, { continuous: true });
  t.deepEqual(run({}, ['T5']), [100]);
  t.deepEqual(run({}, ['T5'], 0), [101]);
  state.powerCycle();
  t.deepEqual(run({}, ['T5'], 0), [1]);
});

test('a hook gets markers as numbers, and numbers its results across operands', (t) => {
  const signature = 'Unit:MARKER Head:MARKER Name:MARKER <>Control:INT[2] >Done:BOOL[2]';
  const { run, state } = framed(signature, 'U1AZ0 U3 "x" D0 M0');
  state.hardware.answers.set('Try', 11);
  t.deepEqual(run({ Z0: 2, D1: 7 }, ['D0', 'D1', 'M0', 'M1']), [11, 12, 1, 0]);
  t.deepEqual(state.hardware.calls, [{ name: 'Try', inputs: [28, 3, 0, 0, 7] }]);
});
