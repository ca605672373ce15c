// Checks a source, and what is made of it, against a side that does not come from the same reading.
import type { OutputFile } from '../converters/emit/output-file.ts';
import { flatLadder } from '../converters/import/labelled/flat.ts';
import { asStatements } from '../converters/restructure/labelled.ts';
import { diagnostic, InputError, type Diagnostic } from '../model/diagnostics/diagnostic.ts';
import { listed } from '../model/names.ts';
import type { Project } from '../model/project.ts';
import { visitStatements } from '../model/traverse.ts';
import { checkTranslation, type CompareOptions, type Comparison, type Difference } from '../verify/check/compare.ts';
import { storedSide, type StoredSide } from '../verify/check/stored.ts';
import { startSimulation } from '../verify/start.ts';
import { runnable } from './runnable.ts';
import { list } from './targets/list.ts';
import { checkWithInput, type Target } from './targets/target.ts';
import { differenceText } from './verdict-text.ts';

/**
 * What a conversion was compared with. `input`: the ladder or portable ST as it is. `stored-code`: what the vendor's
 * compiler made of the source. `own-list`: the source, and that with a list from gxlift's compiler. `source`: the
 * source alone.
 */
export type Reference = 'input' | 'stored-code' | 'own-list' | 'source';

export interface Checked extends Comparison {
  reference: Reference;
  /** The comparison with the stored code, where one was made. */
  stored?: Comparison & Omit<StoredSide, 'project'>;
}

/** The share of the effort for a second comparison that only adds what the first could not see. */
const SECOND_LOOK = 0.25;

/** The list compiler makes a chain of conditions of a CASE, and its work grows faster than their number. */
const MOST_ARMS = 2000;

function hasLongCase({ pous }: Project): boolean {
  let found = false;
  for (const { body } of pous)
    visitStatements(body.language === 'st' ? body.statements : [], (one) => {
      found ||= one.kind === 'case' && one.arms.length > MOST_ARMS;
    });
  return found;
}

/** Undefined if the stored code can stand as a reference. */
export function whyNoStoredCode({ compiled }: Project, lowered: Project): string | undefined {
  if (!compiled) return 'the project holds no compiled code';
  if (compiled.diagnostics.some(({ code }) => code === 'compile-pending'))
    return 'the project was edited after its last compile';
  const isWhole = (project: Project): boolean => startSimulation(project).gaps.length === 0;
  return !isWhole(compiled) && isWhole(lowered) ? 'a part of its compiled code cannot be simulated' : undefined;
}

/** Compares a source with `compiled`, the code that is stored beside it. */
export function compareWithStored(
  source: Project,
  compiled: Project,
  options: CompareOptions = {},
): NonNullable<Checked['stored']> {
  const lowered = runnable(source);
  const { project, ...labels } = storedSide(source, lowered, compiled);
  return { ...checkTranslation(project, lowered, options), ...labels };
}

export function staleCodeNotice(difference: Difference): Diagnostic {
  const text = `the stored code and the source disagree: ${differenceText(difference, 'stored code', 'source')} Run Rebuild All in GX Works2, save, and try again.`;
  return diagnostic('stored-code-differs', text, difference.sources.after.origin);
}

function storedNotice({ compared, found, missing }: NonNullable<Checked['stored']>): Diagnostic {
  const labels = `${found.length} of the ${found.length + missing.length} labels that have no device`;
  const rest = missing.length ? ' The others were compared with the source as gxlift reads it.' : '';
  const text = `the output was checked against the code that GX Works2 stored. ${compared} values were compared, with ${labels}.${rest}`;
  return diagnostic('checked-against', text);
}

/** Both must hold. `first` speaks for the two, unless `second` fares worse. */
function both(first: Comparison, second: Comparison): Comparison {
  const rank = ({ verdict }: Comparison): number => ['equivalent', 'inconclusive', 'different'].indexOf(verdict);
  return rank(second) > rank(first) ? second : first;
}

function withNotices(comparison: Comparison, reference: Reference, ...notices: Diagnostic[]): Checked {
  return { ...comparison, reference, diagnostics: [...comparison.diagnostics, ...notices] };
}

class SourceCheck {
  private readonly source: Project;
  private readonly lowered: Project;
  private readonly target: Target;
  private readonly files: OutputFile[];
  private readonly options: CompareOptions;

  constructor(source: Project, target: Target, files: OutputFile[], options: CompareOptions) {
    this.source = source;
    this.lowered = runnable(source);
    this.target = target;
    this.files = files;
    this.options = { ...options, instanceData: true };
  }

  private againstSource(more: CompareOptions = {}): Comparison {
    return this.target.check(this.lowered, this.files, { ...this.options, ...more });
  }

  /** A difference from the independent side is the output's only if the source does not share it. */
  private disputed(reference: Reference, notice: Diagnostic): Checked {
    const own = this.againstSource();
    if (own.verdict === 'different') return withNotices(own, 'source');
    const used = diagnostic(
      'checked-against',
      'the output was checked against the source as gxlift reads it, as the independent side disagrees with that.',
    );
    return withNotices({ ...own, verdict: 'inconclusive' }, reference, notice, used);
  }

  /** Undefined if the two have nothing to compare. */
  private againstStored(compiled: Project): Checked | undefined {
    const { source, lowered, target, files, options } = this;
    const { project, ...labels } = storedSide(source, lowered, compiled);
    const briefly = { ...options, maxDifferences: 1 };
    const comparison = target.isOpaque
      ? checkTranslation(project, lowered, briefly)
      : target.check(project, files, briefly);
    if (comparison.compared === 0 && comparison.scans > 0) return undefined;
    const stored = { ...comparison, ...labels };
    const difference = comparison.differences.find(({ certain }) => certain);
    if (difference) return { ...this.disputed('stored-code', staleCodeNotice(difference)), stored };
    // What is left may come from a part that was not read, and says nothing of the output.
    const first = { ...comparison, differences: [] };
    const isPartial = labels.missing.length > 0 || !project.automatic?.stored?.takesPowerCycles;
    const second =
      target.isOpaque || comparison.differences.length > 0
        ? this.againstSource()
        : isPartial && this.againstSource({ effort: (options.effort ?? 1) * SECOND_LOOK, minCoverage: 0 });
    return { ...withNotices(both(first, second || first), 'stored-code', storedNotice(stored)), stored };
  }

  /** The list compiler shares the reader of the source with the targets, and nothing that comes after it. */
  private ownList(): Comparison | string {
    if (hasLongCase(this.lowered)) return `an index or a CASE chooses among more than ${MOST_ARMS} values`;
    try {
      const { files } = list.emit(asStatements(this.source), {});
      const comparison = list.check(this.lowered, files, { ...this.options, maxDifferences: 1 });
      const gap = comparison.diagnostics.find(({ code }) => code !== 'low-coverage');
      return comparison.verdict === 'inconclusive' && gap ? gap.message : comparison;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  private againstOwnList(cause: string): Checked {
    const outcome = this.target === list ? undefined : this.ownList();
    if (typeof outcome === 'string') {
      const text = `${cause}, and no list could stand in for it (${outcome.replace(/\.$/, '')}). The output was compared with the source as gxlift reads it, which checks the writing of the files. Neither that reading nor the translation of CPU instructions was checked.`;
      return withNotices(this.againstSource(), 'source', diagnostic('no-independent-check', text));
    }
    const [difference] = outcome?.differences ?? [];
    if (difference) {
      const text = `two translations of the source disagree: ${differenceText(difference, 'ST', 'list')}`;
      return this.disputed('own-list', diagnostic('translations-differ', text, difference.sources.before.origin));
    }
    const text = `${cause}, so the output was checked against a list that gxlift compiled from the source, on the ladder machine. That checks the translation, and not how gxlift reads the source.`;
    return withNotices(this.againstSource(), 'own-list', diagnostic('checked-against', text));
  }

  /** Undefined unless the source is ladder that the machine can run. */
  private againstLadder(): Checked | undefined {
    const ladder = this.source.standIns && flatLadder(this.source);
    if (!ladder) return undefined;
    const comparison = this.target.check(ladder, this.files, this.options);
    const second = { effort: (this.options.effort ?? 1) * SECOND_LOOK, minCoverage: 0 };
    // The machine has no names for the data of instances.
    return withNotices(both(comparison, this.againstSource(second)), 'input');
  }

  run(): Checked {
    const { compiled } = this.source;
    const cause = whyNoStoredCode(this.source, this.lowered);
    const checked = compiled && !cause ? this.againstStored(compiled) : undefined;
    return (
      checked ??
      this.againstLadder() ??
      this.againstOwnList(cause ?? 'the compiled code writes nothing that can be compared')
    );
  }
}

function latchNotices({ stored }: Checked): Diagnostic[] {
  const text = `these labels lie on latched devices in the stored code, and are not retained: ${listed(stored?.latched ?? [])}.`;
  return stored?.latched.length ? [diagnostic('latched-labels', text)] : [];
}

function timerNotices({ stored }: Checked): Diagnostic[] {
  const text = `GX Works2 put timer blocks on ${listed(stored?.routineTimers ?? [])}. These were compared as ordinary timers.`;
  return stored?.routineTimers.length ? [diagnostic('routine-timers', text)] : [];
}

/** A source can hold what ladder cannot, and a target may then write text that its own reader refuses. */
function refusingMisfits(files: OutputFile[], check: () => Checked): Checked {
  try {
    return check();
  } catch (error) {
    const file = error instanceof InputError && error.diagnostic.origin?.file;
    if (!files.some(({ path }) => path === file)) throw error;
    const cause = `this target cannot express a part of the source, so nothing was written. What it made of that part is refused: ${(error as InputError).message}`;
    throw new InputError('target-limit', cause);
  }
}

/** Compares the files that a target wrote with the best reference that the project has. */
export function checkFiles(project: Project, target: Target, files: OutputFile[], options: CompareOptions): Checked {
  if (!project.onDevices) return checkWithInput(project, target, files, options);
  const checked = refusingMisfits(files, () => new SourceCheck(project, target, files, options).run());
  return {
    ...checked,
    diagnostics: [
      ...checked.diagnostics,
      ...(target.isNative ? [] : [...latchNotices(checked), ...timerNotices(checked)]),
    ],
  };
}
