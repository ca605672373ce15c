// Finds the labels of a source among those that GX Works2 gave devices, so that they can be set and compared.
import { pointsOfType, type AssignedLabel, type AutomaticLabel } from '../../model/automatic.ts';
import type { Area, Location, Span } from '../../model/location.ts';
import type { Project } from '../../model/project.ts';
import { visitExpressions, visitStatements } from '../../model/traverse.ts';
import { leadingSubscripts, MOST_ELEMENTS, type Bounds, type DataType } from '../../model/types.ts';
import { leavesOf, membersOf, type Leaf } from './leaves.ts';

/** The member of a macro is a label of its own, Instance_Member, so the marks between the names do not count. */
const keyOf = (names: string[]): string => names.join('').replace(/[-_.]/g, '').toUpperCase();

/** Takes off what a name gains where it would clash. */
const plainName = (name: string): string => name.replace(/^My(?=FB_|HW_)|_(Var|Pou|Inst)$/g, '');

const countOf = (bounds: Bounds[]): number => bounds.reduce((count, { first, last }) => count * (last - first + 1), 1);

const sizeOf = (spans: Span[], area: Area): number =>
  spans.reduce((total, span) => total + (span.area === area ? span.last - span.first + 1 : 0), 0);

/** Lays a value out from `next` on: bits in one row and words in another, in the order of declaration. */
function laidOut(source: Project, path: string, type: DataType, next: Record<'M' | 'D', number>): AutomaticLabel[] {
  const element = type.kind === 'array' ? type.element : type;
  const bounds = type.kind === 'array' ? type.bounds : [];
  if (element.kind !== 'elementary') {
    const members = membersOf(source, element);
    return leadingSubscripts(bounds, Infinity).flatMap((subscripts, i) => {
      const own = bounds.length ? `${path}[${subscripts.join()}]` : path;
      const found = members.flatMap((member) => laidOut(source, `${own}.${member.name}`, member.type, next));
      return i < MOST_ELEMENTS ? found : [];
    });
  }
  const area = element.name === 'BOOL' ? 'M' : 'D';
  const location: Location = { area, number: next[area] };
  const isText = element.name === 'STRING';
  next[area] += countOf(bounds) * (isText ? ((element.length ?? 32) >> 1) + 1 : pointsOfType(element.name));
  const spelt = bounds.length ? { path: `${path}[]`, bounds: [bounds] } : { path, bounds: [] };
  return isText ? [] : [{ ...spelt, type: element.name, location, internal: false }];
}

/** None unless the label fills its devices exactly. */
function placed(source: Project, { path, label }: Leaf, { spans }: AssignedLabel): AutomaticLabel[] {
  const timer = spans.find(({ area }) => area === 'T');
  if (timer) return [{ path, type: 'INT', bounds: [], location: { area: 'T', number: timer.first }, internal: false }];
  const startOf = (area: Area): number => spans.find((span) => span.area === area)?.first ?? 0;
  const next = { M: startOf('M'), D: startOf('D') };
  const labels = laidOut(source, path, label.type, next);
  const fits = (['M', 'D'] as const).every((area) => next[area] - startOf(area) === sizeOf(spans, area));
  return fits ? labels : [];
}

/** The timers, each under the path of its value. The table has the four pins of a timer block, all on its timer. */
function withTimerValues({ pous }: Project, assigned: AssignedLabel[]): AssignedLabel[] {
  // The code reads this pin from the timer itself, so it would see a forced value before the source does.
  const watched = new Set<string>();
  for (const { body } of pous)
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      if (node.kind === 'member' && node.name === 'ValueOut' && node.of.kind === 'name') watched.add(node.of.name);
    });
  return assigned.flatMap((label) => {
    const { path, spans } = label;
    if (!spans.some(({ area }) => area === 'T')) return [label];
    if (path.length === 0 || spans[0].first < spans[0].last || /^(Coil|Status|ValueIn)$/.test(path[path.length - 1]))
      return [];
    if (path.at(-1) !== 'ValueOut') return [{ spans, path: [...path, 'Value'] }];
    // ValueIn lifts a negative value, which only forcing can make, and a routine timer has gained its time before that.
    if (label.isSteady && path.at(-2) !== 'T_FB') return [];
    const instance = path.slice(0, path.at(-2) === 'T_FB' ? -2 : -1);
    return watched.has(instance[instance.length - 1]) ? [] : [{ spans, path: [...instance, 'Clock', 'Value'] }];
  });
}

export interface MatchedLabels {
  labels: AutomaticLabel[];
  /** The paths of the labels that were found, and of those that were not. */
  found: string[];
  missing: string[];
  /** Those that lie on latched devices, and that the source does not retain. */
  latched: string[];
}

/** After `Speed := Control.Out`, the compiler may keep that output of a macro in Speed, and give it no device. */
function standIns({ pous }: Project, hasDevice: (path: string[]) => boolean): Set<string> {
  const paths = new Set<string>();
  for (const { name, kind, labels, body } of pous) {
    const isPin = (own: string): boolean => labels.some((label) => label.name === own && label.substituted);
    visitStatements(kind === 'program' && body.language === 'st' ? body.statements : [], (one) => {
      if (one.kind !== 'assign' || one.target.kind !== 'name') return;
      const { value } = one;
      const pin =
        value.kind === 'member' && value.of.kind === 'name'
          ? [value.of.name, value.name]
          : value.kind === 'name' && isPin(value.name) && [value.name];
      if (pin && !hasDevice([name, ...pin]) && !hasDevice(pin)) paths.add(`${name}.${one.target.name}`);
    });
  }
  return paths;
}

/** `source` is portable. */
export function matchLabels(
  source: Project,
  given: AssignedLabel[],
  isLatched: (location: Location) => boolean,
): MatchedLabels {
  const assigned = withTimerValues(source, given);
  const exact = new Map(assigned.map((label) => [label.path.join('.').toUpperCase(), label]));
  const loose = new Map<string, AssignedLabel | undefined>();
  for (const label of assigned) loose.set(keyOf(label.path), loose.has(keyOf(label.path)) ? undefined : label);
  const shared = standIns(source, (path) => loose.has(keyOf(path.map(plainName))));
  const leaves = leavesOf(source).filter(({ label, path }) => !label.substituted && !shared.has(path));
  const taken = new Set(leaves.map(({ path }) => exact.get(path.toUpperCase())));
  const matched: MatchedLabels = { labels: [], found: [], missing: [], latched: [] };
  for (const leaf of leaves) {
    const key = keyOf(leaf.path.split('.').map(plainName));
    const label =
      exact.get(leaf.path.toUpperCase()) ??
      [key, key.replace(/\d+$/, '')].map((one) => loose.get(one)).find((one) => one && !taken.has(one));
    taken.add(label);
    const labels = label ? placed(source, leaf, label) : [];
    matched.labels.push(...labels);
    if (leaf.path.endsWith('.Clock.Value')) continue;
    matched[labels.length ? 'found' : 'missing'].push(leaf.path);
    if (!leaf.retain && labels.some(({ location }) => isLatched(location))) matched.latched.push(leaf.path);
  }
  return matched;
}
