// Rotates, shifts, single bits, decoding and encoding.
import type { Cpu, Outcome, Pins, Routine, Routines } from '../routine.ts';
import { inBothWidths } from './widths.ts';

type Turn = Pins<'Register' | 'Places'>;
type Slide = Pins<'Length' | 'Places', 'Register'>;
/** A number is one word. An array is bits or words, as the catalogue says. */
type Field = { Source: number | number[]; Target: number | number[]; Bits: number };

const MOST_SLID_BITS = 64;

function bitsOfNumber(value: number, count: number): number[] {
  const bits = [];
  for (let i = 0; i < count; i++) bits.push((value >> i) & 1);
  return bits;
}

function numberOfBits(bits: number[]): number {
  return bits.reduce((value, bit, i) => value | (bit << i), 0);
}

/** Moves a word one bit at a time. What enters is the bit that left, the carry, or zero. */
function turn(left: boolean, feed: 'own' | 'carry' | 'zero'): Routine<Turn> {
  return (p, cpu) => {
    const isFx = cpu.family === 'FX';
    if (isFx && feed === 'zero' && p.Places < 0) return 'data';
    const length = cpu.bitsOf('Register');
    const isFullTurn = isFx && feed !== 'zero' && p.Places === length;
    const places = isFullTurn ? p.Places : (p.Places & (cpu.width - 1)) % length;
    const mask = -1 >>> (32 - length);
    let bits = p.Register & mask;
    let carry = Number(cpu.mode('CarryFlag'));
    for (let i = 0; i < places; i++) {
      const out = (left ? bits >> (length - 1) : bits) & 1;
      const entering = feed === 'own' ? out : feed === 'carry' ? carry : 0;
      bits = left ? ((bits << 1) | entering) & mask : (bits >>> 1) | (entering << (length - 1));
      carry = out;
    }
    p.Register = bits;
    cpu.flag('CarryFlag', carry);
  };
}

function slid(register: number[], by: number): number[] {
  return register.map((_, i) => register[i - by] ?? 0);
}

function slideBits(p: Slide, cpu: Cpu, left: boolean): Outcome {
  if ([p.Length, p.Places].some((n) => n < 0 || n > MOST_SLID_BITS)) return 'data';
  const places = p.Length && p.Places % p.Length;
  if (places === 0) return 'unchanged';
  cpu.flag('CarryFlag', p.Register[left ? p.Length - places : places - 1]);
  p.Register = slid(p.Register, left ? places : -places);
}

function slideWords(p: Slide, left: boolean): Outcome {
  if (p.Length < 0 || p.Places < 0) return 'data';
  p.Register = slid(p.Register, left ? p.Places : -p.Places);
}

function checkField(bits: number, field: number | number[]): Outcome {
  if (bits < 0 || bits > (Array.isArray(field) ? 8 : 4)) return 'data';
  if (bits === 0) return 'unchanged';
}

export const BIT_PATTERNS: Routines = {
  ...inBothWidths({
    RotateRight: turn(false, 'own'),
    RotateLeft: turn(true, 'own'),
    RotateRightWithCarry: turn(false, 'carry'),
    RotateLeftWithCarry: turn(true, 'carry'),
  }),
  ShiftWordRight: turn(false, 'zero'),
  ShiftWordLeft: turn(true, 'zero'),
  SlideBitsRight: (p: Slide, cpu: Cpu) => slideBits(p, cpu, false),
  SlideBitsLeft: (p: Slide, cpu: Cpu) => slideBits(p, cpu, true),
  SlideWordsRight: (p: Slide) => slideWords(p, false),
  SlideWordsLeft: (p: Slide) => slideWords(p, true),
  ShiftBit(p: Pins<'Bit' | 'Previous'>) {
    [p.Bit, p.Previous] = [p.Previous, 0];
  },
  Decode(p: Field, cpu: Cpu) {
    const refused = checkField(p.Bits, p.Target);
    if (refused) return refused;
    const chosen = (Array.isArray(p.Source) ? numberOfBits(p.Source) : p.Source) & (2 ** p.Bits - 1);
    if (!Array.isArray(p.Target)) p.Target = 1 << chosen;
    else if (cpu.spec.operands[1].type === 'BOOL') p.Target.fill(0)[chosen] = 1;
    else p.Target.fill(0)[chosen >> 4] = 1 << (chosen & 15);
  },
  Encode(p: Field, cpu: Cpu) {
    const refused = checkField(p.Bits, p.Source);
    if (refused) return refused;
    const source = Array.isArray(p.Source) ? p.Source : [p.Source];
    const bitAt = (i: number): number => (cpu.type === 'BOOL' ? source[i] : (source[i >> 4] >> (i & 15)) & 1);
    let highest = 2 ** p.Bits - 1;
    while (highest >= 0 && !bitAt(highest)) highest--;
    p.Target = highest;
    if (p.Target < 0) return 'data';
  },
  TestBit(p: Pins<'Source' | 'Position' | 'Target'>, cpu: Cpu) {
    p.Target = (p.Source >> (p.Position & (cpu.width - 1))) & 1;
  },
  SetWordBit(p: Pins<'Target' | 'Position'>) {
    p.Target |= 1 << (p.Position & 15);
  },
  ResetWordBit(p: Pins<'Target' | 'Position'>) {
    p.Target &= ~(1 << (p.Position & 15));
  },
  CountBits(p: Pins<'Source' | 'Target'>, cpu: Cpu) {
    p.Target = bitsOfNumber(p.Source, cpu.width).filter(Boolean).length;
    cpu.flag('ZeroFlag', p.Target === 0);
  },
};
