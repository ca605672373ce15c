// Spells expressions, on one line or broken at their top-level operators.
import { chain } from '../../../model/build.ts';
import { formatReal } from '../../../model/operand.ts';
import type { Argument, BinaryOperator, Expression, Literal } from '../../../model/syntax.ts';

export const WIDTH = 110;

const RANKS: Record<BinaryOperator, number> = {
  OR: 1,
  XOR: 2,
  AND: 3,
  '=': 4,
  '<>': 4,
  '<': 4,
  '<=': 4,
  '>': 4,
  '>=': 4,
  '+': 5,
  '-': 5,
  '*': 6,
  '/': 6,
  MOD: 6,
  '**': 8,
};
const COMPARISON = 4;
const UNARY = 7;

function literal(value: Literal): string {
  switch (value.kind) {
    case 'boolean':
      return value.value ? 'TRUE' : 'FALSE';
    case 'integer': {
      const radix = value.value < 0 ? undefined : value.radix;
      const digits = radix ? `${radix}#${value.value.toString(radix).toUpperCase()}` : String(value.value);
      return value.type ? `${value.type}#${digits}` : digits;
    }
    case 'real': {
      const digits = value.type === 'REAL' ? formatReal(Math.fround(value.value)) : String(value.value);
      return (value.type ? `${value.type}#` : '') + digits.replace(/^(-?\d+)(?=e|$)/, '$1.0').toUpperCase();
    }
    case 'time':
      return `T#${duration(value.milliseconds)}`;
    case 'string':
      return `'${value.text.replace(/[$']/g, '$$$&').replace(/\p{Cc}/gu, (c) => `$${c.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
  }
}

export function duration(milliseconds: number): string {
  const units: [string, number][] = [
    ['d', 86_400_000],
    ['h', 3_600_000],
    ['m', 60_000],
    ['s', 1000],
  ];
  const [unit, size] = units.find(([, length]) => milliseconds !== 0 && milliseconds % length === 0) ?? ['ms', 1];
  return `${milliseconds / size}${unit}`;
}

/** Logic operators of different kinds, and comparisons among them, are bracketed even where rank would do. */
function needsBrackets(operand: Expression, operator: BinaryOperator, isRight: boolean): boolean {
  const rank = RANKS[operator];
  if (operand.kind === 'integer' || operand.kind === 'real')
    return operand.value < 0 && (rank > UNARY || (isRight && rank > COMPARISON));
  if (operand.kind === 'unary')
    return rank > UNARY || (operand.operator === 'NOT' ? rank >= COMPARISON : isRight && rank > COMPARISON);
  if (operand.kind !== 'binary') return false;
  if (rank < COMPARISON) return operand.operator !== operator && RANKS[operand.operator] <= COMPARISON;
  return RANKS[operand.operator] < rank || (RANKS[operand.operator] === rank && (isRight || rank === COMPARISON));
}

export function argumentText(
  { name, output, value }: Argument,
  spell: (value: Expression, used: number) => string,
): string {
  const pin = name ? `${name} ${output ? '=>' : ':='} ` : '';
  return pin + spell(value, pin.length);
}

export function flat(expression: Expression): string {
  switch (expression.kind) {
    case 'name':
      return expression.name;
    case 'member':
      return `${flat(expression.of)}.${expression.name}`;
    case 'element':
      return `${flat(expression.of)}[${expression.subscripts.map(flat).join(', ')}]`;
    case 'call':
      if (expression.name === '[]') return `[${expression.arguments.map(({ value }) => flat(value)).join(', ')}]`;
      return `${expression.name}(${expression.arguments.map((one) => argumentText(one, flat)).join(', ')})`;
    case 'unary': {
      const { operator, operand } = expression;
      const text = flat(operand);
      const inner = operand.kind === 'binary' || operand.kind === 'unary' || text.startsWith('-') ? `(${text})` : text;
      return operator === 'NOT' ? `NOT ${inner}` : `-${inner}`;
    }
    case 'binary': {
      const { operator, left, right } = expression;
      return (RANKS[operator] < COMPARISON ? chain(expression, operator) : [left, right])
        .map((operand, i) => (needsBrackets(operand, operator, i > 0) ? `(${flat(operand)})` : flat(operand)))
        .join(` ${operator} `);
    }
    case 'device':
    case 'row':
      throw new Error(`A ${expression.kind} must be lowered before it is printed`);
    default:
      return literal(expression);
  }
}

/** Joins pieces with `separator`, starting a line at `indent` whenever the next piece does not fit. */
export function fill(pieces: string[], separator: string, column: number, indent: string): string {
  let text = '';
  let used = column;
  for (const piece of pieces) {
    const breaks = text !== '' && (used + piece.length + 2 > WIDTH || piece.includes('\n') || text.endsWith('\n'));
    text += text === '' ? piece : `${separator}${breaks ? `\n${indent}` : ' '}${piece}`;
    used = piece.includes('\n') ? WIDTH : breaks ? indent.length + piece.length : used + piece.length + 2;
  }
  return text;
}

/** The expression as it fits from `column` on; further lines start at `indent`. */
export function wrapped(expression: Expression, column: number, indent: string): string {
  const text = flat(expression);
  if (column + text.length <= WIDTH) return text;
  const deeper = `${indent}    `;
  if (expression.kind === 'unary' && expression.operator === 'NOT' && expression.operand.kind === 'binary') {
    return `NOT (${wrapped(expression.operand, column + 5, deeper)})`;
  }
  if (expression.kind === 'call') {
    const pieces = expression.arguments.map((one) =>
      argumentText(one, (value, used) => wrapped(value, indent.length + used, deeper)),
    );
    return `${expression.name}(${fill(pieces, ',', column + expression.name.length + 1, indent)})`;
  }
  if (expression.kind !== 'binary' || RANKS[expression.operator] >= COMPARISON) return text;
  const { operator } = expression;
  const operands = chain(expression, operator);
  const pieces = operands.map((operand, i) => {
    const start = i ? indent.length + operator.length + 1 : column;
    const brackets = needsBrackets(operand, operator, i > 0);
    const inner = wrapped(operand, start + Number(brackets), deeper);
    return (i ? `${operator} ` : '') + (brackets ? `(${inner})` : inner);
  });
  // Parallel branches read best one to a line; a run of single contacts does not need that.
  const hasBranches = operator === 'OR' && operands.some(({ kind }) => kind === 'binary');
  return hasBranches ? pieces.join(`\n${indent}`) : fill(pieces, '', column, indent);
}
