// Finds the rungs that could come next in a use of a block.
import { countBelow } from '../../../model/sorted.ts';
import type { Item } from './items.ts';
import type { Key } from './keys.ts';

/** How far below a use's last rung the next may lie. */
const REACH = 80;

/** For one variant: by key, the places in a row of the items that hold it. */
type Holders = Map<Key, number[]>;

interface RowIndex {
  holders: Holders[];
  sections: number[];
}

const indexes = new WeakMap<Item[], RowIndex>();

function indexOf(row: Item[]): RowIndex {
  let index = indexes.get(row);
  if (index) return index;
  indexes.set(row, (index = { holders: [], sections: [] }));
  for (const { shapes = [], position, opensSection } of row) {
    if (opensSection) index.sections.push(position);
    for (const [variant, { holes }] of shapes.entries()) {
      const holders = (index.holders[variant] ??= new Map());
      for (const { key, whole, span } of holes) {
        const places = span && holders.get(whole ?? key);
        if (places) places.push(position);
        else if (span) holders.set(whole ?? key, [position]);
      }
    }
  }
  return index;
}

/** In order, the items within reach below `item`, and above the next title, that hold one of these devices. */
export function followersOf({ row, position }: Item, variant: number, keys: Key[]): Item[] {
  const { holders, sections } = indexOf(row);
  const isPassed = (place: number): boolean => place <= position;
  const end = Math.min(position + 1 + REACH, sections.at(countBelow(sections, isPassed)) ?? Infinity);
  const found: Item[] = [];
  for (const key of keys) {
    const places = holders[variant].get(key) ?? [];
    for (let i = countBelow(places, isPassed); i < places.length && places[i] < end; i++) {
      const item = row[places[i]];
      if (!item.taken && !found.includes(item)) found.push(item);
    }
  }
  return found.length > 1 ? found.sort((a, b) => a.position - b.position) : found;
}
