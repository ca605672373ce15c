import test from 'ava';
import { engineOf } from './running.js';

// Arms that differ only in their device go through a table. Arm n reads the label on D(100 + n), but for the odd ones out.
const NUMBERS = Array.from({ length: 60 }, (_, i) => i - 10).filter((n) => n !== 20);
const labelOf = (n) => `V${100 + n}`;
const arms = NUMBERS.map((n) => `${n}: Result := ${n === 7 ? labelOf(30) : n === 9 ? `-${labelOf(9)}` : labelOf(n)};`);
const declared = (marked) =>
  NUMBERS.map((n) => `${labelOf(n)} : INT; ${marked ? `(* @D${100 + n} *)` : ''}`).join('\n');

test('a long CASE over devices takes the right arm for every value', (t) => {
  const engine = engineOf(`PROGRAM P VAR_EXTERNAL ${declared(false)} END_VAR VAR Key : DINT; Result : INT; END_VAR
    CASE Key OF ${arms.join('\n')} 60..62, 70: Result := 1; ELSE Result := 2; END_CASE; END_PROGRAM
    CONFIGURATION C VAR_GLOBAL\n${declared(true)}\nEND_VAR PROGRAM Main : P; END_CONFIGURATION`);
  for (const n of NUMBERS) engine.variable(labelOf(n)).set(1000 + n);
  const expected = new Map([
    ...NUMBERS.map((n) => [n, 1000 + n]),
    [7, 1030],
    [9, -1009],
    [60, 1],
    [61, 1],
    [62, 1],
    [70, 1],
  ]);
  for (const key of [-(2 ** 31), ...Array.from({ length: 90 }, (_, i) => i - 15), 2 ** 31 - 1]) {
    engine.variable('P.Key').set(key);
    engine.scan(0);
    t.is(engine.variable('P.Result').get(), expected.get(key) ?? 2, `for ${key}`);
  }
});
