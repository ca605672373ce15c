// Runs worked examples from Mitsubishi manuals on the ladder machine and on the emitted ST.
// They lie in the folder that VECTORS names, or in reference/ beside the project.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readListing } from '../../dist/converters/import/listing.js';
import { parseSt } from '../../dist/grammar/st.js';
import { simulate } from '../../dist/verify/simulate.js';
import { emittedText } from '../convert/emitted.js';
import { tally } from './figures.js';

export const FOLDER = process.env.VECTORS ?? fileURLToPath(new URL('../../../shared/reference', import.meta.url));

function fault({ listing, cpu, set, scans, expect }, toSide) {
  try {
    const project = toSide(readListing(listing.join('\n'), 'vector', { cpu }));
    const { values, diagnostics } = simulate(project, { set, scans, watch: Object.keys(expect) });
    const wrong = Object.keys(expect).filter((name) => values[name] !== expect[name]);
    const gap = diagnostics.find(({ code }) => code !== 'not-kept');
    return gap?.message ?? wrong.map((name) => `${name} is ${values[name]}, not ${expect[name]}`).join('; ');
  } catch (error) {
    return error.message;
  }
}

export default async function () {
  return ['vectors.jsonl', 'vectors-recalled.jsonl'].flatMap((file) => {
    if (!existsSync(join(FOLDER, file))) return [{ figure: file, value: 'skipped: not found', ok: true }];
    const lines = readFileSync(join(FOLDER, file), 'utf8').trim().split('\n');
    const cases = lines.map((line) => JSON.parse(line)).map((one) => ({ ...one, name: one.id }));
    return [
      tally(`${file} on the ladder machine`, cases, (one) => fault(one, (ladder) => ladder)),
      tally(`${file} on the emitted ST`, cases, (one) =>
        fault(one, (ladder) => parseSt(emittedText(ladder), 'project.st')),
      ),
    ];
  });
}
