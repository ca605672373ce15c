// Runs a stimulus again, on traced programs of its own so that coverage stays as the search left it.
import type { Origin } from '../../model/origin.ts';
import { openCell } from '../cell.ts';
import { Bench, type Mismatch, type Step } from '../check/bench.ts';
import { Pairing, type Side, type Signal } from '../check/pairing.ts';
import type { Trace } from '../simulation.ts';
import { startSimulation } from '../start.ts';
import type { Causes } from './causes.ts';
import type { Edit } from './rung-changes.ts';
import { touches, type Writer } from './writer.ts';

/** How many of a scan's mismatches are followed through it. */
const MOST_TRACED = 60;

/** How many of its consequences a difference has values for. */
const MOST_CHARTED = 3;

/** What one value is on each side after each scan of a stimulus. For a hook, the inputs of its calls. */
export interface ScanValues {
  device: string;
  before: (number | string)[];
  after: (number | string)[];
}

/** What happened to one value on one side. Times count the writers that ran. */
export interface Course {
  /** The last write. */
  writer?: Writer;
  /** Its writers that ran with a true rung. */
  active: Set<Writer>;
  first: number;
  last: number;
}

/** A mismatch that no other explains. */
export interface Root {
  mismatch: Mismatch;
  courses: Course[];
  /** The edits that may have caused it. */
  edits: Edit[];
  /** The same for every sighting of one cause. */
  key: string;
  /** The other mismatches of the scan that follow from it. */
  consequences: Mismatch[];
  /** The stimulus, up to the scan that shows it. */
  steps: Step[];
}

/** Remembers what has differed in a run, as whatever reads it may differ from then on. */
export class Taint {
  private readonly causes: Causes;
  private readonly known = new Map<string, Mismatch>();

  constructor(causes: Causes) {
    this.causes = causes;
  }

  /** Returns the mismatches that are new, in program order. Those that an earlier scan explains are not `free`. */
  add(mismatches: Mismatch[]): { fresh: Mismatch[]; free: Set<Mismatch> } {
    const earlier = [...this.known.values()];
    const fresh = mismatches.filter((one) => !this.known.has(one.device) && this.known.set(one.device, one));
    const free = fresh.filter((one) => !earlier.some((source) => this.causes.reads(one, source)));
    return { fresh: this.causes.inOrder(fresh), free: new Set(free) };
  }
}

export class Replay {
  private readonly bench: Bench;
  private readonly causes: Causes;
  private readonly twins: Map<Signal, Signal>;
  private listener: Trace | undefined;

  constructor(original: Pairing, causes: Causes) {
    const trace: Trace = (origin, on) => this.listener?.(origin, on);
    const sides = original.sides.map(({ project }) => ({
      project,
      simulation: startSimulation(project, false, trace),
    }));
    const pairing = new Pairing(sides as [Side, Side], original.options);
    this.bench = new Bench(pairing);
    this.causes = causes;
    this.twins = new Map(original.signals.map((signal, i) => [signal, pairing.signals[i]]));
  }

  private own(step: Step): Step {
    return { ...step, signals: step.signals.map((signal) => this.twins.get(signal) ?? signal) };
  }

  /** The roots of the first scan in which `device` differs, or else of the last scan. */
  rootsOf(steps: Step[], device?: string): Root[] {
    const { bench } = this;
    const taint = new Taint(this.causes);
    const own = steps.map((step) => this.own(step));
    bench.reset();
    for (const [i, step] of own.entries()) {
      const result = bench.run(step);
      const { fresh, free } = taint.add(result === 'different' ? bench.mismatches() : []);
      const isDue = device === undefined ? i === own.length - 1 : fresh.some((one) => one.device === device);
      if (isDue && free.size) {
        const traced = fresh.filter((one, n) => n < MOST_TRACED || one.device === device);
        const courses = this.trace(own.slice(0, i + 1), traced);
        return this.rootsAmong(courses, fresh, steps.slice(0, i + 1)).filter(({ mismatch }) => free.has(mismatch));
      }
      if (isDue || bench.hasFault) break;
    }
    return [];
  }

  /** Runs the stimulus of a root once more, and notes the values of each scan. */
  valuesOver({ mismatch, consequences, steps }: Root): ScanValues[] {
    const { bench } = this;
    const { sides } = bench.pairing;
    const shown = [mismatch, ...consequences.slice(0, MOST_CHARTED)];
    const rows = shown.map(({ device }): ScanValues => ({ device, before: [], after: [] }));
    const valueOf = ({ kind, device, cells }: Mismatch, side: number): number | string => {
      const [{ simulation }, cell] = [sides[side], cells?.[side]];
      if (kind === 'value') return cell ? openCell(simulation, cell).get() : 0;
      const calls = simulation.hardware.calls.filter(({ name }) => name === device);
      return kind === 'fault' ? 'finishes' : calls.map(({ inputs }) => `(${inputs.join(', ')})`).join(' ') || 'no call';
    };
    bench.reset();
    for (const [scan, step] of steps.entries()) {
      bench.run(this.own(step));
      shown.forEach((one, i) => {
        const isFault = one.kind === 'fault' && scan === steps.length - 1;
        rows[i].before.push(isFault ? one.before : valueOf(one, 0));
        rows[i].after.push(isFault ? one.after : valueOf(one, 1));
      });
    }
    return rows;
  }

  private trace(steps: Step[], mismatches: Mismatch[]): Map<Mismatch, Course[]> {
    this.bench.reset();
    for (const step of steps.slice(0, -1)) this.bench.run(step);
    const [a, b] = [0, 1].map((side) => this.follow(side, steps[steps.length - 1], mismatches));
    return new Map(mismatches.map((one, i) => [one, [a[i], b[i]]]));
  }

  private follow(side: number, step: Step, mismatches: Mismatch[]): Course[] {
    const { simulation } = this.bench.pairing.sides[side];
    const graph = this.causes.graphs[side];
    this.bench.prepare(side, step);
    const followed = mismatches.map((mismatch) => {
      const [cell, call] = [mismatch.cells?.[side], mismatch.calls?.[side]?.position ?? Infinity];
      const { get } = cell
        ? openCell(simulation, cell)
        : { get: () => Number(simulation.hardware.calls.length > call) };
      const place = this.causes.place(mismatch, side);
      const course: Course = { active: new Set(), first: Infinity, last: -1 };
      return { get, value: get(), place, writers: new Set(graph.writersOf(place)), course };
    });
    let time = 0;
    this.listener = (origin: Origin, on: number): void => {
      const writer = graph.writerAt(origin);
      if (!writer) return;
      time++;
      for (const one of followed) {
        const { course } = one;
        const changed = !Object.is(one.value, one.get());
        if (!changed && !one.writers.has(writer)) continue;
        one.value = one.get();
        const acts = writer.acts === 'always' || (writer.acts === 'on' && on);
        if (changed || (acts && touches(writer.writes, one.place))) [course.writer, course.last] = [writer, time];
        else if (!course.writer) course.last = time;
        if (on) course.active.add(writer);
        course.first = Math.min(course.first, time);
      }
    };
    const origin = this.bench.execute(side, step)?.origin;
    this.listener = undefined;
    if (origin && mismatches[0].kind === 'fault') {
      const bare: Writer = { origin, text: '', reads: [], writes: [], reaches: [], guards: [], acts: 'edge' };
      followed[0].course.writer = graph.writerAt(origin) ?? bare;
    }
    return followed.map(({ course }) => course);
  }

  private rootsAmong(courses: Map<Mismatch, Course[]>, fresh: Mismatch[], steps: Step[]): Root[] {
    const { causes } = this;
    const traced = [...courses].map(([mismatch, both]) => ({ mismatch, both }));
    type Traced = (typeof traced)[number];
    const follows = (a: Traced, b: Traced): boolean =>
      a !== b && causes.reads(a.mismatch, b.mismatch) && a.both.some(({ last }, side) => b.both[side].first < last);
    const isEarlier = (a: Traced, b: Traced): boolean =>
      a.both[0].last + a.both[1].last < b.both[0].last + b.both[1].last;
    const roots = traced.filter((a) => !traced.some((b) => follows(a, b) && !(follows(b, a) && !isEarlier(b, a))));
    return (roots.length ? roots : traced.slice(0, 1)).map(({ mismatch, both }) => {
      const chain = new Set([mismatch]);
      for (const source of chain)
        for (const one of fresh.slice(0, MOST_TRACED))
          if (causes.reads(one, source) && !roots.some((root) => root.mismatch === one)) chain.add(one);
      const edits = this.editsFor(mismatch, both);
      return {
        mismatch,
        courses: both,
        edits,
        key: this.keyOf(mismatch, edits),
        consequences: [...chain].slice(1),
        steps,
      };
    });
  }

  /** The nearest edits: those of the rungs that wrote the value, that were true, that could write it, and so on. */
  private editsFor(mismatch: Mismatch, courses: Course[]): Edit[] {
    const wrote = this.causes.editsOf(courses.map(({ writer }) => writer));
    const active = this.causes.editsOf(courses.flatMap((course) => [...course.active]));
    const oneSided = active.filter((edit) =>
      courses.some((course) => !this.causes.editsOf([...course.active]).includes(edit)),
    );
    return [oneSided, wrote, active, ...this.causes.editsBehind(mismatch)].find((edits) => edits.length) ?? [];
  }

  /** Without an edit to name, the values that one rung writes count as one cause. */
  private keyOf(mismatch: Mismatch, edits: Edit[]): string {
    const { causes } = this;
    const numbers = edits.map((edit) => causes.edits?.indexOf(edit) ?? 0).sort((a, b) => a - b);
    if (numbers.length) return `edits ${numbers}`;
    const writers = causes.graphs[0].writersOf(causes.place(mismatch, 0));
    return writers.length ? JSON.stringify(writers.map(({ rung, origin }) => rung?.origin ?? origin)) : mismatch.device;
  }
}
