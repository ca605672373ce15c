import { dirname, join, sep } from 'node:path';
import { convertToFiles, type ConversionFlags } from '../conversion-files.ts';
import { PLAN_FILE } from '../conversion.ts';
import { loadWithFiles } from '../load.ts';
import { optimiseLater } from '../optimiser.ts';
import { loadOptions } from '../options.ts';
import { isSameFile, MANIFEST, writeOutput } from '../output.ts';
import { EXIT, print, printDiagnostics, printJson } from '../terminal.ts';
import { verdictLines } from '../verdict-text.ts';

interface Flags extends ConversionFlags {
  output: string;
  force?: boolean;
}

/** A subfolder may hold hundreds of files, and gets one line. */
function writtenLines(folder: string, paths: string[]): string[] {
  const lines = paths.map((path) => {
    const parent = dirname(path);
    if (parent === dirname(join(folder, MANIFEST))) return `Wrote ${path}`;
    return `Wrote ${parent}${sep} (files: ${paths.filter((one) => dirname(one) === parent).length})`;
  });
  return [...new Set(lines)];
}

export async function run(paths: string[], flags: Flags): Promise<void> {
  optimiseLater();
  const { project, files: inputs } = await loadWithFiles(paths, loadOptions(flags));
  const { summary, files } = await convertToFiles(project, flags);
  // The usual way to use a plan is to edit it where it lies.
  const keepsPlan = flags.plan !== undefined && (await isSameFile(flags.plan, join(flags.output, PLAN_FILE)));
  const written = await writeOutput({
    folder: flags.output,
    files: files.filter(({ path }) => path !== PLAN_FILE || !keepsPlan),
    summary: { target: flags.to, ...summary },
    inputs: [...inputs, flags.keep ?? [], flags.plan ?? []].flat(),
    force: flags.force ?? false,
    replaces: true,
  });
  printDiagnostics(summary.diagnostics.filter(({ code }) => code !== 'unconfirmed-rule'));
  const manual = summary.diagnostics.filter(({ severity }) => severity === 'manual').length;
  const rules = summary.diagnostics.filter(({ code }) => code === 'unconfirmed-rule').length;
  const { extraction } = summary;
  if (flags.json) printJson({ ...summary, files: written });
  else {
    print(
      ...writtenLines(flags.output, written),
      `Extracted: ${extraction.blocks} blocks, used ${extraction.instances} times, for ${extraction.instructions} instructions`,
      `Status: ${summary.status} (${summary.instructions} instructions; manual work: ${manual}; unconfirmed CPU rules: ${rules}; see report.html)`,
      ...verdictLines(summary),
    );
  }
  process.exitCode = EXIT[summary.verdict];
}
