import { importProject, type SourceFile } from '../converters/import/import.ts';
import type { RuleSettings } from '../model/cpu.ts';
import type { Project } from '../model/project.ts';
import { readCompiled } from './compiled/folder.ts';
import { readInputs } from './input.ts';
import { passedOver } from './passed-over.ts';

export interface LoadOptions {
  /** The CPU of a list that names none. */
  cpu?: string;
  /** The code page of text that has no mark. */
  encoding?: string;
  /** Reads the stored code of a project with labels, and not its source. */
  compiled?: boolean;
  rules?: Partial<RuleSettings>;
  /** Accepts the output of the target `c`. Comparing or simulating that compiles and runs its code. */
  compile?: boolean;
}

function withRules(project: Project, rules: LoadOptions['rules']): Project {
  const cpu = { ...project.cpu, settings: { ...project.cpu.settings, ...rules } };
  return { ...project, cpu, ...(project.compiled && { compiled: withRules(project.compiled, rules) }) };
}

export async function loadFiles(files: SourceFile[], options: LoadOptions): Promise<Project> {
  return withRules(await importProject(files, options), options.rules);
}

/** The project, and the paths of the files that it was read from. */
export async function loadWithFiles(
  paths: string[],
  options: LoadOptions,
): Promise<{ project: Project; files: string[] }> {
  const compiled = await readCompiled(paths, options.compile);
  if (compiled) return compiled;
  const files = await readInputs(paths);
  const [project, read] = [await loadFiles(files, options), files.map(({ path }) => path)];
  project.diagnostics.push(...(await passedOver(paths, read)));
  return { project, files: read };
}

/** Reads files and folders as one project. */
export async function loadProject(paths: string | string[], options: LoadOptions = {}): Promise<Project> {
  return (await loadWithFiles([paths].flat(), options)).project;
}
