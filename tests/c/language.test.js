import test from 'ava';
import { readFileSync } from 'node:fs';
import { CompiledProgram } from '../../dist/cli/compiled/program.js';
import { c, programFiles } from '../../dist/cli/targets/c.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseSt } from '../../dist/grammar/st.js';
import { createEngine } from '../../dist/verify/engine/engine.js';
import { Random } from '../../dist/verify/random.js';
import { buildAndRun, compiledTest, edited } from './building.js';

const corners = parseSt(readFileSync(new URL('language.st', import.meta.url), 'utf8'), 'language.st');

const EDGES = [
  0,
  1,
  -1,
  2,
  15,
  16,
  31,
  32,
  0.5,
  1.5,
  2.5,
  -2.5,
  32767,
  -32768,
  2 ** 31 - 1,
  -(2 ** 31),
  1e20,
  NaN,
  Infinity,
];

function started(t, project) {
  const program = new CompiledProgram(programFiles(c.emit(project, {}).files), 'c');
  t.teardown(() => program.close());
  return program.project.start();
}

const codeOf = (project) =>
  c
    .emit(project, {})
    .files.filter(({ path }) => /\.[ch]$/.test(path))
    .map(({ text }) => text)
    .join('');

compiledTest('the corners of the language compile without a warning', (t) => {
  t.regex(buildAndRun(t, c.emit(corners, {}).files, ['-O2']), /^Ran 3 scans/);
});

compiledTest('the corners of the language give what the engine gives', (t) => {
  const sides = [createEngine(corners), started(t, corners)];
  const paths = sides[0].variables().flatMap(({ path }) => (path === 'EOF' ? [] : path));
  const watches = sides.map((side) => new Map(paths.map((path) => [path, side.variable(path)])));
  const random = new Random(1);
  for (let scan = 0; scan < 600; scan++) {
    if (scan % 50 === 49) for (const side of sides) side.powerCycle();
    for (const name of 'ABCDWVPQR') {
      const drawn = random.next() < 0.5 ? random.pick(EDGES) : random.below(2 ** 32) - 2 ** 31;
      for (const side of watches) side.get(name).set('PQ'.includes(name) ? drawn & 1 : drawn);
    }
    const elapsedMs = random.pick([1, 10, 49, 1000]);
    for (const side of sides) side.scan(elapsedMs);
    const [expected, found] = watches.map((side) => paths.map((path) => `${path} = ${side.get(path).get()}`));
    t.deepEqual(found, expected);
  }
});

compiledTest('ST with no devices is checked by its labels', (t) => {
  const source =
    'PROGRAM Main VAR_INPUT Level : INT; END_VAR VAR High : BOOL; END_VAR High := Level > 500; END_PROGRAM';
  const project = parseSt(source, 'level.st');
  const { files } = c.emit(project, {});
  t.is(c.check(project, files, { effort: 0.1 }).verdict, 'equivalent');
  const changed = edited(files, 'plc_program.c', (text) => text.replace('> 500', '>= 500'));
  t.like(c.check(project, changed, { effort: 0.1 }), { verdict: 'different', differences: [{ device: 'Main.High' }] });
});

compiledTest('a zero divisor and a bad subscript are faults, even where C would skip them', (t) => {
  const source = `PROGRAM Main VAR A, B, N : DINT; Row : ARRAY[1..3] OF BOOL; Out : BOOL; END_VAR
    Out := FALSE AND A / B > 0; Out := TRUE OR Row[N]; END_PROGRAM`;
  const simulation = started(t, parseSt(source, 'faults.st'));
  const scan = (values) => {
    for (const [name, value] of Object.entries(values)) simulation.variable(`Main.${name}`).set(value);
    simulation.scan(10);
  };
  t.throws(() => scan({ A: 1, B: 0, N: 1 }), { message: /division/ });
  t.throws(() => scan({ A: -(2 ** 31), B: -1 }), { message: /division/ });
  t.throws(() => scan({ B: 1, N: 4 }), { message: /subscript/ });
  t.notThrows(() => scan({ N: 3 }));
});

test('sums are widened only where a 16-bit int could overflow', (t) => {
  const source = `PROGRAM Main VAR A, B, C : INT; D : DINT; P : BOOL; END_VAR
    P := A + B > C; P := A + 1 > C; C := A + B; C := A / 2 + 1; D := INT_TO_DINT(A) * 1000; D := D + 1;
    P := NOT (P AND A = 0) OR P AND B < 5; END_PROGRAM`;
  const code = codeOf(parseSt(source, 'sums.st')).replaceAll('self->', '');
  const expected = [
    'P = (int32_t)A + B > C;',
    'P = A + 1L > C;',
    'C = add16(A, B);',
    'C = A / 2 + 1;',
    'D = A * 1000L;',
    'D = add32(D, 1);',
    'P = !(P && A == 0) || (P && B < 5);',
  ];
  for (const line of expected) t.true(code.includes(line), line);
});

test('STRING is refused by name', (t) => {
  const project = parseSt('PROGRAM Main VAR Title : STRING; END_VAR RETURN; END_PROGRAM', 'text.st');
  t.throws(() => c.emit(project, {}), { message: /Title is a STRING/ });
});

compiledTest('comments stay comments, and all arrive', (t) => {
  const project = readListing('; cpu FX3U\nLD X0\nAND X1\nAND X2\nOUT Y0\nEND', 'a */ b');
  const texts = ['ends */ #error /* one', 'trigraph ??/', 'backslash \\', 'unused */ ???) \\'];
  const comments = texts.map((text, number) => ({
    device: { kind: 'device', type: 'X', number },
    text,
    origin: { file: 'a' },
  }));
  const structured = restructure({ ...project, comments }).project;
  const code = codeOf(structured);
  for (const text of ['ends * / #error / * one', 'trigraph ? ?/', 'backslash \\', 'unused * / ? ? ?) \\'])
    t.true(code.includes(text), text);
  const { files } = c.emit(structured, {});
  const printing = edited(files, 'main.c', (text) =>
    text.replace('printf("Ran', 'printf("%d", (int)sizeof plc_in); printf("Ran'),
  );
  t.regex(buildAndRun(t, printing), /^3Ran/);
});

compiledTest('an array with no device is checked by its elements', (t) => {
  const source =
    'PROGRAM Main VAR_INPUT Level : INT; END_VAR VAR Past : ARRAY [3..4] OF INT; END_VAR Past[4] := Level + 77; END_PROGRAM';
  const project = parseSt(source, 'past.st');
  const { files } = c.emit(project, {});
  const edited = files.map((file) => ({ ...file, text: file.text.replace(', 77)', ', 78)') }));
  t.is(c.check(project, files, { effort: 0.1 }).verdict, 'equivalent');
  t.like(c.check(project, edited, { effort: 0.1 }).differences[0], { device: 'Main.Past[4]' });
});
