// Turns outputs into the lines of a list. Neighbours whose conditions start alike become one rung, with MPS.
import type { CpuProfile } from '../../../model/cpu.ts';
import type { Instruction } from '../../../model/ladder.ts';
import { deviceAt } from '../../../model/location.ts';
import { special } from '../../../model/special.ts';
import { branches, contact, isLabel, keyOf, ON, remembers, slotOf, termsOf } from './code.ts';
import type { Condition, Item, Output, Slot, Term } from './code.ts';
import { disturbs } from './footprint.ts';
import { MOST_ROWS } from './limits.ts';
import { Writer, type Machine } from './writer.ts';

export interface Line {
  mnemonic: string;
  operands: Term[];
  statements?: string[];
  notes?: string[];
  /** The original rung. */
  source?: Instruction[];
}

type Joins = 'LD' | 'AND' | 'OR';

const CLOSED = { LD: 'LDI', AND: 'ANI', OR: 'ORI' };
/** Outputs that need not share a rung stop doing so when it would no longer fit a screen. */
const MOST_JOINED_ROWS = 20;
/** Levels of the MPS stack that are kept for outputs that must share a result. */
const PINNED_LEVELS = 6;

/** The blocks that are open at once while it is worked out, its own included. */
function blocksOf(condition: Condition): number {
  if (!('parts' in condition)) return 1;
  return Math.max(...condition.parts.map((part, i) => ('parts' in part ? blocksOf(part) + Math.min(i, 1) : 1)));
}

function rowsOf(condition: Condition): number {
  if (!('parts' in condition)) return 1;
  const rows = condition.parts.map(rowsOf);
  return condition.kind === 'OR' ? rows.reduce((a, b) => a + b) : Math.max(...rows);
}

/** Moves to rungs of their own the parts of a condition that the CPU's stack, or the editor's page, cannot hold. */
export function withinLimits(machine: Machine, items: Item[]): Item[] {
  const writer = new Writer(machine, false);
  const spill = (condition: Condition): Condition => {
    const bit = writer.slot('bit', 1, 'temporary');
    writer.output([condition], 'OUT', [bit]);
    return contact(bit);
  };
  const fit = (condition: Condition): Condition => {
    if (!('parts' in condition)) return condition;
    const isLarge = (one: Condition): boolean =>
      blocksOf(one) >= machine.limits.blocks - 1 || rowsOf(one) > MOST_ROWS - 1;
    const parts = condition.parts.map(fit).map((part) => (isLarge(part) ? spill(part) : part));
    if (condition.kind === 'AND') return { ...condition, parts };
    let gathered: Condition[] = [];
    for (const part of parts) {
      const isFull = rowsOf({ kind: 'OR', parts: [...gathered, part] }) > MOST_ROWS;
      gathered = [...(isFull ? [spill({ kind: 'OR', parts: gathered })] : gathered), part];
    }
    return { ...condition, parts: gathered };
  };
  for (const item of items) {
    const isLarge =
      item.kind === 'output' &&
      item.when.some((one) => blocksOf(one) >= machine.limits.blocks || rowsOf(one) > MOST_ROWS);
    const fitted = item.kind === 'output' && isLarge ? { ...item, when: item.when.map(fit) } : item;
    writer.items.push(fitted);
  }
  return writer.items;
}

/** Drops jumps to the next line and labels that nothing names, and gives labels that stand together one pointer. */
export function withFewerJumps(items: Item[], named: Set<Slot>): Item[] {
  const labelAt = (item: Item | undefined): Slot | undefined => (isLabel(item) ? slotOf(item.operands[0]) : undefined);
  const kept = items.filter((item, at) => {
    if (item.kind !== 'output' || item.mnemonic !== 'CJ' || item.notes || item.when.length > 0) return true;
    for (
      let i = at + 1;
      i < items.length && (items[i].kind === 'rung' || items[i].kind === 'text' || isLabel(items[i]));
      i++
    )
      if (labelAt(items[i]) === slotOf(item.operands[0])) return false;
    return true;
  });
  const used = new Set(kept.flatMap((item) => (item.kind === 'output' ? termsOf(item).map(slotOf) : [])));
  const same = new Map<Slot | undefined, Term>();
  const done: Item[] = [];
  let previous: (Item & { kind: 'line' }) | undefined;
  for (const item of kept) {
    const slot = labelAt(item);
    if (slot && isLabel(item) && !named.has(slot) && !item.notes && (!used.has(slot) || previous)) {
      const earlier = slotOf(previous?.operands[0]);
      if (previous) same.set(slot, previous.operands[0]);
      if (earlier) earlier.wanted ??= slot.wanted;
      continue;
    }
    if (item.kind === 'output' || item.kind === 'line')
      previous = slot && isLabel(item) && !named.has(slot) ? item : undefined;
    done.push(item);
  }
  return done.map((item) =>
    item.kind === 'output' && item.mnemonic.startsWith('CJ')
      ? { ...item, operands: [same.get(slotOf(item.operands[0])) ?? item.operands[0]] }
      : item,
  );
}

class RungWriter {
  readonly lines: Line[] = [];
  private statements: string[] = [];
  private source: Instruction[] | undefined;
  private readonly machine: Machine;
  private readonly cpu: CpuProfile;

  constructor(machine: Machine) {
    this.machine = machine;
    this.cpu = machine.cpu;
  }

  private line(mnemonic: string, operands: Term[] = [], notes?: string[]): void {
    this.lines.push({
      mnemonic,
      operands,
      ...(this.statements.length > 0 && { statements: this.statements }),
      ...(notes && { notes }),
      source: this.source,
    });
    this.statements = [];
  }

  private condition(joins: Joins, condition: Condition): void {
    switch (condition.kind) {
      case 'constant': {
        const relay = special(this.cpu, condition.value ? 'AlwaysOn' : 'AlwaysOff');
        return this.line(joins, relay ? [deviceAt(this.cpu, relay)] : []);
      }
      case 'contact':
        return this.line(condition.closed ? CLOSED[joins] : joins, [condition.bit]);
      case 'test':
        return this.line(joins + condition.suffix, condition.operands);
      case 'result':
        return this.line(condition.mnemonic);
      default: {
        const { kind, parts } = condition;
        parts.forEach((part, i) => this.condition(i > 0 || joins === kind ? kind : 'LD', part));
        if (joins !== 'LD' && joins !== kind) this.line(joins === 'AND' ? 'ANB' : 'ORB');
      }
    }
  }

  /** Runs of outputs that share their factor at `depth`, or have none there. */
  private groups(outputs: Output[], depth: number, levels: number): Output[][] {
    const groups: Output[][] = [];
    for (const output of outputs) {
      const group = groups.at(-1) ?? [];
      const [own, last] = [output.when.at(depth), group.at(-1)];
      const other = last?.when.at(depth);
      const isPinned = own?.pin !== undefined && own.pin === other?.pin;
      const isShared = (): boolean => {
        if (!last || !own || !other) return !!last && own === other;
        const rows = group.reduce((total, { when }) => total + Math.max(1, ...when.slice(depth + 1).map(rowsOf)), 0);
        const hasRoom = levels < this.machine.limits.branches - PINNED_LEVELS && rows < MOST_JOINED_ROWS;
        return (
          hasRoom &&
          !branches(last) &&
          last.mnemonic !== 'MC' &&
          !remembers([own]) &&
          keyOf(own) === keyOf(other) &&
          !disturbs(this.cpu, group, [own])
        );
      };
      if (isPinned || isShared()) group.push(output);
      else groups.push([output]);
    }
    return groups;
  }

  /** The result so far is that of the first `depth` factors, which all these outputs have. */
  private branch(outputs: Output[], depth: number, levels: number): void {
    let groups = this.groups(outputs, depth, levels);
    // The ELSE of a long CASE has thousands of factors in a row, too many for a call each.
    while (groups.length === 1 && outputs[0].when.length > depth) {
      this.condition('AND', outputs[0].when[depth++]);
      groups = this.groups(outputs, depth, levels);
    }
    const last = groups.length - 1;
    const first = groups.findIndex(([{ when }]) => when.length > depth);
    // An LD straight after an output would start a new rung.
    const opensBlock = first > 0 && groups[first][0].when[depth].kind === 'OR';
    const push = first < 0 || (first === last && !opensBlock) ? Infinity : opensBlock ? first - 1 : first;
    groups.forEach((group, i) => {
      if (i >= push) this.line(i === push ? 'MPS' : i === last ? 'MPP' : 'MRD');
      const factor = group[0].when.at(depth);
      if (!factor) for (const { mnemonic, operands, notes } of group) this.line(mnemonic, operands, notes);
      else {
        this.condition('AND', factor);
        this.branch(group, depth + 1, levels + Number(i >= push && i < last));
      }
    });
  }

  private rungs(given: Output[], onRail: boolean): void {
    const direct = onRail ? given.findIndex(({ when }) => when.length > 0) : 0;
    for (const { mnemonic, operands, notes } of direct < 0 ? given : given.slice(0, direct))
      this.line(mnemonic, operands, notes);
    const outputs =
      direct < 0 ? [] : given.slice(direct).map((output) => (output.when.length ? output : { ...output, when: [ON] }));
    for (const group of this.groups(outputs, 0, 0)) {
      const [{ mnemonic, operands, when, notes }] = group;
      if (group.length === 1 && mnemonic === 'CJ' && when[0] === ON && this.cpu.family !== 'FX')
        this.line('JMP', operands, notes);
      else {
        this.condition('LD', when[0]);
        this.branch(group, 1, 0);
      }
    }
  }

  write(items: Item[]): void {
    let outputs: Output[] = [];
    const flush = (): void => {
      if (outputs.length) this.rungs(outputs, this.lines.at(-1)?.mnemonic === 'STL' && this.statements.length === 0);
      outputs = [];
    };
    for (const item of items) {
      if (item.kind === 'output') outputs.push(item);
      else flush();
      if (item.kind === 'rung' && item.source?.length) this.source = item.source;
      if (item.kind === 'text') this.statements.push(item.text);
      if (item.kind === 'line') this.line(item.mnemonic, item.operands, item.notes);
    }
  }
}

/** The items must end in a line, such as END, which takes the last statements. */
export function linesOf(machine: Machine, items: Item[]): Line[] {
  const writer = new RungWriter(machine);
  writer.write(items);
  return writer.lines;
}
