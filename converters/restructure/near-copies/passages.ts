// Runs of rungs, grouped by their shape: the instructions and device types, without polarity, numbers or constants.
import type { CpuProfile } from '../../../model/cpu.ts';
import { addTo } from '../../../model/groups.ts';
import type { Instruction } from '../../../model/ladder.ts';
import { formatDevice, MARKER_DEVICES, type Device, type Operand } from '../../../model/operand.ts';
import { listsOf, type Project } from '../../../model/project.ts';
import { rungsOf, type RungLine } from '../../../model/rungs.ts';

const RUNG_COUNTS = [1, 2, 4, 8];
const FEWEST_CELLS = 4;
const MOST_LINES = 160;
export const FEWEST_SIBLINGS = 3;

const NORMALLY_OPEN: Record<string, string | undefined> = { LDI: 'LD', ANI: 'AND', ORI: 'OR' };

/** One device operand. The cells at the same place in passages of one shape form a column. */
export interface Cell {
  instruction: Instruction;
  device: Device;
  /** Counts bits for a bit of a word, so that strides hold across words. */
  value: number;
  /** The same for the same device. */
  key: string;
  rung: number;
}

/** A shape has one character for each instruction, which keeps the shapes of long passages cheap to compare. */
interface ShapedRung {
  number: number;
  shape: string;
  cells: Cell[];
  /** The plain series and parallel contacts, by their place in `shape` and in `cells`. */
  contacts: { at: number; column: number }[];
}

export interface Passage {
  /** The first and last rung, counted through the project. */
  first: number;
  last: number;
  /** Has a hole where the passage lacks a contact of its group's shape. */
  cells: (Cell | undefined)[];
  /** A contact that is left out of `cells` to give the group's shape. */
  extra?: { cell: Cell; column: number };
}

function isData(operand: Operand): operand is Device {
  return operand.kind === 'device' && !(MARKER_DEVICES as readonly string[]).includes(operand.type);
}

function shapeRung(cpu: CpuProfile, lines: RungLine[], number: number, alphabet: Map<string, string>): ShapedRung {
  const rung: ShapedRung = { number, shape: '', cells: [], contacts: [] };
  for (const [at, { instruction }] of lines.entries()) {
    const mnemonic = NORMALLY_OPEN[instruction.mnemonic] ?? instruction.mnemonic;
    const column = rung.cells.length;
    let form = mnemonic;
    for (const device of instruction.operands) {
      if (!isData(device)) {
        form += ` ${device.kind}`;
        continue;
      }
      const { type, digits, index, module, bit } = device;
      form += ` ${type},${digits},${index?.type},${module === undefined},${bit === undefined}`;
      const value = bit === undefined ? device.number : device.number * 16 + bit;
      rung.cells.push({ instruction, device, value, key: formatDevice(cpu, device), rung: number });
    }
    if (!alphabet.has(form)) alphabet.set(form, String.fromCharCode(alphabet.size));
    rung.shape += alphabet.get(form) ?? '';
    if ((mnemonic === 'AND' || mnemonic === 'OR') && rung.cells.length === column + 1)
      rung.contacts.push({ at, column });
  }
  return rung;
}

/** `device` moved by a difference of cell values. */
export function shifted({ device, value }: Cell, by: number): Device {
  const to = value + by;
  return device.bit === undefined ? { ...device, number: to } : { ...device, number: to >> 4, bit: to & 15 };
}

export function areApart(a: Passage, b: Passage): boolean {
  return a.last < b.first || b.last < a.first;
}

function passageOf(rungs: ShapedRung[]): Passage {
  const cells = ([] as Cell[]).concat(...rungs.map((rung) => rung.cells));
  return { first: rungs[0].number, last: rungs[rungs.length - 1].number, cells };
}

/** Each way to take out one plain contact, with the column that it had. */
function* withoutOneContact(whole: string, rungs: ShapedRung[]): Generator<{ shape: string; column: number }> {
  let [lines, columns] = [0, 0];
  for (const { shape, cells, contacts } of rungs) {
    for (const { at, column } of contacts)
      yield { shape: whole.slice(0, lines + at) + whole.slice(lines + at + 1), column: columns + column };
    lines += shape.length;
    columns += cells.length;
  }
}

/** The groups of one length. A run whose shape is unique also joins those that it misses by one contact. */
function groupsOf(byShape: Map<string, ShapedRung[][]>): Passage[][] {
  const groups = new Map<string, Passage[]>();
  for (const [shape, runs] of byShape) if (runs.length >= FEWEST_SIBLINGS) groups.set(shape, runs.map(passageOf));
  const lengths = new Set([...groups.keys()].map((shape) => shape.length));
  for (const [shape, runs] of byShape) {
    const group = groups.get(shape);
    if (!group && (runs.length > 1 || !lengths.has(shape.length - 1))) continue;
    for (const { shape: shorter, column } of withoutOneContact(shape, runs[0])) {
      const others = byShape.get(shorter);
      if (group ? others?.length !== 1 : !groups.has(shorter)) continue;
      const { first, last, cells } = passageOf(group && others ? others[0] : runs[0]);
      const cell = cells[column];
      if (group) group.push({ first, last, cells: cells.toSpliced(column, 0, undefined) });
      else if (cell)
        groups.get(shorter)?.push({ first, last, cells: cells.toSpliced(column, 1), extra: { cell, column } });
    }
  }
  return [...groups.values()]
    .filter((group) => group.length > FEWEST_SIBLINGS && group[0].cells.length >= FEWEST_CELLS)
    .map((group) => group.sort((a, b) => a.first - b.first));
}

/** Groups in program order, those of the shortest passages first. */
export function passageGroups(project: Project): Passage[][] {
  const alphabet = new Map<string, string>();
  let count = 0;
  const programs = listsOf(project).map(({ instructions }) =>
    rungsOf(project.cpu, instructions).map((lines) => shapeRung(project.cpu, lines, count++, alphabet)),
  );
  return RUNG_COUNTS.flatMap((length) => {
    const byShape = new Map<string, ShapedRung[][]>();
    for (const rungs of programs) {
      for (let i = 0; i + length <= rungs.length; i++) {
        const run = rungs.slice(i, i + length);
        const shape = run.map((rung) => rung.shape).join('');
        if (shape.length <= MOST_LINES) addTo(byShape, shape, run);
      }
    }
    return groupsOf(byShape);
  });
}
