import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { isInShard } from '../../dist/cli/batch/shards.js';
import { developerFolder } from '../import/containers.js';
import { archiveOf, batch, batchArguments, codesOf, contentsOf, listing, put, rungs, start, zip } from './archive.js';

const LIST = listing('LD X0 / OUT Y0');
const read = (...parts) => readFileSync(join(...parts), 'utf8');

test.serial('every project is a row, a bad one stops no other, and the output may lie in the archive', async (t) => {
  const { archive } = archiveOf(t, {
    ...Object.fromEntries(developerFolder({}).map(({ path, bytes }) => [path.slice(6), bytes])),
    '=搬送.txt': LIST,
    'backup.zip': zip({ '../../aux.txt': LIST }),
    'broken.gxw': 'no project',
    'locked/a.txt': LIST,
  });
  const output = join(archive, 'converted');
  const fault = [{ call: 'readdirSync', path: 'locked$', action: 'fail', code: 'EACCES' }];
  const { status, rows, json, stderr } = await start(batchArguments({ archive, output }), fault).done;
  t.is(status, 3);
  t.deepEqual(
    json.projects.map((row) => [row.path, row.status, row.verdict, row.coverage, row.instructions]),
    [
      ['.', 'converted', 'equivalent', 1, 3],
      ['=搬送.txt', 'converted', 'equivalent', 1, 3],
      ['backup.zip/aux.txt', 'converted', 'equivalent', 1, 3],
      ['broken.gxw', 'failed', 'inconclusive', 0, 0],
      ['locked', 'failed', 'inconclusive', 0, 0],
    ],
  );
  t.regex(rows.locked.diagnostics[0].message, /^locked: permission/);
  t.deepEqual(rows.locked.extraction, { blocks: 0, instances: 0, instructions: 0 });
  t.is(rows['backup.zip/aux.txt'].duplicateOf, '=搬送.txt');
  t.like(json.obstacles, [{ code: 'unreadable-input', projects: 2 }]);
  t.regex(stderr, /^\[5\/5\] /m);
  t.deepEqual(JSON.parse(read(output, 'summary.json')), json);
  for (const row of json.projects.slice(0, 3)) t.true(existsSync(join(output, row.output, 'project.st')));
  t.true(read(output, 'summary.csv').startsWith('\ufeff'));
  t.like(parse(read(output, 'summary.csv'), { bom: true, columns: true })[1], {
    path: "'=搬送.txt",
    'coverage %': '100',
  });

  const before = contentsOf(output);
  t.false(Object.values(before).some((text) => text?.includes(archive)));
  const again = await start(batchArguments({ archive, output }), fault).done;
  t.is(again.stderr.match(/up to date/g).length, 3);
  t.deepEqual(contentsOf(output), before);
});

test.serial('a changed input or option converts again, edits need --force, and added files stay', async (t) => {
  const folders = archiveOf(t, { 'a.txt': LIST, 'b.txt': LIST, 'c.txt': LIST, 'd.txt': LIST });
  const { archive, output } = folders;
  t.is((await batch(folders)).status, 0);
  for (const name of ['a.txt', 'b.txt']) appendFileSync(join(output, name, 'project.st'), '(* mine *)');
  put(output, { 'b.txt/notes/signed.txt': 'ok' });
  put(archive, { 'b.txt': listing('LD X1 / OUT Y1'), 'c.txt': listing('LD X2 / OUT Y2') });
  rmSync(join(output, 'd.txt', 'labels.csv'));

  const { rows } = await batch(folders);
  t.deepEqual([rows['a.txt'].status, codesOf(rows['a.txt']).at(-1)], ['converted', 'output-edited']);
  t.deepEqual([rows['b.txt'].status, ...codesOf(rows['b.txt'])], ['failed', 'output-refused', 'output-outdated']);
  t.regex(rows['b.txt'].diagnostics[0].message, /^b\.txt\/project\.st: .*--force/);
  for (const name of ['a.txt', 'b.txt']) t.regex(read(output, name, 'project.st'), /mine/);
  t.regex(read(output, 'c.txt', 'project.st'), /Y2 := X2/);
  t.true(existsSync(join(output, 'd.txt', 'labels.csv')));

  appendFileSync(join(output, 'summary.csv'), 'mine');
  t.like(await batch(folders), { status: 2, json: { diagnostics: [{ code: 'output-refused' }] } });
  t.is((await batch(folders, '--force', '--to', 'list')).status, 0);
  t.false(existsSync(join(output, 'c.txt', 'project.st')));
  t.true(existsSync(join(output, 'c.txt', 'list')));
  t.regex(read(output, 'a.txt', 'project.st'), /mine/);
  t.is(read(output, 'b.txt/notes/signed.txt'), 'ok');
});

test.serial('a project that hangs, swells or crashes costs only its row', async (t) => {
  const folders = archiveOf(t, { 'hang.txt': LIST, 'kill.txt': LIST, 'swell.txt': LIST, 'well.txt': LIST });
  const faultOf = (action) => ({ call: 'readFile', path: `[\\\\/]${action}\\.txt.gxlift\\.json`, action });
  const { rows } = await start(batchArguments(folders, '--memory', '400'), ['kill', 'swell'].map(faultOf)).done;
  t.deepEqual([rows['kill.txt'], rows['swell.txt']].map(codesOf), [['internal-fault'], ['memory-limit']]);
  t.is(rows['well.txt'].verdict, 'equivalent');
  for (const name of ['kill.txt', 'swell.txt']) rmSync(join(folders.archive, name));
  const late = await start(batchArguments(folders, '--timeout', '3'), [faultOf('hang')]).done;
  t.deepEqual(
    [codesOf(late.rows['hang.txt']), late.rows['well.txt'].verdict],
    [['time-limit', 'output-outdated'], 'equivalent'],
  );
});

test.serial('a full disk ends the run, and a folder that cannot be used starts none', async (t) => {
  const folders = archiveOf(t, { 'a.txt': LIST, 'b.txt': LIST });
  const full = await start(batchArguments(folders), [{ call: 'writeFile', nth: 2, action: 'fail', code: 'ENOSPC' }])
    .done;
  t.is(full.status, 2);
  t.regex(full.stderr, /output-refused.*the disk is full/);
  t.deepEqual(contentsOf(folders.output), {});
  const locked = await start(batchArguments(folders), [{ call: 'mkdir', action: 'fail', code: 'EROFS' }]).done;
  t.regex(locked.stderr, /output-refused.*read-only/);
  t.regex((await batch({ ...folders, output: folders.root })).stderr, /it holds the archive/);
  t.regex((await batch({ ...folders, archive: join(folders.root, 'none') })).stderr, /no such file/);
});

test.serial('shards share out the projects, and merged they give the summary of one run', async (t) => {
  const names = ['a.txt', 'b.txt', 'c.txt', 'd.txt'];
  const folders = archiveOf(t, Object.fromEntries(names.map((name, i) => [name, listing(rungs(0, 20 + i))])));
  const whole = await batch(folders);
  const parts = ['1', '2'].map((name) => join(folders.root, 'parts', name));
  for (const [i, output] of parts.entries()) {
    const own = names.filter((name) => isInShard(name, { index: i + 1, count: 2 }));
    t.true(own.length > 0);
    t.deepEqual(Object.keys((await batch({ ...folders, output }, '--shard', `${i + 1}/2`)).rows), own);
  }
  const joined = join(folders.root, 'joined');
  const merge = (...given) => start(['merge', ...given, '-o', joined, '--json']).done;
  t.like(await merge(parts[1]), { status: 3, json: { shards: { present: [2], count: 2 } } });
  t.like(await merge(parts[0], parts[0]), { status: 2, json: { diagnostics: [{ code: 'bad-shards' }] } });
  const { status, json } = await merge(...parts);
  t.is(status, 0);
  t.is(json.groups[0].revisions.length, 4);
  for (const row of json.projects) {
    t.is(read(joined, row.output, 'project.st'), read(folders.output, row.path, 'project.st'));
    row.output = row.path;
  }
  t.deepEqual(json, whole.json);

  // Shards that write to one folder need no merge.
  const before = read(folders.output, 'summary.json');
  await Promise.all(['1/2', '2/2'].map((shard) => batch(folders, '--shard', shard)));
  t.is(read(folders.output, 'summary.json'), before);
});
