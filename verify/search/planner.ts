// Packs the goals of a scan model into as few scans as it can.
import type { Cell } from '../cell.ts';
import type { Random } from '../random.ts';
import { being, BEYOND_REACH, HIGH, invert, LOW, type Bit } from './circuit.ts';
import type { Goal, ScanModel, Write } from './scan-model.ts';
import { Solver, type Outcome } from './solver.ts';

/** What one scan needs. Whatever it does not name is free. */
export interface Plan {
  /** The bits in `mask` must be as in `value`. */
  cells: { cell: Cell; mask: number; value: number }[];
  clocks: Map<number, boolean>;
  firstScan?: boolean;
  longScan?: boolean;
  answered?: boolean;
  interrupts: number[];
}

/** The solver's effort for a goal among others, for one alone, and for showing that an outcome is impossible. */
export const BRIEF_EFFORT = 10_000;
const EFFORT_ALONE = 300_000;
const EFFORT_OF_PROOF = 1_000_000;
/** After this much has gone into goals that were given up, the rest get only a brief try. */
const MOST_WASTED = 12_000_000;
const PATIENCE = 3;
const MOST_DOUBTS = 2;
/** A goal that took more conflicts than this is not solved again: its inputs are kept. */
const CONFLICTS_WORTH_KEEPING = 10;
/** Every so many scans the solver drops the gates of the goals that are done. */
const SCANS_PER_NARROWING = 8;
const LARGE_CIRCUIT = 500_000;
const LONGEST_DETOUR = 6;
const MOST_LATER_WRITES = 40;

interface Attempt {
  goal: Goal;
  failures: number;
  /** Chosen afresh in each round. */
  bits: Bit[];
  /** How often it was met in a way that the programs might not follow. */
  doubts: number;
}

export class Planner {
  readonly model: ScanModel;
  readonly solver: Solver;
  /** Plans the scan before, which leaves the edge memories as the goals in `solver` need them. */
  private readonly earlier: Solver;
  private readonly random: Random;
  private readonly singles = new Map<Bit, Goal>();
  private wasted = 0;
  private planned = 0;
  private readonly solutions = new Map<Goal, Bit[]>();
  private readonly hopeless = new Set<Goal>();

  constructor(model: ScanModel, random: Random) {
    this.model = model;
    this.random = random;
    this.solver = new Solver(model.circuit, random);
    this.earlier = new Solver(model.circuit, random);
  }

  /** Adds the bits that let a write show at the end of the scan: no later write hides it, or something reads it first. */
  private show(bits: Bit[], write: Write, depth = 0): void {
    const start = bits.length;
    let { readers } = write;
    for (let later = write.next; later && bits.length - start < MOST_LATER_WRITES; later = later.next) {
      if (later.enable === HIGH) {
        if (readers.length === 0 || depth >= LONGEST_DETOUR) return void (bits.length = start);
        const reader = this.random.pick(readers);
        bits.push(...reader.bits);
        return reader.write && this.show(bits, reader.write, depth + 1);
      }
      if (later.enable !== LOW) bits.push(invert(later.enable));
      if (later.readers.length) readers = readers.concat(later.readers);
    }
  }

  private bitsOf(goal: Goal, shown: boolean): Bit[] {
    const route = this.random.pick(goal.routes);
    const bits = goal.bits.concat(route.bits);
    if (shown && route.write) this.show(bits, route.write);
    return bits;
  }

  private addAlone(bits: Bit[], effort = EFFORT_ALONE): Outcome {
    const before = this.solver.effort;
    const outcome = this.solver.add(bits, this.wasted < MOST_WASTED ? effort : BRIEF_EFFORT);
    if (outcome === 'abandoned') this.wasted += this.solver.effort - before;
    return outcome;
  }

  /** Adds a goal to an empty solver, giving up first on its route and then on being shown. False if it is hopeless. */
  private lead(attempt: Attempt): boolean {
    const { solver } = this;
    const { goal } = attempt;
    const { conflicts } = solver;
    let outcome = this.addAlone(attempt.bits);
    for (let tries = 1; outcome === 'impossible' && tries <= 3; tries++) {
      const bits = this.bitsOf(goal, tries < 3);
      if (bits.length !== attempt.bits.length || bits.some((bit, i) => bit !== attempt.bits[i]))
        outcome = this.addAlone((attempt.bits = bits));
    }
    if (outcome !== 'met') this.hopeless.add(goal);
    else if (solver.conflicts - conflicts > CONFLICTS_WORTH_KEEPING)
      this.solutions.set(goal, (attempt.bits = solver.inputs()));
    return outcome === 'met';
  }

  /** What the goals added to a solver need. It forgets them. */
  plan(solver = this.solver): Plan {
    const plan: Plan = { cells: [], clocks: new Map(), interrupts: [] };
    const words = new Map<Cell, Plan['cells'][number]>();
    for (const bit of solver.inputs()) {
      const source = this.model.sources[bit >> 1];
      const value = (bit & 1) === 0;
      if (source?.kind === 'cell') {
        const { cell } = source;
        let needed = source.width > 1 ? words.get(cell) : undefined;
        if (!needed) plan.cells.push((needed = { cell, mask: 0, value: 0 }));
        if (source.width > 1) words.set(cell, needed);
        needed.mask |= 1 << source.bit;
        needed.value |= Number(value) << source.bit;
      } else if (source?.kind === 'clock') plan.clocks.set(source.periodMs, value);
      else if (source?.kind === 'interrupt') plan.interrupts.push(...(value ? [source.pointer] : []));
      else if (source && source.kind !== 'hidden') plan[source.kind] = value;
    }
    solver.clear();
    return plan;
  }

  /** One that keeps failing among others may be impossible as it stands, which only shows when it is alone. */
  private isStillPossible(attempt: Attempt): boolean {
    if (attempt.failures !== PATIENCE) return true;
    attempt.failures++;
    const isPossible = this.lead(attempt);
    // A mode relay feeds the gates of all goals so far. In a very large program, each goal alone would visit them all.
    if (this.model.circuit.size > LARGE_CIRCUIT) this.solver.narrow();
    else this.solver.clear();
    return isPossible;
  }

  /**
   * Has the scan before arrange the hidden bits that the goals since `level` count on. If it `insists`, it does nothing
   * and gives false where that fails, or where they count on a value that the model does not follow.
   */
  private arrange(level: number, insists: boolean): boolean {
    const { model, earlier } = this;
    const needs: Bit[] = [];
    for (const bit of this.solver.inputs(level)) {
      const source = model.sources[bit >> 1];
      if (source?.kind === 'hidden') needs.push(being(model.hidden(source.key), (bit & 1) === 0));
      else if (insists && model.circuit.costs[bit] >= BEYOND_REACH) return false;
    }
    if (insists) return needs.length === 0 || earlier.add(needs, BRIEF_EFFORT) === 'met';
    for (const bit of needs) earlier.add([bit], BRIEF_EFFORT);
    return true;
  }

  /** Adds a goal to those in the solver, if it fits. */
  private join(attempt: Attempt): boolean {
    const { solver } = this;
    // The more often it has failed, the less often it is tried.
    if (attempt.failures > PATIENCE && this.random.below(attempt.failures - PATIENCE) > 0) return false;
    const { level } = solver;
    const outcome = solver.add(attempt.bits, BRIEF_EFFORT);
    if (outcome === 'blocked' || outcome === 'abandoned') attempt.failures++;
    if (outcome === 'abandoned' && attempt.failures > PATIENCE) attempt.failures += 10;
    if (outcome !== 'met') return false;
    if (this.arrange(level, attempt.doubts++ < MOST_DOUBTS)) return true;
    solver.backTo(level);
    return false;
  }

  /** Scans that between them meet each goal once, each after the one that prepares it, if it needs that. */
  *round(goals: Goal[]): Generator<Plan[]> {
    const { solver, earlier } = this;
    let pending = this.random.shuffled(goals.filter((goal) => !this.hopeless.has(goal))).map((goal): Attempt => {
      const bits = this.solutions.get(goal) ?? this.bitsOf(goal, true);
      return { goal, bits, failures: 0, doubts: 0 };
    });
    while (pending.length) {
      if (++this.planned % SCANS_PER_NARROWING === 0) for (const one of [solver, earlier]) one.narrow();
      pending = pending.filter((attempt) => this.isStillPossible(attempt));
      const first = pending.findIndex((attempt) => this.lead(attempt));
      if (first < 0) return;
      this.arrange(0, false);
      pending = pending.filter((attempt, i) => i > first && !this.join(attempt));
      const isPrepared = earlier.level > 0;
      const [before, plan] = [this.plan(earlier), this.plan(solver)];
      yield isPrepared && !plan.firstScan ? [before, plan] : [plan];
    }
  }

  /** The goal of making one bit true. It is the same each time, so that a hopeless one is dropped for good. */
  goalFor(bit: Bit): Goal {
    const goal = this.singles.get(bit) ?? { bits: [bit], routes: [{ bits: [] }] };
    this.singles.set(bit, goal);
    return goal;
  }

  /** Whether no state and no input can make the bit true. */
  isImpossible(bit: Bit): boolean {
    const outcome = this.addAlone([bit], EFFORT_OF_PROOF);
    this.solver.clear();
    return outcome === 'impossible';
  }
}
