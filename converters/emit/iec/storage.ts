// Finds the label that holds a location.
import { element, integer, variable } from '../../../model/build.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { contains, locate, locationKey, spanAt, type Area, type Location, type Span } from '../../../model/location.ts';
import type { Label } from '../../../model/project.ts';
import { countBelow } from '../../../model/sorted.ts';
import type { Expression } from '../../../model/syntax.ts';
import type { DataType } from '../../../model/types.ts';

export interface Holder {
  variable: Expression;
  /** Set when the location is one half of a 32-bit label. */
  pair?: { type: 'DINT' | 'REAL'; high: boolean };
  /** Set when it is an element of an array that a loop can walk. */
  array?: DeviceArray;
}

export interface DeviceArray {
  name: string;
  span: Span;
  /** From the number of a device to its subscript. */
  shift: number;
}

function isPair(type: DataType): type is DataType & { name: 'DINT' | 'REAL' } {
  return type.kind !== 'array' && (type.name === 'DINT' || type.name === 'REAL');
}

/** The devices of a label. */
export function spanOfLabel(cpu: CpuProfile, { device, type }: Label): Span | undefined {
  const location = device && locate(cpu, device);
  const one = type.kind === 'array' ? type.element : type;
  const count = type.kind === 'array' ? type.bounds.reduce((all, { first, last }) => all * (last - first + 1), 1) : 1;
  const isWide = isPair(one) || (one.kind === 'elementary' && one.name === 'DWORD');
  return location && spanAt(location, count * (isWide && location.area !== 'LC' ? 2 : 1));
}

interface AreaLabels {
  scalars: Map<number, Holder>;
  /** Where they overlap, the first holds the device. */
  arrays: DeviceArray[];
  /** In order, each number at which a run of elements may end. Made when it is first needed. */
  breaks?: Int32Array;
}

export class Storage {
  private readonly areas = new Map<Area, AreaLabels>();
  private readonly cpu: CpuProfile;

  constructor(cpu: CpuProfile, labels: Label[]) {
    this.cpu = cpu;
    for (const label of labels) this.add(label);
  }

  private labelsOf(area: Area): AreaLabels {
    let labels = this.areas.get(area);
    if (!labels) this.areas.set(area, (labels = { scalars: new Map(), arrays: [], breaks: undefined }));
    return labels;
  }

  add(label: Label): void {
    const { device, type, name } = label;
    const location = device && locate(this.cpu, device);
    if (!location) return;
    const labels = this.labelsOf(location.area);
    labels.breaks = undefined;
    if (type.kind !== 'array') return this.addScalar(location, variable(name), type);
    const [{ first, last }] = type.bounds;
    if (!isPair(type.element))
      return void labels.arrays.push({
        name,
        span: spanAt(location, last - first + 1),
        shift: first - location.number,
      });
    for (let i = first; i <= last; i++) {
      const start = { ...location, number: location.number + 2 * (i - first) };
      this.addScalar(start, element(variable(name), integer(i)), type.element);
    }
  }

  private addScalar({ area, number }: Location, holder: Expression, type: DataType): void {
    const { scalars } = this.labelsOf(area);
    if (!isPair(type)) return void scalars.set(number, { variable: holder });
    for (const high of [false, true])
      scalars.set(number + Number(high), { variable: holder, pair: { type: type.name, high } });
  }

  private arrayAt(location: Location): DeviceArray | undefined {
    const { scalars, arrays } = this.labelsOf(location.area);
    return scalars.has(location.number) ? undefined : arrays.find(({ span }) => contains(span, location));
  }

  find(location: Location): Holder | undefined {
    const array = this.arrayAt(location);
    if (!array) return this.labelsOf(location.area).scalars.get(location.number);
    return { variable: element(variable(array.name), integer(location.number + array.shift)), array };
  }

  holder(location: Location): Holder {
    const holder = this.find(location);
    if (!holder) throw new Error(`No label holds ${locationKey(location)}`);
    return holder;
  }

  /** How many locations from the start of `span`, up to its end, are consecutive elements of one array. */
  run({ area, first, last }: Span): number {
    const array = first <= last && this.arrayAt({ area, number: first });
    if (!array) return 0;
    const labels = this.labelsOf(area);
    const breaks = (labels.breaks ??= Int32Array.from([
      ...labels.scalars.keys(),
      ...labels.arrays.flatMap(({ span }) => [span.first, span.last + 1]),
    ]).sort());
    let i = countBelow(breaks, (number) => number <= first);
    while (breaks[i] <= last && this.arrayAt({ area, number: breaks[i] }) === array) i++;
    return Math.min(breaks[i], last + 1) - first;
  }
}
