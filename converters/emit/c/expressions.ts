// Writes the values and calls of one POU. What C would do in an order of its own choice goes into steps before them.
import type { ArrayType, Bindings, Operation, Reference, Type } from '../../../grammar/checked.ts';
import type { Unit, Value, Variable } from '../../../grammar/checked.ts';
import type { Position } from '../../../model/syntax.ts';
import { visitExpressions } from '../../../model/traverse.ts';
import { isPromoted } from '../../../model/types.ts';
import { code, fits, literal, narrow, RANK, rangeOf, type Code, type Range } from './code.ts';
import { localVariable, scalarText } from './initial.ts';
import { declaration, globalName, isArray, isConstant, resultOf, type Layout } from './layout.ts';
import { innerName, outerName } from './names.ts';
import { operate, position } from './operations.ts';
import { braced, wrapped } from './text.ts';
import { canFault, rootOf, valuesWithin, writes } from './walk.ts';

export function addressOf(place: string, type: Type): string {
  return isArray(type) ? place : place.startsWith('*') ? place.slice(1) : `&${place}`;
}

export function memberOf(place: string, { label }: Variable): string {
  return (place.startsWith('*') ? `${place.slice(1)}->` : `${place}.`) + innerName(label.name);
}

export function copy(to: string, from: string, type: Type): string {
  return isArray(type) ? `memmove(${to}, ${from}, sizeof(${declaration(type)}));` : `${to} = ${from};`;
}

function areApart(a: Reference, b: Reference): boolean {
  if (rootOf(a) !== rootOf(b)) return true;
  if (a.kind !== 'element' || b.kind !== 'element' || a.of.kind !== 'variable' || b.of.kind !== 'variable')
    return false;
  const [[one], [other]] = [a.subscripts, b.subscripts];
  return one.kind === 'constant' && other.kind === 'constant' && one.value !== other.value;
}

export class ExpressionWriter {
  protected readonly layout: Layout;
  protected readonly unit: Unit;
  /** The labels that the code reads, and `self` if it uses its instance. */
  protected readonly used = new Set<Variable | 'self'>();
  /** What the counters of the loops around the statement in hand can be. */
  protected readonly ranges = new Map<Variable, Range>();
  /** The lines that must run before the value in hand is used. */
  protected steps: string[] = [];
  /** Whether each value goes into a temporary, because the statement changes variables as it goes. */
  protected ordered = false;
  protected depth = 1;
  private readonly guarded: boolean;
  private readonly hexadecimal = new Set<Position | undefined>();
  private temporaries = 0;

  /** `guarded` tells that no division or subscript can fail, so that && and ?: may skip them. */
  constructor(layout: Layout, unit: Unit, guarded: boolean) {
    this.layout = layout;
    this.unit = unit;
    this.guarded = guarded;
    visitExpressions(unit.pou.body.language === 'st' ? unit.pou.body.statements : [], (node) => {
      if (node.kind === 'integer' && node.radix && node.at) this.hexadecimal.add(node.at);
    });
  }

  protected step(line: string): void {
    this.steps.push(...wrapped(line, this.depth));
  }

  /** Runs `write` on values that belong together, and returns the steps that it makes, with its result. */
  protected collect<T>(values: Value[], write: () => T): [string[], T] {
    const outer = [this.steps, this.ordered] as const;
    const steps: string[] = [];
    [this.steps, this.ordered] = [steps, valuesWithin(values).some(writes)];
    const result = write();
    [this.steps, this.ordered] = outer;
    return [steps, result];
  }

  private temporary(): string {
    return `temp${++this.temporaries}`;
  }

  protected hold(type: Type, value: Code): Code {
    if (/^temp\d+$/.test(value.text) || value.low === value.high) return value;
    const held = isPromoted(type) && !fits(value, rangeOf(type)) ? 'DINT' : type;
    const name = this.temporary();
    this.step(`${declaration(held, name)} = ${value.text};`);
    return { ...code(held, name), low: value.low, high: value.high };
  }

  private duplicate(type: Type, place: string): string {
    const name = this.temporary();
    if (isArray(type)) this.steps.push(`${declaration(type, name)};`, copy(name, place, type));
    else this.step(`${declaration(type, name)} = ${place};`);
    return name;
  }

  protected nameOf(variable: Variable): string {
    return variable === resultOf(this.unit) ? 'result' : innerName(variable.label.name);
  }

  protected own(variable: Variable, isRead = true): string {
    const home = this.layout.home(this.unit, variable);
    if (home === 'member') this.used.add('self');
    if (isRead || home === 'address') this.used.add(variable);
    if (home === 'member') return memberOf('*self', variable);
    return (home === 'address' && !isArray(variable.type) ? '*' : '') + this.nameOf(variable);
  }

  protected place(reference: Reference, isRead = true): string {
    if (reference.kind === 'variable')
      return reference.global ? globalName(reference.variable) : this.own(reference.variable, isRead);
    const of = this.place(reference.of, isRead);
    if (reference.kind === 'member') return memberOf(of, reference.variable);
    const { bounds } = reference.of.type as ArrayType;
    return bounds.reduce(
      (text, { first, last }, i) => `${text}[${position(this.value(reference.subscripts[i]), first, last)}]`,
      of,
    );
  }

  protected value(value: Value): Code {
    const { type } = value;
    if (value.kind === 'constant')
      return literal(type, type === 'TIME' ? Math.round(value.value) : value.value, this.hexadecimal.has(value.at));
    const result =
      value.kind === 'operation' ? this.operation(value) : value.kind === 'call' ? this.call(value) : this.read(value);
    if (!this.ordered || /^temp\d+$/.test(result.text)) return result;
    return isArray(type) ? code(type, this.duplicate(type, result.text)) : this.hold(type, result);
  }

  /** The text of a value as it is stored or passed. */
  protected stored(value: Value): string {
    return narrow(value.type, this.value(value)).text;
  }

  private read(reference: Reference): Code {
    const place = this.place(reference);
    const result = code(reference.type, place, place.startsWith('*') ? RANK.unary : RANK.atom);
    if (reference.kind !== 'variable') return result;
    const { variable } = reference;
    const fixed = Number(variable.initial ?? 0);
    return { ...result, ...(isConstant(variable) ? { low: fixed, high: fixed } : this.ranges.get(variable)) };
  }

  private operation(operation: Operation): Code {
    const { type, enable, enableOut } = operation;
    if (!enable && !enableOut) return this.compute(operation);
    const enabled = enable ? this.hold('BOOL', this.value(enable)) : literal('BOOL', 1);
    const name = this.temporary();
    const [steps] = this.collect(operation.operands, () => this.step(`${name} = ${this.compute(operation).text};`));
    this.steps.push(`${declaration(type, name)} = 0;`, ...braced([`if (${enabled.text})`], steps));
    if (enableOut) this.step(`${this.place(enableOut, false)} = ${enabled.text};`);
    return code(type, name);
  }

  private compute({ name, type, operands, called }: Operation): Code {
    // ST works out every operand, where C skips those that do not matter.
    const canSkip = !this.guarded && (['AND', 'OR', 'SEL'].includes(name) || type === 'BOOL');
    const codes = operands.map((one, i) => {
      const value = called ? narrow(one.type, this.value(one)) : this.value(one);
      const isSkipped = canSkip && i >= (/^(AND|OR|SEL|SH.|RO.)$/.test(name) ? 1 : 2);
      return isSkipped && valuesWithin([one]).some(canFault) ? this.hold(one.type, value) : value;
    });
    const result = operate(name, type, operands[0]?.type, codes);
    return called ? narrow(type, result) : result;
  }

  /**
   * Adds the in-outs to `passed`, and returns the steps that follow the call. ST copies them in and out. An address
   * does the same, unless the callee can reach the variable in another way too.
   */
  protected passInOuts(
    unit: Unit,
    { inOuts }: Bindings,
    passed: Map<Variable, string>,
    instance?: Reference,
  ): string[] {
    return inOuts.flatMap(({ pin, value }) => {
      const root = rootOf(value);
      const isShared =
        this.layout.reachesGlobal(unit, root) ||
        (instance && rootOf(instance) === root) ||
        inOuts.some((other) => other.pin !== pin && !areApart(value, other.value));
      const wasOrdered = this.ordered;
      this.ordered ||= isShared;
      const place = this.place(value);
      this.ordered = wasOrdered;
      const own = isShared ? this.duplicate(pin.type, place) : place;
      passed.set(pin, addressOf(own, pin.type));
      return isShared ? [copy(place, own, pin.type)] : [];
    });
  }

  private call(call: Value & { kind: 'call' }): Code {
    const { unit, type } = call;
    const passed = new Map<Variable, string>();
    for (const { pin, value } of call.inputs) {
      const text = this.stored(value);
      passed.set(pin, isArray(pin.type) && !/^temp\d+$/.test(text) ? this.duplicate(pin.type, text) : text);
    }
    const after = this.passInOuts(unit, call, passed);
    const spares = new Map<Variable, string>();
    const texts = this.layout.parameters(unit).map((pin) => {
      const isInput = pin.label.class === 'VAR_INPUT';
      const given = passed.get(pin);
      if (given !== undefined) return given;
      if (isInput && typeof pin.type === 'string') return scalarText(pin.type, pin.initial);
      const name = this.temporary();
      spares.set(pin, name);
      this.steps.push(...localVariable(this.layout, name, pin));
      return isInput ? name : addressOf(name, pin.type);
    });
    const made = code(type, `${outerName(unit.name)}(${texts.join(', ')})`);
    if (!isArray(type) && !writes(call)) return made;
    if (isArray(type)) this.step(`${made.text};`);
    const result = isArray(type) ? code(type, spares.get(resultOf(unit) as Variable) ?? '') : this.hold(type, made);
    this.steps.push(...after);
    for (const { pin, value } of call.outputs)
      this.step(copy(this.place(value, false), spares.get(pin) ?? '', pin.type));
    return result;
  }
}
