import type { Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { CodeListing } from './code-listing.ts';

export interface OutputFile {
  /** Relative to the output folder, with / between its parts. */
  path: string;
  text: string;
  /** Stored as UTF-16LE with a byte order mark, where it is not UTF-8. */
  encoding?: 'utf-16';
}

export interface Emitted {
  files: OutputFile[];
  diagnostics: Diagnostic[];
  /** The project's own code, for the report. */
  listings?: CodeListing[];
}

/** @internal The published types must not need those of Node.js. */
export function bytesOf({ text, encoding }: OutputFile): Buffer {
  return encoding ? Buffer.from(`\uFEFF${text}`, 'utf16le') : Buffer.from(text);
}
