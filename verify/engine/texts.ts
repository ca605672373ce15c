// The string functions of IEC 61131-3. Positions count from 1, and what lies outside the text is left out.
import { textNumber, textOf } from '../../grammar/texts.ts';

const LONGEST_TEXT = 255;

function result(text: string): number {
  return textNumber(text.slice(0, LONGEST_TEXT));
}

/** The text before, in and after `length` characters from `position` on. */
function cut(number: number, length: number, position: number): string[] {
  const text = textOf(number);
  const start = Math.max(position - 1, 0);
  const end = Math.max(position - 1 + length, start);
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

function replace(text: number, other: number, length: number, position: number): number {
  return result(cut(text, length, position).with(1, textOf(other)).join(''));
}

/** As C's %.10g. */
function realText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
  const [digits, power] = value.toExponential(9).split('e').map(Number);
  if (power >= -4 && power < 10) return String(Number(value.toPrecision(10)));
  return `${digits}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

/** The number that a text starts with, in base 10 or as in 16#FF. Without one it is 0. */
function wholeIn(text: string): number {
  const [, radix = '10', digits] = /^\s*(?:(2|8|16)#)?(.*)/s.exec(text.replaceAll('_', '')) ?? [];
  return parseInt(digits, Number(radix)) || 0;
}

export const TEXT_OPERATIONS = {
  LEN: (text: number) => textOf(text).length,
  LEFT: (text: number, length: number) => result(cut(text, length, 1)[1]),
  RIGHT: (text: number, length: number) => result(cut(text, length, textOf(text).length - length + 1)[1]),
  MID: (text: number, length: number, position: number) => result(cut(text, length, position)[1]),
  CONCAT: (...parts: number[]) => result(parts.map(textOf).join('')),
  INSERT: (text: number, other: number, after: number) => replace(text, other, 0, after + 1),
  DELETE: (text: number, length: number, position: number) => replace(text, 0, length, position),
  REPLACE: replace,
  FIND: (text: number, part: number) => (part === 0 ? 0 : textOf(text).indexOf(textOf(part)) + 1),
  ofBit: (value: number) => textNumber(value ? 'TRUE' : 'FALSE'),
  ofWhole: (value: number) => textNumber(String(value)),
  ofReal: (value: number) => textNumber(realText(value)),
  whole: (text: number) => wholeIn(textOf(text)),
  real: (text: number) => parseFloat(textOf(text)) || 0,
  /** For the comparisons and the functions that choose by them. */
  read: textOf,
  hold: textNumber,
};
