// Compiles the values and calls of one POU. Subscripts and arguments are held in the temporaries t0, t1 and so on.
import { originIn, type ArrayType, type Bindings, type Operation } from '../../grammar/checked.ts';
import type { Reference, Unit, Value, Variable } from '../../grammar/checked.ts';
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { areaCapacity } from '../../model/location.ts';
import type { Origin } from '../../model/origin.ts';
import type { Position } from '../../model/syntax.ts';
import type { Probe } from '../simulation.ts';
import { copy, narrow, read, spell, write } from './access.ts';
import type { Cuts } from './cuts.ts';
import { operate } from './operations.ts';
import { membersOf, plus, type Offset, type Place, type Storage } from './storage.ts';

/** What the POUs of a project share while they are compiled. */
export interface Compilation {
  storage: Storage;
  cuts: Cuts;
  /** The JavaScript function of each POU. */
  names: Map<Unit, string>;
  sites: Origin[];
  hooks: string[];
  /** The tables of long CASE statements, which the code knows as j0, j1 and so on. */
  tables: Uint8Array[];
  gaps: Diagnostic[];
  probes: Probe[];
  recordsProbes: boolean;
  traces: boolean;
}

/** The inputs of a function that its JavaScript function takes as arguments. */
export function scalarInputs(unit: Unit): Variable[] {
  return membersOf(unit).filter(({ label, type }) => label.class === 'VAR_INPUT' && typeof type === 'string');
}

/** Sets a private place to the value that it has at power-on. */
export function reset(storage: Storage, { type, cell: { fixed } }: Place): string {
  const size = storage.sizeOf(type);
  return size === 1 ? `n[${fixed}]=image[${fixed}]` : `n.set(image.subarray(${fixed},${fixed + size}),${fixed})`;
}

function number(value: number): string {
  return value < 0 || Object.is(value, -0) ? `(-${-value})` : String(value);
}

function after(steps: string[], value: string): string {
  return steps.length ? `(${steps},${value})` : value;
}

export class ExpressionCompiler {
  protected readonly compilation: Compilation;
  protected readonly storage: Storage;
  protected readonly unit: Unit;
  protected readonly frame: Place;
  protected temporaries = 0;
  /** In an arm of a CASE: the value of `k`. Devices are then spelt from it, so that the arms of an accessor read alike. */
  protected selected: number | undefined;

  constructor(compilation: Compilation, unit: Unit) {
    this.compilation = compilation;
    this.storage = compilation.storage;
    this.unit = unit;
    const shared = unit.pou.kind === 'functionBlock';
    this.frame = shared ? { type: unit, cell: { fixed: 0, moving: 'b' } } : this.storage.root(unit);
  }

  protected site(at: Position | undefined): number {
    return this.compilation.sites.push(originIn(this.unit, at)) - 1;
  }

  protected gap(text: string, at?: Position): void {
    this.compilation.gaps.push(diagnostic('not-simulated', text, originIn(this.unit, at)));
  }

  protected own(variable: Variable): Place {
    return this.storage.member(this.frame, variable);
  }

  protected hold(value: string, steps: string[]): string {
    const name = `t${this.temporaries++}`;
    steps.push(`${name}=${value}`);
    return name;
  }

  protected value(value: Value): string {
    if (value.kind === 'operation') return this.operation(value);
    if (value.kind === 'constant') return number(value.value);
    if (value.kind === 'variable' && this.isFixed(value)) return number((value.variable.initial as number) ?? 0);
    const steps: string[] = [];
    return after(steps, read(value.kind === 'call' ? this.call(value, steps) : this.place(value, steps)));
  }

  /** A constant of a block, which nothing outside can set. */
  private isFixed({ variable: { label, type }, global }: Reference & { kind: 'variable' }): boolean {
    const isWhole = type === 'BOOL' || type === 'INT' || type === 'DINT';
    return (
      isWhole &&
      !global &&
      !!label.constant &&
      label.class === 'VAR' &&
      !label.device &&
      this.unit.pou.kind !== 'program'
    );
  }

  private global(variable: Variable): Place {
    const place = this.storage.root(variable);
    const { device, type } = place;
    if (this.selected === undefined || !device || typeof type !== 'string') return place;
    return { ...place, device: { ...device, number: { fixed: device.number.fixed - this.selected, moving: 'k' } } };
  }

  /** Adds to `steps` whatever must run before the place is used. */
  protected place(reference: Reference, steps: string[]): Place {
    const { storage } = this;
    if (reference.kind === 'variable') {
      return reference.global ? this.global(reference.variable) : this.own(reference.variable);
    }
    const of = this.place(reference.of, steps);
    if (reference.kind === 'member') return storage.member(of, reference.variable);
    let index: Offset = { fixed: 0 };
    (of.type as ArrayType).bounds.forEach(({ first, last }, dimension) => {
      const subscript = reference.subscripts[dimension];
      const own: Offset = { fixed: subscript.kind === 'constant' ? subscript.value - first : 0 };
      if (subscript.kind !== 'constant') {
        own.moving = this.hold(`within(${this.value(subscript)},${first},${last},${this.site(reference.at)})`, steps);
      }
      index = plus(own, index, last - first + 1);
    });
    return storage.element(of, index);
  }

  /** Where an array or structure can be copied from. A function's result is moved out of the way of its next call. */
  private source(value: Value, steps: string[]): Place {
    if (value.kind !== 'call') return this.place(value as Reference, steps);
    const spare = this.storage.allocate(value.type, this.unit.pou.origin);
    steps.push(copy(this.storage, spare, this.call(value, steps)));
    return spare;
  }

  protected assign(to: Place, value: Value, steps: string[]): void {
    if (typeof to.type !== 'string') steps.push(copy(this.storage, to, this.source(value, steps)));
    else this.store(to, this.value(value), steps);
  }

  protected store(to: Place, value: string, steps: string[]): void {
    steps.push(write(to, to.device?.mask ? this.hold(value, steps) : value));
  }

  /** Copies the VAR_IN_OUT arguments in, runs `call`, and copies them and the outputs out. */
  protected exchange(frame: Place, { inOuts, outputs }: Bindings, steps: string[], call: () => string): void {
    const { storage } = this;
    const passed = inOuts.map(({ pin, value }) => [storage.member(frame, pin), this.place(value, steps)]);
    for (const [pin, argument] of passed) steps.push(this.pass(pin, argument));
    steps.push(call());
    for (const [pin, argument] of passed) steps.push(this.pass(argument, pin));
    for (const { pin, value } of outputs)
      steps.push(copy(storage, this.place(value, steps), storage.member(frame, pin)));
  }

  /** Copies a structure through a function that all such copies share, as less code is optimised sooner. */
  private pass(to: Place, from: Place): string {
    const { storage, cuts } = this.compilation;
    if (membersOf(to.type).length < 2 || to.device?.mask || from.device?.mask) return copy(storage, to, from);
    const values: string[] = [];
    let limits = '';
    const parameter = (offset: Offset, most: string | number): Offset => {
      const name = `p${values.push(spell(offset)) - 1}`;
      limits += `${name}&=${most};`;
      return { fixed: 0, moving: name };
    };
    const [target, source] = [to, from].map(({ type, cell, device, tied }) => ({
      type,
      tied,
      cell: parameter(cell, 'm'),
      device: device && { area: device.area, number: parameter(device.number, areaCapacity(device.area) - 1) },
    }));
    return `${cuts.share(values.length, limits + copy(storage, target, source))}(${values})`;
  }

  /** Returns the place of the result. A function has one frame, so all arguments are worked out before it is filled. */
  private call(call: Value & { kind: 'call' }, steps: string[]): Place {
    const { storage } = this;
    const { unit } = call;
    const frame = storage.root(unit);
    const scalars = new Map<Variable, string>();
    const sources = new Map<Variable, Place>();
    for (const { pin, value } of call.inputs) {
      if (typeof pin.type === 'string') scalars.set(pin, this.hold(this.value(value), steps));
      else sources.set(pin, this.source(value, steps));
    }
    this.exchange(frame, call, steps, () => {
      for (const pin of membersOf(unit)) {
        if (pin.label.class !== 'VAR_INPUT' || typeof pin.type === 'string') continue;
        const [to, from] = [storage.member(frame, pin), sources.get(pin)];
        steps.push(from ? copy(storage, to, from) : reset(storage, to));
      }
      const values = scalarInputs(unit).map((pin) => scalars.get(pin) ?? number((pin.initial as number) ?? 0));
      return `${this.compilation.names.get(unit)}(${values})`;
    });
    return storage.member(frame, membersOf(unit)[0]);
  }

  private operation({ name, type, operands, called, enable, enableOut, at }: Operation): string {
    const texts: string[] = [];
    for (const operand of operands) {
      const text = this.value(operand);
      texts.push(called ? narrow(operand.type, text) : text);
    }
    const computed = operate(name, type, operands[0]?.type, texts, () => this.site(at));
    const value = called && name !== 'CONVERT' ? narrow(type, computed) : computed;
    if (!enable && !enableOut) return value;
    const steps: string[] = [];
    const enabled = enable ? this.hold(this.value(enable), steps) : '1';
    const result = this.hold(`${enabled}?${value}:0`, steps);
    if (enableOut) this.store(this.place(enableOut, steps), enabled, steps);
    return after(steps, result);
  }
}
