// Decides which exported files make a project together. Joining two machines' programs would be worse than splitting
// one machine's, so lists are joined only where their title rows say that they belong together.
import { compareNames, folderOf, stemOf } from '../../converters/import/source.ts';
import { cpuProfile } from '../../model/cpu.ts';
import { addTo } from '../../model/groups.ts';
import { areAlike, withoutCopyMarks } from './copies.ts';
import type { ListFacts, Part } from './recognise.ts';
import type { StoredFile } from './stored-file.ts';

export type LooseFile = Part & { file: StoredFile };
type List = LooseFile & ListFacts;
type Table = Extract<LooseFile, { kind: 'comments' }>;

export interface LooseProject {
  format: string;
  /** The programs come first. */
  parts: LooseFile[];
}

const SEVERAL_PROGRAMS = ['Q', 'L', 'iQ-R', 'FX5'];

function stem({ file }: LooseFile): string {
  return stemOf(file.path).toUpperCase();
}

function isMarked(file: LooseFile): boolean {
  return withoutCopyMarks(stem(file)) !== stem(file);
}

function haveOneName(a: LooseFile, b: LooseFile): boolean {
  return withoutCopyMarks(stem(a)) === withoutCopyMarks(stem(b));
}

/** Originals come before their copies. */
function originalsFirst<T extends LooseFile>(files: T[]): T[] {
  return files.toSorted((a, b) => Number(isMarked(a)) - Number(isMarked(b)) || a.file.path.length - b.file.path.length);
}

function isOfOneCpu({ title, cpu }: List, other: List): boolean {
  const isSame = title !== undefined && title === other.title && cpu === other.cpu;
  return isSame && SEVERAL_PROGRAMS.includes(cpuProfile(cpu ?? '')?.series ?? '');
}

function groupLists(lists: List[]): List[][] {
  const [groups, copies]: List[][][] = [[], []];
  for (const list of originalsFirst(lists)) {
    const group = groups.find(([first]) => isOfOneCpu(list, first));
    if (!group) groups.push([list]);
    else if (group.some((other) => haveOneName(list, other) || areAlike(list, other))) copies.push([list]);
    else group.push(list);
  }
  return [...groups.map((group) => group.sort((a, b) => compareNames(a.file.path, b.file.path))), ...copies];
}

/** The projects among the files of one folder, as yet without comments. */
export function looseProjects(files: LooseFile[]): LooseProject[] {
  const of = (...kinds: Part['kind'][]): LooseFile[] =>
    kinds.flatMap((kind) => files.filter((one) => one.kind === kind));
  const lists = files.filter((one) => one.kind === 'list');
  const isCompiled = lists.length > 0 && of('lists-file').length > 0;
  const listed = isCompiled ? [of('list', 'lists-file')] : groupLists(lists);
  const projects = listed.map((parts) => ({ format: 'list', parts }));
  if (of('iec-xml').length > 0) {
    const beside = of('iec-xml').length === 1 ? of('body', 'labels', 'settings') : of('settings');
    return [...projects, ...of('iec-xml').map((xml) => ({ format: 'IEC 61131-10 XML', parts: [xml, ...beside] }))];
  }
  const isOne = of('body').length > 0 && of('labels', 'settings').length > 0;
  const sources = isOne ? [of('body', 'labels', 'settings')] : of('body').map((body) => [body]);
  return [...projects, ...sources.map((parts) => ({ format: 'ST', parts }))];
}

function titleOf({ parts: [first] }: LooseProject): string | undefined {
  return first.kind === 'list' ? first.title : undefined;
}

function ownersOf(table: Table, near: LooseProject[]): LooseProject[] {
  const beside = near.filter(({ parts }) => folderOf(parts[0].file.path) === folderOf(table.file.path));
  const candidates = beside.length > 0 ? beside : near;
  const titled = candidates.filter((one) => table.title !== undefined && titleOf(one) === table.title);
  const named = (titled.length > 0 ? titled : beside).filter(
    ({ parts }) => parts.length === 1 && /^[\s_.-]/.test(stem(table).split(stem(parts[0]))[1] ?? ''),
  );
  const mayBeTheOnlyOne = candidates.length === 1 && table.isSure && !(table.title && titleOf(candidates[0]));
  return [named, titled, mayBeTheOnlyOne ? candidates : []].find((owners) => owners.length > 0) ?? [];
}

/**
 * Gives each comment table to the lists that it is named after or shares a title with, or else to the only project
 * near it, unless that has another title. A table in a folder with no program may belong to the folder above, or to one
 * next to it or below.
 */
export function withComments(projects: LooseProject[], files: LooseFile[]): LooseProject[] {
  const parentOf = (folder: string): string => folderOf(folder.slice(0, -1));
  const [byFolder, byParent] = [new Map<string, LooseProject[]>(), new Map<string, LooseProject[]>()];
  for (const project of projects) {
    const folder = folderOf(project.parts[0].file.path);
    addTo(byFolder, folder, project);
    addTo(byParent, parentOf(folder), project);
  }
  const tables = new Map(projects.map((project) => [project, [] as LooseFile[]]));
  const liesApart = ({ file }: LooseFile): number => Number(!byFolder.has(folderOf(file.path)));
  const inOrder = originalsFirst(files.filter((one) => one.kind === 'comments'));
  for (const table of inOrder.sort((a, b) => liesApart(a) - liesApart(b))) {
    const folder = folderOf(table.file.path);
    const parent = parentOf(folder);
    const near = new Set([byFolder, byParent].flatMap((map) => [folder, parent].flatMap((key) => map.get(key) ?? [])));
    for (const owner of ownersOf(table, [...near])) {
      const taken = tables.get(owner) ?? [];
      if (!taken.some((other) => haveOneName(table, other))) taken.push(table);
    }
  }
  return projects.map((project) => ({ ...project, parts: [...project.parts, ...(tables.get(project) ?? [])] }));
}
