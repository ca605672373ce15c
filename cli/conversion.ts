// Joins the stages: restructure, emit, read the emitted text back, and compare it with the original.
import type { CodeListing } from '../converters/emit/code-listing.ts';
import type { OutputFile } from '../converters/emit/output-file.ts';
import { labelDevices } from '../converters/restructure/aliases.ts';
import type { NamedBlock } from '../converters/restructure/extract/apply.ts';
import { nearCopies, nearCopyWarning } from '../converters/restructure/near-copies.ts';
import { formatPlan } from '../converters/restructure/plan.ts';
import { review } from '../converters/restructure/review.ts';
import {
  restructure,
  restructureLabelled,
  type Restructured,
  type RestructureOptions,
} from '../converters/restructure/restructure.ts';
import { withinStack } from '../grammar/check.ts';
import { InputError, type Diagnostic } from '../model/diagnostics/diagnostic.ts';
import { areaKind } from '../model/location.ts';
import type { Origin } from '../model/origin.ts';
import { listsOf, type Project } from '../model/project.ts';
import { checkRungLengths } from '../model/rung-limits.ts';
import type { CompareOptions, Difference, Unexercised, Verdict } from '../verify/check/compare.ts';
import { isStructured } from '../verify/start.ts';
import type { Checked, checkFiles, Reference } from './source-check.ts';
import type { TargetName } from './targets/names.ts';
import type { Target, TargetOptions } from './targets/target.ts';

export const PLAN_FILE = 'plan.json';

/** The work of leaving MELSEC hardware. */
const PORTING_CODES = ['hardware-hook', 'special-device', 'unwired-points', 'interrupt-source'];

export interface ExtractedBlock {
  name: string;
  kind: 'function' | 'functionBlock';
  parameters: number;
  /** The instructions that one use stands for. */
  instructions: number;
  /** A function has no instances. */
  uses: { instance?: string; origin: Origin }[];
}

export interface ConvertOptions extends RestructureOptions, TargetOptions {
  /** `iec` unless given. */
  to?: TargetName;
  check?: CompareOptions;
}

export interface Conversion {
  status: 'converted' | 'review' | 'failed';
  verdict: Verdict;
  coverage: number;
  /** What the output was compared with. */
  reference: Reference;
  /** The number of lines in the original instruction lists; for a source, in its stored code. */
  instructions: number;
  extraction: { blocks: number; instances: number; instructions: number };
  blocks: ExtractedBlock[];
  /** What each restructuring pass did. */
  passes: { pass: string; summary: string }[];
  differences: Difference[];
  unexercised: Unexercised[];
  diagnostics: Diagnostic[];
  files: OutputFile[];
}

/** The stages that depend on the input and the target. They are given, so that a command loads no others. */
export interface Stages {
  target: Target;
  check: typeof checkFiles;
}

/** The targets for MELSEC CPUs write a timer or counter as a device, which such a label does not have. */
function lacksTimers({ standIns = [] }: Project, { isNative }: Target): boolean {
  return !!isNative && standIns.some(({ location }) => areaKind(location.area) === 'timing');
}

/** A plan and `localize` speak of the rungs and devices of a list, so they apply to the compiled code of a source. */
function projectToConvert(project: Project, target: Target, { plan, localize }: ConvertOptions): Project {
  return (plan || localize || lacksTimers(project, target) ? project.compiled : undefined) ?? project;
}

export interface DetailedConversion {
  conversion: Conversion;
  /** What was converted: the project, or its compiled code. */
  project: Project;
  /** The blocks that were extracted, with their bodies. */
  blocks: NamedBlock[];
  /** The comparison that was made with stored code, for those who measure it. */
  stored: Checked['stored'];
  /** The emitted code, with the rungs that it came from. */
  listings: CodeListing[];
}

function runStages({ target, check }: Stages, given: Project, options: ConvertOptions): DetailedConversion {
  const project = projectToConvert(given, target, options);
  const { to = 'iec' } = options;
  if (options.targetCpu !== undefined && !target.isNative)
    throw new InputError('bad-option', `--target-cpu is for gxworks2, gxworks3 and list; ${to} writes for no CPU.`);
  if (isStructured(project) && !project.onDevices && !target.takesPortable) {
    const cause = `this project is portable ST, and the target ${to} takes ladder or a GX Works source. It can go to iec, ladder, c or list.`;
    throw new InputError('needs-ladder', cause, project.pous[0].origin);
  }
  if (lacksTimers(project, target))
    throw new InputError('timer-labels', `the target ${to} needs a device for each Timer and Counter label.`);
  checkRungLengths(project);
  const extract = options.extract !== false && !target.inlinesBlocks;
  const restructured: Partial<Restructured> | undefined = project.standIns
    ? restructureLabelled(project, { ...options, extract })
    : isStructured(project)
      ? undefined
      : restructure(project, { ...options, extract });
  const { project: structured = labelDevices(project), blocks = [], passes = [], plan } = restructured ?? {};
  const emitted = target.emit(
    structured.authored && options.unicodeNames ? { ...structured, unicodeNames: true } : structured,
    options,
  );
  const { verdict, coverage, differences, reference, ...checked } = check(
    project,
    target,
    emitted.files,
    options.check ?? {},
  );
  const diagnostics = [
    ...[...structured.diagnostics, ...(project.onDevices ? review(project) : [])].filter(
      ({ code }) => !(target.isNative && PORTING_CODES.includes(code)),
    ),
    ...nearCopies(project).map(nearCopyWarning),
    ...emitted.diagnostics,
    ...checked.diagnostics,
  ];
  const needsWork = diagnostics.some(({ severity }) => severity === 'manual');
  const conversion: Conversion = {
    status: verdict === 'different' ? 'failed' : needsWork ? 'review' : 'converted',
    verdict,
    coverage,
    reference,
    instructions: listsOf(project.compiled ?? project).reduce(
      (total, { instructions }) => total + instructions.length,
      0,
    ),
    extraction: {
      blocks: blocks.length,
      instances: blocks.reduce((total, { uses }) => total + uses.length, 0),
      instructions: blocks.reduce((total, { uses, instructions }) => total + uses.length * instructions, 0),
    },
    blocks: blocks.map(({ names, kind, variables, instructions, uses }) => ({
      name: names.name,
      kind,
      parameters: variables.filter((one) => one.class !== 'VAR').length,
      instructions,
      uses: uses.map(({ rungs }, i) => ({
        ...(kind === 'functionBlock' && { instance: names.instances[i].name }),
        origin: rungs[0].origin,
      })),
    })),
    passes,
    differences,
    unexercised: checked.unexercised,
    diagnostics,
    files: [...emitted.files, ...(plan ? [{ path: PLAN_FILE, text: formatPlan(plan) }] : [])],
  };
  return { conversion, project, blocks, stored: checked.stored, listings: emitted.listings ?? [] };
}

export function convertWith(stages: Stages, project: Project, options: ConvertOptions): DetailedConversion {
  try {
    return withinStack(project, () => runStages(stages, project, options));
  } catch (error) {
    // Ladder has no ST of its own: the limit was met in output that is never written.
    if (!(error instanceof InputError && error.diagnostic.code === 'st-limit') || isStructured(project)) throw error;
    const limit = error.message.split('\n')[0].split(': ').at(-1);
    const cause = `its rungs, jumps or loops give ST that is past a limit. ${limit}`;
    throw new InputError('too-complex', cause, { file: project.pous[0].origin.file });
  }
}
