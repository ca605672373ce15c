// A difference as it is reported.
import { areaKind, locate } from '../../model/location.ts';
import type { Origin } from '../../model/origin.ts';
import type { Project } from '../../model/project.ts';
import { cellName, type Cell, type Part } from '../cell.ts';
import type { Mismatch, Step } from '../check/bench.ts';
import type { Side } from '../check/pairing.ts';
import { isCompiled } from '../compiled.ts';
import { formatScenario } from '../scenario/scenario.ts';
import type { Causes } from './causes.ts';
import type { Root, ScanValues } from './replay.ts';
import { scenarioOf } from './reproduction.ts';
import { isFromPowerOn } from './shrink.ts';

/** Where one side's value came from. */
export interface Source {
  /**
   * `written`: by this rung or line, in that scan. `idle`: this one can write it, and none did. `none`: none can.
   * `compiled`: the side is compiled code, which is not traced.
   */
  drive: 'written' | 'idle' | 'none' | 'compiled';
  origin?: Origin;
  /** The instruction or statement. */
  text?: string;
  /** In ladder, the whole rung. */
  rung?: string;
}

/** One scan, with what is done before it. Names are those of `simulate`, on the first side. */
export interface StimulusScan {
  powerCycle: boolean;
  set: Record<string, number>;
  /** What hardware hooks answer; null for no answer. */
  answers: Record<string, number | null>;
  elapsedMs: number;
  /** Fired after the scan. */
  interrupts: number[];
}

export interface Difference {
  kind: Mismatch['kind'];
  /** The device, label or hardware hook that differs, or "scan" for one that cannot finish. */
  device: string;
  /** For a timer or counter. */
  part?: Part;
  comment?: string;
  /** The first scan of the stimulus after which it differs, counted from 1. */
  scan: number;
  before: number | string;
  after: number | string;
  /** False if it may come from a part that is not simulated. */
  certain: boolean;
  reachedFrom: 'power-on' | 'forced-state';
  sources: { before: Source; after: Source };
  /** Other values that differ in that scan for the same cause. */
  consequences: string[];
  stimulus: StimulusScan[];
  /** Over the stimulus: `device`, and the first of the consequences. */
  values: ScanValues[];
  /** The text of a scenario that expects the first side's behaviour. */
  scenario: string;
}

function commentOn({ cpu, comments, globals }: Project, cell: Cell | undefined): string | undefined {
  if (cell?.kind === 'label') return globals.find(({ name }) => name === cell.path)?.comment;
  if (cell?.kind !== 'device') return undefined;
  const isHere = ({ device }: Pick<Project['globals'][number], 'device'>): boolean => {
    const location = device && device.bit === undefined ? locate(cpu, device) : undefined;
    return location?.area === cell.area && location.number === cell.number;
  };
  return comments.find(isHere)?.text || globals.find(isHere)?.comment;
}

function sourceOf({ mismatch, courses, edits }: Root, causes: Causes, side: number): Source {
  const writers = causes.graphs[side].writersOf(causes.place(mismatch, side));
  const wrote = courses[side].writer;
  const other = courses[1 - side].writer;
  const writer =
    wrote ??
    writers.find((one) => causes.editsOf([one]).some((edit) => edits.includes(edit))) ??
    writers.find(({ text }) => text === other?.text) ??
    writers.find(({ writes }) => writes.length) ??
    writers.at(0);
  if (!writer) return { drive: 'none' };
  const { origin, text, rung } = writer;
  return { drive: wrote ? 'written' : 'idle', origin, text, ...(rung && { rung: rung.text }) };
}

function stimulusScan(
  { cpu }: Project,
  { powerCycle = false, signals, values, elapsedMs, interrupts = [] }: Step,
): StimulusScan {
  const settings = signals.map(({ cells, name }, i) => ({
    cell: cells[0] ?? cells[1],
    name: cells[0] ? cellName(cpu, cells[0]) : name,
    value: values[i],
  }));
  const answers = settings.filter(({ cell }) => cell?.kind === 'answer');
  return {
    powerCycle,
    set: Object.fromEntries(settings.filter((one) => !answers.includes(one)).map(({ name, value }) => [name, value])),
    answers: Object.fromEntries(answers.map(({ name, value }) => [name, Number.isNaN(value) ? null : value])),
    elapsedMs,
    interrupts,
  };
}

export function differenceOf(root: Root, sides: Side[], causes: Causes, values: ScanValues[]): Difference {
  const { mismatch, steps } = root;
  const { kind, device, cells, before, after } = mismatch;
  const cell = cells?.[0];
  const comment = commentOn(sides[0].project, cell) || commentOn(sides[1].project, cells?.[1]);
  const [first, second] = sides.map(({ project }, side): Source =>
    isCompiled(project) ? { drive: 'compiled' } : sourceOf(root, causes, side),
  );
  return {
    kind,
    device,
    ...(cell?.kind === 'device' && areaKind(cell.area) === 'timing' && { part: cell.part }),
    ...(comment && { comment }),
    scan: steps.length,
    before,
    after,
    certain: causes.isCertain(mismatch),
    reachedFrom: isFromPowerOn(steps) ? 'power-on' : 'forced-state',
    sources: { before: first, after: second },
    consequences: root.consequences.map((one) => one.device),
    stimulus: steps.map((step) => stimulusScan(sides[0].project, step)),
    values,
    scenario: formatScenario(scenarioOf(root, sides, comment)),
  };
}
