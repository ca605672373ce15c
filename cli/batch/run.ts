// One run over an archive: find the projects, convert them, and gather their results.
import { existsSync } from 'node:fs';
import { mkdir, rmdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { diagnostic, InputError } from '../../model/diagnostics/diagnostic.ts';
import { digest, MANIFEST } from '../manifest.ts';
import { WriteError, writing } from '../output.ts';
import { discover, type FoundProject } from './discover.ts';
import { liesIn } from './folders.ts';
import type { Job, Settings } from './job.ts';
import { mirror } from './mirror.ts';
import type { Shard } from './options.ts';
import { runJobs, type Limits } from './pool.ts';
import { Progress } from './progress.ts';
import { ProjectFolder, WORK_FOLDER } from './project-folder.ts';
import { failedRow, withDiagnostics, type Row } from './row.ts';
import { isInShard } from './shards.ts';
import { outdatedFolders } from './summary-files.ts';
import type { Run } from './summary.ts';

export interface RunOptions {
  output: string;
  settings: Settings;
  limits: Limits;
  shard?: Shard;
  force: boolean;
}

/** How long a byte takes to convert, against a byte of a list. Project files are mostly ballast. */
const WEIGHTS: Partial<Record<string, number>> = { 'GX Developer': 4, 'GX Works2': 0.1, 'GX Works3': 0.3 };

function weight({ format, files }: FoundProject): number {
  return files.reduce((total, { size }) => total + size, 0) * (WEIGHTS[format] ?? 1);
}

async function prepare(archive: string, output: string): Promise<void> {
  if (liesIn(archive, output))
    throw new WriteError('it holds the archive, whose files could be overwritten. Choose another folder.', output);
  const isNewInside = liesIn(output, archive) && !existsSync(join(output, MANIFEST));
  if (isNewInside && (await discover(output)).projects.length > 0)
    throw new WriteError('it holds projects of the archive, which would be left out. Choose another folder.', output);
  if (existsSync(archive)) await writing(output, () => mkdir(join(output, WORK_FOLDER), { recursive: true }));
}

async function afterFailure(row: Row, { root, output }: Job): Promise<Row> {
  const folder = new ProjectFolder(root, output);
  // A worker that met a limit was ended in the midst of its work.
  await folder.recover().catch(() => undefined);
  if (!existsSync(join(folder.path, MANIFEST))) return row;
  const text = 'this folder holds what an earlier run wrote.';
  return withDiagnostics(row, [diagnostic('output-outdated', text, { file: output })]);
}

export async function runArchive(archive: string, options: RunOptions): Promise<Run> {
  const { output: root, settings, limits, shard, force } = options;
  await prepare(archive, root);
  const progress = new Progress();
  try {
    const { projects, ...others } = await discover(archive, {
      encoding: settings.options.encoding,
      output: root,
      onProgress: (found) => progress.searching(found),
    });
    if (projects.length === 0) {
      const unopened = others.notOpened.slice(0, 10).map(({ path, reason }) => `\n  ${path}: ${reason}`);
      const text = `it holds no project that gxlift can open.${unopened.join('')}`;
      throw new InputError('unreadable-input', text, { file: archive });
    }
    const folders = mirror(projects.filter(({ refusal }) => !refusal).map(({ path }) => path));
    const chosen = projects.filter(({ path }) => !shard || isInShard(path, shard));
    const archiveName = basename(resolve(archive));
    const results: Run['results'] = [];
    const jobs: Job[] = [];
    progress.start(chosen.length);
    for (const project of chosen) {
      if (project.refusal) {
        results.push({ row: failedRow(project, project.refusal) });
        progress.add(results[results.length - 1]);
      } else jobs.push({ project, root, output: folders.get(project.path) ?? '', archiveName, settings, force });
    }
    // The largest go first, so that no worker is left with one of them at the end.
    jobs.sort((a, b) => weight(b.project) - weight(a.project));
    await runJobs(jobs, limits, async (result, job) => {
      const { row, traits, diskError } = result;
      if (diskError) throw new WriteError(`${diskError} The same command goes on from here.`, root);
      results.push({ row: row.output === undefined ? await afterFailure(row, job) : row, traits });
      progress.add(result);
    });
    const shards = shard && { present: [shard.index], count: shard.count };
    const listing = digest(projects.map(({ path }) => path.normalize('NFC')).join('\n'));
    const outdated = await outdatedFolders(root, new Set(folders.values()));
    return { archive: archiveName, listing, settings, shards, results, outdated, ...others };
  } finally {
    progress.clear();
    await rmdir(join(root, WORK_FOLDER)).catch(() => undefined);
  }
}
