import { dirname, join, sep } from 'node:path';
import { checkOptions, type CheckFlags } from '../check-options.ts';
import { convertWith, PLAN_FILE } from '../conversion.ts';
import { loadWithFiles } from '../load.ts';
import { loadOptions, type InputFlags } from '../options.ts';
import { isSameFile, MANIFEST, writeOutput } from '../output.ts';
import { readPlanFile } from '../plan-file.ts';
import { conversionReport } from '../report.ts';
import { loadStages } from '../stages.ts';
import type { TargetName } from '../targets/names.ts';
import { EXIT, print, printDiagnostics, printJson } from '../terminal.ts';
import { verdictLines } from '../verdict-text.ts';

interface Flags extends InputFlags, CheckFlags {
  output: string;
  to: TargetName;
  targetCpu?: string;
  language?: string;
  force?: boolean;
  extract: boolean;
  localize?: boolean;
  keep?: string;
  plan?: string;
  unicodeNames?: boolean;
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
  const { project, files: inputs } = await loadWithFiles(paths, loadOptions(flags));
  const { to, targetCpu, language, extract, localize, unicodeNames } = flags;
  const keep =
    flags.keep === undefined
      ? undefined
      : await (await import('../keep-file.ts')).readKeepFile(flags.keep, project.cpu, flags.encoding);
  const plan = flags.plan === undefined ? undefined : await readPlanFile(flags.plan);
  const { conversion, project: converted } = convertWith(await loadStages(project, to), project, {
    to,
    targetCpu,
    language,
    extract,
    localize,
    unicodeNames,
    keep,
    plan,
    check: checkOptions(flags),
  });
  // The usual way to use a plan is to edit it where it lies.
  const keepsPlan = flags.plan !== undefined && (await isSameFile(flags.plan, join(flags.output, PLAN_FILE)));
  const { files, ...summary } = conversion;
  const written = await writeOutput({
    folder: flags.output,
    files: [
      ...files.filter(({ path }) => path !== PLAN_FILE || !keepsPlan),
      { path: 'report.txt', text: conversionReport(converted, conversion) },
    ],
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
      `Status: ${summary.status} (${summary.instructions} instructions; manual work: ${manual}; unconfirmed CPU rules: ${rules}; see report.txt)`,
      ...verdictLines(conversion),
    );
  }
  process.exitCode = EXIT[summary.verdict];
}
