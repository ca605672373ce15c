// Joins steps into the networks that they came from: parallel outputs, pulse boxes in line, and edge contacts.
//
// Editors differ in the order in which they run the outputs of a network, and in whether they read a shared contact
// once or for each output. So outputs share a network only if none writes what another reads or writes.
import { member } from '../../../model/build.ts';
import { addTo } from '../../../model/groups.ts';
import type { Expression } from '../../../model/syntax.ts';
import { visitExpression } from '../../../model/traverse.ts';
import { flat } from '../st/expressions.ts';
import { areIndependent, hasVariableSubscript, holds, isReference, overlap, pathOf } from './footprint.ts';
import { isContact, openContactsOf } from './logic.ts';
import type { Scope } from './scope.ts';
import { footprintOf, stepsAfter, valuesOf, type Call, type Step } from './step.ts';

const PULSE_BLOCKS = ['R_TRIG', 'F_TRIG', 'FB_FallingEdge', 'FB_RisingEdgeAfterRun'];
const MOST_OUTPUTS = 32;

export interface Shared {
  steps: Step[];
  /** The variable that an edge contact watches, by the path of the output of the R_TRIG that it replaces. */
  edges: Map<string, Expression>;
}

function within(step: Step): Step[] {
  return [step, ...stepsAfter(step).flatMap(within)];
}

function outputCount(step: Step): number {
  return within(step).filter((one) => stepsAfter(one).length === 0).length;
}

/** How often each name stands in the steps, by upper-case name. */
export function mentionsIn(steps: Step[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const step of steps.flatMap(within)) {
    for (const value of [...step.rung, ...valuesOf(step)]) {
      visitExpression(value, (node) => {
        if (node.kind === 'name') counts.set(node.name.toUpperCase(), (counts.get(node.name.toUpperCase()) ?? 0) + 1);
      });
    }
  }
  return counts;
}

const counted = new WeakMap<Step, Map<string, number>>();

function mentions(step: Step, label: Expression): number {
  if (!counted.has(step)) counted.set(step, mentionsIn([step]));
  return counted.get(step)?.get(flat(label).toUpperCase()) ?? 0;
}

function sharedLength(a: Step, b: Step): number {
  const differs = a.rung.findIndex((term, i) => i >= b.rung.length || flat(term) !== flat(b.rung[i]));
  return differs < 0 ? a.rung.length : differs;
}

function forked(first: Step, second: Step): Step {
  const length = sharedLength(first, second);
  const [upper, lower] = [first, second].map((step): Step[] => {
    const rest = { ...step, rung: step.rung.slice(length), comments: [] };
    return rest.rung.length === 0 && rest.action.kind === 'fork' ? rest.action.steps : [rest];
  });
  const [above, below] = [upper[upper.length - 1], lower[0]];
  const middle = sharedLength(above, below) > 0 ? [forked(above, below)] : [above, below];
  return {
    ...first,
    rung: first.rung.slice(0, length),
    action: { kind: 'fork', steps: [...upper.slice(0, -1), ...middle, ...lower.slice(1)] },
    comments: [...first.comments, ...second.comments],
  };
}

class Sharer {
  readonly edges = new Map<string, Expression>();
  /** The steps so far, from the last of the POU to the nearest. */
  readonly later: Step[] = [];
  private readonly scope: Scope;
  private readonly isBranch: (target: Expression) => boolean;
  /** How often each name is mentioned in the steps that are still to come. */
  private readonly earlier: Map<string, number>;
  /** The plain coils of each original rung. */
  private readonly coils = new Map<object | undefined, string[]>();

  constructor(scope: Scope, steps: Step[], isBranch: (target: Expression) => boolean) {
    this.scope = scope;
    this.isBranch = isBranch;
    this.earlier = mentionsIn(steps);
    for (const { action, source } of steps) {
      if (source && action.kind === 'coil' && !action.storage) addTo(this.coils, source, flat(action.target));
    }
  }

  private footprint(step: Step): ReturnType<typeof footprintOf> {
    const { reads, writes } = footprintOf(this.scope, step);
    const watched = reads.flatMap((path) => this.edges.get(path) ?? []);
    return { reads: [...reads, ...watched.map(pathOf)], writes };
  }

  /** A box with contacts at several inputs needs the rail to itself. */
  private canBranch(step: Step): boolean {
    const { action } = step;
    if (action.kind === 'assign' && this.scope.typeOf(action.target)?.kind !== 'elementary') return false;
    if (action.kind === 'call' && action.arguments.some(({ value }) => this.scope.isBool(value) && !isContact(value)))
      return false;
    return ['coil', 'assign', 'call', 'fork'].includes(action.kind);
  }

  private canFork(first: Step, second: Step): boolean {
    if (first.source !== second.source || !this.canBranch(first) || !this.canBranch(second)) return false;
    const length = sharedLength(first, second);
    if (length === 0) return false;
    // With no record of the rungs, only a whole condition in common is taken as a sign of one.
    if (!first.source && length < Math.min(first.rung.length, second.rung.length)) return false;
    if (outputCount(first) + outputCount(second) > MOST_OUTPUTS) return false;
    return areIndependent(this.footprint(first), this.footprint(second));
  }

  /** Whether the next step may take the place of reading `label`, which it does once, in its own rung. */
  private restAfter(label: Expression, term: Expression, next: Step): Expression[] | undefined {
    const rest = next.rung.filter((one) => flat(one) !== flat(term));
    return rest.length < next.rung.length && mentions(next, label) === 1 ? rest : undefined;
  }

  private withoutBranch(step: Step, target: Expression, next: Step): Step | undefined {
    const rest = this.restAfter(target, target, next);
    if (!rest || mentions(step, target) > 1) return undefined;
    const use = this.later.findLast((one) => one !== next && mentions(one, target) > 0);
    if (use && overlap(this.footprint(use).reads, [pathOf(target)])) return undefined;
    if (outputCount(next) > 1 && overlap(this.footprint(next).writes, this.footprint(step).reads)) return undefined;
    const terms = new Set(step.rung.map(flat));
    return { ...next, rung: [...step.rung, ...rest.filter((one) => !terms.has(flat(one)))] };
  }

  private withEdgeContact(step: Step, { callee, block }: Call, next: Step): Step | undefined {
    const [watched] = step.rung;
    if (block.name !== 'R_TRIG' || step.rung.length !== 1 || !isReference(watched) || callee.kind !== 'name')
      return undefined;
    // A branch label or a coil of this rung may yet give way to its contacts, and a subscript may change.
    if (this.isBranch(watched) || holds(watched, hasVariableSubscript)) return undefined;
    if (this.coils.get(step.source)?.includes(flat(watched))) return undefined;
    const label = this.scope.label(callee.name);
    if (label?.class !== 'VAR' || label.retain || label.members) return undefined;
    const output = pathOf(member(callee, 'Q'));
    const contacts = within(next).flatMap(({ rung }) => rung.flatMap(openContactsOf));
    if (!contacts.some((one) => pathOf(one) === output) || this.earlier.get(callee.name.toUpperCase()))
      return undefined;
    if (this.later.reduce((total, one) => total + mentions(one, callee), 0) !== 1) return undefined;
    // The output of a pulse block may itself become an edge contact, which is no variable to watch.
    if (watched.kind !== 'name' && PULSE_BLOCKS.includes(this.blockName(watched))) return undefined;
    if (outputCount(next) > 1 && overlap(this.footprint(next).writes, this.footprint(step).reads)) return undefined;
    this.edges.set(output, watched);
    return next;
  }

  private blockName(value: Expression): string {
    return (value.kind === 'member' && this.scope.footprints.blockOf(this.scope.pou, value.of)?.name) || '';
  }

  private withPulseBox(step: Step, call: Call, next: Step): Step | undefined {
    if (call.callee.kind !== 'name' || !this.canBranch(next)) return undefined;
    const rest = this.restAfter(call.callee, member(call.callee, 'Q'), next);
    return rest && { ...step, action: { ...call, then: { pin: 'Q', step: { ...next, rung: rest, comments: [] } } } };
  }

  /** In ST, the later outputs of a rung read its first coil. Here they can have its contacts again. */
  private besideCoil({ rung, action, source }: Step, next: Step): Step | undefined {
    if (!source || action.kind !== 'coil' || action.storage || action.target.kind !== 'name') return undefined;
    const rest = this.restAfter(action.target, action.target, next);
    return rest && { ...next, rung: [...rung, ...rest] };
  }

  private joined(step: Step, next: Step): Step | undefined {
    const { action } = step;
    let whole: Step | undefined;
    if (action.kind === 'coil' && this.isBranch(action.target)) whole = this.withoutBranch(step, action.target, next);
    if (action.kind === 'call' && action.power === 'CLK' && !action.then && PULSE_BLOCKS.includes(action.block.name))
      whole = this.withEdgeContact(step, action, next) ?? this.withPulseBox(step, action, next);
    if (whole) return { ...whole, comments: [...step.comments, ...next.comments] };
    const beside = this.besideCoil(step, next) ?? next;
    return this.canFork(step, beside) ? forked(step, beside) : undefined;
  }

  prepend(step: Step): void {
    for (const [name, count] of mentionsIn([step])) this.earlier.set(name, (this.earlier.get(name) ?? 0) - count);
    for (let next = this.later.at(-1); next; next = this.later.at(-1)) {
      const whole = this.joined(step, next);
      if (!whole) break;
      step = whole;
      this.later.pop();
    }
    this.later.push(step);
  }
}

export function share(scope: Scope, steps: Step[], isBranch: (target: Expression) => boolean): Shared {
  const sharer = new Sharer(scope, steps, isBranch);
  for (const step of steps.toReversed()) sharer.prepend(step);
  return { steps: sharer.later.toReversed(), edges: sharer.edges };
}
