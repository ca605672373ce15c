// The labels of a compiled list, which lie on its automatic devices, read and set by name as in the engine.
import { elementsOf, pointsOfType, type AutomaticLabel } from '../model/automatic.ts';
import { mergeSpans } from '../model/location.ts';
import type { Project } from '../model/project.ts';
import { deviceCell, openCell } from './cell.ts';
import type { Engine } from './engine/engine.ts';
import type { Simulation } from './simulation.ts';
import type { Watch } from './watch.ts';

const ARRAYS = { INT: Int16Array, WORD: Uint16Array, DWORD: Uint32Array, REAL: Float32Array, LREAL: Float64Array };

function watchOf(simulation: Simulation, { type, location: { area, number } }: AutomaticLabel): Watch {
  if (type === 'BOOL') {
    const bit = openCell(simulation, deviceCell(area, number));
    return { get: bit.get, set: (value) => bit.set(value ? 1 : 0) };
  }
  if (type === 'INT') return openCell(simulation, deviceCell(area, number, 'value'));
  const parts = Array.from({ length: pointsOfType(type) }, (_, i) =>
    openCell(simulation, deviceCell(area, number + i, 'value')),
  );
  const words = new Int16Array(parts.length);
  const value = new (ARRAYS[type as keyof typeof ARRAYS] ?? Int32Array)(words.buffer);
  return {
    get: () => (parts.forEach((part, i) => (words[i] = part.get())), value[0]),
    set: (given) => ((value[0] = given), parts.forEach((part, i) => part.set(words[i]))),
  };
}

export function withAutomaticLabels({ automatic }: Project, machine: Simulation): Simulation {
  if (!automatic?.labels.length) return machine;
  const labels = new Map(automatic.labels.flatMap(elementsOf).map((label) => [label.path.toUpperCase(), label]));
  const variable: Engine['variable'] = (path) => {
    const label = labels.get(path.replace(/\s/g, '').toUpperCase());
    return label && { ...watchOf(machine, label), type: label.type };
  };
  // An element that the list never names can still be set.
  return Object.assign(machine, { variable, spans: mergeSpans([...machine.spans, ...automatic.spans]) });
}
