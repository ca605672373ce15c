// The boxes of a diagram. Pin names are not stored: EN and ENO are the top pins, sources are on the left and
// destinations on the right.
import { assign, call, member, TRUE, variable } from '../../../../model/build.ts';
import { readingOf, type Reading } from '../../../../model/catalogue/spelling.ts';
import type { Argument, Expression, Statement } from '../../../../model/syntax.ts';
import { elementary, type DataType } from '../../../../model/types.ts';
import type { Element, Input } from '../../networks/graph.ts';
import type { WorksLabel, WorksPou } from '../../works/declarations.ts';
import { isStandardFunction } from '../../works/functions.ts';
import { idles } from '../../works/zones.ts';
import type { Port, Shape } from './records.ts';
import type { DiagramSurroundings } from './surroundings.ts';

/** The network around one box. */
export interface Wiring {
  around: DiagramSurroundings;
  /** Its wires are filled in once all nodes stand. Undefined for a port that nothing feeds. */
  input(port: Port): Input | undefined;
  /** The variable that an input is wired straight to. */
  source(port: Port): Expression | undefined;
  /** Takes over the variable that an output alone is wired to, which then is no node of its own. */
  claim(port: Port, takesCoil?: boolean): Expression | undefined;
  /** Whether something else runs between an instance and the variable on this output. */
  isLate(port: Port): boolean;
  isUsed(port: Port): boolean;
  /** Gives an output the name by which wires refer to it. */
  name(port: Port, pin: string): void;
  fail(cause: string): never;
}

const RESULT = 'OUT';
const DRIVES_ONE_BIT = /^(Out|Set|Reset|PulseRise|PulseFall)$/;
const COMPARES = /^(EQ|NE|[LG][TE])$/;

function sides({ ports }: Shape): [Port[], Port[]] {
  const downwards = ports.toSorted((a, b) => a.y - b.y);
  return [downwards.filter(({ isInput }) => isInput), downwards.filter(({ isInput }) => !isInput)];
}

function invocation(name: string, values: Expression[]): Statement {
  return { kind: 'invoke', callee: variable(name), arguments: values.map((value) => ({ value })) };
}

function needed(wiring: Wiring, name: string, ports: Port[]): Input[] {
  return ports.map((port) => wiring.input(port) ?? wiring.fail(`An input of ${name} is not connected.`));
}

function checkPins(wiring: Wiring, name: string, found: Port[][], wanted: number[]): void {
  if (found.every(({ length }, side) => length === wanted[side])) return;
  const pins = ([left, right]: number[]): string => `${left} input(s) and ${right} output(s)`;
  wiring.fail(`${name} is drawn with ${pins(found.map(({ length }) => length))}, and has ${pins(wanted)}.`);
}

/** An in-out has a pin on each side, in one row, below the inputs. */
export function instanceBox(wiring: Wiring, shape: Shape, callee: Expression): Element {
  const block = wiring.around.callee(shape.type) ?? wiring.fail(`The function block ${shape.type} is not known.`);
  const of = (kind: WorksLabel['class']): WorksLabel[] => block.labels.filter((label) => label.class === kind);
  const spelt = ({ name }: WorksLabel): string =>
    Object.entries(block.synonyms ?? {}).find(([, pin]) => pin === name)?.[0] ?? name;
  const [taking, inOuts, giving] = [[...of('VAR_INPUT'), ...of('VAR_IN_OUT')], of('VAR_IN_OUT'), of('VAR_OUTPUT')];
  const [left, right] = sides(shape);
  const enables = Number(Boolean(block.enable));
  const counts = [enables + taking.length, enables + inOuts.length + giving.length];
  checkPins(wiring, block.name, [left, right], counts);
  const enable = block.enable ? wiring.input(left.shift() as Port) : undefined;
  const gives = new Map<string, Expression>();
  const give = (port: Port, name: string, value = member(callee, name)): void => {
    wiring.name(port, name.toUpperCase());
    if (wiring.isUsed(port)) gives.set(name.toUpperCase(), value);
  };
  if (block.enable) give(right.shift() as Port, 'ENO');
  const writes = [callee];
  const connected = taking.flatMap((pin, i) => {
    const input = wiring.input(left[i]);
    if (pin.class === 'VAR_IN_OUT') {
      const passed = input && (wiring.source(left[i]) ?? wiring.fail(`The in-out ${pin.name} needs a variable.`));
      const row = right.findIndex(({ y }) => y === left[i].y);
      if (row < 0) wiring.fail(`${block.name} is drawn without its in-out ${pin.name}.`);
      give(right.splice(row, 1)[0], pin.name, passed);
      if (passed) writes.push(passed);
    }
    return input ? [{ name: spelt(pin), input }] : [];
  });
  const bound = giving.flatMap((pin, i): Argument[] => {
    // A macro works on the bit of a coil itself, as it does on a variable.
    const isCopiedLate = !block.macro && !block.isInline && wiring.isLate(right[i]);
    const value = isCopiedLate ? undefined : wiring.claim(right[i], block.macro);
    give(right[i], spelt(pin), value);
    return value ? [{ name: spelt(pin), value }] : [];
  });
  const statement = (rung: Expression, values: Expression[]): Statement => ({
    kind: 'invoke',
    callee,
    arguments: [
      ...(block.enable ? [{ name: 'EN', value: rung }] : []),
      ...values.map((value, i) => ({ name: connected[i].name, value })),
      ...bound,
    ],
  });
  const inputs = connected.map(({ input }) => input);
  writes.push(...bound.map(({ value }) => value));
  return { kind: 'command', enable, inputs, statement, writes, isolated: block.isStandard, gives };
}

/** The variable that takes an output: the one that it is wired to, or else a new one. */
function destination(wiring: Wiring, port: Port, pin: string, type: DataType | undefined): Expression {
  wiring.name(port, pin);
  const claimed = wiring.claim(port);
  if (claimed) return claimed;
  return type ? wiring.around.declare('BoxResult', type) : wiring.fail('A destination must be wired to a variable.');
}

function ownFunction(wiring: Wiring, shape: Shape, { name, labels, enable, returnType }: WorksPou): Element {
  const [left, right] = sides(shape);
  const enables = Number(Boolean(enable));
  const count = labels.filter((label) => label.class === 'VAR_INPUT').length;
  checkPins(wiring, name, [left, right], [enables + count, enables + 1]);
  if (enable) wiring.name(right[0], 'ENO');
  const target = destination(wiring, right[enables], RESULT, returnType);
  return {
    kind: 'command',
    enable: enable ? wiring.input(left[0]) : undefined,
    inputs: needed(wiring, name, left.slice(enables)),
    statement: (rung, values) => assign(target, call(name, ...(enable ? [rung] : []), ...values)),
    writes: [target],
    gives: new Map([[RESULT, target]]),
  };
}

/** An instruction, or a standard function with EN and ENO. `typeOf` tells the type of a destination that is a wire. */
function commandBox(
  wiring: Wiring,
  shape: Shape,
  name: string,
  traits: { idles(targets: Expression[]): boolean; isolated: boolean; type?: DataType },
): Element {
  const [[enable, ...sources], [done, ...right]] = sides(shape);
  wiring.name(done, 'ENO');
  const targets = right.map((port, i) => destination(wiring, port, `D${i}`, traits.type));
  return {
    kind: 'command',
    enable: wiring.input(enable),
    inputs: needed(wiring, name, sources),
    statement: (rung, values) => invocation(name, [rung, ...values, ...targets]),
    idles: traits.idles(targets),
    isolated: traits.isolated,
    writes: targets,
    gives: new Map(targets.map((target, i) => [`D${i}`, target])),
  };
}

function instructionBox(wiring: Wiring, shape: Shape, name: string, reading: Reading): Element {
  const { specs } = reading;
  const [left, right] = sides(shape);
  const spec = specs.at(0);
  if (spec?.kind === 'contact' && spec.joins !== 'OR') {
    const state = (values: Expression[]): Expression => call(name, TRUE, ...values);
    return { kind: 'test', enable: wiring.input(left[0]), inputs: needed(wiring, name, left.slice(1)), state };
  }
  if (spec?.kind === 'contact' || spec?.kind === 'logic') return functionBox(wiring, shape, name);
  const drivesBit = specs.some(({ operation }) => DRIVES_ONE_BIT.test(operation)) && right.length === 2;
  const type = drivesBit ? elementary('BOOL') : undefined;
  const isIdle = (targets: Expression[]): boolean => idles(reading, targets.some(wiring.around.mayBeCounter));
  return commandBox(wiring, shape, name, { idles: isIdle, isolated: drivesBit, type });
}

function functionBox(wiring: Wiring, shape: Shape, name: string): Element {
  const [left, right] = sides(shape);
  checkPins(wiring, name, [left, right], [left.length, 1]);
  wiring.name(right[0], RESULT);
  return { kind: 'function', name, result: RESULT, inputs: needed(wiring, name, left), outputs: [{ name: RESULT }] };
}

/** A set or reset coil is the instruction, which also takes a timer or a state. */
export function latch({ around }: Wiring, name: 'SET' | 'RST', enable: Input, target: Expression): Element {
  const statement = (rung: Expression): Statement => invocation(name, [rung, target]);
  return {
    kind: 'command',
    enable,
    inputs: [],
    statement,
    idles: !around.mayBeCounter(target),
    isolated: true,
    writes: [target],
    gives: new Map(),
  };
}

/** The type of the result of a standard function, if its name or a variable on its inputs tells it. */
function resultType(wiring: Wiring, stem: string, sources: Port[]): DataType | undefined {
  if (COMPARES.test(stem)) return elementary('BOOL');
  const values = sources.map((port) => wiring.source(port) ?? { kind: 'integer' as const, value: 0 });
  return (
    wiring.around.typeOf(call(stem, ...values)) ?? (/^(AND|X?OR|NOT|MOVE)$/.test(stem) ? elementary('BOOL') : undefined)
  );
}

/** An operator is stored as `@ADD`, and an extensible function with the number of its inputs, as `@ADD-2`. */
export function calledBox(wiring: Wiring, shape: Shape): Element {
  const { cpu, dialect } = wiring.around.declarations;
  const name = shape.text.replace(/^@|(?<=\w)-\d+$/g, '').toUpperCase();
  const own = wiring.around.callee(name);
  if (own?.kind === 'function') return ownFunction(wiring, shape, own);
  const [left, right] = sides(shape);
  if (left.length === 0 || right.length === 0) wiring.fail(`${name} is drawn without its pins.`);
  if (isStandardFunction(name) && right.length === 1) return functionBox(wiring, shape, name);
  const stem = name.replace(/_E$/, '');
  if (stem !== name && isStandardFunction(stem)) {
    const type = resultType(wiring, stem, left.slice(1));
    return commandBox(wiring, shape, name, { idles: () => true, isolated: false, type });
  }
  const reading = readingOf(dialect, cpu, name, shape.ports.length - 2);
  if (!reading) wiring.fail(`${name} is no function, and no instruction that gxlift knows in a box on ${cpu.name}.`);
  return instructionBox(wiring, shape, name, reading);
}
