// Gives labels to the devices of a project that was read from its source, under its author's names.
//
//     Speed : INT on D10           Speed
//     Table : ARRAY on D20         Table_0, Table_1 and so on
//     Total : DINT on D30          Total, or Total_Low and Total_High where the programs use the words apart
import { pointsOf, type Access } from '../../model/access.ts';
import type { OperandType } from '../../model/catalogue/spec.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { effectsOf } from '../../model/effects.ts';
import { addTo } from '../../model/groups.ts';
import { areaKind, locate, locationKey, overlaps, rangeOf, spanAt, type Span } from '../../model/location.ts';
import { NameScope } from '../../model/names.ts';
import { formatDevice } from '../../model/operand.ts';
import type { Label, Project } from '../../model/project.ts';
import { specialAt } from '../../model/special.ts';
import { HELD_AS, leadingSubscripts, MOST_ELEMENTS } from '../../model/types.ts';
import { DeviceNames } from './device-names.ts';
import { assignLabels } from './labels.ts';

const OPERAND_TYPES: Partial<Record<string, OperandType>> = {
  ...HELD_AS,
  PlcTimer: 'TIMER',
  PlcCounter: 'COUNTER',
  PlcLongCounter: 'LONG_COUNTER',
};

/** One value that the author named: a label, or an element of one. */
interface Named {
  alias: Label;
  name: string;
  span: Span;
  /** Undefined where it is only a part of its devices, or spreads over several labels. */
  type: OperandType | undefined;
}

function namedIn(cpu: CpuProfile, alias: Label): Named[] {
  const { device, type: declared } = alias;
  const start = device && !device.index ? locate(cpu, device) : undefined;
  if (!device || !start) return [];
  const one = declared.kind === 'array' ? declared.element : declared;
  const held = one.kind === 'array' ? undefined : OPERAND_TYPES[one.name];
  if (!held || device.bit !== undefined || device.digits)
    return [{ alias, name: alias.name, span: spanAt(start), type: undefined }];
  const size = pointsOf(cpu, device, held, 1);
  return leadingSubscripts(declared.kind === 'array' ? declared.bounds : [], MOST_ELEMENTS)
    .map((subscripts, i) => ({
      alias,
      name: [alias.name, ...subscripts].join('_').replaceAll('-', 'm'),
      span: spanAt({ ...start, number: start.number + i * size }, size),
      type: held,
    }))
    .filter(({ span }) => span.last <= rangeOf(cpu, start).last);
}

function keysOf({ area, first, last }: Span): string[] {
  return Array.from({ length: last - first + 1 }, (_, i) => locationKey({ area, number: first + i }));
}

/** An HMI may use a label that no program does, so each gets its devices as if a program read it. */
function unusedAccesses(cpu: CpuProfile, values: Named[], used: Access[]): Access[] {
  const taken = new Set(used.flatMap(({ span, reach }) => (reach === 'single' ? keysOf(span) : [])));
  const blocks = used.filter(({ reach }) => reach === 'block' || reach === 'dynamic');
  return values.flatMap(({ alias, span, type }): Access[] => {
    const keys = keysOf(span);
    const isSpecial = keys.some((_, i) => specialAt(cpu, { area: span.area, number: span.first + i }));
    if (!type || isSpecial || keys.some((key) => taken.has(key))) return [];
    if (alias.type.kind === 'array' && blocks.some((block) => overlaps(block.span, span))) return [];
    for (const key of keys) taken.add(key);
    return [{ span, type, role: 'read', reach: 'single' }];
  });
}

/** The name that a label takes from a value which lies on its device, and how well that fits: the lower, the better. */
function offer({ alias, name, span, type }: Named, label: Label, number: number): [string, number] | undefined {
  if (!type || label.type.kind === 'array') return undefined;
  const rank = alias.type.kind === 'array' ? 1 : 0;
  const held = OPERAND_TYPES[label.type.name];
  if (held === 'INT' && span.last > span.first) return [`${name}_${number > span.first ? 'High' : 'Low'}`, 4 + rank];
  if (number !== span.first) return undefined;
  if (held === type) return [name, rank];
  return span.last > span.first || areaKind(span.area) === 'timing' ? [name, 2 + rank] : undefined;
}

/** Any other project comes back as it is. */
export function labelDevices({ aliases, ...project }: Project): Project {
  if (!aliases) return project;
  const { cpu, pous } = project;
  const units = pous.map(({ body, labels }) => ({
    locals: new NameScope(
      undefined,
      labels.map(({ name }) => name),
    ),
    accesses: effectsOf(cpu, body.language === 'st' ? body.statements : []).devices,
  }));
  const values = aliases.flatMap((alias) => namedIn(cpu, alias));
  const byPoint = new Map<string, Named[]>();
  for (const value of values) for (const key of keysOf(value.span)) addTo(byPoint, key, value);

  const globalNames = [...project.globals, ...project.types, ...pous].map(({ name }) => name);
  const localNames = pous.flatMap(({ labels }) => labels.map(({ name }) => name));
  const authors = [...globalNames, ...localNames, ...values.map(({ name }) => name)];
  const names = new DeviceNames(project, new Map(), authors);
  const used = units.flatMap(({ accesses }) => accesses);
  const labelled = assignLabels(project, names, unusedAccesses(cpu, values, used));

  const given = new NameScope(undefined, globalNames);
  const isHidden = (name: string, span: Span): boolean =>
    units.some(({ locals, accesses }) => locals.has(name) && accesses.some((one) => overlaps(one.span, span)));
  const rename = (label: Label): Label => {
    const location = label.device && label.type.kind !== 'array' ? locate(cpu, label.device) : undefined;
    const here = (location && byPoint.get(locationKey(location))) || [];
    if (!location || here.length === 0) return label;
    const [best] = (specialAt(cpu, location) ? [] : here)
      .flatMap((value) => {
        const [name, rank = 0] = offer(value, label, location.number) ?? [];
        return name ? [{ value, name, rank }] : [];
      })
      .sort((a, b) => a.rank - b.rank);
    const others = here
      .filter((value) => value !== best?.value)
      .map(({ name, alias: { device } }) =>
        device && (device.bit !== undefined || device.digits) ? `${name} (${formatDevice(cpu, device)})` : name,
      );
    const texts = [best?.value.alias.comment, label.comment, others.length > 0 && `Also ${others.join(', ')}`];
    const comment = [...new Set(texts)].filter(Boolean).join(' / ') || undefined;
    if (!best) return { ...label, comment };
    let { name } = best;
    while (given.has(name) || isHidden(name, best.value.span)) name += '_Global';
    return { ...label, name: given.add(name), unicodeName: undefined, comment, origin: best.value.alias.origin };
  };
  return { ...labelled, globals: labelled.globals.map(rename), authored: aliases };
}
