// One scan of a program as a circuit, from any state. It only guides the stimuli: a verdict rests on running the two
// programs. It must allow all that the program can do, since an outcome that it rules out is left out of the coverage;
// what it does not follow, it leaves unknown.
import { addTo } from '../../model/groups.ts';
import type { Area } from '../../model/location.ts';
import { cellKey, cellWidth, type Cell } from '../cell.ts';
import { BEYOND_REACH, Circuit, HIGH, invert, LOW, type Bit } from './circuit.ts';
import { chosen, type Word } from './words.ts';

/** A value that is only built if some condition reads it. */
export type Lazy = () => Word;

export function lazy(make: () => Word): Lazy {
  let word: Word | undefined;
  return () => (word ??= make());
}

/** What an input of the circuit stands for. Those that have no source are unknown. */
export type Source =
  | { kind: 'cell'; cell: Cell; bit: number; width: number }
  /** State that cannot be set, such as an edge memory. The scan before must leave it as needed. */
  | { kind: 'hidden'; key: string }
  | { kind: 'clock'; periodMs: number }
  | { kind: 'interrupt'; pointer: number }
  | { kind: 'firstScan' | 'longScan' | 'answered' };

/** Where an output stores, so that a goal can keep later outputs from hiding it. */
export interface Write {
  enable: Bit;
  /** The next write to the same cell. */
  next?: Write;
  /** The ways in which the value is read before that. */
  readers: Route[];
}

/** The bits that let a value decide an output, and what that output writes. No write means that it shows anyway. */
export interface Route {
  bits: Bit[];
  write?: Write;
}

/** Something worth seeing in a scan: `bits`, on any one of the `routes`. */
export interface Goal {
  bits: Bit[];
  routes: Route[];
  /** The ladder output that it was made for. */
  probe?: number;
}

interface Slot {
  cell: Cell;
  value: Lazy;
  /** The length of the chain of lazy values behind `value`. */
  depth: number;
  last?: Write;
  /** How many of its area's sweeps it has taken in. */
  swept: number;
}

/**
 * A write to many devices, or to one that an index picks. It is applied to each device when that is next used.
 * Without `value` the device becomes unknown.
 */
export type Sweep = (cell: Cell & { kind: 'device' }) => { enable: Bit; value?: Lazy } | undefined;

export interface TimerUse {
  area: Area;
  number: number;
  baseMs: number;
  preset: number;
}

const LONGEST_CHAIN = 150;

export class ScanModel {
  readonly circuit = new Circuit();
  /** By the number of the node. */
  readonly sources: (Source | undefined)[] = [];
  readonly cellInputs: { cell: Cell; bits: Word }[] = [];
  readonly goals: Goal[] = [];
  /** By the simulation's probe number: when it sees a false rung, and when a true one. */
  readonly outcomes = new Map<number, [Bit, Bit]>();
  readonly timers: TimerUse[] = [];
  /** What decides whether the user's loops go on. */
  readonly loopTests = new Set<Bit>();
  /** For each timer that is no device: the milliseconds that it has left, if it is running now. */
  readonly countdowns: (() => number[])[] = [];
  readonly firstScan = this.input({ kind: 'firstScan' }, 50, 0);
  /** A scan so long that every running timer runs out. */
  readonly longScan = this.input({ kind: 'longScan' }, 50, 0);
  readonly answered = this.input({ kind: 'answered' }, BEYOND_REACH, 0);
  private readonly slots = new Map<string, Slot>();
  private readonly sweeps = new Map<Area, Sweep[]>();
  private readonly hiddenBits = new Map<string, Bit>();
  private readonly clocks = new Map<number, Bit>();
  readonly canSet: (cell: Cell) => boolean;

  constructor(canSet: (cell: Cell) => boolean) {
    this.canSet = canSet;
  }

  input(source: Source, whenTrue: number, whenFalse = whenTrue): Bit {
    const bit = this.circuit.input(whenTrue, whenFalse);
    while (this.sources.length < bit >> 1) this.sources.push(undefined);
    this.sources.push(source);
    return bit;
  }

  unknown(width: number): Word {
    return Array.from({ length: width }, () => this.circuit.input(BEYOND_REACH));
  }

  /** An unknown bit that is best taken to be false, such as "this is not the first pass of the loop". */
  unlikely(): Bit {
    return this.circuit.input(BEYOND_REACH, 0);
  }

  clock(periodMs: number): Bit {
    const bit = this.clocks.get(periodMs) ?? this.input({ kind: 'clock', periodMs }, 3);
    this.clocks.set(periodMs, bit);
    return this.circuit.and(bit, invert(this.firstScan));
  }

  /** The present value of a hidden bit, which is off at power-on. */
  hidden(key: string): Bit {
    const bit =
      this.hiddenBits.get(key) ?? this.circuit.and(this.input({ kind: 'hidden', key }, 5), invert(this.firstScan));
    this.hiddenBits.set(key, bit);
    return bit;
  }

  setHidden(key: string, enable: Bit, value: Bit): void {
    this.hiddenBits.set(key, this.circuit.choose(enable, value, this.hidden(key)));
  }

  private slot(cell: Cell): Slot {
    const key = cellKey(cell);
    let slot = this.slots.get(key);
    if (!slot) {
      const start = (): Word => {
        if (!this.canSet(cell)) return this.unknown(cellWidth(cell));
        const bits = Array.from({ length: cellWidth(cell) }, (_, bit) =>
          this.input({ kind: 'cell', cell, bit, width: cellWidth(cell) }, 1),
        );
        this.cellInputs.push({ cell, bits });
        return bits;
      };
      this.slots.set(key, (slot = { cell, value: lazy(start), depth: 0, swept: 0 }));
    }
    const sweeps = (cell.kind === 'device' && this.sweeps.get(cell.area)) || [];
    // Unknown values in a row count as one, or the circuit would grow with the product of sweeps and devices.
    let spoiled = LOW;
    while (slot.swept < sweeps.length && cell.kind === 'device') {
      const write = sweeps[slot.swept++](cell);
      if (write?.value) {
        this.spoil(slot, spoiled);
        spoiled = LOW;
        this.store(slot, write.enable, write.value);
      } else if (write) spoiled = this.circuit.or(spoiled, write.enable);
    }
    this.spoil(slot, spoiled);
    return slot;
  }

  private spoil(slot: Slot, enable: Bit): void {
    if (enable !== LOW) this.store(slot, enable, () => this.unknown(cellWidth(slot.cell)));
  }

  private store(slot: Slot, enable: Bit, value: Lazy): Write {
    const write: Write = { enable, readers: [] };
    if (enable === LOW) return write;
    const before = slot.value;
    slot.value = enable === HIGH ? lazy(value) : lazy(() => chosen(this.circuit, enable, value(), before()));
    // Lazy values call one another, and too long a chain would overflow the stack.
    if (++slot.depth % LONGEST_CHAIN === 0) slot.value();
    if (slot.last) slot.last.next = write;
    return (slot.last = write);
  }

  read(cell: Cell): Lazy {
    return this.slot(cell).value;
  }

  /** The write that the cell's present value comes from, if any. */
  writerOf(cell: Cell): Write | undefined {
    return this.slot(cell).last;
  }

  write(cell: Cell, enable: Bit, value: Lazy): Write {
    return this.store(this.slot(cell), enable, value);
  }

  sweep(area: Area, sweep: Sweep): void {
    addTo(this.sweeps, area, sweep);
  }

  /** Notes that a probe sees `rung` whenever `reached` holds. */
  probe(number: number, reached: Bit, rung: Bit): void {
    const { circuit } = this;
    const [off, on] = this.outcomes.get(number) ?? [LOW, LOW];
    this.outcomes.set(number, [
      circuit.or(off, circuit.and(reached, invert(rung))),
      circuit.or(on, circuit.and(reached, rung)),
    ]);
  }

  /** Call it last: it links each write to the sweeps after it. */
  finish(): void {
    for (const { cell } of this.slots.values()) this.slot(cell);
  }
}
