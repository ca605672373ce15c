// Converts one project of an archive, unless its output is up to date.
import { createHash } from 'node:crypto';
import type { SourceFile } from '../../converters/import/source.ts';
import { diagnostic, InputError } from '../../model/diagnostics/diagnostic.ts';
import { convertToFiles, type ConversionFlags, type ConversionSummary } from '../conversion-files.ts';
import { loadFiles } from '../load.ts';
import { compareWithManifest, readManifest } from '../manifest.ts';
import { loadOptions } from '../options.ts';
import { WriteError } from '../output.ts';
import { ROOT, type FoundProject } from './discover.ts';
import { ProjectFolder } from './project-folder.ts';
import { failedRow, rowOf, withDiagnostics, type Row } from './row.ts';
import { forgetUnpacked, readStored } from './stored-file.ts';
import { traitsOf, type Traits } from './traits.ts';

/** All that decides a project's output, beside its files. */
export interface Settings {
  version: string;
  options: ConversionFlags;
}

export interface Job {
  project: FoundProject;
  /** The output folder of the run, and that of the project in it. */
  root: string;
  output: string;
  /** The name of a project that is the archive itself. */
  archiveName: string;
  settings: Settings;
  force: boolean;
}

export interface Result {
  row: Row;
  traits?: Traits;
  wasUpToDate?: boolean;
  /** Why no other project could be written either. */
  diskError?: string;
}

/** The key `batch` of a project's manifest. */
interface Note {
  digest: string;
  cpu: string;
  traits: Traits;
}

function digestOf(files: SourceFile[], settings?: Settings): string {
  const hash = createHash('sha256');
  if (settings) hash.update(JSON.stringify([settings, files.map(({ path }) => path)]));
  for (const { bytes } of files) hash.update(`${bytes.length}:`).update(bytes);
  return hash.digest('hex');
}

async function earlierResult(job: Job, folder: string, digest: string): Promise<Result | undefined> {
  const manifest = await readManifest(folder);
  const stored = manifest.all as Partial<ConversionSummary & { batch: Note }>;
  if (stored.batch?.digest !== digest || !Array.isArray(stored.diagnostics)) return undefined;
  const { missing, edited } = await compareWithManifest(folder, manifest);
  if (missing.length > 0 || (edited.length > 0 && job.force)) return undefined;
  const row = rowOf({ ...job.project, cpu: stored.batch.cpu, output: job.output }, stored as ConversionSummary);
  const notices = edited.map((path) =>
    diagnostic('output-edited', 'it was edited after the check, and is kept. Give --force to replace it.', {
      file: `${job.output}/${path}`,
    }),
  );
  return { row: withDiagnostics(row, notices), traits: stored.batch.traits, wasUpToDate: true };
}

async function convert(job: Job): Promise<Result> {
  const { project: found, settings, output } = job;
  const folder = new ProjectFolder(job.root, output);
  await folder.recover();
  const prefix = found.path === ROOT ? `${job.archiveName}/` : '';
  const sources = found.files.map((file) => ({ path: prefix + file.path, bytes: readStored(file) }));
  forgetUnpacked();
  const digest = digestOf(sources, settings);
  const earlier = await earlierResult(job, folder.path, digest);
  if (earlier) return earlier;
  const project = await loadFiles(sources, loadOptions(settings.options));
  const { summary, files, blocks } = await convertToFiles(project, settings.options);
  const note: Note = { digest, cpu: project.cpu.name, traits: traitsOf(project, blocks, digestOf(sources)) };
  const recorded = { target: settings.options.to, ...summary, batch: note };
  await folder.replace(files, recorded, job.force);
  return { row: rowOf({ ...found, cpu: note.cpu, output }, summary), traits: note.traits };
}

export async function runJob(job: Job): Promise<Result> {
  try {
    return await convert(job);
  } catch (error) {
    if (process.env.GXLIFT_DEBUG) console.error(error);
    if (error instanceof WriteError)
      return {
        row: failedRow(job.project, error.relativeTo(job.root)),
        diskError: error.concernsDisk ? error.text : undefined,
      };
    const cause =
      error instanceof InputError ? error.diagnostic : diagnostic('internal-fault', `gxlift failed: ${String(error)}`);
    return { row: failedRow(job.project, cause) };
  }
}
