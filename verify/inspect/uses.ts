// Every use of CPU memory, by instruction.
import type { Access } from '../../model/access.ts';
import type { Role } from '../../model/catalogue/spec.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { groupBy } from '../../model/groups.ts';
import { areaKind, locate, mergeSpans, overlaps, rangeOf, spanAt, type Span } from '../../model/location.ts';
import { type Line } from './lines.ts';

export interface Use extends Omit<Access, 'role'> {
  line: Line;
  /** An instruction that is not in the catalogue may do anything with its operands. */
  role: Role | 'unknown';
}

/** How many words an unknown instruction is taken to reach from each operand. */
const UNKNOWN_WORDS = 8;

function unknownUses(cpu: CpuProfile, line: Line): Use[] {
  return line.instruction.operands.flatMap((device): Use[] => {
    const location = device.kind === 'device' && locate(cpu, device);
    if (!location) return [];
    const isBit = areaKind(location.area) === 'bit';
    const span = device.index ? rangeOf(cpu, location) : spanAt(location, UNKNOWN_WORDS * (isBit ? 4 : 1));
    return [{ line, span, role: 'unknown', type: isBit ? 'BOOL' : 'INT', reach: 'dynamic', device }];
  });
}

export function usesOf(cpu: CpuProfile, lines: Line[]): Use[] {
  return lines.flatMap((line) =>
    line.resolved || line.action ? line.accesses.map((access) => ({ ...access, line })) : unknownUses(cpu, line),
  );
}

export function isExact({ reach }: Use): boolean {
  return reach === 'single' || reach === 'block';
}

/** Whether it only puts a device back to zero. */
export function clears({ line: { operation = '', instruction } }: Use): boolean {
  const [source] = instruction.operands;
  if (operation === 'Move' || operation === 'Fill') return source?.kind === 'integer' && source.value === 0;
  return /^(Reset|Clear|HoldCounter)/.test(operation);
}

/** Those of `uses` of which no point is touched by any of `others`, by area. Each device appears once, in order. */
export function untouched(uses: Use[], others: Use[]): Use[][] {
  const touched = groupBy(mergeSpans(others.map(({ span }) => span)), ({ area }) => area);
  const isFree = (span: Span): boolean => !touched.get(span.area)?.some((other) => overlaps(span, other));
  const bySpan = groupBy(uses, ({ span }) => `${span.area} ${span.first} ${span.last}`);
  const free = [...bySpan.values()].map(([use]) => use).filter(({ span }) => isFree(span));
  const sorted = free.sort((a, b) => a.span.first - b.span.first);
  return [...groupBy(sorted, ({ span }) => span.area).values()];
}
