// Recognises files by their content and makes one project of them.
import { LISTS_FILE } from '../../model/automatic.ts';
import { diagnostic, InputError, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { IEC_NAMESPACE } from '../../model/iec-xml.ts';
import type { Project } from '../../model/project.ts';
import { isListing, parseListing } from './listing.ts';
import { projectOfCompiledLists } from './lists/lists-file.ts';
import { projectOfLists, readComments } from './lists/project.ts';
import type { WrittenFile } from './lists/written.ts';
import { readDeveloperProject } from './native/gxdeveloper.ts';
import { findNativeProjects, type NativeProject } from './native/recognition.ts';
import { baseName, bufferOf, type ImportOptions, type SourceFile } from './source.ts';
import { checkEncoding, decodeText } from './text.ts';

export type { ImportOptions, SourceFile };

export function severalProjects(paths: string[]): InputError {
  const shown = [...paths.slice(0, 20), ...(paths.length > 20 ? [`and ${paths.length - 20} more`] : [])];
  return new InputError(
    'several-projects',
    `The input holds ${paths.length} projects. Give one of them:\n  ${shown.join('\n  ')}`,
  );
}

async function readNative({ format, path, files }: NativeProject, options: ImportOptions): Promise<Project> {
  if (format === 'developer') return readDeveloperProject(path, files, options);
  if (format === 'gx3') return (await import('./gx3/gx3.ts')).readGx3(files[0], options);
  const [{ readWorksProject }, { openCompoundFile }] = await Promise.all([
    import('./native/gxw.ts'),
    import('./native/gxw-container.ts'),
  ]);
  const streams =
    format === 'gxw'
      ? openCompoundFile(files[0].bytes, { file: path })
      : new Map(files.map((file) => [baseName(file.path).toLowerCase(), file.bytes]));
  return readWorksProject(path, streams, options);
}

function isPlcopen(text: string): boolean {
  const head = text.slice(0, 8192);
  return /^\s*</.test(head) && /<([\w.-]+:)?project\s[^]*(plcopen\.org\/xml\/tc6|fileHeader)/.test(head);
}

function isXmlListing(text: string): boolean {
  return isPlcopen(text) && /<([\w.-]+:)?bodyMLD[\s/>]/.test(text);
}

/** ST, or PLCopen XML: a whole structured project in one text. */
export function isStructuredText(path: string, text: string): boolean {
  if (isPlcopen(text)) return true;
  if (/\.st$/i.test(path)) return !/^; cpu /.test(text);
  return (
    !/\.(md|html?|xml)$/i.test(path) &&
    /^[ \t]*END_(PROGRAM|FUNCTION|FUNCTION_BLOCK|CONFIGURATION)[ \t;]*$/im.test(text)
  );
}

/** Undefined for a file that is no list, comment table or label table. */
export async function readWritten(file: SourceFile, options: ImportOptions): Promise<WrittenFile | undefined> {
  const decoded = decodeText(file, options);
  if (decoded && isXmlListing(decoded.text)) {
    const written = (await import('./gx3/xml-listing.ts')).parseXmlListing(decoded.text, file.path);
    return { ...written, diagnostics: [...decoded.diagnostics, ...written.diagnostics] };
  }
  if (!decoded || isStructuredText(file.path, decoded.text)) return undefined;
  const { text, codePage, diagnostics } = decoded;
  // A listing may be laid out with tabs, but has no empty or quoted fields.
  const hasFields = /^(?![ \t]*;[^;\n]*$)(.*[\t,;|]"|[^\t\n]*\t\t.*\t\t|\d*[,;|]|[^\s,;"]+[,;])/m.test(
    text.slice(0, 4096),
  );
  const listing = isListing(text);
  const tryTable = !listing || (hasFields && !/^; (cpu|program) /m.test(text));
  const table =
    tryTable && /[\t,;|]/.test(text) ? (await import('./lists/csv.ts')).parseTable(text, file.path) : undefined;
  const written =
    table && (!listing || table.programs.length > 0) ? table : listing ? parseListing(text, file.path) : undefined;
  return written && { codePage, ...written, diagnostics: [...diagnostics, ...written.diagnostics] };
}

function whyUnreadable({ path, bytes }: SourceFile): string {
  if (
    /^\s*$/.test(
      bufferOf(bytes)
        .toString('latin1', 0, 4096)
        .replace(/^(\xff\xfe|\xef\xbb\xbf)/, ''),
    )
  )
    return 'the file is empty';
  if (/\.gxw$/i.test(path)) return 'the project is damaged or protected: it does not start as a GX Works2 file does';
  if (/\.gx3$/i.test(path)) return 'the project is damaged or protected: it does not start as a GX Works3 file does';
  if (bufferOf(bytes).toString('latin1', 0, 2) === 'PK')
    return 'this is an archive or a workbook; unpack it, or save it as CSV';
  return 'this is no project, instruction list or comment table';
}

function skipped(file: SourceFile, reason: string): Diagnostic {
  return diagnostic('skipped-input', `skipped, since ${reason}.`, { file: file.path });
}

function withDiagnostics(project: Project, added: Diagnostic[]): Project {
  return { ...project, diagnostics: [...project.diagnostics, ...added] };
}

function withTable(project: Project, table: WrittenFile): Project {
  const diagnostics = [...table.diagnostics];
  const comments = [...project.comments, ...readComments(table, project.cpu, diagnostics)];
  const compiled = project.compiled && { compiled: withTable(project.compiled, table) };
  return withDiagnostics({ ...project, comments, ...compiled }, diagnostics);
}

/** A native project needs nothing beside it, but takes the comment tables that the user names. */
async function withExtras(native: NativeProject, others: SourceFile[], options: ImportOptions): Promise<Project> {
  let project = await readNative(native, options);
  for (const file of others) {
    if (!file.named) {
      project.diagnostics.push(skipped(file, `the project ${baseName(native.path)} was read`));
      continue;
    }
    const written = await readWritten(file, options);
    if (!written) throw new InputError('unreadable-input', `${whyUnreadable(file)}.`, { file: file.path });
    if (written.programs.length > 0) throw severalProjects([native.path, file.path]);
    project = withTable(project, written);
  }
  return project;
}

/** Undefined unless one of the files is IEC 61131-10 XML. */
async function readIecFiles(files: SourceFile[], options: ImportOptions): Promise<Project | undefined> {
  const decoded = (file: SourceFile): (SourceFile & { text: string })[] => {
    const text = decodeText(file, options)?.text;
    return text === undefined ? [] : [{ ...file, text }];
  };
  const found = files
    .filter(({ path }) => files.length === 1 || /\.xml$/i.test(path))
    .flatMap(decoded)
    .filter(({ text }) => /^\s*</.test(text) && text.slice(0, 8192).includes(IEC_NAMESPACE));
  if (found.length === 0) return undefined;
  if (found.length > 1) throw severalProjects(found.map(({ path }) => path));
  const others = files.filter(({ path }) => path !== found[0].path);
  const beside = others.flatMap(decoded);
  const binary = others.filter((file) => !beside.some(({ path }) => path === file.path));
  const { readIecXml } = await import('./iec-xml/iec-xml.ts');
  const notices = binary.map((file) => skipped(file, whyUnreadable(file)));
  return withDiagnostics(readIecXml(found[0], beside, options), notices);
}

/** Undefined unless the files are the ST bodies and label tables of a GX Works project. */
async function readWorksFiles(files: SourceFile[], options: ImportOptions): Promise<Project | undefined> {
  if (!files.some(({ path }) => /\.(iec)?st$/i.test(path))) return undefined;
  const { findWorksSources, readWorksSources } = await import('./works/text-project.ts');
  const texts = files.flatMap((file) => {
    const decoded = decodeText(file, options);
    return decoded ? [{ ...file, ...decoded }] : [];
  });
  const sources = findWorksSources(texts, options);
  if (!sources) return undefined;
  const own = texts.filter((text) => !sources.others.includes(text));
  let project = withDiagnostics(
    readWorksSources(sources, options),
    own.flatMap(({ diagnostics }) => diagnostics),
  );
  for (const file of files.filter(({ path }) => !own.some((text) => text.path === path))) {
    const written = await readWritten(file, options);
    if (written?.programs.length === 0) project = withTable(project, written);
    else if (file.named)
      throw new InputError('unreadable-input', 'this is no part of the ST project.', { file: file.path });
    else project = withDiagnostics(project, [skipped(file, 'it is no part of the ST project')]);
  }
  return project;
}

/** Lists run in the order of `files`. */
export async function importProject(files: SourceFile[], options: ImportOptions = {}): Promise<Project> {
  if (files.length === 0) throw new InputError('unreadable-input', 'No input file was given.');
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const natives = findNativeProjects(files);
  if (natives.length > 1) throw severalProjects(natives.map(({ path }) => path));
  if (natives.length === 1) {
    return withExtras(
      natives[0],
      files.filter((file) => !natives[0].files.includes(file)),
      options,
    );
  }

  const works = (await readIecFiles(files, options)) ?? (await readWorksFiles(files, options));
  if (works) return works;

  const written: WrittenFile[] = [];
  const others: SourceFile[] = [];
  const listsFile = files.find(({ path }) => baseName(path).toLowerCase() === LISTS_FILE);
  for (const file of files.filter((one) => one !== listsFile)) {
    const found = await readWritten(file, options);
    if (found) written.push(found);
    else others.push(file);
  }
  const sources = others.flatMap((file) => {
    const decoded = decodeText(file, options);
    return decoded && isStructuredText(file.path, decoded.text) ? [{ file, ...decoded }] : [];
  });
  const hasLists = written.some(({ programs }) => programs.length > 0);
  const source = hasLists ? undefined : sources.at(0);
  const rivals = sources.filter(({ file }) => !hasLists || file.named).map(({ file }) => file.path);
  if (hasLists && rivals.length > 0) throw severalProjects([written[0].file, ...rivals]);
  if (rivals.length > 1) throw severalProjects(rivals);

  const notices = others
    .filter((file) => file !== source?.file)
    .map((file) => {
      const reason = sources.some((each) => each.file === file) ? 'the lists beside it were read' : whyUnreadable(file);
      if (file.named || files.length === 1) throw new InputError('unreadable-input', `${reason}.`, { file: file.path });
      return skipped(file, reason);
    });
  if (!source && written.length === 0) {
    const reasons = notices.slice(0, 10).map(({ message }) => `\n  ${message}`);
    throw new InputError('unreadable-input', `None of the ${files.length} files can be read:${reasons.join('')}`);
  }
  if (!source && listsFile) {
    const text = decodeText(listsFile, { encoding: 'utf-8' })?.text ?? '';
    return withDiagnostics(projectOfCompiledLists(written, text, listsFile.path, options), notices);
  }
  if (!source) return withDiagnostics(projectOfLists(written, options), notices);
  const read = isPlcopen(source.text)
    ? (await import('./plcopen/plcopen.ts')).readPlcopen
    : (await import('./structured-text.ts')).readStructuredText;
  const project = read(source.text, source.file.path, options);
  return withDiagnostics(written.reduce(withTable, project), [...source.diagnostics, ...notices]);
}
