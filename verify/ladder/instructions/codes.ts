// BCD and its arithmetic, Gray code, digits, bytes, exchanges and check codes.
import type { Cpu, Outcome, Pins, Routine, Routines } from '../routine.ts';
import { inBothWidths } from './widths.ts';

type Convert = Pins<'Source' | 'Target'>;
type Blocks = Pins<'Count', 'Source' | 'Target'>;
type BcdOperands = { A?: number; B: number; Target: number | number[] };

const SEGMENTS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x27, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71];
const MOST_CHECKED_BYTES = 256;

const hexDigits = (pattern: number, width: number): string =>
  (width === 16 ? pattern & 0xffff : pattern >>> 0).toString(16);

/** NaN for a pattern that is not BCD. */
export function fromBcd(pattern: number, width: number): number {
  const digits = hexDigits(pattern, width);
  return /^\d+$/.test(digits) ? Number(digits) : NaN;
}

export const toBcd = (value: number | bigint): number => parseInt(String(value), 16) | 0;
const fitsBcd = (value: number, width: number): boolean => value >= 0 && value < 10 ** (width / 4);
const swapped = (value: number): number => ((value & 0x00ff00ff) << 8) | ((value >> 8) & 0x00ff00ff);

function bytesOf(words: number[]): number[] {
  const bytes = [];
  for (const word of words) bytes.push(word & 0xff, (word >> 8) & 0xff);
  return bytes;
}

/** `compute` gives the parts of the result, or nothing for an error. `span` is one more than the largest operand. */
function bcdArithmetic(compute: (a: bigint, b: bigint, span: bigint) => bigint[] | undefined): Routine<BcdOperands> {
  return (p, { width }) => {
    const [a, b] = [p.A ?? (p.Target as number), p.B].map((pattern) => fromBcd(pattern, width));
    const parts = Number.isNaN(a + b) ? undefined : compute(BigInt(a), BigInt(b), 10n ** BigInt(width / 4));
    if (!parts) return 'data';
    p.Target = Array.isArray(p.Target) ? parts.map(toBcd) : toBcd(parts[0]);
  };
}

/** The frame cuts these blocks at the end of their range, as the mode decides how much of them is needed. */
function checkCode(compute: (bytes: number[], oneToAWord: boolean) => number[]): Routine<Blocks> {
  return (p, cpu) => {
    const oneToAWord = cpu.mode('ByteMode') || cpu.mode('CheckByteMode');
    const bytes = oneToAWord ? p.Source.map((word) => word & 0xff) : bytesOf(p.Source);
    if (p.Count < 1 || p.Count > Math.min(bytes.length, MOST_CHECKED_BYTES)) return 'range';
    const result = compute(bytes.slice(0, p.Count), oneToAWord);
    if (result.length > p.Target.length) return 'range';
    p.Target = result;
  };
}

function moveDigits(p: Pins<'Source' | 'SourceDigit' | 'Digits' | 'Target' | 'TargetDigit'>, cpu: Cpu): Outcome {
  const isHex = cpu.mode('DigitMoveHexMode');
  if (p.Digits < 1 || [p.SourceDigit, p.TargetDigit].some((digit) => digit < p.Digits || digit > 4)) return 'data';
  if (!isHex && !(fitsBcd(p.Source, 16) && fitsBcd(p.Target, 16))) return 'data';
  const spell = (value: number): string[] => [...(isHex ? hexDigits(value, 16) : String(value)).padStart(4, '0')];
  const moved = spell(p.Source).splice(4 - p.SourceDigit, p.Digits);
  const digits = spell(p.Target).toSpliced(4 - p.TargetDigit, p.Digits, ...moved);
  p.Target = parseInt(digits.join(''), isHex ? 16 : 10);
}

export const CODES: Routines = {
  ...inBothWidths({
    ToBcd(p: Convert, cpu: Cpu) {
      if (!fitsBcd(p.Source, cpu.width)) return 'data';
      p.Target = toBcd(p.Source);
    },
    FromBcd(p: Convert, cpu: Cpu) {
      p.Target = fromBcd(p.Source, cpu.width);
      if (Number.isNaN(p.Target)) return cpu.mode('IgnoreBadBcd') ? 'unchanged' : 'data';
    },
    BcdAdd: bcdArithmetic((a, b, span) => [(a + b) % span]),
    BcdSubtract: bcdArithmetic((a, b, span) => [(a - b + span) % span]),
    BcdMultiply: bcdArithmetic((a, b) => [(a * b) % 10n ** 8n, (a * b) / 10n ** 8n]),
    BcdDivide: bcdArithmetic((a, b) => (b ? [a / b, a % b] : undefined)),
    BcdRoot(p: Pins<'Source', 'Target'>, cpu: Cpu) {
      const root = Math.min(Math.round(Math.sqrt(fromBcd(p.Source, cpu.width)) * 10000), 99999999);
      if (Number.isNaN(root)) return 'data';
      p.Target = [Math.floor(root / 10000), root % 10000].map(toBcd);
    },
    WholeRoot(p: Convert, cpu: Cpu) {
      if (p.Source < 0) return 'data';
      p.Target = Math.floor(Math.sqrt(p.Source));
      cpu.flag('ZeroFlag', p.Target === 0);
      cpu.flag('BorrowFlag', p.Target ** 2 !== p.Source);
    },
    ToGray(p: Convert) {
      if (p.Source < 0) return 'data';
      p.Target = p.Source ^ (p.Source >> 1);
    },
    FromGray(p: Convert) {
      if (p.Source < 0) return 'data';
      p.Target = 0;
      for (let rest = p.Source; rest > 0; rest >>= 1) p.Target ^= rest;
    },
    SwapBytes(p: Pins<'Target'>) {
      p.Target = swapped(p.Target);
    },
  }),
  BlockToBcd(p: Blocks) {
    if (!p.Source.every((value) => fitsBcd(value, 16))) return 'data';
    p.Target = p.Source.map(toBcd);
  },
  BlockFromBcd(p: Blocks) {
    p.Target = p.Source.map((pattern) => fromBcd(pattern, 16));
    if (p.Target.some(Number.isNaN)) return 'data';
  },
  ToDouble(p: Convert) {
    p.Target = p.Source;
  },
  ToSingle(p: Convert) {
    if (p.Source < -32768 || p.Source > 32767) return 'data';
    p.Target = p.Source;
  },
  Exchange(p: Pins<'First' | 'Second'>, cpu: Cpu) {
    if (!cpu.mode('ByteSwapMode')) [p.First, p.Second] = [p.Second, p.First];
    else if (JSON.stringify(cpu.operands[0]) === JSON.stringify(cpu.operands[1])) p.First = p.Second = swapped(p.First);
    else return 'data';
  },
  BlockExchange(p: Pins<never, 'First' | 'Second'>) {
    [p.First, p.Second] = [p.Second, p.First];
  },
  MoveDigits: moveDigits,
  SevenSegments(p: Convert) {
    p.Target = SEGMENTS[p.Source & 15];
  },
  WithSevenSegments(p: Convert) {
    p.Target = (p.Target & 0xff00) | SEGMENTS[p.Source & 15];
  },
  SplitDigits(p: Pins<'Source' | 'Count', 'Target'>) {
    if (p.Count < 0 || p.Count > 4) return 'data';
    p.Target = p.Target.map((_, i) => (p.Source >> (4 * i)) & 15);
  },
  JoinDigits(p: Pins<'Target' | 'Count', 'Source'>) {
    if (p.Count < 0 || p.Count > 4) return 'data';
    if (p.Count === 0) return 'unchanged';
    p.Target = p.Source.reduce((joined, word, i) => joined | ((word & 15) << (4 * i)), 0);
  },
  SplitBytes(p: Blocks) {
    p.Target = bytesOf(p.Source);
  },
  JoinBytes(p: Blocks) {
    p.Target = p.Target.map((_, i) => (p.Source[2 * i] & 0xff) | ((p.Source[2 * i + 1] ?? 0) << 8));
  },
  Crc16: checkCode((bytes, oneToAWord) => {
    let crc = 0xffff;
    for (const byte of bytes) {
      crc ^= byte;
      for (let i = 0; i < 8; i++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
    }
    return oneToAWord ? bytesOf([crc]) : [crc];
  }),
  CheckSum: checkCode((bytes) => [bytes.reduce((a, b) => a + b), bytes.reduce((a, b) => a ^ b)]),
};
