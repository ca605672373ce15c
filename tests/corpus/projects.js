// Finds the projects of a corpus: a folder with projects.tsv, corpus/ and listings/.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readInputs } from '../../dist/cli/input.js';
import { importProject } from '../../dist/converters/import/import.js';
import { parseTable } from '../../dist/converters/import/lists/csv.js';
import { decodeText } from '../../dist/converters/import/text.js';

export function corpusProjects(dir) {
  const rows = readFileSync(join(dir, 'projects.tsv'), 'utf8').trim().split(/\r?\n/).slice(1);
  return rows.map((row) => {
    const [name, cpu, kind, , instructions] = row.split('\t');
    return {
      name,
      path: resolve(dir, 'corpus', name),
      kind,
      cpu,
      instructions: Number(instructions),
      listing: resolve(dir, 'listings', `${name}.txt`),
      plain: kind.startsWith('GX Developer ladder') || kind.startsWith('GX Works2 simple (ladder)'),
    };
  });
}

/** The instruction lists that the vendor's software exported, each as `{ name, path }`. */
export function vendorLists(dir) {
  return readdirSync(join(dir, 'corpus'), { recursive: true })
    .filter((name) => /\.csv$/i.test(name))
    .sort()
    .map((name) => ({ name, path: resolve(dir, 'corpus', name) }))
    .filter(({ path }) => {
      const decoded = decodeText({ path, bytes: readFileSync(path) }, {});
      return decoded && parseTable(decoded.text, path)?.programs.length > 0;
    });
}

export async function load(path, options = {}) {
  return importProject(await readInputs([path]), options);
}
