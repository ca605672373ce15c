// The signatures of the standard functions. The operators are among them, under their function names.
import type { BinaryOperator } from '../model/syntax.ts';
import { GENERIC_TYPES, PORTABLE_TYPES, type ElementaryType } from '../model/types.ts';

type Types = readonly ElementaryType[];

export interface Signature {
  name: string;
  pins: string[];
  /** More pins may follow, numbered on from the last. */
  extensible?: boolean;
  /** The types allowed for the one type that the pins and the result share. */
  shared: Types;
  /** The pins, by position, that have a type of their own. */
  own?: Record<number, Types>;
  result?: ElementaryType;
}

const { ANY_BIT, ANY_INT, ANY_NUM, ANY_REAL, ANY_SIMPLE } = GENERIC_TYPES;
const CONVERTIBLE: Types = [...ANY_BIT, ...ANY_NUM];
const ONE = ['IN'];
const TWO = ['IN1', 'IN2'];

function family(names: string, signature: Omit<Signature, 'name'>): [string, Signature][] {
  return names.split(' ').map((name) => [name, { name, ...signature }]);
}

function conversions(sources: Types, targets: Types): [string, Signature][] {
  return sources.flatMap((from) =>
    targets
      .filter((to) => to !== from)
      .map((to): [string, Signature] => [
        `${from}_TO_${to}`,
        { name: 'CONVERT', pins: ONE, shared: [from], result: to },
      ]),
  );
}

export const STANDARD_FUNCTIONS = new Map<string, Signature>([
  ...family('ADD', { pins: TWO, extensible: true, shared: [...ANY_NUM, 'TIME'] }),
  ...family('SUB', { pins: TWO, shared: [...ANY_NUM, 'TIME'] }),
  ...family('MUL', { pins: TWO, extensible: true, shared: ANY_NUM }),
  ...family('DIV', { pins: TWO, shared: ANY_NUM }),
  ...family('MOD', { pins: TWO, shared: ANY_INT }),
  ...family('EXPT', { pins: TWO, shared: ANY_REAL, own: { 1: ANY_NUM } }),
  ...family('AND OR XOR', { pins: TWO, extensible: true, shared: ANY_BIT }),
  ...family('NOT', { pins: ONE, shared: ANY_BIT }),
  ...family('GT GE EQ LE LT', { pins: TWO, extensible: true, shared: ANY_SIMPLE, result: 'BOOL' }),
  ...family('NE', { pins: TWO, shared: ANY_SIMPLE, result: 'BOOL' }),
  ...family('ABS', { pins: ONE, shared: ANY_NUM }),
  ...family('SQRT LN LOG EXP SIN COS TAN ASIN ACOS ATAN', { pins: ONE, shared: ANY_REAL }),
  ...family('TRUNC', { pins: ONE, shared: ANY_INT, own: { 0: ANY_REAL } }),
  ...family('MIN MAX', { pins: TWO, extensible: true, shared: ANY_SIMPLE }),
  ...family('LIMIT', { pins: ['MN', 'IN', 'MX'], shared: ANY_SIMPLE }),
  ...family('SEL', { pins: ['G', 'IN0', 'IN1'], shared: ANY_SIMPLE, own: { 0: ['BOOL'] } }),
  ...family('MUX', { pins: ['K', 'IN0', 'IN1'], extensible: true, shared: ANY_SIMPLE, own: { 0: ANY_INT } }),
  ...family('MOVE', { pins: ONE, shared: ANY_SIMPLE }),
  ...family('SHL SHR ROL ROR', { pins: ['IN', 'N'], shared: ANY_BIT, own: { 1: ANY_INT } }),
  ...conversions(CONVERTIBLE, CONVERTIBLE),
]);

const TEXT: Types = ['STRING'];

/** These are kept apart, as a label or a POU may have such a name. */
export const TEXT_FUNCTIONS = new Map<string, Signature>([
  ...family('LEN', { pins: ONE, shared: TEXT, result: 'INT' }),
  ...family('LEFT RIGHT', { pins: ['IN', 'L'], shared: TEXT, own: { 1: ANY_INT } }),
  ...family('MID DELETE', { pins: ['IN', 'L', 'P'], shared: TEXT, own: { 1: ANY_INT, 2: ANY_INT } }),
  ...family('CONCAT', { pins: TWO, extensible: true, shared: TEXT }),
  ...family('INSERT', { pins: [...TWO, 'P'], shared: TEXT, own: { 2: ANY_INT } }),
  ...family('REPLACE', { pins: [...TWO, 'L', 'P'], shared: TEXT, own: { 2: ANY_INT, 3: ANY_INT } }),
  ...family('FIND', { pins: TWO, shared: TEXT, result: 'INT' }),
]);

/** Kept apart too. A TIME is a number of milliseconds. */
const FURTHER_CONVERSIONS = new Map<string, Signature>([
  ...conversions(['BOOL', ...ANY_NUM], TEXT),
  ...conversions(TEXT, ANY_NUM),
  ...conversions(['TIME'], [...ANY_NUM, 'WORD', 'DWORD']),
  ...conversions([...ANY_NUM, 'WORD', 'DWORD'], ['TIME']),
]);

/** The signature behind an upper-case name that no POU has. */
export function anySignature(name: string): Signature | undefined {
  return STANDARD_FUNCTIONS.get(name) ?? TEXT_FUNCTIONS.get(name) ?? FURTHER_CONVERSIONS.get(name);
}

/** Whether it is a conversion such as WORD_TO_BYTE. GX Works has none, so its users may write their own. */
export function isPortableConversion(name: string): boolean {
  return STANDARD_FUNCTIONS.has(name) && PORTABLE_TYPES.some((type) => name.split('_TO_').includes(type));
}

/** MUL and DIV of a TIME by a number. The result is cut to whole milliseconds. */
export const TIME_SCALING = new Map(family('MUL DIV', { pins: TWO, shared: ['TIME'], own: { 1: ANY_NUM } }));

export const NEGATION: Signature = { name: 'NEGATE', pins: ONE, shared: ['SINT', 'INT', 'DINT', ...ANY_REAL, 'TIME'] };

/** The time since power-on. Only the standard blocks can call it. */
export const CLOCK: Signature = { name: 'CLOCK', pins: [], shared: ['TIME'], result: 'TIME' };

export const OPERATOR_FUNCTIONS: Record<BinaryOperator, string> = {
  '+': 'ADD',
  '-': 'SUB',
  '*': 'MUL',
  '/': 'DIV',
  '**': 'EXPT',
  '=': 'EQ',
  '<>': 'NE',
  '<': 'LT',
  '<=': 'LE',
  '>': 'GT',
  '>=': 'GE',
  MOD: 'MOD',
  AND: 'AND',
  OR: 'OR',
  XOR: 'XOR',
};

export function pinName({ pins }: Signature, position: number): string {
  return pins[position] ?? `IN${Number(pins[pins.length - 1].slice(2)) + position - pins.length + 1}`;
}
