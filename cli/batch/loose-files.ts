// Decides which exported files make a project together. Joining two machines' programs would be worse than splitting
// one machine's, so lists are joined only where their title rows say that they belong together.
import { compareNames, folderOf, stemOf } from '../../converters/import/source.ts';
import { cpuProfile } from '../../model/cpu.ts';
import { addTo } from '../../model/groups.ts';
import type { ListFacts, Part } from './recognise.ts';
import type { StoredFile } from './stored-file.ts';

export type LooseFile = Part & { file: StoredFile };
type List = LooseFile & ListFacts;

export interface LooseProject {
  format: string;
  /** The programs come first. */
  parts: LooseFile[];
}

const SEVERAL_PROGRAMS = ['Q', 'L', 'iQ-R', 'FX5'];
const COPY_MARK =
  /^[\s_.(-]*(copy|kopie|copia|copie|old|bak|backup|orig|new|final|(v|ver|rev)\.?\d|\(\d+\)|\d{4}[-_.]?\d\d|のコピー|コピー|副本|複製|复件|복사본|旧|舊)/i;
const SHARED_BY_COPIES = 0.7;

function stem({ file }: LooseFile): string {
  return stemOf(file.path).toUpperCase();
}

/** MAIN - Copy.csv and MAIN.csv.bak are no further programs beside MAIN.csv. */
function isCopy(list: List, of: List): boolean {
  const [name, original] = [stem(list), stem(of)];
  const rest = name.startsWith(original) ? name.slice(original.length) : undefined;
  if (rest !== undefined && (rest === '' || rest.startsWith('.') || COPY_MARK.test(rest))) return true;
  const most = Math.max(list.pairs.size, of.pairs.size);
  return most > 2 && [...list.pairs].filter((pair) => of.pairs.has(pair)).length >= most * SHARED_BY_COPIES;
}

function isOfOneCpu({ title, cpu }: List, other: List): boolean {
  return title === other.title && cpu === other.cpu && SEVERAL_PROGRAMS.includes(cpuProfile(cpu ?? '')?.series ?? '');
}

function groupLists(lists: List[]): List[][] {
  const [groups, copies]: List[][][] = [[], []];
  // A copy has the longer name, and so finds its original placed already.
  for (const list of lists.toSorted((a, b) => a.file.path.length - b.file.path.length)) {
    const group = groups.find(([first]) => isOfOneCpu(list, first));
    if (!group) groups.push([list]);
    else if (group.some((other) => isCopy(list, other))) copies.push([list]);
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

function ownersOf(table: LooseFile & { title: string }, near: LooseProject[]): LooseProject[] {
  const titleOf = ({ parts: [first] }: LooseProject): string | undefined =>
    first.kind === 'list' ? first.title : undefined;
  const beside = near.filter(({ parts }) => folderOf(parts[0].file.path) === folderOf(table.file.path));
  const titled = (beside.length > 0 ? beside : near).filter((one) => titleOf(one) === table.title);
  const named = (titled.length > 0 ? titled : beside).filter(
    ({ parts }) => parts.length === 1 && /^[\s_.-]/.test(stem(table).split(stem(parts[0]))[1] ?? ''),
  );
  return [named, titled, beside.length === 1 ? beside : []].find((owners) => owners.length > 0) ?? [];
}

/**
 * Gives each comment table to the lists that it is named after or shares a title with, or else to the only project
 * beside it. A table in a folder with no program may belong to the folder above, or to one next to it or below.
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
  for (const table of files.filter((one) => one.kind === 'comments')) {
    const folder = folderOf(table.file.path);
    const parent = parentOf(folder);
    const near = new Set([byFolder, byParent].flatMap((map) => [folder, parent].flatMap((key) => map.get(key) ?? [])));
    const owners = ownersOf(table, [...near]);
    for (const owner of owners) tables.get(owner)?.push(table);
  }
  return projects.map((project) => ({ ...project, parts: [...project.parts, ...(tables.get(project) ?? [])] }));
}
