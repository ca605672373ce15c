// The conversion with every target at hand, for callers that cannot wait for one to load.
import type { Project } from '../model/project.ts';
import { convertWith, type Conversion, type ConvertOptions, type DetailedConversion } from './conversion.ts';
import { checkFiles } from './source-check.ts';
import { TARGETS } from './targets/targets.ts';

export type { Conversion, ConvertOptions };

export function convertInDetail(project: Project, options: ConvertOptions): DetailedConversion {
  const { to = 'iec' } = options;
  if (!Object.hasOwn(TARGETS, to)) throw new RangeError(`${to} is no target`);
  return convertWith({ target: TARGETS[to], check: checkFiles }, project, options);
}

export function convert(project: Project, options: ConvertOptions = {}): Conversion {
  return convertInDetail(project, options).conversion;
}
