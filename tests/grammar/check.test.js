import test from 'ava';
import { checkProject } from '../../dist/grammar/check.js';
import { parseSt } from '../../dist/grammar/st.js';

const check = (text) => checkProject(parseSt(text, 'a.st'));
const FRAME = `FUNCTION F : INT VAR_INPUT a : INT; END_VAR F := a; END_FUNCTION
  FUNCTION_BLOCK B VAR_IN_OUT io : INT; END_VAR VAR hid : INT; END_VAR hid := io; END_FUNCTION_BLOCK
  PROGRAM P VAR i : INT; d : DINT; w : WORD; r : REAL; t : TON; k : B; a : ARRAY[1..2] OF INT; END_VAR
  VAR CONSTANT c : INT := 1; END_VAR\n?\nEND_PROGRAM CONFIGURATION G VAR_GLOBAL far : INT; END_VAR END_CONFIGURATION`;

for (const [body, column, message] of [
  ['d := i;', 6, /Expected DINT, but found INT/],
  ['d := d + i;', 8, /Expected DINT, but found INT/],
  ['i := i AND 1;', 8, /AND does not work on INT/],
  ['i := 1 AND 1;', 8, /AND cannot give INT/],
  ['w := w + 1;', 8, /\+ does not work on WORD/],
  ['i := 32768;', 6, /32768 does not fit INT/],
  ['w := -1;', 6, /-1 does not fit WORD/],
  ['r := 1;', 6, /Expected REAL, but found a whole number/],
  ['i := far;', 6, /far is not declared as VAR_EXTERNAL/],
  ['i := nothing;', 6, /nothing is not declared\./],
  ['c := 2;', 1, /c is a constant/],
  ['IF i THEN i := 1; END_IF;', 4, /Expected BOOL/],
  ['t.Q := TRUE;', 1, /cannot be written/],
  ['i := k.hid;', 6, /cannot be read/],
  ['t(X := TRUE);', 8, /no pin X/],
  ['t(IN := TRUE, in := TRUE);', 21, /given twice/],
  ['k();', 1, /needs its VAR_IN_OUT io/],
  ['k(io := 1);', 9, /Expected a variable/],
  ['F(1);', 1, /Only an instance/],
  ['i := F(1, 2);', 6, /takes 1 argument/],
  ['i := a[3];', 8, /outside 1..2/],
  ['EXIT;', 1, /outside any loop/],
  ['FOR i := 1 TO 2 DO i := 3; END_FOR;', 20, /counter/],
  ['CASE i OF 1..3: ; 2: ; END_CASE;', 19, /has 2 twice/],
]) {
  test(`refuses ${body}`, (t) => {
    const error = t.throws(() => check(FRAME.replace('?', body)), { name: 'InputError', message });
    t.like(error.diagnostic.origin, { file: 'a.st', line: 5, column });
  });
}

const chain = Array.from({ length: 9000 }, (_, i) => `A${i} : A${i + 1};`).join(' ');
for (const [text, message] of [
  ['PROGRAM P VAR a : INT; A : INT; END_VAR END_PROGRAM', /A is declared twice/],
  ['PROGRAM P VAR p : INT; END_VAR END_PROGRAM', /already the name/],
  ['PROGRAM P VAR limit : INT; END_VAR END_PROGRAM', /reserved/],
  ['PROGRAM P VAR a__b : INT; END_VAR END_PROGRAM', /underscores/],
  ['PROGRAM P VAR a : Missing; END_VAR END_PROGRAM', /Missing is not known/],
  ['PROGRAM P VAR_INPUT a : ARRAY[0..1] OF TON; END_VAR END_PROGRAM', /An instance of TON/],
  ['PROGRAM P VAR_EXTERNAL a : INT; END_VAR END_PROGRAM', /no global a/],
  ['PROGRAM P VAR_EXTERNAL a : INT; END_VAR END_PROGRAM VAR_GLOBAL a : DINT; END_VAR', /global a is DINT/],
  ['FUNCTION F : INT VAR t : TON; END_VAR END_FUNCTION', /An instance of TON/],
  ['FUNCTION F : INT VAR_EXTERNAL a : INT; END_VAR END_FUNCTION', /cannot have VAR_EXTERNAL/],
  ['FUNCTION F : INT F := G(); END_FUNCTION FUNCTION G : INT G := F(); END_FUNCTION', /recursive/],
  ['FUNCTION_BLOCK B VAR i : B; END_VAR END_FUNCTION_BLOCK', /contains itself/],
  [`TYPE ${chain} A9000 : INT; END_TYPE`, /nested too deeply/],
]) {
  test(`refuses ${text.slice(0, 90)}`, (t) => {
    t.throws(() => check(text), { name: 'InputError', message });
  });
}
