// The values of ST in the scan model, with the arithmetic of the engine: an INT is 32 bits wide until it is stored.
import type { Operation, Type } from '../../grammar/checked.ts';
import type { Relation } from '../../model/syntax.ts';
import { WHOLE_TYPES } from '../../model/types.ts';
import { HIGH, invert, LOW, type Bit, type Circuit } from './circuit.ts';
import { lazy, type Lazy, type ScanModel } from './scan-model.ts';
import { chosen, compared, constant, constantValue, difference, division, product, resized, sum } from './words.ts';
import type { Word } from './words.ts';

/** One bit for a BOOL, and 32 for anything else. `depth` is the length of the chain of lazy values behind it. */
export interface Term {
  word: Lazy;
  depth: number;
}

const LONGEST_CHAIN = 200;
/** In a circuit of more gates, products, quotients and loops are left unknown, as every gate slows the search. */
export const AMPLE_GATES = 60_000;

export const RELATIONS: Record<string, Relation | undefined> = {
  EQ: '=',
  NE: '<>',
  LT: '<',
  LE: '<=',
  GT: '>',
  GE: '>=',
};

/** Whether the model follows values of the type. */
export function isFollowed(type: Type): boolean {
  return type === 'BOOL' || WHOLE_TYPES.has(type);
}

export function known(word: Word): Term {
  return { word: () => word, depth: 0 };
}

export function literal(type: Type, value: number): Term {
  return known(constant(value, type === 'BOOL' ? 1 : 32));
}

export function derived(parts: Term[], make: () => Word): Term {
  const term = { word: lazy(make), depth: 1 + parts.reduce((most, { depth }) => Math.max(most, depth), 0) };
  return term.depth < LONGEST_CHAIN ? term : known(term.word());
}

/** Cuts or extends a word to a type. */
export function fitted(type: Type, word: Word): Word {
  if (type === 'BOOL') return [word[0]];
  const { bits = 32, isSigned = true } = WHOLE_TYPES.get(type) ?? {};
  return bits === 32 ? resized(word, 32) : resized(resized(word, bits), 32, isSigned);
}

export function unknownTerm(model: ScanModel, type: Type): Term {
  return derived([], () => fitted(type, model.unknown(type === 'BOOL' ? 1 : (WHOLE_TYPES.get(type)?.bits ?? 32))));
}

/** The width without the repeats of the sign. */
function widthOf(word: Word): number {
  return word.findLastIndex((bit) => bit !== word[word.length - 1]) + 2;
}

/** Two numbers as signed words of the least width that holds both. */
export function aligned(type: Type, a: Word, b: Word): [Word, Word] {
  const [x, y] = [a, b].map((word) =>
    type === 'BOOL' || type === 'DWORD' || type === 'UDINT' ? [...word, LOW] : word,
  );
  const width = Math.max(widthOf(x), widthOf(y));
  return [resized(x, width), resized(y, width)];
}

export function related(circuit: Circuit, type: Type, a: Word, relation: Relation, b: Word): Bit {
  const [x, y] = aligned(type, a, b);
  return compared(circuit, x, relation, y);
}

function arithmetic(model: ScanModel, name: string, a: Word, b: Word): Word {
  const { circuit } = model;
  const needed = name === 'MUL' ? widthOf(a) + widthOf(b) : Math.max(widthOf(a), widthOf(b)) + 1;
  const [x, y] = [a, b].map((word) => resized(word, Math.min(needed, 32)));
  if (name === 'ADD' || name === 'SUB') return resized((name === 'ADD' ? sum : difference)(circuit, x, y), 32);
  const [left, right] = [a, b].map(constantValue);
  const factor = right ?? left;
  const isCheap =
    (left !== undefined && right !== undefined) || (name === 'MUL' && factor !== undefined && !(factor & (factor - 1)));
  if (!isCheap && circuit.size > AMPLE_GATES) return model.unknown(32);
  return resized(name === 'MUL' ? product(circuit, x, y) : division(circuit, x, y)[Number(name === 'MOD')], 32);
}

function shifted(circuit: Circuit, name: string, type: Type, value: Word, count: Word): Word {
  const width = WHOLE_TYPES.get(type)?.bits ?? 1;
  const stages = Math.log2(width);
  const rotates = name.startsWith('RO');
  let bits = value.slice(0, width);
  for (let stage = 0; stage < stages; stage++) {
    const by = name.endsWith('L') ? -(1 << stage) : 1 << stage;
    const moved = bits.map((_, i) => bits[rotates ? (i + by) & (width - 1) : i + by] ?? LOW);
    bits = chosen(circuit, count[stage], moved, bits);
  }
  const stays = rotates ? HIGH : invert(circuit.any(count.slice(stages)));
  return fitted(
    type,
    bits.map((bit) => circuit.and(stays, bit)),
  );
}

function compute(model: ScanModel, name: string, type: Type, from: Type, words: Word[]): Word {
  const { circuit } = model;
  const [first, second, third] = words;
  const relation = RELATIONS[name];
  const below = (a: Word, b: Word): Bit => related(circuit, type, a, '<', b);
  const negated = (): Word => arithmetic(model, 'SUB', constant(0, 32), first);
  if (relation) return [circuit.all(words.slice(1).map((word, i) => related(circuit, from, words[i], relation, word)))];
  switch (name) {
    case 'AND':
    case 'OR':
    case 'XOR': {
      const gate = name === 'AND' ? 'and' : name === 'OR' ? 'or' : 'xor';
      return words.reduce((a, b) => a.map((bit, i) => circuit[gate](bit, b[i])));
    }
    case 'ADD':
    case 'SUB':
    case 'MUL':
    case 'DIV':
    case 'MOD':
      if (type === 'UDINT' && (name === 'DIV' || name === 'MOD')) return model.unknown(32);
      return words.reduce((a, b) => arithmetic(model, name, a, b));
    case 'NOT':
      return fitted(type, first.map(invert));
    case 'NEGATE':
      return negated();
    case 'ABS':
      return type === 'UDINT' ? first : fitted(type, chosen(circuit, first[31], negated(), first));
    case 'CONVERT':
      return type === 'BOOL' ? [circuit.any(first)] : fitted(type, resized(first, 32, false));
    case 'MOVE':
      return first;
    case 'MIN':
    case 'MAX':
      return words.reduce((a, b) => chosen(circuit, name === 'MIN' ? below(b, a) : below(a, b), b, a));
    case 'LIMIT':
      return chosen(circuit, below(first, second), chosen(circuit, below(second, third), second, third), first);
    case 'SEL':
      return chosen(circuit, first[0], third, second);
    case 'MUX':
      return words.slice(1).reduce((a, b, i) => chosen(circuit, compared(circuit, first, '=', constant(i, 32)), b, a));
    case 'SHL':
    case 'SHR':
    case 'ROL':
    case 'ROR':
      return shifted(circuit, name, type, first, second);
    default:
      return unknownTerm(model, type).word();
  }
}

export function operated(model: ScanModel, { name, type, operands, called }: Operation, terms: Term[]): Term {
  if (![type, ...operands.map((operand) => operand.type)].every(isFollowed)) return unknownTerm(model, type);
  return derived(terms, () => {
    const words = terms.map(({ word }, i) => (called ? fitted(operands[i].type, word()) : word()));
    const result = compute(model, name, type, operands[0].type, words);
    return called ? fitted(type, result) : result;
  });
}
