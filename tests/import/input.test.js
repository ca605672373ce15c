import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import test from 'ava';
import { readInputs } from '../../dist/cli/input.js';
import { importProject } from '../../dist/converters/import/import.js';
import { developerFolder, worksFile, worksStreams } from './containers.js';
import { codes, file, lines } from './outcome.js';

function onDisk(t, files) {
  const root = mkdtempSync(join(tmpdir(), 'gxlift-'));
  t.teardown(() => rmSync(root, { recursive: true }));
  for (const { path, bytes } of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), bytes);
  }
  return root;
}

const load = async (...path) => importProject(await readInputs([join(...path)]));
const below = (folder, files) => files.map(({ path, bytes }) => file(`${folder}/${path}`, bytes));

test('a member stands for its project folder, without the projects nested in it', async (t) => {
  const root = onDisk(t, [...developerFolder({}), ...below('plant/old', developerFolder({ cpu: 'Q02' }))]);
  for (const path of ['.', 'plant', 'plant/Gppw.gpj', 'plant/Resource/POU/Body/MAIN.wpg']) {
    const project = await load(root, path);
    t.deepEqual([project.name, ...lines(project)], ['plant', 'LD X010', 'OUT Y001', 'END']);
  }
});

test('Project.gd2 stands for its workspace', async (t) => {
  const root = onDisk(
    t,
    Object.entries({ ...worksStreams({}), 'Project.gd2': '' }).map((entry) => file(...entry)),
  );
  t.deepEqual(lines(await load(root, 'Project.gd2')), ['LD X8', 'OUT Y1', 'END']);
});

test('a folder of lists is read in order of name', async (t) => {
  const listing = '; cpu FX3U\nEND';
  const root = onDisk(t, [file('P10.txt', listing), file('p2.txt', listing), file('photo.jpg', Buffer.alloc(9000, 1))]);
  const project = await load(root);
  t.deepEqual(
    project.programFiles.map(({ name }) => name),
    ['p2', 'P10'],
  );
  t.deepEqual(codes(project), ['program-order', 'skipped-input']);
});

test('several projects in a folder are listed', async (t) => {
  const [{ bytes }] = worksFile({});
  await t.throwsAsync(load(onDisk(t, [file('a.gxw', bytes), file('b.gxw', bytes)])), { message: /a\.gxw\n.*b\.gxw/ });
  await t.throwsAsync(load(onDisk(t, [file('x/a.gxw', bytes), ...developerFolder({})])), {
    message: /plant\n.*a\.gxw/,
  });
});

test('of an output folder only project.st is read', async (t) => {
  const source = 'PROGRAM Main\nVAR Run : BOOL; END_VAR\nRun := TRUE;\nEND_PROGRAM\n';
  const root = onDisk(t, [file('project.st', source), file('gxlift.json', '{}'), file('labels.csv', 'X0,Start')]);
  t.deepEqual(
    (await readInputs([root])).map(({ path }) => basename(path)),
    ['project.st'],
  );
  t.is((await load(root)).pous[0].body.language, 'st');
});

test('a missing path and an empty folder are errors', async (t) => {
  const root = onDisk(t, []);
  await t.throwsAsync(load(root, 'gone.gxw'), { name: 'InputError', message: /gone\.gxw: there is no such file/ });
  await t.throwsAsync(load(root), { name: 'InputError', message: /holds no project/ });
});
