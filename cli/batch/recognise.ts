// Tells what a file is, from its first bytes wherever they are enough.
import { isStructuredText, readWritten } from '../../converters/import/import.ts';
import { findNativeProjects, isCompoundFile } from '../../converters/import/native/recognition.ts';
import { baseName, type ImportOptions } from '../../converters/import/source.ts';
import { decodeText } from '../../converters/import/text.ts';
import { labelTableReader } from '../../converters/import/works/label-table.ts';
import { findWorksSources } from '../../converters/import/works/text-project.ts';
import { LISTS_FILE } from '../../model/automatic.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { IEC_NAMESPACE } from '../../model/iec-xml.ts';
import { SETTINGS_FILE } from '../../model/works-settings.ts';
import { LARGEST_FILE } from '../input.ts';
import { readHead, readStored, type StoredFile } from './stored-file.ts';
import { openZip, type Zip } from './zip.ts';

export interface ListFacts {
  /** The project name and the CPU in the title rows of an export. */
  title?: string;
  cpu?: string;
  /** Each of its first instructions with the next, to tell a copy of a list from another program. */
  pairs: Set<string>;
  coils: Set<string>;
}

/** A file that is a project only together with others. */
export type Part =
  | ({ kind: 'list' } & ListFacts)
  | { kind: 'comments'; title?: string; isSure: boolean }
  | { kind: 'body' | 'labels' | 'settings' | 'lists-file' | 'iec-xml' };

export type Recognised =
  | Part
  | { kind: 'project'; format: string }
  | { kind: 'zip'; zip: Zip }
  | { kind: 'not-opened'; reason: string }
  | { kind: 'unrelated' };

const UNRELATED = { kind: 'unrelated' } as const;
export const ZIP_NAME = /\.zip$/i;
const COMMENT_WORD = /comment|kommentar|コメント|注释|注釋|註釋|註解|코멘트/i;
const HEAD_BYTES = 32 * 1024;
const OTHER_ARCHIVES: [RegExp, string][] = [
  [/^7z\xbc\xaf/, '7z'],
  [/^Rar!/, 'rar'],
  [/^..-l[hz][0-9a-z]-/s, 'lzh'],
  [/^MSCF\0/, 'cab'],
  [/^.\x8b./s, 'gzip'],
  [/^\xfd7zXZ/, 'xz'],
  [/^BZh\d1AY/, 'bzip2'],
  [/^.{257}ustar/s, 'tar'],
];
/** Compound files that are not worth reading through. */
const OFFICE_FILE = /\.(doc|xls|ppt|vsd|msg|msi|db|sld(prt|asm|drw))$/i;
/** Entries of the zips that are documents or programs. */
const PACKAGE_ENTRY = /^(\[Content_Types\]\.xml|mimetype|META-INF\/MANIFEST\.MF)$/;
/** Documents quote programs, and are none. */
const DOCUMENT = /\.(md|html?|pdf|rtf)$/i;

/** A damaged project is known by its name, and gets a row that says so. */
export function formatByName(path: string): string | undefined {
  return /\.gxw$/i.test(path) ? 'GX Works2' : /\.gx3$/i.test(path) ? 'GX Works3' : undefined;
}

async function recogniseZip(file: StoredFile): Promise<Recognised> {
  const zip = await openZip(file);
  if (zip.names.some((name) => /^[^/]*_Project\.txc$/.test(name))) return { kind: 'project', format: 'GX Works3' };
  const isPackage = !ZIP_NAME.test(file.path) && zip.names.some((name) => PACKAGE_ENTRY.test(name));
  return isPackage ? UNRELATED : { kind: 'zip', zip };
}

/** A project that was never saved has a title such as "(Untitled Project)", in any language. */
function realTitle(title: string | undefined): string | undefined {
  return /^([(（].*[)）]|untitled.*|)$/i.test(title ?? '') ? undefined : title;
}

async function recogniseText(path: string, text: string, options: ImportOptions): Promise<Recognised> {
  const isXml = /^\s*</.test(text);
  if (isXml && text.includes(IEC_NAMESPACE)) return { kind: 'iec-xml' };
  if (findWorksSources([{ path, text }], { cpu: 'any' })) return { kind: 'body' };
  const startsAsSt = /^[ \t]*(PROGRAM|FUNCTION_BLOCK) \w+\s+VAR\w*\s/m.test(text) && !isXml;
  if (isStructuredText(path, text) || startsAsSt) return { kind: 'project', format: isXml ? 'PLCopen XML' : 'ST' };
  if (isXml) return UNRELATED;
  if (/\.(csv|tsv|txt)$/i.test(path) && labelTableReader(text, path)) return { kind: 'labels' };
  const written = await readWritten({ path, bytes: Buffer.from(text) }, { ...options, encoding: 'utf-8' });
  if (!written) return UNRELATED;
  const lines = written.programs.flatMap(({ instructions }) =>
    instructions.map(({ mnemonic, operands }) => [mnemonic, ...operands].join(' ')),
  );
  if (written.programs.length === 0) {
    const title = realTitle(/^\s*"?([^"\t,;\n]*)"?[\t,; ]*\n/.exec(text)?.[1].trim());
    // A parts list with a row "M8, Hex bolt" reads as a comment table too.
    const isSure = COMMENT_WORD.test(`${baseName(path)}\n${text.split('\n', 3).join('\n')}`);
    return written.comments.length > 0 ? { kind: 'comments', title, isSure } : UNRELATED;
  }
  // Any text may have a line that reads as an instruction. A program has a rung.
  if (written.cpu === undefined && !lines.some((line) => /^LD\S* \S/.test(line))) return UNRELATED;
  const pairs = new Set(lines.slice(1).map((line, i) => `${lines[i]}\n${line}`));
  const coils = new Set(lines.flatMap((line) => /^OUT (\S+)/.exec(line)?.[1] ?? []));
  return { kind: 'list', title: realTitle(written.title), cpu: written.cpu, pairs, coils };
}

/** Throws an InputError for a file that cannot be read. */
export async function recognise(file: StoredFile, options: ImportOptions): Promise<Recognised> {
  const found = await recogniseContent(file, options);
  if (found !== UNRELATED) return found;
  // The name promises what the first bytes do not show.
  if (ZIP_NAME.test(file.path)) return recogniseZip(file);
  const isBackup = /\.gx[w3][._~-](bak|backup|old|orig|tmp|\d*)$/i.test(file.path);
  return isBackup ? { kind: 'not-opened', reason: 'named as the backup of a project, but damaged' } : found;
}

async function recogniseContent(file: StoredFile, options: ImportOptions): Promise<Recognised> {
  const { path, size } = file;
  const [name, format] = [baseName(path).toLowerCase(), formatByName(path)];
  if (format) return { kind: 'project', format };
  if (name === SETTINGS_FILE) return { kind: 'settings' };
  if (name === LISTS_FILE) return { kind: 'lists-file' };
  if (name.endsWith('.wpg')) return { kind: 'not-opened', reason: 'a GX Developer program with no Gppw.gpj above it' };
  const head = readHead(file, HEAD_BYTES);
  const start = head.toString('latin1', 0, 512);
  if (start.startsWith('PK\x03\x04')) return recogniseZip(file);
  if (isCompoundFile(head)) {
    const mayBe = !OFFICE_FILE.test(name) && size <= LARGEST_FILE;
    const isProject = mayBe && findNativeProjects([{ path, bytes: readStored(file) }]).length > 0;
    return isProject ? { kind: 'project', format: 'GX Works2' } : UNRELATED;
  }
  const textOf = (bytes: Buffer): string | undefined => decodeText({ path, bytes }, options)?.text;
  const text = DOCUMENT.test(name) ? undefined : textOf(head);
  if (text === undefined) {
    const archive = OTHER_ARCHIVES.find(([mark]) => mark.test(start))?.[1];
    return archive ? { kind: 'not-opened', reason: `an archive in ${archive} format` } : UNRELATED;
  }
  const isCut = size > head.length;
  // The cut may fall inside a quoted field. A list or table that is damaged all the same is left to its reader.
  for (const attempt of isCut ? [() => text.replace(/\n.*$/, '\n'), () => textOf(readStored(file))] : [() => text]) {
    try {
      return await recogniseText(path, attempt() ?? '', options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { kind: 'project', format: 'list' };
}
