// Decides which pairs of words become one DINT or REAL label.
import type { Access } from '../../model/access.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import {
  areaKind,
  isLatched,
  locationKey,
  mergeSpans,
  overlapsMerged,
  spanAt,
  type Location,
} from '../../model/location.ts';
import { specialAt } from '../../model/special.ts';

interface Uses {
  location: Location;
  reals: number;
  doubles: number;
  wordReads: number;
  wordWrites: number;
}

function countUses(accesses: Access[]): Map<string, Uses> {
  const uses = new Map<string, Uses>();
  for (const { span, type, role, reach } of accesses) {
    if (reach !== 'single' || areaKind(span.area) !== 'word' || span.area === 'FD') continue;
    // A double-precision real is held as two DINTs.
    for (let number = span.first; number <= span.last; number += 2) {
      const location = { area: span.area, number };
      const counts = uses.get(locationKey(location)) ?? { location, reals: 0, doubles: 0, wordReads: 0, wordWrites: 0 };
      uses.set(locationKey(location), counts);
      counts[
        type === 'REAL' ? 'reals' : span.last > span.first ? 'doubles' : role === 'read' ? 'wordReads' : 'wordWrites'
      ]++;
    }
  }
  return uses;
}

/**
 * The type of each pair, by the key of its low word. A pair is REAL only if nothing can put a pattern into it that
 * is not a number: every use is as a real, and every move is between such pairs.
 */
export function choosePairs(
  cpu: CpuProfile,
  accesses: Access[],
  realMoves: (Location | undefined)[][],
): Map<string, 'DINT' | 'REAL'> {
  const uses = countUses(accesses);
  const blocks = mergeSpans(accesses.filter(({ reach }) => reach !== 'single').map(({ span }) => span));
  const pairs = new Map<string, 'DINT' | 'REAL'>();
  const votes = (counts: Uses | undefined): number => (counts ? counts.reals + counts.doubles : 0);
  for (const counts of [...uses.values()].filter(votes).sort((a, b) => votes(b) - votes(a))) {
    const { location, wordReads, wordWrites } = counts;
    const [below, high] = [-1, 1].map((step) => ({ ...location, number: location.number + step }));
    const highUses = uses.get(locationKey(high));
    const words = wordReads + wordWrites;
    if (pairs.has(locationKey(below)) || pairs.has(locationKey(high))) continue;
    if (highUses && highUses.wordReads + highUses.wordWrites > 0) continue;
    if (isLatched(cpu, location) !== isLatched(cpu, high) || specialAt(cpu, location) || specialAt(cpu, high)) continue;
    if (words > 0 && (location.area === 'Z' || (wordWrites > 0 && words > votes(counts)))) continue;
    const isShared = highUses || votes(uses.get(locationKey(below))) || overlapsMerged(blocks, spanAt(location, 2));
    pairs.set(locationKey(location), counts.doubles + words === 0 && !isShared ? 'REAL' : 'DINT');
  }
  const isReal = (location: Location | undefined): boolean => !!location && pairs.get(locationKey(location)) === 'REAL';
  for (let mixed; (mixed = realMoves.find((move) => move.some(isReal) && !move.every(isReal)));) {
    for (const location of mixed) if (location && isReal(location)) pairs.set(locationKey(location), 'DINT');
  }
  return pairs;
}
