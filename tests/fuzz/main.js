// Fuzzes the readers for longer than the test does: node tests/fuzz/main.js [--cases N] [--seed N] [--only TEXT] [PROJECT…]
// Given projects, it damages those and not the built-in ones. A hang shows as the last line that --verbose prints.
import { parseArgs } from 'node:util';
import { readInputs } from '../../dist/cli/input.js';
import { ORIGINALS } from './originals.js';
import { outcomeOf } from './outcome.js';

const SLOW_SECONDS = 10;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    verbose: { type: 'boolean' },
  },
});
const given = positionals.map((path) => [path, () => readInputs([path])]);
const originals = (given.length ? given : Object.entries(ORIGINALS)).filter(([name]) => name.includes(values.only));

for (const [name, make] of originals) {
  const [files, counts] = [await make(), {}];
  for (let seed = Number(values.seed); seed < Number(values.seed) + Number(values.cases); seed++) {
    if (values.verbose) console.error(`${name}, seed ${seed}`);
    const started = process.cpuUsage();
    const { outcome, error } = await outcomeOf(files, seed);
    const seconds = process.cpuUsage(started).user / 1e6;
    counts[outcome] = (counts[outcome] ?? 0) + 1;
    if (!error && seconds < SLOW_SECONDS) continue;
    console.log(`  ${name}, seed ${seed}: ${error ?? `took ${seconds.toFixed(0)} s`}`);
    process.exitCode = 1;
  }
  console.log(`${name}: ${JSON.stringify(counts)}, peak ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
}
