// Runs the two sides in step, and tells where they differ.
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { contains, formatLocation, isLatched, type Span } from '../../model/location.ts';
import { deviceCell, openCell, partsOf, type Cell } from '../cell.ts';
import type { HardwareCall } from '../hardware.ts';
import { byteRanges } from '../memory.ts';
import { ScanFault, type Simulation } from '../simulation.ts';
import type { Watch } from '../watch.ts';
import { sourceSide } from './automatic.ts';
import { Hazards } from './hazards.ts';
import type { Pairing, Signal } from './pairing.ts';

/** One scan, with all that is done to both sides before it. */
export interface Step {
  powerCycle?: boolean;
  signals: Signal[];
  values: number[];
  elapsedMs: number;
  /** Fired after the scan. */
  interrupts?: number[];
}

export interface Mismatch {
  kind: 'value' | 'hardware' | 'fault';
  /** A device or label, the name of a hook, or "scan". The parts of a timer or counter share one name. */
  device: string;
  /** For a value: where it lies on each side. */
  cells?: [Cell | undefined, Cell | undefined];
  /** For a hook: the call on each side that the other lacks. */
  calls?: (OddCall | undefined)[];
  /** For a hook: the inputs of a call that the first side made, the odd one if it has one. */
  expected?: number[];
  before: number | string;
  after: number | string;
}

/** `position` counts the calls of the scan. */
export type OddCall = HardwareCall & { position: number };

/** `stopped`: a scan could not finish on either side, so the run must start again. `undefined`: so must it
 * where the source of a compiled list did what no CPU has a meaning for. */
export type StepResult = 'same' | 'different' | 'stopped' | 'undefined';

const MOST_MISMATCHES = 1000;

function sameValue(a: number | undefined, b: number | undefined): boolean {
  return a === b || Object.is(a, b);
}

function callText(call: HardwareCall | undefined): string {
  return call ? `${call.name}(${call.inputs.join(', ')})` : 'no call';
}

function sameCall(a: HardwareCall, b: HardwareCall | undefined): boolean {
  return (
    a.name === b?.name &&
    a.inputs.length === b.inputs.length &&
    a.inputs.every((value, i) => sameValue(value, b.inputs[i]))
  );
}

/** The calls of `own` that are left when each call of `other` has cancelled its like. */
function surplus(own: HardwareCall[], other: HardwareCall[]): OddCall[] {
  const counts = new Map<string, number>();
  for (const text of other.map(callText)) counts.set(text, (counts.get(text) ?? 0) + 1);
  return own.flatMap((call, position) => {
    const left = counts.get(callText(call)) ?? 0;
    counts.set(callText(call), left - 1);
    return left > 0 ? [] : { ...call, position };
  });
}

/** One for each hook whose calls differ. If only their order does, one for the first that is out of place. */
function callMismatches([a, b]: HardwareCall[][]): Mismatch[] {
  const position = (a.length > b.length ? a : b).findIndex((_, i) => !a[i] || !sameCall(a[i], b[i]));
  if (position < 0) return [];
  const odd = [surplus(a, b), surplus(b, a)];
  const hooks = [...new Set(odd.flat().map(({ name }) => name))];
  const pairs = hooks.map((hook) => odd.map((calls) => calls.find(({ name }) => name === hook)));
  return (pairs.length ? pairs : [[a, b].map((calls) => ({ ...calls[position], position }))]).map((calls) => {
    const device = (calls[0] ?? calls[1])?.name ?? '';
    const expected = (calls[0] ?? a.find(({ name }) => name === device))?.inputs;
    return { kind: 'hardware', device, calls, expected, before: callText(calls[0]), after: callText(calls[1]) };
  });
}

export class Bench {
  readonly pairing: Pairing;
  /** The steps since power-on. */
  history: Step[] = [];
  scans = 0;
  /** Where a side is stored code. */
  readonly hazards: Hazards | undefined;
  /** Milliseconds since the first scan after the last power cycle; undefined before that scan. */
  clockMs: number | undefined;
  /** By their place in the source. */
  readonly undefinedCases = new Map<string, Diagnostic>();
  private readonly source: number | undefined;
  private readonly simulations: Simulation[];
  private readonly bytes: Buffer[];
  private readonly ranges: [number, number][];
  private readonly resets: (() => void)[];
  /** Unlatched devices that stimuli set and a side does not know of, and so does not clear. */
  private readonly unkept: (Watch | undefined)[][];
  /** The reals of a list's source. */
  private readonly reals: Signal[];
  private readonly moved: Watch[][];
  private faults: (ScanFault | undefined)[] = [];

  constructor(pairing: Pairing) {
    this.pairing = pairing;
    this.source = sourceSide(pairing.sides.map(({ project }) => project));
    const stored = pairing.sides.findIndex(({ project }) => project.automatic?.stored);
    this.hazards = stored < 0 ? undefined : new Hazards(pairing, stored);
    this.simulations = pairing.sides.map(({ simulation }) => simulation);
    this.bytes = this.simulations.map(({ memory }) => Buffer.from(memory.bytes.buffer));
    this.ranges = pairing.spans.flatMap(byteRanges);
    this.moved = [0, 1].map((side) => pairing.moved.map(({ watches }) => watches[side] as Watch));
    this.reals = pairing.signals.filter(({ cells }) => {
      const cell = this.source === undefined ? undefined : cells[this.source];
      return cell?.kind === 'label' && /REAL|TIME/.test(cell.type);
    });
    this.unkept = pairing.sides.map(({ project, simulation }, side) => {
      const isUnkept = (cell: Cell | undefined): boolean =>
        cell?.kind === 'device' &&
        !isLatched(project.cpu, cell) &&
        !simulation.spans.some((span) => contains(span, cell));
      return pairing.signals.filter(({ cells }) => isUnkept(cells[side])).map(({ watches }) => watches[side]);
    });
    const touched = [...pairing.spans, ...this.simulations.flatMap(({ spans }) => spans)];
    const areas = [...new Set(touched.map(({ area }) => area))];
    const whole = areas
      .map((area) => ({ area, spans: touched.filter((span) => span.area === area) }))
      .flatMap(({ area, spans }) =>
        byteRanges({
          area,
          first: spans.reduce((low, { first }) => Math.min(low, first), Infinity),
          last: spans.reduce((high, { last }) => Math.max(high, last), 0),
        }),
      );
    this.resets = this.simulations.map((simulation) => {
      const [saved, restore] = [simulation.memory.save(whole), simulation.checkpoint()];
      return () => {
        simulation.memory.restore(whole, saved);
        restore();
        simulation.hardware.answers.clear();
        simulation.hardware.buffers.clear();
      };
    });
  }

  /** Back to a new PLC, before its first scan. */
  reset(): void {
    for (const reset of this.resets) reset();
    this.history = [];
    this.clockMs = undefined;
  }

  /** Does all of a step that comes before its scan, on one side. */
  prepare(side: number, { powerCycle, signals, values }: Step): void {
    const simulation = this.simulations[side];
    if (powerCycle) {
      simulation.powerCycle();
      for (const watch of this.unkept[side]) watch?.set(0);
    }
    const { bits, words } = simulation.memory;
    for (let i = 0; i < signals.length; i++) {
      const signal = signals[i];
      const { address } = signal;
      if (address === undefined) signal.watches[side]?.set(values[i]);
      else if (address >= 0) bits[address] = values[i];
      else words[~address] = values[i];
    }
    simulation.hardware.calls.length = 0;
  }

  /** Runs a step's scan and interrupts on one side. */
  execute(side: number, { elapsedMs, interrupts = [] }: Step): ScanFault | undefined {
    const simulation = this.simulations[side];
    try {
      simulation.scan(elapsedMs);
      for (const pointer of interrupts) simulation.interrupt(pointer);
    } catch (error) {
      if (error instanceof ScanFault) return error;
      throw error;
    }
  }

  run(step: Step): StepResult {
    this.history.push(step);
    this.scans++;
    this.clockMs = step.powerCycle || this.clockMs === undefined ? 0 : this.clockMs + step.elapsedMs;
    this.faults = [0, 1].map((side) => (this.prepare(side, step), this.execute(side, step)));
    if (this.isUndefined()) return 'undefined';
    if (this.faults.some(Boolean)) return this.faults.every(Boolean) ? 'stopped' : 'different';
    const differs = this.valuesDiffer() || this.callsDiffer();
    if (this.hazards?.excuses(differs ? this.mismatches() : [])) return 'undefined';
    return differs ? 'different' : 'same';
  }

  /** A list does not check its divisors and subscripts, and its CPU has no infinite reals. */
  private isUndefined(): boolean {
    const { source } = this;
    if (source === undefined) return false;
    const fault = this.faults[source];
    const real = this.reals.find(({ watches }) => !Number.isFinite(watches[source]?.get()));
    const cause = fault?.kind === 'crash' ? fault.message : real && `${real.name} can become infinite or no number.`;
    if (!cause) return false;
    const key = String(fault?.origin?.line ?? cause);
    const text = `${cause} What the list does then was not compared.`;
    if (!this.undefinedCases.has(key))
      this.undefinedCases.set(key, diagnostic('undefined-in-source', text, fault?.origin));
    this.faults = [];
    return true;
  }

  private valuesDiffer(): boolean {
    const [a, b] = this.bytes;
    const [before, after] = this.moved;
    for (let i = 0; i < before.length; i++) if (!sameValue(before[i].get(), after[i].get())) return true;
    return this.ranges.some(([start, end]) => a.compare(b, start, end, start, end) !== 0);
  }

  private callsDiffer(): boolean {
    const [a, b] = this.simulations.map(({ hardware }) => hardware.calls);
    return a.length !== b.length || a.some((call, i) => !sameCall(call, b[i]));
  }

  /** Whether a side could not finish the last step. */
  get hasFault(): boolean {
    return this.faults.some(Boolean);
  }

  /** What differs after the last step. */
  mismatches(): Mismatch[] {
    const { pairing, simulations, faults } = this;
    if (this.hasFault) {
      const [before, after] = faults.map((fault) => fault?.message ?? 'finishes');
      return faults.every(Boolean) ? [] : [{ kind: 'fault', device: 'scan', before, after }];
    }
    const found = new Map<string, Mismatch>();
    const check = (name: string, cells: Signal['cells'], [before = 0, after = 0]: (number | undefined)[]): void => {
      if (sameValue(before, after)) return;
      const device = cells[0]?.kind === 'device' ? formatLocation(pairing.sides[0].project.cpu, cells[0]) : name;
      if (!found.has(device)) found.set(device, { kind: 'value', device, cells, before, after });
    };
    for (const { name, cells, watches } of pairing.moved) check(name, cells, [watches[0]?.get(), watches[1]?.get()]);
    const [a, b] = this.bytes;
    // Halving finds the few points that differ without visiting the thousands that do not.
    const search = (span: Span): void => {
      const { area, first, last } = span;
      const isSame = byteRanges(span).every(([start, end]) => a.compare(b, start, end, start, end) === 0);
      if (isSame || found.size >= MOST_MISMATCHES) return;
      const middle = (first + last) >> 1;
      if (first < last) {
        search({ area, first, last: middle });
        return search({ area, first: middle + 1, last });
      }
      for (const cell of partsOf(area).map((part) => deviceCell(area, first, part))) {
        const values = simulations.map((simulation) => openCell(simulation, cell).get());
        check('', [cell, cell], values);
      }
    };
    pairing.spans.forEach(search);
    return [...found.values(), ...callMismatches(simulations.map(({ hardware }) => hardware.calls))];
  }
}
