import { readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { SourceFile } from '../../converters/import/source.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import type { Project } from '../../model/project.ts';
import { compare, type Comparison, type Difference } from '../../verify/check/compare.ts';
import { checkOptions, type CheckFlags } from '../check-options.ts';
import { diffSides } from '../diff-sides.ts';
import { readInputs } from '../input.ts';
import { loadWithFiles } from '../load.ts';
import { applyMap } from '../map-file.ts';
import { optimiseLater } from '../optimiser.ts';
import { loadOptions, type InputFlags } from '../options.ts';
import { MANIFEST, writeOutput } from '../output.ts';
import { checkReportFile, writeReportFile } from '../report/diff-file.ts';
import { REPORT_FILE } from '../report/frame.ts';
import { EXIT, print, printDiagnostics, printJson } from '../terminal.ts';
import { changeLines, unexercisedLines, verdictLines } from '../verdict-text.ts';

interface Flags extends InputFlags, CheckFlags {
  map?: string;
  outputsOnly?: boolean;
  ignore?: string[];
  output?: string;
  report?: string;
  force?: boolean;
}

async function readMap(file: string): Promise<SourceFile> {
  if ((await stat(file).catch(() => undefined))?.isDirectory())
    throw new InputError('unreadable-input', 'this is a folder and not a map.', { file });
  return (await readInputs([file]))[0];
}

async function reportOf(
  paths: string[],
  loaded: { project: Project; files: string[] }[],
  comparison: Comparison,
  lines: string[],
): Promise<string> {
  const [{ diffPage }, { pageOrText }] = await Promise.all([
    import('../report/diff.ts'),
    import('../report/fallback.ts'),
  ]);
  const sides = loaded.map(async ({ project, files }, side) => {
    const texts = new Map<string, string>();
    for (const file of files.filter((one) => /\.st$/i.test(one))) {
      const text = await readFile(file, 'utf8').catch(() => '');
      texts.set(file, text).set(basename(file), text);
    }
    return { path: paths[side], project, texts };
  });
  const read = await Promise.all(sides);
  return pageOrText('Comparison', lines.join('\n'), () => diffPage(read, comparison));
}

/** Returns the paths of the scenarios. */
async function save(
  differences: Difference[],
  report: string,
  folder: string,
  inputs: string[],
  force: boolean,
): Promise<string[]> {
  if (await stat(join(folder, 'labels.csv')).catch(() => undefined))
    throw new InputError('output-refused', `it holds a conversion, whose ${MANIFEST} would be replaced.`, {
      file: folder,
    });
  const files = differences.map(({ scenario }, i) => ({ path: `difference-${i + 1}.scenario`, text: scenario }));
  const written = await writeOutput({
    folder,
    files: [...files, { path: REPORT_FILE, text: report }],
    summary: { target: 'scenarios' },
    inputs,
    force,
  });
  return written.slice(0, files.length);
}

export async function run(beforePath: string, afterPath: string, flags: Flags): Promise<void> {
  optimiseLater();
  const { outputsOnly, force = false } = flags;
  const isPage =
    /\.html?$/i.test(flags.output ?? '') && !(await stat(flags.output ?? '').catch(() => undefined))?.isDirectory();
  const folder = isPage ? undefined : flags.output;
  const pages = [...new Set([isPage ? flags.output : undefined, flags.report])].filter((file) => file !== undefined);
  const loaded = [
    await loadWithFiles([beforePath], { ...loadOptions(flags), compile: true }),
    await loadWithFiles([afterPath], { ...loadOptions(flags), compile: true }),
  ];
  const inputs = [...loaded.flatMap(({ files }) => files), ...(flags.map === undefined ? [] : [flags.map])];
  for (const file of pages) await checkReportFile(file, inputs, force);
  const options = checkOptions(flags);
  const sides = diffSides(
    loaded.map(({ project }) => project),
    options,
  );
  const ignore = [...(flags.ignore ?? []), ...(sides.options.ignore ?? [])];
  const read = sides.projects;
  const { projects, map } =
    flags.map === undefined ? { projects: read, map: [] } : applyMap(await readMap(flags.map), read, flags.encoding);
  const { unexercised: missed, ...comparison } = sides.finish(
    compare(projects[0], projects[1], { ...options, ...sides.options, map, outputsOnly, ignore }),
  );
  const diagnostics = [...projects.flatMap((project) => project.diagnostics), ...comparison.diagnostics];
  const reports = folder === undefined ? pages : [join(folder, REPORT_FILE), ...pages];
  const lines = [
    ...verdictLines(comparison),
    ...changeLines(comparison),
    ...(comparison.stoppedEarly ? [] : unexercisedLines(missed)),
  ];
  // A source that was compared as its stored code is shown as that code.
  const shown = loaded.map((one, side) =>
    read[side] === one.project.compiled ? { ...one, project: read[side] } : one,
  );
  const report = reports.length
    ? await reportOf([beforePath, afterPath], shown, { ...comparison, unexercised: missed, diagnostics }, lines)
    : '';
  const files = folder === undefined ? [] : await save(comparison.differences, report, folder, inputs, force);
  for (const file of pages) await writeReportFile(file, report);
  const [unexercised, impossible] = [false, true].map((wanted) =>
    missed
      .filter((one) => one.impossible === wanted)
      .map(({ side, origin, text, never }) => ({ side, origin, text, never })),
  );
  printDiagnostics(diagnostics);
  if (flags.json) printJson({ ...comparison, unexercised, impossible, files, reports, diagnostics });
  else print(...lines, ...(reports.length ? ['', ...[...files, ...reports].map((path) => `Wrote ${path}`)] : []));
  process.exitCode = EXIT[comparison.verdict];
}
