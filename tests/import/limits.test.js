import test from 'ava';
import { compare, convert, importProject } from '../../dist/index.js';
import { file, lines, refused } from './outcome.js';

const times = (count, lineOf) => Array.from({ length: count }, (_, i) => lineOf(i)).flat();
const list = (...instructions) => [file('main.il', ['; cpu Q06H', ...instructions.flat(), 'END'].join('\n'))];
const series = (count) => ['LD X0', ...times(count - 2, (i) => `AND M${i}`), 'OUT Y10'];
const blocks = (depth) => [...times(depth + 1, (i) => `LD M${i}`), ...times(depth, () => 'ORB'), 'OUT Y10'];
const branches = (depth) => [
  'LD X0',
  ...times(depth, (i) => ['MPS', `AND M${i}`]),
  'OUT Y10',
  ...times(depth, (i) => ['MPP', `OUT L${i}`]),
];

test('a rung at a limit is read', async (t) => {
  for (const rung of [series(2000), blocks(32), branches(32)]) {
    t.is(lines(await importProject(list(rung))).length, rung.length + 1);
  }
});

test('the stacks of the ladder engine are as deep as the limit', async (t) => {
  for (const rung of [blocks(32), branches(32)]) t.is(convert(await importProject(list(rung))).verdict, 'equivalent');
});

test('a rung past a limit is refused at its first line', async (t) => {
  const above = ['LD X1', 'OUT Y11'];
  const long = await importProject(list(above, series(2001)));
  for (const work of [() => convert(long), () => compare(long, long)])
    t.throws(work, { message: /line 4: .* more than 2000 instructions/ });
  await refused(t, list(above, blocks(33)), 'too-complex', /line 4: .* more than 32 deep/);
  await refused(t, list(above, branches(33)), 'too-complex', /line 4: .* more than 32 deep/);
});

test('a stray MPP does not make a long program one long rung', async (t) => {
  const rungs = times(1500, (i) => [`LD M${i}`, `OUT L${i}`]);
  const project = await importProject(list(rungs, 'MPP', 'OUT Y10'));
  t.is(convert(project, { extract: false, check: { effort: 0.01 } }).instructions, 3003);
});

test('ladder whose ST would nest too deeply is refused under its own name', async (t) => {
  for (const depth of [250, 3000]) {
    const loops = [...times(depth, () => 'FOR K1'), 'LD X0', 'OUT Y10', ...times(depth, () => 'NEXT')];
    const project = await importProject(list(loops));
    const error = t.throws(() => convert(project), { message: /^main\.il: .* nested/ });
    t.is(error.diagnostic.code, 'too-complex');
  }
});

test('an IF with thousands of branches is refused', async (t) => {
  const arms = times(2000, (i) => `ELSIF a = ${i} THEN a := 0;`).join('\n');
  const text = `PROGRAM P VAR a : INT; END_VAR IF a < 0 THEN a := 0; ${arms} END_IF; END_PROGRAM`;
  await refused(t, [file('p.st', text)], 'st-limit', /More than 2000 branches/);
});

test('floods of one character are no obstacle', async (t) => {
  await refused(t, [file('p.st', '(* '.repeat(300_000))], 'st-syntax', /no closing/);
  t.deepEqual(lines(await importProject(list('LD X0', '\r'.repeat(300_000) + ';', 'OUT Y10'))).length, 3);
  const rows = times(3000, (i) => [`${2 * i},LD,M${i}`, `${2 * i + 1},OUT,L${i}`]);
  const table = [`Step,Instruction,Operand${','.repeat(300_000)}`, ...rows, '6000,END,'].join('\n');
  t.is(lines(await importProject([file('main.csv', table)], { cpu: 'Q06H' })).length, 6001);
});
