// Integer arithmetic, word logic and comparison.
import type { Cpu, Pins, Routine, Routines } from '../routine.ts';

/** With two operands there is no A, and the target stands in for it. */
export type Binary = Pins<'B' | 'Target'> & { A?: number };

/** Operations that only compute one integer, which then wraps. data.ts runs these without the frame where it can. */
export const WRAPPING: Record<string, (a: number, b: number) => number> = {
  Add: (a, b) => a + b,
  Subtract: (a, b) => a - b,
  And: (a, b) => a & b,
  Or: (a, b) => a | b,
  Xor: (a, b) => a ^ b,
  Xnor: (a, b) => ~(a ^ b),
  Increment: (a) => a + 1,
  Decrement: (a) => a - 1,
  Negate: (a) => -a,
};

function wrapping(compute: (a: number, b: number) => number): Routine<Binary> {
  return (p) => {
    p.Target = compute(p.A ?? p.Target, p.B);
  };
}

/** What FX stores for a sum or a difference. */
function flaggedSum(sum: number, cpu: Cpu): number {
  const limit = cpu.width === 32 ? 2 ** 31 : 2 ** 15;
  const wraps = cpu.settings.fxOverflow === 'wrap';
  let stored = sum;
  if (sum >= limit) stored -= wraps ? 2 * limit : limit;
  if (sum < -limit) stored += wraps ? 2 * limit : limit + 1;
  cpu.flag('ZeroFlag', stored === 0);
  cpu.flag('BorrowFlag', sum < -limit);
  cpu.flag('CarryFlag', sum >= limit);
  return stored;
}

export const ARITHMETIC: Routines = {
  ...Object.fromEntries(Object.entries(WRAPPING).map(([name, compute]) => [name, wrapping(compute)])),
  AddWithFlags(p: Pins<'A' | 'B' | 'Target'>, cpu: Cpu) {
    p.Target = flaggedSum(p.A + p.B, cpu);
  },
  SubtractWithFlags(p: Pins<'A' | 'B' | 'Target'>, cpu: Cpu) {
    p.Target = flaggedSum(p.A - p.B, cpu);
  },
  Multiply(p: Pins<'A' | 'B'> & { Target: number | number[] }, cpu: Cpu) {
    const low = Math.imul(p.A, p.B);
    // The product may be rounded, but by far less than half of the high part's unit.
    p.Target = cpu.width === 16 ? low : [low, Math.round((p.A * p.B - (low >>> 0)) / 2 ** 32) | 0];
  },
  Divide(p: Pins<'A' | 'B', 'Target'>, cpu: Cpu) {
    if (p.B === 0) return 'data';
    const quotient = Math.trunc(p.A / p.B);
    const overflows = quotient === (cpu.width === 32 ? 2 ** 31 : 2 ** 15);
    cpu.flag('DivideOverflowFlag', overflows);
    if (overflows && cpu.family === 'FX') return 'data';
    cpu.flag('DivideZeroFlag', quotient === 0);
    p.Target = [quotient | 0, (p.A % p.B) | 0];
  },
  ThreeWay(p: Pins<'A' | 'B', 'Result'>) {
    p.Result = [p.A > p.B, p.A === p.B, p.A < p.B].map(Number);
  },
  Zone(p: Pins<'Low' | 'High' | 'Value', 'Result'>) {
    const below = p.Value < p.Low;
    const above = p.Value > Math.max(p.Low, p.High);
    p.Result = [below, !below && !above, above].map(Number);
  },
};
