// Reads the index of a zip as a folder. Entry names only ever become labels: nothing is unpacked to the disk.
import { isUtf8 } from 'node:buffer';
import yauzl, { type Entry } from 'yauzl';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { addTo } from '../../model/groups.ts';
import { below, decodeNames, distinct, inPathOrder, PASSED_OVER, type Folder } from './folders.ts';
import { damagedZip, readStored, type StoredFile } from './stored-file.ts';

const [STORED, DEFLATED] = [0, 8];
const UNICODE_PATH_FIELD = 0x7075;
const UTF8_FLAG = 0x800;
const MOST_LEVELS = 200;

/** What one zip on the disk may unpack to, with the zips in it. */
const MOST_ENTRIES = 500_000;
const MOST_DEPTH = 8;
const MOST_EXPANSION = 200;
const LEAST_ALLOWANCE = 2 ** 30;

export interface Zip {
  /** Of its files, with / between the parts. */
  names: string[];
  /** Why some entries are left out of its folder. */
  refusal?: InputError;
  /** Throws if the zip unpacks to more than is allowed. */
  folder(path: string): Folder;
}

const allowances = new WeakMap<StoredFile, { entries: number; bytes: number }>();

function charge(zip: StoredFile, entries: Entry[]): void {
  let [outermost, depth] = [zip, 1];
  for (; 'zip' in outermost; depth++) outermost = outermost.zip;
  const left = allowances.get(outermost) ?? {
    entries: MOST_ENTRIES,
    bytes: Math.max(outermost.size * MOST_EXPANSION, LEAST_ALLOWANCE),
  };
  allowances.set(outermost, left);
  left.entries -= entries.length;
  for (const { uncompressedSize } of entries) left.bytes -= uncompressedSize;
  if (depth <= MOST_DEPTH && left.entries >= 0 && left.bytes >= 0) return;
  const cause =
    depth > MOST_DEPTH
      ? `zips lie more than ${MOST_DEPTH} deep in each other`
      : left.entries < 0
        ? `the zip holds more than ${MOST_ENTRIES} files`
        : `the zip unpacks to more than ${MOST_EXPANSION} times its size`;
  throw new InputError('unreadable-input', `${cause}. Unpack it first.`, { file: zip.path });
}

async function entriesOf(file: StoredFile): Promise<Entry[]> {
  const options = { decodeStrings: false, validateEntrySizes: false };
  const entries: Entry[] = [];
  try {
    // yauzl hands the path to fs.open, which takes bytes.
    const zip = await ('zip' in file
      ? yauzl.fromBufferPromise(readStored(file), options)
      : yauzl.openPromise(file.location as unknown as string, options));
    for await (const entry of zip.eachEntry()) if (entries.push(entry) > MOST_ENTRIES) break;
  } catch (error) {
    throw error instanceof InputError ? error : damagedZip(file.path, 'its index cannot be read');
  }
  return entries;
}

/** Some programs store the name in UTF-8 beside that in the code page. */
function nameBytes({ fileNameRaw, extraFields }: Entry): Buffer {
  const unicode = extraFields.find(({ id }) => id === UNICODE_PATH_FIELD)?.data.subarray(5);
  return unicode?.length && isUtf8(unicode) ? unicode : fileNameRaw;
}

function refusalOf(entries: Entry[], file: string): InputError | undefined {
  if (entries.some((entry) => entry.isEncrypted()))
    return new InputError('protected-project', 'the zip has a password. Unpack it first.', { file });
  const odd = entries.find((entry) => !isReadable(entry));
  if (!odd) return undefined;
  const text = `the zip is packed by method ${odd.compressionMethod}, and gxlift reads only deflate. Unpack it first.`;
  return new InputError('unreadable-input', text, { file });
}

function isReadable(entry: Entry): boolean {
  return !entry.isEncrypted() && [STORED, DEFLATED].includes(entry.compressionMethod);
}

interface Member {
  parts: string[];
  entry: Entry;
}

function folderOf(zip: StoredFile, path: string, members: Member[], level: number): Folder {
  const list = (): ReturnType<Folder['list']> => {
    if (level > MOST_LEVELS) throw damagedZip(zip.path, `its folders lie more than ${MOST_LEVELS} deep`);
    const inner = new Map<string, Member[]>();
    for (const member of members.filter(({ parts }) => parts.length > level + 1))
      addTo(inner, member.parts[level], member);
    const taken = new Set(inner.keys());
    const files = members
      .filter(({ parts }) => parts.length === level + 1)
      .map(({ parts, entry }) => ({
        path: below(path, distinct(parts[level], taken)),
        size: entry.uncompressedSize,
        zip,
        headerOffset: entry.relativeOffsetOfLocalHeader,
        packedSize: entry.compressedSize,
        deflated: entry.compressionMethod === DEFLATED,
        crc: entry.crc32,
      }));
    const folders = [...inner].map(([name, held]) => folderOf(zip, below(path, name), held, level + 1));
    return { files: inPathOrder(files), folders: inPathOrder(folders) };
  };
  return { path, list };
}

export async function openZip(file: StoredFile): Promise<Zip> {
  const entries = await entriesOf(file);
  const decoded = decodeNames(entries.map(nameBytes));
  const members = entries.flatMap((entry, i) => {
    const name = entry.generalPurposeBitFlag & UTF8_FLAG ? entry.fileNameRaw.toString() : decoded[i];
    const parts = name.split(/[\\/]/).filter((part) => !/^\.{0,2}$/.test(part));
    const isFile = !/[\\/]$/.test(name) && parts.length > 0;
    return isFile && !parts.some((part) => PASSED_OVER.test(part)) ? [{ parts, entry }] : [];
  });
  return {
    names: members.map(({ parts }) => parts.join('/')),
    refusal: refusalOf(
      members.map(({ entry }) => entry),
      file.path,
    ),
    folder(path) {
      charge(file, entries);
      const readable = members.filter(({ entry }) => isReadable(entry));
      return folderOf(file, path, readable, 0);
    },
  };
}
