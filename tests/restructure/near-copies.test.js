import test from 'ava';
import { fileURLToPath } from 'node:url';
import { nearCopies, nearCopyWarning } from '../../dist/converters/restructure/near-copies.js';
import { parseDevice } from '../../dist/grammar/operand.js';
import { load } from '../corpus/projects.js';
import { projectOf } from '../ladder/case-project.js';

const sample = (name) => load(fileURLToPath(new URL(`../../samples/${name}`, import.meta.url)));
const ladderOf = (rungs) => projectOf({ name: 'MAIN', cpu: 'FX3U', listing: [...rungs, 'END'].join('\n') });
const pump = (n) => `LD X${n}0 / OR Y${n} / ANI X${n}3 / AND M0 / ANI M${n}00 / OUT Y${n}`;

/** Pumps of six lines each, with one text replaced. */
function pumps(from, to, numbers = [1, 2, 3, 4]) {
  const project = ladderOf(numbers.map((n) => pump(n).replace(from, to)));
  const comments = numbers.map((n) => ({
    device: parseDevice(`X${n}3`, project.cpu),
    text: `Pump ${n} stop`,
    origin: { file: 'comments' },
  }));
  return { ...project, comments };
}

for (const [kind, from, to, text] of [
  [
    'out-of-step',
    'ANI X33',
    'ANI X23',
    'line 15 has ANI X023 "Pump 2 stop" where its 3 siblings suggest X033 "Pump 3 stop" (compare line 3, line 9, line 21).',
  ],
  [
    'negated',
    'ANI X33',
    'AND X33',
    'line 15 has AND X033 "Pump 3 stop" where its 3 siblings have ANI (compare line 3, line 9, line 21).',
  ],
  [
    'missing',
    ' / ANI X33',
    '',
    'its 3 siblings suggest ANI X033 "Pump 3 stop" before line 15, and it is missing (compare line 3, line 9, line 20).',
  ],
  [
    'extra',
    'ANI X33',
    'ANI X33 / AND X7',
    'line 16 has AND X007, a contact that its 3 siblings lack (compare line 4, line 10, line 23).',
  ],
]) {
  test(`says what is there and what the siblings suggest: ${kind}`, (t) => {
    const found = nearCopies(pumps(from, to));
    t.like(found, [{ kind, text }]);
    t.is(found.length, 1);
    t.like(nearCopyWarning(found[0]), { code: 'near-copy', severity: 'warning', origin: found[0].origin });
  });
}

test('two siblings are too few, and two that differ alike are meant', (t) => {
  t.deepEqual(nearCopies(pumps('ANI X23', 'AND X23', [1, 2, 3])), []);
  t.deepEqual(nearCopies(pumps(/ANI (X[24]3)/, 'AND $1', [1, 2, 3, 4, 5])), []);
});

test('a spare input is no slip, but a coil that is not the one sealed in is', (t) => {
  t.deepEqual(nearCopies(pumps('X33', 'X77')), []);
  t.regex(nearCopies(pumps('OUT Y3', 'OUT Y7'))[0].text, /OUT Y007 where its 3 siblings suggest Y003/);
});

test("a neighbour's seal-in is found whatever the numbering", (t) => {
  const motor = ([start, stop, coil, seal = coil]) => `LD X${start} / OR Y${seal} / ANI X${stop} / OUT Y${coil}`;
  const motors = [
    [0, 5, 2],
    [21, 3, 17],
    [7, 40, 4, 17],
    [12, 13, 31],
  ];
  t.regex(nearCopies(ladderOf(motors.map(motor)))[0].text, /^line 10 has OR Y017 where its 3 siblings suggest Y004/);
});

test('the ends of a sequence may differ, and its middle may not', (t) => {
  const step = (n) => `LD M${n - 1} / AND X${n} / OR M${n} / ANI M${n + 1} / AND M50 / OUT M${n}`;
  const without = (odd) => ladderOf([1, 2, 3, 4, 5].map((n) => step(n).replace(` / ANI M${odd + 1}`, '')));
  t.deepEqual(nearCopies(without(5)), []);
  t.like(nearCopies(without(3)), [{ kind: 'missing' }]);
});

for (const name of ['conveyor-line', 'press-line', 'pump-station']) {
  test(`the sample ${name} has none`, async (t) => t.deepEqual(nearCopies(await sample(name)), []));
}

test('each series contact of a pump is found when negated', async (t) => {
  const project = await sample('pump-station');
  const [main] = project.pous;
  const { instructions } = main.body;
  const [from, to] = ['[Title]Pump 2', '[Title]Pump 3'].map((title) =>
    instructions.findIndex(({ statements }) => statements?.includes(title)),
  );
  for (let i = from; i < to; i++) {
    const mnemonic = { AND: 'ANI', ANI: 'AND' }[instructions[i].mnemonic];
    if (!mnemonic) continue;
    const body = { ...main.body, instructions: instructions.with(i, { ...instructions[i], mnemonic }) };
    t.deepEqual(
      nearCopies({ ...project, pous: [{ ...main, body }] }).map(({ kind, origin }) => [kind, origin]),
      [['negated', instructions[i].origin]],
    );
  }
});
