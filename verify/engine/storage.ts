// Where each variable lies. Every variable has private cells of four bytes; a marked one uses its device instead.
import {
  elementCount,
  isUnit,
  typeName,
  type ArrayType,
  type Type,
  type Unit,
  type Variable,
} from '../../grammar/checked.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { areaCapacity, areaKind, locate, spanAt, type Area, type Location, type Span } from '../../model/location.ts';
import { formatDevice } from '../../model/operand.ts';
import type { Origin } from '../../model/origin.ts';
import { countBelow } from '../../model/sorted.ts';
import { bitAddress, coilAddress, FIRST_WORD_BYTE, wordAddress } from '../memory.ts';

const MOST_CELLS = 1 << 23;
const WORDS: Record<string, number | undefined> = {
  INT: 1,
  WORD: 1,
  UINT: 1,
  DINT: 2,
  DWORD: 2,
  UDINT: 2,
  REAL: 2,
  LREAL: 4,
};

/** A number that is known in part before the program runs: `fixed` plus the JavaScript term `moving`. */
export interface Offset {
  fixed: number;
  moving?: string;
}

export type Part = 'bit' | 'coil' | 'word';

export interface Place {
  type: Type;
  cell: Offset;
  /** `part` is set on a scalar. `mask` is the place's index in `Storage.shadows`, if its array has any. */
  device?: { area: Area; number: Offset; part?: Part; mask?: Offset };
  /** For an instance with @member markers: each such member, and a copy of it that is marked with its device. */
  tied?: Map<Variable, Variable>;
}

export function plus({ fixed, moving }: Offset, more: Offset, scale = 1): Offset {
  const term = more.moving && (scale === 1 ? more.moving : `(${more.moving})*${scale}`);
  return { fixed: fixed + more.fixed * scale, moving: moving && term ? `${moving}+${term}` : (moving ?? term) };
}

export function isArray(type: Type): type is ArrayType {
  return typeof type !== 'string' && type.kind === 'array';
}

export function membersOf(type: Type): Variable[] {
  return typeof type === 'string' || type.kind === 'array' ? [] : [...type.members.values()];
}

export function wordsOf(type: Type): number {
  return (typeof type === 'string' && WORDS[type]) || 1;
}

/** Where a scalar on a device lies in DeviceMemory's `bits` or `words`. */
export function deviceAddress({ area, number, part }: NonNullable<Place['device']>): Offset {
  const base = part === 'word' ? wordAddress : part === 'coil' ? coilAddress : bitAddress;
  return plus({ fixed: base(area, 0) }, number, base(area, 1) - base(area, 0));
}

/** The same in DeviceMemory's `bytes`, as start and size, for a place that does not move. */
export function deviceBytes(device: NonNullable<Place['device']>, type: Type): [number, number] {
  const { fixed } = deviceAddress(device);
  return device.part === 'word' ? [FIRST_WORD_BYTE + 2 * fixed, 2 * wordsOf(type)] : [fixed, 1];
}

function partOf(type: Type): Part | undefined {
  return typeof type !== 'string' ? undefined : type === 'BOOL' ? 'bit' : 'word';
}

const TIMING_PARTS = new Map<string, Part>([
  ['Q', 'bit'],
  ['COIL', 'coil'],
  ['VALUE', 'word'],
]);

/** The devices that one value of a type takes. */
function pointsOf(type: Type, area: Area): number {
  if (isArray(type)) return elementCount(type) * pointsOf(type.element, area);
  return areaKind(area) === 'word' ? wordsOf(type) : 1;
}

function suits(type: Type, area: Area): boolean {
  if (areaKind(area) !== 'timing') return areaKind(area) === 'bit' ? type === 'BOOL' : !!WORDS[typeName(type)];
  const value = area === 'LC' ? 'DINT' : 'INT';
  if (typeof type === 'string') return type === 'BOOL' || type === value;
  if (type.kind !== 'structure') return false;
  const parts = [...type.members].filter(([key]) => TIMING_PARTS.has(key));
  return parts.length > 0 && parts.every(([key, member]) => member.type === (key === 'VALUE' ? value : 'BOOL'));
}

export class Storage {
  cells = 0;
  readonly spans: Span[] = [];
  /** 1 for each element of a marked array that yields its device to another label. */
  shadows = new Uint8Array(0);
  /** The globals, and the one frame of each program and function. */
  readonly roots = new Map<Variable | Unit, Place>();
  private readonly cpu: CpuProfile;
  private readonly sizes = new Map<Type, number>();
  private readonly offsets = new Map<Variable, number>();
  private readonly locations = new Map<Variable, Location>();
  private readonly ties = new Map<Variable, Map<Variable, Variable>>();
  private readonly masks = new Map<Variable, number>();

  constructor(cpu: CpuProfile, globals: Variable[], units: Unit[]) {
    this.cpu = cpu;
    for (const variable of globals) this.mark(variable);
    for (const unit of units) this.sizeOf(unit);
    for (const global of globals) this.roots.set(global, this.allocate(global.type, global.label.origin));
    for (const unit of units) {
      if (unit.pou.kind !== 'functionBlock') this.roots.set(unit, this.allocate(unit, unit.pou.origin));
    }
    this.claimDevices();
  }

  allocate(type: Type, origin: Origin): Place {
    const fixed = this.cells;
    this.cells += Math.max(this.sizeOf(type), 1);
    if (this.cells <= MOST_CELLS) return { type, cell: { fixed } };
    throw new InputError('st-limit', `The variables take more than ${MOST_CELLS >> 18} MB.`, origin);
  }

  sizeOf(type: Type): number {
    if (typeof type === 'string') return type === 'LREAL' || type === 'TIME' ? 2 : 1;
    if (type.kind === 'array') return elementCount(type) * this.sizeOf(type.element);
    let size = this.sizes.get(type);
    if (size !== undefined) return size;
    size = 0;
    for (const member of type.members.values()) {
      if (
        (member.label.device || member.label.members) &&
        (type.kind === 'structure' || type.pou.kind === 'function')
      ) {
        throw new InputError('st-marker', `A label of ${type.name} cannot be a device.`, member.label.origin);
      }
      this.mark(member);
      this.offsets.set(member, size);
      size += this.sizeOf(member.type);
    }
    this.sizes.set(type, (size ||= 1));
    return size;
  }

  root(owner: Variable | Unit): Place {
    const place = this.roots.get(owner) as Place;
    return 'label' in owner ? this.onDevice(owner, place.cell) : place;
  }

  member({ cell, device, tied }: Place, member: Variable): Place {
    const place = this.onDevice(tied?.get(member) ?? member, plus(cell, { fixed: this.offsets.get(member) as number }));
    const part = device && TIMING_PARTS.get(member.label.name.toUpperCase());
    return device && part ? { ...place, device: { ...device, part } } : place;
  }

  /** `index` counts the elements from 0, over all dimensions. */
  element(array: Place, index: Offset): Place {
    const type = (array.type as ArrayType).element;
    const cell = plus(array.cell, index, this.sizeOf(type));
    if (!array.device) return { type, cell };
    const { area } = array.device;
    const mask = array.device.mask && plus(array.device.mask, index);
    if (mask && !mask.moving && this.shadows[mask.fixed]) return { type, cell };
    const number = plus(array.device.number, index, pointsOf(type, area));
    return { type, cell, device: { area, number, part: partOf(type), mask: mask?.moving ? mask : undefined } };
  }

  /** How many elements from `index` on lie alike: all on their devices, or all in private cells. */
  runAt({ type, device }: Place, index: number): number {
    const count = elementCount(type as ArrayType);
    if (!device?.mask) return count - index;
    const start = device.mask.fixed + index;
    const run = this.shadows.subarray(start, start + count - index).indexOf(1 - this.shadows[start]);
    return run < 0 ? count - index : run;
  }

  private onDevice(variable: Variable, cell: Offset): Place {
    const { type } = variable;
    const location = this.locations.get(variable);
    if (!location) return { type, cell, tied: this.ties.get(variable) };
    const fixed = this.masks.get(variable);
    const mask = fixed === undefined ? undefined : { fixed };
    return {
      type,
      cell,
      device: { area: location.area, number: { fixed: location.number }, part: partOf(type), mask },
    };
  }

  private refuse({ label }: Variable, cause: string): never {
    const device = label.device ? formatDevice(this.cpu, label.device) : '';
    throw new InputError('st-marker', `${label.name} cannot be ${device}: ${cause}.`, label.origin);
  }

  private tie(instance: Variable): void {
    const { type, label } = instance;
    const tied = new Map<Variable, Variable>();
    for (const { name, device } of label.members ?? []) {
      const member = isUnit(type) && !type.standard ? type.members.get(name.toUpperCase()) : undefined;
      const own = { ...label, name: `${label.name}.${name}`, device, members: undefined };
      const marked: Variable = { type: member?.type ?? type, label: own };
      if (member?.label.class !== 'VAR') this.refuse(marked, `${typeName(type)} has no VAR of that name`);
      if (tied.has(member) || member.label.device) this.refuse(marked, 'it is another device already');
      if (device.type === 'I') this.refuse(marked, 'that is not a plain data device');
      this.mark(marked);
      tied.set(member, marked);
    }
    this.ties.set(instance, tied);
  }

  private mark(variable: Variable): void {
    const { type, label } = variable;
    const { device } = label;
    if (label.members) this.tie(variable);
    if (!device || (device.type === 'I' && type === 'BOOL')) return;
    const plain = device.bit === undefined && device.digits === undefined && !device.index;
    const location = (plain && locate(this.cpu, device)) || this.refuse(variable, 'that is not a plain data device');
    const { area, number } = location;
    if (!suits(isArray(type) && type.bounds.length === 1 ? type.element : type, area)) {
      this.refuse(variable, `${typeName(type)} does not suit that device`);
    }
    const points = pointsOf(type, area);
    const end = locate(this.cpu, { ...device, number: device.number + points - 1 })?.area;
    if (number + points > areaCapacity(area) || (end !== area && end !== 'Z' && area !== 'Z')) {
      this.refuse(variable, 'it runs past the last device of that kind');
    }
    this.locations.set(variable, location);
  }

  /** The bytes of device memory under a scalar or a timing structure, each run as start and size. */
  private footprint(place: Place): [number, number][] {
    const { device, type } = place;
    if (!device) return [];
    if (!device.part) return membersOf(type).flatMap((part) => this.footprint(this.member(place, part)));
    return [deviceBytes(device, type)];
  }

  /** No compiler makes two labels share memory, so neither may the simulation. */
  private claimDevices(): void {
    const marked: Variable[] = [];
    const gather = (owner: Variable | Unit): void => {
      if ('label' in owner) marked.push(...(this.ties.get(owner)?.values() ?? []));
      if ('label' in owner && this.locations.has(owner)) marked.push(owner);
      else membersOf('label' in owner ? owner.type : owner).forEach(gather);
    };
    for (const owner of this.roots.keys()) gather(owner);

    const scalars = new Map<number, Variable>();
    const arrays: { owner: Variable; start: number; end: number }[] = [];
    const clash = (variable: Variable, owner: Variable | undefined): void => {
      if (owner === variable) this.refuse(variable, 'its function block has several instances');
      if (owner) this.refuse(variable, `it overlaps ${owner.label.name}`);
    };
    const spanOf = (variable: Variable): Span => {
      const location = this.locations.get(variable) as Location;
      return spanAt(location, pointsOf(variable.type, location.area));
    };
    for (const variable of marked) this.spans.push(spanOf(variable));
    for (const variable of marked.filter(({ type }) => !isArray(type))) {
      for (const [start, size] of this.footprint(this.onDevice(variable, { fixed: 0 }))) {
        for (let byte = start; byte < start + size; byte++) {
          clash(variable, scalars.get(byte));
          scalars.set(byte, variable);
        }
      }
    }
    const taken = Int32Array.from(scalars.keys()).sort();
    for (const variable of marked.filter(({ type }) => isArray(type))) {
      const count = elementCount(variable.type as ArrayType);
      const mask = this.shadows.length;
      const first = this.element(this.onDevice(variable, { fixed: 0 }), { fixed: 0 });
      for (const [start, size] of this.footprint(first)) {
        const end = start + count * size;
        clash(variable, arrays.find((other) => other.start < end && start < other.end)?.owner);
        arrays.push({ owner: variable, start, end });
        for (let i = countBelow(taken, (byte) => byte < start); i < taken.length && taken[i] < end; i++) {
          if (this.shadows.length === mask) this.addMask(variable, count);
          this.shadows[mask + Math.floor((taken[i] - start) / size)] = 1;
        }
      }
    }
  }

  private addMask(array: Variable, count: number): void {
    const shadows = new Uint8Array(this.shadows.length + count);
    shadows.set(this.shadows);
    this.masks.set(array, this.shadows.length);
    this.shadows = shadows;
  }
}
