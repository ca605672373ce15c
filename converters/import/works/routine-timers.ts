// On FX, GX Works2 gives T199 to T192 to the first timer labels. These count on while their coil is skipped, and only
// once in a scan. Nothing in the source says so, but the machine has always run that way, so such a label keeps its timer.
//
//     Feed(EN := Auto);    becomes    Feed(EN := Auto, Delay_Routine := 199);
//     Delay(IN := Run);               Delay(IN := Run, RoutineTimer := Delay_Routine);
import type { AssignedLabel } from '../../../model/automatic.ts';
import { integer, variable } from '../../../model/build.ts';
import { timerRange } from '../../../model/cpu.ts';
import { contains, type Span } from '../../../model/location.ts';
import { NameScope } from '../../../model/names.ts';
import type { Argument, Expression, Statement } from '../../../model/syntax.ts';
import { mapStatement, visitExpressions, visitStatements } from '../../../model/traverse.ts';
import { elementary, named } from '../../../model/types.ts';
import type { WorksDeclarations, WorksLabel, WorksPou } from './declarations.ts';
import { hasRoutineForm, ROUTINE_PIN, ROUTINE_SUFFIX } from './standard-blocks.ts';
import { typeText } from './values.ts';

type Invoke = Statement & { kind: 'invoke' };

/** One step on the way to a timer. A global label has no owner. */
interface Link {
  owner: WorksPou | undefined;
  label: WorksLabel;
}

const SKIPS = /^(MC|STL|S?CJP?|JMP|FEND|GOEND)$/i;

const isSame = (a: string, b: string): boolean => a.toUpperCase() === b.toUpperCase();
const isNamed = (one: Expression, name: string): boolean => one.kind === 'name' && isSame(one.name, name);
const calls = (one: Statement, { name }: WorksLabel): one is Invoke =>
  one.kind === 'invoke' && isNamed(one.callee, name);
const statementsOf = ({ body }: WorksPou): Statement[] => (body.language === 'st' ? body.statements : []);

/** The labels from a program or a global down to a timer or a standard block. None if the source lacks one. */
function linksOf({ pous, globals }: WorksDeclarations, path: string[]): Link[] {
  let owner = pous.find(({ kind, name }) => kind === 'program' && isSame(name, path[0]));
  const links: Link[] = [];
  for (const name of path.slice(owner ? 1 : 0)) {
    const label = (owner?.labels ?? globals).find((one) => isSame(one.name, name));
    if (!label || label.fault !== undefined || label.device !== undefined || label.members?.length) return [];
    links.push({ owner, label });
    owner = pous.find((pou) => isSame(pou.name, typeText(label.type)));
    if (!owner) return links;
  }
  return [];
}

function callersOf({ pous }: WorksDeclarations, { owner, label }: Link): WorksPou[] {
  return owner ? [owner] : pous.filter(({ labels }) => !labels.some(({ name }) => isSame(name, label.name)));
}

/** The call of an instance, if there is just one, and it runs whenever its caller does. */
function onlyCall({ owner, label }: Link): Invoke | undefined {
  const statements = owner ? statementsOf(owner) : [];
  let [count, canSkip] = [0, false];
  visitStatements(statements, (one) => {
    canSkip ||=
      one.kind === 'return' || (one.kind === 'invoke' && one.callee.kind === 'name' && SKIPS.test(one.callee.name));
    if (calls(one, label)) count++;
  });
  visitExpressions(statements, (node) => (canSkip ||= node.kind === 'call' && SKIPS.test(node.name)));
  const call = statements.flatMap((one) => (one.kind === 'rung' ? one.body : one)).find((one) => calls(one, label));
  const enable = call?.arguments.find(({ name = '' }) => isSame(name, 'EN'))?.value;
  return count === 1 && !canSkip && (!enable || (enable.kind === 'boolean' && enable.value)) ? call : undefined;
}

/** A block that is called once in every scan, with a fixed time, does the same on any timer. */
function isSteady({ programFiles }: WorksDeclarations, links: Link[]): boolean {
  const runs = programFiles.flatMap(({ execution, tasks }) =>
    tasks.flatMap(({ trigger, programs }) =>
      programs
        .filter((name) => isSame(name, links[0].owner?.name ?? ''))
        .map(() => execution === 'scan' && trigger.kind === 'scan'),
    ),
  );
  const found = links.map(onlyCall);
  const pin = (pattern: RegExp): Expression | undefined =>
    found.at(-1)?.arguments.find(({ name = '' }) => pattern.test(name))?.value;
  const [preset, start = integer(0)] = [pin(/^(PT|Preset)$/i), pin(/^ValueIn$/i)];
  const isFixed = /^(time|integer)$/.test(preset?.kind ?? '') && start.kind === 'integer' && start.value === 0;
  return runs.length === 1 && runs[0] && found.every(Boolean) && isFixed;
}

function pass(declarations: WorksDeclarations, link: Link, argument: Argument): void {
  const extended = (statements: Statement[]): Statement[] =>
    statements.map((one) => {
      if (!calls(one, link.label)) return mapStatement(one, (expression) => expression, extended);
      const has = one.arguments.some(({ name }) => name === argument.name);
      return has ? one : { ...one, arguments: [...one.arguments, argument] };
    });
  for (const pou of callersOf(declarations, link))
    if (pou.body.language === 'st') pou.body = { ...pou.body, statements: extended(pou.body.statements) };
}

/** Hands the number of the timer down to a standard block, through an input of each block on the way. */
class Wiring {
  private readonly declarations: WorksDeclarations;
  private readonly inputs = new Map<string, string>();

  constructor(declarations: WorksDeclarations) {
    this.declarations = declarations;
  }

  /** The input of the block that owns the first of `links`. */
  private inputFor(links: Link[]): string {
    const [{ owner, label }] = links;
    const path = links.map((link) => link.label.name);
    const key = [owner?.name, ...path].join('.');
    const known = this.inputs.get(key);
    if (known) return known;
    const stem = `${path
      .join('_')
      .slice(-24)
      .replace(/^[\d_]+/, '')}_Routine`
      .replace(/_+/g, '_')
      .replace(/^_/, '');
    const taken = new NameScope();
    const { globals, pous } = this.declarations;
    for (const one of [...globals, ...pous, ...(owner?.labels ?? [])]) taken.add(one.name);
    const name = taken.claim(stem);
    const comment = `The routine timer of ${path.join('.')}, or 0 for an ordinary one`;
    const origin = { ...label.origin };
    owner?.labels.push({ name, class: 'VAR_INPUT', type: elementary('INT'), substituted: true, comment, origin });
    this.inputs.set(key, name);
    return name;
  }

  connect(links: Link[], number: number): void {
    const { label } = links[links.length - 1];
    const type = typeText(label.type).toUpperCase().replace(ROUTINE_SUFFIX, '') + ROUTINE_SUFFIX;
    const numbers = (this.declarations.routineTimers ??= {});
    numbers[type] = [...(numbers[type] ?? []), number].sort();
    label.type = named(type);
    let value = integer(number);
    links.forEach((link, i) => {
      const name = i + 1 < links.length ? this.inputFor(links.slice(i + 1)) : ROUTINE_PIN;
      pass(this.declarations, link, { name, value });
      value = variable(name);
    });
  }
}

/**
 * Changes `declarations`, and returns `assigned` with the labels marked that need no change. Ladder cannot hand a
 * number down, so a timer that is reached through ladder stays an ordinary one.
 */
export function keepRoutineTimers(
  declarations: WorksDeclarations,
  assigned: AssignedLabel[],
  assignable: Span[],
): AssignedLabel[] {
  const owners = new Map<number, Link[][]>();
  for (const { path, spans } of assigned.filter((one) => one.path.length > 0)) {
    const number = spans.find(({ area, first, last }) => area === 'T' && first === last)?.first;
    if (number === undefined || !assignable.some((span) => contains(span, { area: 'T', number }))) continue;
    const { freeRunning, retentive } = timerRange(declarations.cpu, number);
    const [links, known] = [linksOf(declarations, path), owners.get(number) ?? []];
    const isNew = !known.some((other) => other.every((link, i) => link.label === links[i]?.label));
    if (freeRunning && !retentive && links.length > 0 && isNew) owners.set(number, [...known, links]);
  }
  const wiring = new Wiring(declarations);
  const steady = new Set<number>();
  for (const [number, [links, rival]] of owners) {
    const { label } = links[links.length - 1];
    const type = typeText(label.type).toUpperCase().replace(ROUTINE_SUFFIX, '');
    if (rival) continue;
    if (type === 'TIMER' && links.length === 1) label.device = `T${number}`;
    const callers = links.flatMap((link) => callersOf(declarations, link));
    if (!hasRoutineForm(type) || callers.some(({ body }) => body.language === 'list')) continue;
    if (isSteady(declarations, links)) steady.add(number);
    else wiring.connect(links, number);
  }
  const isOnSteady = ({ spans }: AssignedLabel): boolean =>
    spans.some(({ area, first }) => area === 'T' && steady.has(first));
  return assigned.map((label) => (isOnSteady(label) ? { ...label, isSteady: true } : label));
}
