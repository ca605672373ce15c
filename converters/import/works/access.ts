// Reads and writes variables, and finds their members and elements.
import { strideOf } from '../../../model/access.ts';
import { assign, binary, call, element, integer, member, reference, TRUE, variable } from '../../../model/build.ts';
import { candidates } from '../../../model/catalogue/catalogue.ts';
import type { OperandType } from '../../../model/catalogue/spec.ts';
import { areaKind, locate } from '../../../model/location.ts';
import { isBitDevice, isTimingDevice, type Device } from '../../../model/operand.ts';
import type { Expression } from '../../../model/syntax.ts';
import { elementary, type Bounds, type DataType } from '../../../model/types.ts';
import { cast, coerce, describeType, wrapped } from './conversions.ts';
import type { TimingPart } from './devices.ts';
import type { Scope } from './scope.ts';
import {
  computed,
  elementCount,
  heldAs,
  inLabel,
  isScalar,
  signedType,
  TIMING_TYPES,
  typeOf,
  typeText,
} from './values.ts';
import type { Computed, InLabel, OnDevice, Reference, Scalar, Value } from './values.ts';

/** An array on devices is copied one statement to an element. */
const LONGEST_COPY = 4096;

const TIMING_OPERANDS: Partial<Record<string, OperandType>> = {
  T: 'TIMER',
  ST: 'TIMER',
  C: 'COUNTER',
  LC: 'LONG_COUNTER',
};
const TIMING_MEMBERS: Partial<Record<string, [TimingPart, string]>> = {
  S: ['contact', 'Q'],
  C: ['coil', 'Coil'],
  N: ['value', 'Value'],
};

export function isIndexed(value: Value): boolean {
  return value.kind === 'device' && (value.offset !== undefined || value.device.index !== undefined);
}

export function deviceExpression({ offset, device }: OnDevice, type: OperandType): Expression {
  return offset ? element(reference(device, type), offset) : reference(device, type);
}

function wholeTiming(scope: Scope, value: OnDevice): Expression {
  return deviceExpression(value, TIMING_OPERANDS[locate(scope.cpu, value.device)?.area ?? ''] ?? 'TIMER');
}

/** A bare T0 or C0 is its value. */
function asScalar(scope: Scope, value: Value, wanted?: Scalar): Value {
  if (value.kind !== 'device' || !value.bare || !(typeOf(value) in TIMING_TYPES)) return value;
  if (wanted === 'BOOL' && scope.dialect === 'gxworks3') return { ...value, part: 'contact', type: elementary('BOOL') };
  return { ...value, part: 'value', type: { kind: 'generic', name: typeOf(value) === 'LCOUNTER' ? 'ANY32' : 'ANY16' } };
}

/** Stands for a value that gxlift cannot work out. */
export function unknownValue(scope: Scope, type: Scalar, text: string, cause: string): Computed {
  scope.untranslated(text, cause);
  return computed(type, type === 'STRING' ? { kind: 'string', text: '' } : scope.temporary(type));
}

export function read(scope: Scope, given: Value, wanted?: Scalar): Computed {
  const value = asScalar(scope, given, wanted);
  if (value.kind === 'computed') return value;
  if (value.kind === 'parts' || !isScalar(value.type)) {
    return scope.fail('st-type', `Expected ${describeType(wanted ?? 'a single value')}, but found ${typeOf(value)}.`);
  }
  const type = value.type.name;
  if (value.kind === 'label') return computed(type, value.expression);
  if (type === 'STRING') return unknownValue(scope, type, 'A string', 'only instructions can read one from devices');
  // On FX, GX Works2 compiles a coil that is read to the contact.
  const isCoil = value.part === 'coil' && !(scope.dialect === 'gxworks2' && scope.cpu.family === 'FX');
  const stored = signedType(type);
  const raw = isCoil ? member(wholeTiming(scope, value), 'Coil') : deviceExpression(value, stored as OperandType);
  // An indexed read can raise an error, so it is made once, where it stands.
  const { expression } = isIndexed(value) ? scope.freeze(computed(stored, raw)) : { expression: raw };
  return computed(type, cast(expression, stored, heldAs(type)));
}

export function readAs(scope: Scope, value: Value, type: Scalar): Expression {
  return coerce(scope, read(scope, value, type), type);
}

export function writable(scope: Scope, value: Value): Reference {
  if (value.kind === 'computed') return scope.fail('st-type', 'Expected a variable.');
  if (value.readOnly) scope.fail('st-name', `${value.readOnly}, and cannot be written.`);
  return value;
}

/** The expression that is the variable itself, if portable ST can read and write it as `type`. */
export function directly(scope: Scope, value: Value, type: DataType): Expression | undefined {
  if (value.kind === 'label') return typeOf(value) === typeText(type) ? value.expression : undefined;
  if (value.kind !== 'device' || value.offset) return undefined;
  if (typeText(type) in TIMING_TYPES) return typeOf(value) === typeText(type) ? wholeTiming(scope, value) : undefined;
  if (!isScalar(type) || !isScalar(value.type) || (value.part ?? 'value') !== 'value') return undefined;
  const isSame =
    value.type.name === type.name || (value.type.kind === 'generic' && heldAs(value.type.name) === type.name);
  const stored = signedType(type.name);
  return isSame && stored === heldAs(type.name) && stored !== 'STRING'
    ? reference(value.device, stored as OperandType)
    : undefined;
}

/** GX Works compiles a plain copy to a move, which keeps any pattern and is skipped when an index is out of range. */
function move(scope: Scope, mnemonic: string, target: OnDevice, source: Value, count?: number): boolean {
  const spec = candidates(scope.cpu, mnemonic).at(0)?.spec;
  if (!spec) return false;
  const { type } = spec.operands[0];
  const from = source.kind === 'device' ? deviceExpression(source, type) : read(scope, source).expression;
  const listed = source.kind === 'device' ? source.device : ({ kind: 'label', name: '' } as const);
  const counts = count === undefined ? [] : [{ kind: 'integer', notation: 'K', value: count } as const];
  const instruction = { mnemonic, operands: [listed, target.device, ...counts], origin: scope.origin };
  scope.writer.add({
    kind: 'instruction',
    spec,
    enable: TRUE,
    operands: [from, deviceExpression(target, type), ...counts.map(({ value }) => integer(value))],
    source: instruction,
  });
  return true;
}

function storeOnDevice(scope: Scope, target: OnDevice, type: Scalar, given: Value): void {
  if (target.part === 'contact' || target.part === 'coil') {
    scope.fail('st-type', `The ${target.part} of a timer or counter is written only by OUT_T, OUT_C and RST.`);
  }
  const source = asScalar(scope, given, type);
  const stored = signedType(type);
  if (type === 'STRING') {
    const isText = source.kind === 'device' || (source.kind === 'computed' && source.expression.kind === 'string');
    if (typeOf(source) !== 'STRING')
      scope.fail('st-type', `Expected STRING, but found ${describeType(typeOf(source))}.`);
    if (!isText || !move(scope, '$MOV', target, source))
      scope.untranslated('A string', 'it cannot be copied to devices');
    return;
  }
  if (
    source.kind === 'device' &&
    isScalar(source.type) &&
    signedType(source.type.name) === stored &&
    stored !== 'BOOL'
  ) {
    coerce(scope, computed(source.type.name, variable('')), type);
    const isMove = stored === 'REAL' || isIndexed(source);
    if (isMove && stored !== 'LREAL' && move(scope, stored === 'INT' ? 'MOV' : 'DMOV', target, source)) return;
  }
  const value = cast(readAs(scope, source, type), heldAs(type), stored);
  scope.writer.add(assign(deviceExpression(target, stored as OperandType), value));
}

function sameShape(a: DataType, b: DataType): boolean {
  if (a.kind !== 'array' || b.kind !== 'array') return typeText(a) === typeText(b);
  return elementCount(a) === elementCount(b) && sameShape(a.element, b.element);
}

/** The element at a position, counted from 0 over all dimensions. */
function nthElement(scope: Scope, array: Reference, { bounds }: DataType & { kind: 'array' }, position: number): Value {
  const subscripts: Computed[] = [];
  for (const { first, last } of bounds.toReversed()) {
    subscripts.unshift(computed('DINT', integer(first + (position % (last - first + 1)))));
    position = Math.floor(position / (last - first + 1));
  }
  return elementOf(scope, array, subscripts);
}

function liesJustAbove(
  scope: Scope,
  target: Reference,
  source: Reference,
  type: DataType & { kind: 'array' },
): boolean {
  if (target.kind !== 'device' || source.kind !== 'device' || target.device.type !== source.device.type) return false;
  const distance = target.device.number - source.device.number;
  return distance > 0 && distance < elementCount(type) * pointsOf(scope, source, type.element);
}

export function store(scope: Scope, given: Reference, source: Value): void {
  const isWhole =
    source.kind !== 'computed' && typeOf(source) in TIMING_TYPES && !(source.kind === 'device' && source.bare);
  const target = (isWhole ? given : asScalar(scope, given)) as Reference;
  const { type } = target;
  if (isScalar(type) && target.kind === 'device') return storeOnDevice(scope, target, type.name, source);
  if (type.kind === 'elementary' && type.name === 'STRING' && target.kind === 'label') {
    const [text, room] = [readAs(scope, source, 'STRING'), type.length ?? 32];
    const held =
      source.kind !== 'computed' && source.type.kind === 'elementary' ? (source.type.length ?? 32) : Infinity;
    const fits = (text.kind === 'string' ? text.text.length : held) <= room;
    return scope.writer.add(assign(target.expression, fits ? text : call('LEFT', text, integer(room))));
  }
  if (isScalar(type) && target.kind === 'label')
    return scope.writer.add(assign(target.expression, readAs(scope, source, type.name)));
  if (source.kind === 'computed' || !sameShape(type, source.type)) {
    return scope.fail('st-type', `Expected ${typeText(type)}, but found ${describeType(typeOf(source))}.`);
  }
  if (scope.symbols.block(type)) scope.fail('st-type', 'A function block instance cannot be assigned.');
  const [to, from] = [target, source].map((one) =>
    one.kind === 'device' && typeText(type) in TIMING_TYPES ? wholeTiming(scope, one) : directly(scope, one, type),
  );
  if (to && from) return scope.writer.add(assign(to, from));
  if (type.kind === 'array' && source.type.kind === 'array') {
    if (elementCount(type) > LONGEST_COPY)
      scope.fail('st-limit', `An array on devices is copied whole only up to ${LONGEST_COPY} elements.`);
    const positions = Array.from({ length: elementCount(type) }, (_, position) => position);
    // Where the two overlap, an element must be read before it is overwritten.
    if (liesJustAbove(scope, target, source, type)) positions.reverse();
    for (const position of positions) {
      store(
        scope,
        nthElement(scope, target, type, position) as Reference,
        nthElement(scope, source, source.type, position),
      );
    }
    return;
  }
  const isBlock = [target, source].every((one) => one.kind === 'parts' && one.inArray);
  for (const { name } of scope.symbols.structure(type)?.members ?? []) {
    const [to, from] = [target, source].map((one) => memberOf(scope, one, name) as Reference);
    // Elements of arrays are copied as a block, so a string in one brings along what lies after its end.
    const isText = isBlock && to.kind === 'device' && from.kind === 'device' && typeOf(to) === 'STRING';
    if (!isText || !move(scope, 'BMOV', to, from, pointsOf(scope, to, to.type))) store(scope, to, from);
  }
}

function timingMember(scope: Scope, of: InLabel | OnDevice, name: string): Value | undefined {
  const [part, own] = TIMING_MEMBERS[name] ?? [];
  if (!part || !own) return undefined;
  const type = elementary(part !== 'value' ? 'BOOL' : typeOf(of) === 'LCOUNTER' ? 'DINT' : 'INT');
  if (of.kind === 'device') return { ...of, type, part, bare: false };
  return { ...inLabel(type, member(of.expression, own)), ...(part !== 'value' && { readOnly: `This is a ${part}` }) };
}

/** One bit of a word, as in D0.A and, in GX Works3, Status.A. */
function bitOf(scope: Scope, of: Value, name: string): Value | undefined {
  const isWord = ['INT', 'WORD', 'ANY16'].includes(typeOf(of));
  if (!isWord || !/^[\dA-F]$/.test(name) || (scope.dialect === 'gxworks2' && !(of.kind === 'device' && of.bare)))
    return undefined;
  const bit = parseInt(name, 16);
  if (of.kind !== 'device') {
    const masked = binary(
      cast(read(scope, of).expression, heldAs(typeOf(of) as Scalar), 'WORD'),
      'AND',
      integer(1 << bit),
    );
    return computed('BOOL', binary(masked, '<>', integer(0)));
  }
  if (of.device.digits || isTimingDevice(of.device.type) || /^[ZV]$/.test(of.device.type)) return undefined;
  return { ...of, type: elementary('BOOL'), device: { ...of.device, bit } };
}

export function memberOf(scope: Scope, of: Value, name: string): Value {
  const key = name.toUpperCase();
  let found: Value | undefined;
  if (of.kind === 'parts') scope.symbols.macroInstances.get(of.parts)?.reached.add(key);
  if (of.kind === 'parts' && of.strides) found = undefined;
  else if (of.kind === 'parts') found = of.parts.get(key) ?? (of.rest && scope.symbols.member(of.rest, key));
  else if (of.kind !== 'computed' && typeOf(of) in TIMING_TYPES) found = timingMember(scope, of, key);
  else if (of.kind === 'label' && of.type.kind === 'named') found = scope.symbols.member(of, key);
  else found = bitOf(scope, of, key);
  if (!found) scope.fail('st-name', `${describeType(typeOf(of))} has no member ${name}.`);
  return found.kind !== 'computed' && of.kind !== 'computed' && of.readOnly
    ? { ...found, readOnly: of.readOnly }
    : found;
}

/** The device that lies `points` further on. */
export function advanced(device: Device, points: number): Device {
  if (device.bit === undefined) return { ...device, number: device.number + points };
  return { ...device, number: device.number + ((device.bit + points) >> 4), bit: (device.bit + points) & 15 };
}

export function pointsOf(scope: Pick<Scope, 'cpu'>, { device }: OnDevice, type: DataType): number {
  if (type.kind === 'elementary' && type.name === 'STRING') return ((type.length ?? 32) >> 1) + 1;
  return isScalar(type) ? strideOf(scope.cpu, device, signedType(type.name) as OperandType) : 1;
}

export function elementOf(scope: Scope, of: Value, subscripts: Computed[]): Value {
  if (of.kind === 'computed' || of.type.kind !== 'array' || of.type.bounds.length !== subscripts.length) {
    return scope.fail('st-type', `${describeType(typeOf(of))} does not take ${subscripts.length} subscript(s).`);
  }
  const { bounds, element: type } = of.type;
  const numbers = subscripts.map((subscript, i) => {
    if (
      !/^(D?INT|ANY(16|32|_INT))$/.test(subscript.type) &&
      !(scope.dialect === 'gxworks3' && subscript.type === 'WORD')
    ) {
      scope.fail('st-type', `A subscript is INT or DINT, and not ${describeType(subscript.type)}.`);
    }
    const number = cast(subscript.expression, heldAs(subscript.type), 'DINT');
    const { first, last } = bounds[i];
    if (number.kind !== 'integer') scope.symbols.subscripted ??= scope.origin;
    else if (number.value < first || number.value > last)
      scope.fail('st-type', `Subscript ${number.value} is outside ${first}..${last}.`);
    return number;
  });
  if (of.kind === 'label') {
    return { ...of, type, expression: { kind: 'element', of: of.expression, subscripts: numbers }, array: of };
  }
  if (of.kind === 'device')
    return { ...stepped(scope, of, bounds, numbers, pointsOf(scope, of, type)), type, inArray: true };
  const parts = [...(of.strides ?? [])].map(([key, stride]): [string, Value] => [
    key,
    stepped(scope, of.parts.get(key) as OnDevice, bounds, numbers, stride),
  ]);
  const rest = of.rest && (elementOf(scope, of.rest, subscripts) as InLabel);
  return { kind: 'parts', type, parts: new Map(parts), rest, inArray: true, readOnly: of.readOnly };
}

/** Where an element lies, given the first one and the points from each to the next. */
function stepped(scope: Scope, of: OnDevice, bounds: Bounds[], numbers: Expression[], stride: number): OnDevice {
  // GX Works2 works out the offset in an index register, which has 16 bits.
  const narrow = (one: Expression): Expression | undefined =>
    one.kind === 'call' && one.name === 'INT_TO_DINT' ? one.arguments[0].value : undefined;
  const terms = [of.offset ?? [], numbers].flat().filter(({ kind }) => kind !== 'integer');
  const isNarrow = scope.dialect === 'gxworks2' && terms.every(narrow);
  const term = (one: Expression): Expression => (isNarrow && narrow(one)) || one;
  let [fixed, offset] = [0, of.offset && term(of.offset)];
  for (let i = bounds.length - 1; i >= 0; i--) {
    const [number, { first, last }] = [term(numbers[i]), bounds[i]];
    if (number.kind === 'integer') fixed += (number.value - first) * stride;
    else {
      const steps = first ? binary(number, '-', integer(first)) : number;
      const points = stride > 1 ? binary(steps, '*', integer(stride)) : steps;
      offset = offset ? binary(offset, '+', points) : points;
    }
    stride *= last - first + 1;
  }
  if (offset && of.device.bit !== undefined)
    scope.fail('st-limit', 'An array on the bits of a word takes only constant subscripts.');
  return {
    ...of,
    device: advanced(of.device, fixed),
    offset: offset && isNarrow ? cast(offset, 'INT', 'DINT') : offset,
  };
}

/** The type of a bare device. */
export function deviceType(scope: Pick<Scope, 'cpu'>, device: Device, part: TimingPart | undefined): string {
  const area = locate(scope.cpu, device)?.area;
  if (area && areaKind(area) === 'timing') {
    if (part) return part !== 'value' ? 'BOOL' : area === 'LC' ? 'ANY32' : 'ANY16';
    return { T: 'TIMER', ST: 'RETENTIVETIMER', C: 'COUNTER' }[area as string] ?? 'LCOUNTER';
  }
  if (device.digits !== undefined) return device.digits > 4 ? 'ANY32' : 'ANY16';
  if (device.bit !== undefined || isBitDevice(device.type)) return 'BOOL';
  return /^(P|I|N|U|J|TR|BL)$/.test(device.type) ? 'POINTER' : 'ANY16';
}

/** An INT or a DINT, ready to be compared. */
export function wholeNumber(scope: Scope, value: Value, what: string): Computed {
  const number = read(scope, value);
  if (!/^(D?INT|ANY(16|32|_INT))$/.test(number.type))
    scope.fail('st-type', `${what} is INT or DINT, and not ${number.type}.`);
  return computed(number.type, wrapped(number));
}
