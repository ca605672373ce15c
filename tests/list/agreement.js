// Runs random ST in the engine and, compiled and read back from its CSVs, on the ladder machine.
import { list, readLists } from '../../dist/cli/targets/list.js';
import { parseSt } from '../../dist/grammar/st.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { Random } from '../../dist/verify/random.js';
import { startSimulation } from '../../dist/verify/start.js';
import { randomProgram, randomValue } from './random-st.js';

export const CPUS = {
  FX3U: { reals: true, timers: true },
  Q03UDV: { reals: true, timers: true },
  FX2N: { reals: true, timers: true },
  FX1N: { reals: false, timers: true },
  A3N: { reals: false, timers: false },
};

/** Undefined where the two agree in every scan. */
export function disagreement(seed, cpu) {
  const { text, inputs, paths } = randomProgram(seed, CPUS[cpu]);
  const project = parseSt(text, 'random.st', cpuProfile(cpu));
  const sides = [project, readLists(list.emit(project, {}).files)].map((one) => startSimulation(one));
  if (sides[1].gaps.length) return `${cpu}, seed ${seed}: ${sides[1].gaps[0].message}\n${text}`;
  const watches = new Map(paths.map((path) => [path, sides.map((side) => side.variable(path))]));
  const starts = new Map(paths.map((path) => [path, sides[0].variable(path).get()]));
  const random = new Random(seed);
  for (let scan = 0; scan < 60; scan++) {
    if (scan === 40) for (const side of sides) side.powerCycle();
    for (const { path, type } of scan % 40 && random.next() < 0.6 ? inputs : []) {
      const value = randomValue(random, type);
      for (const watch of watches.get(path)) watch?.set(value);
    }
    const elapsedMs = random.pick([1, 7, 10, 100, 2500]);
    for (const side of sides) side.scan(elapsedMs);
    for (const [path, [engine, listed]] of watches) {
      // A label that the list leaves out must be one that nothing changes.
      const isWrong = listed
        ? listed.get() !== engine.get()
        : !path.includes('.In') && engine.get() !== starts.get(path);
      if (isWrong)
        return `${cpu}, seed ${seed}, scan ${scan}: ${path} is ${listed?.get()} and not ${engine.get()}\n${text}`;
    }
  }
}
