// Chooses the form in which each side of a diff runs.
import { diagnostic } from '../model/diagnostics/diagnostic.ts';
import type { Project } from '../model/project.ts';
import { checkRungLengths } from '../model/rung-limits.ts';
import type { CompareOptions, Comparison } from '../verify/check/compare.ts';
import { isMadeFromStoredCode, reassignedTimers } from '../verify/check/stored.ts';
import { runnable } from './runnable.ts';
import { compareWithStored, staleCodeNotice } from './source-check.ts';

export interface DiffSides {
  projects: Project[];
  /** What the comparison of `projects` needs besides the user's options. */
  options: CompareOptions;
  /** Turns that comparison into one of the sides as they were given. */
  finish(comparison: Comparison): Comparison;
}

/**
 * A program that was made from the stored code of a source has the compiler's devices where the source has labels. It
 * is compared with that code, and the code with the source.
 */
export function diffSides(given: Project[], { seed, effort }: CompareOptions): DiffSides {
  // A compiled list makes one rung of a long CASE, and the search follows its source.
  given.filter(({ automatic }) => !automatic).forEach(checkRungLengths);
  const side = given.findIndex((project, i) => isMadeFromStoredCode(given[1 - i], project));
  const source = given[side];
  if (!source?.compiled) {
    const instanceData = given.some(({ onDevices, assignable, compiled }) => onDevices && (assignable ?? compiled));
    const options = { instanceData, ignore: reassignedTimers(given) };
    return { projects: given.map(runnable), options, finish: (comparison) => comparison };
  }
  const { compiled } = source;
  const finish = (comparison: Comparison): Comparison => {
    const { differences, verdict } = compareWithStored(source, compiled, { seed, effort, maxDifferences: 1 });
    const isPending = compiled.diagnostics.some(({ code }) => code === 'compile-pending');
    const stale = differences.filter(({ certain }) => certain).map(staleCodeNotice);
    const text = `the other side has the devices that GX Works2 chose for labels, so it was compared with the stored code of ${source.name}, and that code with its source. Those devices may move when a project is compiled again.`;
    return {
      ...comparison,
      verdict: (isPending && verdict !== 'equivalent') || stale.length > 0 ? 'inconclusive' : comparison.verdict,
      diagnostics: [...comparison.diagnostics, diagnostic('checked-against', text), ...stale],
    };
  };
  return { projects: given.with(side, compiled).map(runnable), options: {}, finish };
}
