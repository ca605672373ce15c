// Writes an output folder: all of its files or none, and never over the user's edits.
import { existsSync } from 'node:fs';
import { mkdir, realpath, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { bytesOf, type OutputFile } from '../converters/emit/output-file.ts';
import { diagnostic, InputError, type Diagnostic } from '../model/diagnostics/diagnostic.ts';
import { BATCH_TARGET, digest, digestOfFile, formatManifest, MANIFEST, readManifest, recorded } from './manifest.ts';

export { MANIFEST };

/** In the output folder, while it is written or after that was killed. */
const STAGE = '.gxlift-stage';

const CAUSES: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is larger than the disk allows',
  EROFS: 'the disk is read-only',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it locked',
  EEXIST: 'a file stands where a folder is needed',
  ENOENT: 'its folder is missing',
  ENOTDIR: 'a file stands where a folder is needed',
  EISDIR: 'a folder stands in its place',
  ENAMETOOLONG: 'its path is too long',
};

export class WriteError extends InputError {
  /** Whether nothing else could be written there either. */
  readonly concernsDisk: boolean;
  readonly text: string;
  private readonly file: string;

  constructor(text: string, file: string, code = '') {
    super('output-refused', text, { file });
    [this.text, this.file, this.concernsDisk] = [text, file, ['ENOSPC', 'EDQUOT', 'EROFS'].includes(code)];
  }

  /** For a stored summary, which holds no path of this machine. */
  relativeTo(folder: string): Diagnostic {
    return diagnostic('output-refused', this.text, { file: relative(folder, this.file).replaceAll(sep, '/') });
  }
}

export function cannotWrite(file: string, code: string): WriteError {
  return new WriteError(`it cannot be written: ${CAUSES[code] ?? code}.`, file, code);
}

/** Turns the system's refusal of `action` into an error that names `file`. */
export async function writing<T>(file: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : cannotWrite(file, code);
  }
}

async function put(file: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, content);
}

/** Written under another name first, so that a file is whole or absent. */
export async function writeWhole(file: string, content: string | Uint8Array): Promise<void> {
  const partial = join(dirname(file), `.gxlift-partial-${basename(file)}`);
  try {
    await writing(file, () => put(partial, content).then(() => rename(partial, file)));
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw error;
  }
}

function resolved(path: string): Promise<string | undefined> {
  return realpath(path).catch(() => undefined);
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const real = await resolved(a);
  return real !== undefined && real === (await resolved(b));
}

export async function refuseInputs(files: string[], inputs: string[]): Promise<void> {
  const kept = new Set(await Promise.all(inputs.map(resolved)));
  for (const file of files) {
    const real = await resolved(file);
    if (real && kept.has(real)) throw new WriteError('this is an input, and stays as it is.', file);
  }
}

export interface Output {
  folder: string;
  files: OutputFile[];
  /** What the manifest records of the run. */
  summary: { target: string };
  inputs: string[];
  force: boolean;
  /** Whether the files take the place of all that an earlier run wrote. Saved scenarios outlive their run. */
  replaces?: boolean;
}

export interface OutputPlan {
  /** By path in the folder. The manifest is last. */
  contents: Map<string, Buffer>;
  /** What an earlier run wrote and this one does not. It would be imported by mistake, so it goes, unless edited. */
  outdated: string[];
  /** The manifest for the time in which files are replaced. It has no verdict. */
  interim: string;
}

/** Throws if a file may not be written. Changes nothing. */
export async function planOutput({ folder, files, summary, inputs, force, replaces }: Output): Promise<OutputPlan> {
  const earlier = await readManifest(folder);
  if (earlier.target === BATCH_TARGET && summary.target !== BATCH_TARGET)
    throw new WriteError('it holds the summary of a batch. Choose another folder.', folder);
  const isOurs = recorded(earlier);
  const contents = new Map(files.map((file) => [file.path, bytesOf(file)]));
  const digests = Object.fromEntries([...contents].map(([path, bytes]) => [path, digest(bytes)]));
  contents.set(MANIFEST, Buffer.from(formatManifest({ ...summary, files: digests })));
  const paths = [...contents.keys()].map((path) => join(folder, path));
  await refuseInputs(paths, inputs);
  const untouched: Record<string, string> = {};
  for (const path of contents.keys()) {
    const present = await digestOfFile(join(folder, path));
    if (present === 'EISDIR') throw cannotWrite(join(folder, path), present);
    if (present === undefined || (path === MANIFEST && 'format' in earlier.all)) continue;
    if (isOurs(path, present)) untouched[path] = present;
    else if (present !== digests[path] && !force)
      throw new WriteError(
        'it holds changes that gxlift did not make; give --force to replace it.',
        join(folder, path),
      );
  }
  const [root, ...spared] = await Promise.all([folder, ...paths, ...inputs].map(resolved));
  const outdated: string[] = [];
  for (const path of replaces ? Object.keys({ ...earlier.files, ...earlier.pending }) : []) {
    const file = await resolved(join(folder, path));
    const present = file?.startsWith(root + sep) && !spared.includes(file) && (await digestOfFile(file));
    if (!present || !isOurs(path, present)) continue;
    untouched[path] = present;
    outdated.push(path);
  }
  const interim = { target: summary.target, files: untouched, pending: digests };
  return { contents, outdated, interim: formatManifest(interim) };
}

export async function stage(folder: string, { contents }: OutputPlan): Promise<void> {
  for (const [path, bytes] of contents) await put(join(folder, path), bytes);
}

/** The folder may be the user's working folder, so it stays, and its files are renamed one by one. */
async function moveIn(folder: string, staged: string, { contents, outdated, interim }: OutputPlan): Promise<void> {
  const moved: [from: string, to: string][] = [];
  async function move(file: string, from: string, to: string): Promise<void> {
    await writing(file, () => mkdir(dirname(to), { recursive: true }).then(() => rename(from, to)));
    moved.push([from, to]);
  }
  const [manifest, aside] = [join(folder, MANIFEST), join(staged, 'manifest')];
  const before = await readManifest(folder);
  await writing(manifest, async () => {
    if (existsSync(manifest))
      await put(join(staged, 'earlier'), formatManifest({ ...before.all, files: before.files }));
    await put(aside, interim);
    await rename(aside, manifest);
  });
  try {
    for (const [i, path] of [...outdated, ...contents.keys()].entries()) {
      const file = join(folder, path);
      if (path !== MANIFEST && existsSync(file)) await move(file, file, join(staged, 'old', String(i)));
      if (contents.has(path)) await move(file, join(staged, 'new', path), file);
    }
  } catch (error) {
    // One file that is open in Excel must not leave the others half replaced.
    await writing(folder, async () => {
      for (const [from, to] of moved.reverse()) await rename(to, from);
      await (existsSync(join(staged, 'earlier')) ? rename(join(staged, 'earlier'), manifest) : rm(manifest));
    });
    throw error;
  }
  for (const path of outdated)
    for (let inner = dirname(path); inner !== '.'; inner = dirname(inner))
      await rmdir(join(folder, inner)).catch(() => undefined);
}

/** Returns the paths written. After a kill the manifest says that the folder is unfinished, and a new run mends it. */
export async function writeOutput(output: Output): Promise<string[]> {
  const { folder } = output;
  const plan = await planOutput(output);
  const staged = join(folder, STAGE);
  const clear = (): Promise<void> => rm(staged, { recursive: true, force: true, maxRetries: 3 });
  try {
    await writing(folder, () => clear().then(() => stage(join(staged, 'new'), plan)));
    await moveIn(folder, staged, plan);
  } finally {
    await clear().catch(() => undefined);
  }
  return [...plan.contents.keys()].map((path) => join(folder, path));
}
