// Finds the values that decide how many passes a loop makes, so that stimuli can keep most scans short.
import type { Cell } from '../cell.ts';
import type { ScanModel } from './scan-model.ts';

/** Farther back from the test of a loop lie the conditions of other rungs. */
const MOST_GATES = 600;
const MOST_CELLS = 4;

/** The words nearest to each test. */
export function loopCounts({ circuit: { left, right }, sources, loopTests }: ScanModel): Cell[] {
  const counts = [...loopTests].flatMap((test) => {
    const cells = new Set<Cell>();
    const nodes = new Set([test >> 1]);
    for (const node of nodes) {
      const source = sources[node];
      if (source?.kind === 'cell' && source.width > 1) cells.add(source.cell);
      if (cells.size === MOST_CELLS) break;
      if (left[node] >= 0 && nodes.size < MOST_GATES) nodes.add(left[node] >> 1).add(right[node] >> 1);
    }
    return [...cells];
  });
  return [...new Set(counts)];
}
