// Runs the tasks of a project.
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import type { Project, Task } from '../../model/project.ts';
import type { Watch } from '../watch.ts';

type Run = () => void;

export class Schedule {
  /** Whether a scan has run, and the last value of each event's label. */
  readonly state: Float64Array;
  readonly interrupts = new Map<number, Run[]>();
  /** The time since power-on, which the programs read too. */
  private readonly clock: Float64Array;
  private readonly initial: Run[] = [];
  private readonly cyclic: Run[] = [];
  private readonly timed: { periodMs: number; programs: Run[] }[] = [];
  private readonly events: { label: Watch; programs: Run[] }[] = [];

  constructor(
    project: Project,
    clock: Float64Array,
    program: (name: string) => Run | undefined,
    flag: (name: string) => Watch | undefined,
  ) {
    this.clock = clock;
    const missing = (what: string, { name, origin }: Task): never => {
      throw new InputError('st-name', `Task ${name} needs ${what}.`, origin);
    };
    for (const { execution, tasks } of project.programFiles) {
      for (const task of tasks.toSorted((a, b) => a.priority - b.priority)) {
        const { trigger } = task;
        const programs = task.programs.map((name) => program(name) ?? missing(`a program ${name}`, task));
        if (trigger.kind === 'scan') {
          if (execution !== 'standby') (execution === 'scan' ? this.cyclic : this.initial).push(...programs);
        } else if (trigger.kind === 'fixedScan') this.timed.push({ periodMs: trigger.intervalMs, programs });
        else if (trigger.pointer === undefined) {
          this.events.push({ label: flag(trigger.label) ?? missing(`a global BOOL ${trigger.label}`, task), programs });
        } else this.interrupts.set(trigger.pointer, [...(this.interrupts.get(trigger.pointer) ?? []), ...programs]);
      }
    }
    this.timed.sort((a, b) => a.periodMs - b.periodMs);
    this.state = new Float64Array(1 + this.events.length);
  }

  scan(elapsedMs: number): void {
    const { state, clock, events } = this;
    const before = clock[0];
    const started = state[0];
    state[0] = 1;
    if (started) clock[0] += elapsedMs;
    else runAll(this.initial);
    runAll(this.cyclic);
    for (let index = 0; index < events.length; index++) {
      const was = state[1 + index];
      state[1 + index] = events[index].label.get();
      if (state[1 + index] > was) runAll(events[index].programs);
    }
    for (const { periodMs, programs } of this.timed) {
      if (Math.floor(clock[0] / periodMs) > Math.floor(before / periodMs)) runAll(programs);
    }
  }

  interrupt(pointer: number): void {
    runAll(this.interrupts.get(pointer) ?? []);
  }
}

function runAll(programs: Run[]): void {
  for (const run of programs) run();
}
