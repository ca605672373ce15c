import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { SourceFile } from '../../converters/import/source.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { compare, type Difference } from '../../verify/check/compare.ts';
import { checkOptions, type CheckFlags } from '../check-options.ts';
import { diffSides } from '../diff-sides.ts';
import { readInputs } from '../input.ts';
import { loadWithFiles } from '../load.ts';
import { applyMap } from '../map-file.ts';
import { optimiseLater } from '../optimiser.ts';
import { loadOptions, type InputFlags } from '../options.ts';
import { MANIFEST, writeOutput } from '../output.ts';
import { EXIT, print, printDiagnostics, printJson } from '../terminal.ts';
import { changeLines, unexercisedLines, verdictLines } from '../verdict-text.ts';

interface Flags extends InputFlags, CheckFlags {
  map?: string;
  outputsOnly?: boolean;
  ignore?: string[];
  output?: string;
  force?: boolean;
}

async function readMap(file: string): Promise<SourceFile> {
  if ((await stat(file).catch(() => undefined))?.isDirectory())
    throw new InputError('unreadable-input', 'this is a folder and not a map.', { file });
  return (await readInputs([file]))[0];
}

/** Returns the paths of the scenarios. */
async function save(differences: Difference[], folder: string, inputs: string[], force: boolean): Promise<string[]> {
  if (await stat(join(folder, 'labels.csv')).catch(() => undefined))
    throw new InputError('output-refused', `it holds a conversion, whose ${MANIFEST} would be replaced.`, {
      file: folder,
    });
  const files = differences.map(({ scenario }, i) => ({ path: `difference-${i + 1}.scenario`, text: scenario }));
  const written = await writeOutput({ folder, files, summary: { target: 'scenarios' }, inputs, force });
  return written.slice(0, files.length);
}

export async function run(beforePath: string, afterPath: string, flags: Flags): Promise<void> {
  optimiseLater();
  const { outputsOnly, output } = flags;
  const loaded = [
    await loadWithFiles([beforePath], { ...loadOptions(flags), compile: true }),
    await loadWithFiles([afterPath], { ...loadOptions(flags), compile: true }),
  ];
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
  const inputs = [...loaded.flatMap(({ files }) => files), ...(flags.map === undefined ? [] : [flags.map])];
  const files = output === undefined ? [] : await save(comparison.differences, output, inputs, flags.force ?? false);
  const diagnostics = [...projects.flatMap((project) => project.diagnostics), ...comparison.diagnostics];
  const [unexercised, impossible] = [false, true].map((wanted) =>
    missed
      .filter((one) => one.impossible === wanted)
      .map(({ side, origin, text, never }) => ({ side, origin, text, never })),
  );
  printDiagnostics(diagnostics);
  if (flags.json) printJson({ ...comparison, unexercised, impossible, files, diagnostics });
  else {
    print(
      ...verdictLines(comparison),
      ...changeLines(comparison),
      ...(comparison.stoppedEarly ? [] : unexercisedLines(missed)),
      ...(files.length ? ['', ...files.map((path) => `Wrote ${path}`)] : []),
    );
  }
  process.exitCode = EXIT[comparison.verdict];
}
