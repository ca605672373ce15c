import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { scratch } from '../cli/run.js';
import { archiveOf, batch, batchArguments, contentsOf, listing, put, rungs, start } from './archive.js';

/** Larger projects go first, so these are converted in order. */
const FILES = { 'a.txt': listing(rungs(0, 6)), 'b/b.txt': listing(rungs(0, 4)), 'c.txt': listing(rungs(0, 2)) };

async function until(isDone) {
  for (let waited = 0; !isDone(); waited += 20) {
    if (waited > 60_000) throw new Error(`It never came to ${isDone}`);
    await setTimeout(20);
  }
}

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may be there to collect an orphan that has ended.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Ends a run with `signal` when it reaches a call of the file system, and waits for its worker to go. */
async function interrupt(t, folders, signal, where) {
  const [note, temporary] = [join(scratch(t), 'pid'), scratch(t)];
  const { child, done } = start(batchArguments(folders), [{ ...where, action: 'hang', note }], { TMPDIR: temporary });
  await until(() => existsSync(note) && readFileSync(note).length > 0);
  child.kill(signal);
  await done;
  await until(() => !isRunning(Number(readFileSync(note, 'utf8'))));
  t.deepEqual(readdirSync(temporary), []);
}

test.serial('a run that is killed goes on where it stopped, to the same bytes as an unbroken one', async (t) => {
  const [unbroken, broken] = [archiveOf(t, FILES), archiveOf(t, FILES)];
  await batch(unbroken);
  // The second project has written one file of its own.
  await interrupt(t, broken, 'SIGKILL', { call: 'writeFile', path: 'labels\\.csv$', nth: 2 });
  t.deepEqual(readdirSync(broken.output).sort(), ['.gxlift', 'a.txt']);
  t.deepEqual(contentsOf(join(broken.output, 'a.txt')), contentsOf(join(unbroken.output, 'a.txt')));
  await interrupt(t, broken, 'SIGINT', { call: 'rename', argument: 1, path: 'c\\.txt$' });
  const { status, stderr } = await batch(broken);
  t.is(status, 0);
  t.is(stderr.match(/up to date/g).length, 2);
  t.deepEqual(contentsOf(broken.output), contentsOf(unbroken.output));

  // Between the two renames that replace a folder, in which the user keeps a file.
  for (const { archive, output } of [unbroken, broken]) {
    put(output, { 'a.txt/notes.txt': 'signed' });
    put(archive, { 'a.txt': listing(rungs(50, 6)) });
  }
  await batch(unbroken);
  await interrupt(t, broken, 'SIGKILL', { call: 'rename', argument: 1, path: 'a\\.txt$' });
  t.false(existsSync(join(broken.output, 'a.txt')));
  await batch(broken);
  t.is(contentsOf(broken.output)['a.txt/notes.txt'], 'signed');
  t.deepEqual(contentsOf(broken.output), contentsOf(unbroken.output));
});
