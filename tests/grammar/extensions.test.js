// ST as it is written for CODESYS and OpenPLC.
import test from 'ava';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { convert, importProject, simulate } from '../../dist/index.js';
import { program } from '../engine/running.js';
import { matiec, matiecErrors } from '../outside/matiec.js';

const read = (text) => importProject([{ path: 'test.st', bytes: Buffer.from(text) }]);

async function valuesAfter(text, names, options) {
  const watch = names.split(' ').map((name) => `P.${name}`);
  return Object.values(simulate(await read(text), { watch, ...options }).values);
}

const SIZES = 'VAR_GLOBAL CONSTANT N : INT := 3; Last : INT := N - 1; END_VAR';
const PHASES = 'TYPE Phase : (Idle := 10, Fill, Drain := 20); Gear : (Low, High) := High; END_TYPE';
const LIMITS = 'TYPE Limits : STRUCT Top : REAL := 9; Steps : ARRAY[1..3] OF INT := [1, 2, 3]; END_STRUCT; END_TYPE';

for (const [what, text, names, expected, options] of [
  [
    'wrap-around',
    program('u : UINT; s : SINT := 127; d : UDINT;', 'u := u - 1; s := s + 1; d := d - 1;'),
    'u s d',
    [65535, -128, 4294967295],
  ],
  ['a negative SINT that is set', program('s : SINT;', 's := s / 2;'), 's', [-4], { set: { 'P.s': -8 } }],
  ['constants in bounds', program('a : ARRAY[0..Last] OF INT := [Last, N, N * 2];', ';', SIZES), 'a[0] a[2]', [2, 6]],
  [
    'constants in CASE',
    program('n2 : INT := 3;', 'CASE n2 OF 0..Last: n2 := 7; N: n2 := 8; END_CASE', SIZES),
    'n2',
    [8],
  ],
  ['numbered values', program('a, b : Phase; g : Gear;', 'b := Phase.Fill;', PHASES), 'a b g', [10, 11, 1]],
  ['a real literal beside an INT', program('i : INT := 3; r : REAL;', 'r := i * 0.5;'), 'r', [1.5]],
  ['an enumeration with no name', program('a : (Up, Down);', 'a := Down;'), 'a', [1]],
  [
    'an array in a structure',
    program('l : Limits := (Steps := [7, 8]);', ';', LIMITS),
    'l.Top l.Steps[2] l.Steps[3]',
    [9, 8, 0],
  ],
  ['VAR_TEMP', program('n : INT; END_VAR VAR_TEMP k : INT := 5;', 'k := k + 1; n := k;'), 'n', [6], { scans: 3 }],
  [
    'bits of words',
    program('w : WORD := 9; i : INT; b : BOOL;', 'b := w.3; w.0 := NOT b; i.15 := b;'),
    'b w i',
    [1, 8, -32768],
  ],
  [
    'widening',
    program('i : INT := 300; d : DINT := 300; r : REAL := 1;', 'd := d * i; r := r * i / 8;'),
    'd r',
    [90000, 37.5],
  ],
  [
    'a TIME times a number',
    program('t : TIME; n : DINT;', 't := T#1s * 3 / 2.0; n := TIME_TO_DINT(t);'),
    't n',
    [1500, 1500],
  ],
  [
    'numbers from texts',
    program('n : INT; r : REAL;', "n := STRING_TO_INT('-12') + STRING_TO_INT('16#10'); r := STRING_TO_REAL('2.5');"),
    'n r',
    [4, 2.5],
  ],
  [
    'texts from numbers',
    program(
      'b : BOOL;',
      "b := CONCAT(INT_TO_STRING(-5), BOOL_TO_STRING(TRUE), REAL_TO_STRING(1.5E-7)) = '-5TRUE1.500000053e-07';",
    ),
    'b',
    [1],
  ],
]) {
  test(`reads ${what}`, async (t) => t.deepEqual(await valuesAfter(text, names, options), expected));
}

for (const [labels, body, message] of [
  ['n : LINT;', '', /line 2, column 5: Type LINT is not supported/],
  ['n : INT(0..9);', '', /line 2, column 9: Subranges/],
  ['n : POINTER TO INT;', '', /Pointers and references/],
  ['n : INT;', 'n := ULINT#5;', /Literals of type ULINT/],
  ['n : INT;', 'n := TOD#12:00:00;', /Dates and times of day/],
  ['n : INT;', 'WHILE TRUE DO CONTINUE; END_WHILE;', /CONTINUE statements/],
  ['n : INT; a : ARRAY[0..n] OF INT;', '', /must be a whole constant/],
  ['u : USINT := 256;', '', /256 does not fit USINT/],
  ['u : UINT; n : INT;', 'n := u;', /Expected INT, but found UINT/],
  ['d : DINT; n : INT;', 'd := n * n;', /Expected DINT, but found INT/],
  ['r : REAL := Span / 2; END_VAR VAR CONSTANT Span : REAL := 3;', '', /must be a literal/],
  ['r : REAL;', 'r := 1 / 2;', /Expected REAL/],
  ['b : BOOL; n : INT;', 'b := n.16;', /no member 16/],
  ['a, b : ARRAY[1..2] OF TON;', 'a := b;', /cannot be assigned/],
]) {
  test(`refuses ${labels} ${body}`, (t) => t.throwsAsync(valuesAfter(program(labels, body), 'n'), { message }));
}

test('a conversion that compilers disagree on is reported', async (t) => {
  const { diagnostics } = await read(program('t : TIME;', 't := DINT_TO_TIME(5);'));
  t.like(diagnostics, [{ code: 'compiler-dependent' }]);
});

const INSTANCES = `${PHASES} PROGRAM P
VAR_INPUT Button : ARRAY[1..3] OF BOOL; END_VAR
VAR Presses : ARRAY[1..3] OF CTU; i, Total : INT; Now : Phase; END_VAR
Total := 0;
FOR i := 1 TO 3 DO Presses[i](CU := Button[i], PV := 9); Total := Total + i * Presses[i].CV; END_FOR;
CASE Now OF Idle: IF Presses[2].CV > 0 THEN Now := Fill; END_IF; END_CASE;
END_PROGRAM`;

test('each instance of an array has its own state', async (t) => {
  const set = { 'P.Button[1]': 1, 'P.Button[3]': 1 };
  t.deepEqual(await valuesAfter(INSTANCES, 'Total Presses[2].CV', { set, scans: 2 }), [4, 0]);
});

for (const to of ['iec', 'ladder', 'list']) {
  test(`an array of instances converts to ${to}`, async (t) => {
    t.is(convert(await read(INSTANCES), { to, check: { effort: 0.05 } }).verdict, 'equivalent');
  });
}

(matiec ? test : test.skip)('matiec takes an array of instances and an enumeration, once converted', async (t) => {
  t.is(matiecErrors(emitPortableSt(await read(INSTANCES)).text), undefined);
});

test('a text is cut to its length in the output too', async (t) => {
  const { text } = emitPortableSt(await read(program('a : STRING[5]; b : STRING;', "a := b; a := 'abc';")));
  t.regex(text, /a := LEFT\(b, 5\);\s+a := 'abc';/);
});

test('a list refuses a type that the CPU lacks', async (t) => {
  const project = await read(program('n : UDINT;', 'n := n + 1;'));
  t.throws(() => convert(project, { to: 'list' }), { message: /line 2.*n needs UDINT/ });
});
