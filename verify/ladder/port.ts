// A port reads and writes the elements of one operand, whatever its spelling.
// With that of timing.ts there are four classes of port, which is the most whose calls V8 builds into their callers.
import { strideOf } from '../../model/access.ts';
import type { OperandType } from '../../model/catalogue/spec.ts';
import {
  areaKind,
  contains,
  locate,
  locateIndex,
  rangeOf,
  markerNumber,
  type Area,
  type Span,
} from '../../model/location.ts';
import type { Device, IndexRegister, Operand } from '../../model/operand.ts';
import { bitAddress, wordAddress } from '../memory.ts';
import type { CpuState } from './state.ts';

export interface Port<Element = number> {
  /** Applies the index registers as they are now. Returns how many elements fit in the device range from there. */
  aim(): number;
  get(element: number): Element;
  /** Cuts the value to the operand's type. */
  set(element: number, value: Element): void;
}

/** The longest block. Constants and buffer memory have no range, and a wild count must not exhaust memory. */
const UNLIMITED = 32767;

export const SMALLEST_REAL = 2 ** -126;
export const SMALLEST_LONG_REAL = 2 ** -1022;

const pattern = new DataView(new ArrayBuffer(8));

export function toInt(value: number): number {
  return (value << 16) >> 16;
}

/** Where an index lies in `words`, or -1. */
function indexAddress({ cpu }: CpuState, index: IndexRegister | undefined): number {
  return index ? wordAddress('Z', locateIndex(cpu, index).number) : -1;
}

function indexValue(words: Int16Array, address: number, isLong: boolean): number {
  return isLong ? (words[address] & 0xffff) | (words[address + 1] << 16) : words[address];
}

export function indexReader(state: CpuState, index: IndexRegister | undefined): () => number {
  if (!index) return () => 0;
  const [{ words }, address, isLong] = [state.memory, indexAddress(state, index), index.type === 'ZZ'];
  return () => indexValue(words, address, isLong);
}

/** Where an operand starts after indexing, and how much of its range lies ahead. */
export class Cursor {
  /** The number of the first point. */
  at = 0;
  protected readonly state: CpuState;
  protected readonly words: Int16Array;
  protected readonly first: number = -Infinity;
  protected readonly last: number = Infinity;
  protected readonly indexed: boolean = false;
  protected readonly fences: Span[];
  private readonly start: number = 0;
  private readonly index: number = -1;
  private readonly hasLongIndex: boolean = false;
  private readonly stride: number = 1;
  /** -1 for anything but a bit of a word. */
  private readonly firstBit: number = -1;
  private readonly fixedRoom: number = 0;

  constructor(state: CpuState, device: Device, type: OperandType) {
    const location = locate(state.cpu, device);
    if (location) ({ first: this.first, last: this.last } = rangeOf(state.cpu, location));
    this.state = state;
    this.words = state.memory.words;
    this.at = this.start = location?.number ?? device.number;
    this.indexed = device.index !== undefined;
    this.fences = state.fenced.filter((span) => span.area === location?.area && !contains(span, location));
    this.index = indexAddress(state, device.index);
    this.hasLongIndex = device.index?.type === 'ZZ';
    this.stride = strideOf(state.cpu, device, type);
    this.firstBit = device.bit ?? -1;
    this.fixedRoom = Math.max(this.room(), 1);
  }

  aim(): number {
    return this.indexed ? this.aimIndexed() : this.fixedRoom;
  }

  private aimIndexed(): number {
    this.at = this.start + indexValue(this.words, this.index, this.hasLongIndex);
    this.reach(this.at);
    return this.room();
  }

  /** Notes an index or a count that has led into the devices of the vendor's compiler. */
  protected reach(point: number): void {
    const { fences } = this;
    for (let i = 0; i < fences.length; i++)
      if (point >= fences[i].first && point <= fences[i].last) this.state.strayed = true;
  }

  private room(): number {
    const { at, stride, firstBit } = this;
    if (at < this.first || at > this.last) return 0;
    const points = this.last - at + 1;
    const elements = firstBit >= 0 ? 16 * points - firstBit : stride === 1 ? points : Math.floor(points / stride);
    return Math.min(elements, UNLIMITED) | 0;
  }
}

/** What an element is made of. `Bits` are single bits, contacts and digit groups; the others lie in words. */
const FORM = { Word: 0, Bits: 1, Double: 2, WordBit: 3, Real: 4, LongReal: 5 } as const;
type Form = typeof FORM;
const FORM_IN_WORDS: Partial<Record<OperandType, Form[keyof Form]>> = {
  BOOL: FORM.WordBit,
  DINT: FORM.Double,
  REAL: FORM.Real,
  LREAL: FORM.LongReal,
};

/** Points out of range read as 0. */
class DevicePort extends Cursor implements Port {
  private readonly form: number = FORM.Word;
  private readonly bits: Uint8Array;
  private readonly base: number = 0;
  /** 1 for 32-bit counters, whose points are two words each. */
  private readonly shift: number = 0;
  private readonly bit: number = 0;
  private readonly width: number = 1;
  private readonly unused: number = 0;

  constructor(state: CpuState, device: Device, type: OperandType, area?: Area) {
    super(state, device, type);
    const inBits = area && (areaKind(area) === 'bit' || (areaKind(area) === 'timing' && type === 'BOOL'));
    this.form = inBits ? FORM.Bits : (FORM_IN_WORDS[type] ?? FORM.Word);
    this.bits = state.memory.bits;
    if (area) this.base = (inBits ? bitAddress : wordAddress)(area, 0);
    this.shift = area === 'LC' ? 1 : 0;
    this.bit = device.bit ?? 0;
    this.width = device.digits === undefined ? 1 : 4 * device.digits;
    this.unused = type === 'INT' ? 16 : 0;
  }

  get(element: number): number {
    switch (this.form) {
      case 0 satisfies Form['Word']:
        if (element > 1) this.reach(this.at + element);
        return this.word(element);
      case 1 satisfies Form['Bits']:
        return this.group(element);
      case 2 satisfies Form['Double']:
        return this.double(2 * element);
      case 3 satisfies Form['WordBit']:
        return (this.word((this.bit + element) >> 4) >> ((this.bit + element) & 15)) & 1;
      default:
        return this.real(element);
    }
  }

  set(element: number, value: number): void {
    switch (this.form) {
      case 0 satisfies Form['Word']:
        return this.setWord(element, value);
      case 1 satisfies Form['Bits']:
        return this.setGroup(element, value);
      case 2 satisfies Form['Double']:
        return this.setDouble(2 * element, value);
      case 3 satisfies Form['WordBit']: {
        const offset = (this.bit + element) >> 4;
        const mask = 1 << ((this.bit + element) & 15);
        return this.setWord(offset, value & 1 ? this.word(offset) | mask : this.word(offset) & ~mask);
      }
      default:
        return this.setReal(element, value);
    }
  }

  protected word(offset: number): number {
    const point = this.at + (offset >> this.shift);
    if (this.indexed && (point < this.first || point > this.last)) return 0;
    return this.words[this.base + (this.at << this.shift) + offset];
  }

  protected setWord(offset: number, value: number): void {
    this.words[this.base + (this.at << this.shift) + offset] = value;
  }

  private group(element: number): number {
    const start = this.at + element * this.width;
    let value = 0;
    for (let point = start + this.width - 1; point >= start; point--) {
      const outside = this.indexed && (point < this.first || point > this.last);
      value = (value << 1) | (outside ? 0 : this.bits[this.base + point]);
    }
    return (value << this.unused) >> this.unused;
  }

  private setGroup(element: number, value: number): void {
    const start = this.base + this.at + element * this.width;
    for (let i = 0; i < this.width; i++) this.bits[start + i] = (value >> i) & 1;
  }

  private double(offset: number): number {
    return (this.word(offset) & 0xffff) | (this.word(offset + 1) << 16);
  }

  private setDouble(offset: number, value: number): void {
    this.setWord(offset, value);
    this.setWord(offset + 1, value >> 16);
  }

  private real(element: number): number {
    if (this.form === FORM.Real) {
      pattern.setInt32(0, this.double(2 * element));
      return normal(pattern.getFloat32(0), SMALLEST_REAL);
    }
    pattern.setInt32(0, this.double(4 * element + 2));
    pattern.setInt32(4, this.double(4 * element));
    return normal(pattern.getFloat64(0), SMALLEST_LONG_REAL);
  }

  private setReal(element: number, value: number): void {
    if (this.form === FORM.Real) {
      pattern.setFloat32(0, value);
      return this.setDouble(2 * element, pattern.getInt32(0));
    }
    pattern.setFloat64(0, value);
    this.setDouble(4 * element, pattern.getInt32(4));
    this.setDouble(4 * element + 2, pattern.getInt32(0));
  }
}

/** How the CPU reads the real in `pattern`: it knows neither subnormal numbers nor NaN. */
function normal(value: number, smallest: number): number {
  if (Number.isNaN(value)) return pattern.getInt8(0) < 0 ? -Infinity : Infinity;
  return Math.abs(value) < smallest ? 0 : value;
}

class BufferPort extends DevicePort {
  private unit = 0;
  private readonly module: number;
  private readonly moduleIndex: () => number;

  constructor(state: CpuState, device: Device, type: OperandType) {
    super(state, device, type);
    this.module = device.module ?? 0;
    this.moduleIndex = indexReader(state, device.moduleIndex);
  }

  override aim(): number {
    this.unit = this.module + this.moduleIndex();
    return super.aim();
  }

  protected override word(offset: number): number {
    return toInt(this.state.hardware.readBuffer(this.unit, this.at + offset));
  }

  protected override setWord(offset: number, value: number): void {
    this.state.hardware.writeBuffer(this.unit, this.at + offset, toInt(value));
  }
}

/** A constant, which fills a block of any length, or the bytes of a text. */
class ConstantPort implements Port {
  private value = 0;
  /** For a constant with an index. */
  private readonly compute: (() => number) | undefined;
  private readonly bytes: readonly number[] | undefined;

  constructor(operand: Operand, compute: () => number, bytes?: readonly number[]) {
    this.value = compute();
    this.compute = 'index' in operand && operand.index ? compute : undefined;
    this.bytes = bytes;
  }

  aim(): number {
    if (this.compute) this.value = this.compute();
    return UNLIMITED;
  }

  get(element: number): number {
    const { bytes } = this;
    if (!bytes) return this.value;
    const at = 2 * element;
    return toInt((at < bytes.length ? bytes[at] : 0) | ((at + 1 < bytes.length ? bytes[at + 1] : 0) << 8));
  }

  set(): void {}
}

/** The number that a pointer, module or terminal operand stands for. */
export function markerReader(state: CpuState, operand: Operand): () => number {
  if (operand.kind === 'real') return () => operand.value;
  if (operand.kind !== 'device' && operand.kind !== 'integer') return () => 0;
  const number = operand.kind === 'device' ? markerNumber(operand) : operand.value;
  const index = indexReader(state, operand.index);
  return () => number + index();
}

function constantReader(state: CpuState, operand: Operand, type: OperandType): () => number {
  const read = markerReader(state, operand);
  const whole = operand.kind === 'integer' ? (): number => read() | 0 : read;
  if (type === 'INT') return () => toInt(read());
  if (type !== 'REAL') return whole;
  return () => (Math.abs(Math.fround(whole())) < SMALLEST_REAL ? 0 : Math.fround(whole()));
}

/** The port of an operand that fits `type`. Timers and counters as a whole have theirs in timing.ts. */
export function portOf(state: CpuState, operand: Operand, type: OperandType): Port {
  if (type === 'MARKER') return new ConstantPort(operand, markerReader(state, operand));
  if (operand.kind === 'string') return new ConstantPort(operand, () => 0, operand.bytes);
  if (operand.kind !== 'device') return new ConstantPort(operand, constantReader(state, operand, type));
  const area = locate(state.cpu, operand)?.area;
  return area ? new DevicePort(state, operand, type, area) : new BufferPort(state, operand, type);
}

/** Reads as a contact or a preset does: points out of range count as 0, with a range error. */
export function readerOf(state: CpuState, operand: Operand, type: OperandType): () => number {
  const port = portOf(state, operand, type);
  return () => {
    if (port.aim() < 1) state.fail('range');
    return port.get(0);
  };
}

/** Aims a port at the one element that a coil drives. False, after a range error, if that is out of range. */
export function reach(state: CpuState, port: Pick<Port, 'aim'>): boolean {
  if (port.aim() >= 1) return true;
  state.fail('range');
  return false;
}

/** The address in `bits` of a BOOL, or in `words` of an INT, for an operand with no modifier. */
export function plainAddress({ cpu }: CpuState, operand: Operand, type: OperandType): number | undefined {
  if (operand.kind !== 'device' || operand.index || operand.digits !== undefined || operand.bit !== undefined) return;
  const location = locate(cpu, operand);
  if (!location || (type !== 'BOOL' && type !== 'INT')) return;
  return (type === 'BOOL' ? bitAddress : wordAddress)(location.area, location.number);
}
