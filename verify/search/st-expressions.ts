// The references, values and conditions of one execution of a POU, in the scan model.
import type { ArrayType, Operation, Reference, Type, Unit, Value } from '../../grammar/checked.ts';
import { isPromoted } from '../../model/types.ts';
import { HIGH, invert, LOW, type Bit } from './circuit.ts';
import { inverted, joined, type Condition } from './conditions.ts';
import type { ScanModel, Write } from './scan-model.ts';
import type { Site, Store } from './st-store.ts';
import { aligned, derived, fitted, isFollowed, known, literal, operated, RELATIONS, unknownTerm } from './st-terms.ts';
import type { Term } from './st-terms.ts';
import { boundaries, chosen, compared, constant } from './words.ts';

/** What a reference means while `exact` holds. Otherwise it means some other part of `array`. */
export interface Target {
  site: Site;
  exact: Bit;
  array?: Site;
}

/** The scalars of a value, in order. A value that is too large to follow has none. */
export type Contents = Term[] | undefined;

export function exactly(site: Site): Target {
  return { site, exact: HIGH };
}

export abstract class Evaluation {
  protected readonly model: ScanModel;
  protected readonly store: Store;
  protected readonly frame: Site;
  protected readonly unit: Unit;
  /** Whether the statement at hand is reached. */
  protected guard: Bit;
  /** The write of the user's that a support block carries on. */
  protected cause: Write | undefined;

  constructor(model: ScanModel, store: Store, frame: Site, guard: Bit) {
    this.model = model;
    this.store = store;
    this.frame = frame;
    this.unit = frame.type as Unit;
    this.guard = guard;
  }

  /** Runs a function, and gives the site of its result. */
  protected abstract call(call: Value & { kind: 'call' }): Site;

  /** A subscript that is not constant is taken at its likeliest value, which stimuli can often arrange. */
  protected target(reference: Reference): Target {
    const { store } = this;
    const { circuit } = this.model;
    if (reference.kind === 'variable')
      return exactly(reference.global ? store.root(reference.variable) : store.member(this.frame, reference.variable));
    const of = this.target(reference.of);
    if (reference.kind === 'member') return { ...of, site: store.member(of.site, reference.variable) };
    let { exact } = of;
    let index = 0;
    (of.site.type as ArrayType).bounds.forEach(({ first, last }, dimension) => {
      const subscript = this.term(reference.subscripts[dimension]).word();
      const taken = Math.min(Math.max(store.likelyValue(subscript), first), last);
      exact = circuit.and(exact, compared(circuit, subscript, '=', constant(taken, 32)));
      index = index * (last - first + 1) + taken - first;
    });
    return { site: store.element(of.site, index), exact, array: of.exact === HIGH ? of.site : of.array };
  }

  protected load({ site, exact }: Target): Contents {
    const { model, store } = this;
    return store.scalars(site)?.map((scalar) => {
      const value = store.read(scalar, this.guard);
      if (exact === HIGH) return value;
      return derived([value], () => chosen(model.circuit, exact, value.word(), unknownTerm(model, scalar.type).word()));
    });
  }

  /** Returns the write to the first scalar that changes. */
  protected save({ site, exact, array }: Target, contents: Contents, cause = this.cause): Write | undefined {
    const { store } = this;
    const guard = store.narrowed(this.guard, exact);
    if (array && exact !== HIGH) store.spoil([store.rangeOf(array)], store.strays);
    if (!contents) store.spoil([store.rangeOf(site)], guard);
    return (
      contents &&
      store
        .scalars(site)
        ?.map((one, i) => store.write(one, guard, contents[i], cause))
        .find(Boolean)
    );
  }

  /** A value as it is stored. */
  protected contents(value: Value): Contents {
    if (value.kind === 'call') return this.load(exactly(this.call(value)));
    if (value.kind !== 'operation' && value.kind !== 'constant') return this.load(this.target(value));
    const term = this.term(value);
    return [isPromoted(value.type) ? derived([term], () => fitted(value.type, term.word())) : term];
  }

  protected term(value: Value): Term {
    const { model } = this;
    if (value.kind === 'operation') return this.operation(value);
    if (value.kind !== 'constant') return this.contents(value)?.[0] ?? unknownTerm(model, value.type);
    return isFollowed(value.type) ? literal(value.type, value.value) : unknownTerm(model, value.type);
  }

  protected bit(value: Value): Bit {
    return this.term(value).word()[0];
  }

  private operation(operation: Operation): Term {
    const { model, store, guard } = this;
    const { name, type, operands, enable, enableOut } = operation;
    // The standard timers compare their time with the preset, and a long scan is what makes them run out.
    if (this.unit.standard && type === 'BOOL' && operands[0].type === 'TIME')
      return known([store.loosely(name === 'GE' ? model.longScan : invert(model.longScan))]);
    const enabled = enable ? this.bit(enable) : HIGH;
    this.guard = store.narrowed(guard, enabled);
    const terms = operands.map((operand) => this.term(operand));
    this.guard = guard;
    const result = operated(model, operation, terms);
    if (enableOut) this.save(this.target(enableOut), [known([enabled])]);
    if (enabled === HIGH) return result;
    return derived([result], () => result.word().map((bit) => model.circuit.and(enabled, bit)));
  }

  /** The writes that a value comes from. It leaves out elements, whose subscripts would be worked out twice. */
  protected writers(value: Value): (Write | undefined)[] {
    if (value.kind === 'operation') return value.operands.flatMap((operand) => this.writers(operand));
    if (value.kind === 'call') return value.inputs.flatMap((input) => this.writers(input.value));
    let root = value;
    while (root.kind === 'member') root = root.of;
    const isPlain = root.kind === 'variable' && typeof value.type === 'string';
    return isPlain ? [this.store.writerOf(this.target(value as Reference).site)] : [];
  }

  private comparison(operation: Operation, type: Type): Condition {
    const { model } = this;
    const terms = operation.operands.map((operand) => this.term(operand));
    const [bit] = operated(model, operation, terms).word();
    const cases = boundaries(model.circuit, ...aligned(type, terms[0].word(), terms[1].word()));
    const isDecided = bit === HIGH || bit === LOW;
    return {
      bit,
      cases: isDecided ? [] : [...new Set([...cases, bit, invert(bit)])],
      writers: this.writers(operation),
    };
  }

  protected condition(value: Value): Condition {
    if (value.kind === 'operation' && !value.enable && !value.enableOut) {
      const { name, operands } = value;
      const { type } = operands[0];
      if (name === 'NOT') return inverted(this.condition(operands[0]));
      if (name === 'AND' || name === 'OR')
        return operands.map((operand) => this.condition(operand)).reduce((a, b) => joined(this.model, name, a, b));
      if (RELATIONS[name] && type !== 'BOOL' && isFollowed(type)) return this.comparison(value, type);
    }
    const bit = this.bit(value);
    return { bit, writers: this.writers(value), cases: value.kind === 'constant' ? [] : undefined };
  }
}
