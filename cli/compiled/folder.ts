// Tells whether the user named a C program, and reads it. Nothing here looks for one inside another input.
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { TABLE_FILE } from '../../converters/emit/c/fixed-text.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import type { Project } from '../../model/project.ts';
import { readFinishedManifest, readOneFile } from '../input.ts';

const PROGRAM_FILE = /\.[ch]$|^plc_labels\.json$/i;

const found = (path: string): Promise<{ isDirectory(): boolean } | undefined> => stat(path).catch(() => undefined);

/** For an output folder, its folder c, or a file of the program: the folder that holds the program. */
async function programFolder(path: string): Promise<string | undefined> {
  const isFolder = (await found(path))?.isDirectory();
  if (isFolder === undefined) return undefined;
  if (isFolder && (await readFinishedManifest(path)).target === 'c') return join(path, 'c');
  const isPart = isFolder
    ? basename(resolve(path)) === 'c'
    : PROGRAM_FILE.test(basename(path)) || basename(path) === 'Makefile';
  const folder = isFolder ? path : dirname(path);
  return isPart && (await found(join(folder, TABLE_FILE))) ? folder : undefined;
}

/** Undefined if the paths are no C program. `compiles` must be set for one to be accepted. */
export async function readCompiled(
  paths: string[],
  compiles = false,
): Promise<{ project: Project; files: string[] } | undefined> {
  const folders = await Promise.all(paths.map(programFolder));
  const folder = folders.find(Boolean);
  if (folder === undefined) return undefined;
  const refuse = (cause: string): InputError => new InputError('unreadable-input', cause, { file: folder });
  if (!compiles) throw refuse('this is a C program, which only diff and simulate take.');
  if (folders.some((one) => one === undefined || resolve(one) !== resolve(folder)))
    throw refuse('a C program cannot be joined with other inputs.');
  const names = (await readdir(folder, { recursive: true }).catch(() => [])).filter((name) => PROGRAM_FILE.test(name));
  const files = new Map<string, Buffer>();
  for (const name of names.sort())
    files.set(name.replaceAll(sep, '/'), Buffer.from((await readOneFile(join(folder, name))).bytes));
  const { CompiledProgram } = await import('./program.ts');
  return { project: new CompiledProgram(files, folder).project, files: names.map((name) => join(folder, name)) };
}
