// From a loaded project to all the files of its output folder. `convert` and the workers of `batch` share this.
import type { OutputFile } from '../converters/emit/output-file.ts';
import type { NamedBlock } from '../converters/restructure/extract/apply.ts';
import type { Project } from '../model/project.ts';
import { checkOptions, type CheckFlags } from './check-options.ts';
import { convertWith, type Conversion } from './conversion.ts';
import type { InputFlags } from './options.ts';
import { readPlanFile } from './plan-file.ts';
import { conversionPage } from './report/conversion.ts';
import { pageOrText } from './report/fallback.ts';
import { REPORT_FILE } from './report/frame.ts';
import { conversionReport } from './report/text.ts';
import { loadStages } from './stages.ts';
import type { TargetName } from './targets/names.ts';

export interface ConversionFlags extends InputFlags, CheckFlags {
  to: TargetName;
  targetCpu?: string;
  language?: string;
  extract: boolean;
  localize?: boolean;
  keep?: string;
  plan?: string;
  unicodeNames?: boolean;
}

export type ConversionSummary = Omit<Conversion, 'files'>;

export interface ConversionFiles {
  summary: ConversionSummary;
  /** The target's files, the plan and the reports. */
  files: OutputFile[];
  blocks: NamedBlock[];
}

export async function convertToFiles(project: Project, flags: ConversionFlags): Promise<ConversionFiles> {
  const { to, targetCpu, language, extract, localize, unicodeNames } = flags;
  const keep =
    flags.keep === undefined
      ? undefined
      : await (await import('./keep-file.ts')).readKeepFile(flags.keep, project.cpu, flags.encoding);
  const plan = flags.plan === undefined ? undefined : await readPlanFile(flags.plan);
  const detailed = convertWith(await loadStages(project, to), project, {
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
  const { conversion, project: converted, blocks } = detailed;
  const { files, ...summary } = conversion;
  const text = conversionReport(converted, conversion);
  const reports = [
    { path: 'report.txt', text },
    { path: REPORT_FILE, text: pageOrText(converted.name, text, () => conversionPage(detailed, to)) },
  ];
  return { summary, blocks, files: [...files, ...reports] };
}
