// Reads the files that paths on the command line stand for.
import { open, readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { severalProjects, type SourceFile } from '../converters/import/import.ts';
import {
  DEVELOPER_MARKER,
  DEVELOPER_MEMBER,
  isCompoundFile,
  WORKSPACE_MARKER,
  WORKSPACE_MEMBER,
} from '../converters/import/native/recognition.ts';
import { compareNames } from '../converters/import/source.ts';
import { decodeText } from '../converters/import/text.ts';
import { InputError } from '../model/diagnostics/diagnostic.ts';
import { MANIFEST, readManifest, type Manifest } from './manifest.ts';
import { TARGET_SOURCES, type TargetName } from './targets/names.ts';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
  EBUSY: 'another program has it locked; close it there',
};

export const IN_DEVELOPER_FOLDER = /^(gppw\.gp[js]|project\.inf|projectdb\.mdb|.*\.(wp[agf]|wc[df]|wf[bit]|wtf|wdv))$/i;
export const IN_WORKSPACE =
  /^(project\.gd2|_hdb|(projectdatalist|history|dataprotection|checkout|label|labellink|user|securitylevel|storedhistory)\.xml)$/i;
const PROGRAM_FILE = /\.(gxw|gx3|csv|tsv|st|il|lst|txt)$/i;
const HEAD_BYTES = 4096;
export const LARGEST_FILE = 256 * 2 ** 20;

/** The error to throw for the system's refusal to read `file`. */
export function unreadable(file: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  return new InputError('unreadable-input', `${CAUSES[code] ?? `it cannot be read (${code})`}.`, { file });
}

async function attempt<T>(file: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw unreadable(file, error);
  }
}

interface Folder {
  path: string;
  files: string[];
  folders: string[];
}

/** Hidden entries and the side files of macOS and Office are passed over. Links to folders could loop, and are too. */
async function list(path: string): Promise<Folder> {
  const entries = await attempt(path, () => readdir(path, { withFileTypes: true }));
  const folder: Folder = { path, files: [], folders: [] };
  for (const entry of entries.sort((a, b) => compareNames(a.name, b.name))) {
    if (/^(\.|~\$|__MACOSX$)/.test(entry.name)) continue;
    const full = join(path, entry.name);
    if (entry.isDirectory()) folder.folders.push(full);
    else if (entry.isFile() || (await stat(full).catch(() => undefined))?.isFile()) folder.files.push(full);
  }
  return folder;
}

function matching({ files }: Folder, pattern: RegExp): string[] {
  return files.filter((file) => pattern.test(basename(file)));
}

function isProject(folder: Folder): boolean {
  return [DEVELOPER_MARKER, WORKSPACE_MARKER].some((marker) => matching(folder, marker).length > 0);
}

export async function readOneFile(path: string): Promise<SourceFile> {
  const { size } = await attempt(path, () => stat(path));
  if (size > LARGEST_FILE)
    throw new InputError('unreadable-input', 'the file is too large to be a PLC project.', { file: path });
  return { path, bytes: await attempt(path, () => readFile(path)) };
}

/** Manuals and photos lie beside projects. Their first bytes are enough to report them as skipped. */
async function readIfUseful(path: string): Promise<SourceFile> {
  const bytes = await attempt(path, async () => {
    const handle = await open(path);
    const { buffer, bytesRead } = await handle
      .read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES)
      .finally(() => handle.close());
    return buffer.subarray(0, bytesRead);
  });
  const isNative = isCompoundFile(bytes) || /\.gx3$/i.test(path);
  return isNative || decodeText({ path, bytes }, {}) ? readOneFile(path) : { path, bytes };
}

async function readEach(paths: string[], reader = readOneFile): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const path of paths) files.push(await reader(path));
  return files;
}

/** Copies of projects are untidy, so members are looked for at any depth, short of another project. */
async function developerMembers(folder: Folder): Promise<string[]> {
  const members = matching(folder, DEVELOPER_MEMBER);
  for (const path of folder.folders) {
    const inner = await list(path);
    if (!isProject(inner)) members.push(...(await developerMembers(inner)));
  }
  return members;
}

async function projectsBelow(folder: Folder): Promise<string[]> {
  if (isProject(folder)) return [folder.path];
  const found = matching(folder, /\.gx[w3]$/i);
  for (const path of folder.folders) found.push(...(await projectsBelow(await list(path))));
  return found;
}

/** The files of an unfinished folder are of two runs, and must not be read as one program. */
export async function readFinishedManifest(folder: string): Promise<Manifest> {
  const manifest = await readManifest(folder);
  if (!manifest.pending) return manifest;
  const text = 'gxlift was stopped while it wrote this folder. Run that command again.';
  throw new InputError('unreadable-input', text, { file: folder });
}

/** The program files of an output folder of `convert`: in the order written, then those that the user added. */
async function outputSources(folder: Folder): Promise<string[]> {
  if (!folder.files.includes(join(folder.path, MANIFEST))) return [];
  const { target = 'iec', files } = await readFinishedManifest(folder.path);
  if (!Object.hasOwn(TARGET_SOURCES, target)) return [];
  const own = folder.folders.find((path) => basename(path) === target);
  const present = [...folder.files, ...(own ? await filesBelow(own) : [])];
  const written = Object.keys(files).map((path) => join(folder.path, path));
  return [...new Set([...written.filter((path) => present.includes(path)), ...present])].filter((path) =>
    TARGET_SOURCES[target as TargetName].test(relative(folder.path, path).replaceAll(sep, '/')),
  );
}

async function filesBelow(path: string): Promise<string[]> {
  const { files, folders } = await list(path);
  for (const inner of folders) files.push(...(await filesBelow(inner)));
  return files;
}

async function readFolder(path: string): Promise<SourceFile[]> {
  const folder = await list(path);
  if (matching(folder, DEVELOPER_MARKER).length > 0) return readEach(await developerMembers(folder));
  if (isProject(folder)) return readEach(matching(folder, WORKSPACE_MEMBER));
  const output = await outputSources(folder);
  if (output.length > 0) return readEach(output);
  if (matching(folder, PROGRAM_FILE).length === 0) {
    const projects = await projectsBelow(folder);
    if (projects.length > 1) throw severalProjects(projects);
    if (projects.length === 1) return readPath(projects[0]);
  }
  if (folder.files.length === 0)
    throw new InputError('unreadable-input', 'the folder holds no project or list.', { file: path });
  return readEach(folder.files, readIfUseful);
}

/** The project folder that a member such as Gppw.gpj or Resource/POU/Body/MAIN.wpg stands for. */
async function projectFolderOf(path: string): Promise<string | undefined> {
  const levels = IN_WORKSPACE.test(basename(path)) ? 1 : IN_DEVELOPER_FOLDER.test(basename(path)) ? 4 : 0;
  for (let level = 0, folder = dirname(path); level < levels; level++, folder = join(folder, '..')) {
    if (isProject(await list(folder))) return folder;
  }
  return undefined;
}

async function readPath(path: string): Promise<SourceFile[]> {
  const found = await attempt(path, () => stat(path));
  const folder = found.isDirectory() ? path : await projectFolderOf(path);
  // A project takes its name from its folder, which "." does not show.
  if (folder !== undefined) return readFolder(/^\.\.?$/.test(basename(folder)) ? resolve(folder) : folder);
  if (found.isCharacterDevice() || found.isBlockDevice()) {
    throw new InputError('unreadable-input', 'this is a device and not a file.', { file: path });
  }
  return [{ ...(await readOneFile(path)), named: true }];
}

/** Files come in the order given, those of a folder in order of name, and none twice. */
export async function readInputs(paths: string[]): Promise<SourceFile[]> {
  const files = new Map<string, SourceFile>();
  for (const path of paths) {
    for (const file of await readPath(path)) if (!files.has(resolve(file.path))) files.set(resolve(file.path), file);
  }
  return [...files.values()];
}
