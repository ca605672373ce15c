// Joins the scan model of one side to its running program: what is still unseen, and how to get there from here.
import { deviceCell, openCell } from '../cell.ts';
import type { Random } from '../random.ts';
import { being, invert, type Bit } from '../search/circuit.ts';
import { loopCounts } from '../search/loop-counts.ts';
import { BRIEF_EFFORT, Planner, type Plan } from '../search/planner.ts';
import type { ScanModel, TimerUse } from '../search/scan-model.ts';
import { SEEN_FALSE, SEEN_TRUE } from '../simulation.ts';
import type { Watch } from '../watch.ts';
import type { Pairing, Signal } from './pairing.ts';

const OUTCOMES_PER_SCAN = 40;
const GOALS_PER_SCAN = 1500;
/** Where goals reach into much of the circuit, a scan from power-on takes fewer of them. */
const MOST_EFFORT_PER_SCAN = 100_000;

export class Guide {
  readonly side: number;
  readonly planner: Planner;
  readonly loopCounts: Signal[];
  private readonly random: Random;
  private readonly seen: Uint8Array;
  private outcomes: { probe: number; flag: number; bit: Bit }[];
  /** The values that the program writes itself, with their bits in the model. */
  private readonly state: { watch: Watch; bits: Bit[] }[];
  private readonly timers: (TimerUse & Record<'coil' | 'contact' | 'value', Watch>)[];
  private readonly goals: Bit[][];
  /** The goals that this run from power-on has not met. */
  private fresh: Bit[][] = [];

  constructor(pairing: Pairing, side: number, model: ScanModel, random: Random) {
    const { simulation } = pairing.sides[side];
    this.side = side;
    this.planner = new Planner(model, random);
    this.loopCounts = loopCounts(model).flatMap((cell) => pairing.signalOf(side, cell) ?? []);
    this.random = random;
    this.seen = simulation.seen;
    this.outcomes = [...model.outcomes].flatMap(([probe, [off, on]]) => [
      { probe, flag: SEEN_FALSE, bit: off },
      { probe, flag: SEEN_TRUE, bit: on },
    ]);
    this.state = model.cellInputs.flatMap(({ cell, bits }) => {
      const signal = pairing.signalOf(side, cell);
      const watch = signal?.isInput ? undefined : signal?.watches[side];
      return watch ? { watch, bits } : [];
    });
    this.timers = model.timers.map((timer) => {
      const [coil, contact, value] = (['coil', 'contact', 'value'] as const).map((part) =>
        openCell(simulation, deviceCell(timer.area, timer.number, part)),
      );
      return { ...timer, coil, contact, value };
    });
    this.goals = model.goals.map(({ bits, routes }) => bits.concat(routes[0].bits));
  }

  /** The outcomes that no scan has had. */
  unseen(): Bit[] {
    const { seen } = this;
    this.outcomes = this.outcomes.filter(({ probe, flag }) => !(seen[probe] & flag));
    return this.outcomes.map(({ bit }) => bit);
  }

  /** For each timer device that is running: the time to just before, or to exactly when, it runs out. */
  timesLeft(): number[] {
    return this.timers
      .filter(({ coil, contact }) => coil.get() && !contact.get())
      .map(({ preset, value, baseMs }) => {
        const units = preset - value.get();
        return (units > 1 && this.random.next() < 0.5 ? units - 1 : units) * baseMs;
      });
  }

  startRun(): void {
    this.fresh = this.random.shuffled(this.goals);
  }

  /** Inputs that take the program, from the state it is in, to where it has not been. */
  nextInputs(isFirstScan: boolean): Plan {
    const { planner, fresh } = this;
    const { model, solver } = planner;
    solver.fix(being(model.firstScan, isFirstScan));
    solver.fix(invert(model.longScan));
    for (const { watch, bits } of this.state) {
      const value = watch.get();
      for (let i = 0; i < bits.length; i++) solver.fix(bits[i] ^ (~(value >> i) & 1));
    }
    solver.settle();
    // Turning outputs on comes first, as that is what moves a sequence on.
    const wishes = this.random.shuffled(this.unseen().filter((bit) => !solver.isFalse(bit)));
    const limit = solver.effort + MOST_EFFORT_PER_SCAN;
    for (const bit of wishes.slice(0, OUTCOMES_PER_SCAN)) if (solver.effort < limit) solver.add([bit], BRIEF_EFFORT);
    const tried = fresh.splice(-GOALS_PER_SCAN);
    fresh.unshift(...tried.filter((bits) => solver.effort > limit || solver.add(bits, BRIEF_EFFORT / 10) !== 'met'));
    return planner.plan();
  }
}
