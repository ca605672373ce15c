import test from 'ava';
import { relate } from '../../dist/cli/batch/relatives.js';
import { traitsOf } from '../../dist/cli/batch/traits.js';
import { importProject } from '../../dist/converters/import/import.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { listing, rungs } from './archive.js';

async function related(texts) {
  const known = [];
  for (const [path, text] of Object.entries(texts)) {
    const project = await importProject([{ path, bytes: Buffer.from(text) }]);
    known.push({ path, traits: traitsOf(project, path.endsWith('.st') ? [] : restructure(project).blocks, text) });
  }
  return relate(known);
}

const revisionsOf = ({ groups }) => groups.map(({ revisions }) => revisions.map(({ paths }) => paths));

const motor = (n) =>
  `LD M${n} / OR M${n + 1} / ANI M${n + 2} / ANI T${n} / OUT M${n + 1} / LD M${n + 1} / ANI M${n + 3} / OUT T${n} K${n + 9}` +
  ` / LD T${n} / SET M${n + 4} / LD M${n + 2} / RST M${n + 4}`;
const motors = (first) => [0, 10, 20].map((n) => motor(first + n)).join(' / ');

test('comments and file names leave a duplicate, an edit makes a revision, and other devices make a stranger', async (t) => {
  const found = await related({
    'a.txt': listing(rungs(0, 40)),
    'b.txt': listing(`; Checked in May / ${rungs(0, 40)}`),
    'c.txt': listing(`${rungs(0, 38)} / LD X0 / OUT Y0`),
    'd.txt': listing(`${rungs(1, 39)} / ${rungs(0, 1)}`),
    'e.txt': listing(rungs(100, 40)),
    'f.txt': listing(`${rungs(0, 10)} / ${rungs(500, 30)}`),
  });
  t.deepEqual(revisionsOf(found), [[['a.txt', 'b.txt'], ['c.txt'], ['d.txt']]]);
  // 38 rungs of 41 are common.
  t.true(Math.abs(found.groups[0].revisions[1].similarity - 38 / 41) < 0.1);
});

test('a block is a candidate across unrelated programs, and not across revisions of one', async (t) => {
  const revisions = { 'a.txt': listing(motors(0)), 'a2.txt': listing(`${motors(0)} / LD X0 / OUT Y0`) };
  t.deepEqual((await related(revisions)).candidates, []);
  const { candidates } = await related({ ...revisions, 'b.txt': listing(motors(100), 'Q02') });
  t.like(candidates, [{ authored: false, size: 12, unrelated: 2, paths: ['a.txt', 'a2.txt', 'b.txt'] }]);
  t.is(candidates.length, 1);
});

test("an author's block is known by its shape, whatever the names", async (t) => {
  const source = (name, [a, b], operator = 'AND') => `
    FUNCTION_BLOCK ${name} VAR_INPUT ${a} : BOOL; END_VAR VAR_OUTPUT ${b} : BOOL; END_VAR VAR n : INT; END_VAR
      (* ${name} *) ${b} := ${a} ${operator} NOT ${b}; IF ${b} THEN n := n + 1; END_IF;
    END_FUNCTION_BLOCK
    PROGRAM Main VAR ${name}${operator} : ${name}; END_VAR ${name}${operator}(${a} := TRUE); END_PROGRAM`;
  const { candidates } = await related({
    'a.st': source('Blink', ['Run', 'Lamp']),
    'b.st': source('Flash', ['Go', 'Out']),
    'c.st': source('Blink', ['Run', 'Lamp'], 'OR'),
  });
  t.deepEqual(candidates, [
    { names: ['Blink', 'Flash'], authored: true, size: 3, unrelated: 2, paths: ['a.st', 'b.st'] },
  ]);
});
