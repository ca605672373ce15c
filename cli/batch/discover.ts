// Walks an archive and finds its projects.
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import {
  DEVELOPER_MARKER,
  DEVELOPER_MEMBER,
  WORKSPACE_MARKER,
  WORKSPACE_MEMBER,
} from '../../converters/import/native/recognition.ts';
import { baseName, folderOf, type ImportOptions } from '../../converters/import/source.ts';
import { InputError, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { IN_DEVELOPER_FOLDER, IN_WORKSPACE, unreadable } from '../input.ts';
import { MANIFEST, parseManifest } from '../manifest.ts';
import { below, diskFolder, inPathOrder, type Folder } from './folders.ts';
import { looseProjects, withComments, type LooseFile, type LooseProject } from './loose-files.ts';
import { recognise, ZIP_NAME } from './recognise.ts';
import { forgetUnpacked, readStored, type StoredFile } from './stored-file.ts';

/** The path of a project that is the archive itself. */
export const ROOT = '.';

export interface FoundProject {
  /** Its file or its folder. */
  path: string;
  format: string;
  files: StoredFile[];
  /** Set for a zip or a folder that may hold projects and cannot be read. */
  refusal?: Diagnostic;
}

export interface Discovery {
  projects: FoundProject[];
  /** Files that may hold a program, or a part of one, and are in no project. */
  notOpened: { path: string; reason: string }[];
  unrelatedFiles: number;
}

const LEFT_OVER: Partial<Record<string, string>> = {
  comments: 'a comment table that fits no one list near it, or is a copy',
  labels: 'a label table with no ST body beside it',
};

/** What the walk knows from the folders above. */
interface Above {
  /** The members of the GX Developer project that the folder lies in. */
  members?: StoredFile[];
  /** The files that gxlift wrote. */
  written: Set<string>;
}

class Walk {
  private readonly found: Discovery = { projects: [], notOpened: [], unrelatedFiles: 0 };
  private readonly loose: LooseFile[] = [];
  private readonly exports: LooseProject[] = [];
  private readonly options: ImportOptions;
  private readonly onProgress: (projects: number) => void;

  constructor(options: ImportOptions, onProgress: (projects: number) => void) {
    [this.options, this.onProgress] = [options, onProgress];
  }

  private refuse(path: string, format: string, error: unknown): void {
    const { diagnostic } = error instanceof InputError ? error : new InputError('internal-fault', String(error));
    this.found.projects.push({ path: path || ROOT, format, files: [], refusal: diagnostic });
  }

  /** `path` is where the content of a zip is taken to lie. */
  async file(file: StoredFile, path = file.path): Promise<LooseFile | undefined> {
    try {
      const what = await recognise(file, this.options);
      if (what.kind === 'project') this.found.projects.push({ path: file.path, format: what.format, files: [file] });
      else if (what.kind === 'not-opened') this.found.notOpened.push({ path: file.path, reason: what.reason });
      else if (what.kind === 'unrelated') this.found.unrelatedFiles++;
      else if (what.kind !== 'zip') return { ...what, file };
      else {
        await this.folder(what.zip.folder(path), { written: new Set() }, what.zip.refusal !== undefined);
        if (what.zip.refusal) throw what.zip.refusal;
      }
    } catch (error) {
      if (ZIP_NAME.test(file.path)) this.refuse(file.path, 'zip', error);
      else {
        const reason = String(error instanceof Error ? error.message : error).replace(`${file.path}: `, '');
        this.found.notOpened.push({ path: file.path, reason: reason.replace(/\.$/, '') });
      }
    }
    return undefined;
  }

  async folder(folder: Folder, { members, written }: Above, isPartial = false): Promise<void> {
    let listed: ReturnType<Folder['list']>;
    try {
      listed = folder.list();
    } catch (error) {
      if (!folder.path) throw error;
      return this.refuse(folder.path, 'folder', error);
    }
    const named = (pattern: RegExp): StoredFile[] => listed.files.filter(({ path }) => pattern.test(baseName(path)));
    for (const path of writtenIn(folder, listed.files)) written.add(path);
    const [isDeveloper, isWorkspace] = [DEVELOPER_MARKER, WORKSPACE_MARKER].map((mark) => named(mark).length > 0);
    if (isDeveloper || isWorkspace) {
      const files = isDeveloper ? [] : named(WORKSPACE_MEMBER);
      members = isDeveloper ? files : undefined;
      const format = isDeveloper ? 'GX Developer' : 'GX Works2';
      if (!isPartial) this.found.projects.push({ path: folder.path || ROOT, format, files });
    }
    const parts: LooseFile[] = [];
    for (const file of listed.files) {
      const name = baseName(file.path);
      if (members && DEVELOPER_MEMBER.test(name)) members.push(file);
      else if ((members && IN_DEVELOPER_FOLDER.test(name)) || written.has(file.path)) continue;
      else if (isWorkspace && (IN_WORKSPACE.test(name) || WORKSPACE_MEMBER.test(name))) continue;
      else parts.push(...[(await this.file(file)) ?? []].flat());
    }
    this.addLoose(parts);
    for (const inner of listed.folders) await this.folder(inner, { members, written });
  }

  addLoose(parts: LooseFile[]): void {
    for (const project of looseProjects(parts)) this.exports.push(project);
    for (const part of parts) {
      if (part.kind === 'list') for (const facts of [part.pairs, part.coils]) facts.clear();
      this.loose.push(part);
    }
    this.onProgress(this.found.projects.length + this.exports.length);
  }

  finish(): Discovery {
    const { projects, notOpened } = this.found;
    const folderPath = ({ parts }: LooseProject): string => folderOf(parts[0].file.path).slice(0, -1) || ROOT;
    const claims = new Map<string, number>();
    for (const path of [...projects.map((one) => one.path), ...this.exports.map(folderPath)])
      claims.set(path, (claims.get(path) ?? 0) + 1);
    const used = new Set<LooseFile>();
    for (const project of withComments(this.exports, this.loose)) {
      const { format, parts } = project;
      const isFolder = parts.length > 1 && claims.get(folderPath(project)) === 1;
      const path = isFolder ? folderPath(project) : parts[0].file.path;
      projects.push({ path, format, files: parts.map(({ file }) => file) });
      for (const part of parts) used.add(part);
    }
    for (const { kind, file } of this.loose.filter((part) => !used.has(part))) {
      const reason = LEFT_OVER[kind];
      if (reason) notOpened.push({ path: file.path, reason });
      else this.found.unrelatedFiles++;
    }
    forgetUnpacked();
    return { ...this.found, projects: inPathOrder(projects), notOpened: inPathOrder(notOpened) };
  }
}

/** An earlier output is no input. */
function writtenIn(folder: Folder, files: StoredFile[]): string[] {
  const manifest = files.find(({ path }) => baseName(path) === MANIFEST);
  try {
    const { files: whole, pending } = parseManifest(manifest ? readStored(manifest).toString() : '');
    return [MANIFEST, ...Object.keys({ ...whole, ...pending })].map((path) => below(folder.path, path));
  } catch {
    return [];
  }
}

/** `archive` is a folder, a zip or one project file. `output` exists, and is left out. */
export async function discover(
  archive: string,
  options: ImportOptions & { output?: string; onProgress?: (projects: number) => void } = {},
): Promise<Discovery> {
  const walk = new Walk({ encoding: options.encoding }, options.onProgress ?? (() => undefined));
  const stats = (() => {
    try {
      return statSync(archive);
    } catch (error) {
      throw unreadable(archive, error);
    }
  })();
  if (stats.isDirectory()) await walk.folder(diskFolder(archive, options.output), { written: new Set() });
  else {
    const file = { path: basename(archive), size: stats.size, location: Buffer.from(resolve(archive)) };
    walk.addLoose([(await walk.file(file, '')) ?? []].flat());
  }
  return walk.finish();
}
