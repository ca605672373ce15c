// What a small run costs: --help against a bare Node.js, and the conversion of each sample.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './inputs.js';
import { MAIN, runNode, typical } from './processes.js';

const SAMPLES = fileURLToPath(new URL('../../samples', import.meta.url));

export default function* () {
  const pairs = Array.from({ length: 15 }, () => [runNode(['-e', '0']), runNode([MAIN, '--help'])]);
  const [bare, help] = [0, 1].map((i) => typical(pairs.map((pair) => pair[i])).seconds * 1000);
  const value = `${(help / bare).toFixed(2)}× (${help.toFixed(0)} ms against ${bare.toFixed(0)} ms)`;
  yield { figure: '--help against node -e 0, at most 2×', value, ok: help <= 2 * bare };
  for (const name of readdirSync(SAMPLES).filter((one) => existsSync(join(SAMPLES, one, 'MAIN.csv')))) {
    const run = () => runNode([MAIN, 'convert', join(SAMPLES, name), '-o', scratchFolder()]);
    const { seconds, text } = typical(Array.from({ length: 3 }, run));
    yield { figure: `convert ${name}, under 1 s`, value: text, ok: seconds < 1 };
  }
}
