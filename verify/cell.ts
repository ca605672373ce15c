// One value of a running program that can be read and set from outside.
import type { CpuProfile } from '../model/cpu.ts';
import { areaKind, formatLocation, type Area } from '../model/location.ts';
import { formatDevice } from '../model/operand.ts';
import type { Engine } from './engine/engine.ts';
import { bufferKey } from './hardware.ts';
import { bitAddress, coilAddress, wordAddress } from './memory.ts';
import type { Simulation } from './simulation.ts';
import type { Watch } from './watch.ts';

/** A bit device has only a contact, and a word device only a value. */
export type Part = 'contact' | 'coil' | 'value';

export type Cell =
  | { kind: 'device'; area: Area; number: number; part: Part }
  | { kind: 'buffer'; module: number; number: number }
  /** A label of an ST project that is no device. */
  | { kind: 'label'; path: string; type: string }
  /** What a hardware hook answers; NaN for no answer. */
  | { kind: 'answer'; hook: string };

export function partsOf(area: Area): Part[] {
  return { bit: ['contact'], word: ['value'], timing: ['contact', 'value', 'coil'] }[areaKind(area)] as Part[];
}

export function deviceCell(area: Area, number: number, part: Part = partsOf(area)[0]): Cell {
  return { kind: 'device', area, number, part };
}

export function cellKey(cell: Cell): string {
  if (cell.kind === 'device') return `${cell.area} ${cell.number} ${cell.part}`;
  return cell.kind === 'buffer'
    ? `U ${cell.module} ${cell.number}`
    : cell.kind === 'label'
      ? `.${cell.path.toUpperCase()}`
      : `!${cell.hook}`;
}

export function cellWidth(cell: Cell): 1 | 16 | 32 {
  if (cell.kind === 'device') return cell.part !== 'value' ? 1 : cell.area === 'LC' ? 32 : 16;
  if (cell.kind === 'label') return cell.type === 'BOOL' ? 1 : /^(U?S?INT|WORD|BYTE)$/.test(cell.type) ? 16 : 32;
  return cell.kind === 'buffer' ? 16 : 32;
}

const PART_LETTERS = { contact: 'S', coil: 'C', value: 'N' };

/** The name by which `simulate` knows it. */
export function cellName(cpu: CpuProfile, cell: Cell): string {
  if (cell.kind === 'buffer')
    return formatDevice(cpu, { kind: 'device', type: 'G', module: cell.module, number: cell.number });
  if (cell.kind !== 'device') return cell.kind === 'label' ? cell.path : cell.hook;
  const name = formatLocation(cpu, cell);
  return areaKind(cell.area) === 'timing' ? name.replace(/\d/, `${PART_LETTERS[cell.part]}$&`) : name;
}

const NOWHERE: Watch = { get: () => 0, set: () => {} };

export function openCell(simulation: Simulation, cell: Cell): Watch {
  const { memory, hardware } = simulation;
  const { bits, words, view } = memory;
  if (cell.kind === 'label') return ('variable' in simulation && (simulation as Engine).variable(cell.path)) || NOWHERE;
  if (cell.kind === 'answer') {
    const { answers } = hardware;
    return {
      get: () => answers.get(cell.hook) ?? NaN,
      set: (value) => void (Number.isNaN(value) ? answers.delete(cell.hook) : answers.set(cell.hook, value)),
    };
  }
  if (cell.kind === 'buffer') {
    const key = bufferKey(cell.module, cell.number);
    return {
      get: () => hardware.buffers.get(key) ?? 0,
      set: (value) => void hardware.buffers.set(key, (value << 16) >> 16),
    };
  }
  const { area, number, part } = cell;
  const at = (part === 'value' ? wordAddress : part === 'coil' ? coilAddress : bitAddress)(area, number);
  if (part !== 'value') return { get: () => bits[at], set: (value) => void (bits[at] = value) };
  if (area === 'LC')
    return { get: () => view.getInt32(2 * at, true), set: (value) => view.setInt32(2 * at, value, true) };
  return { get: () => words[at], set: (value) => void (words[at] = value) };
}
