// A file on the disk, in a zip, or in a zip in a zip. It is plain data, so that a worker can be told where to read.
import { closeSync, openSync, readSync } from 'node:fs';
import { constants, crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { LARGEST_FILE, unreadable } from '../input.ts';

export interface ZipEntry {
  zip: StoredFile;
  headerOffset: number;
  packedSize: number;
  deflated: boolean;
  crc: number;
}

export type StoredFile = {
  /** Relative to the archive, with / between its parts. */
  path: string;
  size: number;
} & (
  | {
      /** Bytes, as a name in a legacy code page is no valid text. */
      location: Buffer;
    }
  | ZipEntry
);

const LOCAL_HEADER_BYTES = 30;
/** More than deflate adds to data that it cannot pack. */
const PACKING_OVERHEAD = 1024;

/** The files of a project lie together, so the inner zip that was unpacked last is kept. */
let unpacked: { path: string; crc: number; bytes: Buffer } | undefined;

export function forgetUnpacked(): void {
  unpacked = undefined;
}

export function damagedZip(file: string, cause: string): InputError {
  return new InputError('unreadable-input', `the zip appears to be damaged: ${cause}.`, { file });
}

function readRange(file: StoredFile, start: number, length: number): Buffer {
  if ('zip' in file) {
    if (unpacked?.path !== file.path || unpacked.crc !== file.crc)
      unpacked = { path: file.path, crc: file.crc, bytes: readStored(file) };
    return unpacked.bytes.subarray(start, start + length);
  }
  const buffer = Buffer.allocUnsafe(Math.max(Math.min(length, file.size - start), 0));
  let [handle, filled]: [number | undefined, number] = [undefined, 0];
  try {
    handle = openSync(file.location, 'r');
    for (let count = 1; count > 0 && filled < buffer.length; filled += count)
      count = readSync(handle, buffer, filled, buffer.length - filled, start + filled);
    return buffer.subarray(0, filled);
  } catch (error) {
    throw unreadable(file.path, error);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

/** What the first `packedBytes` of an entry unpack to. It never gets more room than it declares. */
function unpack({ path, size, zip, headerOffset, deflated }: StoredFile & ZipEntry, packedBytes: number): Buffer {
  const header = readRange(zip, headerOffset, LOCAL_HEADER_BYTES);
  if (header.length < LOCAL_HEADER_BYTES || header.toString('latin1', 0, 4) !== 'PK\x03\x04')
    throw damagedZip(path, 'this entry is not where its index says');
  const start = headerOffset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
  const packed = readRange(zip, start, packedBytes);
  if (!deflated) return packed;
  try {
    return inflateRawSync(packed, { maxOutputLength: size + 1, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    throw damagedZip(path, 'this entry cannot be unpacked');
  }
}

export function readStored(file: StoredFile): Buffer {
  if (Math.max(file.size, 'zip' in file ? file.packedSize : 0) > LARGEST_FILE) {
    const text = `the file has more than ${LARGEST_FILE / 2 ** 20} MB, too much for a PLC project or a zip in a zip.`;
    throw new InputError('unreadable-input', text, { file: file.path });
  }
  if (!('zip' in file)) return readRange(file, 0, file.size);
  const bytes = unpack(file, file.packedSize);
  if (bytes.length !== file.size || crc32(bytes) !== file.crc)
    throw damagedZip(file.path, 'this entry does not match its checksum');
  return bytes;
}

/** At most `length` bytes from the start. */
export function readHead(file: StoredFile, length: number): Buffer {
  if (!('zip' in file)) return readRange(file, 0, length);
  return unpack(file, Math.min(file.packedSize, length + PACKING_OVERHEAD)).subarray(0, length);
}
