import { readdirSync } from 'node:fs';
import { readListing } from '../../dist/converters/import/listing.js';

/** The project of a case. In its listing, ` / ` separates lines. A division is written `/` at the start of a line. */
export function projectOf({ name = 'case', cpu, settings, listing }) {
  const text = listing.replace(/(?<=[^\s/]) \/ /g, '\n').replace(/^ +/gm, '');
  const project = readListing(text, name, { cpu });
  return { ...project, cpu: { ...project.cpu, settings: { ...project.cpu.settings, ...settings } } };
}

/** Every case of every file in cases/, with the file's name before its own. */
export async function allCases() {
  const folder = new URL('cases/', import.meta.url);
  const files = readdirSync(folder).sort();
  const modules = await Promise.all(files.map((file) => import(new URL(file, folder))));
  return modules.flatMap((module, i) =>
    module.default.map((one) => ({ ...one, name: `${files[i].replace('.js', '')}: ${one.name}` })),
  );
}
