import type { Emitted, OutputFile } from '../../converters/emit/output-file.ts';
import type { Project } from '../../model/project.ts';
import type { CompareOptions, Comparison } from '../../verify/check/compare.ts';

export interface TargetOptions {
  /** The CPU to write for, where the target has a choice. */
  targetCpu?: string;
  /** The language of the GX Works installation, which its CSV headings must match. */
  language?: string;
}

export interface Target {
  /** Whether it takes a portable project, as well as one on devices. */
  takesPortable?: boolean;
  /** Whether the output runs on a MELSEC CPU, which serves hardware, special devices and interrupts as before. */
  isNative?: boolean;
  /** Whether it writes each block out in place, so that extracting blocks would only move rungs about. */
  inlinesBlocks?: boolean;
  /** Whether the search cannot follow its output, which must then be compared with the source and not with stored code. */
  isOpaque?: boolean;
  emit(structured: Project, options: TargetOptions): Emitted;
  /** Compares the project as it was read with what the files alone say. */
  check(original: Project, files: OutputFile[], options: CompareOptions): Comparison;
}

/** Ladder and portable ST are their own reference. */
export function checkWithInput(
  project: Project,
  target: Target,
  files: OutputFile[],
  options: CompareOptions,
): Comparison & { reference: 'input' } {
  return { ...target.check(project, files, options), reference: 'input' };
}

export function textOf(files: OutputFile[], path: string): string {
  const file = files.find((one) => one.path === path);
  if (!file) throw new Error(`The target wrote no ${path}`);
  return file.text;
}
