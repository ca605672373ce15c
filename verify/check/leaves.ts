// The labels of a portable project that hold data themselves and have no device, down into instances and structures.
import type { Label, Project } from '../../model/project.ts';
import type { DataType } from '../../model/types.ts';
import { isSupport } from '../search/st-effects.ts';

/** The globals that `convert` adds in place of what the CPU kept out of sight. */
export const CPU_STATE = /^(ScanTime|InterruptsEnabled)$/;

export interface Leaf {
  path: string;
  label: Label;
  /** Whether it, or what holds it, is retained. */
  retain: boolean;
  isInInstance: boolean;
}

const SCRATCH =
  /^(Branch|Condition|Compared|Unused|ZoneN?|StateActive|Quotient|Remainder|Converted|BoxResult|Edge|(Index|Temp)[A-Za-z]*)\d+$|^ResumeAt\d*$/;

/** Whether gxlift numbered a local by its position, so that one name is not one thing in two revisions. */
export function isScratch({ name, origin }: Label): boolean {
  return origin.table === undefined && SCRATCH.test(name);
}

const namedLike =
  (type: DataType) =>
  ({ name }: { name: string }): boolean =>
    type.kind === 'named' && name.toUpperCase() === type.name.toUpperCase();

/** None for a standard block, whose inside is gxlift's own. */
export function membersOf({ types, pous }: Project, type: DataType): Label[] {
  const [structure, block] = [types.find(namedLike(type)), pous.find(namedLike(type))];
  if (block) return isSupport(block) ? [] : block.labels;
  return structure?.kind === 'structure' ? structure.members : [];
}

/** How far a standard timer or counter of GX Works has got. Unless that can be set, a changed preset is seldom seen. */
function progressOf(project: Project, type: DataType): { path: string; label: Label }[] {
  const block = project.pous.find(namedLike(type));
  return (block && isSupport(block) ? block.labels : []).flatMap((label) => {
    if (label.name === 'CV' && label.class === 'VAR_OUTPUT') return [{ path: 'CV', label }];
    const members = label.name === 'Clock' ? membersOf(project, label.type) : [];
    return members.filter(({ name }) => name === 'Value').map((value) => ({ path: 'Clock.Value', label: value }));
  });
}

export function leavesOf(project: Project): Leaf[] {
  const within = (prefix: string, labels: Label[], outer: Omit<Leaf, 'path' | 'label'>): Leaf[] =>
    labels
      .filter(
        (label) =>
          !isScratch(label) && !label.device && !label.constant && !/^VAR_(EXTERNAL|IN_OUT)$/.test(label.class),
      )
      .flatMap((label) => {
        const { name, type } = label;
        const retain = outer.retain || !!label.retain;
        if (type.kind !== 'named') return [{ ...outer, path: prefix + name, label, retain }];
        const isInInstance = outer.isInInstance || project.pous.some(namedLike(type));
        const inner = { retain, isInInstance };
        return [
          ...within(`${prefix}${name}.`, membersOf(project, type), inner),
          ...progressOf(project, type).map((one) => ({ ...inner, ...one, path: `${prefix}${name}.${one.path}` })),
        ];
      });
  const top = { retain: false, isInInstance: false };
  const programs = project.pous.filter((pou) => pou.kind === 'program' && !isSupport(pou));
  return [
    ...within(
      '',
      project.globals.filter(({ name }) => !CPU_STATE.test(name)),
      top,
    ),
    ...programs.flatMap(({ name, labels }) => within(`${name}.`, labels, top)),
  ];
}
