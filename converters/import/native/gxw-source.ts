// The source of a GX Works2 project with labels: its tasks, the POUs that they reach, and their bodies.
import { parseWorksBody, parseWorksValue } from '../../../grammar/st.ts';
import { diagnostic, InputError, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import type { Origin } from '../../../model/origin.ts';
import type { ProgramFile, Task, Trigger } from '../../../model/project.ts';
import { compareNames } from '../source.ts';
import type { WorksDeclarations, WorksLabel, WorksPou } from '../works/declarations.ts';
import { parseWorksOperand } from '../works/devices.ts';
import { leaveUnread } from '../works/tolerant.ts';
import type { ProjectObject } from './gxw-container.ts';
import { readGlobals, readPou, readStructure } from './gxw-labels.ts';
import {
  itemName,
  ladderBytes,
  libraryName,
  objectsOf,
  openBody,
  readTask,
  readTaskNames,
  withLibraries,
} from './gxw-objects.ts';
import type { StoredTask } from './gxw-objects.ts';
import { reachedPous, typeName } from './gxw-reach.ts';
import { readNetworks } from './networks.ts';
import { decodeTokens, splitTokens } from './tokens.ts';

/** What a project has whichever way it is read. */
export interface Setting extends Required<Pick<WorksDeclarations, 'name' | 'cpu' | 'codePage' | 'comments'>> {
  origin: Origin;
  objects: ProjectObject[];
  /** The program files, in execution order. */
  files: { name: string; execution: ProgramFile['execution']; origin: Origin; object: ProjectObject }[];
  diagnostics: Diagnostic[];
}

/** Undefined for a task that never runs. */
function triggerOf({ event, interval }: StoredTask, { cpu, origin }: Setting): Trigger | undefined {
  if (/^TRUE$/i.test(event)) return { kind: 'scan' };
  if (!/^(FALSE)?$/i.test(event)) {
    const operand = parseWorksOperand(event, cpu, 'gxworks2')?.operand;
    const isInterrupt = operand?.kind === 'device' && operand.type === 'I';
    return { kind: 'event', label: event, ...(isInterrupt && { pointer: operand.number }) };
  }
  const [period] = parseWorksValue(interval || '0', origin.file);
  const intervalMs = period.kind === 'time' ? period.milliseconds : period.kind === 'integer' ? period.value : 0;
  return intervalMs > 0 ? { kind: 'fixedScan', intervalMs } : undefined;
}

/** Tasks of one priority run in the order of their names. */
function programFilesOf(setting: Setting): ProgramFile[] {
  const stored = objectsOf(setting.objects, 'task').map((object) => readTask(object, setting.origin));
  return setting.files.map(({ object, ...file }) => {
    const own = new Set(readTaskNames(object, file.origin).map((name) => name.toUpperCase()));
    const tasks = stored
      .filter(({ name, programs }) => own.has(name.toUpperCase()) && programs.length > 0)
      .sort((a, b) => (a.name.toUpperCase() < b.name.toUpperCase() ? -1 : 1))
      .flatMap((task): Task[] => {
        const { name, priority, programs } = task;
        const trigger = triggerOf(task, setting);
        return trigger ? [{ name, trigger, priority, programs, origin: setting.origin }] : [];
      });
    return { ...file, tasks };
  });
}

function readBody(pou: WorksPou, object: ProjectObject, declarations: WorksDeclarations, codePage: string): void {
  const { cpu } = declarations;
  const { origin } = pou;
  const { cursor, language } = openBody(object, origin);
  switch (language) {
    case 'st':
      pou.text = cursor.skip(12).string();
      pou.body = { language: 'st', statements: parseWorksBody(pou.text, origin.file, declarations.dialect) };
      return;
    case 'ladder': {
      const { instructions, trailing } = decodeTokens(
        splitTokens(ladderBytes(cursor), origin),
        cpu.family,
        codePage,
        origin,
      );
      // The body of a block has no END, and may close with statements.
      const last = instructions.at(-1);
      const end = last?.mnemonic === 'END' ? instructions.pop() : undefined;
      const statements = [...(end?.statements ?? []), ...trailing];
      instructions.push({
        mnemonic: 'END',
        operands: [],
        origin,
        ...end,
        ...(statements.length > 0 && { statements }),
      });
      pou.body = { language: 'list', instructions };
      return;
    }
    case 'networks': {
      const { statements, labels, networks } = readNetworks(cursor, pou, declarations);
      pou.networks = networks;
      pou.body = { language: 'st', statements };
      pou.labels = [...pou.labels, ...labels];
      return;
    }
    case 'sfc':
      throw new InputError('unread-body', 'It is an SFC chart.', origin);
  }
}

function keyOf(object: ProjectObject): string {
  return `${itemName(object)}\\${libraryName(object) ?? ''}`.toUpperCase();
}

/** An item of the project hides one of a library, which comes later. */
function withoutHidden<Item extends { name: string }>(items: Item[]): Item[] {
  const firsts = new Map(items.toReversed().map((item) => [item.name.toUpperCase(), item]));
  return items.filter((item) => firsts.get(item.name.toUpperCase()) === item);
}

/** A program that a task names, and that has no label table. */
function missingProgram(name: string, file: string): WorksPou {
  return {
    kind: 'program',
    name,
    labels: [],
    body: { language: 'unread', reason: '' },
    origin: { file, program: name },
  };
}

/** The POUs that no task reaches are named and left out, and so are the instances of them, which nothing uses. */
export function readWorksDeclarations(setting: Setting): WorksDeclarations {
  const { name, cpu, codePage, comments, objects, origin } = setting;
  const { file } = origin;
  const diagnostics = [...setting.diagnostics];
  const structures = withoutHidden(withLibraries(objects, 'structure').map((object) => readStructure(object, file)));
  const globals = withLibraries(objects, 'globals').flatMap((object) => readGlobals(object, { file, structures }));
  const bodies = new Map(withLibraries(objects, 'body').map((object) => [keyOf(object), object]));
  const stored = new Map(
    withLibraries(objects, 'labels').map((object) => [
      readPou(object, { file, structures }),
      bodies.get(keyOf(object)),
    ]),
  );
  const pous = withoutHidden([...stored.keys()]);
  const programFiles = programFilesOf(setting);
  const all: WorksDeclarations = {
    dialect: 'gxworks2',
    isStored: true,
    name,
    cpu,
    globals,
    structures,
    pous,
    programFiles,
    codePage,
    comments,
    diagnostics,
  };

  const programs = programFiles
    .flatMap(({ tasks }) => tasks.flatMap((task) => task.programs))
    .map((name) => pous.find((pou) => pou.name.toUpperCase() === name.toUpperCase()) ?? missingProgram(name, file));
  if (programs.length === 0)
    throw new InputError(
      'no-program',
      'no task runs a program. Register one in GX Works2 and save the project.',
      origin,
    );
  const callables = pous.filter(({ kind }) => kind !== 'program');
  const reached = reachedPous(programs, callables, globals, (pou) => {
    try {
      const body = stored.get(pou);
      if (!body)
        throw new InputError('unread-body', 'It is an SFC block, or the project does not hold it.', pou.origin);
      readBody(pou, body, all, codePage);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.push(leaveUnread(pou, error));
    }
  });

  const unused = [...stored.keys()].filter((pou) => !reached.includes(pou)).map((pou) => pou.name);
  if (unused.length > 0) {
    const text = `no task reaches these POUs, so they are left out with their instances: ${unused.sort(compareNames).join(', ')}.`;
    diagnostics.push(diagnostic('unused-pou', text, origin));
  }
  const gone = new Set(callables.filter((pou) => !reached.includes(pou)).map((pou) => pou.name.toUpperCase()));
  const kept = (labels: WorksLabel[]): WorksLabel[] => labels.filter((label) => !gone.has(typeName(label)));
  return { ...all, globals: kept(globals), pous: reached.map((pou) => ({ ...pou, labels: kept(pou.labels) })) };
}
