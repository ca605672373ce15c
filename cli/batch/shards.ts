// A shard is the share of an archive that one of several runs converts. Each leaves its results in a file.
import { mkdir, readdir, readFile, rmdir } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { unreadable } from '../input.ts';
import { digest } from '../manifest.ts';
import { writeWhole, writing } from '../output.ts';
import type { Shard } from './options.ts';
import type { Run } from './summary.ts';

const FORMAT = 1;
const LOCK = '.gxlift-lock';
/** A lock that is held longer is that of a run that was killed. */
const LONGEST_TURN_MS = 20_000;
const POLL_MS = 100;
const SHARD_FILE = /^shard-\d+-of-\d+\.json$/;

export type ShardRun = Run & Required<Pick<Run, 'shards'>>;
export type StoredShard = { file: string; run: ShardRun };

/** By its path alone, so that a project stays in its shard when others come or go. */
export function isInShard(path: string, { index, count }: Shard): boolean {
  return parseInt(digest(path.normalize('NFC')).slice(0, 12), 16) % count === index - 1;
}

async function writeShard(folder: string, run: ShardRun): Promise<void> {
  const { present, count } = run.shards;
  await writeWhole(join(folder, `shard-${present[0]}-of-${count}.json`), JSON.stringify({ format: FORMAT, ...run }));
}

export async function shardFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error) => Promise.reject(unreadable(folder, error)));
  return names
    .filter((name) => SHARD_FILE.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** The folders of its projects become relative to `output`. */
export async function readShard(file: string, output: string): Promise<StoredShard> {
  const text = await readFile(file, 'utf8').catch((error) => Promise.reject(unreadable(file, error)));
  const way = relative(output, join(file, '..'));
  if (isAbsolute(way)) throw new InputError('bad-shards', `no link leads here from the drive of ${output}.`, { file });
  try {
    const { format, ...run } = JSON.parse(text) as ShardRun & { format: unknown };
    if (format !== FORMAT)
      throw new InputError('bad-shards', `it has format ${format}, and this release reads ${FORMAT}.`, { file });
    const moved = (folder: string): string => join(way, folder).replaceAll(sep, '/');
    for (const { row } of run.results) row.output &&= moved(row.output);
    run.outdated = run.outdated.map(moved);
    if (run.shards.present.length === 1 && run.notOpened && run.settings) return { file, run };
  } catch (error) {
    if (error instanceof InputError) throw error;
  }
  throw new InputError('bad-shards', 'the file is damaged. Run its shard again.', { file });
}

function isOfSameRun(a: ShardRun, b: ShardRun): boolean {
  return (
    a.shards.count === b.shards.count &&
    a.listing === b.listing &&
    JSON.stringify(a.settings) === JSON.stringify(b.settings)
  );
}

export function joinShards(stored: StoredShard[]): Run {
  const sorted = stored.toSorted((a, b) => a.run.shards.present[0] - b.run.shards.present[0]);
  const [first] = sorted;
  for (const [i, { file, run }] of sorted.entries()) {
    if (!isOfSameRun(run, first.run)) {
      const text = `its archive, release, options or number of shards are not those of ${first.file}.`;
      throw new InputError('bad-shards', text, { file });
    }
    if (run.shards.present[0] === sorted[i - 1]?.run.shards.present[0])
      throw new InputError('bad-shards', `it is the same shard as ${sorted[i - 1].file}.`, { file });
  }
  const { count } = first.run.shards;
  const present = sorted.map(({ run }) => run.shards.present[0]);
  return {
    ...first.run,
    shards: present.length < count ? { present, count } : undefined,
    results: sorted.flatMap(({ run }) => run.results),
    outdated: [...new Set(sorted.flatMap(({ run }) => run.outdated))],
  };
}

/** Stores a shard, and joins it with those of the same run that share its folder. */
export async function addShard(folder: string, own: ShardRun): Promise<Run> {
  await writeShard(folder, own);
  const stored: StoredShard[] = [];
  for (const file of await shardFiles(folder)) stored.push(await readShard(file, folder));
  return joinShards(stored.filter(({ run }) => isOfSameRun(run, own)));
}

/** Shards that share a folder write its summary one at a time. */
export async function inTurn(folder: string, action: () => Promise<void>): Promise<void> {
  const lock = join(folder, LOCK);
  const take = (): Promise<boolean> =>
    mkdir(lock).then(
      () => true,
      (error) => (error.code === 'EEXIST' ? false : Promise.reject(error)),
    );
  for (let waited = 0; waited < LONGEST_TURN_MS && !(await writing(folder, take)); waited += POLL_MS)
    await setTimeout(POLL_MS);
  try {
    await action();
  } finally {
    await rmdir(lock).catch(() => undefined);
  }
}
