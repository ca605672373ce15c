// Unpacks a stream in the .lzma format, in which GX Works3 keeps the descriptions of its POUs.
// The decoders on npm are native or no longer kept, but for lzma1, which reads on past the end of a stream that is
// cut short and writes past the size that it declares.

/** Three literal context bits, two position bits, and a dictionary of 8 MB. */
export const LZMA_START = Buffer.from([0x5d, 0, 0, 0x80, 0]);
const HEADER_BYTES = 13;

function model(size: number): Uint16Array {
  return new Uint16Array(size).fill(1024);
}

class RangeDecoder {
  at = HEADER_BYTES + 5;
  private readonly bytes: Buffer;
  private range = 0xffffffff;
  private code: number;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.code = bytes.readUInt32BE(HEADER_BYTES + 1);
  }

  private refill(): void {
    if (this.range >= 2 ** 24) return;
    this.range *= 256;
    this.code = this.code * 256 + (this.bytes[this.at++] ?? 0);
  }

  bit(odds: Uint16Array, index: number): number {
    const bound = (this.range >>> 11) * odds[index];
    const bit = Number(this.code >= bound);
    this.code -= bit * bound;
    this.range = bit ? this.range - bound : bound;
    odds[index] += bit ? -(odds[index] >> 5) : (2048 - odds[index]) >> 5;
    this.refill();
    return bit;
  }

  plain(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      this.range >>>= 1;
      const bit = Number(this.code >= this.range);
      this.code -= bit * this.range;
      value = value * 2 + bit;
      this.refill();
    }
    return value;
  }

  tree(odds: Uint16Array, base: number, count: number): number {
    let node = 1;
    for (let i = 0; i < count; i++) node = node * 2 + this.bit(odds, base + node);
    return node - (1 << count);
  }

  reversedTree(odds: Uint16Array, base: number, count: number): number {
    const bits = this.tree(odds, base, count);
    let value = 0;
    for (let i = 0; i < count; i++) value = value * 2 + ((bits >> i) & 1);
    return value;
  }

  /** The length of a match, less two. */
  length(odds: Uint16Array, phase: number): number {
    if (!this.bit(odds, 0)) return this.tree(odds, 8 + phase * 8, 3);
    return this.bit(odds, 1) ? 16 + this.tree(odds, 72, 8) : 8 + this.tree(odds, 40 + phase * 8, 3);
  }

  /** `matched` is the byte that the last match would have gone on with. */
  literal(odds: Uint16Array, base: number, matched: number | undefined): number {
    let node = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const expected = matched === undefined ? -1 : (matched >> shift) & 1;
      const bit = this.bit(odds, base + (1 + expected) * 256 + node);
      if (bit !== expected) matched = undefined;
      node = node * 2 + bit;
    }
    return node & 0xff;
  }
}

/** `bytes` start with LZMA_START. Undefined for a stream that is damaged, or that holds more than `most` bytes. */
export function unpackLzma(bytes: Buffer, most: number): Buffer | undefined {
  if (bytes.length < HEADER_BYTES + 5 || bytes.readBigUInt64LE(5) > most) return undefined;
  const output = Buffer.alloc(bytes.readUInt32LE(5));
  const input = new RangeDecoder(bytes);
  const [isMatch, isLong, isRepeat, slots, near, aligned, lengths, repeatLengths, literals] = [
    48, 48, 48, 256, 128, 16, 328, 328, 6144,
  ].map(model);
  const distanceFor = (length: number): number => {
    const slot = input.tree(slots, Math.min(length, 3) * 64, 6);
    if (slot < 4) return slot;
    const count = (slot >> 1) - 1;
    const first = (2 + (slot & 1)) * 2 ** count;
    if (slot < 14) return first + input.reversedTree(near, first - slot, count);
    return first + input.plain(count - 4) * 16 + input.reversedTree(aligned, 0, 4);
  };
  const distances = [0, 0, 0, 0];
  for (let at = 0, state = 0; at < output.length;) {
    if (input.at > bytes.length) return undefined;
    const phase = at & 3;
    if (!input.bit(isMatch, state * 4 + phase)) {
      const matched = state < 7 ? undefined : output[at - distances[0] - 1];
      output[at] = input.literal(literals, ((output[at - 1] ?? 0) >> 5) * 768, matched);
      at++;
      state = Math.max(state - (state < 10 ? 3 : 6), 0);
      continue;
    }
    let length = 1;
    if (!input.bit(isRepeat, state * 4)) {
      length = input.length(lengths, phase) + 2;
      distances.pop();
      distances.unshift(distanceFor(length - 2));
      state = state < 7 ? 7 : 10;
    } else {
      let which = 0;
      while (which < 3 && input.bit(isRepeat, state * 4 + which + 1)) which++;
      const isShort = which === 0 && !input.bit(isLong, state * 4 + phase);
      distances.unshift(...distances.splice(which, 1));
      if (!isShort) length = input.length(repeatLengths, phase) + 2;
      state = state < 7 ? (isShort ? 9 : 8) : 11;
    }
    if (distances[0] >= at || at + length > output.length) return undefined;
    for (const end = at + length; at < end; at++) output[at] = output[at - distances[0] - 1];
  }
  return output;
}
