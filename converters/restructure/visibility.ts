// Tells which labels nothing outside their POU can see. A ladder project does not say what its HMI uses, so a device
// counts as private only if the program both gives it its value and acts on it.
import type { Access } from '../../model/access.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { effectsOf } from '../../model/effects.ts';
import { addTo } from '../../model/groups.ts';
import {
  contains,
  formatLocation,
  isLatched,
  locate,
  locationKey,
  mergeSpans,
  overlaps,
  spanAt,
  type Area,
  type Location,
  type Span,
} from '../../model/location.ts';
import type { Label, Pou, Project } from '../../model/project.ts';
import { FX_SERVICES } from '../../model/services.ts';
import { FIRST_HIGH_SPEED_COUNTER, special } from '../../model/special.ts';
import type { Statement } from '../../model/syntax.ts';
import { mapStatement, rewriteExpressions, visitStatements } from '../../model/traverse.ts';

const PUBLIC_AREAS: [Area[], string][] = [
  [['X', 'Y'], 'it is an input or an output'],
  [['B', 'W', 'SB', 'SW'], 'it is a link device'],
  [['SM', 'SD'], 'it is a special device'],
  [['F'], 'it is an annunciator'],
  [['R'], 'it is a file register'],
  [['Z'], 'it is an index register'],
  [['FX', 'FY', 'FD'], 'it is an argument of a subroutine'],
];

export function statementsOf({ body }: Pou): Statement[] {
  return body.language === 'st' ? body.statements : [];
}

export function spanOfLabel(cpu: CpuProfile, { device, type }: Label): Span | undefined {
  const location = device && locate(cpu, device);
  if (!location) return undefined;
  if (type.kind === 'array') return { area: location.area, ...type.bounds[0] };
  return spanAt(location, type.name === 'DINT' || type.name === 'REAL' ? 2 : 1);
}

function keysOf({ area, first, last }: Span): string[] {
  return Array.from({ length: last - first + 1 }, (_, i) => locationKey({ area, number: first + i }));
}

function isPlain({ reach, device }: Access): boolean {
  return reach === 'single' && device?.digits === undefined;
}

/** The statements of a POU, with each call of a block that has pins replaced by the block's body. */
function inlined(pou: Pou, blocks: Map<string, Pou>): Statement[] {
  const types = new Map(pou.labels.map(({ name, type }) => [name, type.kind === 'named' ? type.name : '']));
  const expand = (statements: Statement[]): Statement[] =>
    statements.flatMap((statement) => {
      if (statement.kind !== 'invoke') return [mapStatement(statement, (same) => same, expand)];
      const block = statement.callee.kind === 'name' && blocks.get(types.get(statement.callee.name) ?? '');
      if (!block || statement.arguments.length === 0) return [statement];
      const values = new Map(statement.arguments.map(({ name, value }) => [name, value]));
      return rewriteExpressions(statementsOf(block), (node) => (node.kind === 'name' && values.get(node.name)) || node);
    });
  return expand(statementsOf(pou));
}

function clears(statement: Statement): boolean {
  if (statement.kind === 'assign') return 'value' in statement.value && !statement.value.value;
  return statement.kind === 'instruction' && statement.spec.mnemonic === 'RST';
}

export class Visibility {
  private readonly project: Project;
  private readonly keep: Span[];
  /** By location: the POU of each operand that names it. */
  private readonly mentions = new Map<string, Pou[]>();
  /** What an index, a digit group, a block instruction or the CPU itself reaches. */
  private readonly reached: Span[];
  private readonly untranslated = new Set<string>();
  private readonly written = new Set<string>();
  /** Written by something other than a reset. */
  private readonly driven = new Set<string>();
  /** Read by a statement that does not also write it. */
  private readonly read = new Set<string>();

  constructor(project: Project, keep: Span[]) {
    this.project = project;
    this.keep = keep;
    const blocks = new Map(project.pous.map((pou) => [pou.name, pou]));
    const reached: Span[] = [];
    for (const pou of project.pous) {
      for (const access of effectsOf(project.cpu, statementsOf(pou)).devices) {
        if (!isPlain(access)) reached.push(access.span);
        for (const key of isPlain(access) ? keysOf(access.span) : []) {
          addTo(this.mentions, key, pou);
        }
      }
      visitStatements(inlined(pou, blocks), (statement) => this.note(statement));
    }
    this.reached = mergeSpans(reached);
  }

  private note(statement: Statement): void {
    const { cpu } = this.project;
    if (statement.kind === 'rung') {
      let isWhole = true;
      visitStatements(statement.body, ({ kind }) => (isWhole &&= kind !== 'untranslated'));
      for (const operand of isWhole ? [] : statement.source.flatMap(({ operands }) => operands)) {
        const location = operand.kind === 'device' && locate(cpu, operand);
        if (location) this.untranslated.add(locationKey(location));
      }
    }
    const head = mapStatement(
      statement,
      (same) => same,
      () => [],
    );
    const accesses = effectsOf(cpu, [head]).devices.filter(isPlain);
    const writes = accesses.filter(({ role }) => role !== 'read').flatMap((access) => keysOf(access.span));
    for (const key of writes) this.written.add(key);
    for (const key of clears(statement) ? [] : writes) this.driven.add(key);
    for (const key of accesses.flatMap((access) => keysOf(access.span))) if (!writes.includes(key)) this.read.add(key);
  }

  /** The POU of each operand that names a label's device, or either of its words. */
  usersOf(label: Label): Pou[][] {
    const own = spanOfLabel(this.project.cpu, label);
    return own ? keysOf(own).map((key) => this.mentions.get(key) ?? []) : [];
  }

  /** Whether there is one set of the POU's labels, which last from scan to scan. */
  private isSingle(pou: Pou): boolean {
    if (pou.kind !== 'functionBlock') return pou.kind === 'program';
    const isInstance = (label: Label): boolean =>
      label.class !== 'VAR_EXTERNAL' && label.type.kind === 'named' && label.type.name === pou.name;
    const holders = this.project.pous.flatMap((other) => other.labels.filter(isInstance).map(() => other));
    const count = holders.length + this.project.globals.filter(isInstance).length;
    return count === 1 && holders.every(({ kind }) => kind === 'program');
  }

  private isNamed(location: Location | undefined): location is Location {
    if (!location) return false;
    return this.mentions.has(locationKey(location)) || this.reached.some((one) => contains(one, location));
  }

  private whyTheCpuSees(own: Span): string | undefined {
    const { cpu } = this.project;
    const { area, first: number } = own;
    if (area === 'LC' && number >= FIRST_HIGH_SPEED_COUNTER) return 'it is a high-speed counter';
    if (
      area === 'T' &&
      cpu.timers.some(({ first, last, freeRunning }) => freeRunning && first <= number && number <= last)
    )
      return 'it is a timer that runs between scans';
    const clear = special(cpu, isLatched(cpu, { area, number }) ? 'ClearLatched' : 'ClearUnlatched');
    if (this.isNamed(clear)) return `${formatLocation(cpu, clear)} clears it`;
    const service = (cpu.family === 'FX' ? FX_SERVICES : []).find(
      ({ relay, spans }) =>
        this.mentions.has(locationKey({ area: 'SM', number: relay })) && spans.some((one) => overlaps(one, own)),
    );
    return service && `${service.name} (M${service.relay}) may use it`;
  }

  private whyAnHmiSees(keys: string[]): string | undefined {
    if (!keys.every((key) => this.written.has(key))) return 'the program never writes it, so something else may';
    if (!keys.every((key) => this.driven.has(key))) return 'the program only resets it, so something else may set it';
    if (!keys.every((key) => this.read.has(key))) return 'the program never acts on it, so something else may read it';
    return undefined;
  }

  /** Undefined if the label may become local. */
  whyGlobal(label: Label): string | undefined {
    const own = spanOfLabel(this.project.cpu, label);
    if (!own) return 'it stands for no data device';
    const fixed = PUBLIC_AREAS.find(([areas]) => areas.includes(own.area))?.[1] ?? this.whyTheCpuSees(own);
    if (fixed) return fixed;
    if (this.keep.some((one) => overlaps(one, own))) return '--keep lists it';
    if (label.type.kind === 'array' || this.reached.some((one) => overlaps(one, own)))
      return 'an index, a digit group or a block instruction reaches it';
    const unread = this.project.pous.find(({ body }) => body.language !== 'st');
    if (unread) return `${unread.name} could not be read, and may use it`;
    if (keysOf(own).some((key) => this.untranslated.has(key))) return 'a rung that is not fully translated uses it';
    const [user, other] = new Set(this.usersOf(label).flat());
    if (!user) return 'the program does not use it';
    if (other) return `both ${user.name} and ${other.name} use it`;
    return this.isSingle(user) ? this.whyAnHmiSees(keysOf(own)) : `all uses of ${user.name} share it`;
  }
}
