// The operands of one instruction: where they lie, how far they extend, and the test that they stay in range.
import { constantExtent } from '../../../model/access.ts';
import { and, assign, binary, call, FALSE, integer, not, or, TRUE, variable } from '../../../model/build.ts';
import { TEXT_WORDS, type InstructionSpec, type OperandSpec } from '../../../model/catalogue/spec.ts';
import { changes, effectsOf, operandsAsListed } from '../../../model/effects.ts';
import { markerNumber } from '../../../model/location.ts';
import type { Expression, InstructionCall } from '../../../model/syntax.ts';
import { compare, least, minus, plus, times, valueOf, widen } from './numbers.ts';
import { arrayPlace, DevicePlace, readIndex, rowPlace, textPlace, valuePlace, type Place } from './places.ts';
import type { Scope } from './scope.ts';
import { devicePlace, lowerValue } from './values.ts';

export interface Slot extends OperandSpec {
  place: Place;
  /** The number of elements, a DINT. For text, the most that there is room for. */
  count: Expression;
  /** The largest that `count` can be. */
  most: number;
  isBlock: boolean;
}

const LARGEST_COUNT = 32767;
/** More than any device range holds, and few enough not to overflow. */
const LARGEST_TABLE = 10_000_000;

/** The number that a pointer, module or terminal operand stands for. */
function markerValue(scope: Scope, operand: Expression): Expression {
  if (operand.kind === 'device') {
    const { index } = operand.device;
    return plus(integer(markerNumber(operand.device)), index ? readIndex(scope, index) : integer(0));
  }
  return operand.kind === 'integer'
    ? operand
    : operand.kind === 'string' || operand.kind === 'real'
      ? integer(0)
      : widen(lowerValue(scope, operand));
}

function blockInArray(scope: Scope, { of, subscripts }: Expression & { kind: 'element' }): Place {
  const type = scope.typeOfLabel(of);
  const length = type?.kind === 'array' ? type.bounds[0].last - type.bounds[0].first + 1 : LARGEST_COUNT;
  return { ...arrayPlace(lowerValue(scope, of), lowerValue(scope, subscripts[0])), length };
}

function placeOf(scope: Scope, operand: Expression, { type }: OperandSpec, isBlock: boolean): Place {
  if (type === 'MARKER') return valuePlace(markerValue(scope, operand));
  const onDevice = devicePlace(scope, operand, type);
  if (onDevice) return onDevice;
  if (operand.kind === 'element' && isBlock) return blockInArray(scope, operand);
  if (operand.kind === 'row') return rowPlace(operand.elements);
  if (operand.kind === 'string') return textPlace(operand.bytes ?? []);
  return valuePlace(lowerValue(scope, operand));
}

/** The number of elements that fit between a place and the end of its range; 0 or less if it lies outside. */
export function roomOf(place: Place): Expression {
  if (!(place instanceof DevicePlace) || !place.range || !place.location) return integer(LARGEST_COUNT);
  const points = minus(integer(place.range.last - place.location.number + 1), place.index ?? integer(0));
  const { stride, device } = place;
  if (device.bit !== undefined) return minus(times(points, 16), integer(device.bit));
  const fixed = valueOf(points);
  return fixed !== undefined
    ? integer(Math.floor(fixed / stride))
    : stride > 1
      ? binary(points, '/', integer(stride))
      : points;
}

/** Whether `count` elements stay in range. A single one with no index always does. */
export function fitsRange(place: Place, count: Expression): Expression {
  if (!(place instanceof DevicePlace)) return TRUE;
  if (!place.range || !place.location) return compare(count, '<=', roomOf(place));
  const { range, location, index, stride, device } = place;
  const fixed = valueOf(count);
  if (fixed !== undefined && fixed <= 0) return TRUE;
  if (!index) return fixed === 1 ? TRUE : compare(count, '<=', roomOf(place));
  const points = device.bit === undefined ? (fixed ?? 1) * stride : Math.ceil((device.bit + (fixed ?? 1)) / 16);
  const inside = and(
    compare(index, '>=', integer(range.first - location.number)),
    compare(index, '<=', integer(range.last - location.number - points + 1)),
  );
  return fixed === undefined
    ? or(compare(count, '<=', integer(0)), and(inside, compare(count, '<=', roomOf(place))))
    : inside;
}

/** AND of tests, with no trace of those that are constant. */
export function allOf(tests: Expression[]): Expression {
  const distinct = new Map(tests.map((test) => [JSON.stringify(test), test]));
  return tests.some((test) => test.kind === 'boolean' && !test.value) ? FALSE : and(...distinct.values());
}

export class Operands {
  readonly scope: Scope;
  readonly spec: InstructionSpec;
  readonly statement: InstructionCall;
  readonly slots: Slot[];

  constructor(scope: Scope, statement: InstructionCall) {
    this.scope = scope;
    this.statement = statement;
    this.spec = statement.spec;
    const listed = operandsAsListed(statement);
    this.slots = this.spec.operands.map((operand, i) => {
      const { extent } = operand;
      const given = statement.operands[i];
      const fixed =
        given.kind === 'string' && extent.kind === 'text'
          ? ((given.bytes?.length ?? 0) >> 1) + 1
          : constantExtent(extent, listed, i);
      const isBlock = extent.kind !== 'fixed' || extent.count !== 1;
      return {
        ...operand,
        place: placeOf(scope, given, operand, isBlock),
        count: fixed === undefined ? variable('') : integer(fixed),
        most: fixed ?? NaN,
        isBlock,
      };
    });
    const movesIndex = this.slots.some(
      ({ role, place }) => role !== 'read' && place instanceof DevicePlace && place.location?.area === 'Z',
    );
    if (movesIndex) for (const { place } of this.slots) if (place instanceof DevicePlace) place.freeze(scope);
  }

  slot(name: string): Slot {
    const slot = this.slots.find((one) => one.name === name);
    if (!slot) throw new Error(`${this.spec.mnemonic} has no operand ${name}`);
    return slot;
  }

  has(name: string): boolean {
    return this.slots.some((one) => one.name === name);
  }

  read(name: string): Expression {
    return this.slot(name).place.read(this.scope);
  }

  write(name: string, value: Expression, at = 0): void {
    this.slot(name).place.write(this.scope, value, { at });
  }

  /** A source that keeps its value while several targets are written. */
  steady(name: string): Expression {
    const { cpu } = this.scope.unit;
    const { operands } = this.statement;
    const position = this.slots.indexOf(this.slot(name));
    const reads = effectsOf(cpu, [assign(variable(''), operands[position])]);
    const value = this.read(name);
    const isAtRisk = changes(effectsOf(cpu, [this.statement]), reads) || JSON.stringify(value).includes('"call"');
    return isAtRisk ? this.scope.freeze(value, this.slot(name).type) : value;
  }

  private measure(slot: Slot): Expression {
    const { scope } = this;
    const { extent, place } = slot;
    const value = (i: number): Expression => widen(this.slots[i].place.read(scope));
    const positive = (one: Expression): Expression =>
      one.kind === 'integer' ? integer(Math.max(one.value, 0)) : call('MAX', one, integer(0));
    switch (extent.kind) {
      case 'counted': {
        const isPlain = extent.operands.length === 1 && extent.per === 1 && extent.plus === 0;
        const product = extent.operands
          .map((i) => (isPlain ? value(i) : positive(value(i))))
          .reduce((a, b) => binary(a, '*', b));
        const scaled = times(product, extent.times);
        return plus(
          extent.per > 1 ? binary(plus(scaled, integer(extent.per - 1)), '/', integer(extent.per)) : scaled,
          integer(extent.plus),
        );
      }
      case 'power': {
        const size = call('FieldSize', this.slots[extent.operand].place.read(scope));
        return extent.per > 1 ? binary(plus(size, integer(extent.per - 1)), '/', integer(extent.per)) : size;
      }
      case 'table': {
        const first = place.read(scope);
        const entries = slot.type === 'DINT' ? least(first, integer(LARGEST_TABLE)) : widen(first);
        return plus(times(positive(entries), extent.times), integer(extent.plus));
      }
      case 'through': {
        const [from, to] = [place, this.slots[extent.operand].place];
        if (!(from instanceof DevicePlace && to instanceof DevicePlace) || from.device.type !== to.device.type)
          return integer(1);
        const distance = minus(
          plus(integer(to.device.number - from.device.number + 1), to.index ?? integer(0)),
          from.index ?? integer(0),
        );
        return call('MAX', distance, integer(1));
      }
      default:
        return least(integer(TEXT_WORDS), roomOf(place));
    }
  }

  /**
   * Runs `write` if every operand stays in its device range, and raises the range error if not. With `clipped`,
   * a block only has to start inside the range, and ends with it.
   */
  inRange(write: () => void, clipped = false, otherwise = (): void => this.scope.fail('Range')): void {
    const { scope, slots } = this;
    const open = slots.filter(({ most }) => Number.isNaN(most));
    const one = integer(1);
    const startTests = slots.map(({ place, count, extent }) => {
      if (extent.kind === 'text' || extent.kind === 'table') return fitsRange(place, one);
      const fixed = valueOf(count);
      return fixed === undefined ? TRUE : fitsRange(place, clipped ? least(count, one) : count);
    });
    const enter = (): void => {
      const counts = new Map<string, Expression>();
      for (const slot of open) {
        const count = this.measure(slot);
        const key = JSON.stringify(count);
        slot.count = counts.get(key) ?? scope.freeze(count, 'DINT');
        counts.set(key, slot.count);
        const { place, extent } = slot;
        const room = roomOf(place);
        const inWhole =
          place instanceof DevicePlace && place.range
            ? (place.range.last - place.range.first + 1) * (place.device.bit === undefined ? 1 : 16)
            : LARGEST_COUNT;
        const limit = extent.kind === 'text' ? TEXT_WORDS : extent.kind === 'power' ? 256 : LARGEST_COUNT + 1;
        slot.most = Math.min(valueOf(room) ?? inWhole, limit, place.length ?? Infinity);
      }
      const sized = open.filter(({ extent }) => extent.kind !== 'text');
      const tests = sized.map(({ place, count }) =>
        clipped && fitsRange(place, one) !== TRUE
          ? or(not(compare(count, '>', integer(0))), fitsRange(place, one))
          : clipped
            ? TRUE
            : fitsRange(place, count),
      );
      scope.when(
        allOf(tests),
        () => {
          for (const slot of slots) {
            if (!(slot.place instanceof DevicePlace)) continue;
            slot.place.checked = true;
            slot.place.most = slot.most;
          }
          write();
        },
        otherwise,
      );
    };
    scope.when(allOf(startTests), enter, otherwise);
  }
}
