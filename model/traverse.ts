// Walking and rewriting the statement tree.
import type { Argument, Expression, Statement } from './syntax.ts';

type Rewrite<T> = (node: T) => T;

function mapArguments(values: Argument[], rewrite: Rewrite<Expression>): Argument[] {
  return values.map((argument) => ({ ...argument, value: rewrite(argument.value) }));
}

/** A copy with `rewrite` applied to each direct operand. */
export function mapOperands(expression: Expression, rewrite: Rewrite<Expression>): Expression {
  switch (expression.kind) {
    case 'member':
      return { ...expression, of: rewrite(expression.of) };
    case 'element':
      return { ...expression, of: rewrite(expression.of), subscripts: expression.subscripts.map((s) => rewrite(s)) };
    case 'row':
      return { ...expression, elements: expression.elements.map((one) => rewrite(one)) };
    case 'unary':
      return { ...expression, operand: rewrite(expression.operand) };
    case 'binary':
      return { ...expression, left: rewrite(expression.left), right: rewrite(expression.right) };
    case 'call':
      return { ...expression, arguments: mapArguments(expression.arguments, rewrite) };
    default:
      return expression;
  }
}

export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'member':
      return [expression.of];
    case 'element':
      return [expression.of, ...expression.subscripts];
    case 'row':
      return expression.elements;
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'call':
      return expression.arguments.map(({ value }) => value);
    default:
      return [];
  }
}

export function visitExpression(expression: Expression, visit: (node: Expression) => void): void {
  visit(expression);
  if (expression.kind === 'binary') {
    visitExpression(expression.left, visit);
    visitExpression(expression.right, visit);
  } else if (expression.kind !== 'name' && expression.kind !== 'device') {
    for (const operand of operandsOf(expression)) visitExpression(operand, visit);
  }
}

/** A copy with the statement's own expressions and bodies rewritten, in the order of the text. */
export function mapStatement(
  statement: Statement,
  expression: Rewrite<Expression>,
  body: Rewrite<Statement[]>,
): Statement {
  switch (statement.kind) {
    case 'assign':
      return { ...statement, target: expression(statement.target), value: expression(statement.value) };
    case 'if':
      return {
        ...statement,
        branches: statement.branches.map((one) => ({ condition: expression(one.condition), body: body(one.body) })),
        otherwise: statement.otherwise && body(statement.otherwise),
      };
    case 'case':
      return {
        ...statement,
        selector: expression(statement.selector),
        arms: statement.arms.map((arm) => ({ ...arm, body: body(arm.body) })),
        otherwise: statement.otherwise && body(statement.otherwise),
      };
    case 'for': {
      const counter = expression({ kind: 'name', name: statement.counter });
      return {
        ...statement,
        counter: counter.kind === 'name' ? counter.name : statement.counter,
        from: expression(statement.from),
        to: expression(statement.to),
        by: statement.by && expression(statement.by),
        body: body(statement.body),
      };
    }
    case 'while':
      return { ...statement, condition: expression(statement.condition), body: body(statement.body) };
    case 'repeat':
      return { ...statement, body: body(statement.body), until: expression(statement.until) };
    case 'invoke':
      return {
        ...statement,
        callee: expression(statement.callee),
        arguments: mapArguments(statement.arguments, expression),
      };
    case 'instruction':
      return {
        ...statement,
        enable: expression(statement.enable),
        result: statement.result && expression(statement.result),
        operands: statement.operands.map((operand) => expression(operand)),
      };
    case 'rung':
      return { ...statement, body: body(statement.body) };
    case 'untranslated':
      return { ...statement, enable: expression(statement.enable) };
    default:
      return statement;
  }
}

function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'assign':
      return [statement.target, statement.value];
    case 'if':
      return statement.branches.map(({ condition }) => condition);
    case 'case':
      return [statement.selector];
    case 'for': {
      const { counter, from, to, by } = statement;
      return [{ kind: 'name', name: counter }, from, to, ...(by ? [by] : [])];
    }
    case 'while':
      return [statement.condition];
    case 'repeat':
      return [statement.until];
    case 'invoke':
      return [statement.callee, ...statement.arguments.map(({ value }) => value)];
    case 'instruction':
      return [statement.enable, ...(statement.result ? [statement.result] : []), ...statement.operands];
    case 'untranslated':
      return [statement.enable];
    default:
      return [];
  }
}

function bodiesOf(statement: Statement): Statement[][] {
  switch (statement.kind) {
    case 'if':
    case 'case': {
      const bodies = (statement.kind === 'if' ? statement.branches : statement.arms).map(({ body }) => body);
      if (statement.otherwise) bodies.push(statement.otherwise);
      return bodies;
    }
    case 'for':
    case 'while':
    case 'repeat':
    case 'rung':
      return [statement.body];
    default:
      return [];
  }
}

/** The statement's own expressions, and the bodies nested in it, each in the order of the text. */
export function partsOf(statement: Statement): { expressions: Expression[]; bodies: Statement[][] } {
  return { expressions: expressionsOf(statement), bodies: bodiesOf(statement) };
}

export function visitStatements(statements: Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    for (const body of bodiesOf(statement)) visitStatements(body, visit);
  }
}

export function visitExpressions(statements: Statement[], visit: (node: Expression) => void): void {
  for (const statement of statements) {
    for (const expression of expressionsOf(statement)) visitExpression(expression, visit);
    for (const body of bodiesOf(statement)) visitExpressions(body, visit);
  }
}

/** Rewrites every expression node below the statements, operands first. */
export function rewriteExpressions(statements: Statement[], rewrite: Rewrite<Expression>): Statement[] {
  const deep: Rewrite<Expression> = (node) => rewrite(mapOperands(node, deep));
  const body: Rewrite<Statement[]> = (nodes) => nodes.map((node) => mapStatement(node, deep, body));
  return body(statements);
}

/** Whether the statements hold nothing but comments. */
export function doesNothing(statements: Statement[]): boolean {
  return statements.every((one) => one.kind === 'comment' || (one.kind === 'rung' && doesNothing(one.body)));
}
