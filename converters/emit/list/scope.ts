// Resolves the names and expressions of one POU, for one instance or one call of it.
import { OPERATOR_FUNCTIONS, pinName, STANDARD_FUNCTIONS } from '../../../grammar/standard-functions.ts';
import type { Label, Pou } from '../../../model/project.ts';
import type { Argument, Expression } from '../../../model/syntax.ts';
import { ELEMENTARY_TYPES, elementary, typeNamed, type ElementaryType } from '../../../model/types.ts';
import { Access } from './access.ts';
import { Arithmetic } from './arithmetic.ts';
import type { Point, Term } from './code.ts';
import { literal, whole, type Whole } from './integers.ts';
import { libraryFunction } from './library.ts';
import { countOf, scalarType, type Place, type Places } from './places.ts';
import type { Usage } from './usage.ts';
import { convert, isReal, naturalType, number, operation, settle, stored, truth, type Value } from './values.ts';
import type { Writer } from './writer.ts';

/** What a pin stands for when its argument takes its place. */
export type Binding = { place: Place } | { value: Value };

/** An argument, which the library's functions get worked out. */
export type Given = (Omit<Argument, 'value'> & { value: Expression }) | (Omit<Argument, 'value'> & { worked: Value });

/** What the scopes of a project share. */
export interface Compilation {
  places: Places;
  usage: Usage;
  /** The milliseconds since power-on. Asking for them adds the code that counts them. */
  clock(): Value;
  call(scope: Scope, callee: Pou, given: Given[]): Binding;
}

/** EN and ENO come into being when they are named. */
export function enablePin({ origin }: Pou, name: string): Label | undefined {
  const key = name.toUpperCase();
  if (key !== 'EN' && key !== 'ENO') return undefined;
  const initial: Expression[] = [{ kind: 'boolean', value: true }];
  return { name: key, class: key === 'EN' ? 'VAR_INPUT' : 'VAR_OUTPUT', type: elementary('BOOL'), initial, origin };
}

export class Scope {
  readonly compilation: Compilation;
  readonly writer: Writer;
  readonly arithmetic: Arithmetic;
  readonly access: Access;
  readonly pou: Pou;
  readonly frame: Place;
  readonly bindings = new Map<string, Binding>();
  /** Whether the statement in hand runs exactly once in every scan. */
  everyScan = false;

  constructor(compilation: Compilation, writer: Writer, pou: Pou, frame: Place) {
    this.compilation = compilation;
    this.writer = writer;
    this.pou = pou;
    this.frame = frame;
    this.arithmetic = new Arithmetic(writer, (name, values) =>
      this.read(
        compilation.call(
          this,
          libraryFunction(name),
          values.map((worked) => ({ worked })),
        ),
      ),
    );
    this.access = new Access(compilation.places, writer, this.arithmetic);
  }

  /** A label of the POU itself, whatever it is bound to. */
  own(label: Label): Place {
    const { pou, frame } = this;
    const isPrivate =
      pou.kind === 'program'
        ? this.compilation.usage.isLifted(label)
        : label.class === 'VAR' || frame.life !== 'static';
    return this.compilation.places.member(frame, label, { isPrivate, internal: pou.kind !== 'program' });
  }

  declaration(name: string): Label | undefined {
    const { pou } = this;
    const { returnType: type, origin } = pou;
    const isResult = type && name.toUpperCase() === pou.name.toUpperCase();
    if (isResult) return { name: pou.name, class: 'VAR_OUTPUT', type, origin };
    return this.compilation.usage.typing.label(pou, name) ?? enablePin(pou, name);
  }

  placeOf(label: Label): Place {
    const { places } = this.compilation;
    return label.class === 'VAR_GLOBAL' ? places.member(places.frame(''), label) : this.own(label);
  }

  private named(name: string): Binding {
    const bound = this.bindings.get(name.toUpperCase());
    if (bound) return bound;
    const label = this.declaration(name) ?? this.writer.refuse(`${name} is not declared.`);
    const place = this.placeOf(label);
    const type = scalarType(place);
    if (!label.constant || !type) return { place };
    return { value: settle(label.initial ? this.value(label.initial[0]) : number(0, type), type) };
  }

  isPlace(node: Expression): boolean {
    return node.kind === 'name' ? 'place' in this.named(node.name) : /^(device|member|element)$/.test(node.kind);
  }

  place(node: Expression): Place {
    const { places } = this.compilation;
    const { writer } = this;
    if (node.kind === 'device')
      return places.frame('', { type: typeNamed(node.type === 'TEXT' ? 'STRING' : node.type), device: node.device });
    if (node.kind === 'name') {
      const found = this.named(node.name);
      return 'place' in found ? found.place : writer.refuse(`${node.name} is no variable.`);
    }
    if (node.kind !== 'member' && node.kind !== 'element') return writer.refuse('a variable is expected here.');
    const of = this.place(node.of);
    if (node.kind === 'element') return this.element(of, node.subscripts);
    const key = node.name.toUpperCase();
    const block = of.type.kind === 'named' ? places.pou(of.type.name) : undefined;
    if (of.type.kind === 'named' && !block && /^FB_(FallingEdge|RisingEdgeAfterRun)$/i.test(of.type.name))
      return this.edgePin(of, key);
    const part = block ? undefined : places.timingPart(of, key);
    if (part) return part;
    const label =
      places.membersOf(of.type).find(({ name }) => name.toUpperCase() === key) ?? (block && enablePin(block, key));
    if (!label || of.device)
      return writer.refuse(`the member ${node.name} of ${of.path || 'this device'} has no device in a list.`);
    return places.member(of, label, { isPrivate: false, internal: of.internal || block !== undefined });
  }

  edgePin(instance: Place, name: string): Place {
    const label: Label = { name, class: 'VAR', type: elementary('BOOL'), origin: this.pou.origin };
    return this.compilation.places.member(instance, label, { isPrivate: false, internal: true });
  }

  /** Subscripts are not checked when the program runs, as in GX Works. */
  private element(of: Place, subscripts: Expression[]): Place {
    const { integers } = this.arithmetic;
    const bounds = of.type.kind === 'array' ? of.type.bounds : [];
    if (bounds.length !== subscripts.length)
      this.writer.refuse(`${of.path} does not take ${subscripts.length} subscript(s).`);
    const scaled = (term: Term, by: number): Whole => whole(this.access.scaled(term, by), 1);
    let fixed = 0;
    const parts = of.moving ? [scaled(of.moving, countOf(bounds))] : [];
    bounds.forEach(({ first, last }, i) => {
      const value = settle(this.value(subscripts[i]), 'DINT');
      const step = countOf(bounds.slice(i + 1));
      if (value.kind === 'constant') {
        if (value.value < first || value.value > last)
          this.writer.refuse(`subscript ${value.value} is outside ${first}..${last}.`);
        fixed += (value.value - first) * step;
        return;
      }
      const subscript = integers.narrow(this.arithmetic.whole(value, 1));
      parts.push(scaled(first ? integers.plainSum(-1, subscript, literal(first), 1) : subscript.term, step));
    });
    const moving = parts.length
      ? parts.reduce((a, b) => ({ ...a, term: integers.plainSum(1, a, b, 1) })).term
      : undefined;
    return { ...this.compilation.places.element(of, fixed), moving };
  }

  /** A structure or an array comes as its place. */
  binding(node: Expression): Binding {
    if (node.kind === 'name') return this.named(node.name);
    const callee = node.kind === 'call' && this.compilation.places.pou(node.name);
    if (callee) return this.compilation.call(this, callee, node.arguments);
    return this.isPlace(node) ? { place: this.place(node) } : { value: this.value(node) };
  }

  read(binding: Binding): Value {
    return 'value' in binding ? binding.value : this.access.load(binding.place);
  }

  value(node: Expression): Value {
    switch (node.kind) {
      case 'boolean':
        return truth({ kind: 'constant', value: node.value });
      case 'integer':
        return { kind: 'constant', type: node.type, value: node.value, isHex: node.radix === 16 || node.radix === 2 };
      case 'real':
        return {
          kind: 'constant',
          type: node.type,
          value: node.type === 'REAL' ? Math.fround(node.value) : node.value,
          isReal: true,
        };
      case 'time':
        if (Math.abs(node.milliseconds) >= 2 ** 31) this.writer.refuse('a TIME in a list holds less than 24.8 days.');
        return number(Math.round(node.milliseconds), 'TIME');
      case 'string':
        return stored({ kind: 'string', text: node.text, bytes: node.bytes ?? [...Buffer.from(node.text)] }, 'STRING');
      case 'unary':
        return operation(node.operator === 'NOT' ? 'NOT' : 'NEGATE', [this.value(node.operand)]);
      case 'binary': {
        const [left, right] = [this.value(node.left), this.value(node.right)];
        if (left.type === 'TIME' && isReal(right.type ?? naturalType(right)))
          this.writer.refuse('a TIME in a list can be multiplied or divided only by a whole number.');
        return operation(OPERATOR_FUNCTIONS[node.operator], [left, right]);
      }
      case 'call':
        return this.call(node.name.toUpperCase(), node.arguments);
      case 'row':
        return this.value(node.elements[0]);
      default:
        return this.read(this.binding(node));
    }
  }

  private call(name: string, given: Argument[]): Value {
    const { places, usage } = this.compilation;
    const callee = places.pou(name);
    if (callee) return this.read(this.compilation.call(this, callee, given));
    const isOwn = !usage.typing.pous.has(this.pou.name.toUpperCase());
    if (isOwn && name === 'CLOCK') return this.compilation.clock();
    if (isOwn && name.startsWith('CPU_')) {
      const type = name === 'CPU_INTEGER' ? 'DINT' : (name.slice(4) as ElementaryType);
      return {
        kind: 'operation',
        type,
        name: type === 'DINT' ? name : 'CPU_REAL',
        operands: [this.value(given[0].value)],
        called: true,
      };
    }
    const pin = (key: string): Expression | undefined => given.find((one) => one.name?.toUpperCase() === key)?.value;
    const [enable, enableOut] = [pin('EN'), pin('ENO')];
    const rest = given.filter((one) => !/^ENO?$/i.test(one.name ?? ''));
    const signature = STANDARD_FUNCTIONS.get(name);
    const operands = rest.map((one, i) => this.value((signature && pin(pinName(signature, i))) ?? one.value));
    const [from, to] = name.split('_TO_').map((part) => ELEMENTARY_TYPES.find((type) => type === part));
    if (!signature && !(from && to)) this.writer.refuse(`there is no function ${name} that a list can do.`);
    const result = from && to ? convert(settle(operands[0], from), to) : operation(name, operands, true);
    if (!enable && !enableOut) return result;
    return this.enabled(result, enable ? this.value(enable) : number(1, 'BOOL'), enableOut);
  }

  /** A standard function gives 0 when its EN is off. */
  private enabled(value: Value, enable: Value, enableOut: Expression | undefined): Value {
    const { arithmetic, writer } = this;
    const type = value.type ?? naturalType(value);
    const on = arithmetic.snapshot(enable, 'BOOL');
    const result: Point =
      type === 'BOOL' ? writer.slot('bit', 1, 'temporary') : writer.words(type === 'LREAL' ? 4 : 2, type);
    arithmetic.store(number(0, type), type, result);
    arithmetic.store(value, type, result, arithmetic.condition(on));
    if (enableOut) this.access.assign(this.place(enableOut), { value: on });
    return stored(result, type);
  }
}
