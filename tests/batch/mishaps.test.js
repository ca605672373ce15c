// Commands that are aimed at the wrong folder or file.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { mainObstacle, rowOf } from '../../dist/cli/batch/row.js';
import { compare, importProject } from '../../dist/index.js';
import { archiveOf, batch, batchArguments, contentsOf, listing, put, start } from './archive.js';

const TWO = { 'a/one.txt': listing('LD X0 / OUT Y0'), 'b/two.txt': listing('LD X1 / OUT Y1') };
const gxlift = (...args) => start(args).done;

test('an output folder that holds projects of the archive is refused', async (t) => {
  const { archive } = archiveOf(t, TWO);
  t.like(await batch({ archive, output: join(archive, 'b') }), { status: 2 });
  t.deepEqual(Object.keys(contentsOf(join(archive, 'b'))), ['two.txt']);
});

test('the folder of a project that has gone is reported in every later run', async (t) => {
  const folders = archiveOf(t, TWO);
  await batch(folders);
  rmSync(join(folders.archive, 'b'), { recursive: true });
  for (const { json, stderr } of [await batch(folders), await batch(folders)]) {
    t.deepEqual(json.outdated, ['b/two.txt']);
    t.regex(stderr, /output-outdated/);
  }
});

test('convert and diff leave the summary of a batch alone', async (t) => {
  const folders = archiveOf(t, TWO);
  await batch(folders);
  const before = contentsOf(folders.output);
  const [one, two] = Object.keys(TWO).map((path) => join(folders.archive, path));
  for (const command of [
    ['convert', one],
    ['diff', one, two],
  ]) {
    t.regex((await gxlift(...command, '-o', folders.output, '--force')).stderr, /summary of a batch/);
  }
  t.deepEqual(contentsOf(folders.output), before);
});

test('shards of two archives are not merged', async (t) => {
  const [first, second] = [archiveOf(t, TWO), archiveOf(t, { 'c.txt': TWO['a/one.txt'] })];
  await Promise.all([batch(first, '--shard', '1/2'), batch(second, '--shard', '2/2')]);
  const { status, stderr } = await gxlift('merge', first.output, second.output, '-o', join(first.root, 'all'));
  t.is(status, 2);
  t.regex(stderr, /its archive/);
});

test('a missing folder for temporary files is named', async (t) => {
  const folders = archiveOf(t, TWO);
  const missing = join(folders.root, 'none');
  const { stderr } = await start(batchArguments(folders), undefined, { TMPDIR: missing, TEMP: missing }).done;
  t.regex(stderr, /output-refused.*none/);
});

test('a trace replaces a trace, and another file only by force', async (t) => {
  const { root, archive } = archiveOf(t, TWO);
  put(root, { 'mine.csv': 'a,b\n' });
  const trace = (...more) => gxlift('simulate', join(archive, 'a'), '--trace', join(root, 'mine.csv'), ...more);
  t.like(await trace(), { status: 2 });
  t.is(readFileSync(join(root, 'mine.csv'), 'utf8'), 'a,b\n');
  t.like(await trace('--force'), { status: 0 });
  t.like(await trace(), { status: 0 });
});

test('a gxlift.json that is no manifest is kept', async (t) => {
  const { archive, output } = archiveOf(t, TWO);
  put(output, { 'gxlift.json': '{ "mine": 1 }' });
  t.like(await gxlift('convert', join(archive, 'a'), '-o', output), { status: 2 });
  t.deepEqual(contentsOf(output), { 'gxlift.json': '{ "mine": 1 }' });
});

test('a program beside its conversion is named as not read', async (t) => {
  const folder = join(archiveOf(t, TWO).archive, 'a');
  await gxlift('convert', folder, '-o', folder);
  t.regex((await gxlift('simulate', folder)).stderr, /one\.txt: this program was not read/);
});

test('the cause of a row that is different is the difference', async (t) => {
  const sides = ['LD X0 / OUT Y0', 'LDI X0 / OUT Y0'].map((code) => ({
    path: 'a.txt',
    bytes: Buffer.from(listing(code)),
  }));
  const comparison = compare(await importProject([sides[0]]), await importProject([sides[1]]));
  const diagnostics = [{ code: 'hardware-hook', severity: 'manual', message: '' }];
  t.regex(mainObstacle(rowOf({}, { ...comparison, diagnostics })).message, /^Y0+ gives \d in the original/);
});
