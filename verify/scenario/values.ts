// Whether a value fits a device or label, and how the two compare.
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import type { Format } from '../watch.ts';
import { formatValue, type Comparison, type ScenarioValue } from './scenario.ts';

/** A word takes both readings of its bits: -32768 to 65535. */
export function checkFit(name: string, { kind, bits, isSigned }: Format, value: ScenarioValue): void {
  const refuse = (holds: string): never => {
    throw new InputError('bad-value', `${formatValue(value)} does not fit ${name}, which holds ${holds}.`);
  };
  if (bits === 1) return Number(value) === 0 || Number(value) === 1 ? undefined : refuse('ON or OFF');
  if (typeof value === 'boolean') return refuse('a number');
  if (kind === 'real') {
    if (bits === 32 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) refuse('a real up to 3.4E38');
    return;
  }
  const [least, most] = [bits % 16 && !isSigned ? 0 : -(2 ** (bits - 1)), 2 ** bits - 1];
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const pair = Number.isInteger(value) ? `${name}:D is 32 bits` : `${name}:E is a real`;
  refuse(`a whole number from ${least} to ${most}${/^(D|W|Z?R)\d\w*$/i.test(name) ? ` (${pair})` : ''}`);
}

/** A word is read as signed, or as unsigned if the expected value is too large for that: HFFFF equals -1. */
function readLike({ kind, bits }: Format, actual: number, expected: number): number {
  if (kind === 'real' || bits % 16) return actual;
  if (expected >= 2 ** (bits - 1) && actual < 0) return actual + 2 ** bits;
  return expected < 0 && actual >= 2 ** (bits - 1) ? actual - 2 ** bits : actual;
}

export function holds(format: Format, actual: number, comparison: Comparison, expected: number): boolean {
  const a = readLike(format, actual, expected);
  const b = format.kind === 'real' && format.bits === 32 ? Math.fround(expected) : expected;
  if (comparison === '=' || comparison === '<>') return (a === b || Object.is(a, b)) === (comparison === '=');
  return comparison === '<' ? a < b : comparison === '<=' ? a <= b : comparison === '>' ? a > b : a >= b;
}

/** The shortest decimal that gives the same REAL: 0.1, not 0.10000000149. */
export function readable({ kind, bits }: Format, value: number): number {
  if (kind !== 'real' || bits !== 32) return value;
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
