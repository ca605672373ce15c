// Spreads corpus work over the cores.
import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { optimiseLater } from '../../dist/cli/optimiser.js';

const SELF = fileURLToPath(import.meta.url);

/** Calls the export `name` of the module at `url` on each item, in other processes. A throw gives `{ error }`. */
export async function inWorkers(url, name, items) {
  const results = [];
  let next = 0;
  const work = async () => {
    let child;
    while (next < items.length) {
      const position = next++;
      child ??= fork(SELF, [url, name]);
      results[position] = await new Promise((settle) => {
        child.removeAllListeners().once('message', settle);
        child.once('exit', (code, signal) => {
          child = undefined;
          settle({ error: `the worker ended with ${signal ?? code}` });
        });
        child.send(items[position]);
      });
    }
    child?.removeAllListeners().disconnect();
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 8) }, work));
  return results;
}

if (process.argv[1] === SELF) {
  optimiseLater();
  const [url, name] = process.argv.slice(2);
  process.on('message', async (item) => {
    try {
      process.send(await (await import(url))[name](item));
    } catch (error) {
      process.send({ error: error.stack.split('\n').slice(0, 3).join(' ') });
    }
  });
}
