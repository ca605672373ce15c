// Each instruction of a project, with what the findings need to know about when it runs.
import { accessesOf, type Access } from '../../model/access.ts';
import type { StatementAction } from '../../model/actions.ts';
import type { Resolved } from '../../model/catalogue/catalogue.ts';
import type { Instruction } from '../../model/ladder.ts';
import type { Project } from '../../model/project.ts';
import type { Statement } from '../../model/syntax.ts';
import { visitExpression } from '../../model/traverse.ts';
import { labelled, pointerType, programsOf, type Program } from '../ladder/programs.ts';
import { conditionsOf, type Level } from './conditions.ts';

export interface Line {
  program: string;
  instruction: Instruction;
  resolved: Resolved | undefined;
  operation: string | undefined;
  accesses: Access[];
  /** Set where it is a statement of a source. */
  action?: StatementAction;
  condition: Level;
  /** Whether any path from the start of a program or of an interrupt leads to it. */
  reachable: boolean;
  /** Names each thing that can keep it from running in a scan: a jump over it, its STL block, its routine. */
  guards: readonly string[];
}

const JUMPS = ['Jump', 'DelayedJump', 'GoToEnd', 'Break'];
const ENDS = ['End', 'Return'];

function guardsOf(program: Program, conditions: Level[]): (readonly string[])[] {
  const { index, file, task, resolved } = program;
  const everyScan = file.execution === 'scan' && task.trigger.kind === 'scan';
  let open = everyScan ? [] : [{ name: `${index}`, until: Infinity }];
  let names = open.map(({ name }) => name);
  return resolved.map((line, position) => {
    const operation = line?.spec.operation ?? '';
    const before = open;
    const begin = (kind: string, until = Infinity): void => {
      open = [...open, { name: `${kind} ${index} ${position}`, until }];
    };
    if (operation === 'Label') open = open.filter(({ until }) => until > position);
    if (operation === 'State' || operation === 'StateEnd') open = open.filter(({ name }) => !name.startsWith('state'));
    if (operation === 'State') begin('state');
    if (ENDS.includes(operation)) {
      open = open.filter(({ name, until }) => name.startsWith('jump') && until < Infinity);
      begin('routine');
    }
    if (JUMPS.includes(operation) && conditions[position] !== false) {
      const pointer = line?.operands.at(-1);
      const until = (pointer && labelled(program, pointer)?.position) ?? Infinity;
      if (until > position) begin('jump', until);
    }
    if (open !== before) names = open.map(({ name }) => name);
    return names;
  });
}

type Place = { program: Program; position: number };

/** The labels that an instruction can lead to. One that is unknown or indexed is taken to reach all that it might. */
function targetsOf({ program, position }: Place, programs: Program[]): Place[] {
  const operation = program.resolved[position]?.spec.operation ?? '';
  if (operation === 'Label') return [];
  return program.instructions[position].operands.flatMap((operand) => {
    if (operand.kind !== 'device' || pointerType(operand) !== 'P') return [];
    const isLocal = JUMPS.includes(operation) || (!operand.index && labelled(program, operand));
    const namesFile = program.instructions[position].operands[0].kind === 'string';
    return (isLocal && !namesFile ? [program] : programs).flatMap(({ pointers }) =>
      operand.index ? [...pointers.P.values()] : (pointers.P.get(operand.number) ?? []),
    );
  });
}

function markReachable(programs: Program[], lines: Map<Program, Line[]>): void {
  // PSCAN starts a standby file.
  const startsFiles = programs.some(({ instructions }) => instructions.some(({ mnemonic }) => /^PSCAN/.test(mnemonic)));
  const pending: Place[] = programs.flatMap((program) => [
    ...(program.file.execution !== 'standby' || startsFiles ? [{ program, position: 0 }] : []),
    ...program.pointers.I.values(),
  ]);
  for (let place = pending.pop(); place; place = pending.pop()) {
    const line = lines.get(place.program)?.[place.position];
    if (!line || line.reachable) continue;
    line.reachable = true;
    const { operation = '', condition, resolved } = line;
    if (condition !== false) pending.push(...targetsOf(place, programs));
    const leaves = ['Jump', 'GoToEnd'].includes(operation) && condition && !resolved?.pulse;
    if (!leaves && !ENDS.includes(operation)) pending.push({ ...place, position: place.position + 1 });
  }
}

/** In execution order. */
export function linesOf(project: Project): Line[] {
  const { cpu } = project;
  const programs = programsOf(project);
  const read = (program: Program): Line[] => {
    const conditions = conditionsOf(cpu, program);
    const guards = guardsOf(program, conditions);
    return program.resolved.map((resolved, position) => ({
      program: program.instructions[position].origin.program ?? program.file.name,
      instruction: program.instructions[position],
      resolved,
      operation: resolved?.spec.operation,
      accesses: resolved ? accessesOf(cpu, resolved) : [],
      condition: conditions[position],
      reachable: false,
      guards: guards[position],
    }));
  };
  const lines = new Map(programs.map((program) => [program, read(program)]));
  markReachable(programs, lines);
  return [...lines.values()].flat();
}

/** Whether it assigns a value that is no constant, and does not build on the one before. */
export function isCoil(statement: Statement): boolean {
  if (statement.kind !== 'assign' || statement.value.kind === 'boolean') return false;
  const spelt = (node: object): string =>
    JSON.stringify(node, (key, value: unknown) => (key === 'at' ? undefined : value));
  const target = spelt(statement.target);
  let readsItself = false;
  visitExpression(
    statement.value,
    (node) => (readsItself ||= node.kind === statement.target.kind && spelt(node) === target),
  );
  return !readsItself;
}

/** ST often sets a value and then overrides it in a branch, so only statements of one branch count as running together. */
export function linesOfSource({ programFiles }: Project, actions: StatementAction[]): Line[] {
  const scanned = programFiles
    .flatMap(({ execution, tasks }) => (execution === 'scan' ? tasks : []))
    .flatMap(({ trigger, programs }) => (trigger.kind === 'scan' ? programs : []));
  return actions.map((action) => {
    const { pou, statement, branch, instruction, resolved, accesses } = action;
    const isBit = statement.kind === 'assign' && statement.target.kind === 'device' && statement.target.type === 'BOOL';
    const isReset = statement.kind === 'assign' && 'value' in statement.value && !statement.value.value;
    return {
      program: pou.name,
      instruction,
      resolved,
      operation: resolved?.spec.operation ?? (isReset ? 'Reset' : isBit && isCoil(statement) ? 'Out' : undefined),
      accesses,
      action,
      condition: undefined,
      reachable: true,
      guards: [branch || (scanned.includes(pou.name) ? 'scan' : pou.name)],
    };
  });
}

/** Those of `lines` that run in the same scan as another of them: one of the two runs whenever the other does. */
export function runningTogether(lines: Line[]): Line[] {
  const implies = (a: Line, b: Line): boolean => b.guards.every((guard) => a.guards.includes(guard));
  return lines.filter((a) => lines.some((b) => a !== b && (implies(a, b) || implies(b, a))));
}
