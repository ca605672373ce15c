// The folders of an archive, alike whether they lie on the disk or in a zip.
import { isUtf8 } from 'node:buffer';
import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import iconv from 'iconv-lite';
import { likeliestCodePage } from '../../converters/import/code-page-guess.ts';
import { compareNames } from '../../converters/import/source.ts';
import { unreadable } from '../input.ts';
import type { StoredFile } from './stored-file.ts';

export interface Folder {
  /** Relative to the archive, and empty for the archive itself. */
  path: string;
  /** Throws an InputError if the folder cannot be read. */
  list(): { files: StoredFile[]; folders: Folder[] };
}

/** What version control, operating systems, Office and gxlift keep for themselves. */
export const PASSED_OVER =
  /^(\._.*|~\$.*|\.(git|hg|svn|snapshot|trash(es|-\d+)?|gxlift.*)|__MACOSX|\$RECYCLE\.BIN|System Volume Information)$/i;

export function below(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

export function inPathOrder<T extends { path: string }>(things: T[]): T[] {
  return things.sort((a, b) => compareNames(a.path, b.path));
}

/** Names that are no UTF-8 are taken to share one code page, as those of one folder or zip do. */
export function decodeNames(names: Buffer[]): string[] {
  const legacy = names.filter((name) => !isUtf8(name));
  const codePage = legacy.length > 0 ? likeliestCodePage(legacy) : 'utf-8';
  return names.map((name) => (isUtf8(name) ? name.toString() : iconv.decode(name, codePage)));
}

/** A path stands for one thing, though a zip may hold a name twice and two names may decode alike. */
export function distinct(name: string, taken: Set<string>): string {
  let free = name;
  for (let n = 2; taken.has(free); n++) free = name.replace(/(\.[^.]*)?$/, ` (${n})$&`);
  taken.add(free);
  return free;
}

/** In latin1, so that any bytes survive. */
function realPath(location: Buffer | string): string {
  return realpathSync.native(location, 'buffer').toString('latin1');
}

function isWithin(inner: string, outer: string): boolean {
  return inner === outer || inner.startsWith(outer.endsWith(sep) ? outer : outer + sep);
}

/** Whether the existing folder `inner` is `outer` or lies in it. */
export function liesIn(inner: string, outer: string): boolean {
  try {
    return isWithin(realPath(inner), realPath(outer));
  } catch {
    return false;
  }
}

function statIfThere(location: Buffer): Stats | undefined {
  try {
    return statSync(location);
  } catch {
    return undefined;
  }
}

/** `excluded` is the output folder. A link is followed only to a folder that no other way leads to, so none can loop. */
export function diskFolder(archive: string, excluded?: string): Folder {
  const root = realPath(archive);
  const output = excluded && realPath(excluded);
  const reached = [root];
  const entered = new Set([output]);

  function folderAt(path: string, real: string, isLink: boolean): Folder {
    const list = (): ReturnType<Folder['list']> => {
      const found: ReturnType<Folder['list']> = { files: [], folders: [] };
      if (isLink && (isWithin(root, real) || reached.some((one) => isWithin(real, one)))) return found;
      if (entered.has(real) || (output && isWithin(real, output))) return found;
      entered.add(real);
      if (isLink) reached.push(real);
      const entries = readdirSync(Buffer.from(real, 'latin1'), { encoding: 'buffer', withFileTypes: true })
        .map((entry) => ({ entry, bytes: Buffer.from(entry.name) }))
        .sort((a, b) => Buffer.compare(a.bytes, b.bytes));
      const taken = new Set<string>();
      for (const [i, name] of decodeNames(entries.map(({ bytes }) => bytes)).entries()) {
        if (PASSED_OVER.test(name)) continue;
        const { entry, bytes } = entries[i];
        const location = Buffer.concat([Buffer.from(real.endsWith(sep) ? real : real + sep, 'latin1'), bytes]);
        const inner = below(path, distinct(name, taken));
        const stats = entry.isDirectory() ? undefined : statIfThere(location);
        if (entry.isDirectory()) found.folders.push(folderAt(inner, location.toString('latin1'), false));
        else if (stats?.isDirectory()) found.folders.push(folderAt(inner, realPath(location), true));
        // A link that leads nowhere is reported as a file that cannot be read.
        else if (stats?.isFile() ?? true) found.files.push({ path: inner, size: stats?.size ?? 1, location });
      }
      return { files: inPathOrder(found.files), folders: inPathOrder(found.folders) };
    };
    return {
      path,
      list() {
        try {
          return list();
        } catch (error) {
          throw unreadable(path || archive, error);
        }
      },
    };
  }
  return folderAt('', root, false);
}
