// Packs the goals of a scan model into as few scans as it can.
import type { Cell } from '../cell.ts';
import type { Random } from '../random.ts';
import { being, HIGH, invert, LOW, type Bit } from './circuit.ts';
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
/** A goal that took more conflicts than this is not solved again: its inputs are kept. */
const CONFLICTS_WORTH_KEEPING = 10;
/** Every so many scans the solver drops the gates of the goals that are done. */
const SCANS_PER_NARROWING = 8;
const LONGEST_DETOUR = 6;
const MOST_LATER_WRITES = 40;

interface Attempt {
  goal: Goal;
  failures: number;
  /** Chosen afresh in each round. */
  bits: Bit[];
  /** The solver's level once it was met. */
  level: number;
  isRepeated: boolean;
}

/** A bit that the scan before must leave true, and the solver's level at which that came up. */
interface Need {
  bit: Bit;
  level: number;
}

export class Planner {
  readonly model: ScanModel;
  readonly solver: Solver;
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

  /** What the goals added to the solver need, and the hidden bits that they count on. */
  plan(): { plan: Plan; hidden: Need[] } {
    const plan: Plan = { cells: [], clocks: new Map(), interrupts: [] };
    const hidden: Need[] = [];
    const words = new Map<Cell, Plan['cells'][number]>();
    for (const bit of this.solver.inputs()) {
      const source = this.model.sources[bit >> 1];
      const value = (bit & 1) === 0;
      if (source?.kind === 'cell') {
        const { cell } = source;
        let needed = source.width > 1 ? words.get(cell) : undefined;
        if (!needed) plan.cells.push((needed = { cell, mask: 0, value: 0 }));
        if (source.width > 1) words.set(cell, needed);
        needed.mask |= 1 << source.bit;
        needed.value |= Number(value) << source.bit;
      } else if (source?.kind === 'hidden')
        hidden.push({ bit: being(this.model.hidden(source.key), value), level: this.solver.levelOf(bit) });
      else if (source?.kind === 'clock') plan.clocks.set(source.periodMs, value);
      else if (source?.kind === 'interrupt') plan.interrupts.push(...(value ? [source.pointer] : []));
      else if (source) plan[source.kind] = value;
    }
    this.solver.clear();
    return { plan, hidden };
  }

  /** One that keeps failing among others may be impossible as it stands, which only shows when it is alone. */
  private isStillPossible(attempt: Attempt): boolean {
    if (attempt.failures !== PATIENCE) return true;
    attempt.failures++;
    const isPossible = this.lead(attempt);
    this.solver.clear();
    return isPossible;
  }

  /** Adds as many goals as fit to those in the solver, and those to `met`. Gives the rest. */
  private fill(pending: Attempt[], met: Attempt[]): Attempt[] {
    const { solver, random } = this;
    const rest: Attempt[] = [];
    for (const attempt of pending) {
      // The more often it has failed, the less often it is tried.
      const isPassedOver = attempt.failures > PATIENCE && random.below(attempt.failures - PATIENCE) > 0;
      const outcome = isPassedOver ? 'excluded' : solver.add(attempt.bits, BRIEF_EFFORT);
      attempt.level = solver.level;
      (outcome === 'met' ? met : rest).push(attempt);
      if (outcome === 'blocked' || outcome === 'abandoned') attempt.failures++;
      if (outcome === 'abandoned' && attempt.failures > PATIENCE) attempt.failures += 10;
    }
    return rest;
  }

  /**
   * The scan for the goals that are `met`, after one that leaves the edge memories as it needs them. Where that one
   * cannot serve them all, the goals that go without are `missed`.
   */
  private scans(met: Attempt[]): { plans: Plan[]; missed: Set<Attempt> } {
    const { plan, hidden } = this.plan();
    const missed = new Set<Attempt>();
    if (plan.firstScan || hidden.length === 0) return { plans: [plan], missed };
    let owner = 0;
    for (const { bit, level } of hidden) {
      while (met[owner].level < level) owner++;
      if (this.solver.add([bit], BRIEF_EFFORT) !== 'met' && owner > 0) missed.add(met[owner]);
    }
    return { plans: [this.plan().plan, plan], missed };
  }

  /** Scans that between them meet each goal once. */
  *round(goals: Goal[]): Generator<Plan[]> {
    const { solver } = this;
    let pending = this.random.shuffled(goals.filter((goal) => !this.hopeless.has(goal))).map((goal): Attempt => {
      const bits = this.solutions.get(goal) ?? this.bitsOf(goal, true);
      return { goal, failures: 0, bits, level: 0, isRepeated: false };
    });
    while (pending.length) {
      if (++this.planned % SCANS_PER_NARROWING === 0) solver.narrow();
      pending = pending.filter((attempt) => this.isStillPossible(attempt));
      const first = pending.findIndex((attempt) => this.lead(attempt));
      if (first < 0) return;
      const met = [{ ...pending[first], level: solver.level }];
      pending = this.fill(pending.slice(first + 1), met);
      const { plans, missed } = this.scans(met);
      for (const attempt of missed) if (!attempt.isRepeated) pending.push({ ...attempt, isRepeated: true });
      yield plans;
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
