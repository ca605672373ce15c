// The operators and standard functions as JavaScript, with the arithmetic of compiled C.
// A BOOL is 0 or 1, and a WORD or DWORD is unsigned. Every text here is safe to use as an operand.
import type { Type } from '../../grammar/checked.ts';
import { TEXT_FUNCTIONS } from '../../grammar/standard-functions.ts';
import { isPromoted, isUnsignedInteger } from '../../model/types.ts';
import { CUTS, narrow } from './access.ts';

const SIGNS: Record<string, string | undefined> = { ADD: '+', SUB: '-', MUL: '*', DIV: '/' };
const LOGIC: Record<string, string | undefined> = { AND: '&', OR: '|', XOR: '^' };
const RELATIONS: Record<string, string | undefined> = { EQ: '===', NE: '!==', LT: '<', LE: '<=', GT: '>', GE: '>=' };
const WIDTHS: Record<string, number> = { BOOL: 1, BYTE: 8, WORD: 16, DWORD: 32 };
const MATH_NAMES: Record<string, string | undefined> = { LN: 'log', LOG: 'log10' };

function isReal(type: Type): boolean {
  return type === 'REAL' || type === 'LREAL';
}

/** Wraps or rounds any number to a type. A BOOL takes the lowest bit. */
export function fit(type: Type, value: string): string {
  if (type === 'REAL') return `fround(${value})`;
  const cut = CUTS[type as string];
  return cut ? `((${value})${cut})` : `(${value})`;
}

function arithmetic(name: string, type: Type, left: string, right: string, site: () => number): string {
  if (type === 'TIME' && (name === 'MUL' || name === 'DIV'))
    return `${name === 'MUL' ? 'timeTimes' : 'timeOver'}(${left},${right},${site()})`;
  if (type === 'UDINT') return fit(type, arithmetic(name, 'DINT', left, right, site));
  if (!isPromoted(type) && type !== 'DINT') return fit(type, `${left}${SIGNS[name]}${right}`);
  if (name === 'MUL') return `imul(${left},${right})`;
  if (name === 'ADD' || name === 'SUB') return `(${left}${SIGNS[name]}${right}|0)`;
  if (/^[1-9]\d*$/.test(right)) return `(${left}${name === 'DIV' ? '/' : '%'}${right}|0)`;
  return `${name === 'DIV' ? 'divide' : 'modulo'}(${left},${right},${site()})`;
}

function convert(from: Type, to: Type, value: string): string {
  if (to === 'BOOL') return `(${value}!==0?1:0)`;
  if (isReal(from) && to === 'TIME') return `(roundEven(${value})|0)`;
  if (isReal(from) && isUnsignedInteger(to)) return fit(to, `roundEven(greatest(${value},0))`);
  return fit(to, isReal(from) && !isReal(to) ? `roundEven(${value})` : value);
}

/** `from` is the type of the first operand. `site` numbers the place, for an operation that can crash. */
export function operate(name: string, type: Type, from: Type, operands: string[], site: () => number): string {
  if (TEXT_FUNCTIONS.has(name)) return `text.${name}(${operands})`;
  if (name === 'CONVERT' && type === 'STRING')
    return `text.${isReal(from) ? 'ofReal' : from === 'BOOL' ? 'ofBit' : 'ofWhole'}(${operands})`;
  if (name === 'CONVERT' && from === 'STRING') return fit(type, `text.${isReal(type) ? 'real' : 'whole'}(${operands})`);
  if (from === 'STRING' && name !== 'MOVE') {
    const texts = operands.map((operand) => `text.read(${operand})`);
    const chosen = operate(name, type, 'DINT', texts, site);
    return type === 'STRING' ? `text.hold(${chosen})` : chosen;
  }
  const [first, second, third] = operands;
  const logic = LOGIC[name];
  if (logic) return type === 'DWORD' ? fit(type, operands.join(logic)) : `(${operands.join(logic)})`;
  const relation = RELATIONS[name];
  if (relation && operands.length === 2) return `(${first}${relation}${second}?1:0)`;
  if (relation) return `([${operands}].every((e,j,all)=>!j||all[j-1]${relation}e)?1:0)`;
  if (SIGNS[name] || name === 'MOD') return operands.reduce((left, right) => arithmetic(name, type, left, right, site));
  switch (name) {
    case 'NOT':
      return type === 'BOOL' ? `(${first}^1)` : fit(type, `~${first}`);
    case 'NEGATE':
      return fit(isPromoted(type) ? 'DINT' : type, `-${first}`);
    case 'CONVERT':
      return convert(from, type, first);
    case 'CLOCK':
      return 'clock[0]';
    case 'MOVE':
      return narrow(type, first);
    case 'MIN':
    case 'MAX':
      return operands.reduce((left, right) => `${name === 'MIN' ? 'least' : 'greatest'}(${left},${right})`);
    case 'LIMIT':
      return `limit(${first},${second},${third})`;
    case 'SEL':
      return `select(${first},${second},${third})`;
    case 'MUX':
      return `[${operands.slice(1)}][within(${first},0,${operands.length - 2},${site()})]`;
    case 'SHL':
    case 'SHR':
    case 'ROL':
    case 'ROR':
      return fit(type, `${name.toLowerCase()}(${first},${second},${WIDTHS[type as string]})`);
    case 'EXPT':
      return fit(type, `power(${first},${second})`);
    default:
      return fit(type, `Math.${MATH_NAMES[name] ?? name.toLowerCase()}(${first})`);
  }
}
