// Where a device lies in the CPU's memory. Spellings that share memory (DX and X, ZR and R) share a location.
import { isClassic, type CpuProfile } from './cpu.ts';
import { device, formatDevice, type Device, type DeviceType, type IndexRegister } from './operand.ts';
import { countBelow } from './sorted.ts';

export const BIT_AREAS = ['X', 'Y', 'M', 'L', 'F', 'EV', 'B', 'S', 'SB', 'SM', 'FX', 'FY'] as const;
export const WORD_AREAS = ['D', 'W', 'R', 'SW', 'SD', 'Z', 'FD'] as const;
/** LC holds the 32-bit counters, which FX spells C200 and up. */
export const TIMING_AREAS = ['T', 'ST', 'C', 'LC'] as const;
export type Area = (typeof BIT_AREAS)[number] | (typeof WORD_AREAS)[number] | (typeof TIMING_AREAS)[number];
export const AREAS: readonly Area[] = [...BIT_AREAS, ...WORD_AREAS, ...TIMING_AREAS];

/**
 * M8000 is SM 8000 and D8000 is SD 8000. On FX and A, Zn is Z 2n and Vn is Z 2n+1, as they pair up that way.
 * FX5 keeps LCn at LC 200+n, where FX3 has the same counter, and SM400 at SM 8000, which behaves alike.
 * FDn starts at FD 4n. On A, M, L and S are three names for one range of relays.
 */
export interface Location {
  area: Area;
  number: number;
}

export interface Span {
  area: Area;
  first: number;
  last: number;
}

type AreaKind = 'bit' | 'word' | 'timing';

const KINDS = new Map<Area, AreaKind>([
  ...BIT_AREAS.map((area) => [area, 'bit'] as const),
  ...WORD_AREAS.map((area) => [area, 'word'] as const),
]);

export function areaKind(area: Area): AreaKind {
  return KINDS.get(area) ?? 'timing';
}

/** The number of points that gxlift can hold in an area, on any CPU. */
export function areaCapacity(area: Area): number {
  if (area === 'R') return 1 << 20;
  if (area === 'D') return 1 << 18;
  if (area === 'Z' || area === 'FD' || area === 'FX' || area === 'FY') return 128;
  return areaKind(area) === 'timing' ? 1 << 15 : 1 << 16;
}

const AREA_OF_TYPE = new Map<string, Area>([
  ...AREAS.map((area) => [area, area] as const),
  ['DX', 'X'],
  ['DY', 'Y'],
  ['ZR', 'R'],
]);
const FIRST_SPECIAL = { FX: 8000, A: 9000, Q: Infinity };

const FIRST_LONG_COUNTER = 200;
const FX5_TWINS: Partial<Record<number, number>> = {
  400: 8000,
  401: 8001,
  402: 8002,
  403: 8003,
  409: 8011,
  410: 8012,
  412: 8013,
};

/** The number by which FX knows a device that is named and not accessed: LC35 is C235. */
export function markerNumber({ type, number }: Device): number {
  return type === 'LC' ? FIRST_LONG_COUNTER + number : number;
}

function placeOnFx5(type: DeviceType, number: number): Location | undefined {
  if (type === 'LC') return { area: type, number: FIRST_LONG_COUNTER + number };
  if (type === 'SM') return { area: type, number: FX5_TWINS[number] ?? number };
  const area = AREA_OF_TYPE.get(type);
  return area && { area, number };
}

function place(cpu: CpuProfile, type: DeviceType, number: number): Location | undefined {
  if (cpu.series === 'FX5') return placeOnFx5(type, number);
  if (cpu.family === 'FX' && type === 'C' && number >= 200) return { area: 'LC', number };
  if (cpu.family === 'FX' && type === 'D' && (number === 8028 || number === 8029)) {
    return { area: 'Z', number: number - 8028 };
  }
  if (number >= FIRST_SPECIAL[cpu.family] && (type === 'M' || type === 'D')) return { area: `S${type}`, number };
  if (cpu.family !== 'Q' && (type === 'Z' || type === 'V')) {
    return { area: 'Z', number: 2 * number + (type === 'V' ? 1 : 0) };
  }
  if (cpu.family === 'A' && (type === 'L' || type === 'S')) return { area: 'M', number };
  if (type === 'FD') return { area: 'FD', number: 4 * number };
  const area = AREA_OF_TYPE.get(type);
  return area && { area, number };
}

/** The location of a device before indexing. Pointers, module memory and link devices have none. */
export function locate(cpu: CpuProfile, operand: Device): Location | undefined {
  if (operand.module !== undefined || operand.network !== undefined || operand.indirect) return undefined;
  const location = place(cpu, operand.type, operand.number);
  return location && location.number < areaCapacity(location.area) ? location : undefined;
}

/** The register that holds an index. A 32-bit index (ZZ) goes on in the next location. */
export function locateIndex(cpu: CpuProfile, { type, number }: IndexRegister): Location {
  return { area: 'Z', number: isClassic(cpu) ? 2 * number + (type === 'V' ? 1 : 0) : number };
}

/** The usual spelling of a location. */
export function deviceAt(cpu: CpuProfile, { area, number }: Location): Device {
  if (area === 'FD') return device('FD', number >> 2);
  if (cpu.family === 'Q') return device(area === 'R' && number > 32767 ? 'ZR' : area, number);
  if (cpu.series === 'FX5') return device(area, area === 'LC' ? number - FIRST_LONG_COUNTER : number);
  if (area === 'Z') return device(number % 2 ? 'V' : 'Z', number >> 1);
  const spelling: Partial<Record<Area, DeviceType>> = { SM: 'M', SD: 'D', LC: 'C' };
  return device(spelling[area] ?? area, number);
}

export function formatLocation(cpu: CpuProfile, location: Location): string {
  const spelt = formatDevice(cpu, deviceAt(cpu, location));
  return location.area === 'FD' && location.number % 4 ? `${spelt}+${location.number % 4}` : spelt;
}

export function formatSpan(cpu: CpuProfile, { area, first, last }: Span): string {
  const start = formatLocation(cpu, { area, number: first });
  return first === last ? start : `${start} to ${formatLocation(cpu, { area, number: last })}`;
}

export function spanAt({ area, number }: Location, points = 1): Span {
  return { area, first: number, last: number + points - 1 };
}

export function pointsIn({ area, first, last }: Span): Location[] {
  const points: Location[] = [];
  for (let number = first; number <= last; number++) points.push({ area, number });
  return points;
}

export function contains(span: Span, { area, number }: Location): boolean {
  return span.area === area && span.first <= number && number <= span.last;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.area === b.area && a.first <= b.last && b.first <= a.last;
}

/** Sorted, with spans that touch or lie at most `gap` points apart joined. */
export function mergeSpans(spans: Iterable<Span>, gap = 0): Span[] {
  const byArea: Span[][] = [];
  for (const span of spans) (byArea[AREAS.indexOf(span.area)] ??= []).push(span);
  const sorted = ([] as Span[]).concat(...byArea.filter(Boolean).map((own) => own.sort((a, b) => a.first - b.first)));
  const merged: Span[] = [];
  for (const { area, first, last } of sorted) {
    const previous = merged.at(-1);
    if (previous?.area === area && first <= previous.last + 1 + gap) previous.last = Math.max(previous.last, last);
    else merged.push({ area, first, last });
  }
  return merged;
}

/** The place in merged spans of the first that does not lie wholly before a point. */
function placeIn(merged: readonly Span[], area: Area, number: number): number {
  const rank = AREAS.indexOf(area);
  return countBelow(merged, (span) => (span.area === area ? span.last < number : AREAS.indexOf(span.area) < rank));
}

/** Whether a span overlaps any of those that `mergeSpans` gave. */
export function overlapsMerged(merged: readonly Span[], span: Span): boolean {
  const next = merged.at(placeIn(merged, span.area, span.first));
  return next !== undefined && overlaps(next, span);
}

/** For each span, its parts that lie outside all `holes`. */
export function withoutEach(spans: Span[], holes: Span[]): Span[][] {
  const merged = mergeSpans(holes);
  return spans.map((span) => {
    const parts: Span[] = [];
    let first = span.first;
    for (let i = placeIn(merged, span.area, first); i < merged.length && overlaps(merged[i], span); i++) {
      if (merged[i].first > first) parts.push({ ...span, first, last: merged[i].first - 1 });
      first = merged[i].last + 1;
    }
    if (first <= span.last) parts.push({ ...span, first });
    return parts;
  });
}

/** The parts of `spans` that lie outside all `holes`. */
export function without(spans: Span[], holes: Span[]): Span[] {
  return withoutEach(spans, holes).flat();
}

/**
 * The range that an index or a block starting at `location` must stay in. A device beyond the CPU's known ranges
 * means that a parameter widened the range, or that the CPU is a look-alike; its range is taken to end on the next 1,024.
 */
export function rangeOf(cpu: CpuProfile, location: Location): Span {
  for (const span of cpu.ranges) if (contains(span, location)) return span;
  const first = Math.min(location.number, cpu.ranges.find(({ area }) => area === location.area)?.first ?? 0);
  const last = Math.min((location.number + 8) | 1023, areaCapacity(location.area) - 1);
  return { area: location.area, first, last };
}

export function isLatched(cpu: CpuProfile, location: Location): boolean {
  return cpu.latched.some((span) => contains(span, location));
}

/** A key for maps and sets. */
export function locationKey({ area, number }: Location): string {
  return `${area}:${number}`;
}
