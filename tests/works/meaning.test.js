import test from 'ava';
import { convert } from '../../dist/index.js';
import { compare, importProject, simulate } from '../../dist/index.js';
import { gives, read } from './works.js';

const Q = { cpu: 'Q03UDV' };
const WORKS3 = { cpu: 'R04', dialect: 'gxworks3' };

async function sameAsLadder(t, description, list, { verdict = 'equivalent', ...options } = {}) {
  const text = `; cpu ${description.cpu ?? 'FX3U'}\n${list.replaceAll(' / ', '\n')}\nEND\n`;
  const ladder = await importProject([{ path: 'MAIN.txt', bytes: Buffer.from(text) }]);
  t.is(compare(ladder, read(description), { effort: 0.05, ...options }).verdict, verdict);
}

test('labels that overlap share their devices', (t) => {
  const globals = `Total : DINT @ D10; Low : WORD @ D10; High : INT @ D11; Sign : BOOL @ D11.F
    Words : ARRAY [1..4] OF INT @ D10; Level : REAL @ D20; Lamps : WORD @ K4M0; Third : BOOL @ M2`;
  const body = `Total := 16#1234FFFF; D0 := Words[2]; M100 := Low > 40000; Sign := TRUE; D1 := High;
    Level := E1.5; Lamps := H4; M101 := Third;`;
  gives(t, { globals, body }, { D0: 0x1234, M100: 1, D1: 0x9234 - 0x10000, D21: 0x3fc0, M101: 1 });
});

test('a variable subscript reaches the devices of an array', (t) => {
  const globals = 'Table : ARRAY [1..2,0..2] OF DINT @ D100; Flags : ARRAY [0..9] OF BOOL @ M10';
  const body = `FOR Row := 1 TO 2 DO FOR Col := 0 TO 2 DO Table[Row, Col] := INT_TO_DINT(10 * Row + Col); END_FOR; END_FOR;
    Flags[Row] := TRUE; DINC(TRUE, Table[Row - 1, 1]); D0 := DINT_TO_INT(Table[1, Col - 1]);`;
  gives(t, { globals, labels: 'Row : INT; Col : INT', body }, { D100: 10, D106: 20, D108: 22, M13: 1, D0: 12 });
});

test('arithmetic wraps at every step', (t) => {
  const body = 'D1 := (D0 * 3) / 2; M0 := D0 + 20000 < 0; D2 := -7 MOD D3; D4 := 9; D4 := D4 / D5;';
  gives(t, { body }, { D1: -2768, M0: 1, D2: -3, M8067: 1 }, { set: { D0: 20000, D3: 4 } });
});

test('REAL_TO_INT truncates on FX and rounds on Q', (t) => {
  const description = { labels: 'Ratio : REAL', body: 'Ratio := 2.75; D0 := REAL_TO_INT(Ratio);' };
  gives(t, description, { D0: 2 });
  gives(t, { ...description, ...Q }, { D0: 3 });
});

test('instructions take their destinations last', (t) =>
  sameAsLadder(
    t,
    {
      body: `BMOV(X0, D0, K3, D10); ROLP(X1, 2, D20); OUT_T(X2, TC0, K5); Y0 := TS0; OUT_C(LDF(X3, X4), CC0, 3);
        RST(MEP(X5 AND CS0), C0); PLS(X6, M0); MOV(X7, K2M10, D30Z1); D40.A := M20Z1; D41 := TN0;`,
    },
    `LD X0 / BMOV D0 D10 K3 / LD X1 / ROLP D20 K2 / LD X2 / OUT T0 K5 / LD T0 / OUT Y0 / LD X3 / ANDF X4 / OUT C0 K3
    LD X5 / AND C0 / MEP / RST C0 / LD X6 / PLS M0 / LD X7 / MOV K2M10 D30Z1 / LD M20Z1 / OUT D40.A / LD M8000 / MOV T0 D41`,
  ));

test('IF is a jump, and not a condition on what it holds', async (t) => {
  const description = { body: 'IF X0 THEN OUT_T(X1, TC0, 5); INCP(X2, D0); END_IF; Y0 := TS0;' };
  await sameAsLadder(t, description, 'LDI X0 / CJ P0 / LD X1 / OUT T0 K5 / LD X2 / INCP D0 / P0 / LD T0 / OUT Y0');
  await sameAsLadder(t, description, 'LD X0 / AND X1 / OUT T0 K5 / LD X0 / AND X2 / INCP D0 / LD T0 / OUT Y0', {
    verdict: 'different',
  });
});

test('an edge in ELSIF is looked at only when the IF has failed', (t) => {
  const body = 'IF D0 < 2 THEN D0 := D0 + 1; ELSIF LDP(TRUE, X0) THEN D1 := D1 + 1; END_IF;';
  gives(t, { body }, { D1: 1 }, { set: { X0: 1 }, scans: 5 });
});

test('the test of a loop reads its indexed device in every pass', (t) => {
  gives(t, { body: 'Z1 := 0; WHILE D10Z1 <> 7 DO Z1 := Z1 + 1; END_WHILE;' }, { Z1: 3 }, { set: { D13: 7 } });
});

test('instructions work on labels that have no device', (t) => {
  const labels = `Queue : ARRAY [0..3] OF WORD; Parts : ARRAY [0..1] OF INT; Order : ARRAY [0..2] OF BOOL; Mask : WORD
    Plain : ARRAY [1..4] OF INT`;
  const body = `Queue[0] := 5; Queue[1] := 6; BMOV(TRUE, Queue[0], 3, Queue[1]); D0 := Queue[2];
    DIV(TRUE, 17, 5, Parts); D1 := Parts[1]; CMP(TRUE, 1, D1, Order); M0 := Order[2]; DEC(TRUE, Mask); M1 := Mask = 65535;
    Plain[1] := 1; Plain[2] := 2; BMOV(TRUE, Plain[1], D1, Plain[2]); D2 := Plain[3];`;
  gives(t, { labels, body }, { D0: 6, D1: 2, M0: 1, M1: 1, D2: 2 });
});

test('ZRST clears part of an array', (t) => {
  const body = 'FMOV(TRUE, 7, 4, Table); ZRST(TRUE, Table[1], Table[2]); BMOV(TRUE, Table, 4, D0);';
  gives(t, { labels: 'Table : ARRAY [0..3] OF INT', body }, { D0: 7, D1: 0, D2: 0, D3: 7 });
});

const BUMP = { name: 'Bump', labels: 'VAR_IN_OUT Count : INT', body: 'Count := Count + 1; D1 := D0;' };

test('a subroutine copies an in-out, and a macro works on the variable itself', (t) => {
  const call = { labels: 'First : Bump', body: 'First(Count := D0);' };
  gives(t, { ...call, pous: [BUMP] }, { D0: 1, D1: 0 });
  gives(t, { ...call, pous: [{ ...BUMP, macro: true }] }, { D0: 1, D1: 1 });
});

test('an in-out that is left out keeps its value', (t) => {
  const body = 'First(Count := D5); First(); D6 := First.Count;';
  gives(t, { labels: 'First : Bump', body, pous: [BUMP] }, { D5: 1, D6: 2 });
});

test('RETURN leaves only the macro, which may drive the timer that it is given', (t) => {
  const body = 'OUT_T(TRUE, Coil, 1); WHILE TRUE DO RETURN; END_WHILE; D1 := 1;';
  const pous = [{ name: 'Wait', macro: true, labels: 'VAR_IN_OUT Coil : BOOL', body }];
  gives(t, { labels: 'First : Wait', body: 'First(Coil := TC3); M0 := TS3;', pous }, { M0: 1, D1: 0 }, { scans: 12 });
});

test('with EN off a block does not run, and its outputs are still copied', (t) => {
  const pous = [
    { name: 'Echo', enable: true, labels: 'VAR_INPUT Given : INT; VAR_OUTPUT Held : INT', body: 'Held := Given;' },
  ];
  const body = 'First(EN := TRUE, Given := 4, ENO := M0); First(EN := FALSE, Given := 9, Held := D0, ENO := M1);';
  gives(t, { labels: 'First : Echo', body, pous }, { D0: 4, M0: 1, M1: 0 });
});

test('functions may use devices, constants and each other', (t) => {
  const pous = [
    {
      name: 'Twice',
      kind: 'function',
      returnType: 'INT',
      labels: 'VAR_INPUT Given : INT',
      body: 'Twice := Given * Factor;',
    },
    {
      name: 'Peek',
      kind: 'function',
      returnType: 'INT',
      labels: 'VAR_INPUT Place : INT',
      body: 'Z2 := Place; Peek := Twice(D0Z2);',
    },
  ];
  const globals = 'VAR_GLOBAL_CONSTANT Factor : INT = 2';
  gives(t, { globals, body: 'D9 := Peek(1) - Peek(2);', pous }, { D9: 6 }, { set: { D1: 5, D2: 2 } });
});

test('structures, and names that the lowering has its own use for', (t) => {
  const body =
    'Motors[1].Speed := 7; Motors[0] := Motors[1]; D0 := Motors[0].Speed; FirstScan := NOT M8002; M0 := FirstScan;';
  const globals = 'Motors : ARRAY [0..1] OF Motor; FirstScan : BOOL';
  gives(t, { structures: { Motor: 'Speed : INT' }, globals, body }, { D0: 7, M0: 0 });
});

test('R_TRIG fires in the first scan, and F_TRIG does not', (t) => {
  const body = 'Up(_CLK := TRUE, Q := M0); Down(_CLK := FALSE); M1 := Down.Q;';
  gives(t, { labels: 'Up : R_TRIG; Down : F_TRIG', body }, { M0: 1, M1: 0 });
});

test('GX Works3 has typed devices, timer labels, widening and more comments', (t) => {
  const body = `D0:D := D10 + 70000 * D12:D; // a line
    /* a (* block */ D2:E := D10; OUT_T(TRUE, Delay, 1); M0 := Delay.S; OUT_T(TRUE, Own, 1); M1 := Own.S;
    Up(CLK := M0, Q => M2); D4 := ADD_E(TRUE, M3, D10, 1);`;
  const description = { ...WORKS3, globals: 'Delay : TIMER @ T5', labels: 'Own : TIMER; Up : R_TRIG', body };
  gives(
    t,
    description,
    { D0: 70002 - 65536, D1: 1, D3: 0x4000, M0: 1, M1: 1, M3: 1, D4: 3 },
    { set: { D10: 2, D12: 1 }, scans: 12 },
  );
});

test('buffer memory and strings', (t) => {
  const body = 'U3\\G10 := 5; D0 := U3\\G11 + K-1; Text := "AB$43";';
  gives(
    t,
    { ...Q, globals: 'Text : STRING[8] @ D20', body },
    { D0: 8, D20: 0x4241, D21: 0x43 },
    { set: { 'U3\\G11': 9 } },
  );
});

test('an initial file runs once, and an interrupt waits for EI', (t) => {
  const pous = [
    { name: 'Setup', kind: 'program', body: 'D0 := D0 + 1;' },
    { name: 'Tick', kind: 'program', body: 'D1 := D1 + 1;' },
  ];
  const task = (name, trigger) => ({ name, trigger, priority: 1, programs: [name] });
  const files = [{ name: 'First', execution: 'initial', tasks: [task('Setup', { kind: 'scan' })] }];
  const tasks = [task('Tick', { kind: 'event', label: 'I610', pointer: 610 })];
  gives(t, { body: 'EI(X0);', pous, files, tasks }, { D0: 1, D1: 0 }, { scans: 4 });
  gives(t, { body: 'EI(X0);', pous, files, tasks }, { D0: 1, D1: 3 }, { scans: 4, set: { X0: 1 } });
});

test('labels keep their names in a simulation', (t) => {
  const project = read({ globals: 'Start : BOOL @ X0; Run : BOOL @ Y0', body: 'Run := Start;' });
  t.deepEqual(simulate(project, { set: { Start: 1 }, watch: ['Run'] }).values, { Run: 1 });
});

test('what cannot be run is reported, and makes a comparison inconclusive', (t) => {
  const project = read({ labels: 'Lone : INT', body: 'Y0 := X0;\nFMOV(X0, 0, 5, Lone);' });
  t.like(project.diagnostics, [{ code: 'untranslated', origin: { file: 'MAIN.st', line: 2 } }]);
  t.is(compare(project, project, { effort: 0.05 }).verdict, 'inconclusive');
});

test('RST clears both words of a 32-bit label', (t) => {
  gives(t, { globals: 'Total : DINT @ D0', body: 'RST(TRUE, Total);' }, { D0: 0, D1: 0 }, { set: { D0: 1, D1: 1 } });
});

test('TON is a timer device, so its time is cut to 100 ms', (t) =>
  sameAsLadder(
    t,
    { labels: 'Delay : TON', body: 'Delay(IN := X0, PT := T#390ms, Q := Y0);' },
    'LD X0 / OUT T100 K3 / LD T100 / OUT Y0',
    { outputsOnly: true },
  ));

test('CTU counts on past its preset', (t) => {
  const body = 'M0 := NOT M0; Parts(CU := M0, RESET := FALSE, PV := 2, Q := Y0, CV := D0);';
  gives(t, { labels: 'Parts : CTU', body }, { D0: 4, Y0: 1 }, { scans: 8 });
});

test('an array is copied whole onto one that overlaps it', (t) => {
  const globals = 'Low : ARRAY [0..2] OF INT @ D0; High : ARRAY [0..2] OF INT @ D1';
  const fill = 'D0 := 1; D1 := 2; D2 := 3; D3 := 4;';
  gives(t, { globals, body: `${fill} High := Low;` }, { D1: 1, D2: 2, D3: 3 });
  gives(t, { globals, body: `${fill} Low := High;` }, { D0: 2, D1: 3, D2: 4 });
});

test('what is made of plain numbers takes the type of its place', (t) => {
  const body = 'D0 := H1234; D1 := D0 AND NOT H00FF; D2 := 15; D3 := SHL(H0001, D2); D4 := SEL(TRUE, 0, HFFFF);';
  gives(t, { cpu: 'Q03UDV', body }, { D1: 0x1200, D3: -32768, D4: -1 });
  gives(t, { cpu: 'R04', dialect: 'gxworks3', globals: 'Gain : REAL', body: 'Gain := SEL(TRUE, 1, 3);' }, { Gain: 3 });
});

test('a masked device that is put in order is reported, as its sign is not confirmed', (t) => {
  const codes = (body) => read({ body }).diagnostics.map(({ code }) => code);
  t.true(codes('Y0 := (D0 AND H8000) > 0;').includes('compiler-dependent'));
  t.false(codes('Y0 := (D0 AND H8000) <> 0;').includes('compiler-dependent'));
});

test('a string label does not set the source against its list', (t) => {
  const source = read({
    cpu: 'R04',
    dialect: 'gxworks3',
    globals: 'Count : INT; Text : STRING',
    body: "Text := 'abc'; Count := 5;",
  });
  t.is(convert(source).verdict, 'equivalent');
});
