// Prepares the code that GX Works2 stored beside a source to be one side of a comparison with that source.
import { accessesOf, type Access } from '../../model/access.ts';
import { automaticSpans } from '../../model/automatic.ts';
import { resolve } from '../../model/catalogue/catalogue.ts';
import type { TimerRange } from '../../model/cpu.ts';
import { effectsOf } from '../../model/effects.ts';
import {
  areaCapacity,
  contains,
  formatLocation,
  locate,
  mergeSpans,
  pointsIn,
  spanAt,
  without,
  type Location,
  type Span,
} from '../../model/location.ts';
import { markedLabels } from '../../model/marked.ts';
import type { Label, Project } from '../../model/project.ts';
import { ERROR_DEVICES, special, type SpecialName } from '../../model/special.ts';
import { matchLabels, type MatchedLabels } from './stored-labels.ts';

/** The instructions that the compiler chose set these as they go. */
const FLAGS: SpecialName[] = [
  ...ERROR_DEVICES,
  'ZeroFlag',
  'BorrowFlag',
  'CarryFlag',
  'DivideZeroFlag',
  'DivideOverflowFlag',
];

export interface StoredSide extends Omit<MatchedLabels, 'labels'> {
  project: Project;
  /** The routine timers that the compiler gave to labels, and the source does not keep. They are compared as ordinary timers. */
  routineTimers: string[];
}

/** The devices that a project is sure to use, at any level. */
function namedSpans(project: Project): Span[] {
  const { cpu, pous } = project;
  const accesses = pous.flatMap(({ body }): Access[] => {
    if (body.language === 'st') return project.onDevices ? effectsOf(cpu, body.statements).devices : [];
    const resolved = body.language === 'list' ? body.instructions.flatMap((one) => resolve(cpu, one) ?? []) : [];
    return resolved.flatMap((one) => accessesOf(cpu, one));
  });
  const marked = markedLabels(project).flatMap(
    ({ label: { device, type } }) => (device && type.kind !== 'array' && locate(cpu, device)) || [],
  );
  return mergeSpans([
    ...accesses.flatMap(({ span, reach }) => (reach === 'single' || reach === 'block' ? span : [])),
    ...marked.map((location) => spanAt(location)),
  ]);
}

/** The devices that are the compiler's: those it gave out, and the rest of its ranges that the source leaves alone. */
function compilerSpans(source: Project): Span[] {
  const given = (source.assigned ?? []).flatMap(({ spans }) => spans);
  const named = namedSpans(source);
  const keptTimers = named.filter(({ area }) => area === 'T');
  return mergeSpans([...without(source.assignable ?? [], named), ...without(given, keptTimers)]);
}

/** Whether `other` uses most of the devices that the compiler took in the stored code of `source`. */
export function isMadeFromStoredCode(other: Project, source: Project): boolean {
  if (!source.compiled || other.assignable) return false;
  const size = (spans: Span[]): number => spans.reduce((total, { first, last }) => total + last - first + 1, 0);
  const used = namedSpans(source.compiled);
  const taken = without(used, without(used, compilerSpans(source)));
  return 2 * size(without(taken, without(namedSpans(other), automaticSpans(other)))) < size(taken);
}

/** The timers that the compiler gave to one label in one revision, and to another in the next. */
export function reassignedTimers(revisions: Project[]): string[] {
  if (!revisions.every(({ assigned }) => assigned)) return [];
  const ownerOf = ({ assigned = [] }: Project, location: Location): string | undefined =>
    assigned
      .filter(({ path, spans }) => path.length > 0 && spans.some((span) => contains(span, location)))
      .map(({ path }) => path.join('.').toUpperCase())
      .sort()[0];
  const [{ cpu }] = revisions;
  const routine = cpu.timers.filter(({ freeRunning, retentive }) => freeRunning && !retentive);
  return routine
    .flatMap(({ first, last }) => pointsIn({ area: 'T', first, last }))
    .filter((location) => new Set(revisions.map((one) => ownerOf(one, location))).size > 1)
    .map((location) => formatLocation(cpu, location));
}

/** The routine timers that the compiler took and the source could not keep become ordinary ones, as they are there. */
function withOrdinaryTimers(
  source: Project,
  stored: Project,
  own: Span[],
): { timers: TimerRange[]; routineTimers: string[] } {
  const steady = (source.assigned ?? []).flatMap(({ isSteady, spans }) => (isSteady ? spans : []));
  const used = without(namedSpans(stored), steady);
  const routineTimers: string[] = [];
  const timers = stored.cpu.timers.flatMap((range) => {
    if (!range.freeRunning || range.retentive) return [range];
    return pointsIn({ area: 'T', first: range.first, last: range.last }).map((location) => {
      const isTaken = [own, used].every((spans) => spans.some((span) => contains(span, location)));
      if (isTaken) routineTimers.push(formatLocation(stored.cpu, location));
      return { ...range, first: location.number, last: location.number, freeRunning: !isTaken };
    });
  });
  return { timers, routineTimers };
}

/** `source` is on devices, and `lowered` is its portable form, whose labels the other side is to have. */
export function storedSide(source: Project, lowered: Project, stored: Project): StoredSide {
  const { cpu } = stored;
  const own = compilerSpans(source);
  const flags = FLAGS.flatMap((name) => special(cpu, name) ?? []).map((location) => spanAt(location));
  const indexes: Span = { area: 'Z', first: 0, last: areaCapacity('Z') - 1 };
  const hidden = (source.assigned ?? []).filter(({ spans }) => without(spans, own).length === 0);
  const { labels, ...names } = matchLabels(lowered, hidden, (location) =>
    cpu.latched.some((span) => contains(span, location)),
  );
  const isKept = ({ retain, device }: Label): boolean => !!retain && !device;
  const tables = [source.globals, ...source.pous.map((pou) => pou.labels)];
  const { timers, routineTimers } = withOrdinaryTimers(source, stored, own);
  const project: Project = {
    ...stored,
    cpu: { ...cpu, timers, settings: source.cpu.settings, latched: without(cpu.latched, own) },
    automatic: {
      spans: [...own, ...flags, indexes],
      labels,
      initialised: [],
      stored: { takesPowerCycles: !tables.flat().some(isKept) },
    },
  };
  return { project, routineTimers, ...names };
}
