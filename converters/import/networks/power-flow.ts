// Contacts in series and in parallel. Branches that part and join again keep what they share in front.
//
//     A AND (B OR C)       and not       (A AND B) OR (A AND C)
import { and, isConstant, or, TRUE } from '../../../model/build.ts';
import { groupBy } from '../../../model/groups.ts';
import type { Expression } from '../../../model/syntax.ts';
import { elementary } from '../../../model/types.ts';
import type { Steps } from './steps.ts';

export const RUNG = 'Rung';

export class PowerFlow {
  private readonly steps: Steps;
  /** For a result in series: what it ANDs to the one that it implies. */
  private readonly terms = new Map<Expression, Expression>();
  private readonly joins = new Map<string, Expression>();

  constructor(steps: Steps) {
    this.steps = steps;
  }

  /** `power` is a result or a constant. `term` is read now. */
  series(power: Expression, term: Expression): Expression {
    const held = this.steps.hold(term, RUNG, term.at);
    const value = and(power, held);
    const result = this.steps.define({ value, type: elementary('BOOL'), stem: RUNG, implies: power }, { at: term.at });
    this.terms.set(result, held);
    return result;
  }

  parallel(branches: Expression[]): Expression {
    if (branches.some((branch) => isConstant(branch, true))) return TRUE;
    if (!branches.every((branch) => this.steps.results.has(branch))) return or(...branches);
    const key = branches.map((branch) => (branch.kind === 'name' ? branch.name : '')).join();
    const known = this.joins.get(key);
    if (known) return known;
    const paths = branches.map((branch) => this.pathTo(branch));
    const shared = sharedLength(paths, 0);
    const rest = this.either(paths, shared);
    const joined = shared > 0 ? this.series(paths[0][shared - 1], rest) : this.steps.hold(rest, RUNG, undefined);
    this.joins.set(key, joined);
    return joined;
  }

  /** The results in series from the rail, or from whatever else gives the power. */
  private pathTo(end: Expression): Expression[] {
    const path: Expression[] = [];
    for (let next: Expression | undefined = end; next && !isConstant(next, true);) {
      path.push(next);
      next = this.terms.has(next) ? this.steps.results.get(next)?.implies : undefined;
    }
    return path.reverse();
  }

  /** The OR of the paths, each from position `from` on. */
  private either(paths: Expression[][], from: number): Expression {
    if (paths.some((path) => path.length === from)) return TRUE;
    const groups = groupBy(paths, (path) => path[from]);
    const branches = [...groups.values()].map((group) => {
      const to = sharedLength(group, from);
      const stretch =
        from === 0 ? [group[0][to - 1]] : group[0].slice(from, to).map((one) => this.terms.get(one) ?? one);
      return and(...stretch, this.either(group, to));
    });
    return or(...branches);
  }
}

function sharedLength(paths: Expression[][], from: number): number {
  let length = from;
  while (length < paths[0].length && paths.every((path) => path[length] === paths[0][length])) length++;
  return length;
}
