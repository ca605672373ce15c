import test from 'ava';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { labelDevices } from '../../dist/converters/restructure/aliases.js';
import { convert } from '../../dist/index.js';
import { matiec, matiecErrors, SKIPPED } from '../outside/matiec.js';
import { gives, read } from './works.js';

const emitted = (description) => emitPortableSt(labelDevices(read(description))).text.replace(/\s+/g, ' ');

function has(t, text, ...pieces) {
  for (const piece of pieces) t.true(text.includes(piece), `${piece} is not in ${text}`);
}

const LATCH = {
  name: 'FB_Latch',
  macro: true,
  labels: 'VAR_INPUT Go : BOOL; VAR_INPUT Halt : BOOL; VAR_OUTPUT Held : BOOL',
  body: '(* Halt wins *)\nSET(Go, Held); RST(Halt, Held);',
};

const PLANT = {
  globals: `Start : BOOL @ X0; Motor : BOOL @ Y0; 速度 : INT @ D10; Spare : DINT @ D12; Interval : INT @ D14
    Table : ARRAY [1..3] OF DINT @ D20; Flags : ARRAY [0..11] OF BOOL @ M20`,
  labels: 'Delay : TON; Done : BOOL; Latch1 : FB_Latch; Slot : INT',
  body: `Delay(IN := Start, PT := T#1s, Q := Done); Latch1(Go := Done, Halt := X1, Held := Motor);
    MOV(Done, 速度 + 5, Interval); DMOV(Done, 7, Table[2]); SET(M8000, Flags[3]);
    Slot := LIMITATION(1, 速度, 3); Table[1] := Table[Slot] + 1; Flags[Slot] := X2;`,
  pous: [LATCH],
};

test('the output has the names, arrays and blocks of the author', (t) => {
  has(
    t,
    emitted(PLANT),
    'Table : ARRAY[1..3] OF DINT; (* @D20 *)',
    'Spare : DINT; (* @D12 *)',
    'D10 : INT; (* @D10 速度 *)',
    'FUNCTION_BLOCK FB_Latch',
    '(* Halt wins *)',
    'Latch1(Go := Done, Halt := X1, Held := Motor);',
    'Delay(IN := Start, PT := 1000, Q => Done);',
    'IF Done THEN Interval_Label := D10 + 5; (* D10 速度 *) Table[2] := 7; END_IF; Flags[3] := TRUE;',
  );
});

test('that output is no different, and matiec takes it', (t) => {
  const { verdict, files } = convert(read(PLANT), { check: { effort: 0.05 } });
  t.not(verdict, 'different');
  if (matiec) t.is(matiecErrors(files[0].text), undefined);
  else t.log(SKIPPED);
});

test('two IFs stay apart where the first changes the condition', (t) => {
  has(t, emitted({ body: 'RST(M0, M0); SET(M0, M1);' }), 'M0 := FALSE; END_IF; IF M0 THEN M1');
});

test('a macro whose arguments overlap is written out', (t) => {
  const labels = 'VAR_INPUT Given : INT; VAR_OUTPUT Total : INT';
  const pous = [{ name: 'Twice', macro: true, labels, body: 'Total := Given + 1; Total := Total + Given;' }];
  const body = 'D0 := 3; Same(Given := D0, Total := D0); D1 := 3; Apart(Given := D1, Total := D2);';
  const description = { labels: 'Same : Twice; Apart : Twice', body, pous };
  gives(t, description, { D0: 8, D2: 7 });
  has(t, emitted(description), 'Same: the macro Twice, written out', 'Apart(Given := D1, Total => D2);');
});

test('a macro sees a global that it writes through the pin that stands for it', (t) => {
  const pous = [{ name: 'Bump', macro: true, labels: 'VAR_INPUT Given : INT', body: 'D0 := 5; D1 := Given;' }];
  gives(t, { labels: 'One : Bump', body: 'D0 := 1; One(Given := D0);', pous }, { D1: 5 });
});

test('each call of a macro has its own edge memory', (t) => {
  const pous = [{ name: 'Tally', macro: true, labels: 'VAR_INPUT Go : BOOL', body: 'INCP(Go, D0);' }];
  gives(t, { labels: 'One : Tally', body: 'One(Go := TRUE); One(Go := TRUE);', pous }, { D0: 2 });
});

test('the string functions run on labels', (t) => {
  const body = 'Name := CONCAT("AB", "CDEFG"); D0 := LEN(Name); M0 := MID(Name, 2, 2) = "BC";';
  gives(t, { cpu: 'Q03UDV', labels: 'Name : STRING[6]', body }, { D0: 6, M0: 1 });
});

test('a Korean name is spelt by its sound', (t) => {
  has(t, emitted({ labels: '황색1 : BOOL', body: '황색1 := X0;' }), 'HwangSaek1 := X0; (* HwangSaek1 황색1 *)');
});
