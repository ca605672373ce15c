// The values of all variables: their storage, their state at power-on, and access from outside the program.
import { elementCount, type Initial, type Variable } from '../../grammar/checked.ts';
import { DeviceMemory } from '../memory.ts';
import type { Watch } from '../watch.ts';
import { deviceBytes, isArray, type Place, type Storage } from './storage.ts';
import { watchOf } from './watches.ts';

/** What generated code works on, under the short names that it uses. */
export interface Arrays {
  /** The private cells: as integers, as REAL, and for LREAL and TIME. */
  n: Int32Array;
  r: Float32Array;
  d: DataView;
  /** All ones, and no less than the number of any cell. `n` has room for any variable from there. */
  m: number;
  /** The private cells at power-on. */
  image: Int32Array;
  /** DeviceMemory's bits, words and view. */
  x: Uint8Array;
  w: Int16Array;
  v: DataView;
  /** Storage.shadows. */
  h: Uint8Array;
}

type Range = [number, number];

function extend(ranges: Range[], start: number, end: number): void {
  const last = ranges.at(-1);
  if (last?.[1] === start) last[1] = end;
  else ranges.push([start, end]);
}

/** Labels are declared in any order, and a few long ranges are restored far sooner than many short ones. */
function merged(ranges: Range[]): Range[] {
  const joined: Range[] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) extend(joined, start, end);
  return joined;
}

/** Runs generated text with the given names in scope. Nothing assigns to them, so V8 can build them into the code. */
export function link<T>(scope: object, text: string): T {
  return new Function(...Object.keys(scope), `"use strict";${text}`)(...Object.values(scope)) as T;
}

export class State {
  readonly memory = new DeviceMemory();
  readonly arrays: Arrays;
  /** The part of `n` that is in use. */
  readonly cells: Int32Array;
  private readonly bytes = new DataView(this.memory.bytes.buffer);
  private readonly storage: Storage;
  /** The cells, and the bytes of device memory, that a power cycle clears and that it keeps. */
  private readonly ranges = {
    volatile: { cells: [] as Range[], bytes: [] as Range[] },
    retained: { cells: [] as Range[], bytes: [] as Range[] },
  };
  private readonly deviceImages: Record<'volatile' | 'retained', Uint8Array>;

  constructor(storage: Storage) {
    this.storage = storage;
    const { memory } = this;
    const m = -1 >>> Math.clz32(storage.cells | 1);
    const n = new Int32Array(m + 1 + storage.cells);
    this.cells = n.subarray(0, storage.cells);
    const cells = {
      n,
      m,
      r: new Float32Array(n.buffer),
      d: new DataView(n.buffer),
      image: new Int32Array(storage.cells),
    };
    this.arrays = { ...cells, x: memory.bits, w: memory.words, v: memory.view, h: storage.shadows };
    for (const owner of storage.roots.keys()) {
      const variable = 'label' in owner ? owner : undefined;
      this.prepare(storage.root(owner), variable?.initial, variable?.label.retain ?? false);
    }
    cells.image.set(this.cells);
    const { volatile, retained } = this.ranges;
    for (const kind of [volatile, retained]) kind.bytes = merged(kind.bytes);
    this.deviceImages = { volatile: memory.save(volatile.bytes), retained: memory.save(retained.bytes) };
  }

  initialise(kind: 'volatile' | 'retained'): void {
    const { n, image } = this.arrays;
    const { cells, bytes } = this.ranges[kind];
    for (const [start, end] of cells) n.set(image.subarray(start, end), start);
    this.memory.restore(bytes, this.deviceImages[kind]);
  }

  watch(place: Place): Watch {
    const { type, cell, device } = place;
    if (device) return watchOf(this.bytes, deviceBytes(device, type)[0], type as string, false);
    return watchOf(this.arrays.d, 4 * cell.fixed, type as string, true);
  }

  /** Writes the initial values of a place, and notes its ranges. */
  private prepare(place: Place, initial: Initial | undefined, retain: boolean): void {
    const { storage } = this;
    const { type } = place;
    if (isArray(type)) {
      const values = initial as Initial[] | undefined;
      const count = elementCount(type);
      const given = typeof type.element === 'string' ? Math.min(values?.length ?? 0, count) : count;
      for (let fixed = 0; fixed < given; fixed++)
        this.prepare(storage.element(place, { fixed }), values?.[fixed], retain);
      for (let fixed = given; fixed < count;) {
        const run = storage.runAt(place, fixed);
        this.note(storage.element(place, { fixed }), run, retain);
        fixed += run;
      }
    } else if (typeof type !== 'string') {
      const values = initial as Map<Variable, Initial> | undefined;
      for (const member of type.members.values()) {
        const kept = retain || member.label.retain === true;
        this.prepare(storage.member(place, member), values?.get(member) ?? member.initial, kept);
      }
    } else {
      this.note(place, 1, retain);
      if (initial) this.watch(place).set(initial as number);
    }
  }

  /** Notes the range of a scalar, and of the like ones that follow it up to `count`. */
  private note({ type, cell, device }: Place, count: number, retain: boolean): void {
    const { cells, bytes } = this.ranges[retain ? 'retained' : 'volatile'];
    const [start, size] = device ? deviceBytes(device, type) : [cell.fixed, this.storage.sizeOf(type)];
    extend(device ? bytes : cells, start, start + count * size);
  }
}
