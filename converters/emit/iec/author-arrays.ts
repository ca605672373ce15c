// Declares an array that the author put on devices as that array, in place of a label for each element.
import type { CpuProfile } from '../../../model/cpu.ts';
import { deviceAt, formatLocation, isLatched, locate, overlaps, pointsIn, rangeOf } from '../../../model/location.ts';
import { spanAt, type Span } from '../../../model/location.ts';
import { NameScope } from '../../../model/names.ts';
import type { Label, Project } from '../../../model/project.ts';
import { specialAt } from '../../../model/special.ts';
import { elementary, HELD_AS } from '../../../model/types.ts';
import { spanOfLabel } from './storage.ts';

/** Undefined for an alias that cannot be one label. Inputs and outputs need an address each. */
function arrayOf(cpu: CpuProfile, alias: Label): Label | undefined {
  const { type, device } = alias;
  if (type.kind !== 'array' || type.bounds.length > 1 || type.element.kind !== 'elementary') return undefined;
  const held = HELD_AS[type.element.name];
  const start = device && device.bit === undefined && !device.digits && !device.index && locate(cpu, device);
  if (!held || !start || !/^(M|L|B|S|F|D|W|R|ZR)$/.test(start.area)) return undefined;
  const retain = isLatched(cpu, start);
  const array: Label = { ...alias, type: { ...type, element: elementary(held) }, retain, address: undefined };
  const span = spanOfLabel(cpu, array) ?? spanAt(start);
  const isAlike = pointsIn(span).every((point) => isLatched(cpu, point) === retain && !specialAt(cpu, point));
  return isAlike && span.last <= rangeOf(cpu, start).last ? array : undefined;
}

/** What is left of an array of unnamed devices, whose bounds are the numbers of those. */
function around(cpu: CpuProfile, label: Label, own: Span, taken: Span, names: NameScope): Label[] {
  const { type } = label;
  if (type.kind !== 'array') return [];
  return [
    { first: own.first, last: taken.first - 1 },
    { first: taken.last + 1, last: own.last },
  ]
    .filter(({ first, last }) => first <= last)
    .map((bounds) => {
      const [first, last] = [bounds.first, bounds.last].map((number) => ({ area: own.area, number }));
      const name = names.claim(`${formatLocation(cpu, first)}_to_${formatLocation(cpu, last)}`);
      return { ...label, name, device: deviceAt(cpu, first), type: { ...type, bounds: [bounds] } };
    });
}

export function withAuthorArrays(project: Project): Project {
  const { cpu, authored = [], pous, types } = project;
  if (authored.length === 0) return project;
  let { globals } = project;
  const known = new Map<Label, Span | undefined>();
  const spanOf = (label: Label): Span | undefined =>
    (known.has(label) ? known : known.set(label, spanOfLabel(cpu, label))).get(label);
  const names = new NameScope(
    undefined,
    [...globals, ...types, ...pous, ...pous.flatMap(({ labels }) => labels)].map(({ name }) => name),
  );
  const spans = authored.map((alias) => spanOfLabel(cpu, alias));
  authored.forEach((alias, position) => {
    const array = arrayOf(cpu, alias);
    const span = array && spanOfLabel(cpu, array);
    if (!array || !span || array.type.kind !== 'array' || names.has(array.name)) return;
    if (spans.some((other, i) => i !== position && other && overlaps(other, span))) return;
    const under = new Map<Label, Span>();
    for (const label of globals) {
      const own = spanOf(label);
      if (own && overlaps(own, span)) under.set(label, own);
    }
    // Only a label that no other use can reach is REAL.
    const isReal = array.type.element.kind === 'elementary' && array.type.element.name === 'REAL';
    const fits = ([{ type }, { first, last }]: [Label, Span]): boolean =>
      isReal
        ? type.kind === 'elementary' && type.name === 'REAL' && (first - span.first) % 2 === 0
        : type.kind === 'array' || (first >= span.first && last <= span.last);
    if (![...under].every(fits)) return;
    names.add(array.name);
    const [place] = under.keys();
    const kept: Label[] = [];
    for (const label of globals) {
      const own = under.get(label);
      if (own) kept.push(...around(cpu, label, own, span, names), ...(label === place ? [array] : []));
      else kept.push(label);
    }
    globals = kept;
    if (!place) globals.push(array);
  });
  return { ...project, globals };
}
