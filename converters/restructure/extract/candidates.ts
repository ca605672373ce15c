// A candidate is a set of uses with the same shape. It starts from one rung, and grows by a rung at a time.
import { groupBy } from '../../../model/groups.ts';
import { overlaps, type Span } from '../../../model/location.ts';
import type { Device } from '../../../model/operand.ts';
import type { Expression } from '../../../model/syntax.ts';
import { visitStatements } from '../../../model/traverse.ts';
import { followersOf } from './followers.ts';
import { canJoin, type Item } from './items.ts';
import type { Key } from './keys.ts';
import { devicesIn, rootOf, wiringOf, writtenKeys, type Hole } from './shapes.ts';

/** One occurrence: its rungs, which need not be neighbours, and their holes in order. */
export interface Occurrence {
  items: Item[];
  holes: Hole[];
}

/** Holes that hold the same thing as each other in every occurrence. */
export interface Column {
  holes: number[];
  varies: boolean;
  isWritten: boolean;
  isOwn: boolean;
}

export interface Candidate {
  occurrences: Occurrence[];
  columns: Column[];
  parameters: number;
  size: number;
  /** Higher is extracted first. 0 if it is not worth a block. */
  merit: number;
}

export interface Limits {
  mostParameters: number;
  fewestInstructions: number;
}

const MOST_RUNGS = 60;
const FEWEST_HIDDEN = 2;
const WEIGHT_OF_STATEMENTS = 10;
/** Under 1, so that a whole station used four times beats a part of it used eight times. */
const WEIGHT_OF_USES = 0.55;

function columnsOf(occurrences: Occurrence[]): Column[] {
  // All occurrences are wired alike, so the first tells which holes are written.
  const written = writtenKeys(occurrences[0].holes);
  const columns: Column[] = [];
  const byRoot = new Map<Key, Column[]>();
  occurrences[0].holes.forEach((hole, i) => {
    const root = rootOf(hole, written);
    const isWritten = written.has(root);
    const alike = byRoot.get(root) ?? [];
    const isSame = ({ holes: [first] }: Column): boolean =>
      isWritten || occurrences.every(({ holes }) => holes[i].key === holes[first].key);
    const known = alike.find(isSame);
    if (known) return void known.holes.push(i);
    // A local of another POU is another variable, whatever its name.
    const isLocal = hole.isLocal || hole.folded?.contacts.some((one) => one.isLocal);
    const differs = ({ holes }: Occurrence): boolean => ((isWritten && holes[i].whole) || holes[i].key) !== root;
    const varies = hole.value.kind === 'name' || isLocal || occurrences.some(differs);
    const column = { holes: [i], varies, isWritten, isOwn: !!hole.isOwn };
    columns.push(column);
    byRoot.set(root, [...alike, column]);
  });
  return columns;
}

/** The ANB, ORB and INV of a condition. */
function branches(node: Expression, outer?: string): number {
  if (node.kind === 'unary') return node.operand.kind === 'binary' ? 1 + branches(node.operand, 'NOT') : 0;
  if (node.kind !== 'binary' || !/AND|OR/.test(node.operator)) return 0;
  const { operator, left, right } = node;
  return Number(!!outer && outer !== operator) + branches(left, operator) + branches(right, operator);
}

/** The instructions of an occurrence that end up in the block. Of a condition that the caller works out, one does. */
function sizeOf({ items, holes }: Occurrence, columns: Column[]): number {
  let size = items.reduce((total, item) => total + item.size, 0);
  for (const column of columns) {
    if (!column.varies) continue;
    for (const i of column.holes) {
      const { value, folded } = holes[i];
      if (folded) size -= folded.contacts.length - 1 + branches(value);
    }
  }
  return size;
}

interface Cell {
  span: Span;
  bit?: number;
  isWritten: boolean;
  isParameter: boolean;
}

/** Parameters are copied. So nothing that is written may be reached in two ways, unless both are globals. */
function aliases({ items, holes }: Occurrence, columns: Column[]): boolean {
  const cells: Cell[] = [];
  for (const { holes: own, isWritten, varies } of columns) {
    for (const { span, value } of holes[own[0]].folded?.contacts ?? [holes[own[0]]]) {
      if (span && value.kind === 'device') cells.push({ span, bit: value.device.bit, isWritten, isParameter: varies });
    }
  }
  // Nearly all of a rung's devices are its own holes, which need not be looked at again.
  let inHoles: Set<Device | undefined> | undefined;
  for (const item of items) {
    for (const { span, role, device } of item.unnamed) {
      if (!device || !(inHoles ??= devicesIn(holes)).has(device))
        cells.push({ span, bit: undefined, isWritten: role !== 'read', isParameter: false });
    }
  }
  const clash = (a: Cell, b: Cell): boolean =>
    overlaps(a.span, b.span) &&
    (a.isParameter || b.isParameter) &&
    (a.bit === undefined || b.bit === undefined || a.bit === b.bit);
  return cells.some((a) => a.isWritten && cells.some((b) => a !== b && clash(a, b)));
}

function largest(groups: Iterable<Occurrence[]>): Occurrence[] {
  return [...groups].reduce((best, group) => (group.length > best.length ? group : best), []);
}

/**
 * Large units come before fragments, and few parameters before many. A block must hide something: one whose call
 * would name nearly every operand again reads no better than its rungs.
 */
function meritOf(occurrences: Occurrence[], size: number, parameters: number, limits: Limits): number {
  const [{ holes, items }] = occurrences;
  const hidden = size - parameters;
  if (size < limits.fewestInstructions || hidden < FEWEST_HIDDEN || parameters === 0) return 0;
  if (items.length === 1 && holes.length - parameters < 1) return 0;
  let statements = 0;
  visitStatements(
    items.map(({ statement }) => statement),
    ({ kind }) => (statements += Number(kind !== 'rung' && kind !== 'comment')),
  );
  // One short statement that stands twice would only become three.
  if (statements === 1 && occurrences.length === 2 && size < 2 * limits.fewestInstructions) return 0;
  const worth = size + WEIGHT_OF_STATEMENTS * (statements - 1) - parameters / 2;
  return worth * (occurrences.length - 1) ** WEIGHT_OF_USES;
}

/** The most occurrences of a group that one block can serve. */
export function assess(group: Occurrence[], limits: Limits): Candidate | undefined {
  let occurrences = group;
  while (occurrences.length >= 2) {
    const columns = columnsOf(occurrences);
    const safe = occurrences.filter((one) => !aliases(one, columns));
    const parameters = columns.filter(({ varies, isOwn }) => varies && !isOwn);
    if (safe.length < occurrences.length) occurrences = safe;
    else if (parameters.length > limits.mostParameters) {
      // Keep the occurrences that agree in one more place.
      const agreeing = (column: Column): Occurrence[] =>
        largest(groupBy(occurrences, ({ holes }) => holes[column.holes[0]].key).values());
      occurrences = largest(parameters.map(agreeing).filter(({ length }) => length < occurrences.length));
    } else {
      const size = occurrences.reduce((least, one) => Math.min(least, sizeOf(one, columns)), Infinity);
      return {
        occurrences,
        columns,
        parameters: parameters.length,
        size,
        merit: meritOf(occurrences, size, parameters.length, limits),
      };
    }
  }
  return undefined;
}

/** The ways to add one rung to the occurrences: it shares what they write or what varies, and can move up to them. */
function extensions({ occurrences, columns }: Candidate, variant: number): Occurrence[][] {
  const members = new Set<Item>();
  for (const { items } of occurrences) for (const item of items) members.add(item);
  const ties = columns.filter((one) => (one.varies || one.isWritten) && !one.isOwn).flatMap(({ holes }) => holes);
  const groups = new Map<string, { distance: number; claimed: Set<Item>; occurrences: Occurrence[] }>();
  for (const { items, holes } of occurrences) {
    const own: Key[] = [];
    for (const i of ties)
      if (holes[i].span && !own.includes(holes[i].whole ?? holes[i].key)) own.push(holes[i].whole ?? holes[i].key);
    const last = items[items.length - 1];
    const seen: string[] = [];
    for (const next of followersOf(last, variant, own)) {
      const shape = next.shapes?.[variant];
      if (!shape || members.has(next) || !canJoin(items, next)) continue;
      const grown = { items: [...items, next], holes: holes.concat(shape.holes) };
      const key = `${shape.key} ${wiringOf(grown.holes)}`;
      const group = groups.get(key) ?? { distance: 0, claimed: new Set(), occurrences: [] };
      if (seen.includes(key) || group.claimed.has(next)) continue;
      seen.push(key);
      group.claimed.add(next);
      group.distance += next.position - last.position;
      group.occurrences.push(grown);
      groups.set(key, group);
    }
  }
  return [...groups.values()]
    .filter((group) => group.occurrences.length >= 2)
    .sort((a, b) => b.occurrences.length - a.occurrences.length || a.distance - b.distance)
    .map((group) => group.occurrences);
}

/** Whether the rungs have begun to repeat a part that is large enough to be a block of its own. */
function repeatsItself({ occurrences: [{ items }] }: Candidate, variant: number, limits: Limits): boolean {
  const forms = items.map(({ shapes }) => shapes?.[variant].key);
  return forms.some((_, period) => {
    const size = items.slice(0, period).reduce((total, item) => total + item.size, 0);
    return (
      size >= limits.fewestInstructions &&
      forms.length >= period + Math.min(period, 3) &&
      forms.every((form, i) => i < period || form === forms[i - period])
    );
  });
}

/** The best block that starts with one of these rungs. `variant` tells which of their shapes to go by. */
export function grow(seeds: Item[], variant: number, limits: Limits): Candidate | undefined {
  const occurrences = seeds
    .filter(({ taken }) => !taken)
    .map((item) => ({ items: [item], holes: item.shapes?.[variant].holes ?? [] }));
  let best: Candidate | undefined;
  for (let candidate = assess(occurrences, limits); candidate;) {
    if (repeatsItself(candidate, variant, limits)) break;
    if (candidate.merit > (best?.merit ?? 0)) best = candidate;
    if (candidate.occurrences[0].items.length >= MOST_RUNGS) break;
    let next: Candidate | undefined;
    for (const group of extensions(candidate, variant).slice(0, 4)) {
      const grown = group.length > (next?.occurrences.length ?? 0) ? assess(group, limits) : undefined;
      if (grown && grown.occurrences.length > (next?.occurrences.length ?? 0)) next = grown;
    }
    candidate = next;
  }
  return best;
}
