// The frame that runs a data instruction. A new instruction needs a catalogue line, and a routine under the name of
// its operation in one of the tables in instructions/:
//
//   data(FX, 'MEAN', 'Mean', 'Source:INT[Count] >Target:INT Count:INT', 'Averages words.', { fails: true })
//
//   Mean(p: Pins<'Target' | 'Count', 'Source'>) {
//     if (p.Count < 1) return 'data';
//     p.Target = Math.trunc(p.Source.reduce((a, b) => a + b) / p.Count);
//   },
//
// The frame applies indexes, works out extents and checks ranges. It then gives the routine every operand by name:
//
// - One element is a number, and any other extent an array. Bits are 0 or 1, and words are signed.
// - Timers and counters are `Timing` objects. Text is its words, up to and including the one with the end mark.
// - A target holds its present value, so a routine may change only a part. Text that is only written starts empty.
//
// The routine assigns to its targets or changes them in place, and the frame stores them in operand order, cut to
// their type and extent. An array that is shorter than its extent leaves the rest alone; text is as long as its
// array. To store no target, return an error ('data', 'range', 'overflow') or 'unchanged'. Flags are stored last,
// even then, so set none before an error unless the CPU does.
import { constantExtent } from '../../model/access.ts';
import type { Resolved } from '../../model/catalogue/catalogue.ts';
import { TEXT_WORDS, type InstructionSpec, type OperandSpec, type OperandType } from '../../model/catalogue/spec.ts';
import type { Family, RuleSettings } from '../../model/cpu.ts';
import type { Device, Operand } from '../../model/operand.ts';
import { special, type ErrorKind, type SpecialName } from '../../model/special.ts';
import { bitAddress } from '../memory.ts';
import { indexReader, portOf, type Port } from './port.ts';
import type { CpuState } from './state.ts';
import { isTimingType, TimingPort, type Timing } from './timing.ts';

/** A routine's operands: the names of its numbers, its arrays, and its timers or counters. */
export type Pins<Numbers extends string, Arrays extends string = never, Timings extends string = never> = {
  [Name in Numbers]: number;
} & { [Name in Arrays]: number[] } & { [Name in Timings]: Timing };

/** What a routine sees of the CPU. */
export interface Cpu {
  readonly family: Family;
  readonly settings: RuleSettings;
  readonly spec: InstructionSpec;
  readonly operands: Operand[];
  /** The type of the first operand, and whether that has 16 bits or 32. */
  readonly type: OperandType;
  readonly width: 16 | 32;
  /** Whether a relay among the entry's `modes` or `flags` is on. Any other counts as off. */
  mode(name: SpecialName): boolean;
  /** Sets a relay among the entry's `flags`. Any other is left alone, so that families can share a routine. */
  flag(name: SpecialName, on: boolean | number): void;
  /** The number of bits in one element of an operand: fewer than its type has for a short digit group. */
  bitsOf(name: string): number;
  /** The rung, 0 or 1. Only a `continuous` instruction is run with 0. */
  readonly rung: number;
  readonly scanMs: number;
  /** For a `continuous` instruction: four numbers of this occurrence's own, which are 0 at power-on. */
  readonly kept: Float64Array;
}

export type Outcome = ErrorKind | 'unchanged' | void;
export type Routine<Operands = never> = (pins: Operands, cpu: Cpu) => Outcome;
export type Routines = Record<string, Routine>;

type Element = number | Timing;
export type AnyPins = Record<string, Element | Element[]>;

interface Slot extends OperandSpec {
  port: Port<Element>;
  single: boolean;
  /** The extent, where the listing decides it. */
  fixed: number | undefined;
  room: number;
  count: number;
}

const KEPT_NUMBERS = 4;
const NOTHING_KEPT = new Float64Array(0);
const TYPE_BITS: Partial<Record<OperandType, number>> = { BOOL: 1, DINT: 32, REAL: 32, LONG_COUNTER: 32, LREAL: 64 };

class Occurrence implements Cpu {
  readonly family: Family;
  readonly settings: RuleSettings;
  readonly spec: InstructionSpec;
  readonly type: OperandType;
  readonly width: 16 | 32;
  readonly kept: Float64Array;
  rung = 0;
  scanMs = 0;
  readonly operands: Operand[];
  private readonly state: CpuState;
  private readonly flags: readonly SpecialName[];
  private readonly flagAddresses: (number | undefined)[];
  private readonly modes: readonly SpecialName[];
  private readonly modeAddresses: (number | undefined)[];
  /** The value that each flag is to get, or -1. */
  private readonly pending: number[];

  constructor(state: CpuState, { spec, operands }: Resolved) {
    this.family = state.cpu.family;
    this.settings = state.cpu.settings;
    this.spec = spec;
    this.type = spec.operands[0]?.type ?? 'INT';
    this.width = TYPE_BITS[this.type] === 32 ? 32 : 16;
    this.kept = spec.continuous && spec.kind === 'data' ? state.newScratch(KEPT_NUMBERS) : NOTHING_KEPT;
    this.operands = operands;
    this.state = state;
    this.flags = spec.flags ?? [];
    this.modes = spec.modes ?? [];
    const addressOf = (name: SpecialName): number | undefined => {
      const relay = special(state.cpu, name);
      return relay?.area === 'SM' ? bitAddress(relay.area, relay.number) : undefined;
    };
    this.flagAddresses = this.flags.map(addressOf);
    this.modeAddresses = this.modes.map(addressOf);
    this.pending = this.flags.map(() => -1);
  }

  mode(name: SpecialName): boolean {
    const mode = this.modes.indexOf(name);
    const flag = this.flags.indexOf(name);
    const address = mode >= 0 ? this.modeAddresses[mode] : flag >= 0 ? this.flagAddresses[flag] : undefined;
    return address !== undefined && this.state.memory.bits[address] === 1;
  }

  flag(name: SpecialName, on: boolean | number): void {
    const i = this.flags.indexOf(name);
    if (i >= 0) this.pending[i] = on ? 1 : 0;
    // Only arithmetic has a borrow. Elsewhere the carry is a bit that was shifted out.
    if (on && (name === 'CarryFlag' || name === 'BorrowFlag') && this.flags.includes('BorrowFlag'))
      this.state.metLimit = true;
  }

  bitsOf(name: string): number {
    const i = this.spec.operands.findIndex((operand) => operand.name === name);
    const operand = this.operands[i];
    if (operand.kind === 'device' && operand.digits !== undefined) return 4 * operand.digits;
    return TYPE_BITS[this.spec.operands[i].type] ?? 16;
  }

  storeFlags(): void {
    for (let i = 0; i < this.pending.length; i++) {
      const address = this.flagAddresses[i];
      if (this.pending[i] >= 0 && address !== undefined) this.state.memory.bits[address] = this.pending[i];
      this.pending[i] = -1;
    }
  }
}

/** The number of words up to the end mark. More than there is room for, if it has none. */
function textLength({ port, room }: Slot): number {
  for (let i = 0; i < Math.min(room, TEXT_WORDS); i++) {
    const word = port.get(i) as number;
    if ((word & 0xff) === 0 || word >> 8 === 0) return i + 1;
  }
  return Infinity;
}

function firstWord({ port, room }: Slot): number {
  return room >= 1 ? (port.get(0) as number) : 0;
}

/** Gives the function that finds an extent at run time, once every port is aimed. */
function measurer(state: CpuState, slots: Slot[], operands: Operand[], position: number): () => number {
  const slot = slots[position];
  const { extent, fixed } = slot;
  if (fixed !== undefined) return () => fixed;
  if (extent.kind === 'text') return slot.role === 'write' ? () => 1 : () => textLength(slot);
  if (extent.kind === 'table') return () => Math.max(firstWord(slot), 0) * extent.times + extent.plus;

  // The other kinds are what they would be if the listing held today's values.
  const settlers = operands.map((operand, i): (() => Operand) => {
    if (extent.kind !== 'through') return () => ({ kind: 'integer', notation: 'K', value: firstWord(slots[i]) });
    if (operand.kind !== 'device') return () => operand;
    const index = indexReader(state, operand.index);
    return () => ({ kind: 'device', type: operand.type, number: operand.number + index() });
  });
  const needed = 'operands' in extent ? extent.operands : 'operand' in extent ? [position, extent.operand] : [];
  const settled = [...operands];
  return () => {
    for (const i of needed) settled[i] = settlers[i]();
    return constantExtent(extent, settled, position) ?? 1;
  };
}

function load({ port, single, count, role, extent }: Slot): Element | Element[] {
  if (single) return port.get(0);
  const elements: Element[] = [];
  if (extent.kind !== 'text' || role !== 'write') for (let i = 0; i < count; i++) elements.push(port.get(i));
  return elements;
}

function store({ port, single, count }: Slot, value: Element | Element[]): void {
  if (single) return port.set(0, value as Element);
  const elements = value as Element[];
  for (let i = 0; i < Math.min(count, elements.length); i++) port.set(i, elements[i]);
}

/**
 * Gives the action that runs `routine` on an instruction's operands. With `clipped`, a block that starts inside its
 * device range stops at the end of it.
 */
export function frame(state: CpuState, resolved: Resolved, routine: Routine, clipped = false): (on: number) => void {
  const { spec, operands } = resolved;
  const slots = spec.operands.map((operand, i): Slot => {
    const { type, extent } = operand;
    const port = isTimingType(type)
      ? new TimingPort(state, operands[i] as Device, type)
      : portOf(state, operands[i], type);
    const single = extent.kind === 'fixed' && extent.count === 1;
    const { name, role } = operand;
    return { name, role, type, extent, port, single, fixed: constantExtent(extent, operands, i), room: 0, count: 0 };
  });
  const measures = slots.map((_, i) => measurer(state, slots, operands, i));
  const targets = slots.filter(({ role }) => role !== 'read');
  const texts = targets.filter(({ extent }) => extent.kind === 'text');
  const cpu = new Occurrence(state, resolved);
  const pins: AnyPins = {};
  if (!clipped && slots.some(({ port, fixed }) => (fixed ?? 0) > port.aim())) state.mayFail();

  function execute(): Outcome {
    for (const slot of slots) slot.room = slot.port.aim();
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      slot.count = slot.fixed ?? measures[i]();
      if (slot.count > slot.room && !(clipped && slot.room >= 1)) return 'range';
      slot.count = Math.min(slot.count, slot.room);
    }
    for (const slot of slots) pins[slot.name] = load(slot);
    const outcome = (routine as Routine<AnyPins>)(pins, cpu);
    if (outcome) return outcome;
    for (const text of texts) {
      text.count = (pins[text.name] as Element[]).length;
      if (text.count > Math.min(text.room, TEXT_WORDS)) return 'range';
    }
    for (const target of targets) store(target, pins[target.name]);
  }

  return (on) => {
    cpu.rung = on;
    cpu.scanMs = state.scanMs;
    const outcome = execute();
    if (outcome && outcome !== 'unchanged') state.fail(outcome);
    cpu.storeFlags();
  };
}
