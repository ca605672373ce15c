// The first pass: instruction lists become statements, still on devices and CPU instructions.
//
//     LD X0 / OR Y0 / ANI X1 / OUT Y0       Y0 := (X0 OR Y0) AND NOT X1;
//
// Subroutines become function blocks with one global instance, and interrupt routines become tasks.
import { accessesOf } from '../../../model/access.ts';
import { and, assign, not, reference, TRUE, variable, when } from '../../../model/build.ts';
import { diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { deviceAt, mergeSpans, overlapsMerged, spanAt, type Span } from '../../../model/location.ts';
import { isLegalName, nameFromText } from '../../../model/names.ts';
import { device, formatDevice } from '../../../model/operand.ts';
import type { Origin } from '../../../model/origin.ts';
import { listsOf, type Label, type Pou, type Project, type Task } from '../../../model/project.ts';
import { interruptMaskRelay, interruptPeriodMs, INTERRUPTS_ENABLED, special } from '../../../model/special.ts';
import { StandIns } from '../../../model/stand-ins.ts';
import type { Expression, Statement } from '../../../model/syntax.ts';
import { visitExpressions } from '../../../model/traverse.ts';
import { elementary, named, type DataType } from '../../../model/types.ts';
import type { DeviceNames } from '../device-names.ts';
import { RoutineContext, type ProjectContext } from './context.ts';
import { indexesWritten } from './indexes.ts';
import { linesOf, operationOf, pointerOf, type Line } from './lines.ts';
import { liftRoutine } from './routine.ts';
import { splitRoutines, type Routine } from './routines.ts';

const INTERRUPT_PRIORITY = 0;

class ProjectLifter implements ProjectContext {
  readonly cpu;
  readonly names;
  readonly standIns;
  readonly routines: Routine[];
  readonly diagnostics;
  readonly unsteadyIndexes: Set<number>;
  private readonly project: Project;
  private readonly globals = new Map<string, Label>();
  private readonly pouNames = new Map<Routine, string>();
  private readonly named: Span[];
  private readonly written: Span[];

  constructor(project: Project, names: DeviceNames) {
    this.project = project;
    this.cpu = project.cpu;
    this.names = names;
    this.standIns = new StandIns(project.cpu, project.standIns);
    this.diagnostics = [...project.diagnostics];
    const lists = listsOf(project).map(({ name, instructions }) => ({ name, lines: linesOf(this.cpu, instructions) }));
    const all = lists.flatMap(({ lines }) => lines);
    const called = new Set(all.flatMap((line) => (operationOf(line) === 'Call' ? [pointerOf(line) ?? ''] : [])));
    this.routines = lists.flatMap(({ name, lines }) => splitRoutines(name, lines, called));
    const accesses = all
      .flatMap(({ resolved }) => (resolved ? accessesOf(this.cpu, resolved) : []))
      .filter(({ reach }) => reach !== 'flag');
    this.named = mergeSpans(accesses.map(({ span }) => span));
    this.written = mergeSpans(accesses.filter(({ role }) => role !== 'read').map(({ span }) => span));
    const interrupts = this.cpu.family === 'Q' ? [] : this.routines.filter(({ kind }) => kind === 'interrupt');
    this.unsteadyIndexes = new Set(interrupts.flatMap((routine) => this.indexesWrittenBy(routine)));
    for (const routine of this.routines) this.pouNames.set(routine, this.nameOf(routine));
  }

  private indexesWrittenBy({ lines }: Routine): number[] {
    const calls = lines.some((line) => operationOf(line) === 'Call');
    const called = this.routines.flatMap((routine): Line[] =>
      calls && routine.kind === 'subroutine' ? routine.lines : [],
    );
    return [
      ...new Set([...lines, ...called].flatMap(({ resolved }) => (resolved ? indexesWritten(this.cpu, resolved) : []))),
    ];
  }

  private commentOf({ pointer, program }: Routine): string | undefined {
    return this.project.comments.find(
      (one) => `${one.device.type}${one.device.number}` === pointer && (one.program ?? program) === program,
    )?.text;
  }

  private nameOf(routine: Routine): string {
    const { program, pointer, lines } = routine;
    if (!pointer && this.project.standIns) return program;
    const plain = program.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_|_$/g, '');
    const stem = isLegalName(plain) && !this.names.scope.has(plain) ? plain : plain ? `Prg_${plain}` : 'Prg';
    if (!pointer) return this.names.scope.claim(stem);
    const [first] = lines[0].instruction.operands;
    if (first?.kind === 'device' && first.label)
      return this.names.scope.claim(nameFromText(first.label) || stem, '_Routine');
    const described = nameFromText(this.commentOf(routine) ?? lines[0].instruction.notes?.[0] ?? '');
    return this.names.scope.claim(described || stem, `_${pointer}`);
  }

  uses: ProjectContext['uses'] = (location, role) => overlapsMerged(role ? this.written : this.named, spanAt(location));

  global(name: string, type: DataType, origin: Origin, more: Partial<Label> = {}): Expression {
    // The ST bodies of the project may have declared it.
    if (name === INTERRUPTS_ENABLED && this.project.globals.some((one) => one.name === name)) return variable(name);
    const label = this.globals.get(name) ?? {
      name: this.names.scope.claim(name),
      class: 'VAR_GLOBAL',
      type,
      origin,
      ...more,
    };
    this.globals.set(name, label);
    return variable(label.name);
  }

  instanceOf(routine: Routine): Expression {
    const name = this.pouNames.get(routine) ?? '';
    return this.global(`Call_${name}`, named(name), routine.lines[0].instruction.origin);
  }

  private interruptBody(context: RoutineContext): Statement[] {
    const { routine } = context;
    const registers = this.cpu.family === 'Q' ? this.indexesWrittenBy(routine) : [];
    const saved = registers.map((number) => ({
      register: reference(device('Z', number), 'INT'),
      copy: context.local(`SavedZ${number}`, elementary('INT')),
    }));
    const mask = interruptMaskRelay(this.cpu, Number(routine.pointer.slice(1)));
    const enabled = this.global(INTERRUPTS_ENABLED, elementary('BOOL'), routine.lines[0].instruction.origin);
    const unmasked = mask && this.uses(mask) ? not(reference(deviceAt(this.cpu, mask), 'BOOL')) : TRUE;
    return when(and(enabled, unmasked), [
      ...saved.map(({ register, copy }) => assign(copy, register)),
      ...liftRoutine(context, saved.length === 0),
      ...saved.map(({ register, copy }) => assign(register, copy)),
    ]);
  }

  private pouOf(routine: Routine): Pou {
    const context = new RoutineContext(this, routine);
    const source = this.project.pous.find(({ name }) => name === routine.program);
    const file = this.project.programFiles.find(({ tasks }) =>
      tasks.some(({ programs }) => programs.includes(routine.program)),
    );
    const firstScan = special(this.cpu, 'FirstScan');
    const isInitial = routine.kind === 'main' && file?.execution === 'initial' && firstScan;
    const statements =
      routine.kind === 'interrupt'
        ? this.interruptBody(context)
        : when(isInitial ? reference(deviceAt(this.cpu, firstScan), 'BOOL') : TRUE, liftRoutine(context, true));
    const name = this.pouNames.get(routine) ?? '';
    const body = { language: 'st' as const, statements };
    if (source && this.project.standIns && routine.kind === 'main')
      return { ...source, labels: [...source.labels, ...context.labels], body };
    const mentioned = new Set<string>();
    visitExpressions(
      source?.labels.length ? statements : [],
      (node) => node.kind === 'name' && mentioned.add(node.name),
    );
    const [first] = routine.lines[0].instruction.operands;
    const pointer = (first?.kind === 'device' && first.label) || routine.pointer;
    const what = routine.pointer
      ? `${routine.kind === 'interrupt' ? 'Interrupt' : 'Subroutine'} ${pointer} of program`
      : 'Program';
    const heading = `${what} ${routine.program}${routine.kind === 'main' && file?.execution === 'standby' ? ', which no task runs' : ''}`;
    return {
      kind: routine.kind === 'subroutine' ? 'functionBlock' : 'program',
      name,
      labels: [...(source?.labels.filter((label) => mentioned.has(label.name)) ?? []), ...context.labels],
      comment: [heading, routine.pointer ? this.commentOf(routine) : source?.comment].filter(Boolean).join(': '),
      body,
      origin: routine.lines[0].instruction.origin,
    };
  }

  /** A CPU holds each interrupt pointer once. A second is usually in a backup that the project keeps. */
  private isFirstOfPointer({ pointer, lines }: Routine, served: Set<string>): boolean {
    if (!served.has(pointer)) return !!served.add(pointer);
    const text = `an earlier routine has ${pointer} too, so no task runs this one.`;
    this.diagnostics.push(diagnostic('repeated-interrupt', text, lines[0].instruction.origin));
    return false;
  }

  private taskOf(routine: Routine): Task {
    const { origin } = routine.lines[0].instruction;
    const pointer = Number(routine.pointer.slice(1));
    const spelt = formatDevice(this.cpu, device('I', pointer));
    const intervalMs = interruptPeriodMs(this.cpu, pointer);
    const event = (): string => {
      const request = this.global(`${spelt}_Request`, elementary('BOOL'), origin, { device: device('I', pointer) });
      return request.kind === 'name' ? request.name : '';
    };
    return {
      name: this.names.scope.claim(`Task_${spelt}`),
      trigger: intervalMs ? { kind: 'fixedScan', intervalMs } : { kind: 'event', label: event(), pointer },
      priority: INTERRUPT_PRIORITY,
      programs: [this.pouNames.get(routine) ?? ''],
      origin,
    };
  }

  lift(): Project {
    const { project, routines } = this;
    // Globals are named before the locals that must keep clear of them.
    for (const routine of routines) if (routine.kind === 'subroutine') this.instanceOf(routine);
    const mainOf = (program: string): string => {
      const main = routines.find((routine) => routine.kind === 'main' && routine.program === program);
      return (main && this.pouNames.get(main)) ?? program;
    };
    const served = new Set<string>();
    const programFiles = project.programFiles.map((file) => {
      const own = file.tasks.flatMap(({ programs }) => programs);
      const interrupts = routines
        .filter(({ kind, program }) => kind === 'interrupt' && own.includes(program))
        .filter((routine) => this.isFirstOfPointer(routine, served));
      const tasks = file.tasks.map((task) => ({ ...task, programs: task.programs.map(mainOf) }));
      return { ...file, tasks: [...tasks, ...interrupts.map((routine) => this.taskOf(routine))] };
    });
    const pous = [
      ...project.pous.filter(({ body }) => body.language !== 'list'),
      ...routines.map((one) => this.pouOf(one)),
    ];
    return {
      ...project,
      onDevices: true,
      programFiles,
      pous,
      globals: [...project.globals, ...this.globals.values()],
      diagnostics: this.diagnostics,
    };
  }
}

export function lift(project: Project, names: DeviceNames): Project {
  return new ProjectLifter(project, names).lift();
}
