// A GX Works project as loose files: an .st body and a label table for each POU, and project.json for the rest.
import { parseWorksBody, parseWorksType } from '../../../grammar/st.ts';
import { diagnostic, InputError, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { SCAN_PRIORITY, type Pou, type Project } from '../../../model/project.ts';
import { visitExpressions, visitStatements } from '../../../model/traverse.ts';
import { elementary, type DataType } from '../../../model/types.ts';
import { parseWorksSettings, SETTINGS_FILE, withParameters } from '../../../model/works-settings.ts';
import type { Dialect, PouSettings, WorksSettings } from '../../../model/works-settings.ts';
import { CPU_HINT, namedCpu } from '../cpu.ts';
import { baseName, folderOf, stemOf, type ImportOptions } from '../source.ts';
import type { WorksDeclarations, WorksPou, WorksStructure } from './declarations.ts';
import { inCell, labelTableReader, type LabelTable } from './label-table.ts';
import { resolveWorks } from './resolve.ts';
import { inferResults } from './result-type.ts';

export interface TextFile {
  path: string;
  text: string;
}

interface Sources {
  settings?: TextFile;
  bodies: TextFile[];
  tables: (() => LabelTable)[];
  /** The files that are none of these. */
  others: TextFile[];
}

export function isBodyFile(path: string): boolean {
  return /\.(st|iecst)$/i.test(path);
}

/** A body has statements only, so it does not start as an IEC 61131-3 file does. */
function isBareBody({ path, text }: TextFile): boolean {
  const code = text.replace(/\(\*.*?(\*\)|$)|\/\/[^\n]*|\{.*?(\}|$)/gs, '').trimStart();
  return isBodyFile(path) && !/^(; cpu |(PROGRAM|FUNCTION|FUNCTION_BLOCK|TYPE|CONFIGURATION|VAR_GLOBAL)\s)/i.test(code);
}

/** Undefined unless the files hold an ST body, and something that only GX Works sources have beside one. */
export function findWorksSources(files: TextFile[], options: ImportOptions): Sources | undefined {
  const sources: Sources = { bodies: files.filter(isBareBody), tables: [], others: [] };
  if (sources.bodies.length === 0) return undefined;
  for (const file of files.filter((one) => !sources.bodies.includes(one))) {
    const table = /\.(csv|tsv|txt)$/i.test(file.path)
      ? labelTableReader(file.text.replace(/\r\n?/g, '\n').replace(/^\ufeff/, ''), file.path)
      : undefined;
    if (table) sources.tables.push(table);
    else if (baseName(file.path).toLowerCase() === SETTINGS_FILE && !sources.settings) sources.settings = file;
    else sources.others.push(file);
  }
  const isAlone = options.cpu !== undefined && !sources.others.some(({ path }) => isBodyFile(path));
  return sources.settings || sources.tables.length > 0 || isAlone ? sources : undefined;
}

function keyOf(path: string): string {
  return stemOf(path).toUpperCase();
}

function elementName(type: DataType): string {
  return type.kind === 'array' ? elementName(type.element) : type.name.toUpperCase();
}

/** Files are often named with a prefix that the POU or structure does not have, as in FB_Pump.st. */
function nameInUse(stem: string, used: Set<string>): string {
  const bare = stem.replace(/^(FB|FUN|F|ST|PRG)_/i, '');
  return !used.has(stem.toUpperCase()) && used.has(bare.toUpperCase()) ? bare : stem;
}

/** The upper-case names that are used as types, and those that are called or assigned. */
function namesInUse(tables: LabelTable[], pous: WorksPou[]): { types: Set<string>; called: Set<string> } {
  const types = new Set(tables.flatMap(({ labels }) => labels.map(({ type }) => elementName(type))));
  const called = new Set<string>();
  for (const { body } of pous) {
    const statements = body.language === 'st' ? body.statements : [];
    visitExpressions(statements, (node) => node.kind === 'call' && called.add(node.name.toUpperCase()));
    visitStatements(statements, (one) => {
      const named = one.kind === 'assign' ? one.target : one.kind === 'invoke' ? one.callee : undefined;
      if (named?.kind === 'name') called.add(named.name.toUpperCase());
    });
  }
  for (const { labels } of tables) for (const { name } of labels) called.delete(name.toUpperCase());
  return { types, called };
}

function inferKind(pou: WorksPou, { types, called }: ReturnType<typeof namesInUse>): WorksPou {
  const [type, callee] = [nameInUse(pou.name, types), nameInUse(pou.name, called)];
  if (types.has(type.toUpperCase())) return { ...pou, name: type, kind: 'functionBlock' };
  if (called.has(callee.toUpperCase()))
    return { ...pou, name: callee, kind: 'function', returnType: elementary('BOOL') };
  return pou.labels.some((label) => !['VAR', 'VAR_EXTERNAL'].includes(label.class))
    ? { ...pou, kind: 'functionBlock' }
    : pou;
}

function assumptions(dialect: Dialect, pous: WorksPou[], file: string): Diagnostic {
  const names = (kind: Pou['kind']): string =>
    pous
      .filter((pou) => pou.kind === kind)
      .map(({ name, returnType }) => (returnType ? `${name} : ${elementName(returnType)}` : name))
      .join(', ');
  const parts = [
    `the dialect is ${dialect === 'gxworks2' ? 'GX Works2' : 'GX Works3'}`,
    names('program') ? `the programs run in every scan, in the order ${names('program')}` : 'there is no program',
    names('functionBlock') &&
      `these are function blocks, compiled as subroutines with no EN: ${names('functionBlock')}`,
    names('function') && `these are functions: ${names('function')}`,
  ];
  return diagnostic(
    'settings-assumed',
    `there is no ${SETTINGS_FILE}, so it is assumed that ${parts.filter(Boolean).join('; ')}.`,
    { file },
  );
}

function withSettings(pous: WorksPou[], settings: WorksSettings, file: string): WorksPou[] {
  const entryKey = (entry: PouSettings): string => (entry.file ?? entry.name).toUpperCase();
  const entries = new Map(settings.pous.map((entry) => [entryKey(entry), entry]));
  const missing = settings.pous.find((entry) => !pous.some(({ name }) => name.toUpperCase() === entryKey(entry)));
  if (missing)
    throw new InputError('bad-settings', `${missing.file ?? missing.name}.st is not among the files.`, { file });
  return pous.map((pou) => {
    const entry = entries.get(pou.name.toUpperCase());
    if (!entry) throw new InputError('bad-settings', `pous has no entry for ${baseName(pou.origin.file)}.`, { file });
    const { name, kind, returnType, macro, enable, hook } = entry;
    const result = returnType === undefined ? undefined : inCell(parseWorksType, returnType, 'data type', { file });
    return { ...pou, name, kind, returnType: result, macro, enable, hook };
  });
}

/** Files that are no part of the project are left to the caller, as `sources.others`. */
export function readWorksSources(
  { settings: settingsFile, bodies, tables: readers }: Sources,
  options: ImportOptions,
): Project {
  const file = settingsFile?.path ?? (folderOf(bodies[0].path) || bodies[0].path);
  const settings = settingsFile && parseWorksSettings(settingsFile.text, file);
  const diagnostics: Diagnostic[] = [];
  const profile = namedCpu(settings?.cpu, { file }, options, diagnostics);
  if (!profile) throw new InputError('unknown-cpu', `ST bodies and label tables name no CPU. ${CPU_HINT}`, { file });
  const set = settings ? withParameters(profile, settings, file) : profile;
  const cpu = { ...set, settings: { ...set.settings, ...options.rules } };
  const tables = readers.map((read) => read());
  const isWorks3 = /^(iQ-R|FX5)/.test(cpu.series) || tables.some(({ hasInitialValues }) => hasInitialValues);
  const dialect = settings?.dialect ?? (isWorks3 ? 'gxworks3' : 'gxworks2');

  const locals = new Map(tables.filter(({ kind }) => kind === 'local').map((table) => [keyOf(table.file), table]));
  const parsed = bodies.map(({ path, text }): WorksPou => ({
    kind: 'program',
    name: stemOf(path),
    labels: locals.get(keyOf(path))?.labels ?? [],
    body: { language: 'st', statements: parseWorksBody(text, path, dialect) },
    text,
    origin: { file: path },
  }));
  for (const [key, table] of locals) {
    if (table.labels.length === 0 || bodies.some(({ path }) => keyOf(path) === key)) continue;
    diagnostics.push(
      diagnostic('skipped-input', `skipped, since no ${stemOf(table.file)}.st goes with these labels.`, {
        file: table.file,
      }),
    );
  }
  const used = namesInUse(tables, parsed);
  const structures = tables
    .filter(({ kind }) => kind === 'structure')
    .map(({ file, labels }): WorksStructure => ({
      name: nameInUse(stemOf(file).replace(/\.struct$/i, ''), used.types),
      members: labels,
      origin: { file },
    }));
  const pous = settings ? withSettings(parsed, settings, file) : parsed.map((pou) => inferKind(pou, used));
  const programs = pous.filter(({ kind }) => kind === 'program').map(({ name }) => name);
  const task = { name: 'MAIN', trigger: { kind: 'scan' as const }, priority: SCAN_PRIORITY, programs };
  const programFiles = settings?.programFiles ?? [{ name: 'MAIN', execution: 'scan' as const, tasks: [task] }];
  const declarations: WorksDeclarations = {
    dialect,
    name: settings?.name ?? tables.find(({ title }) => title)?.title ?? stemOf(bodies[0].path),
    cpu,
    globals: tables.flatMap(({ kind, labels }) => (kind === 'global' ? labels : [])),
    structures,
    pous,
    programFiles: programFiles.map((one) => ({
      ...one,
      origin: { file },
      tasks: one.tasks.map((each) => ({ ...each, origin: { file } })),
    })),
    codePage: settings?.codePage ?? options.encoding,
    diagnostics,
  };
  if (!settings) {
    inferResults(declarations);
    diagnostics.push(assumptions(dialect, pous, file));
  }
  return resolveWorks(declarations);
}

/** Reads the files that a target has written, without the disk. */
export function readWorksText(files: TextFile[], options: ImportOptions = {}): Project {
  const sources = findWorksSources(files, options);
  if (!sources) throw new InputError('unreadable-input', 'The files hold no ST body with its label tables.');
  return readWorksSources(sources, options);
}
