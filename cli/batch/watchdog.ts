// A thread in each worker process. A conversion never yields, so only another thread can see that the process has
// outgrown its memory, buffers included, or that the run has been killed.
import { rmSync, writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

export interface Watch {
  parent: number;
  mostBytes: number;
  /** The temporary folder of this process. */
  scratch: string;
}

const INTERVAL_MS = 50;
const { parent, mostBytes, scratch } = workerData as Watch;

/** With its compiler. Windows ends a process's children by itself; elsewhere the worker leads a process group. */
function end(): void {
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}

setInterval(() => {
  const [isOrphan, isTooLarge] = [process.ppid !== parent, process.memoryUsage.rss() > mostBytes];
  if (!isOrphan && !isTooLarge) return;
  try {
    if (isOrphan) rmSync(scratch, { recursive: true, force: true });
    // In the words that V8 uses when its own limit is met.
    else writeSync(2, 'out of memory\n');
  } finally {
    end();
  }
}, INTERVAL_MS);
