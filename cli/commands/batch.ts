import { availableParallelism, totalmem } from 'node:os';
import { namedCpu } from '../../converters/import/cpu.ts';
import { checkEncoding } from '../../converters/import/text.ts';
import type { Settings } from '../batch/job.ts';
import type { Shard } from '../batch/options.ts';
import { runArchive } from '../batch/run.ts';
import { addShard, inTurn } from '../batch/shards.ts';
import { checkSummaryFolder, printSummary, writeSummary } from '../batch/summary-files.ts';
import { exitStatus, summarise } from '../batch/summary.ts';
import type { ConversionFlags } from '../conversion-files.ts';

interface Flags extends ConversionFlags {
  output: string;
  jobs?: number;
  timeout: number;
  memory: number;
  shard?: Shard;
  force?: boolean;
}

/** What a worker with a large project takes. */
const BYTES_PER_JOB = 2 ** 30;

function usualJobs(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(Math.min(availableParallelism(), Math.floor(memory / BYTES_PER_JOB)), 1);
}

/** In order of key, as the order on the command line must not make a project look changed. */
function inOrder<T extends object>(value: T): T {
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, one]) => [key, typeof one === 'object' ? inOrder(one) : one])) as T;
}

export async function run(archive: string, flags: Flags, version: string): Promise<void> {
  const { output, jobs = usualJobs(), timeout, memory, shard, force = false, json, ...options } = flags;
  // A slip in an option is one error, and not a failed row for each project.
  namedCpu(undefined, { file: archive }, options, []);
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const settings: Settings = { version, options: inOrder(options) };
  if (!shard) await checkSummaryFolder(output, force);
  const done = await runArchive(archive, { output, settings, limits: { jobs, timeout, memory }, shard, force });
  const summary = summarise(done);
  if (done.shards) {
    const own = { ...done, shards: done.shards };
    await inTurn(output, async () => writeSummary(output, summarise(await addShard(output, own)), force));
  } else await writeSummary(output, summary, force);
  printSummary(output, summary, json);
  process.exitCode = exitStatus(summary);
}
