// Literals, and how an untyped one takes the type of its context.
import { InputError } from '../model/diagnostics/diagnostic.ts';
import type { Origin } from '../model/origin.ts';
import type { Expression } from '../model/syntax.ts';
import { WHOLE_TYPES } from '../model/types.ts';
import { sameType, typeName, type Type, type Value } from './checked.ts';
import { NEGATION, STANDARD_FUNCTIONS, TEXT_FUNCTIONS } from './standard-functions.ts';
import { textNumber } from './texts.ts';

export function isUntyped(type: Type): boolean {
  return type === 'whole number' || type === 'real number';
}

export function isOneOf(types: readonly Type[], type: Type): boolean {
  return types.includes(type);
}

/** The value of an expression that is a literal. `origin` is that of the declaration it stands in. */
export function literal(expression: Expression, origin: Origin): (Value & { kind: 'constant' }) | undefined {
  const { at } = expression;
  switch (expression.kind) {
    case 'boolean':
      return { kind: 'constant', type: 'BOOL', value: Number(expression.value), at };
    case 'time':
      return { kind: 'constant', type: 'TIME', value: expression.milliseconds, at };
    case 'string':
      return { kind: 'constant', type: 'STRING', value: textNumber(expression.text), at };
    case 'integer':
    case 'real': {
      const type = expression.kind === 'real' ? 'real number' : 'whole number';
      const value = { kind: 'constant' as const, type, value: expression.value, at } satisfies Value;
      if (expression.type) demand(value, expression.type, { ...origin, ...at });
      return value;
    }
    default:
      return undefined;
  }
}

function sharedTypes(name: string): readonly Type[] {
  return (STANDARD_FUNCTIONS.get(name) ?? TEXT_FUNCTIONS.get(name) ?? NEGATION).shared;
}

/** The type that an untyped value takes when its context allows several. */
export function naturalType(value: Value, allowed: readonly Type[]): Type {
  const bits = (part: Value): boolean =>
    isUntyped(part.type) &&
    (part.kind === 'operation'
      ? !sharedTypes(part.name).includes('DINT') || part.operands.some(bits)
      : part.kind === 'constant' && part.value > 0x7fff_ffff);
  const widest = value.type === 'real number' ? 'LREAL' : bits(value) ? 'DWORD' : 'DINT';
  return allowed.includes(widest)
    ? widest
    : ((['DWORD', 'UDINT'] as const).find((type) => allowed.includes(type)) ?? allowed[0]);
}

/** Checks that a value has a type, and gives that type to an untyped one. */
export function demand(value: Value, type: Type, origin: Origin): void {
  const fail = (cause: string): never => {
    throw new InputError('st-type', cause, { ...origin, ...('at' in value && value.at) });
  };
  const range = type === 'BOOL' ? { least: 0, most: 1 } : WHOLE_TYPES.get(type);
  const suits =
    value.type === 'whole number' ? range : value.type === 'real number' && isOneOf(['REAL', 'LREAL'], type);
  if (!suits) {
    if (sameType(value.type, type)) return;
    fail(`Expected ${typeName(type)}, but found ${isUntyped(value.type) ? 'a ' : ''}${typeName(value.type)}.`);
  }
  value.type = type;
  if (value.kind === 'constant') {
    const fitted = type === 'REAL' ? Math.fround(value.value) : value.value;
    if (range ? fitted < range.least || fitted > range.most : !Number.isFinite(fitted)) {
      fail(`${value.value} does not fit ${typeName(type)}.`);
    }
    value.value = fitted;
  } else if (value.kind === 'operation') {
    if (!sharedTypes(value.name).includes(type)) fail(`${value.name} cannot give ${typeName(type)}.`);
    for (const operand of value.operands) if (isUntyped(operand.type)) demand(operand, type, origin);
  }
}
