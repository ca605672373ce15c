// The ways in which a user may name a label of a structured project.
import { pointsOf } from '../model/access.ts';
import { areaKind, locate } from '../model/location.ts';
import type { Device } from '../model/operand.ts';
import type { Project } from '../model/project.ts';

export type Wide = 'DINT' | 'REAL' | 'LREAL';

const WIDE: Partial<Record<string, Wide>> = {
  DINT: 'DINT',
  DWORD: 'DINT',
  UDINT: 'DINT',
  TIME: 'DINT',
  REAL: 'REAL',
  LREAL: 'LREAL',
};

/** Where the author put a label or an element of one. `name` is in upper case. */
export function authoredDevice(
  { cpu, authored }: Project,
  name: string,
): { device: Device; wide?: Wide; isBit: boolean } | undefined {
  const [, stem = '', subscripts] = /^([^[]+)(?:\[([-\d, ]+)\])?$/.exec(name) ?? [];
  const label = authored?.find((one) => one.name.toUpperCase() === stem.replaceAll('.', '_'));
  const { device, type } = label ?? {};
  if (!device || !type) return undefined;
  const [element, bounds] = type.kind === 'array' ? [type.element, type.bounds] : [type, []];
  const given = subscripts?.split(',').map(Number) ?? [];
  const fits =
    given.length === bounds.length && bounds.every(({ first, last }, i) => given[i] >= first && given[i] <= last);
  const location = locate(cpu, device);
  if (!fits || element.kind !== 'elementary' || element.name === 'STRING') return undefined;
  const isBit = element.name === 'BOOL';
  const position = bounds.reduce((at, { first, last }, i) => at * (last - first + 1) + given[i] - first, 0);
  const wide = WIDE[element.name];
  const isWord = !location || areaKind(location.area) === 'word';
  if (device.bit !== undefined) {
    const bit = device.bit + position;
    return { device: { ...device, number: device.number + (bit >> 4), bit: bit & 15 }, isBit };
  }
  const stride = isBit ? 1 : pointsOf(cpu, device, wide ?? 'INT', 1);
  return { device: { ...device, number: device.number + position * stride }, wide: isWord ? wide : undefined, isBit };
}

/**
 * The paths that a name may stand for, likeliest first. A local goes without its program, the member of a macro or of
 * a structure on devices is a label of its own, and a label that was renamed has its old name in its comment.
 */
export function pathsFor({ globals, pous }: Project, name: string): string[][] {
  const declared = [...globals, ...pous, ...pous.flatMap(({ labels }) => labels)];
  const names = new Set(declared.map((one) => one.name.toUpperCase()));
  const current = name.replace(/[^.[\]]+/g, (part) => {
    if (names.has(`OWN_${part}`)) return `OWN_${part}`;
    const renamed = declared.find(
      ({ comment }) =>
        comment
          ?.trim()
          .split(/:\s|\n/)[0]
          .toUpperCase() === part,
    );
    return names.has(part) ? part : (renamed?.name.toUpperCase() ?? part);
  });
  const spellings = [...new Set([current, current.replace(/\.(?=[^.]*$)/, '_')])];
  const programs = pous.filter(({ kind }) => kind === 'program');
  return [
    ...spellings.map((one) => [one]),
    ...spellings.map((one) => programs.map((program) => `${program.name}.${one}`)),
  ];
}
