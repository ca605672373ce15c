// How convert replaces the files of a folder.
import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { readInputs } from '../../dist/cli/input.js';
import { writeOutput } from '../../dist/cli/output.js';
import { scratch } from '../cli/run.js';
import { contentsOf, put } from './archive.js';

const outputOf = (folder, texts) => ({
  folder,
  files: Object.entries(texts).map(([path, text]) => ({ path, text })),
  summary: { target: 'iec', verdict: 'equivalent' },
  inputs: [],
  force: false,
  replaces: true,
});
const write = (folder, texts) => writeOutput(outputOf(folder, texts));

function writeWithFault(folder, texts, fault) {
  const [faults, code] = ['faults.js', '../../dist/cli/output.js'].map((path) => new URL(path, import.meta.url).href);
  const script = `await (await import('${code}')).writeOutput(${JSON.stringify(outputOf(folder, texts))})`;
  return spawnSync(process.execPath, ['--import', faults, '--input-type=module', '-e', script], {
    env: { ...process.env, FAULT: JSON.stringify([fault]) },
    encoding: 'utf8',
  });
}

const filesOf = (folder) => Object.entries(contentsOf(folder)).filter(([, text]) => text !== null);

const FIRST = { 'project.st': '1', 'labels.csv': '1', 'old/a.st': '1' };
const SECOND = { 'project.st': '2', 'labels.csv': '2', 'new/b.st': '2' };
const THIRD = { 'project.st': '3', 'labels.csv': '3' };

test('outdated files go, unless edited, and added files stay', async (t) => {
  const folder = scratch(t);
  await write(folder, { ...FIRST, 'edited.st': '1' });
  put(folder, { 'notes.txt': 'mine', 'edited.st': 'mine' });
  await write(folder, THIRD);
  t.deepEqual(Object.keys(contentsOf(folder)), ['edited.st', 'gxlift.json', 'labels.csv', 'notes.txt', 'project.st']);
});

test('a manifest cannot have a file outside its folder removed', async (t) => {
  const root = scratch(t);
  await write(root, { 'kept.st': '1' });
  put(root, { 'inner/gxlift.json': contentsOf(root)['gxlift.json'].replace('kept.st', '../kept.st') });
  await write(join(root, 'inner'), THIRD);
  t.is(contentsOf(root)['kept.st'], '1');
});

test('one edited file, a full disk or a locked file leaves the whole folder as it was', async (t) => {
  const folder = scratch(t);
  await write(folder, FIRST);
  const before = contentsOf(folder);
  const full = writeWithFault(folder, SECOND, { call: 'writeFile', nth: 2, action: 'fail', code: 'ENOSPC' });
  t.regex(full.stderr, /the disk is full/);
  t.deepEqual(contentsOf(folder), before);
  const busy = writeWithFault(folder, SECOND, { call: 'rename', path: 'labels', action: 'fail', code: 'EBUSY' });
  t.regex(busy.stderr, /labels\.csv: it cannot be written: another program has it locked/);
  t.deepEqual(contentsOf(folder), before);
  appendFileSync(join(folder, 'labels.csv'), 'mine');
  await t.throwsAsync(write(folder, SECOND), { message: /labels\.csv.*--force/ });
  t.deepEqual(contentsOf(folder), { ...before, 'labels.csv': '1mine' });
});

test('after a kill between any two files the folder is refused as an input, and the next run mends it', async (t) => {
  const clean = scratch(t);
  await write(clean, THIRD);
  let nth = 2;
  for (; ; nth++) {
    const folder = scratch(t);
    await write(folder, FIRST);
    if (writeWithFault(folder, SECOND, { call: 'rename', nth, action: 'kill' }).status === 0) break;
    await t.throwsAsync(readInputs([folder]), { message: /stopped while it wrote/ });
    t.notRegex(contentsOf(folder)['gxlift.json'], /verdict/);
    await write(folder, THIRD);
    t.deepEqual(filesOf(folder), filesOf(clean));
  }
  t.is(nth, 9);
});
