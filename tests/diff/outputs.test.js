// Edits of the files that a target wrote, compared with the original as `diff` does.
import test from 'ava';
import { bytesOf } from '../../dist/converters/emit/output-file.js';
import { TARGET_SOURCES } from '../../dist/cli/targets/names.js';
import { parseSt } from '../../dist/grammar/st.js';
import { compare, convert, importProject } from '../../dist/index.js';
import { ladderOf } from '../gxworks2/emitted.js';

const check = { effort: 0.1 };
const ladder = ladderOf(
  'FX3U',
  'LD X0 / OR Y0 / ANI X1 / OUT Y0 / LD X2 / SET M500 / LD X3 / RST M500 / LD M500 / OUT Y1 / LD X4 / INCP D200',
  { X0: 'Start', Y0: 'Motor' },
);

async function edited(original, to, edit, options = check) {
  const files = convert(original, { to, check })
    .files.filter(({ path }) => TARGET_SOURCES[to].test(path))
    .map((file) => ({ path: file.path, bytes: bytesOf({ ...file, text: edit(file.text) }) }));
  const project = await importProject(files);
  const comparison = compare(original, project, options);
  const diagnostics = [...project.diagnostics, ...comparison.diagnostics];
  return { ...comparison, messages: diagnostics.map(({ message }) => message).join('\n') };
}

test('one relay that lost its latch is found with any seed', async (t) => {
  const edit = (text) => text.replace('"parameters": {}', '"parameters": { "latch-ranges": "M501-7679 D200-7999" }');
  for (const seed of [1, 2, 3, 4]) {
    const { differences } = await edited(ladder, 'gxworks2', edit, { effort: 0.01, seed });
    t.like(differences[0], { device: 'M500', before: 1, after: 0 });
  }
});

test('a terminal label that lost its device is not equivalent', async (t) => {
  for (const [cells, name] of [
    [/"Y0+"\t"%QX0"/, /Motor \(Y0\)/],
    [/"X0+"\t"%IX0"/, /Start \(X0\)/],
  ]) {
    const { verdict, messages } = await edited(ladder, 'gxworks2', (text) => text.replace(cells, '""\t""'));
    t.is(verdict, 'inconclusive');
    t.regex(messages, name);
  }
});

test("an address that is not the label's device is named", async (t) => {
  t.is((await edited(ladder, 'gxworks2', (text) => text)).messages, '');
  const { messages } = await edited(ladder, 'gxworks2', (text) => text.replace('%QX0', '%QX8'));
  t.regex(messages, /Motor is read as Y0+; its address %QX8 is Y10/);
});

test("an engineer's comment does not make a device automatic", (t) => {
  const without = ladderOf('FX3U', 'LD X1 / OUT Y0');
  for (const [device, comment] of [
    ['M4', 'auto: run'],
    ['M4', 'auto:feed forward'],
    ['Y4', 'auto:lamp'],
  ]) {
    const before = ladderOf('FX3U', `LD X0 / OUT ${device} / LD X1 / OUT Y0`, { [device]: comment });
    t.is(compare(before, without, check).verdict, 'different');
  }
});

const program = (target, step) =>
  parseSt(
    `PROGRAM Main VAR Go AT %IX0 : BOOL; Count : INT; Counts : ARRAY [0..1] OF INT; END_VAR
     IF Go THEN ${target} := ${step}; END_IF; END_PROGRAM`,
    'main.st',
  );

test('a difference in a local label names the line that assigns it', (t) => {
  for (const target of ['Count', 'Counts[1]']) {
    const { sources } = compare(program(target, 1), program(target, 2), check).differences[0];
    t.like(sources, { before: { drive: 'written', origin: { line: 2 } }, after: { drive: 'written' } });
  }
});

test('arrays with no device are set and compared', (t) => {
  const copying = (step) =>
    parseSt(
      `TYPE Tank : STRUCT Levels : ARRAY [1..2, -1..1] OF INT; END_STRUCT; END_TYPE
       VAR_GLOBAL Given : ARRAY [1..3] OF INT; Tanks : ARRAY [1..2] OF Tank; END_VAR
       PROGRAM Main VAR_EXTERNAL Given : ARRAY [1..3] OF INT; Tanks : ARRAY [1..2] OF Tank; END_VAR
       Tanks[2].Levels[2, 0] := Given[3] * ${step}; END_PROGRAM`,
      'main.st',
    );
  t.is(compare(copying(2), copying(2), check).verdict, 'equivalent');
  t.like(compare(copying(2), copying(3), check).differences[0], { device: 'Tanks[2].Levels[2,0]' });
});

test('the locals that a conversion adds give no warning', async (t) => {
  const loop = ladderOf('FX3U', 'FOR K3 / LD X0 / INC D0 / NEXT / LD X1 / OUT M0');
  t.like(await edited(loop, 'gxworks2', (text) => text), { verdict: 'equivalent', messages: '' });
});

test('a difference in a compiled label names the rung that writes its device', async (t) => {
  const { differences } = await edited(program('Count', 77), 'list', (text) => text.replace('K77', 'K78'));
  t.like(differences[0], { device: 'Main.Count', sources: { after: { drive: 'written' } } });
  t.regex(differences[0].sources.after.text, /^MOV K78 /);
});

test('a target refuses a CPU or an input that it has no use for', (t) => {
  for (const to of ['iec', 'ladder', 'c'])
    t.throws(() => convert(ladder, { to, targetCpu: 'FX5U' }), { message: /writes for no CPU/ });
  t.throws(() => convert(ladder, { to: 'gxworks2', targetCpu: 'Q03UDV' }), { message: /stays in its series, FX3/ });
  t.throws(() => convert(program('Count', 1), { to: 'gxworks3' }), { message: /can go to iec, ladder, c or list/ });
});

test('what GX Works2 may not read is named', (t) => {
  const codes = (project, options) => convert(project, { ...options, check }).diagnostics.map(({ code }) => code);
  for (const to of ['gxworks2', 'list']) {
    const warns = (length) =>
      codes(ladderOf('FX3U', 'LD X0 / OUT Y0', { Y0: 'x'.repeat(length) }), { to }).includes('long-comment');
    t.deepEqual([32, 33].map(warns), [false, true]);
  }
  const warns = (targetCpu) => codes(program('Count', 1), { to: 'list', targetCpu }).includes('no-cpu-model');
  t.deepEqual([undefined, 'Q03UDV'].map(warns), [true, false]);
});
