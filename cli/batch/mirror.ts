// Gives each project its output folder: its own path, changed only where Windows or another folder forbids that.
import { digest, MANIFEST } from '../manifest.ts';
import { ROOT } from './discover.ts';

/** A project's folder is replaced as a whole, so the projects inside it go to a folder beside it. */
const NESTED = '.nested';
const ROOT_FOLDER = 'project';
const LONGEST_NAME = 60;
/** Leaves room for the output folder and a project's own files within the 260 characters that Windows allows. */
const LONGEST_PATH = 160;
const MARK_LENGTH = 9;
const DEVICE_NAME = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;
const FORBIDDEN = /[<>:"/\\|?*\p{Cc}\p{Cs}]|[. ]$|^[. ]/gu;
/** What this file makes, which no name in the archive may pass for. */
const MADE = /(~[\da-f]{8}|\.nested)$/i;
const AT_TOP = new RegExp(`^(index\\.html|summary\\.(csv|json)|shard-.*|${MANIFEST})$`, 'i');

function folded(name: string): string {
  return name.normalize('NFC').toUpperCase();
}

/** A safe name that only `identity` gets. */
function marked(name: string, identity: string): string {
  const safe = name.slice(0, LONGEST_NAME - MARK_LENGTH).replace(FORBIDDEN, '_');
  return `${DEVICE_NAME.test(safe) ? '_' : ''}${safe}~${digest(identity).slice(0, MARK_LENGTH - 1)}`;
}

function isUsable(name: string): boolean {
  return name.length <= LONGEST_NAME && name.search(FORBIDDEN) < 0 && !DEVICE_NAME.test(name) && !MADE.test(name);
}

/** For each path, a folder relative to the output folder. None is another, or lies in another. */
export function mirror(paths: string[]): Map<string, string> {
  const projects = new Set(paths);
  const prefixes = (path: string): string[] => path.split('/').map((_, i, parts) => parts.slice(0, i + 1).join('/'));
  const key = (prefix: string): string => prefix.replace(/[^/]*$/, folded);
  const rivals = new Map<string, number>(projects.has(ROOT) ? [[key(ROOT_FOLDER), 1]] : []);
  for (const prefix of new Set(paths.flatMap(prefixes))) rivals.set(key(prefix), (rivals.get(key(prefix)) ?? 0) + 1);

  function folderOf(path: string): string {
    if (path === ROOT) return ROOT_FOLDER;
    const names = path.split('/');
    const parts = prefixes(path).map((prefix, i) => {
      const isFree = isUsable(names[i]) && rivals.get(key(prefix)) === 1 && !(i === 0 && AT_TOP.test(names[i]));
      return (isFree ? names[i] : marked(names[i], prefix)) + (prefix !== path && projects.has(prefix) ? NESTED : '');
    });
    if (parts.join('/').length <= LONGEST_PATH) return parts.join('/');
    const last = marked(names[names.length - 1], path);
    do parts.pop();
    while ([...parts, last].join('/').length > LONGEST_PATH);
    return [...parts, last].join('/');
  }
  return new Map(paths.map((path) => [path, folderOf(path)]));
}
