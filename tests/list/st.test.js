import test from 'ava';
import { list } from '../../dist/cli/targets/list.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { parseSt } from '../../dist/grammar/st.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { compare } from '../../dist/verify/check/compare.js';
import { simulate } from '../../dist/verify/simulate.js';
import { codeOf, compiled, program } from './compiled.js';

const QUICK = { effort: 0.1 };
const IO = 'VAR Start AT %IX0 : BOOL; Stop AT %IX1 : BOOL; Motor AT %QX0 : BOOL; END_VAR';
const verdictOf = (project) => list.check(project, compiled(project).files, QUICK).verdict;
const refusal = (t, project, options) => t.throws(() => compiled(project, options)).diagnostic;

test('an IF is a rung condition, and a TON with a fixed time is a timer', (t) => {
  const project = program(
    'FX3U',
    `${IO} VAR Delay : TON; END_VAR`,
    'IF Stop THEN Motor := FALSE; END_IF; Delay(IN := Start, PT := T#2s, Q => Motor);',
  );
  t.is(codeOf(compiled(project).lists), 'LD X001 / RST Y000 / LD X000 / OUT T191 K20 / LD T191 / OUT Y000 / END');
  t.is(verdictOf(project), 'equivalent');
});

test('an IF that holds an edge is a jump, since the edge must not see a false rung', (t) => {
  const project = program(
    'FX3U',
    `${IO} VAR Edge : R_TRIG; END_VAR`,
    'IF Stop THEN Edge(CLK := Start, Q => Motor); END_IF;',
  );
  t.is(codeOf(compiled(project).lists), 'LDI X001 / CJ P0 / LD X000 / PLS Y000 / P0 / END');
});

test('sums wrap on FX, whose ADD does not, and leave the flags that the program reads', (t) => {
  const labels = 'VAR A, Sum : INT; B, Total : DINT;\nZero : BOOL; (* @M8020 *)\nEND_VAR';
  const { lists } = compiled(program('FX3U', labels, 'Zero := TRUE; Sum := A + 5; Total := B + B;'));
  const { values } = simulate(lists, {
    set: { 'Main.A': 32767, 'Main.B': 2 ** 30 + 1 },
    watch: ['Main.Sum', 'Main.Total', 'M8020'],
  });
  t.deepEqual(values, { 'Main.Sum': -32764, 'Main.Total': -(2 ** 31) + 2, M8020: 1 });
});

test('a long timer whose time is read counts with the clock, and is checked', (t) => {
  for (const cpu of ['FX1S', 'Q03UDV'])
    t.is(
      verdictOf(
        program(
          cpu,
          `${IO} VAR Delay : TON; Spent : TIME; END_VAR`,
          'Delay(IN := Start, PT := T#5m, Q => Motor, ET => Spent);',
        ),
      ),
      'equivalent',
    );
});

test('labels keep or lose their values at power-off as declared, wherever they lie', (t) => {
  const labels = `${IO} VAR Big : ARRAY[1..150] OF INT; Count : INT := 7; END_VAR VAR RETAIN Hours : DINT := 3; END_VAR`;
  const project = program(
    'FX1N',
    labels,
    'IF Start THEN Big[150] := Big[150] + 1; Count := Count + 1; Hours := Hours + 1; END_IF;',
  );
  t.regex(codeOf(compiled(project).lists), /^LD M8002 \/ ZRST D\d+ D\d+/);
  t.is(verdictOf(project), 'equivalent');
});

test('event tasks, and timed tasks with or without an interrupt, run when they do in the engine', (t) => {
  const counter = (name) => `PROGRAM ${name} VAR N : INT; END_VAR N := N + 1; END_PROGRAM`;
  for (const [interval, pattern] of [
    ['40ms', /I640 .* IRET/],
    ['250ms', /^(?!.*IRET)/],
  ]) {
    const text = `${['Cyclic', 'Timed', 'Alarm'].map(counter).join('\n')}
      CONFIGURATION C VAR_GLOBAL Trip : BOOL; END_VAR RESOURCE R ON PLC
      TASK Fast(INTERVAL := T#10ms, PRIORITY := 2); TASK Slow(INTERVAL := T#${interval}, PRIORITY := 1); TASK Once(SINGLE := Trip, PRIORITY := 0);
      PROGRAM A WITH Fast : Cyclic; PROGRAM B WITH Slow : Timed; PROGRAM D WITH Once : Alarm; END_RESOURCE END_CONFIGURATION`;
    const project = parseSt(text, 'tasks.st', cpuProfile('FX3U'));
    t.regex(codeOf(compiled(project).lists), pattern);
    t.is(verdictOf(project), 'equivalent');
  }
});

test('a condition deeper than the logic stack is cut into rungs', (t) => {
  const names = Array.from({ length: 24 }, (_, i) => `In${i}`);
  const condition = names.reduce((inner, name, i) => `${name} ${i % 2 ? 'AND' : 'OR'} (${inner})`, 'Start');
  const project = program('FX3U', `${IO} VAR ${names.join()} : BOOL; END_VAR`, `Motor := ${condition};`);
  let [open, deepest] = [0, 0];
  for (const line of codeOf(compiled(project).lists).split(' / ')) {
    open = line.startsWith('OUT') ? 0 : open + Number(line.startsWith('LD')) - Number(/^(ANB|ORB)/.test(line));
    deepest = Math.max(deepest, open);
  }
  t.true(deepest <= 8);
  t.is(verdictOf(project), 'equivalent');
});

test('automatic devices keep clear of what an index can reach', (t) => {
  const ladder = readListing('; cpu FX3U\nLD X0\nMOV D0Z0 D5\nFOR D1\nLD X1\nINC D2\nNEXT\nEND', 'MAIN');
  const { lists } = compiled(ladder);
  t.deepEqual([...new Set(lists.automatic.spans.map(({ area }) => area))], ['R']);
});

test('the check notices a wrong list, also where only a label without a device shows it', (t) => {
  const project = program(
    'FX3U',
    `${IO} VAR Table : ARRAY[0..3] OF INT; Count : INT; END_VAR`,
    'IF Start THEN Count := Count + 1; Table[2] := 9; END_IF;',
  );
  const { files } = compiled(project);
  const verdict = (from, to) =>
    list.check(
      project,
      files.map((file) => ({ ...file, text: file.text.replace(from, to) })),
      QUICK,
    ).verdict;
  t.deepEqual(
    [verdict('', ''), verdict('"INC"', '"DEC"'), verdict('"K9"', '"K8"'), verdict('"Main.Count"', '"Other"')],
    ['equivalent', 'different', 'different', 'different'],
  );
});

test('a device that the other side uses is compared, even if it is marked automatic', (t) => {
  const ladder = (coil) => readListing(`; cpu FX3U\nLD X0\nOUT Y0\nLD X1\nOUT ${coil}\nEND`, 'MAIN');
  const marked = (project, number) => ({
    ...project,
    comments: [{ device: { kind: 'device', type: 'M', number }, text: 'auto:Flag', origin: { file: '' } }],
  });
  const plain = readListing('; cpu FX3U\nLD X0\nOUT Y0\nEND', 'MAIN');
  t.is(compare(plain, marked(ladder('M5'), 5), QUICK).verdict, 'equivalent');
  t.is(compare(ladder('M5'), marked(plain, 5), QUICK).verdict, 'different');
});

test('a zero divisor in the source is reported, and is no difference', (t) => {
  const project = program('FX3U', 'VAR_INPUT A, B : INT; END_VAR VAR Q : INT; END_VAR', 'Q := A / B;');
  const { verdict, diagnostics } = list.check(project, compiled(project).files, QUICK);
  t.deepEqual([verdict, diagnostics.map(({ code }) => code)], ['equivalent', ['undefined-in-source']]);
});

test('what the CPU has too little of is named, with the number needed', (t) => {
  const array = program('FX1S', 'VAR Log : ARRAY[1..300] OF INT; END_VAR', 'Log[1] := 1;');
  t.regex(refusal(t, array).message, /FX1S has too few free registers: 300 are needed.*Main\.Log.*--target-cpu/);
  t.notThrows(() => compiled(array, { targetCpu: 'FX3U' }));
  const loops = program('FX1S', `${IO}`, 'WHILE Motor DO Motor := FALSE; END_WHILE; Motor := Start;\n'.repeat(40));
  t.regex(refusal(t, loops).message, /FX1S has 64 pointers, and 81 are needed/);
  // Each statement is an LD and an OUT of one step, and END is one more.
  t.regex(
    refusal(t, program('FX0S', IO, 'Motor := Start;\n'.repeat(400))).message,
    /FX0S holds 800 program steps, and 801 are needed/,
  );
  const real = refusal(t, program('FX1N', 'VAR X : REAL; END_VAR', 'X := X * 2.0;'));
  t.like(real, { code: 'cpu-lacks', origin: { line: 4 } });
});

test('the ELSE of a CASE with thousands of arms is one long series', (t) => {
  const arms = Array.from({ length: 5000 }, (_, i) => `${i}: Motor := TRUE;`).join('\n');
  const project = program(
    'Q26UDV',
    'VAR Motor : BOOL; Place : INT; END_VAR',
    `CASE Place OF ${arms} ELSE Motor := FALSE; END_CASE;`,
  );
  t.is(codeOf(compiled(project).lists).match(/<> /g).length, 5000);
});
