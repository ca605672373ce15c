// Resolves and types the expressions of one POU. Nothing is converted implicitly.
import { InputError, type Code } from '../model/diagnostics/diagnostic.ts';
import type { Argument, Expression, Position } from '../model/syntax.ts';
import { GENERIC_TYPES } from '../model/types.ts';
import { memberOf, type Declarations } from './check-declarations.ts';
import { demand, isOneOf, isUntyped, literal, naturalType } from './check-literals.ts';
import { isUnit, originIn, typeName } from './checked.ts';
import type { Bindings, Operation, Reference, Type, Unit, Value, Variable } from './checked.ts';
import {
  anySignature,
  CLOCK,
  NEGATION,
  OPERATOR_FUNCTIONS,
  pinName,
  STANDARD_FUNCTIONS,
  TIME_SCALING,
} from './standard-functions.ts';
import type { Signature } from './standard-functions.ts';

const DEEPEST_EXPRESSION = 1200;

export class ExpressionChecker {
  /** The POUs that this one calls, with the place of a call. */
  readonly callees = new Map<Unit, Position | undefined>();
  /** The counters of the FOR loops around the statement in hand. */
  readonly counters = new Set<Variable>();
  private readonly declarations: Declarations;
  private readonly unit: Unit;
  private depth = 0;

  constructor(declarations: Declarations, unit: Unit) {
    this.declarations = declarations;
    this.unit = unit;
  }

  fail(code: Code, cause: string, at: Position | undefined): never {
    throw new InputError(code, cause, originIn(this.unit, at));
  }

  typed(expression: Expression, type: Type): Value {
    const value = this.value(expression);
    if (value.type !== type) demand(value, type, originIn(this.unit, expression.at));
    return value;
  }

  /** The value that is assigned to `target`. A text is cut to the length of its label. */
  assigned(expression: Expression, target: Reference): Value {
    const value = this.typed(expression, target.type);
    let holder = target;
    while (holder.kind === 'element') holder = holder.of;
    const declared = holder.variable.label.type;
    const one = declared.kind === 'array' ? declared.element : declared;
    const length = one.kind === 'elementary' ? one.length : undefined;
    if (length === undefined || (expression.kind === 'string' && expression.text.length <= length)) return value;
    const operands: Value[] = [value, { kind: 'constant', type: 'DINT', value: length }];
    return { kind: 'operation', type: 'STRING', name: 'LEFT', operands, called: true };
  }

  integer(expression: Expression): Value {
    return this.among(this.value(expression), GENERIC_TYPES.ANY_INT, expression.at);
  }

  reference(expression: Expression, writes: boolean): Reference {
    const { at } = expression;
    if (expression.kind === 'name') return this.variable(expression.name, writes, at);
    if (expression.kind !== 'member' && expression.kind !== 'element') {
      return this.fail('st-type', 'Expected a variable.', at);
    }
    const of = this.reference(expression.of, writes);
    const { type } = of;
    if (expression.kind === 'member') {
      const { name } = expression;
      const variable = memberOf(type, name.toUpperCase());
      if (!variable) this.fail('st-name', `${typeName(type)} has no member ${name}.`, at);
      const { class: kind, constant } = variable.label;
      if (isUnit(type) && (constant || !(kind === 'VAR_INPUT' || (kind === 'VAR_OUTPUT' && !writes)))) {
        this.fail('st-name', `${name} cannot be ${writes ? 'written' : 'read'} from outside ${type.name}.`, at);
      }
      return { kind: 'member', type: variable.type, of, variable };
    }
    if (typeof type === 'string' || type.kind !== 'array' || type.bounds.length !== expression.subscripts.length) {
      return this.fail('st-type', `${typeName(type)} does not take ${expression.subscripts.length} subscript(s).`, at);
    }
    const subscripts = expression.subscripts.map((subscript, dimension) => {
      const value = this.integer(subscript);
      const { first, last } = type.bounds[dimension];
      if (value.kind === 'constant' && (value.value < first || value.value > last)) {
        this.fail('st-type', `Subscript ${value.value} is outside ${first}..${last}.`, subscript.at);
      }
      return value;
    });
    return { kind: 'element', type: type.element, of, subscripts, at };
  }

  /** What a call statement names. */
  instance(callee: Expression): Reference {
    const key = callee.kind === 'name' ? callee.name.toUpperCase() : '';
    if (STANDARD_FUNCTIONS.has(key) || this.declarations.units.has(key)) {
      this.fail('st-name', 'Only an instance of a function block can be called as a statement.', callee.at);
    }
    return this.reference(callee, true);
  }

  /** Matches the arguments of a call to the pins of a POU. */
  bind(callee: Unit, given: Argument[], at: Position | undefined): Bindings {
    this.callees.set(callee, at);
    const pins = [...callee.members]
      .filter(([key, { label }]) => label.class !== 'VAR' && key !== 'EN' && key !== 'ENO')
      .map(([, pin]) => pin);
    const positional = this.isPositional(given, at);
    const needed = pins.findLastIndex(({ label }) => label.class !== 'VAR_OUTPUT') + 1;
    if (positional && (given.length < needed || given.length > pins.length)) {
      this.fail('st-type', `${callee.name} takes ${needed} argument(s).`, at);
    }
    const bindings: Bindings = { inputs: [], inOuts: [], outputs: [] };
    const bound = new Set<Variable>();
    given.forEach(({ name = '', output = false, value }, position) => {
      const pin = positional ? pins[position] : memberOf(callee, name.toUpperCase());
      if (!pin || pin.label.class === 'VAR') this.fail('st-name', `${callee.name} has no pin ${name}.`, value.at);
      if (bound.has(pin)) this.fail('st-name', `${name} is given twice.`, value.at);
      bound.add(pin);
      const kind = pin.label.class;
      if (!positional && output !== (kind === 'VAR_OUTPUT')) {
        this.fail('st-type', `${name} is a ${kind}, and takes ${output ? ':=' : '=>'}.`, value.at);
      }
      if (kind === 'VAR_INPUT') bindings.inputs.push({ pin, value: this.typed(value, pin.type) });
      else bindings[kind === 'VAR_OUTPUT' ? 'outputs' : 'inOuts'].push({ pin, value: this.target(value, pin.type) });
    });
    const missing = pins.find((pin) => pin.label.class === 'VAR_IN_OUT' && !bound.has(pin));
    if (missing) this.fail('st-type', `${callee.name} needs its VAR_IN_OUT ${missing.label.name}.`, at);
    return bindings;
  }

  private isPositional(given: Argument[], at: Position | undefined): boolean {
    const positional = given.some(({ name }) => name === undefined);
    if (positional && given.some(({ name }) => name !== undefined)) {
      this.fail('st-type', 'Name all the arguments of a call, or none.', at);
    }
    return positional;
  }

  private target(expression: Expression, type: Type): Reference {
    const target = this.reference(expression, true);
    if (target.type !== type) demand(target, type, originIn(this.unit, expression.at));
    return target;
  }

  private variable(name: string, writes: boolean, at: Position | undefined): Reference {
    const key = name.toUpperCase();
    const external = this.unit.externals.get(key);
    const variable = external?.variable ?? memberOf(this.unit, key);
    if (!variable) {
      const hint = this.declarations.globals.has(key) ? ` as VAR_EXTERNAL in ${this.unit.name}` : '';
      this.fail('st-name', `${name} is not declared${hint}.`, at);
    }
    if (writes && (external?.constant || variable.label.constant)) this.fail('st-name', `${name} is a constant.`, at);
    if (writes && this.counters.has(variable)) this.fail('st-name', `${name} is the counter of a FOR loop.`, at);
    return { kind: 'variable', type: variable.type, variable, global: external !== undefined };
  }

  private value(expression: Expression): Value {
    if (++this.depth > DEEPEST_EXPRESSION)
      this.fail('st-limit', 'This expression is nested too deeply.', expression.at);
    let value: Value;
    if (expression.kind === 'binary' || expression.kind === 'unary') {
      const binary = expression.kind === 'binary';
      const name = binary ? OPERATOR_FUNCTIONS[expression.operator] : expression.operator;
      const operands = binary
        ? [this.value(expression.left), this.value(expression.right)]
        : [this.value(expression.operand)];
      const isTime = operands[0].type === 'TIME';
      const signature = (isTime ? TIME_SCALING.get(name) : undefined) ?? STANDARD_FUNCTIONS.get(name) ?? NEGATION;
      value = this.operation(signature, expression.operator, operands, expression.at);
    } else if (expression.kind === 'call') value = this.call(expression.name, expression.arguments, expression.at);
    else value = literal(expression, this.unit.pou.origin) ?? this.reference(expression, false);
    this.depth--;
    return value;
  }

  private among(value: Value, allowed: readonly Type[], at: Position | undefined): Value {
    if (isUntyped(value.type)) demand(value, naturalType(value, allowed), originIn(this.unit, at));
    if (isOneOf(allowed, value.type)) return value;
    const wanted = allowed === GENERIC_TYPES.ANY_INT ? 'an integer' : allowed.join(' or ');
    return this.fail('st-type', `Expected ${wanted}, but found ${typeName(value.type)}.`, at);
  }

  private operation(signature: Signature, spelling: string, operands: Value[], at: Position | undefined): Operation {
    const { name, shared, own, result } = signature;
    const sharing = own ? operands.filter((_, position) => !own[position]) : operands;
    if (own) operands.forEach((operand, position) => own[position] && this.among(operand, own[position], at));
    const leader =
      sharing.find(({ type }) => !isUntyped(type)) ?? sharing.find(({ type }) => type === 'real number') ?? sharing[0];
    let type = leader?.type ?? 'whole number';
    if (result && leader && isUntyped(type)) type = naturalType(leader, shared);
    if (!isUntyped(type)) {
      if (!isOneOf(shared, type)) this.fail('st-type', `${spelling} does not work on ${typeName(type)}.`, at);
      for (const operand of sharing) if (operand.type !== type) demand(operand, type, originIn(this.unit, at));
    }
    return { kind: 'operation', type: result ?? type, name, operands, called: false, at };
  }

  private call(name: string, given: Argument[], at: Position | undefined): Value {
    const key = name.toUpperCase();
    const signature = this.unit.standard && key === CLOCK.name ? CLOCK : STANDARD_FUNCTIONS.get(key);
    if (signature) return this.standardCall(signature, key, given, at);
    const unit = this.declarations.units.get(key);
    const further = unit ? undefined : anySignature(key);
    if (further) return this.standardCall(further, key, given, at);
    const result = unit?.pou.kind === 'function' ? unit.members.get(key) : undefined;
    if (!unit || !result) return this.fail('st-name', `There is no function ${name}.`, at);
    return { kind: 'call', type: result.type, unit, ...this.bind(unit, given, at) };
  }

  private standardCall(signature: Signature, name: string, given: Argument[], at: Position | undefined): Operation {
    const positional = this.isPositional(given, at);
    const find = (pin: string, output: boolean): Argument | undefined =>
      given.find((argument) => argument.name?.toUpperCase() === pin && (argument.output ?? false) === output);
    const [enable, enableOut] = [find('EN', false), find('ENO', true)];
    const rest = given.filter((argument) => argument !== enable && argument !== enableOut);
    const { pins, extensible } = signature;
    if (rest.length < pins.length || (rest.length > pins.length && !extensible)) {
      this.fail('st-type', `${name} takes ${extensible ? 'at least ' : ''}${pins.length} argument(s).`, at);
    }
    const operands = rest.map((argument, position) => {
      const found = positional ? argument : find(pinName(signature, position), false);
      return found
        ? this.value(found.value)
        : this.fail('st-name', `${name} needs ${pinName(signature, position)}.`, at);
    });
    return {
      ...this.operation(
        (operands[0]?.type === 'TIME' && operands.length === 2 && TIME_SCALING.get(name)) || signature,
        name,
        operands,
        at,
      ),
      called: true,
      enable: enable && this.typed(enable.value, 'BOOL'),
      enableOut: enableOut && this.target(enableOut.value, 'BOOL'),
    };
  }
}
