// Where a label lies: on its own device, or in slots. Each member of a structure or an instance has a slot of its
// own, so an array of structures is one array for each member, and what is never used takes no device.
import { standardBlock } from '../../../grammar/standard-blocks.ts';
import { strideOf } from '../../../model/access.ts';
import type { OperandType } from '../../../model/catalogue/spec.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import { locate, spanAt } from '../../../model/location.ts';
import { isTimingDevice } from '../../../model/operand.ts';
import type { Label, Pou, Project } from '../../../model/project.ts';
import type { Expression } from '../../../model/syntax.ts';
import { elementary, type Bounds, type DataType, type ElementaryType } from '../../../model/types.ts';
import { pointIn, type Point, type Slot, type Term } from './code.ts';
import { EVERYTHING, regionOfPath, regionOfSpan, type Region } from './footprint.ts';
import { wordsOf } from './values.ts';

export interface Place {
  type: DataType;
  path: string;
  /** The declaration that the path ends in. */
  label?: Label;
  device?: Point;
  /** The arrays on the way, and the element over all of them: `index`, plus `moving` points of the first member. */
  bounds: Bounds[][];
  index: number;
  /** Holds the number of further elements, where a subscript is a variable. */
  moving?: Term;
  /** One for each element over all of `bounds`, and then of its own type if that is an array. */
  initial?: (Expression | undefined)[];
  life: 'static' | 'temporary';
  retain: boolean;
  internal: boolean;
  isPrivate: boolean;
}

const DEFAULT_TEXT_LENGTH = 32;
const MOST_ELEMENTS = 1 << 20;
const TIMING_AREAS: Partial<Record<string, Slot['area']>> = {
  TIMER: 'timer',
  PLCTIMER: 'timer',
  COUNTER: 'counter',
  PLCCOUNTER: 'counter',
};

export function countOf(bounds: Bounds[]): number {
  return bounds.reduce((count, { first, last }) => count * (last - first + 1), 1);
}

export function scalarType({ type }: Pick<Place, 'type'>): ElementaryType | undefined {
  return type.kind === 'elementary' ? type.name : undefined;
}

export function literalValue(expression: Expression | undefined): number | undefined {
  if (expression?.kind === 'time') return expression.milliseconds;
  if (expression?.kind === 'unary' && expression.operator === '-') return -(literalValue(expression.operand) ?? 0);
  return expression && 'value' in expression ? Number(expression.value) : undefined;
}

function operandType(type: DataType): OperandType {
  if (type.kind !== 'elementary') return 'INT';
  return type.name === 'BOOL' || type.name === 'LREAL' ? type.name : wordsOf(type.name) === 2 ? 'DINT' : 'INT';
}

export class Places {
  readonly slots = new Map<string, Slot>();
  private readonly project: Project;
  private readonly declared: Map<string, Pou | Project['types'][number]>;

  constructor(project: Project) {
    this.project = project;
    this.declared = new Map([...project.types, ...project.pous].map((one) => [one.name.toUpperCase(), one]));
  }

  resolve(type: DataType): DataType {
    const found = type.kind === 'named' ? this.declared.get(type.name.toUpperCase()) : undefined;
    return found?.kind === 'alias' ? this.resolve(found.type) : type;
  }

  pou(name: string): Pou | undefined {
    const found = this.declared.get(name.toUpperCase()) ?? standardBlock(name.toUpperCase());
    return found && 'body' in found ? found : undefined;
  }

  membersOf(type: DataType): Label[] {
    if (type.kind !== 'named') return [];
    const found = this.declared.get(type.name.toUpperCase());
    return found?.kind === 'structure' ? found.members : (this.pou(type.name)?.labels ?? []);
  }

  /** What the labels of a program, of a function call, or the globals lie in. */
  frame(path: string, more: Partial<Place> = {}): Place {
    const type = elementary('BOOL');
    return {
      type,
      path,
      bounds: [],
      index: 0,
      life: 'static',
      retain: false,
      internal: false,
      isPrivate: false,
      ...more,
    };
  }

  member(of: Place, label: Label, more: Partial<Place> = {}): Place {
    const type = this.resolve(label.type);
    const key = label.name.toUpperCase();
    const tied = of.label?.members?.find(({ name }) => name.toUpperCase() === key)?.device ?? label.device;
    const each = type.kind === 'array' ? countOf(type.bounds) : 1;
    const outer = countOf(of.bounds.flat());
    if (each * outer > MOST_ELEMENTS)
      throw new InputError('cpu-too-small', `${label.name} is larger than any CPU's memory.`, label.origin);
    const given = (i: number): Expression | undefined => {
      const whole = of.initial?.[i];
      return whole?.kind === 'call'
        ? whole.arguments.find(({ name }) => name?.toUpperCase() === key)?.value
        : undefined;
    };
    const listOf = (value: Expression | undefined): Expression[] | undefined =>
      value?.kind === 'call' && value.name === '[]' ? value.arguments.map((one) => one.value) : value && [value];
    const initial =
      of.initial || label.initial
        ? Array.from(
            { length: outer * each },
            (_, i) => (listOf(given(Math.floor(i / each))) ?? label.initial)?.[i % each],
          )
        : undefined;
    return {
      ...of,
      type,
      label,
      path: of.path ? `${of.path}.${label.name}` : label.name,
      device: tied?.type === 'I' ? undefined : tied,
      initial,
      retain: of.retain || label.retain === true,
      ...more,
    };
  }

  /** The contact or the value of a timer or a counter. */
  timingPart(of: Place, name: string): Place | undefined {
    const isDeclared = !of.device && this.membersOf(of.type).length > 0;
    const device = isDeclared || of.type.kind !== 'named' ? undefined : this.point(of);
    if (!device || !isTimingDevice(device.type) || !/^(Q|S|VALUE|N)$/i.test(name)) return undefined;
    const value = locate(this.project.cpu, device)?.area === 'LC' ? 'DINT' : 'INT';
    return { ...of, device, index: 0, initial: undefined, type: elementary(/^[QS]$/i.test(name) ? 'BOOL' : value) };
  }

  /** `offset` counts over all dimensions, from 0. */
  element(of: Place, offset: number): Place {
    if (of.type.kind !== 'array') return of;
    const { bounds, element } = of.type;
    const index = of.index * countOf(bounds) + offset;
    return { ...of, type: this.resolve(element), path: `${of.path}[]`, bounds: [...of.bounds, bounds], index };
  }

  /** The points from one element to the next. */
  stride(place: Place): number {
    const { type, device } = place;
    if (type.kind === 'elementary' && type.name === 'STRING') return ((type.length ?? DEFAULT_TEXT_LENGTH) >> 1) + 1;
    return strideOf(this.project.cpu, device ?? { kind: 'device', type: 'D', number: 0 }, operandType(type));
  }

  /** The first point of a place, before `moving`. Undefined for a structure. */
  point(given: Place): Point | undefined {
    const place = given.type.kind === 'array' ? this.element(given, 0) : given;
    const start = place.device ?? this.slotStart(place);
    if (!start || place.index === 0) return start;
    const offset = place.index * this.stride(place);
    if (start.bit === undefined) return { ...start, number: start.number + offset };
    return { ...start, number: start.number + ((start.bit + offset) >> 4), bit: (start.bit + offset) & 15 };
  }

  private slotStart(place: Place): Point | undefined {
    const { type, path, bounds, life, retain, internal, isPrivate, label } = place;
    const scalar = scalarType(place);
    const area = scalar
      ? scalar === 'BOOL'
        ? 'bit'
        : 'word'
      : 'name' in type
        ? TIMING_AREAS[type.name.toUpperCase()]
        : undefined;
    if (!area) return undefined;
    const initial = place.initial?.map((one) => literalValue(one) ?? 0);
    if (place.initial?.some((one) => one?.kind === 'string' && one.text))
      throw new InputError(
        'not-compilable',
        `${path} starts with a text. Assign that in the first scan instead.`,
        label?.origin,
      );
    const slot = this.slots.get(path.toUpperCase()) ?? {
      name: path,
      area,
      points: countOf(bounds.flat()) * this.stride(place),
      life,
      retain,
      isPrivate,
      type: scalar,
      ...(life === 'static' && { label: { bounds, internal, comment: label?.comment } }),
      ...(life === 'static' && initial?.some(Boolean) && { initial }),
      ...(area === 'timer' && { baseMs: this.project.cpu.timers[0].baseMs }),
    };
    this.slots.set(path.toUpperCase(), slot);
    return pointIn(slot);
  }

  /** All that the place could be, whatever its subscripts. */
  region(place: Place): Region {
    if (!place.device) return regionOfPath(place.path);
    if (place.device.slot) return regionOfPath(place.device.slot.name);
    const location = locate(this.project.cpu, place.device);
    if (!location || place.device.index) return EVERYTHING;
    const scalar = this.element(place, 0);
    return regionOfSpan(spanAt(location, countOf(scalar.bounds.flat()) * this.stride(scalar)));
  }
}
