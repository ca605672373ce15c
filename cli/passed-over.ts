// A folder may hold a conversion and its original. The conversion is read, and the user must be told so.
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { readWritten } from '../converters/import/import.ts';
import { diagnostic, type Diagnostic } from '../model/diagnostics/diagnostic.ts';
import { readOneFile } from './input.ts';
import { readManifest } from './manifest.ts';

async function isProgram(file: string): Promise<boolean> {
  if (/\.gx[w3]$/i.test(file)) return true;
  if (!/\.(csv|tsv|il|lst|txt)$/i.test(file)) return false;
  const written = await readWritten(await readOneFile(file), {});
  return !!written?.programs.some(({ instructions }) => instructions.some(({ mnemonic }) => mnemonic === 'LD'));
}

/** `read` are the files that the paths gave. */
export async function passedOver(paths: string[], read: string[]): Promise<Diagnostic[]> {
  const notices: Diagnostic[] = [];
  for (const folder of paths) {
    const { files } = await readManifest(folder);
    if (!read.some((file) => Object.keys(files).some((path) => basename(path) === basename(file)))) continue;
    for (const name of (await readdir(folder)).sort()) {
      const file = join(folder, name);
      if (Object.hasOwn(files, name) || read.includes(file) || !(await isProgram(file).catch(() => false))) continue;
      const text = 'this program was not read, but the conversion beside it was. Name the file to read it.';
      notices.push(diagnostic('skipped-input', text, { file }));
    }
  }
  return notices;
}
