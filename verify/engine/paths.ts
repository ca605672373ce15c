// Variables by the paths that a user writes: `Global`, `Program.Local.Member[3]`.
import { innermost, isUnit, type CheckedProject, type Variable } from '../../grammar/checked.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { deviceAt } from '../../model/location.ts';
import type { Device } from '../../model/operand.ts';
import { leadingSubscripts, type ElementaryType } from '../../model/types.ts';
import { isArray, membersOf, type Place, type Storage } from './storage.ts';

export interface VariableEntry {
  path: string;
  type: ElementaryType;
  device?: Device;
}

export function placeAt(path: string, { globals, units }: CheckedProject, storage: Storage): Place | undefined {
  const [first, ...steps] = path
    .toUpperCase()
    .replace(/\s/g, '')
    .split(/(?=[.[])/);
  const program = units.get(first);
  const owner = globals.get(first) ?? (program?.pou.kind === 'program' ? program : undefined);
  let place = owner && storage.root(owner);
  for (const step of steps)
    place &&= step[0] === '.' ? member(storage, place, step.slice(1)) : element(storage, place, step);
  return typeof place?.type === 'string' ? place : undefined;
}

function member(storage: Storage, place: Place, key: string): Place | undefined {
  const { type } = place;
  if (typeof type === 'string' || isArray(type)) return undefined;
  const external = isUnit(type) ? type.externals.get(key) : undefined;
  const own = type.members.get(key);
  return external ? storage.root(external.variable) : own && storage.member(place, own);
}

function element(storage: Storage, place: Place, step: string): Place | undefined {
  const subscripts = /^\[-?\d+(,-?\d+)*\]$/.test(step) ? step.slice(1, -1).split(',').map(Number) : [];
  if (!isArray(place.type) || place.type.bounds.length !== subscripts.length) return undefined;
  let fixed = 0;
  for (const [dimension, { first, last }] of place.type.bounds.entries()) {
    if (subscripts[dimension] < first || subscripts[dimension] > last) return undefined;
    fixed = fixed * (last - first + 1) + subscripts[dimension] - first;
  }
  return storage.element(place, { fixed });
}

/** The scalar globals and program labels, the members of structures, and the first elements of arrays on no device. */
export function listVariables(
  cpu: CpuProfile,
  { globals, units }: CheckedProject,
  storage: Storage,
  limit: number,
): VariableEntry[] {
  const list = (path: string, { label }: Variable, place: Place, most = limit): VariableEntry[] => {
    const { type } = place;
    if (isUnit(innermost(type))) return [];
    if (isArray(type)) {
      const leading = place.device ? [] : leadingSubscripts(type.bounds, most);
      return leading.flatMap((subscripts, fixed) =>
        list(
          `${path}[${subscripts.join()}]`,
          { label, type: type.element },
          storage.element(place, { fixed }),
          Math.ceil(most / leading.length),
        ),
      );
    }
    if (typeof type !== 'string') {
      return membersOf(type).flatMap((part) =>
        list(`${path}.${part.label.name}`, part, storage.member(place, part), most),
      );
    }
    const lies = place.device && deviceAt(cpu, { area: place.device.area, number: place.device.number.fixed });
    const device = label.device ?? lies;
    return [{ path, type: type as ElementaryType, ...(device && { device }) }];
  };
  const programs = [...units.values()].filter(({ pou }) => pou.kind === 'program');
  return [
    ...[...globals.values()].flatMap((global) => list(global.label.name, global, storage.root(global))),
    ...programs.flatMap((unit) =>
      membersOf(unit).flatMap((local) =>
        list(`${unit.name}.${local.label.name}`, local, storage.member(storage.root(unit), local)),
      ),
    ),
  ];
}
