// Compares what the emitter would write with what the project has, up to comments and the names of temporaries.
// The blocks and functions that the statements call are compared too, so an edited one never passes for the original.
import { chain } from '../../../../model/build.ts';
import { locate, locationKey } from '../../../../model/location.ts';
import type { Label, Pou, Project } from '../../../../model/project.ts';
import { special, SPECIAL_NAMES } from '../../../../model/special.ts';
import type { Argument, Expression, Statement } from '../../../../model/syntax.ts';
import { operandsOf, partsOf } from '../../../../model/traverse.ts';
import type { DataType } from '../../../../model/types.ts';
import type { Typing } from '../../../../model/typing.ts';
import { Footprints } from '../../ladder/footprint.ts';
import { flat } from '../../st/expressions.ts';
import { sameName } from './names.ts';
import { withOutputsInCalls } from './regroup.ts';
import { GIVEN, TrialUnit, type Lowering } from './trial.ts';

export const SUPPORT_NOTE = 'gxlift support';

export function statementsOf({ body }: Pou): Statement[] {
  return body.language === 'st' ? body.statements : [];
}

export function code(statements: Statement[]): Statement[] {
  return statements.filter(({ kind }) => kind !== 'comment');
}

function pairwise<T>(a: T[], b: T[], same: (x: T, y: T) => boolean): boolean {
  return a.length === b.length && a.every((one, i) => same(one, b[i]));
}

function isSingle({ type, value }: Expression & { kind: 'real' }): boolean {
  return type ? type === 'REAL' : Math.fround(value) === value;
}

/** Pins may be named in any order, unless two outputs go to one place. */
function inOrder(pins: Argument[]): Argument[] {
  const targets = pins.filter(({ output }) => output).map(({ value }) => flat(value));
  const isOrdered = new Set(targets).size < targets.length;
  const key = ({ name = '', output }: Argument): string => (output && isOrdered ? '~' : name.toUpperCase());
  return pins.toSorted((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
}

function samePins(a: Argument[], b: Argument[]): boolean {
  return pairwise(a, b, (x, y) => sameName(x.name, y.name) && !x.output === !y.output);
}

/** A portable project, beside the emitter that may have written it. */
export class Portable {
  readonly project: Project;
  readonly typing: Typing;
  readonly unit: TrialUnit;
  readonly footprints: Footprints;
  private readonly verdicts = new Map<string, boolean>();

  constructor(project: Project) {
    this.project = project;
    this.footprints = new Footprints(project);
    this.typing = this.footprints.typing;
    this.unit = new TrialUnit(project);
  }

  pou(name: string): Pou | undefined {
    return this.typing.pous.get(name.toUpperCase());
  }

  /** Whether it was read from a diagram. PLCopen files hold the support blocks as ST. */
  isDrawn({ origin, comment }: Pou): boolean {
    return /\.xml$/i.test(origin.file) && !comment?.startsWith(SUPPORT_NOTE);
  }

  /** The values that a call gives to a function, in the order of its inputs. */
  inputsOf({ name, arguments: given }: Expression & { kind: 'call' }): Argument[] {
    const pins = this.pou(name)?.labels.filter((label) => label.class === 'VAR_INPUT') ?? [];
    const values = pins.flatMap((pin) => given.find((one) => !one.output && sameName(one.name, pin.name)) ?? []);
    return values.length === pins.length && values.length === given.length
      ? values.map(({ value }) => ({ value }))
      : given;
  }

  /** The block that an expression is an instance of. */
  blockOf(pou: Pou, instance: Expression): Pou | undefined {
    const type = this.typing.of(pou, instance);
    return type?.kind === 'named' ? this.pou(type.name) : undefined;
  }

  /** Whether the project's POU or type `actual` is what the emitter means by `expected`, a standard one included. */
  isAsEmitted(expected: string, actual = expected): boolean {
    const key = `${expected} ${actual}`;
    if (!this.verdicts.has(key)) {
      this.verdicts.set(key, false);
      this.verdicts.set(key, this.compare(expected, actual));
    }
    return this.verdicts.get(key) ?? false;
  }

  private compare(expected: string, actual: string): boolean {
    const pou = this.pou(actual);
    const type = this.project.types.find(({ name }) => sameName(name, actual));
    let model;
    try {
      model = this.unit.support(expected);
    } catch {
      // An accessor cannot be made again once a label that it reaches is gone.
      return false;
    }
    // The type of a hook's long pin gets its size only when the output is linked.
    if (!model) return [actual, actual.replace(/(?<=Block)\d+$/i, '')].some((name) => sameName(expected, name)) && !pou;
    if ('labels' in model) return !!pou && this.samePou(model, pou);
    if (model.kind !== 'structure' || type?.kind !== 'structure') return false;
    return pairwise(model.members, type.members, (a, b) => sameName(a.name, b.name) && this.sameLabel(a, b));
  }

  sameType(a: DataType | undefined, b: DataType | undefined): boolean {
    if (a?.kind === 'named' && b?.kind === 'named') return this.isAsEmitted(a.name, b.name);
    if (a?.kind !== 'array' || b?.kind !== 'array') return JSON.stringify(a) === JSON.stringify(b);
    return JSON.stringify(a.bounds) === JSON.stringify(b.bounds) && this.sameType(a.element, b.element);
  }

  sameLabel(a: Label, b: Label): boolean {
    const value = (one: Expression): unknown => ('value' in one ? one.value : NaN);
    const sameStart = pairwise(a.initial ?? [], b.initial ?? [], (x, y) => value(x) === value(y));
    return a.class === b.class && !b.device && !b.address && !b.retain && sameStart && this.sameType(a.type, b.type);
  }

  private samePou(model: Pou, pou: Pou): boolean {
    const pins = ({ labels }: Pou): Label[] => labels.filter((one) => !['VAR', 'VAR_EXTERNAL'].includes(one.class));
    const given = [model.name, ...pins(model).map(({ name }) => name)];
    const match = new Match(this, pou, model.labels, given);
    return (
      model.kind === pou.kind &&
      model.hook === pou.hook &&
      this.sameType(model.returnType, pou.returnType) &&
      pairwise(pins(model), pins(pou), (a, b) => sameName(a.name, b.name) && this.sameLabel(a, b)) &&
      match.bodies(statementsOf(model), statementsOf(pou))
    );
  }

  /** How far a lowering matches the statements from `start` on, and the labels that serve as its temporaries. */
  match(pou: Pou, lowering: Lowering, statements: Statement[], start: number): Matched | undefined {
    const match = new Match(this, pou, lowering.labels);
    let end = start;
    const lowered = this.isDrawn(pou)
      ? withOutputsInCalls(lowering.statements, () => 'VAR_OUTPUT')
      : lowering.statements;
    for (const expected of code(lowered)) {
      while (statements[end]?.kind === 'comment') end++;
      if (end >= statements.length || !match.statements(expected, statements[end++])) return undefined;
    }
    return end > start ? { end, temporaries: match.temporaries } : undefined;
  }
}

export interface Matched {
  end: number;
  temporaries: Label[];
}

export class Match {
  private readonly bound = new Map<string, Label>();
  /** The local labels that are named for their own sake, which cannot be temporaries too. */
  private readonly named = new Set<Label>();
  private readonly portable: Portable;
  private readonly pou: Pou;
  private readonly locals: Label[];
  private readonly given: string[];

  /** `locals` may have any name in the project; `given` must have the same. */
  constructor(portable: Portable, pou: Pou, locals: Label[], given: string[] = []) {
    this.portable = portable;
    this.pou = pou;
    this.locals = locals.filter((label) => label.class === 'VAR');
    this.given = given;
  }

  get temporaries(): Label[] {
    return [...this.bound.values()];
  }

  private names(expected: string, actual: string): boolean {
    const { typing, unit, project } = this.portable;
    const label = typing.label(this.pou, actual);
    const local = this.locals.find(({ name }) => name === expected);
    if (local) {
      if (this.bound.has(expected)) return this.bound.get(expected) === label;
      if (!label || this.named.has(label) || this.temporaries.includes(label)) return false;
      this.bound.set(expected, label);
      return this.portable.sameLabel(local, label);
    }
    if (expected.startsWith(GIVEN) || this.given.includes(expected)) {
      if (label) this.named.add(label);
      return sameName(expected.replace(GIVEN, ''), actual) && !(label && this.temporaries.includes(label));
    }
    const relay = SPECIAL_NAMES.find((name) => name === expected);
    const location = relay && special(project.cpu, relay);
    const found = location && label?.device && locate(project.cpu, label.device);
    if (location) return !!found && locationKey(found) === locationKey(location);
    const holder = unit.holders.get(expected);
    return holder ? label === holder : label?.class === 'VAR_GLOBAL' && sameName(expected, actual);
  }

  private lists(a: Expression[], b: Expression[]): boolean {
    return pairwise(a, b, (x, y) => this.expressions(x, y));
  }

  private expressions(a: Expression, b: Expression): boolean {
    const below = (): boolean => this.lists(operandsOf(a), operandsOf(b));
    switch (a.kind) {
      case 'boolean':
      case 'integer':
        return b.kind === a.kind && a.value === b.value;
      case 'real':
        return (
          b.kind === 'real' && (a.value === b.value || (isSingle(a) && Math.fround(a.value) === Math.fround(b.value)))
        );
      case 'time':
        return b.kind === 'time' && a.milliseconds === b.milliseconds;
      case 'name':
        return b.kind === 'name' && this.names(a.name, b.name);
      case 'member':
        return b.kind === 'member' && sameName(a.name, b.name) && below();
      case 'element':
        return b.kind === 'element' && below();
      case 'unary':
        return b.kind === 'unary' && a.operator === b.operator && below();
      case 'binary':
        if (b.kind !== 'binary' || a.operator !== b.operator) return false;
        // A chain of these is printed without its brackets.
        return /^(AND|OR|XOR)$/.test(a.operator) ? this.lists(chain(a, a.operator), chain(b, a.operator)) : below();
      case 'call':
        if (b.kind !== 'call' || !sameName(a.name.replace(GIVEN, ''), b.name)) return false;
        // A call that the proposal brings along stays in it, whatever the function does.
        return (
          samePins(a.arguments, b.arguments) &&
          below() &&
          (a.name.startsWith(GIVEN) || this.portable.isAsEmitted(a.name))
        );
      default:
        return false;
    }
  }

  bodies(a: Statement[], b: Statement[]): boolean {
    return pairwise(code(a), code(b), (x, y) => this.statements(x, y));
  }

  statements(a: Statement, b: Statement): boolean {
    if (a.kind !== b.kind) return false;
    if (a.kind === 'invoke' && b.kind === 'invoke') {
      const [x, y] = [a, b].map((call) => inOrder(call.arguments));
      const values = (pins: Argument[]): Expression[] => pins.map(({ value }) => value);
      return samePins(x, y) && this.lists([a.callee, ...values(x)], [b.callee, ...values(y)]);
    }
    if (a.kind === 'case' && b.kind === 'case') {
      const sameArms = pairwise(a.arms, b.arms, (x, y) =>
        pairwise(x.values, y.values, (p, q) => this.lists([p.from, p.to ?? p.from], [q.from, q.to ?? q.from])),
      );
      if (!sameArms) return false;
    }
    const [x, y] = [partsOf(a), partsOf(b)];
    return this.lists(x.expressions, y.expressions) && pairwise(x.bodies, y.bodies, (p, q) => this.bodies(p, q));
  }
}
