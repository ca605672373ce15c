// Slips among copies that each use a device of their own in two places, whatever the numbering.
//
//     LD X3 / OR Y7 / … / OUT Y7      LD X20 / OR Y7 / … / OUT Y12        the second should seal in with Y12
import { groupsOf } from '../../../model/groups.ts';
import { areApart, FEWEST_SIBLINGS, type Cell, type Passage } from './passages.ts';
import type { Slip } from './slip.ts';

const FEWEST_DEVICES = 3;

interface Copy {
  passage: Passage;
  cells: Cell[];
  /** For each column, the first that has the same device. */
  ties: number[];
}

function tiesOf(keys: string[]): number[] {
  const firsts = new Map<string, number>();
  return keys.map((key, i) => firsts.get(key) ?? (firsts.set(key, i), i));
}

function slipIn(odd: Copy, copies: Copy[]): Slip | undefined {
  const { ties } = copies[0];
  const keys = odd.cells.map(({ key }) => key);
  // Mending a column changes its own tie, or those of the columns that it was the first of.
  const differs = ties.findIndex((tie, i) => tie !== odd.ties[i]);
  for (const column of new Set([differs, ties[differs], odd.ties[differs]])) {
    const partner = ties.findIndex((tie, i) => i !== column && tie === ties[column]);
    if (partner < 0 || tiesOf(keys.with(column, keys[partner])).some((tie, i) => tie !== ties[i])) continue;
    const lender = copies.find(({ cells }) => cells[column].key === keys[column]);
    if (!lender) continue;
    const siblings = [lender];
    for (const copy of copies) {
      const isOwn = siblings.every((one) => one.cells[column].key !== copy.cells[column].key);
      if (isOwn && siblings.every(({ passage }) => areApart(passage, copy.passage))) siblings.push(copy);
    }
    const isTaken = copies.some(({ cells }) => cells[column].key === keys[partner]);
    if (isTaken || siblings.length < FEWEST_SIBLINGS) continue;
    const cell = odd.cells[column];
    return {
      kind: 'out-of-step',
      cell,
      suggested: { mnemonic: cell.instruction.mnemonic, device: odd.cells[partner].device },
      siblings: siblings.map(({ passage }) => passage).sort((a, b) => a.first - b.first),
      column,
    };
  }
  return undefined;
}

export function ownDeviceSlips(group: Passage[]): Slip[] {
  const copies = group.flatMap((passage): Copy[] => {
    const cells = passage.cells.filter((cell) => cell !== undefined);
    if (passage.extra || cells.length < passage.cells.length) return [];
    return [{ passage, cells, ties: tiesOf(cells.map(({ key }) => key)) }];
  });
  return groupsOf(copies, ({ cells }) => cells.map(({ instruction }) => instruction.mnemonic).join()).flatMap(
    (alike) => {
      const wirings = groupsOf(alike, ({ ties }) => ties.join());
      const usual = wirings.filter(
        (all) => all.length >= FEWEST_SIBLINGS && new Set(all[0].ties).size >= FEWEST_DEVICES,
      );
      // A wiring that occurs twice is taken to be meant.
      return wirings.flatMap(([odd, ...others]) =>
        others.length > 0
          ? []
          : usual.flatMap((all) => {
              const apart = all.filter(({ passage }) => areApart(passage, odd.passage));
              return (apart.length >= FEWEST_SIBLINGS && slipIn(odd, apart)) || [];
            }),
      );
    },
  );
}
