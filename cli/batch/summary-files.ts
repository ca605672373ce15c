// Writes, reads back and prints the summary of an archive.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { spreadsheet } from '../../converters/emit/csv.ts';
import type { OutputFile } from '../../converters/emit/output-file.ts';
import { diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { BATCH_TARGET, MANIFEST, readManifest } from '../manifest.ts';
import { planOutput, WriteError, writeOutput, type Output } from '../output.ts';
import { percent, print, printDiagnostics, printJson } from '../terminal.ts';
import { indexPage } from './index-page.ts';
import { mainObstacle, shareExtracted } from './row.ts';
import type { Summary } from './summary.ts';

const FILES: Record<string, (summary: Summary) => string> = {
  'index.html': indexPage,
  'summary.csv': summaryTable,
  'summary.json': (summary) => `${JSON.stringify(summary, null, 2)}\n`,
};
/** Excel holds no more in a cell. */
const LONGEST_CELL = 32_000;

type Project = Summary['projects'][number];

const COLUMNS: Record<string, (row: Project) => string | number | undefined> = {
  path: (row) => row.path,
  format: (row) => row.format,
  cpu: (row) => row.cpu,
  instructions: (row) => row.instructions,
  status: (row) => row.status,
  verdict: (row) => row.verdict,
  'coverage %': (row) => parseFloat(percent(row.coverage)),
  blocks: (row) => row.extraction.blocks,
  'extracted %': (row) => parseFloat(percent(shareExtracted(row))),
  'manual work': (row) => row.manualWork,
  group: (row) => row.group,
  'duplicate of': (row) => row.duplicateOf,
  output: (row) => row.output,
  obstacle: (row) => mainObstacle(row)?.code,
  message: (row) => mainObstacle(row)?.message.slice(0, LONGEST_CELL),
};

function summaryTable({ projects }: Summary): string {
  const rows = projects.map((row) => Object.values(COLUMNS).map((cell) => cell(row) ?? ''));
  return spreadsheet([Object.keys(COLUMNS), ...rows]);
}

function outputOf(folder: string, files: OutputFile[], force: boolean): Output {
  return { folder, files, summary: { target: BATCH_TARGET }, inputs: [], force };
}

/** So that a refusal comes before the work and not after it. */
export async function checkSummaryFolder(folder: string, force: boolean): Promise<void> {
  const { target = BATCH_TARGET } = await readManifest(folder);
  if (target !== BATCH_TARGET)
    throw new WriteError('it holds the output of convert or diff. Choose another folder.', folder);
  const files = Object.keys(FILES).map((path) => ({ path, text: '' }));
  await planOutput(outputOf(folder, files, force));
}

export async function writeSummary(folder: string, summary: Summary, force: boolean): Promise<void> {
  const files = Object.entries(FILES).map(([path, textOf]) => ({ path, text: textOf(summary) }));
  await checkSummaryFolder(folder, force);
  await writeOutput(outputOf(folder, files, force));
}

/** The project folders that the last summary knew, and that are not among `owned`. They may hold edits, so they stay. */
export async function outdatedFolders(folder: string, owned: Set<string>): Promise<string[]> {
  try {
    const { projects, outdated } = JSON.parse(await readFile(join(folder, 'summary.json'), 'utf8')) as Summary;
    const known = [...outdated, ...projects.flatMap(({ output }) => output ?? [])];
    return known.filter((one) => !owned.has(one) && existsSync(join(folder, one, MANIFEST))).sort();
  } catch {
    return [];
  }
}

export function printSummary(folder: string, summary: Summary, json = false): void {
  const text = 'an earlier run wrote this folder, and no project of the archive has it now.';
  printDiagnostics(summary.outdated.map((one) => diagnostic('output-outdated', text, { file: join(folder, one) })));
  if (json) return printJson(summary);
  const { totals, notOpened, unrelatedFiles, groups, libraryCandidates, shards } = summary;
  print(
    ...Object.keys(FILES).map((name) => `Wrote ${join(folder, name)}`),
    ...(shards ? [`Shards: only ${shards.present.join(', ')} of ${shards.count}`] : []),
    `Files not opened: ${notOpened.length}; unrelated files: ${unrelatedFiles}`,
    `Groups of copies and revisions: ${groups.length}; library candidates: ${libraryCandidates.length}`,
    `Projects: ${totals.projects} (converted: ${totals.converted}; review: ${totals.review}; failed: ${totals.failed})`,
    `Verdicts: equivalent: ${totals.equivalent}; different: ${totals.different}; inconclusive: ${totals.inconclusive}`,
  );
}
