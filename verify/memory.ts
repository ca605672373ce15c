// The device image. Every simulation has one with the same layout, so that two can be set and compared alike.
import { areaCapacity, areaKind, AREAS, type Area, type Span } from '../model/location.ts';

const bitBases = {} as Record<Area, number>;
const coilBases = {} as Record<Area, number>;
const wordBases = {} as Record<Area, number>;
let bitCount = 0;
let wordCount = 0;
for (const area of AREAS) {
  const points = areaCapacity(area);
  if (areaKind(area) !== 'word') bitBases[area] = (bitCount += points) - points;
  if (areaKind(area) === 'timing') coilBases[area] = (bitCount += points) - points;
  const words = area === 'LC' ? 2 * points : points;
  if (areaKind(area) !== 'bit') wordBases[area] = (wordCount += words) - words;
}

/** Where `words` start in `bytes`. */
export const FIRST_WORD_BYTE = bitCount;

/** Where a bit device, or the contact of a timer or counter, lies in `bits`. */
export function bitAddress(area: Area, number: number): number {
  return bitBases[area] + number;
}

/** Where the coil of a timer or counter lies in `bits`. */
export function coilAddress(area: Area, number: number): number {
  return coilBases[area] + number;
}

/** Where a word device, or the value of a timer or counter, lies in `words`. A 32-bit counter takes two, low first. */
export function wordAddress(area: Area, number: number): number {
  return wordBases[area] + (area === 'LC' ? 2 * number : number);
}

/** The byte ranges of `DeviceMemory.bytes` that hold a span, each as start and end. */
export function byteRanges({ area, first, last }: Span): [number, number][] {
  const ranges: [number, number][] = [];
  if (areaKind(area) !== 'word') ranges.push([bitAddress(area, first), bitAddress(area, last + 1)]);
  if (areaKind(area) === 'timing') ranges.push([coilAddress(area, first), coilAddress(area, last + 1)]);
  if (areaKind(area) !== 'bit') {
    ranges.push([bitCount + 2 * wordAddress(area, first), bitCount + 2 * wordAddress(area, last + 1)]);
  }
  return ranges;
}

export class DeviceMemory {
  readonly bytes = new Uint8Array(bitCount + 2 * wordCount);
  /** One byte a bit, 0 or 1. */
  readonly bits = new Uint8Array(this.bytes.buffer, 0, bitCount);
  readonly words = new Int16Array(this.bytes.buffer, bitCount, wordCount);
  /** For 32-bit values, which may start at any word: little-endian, at twice the word address. */
  readonly view = new DataView(this.bytes.buffer, bitCount);

  /** A copy of the given byte ranges, for `restore`. */
  save(ranges: readonly [number, number][]): Uint8Array {
    const saved = new Uint8Array(ranges.reduce((total, [start, end]) => total + end - start, 0));
    let at = 0;
    for (const [start, end] of ranges) {
      saved.set(this.bytes.subarray(start, end), at);
      at += end - start;
    }
    return saved;
  }

  restore(ranges: readonly [number, number][], saved: Uint8Array): void {
    let at = 0;
    for (const [start, end] of ranges) this.bytes.set(saved.subarray(at, (at += end - start)), start);
  }
}
