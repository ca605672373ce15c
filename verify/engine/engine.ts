// The structured engine: checks a project of ST bodies, compiles it to JavaScript and runs it.
// The generated text holds numbers and the engine's own names, and nothing that a user wrote.
import { checkProject, withinStack } from '../../grammar/check.ts';
import type { CheckedProject, Type } from '../../grammar/checked.ts';
import { mergeSpans } from '../../model/location.ts';
import type { Project } from '../../model/project.ts';
import { MOST_ELEMENTS } from '../../model/types.ts';
import { Hardware } from '../hardware.ts';
import { WATCHDOG_PASSES, type Simulation, type Trace } from '../simulation.ts';
import type { Watch } from '../watch.ts';
import { Cuts } from './cuts.ts';
import type { Compilation } from './expressions.ts';
import { listVariables, placeAt, type VariableEntry } from './paths.ts';
import { createRuntime } from './runtime.ts';
import { Schedule } from './schedule.ts';
import { sharedAddresses } from './shared-addresses.ts';
import { link, State } from './state.ts';
import { Storage } from './storage.ts';
import { UnitCompiler } from './units.ts';

export interface Engine extends Simulation {
  /** A scalar by its path, in any case: `Global` or `Program.Local.Member[3]`. */
  variable(path: string): (Watch & { type: Type }) | undefined;
  /** The scalar globals and program labels, with members and the `most` leading elements. Instances are left out. */
  variables(most?: number): VariableEntry[];
  /** Puts every label, retained or not, back as it is in a new engine. */
  powerOn(): void;
}

export interface EngineOptions {
  /** Whether to record `seen`, which costs speed. */
  probes?: boolean;
  trace?: Trace;
}

export function createEngine(project: Project, options: EngineOptions = {}): Engine {
  const checked = checkProject(project);
  return withinStack(project, () => start(project, checked, compile(project, checked, options), options.trace));
}

function compile(project: Project, checked: CheckedProject, options: EngineOptions): Compilation {
  const globals = [...checked.globals.values()];
  const units = [...checked.units.values()];
  const compilation: Compilation = {
    storage: new Storage(project.cpu, globals, units),
    cuts: new Cuts(),
    names: new Map(units.map((unit, index) => [unit, `u${index}`])),
    sites: [],
    hooks: [],
    tables: [],
    gaps: sharedAddresses(project),
    probes: [],
    recordsProbes: options.probes ?? false,
    traces: options.trace !== undefined,
  };
  for (const unit of units) new UnitCompiler(compilation, unit).compile();
  return compilation;
}

function start(project: Project, checked: CheckedProject, compilation: Compilation, trace?: Trace): Engine {
  const { storage, cuts, names, sites, hooks, tables, gaps, probes } = compilation;
  const state = new State(storage);
  const hardware = new Hardware();
  const seen = new Uint8Array(probes.length);
  const passes = new Int32Array(1);
  const programs = [...names].filter(([{ pou }]) => pou.kind === 'program');
  const positions = new Map(programs.map(([{ name }], position) => [name.toUpperCase(), position]));
  const clock = new Float64Array(1);
  const ran = (site: number): void => trace?.(sites[site], 1);
  const runs = link<(() => void)[]>(
    {
      ...state.arrays,
      ...createRuntime(sites, hooks, hardware),
      seen,
      passes,
      clock,
      ran,
      ...Object.fromEntries(tables.map((table, i) => [`j${i}`, table])),
    },
    `${cuts.functions.join('\n')}\nreturn[${programs.map(([, name]) => name)}];`,
  );
  const schedule = new Schedule(
    project,
    clock,
    (name) => runs[positions.get(name.toUpperCase()) ?? -1],
    (name) => {
      const global = checked.globals.get(name.toUpperCase());
      return global?.type === 'BOOL' ? state.watch(storage.root(global)) : undefined;
    },
  );
  const powerCycle = (): void => {
    state.initialise('volatile');
    schedule.state.fill(0);
    clock.fill(0);
  };
  return {
    memory: state.memory,
    hardware,
    spans: mergeSpans(storage.spans),
    interrupts: [...schedule.interrupts.keys()].sort((a, b) => a - b),
    gaps,
    probes,
    seen,
    scan(elapsedMs) {
      passes[0] = WATCHDOG_PASSES;
      schedule.scan(elapsedMs);
    },
    interrupt(pointer) {
      passes[0] = WATCHDOG_PASSES;
      schedule.interrupt(pointer);
    },
    powerCycle,
    powerOn() {
      state.initialise('retained');
      powerCycle();
    },
    checkpoint() {
      const live = [state.cells, schedule.state, clock];
      const saved = live.map((array) => array.slice());
      return () => live.forEach((array, index) => array.set(saved[index]));
    },
    variable(path) {
      const place = placeAt(path, checked, storage);
      return place && { ...state.watch(place), type: place.type };
    },
    variables: (most = MOST_ELEMENTS) => listVariables(project.cpu, checked, storage, most),
  };
}
