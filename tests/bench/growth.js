// How each stage grows from a tenth of the largest Q program to the whole of it. SKIP=check leaves the longest out.
import { fileURLToPath } from 'node:url';
import { generated } from './inputs.js';
import { runNode } from './processes.js';

const STAGES = fileURLToPath(new URL('stages.js', import.meta.url));
const MOST_GROWTH = 15;

export default function* () {
  const [small, large] = [26_000, 260_000].map((size) =>
    JSON.parse(runNode(['--expose-gc', STAGES, generated(size).path]).printed),
  );
  for (const [i, before] of small.entries()) {
    const after = large[i];
    const [time, memory] = [after.cpu / before.cpu, after.megabytes / before.megabytes];
    const times = `${time.toFixed(1)}× the CPU time (${before.cpu.toFixed(2)} to ${after.cpu.toFixed(2)} s)`;
    const peaks = `${memory.toFixed(1)}× the peak memory (${before.megabytes.toFixed(0)} to ${after.megabytes.toFixed(0)} MB)`;
    yield {
      figure: `${before.name}, at most ${MOST_GROWTH}×`,
      value: `${times}, ${peaks}`,
      ok: time <= MOST_GROWTH && memory <= MOST_GROWTH,
    };
  }
}
