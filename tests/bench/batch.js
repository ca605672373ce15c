// The whole corpus through `gxlift batch`, with one worker and with two. Memory is sampled with ps.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { median } from '../corpus/figures.js';
import { scratchFolder } from './inputs.js';
import { MAIN } from './processes.js';

const SAMPLE_MS = 1000;
/** Flat memory: the median of the last third of the run is at most this many times that of the first. */
const MOST_GROWTH = 1.25;

/** The resident memory of a process and its children. */
function megabytesOf(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const family = rows.map((row) => row.trim().split(/\s+/).map(Number)).filter((row) => row.slice(0, 2).includes(pid));
  return family.reduce((total, [, , kilobytes]) => total + kilobytes / 1024, 0);
}

async function runBatch(archive, jobs) {
  const started = performance.now();
  const args = [MAIN, 'batch', archive, '-o', scratchFolder(), '--jobs', String(jobs), '--json'];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const [printed, samples] = [[], []];
  child.stdout.on('data', (chunk) => printed.push(chunk));
  const sampling = setInterval(() => process.platform === 'win32' || samples.push(megabytesOf(child.pid)), SAMPLE_MS);
  const [status] = await once(child, 'close');
  clearInterval(sampling);
  if (![0, 1, 3].includes(status)) throw new Error(`node ${args.join(' ')} ended with ${status}`);
  const { projects } = JSON.parse(Buffer.concat(printed));
  return { seconds: (performance.now() - started) / 1000, projects: projects.length, samples };
}

function memoryFigure(samples) {
  const figure = `Memory with two workers, at most ${MOST_GROWTH}× from the first third to the last`;
  const third = Math.floor(samples.length / 3);
  if (third === 0) return { figure, value: 'too few samples' };
  const [early, late] = [samples.slice(0, third), samples.slice(-third)].map(median);
  const value = `${early.toFixed(0)} to ${late.toFixed(0)} MB, with a peak of ${Math.max(...samples).toFixed(0)} MB`;
  return { figure, value, ok: late <= MOST_GROWTH * early };
}

export default async function* (corpus) {
  if (!corpus) return yield { figure: 'skipped', value: 'it needs a corpus' };
  const two = await runBatch(join(corpus, 'corpus'), 2);
  const value = `${two.seconds.toFixed(0)} s for ${two.projects} projects`;
  yield { figure: 'Two workers, at most 360 s', value, ok: two.seconds <= 360 };
  yield memoryFigure(two.samples);
  const one = await runBatch(join(corpus, 'corpus'), 1);
  const gain = one.seconds / two.seconds;
  yield {
    figure: 'Gain over one worker, at least 1.7×',
    value: `${gain.toFixed(2)}× (${one.seconds.toFixed(0)} s)`,
    ok: gain >= 1.7,
  };
}
