// A C expression, with what is known of its value. A range that is known saves a cast or a check.
import type { Type } from '../../../grammar/checked.ts';
import { isPromoted, WHOLE_TYPES } from '../../../model/types.ts';
import { C_TYPES } from './routines.ts';

export const RANK = { choice: 0, or: 1, and: 2, bits: 3, relation: 4, sum: 5, product: 6, unary: 7, atom: 8 };

export interface Range {
  low: number;
  high: number;
}

export interface Code extends Range {
  text: string;
  /** How tightly it binds. */
  rank: number;
  /** Whether its C type has 32 bits even where int has 16. */
  wide: boolean;
  /** A shorter way to write it cut to 16 bits. */
  cut?: string;
}

export const INT: Range = { low: -0x8000, high: 0x7fff };
export const DINT: Range = { low: -0x8000_0000, high: 0x7fff_ffff };

export function rangeOf(type: Type): Range {
  const { least = -Infinity, most = Infinity } =
    type === 'BOOL' ? { least: 0, most: 1 } : (WHOLE_TYPES.get(type) ?? {});
  return { low: least, high: most };
}

export function fits({ low, high }: Range, outer: Range): boolean {
  return low >= outer.low && high <= outer.high;
}

export function spanning(...values: number[]): Range {
  return { low: Math.min(...values), high: Math.max(...values) };
}

/** Any value of a type. */
export function code(type: Type, text: string, rank = RANK.atom): Code {
  return { text, rank, ...rangeOf(type), wide: WHOLE_TYPES.get(type)?.bits === 32 || type === 'TIME' };
}

export function call(type: Type, name: string, ...operands: Code[]): Code {
  return code(type, `${name}(${operands.map(({ text }) => text).join(', ')})`);
}

/** The text, in parentheses unless it binds at least as tightly as `rank`. */
export function operand({ text, rank: own }: Code, rank: number): string {
  return own < rank ? `(${text})` : text;
}

export function cast(type: Type, value: Code): Code {
  return code(type, `(${C_TYPES[type as string]})${operand(value, RANK.unary)}`, RANK.unary);
}

/** Cuts a result to its type, as a store does. Only the promoted integers are ever wider than their type. */
export function narrow(type: Type, value: Code): Code {
  if (!isPromoted(type) || fits(value, rangeOf(type))) return value;
  if (type !== 'INT') return type === 'SINT' ? call(type, 'wrap8', value) : cast(type, value);
  return value.cut ? code(type, value.cut) : call(type, 'wrap16', value);
}

function realText(type: Type, value: number): string {
  let shortest = value;
  for (let digits = 9; type === 'REAL' && digits > 0; digits--) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) shortest = rounded;
  }
  const text = Object.is(value, -0) ? '-0' : String(shortest);
  return `${/[.e]/.test(text) ? text : `${text}.0`}${type === 'REAL' ? 'f' : ''}`;
}

export function literal(type: Type, value: number, isHex = false): Code {
  let text = String(value);
  if (type === 'BOOL') text = String(value !== 0);
  else if (type === 'REAL' || type === 'LREAL') text = realText(type, value);
  else if (value === DINT.low) text = 'INT32_MIN';
  // A hexadecimal constant from 8000 up is unsigned where int has 16 bits.
  else if (isHex && value >= 0)
    text = `0x${value.toString(16).toUpperCase()}${(type === 'DINT' || type === 'UINT') && value > INT.high ? 'L' : ''}`;
  const isUnsigned = type === 'DWORD' || type === 'UDINT';
  if (isUnsigned) text += 'u';
  const wide = Math.abs(value) > (isUnsigned ? 0xffff : INT.high);
  return { text, rank: text.startsWith('-') ? RANK.unary : RANK.atom, low: value, high: value, wide };
}
