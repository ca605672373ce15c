// A longer run of the property test, by hand: node tests/property/fuzz.js [--only MOV,DMOV] [--programs N] [--seed N] [--matiec]
import { parseArgs } from 'node:util';
import { CATALOGUE } from '../../dist/model/catalogue/catalogue.js';
import { Random } from '../../dist/verify/random.js';
import { matiecErrors } from '../outside/matiec.js';
import { faultOf, listingOf, shrink } from './agreement.js';
import { randomProgram } from './programs.js';

const text = { type: 'string' };
const { values } = parseArgs({
  options: { only: text, programs: text, seed: text, faults: text, matiec: { type: 'boolean' } },
});
const specs = CATALOGUE.filter(({ mnemonic }) => values.only?.split(',').includes(mnemonic) ?? true);
const [first, count] = [Number(values.seed ?? 1), Number(values.programs ?? 1000)];
const judge = (st) => (values.matiec ? matiecErrors(st)?.replace(/^/, 'matiec: ') : undefined);

let faults = 0;
let seed = first;
for (; seed < first + count && faults < Number(values.faults ?? 3); seed++) {
  const random = new Random(seed);
  const program = randomProgram(seed, [random.pick(specs), random.pick(specs), random.pick(specs)]);
  if (!faultOf(program, judge)) continue;
  const small = shrink(program, judge);
  console.log(`seed ${seed}: ${faultOf(small, judge)}\n  ${listingOf(small).replaceAll('\n', ' / ')}`);
  faults++;
}
console.log(`${seed - first} programs, ${faults} with a fault`);
process.exitCode = faults ? 1 : 0;
