// Name and type resolution, as strict as the compilers that the output is written for.
import { InputError, isStackOverflow } from '../model/diagnostics/diagnostic.ts';
import type { Origin } from '../model/origin.ts';
import type { Pou, Project } from '../model/project.ts';
import type { CaseArm, Expression, Position, Statement } from '../model/syntax.ts';
import { GENERIC_TYPES } from '../model/types.ts';
import { Declarations } from './check-declarations.ts';
import { ExpressionChecker } from './check-expressions.ts';
import { isOneOf } from './check-literals.ts';
import {
  innermost,
  isUnit,
  typeName,
  type Action,
  type Arm,
  type CheckedProject,
  type Type,
  type Unit,
} from './checked.ts';

/** Throws an InputError at the first fault. Bodies that are not ST come out empty. */
export function checkProject(project: Project): CheckedProject {
  return withinStack(project, () => {
    const declarations = new Declarations(project);
    const checkers = new Map<Unit, BodyChecker>();
    for (const unit of declarations.units.values()) {
      const checker = new BodyChecker(declarations, unit);
      checkers.set(unit, checker);
      if (unit.pou.body.language === 'st') unit.body = checker.body(unit.pou.body.statements);
    }
    refuseRecursion(checkers);
    return declarations;
  });
}

/** The first fault of each body that has one. A fault in a declaration is thrown. */
export function faultyBodies(project: Project): Map<Pou, InputError> {
  return withinStack(project, () => {
    const declarations = new Declarations(project);
    const faults = new Map<Pou, InputError>();
    for (const unit of declarations.units.values()) {
      try {
        if (unit.pou.body.language === 'st') new BodyChecker(declarations, unit).body(unit.pou.body.statements);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.set(unit.pou, error);
      }
    }
    return faults;
  });
}

/** The grammar limits nesting within a POU. This covers the rest, such as thousands of types that hold each other. */
export function withinStack<T>({ name, pous }: { name: string; pous: { origin: Origin }[] }, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    const file = pous[0]?.origin.file ?? name;
    throw new InputError('st-limit', 'Types, calls or expressions are nested too deeply.', { file });
  }
}

function refuseRecursion(checkers: Map<Unit, BodyChecker>): void {
  const states = new Map<Unit, 'open' | 'done'>();
  const visit = (unit: Unit): void => {
    const checker = checkers.get(unit);
    if (!checker || states.has(unit)) return;
    states.set(unit, 'open');
    for (const [callee, at] of checker.callees) {
      if (states.get(callee) === 'open') checker.fail('st-name', `This call of ${callee.name} is recursive.`, at);
      visit(callee);
    }
    states.set(unit, 'done');
  };
  for (const unit of checkers.keys()) visit(unit);
}

class BodyChecker extends ExpressionChecker {
  private loops = 0;

  body(statements: Statement[] = []): Action[] {
    return statements.flatMap((statement) => this.action(statement));
  }

  private action(statement: Statement): Action | Action[] {
    const { at } = statement;
    switch (statement.kind) {
      case 'comment':
        return [];
      case 'rung':
        return this.body(statement.body);
      case 'instruction':
        return { kind: 'untranslated', text: statement.source.mnemonic, at };
      case 'untranslated':
        return { kind: 'untranslated', text: statement.text, at };
      case 'assign': {
        const target = this.reference(statement.target, true);
        if (isUnit(innermost(target.type))) this.fail('st-type', 'A function block instance cannot be assigned.', at);
        return { kind: 'assign', target, value: this.assigned(statement.value, target), at };
      }
      case 'if': {
        const branches = statement.branches.map(({ condition, body }) => ({
          condition: this.typed(condition, 'BOOL'),
          body: this.body(body),
          at: condition.at,
        }));
        return { kind: 'if', branches, otherwise: this.body(statement.otherwise), at };
      }
      case 'case': {
        const selector = this.integer(statement.selector);
        const arms = this.arms(statement.arms, selector.type);
        return { kind: 'case', selector, arms, otherwise: this.body(statement.otherwise), at };
      }
      case 'for':
        return this.forLoop(statement);
      case 'while':
      case 'repeat': {
        const condition = this.typed(statement.kind === 'while' ? statement.condition : statement.until, 'BOOL');
        return { kind: statement.kind, condition, body: this.loop(statement.body), at };
      }
      case 'exit':
      case 'return':
        if (statement.kind === 'exit' && !this.loops) this.fail('st-syntax', 'EXIT is outside any loop.', at);
        return { kind: statement.kind, at };
      case 'invoke': {
        const instance = this.instance(statement.callee);
        const unit = instance.type;
        if (!isUnit(unit)) return this.fail('st-type', `${typeName(unit)} is no function block.`, at);
        return { kind: 'invoke', instance, unit, ...this.bind(unit, statement.arguments, at), at };
      }
    }
  }

  private loop(statements: Statement[]): Action[] {
    this.loops++;
    const body = this.body(statements);
    this.loops--;
    return body;
  }

  private forLoop({ counter: name, from, to, by, body, at }: Statement & { kind: 'for' }): Action {
    const counter = this.reference({ kind: 'name', name, at }, true);
    if (counter.kind !== 'variable' || !isOneOf(GENERIC_TYPES.ANY_INT, counter.type)) {
      return this.fail('st-type', `The counter ${name} must be an integer.`, at);
    }
    const one: Expression = { kind: 'integer', value: 1 };
    const [first, last, step] = [from, to, by ?? one].map((limit) => this.typed(limit, counter.type));
    this.counters.add(counter.variable);
    const actions = this.loop(body);
    this.counters.delete(counter.variable);
    return { kind: 'for', counter, from: first, to: last, by: step, body: actions, at };
  }

  private arms(arms: CaseArm[], type: Type): Arm[] {
    const number = (expression: Expression): number => {
      const value = this.typed(expression, type);
      return value.kind === 'constant' ? value.value : this.fail('st-type', 'Expected a literal.', expression.at);
    };
    const checked = arms.map(({ values, body }) => ({
      ranges: values.map(({ from, to }) => ({ first: number(from), last: number(to ?? from), at: from.at })),
      body: this.body(body),
    }));
    let highest = -Infinity;
    const all: { first: number; last: number; at?: Position }[] = checked.flatMap(({ ranges }) => ranges);
    for (const { first, last, at } of all.sort((a, b) => a.first - b.first)) {
      if (first > last) this.fail('st-type', `The range ${first}..${last} is empty.`, at);
      if (first <= highest) this.fail('st-type', `The CASE has ${first} twice.`, at);
      highest = last;
    }
    return checked;
  }
}
