// Compares the GX Works2 spellings with a table of the calls found in compiled vendor projects.
// It lies in the folder that VECTORS names, or in reference/ beside the project.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { candidates } from '../../dist/model/catalogue/catalogue.js';
import { argumentOrder, readingOf, spellingOf } from '../../dist/model/catalogue/spelling.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { tally } from './figures.js';
import { FOLDER } from './vectors.js';

const CPUS = { FX: 'FX3U', Q: 'Q03UDV', L: 'L26' };

function fault({ called, family, language, written, compiled }) {
  const cpu = cpuProfile(CPUS[family]);
  const pins = written.replace(/^\w+\(|\)$/g, '').split(/,| -> /);
  const given = pins.filter((pin) => !/^ENO?$/i.test(pin));
  const [mnemonic, ...operands] = compiled.replace(/ \(.*/, '').split(' ');
  const wanted = given.map((pin) => operands.indexOf(pin));
  // A name with a sign in it can stand on a box, but not in ST.
  if (/\W/.test(called)) {
    const entry = candidates(cpu, called).find(({ spec }) => spec.operands.length === given.length);
    return String(entry && argumentOrder(entry.spec)) === String(wanted) ? '' : 'another order';
  }
  const reading = readingOf('gxworks2', cpu, called, given.length);
  if (reading?.mnemonic !== mnemonic) return `read as ${reading?.mnemonic}, not ${mnemonic}`;
  if (String(reading.order) !== String(wanted)) return `order ${reading.order}, not ${wanted}`;
  const spelt = reading.specs.map((spec) => spellingOf('gxworks2', cpu, spec, reading.pulse));
  const same = spelt.find(({ name }) => name === called);
  if (!same) return reading.specs.length ? `spelt ${spelt[0].name}` : '';
  return same.seen === 'st' || same.seen === language ? '' : 'not marked as seen';
}

export default async function () {
  const path = join(FOLDER, 'gxw2-calls.tsv');
  if (!existsSync(path)) return [{ figure: 'gxw2-calls.tsv', value: 'skipped: not found', ok: true }];
  const calls = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
    .filter(([, kind]) => kind === 'instruction')
    .map(([called, , family, language, , , , written, compiled]) => {
      return { name: `${called} (${family}, ${language})`, called, family, language, written, compiled };
    });
  return [tally('instruction calls with the name and argument order of the compiled code', calls, fault)];
}
