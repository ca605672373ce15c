// What a program reads and writes, as far as the stimuli need to know.
import { accessesOf, type Access } from '../../model/access.ts';
import { resolve } from '../../model/catalogue/catalogue.ts';
import { areaKind, locate } from '../../model/location.ts';
import { markedLabels } from '../../model/marked.ts';
import { listsOf, type Project } from '../../model/project.ts';
import { DRIVEN_BY_CPU, SPECIAL_NAMES, specialAt } from '../../model/special.ts';
import { visitExpressions } from '../../model/traverse.ts';
import { cellKey, deviceCell, partsOf, type Cell } from '../cell.ts';
import { isCompiled } from '../compiled.ts';
import type { Engine } from '../engine/engine.ts';
import { isSupport } from '../search/st-effects.ts';
import type { Simulation } from '../simulation.ts';
import { isStructured } from '../start.ts';
import { isScratch, leavesOf } from './leaves.ts';
import { literalsOf, type Literals } from './literals.ts';
import { MOST_BEHIND_INDEX, namedElements, subscriptsInUse, writtenNames } from './mentions.ts';

export interface Entry {
  cell: Cell;
  written: boolean;
  /** How the value that starts here is read, where that is more than one word. */
  wide?: 'DINT' | 'REAL' | 'LREAL';
  /** The label that holds it, in an ST project. */
  label?: string;
  /** An element far into an array. There are thousands, so they are compared and never set. */
  isRemote?: boolean;
}

export interface Inventory extends Literals {
  entries: Map<string, Entry>;
  /** The elements of arrays on no device and the data of instances, which count only where the other side has them too. */
  elements: Map<string, Entry>;
}

interface Extent {
  instanceData?: boolean;
  wholeArrays?: boolean;
}

type Variable = { path: string; type: string; isRemote?: boolean };

/** How much of a block stimuli fill. */
const MOST_OF_BLOCK = 256;
/** How much of an array on no device is compared between two revisions. */
const MOST_COMPARED = 8192;

class Collector implements Inventory {
  readonly entries = new Map<string, Entry>();
  readonly elements = new Map<string, Entry>();
  constants: number[] = [];
  texts: number[] = [];
  private readonly project: Project;

  constructor(project: Project) {
    this.project = project;
  }

  add(cell: Cell, written: boolean, more: Partial<Entry> = {}): void {
    const name = cell.kind === 'device' && specialAt(this.project.cpu, cell);
    if ((name && DRIVEN_BY_CPU.includes(name)) || (cell.kind === 'device' && cell.area === 'FD')) return;
    const known = this.entries.get(cellKey(cell));
    const wide = known?.wide === 'REAL' ? known.wide : (more.wide ?? known?.wide);
    this.entries.set(cellKey(cell), {
      cell,
      label: more.label ?? known?.label,
      wide,
      written: written || !!known?.written,
    });
  }

  access({ span, role, type, reach, device }: Access): void {
    if (reach === 'flag') return;
    const { area } = span;
    const start = (device?.index && locate(this.project.cpu, device)?.number) || span.first;
    const end = Math.min(span.last, start + (reach === 'dynamic' ? MOST_BEHIND_INDEX : MOST_OF_BLOCK) - 1);
    const words = type === 'LREAL' ? 4 : 2;
    const isWide = areaKind(area) === 'word' && (type === 'DINT' || type === 'REAL' || type === 'LREAL');
    for (let number = start; number <= end; number++) {
      const wide = isWide && (number - start) % words === 0 && number + words - 1 <= span.last ? type : undefined;
      for (const part of partsOf(area))
        this.add(deviceCell(area, number, part), role !== 'read' && reach !== 'dynamic', { wide });
    }
  }
}

function ladderInventory(project: Project): Inventory {
  const { cpu } = project;
  const collector = new Collector(project);
  for (const instruction of listsOf(project).flatMap(({ instructions }) => instructions)) {
    const resolved = resolve(cpu, instruction);
    if (!resolved) continue;
    const { spec, operands } = resolved;
    for (const access of accessesOf(cpu, resolved)) collector.access(access);
    if (spec.kind === 'hardware') collector.add({ kind: 'answer', hook: spec.operation }, false);
    operands.forEach((operand, i) => {
      if (operand.kind === 'integer' || operand.kind === 'real') collector.constants.push(operand.value);
      if (operand.kind !== 'device' || operand.module === undefined) return;
      const words = spec.operands[i]?.extent.kind !== 'fixed' ? 4 : /DINT|REAL/.test(spec.operands[i].type) ? 2 : 1;
      for (let word = 0; word < words; word++)
        collector.add({ kind: 'buffer', module: operand.module, number: operand.number + word }, false);
    });
  }
  return collector;
}

function structuredInventory(project: Project, engine: Engine, { instanceData, wholeArrays }: Extent): Inventory {
  const collector = Object.assign(new Collector(project), literalsOf(project));
  // Compiled code may write anything.
  const written = isCompiled(project) ? { has: () => true } : writtenNames(project);
  const subscripts = subscriptsInUse(project);
  for (const { path, label } of markedLabels(project)) {
    const { name, device, type } = label;
    const location = device && locate(project.cpu, device);
    if (!location) continue;
    const { area, number } = location;
    const upper = name.toUpperCase();
    const scalar = type.kind === 'array' ? type.element : type;
    const size = scalar.kind === 'elementary' && area !== 'LC' ? scalar.name : undefined;
    const wide =
      size === 'DINT' || size === 'DWORD' || size === 'UDINT'
        ? 'DINT'
        : size === 'REAL' || size === 'LREAL'
          ? size
          : undefined;
    const words = wide === 'LREAL' ? 4 : wide ? 2 : 1;
    const { first, last } = type.kind === 'array' ? type.bounds[0] : { first: 0, last: 0 };
    const leading = Array.from({ length: Math.min(last - first + 1, MOST_BEHIND_INDEX) }, (_, i) => first + i);
    for (const subscript of [...leading, ...(subscripts.get(upper) ?? [])]) {
      const isWritten = written.has(upper) || written.has(`${upper}[${subscript}]`);
      for (let i = 0; i < words && subscript >= first && subscript <= last; i++) {
        const own: Partial<Entry> = i === 0 ? { wide, label: type.kind === 'array' ? undefined : path } : {};
        for (const part of partsOf(area))
          collector.add(deviceCell(area, number + (subscript - first) * words + i, part), isWritten, own);
      }
    }
  }
  // A mode relay that this CPU lacks has a label and no device. It is no input.
  const globals = new Set(
    project.globals
      .filter(({ name, constant, device }) => !constant && !device && !SPECIAL_NAMES.some((own) => own === name))
      .map(({ name }) => name),
  );
  // Nothing outside a program sets its locals, so only a VAR_INPUT is an input.
  const locals = new Map<string, boolean>(
    project.pous.flatMap((pou) =>
      pou.labels
        .filter((label) => !isSupport(pou) && !label.constant && !label.device && !isScratch(label))
        .map((label) => [`${pou.name}.${label.name}`, label.class !== 'VAR_INPUT'] as const),
    ),
  );
  const near = [...namedElements(project, engine), ...engine.variables()];
  const variables: Variable[] = [
    ...(wholeArrays ? engine.variables(MOST_COMPARED).map((one) => ({ ...one, isRemote: true })) : []),
    ...near,
  ];
  for (const { path, type, isRemote } of variables) {
    const [root, local] = path.replace(/\[.*?\]/g, '').split('.');
    const subscript = /^[^.[]*\[(-?\d+)/.exec(path)?.[1];
    const spellings = subscript === undefined ? [root] : [root, `${root}[]`, `${root}[${subscript}]`];
    const isWritten = globals.has(root)
      ? spellings.some((one) => written.has(one.toUpperCase()))
      : locals.get(`${root}.${local}`);
    if (isWritten === undefined || (isRemote && !isWritten)) continue;
    const cell: Cell = { kind: 'label', path, type: String(type) };
    if (path.includes('[')) collector.elements.set(cellKey(cell), { cell, written: isWritten, label: path, isRemote });
    else collector.add(cell, isWritten, { label: path });
  }
  for (const { path, label, isInInstance } of instanceData ? leavesOf(project) : []) {
    const isState = isInInstance && label.class !== 'VAR_INPUT';
    const type = isState ? engine.variable(path)?.type : undefined;
    const cell: Cell = { kind: 'label', path, type: String(type) };
    if (type) collector.elements.set(cellKey(cell), { cell, written: true, label: path });
  }
  for (const { hook, body } of project.pous) {
    if (hook && !hook.endsWith('Buffer')) collector.add({ kind: 'answer', hook }, false);
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      const [unit, address] =
        node.kind === 'call' && node.name === 'ReadBuffer' ? node.arguments.map(({ value }) => value) : [];
      if (unit?.kind === 'integer' && address?.kind === 'integer')
        collector.add({ kind: 'buffer', module: unit.value, number: address.value }, false);
    });
  }
  return collector;
}

export function inventoryOf(project: Project, simulation: Simulation, extent: Extent = {}): Inventory {
  return isStructured(project) ? structuredInventory(project, simulation as Engine, extent) : ladderInventory(project);
}
