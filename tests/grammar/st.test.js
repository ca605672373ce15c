import test from 'ava';
import { readStructuredText } from '../../dist/converters/import/structured-text.js';
import { parseSt } from '../../dist/grammar/st.js';

const bodyOf = (text) => parseSt(`PROGRAM P\n${text}\nEND_PROGRAM`, 'a.st').pous[0].body.statements;
const valueOf = (text) => bodyOf(`x := ${text};`)[0].value;

function bracketed(node) {
  if (node.kind === 'binary') return `(${bracketed(node.left)} ${node.operator} ${bracketed(node.right)})`;
  return node.kind === 'unary' ? `(${node.operator} ${bracketed(node.operand)})` : node.name;
}

test('precedence and case', (t) => {
  t.is(
    bracketed(valueOf('a or b xor c & d = e < f + g mod h ** i')),
    '(a OR (b XOR (c AND (d = (e < (f + (g MOD (h ** i))))))))',
  );
  t.is(bracketed(valueOf('a - b - not notes * -起動')), '((a - b) - ((NOT notes) * (- 起動)))');
});

test('literals', (t) => {
  t.like(valueOf('16#fF_00'), { kind: 'integer', value: 0xff00, radix: 16, at: { line: 2, column: 6 } });
  t.like(valueOf('INT#-5'), { kind: 'integer', value: -5, type: 'INT' });
  t.like(valueOf('WORD#2#101'), { value: 5, type: 'WORD' });
  t.like(valueOf('-1.5e-3'), { kind: 'real', value: -0.0015 });
  t.like(valueOf('time#1d_1h1m1s1ms'), { milliseconds: 90061001 });
  t.like(valueOf("'a(*$'$41$n$$'"), { text: "a(*'A\n$" });
});

test('comments in a body', (t) => {
  const [first, branch, last] = bodyOf(`(* one *)
    IF a THEN (* two *)
      (* @untranslated PR D0 *)
      b := (* three *) c; // four
    END_IF;
    (* five *)`);
  t.like([first, branch, last], [{ kind: 'comment', text: 'one' }, { remark: 'two' }, { text: 'five' }]);
  t.like(branch.branches[0].body, [
    { kind: 'untranslated', text: 'PR D0', enable: { value: true } },
    { kind: 'assign', remark: 'three four', at: { line: 5, column: 7 } },
  ]);
});

test('declarations and markers', (t) => {
  const text = `(* @format 1 *) (* @cpu FX3U *)
    (* File heading *)

    (* A pair *)
    TYPE Pair : ARRAY[0..2] OF INT; END_TYPE
    (* Reads a module *)
    FUNCTION_BLOCK H (* @hook From *) END_FUNCTION_BLOCK
    PROGRAM P END_PROGRAM
    CONFIGURATION C VAR_GLOBAL RETAIN
      Start : BOOL; (* @X010 Start button *)
      Moved AT %QX3 : BOOL; (* @Y0 *)
      Both : Pair := [1, 2(7)]; (* Plain *)
      Irq : BOOL; (* @I001 *)
    END_VAR RESOURCE R ON PLC
      TASK Slow(INTERVAL := T#1s, PRIORITY := 1); TASK Fast(INTERVAL := T#5ms, PRIORITY := 2);
      TASK Edge(SINGLE := irq, PRIORITY := 0); PROGRAM I WITH fast : p;
    END_RESOURCE END_CONFIGURATION`;
  const { cpu, types, pous, globals, programFiles } = readStructuredText(text, 'a.st', { cpu: 'Q' });
  t.like(
    [cpu, types[0], pous[0]],
    [{ family: 'FX' }, { comment: 'A pair' }, { hook: 'From', comment: 'Reads a module' }],
  );
  t.like(globals, [
    { class: 'VAR_GLOBAL', retain: true, device: { type: 'X', number: 8 }, comment: 'Start button' },
    { device: { type: 'Y', number: 3 }, address: '%QX3' },
    { initial: [{ value: 1 }, { value: 7 }, { value: 7 }], comment: 'Plain', origin: { line: 12, column: 7 } },
  ]);
  t.like(programFiles[0].tasks, [
    { trigger: { kind: 'fixedScan', intervalMs: 1000 } },
    { trigger: { kind: 'scan' }, programs: ['P'] },
    { trigger: { kind: 'event', pointer: 1 } },
  ]);
});

test('the CPU falls back to the option, then to Q', (t) => {
  t.is(readStructuredText('', 'a.st', { cpu: 'FX2N' }).cpu.series, 'FX2N');
  t.is(readStructuredText('', 'a.st', {}).cpu.series, 'Q');
  t.throws(() => readStructuredText('', 'a.st', { cpu: 'S7' }), { name: 'InputError' });
});

test('an error shows its line', (t) => {
  const message = 'a.st, line 2, column 6: Expected a value, but found ";".\n  a := ;\n       ^';
  t.throws(() => bodyOf('a := ;'), { name: 'InputError', message });
});

for (const [text, line, column, message] of [
  ['PROGRAM P\r\nIF a THEN b := 1;\r\nEND_PROGRAM', 3, 1, /ELSE or END_IF, but found "END_PROGRAM"/],
  ['PROGRAM P a := 1', 1, 17, /end of the file/],
  ['PROGRAM P (* open', 1, 11, /no closing/],
  ['PROGRAM P a := 8#9;', 1, 16, /not a number/],
  ['PROGRAM P a := T#5x;', 1, 16, /A time is written/],
  ['(* @format 2 *) SOMETHING NEW', 1, 1, /marker format 2/],
  ['(* @cpu S7 *)', 1, 1, /Unknown CPU/],
  ['VAR_GLOBAL a : BOOL; (* @Nonsense *) END_VAR', 1, 22, /no device/],
  ['VAR_GLOBAL a : BOOL;\n(* @M1 *) END_VAR', 2, 1, /not beside/],
  ['CONFIGURATION C PROGRAM I : P; END_CONFIGURATION', 1, 17, /P is no program/],
]) {
  test(`refuses ${text}`, (t) => {
    const error = t.throws(() => parseSt(text, 'a.st'), { name: 'InputError', message });
    t.like(error.diagnostic.origin, { line, column });
  });
}

test('deep nesting is an error', (t) => {
  for (const [head, part] of [
    ['a :=', '('],
    ['a :=', 'NOT '],
    ['a :=', 'f('],
    ['a :=', 'b['],
    ['', 'IF a THEN '],
  ]) {
    t.throws(() => bodyOf(head + part.repeat(20000)), { name: 'InputError', message: /nested more than/ });
  }
});
