// Lowers a project on devices to plain IEC 61131-3, with the support blocks that it needs.
import { locate } from '../../../model/location.ts';
import { markedLabels, type MarkedLabel } from '../../../model/marked.ts';
import type { NameScope } from '../../../model/names.ts';
import { formatDevice } from '../../../model/operand.ts';
import { SCAN_PRIORITY, SUPPORT_MARK, type Label, type Pou, type Project, type Task } from '../../../model/project.ts';
import { renamed } from '../../../model/renamed.ts';
import { withAuthorArrays } from './author-arrays.ts';
import { Linker } from './link.ts';
import { lowerPou } from './lower.ts';
import { withPortableNames } from './portable-names.ts';
import { needlessRenames, supportClashes } from './rename.ts';
import { Storage } from './storage.ts';
import { endOfScan, startOfScan } from './system.ts';
import { tidy } from './tidy.ts';
import { SUPPORT_ORIGIN, Unit } from './unit.ts';

export interface Lowered {
  /** Portable, with one program file that holds every task. The project's own POUs keep their `rung` statements. */
  project: Project;
  /** The POUs that are not the project's own. They come first in `project.pous`. */
  support: Set<Pou>;
  /** The labels that stand for devices. */
  labels: MarkedLabel[];
  /** The comments that no label carries, each after its device. */
  otherComments: string[];
  /** The global names in use. */
  names: NameScope;
}

/** One scan task holds the scan programs of all files, as nothing else fixes their order. */
function tasksOf(project: Project, unit: Unit, before: Pou[], after: Pou[]): Task[] {
  const files = ['initial', 'scan'].flatMap((kind) =>
    project.programFiles.filter(({ execution }) => execution === kind),
  );
  const scanned = files.flatMap(({ tasks }) =>
    tasks.filter(({ trigger }) => trigger.kind === 'scan').flatMap(({ programs }) => programs),
  );
  const programs = [...before.map(({ name }) => name), ...scanned, ...after.map(({ name }) => name)];
  const scan: Task = {
    name: unit.names.claim('ScanTask'),
    trigger: { kind: 'scan' },
    priority: SCAN_PRIORITY,
    programs,
    origin: SUPPORT_ORIGIN,
  };
  return [scan, ...project.programFiles.flatMap(({ tasks }) => tasks.filter(({ trigger }) => trigger.kind !== 'scan'))];
}

/** The comments that no label carries. */
function otherComments(project: Project, labels: MarkedLabel[]): string[] {
  const storage = new Storage(
    project.cpu,
    labels.map(({ path, label }) => ({ ...label, name: path })),
  );
  const byPath = new Map(labels.map(({ path, label }) => [path, label.comment ?? '']));
  return project.comments.flatMap(({ device, text, alias }) => {
    const location = device.bit === undefined ? locate(project.cpu, device) : undefined;
    const label = location && storage.find(location)?.variable;
    if (label?.kind === 'name' && byPath.get(label.name)?.includes(text.trim())) return [];
    return [`${formatDevice(project.cpu, device)} ${text}${alias ? ` [${alias}]` : ''}`];
  });
}

function lower(project: Project): Lowered {
  const { cpu } = project;
  const unit = new Unit(project);
  const own = project.pous.map((pou) => lowerPou(unit, pou));
  const after = endOfScan(unit);
  const linker = new Linker(unit, [...own, ...project.types]);
  for (const { name } of own) linker.need(name);
  for (const pou of after) linker.add(pou);
  const before = startOfScan(unit, linker.needsTime);
  for (const pou of before) linker.add(pou);
  linker.needTypes(unit.globals);

  const ownNames = new Set(own.filter(({ comment }) => !comment?.startsWith(SUPPORT_MARK)).map(({ name }) => name));
  const isOwn = ({ name }: Pou): boolean => ownNames.has(name);
  const rank = ({ address, retain }: Label): number => (address ? 0 : retain ? 2 : 1);
  const globals = unit.globals.toSorted((a, b) => rank(a) - rank(b));
  const labels = markedLabels({ globals, pous: own });
  const support = linker.pous.filter((pou) => !isOwn(pou));
  const tasks = tasksOf(project, unit, before, after);
  return {
    project: {
      name: project.name,
      cpu,
      programFiles: [{ name: project.name, execution: 'scan', tasks, origin: SUPPORT_ORIGIN }],
      pous: [...support, ...linker.pous.filter(isOwn)],
      globals,
      types: linker.types,
      comments: [],
      diagnostics: [],
    },
    support: new Set(support),
    labels,
    otherComments: otherComments(project, labels),
    names: unit.names,
  };
}

/** The same, after a change that keeps the POUs in their order. */
function changed(lowered: Lowered, change: (project: Project, isOwn: (pou: Pou) => boolean) => Project): Lowered {
  const { project: before, support, names } = lowered;
  const project = change(before, (pou) => !support.has(pou));
  const { globals, pous, types, programFiles } = project;
  for (const { name } of [...globals, ...types, ...pous, ...programFiles[0].tasks]) names.add(name);
  for (const { labels } of pous) for (const { name } of labels) names.add(name);
  const own = pous.filter((_, i) => !support.has(before.pous[i]));
  const others = new Set(pous.filter((_, i) => support.has(before.pous[i])));
  return { ...lowered, project, support: others, labels: markedLabels({ globals, pous: own }) };
}

export function lowerProject(restructured: Project): Lowered {
  const project = withAuthorArrays(restructured);
  const clashes = supportClashes(project);
  const lowered = lower(renamed(project, clashes));
  return project.authored ? changed(lowered, (one) => renamed(one, needlessRenames(one, clashes))) : lowered;
}

/** For a text that people read and a compiler takes. */
export function lowerForOutput(restructured: Project): Lowered {
  const lowered = lowerProject(restructured);
  if (!restructured.authored) return lowered;
  return changed(changed(lowered, tidy), (project, isOwn) =>
    withPortableNames(project, isOwn, restructured.unicodeNames),
  );
}
