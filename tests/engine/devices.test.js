import test from 'ava';
import { bitAddress, coilAddress, wordAddress } from '../../dist/verify/memory.js';
import { afterScan, engineOf, program, valuesOf } from './running.js';

const TIMER = 'TYPE Timer : STRUCT Q, Coil : BOOL; Value : INT; Rest : DINT; END_STRUCT; END_TYPE';
const word = (engine, number) => engine.memory.words[wordAddress('D', number)];

test('marked labels live in device memory', (t) => {
  const labels = 'go : BOOL; (* @X1F *)\n n : DINT := 65538; (* @D1 *)\n f : REAL; (* @D3 *)\n tm : Timer; (* @T2 *)';
  const rest = `${TIMER} FUNCTION_BLOCK Tick VAR_IN_OUT it : Timer; END_VAR
    it.Coil := TRUE; it.Value := it.Value + 1; it.Rest := 9; END_FUNCTION_BLOCK`;
  const engine = engineOf(program(`k : Tick; ${labels}`, 'f := 1.0; k(it := tm); tm.Q := go;', rest));
  const { bits, words } = engine.memory;
  bits[bitAddress('X', 31)] = 1;
  words[wordAddress('T', 2)] = 4;
  engine.scan(0);
  t.deepEqual([word(engine, 1), word(engine, 2), word(engine, 4)], [2, 1, 0x3f80]);
  t.deepEqual([bits[bitAddress('T', 2)], bits[coilAddress('T', 2)], words[wordAddress('T', 2)]], [1, 1, 5]);
  t.deepEqual(valuesOf(engine, 'tm.Rest'), [9]);
  const spans = engine.spans.map(({ area, first, last }) => `${area}${first}-${last}`);
  t.deepEqual(spans, ['X31-31', 'D1-4', 'T2-2']);
  const listed = engine.variables().map(({ path, device }) => `${path}${device ? ` ${device.type}` : ''}`);
  t.deepEqual(listed, ['P.go X', 'P.n D', 'P.f D', 'P.tm.Q T', 'P.tm.Coil T', 'P.tm.Value T', 'P.tm.Rest']);
  for (const path of ['P', 'P.tm', 'P.n[0]', 'P.none', 'Tick.it']) t.is(engine.variable(path), undefined);
});

test('an array element never aliases a label of its own', (t) => {
  const labels = 'i : INT; c : ARRAY[1..3] OF INT; a : ARRAY[1..3] OF INT; (* @D10 *)\n own : INT := 7; (* @D11 *)';
  const engine = engineOf(program(labels, 'FOR i := 1 TO 3 DO a[i] := i; END_FOR; c := a; i := a[2];'));
  engine.scan(0);
  t.deepEqual([word(engine, 10), word(engine, 11), word(engine, 12)], [1, 7, 3]);
  t.deepEqual(valuesOf(engine, 'i c[1] c[2] c[3]'), [2, 1, 2, 3]);
});

test('an array of 32-bit counters', (t) => {
  const rest = TIMER.replace('Value : INT', 'Value : DINT');
  const text = program('i : INT := 1; c : ARRAY[0..1] OF Timer; (* @C200 *)', 'c[i].Value := 70000;', rest);
  const engine = engineOf(`(* @cpu FX3U *) ${text}`);
  engine.scan(0);
  t.is(engine.memory.view.getInt32(2 * wordAddress('LC', 201), true), 70000);
});

for (const [labels, message] of [
  ['a : INT; (* @D1 *)\n b : DINT; (* @D0 *)', /overlaps a/],
  ['a : ARRAY[0..5] OF BOOL; (* @M0 *)\n b : ARRAY[0..5] OF BOOL; (* @M5 *)', /overlaps a/],
  ['a : INT; (* @M0 *)', /does not suit/],
  ['a : BOOL; (* @D0 *)', /does not suit/],
  ['a : DINT; (* @T0 *)', /does not suit/],
  ['a : BOOL; (* @D0.1 *)', /not a plain/],
  ['a : ARRAY[0..70000] OF BOOL; (* @M0 *)', /runs past/],
  ['a, c : Marked;', /several instances/],
  ['a : ARRAY[0..2000000000] OF INT;', /take more than/],
]) {
  test(`refuses ${labels}`, (t) => {
    const rest = 'FUNCTION_BLOCK Marked VAR m : BOOL; (* @M9 *)\nEND_VAR END_FUNCTION_BLOCK';
    t.throws(() => engineOf(program(labels, '', rest)), { name: 'InputError', message });
  });
}

test('power cycles and checkpoints', (t) => {
  const labels = 'a : INT := 5; b : INT := 5; (* @D0 *)\nEND_VAR VAR RETAIN c : INT := 5; d : INT := 5; (* @D1 *)';
  const engine = engineOf(program(labels, 'a := a + 1; b := b + 1; c := c + 1; d := d + 1;'));
  const restore = engine.checkpoint();
  engine.scan(0);
  restore();
  t.deepEqual(valuesOf(engine, 'a b c d'), [5, 6, 5, 6]);
  engine.scan(0);
  engine.powerCycle();
  t.deepEqual(valuesOf(engine, 'a b c d'), [5, 5, 6, 7]);
  engine.powerOn();
  t.deepEqual(valuesOf(engine, 'a b c d'), [5, 5, 5, 5]);
});

test('tasks', (t) => {
  const programs = [1, 2, 3, 4, 5, 6].map(
    (n) => `PROGRAM P${n} VAR_EXTERNAL Trace : DINT; END_VAR Trace := Trace * 10 + ${n}; END_PROGRAM`,
  );
  const engine = engineOf(`${programs.join('\n')} CONFIGURATION C VAR_GLOBAL Trace : DINT; Go : BOOL;
    Irq : BOOL; (* @I3 *)
    END_VAR RESOURCE R ON PLC TASK Main(INTERVAL := T#50ms, PRIORITY := 9); (* @scan *)
    TASK Slow(INTERVAL := T#40ms, PRIORITY := 0); TASK Fast(INTERVAL := T#20ms, PRIORITY := 1);
    TASK Rise(SINGLE := Go, PRIORITY := 0); TASK Pointer(SINGLE := Irq, PRIORITY := 0);
    PROGRAM A WITH Main : P2; PROGRAM B WITH Main : P1; PROGRAM D WITH Slow : P3; PROGRAM E WITH Fast : P4;
    PROGRAM F WITH Rise : P5; PROGRAM G WITH Pointer : P6; END_RESOURCE END_CONFIGURATION`);
  const trace = engine.variable('trace');
  const traced = (step) => (trace.set(0), step(), trace.get());
  const scans = (...times) => times.map((ms) => traced(() => engine.scan(ms)));
  t.deepEqual(scans(99, 19, 1, 100), [21, 21, 214, 2143]);
  engine.variable('Go').set(1);
  t.deepEqual(scans(0, 0), [215, 21]);
  t.deepEqual([engine.interrupts, traced(() => engine.interrupt(3))], [[3], 6]);
  engine.powerCycle();
  t.deepEqual(scans(99, 20), [21, 214]);
});

test('a hook passes its operands and takes the answer', (t) => {
  const rest = `FUNCTION_BLOCK H (* @hook Swap *)
    VAR_INPUT Enable : BOOL; Gain : REAL; Data : ARRAY[0..3] OF INT; DataSize : INT; END_VAR
    VAR_OUTPUT DataOut : ARRAY[0..3] OF INT; Done, Answered : BOOL; END_VAR DataOut[3] := 1; END_FUNCTION_BLOCK`;
  const body = 'i.Data[1] := 8; i(Enable := go, Gain := 0.5, DataSize := 2);';
  const engine = engineOf(program('i : H; go : BOOL := TRUE;', body, rest));
  const outputs = () => (engine.scan(0), valuesOf(engine, 'i.DataOut[1] i.DataOut[2] i.DataOut[3] i.Done i.Answered'));
  t.deepEqual(outputs(), [0, 0, 0, 0, 0]);
  t.deepEqual(engine.hardware.calls, [{ name: 'Swap', inputs: [0.5, 0, 8] }]);
  engine.hardware.answers.set('Swap', 32767);
  t.deepEqual(outputs(), [-32768, 0, 0, 1, 1]);
  engine.variable('P.go').set(0);
  t.deepEqual([outputs()[4], engine.hardware.calls.length], [0, 2]);
});

test('buffer memory', (t) => {
  const rest = `FUNCTION ReadBuffer : INT (* @hook ReadBuffer *)
    VAR_INPUT Unit : INT; Address : DINT; END_VAR ReadBuffer := 0; END_FUNCTION
    FUNCTION_BLOCK WriteBuffer (* @hook WriteBuffer *)
    VAR_INPUT Unit : INT; Address : DINT; Value : INT; END_VAR END_FUNCTION_BLOCK`;
  const body = 'w(Unit := 7, Address := 800, Value := -3); x := ReadBuffer(7, 800); y := ReadBuffer(7, 801);';
  t.deepEqual(afterScan(program('w : WriteBuffer; x, y : INT;', body, rest), 'x y'), [-3, 0]);
});

test('gaps', (t) => {
  const { gaps } = engineOf(program('s : STRING;', 'IF TRUE THEN (* @untranslated PR D0 Y0 *) ; END_IF;'));
  t.is(gaps.length, 1);
  t.regex(gaps[0].message, /line 3.*PR D0 Y0/);
});

test('probes', (t) => {
  const rest = '(* gxlift support *) FUNCTION_BLOCK S VAR q : BOOL; END_VAR q := NOT q; END_FUNCTION_BLOCK';
  const text = program('a, b : BOOL; e : R_TRIG;', 'a := NOT a; IF b THEN b := TRUE; ELSIF NOT b THEN ; END_IF;', rest);
  const seen = (engine) => (engine.scan(0), engine.scan(0), engine.probes.map((p, i) => `${p.text} ${engine.seen[i]}`));
  t.deepEqual(seen(engineOf(text, { probes: true })), ['a 3', 'IF 1', 'ELSIF 2']);
  t.deepEqual(seen(engineOf(text)), ['a 0', 'IF 0', 'ELSIF 0']);
});
