// What every reader is given.
import type { RuleSettings } from '../../model/cpu.ts';

export interface SourceFile {
  path: string;
  bytes: Uint8Array;
  /** The user named this very file, so it is an error if it cannot be used. Other files may be skipped. */
  named?: boolean;
}

export interface ImportOptions {
  /** For input that names no CPU. */
  cpu?: string;
  /** For text whose code page is not marked. */
  encoding?: string;
  /** Reads the stored code of a project with labels, and not its source. */
  compiled?: boolean;
  /** The unconfirmed rules to read by, where a reader must know them. */
  rules?: Partial<RuleSettings>;
}

export function baseName(path: string): string {
  return path.slice(folderOf(path).length);
}

/** With its closing separator; empty for a bare file name. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function stemOf(path: string): string {
  return baseName(path).replace(/(?<=.)\.[^.]*$/, '');
}

/** The same on every machine, ignoring case, with MAIN2 before MAIN10. */
export function compareNames(a: string, b: string): number {
  const key = (name: string): string => name.toUpperCase().replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  const [left, right] = key(a) === key(b) ? [a, b] : [key(a), key(b)];
  return left < right ? -1 : Number(left > right);
}

/** @internal The published types must not need those of Node.js. */
export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
