import test from 'ava';
import { parseSt } from '../../dist/grammar/st.js';
import { compare } from '../../dist/index.js';
import { afterScan, program } from './running.js';

for (const claim of [
  "LEN('VALVE 12') = 8",
  "LEFT('VALVE', 3) = 'VAL'",
  "RIGHT('VALVE', 2) = 'VE'",
  "RIGHT('VALVE', 9) = 'VALVE'",
  "MID('VALVE', 2, 3) = 'LV'",
  "CONCAT('A', '', 'BC') = 'ABC'",
  "INSERT('PUMP', 'xy', 1) = 'PxyUMP'",
  "DELETE('PUMP', 2, 2) = 'PP'",
  "REPLACE('PUMP', 'xyz', 2, 2) = 'PxyzP'",
  "FIND('PUMP', 'MP') = 3",
  "FIND('PUMP', 'Z') = 0",
  "'AB' < 'B'",
  "MAX('A', 'C', 'B') = 'C'",
  "SEL(TRUE, 'A', 'B') <> 'A'",
]) {
  test(claim, (t) => t.deepEqual(afterScan(program('b : BOOL;', `b := ${claim};`), 'b'), [1]));
}

test('a text is cut to its label, and a label may be named like a string function', (t) => {
  const labels = "s : STRING[4] := 'AB'; Left : INT;";
  t.deepEqual(afterScan(program(labels, "s := CONCAT(s, 'CDEF'); Left := LEN(s);"), 'Left'), [4]);
});

test('a comparison sees a text that differs', (t) => {
  const [a, b] = ['RUN', 'RAN'].map((text) => parseSt(program('s : STRING;', `s := '${text}';`), 'p.st'));
  t.is(compare(a, b, { effort: 0.02 }).verdict, 'different');
});
