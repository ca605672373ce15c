// The operators of ST, as the instructions that GX Works compiles them to behave.
import { binary, call, isRelation, TRUE } from '../../../model/build.ts';
import { candidates } from '../../../model/catalogue/catalogue.ts';
import { diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import type { BinaryOperator, Expression } from '../../../model/syntax.ts';
import { unknownValue } from './access.ts';
import { cast, coerce, commonType, describeType, literalOf, wrapped } from './conversions.ts';
import type { Scope } from './scope.ts';
import { computed, heldAs, signedType, type Computed, type Scalar } from './values.ts';

const NUMBERS: Scalar[] = ['INT', 'DINT', 'REAL', 'LREAL', 'ANY16', 'ANY32', 'ANY_INT', 'ANY_REAL'];
const PATTERNS: Partial<Record<Scalar, Scalar>> = {
  BOOL: 'BOOL',
  WORD: 'WORD',
  DWORD: 'DWORD',
  ANY16: 'WORD',
  ANY32: 'DWORD',
  ANY_INT: 'ANY_INT',
};

const CONSTANT: Partial<Record<BinaryOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  MOD: (a, b) => a % b,
  AND: (a, b) => (a & b) >>> 0,
  OR: (a, b) => (a | b) >>> 0,
  XOR: (a, b) => (a ^ b) >>> 0,
};

function refuse(scope: Scope, spelling: string, type: Scalar): never {
  return scope.fail('st-type', `${spelling} does not work on ${describeType(type)}.`);
}

function isReal(type: Scalar): boolean {
  return heldAs(type).endsWith('REAL');
}

/** Runs the first of these instructions that the CPU has, and tells whether it has one. The last operand is the result. */
export function runInstruction(scope: Scope, mnemonics: string[], operands: Expression[]): boolean {
  const found = mnemonics.flatMap((name) => candidates(scope.cpu, name));
  const spec = found.find((one) => one.spec.operands.length === operands.length)?.spec;
  if (!spec) return false;
  const listed = spec.operands.map(({ name }) => ({ kind: 'label', name }) as const);
  const source = { mnemonic: spec.mnemonic, operands: listed, origin: scope.origin };
  scope.writer.add({ kind: 'instruction', spec, enable: TRUE, operands, source });
  return true;
}

/** The type in which bit operations work on values, and the way back to the type that they had. */
export function asPatterns(
  scope: Scope,
  spelling: string,
  values: Computed[],
): [Expression[], (result: Expression) => Computed] {
  const type = commonType(scope, values, spelling);
  const isSigned = scope.dialect === 'gxworks3' && (type === 'INT' || type === 'DINT');
  const pattern = PATTERNS[isSigned ? (type === 'INT' ? 'WORD' : 'DWORD') : type] ?? refuse(scope, spelling, type);
  const [held, working] = [heldAs(type), heldAs(pattern)];
  return [
    values.map((value) => cast(coerce(scope, value, type), held, working)),
    (result) => computed(type, cast(result, working, held)),
  ];
}

/** A zero divisor is an operation error, and leaves the result as it was. */
function divide(scope: Scope, operator: '/' | 'MOD', type: Scalar, a: Expression, b: Expression): Expression {
  const divisor = b.kind === 'integer' || b.kind === 'real' ? b.value : undefined;
  if (divisor !== undefined && divisor !== 0 && divisor !== -1) return binary(a, operator, b);
  const [left, right] = [a, b].map((operand) => scope.freeze(computed(type, operand)).expression);
  const quotient = scope.temporary(type, 'Quotient');
  if (isReal(type)) {
    const mnemonics = heldAs(type) === 'REAL' ? ['DEDIV', 'E/'] : ['ED/'];
    return runInstruction(scope, mnemonics, [left, right, quotient]) ? quotient : binary(left, '/', right);
  }
  const remainder = scope.temporary(type, 'Remainder');
  const mnemonics = heldAs(type) === 'INT' ? ['DIV', '/'] : ['DDIV', 'D/'];
  if (!runInstruction(scope, mnemonics, [left, right, { kind: 'row', elements: [quotient, remainder] }])) {
    scope.untranslated(operator, `${scope.cpu.name} has no such division`);
  }
  return operator === '/' ? quotient : remainder;
}

function arithmetic(scope: Scope, operator: BinaryOperator, left: Computed, right: Computed): Computed {
  if (
    left.type === 'TIME' &&
    (operator === '*' || operator === '/') &&
    !isReal(right.type) &&
    NUMBERS.includes(right.type)
  ) {
    const factor = computed('DINT', cast(right.expression, heldAs(right.type), 'DINT'));
    return computed('TIME', arithmetic(scope, operator, computed('DINT', left.expression), factor).expression);
  }
  const type = commonType(scope, [left, right], operator);
  const [a, b] = [left, right].map((operand) => coerce(scope, operand, type));
  const divides = operator === '/' || operator === 'MOD';
  if (scope.dialect === 'gxworks3' && (type === 'WORD' || type === 'DWORD')) {
    if (divides && type === 'DWORD')
      return unknownValue(scope, type, operator, 'gxlift has no unsigned 32-bit division');
    const [x, y] = [a, b].map((operand) => computed('DINT', cast(operand, type, 'DINT')));
    return computed(type, cast(arithmetic(scope, operator, x, y).expression, 'DINT', type));
  }
  const isTime = type === 'TIME' && (operator === '+' || operator === '-');
  if ((!NUMBERS.includes(type) && !isTime) || (operator === 'MOD' && isReal(type))) refuse(scope, operator, type);
  if (a.kind === 'integer' && b.kind === 'integer' && !(divides && b.value === 0) && type !== 'ANY_INT') {
    const value = operator === '*' ? Math.imul(a.value, b.value) : (CONSTANT[operator]?.(a.value, b.value) ?? 0);
    return computed(type, literalOf(signedType(type), Math.trunc(value)));
  }
  if (!divides) return computed(type, binary(a, operator, b));
  const [dividend, divisor] = [a, b].map((operand) => wrapped(computed(type, operand)));
  return computed(type, divide(scope, operator, type, dividend, divisor));
}

/** Numbers that have no type yet are worked out at once, so that the result has none either. */
function constant(scope: Scope, operator: BinaryOperator, left: Computed, right: Computed): Computed | undefined {
  const [a, b] = [left.expression, right.expression];
  const work = CONSTANT[operator];
  if (!work || left.type !== right.type) return undefined;
  const isWhole = left.type === 'ANY_INT' && a.kind === 'integer' && b.kind === 'integer';
  if (!isWhole && !(left.type === 'ANY_REAL' && a.kind === 'real' && b.kind === 'real' && operator.length === 1))
    return undefined;
  const value = work(a.value, b.value);
  if (!Number.isFinite(value)) scope.fail('st-type', 'This constant has no value.');
  return computed(
    left.type,
    isWhole ? { ...(a as Expression & { kind: 'integer' }), value: Math.trunc(value) || 0 } : { kind: 'real', value },
  );
}

function isMaskedDevice({ type, expression }: Computed): boolean {
  return /^ANY(16|32)$/.test(type) && expression.kind === 'call' && /^D?WORD_TO_/.test(expression.name);
}

export function operate(scope: Scope, operator: BinaryOperator, left: Computed, right: Computed): Computed {
  const folded = constant(scope, operator, left, right);
  if (folded) return folded;
  if (operator === 'AND' || operator === 'OR' || operator === 'XOR') {
    const [[a, b], result] = asPatterns(scope, operator, [left, right]);
    return result(binary(a, operator, b));
  }
  if (operator === '**') {
    if (!isReal(left.type) || !NUMBERS.includes(right.type))
      refuse(scope, operator, isReal(left.type) ? right.type : left.type);
    return computed(left.type, call('EXPT', left.expression, right.expression));
  }
  if (!isRelation(operator)) return arithmetic(scope, operator, left, right);
  const type = commonType(scope, [left, right], operator);
  if (type === 'STRING' && operator !== '=' && operator !== '<>')
    return unknownValue(scope, 'BOOL', operator, 'gxlift does not put strings in order');
  if (operator !== '=' && operator !== '<>' && [left, right].some(isMaskedDevice)) {
    const text = `a device after a bit operation is compared as a signed number. GX Works may take it as unsigned.`;
    scope.symbols.report(diagnostic('compiler-dependent', text, scope.origin));
  }
  const [a, b] = [left, right].map((operand) => wrapped(computed(type, coerce(scope, operand, type))));
  return computed('BOOL', binary(a, operator, b));
}

export function negate(scope: Scope, operator: 'NOT' | '-', value: Computed): Computed {
  if (operator === 'NOT') {
    const [[operand], result] = asPatterns(scope, operator, [value]);
    return result({ kind: 'unary', operator, operand });
  }
  const { type, expression } = value;
  if (!NUMBERS.includes(type) && type !== 'TIME') refuse(scope, 'The minus sign', type);
  if (expression.kind === 'real') return computed(type, { ...expression, value: -expression.value });
  if (expression.kind !== 'integer') return computed(type, { kind: 'unary', operator, operand: expression });
  return computed(
    type,
    type === 'ANY_INT' ? { kind: 'integer', value: 0 - expression.value } : literalOf(heldAs(type), -expression.value),
  );
}
