// The values of all variables: their storage, their state at power-on, and access from outside the program.
import { elementCount, type Initial, type Variable } from '../../grammar/checked.ts';
import { DeviceMemory } from '../memory.ts';
import { read, write } from './access.ts';
import { fit } from './operations.ts';
import { deviceAddress, isArray, membersOf, wordsOf, type Place, type Storage } from './storage.ts';

/** What generated code works on, under the short names that it uses. */
export interface Arrays {
  /** The private cells: as integers, as REAL, and for LREAL and TIME. */
  n: Int32Array;
  r: Float32Array;
  d: DataView;
  /** The private cells at power-on. */
  image: Int32Array;
  /** DeviceMemory's bits, words and view. */
  x: Uint8Array;
  w: Int16Array;
  v: DataView;
  /** Storage.shadows. */
  h: Uint8Array;
}

/** BOOL is 0 or 1, WORD and DWORD are unsigned, and TIME is in milliseconds. `set` cuts a value to the type. */
export interface Watch {
  get(): number;
  set(value: number): void;
}

type Range = [number, number];

function extend(ranges: Range[], start: number, end: number): void {
  const last = ranges.at(-1);
  if (last?.[1] === start) last[1] = end;
  else ranges.push([start, end]);
}

/** Runs generated text with the given names in scope. They are constants, so that V8 can build them into the code. */
export function link<T>(scope: object, text: string): T {
  return new Function('scope', `"use strict";const{${Object.keys(scope)}}=scope;${text}`)(scope) as T;
}

export class State {
  readonly memory = new DeviceMemory();
  readonly arrays: Arrays;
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
    const n = new Int32Array(storage.cells);
    const cells = { n, r: new Float32Array(n.buffer), d: new DataView(n.buffer), image: new Int32Array(n.length) };
    this.arrays = { ...cells, x: memory.bits, w: memory.words, v: memory.view, h: Uint8Array.from(storage.shadows) };
    for (const owner of storage.roots.keys()) {
      const variable = 'label' in owner ? owner : undefined;
      this.prepare(storage.root(owner), variable?.initial, variable?.label.retain ?? false);
    }
    cells.image.set(n);
    const { volatile, retained } = this.ranges;
    this.deviceImages = { volatile: memory.save(volatile.bytes), retained: memory.save(retained.bytes) };
  }

  initialise(kind: 'volatile' | 'retained'): void {
    const { n, image } = this.arrays;
    const { cells, bytes } = this.ranges[kind];
    for (const [start, end] of cells) n.set(image.subarray(start, end), start);
    this.memory.restore(bytes, this.deviceImages[kind]);
  }

  watch(place: Place): Watch {
    const value = place.type === 'BOOL' ? '(value?1:0)' : fit(place.type, 'value');
    const scope = { ...this.arrays, fround: Math.fround };
    return link<Watch>(scope, `return{get:()=>${read(place)},set(value){${write(place, value)}}}`);
  }

  /** Writes the initial values of a place, and notes its ranges. */
  private prepare(place: Place, initial: Initial | undefined, retain: boolean): void {
    const { storage } = this;
    const { type, cell, device } = place;
    const { cells, bytes } = this.ranges[retain ? 'retained' : 'volatile'];
    if (isArray(type)) {
      const values = initial as Initial[] | undefined;
      for (let fixed = 0, count = elementCount(type); fixed < count; fixed++) {
        this.prepare(storage.element(place, { fixed }), values?.[fixed], retain);
      }
    } else if (typeof type !== 'string') {
      const values = initial as Map<Variable, Initial> | undefined;
      for (const member of membersOf(type)) {
        const kept = retain || member.label.retain === true;
        this.prepare(storage.member(place, member), values?.get(member) ?? member.initial, kept);
      }
    } else if (device) {
      const { fixed } = deviceAddress(device);
      const start = type === 'BOOL' ? fixed : this.memory.words.byteOffset + 2 * fixed;
      extend(bytes, start, start + (type === 'BOOL' ? 1 : 2 * wordsOf(type)));
      if (initial) this.put(new DataView(this.memory.bytes.buffer), start, type, initial as number);
    } else {
      extend(cells, cell.fixed, cell.fixed + storage.sizeOf(type));
      const stored = type === 'REAL' || storage.sizeOf(type) === 2 ? type : 'DINT';
      if (initial) this.put(this.arrays.d, 4 * cell.fixed, stored, initial as number);
    }
  }

  private put(view: DataView, at: number, type: string, value: number): void {
    if (type === 'BOOL') view.setUint8(at, value);
    else if (type === 'INT' || type === 'WORD' || type === 'UINT') view.setInt16(at, value, true);
    else if (type === 'DINT' || type === 'DWORD' || type === 'UDINT') view.setInt32(at, value, true);
    else if (type === 'REAL') view.setFloat32(at, value, true);
    else view.setFloat64(at, value, true);
  }
}
