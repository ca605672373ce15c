// The manifest of an output folder holds a digest of each file, so that a later run can tell the user's edits.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

export const MANIFEST = 'gxlift.json';
/** The `target` of a folder that holds the summary of an archive. */
export const BATCH_TARGET = 'batch';
const FORMAT = 1;

type Digests = Record<string, unknown>;

export interface Manifest {
  target?: string;
  files: Digests;
  /** Set while files are being replaced. Each is then as `files` or as this says. */
  pending?: Digests;
  /** Every key, unchecked. */
  all: object;
}

export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

export function formatManifest(content: { files: Digests; pending?: Digests }): string {
  return `${JSON.stringify({ format: FORMAT, ...content }, null, 2)}\n`;
}

/** A manifest that is missing or damaged lists no file. */
export function parseManifest(text: string): Manifest {
  try {
    const all = JSON.parse(text);
    const { target, files, pending } = all;
    const named = typeof target === 'string' && { target };
    return { ...named, files: { ...files }, ...(pending && { pending: { ...pending } }), all: { ...all } };
  } catch {
    return { files: {}, all: {} };
  }
}

export async function readManifest(folder: string): Promise<Manifest> {
  return parseManifest(await readFile(join(folder, MANIFEST), 'utf8').catch(() => ''));
}

/** Undefined for a file that is not there, and the error's code for one that cannot be read. */
export function digestOfFile(file: string): Promise<string | undefined> {
  return readFile(file).then(digest, ({ code }) => (['ENOENT', 'ENOTDIR'].includes(code) ? undefined : code));
}

/** Whether gxlift wrote this content under this path. Windows would find it under another case too. */
export function recorded({ files, pending = {} }: Manifest): (path: string, content: string) => boolean {
  const entries = [files, pending].flatMap(Object.entries);
  const known = new Set(entries.map(([path, content]) => `${content} ${path.toUpperCase()}`));
  return (path, content) => known.has(`${content} ${path.toUpperCase()}`);
}

export async function compareWithManifest(
  folder: string,
  { files }: Manifest,
): Promise<{ missing: string[]; edited: string[] }> {
  const [missing, edited]: string[][] = [[], []];
  for (const [path, written] of Object.entries(files)) {
    const present = await digestOfFile(join(folder, path));
    if (present !== written) (present === undefined ? missing : edited).push(path);
  }
  return { missing, edited };
}
