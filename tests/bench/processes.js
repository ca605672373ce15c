// Times whole runs of Node.js.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from '../corpus/figures.js';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const USAGE = fileURLToPath(new URL('usage.cjs', import.meta.url));

/** Wall and CPU time in seconds, peak memory in MB, and what it printed. `statuses` are those of a run that worked. */
export function runNode(args, statuses = [0]) {
  const started = performance.now();
  const stdio = ['ignore', 'pipe', 'pipe', 'pipe'];
  const run = spawnSync(process.execPath, ['--require', USAGE, ...args], {
    stdio,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (!statuses.includes(run.status)) throw new Error(`node ${args.join(' ')} failed: ${run.stderr.slice(-600)}`);
  return { seconds, ...JSON.parse(run.output[3]), printed: run.stdout };
}

/** The medians of several runs. */
export function typical(runs) {
  const [seconds, cpu, megabytes] = ['seconds', 'cpu', 'megabytes'].map((key) => median(runs.map((run) => run[key])));
  const text = `${seconds.toFixed(2)} s (${cpu.toFixed(2)} s of CPU), ${Math.round(megabytes)} MB`;
  return { seconds, megabytes, text };
}
