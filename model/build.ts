// Short ways to make nodes of the statement tree.
import type { OperandType } from './catalogue/spec.ts';
import type { Device } from './operand.ts';
import type { Argument, BinaryOperator, Expression, Relation, Statement } from './syntax.ts';

export const TRUE: Expression = { kind: 'boolean', value: true };
export const FALSE: Expression = { kind: 'boolean', value: false };

export function isConstant(expression: Expression, value: boolean): boolean {
  return expression.kind === 'boolean' && expression.value === value;
}

export function integer(value: number): Expression {
  return { kind: 'integer', value };
}

export function variable(name: string): Expression {
  return { kind: 'name', name };
}

export function member(of: Expression, name: string): Expression {
  return { kind: 'member', of, name };
}

export function element(of: Expression, subscript: Expression): Expression {
  return { kind: 'element', of, subscripts: [subscript] };
}

export function reference(device: Device, type: OperandType): Expression {
  return { kind: 'device', device, type };
}

export function binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  return { kind: 'binary', operator, left, right };
}

export function call(name: string, ...values: Expression[]): Expression {
  return { kind: 'call', name, arguments: values.map((value) => ({ value })) };
}

/** The operands of a chain of one operator, left to right. */
export function chain(expression: Expression, operator: BinaryOperator): Expression[] {
  const operands: Expression[] = [];
  const pending = [expression];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === 'binary' && next.operator === operator) pending.push(next.right, next.left);
    else operands.push(next);
  }
  return operands;
}

// Only the neutral constant is dropped. A rung that an always-off contact disables keeps its other contacts in view.
function join(operator: 'AND' | 'OR', operands: Expression[]): Expression {
  const neutral = operator === 'AND';
  let joined: Expression | undefined;
  for (const operand of operands) {
    for (const one of chain(operand, operator)) {
      if (!isConstant(one, neutral)) joined = joined ? binary(joined, operator, one) : one;
    }
  }
  return joined ?? (neutral ? TRUE : FALSE);
}

export function and(...operands: Expression[]): Expression {
  return join('AND', operands);
}

export function or(...operands: Expression[]): Expression {
  return join('OR', operands);
}

const OPPOSITE: Record<Relation, Relation> = { '=': '<>', '<>': '=', '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

export function isRelation(operator: BinaryOperator): operator is Relation {
  return operator in OPPOSITE;
}

const MIRRORED: Record<Relation, Relation> = { '=': '=', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** A comparison with its constant on the right, as people write it. */
export function comparison(left: Expression, relation: Relation, right: Expression): Expression {
  const isNumber = ({ kind }: Expression): boolean => kind === 'integer' || kind === 'real';
  return isNumber(left) && !isNumber(right) ? binary(right, MIRRORED[relation], left) : binary(left, relation, right);
}

/** The negation, by De Morgan where that leaves fewer NOTs. */
export function not(operand: Expression): Expression {
  if (operand.kind === 'boolean') return operand.value ? FALSE : TRUE;
  if (operand.kind === 'unary' && operand.operator === 'NOT') return operand.operand;
  if (operand.kind === 'binary') {
    const { operator, left, right } = operand;
    if (isRelation(operator)) return binary(left, OPPOSITE[operator], right);
    if (operator === 'AND' || operator === 'OR') {
      const parts = chain(operand, operator);
      const negated = parts.filter(({ kind }) => kind === 'unary').length;
      const compared = parts.filter((part) => part.kind === 'binary' && isRelation(part.operator)).length;
      if (parts.length - compared - negated <= negated) return join(operator === 'AND' ? 'OR' : 'AND', parts.map(not));
    }
  }
  return { kind: 'unary', operator: 'NOT', operand };
}

export function assign(target: Expression, value: Expression): Statement {
  return { kind: 'assign', target, value };
}

/** An IF, or just the body when the condition is TRUE. */
export function when(condition: Expression, body: Statement[], otherwise?: Statement[]): Statement[] {
  if (isConstant(condition, true)) return body;
  return [{ kind: 'if', branches: [{ condition, body }], ...(otherwise?.length && { otherwise }) }];
}

export function invoke(
  instance: Expression,
  inputs: Record<string, Expression> = {},
  outputs: Record<string, Expression> = {},
): Statement {
  const given: Argument[] = Object.entries(inputs).map(([name, value]) => ({ name, value }));
  const taken: Argument[] = Object.entries(outputs).map(([name, value]) => ({ name, value, output: true }));
  return { kind: 'invoke', callee: instance, arguments: [...given, ...taken] };
}

export function comment(text: string): Statement {
  return { kind: 'comment', text };
}
