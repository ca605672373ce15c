import test from 'ava';
import { read } from './works.js';

const LABELS = 'Count : INT; Total : DINT; Mask : WORD; Ratio : REAL; Table : ARRAY [0..3] OF INT; Up : R_TRIG';
const half = (body, labels = '') => ({
  name: 'Half',
  kind: 'function',
  returnType: 'INT',
  labels: `VAR_INPUT Given : INT; ${labels}`,
  body,
});

const BODIES = [
  ['Y0 := Missing;', /Missing is not declared\./],
  ['Y8 := X0;', /Y8 is not declared, and is no device of FX3U/],
  ['D0 := D99999;', /D99999 is not declared, and is no device of FX3U/],
  ['D0 := K4S65534;', /K4S65534 is not declared/],
  ['Total := Count;', /Expected DINT, but found INT/],
  ['Y0 := Count > Mask;', /> cannot mix INT and WORD/],
  ['Total := D0 + Total;', /\+ cannot mix a 16-bit device and DINT/],
  ['D0 := 70000;', /70000 does not fit a 16-bit device/],
  ['Count := 40000;', /40000 does not fit INT/],
  ['Count := Count AND 1;', /AND does not work on INT/],
  ['Mask := Mask + 1;', /\+ does not work on WORD/],
  ['Ratio := D0;', /Expected REAL, but found a 16-bit device/],
  ['D0:D := 1;', /D0:D is not declared/],
  ['IF D0 THEN Y0 := TRUE; END_IF;', /Expected BOOL/],
  ['Table[4] := 0;', /Subscript 4 is outside 0\.\.3/],
  ['MOV(X0, D0);', /MOV takes 3 argument/],
  ['MOV(X0, D0, 5);', /do not fit MOV\(EN, Source: INT, Target: INT\)/],
  ['DMOV(X0, Count, Total);', /The Source of DMOV is DINT, and not INT/],
  ['DIV(X0, 7, 2, Count);', /The Target of DIV is an array of 2/],
  ['OUT_T(X0, TS0, 5);', /OUT_T takes a coil/],
  ['OUT_T(X0, CC0, 5);', /do not fit OUT_T/],
  ['TS0 := TRUE;', /written only by OUT_T/],
  ['CJ(X0, P0);', /CJ is no function, and no instruction/],
  ['Up(CLK := X0);', /R_TRIG has no pin CLK/],
  ['Up(_CLK := X0, Q => Y0);', /bound with :=/],
  ['Up(X0);', /needs the name of its pin/],
  ['Up.Q := TRUE;', /Q is an output/],
  ['CASE Count OF 1: ; 0..2: ; END_CASE;', /has this value twice/],
  ['EXIT;', /outside any loop/],
  ['IF X0 THEN Y0 := TRUE; END_IF', /Expected ";"/],
  ['Y0 := X0; // note', /st-syntax|found "\/"/],
  ['(* a (* b *) c *) Y0 := X0;', /found "\*"/],
];

for (const [body, message] of BODIES) {
  test(`refuses ${body}`, (t) => t.throws(() => read({ labels: LABELS, body }), { name: 'InputError', message }));
}

const PROJECTS = [
  [{ labels: 'D10 : INT' }, /reads as a device/],
  [{ labels: 'Bad : BOOL', cpu: 'Q03UDV' }, /reads as a device/],
  [{ labels: 'Mov : INT' }, /an instruction or a function/],
  [{ labels: 'Step : INT' }, /reserved word/],
  [{ labels: `${'Long'.repeat(8)}1 : INT` }, /longer than 32/],
  [{ labels: 'Two__Lines : INT' }, /two in a row/],
  [{ labels: 'Pump : INT; PUMP : BOOL' }, /declared twice/],
  [{ labels: 'Delay : TIMER' }, /only for ladder/],
  [{ labels: 'Drive : Motor' }, /Type MOTOR is not known/],
  [{ globals: 'Speed : INT @ M0' }, /^Global\.csv, line 3: Speed cannot be on M0/],
  [{ globals: 'Speed : ARRAY OF INT' }, /line 3: "ARRAY OF INT" is no data type/],
  [{ structures: { Ring: 'Inner : Ring' } }, /Ring contains itself/],
  [{ globals: 'Up : R_TRIG', pous: [half('Up(_CLK := TRUE);')] }, /A function cannot call a function block/],
  [{ pous: [half('Half := 1;', 'Up : R_TRIG')] }, /a function cannot have one/],
  [{ pous: [half('Half := Half(Given);')] }, /recursive/],
  [{ pous: [half('Given := 1;')] }, /Given is an input/],
  [{ pous: [half('Half := 1;')], body: 'D0 := Half(1, 2);' }, /Half takes 1 argument/],
];

for (const [description, message] of PROJECTS) {
  test(`refuses ${JSON.stringify(description)}`, (t) =>
    t.throws(() => read({ body: ';', ...description }), { name: 'InputError', message }));
}

test('an error shows its line', (t) => {
  const { message } = t.throws(() => read({ body: 'Y0 := X0;\nY1 := X1 AND Stop;' }));
  t.is(message, 'MAIN.st, line 2, column 14: Stop is not declared.\n  Y1 := X1 AND Stop;\n               ^');
});

test('warns of a shadowed global, and of a subscript beside Z0', (t) => {
  const project = read({ globals: 'Count : INT', labels: LABELS, body: 'Table[Count] := D0Z0;' });
  t.deepEqual(
    project.diagnostics.map(({ code }) => code),
    ['label-shadowed', 'index-at-risk'],
  );
});
