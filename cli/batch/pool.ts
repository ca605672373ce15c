// Runs jobs in worker processes. Threads would not do: their limits leave buffers out, one that runs out can take the
// whole process with it, and a C compiler that it started would live on.
import { fork, type ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { cannotWrite } from '../output.ts';
import type { Job, Result } from './job.ts';
import { failedRow } from './row.ts';
import type { Watch } from './watchdog.ts';
import type { Answer } from './worker.ts';

export interface Limits {
  jobs: number;
  /** For one project, in seconds and megabytes. */
  timeout: number;
  memory: number;
}

const IS_WINDOWS = process.platform === 'win32';
/** V8 collects in earnest only near its own limit, which must therefore lie below ours. */
const HEAP_SHARE = 0.75;
/** A worker that keeps more than this share of its limit makes way for a fresh one. */
const KEPT_SHARE = 0.5;

function scratchFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'gxlift-worker-'));
  } catch (error) {
    throw cannotWrite(tmpdir(), (error as NodeJS.ErrnoException).code ?? String(error));
  }
}

class WorkerProcess {
  /** Whether it can take another job. */
  isFit = true;
  hasWorked = false;
  private readonly child: ChildProcess;
  private readonly limits: Limits;
  private readonly ready: Promise<unknown>;
  /** Says why it ended. */
  private readonly ended: Promise<Diagnostic>;
  private isLate = false;

  constructor(limits: Limits) {
    this.limits = limits;
    const scratch = scratchFolder();
    const watch: Watch = { parent: process.pid, mostBytes: limits.memory * 2 ** 20, scratch };
    this.child = fork(new URL('worker.js', import.meta.url), [JSON.stringify(watch)], {
      execArgv: [`--max-old-space-size=${Math.ceil(limits.memory * HEAP_SHARE)}`],
      env: { ...process.env, TMPDIR: scratch, TEMP: scratch },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      detached: !IS_WINDOWS,
    });
    let printed = '';
    this.child.stderr?.on('data', (chunk: Buffer) => {
      printed = (printed + chunk).slice(-16384);
      if (process.env.GXLIFT_DEBUG) process.stderr.write(chunk);
    });
    this.child.on('error', (error) => (printed += error.message));
    this.child.once('exit', () => this.kill());
    this.ready = this.nextMessage();
    this.ended = new Promise((resolve) =>
      this.child.once('close', (code, signal) => {
        this.isFit = false;
        rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
        resolve(this.causeOfEnd(printed, signal ?? `exit status ${code}`));
      }),
    );
  }

  private nextMessage<T>(): Promise<T> {
    return new Promise((resolve) => this.child.once('message', (message) => resolve(message as T)));
  }

  private causeOfEnd(printed: string, end: string): Diagnostic {
    const { timeout, memory } = this.limits;
    if (this.isLate) return diagnostic('time-limit', `The project took more than ${timeout} s. Raise --timeout.`);
    if (/out of memory/i.test(printed))
      return diagnostic('memory-limit', `The project took more than ${memory} MB. Raise --memory.`);
    return diagnostic('internal-fault', `The process that converted the project ended with ${end}.`);
  }

  private kill(): void {
    try {
      if (this.child.pid && !IS_WINDOWS) process.kill(-this.child.pid, 'SIGKILL');
      else this.child.kill('SIGKILL');
    } catch {
      // It has ended already.
    }
  }

  async run(job: Job): Promise<Result> {
    await Promise.race([this.ready, this.ended]);
    const timer = setTimeout(() => {
      this.isLate = true;
      this.kill();
    }, this.limits.timeout * 1000);
    this.child.send(job);
    const answer = await Promise.race([this.nextMessage<Answer>(), this.ended]);
    clearTimeout(timer);
    if (!('result' in answer)) return { row: failedRow(job.project, answer) };
    this.hasWorked = true;
    if (this.isLate || answer.resident > this.limits.memory * 2 ** 20 * KEPT_SHARE) await this.close();
    return answer.result;
  }

  async close(): Promise<void> {
    if (this.isFit) this.kill();
    await this.ended;
  }
}

/** Takes the jobs in order. If `onResult` throws, the workers are ended and the error is passed on. */
export async function runJobs(
  jobs: Job[],
  limits: Limits,
  onResult: (result: Result, job: Job) => Promise<void>,
): Promise<void> {
  const waiting = jobs.toReversed();
  const workers: WorkerProcess[] = [];
  let isStopped = false;

  function runIn(lane: number, job: Job): Promise<Result> {
    if (!workers[lane]?.isFit) workers[lane] = new WorkerProcess(limits);
    return workers[lane].run(job);
  }

  async function work(lane: number): Promise<void> {
    for (let job = waiting.pop(); job && !isStopped; job = waiting.pop()) {
      const wasUsed = workers[lane]?.isFit && workers[lane].hasWorked;
      let result = await runIn(lane, job);
      // What earlier projects left in memory is not this one's fault.
      if (wasUsed && result.row.diagnosticCounts['memory-limit'] && !isStopped) result = await runIn(lane, job);
      if (!isStopped) await onResult(result, job);
    }
    await workers[lane]?.close();
  }

  try {
    await Promise.all(Array.from({ length: Math.min(limits.jobs, jobs.length) }, (_, lane) => work(lane)));
  } finally {
    isStopped = true;
    await Promise.all(workers.map((worker) => worker.close()));
  }
}
