// Matches the values of two programs: by the user's map, by address, or by name.
import { isClassic } from '../../model/cpu.ts';
import { diagnostic, InputError, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { contains, formatSpan, locate, mergeSpans, spanAt, without, type Span } from '../../model/location.ts';
import { markedLabels } from '../../model/marked.ts';
import { listed, nameFromText } from '../../model/names.ts';
import type { Origin } from '../../model/origin.ts';
import type { Project } from '../../model/project.ts';
import { cellKey, cellName, cellWidth, deviceCell, openCell, partsOf, type Cell } from '../cell.ts';
import { isCompiled } from '../compiled.ts';
import { bitAddress, coilAddress, wordAddress } from '../memory.ts';
import type { Simulation } from '../simulation.ts';
import { isStructured } from '../start.ts';
import type { Watch } from '../watch.ts';
import {
  exemptSpans,
  initialisedBy,
  storedCode,
  variableOf,
  withAbsentLabels,
  withLabelsForDevices,
} from './automatic.ts';
import { cellsNamed, counterpart } from './cell-names.ts';
import { movedCells } from './retargeted.ts';
import { inventoryOf, type Entry, type Inventory } from './inventory.ts';
import { CPU_STATE } from './leaves.ts';
import { favouringEdits } from './literals.ts';
import { locatedLabels, TERMINALS, unwired } from './terminals.ts';

export interface Side {
  project: Project;
  simulation: Simulation;
}

/** A device, range or label of the first side, and what it is on the second. */
export interface Match {
  before: string;
  after: string;
  /** Where it was written, for messages. */
  origin?: Origin;
}

export interface PairingOptions {
  /** The values that have another name on the second side. */
  map?: Match[];
  /** Devices, ranges such as M0-M99, and labels that are neither compared nor forced. */
  ignore?: string[];
  outputsOnly?: boolean;
  /** Compares and forces the outputs and locals of the instances that both sides have under one name. */
  instanceData?: boolean;
  /** Counts a device that only one side keeps, as a conversion must keep them all. */
  strict?: boolean;
}

/** One value, as both sides have it. */
export interface Signal {
  /** Its name on the first side, if it has one there. */
  name: string;
  cells: [Cell | undefined, Cell | undefined];
  watches: [Watch | undefined, Watch | undefined];
  /** For a device that lies at one place on both sides: its address in `bits`, or the complement of that in `words`. */
  address: number | undefined;
  /** Whether the program leaves it to the plant, an HMI or hardware. */
  isInput: boolean;
  /** Whether setting it from outside leaves the two sides in states that correspond. */
  forcible: boolean;
  compared: boolean;
  /** Whether a compiled list gives it its first value, so that it cannot be set before the first scan. */
  initialised?: boolean;
  wide?: Entry['wide'];
}

/** Comparing the unused points between two spans is faster than comparing two spans. */
const MERGE_GAP = 4096;

const isSpecial = ({ area }: Span): boolean => area === 'SM' || area === 'SD';

function spansOf(cells: Iterable<Cell | undefined>): Span[] {
  return [...cells].flatMap((cell) => (cell?.kind === 'device' ? [spanAt(cell)] : []));
}

function addressOf(cell: Cell): number | undefined {
  if (cell.kind !== 'device' || cellWidth(cell) === 32) return undefined;
  const { area, number, part } = cell;
  return part === 'value' ? ~wordAddress(area, number) : (part === 'coil' ? coilAddress : bitAddress)(area, number);
}

export class Pairing {
  readonly sides: [Side, Side];
  readonly signals: Signal[] = [];
  /** The devices that are compared where they lie, being at the same address on both sides. */
  readonly spans: Span[];
  /** The compared signals that `spans` leaves out. */
  readonly moved: Signal[];
  readonly constants: number[];
  readonly texts: number[];
  readonly diagnostics: Diagnostic[] = [];
  /** Whether anything that a program writes is compared, if any does write. */
  readonly isMeaningful: boolean;
  /** What stands against the verdict `equivalent`. */
  readonly doubts: Diagnostic[] = [];
  private readonly inventories: Inventory[];
  private readonly byKey = [new Map<string, Signal>(), new Map<string, Signal>()];
  private readonly byCell = [new Map<Cell, Signal | undefined>(), new Map<Cell, Signal | undefined>()];
  private readonly ignored: Set<string>;
  readonly options: PairingOptions;

  constructor(sides: [Side, Side], options: PairingOptions) {
    this.sides = sides;
    this.options = options;
    const areRevisions = !options.strict && sides.every(({ project }) => isStructured(project));
    const extent = { instanceData: options.instanceData, wholeArrays: areRevisions };
    this.inventories = sides.map(({ project, simulation }) => inventoryOf(project, simulation, extent));
    this.inventories.forEach(({ entries, elements }, side) => {
      const other = this.inventories[1 - side];
      for (const [key, entry] of elements) {
        const { cell } = entry;
        if (other.elements.has(key)) entries.set(key, entry);
        // Only one revision names this element.
        else if (
          areRevisions &&
          cell.kind === 'label' &&
          key.includes('[') &&
          variableOf(sides[1 - side], cell.path)?.type === cell.type
        )
          for (const own of [entries, other.entries]) own.set(key, entry);
      }
    });
    const exempt = exemptSpans(sides, options.strict ?? false);
    if (exempt.length) withLabelsForDevices(sides, this.inventories, exempt);
    const absent = withAbsentLabels(sides, this.inventories);
    const numbers = this.inventories.map(({ constants }) => constants);
    this.constants = areRevisions ? favouringEdits(numbers) : [...new Set(numbers.flat())];
    this.texts = [...new Set(this.inventories.flatMap(({ texts }) => texts))];
    const ignored = (options.ignore ?? []).flatMap((name) => this.named(name, [0, 1]));
    const retargeted = movedCells(sides, this.inventories);
    ignored.push(...(retargeted?.scratch ?? []));
    this.ignored = new Set(ignored.map(cellKey));
    for (const match of options.map ?? []) this.pairAll(match);
    for (const [before, after] of retargeted?.pairs ?? []) {
      if (!this.byKey[0].has(cellKey(before)) && !this.byKey[1].has(cellKey(after))) this.add(before, after);
    }
    if (areRevisions) this.pairByAddress();
    if (!options.strict) this.pairByName();
    const isOneFamily = sides[0].project.cpu.family === sides[1].project.cpu.family;
    const isSpeltAlike = isOneFamily && isClassic(sides[0].project.cpu) === isClassic(sides[1].project.cpu);
    if (!isSpeltAlike) this.pairAcrossFamilies(retargeted !== undefined);
    const moved = [...this.signals];
    for (const { entries } of this.inventories) {
      for (const [key, { cell }] of entries) {
        const free = [0, 1].map((side) =>
          !this.byKey[side].has(key) && (cell.kind !== 'label' || this.inventories[side].entries.has(key))
            ? cell
            : undefined,
        );
        if (free.some(Boolean)) this.add(free[0], free[1]);
      }
    }
    this.moved = this.signals.filter(
      (signal, i) => signal.compared && (i < moved.length || signal.cells[0]?.kind === 'label'),
    );

    const [a, b] = sides.map(({ simulation }) => [...simulation.spans]);
    const lacking = sides.flatMap(({ project }, side) => {
      const missing = without(side ? a : b, side ? b : a);
      return missing.filter((span) =>
        isSpecial(span)
          ? isStructured(project) || !isOneFamily || !this.isWritten(span)
          : isStructured(project) && !options.strict && span.area !== 'Y',
      );
    });
    const all = [
      ...mergeSpans(
        [...a, ...b].filter((span) => !isSpecial(span)),
        MERGE_GAP,
      ),
      ...mergeSpans([...a, ...b].filter(isSpecial)),
    ];
    const wanted = options.outputsOnly ? all.filter(({ area }) => area === 'Y') : all;
    this.spans = without(wanted, [
      ...lacking,
      ...exempt,
      ...spansOf(ignored),
      ...spansOf(moved.flatMap(({ cells }) => cells)),
    ]);
    sides.forEach(({ project }, side) => {
      const isInitialised = initialisedBy(project);
      for (const signal of this.signals) if (isInitialised(signal.cells[side])) signal.initialised = true;
    });
    for (const key of absent) Object.assign(this.byKey[0].get(key) ?? {}, { forcible: false });
    const written = this.signals.filter(({ isInput }) => !isInput);
    this.isMeaningful =
      written.length === 0 ||
      written.some(({ compared }) => compared) ||
      this.signals.some(({ cells }) => cells[0]?.kind === 'answer');
    this.reportUnmatched(written);
    if (!options.strict) this.diagnostics.push(...unwired(sides.map(({ project }) => project)));
  }

  private isWritten(span: Span): boolean {
    return (
      span.first === span.last &&
      this.inventories.some(({ entries }) => entries.get(cellKey(deviceCell(span.area, span.first)))?.written)
    );
  }

  private named(name: string, sides: number[], origin?: Origin): Cell[] {
    const cells = sides.flatMap((side) => cellsNamed(name, this.sides[side].project.cpu, this.inventories[side]));
    const programs = sides.length > 1 ? 'either program' : `the ${sides[0] ? 'second' : 'first'} program`;
    if (cells.length === 0) throw new InputError('bad-device', `${name} is no device or label of ${programs}.`, origin);
    return cells;
  }

  private pairAll({ before, after, origin }: Match): void {
    const [from, to] = [this.named(before, [0], origin), this.named(after, [1], origin)];
    const fits =
      from.length === to.length && from.every((cell, i) => (cellWidth(cell) === 1) === (cellWidth(to[i]) === 1));
    const isTaken =
      from.some((cell) => this.byKey[0].has(cellKey(cell))) || to.some((cell) => this.byKey[1].has(cellKey(cell)));
    if (isTaken || !fits)
      throw new InputError(
        'bad-device',
        `${before} and ${after} cannot be matched: ${isTaken ? 'one is matched already' : 'they differ in size or kind'}.`,
        origin,
      );
    from.forEach((cell, i) => this.add(cell, to[i]));
  }

  /** A label on a terminal is the same value under another name. */
  private pairByAddress(): void {
    const [before, after] = this.sides.map(({ project }, side) => {
      const cells = locatedLabels(project).map(([address, path]) => {
        const key = cellKey({ kind: 'label', path, type: '' });
        const isFree = !this.byKey[side].has(key) && !this.inventories[1 - side].entries.has(key);
        return [address, isFree ? this.inventories[side].entries.get(key)?.cell : undefined] as const;
      });
      return new Map(cells);
    });
    for (const [address, cell] of before) {
      const other = after.get(address);
      if (cell && other && cellWidth(cell) === cellWidth(other)) this.add(cell, other);
    }
  }

  /** A label that is no device goes with the other side's label, comment or device of the same name. */
  private pairByName(): void {
    this.inventories.forEach(({ entries }, side) => {
      const other = 1 - side;
      const { project } = this.sides[other];
      const comments = new Map(
        project.comments.flatMap(({ device, text, alias }) =>
          [text, alias ?? ''].map((one) => [nameFromText(one).toUpperCase(), locate(project.cpu, device)]),
        ),
      );
      const isWired = markedLabels(this.sides[side].project).some(({ label }) => TERMINALS[label.device?.type ?? '']);
      const loose: string[] = [];
      for (const [key, { cell }] of entries) {
        if (cell.kind !== 'label' || this.inventories[other].entries.has(key) || this.byKey[side].has(key)) continue;
        const location = comments.get(cell.path.replaceAll('_', '').toUpperCase());
        const found = location
          ? partsOf(location.area).map((part) => deviceCell(location.area, location.number, part))
          : cellsNamed(cell.path, project.cpu, this.inventories[other]);
        const match = found.find((one) => (one.kind === 'device' && one.part !== 'value') === (cell.type === 'BOOL'));
        const isFree =
          match &&
          /^(BOOL|INT)$/.test(cell.type) &&
          !entries.has(cellKey(match)) &&
          !this.byKey[other].has(cellKey(match));
        if (!isFree) continue;
        this.add(side ? match : cell, side ? cell : match);
        if (isWired && match.kind === 'device' && TERMINALS[match.area])
          loose.push(`${cell.path} (${cellName(project.cpu, match)})`);
      }
      // Where other labels have their terminals, one that has none is connected to nothing.
      if (loose.length > 0)
        this.doubts.push(diagnostic('not-wired', `These inputs and outputs are on no device: ${listed(loose)}.`));
    });
  }

  /** Families number their special devices, index registers and counters in different ways. */
  private pairAcrossFamilies(specialsOnly: boolean): void {
    this.inventories.forEach(({ entries }, side) => {
      const [own, other] = [side, 1 - side].map((one) => this.sides[one].project.cpu);
      for (const [key, { cell }] of entries) {
        if (specialsOnly && !spansOf([cell]).some(isSpecial)) continue;
        const match = cell.kind === 'device' ? counterpart(cell, own, other) : undefined;
        if (!match || cellKey(match) === key || this.byKey[side].has(key) || this.byKey[1 - side].has(cellKey(match)))
          continue;
        const isKept = !isSpecial(spansOf([cell])[0]) || this.inventories[1 - side].entries.has(cellKey(match));
        if (isKept) this.add(side ? match : cell, side ? cell : match);
      }
    });
  }

  /** Ladder keeps every device. ST keeps those that it has a label for. */
  private keeps(side: number, cell: Cell | undefined): boolean {
    if (cell?.kind !== 'device') return cell !== undefined;
    const { project, simulation } = this.sides[side];
    if (this.inventories[side].entries.has(cellKey(cell)) || cell.area === 'Y') return true;
    return (
      (!isStructured(project) && !isSpecial(spanAt(cell))) || simulation.spans.some((span) => contains(span, cell))
    );
  }

  private add(before: Cell | undefined, after: Cell | undefined): void {
    const cells: Signal['cells'] = [before, after];
    const entries = cells.map((cell, side) => cell && this.inventories[side].entries.get(cellKey(cell)));
    // Ladder tells exactly what it writes, and an accessor in ST seems to write everything.
    const judges = entries.filter((entry, side) => entry && !isStructured(this.sides[side].project));
    const known = entries.filter((entry, side) => entry && !isCompiled(this.sides[side].project));
    const first = before ?? after;
    const isPlant = first?.kind === 'device' && first.area === 'X';
    const isInput =
      isPlant || (judges.length ? judges : known.length ? known : entries).every((entry) => !entry?.written);
    const isShared = cells.every((cell, side) => this.keeps(side, cell));
    const isIgnored = cells.some((cell) => cell && this.ignored.has(cellKey(cell)));
    const isOutput = cells.some((cell) => cell?.kind === 'device' && cell.area === 'Y');
    // Stored code has the label too, on a device that is not known.
    const isOutOfReach = first?.kind === 'label' && !isShared && storedCode(this.sides.map(({ project }) => project));
    const signal: Signal = {
      name: first ? cellName(this.sides[before ? 0 : 1].project.cpu, first) : '',
      cells,
      watches: [
        before && openCell(this.sides[0].simulation, before),
        after && openCell(this.sides[1].simulation, after),
      ],
      address: before && before === after ? addressOf(before) : undefined,
      isInput: isInput && !isOutOfReach,
      forcible: isInput ? !isOutOfReach : isShared && !isIgnored && !entries.every((entry) => entry?.isRemote),
      compared:
        isShared &&
        !isIgnored &&
        (isOutput || !this.options.outputsOnly) &&
        (first?.kind === 'device' || first?.kind === 'label'),
      wide: entries.find((entry) => entry?.wide === 'REAL')?.wide ?? entries[0]?.wide ?? entries[1]?.wide,
    };
    this.signals.push(signal);
    cells.forEach((cell, side) => cell && this.byKey[side].set(cellKey(cell), signal));
  }

  private reportUnmatched(written: Signal[]): void {
    const lonely = written.filter(
      ({ forcible, compared, cells }) =>
        !forcible && !compared && !cells.some((cell) => cell && this.ignored.has(cellKey(cell))),
    );
    const structured = this.sides.map(({ project }) => project).filter(isStructured);
    const isConversion =
      structured.length === 1 && markedLabels(structured[0]).some(({ label }) => label.address === undefined);
    // The locals of a conversion hold what the CPU kept out of sight, such as the count of a loop.
    const locals = isConversion ? structured[0].pous.map(({ name }) => `${name}.`) : [];
    const labels = lonely
      .filter(({ cells, name }) => (cells[0] ?? cells[1])?.kind === 'label' && !CPU_STATE.test(name))
      .map(({ name }) => name)
      .filter((name) => !locals.some((prefix) => name.startsWith(prefix)));
    const { cpu } = this.sides[0].project;
    const spans = mergeSpans(spansOf(lonely.map(({ cells }) => cells[0] ?? cells[1]))).filter(
      (span) => !isSpecial(span),
    );
    const all = [...spans.map((span) => formatSpan(cpu, span)), ...labels];
    if (all.length === 0 || this.options.outputsOnly || this.options.strict) return;
    // A conversion marks every device of its ladder, so one that is missing went with an edit, and an HMI may need it.
    const ladder = isStructured(this.sides[0].project) ? 1 : 0;
    const isLost = ({ cells }: Signal): boolean =>
      spansOf([cells[ladder]]).some(
        (span) => !isSpecial(span) && this.inventories[ladder].entries.has(cellKey(cells[ladder] as Cell)),
      );
    const list = isConversion && lonely.some(isLost) ? this.doubts : this.diagnostics;
    list.push(diagnostic('not-compared', `Only one side keeps ${listed(all)}.`));
  }

  signalOf(side: number, cell: Cell): Signal | undefined {
    // The search asks for the same few thousand cells in every scan.
    let signal = this.byCell[side].get(cell);
    if (!signal) this.byCell[side].set(cell, (signal = this.byKey[side].get(cellKey(cell))));
    return signal;
  }
}
