// Changes of type: those that GX Works makes by itself, and the functions such as INT_TO_DINT.
import { call } from '../../../model/build.ts';
import type { Expression } from '../../../model/syntax.ts';
import type { ElementaryType } from '../../../model/types.ts';
import type { Scope } from './scope.ts';
import { computed, heldAs, signedType, type Computed, type Scalar } from './values.ts';

const RANGES: Partial<Record<Scalar, [number, number]>> = {
  BOOL: [0, 1],
  INT: [-0x8000, 0x7fff],
  WORD: [0, 0xffff],
  ANY16: [-0x8000, 0xffff],
  DINT: [-0x8000_0000, 0x7fff_ffff],
  DWORD: [0, 0xffff_ffff],
  ANY32: [-0x8000_0000, 0xffff_ffff],
};

/** What a bare device may be taken as. */
const LOOSE: Partial<Record<Scalar, Scalar[]>> = { ANY16: ['INT', 'WORD'], ANY32: ['DINT', 'DWORD'] };

/** The conversions that lose nothing, which GX Works3 makes unasked. */
const WIDER: Partial<Record<Scalar, Scalar[]>> = {
  INT: ['DINT', 'REAL', 'LREAL'],
  ANY16: ['DINT', 'REAL', 'LREAL'],
  WORD: ['DINT', 'DWORD', 'REAL', 'LREAL'],
  DINT: ['LREAL'],
  DWORD: ['LREAL'],
  REAL: ['LREAL'],
};

const DESCRIPTIONS: Partial<Record<string, string>> = {
  ANY16: 'a 16-bit device',
  ANY32: 'a 32-bit device',
  ANY_INT: 'a whole number',
  ANY_REAL: 'a real number',
};

export function describeType(type: string): string {
  return DESCRIPTIONS[type] ?? type;
}

/** A number cut to a type. */
export function literalOf(type: ElementaryType, value: number): Expression {
  if (type === 'BOOL') return { kind: 'boolean', value: value !== 0 };
  if (type === 'REAL' || type === 'LREAL')
    return { kind: 'real', value: type === 'REAL' ? Math.fround(value) : value, type };
  if (type === 'WORD' || type === 'DWORD')
    return { kind: 'integer', value: type === 'WORD' ? value & 0xffff : value >>> 0, type };
  return { kind: 'integer', value: type === 'INT' ? (value << 16) >> 16 : value | 0 };
}

/** A conversion of the standard, with no trace where it is constant or undoes another. */
export function cast(expression: Expression, from: ElementaryType, to: ElementaryType): Expression {
  if (from === to) return expression;
  if (expression.kind === 'integer') return literalOf(to, expression.value);
  const undoes =
    signedType(from) === signedType(to) && expression.kind === 'call' && expression.name === `${to}_TO_${from}`;
  return undoes ? wrapped(computed(to, expression.arguments[0].value)) : call(`${from}_TO_${to}`, expression);
}

/** The CPU cuts each INT result to 16 bits. Portable ST does so only where it is stored, or passed to a function. */
export function wrapped({ type, expression }: Computed): Expression {
  const mayOverflow = 'operator' in expression && ['+', '-', '*'].includes(expression.operator);
  return heldAs(type) === 'INT' && mayOverflow ? call('MOVE', expression) : expression;
}

/** Whether a value of one type may stand where the other is wanted. */
export function isTakenAs(scope: Scope, from: Scalar, to: Scalar): boolean {
  if (from === to || LOOSE[from]?.includes(to) || LOOSE[to]?.includes(from)) return true;
  const isReal = to === 'REAL' || to === 'LREAL' || to === 'ANY_REAL';
  if (from === 'ANY_REAL') return isReal;
  if (from === 'ANY_INT') return to in RANGES || (isReal && scope.dialect === 'gxworks3');
  return scope.dialect === 'gxworks3' && (WIDER[from]?.includes(to) ?? false);
}

/** What is made of plain numbers alone, as NOT H00FF and SEL(Go, 1, 3) are, is worked out in the type that is wanted. */
function settled(scope: Scope, type: Scalar, node: Expression, to: Scalar): Expression {
  const as = (wanted: Scalar, operand: Expression): Expression => coerce(scope, computed(type, operand), wanted);
  const withInputs = (wanted: Scalar, isInput: (position: number) => boolean): Expression => {
    const given = node.kind === 'call' ? node.arguments : [];
    return {
      ...node,
      arguments: given.map((one, i) => (isInput(i) ? { value: as(wanted, one.value) } : one)),
    } as Expression;
  };
  if (node.kind === 'call' && /^(SEL|MUX)$/.test(node.name)) return withInputs(to, (position) => position > 0);
  if (node.kind === 'call' && /^(MAX|MIN|LIMIT)$/.test(node.name)) return withInputs(to, () => true);
  if (!(to in RANGES) || to === 'BOOL') return node;
  const pattern = signedType(to) === 'INT' ? 'WORD' : 'DWORD';
  const back = (result: Expression): Expression => cast(result, pattern, heldAs(to));
  if (node.kind === 'call' && /^(SH|RO)[LR]$/.test(node.name))
    return back(withInputs(pattern, (position) => position === 0));
  if (node.kind === 'binary' && /^(AND|X?OR)$/.test(node.operator))
    return back({ ...node, left: as(pattern, node.left), right: as(pattern, node.right) });
  if (node.kind !== 'unary' || node.operator !== 'NOT') return node;
  const operand = as(pattern, node.operand);
  return back(operand.kind === 'integer' ? literalOf(pattern, ~operand.value) : { ...node, operand });
}

/** The value as `heldAs(to)`. */
export function coerce(scope: Scope, { type, expression }: Computed, to: Scalar): Expression {
  if (!isTakenAs(scope, type, to)) {
    scope.fail('st-type', `Expected ${describeType(to)}, but found ${describeType(type)}.`);
  }
  if (type === to) return expression;
  if (type !== 'ANY_INT' && type !== 'ANY_REAL') return cast(expression, heldAs(type), heldAs(to));
  if (expression.kind !== 'integer' && expression.kind !== 'real') return settled(scope, type, expression, to);
  const { value } = expression;
  const [least, most] = RANGES[to] ?? [-Infinity, Infinity];
  // HFFFF is a pattern, and so -1 as an INT.
  const isPattern = expression.kind === 'integer' && expression.radix !== undefined && least < 0;
  const fitted = literalOf(heldAs(to), value);
  const overflows = fitted.kind === 'real' && !Number.isFinite(fitted.value);
  if (overflows || value < least || value > (isPattern ? Math.max(most, -2 * least - 1) : most)) {
    scope.fail('st-type', `${value} does not fit ${describeType(to)}.`);
  }
  const radix =
    expression.kind === 'integer' && fitted.kind === 'integer' && fitted.value === value && expression.radix;
  return radix ? { ...fitted, radix } : fitted;
}

/** The one type that values share, as the operands of an operator must. */
export function commonType(scope: Scope, values: Computed[], spelling: string): Scalar {
  const types = values.map(({ type }) => type);
  const vagueness = (type: Scalar): number => ['ANY16', 'ANY32', 'ANY_REAL', 'ANY_INT'].indexOf(type);
  const wider: Scalar[] = scope.dialect === 'gxworks3' ? ['DINT', 'REAL', 'LREAL'] : [];
  const common = [...types.toSorted((a, b) => vagueness(a) - vagueness(b)), ...wider].find((to) =>
    types.every((from) => isTakenAs(scope, from, to)),
  );
  const found = [...new Set(types)].map(describeType).join(' and ');
  return common ?? scope.fail('st-type', `${spelling} cannot mix ${found}.`);
}
