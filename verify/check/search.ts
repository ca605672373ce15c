// Drives the bench: first from power-on with inputs alone, then from forced states.
import type { Origin } from '../../model/origin.ts';
import { interruptPeriodMs } from '../../model/special.ts';
import type { Random } from '../random.ts';
import type { Plan } from '../search/planner.ts';
import type { Goal } from '../search/scan-model.ts';
import { LONGEST_SCAN_MS } from '../simulation.ts';
import { storedCode } from './automatic.ts';
import type { Bench, Step } from './bench.ts';
import type { Findings } from './findings.ts';
import type { Guide } from './guide.ts';
import type { Signal } from './pairing.ts';
import { Stimuli, type Pool, type Settings } from './stimuli.ts';

const POWER_ON_RUNS = 4;
const POWER_ON_SCANS = 100;
const RANDOM_SCANS = 300;
/** Forced runs are short, so that a difference comes with a short history. */
const FORCED_RUN = 24;
/** A scan that only prepares the next has few values drawn anew. */
const SHARE_IN_PREPARATION = 0.2;
const MOST_WAITS = 3;
/** Every goal is met in each round, with the free values drawn anew. The rounds end when both counts of a row are reached. */
const ENOUGH = [
  { rounds: 2, scans: 1250 },
  { rounds: 6, scans: 400 },
  { rounds: 12, scans: 0 },
];
const MOST_PLANNED_SCANS = 30_000;
export const MOST_STOPS = 20;
const FOCUSED_ROUNDS = 60;
const MOST_FOCUSED_SCANS = 2000;
const NEIGHBOURS = [-3, -2, -1, 0, 1, 2, 3];
const COVERAGE_ROUNDS = 40;
const POWER_CUTS = 16;
const SCAN_TIMES = [1, 3, 10, 10, 10, 25, 100, 100, 333, 1000, 5000];

const NO_PLAN: Plan = { cells: [], clocks: new Map(), interrupts: [] };
const isInput = (signal: Signal): boolean => signal.isInput;
const isForcible = (signal: Signal): boolean => signal.forcible;

function withoutInitialised(step: Step): Step {
  if (!step.signals.some(({ initialised }) => initialised)) return step;
  const isFree = (_: unknown, i: number): boolean => !step.signals[i].initialised;
  return { ...step, signals: step.signals.filter(isFree), values: step.values.filter(isFree) };
}

export class Search {
  private readonly bench: Bench;
  private readonly guides: Guide[];
  private readonly findings: Findings;
  private readonly random: Random;
  private readonly stimuli: Stimuli;
  private readonly effort: number;
  /** The scans that neither side could finish. */
  stops = 0;
  private readonly pointers: number[];
  private readonly takesPowerCycles: boolean;
  private readonly longestScanMs: number;
  private forciblePool: Pool | undefined;

  constructor(bench: Bench, guides: Guide[], findings: Findings, random: Random, effort: number) {
    this.bench = bench;
    this.guides = guides;
    this.findings = findings;
    this.random = random;
    this.effort = effort;
    this.stimuli = new Stimuli(
      bench.pairing,
      guides.flatMap(({ loopCounts }) => loopCounts),
      random,
    );
    this.takesPowerCycles =
      storedCode(bench.pairing.sides.map(({ project }) => project))?.stored?.takesPowerCycles ?? true;
    this.longestScanMs = Math.min(
      ...bench.pairing.sides.map(({ project }) => project.automatic?.longestScanMs ?? Infinity),
    );
    this.pointers = [...new Set(bench.pairing.sides.flatMap(({ simulation }) => simulation.interrupts))];
  }

  /** A scan that does not end costs as much as thousands that do. */
  private get isOver(): boolean {
    return this.findings.isFull || this.stops >= MOST_STOPS;
  }

  /** A long wait becomes several scans, where a compiled list could not count it in one. */
  private take(step: Step): void {
    const { bench, longestScanMs: longest } = this;
    if (step.powerCycle && !this.takesPowerCycles) {
      bench.reset();
      return this.take({ ...step, powerCycle: false });
    }
    const isFirst = step.powerCycle || bench.clockMs === undefined;
    const result = bench.run({
      ...(isFirst ? withoutInitialised(step) : step),
      elapsedMs: Math.min(step.elapsedMs, longest),
    });
    if (result === 'same' && !isFirst && step.elapsedMs > longest)
      this.take({ signals: [], values: [], elapsedMs: step.elapsedMs - longest });
    if (result === 'different' && this.findings.note()) return;
    if (result !== 'same') bench.reset();
    if (result === 'stopped') this.stops++;
  }

  private carryOut(plan: Plan, side: number, values: Settings, leastMs: number): void {
    const { cpu } = this.bench.pairing.sides[side].project;
    const periods = plan.interrupts.map((pointer) => interruptPeriodMs(cpu, pointer) ?? 0);
    const step = this.stimuli.step(plan, side, values, this.bench.clockMs, Math.max(leastMs, ...periods));
    const events = plan.interrupts.filter((pointer) => this.pointers.includes(pointer));
    const chance = this.pointers.length && this.random.next() < 0.1 ? [this.random.pick(this.pointers)] : [];
    this.take({ ...step, interrupts: [...new Set([...events, ...chance])] });
  }

  /** The time that each running TON, TOF and TP has left. */
  private countdowns(): number[] {
    const times = this.guides.flatMap(({ planner }) => planner.model.countdowns.flatMap((left) => left()));
    return times.map((time) => Math.min(Math.max(Math.ceil(time), 1), LONGEST_SCAN_MS));
  }

  /** The time to just before, or to exactly when, some running timer runs out. */
  private timeToNextTimer(): number | undefined {
    const remaining = this.guides.flatMap((guide) => guide.timesLeft());
    remaining.push(...this.countdowns());
    if (remaining.length === 0) return undefined;
    const time = this.random.next() < 0.6 ? remaining.reduce((a, b) => Math.min(a, b)) : this.random.pick(remaining);
    return Math.min(Math.max(Math.ceil(time), 1), LONGEST_SCAN_MS);
  }

  /** `watch` is called after each scan. */
  fromPowerOn(watch: () => void): void {
    const { bench, random, guides } = this;
    const inputs = this.stimuli.pool(isInput);
    for (let run = 0; run < POWER_ON_RUNS && !this.isOver; run++) {
      bench.reset();
      for (const guide of guides) guide.startRun();
      for (let scan = 0; scan < POWER_ON_SCANS * this.effort && !this.isOver; scan++) {
        const turn = random.below(guides.length);
        const rests = random.next() < 0.4;
        const plan = rests || guides.length === 0 ? NO_PLAN : guides[turn].nextInputs(bench.clockMs === undefined);
        // A change of inputs would often stop the timer that is waited for.
        const wait = rests && random.next() < 0.7 ? this.timeToNextTimer() : undefined;
        const share = rests ? random.pick(wait ? [0, 0, 0, 0.02] : [0, 0, 0.02, 0.2]) : 0.05;
        const values = this.stimuli.values(inputs, bench.history.length === 0 && run > 0 ? 1 : share);
        const elapsedMs = wait ?? random.pick(SCAN_TIMES);
        this.carryOut(
          { ...plan, firstScan: run > 1 && random.next() < 0.03 },
          guides[turn]?.side ?? 0,
          values,
          elapsedMs,
        );
        watch();
      }
    }
  }

  /** Ask for it after the runs from power-on, which can show that a signal must not be forced. */
  private get forcible(): Pool {
    return (this.forciblePool ??= this.stimuli.pool(isForcible));
  }

  private force(plans: Plan[], side: number): void {
    const { bench, random, stimuli } = this;
    if (bench.history.length >= FORCED_RUN) bench.reset();
    // A plan for a later scan needs a first one before it.
    if (bench.clockMs === undefined && !plans[0].firstScan)
      this.carryOut(NO_PLAN, side, { signals: [], values: [] }, 0);
    for (const plan of plans) {
      const share = plan === plans.at(-1) ? 1 : SHARE_IN_PREPARATION;
      this.carryOut(plan, side, stimuli.values(this.forcible, share), random.below(2));
    }
    // Now and then the programs go on by themselves, which shows what only their hidden state holds.
    if (random.next() < 0.25) this.carryOut(NO_PLAN, side, { signals: [], values: [] }, random.pick(SCAN_TIMES));
    // A standard timer cannot be forced, so each chance to see one run out is taken.
    for (let waits = 0, times = this.countdowns(); waits < MOST_WAITS && times.length; waits++) {
      const time = waits === 0 || random.next() < 0.5 ? Math.min(...times) : random.pick(times);
      this.carryOut(NO_PLAN, side, { signals: [], values: [] }, time);
      times = this.countdowns();
    }
  }

  private round({ side, planner }: Guide, goals: Goal[], lastScan: number): void {
    for (const plans of planner.round(goals)) {
      this.force(plans, side);
      if (this.isOver || this.bench.scans > lastScan) return;
    }
  }

  /** Works on the rungs that differ in text, and those beside them, from many states. `edited` holds their origins. */
  aroundEdits(edited: Set<Origin>): void {
    const lastScan = this.bench.scans + MOST_FOCUSED_SCANS * this.effort;
    const focused = this.guides.map(({ side, planner }) => {
      const { probes } = this.bench.pairing.sides[side].simulation;
      const near = new Set(
        probes.flatMap(({ origin }, probe) => (edited.has(origin) ? NEIGHBOURS.map((step) => probe + step) : [])),
      );
      return planner.model.goals.filter(({ probe }) => probe !== undefined && near.has(probe));
    });
    this.bench.reset();
    for (let round = 0; round < FOCUSED_ROUNDS * this.effort && !this.isOver && this.bench.scans < lastScan; round++) {
      this.guides.forEach((guide, i) => this.isOver || this.round(guide, focused[i], lastScan));
    }
  }

  /** Chance seldom cuts the power just while the one relay that lost its latch is on. */
  acrossPowerCuts(): void {
    if (!this.takesPowerCycles) return;
    const { bench, stimuli } = this;
    const allOn = (signals: Signal[]): Step => ({ signals, values: signals.map(() => 1), elapsedMs: 1 });
    const values = bench.pairing.signals.filter((one) => one.forcible && one.compared && !one.initialised);
    bench.reset();
    for (const side of [0, 1]) {
      bench.prepare(side, allOn(values));
      bench.prepare(side, { ...allOn([]), powerCycle: true });
    }
    const unequal = values.filter(({ watches: [a, b] }) => a?.get() !== b?.get());
    const isUnequal = new Set(unequal);
    const others = stimuli.pool((signal) => signal.isInput && !isUnequal.has(signal));
    bench.reset();
    for (let cut = 0; unequal.length > 0 && cut < POWER_CUTS && !this.isOver; cut++) {
      const inputs = stimuli.values(others, cut ? 1 : 0);
      this.take({ ...inputs, elapsedMs: 1 });
      this.take(allOn(unequal));
      this.take({ ...inputs, elapsedMs: 1, powerCycle: true });
      bench.reset();
    }
  }

  fromForcedStates(): void {
    const { bench, guides, random, effort } = this;
    bench.reset();
    const start = bench.scans;
    const lastScan = start + MOST_PLANNED_SCANS * effort;
    for (let round = 0; !this.isOver; round++) {
      if (ENOUGH.some(({ rounds, scans }) => round >= rounds * effort && bench.scans - start >= scans * effort)) break;
      for (const guide of guides) if (!this.isOver) this.round(guide, guide.planner.model.goals, lastScan);
    }
    for (let scan = 0; scan < RANDOM_SCANS * effort && !this.isOver; scan++) {
      if (bench.history.length >= FORCED_RUN) bench.reset();
      const plan = { ...NO_PLAN, firstScan: random.next() < 0.05, longScan: random.next() < 0.03 };
      this.carryOut(plan, 0, this.stimuli.values(this.forcible, random.pick([0.05, 0.3, 1])), random.pick(SCAN_TIMES));
    }
    // What the model does not follow, such as reals, is left to chance: the same goals again, with other values.
    for (let round = 0; round < COVERAGE_ROUNDS * effort && !this.isOver; round++) {
      for (const guide of guides)
        this.round(
          guide,
          guide.unseen().map((bit) => guide.planner.goalFor(bit)),
          lastScan + RANDOM_SCANS * 5,
        );
    }
  }
}
