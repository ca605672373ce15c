// Builds the scan model of an ST project, by running its tasks in the order of the engine.
import { checkProject } from '../../grammar/check.ts';
import { addTo } from '../../model/groups.ts';
import type { Project, Task } from '../../model/project.ts';
import type { Engine } from '../engine/engine.ts';
import { Storage } from '../engine/storage.ts';
import type { Simulation } from '../simulation.ts';
import { HIGH, invert, LOW, type Bit } from './circuit.ts';
import type { ScanModel } from './scan-model.ts';
import { KnownBlocks } from './st-blocks.ts';
import { isSupport, placeKey, Survey } from './st-effects.ts';
import { Execution, type Shared } from './st-statements.ts';
import { Store } from './st-store.ts';

/** Calls and loops are followed until the model has taken this many statements. */
const MOST_STATEMENTS = 150_000;

/** `simulation` is the engine that runs the project. */
export function modelStructured(model: ScanModel, project: Project, simulation: Simulation): void {
  const { circuit } = model;
  const { globals, units } = checkProject(project);
  const store = new Store(model, new Storage(project.cpu, [...globals.values()], [...units.values()]));
  const probes = new Map<string, number[]>();
  simulation.probes.forEach(({ origin }, i) => addTo(probes, placeKey(origin), i));
  const blocks = new KnownBlocks(model, store, simulation as Engine);
  const shared: Shared = { model, store, blocks, probes, survey: new Survey(store), statementsLeft: MOST_STATEMENTS };

  const run = ({ programs }: Task, guard: Bit): void => {
    for (const name of programs) {
      const unit = units.get(name.toUpperCase());
      if (!unit) continue;
      const frame = store.root(unit);
      const execute = (): void => new Execution(shared, frame, guard).run();
      if (isSupport(unit.pou) && unit.name.startsWith('StartOfScan')) blocks.driveSpecials(frame, execute);
      else execute();
    }
  };
  const fires = ({ name, trigger }: Task): Bit => {
    if (trigger.kind !== 'event') return store.loosely(circuit.and(model.longScan, invert(model.firstScan)));
    if (trigger.pointer !== undefined) return model.input({ kind: 'interrupt', pointer: trigger.pointer }, 20, 0);
    const label = globals.get(trigger.label.toUpperCase());
    const [level] = label ? store.read(store.root(label), HIGH).word() : [LOW];
    const rises = circuit.and(level, invert(model.hidden(`task ${name}`)));
    model.setHidden(`task ${name}`, HIGH, level);
    return store.loosely(rises);
  };

  const tasks = project.programFiles.flatMap(({ execution, tasks: own }) =>
    own.toSorted((a, b) => a.priority - b.priority).map((task) => ({ task, execution })),
  );
  const scanned = tasks.filter(({ task, execution }) => task.trigger.kind === 'scan' && execution !== 'standby');
  for (const { task, execution } of scanned) if (execution !== 'scan') run(task, model.firstScan);
  for (const { task, execution } of scanned) if (execution === 'scan') run(task, HIGH);
  for (const { task } of tasks.filter(({ task: { trigger } }) => trigger.kind !== 'scan')) {
    // These come in any order, so each may find any state.
    store.spoil([[0, Infinity]], store.strays);
    run(task, fires(task));
  }
  store.finish();
  model.finish();
}
