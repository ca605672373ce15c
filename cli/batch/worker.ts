// The process that converts projects, one after another, for the pool.
import { Worker } from 'node:worker_threads';
import { optimiseLater } from '../optimiser.ts';
import { runJob, type Job, type Result } from './job.ts';
import type { Watch } from './watchdog.ts';

export interface Answer {
  result: Result;
  /** The bytes of memory that the process holds afterwards. */
  resident: number;
}

optimiseLater();
const watch: Watch = JSON.parse(process.argv[2]);
new Worker(new URL('watchdog.js', import.meta.url), { workerData: watch, execArgv: [] }).unref();

process.on('message', async (job: Job) => {
  const answer: Answer = { result: await runJob(job), resident: process.memoryUsage.rss() };
  process.send?.(answer);
});
process.send?.('ready');
