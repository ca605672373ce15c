// The library's `compare` and `simulate`, which take a project at any level.
import type { Project } from '../model/project.ts';
import { compare as compareRunnable, type CompareOptions, type Comparison } from '../verify/check/compare.ts';
import { simulate as simulateRunnable, type SimulateOptions, type SimulationResult } from '../verify/simulate.ts';
import { diffSides } from './diff-sides.ts';
import { runnable } from './runnable.ts';

export function compare(before: Project, after: Project, options: CompareOptions = {}): Comparison {
  const sides = diffSides([before, after], options);
  const ignore = [...(options.ignore ?? []), ...(sides.options.ignore ?? [])];
  return sides.finish(compareRunnable(sides.projects[0], sides.projects[1], { ...sides.options, ...options, ignore }));
}

export function simulate(project: Project, options: SimulateOptions = {}): SimulationResult {
  return simulateRunnable(runnable(project), options);
}
