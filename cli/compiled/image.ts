// The image is the bytes that go to the compiled program and back in each scan: the devices, then the other labels.
import type { LabelRow, Table } from '../../converters/emit/c/table.ts';
import { parseDevice } from '../../grammar/operand.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { areaCapacity, areaKind, locate, mergeSpans, type Span } from '../../model/location.ts';
import { WHOLE_TYPES } from '../../model/types.ts';
import { byteRanges } from '../../verify/memory.ts';

const SIZES: Record<string, number> = {
  ...Object.fromEntries([...WHOLE_TYPES].map(([name, { bits }]) => [name, bits / 8])),
  BOOL: 1,
  REAL: 4,
  LREAL: 8,
  TIME: 8,
};

/** Sending the unused points between two spans is faster than gathering two spans. */
const MERGE_GAP = 256;

/** Only the blocks that have changed are sent. */
export const BLOCK_BYTES = 1024;

export function blocksOf(size: number): number {
  return Math.floor(size / BLOCK_BYTES) + 1;
}

/** `count` values of the C program, and where the first lies in the image. */
export interface Link {
  c: string;
  /** The array that it steps through. */
  array?: string;
  size: number;
  count: number;
  at: number;
}

export interface Image {
  spans: Span[];
  /** The parts of DeviceMemory that the image starts with. */
  ranges: [number, number][];
  deviceBytes: number;
  size: number;
  links: Link[];
  /** By upper-case name. `at` counts from the end of the devices. */
  others: Map<string, { row: LabelRow; at: number }>;
}

/** The values of one label, or one part of its timers, with the first one's place in DeviceMemory. */
interface Column {
  row: LabelRow;
  member: string;
  size: number;
  start: number;
}

function place(cpu: CpuProfile, row: LabelRow, file: string): { span: Span; columns: Column[] } {
  const { type, parts, count = 1 } = row;
  const refuse = (): InputError =>
    new InputError('bad-c-table', `${row.label}, of type ${type}, cannot be ${row.device}.`, { file });
  const device = parseDevice(row.device ?? '', cpu);
  const location = device && locate(cpu, device);
  if (!location) throw refuse();
  const { area, number } = location;
  const kind = areaKind(area);
  const types = { bit: /BOOL/, word: /^U?D?INT|WORD|REAL/, timing: area === 'LC' ? /BOOL|^DINT/ : /BOOL|^INT/ };
  const span = { area, first: number, last: number + count * (kind === 'word' ? SIZES[type] / 2 : 1) - 1 };
  if (!types[kind].test(type) || span.last >= areaCapacity(area) || (parts && kind !== 'timing')) throw refuse();
  const starts = byteRanges(span).map(([start]) => start);
  const columns = (parts ?? ['']).map((part) => {
    const isValue = part ? /^VALUE$/i.test(part) : type !== 'BOOL';
    const start = starts[isValue ? starts.length - 1 : /^COIL$/i.test(part) ? 1 : 0];
    return { row, member: part && `.${part}`, size: isValue ? SIZES[type] : 1, start };
  });
  return { span, columns };
}

/** The runs of elements, each as first and count, whose devices have no label of their own. */
function ownRuns({ row: { count = 1 }, start, size }: Column, taken: Set<number>): [number, number][] {
  const runs: [number, number][] = [];
  for (let i = 0; i < count; i++) {
    let isTaken = false;
    for (let byte = 0; byte < size; byte++) isTaken ||= taken.has(start + i * size + byte);
    const last = runs.at(-1);
    if (isTaken) continue;
    if (last && last[0] + last[1] === i) last[1]++;
    else runs.push([i, 1]);
  }
  return runs;
}

export function imageOf(table: Table, cpu: CpuProfile, file: string): Image {
  const placed = table.labels.filter(({ device }) => device).map((row) => place(cpu, row, file));
  const spans = mergeSpans(placed.map(({ span }) => span));
  const ranges = mergeSpans(spans, MERGE_GAP).flatMap(byteRanges);
  let deviceBytes = 0;
  const offsets = ranges.map(([start, end]) => (deviceBytes += end - start) - end);
  const inImage = (byte: number): number => byte + offsets[ranges.findIndex(([from, to]) => byte >= from && byte < to)];

  const columns = placed.flatMap((one) => one.columns);
  const taken = new Set<number>();
  const links: Link[] = [];
  for (const { row, member, size, start } of columns.filter((one) => one.row.count === undefined)) {
    if (taken.has(start)) throw new InputError('bad-c-table', `${row.device} has two labels.`, { file });
    for (let byte = 0; byte < size; byte++) taken.add(start + byte);
    links.push({ c: row.c + member, size, count: 1, at: inImage(start) });
  }
  for (const column of columns.filter((one) => one.row.count !== undefined)) {
    const { row, member, size, start } = column;
    for (const [first, count] of ownRuns(column, taken))
      links.push({ c: `${row.c}[${first}]${member}`, array: row.c, size, count, at: inImage(start + first * size) });
  }

  const others: Image['others'] = new Map();
  let size = deviceBytes;
  for (const row of table.labels.filter(({ device }) => !device)) {
    others.set(row.label.toUpperCase(), { row, at: size - deviceBytes });
    links.push({ c: row.c, size: SIZES[row.type], count: 1, at: size });
    size += SIZES[row.type];
  }
  return { spans, ranges, deviceBytes, size, links, others };
}
