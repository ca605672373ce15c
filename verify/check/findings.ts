// Gathers the differences that the search runs into, one for each cause.
import type { Origin } from '../../model/origin.ts';
import { Causes } from '../explain/causes.ts';
import { differenceOf, type Difference } from '../explain/difference.ts';
import { Replay, Taint, type Root } from '../explain/replay.ts';
import type { Edit } from '../explain/rung-changes.ts';
import { inputsAlone, isFromPowerOn, shrink } from '../explain/shrink.ts';
import type { Bench, Mismatch, Step } from './bench.ts';

/** A rung that is not the same in two ladder revisions. */
export interface RungChange {
  kind: Edit['kind'];
  before?: { origin: Origin; text: string };
  after?: { origin: Origin; text: string };
  /** `possible`: a value that it bears on differs, and another change may be the cause. */
  effect: 'altered' | 'possible' | 'none-found';
  /** Positions in `differences`, counted from 1. */
  differences: number[];
}

/** A known mismatch is traced again each time its count has grown by this factor, as it may have another cause. */
const RETRACE_GROWTH = 1.4;
/** How many scans a run may go on after it first differed. */
const LONGEST_SEQUEL = 24;
/** How many other values a difference names. */
const MOST_CONSEQUENCES = 20;

export class Findings {
  private readonly bench: Bench;
  private readonly most: number;
  private readonly brief: boolean;
  private readonly roots = new Map<string, Root>();
  private readonly hits = new Map<string, { count: number; due: number }>();
  private readonly everDiffered = new Map<string, Mismatch>();
  private run: { history: Step[]; taint: Taint; lastScan: number } | undefined;
  private runs = 0;
  private knownCauses: Causes | undefined;
  private replay: Replay | undefined;
  /** Whether any scan differed. */
  hasDiffered = false;

  /** With `brief` it only records that a scan differed. */
  constructor(bench: Bench, most: number, brief = false) {
    this.bench = bench;
    this.most = most;
    this.brief = brief;
  }

  /** Made on first use, since most checks find nothing to explain. */
  get causes(): Causes {
    return (this.knownCauses ??= new Causes(this.bench.pairing));
  }

  /** Whether the search can stop. */
  get isFull(): boolean {
    return this.brief ? this.hasDiffered : this.roots.size >= this.most;
  }

  /**
   * Called when the bench's last step differed. True if the run should go on: one in so many does, so that a fault
   * that shows at once cannot hide one that takes several scans.
   */
  note(): boolean {
    this.hasDiffered = true;
    if (this.brief) return false;
    const { bench, causes } = this;
    const { history } = bench;
    if (this.run?.history !== history) {
      const goesOn = this.runs++ % (LONGEST_SEQUEL / 2) === 0;
      this.run = { history, taint: new Taint(causes), lastScan: history.length + (goesOn ? LONGEST_SEQUEL : 0) };
    }
    const { fresh, free } = this.run.taint.add(bench.mismatches());
    for (const one of fresh) this.everDiffered.set(one.device, one);
    const suspects = fresh.filter(
      (one, i) => free.has(one) && !fresh.some((source, n) => n < i && causes.reads(one, source)),
    );
    if (suspects.filter((one) => this.isDue(one)).length) this.explain([...history]);
    return !bench.hasFault && history.length < this.run.lastScan;
  }

  private isDue({ device }: Mismatch): boolean {
    const hits = this.hits.get(device) ?? { count: 0, due: 1 };
    this.hits.set(device, hits);
    if (++hits.count < hits.due) return false;
    hits.due = hits.count * RETRACE_GROWTH;
    return true;
  }

  private explain(history: Step[]): void {
    const replay = (this.replay ??= new Replay(this.bench.pairing, this.causes));
    const found = replay.rootsOf(history);
    for (const root of found) {
      const again = (steps: Step[]): Root | undefined =>
        replay
          .rootsOf(steps, root.mismatch.device)
          .find(({ key, mismatch }) => key === root.key && mismatch.device === root.mismatch.device);
      const known = this.knownAs(root);
      if (known ? isFromPowerOn(known.steps) : this.isFull) continue;
      let best = known ? again(inputsAlone(history)) : root;
      if (!best) continue;
      shrink(best.steps, (steps) => {
        const shown = again(steps);
        best = shown ?? best;
        return shown?.steps;
      });
      const siblings = replay
        .rootsOf(best.steps)
        .filter(({ key, mismatch }) => key === root.key && mismatch.device !== root.mismatch.device);
      const others = [...siblings.flatMap((one) => [one.mismatch, ...one.consequences]), ...best.consequences];
      const consequences = [...new Map(others.map((one) => [one.device, one])).values()].slice(0, MOST_CONSEQUENCES);
      this.roots.set(known?.key ?? root.key, { ...best, key: known?.key ?? root.key, consequences });
    }
  }

  /** A sighting that an edit already blamed can account for is no new difference. */
  private knownAs({ key, edits }: Root): Root | undefined {
    const isPart = (known: Root): boolean =>
      known.edits.length > 0 && known.edits.every((edit) => edits.includes(edit));
    return this.roots.get(key) ?? [...this.roots.values()].find(isPart);
  }

  get differences(): Difference[] {
    return [...this.roots.values()].map((root) =>
      differenceOf(root, this.bench.pairing.sides, this.causes, this.replay?.valuesOver(root) ?? []),
    );
  }

  /** For two ladder revisions. */
  get changes(): RungChange[] | undefined {
    const { causes } = this;
    const { outputsOnly, ignore } = this.bench.pairing.options;
    const roots = [...this.roots.values()];
    // Where values go uncompared, the nearest edit may only pass on what an earlier one did.
    const isSole = ({ edits, mismatch }: Root): boolean =>
      edits.length === 1 &&
      (!(outputsOnly || ignore?.length) || new Set(causes.editsBehind(mismatch).flat()).size === 1);
    const doubted = new Set([
      ...causes.editsOf([...this.everDiffered.values()].flatMap((one) => causes.writersOf(one))),
      ...roots.filter((root) => !isSole(root)).flatMap(({ mismatch }) => causes.editsBehind(mismatch).flat()),
    ]);
    return causes.edits?.map((edit) => {
      const [before, after] = edit.rungs.map((rung) => rung && { origin: rung.origin, text: rung.text });
      const own = roots.filter(({ edits }) => edits.includes(edit));
      const isProven = own.some((root) => isSole(root) && causes.isCertain(root.mismatch));
      return {
        kind: edit.kind,
        ...(before && { before }),
        ...(after && { after }),
        effect: isProven ? 'altered' : own.length || doubted.has(edit) ? 'possible' : 'none-found',
        differences: own.map((root) => roots.indexOf(root) + 1),
      };
    });
  }
}
