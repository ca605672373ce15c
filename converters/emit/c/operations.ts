// The operators and standard functions as C. INT is worked out in 32 bits, and all whole numbers wrap.
import type { Type } from '../../../grammar/checked.ts';
import { isPromoted, isUnsignedInteger, WHOLE_TYPES } from '../../../model/types.ts';
import { call, cast, code, DINT, fits, INT, literal, narrow, operand, RANK, rangeOf, spanning } from './code.ts';
import type { Code, Range } from './code.ts';
import { C_TYPES } from './routines.ts';

type Spellings = Partial<Record<string, string>>;

export const CLOCK = 'plc_system.now_ms';

const SIGNS: Spellings = { ADD: '+', SUB: '-', MUL: '*', DIV: '/', MOD: '%' };
const RELATIONS: Spellings = { EQ: '==', NE: '!=', LT: '<', LE: '<=', GT: '>', GE: '>=' };
const BITWISE: Spellings = { AND: '&', OR: '|', XOR: '^' };
const MATH_NAMES: Spellings = { LN: 'log', LOG: 'log10', EXPT: 'pow' };

const isReal = (type: Type): boolean => type === 'REAL' || type === 'LREAL';
const widthOf = (type: Type): number => WHOLE_TYPES.get(type)?.bits ?? 32;
const isUnsigned = (type: Type): boolean => WHOLE_TYPES.get(type)?.isSigned === false;

function widened(value: Code): Code {
  if (value.wide) return value;
  const { low, high } = value;
  const isNumber = /^-?\d+$/.test(value.text);
  return isNumber ? { ...value, text: `${value.text}L`, wide: true } : { ...cast('DINT', value), low, high };
}

function infix(type: Type, name: string, left: Code, right: Code): Code {
  const rank = name === 'ADD' || name === 'SUB' ? RANK.sum : RANK.product;
  return code(type, `${operand(left, rank)} ${SIGNS[name]} ${operand(right, rank + 1)}`, rank);
}

function resultRange(name: string, a: Range, b: Range): Range {
  if (name === 'ADD') return spanning(a.low + b.low, a.high + b.high);
  if (name === 'SUB') return spanning(a.low - b.high, a.high - b.low);
  if (name === 'MUL') return spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
  if (name === 'MOD') {
    const most = Math.max(-b.low, b.high, 1) - 1;
    return spanning(Math.max(Math.min(a.low, 0), -most), Math.min(Math.max(a.high, 0), most));
  }
  const divisors = b.low > 0 || b.high < 0 ? [b.low, b.high] : [-1, 1];
  return spanning(...divisors.flatMap((divisor) => [a.low, a.high].map((one) => Math.trunc(one / divisor))));
}

function wholeArithmetic(name: string, a: Code, b: Code): Code {
  const range = resultRange(name, a, b);
  const routine = name.toLowerCase();
  const divides = name === 'DIV' || name === 'MOD';
  if (!fits(range, DINT)) return call('DINT', `${routine}32`, a, b);
  if (divides && b.low <= 0 && b.high >= -1) return { ...call('DINT', `${routine}32`, a, b), ...range };
  if (a.wide || b.wide || fits(range, INT)) return { ...infix('DINT', name, a, b), ...range, wide: a.wide || b.wide };
  const [left, right] = /^-?\d+$/.test(b.text) ? [a, widened(b)] : [widened(a), b];
  return { ...infix('DINT', name, left, right), ...range, cut: call('INT', `${routine}16`, a, b).text };
}

function arithmetic(name: string, type: Type, a: Code, b: Code): Code {
  if (isReal(type)) return infix(type, name, a, b);
  if (type === 'UDINT') return call(type, `${name.toLowerCase()}u32`, a, b);
  if (type !== 'TIME') return wholeArithmetic(name, a, b);
  if (name === 'MUL' || name === 'DIV') return call(type, `${name.toLowerCase()}_time`, a, b);
  // Steps of a fixed size would take ages to overflow 64 bits.
  const isSafe = a.text === CLOCK || (a.wide && b.low === b.high);
  return isSafe ? infix(type, name, a, b) : call(type, `${name.toLowerCase()}64`, a, b);
}

export function not(value: Code): Code {
  return code('BOOL', `!${operand(value, RANK.unary)}`, RANK.unary);
}

export function relation(name: string, a: Code, b: Code): Code {
  // Compilers take `!a == b` for a slip.
  const left = a.text.startsWith('!') ? `(${a.text})` : operand(a, RANK.sum);
  return code('BOOL', `${left} ${RELATIONS[name]} ${operand(b, RANK.sum)}`, RANK.relation);
}

export function logic(name: string, operands: Code[]): Code {
  if (operands.length === 1) return operands[0];
  if (name === 'XOR') return operands.reduce((a, b) => relation('NE', a, b));
  const [sign, rank] = name === 'AND' ? [' && ', RANK.and] : [' || ', RANK.or];
  return code('BOOL', operands.map((one) => (one.rank === rank ? one.text : operand(one, RANK.bits))).join(sign), rank);
}

function bitwise(name: string, type: Type, operands: Code[]): Code {
  const text = operands.map((one) => operand(one, RANK.unary)).join(` ${BITWISE[name]} `);
  const high = name === 'AND' ? Math.min(...operands.map((one) => one.high)) : rangeOf(type).high;
  return { ...code(type, text, RANK.bits), high, wide: operands.some(({ wide }) => wide) };
}

function choice(type: Type, condition: Code, then: Code, otherwise: Code): Code {
  const [test, a, b] = [condition, then, otherwise].map((one) => operand(one, RANK.or));
  const range = spanning(then.low, then.high, otherwise.low, otherwise.high);
  return { ...code(type, `${test} ? ${a} : ${b}`, RANK.choice), ...range, wide: then.wide || otherwise.wide };
}

function shift(name: string, type: Type, bits: Code, count: Code): Code {
  if (type === 'BOOL') return name[0] === 'R' ? bits : logic('AND', [bits, relation('EQ', count, literal('INT', 0))]);
  const width = widthOf(type);
  const isPlain = name === 'SHR' && fits(count, { low: 0, high: width - 1 }) && (width < 32 || bits.wide);
  if (!isPlain) return call(type, `${name.toLowerCase()}${width}`, bits, count);
  const text = `${operand(bits, RANK.unary)} >> ${operand(count, RANK.unary)}`;
  return { ...code(type, text, RANK.bits), high: bits.high >>> count.low };
}

function convert(from: Type, to: Type, value: Code): Code {
  if (to === 'BOOL') return relation('NE', value, literal(from, 0));
  if (from === 'BOOL') return choice(to, value, literal(to, 1), literal(to, 0));
  if (isReal(to) || (to === 'TIME' && !isReal(from))) return cast(to, value);
  if (from === 'TIME') return convert('UDINT', to, cast('UDINT', value));
  if (isReal(from) && isUnsignedInteger(to))
    return cast(to, call('DINT', 'round32', call(from, 'fmax', value, literal('LREAL', 0))));
  if (isReal(from)) return convert('DINT', to, call('DINT', 'round32', value));
  const isKept = fits(value, rangeOf(to));
  if (isKept && !isUnsigned(from) && !isUnsigned(to)) return value;
  if (isKept) return { ...cast(to, value), low: value.low, high: value.high };
  if (isUnsigned(to)) return cast(to, value);
  return isPromoted(to) ? narrow(to, value) : call(to, 'wrap32', value);
}

function negate(type: Type, value: Code): Code {
  const minus = (one: Code): Code => code(type, `-${operand(one, RANK.atom)}`, RANK.unary);
  if (isReal(type)) return minus(value);
  if (type === 'TIME') return call(type, 'sub64', literal(type, 0), value);
  const range = spanning(-value.low, -value.high);
  if (!fits(range, DINT)) return call('DINT', 'sub32', literal('INT', 0), value);
  const own = fits(range, INT) ? value : widened(value);
  return { ...minus(own), ...range, wide: own.wide };
}

function extreme(name: string, type: Type, a: Code, b: Code): Code {
  const pick = name === 'MIN' ? Math.min : Math.max;
  const result = call(type, `${name}_${type as string}`.toLowerCase(), a, b);
  return { ...result, low: pick(a.low, b.low), high: pick(a.high, b.high) };
}

/** Where an element lies in a C array, for a subscript from `first` to `last`. */
export function position(subscript: Code, first: number, last: number): string {
  const bounds = [first, last].map((bound) => literal('DINT', bound));
  if (!fits(subscript, { low: first, high: last })) return call('DINT', 'within', subscript, ...bounds).text;
  if (first === 0) return subscript.text;
  return wholeArithmetic(first < 0 ? 'ADD' : 'SUB', subscript, literal('DINT', Math.abs(first))).text;
}

/** `from` is the type of the first operand. */
export function operate(name: string, type: Type, from: Type, given: Code[]): Code {
  // Where int has 16 bits, C would work on a UINT without a sign.
  const isWidened = from === 'UINT' && (SIGNS[name] || RELATIONS[name]);
  const operands = isWidened
    ? given.map((one) => (fits(one, INT) && one.rank === RANK.atom && /^\d/.test(one.text) ? one : widened(one)))
    : given;
  const [first, second, third] = operands;
  const rest = operands.slice(1);
  if (BITWISE[name]) return type === 'BOOL' ? logic(name, operands) : bitwise(name, type, operands);
  if (SIGNS[name]) return operands.reduce((a, b) => arithmetic(name, type, a, b));
  if (RELATIONS[name]) {
    const pairs = rest.map((one, i) => relation(name, operands[i], one));
    return logic('AND', pairs);
  }
  switch (name) {
    case 'NOT':
      return type === 'BOOL' ? not(first) : call(type, `not${widthOf(type)}`, first);
    case 'NEGATE':
      return negate(type, first);
    case 'CONVERT':
      return convert(from, type, first);
    case 'CLOCK':
      return code(type, CLOCK);
    case 'MOVE':
      return first;
    case 'MIN':
    case 'MAX':
      return operands.reduce((a, b) => extreme(name, type, a, b));
    case 'LIMIT':
      return {
        ...call(type, `limit_${type as string}`.toLowerCase(), ...operands),
        ...spanning(first.low, first.high, third.low, third.high),
      };
    case 'SEL':
      return choice(type, first, third, second);
    case 'MUX': {
      const list = `(${C_TYPES[type as string]}[]){${rest.map(({ text }) => text).join(', ')}}`;
      return code(type, `(${list})[${position(first, 0, rest.length - 1)}]`);
    }
    case 'SHL':
    case 'SHR':
    case 'ROL':
    case 'ROR':
      return shift(name, type, first, second);
    case 'TRUNC':
      return convert('DINT', type, call('DINT', 'trunc32', first));
    case 'ABS':
      if (isUnsigned(type)) return first;
      return isReal(type) ? call(type, type === 'REAL' ? 'fabsf' : 'fabs', first) : call('DINT', 'abs32', first);
    default: {
      const result = call(type, MATH_NAMES[name] ?? name.toLowerCase(), ...operands);
      return type === 'REAL' ? cast(type, result) : result;
    }
  }
}
