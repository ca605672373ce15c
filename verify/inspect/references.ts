// The cross-reference and the I/O list.
import { groupBy } from '../../model/groups.ts';
import { AREAS, formatSpan, locate, mergeSpans, spanAt, type Span } from '../../model/location.ts';
import { formatDevice, type Device } from '../../model/operand.ts';
import { placeOf, type Place, type Survey } from './finding.ts';
import { type Line } from './lines.ts';
import { isExact, type Use } from './uses.ts';

export interface Reference extends Place {
  access: Use['role'];
  /**
   * named: the operand is this device. implied: it follows the named device in a pair, a result, a digit group or a
   * block. index: an index register. flag: a special device. possible: an index or a count decides at run time.
   */
  how: 'named' | 'implied' | 'index' | 'flag' | 'possible';
}

export interface Row {
  /** One device, or a range such as `M0 to M99`. */
  device: string;
  /** The label that the author put on it. */
  label?: string;
  comment?: string;
  references: Reference[];
}

export interface IoPoint {
  device: string;
  direction: 'input' | 'output';
  label?: string;
  comment?: string;
  /** False for a point that only has a comment. */
  used: boolean;
}

/** A longer block is one row. */
const MOST_POINTS = 4;

/** Tells whether a span is part of what the user asked for. */
export type Filter = (span: Span) => boolean;

const inOrder = (a: Span, b: Span): number =>
  AREAS.indexOf(a.area) - AREAS.indexOf(b.area) || a.first - b.first || a.last - b.last;

function pointsIn({ area, first, last }: Span): Span[] {
  return Array.from({ length: last - first + 1 }, (_, i) => spanAt({ area, number: first + i }));
}

function commentedPoints({ project, cpu }: Survey): Map<string, { span: Span; text?: string; label?: string }> {
  const points = new Map<string, { span: Span; text?: string; label?: string }>();
  const note = (device: Device | undefined, text: string | undefined, label?: string): void => {
    const location = device && device.bit === undefined && !device.digits && locate(cpu, device);
    if (!location) return;
    const key = formatSpan(cpu, spanAt(location));
    const known = points.get(key);
    points.set(key, { span: spanAt(location), text: text ?? known?.text, label: known?.label ?? label });
  };
  for (const { device, text, alias } of project.comments) note(device, text || (alias ?? ''));
  for (const { device, comment, name } of project.aliases ?? []) note(device, comment || undefined, name);
  return points;
}

/** A key with no value is left out. */
const labelKey = (label: string | undefined): { label?: string } => (label === undefined ? {} : { label });

function partsOf({ cpu }: Survey, use: Use): { span: Span; how: Reference['how'] }[] {
  const { span, reach, device, role } = use;
  const named = device && locate(cpu, device);
  if (role === 'unknown' && named) return [{ span: spanAt(named), how: 'named' }];
  if (reach === 'dynamic') return [{ span, how: 'possible' }];
  if (!device) return pointsIn(span).map((point) => ({ span: point, how: reach === 'flag' ? 'flag' : 'index' }));
  const [first, ...rest] = span.last - span.first < MOST_POINTS ? pointsIn(span) : [{ ...span, last: span.first }];
  const others = rest.length || span.first === span.last ? rest : [{ ...span, first: span.first + 1 }];
  return [{ span: first, how: 'named' }, ...others.map((other) => ({ span: other, how: 'implied' as const }))];
}

export function crossReference(survey: Survey, wanted: Filter): Row[] {
  const { cpu, uses } = survey;
  const comments = commentedPoints(survey);
  const parts = uses
    .flatMap((use) => partsOf(survey, use).map((part) => ({ ...part, use })))
    .filter(({ span }) => wanted(span))
    .sort((a, b) => inOrder(a.span, b.span));
  return [...groupBy(parts, ({ span }) => formatSpan(cpu, span))].map(([device, group]) => ({
    device,
    ...labelKey(comments.get(device)?.label),
    comment: comments.get(device)?.text,
    references: group.map(({ use, how }) => ({ ...placeOf(cpu, use.line), access: use.role, how })),
  }));
}

function roleOf({ action, resolved }: Line, operand: Device, position: number): Use['role'] {
  if (!action) return resolved?.spec.operands[position]?.role ?? 'unknown';
  const { statement } = action;
  const isTarget =
    statement.kind === 'assign' && statement.target.kind === 'device' && statement.target.device === operand;
  return isTarget ? 'write' : (resolved?.spec.operands[resolved.operands.indexOf(operand)]?.role ?? 'read');
}

/** Module buffer memory and link devices, which lie outside the CPU: a row for each address that an operand names. */
export function moduleReference({ project, cpu, lines }: Survey): Row[] {
  const comments = new Map(project.comments.map(({ device, text }) => [formatDevice(cpu, device), text]));
  const found = lines.flatMap((line) =>
    (line.action ?? line.instruction).operands.flatMap((operand, i) => {
      if (operand.kind !== 'device' || (operand.module === undefined && operand.network === undefined)) return [];
      const access = roleOf(line, operand, i);
      const reference: Reference = { ...placeOf(cpu, line), access, how: 'named' };
      return { device: formatDevice(cpu, { ...operand, bit: undefined }), operand, reference };
    }),
  );
  found.sort((a, b) => (a.operand.module ?? 0) - (b.operand.module ?? 0) || a.operand.number - b.operand.number);
  return [...groupBy(found, ({ device }) => device)].map(([device, group]) => ({
    device,
    comment: comments.get(device),
    references: group.map(({ reference }) => reference),
  }));
}

/** What the program uses for certain. Of an indexed operand, that is taken to be the device it names. */
export function usedSpans({ cpu, uses }: Survey): Span[] {
  return mergeSpans(
    uses.flatMap((use) => {
      const named = use.device && locate(cpu, use.device);
      return isExact(use) ? use.span : named ? spanAt(named) : [];
    }),
  );
}

export function ioList(survey: Survey, wanted: Filter): IoPoint[] {
  const isIo = ({ area }: Span): boolean => area === 'X' || area === 'Y';
  const comments = commentedPoints(survey);
  const used = usedSpans(survey).filter(isIo);
  const names = new Set(used.flatMap(pointsIn).map((point) => formatSpan(survey.cpu, point)));
  const commented = [...comments.values()].map(({ span }) => span).filter(isIo);
  return mergeSpans([...used, ...commented])
    .flatMap(pointsIn)
    .filter(wanted)
    .map((point) => {
      const device = formatSpan(survey.cpu, point);
      const direction = point.area === 'X' ? 'input' : 'output';
      const { text, label } = comments.get(device) ?? {};
      return { device, direction, ...labelKey(label), comment: text, used: names.has(device) };
    });
}
