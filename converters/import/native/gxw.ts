// GX Works2 projects. Every kind stores each program file as an instruction list; those with labels have a source too.
import iconv from 'iconv-lite';
import { diagnostic, InputError, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import type { Project } from '../../../model/project.ts';
import { assemble, type ListedProgram } from '../assembly.ts';
import { CPU_HINT, namedCpu } from '../cpu.ts';
import { stemOf, type ImportOptions } from '../source.ts';
import { chooseEncoding } from '../text.ts';
import { Cursor, damaged } from './bytes.ts';
import { deviceComments, orWarn, readWorksComments } from './comments.ts';
import { readAssignedLabels } from './gxw-assigned.ts';
import { projectObjects, type ProjectObject, type Streams } from './gxw-container.ts';
import { ladderBytes, objectsOf, open, openBody, readRecord, readTask, type ProjectRecord } from './gxw-objects.ts';
import type { Setting } from './gxw-source.ts';
import { applyParameters, readParameters, schedule } from './parameters.ts';
import { decodeTokens, splitTokens, textsOf, type Token } from './tokens.ts';

const PROGRAM_BLOCK = 0x01000000;

export interface StoredProject extends Setting {
  record: ProjectRecord;
  files: (Setting['files'][number] & { tokens: Token[] })[];
}

function pouName({ name }: ProjectObject): string {
  return stemOf(stemOf(name));
}

export function openWorksProject(file: string, streams: Streams, options: ImportOptions): StoredProject {
  const origin = { file };
  const diagnostics: Diagnostic[] = [];
  const objects = projectObjects(streams, origin);
  const recordObject = objectsOf(objects, 'record').find(({ name }) => /\.prj$/i.test(name));
  if (!recordObject) throw damaged('it has no project record', origin);
  const record = readRecord(new Cursor(recordObject.read(), recordObject.name, origin));
  const model = namedCpu(record.cpu || undefined, origin, options, diagnostics);
  if (!model) throw new InputError('unknown-cpu', `the project does not name its CPU. ${CPU_HINT}`, origin);
  const parameterObject = objectsOf(objects, 'parameters').find(({ name }) => /\.wpa$/i.test(name));
  const parameters = readParameters(parameterObject?.read(), origin, diagnostics);
  const cpu = applyParameters(model, parameters, origin);

  const bodies = objectsOf(objects, 'body').map((object) => ({ name: pouName(object), ...openBody(object, origin) }));
  const stored = objectsOf(objects, 'programFile').map((object) => {
    const name = stemOf(object.name);
    const place = { file, program: name };
    const { cursor } = open(object, place);
    const compiled = cursor.take(cursor.u32());
    // Without labels, the ladder itself holds devices and is the authority.
    const source = record.isCompiled
      ? undefined
      : bodies.find((body) => body.name.toUpperCase() === name.toUpperCase());
    const tokens = splitTokens(source?.language === 'ladder' ? ladderBytes(source.cursor) : compiled, place);
    return { name, origin: place, object, tokens };
  });
  if (stored.length === 0) throw new InputError('no-program', 'the project holds no program.', origin);

  const marked = record.codePage === 936 ? 'gb18030' : record.codePage === 65001 ? 'utf-8' : `cp${record.codePage}`;
  const texts = stored.flatMap(({ tokens }) => textsOf(tokens));
  const codePage = chooseEncoding(
    texts,
    file,
    { encoding: options.encoding ?? [marked].find(iconv.encodingExists) },
    diagnostics,
  );
  const comments = objectsOf(objects, 'comments').flatMap(({ name, read }) => {
    const program = stored.find((each) => each.name.toUpperCase() === stemOf(name).toUpperCase())?.name;
    const cursor = new Cursor(read(), name, origin);
    const entries = orWarn(() => readWorksComments(cursor), name, origin, diagnostics);
    return deviceComments(entries, { file, ...(program && { program }) }, diagnostics);
  });
  const files = schedule(stored, parameters, (name) => iconv.decode(name, codePage), origin, diagnostics);
  const name = stemOf(file).replace(/^\.*$/, stemOf(recordObject.name));
  return { name, cpu, codePage, comments, origin, objects, record, files, diagnostics };
}

/** The POUs in use that were edited after the last compile. A program block that no task names is not compiled in. */
export function pendingPous({ objects, origin }: StoredProject): string[] {
  const callables = objectsOf(objects, 'labels').flatMap((object) => {
    const { cursor } = open(object, origin);
    const name = cursor.string();
    return cursor.u32() === PROGRAM_BLOCK ? [] : [name];
  });
  const used = [...objectsOf(objects, 'task').flatMap((object) => readTask(object, origin).programs), ...callables];
  return objectsOf(objects, 'body')
    .filter((object) => open(object, origin).isPending && used.includes(pouName(object)))
    .map(pouName);
}

function compileNotices(stored: StoredProject): Diagnostic[] {
  const { files, origin } = stored;
  const pending = pendingPous(stored);
  // A program file that was never compiled is empty, or holds a bare END.
  const empty = files.find(({ tokens }) => tokens.length === 0);
  if (empty || (pending.length > 0 && files.every(({ tokens }) => tokens.length === 1))) {
    const cure = 'there is no compiled code to read. Run Rebuild All in GX Works2 and save the project.';
    throw new InputError('no-program', cure, empty?.origin ?? origin);
  }
  const text = 'the project uses labels, ST or structured ladder, and was read through its compiled code.';
  const warning = `${pending.join(', ')} changed after the last compile, so the code read may be out of date.`;
  return [
    diagnostic('compiled-code', text, origin),
    ...(pending.length > 0 ? [diagnostic('compile-pending', warning, origin)] : []),
  ];
}

function readLists(stored: StoredProject): Project {
  const { name, cpu, codePage, comments, record, files } = stored;
  const diagnostics = [...(record.isCompiled ? compileNotices(stored) : []), ...stored.diagnostics];
  const programs = files.map(({ name, execution, origin, tokens }): ListedProgram => ({
    name,
    origin,
    execution,
    ...decodeTokens(tokens, cpu.family, codePage, origin),
  }));
  return assemble({ name, cpu, comments, diagnostics }, programs);
}

function attempt<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export async function readWorksProject(file: string, streams: Streams, options: ImportOptions): Promise<Project> {
  const stored = openWorksProject(file, streams, options);
  if (!stored.record.isCompiled || options.compiled) return readLists(stored);
  const [{ readWorksDeclarations }, { resolveTolerantly }, { keepRoutineTimers }] = await Promise.all([
    import('./gxw-source.ts'),
    import('../works/tolerant.ts'),
    import('../works/routine-timers.ts'),
  ]);
  const lists = attempt(() => readLists(stored));
  const compiled = lists instanceof InputError ? undefined : lists;
  const { cpu } = compiled ?? stored;
  const ruled = { ...cpu, settings: { ...cpu.settings, ...options.rules } };
  const { assignable } = stored.record;
  const source = attempt((): Project => {
    const declarations = readWorksDeclarations({ ...stored, cpu: ruled });
    const given = compiled ? readAssignedLabels(stored.objects, stored.codePage, stored.origin) : [];
    const assigned = keepRoutineTimers(declarations, given, assignable ?? []);
    return { ...resolveTolerantly(declarations), assignable, ...(compiled && { compiled, assigned }) };
  });
  if (!(source instanceof InputError)) return source;
  if (!compiled) throw source;
  const text = `the source cannot be read, so the compiled code was: ${source.message}`;
  return { ...compiled, diagnostics: [diagnostic('unread-source', text), ...compiled.diagnostics] };
}
