// Builds the scan model of a ladder project: every instruction is taken, under the condition that it is reached.
import { accessesOf } from '../../model/access.ts';
import { resolve, type Resolved } from '../../model/catalogue/catalogue.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import { AREAS } from '../../model/location.ts';
import { formatOperand, type Operand } from '../../model/operand.ts';
import { listsOf, type Project } from '../../model/project.ts';
import { CLOCK_PERIODS_MS, DRIVEN_BY_CPU, interruptMaskRelay, special } from '../../model/special.ts';
import { deviceCell } from '../cell.ts';
import type { Probe } from '../simulation.ts';
import { HIGH, invert, LOW, type Bit } from './circuit.ts';
import { aimAt, inverted, joined, type Condition } from './conditions.ts';
import { LadderOperands } from './ladder-operands.ts';
import { applyOutput } from './ladder-outputs.ts';
import type { Route, ScanModel } from './scan-model.ts';
import { boundaries, compared } from './words.ts';

interface Listing {
  number: number;
  name: string;
  lines: (Resolved | undefined)[];
  labels: Map<string, number>;
  /** For a FOR, or a label that a later jump goes back to: the last line of its loop. */
  loopEnds: Map<number, number>;
}

const DEEPEST_CALL = 6;
/** Subroutines are followed into until the model has taken this many times the program's length. */
const MOST_PASSES = 8;

function pointerOf(cpu: CpuProfile, { spec, operands }: Resolved): string | undefined {
  const operand = operands[spec.operands.findIndex(({ name }) => name === 'Pointer')];
  return operand && formatOperand(cpu, operand);
}

function listingsOf(project: Project): Listing[] {
  const { cpu } = project;
  return listsOf(project).map(({ name, instructions }, number) => {
    const lines = instructions.map((instruction) => resolve(cpu, instruction));
    const labels = new Map<string, number>();
    const loopEnds = new Map<number, number>();
    const loops: number[] = [];
    lines.forEach((line, i) => {
      const pointer = (line && pointerOf(cpu, line)) ?? '';
      if (line?.spec.operation === 'Label') labels.set(pointer, i);
      else if (line?.spec.operation === 'For') loops.push(i);
      else if (line?.spec.operation === 'Next') loopEnds.set(loops.pop() ?? -1, i);
      else if (line?.spec.operation !== 'Call' && labels.has(pointer)) loopEnds.set(labels.get(pointer) ?? -1, i);
    });
    return { number, name, lines, labels, loopEnds };
  });
}

/** What all routines of one project share. */
interface Shared {
  model: ScanModel;
  cpu: CpuProfile;
  operands: LadderOperands;
  listings: Listing[];
  probes: Map<string, number>;
  linesLeft: number;
}

/** One execution of a routine. */
class Pass {
  private stack: Condition[] = [];
  private readonly branches: Condition[] = [];
  private readonly arrivals = new Map<number, Bit>();
  private readonly levelsOff = new Map<number, Bit>();
  private state: { states: Operand[]; rail: Condition; skipped: Bit } | undefined;
  /** What decides whether this line is reached, so that goals can turn it. */
  private reached: Bit;
  private position = 0;
  /** The last line of the loops entered so far. */
  private loopEnd = -1;
  private readonly shared: Shared;
  private readonly listing: Listing;
  private readonly depth: number;

  constructor(shared: Shared, listing: Listing, reached: Bit, depth = 0) {
    this.shared = shared;
    this.listing = listing;
    this.reached = reached;
    this.depth = depth;
  }

  private pop(from = this.stack): Condition {
    return from.pop() ?? { bit: this.shared.model.unknown(1)[0] };
  }

  /** Edges of one value share a memory, as they always hold the same. */
  private edge(of: Condition, rises: boolean, isShared = false): Condition {
    const { model } = this.shared;
    const key = `${of.bit} ${this.reached}`;
    const memory = (this.memories.get(key) ??
      this.memories.set(key, model.hidden(`${this.listing.number} ${this.position}`)).get(key)) as Bit;
    if (this.memoryKeys.get(key) === undefined) this.memoryKeys.set(key, this.position);
    model.setHidden(`${this.listing.number} ${this.memoryKeys.get(key)}`, this.reached, of.bit);
    const before = { bit: isShared ? model.circuit.xor(model.unlikely(), memory) : memory };
    return rises ? joined(model, 'AND', of, inverted(before)) : joined(model, 'AND', inverted(of), before);
  }

  private readonly memories = new Map<string, Bit>();
  private readonly memoryKeys = new Map<string, number>();

  private contact({ spec, operands: listed }: Resolved): Condition {
    const { model, operands, cpu } = this.shared;
    const { type } = spec.operands[0];
    const writers = listed.flatMap((operand) => operands.writersOf(operand, type));
    if (spec.relation && (spec.operation !== 'Compare' || (type !== 'INT' && type !== 'DINT')))
      return { bit: model.unknown(1)[0], writers };
    const [a, b] = listed.map((operand) => operands.read(operand, type)());
    if (spec.relation)
      return { bit: compared(model.circuit, a, spec.relation, b), cases: boundaries(model.circuit, a, b), writers };
    const level = { bit: a[0], writers };
    if (spec.operation === 'Open' || spec.operation === 'Closed')
      return spec.operation === 'Open' ? level : inverted(level);
    const edge = this.edge(
      level,
      spec.operation.endsWith('Rise'),
      cpu.family === 'FX' && /^M(2[89]|30)\d\d$/.test(formatOperand(cpu, listed[0])),
    );
    return spec.operation.startsWith('Not') ? inverted(edge) : edge;
  }

  private logic({ spec: { operation }, operands: [relay] }: Resolved): void {
    const { model, operands } = this.shared;
    if (operation === 'Nothing') return;
    const top = this.pop();
    let result = top;
    if (operation === 'AndBlock' || operation === 'OrBlock')
      result = joined(model, operation === 'OrBlock' ? 'OR' : 'AND', this.pop(), top);
    else if (operation === 'Invert') result = inverted(top);
    else if (operation === 'Peek' || operation === 'Pop') result = this.pop(this.branches);
    else if (operation.startsWith('Result')) result = this.edge(top, operation === 'ResultRise');
    else if (operation.startsWith('Relay')) {
      const before = { bit: operands.read(relay, 'BOOL')()[0] };
      result =
        operation === 'RelayRise'
          ? joined(model, 'AND', top, inverted(before))
          : joined(model, 'AND', inverted(top), before);
      operands.write(relay, 'BOOL', this.reached, () => [top.bit]);
    }
    if (operation === 'Push' || operation === 'Peek') this.branches.push(result);
    this.stack.push(result);
  }

  private call(line: Resolved, enable: Bit): void {
    const { shared, listing } = this;
    const { cpu, model, operands, listings } = shared;
    const [file] = line.operands;
    const pointer = pointerOf(cpu, line) ?? '';
    const choices =
      file.kind === 'string'
        ? listings.filter(({ name }) => name.toUpperCase() === file.text.toUpperCase())
        : [listing, ...listings];
    const callee = choices.find(({ labels }) => labels.has(pointer));
    if (line.operands.length > line.spec.operands.length) this.spoilAreas(['FX', 'FY', 'FD'], enable);
    if (callee && this.depth < DEEPEST_CALL && shared.linesLeft > 0)
      new Pass(shared, callee, enable, this.depth + 1).run(callee.labels.get(pointer) ?? 0);
    else this.spoilAreas(AREAS, model.circuit.and(enable, model.unlikely()));
    operands.spoil(accessesOf(cpu, line), enable);
  }

  private spoilAreas(areas: typeof AREAS, enable: Bit): void {
    const spans = areas.map((area) => ({ area, first: 0, last: 2 ** 31 }));
    this.shared.operands.spoil(
      spans.map((span) => ({ span, role: 'write', type: 'INT', reach: 'block' })),
      enable,
    );
  }

  private jump(line: Resolved, rung: Bit): void {
    const { model, cpu, operands } = this.shared;
    const { circuit } = model;
    const taken = circuit.and(this.reached, rung);
    const pointer = pointerOf(cpu, line) ?? '';
    const isIndexed = /[ZV]/.test(pointer);
    const targets = isIndexed ? [...this.listing.labels.values()] : [this.listing.labels.get(pointer) ?? -1];
    for (const to of targets)
      if (to > this.position) this.arrivals.set(to, circuit.or(this.arrivals.get(to) ?? LOW, taken));
    const [to] = targets;
    if (this.position <= this.loopEnd && (to <= this.position || to > this.loopEnd)) model.loopTests.add(rung);
    operands.spoil(accessesOf(cpu, line), taken);
    if (!isIndexed) this.reached = circuit.and(this.reached, invert(rung));
  }

  private act(line: Resolved, rung: Condition): { rung: Condition; route: Route } {
    const { model, cpu, operands } = this.shared;
    const { circuit } = model;
    const { reached, state } = this;
    const { operation, kind } = line.spec;
    const [first, second] = line.operands;
    const shows = { rung, route: { bits: [] } };
    const enable = circuit.and(reached, rung.bit);
    if (state && /^(Set|Out)$/.test(operation) && first.kind === 'device' && first.type === 'S') {
      const moves = circuit.and(enable, invert(model.read(deviceCell('SM', 8040))()[0]));
      for (const source of state.states) operands.write(source, 'BOOL', moves, () => [LOW]);
      return { rung, route: { bits: [], write: operands.write(first, 'BOOL', moves, () => [HIGH]) } };
    }
    if (operation.startsWith('Pulse') && kind === 'coil') {
      const pulse = this.edge(rung, operation === 'PulseRise');
      return { rung: pulse, route: { bits: [], write: operands.write(first, 'BOOL', reached, () => [pulse.bit]) } };
    }
    if (kind !== 'flow')
      return { rung, route: applyOutput({ model, cpu, operands, resolved: line, reached, rung: rung.bit }) };
    if (operation === 'MasterControl') {
      const level = first.kind === 'device' ? first.number : 0;
      this.levelsOff.set(level, circuit.or(this.levelsOff.get(level) ?? LOW, circuit.and(reached, invert(rung.bit))));
      operands.write(second, 'BOOL', reached, () => [rung.bit]);
    } else if (operation === 'Call') this.call(line, enable);
    else
      this.jump(
        line,
        operation === 'DelayedJump' ? circuit.and(rung.bit, invert(this.edge(rung, true).bit)) : rung.bit,
      );
    return shows;
  }

  private output(line: Resolved): void {
    const { model, probes, operands } = this.shared;
    const { reached } = this;
    let rung = this.stack.at(-1) ?? { bit: HIGH };
    const zones = model.circuit.all([...this.levelsOff.values()].map(invert));
    if (zones !== HIGH) rung = joined(model, 'AND', { bit: zones, cases: [] }, rung);
    if (this.state) rung = joined(model, 'AND', this.state.rail, rung);
    const probe = probes.get(`${this.listing.number} ${this.position}`);
    if (probe !== undefined) model.probe(probe, reached, rung.bit);
    const writers = line.spec.operands.flatMap(({ role, type }, i) =>
      role !== 'write' && type !== 'MARKER' ? operands.writersOf(line.operands[i], type) : [],
    );
    const firstGoal = model.goals.length;
    const acted = this.act(line, line.pulse ? this.edge(rung, true) : rung);
    const route = { bits: [reached, ...acted.route.bits].filter((bit) => bit !== HIGH), write: acted.route.write };
    aimAt(model, acted.rung, route);
    const runs = { ...route, bits: [...route.bits, acted.rung.bit] };
    for (const writer of writers) writer?.readers.push(runs);
    // Each output is seen on its own too, with its target set the other way beforehand.
    model.goals.push({ bits: [], routes: [runs] }, { bits: [invert(acted.rung.bit)], routes: [route] });
    for (const goal of model.goals.slice(firstGoal)) goal.probe ??= probe;
  }

  private closeState(): void {
    if (this.state) this.reached = this.shared.model.circuit.or(this.reached, this.state.skipped);
    this.state = undefined;
  }

  private openState(): void {
    const { model, operands } = this.shared;
    const { lines } = this.listing;
    this.closeState();
    const states = [...(lines[this.position]?.operands ?? [])];
    const key = `${this.listing.number} ${this.position}`;
    while (lines[this.position + 1]?.spec.operation === 'State')
      states.push(...(lines[++this.position]?.operands ?? []));
    const rail = states
      .map((state): Condition => ({ bit: operands.read(state, 'BOOL')()[0] }))
      .reduce((a, b) => joined(model, 'AND', a, b));
    const runs = model.circuit.or(rail.bit, model.hidden(key));
    model.setHidden(key, this.reached, rail.bit);
    this.state = { states, rail, skipped: model.circuit.and(this.reached, invert(runs)) };
    this.reached = model.circuit.and(this.reached, runs);
    this.stack = [rail];
  }

  /** The model takes a loop's last pass, and any number of passes may have come before it. */
  private enterLoop(end: number): void {
    const { model, cpu, operands } = this.shared;
    const again = model.unlikely();
    const body = this.listing.lines.slice(this.position, end + 1).filter((line) => line !== undefined);
    if (body[0].spec.operation === 'For') model.loopTests.add(operands.read(body[0].operands[0], 'INT')()[14]);
    if (body.some(({ spec }) => spec.operation === 'Call')) this.spoilAreas(AREAS, again);
    else
      operands.spoil(
        body.flatMap((line) => accessesOf(cpu, line)),
        again,
      );
    if (body[0].spec.operation === 'Label') this.reached = model.circuit.or(this.reached, again);
    this.loopEnd = Math.max(this.loopEnd, end);
  }

  private unconditional(line: Resolved): void {
    const { model } = this.shared;
    const { operation } = line.spec;
    const [first] = line.operands;
    if (operation === 'State') return this.openState();
    if (/^(StateEnd|End|Return)$/.test(operation)) this.closeState();
    if (operation === 'End' || operation === 'Return') this.reached = LOW;
    if (operation === 'Jump') this.jump(line, HIGH);
    if (operation.endsWith('Interrupts'))
      model.setHidden('interrupts', this.reached, operation.startsWith('Enable') ? HIGH : LOW);
    for (const [level, off] of operation === 'MasterControlEnd' && first.kind === 'device' ? this.levelsOff : []) {
      if (first.kind === 'device' && level >= first.number)
        this.levelsOff.set(level, model.circuit.and(off, invert(this.reached)));
    }
  }

  run(start: number): void {
    const { lines, loopEnds } = this.listing;
    const { model } = this.shared;
    const entry = this.reached;
    let isSimple = true;
    for (this.position = start; this.position < lines.length; this.position++) {
      const line = lines[this.position];
      const arrival = this.arrivals.get(this.position);
      if (arrival !== undefined) {
        this.arrivals.delete(this.position);
        this.reached = model.circuit.or(this.reached, arrival);
      }
      const operation = line?.spec.operation ?? '';
      if (
        /^(End|Return|GoToEnd|Break)$/.test(operation) ||
        (line &&
          /Jump/.test(operation) &&
          !((this.listing.labels.get(pointerOf(this.shared.cpu, line) ?? '') ?? -1) > this.position))
      )
        isSimple = false;
      // Where all ways have met again, say so plainly: the circuit cannot see that a OR NOT a is true.
      if (isSimple && this.arrivals.size === 0 && !this.state) this.reached = entry;
      if (
        this.reached === LOW &&
        this.arrivals.size === 0 &&
        !this.state &&
        !isSimple &&
        /^(End|Return)$/.test(lines[this.position - 1]?.spec.operation ?? '')
      )
        return;
      const loopEnd = loopEnds.get(this.position);
      if (loopEnd !== undefined) this.enterLoop(loopEnd);
      this.shared.linesLeft--;
      if (!line) continue;
      const { joins, kind, unconditional } = line.spec;
      if (joins === 'LD') this.stack = [...this.stack.slice(-32), this.contact(line)];
      else if (joins) this.stack.push(joined(model, joins, this.pop(), this.contact(line)));
      else if (kind === 'logic') this.logic(line);
      else if (unconditional) this.unconditional(line);
      else this.output(line);
    }
  }
}

function driveSpecials(model: ScanModel, cpu: CpuProfile): void {
  const levels: Record<string, Bit> = {
    AlwaysOn: HIGH,
    AlwaysOff: LOW,
    FirstScan: model.firstScan,
    AfterFirstScan: invert(model.firstScan),
  };
  for (const name of DRIVEN_BY_CPU) {
    const relay = special(cpu, name);
    if (relay)
      model.write(deviceCell(relay.area, relay.number), HIGH, () => [
        levels[name] ?? model.clock(CLOCK_PERIODS_MS[name] ?? 0),
      ]);
  }
}

export function modelLadder(model: ScanModel, project: Project, probes: readonly Probe[]): void {
  const { cpu } = project;
  const listings = listingsOf(project);
  const positions = probes.map(
    (probe, i) =>
      ['program' in probe && 'instruction' in probe ? `${probe.program} ${probe.instruction}` : '', i] as const,
  );
  const linesLeft = MOST_PASSES * listings.reduce((total, { lines }) => total + lines.length, 1000);
  const shared = {
    model,
    cpu,
    operands: new LadderOperands(model, cpu),
    listings,
    probes: new Map(positions),
    linesLeft,
  };
  driveSpecials(model, cpu);
  for (const execution of ['initial', 'scan']) {
    const files = project.programFiles.filter((file) => file.execution === execution);
    for (const program of files.flatMap(({ tasks }) => tasks.flatMap(({ programs }) => programs))) {
      const listing = listings.find(({ name }) => name === program);
      if (listing) new Pass(shared, listing, execution === 'initial' ? model.firstScan : HIGH).run(0);
    }
  }
  for (const listing of listings) {
    for (const [label, start] of [...listing.labels].filter(([name]) => name.startsWith('I'))) {
      const pointer = Number(label.slice(1));
      const mask = interruptMaskRelay(cpu, pointer);
      const masked = mask ? model.read(deviceCell(mask.area, mask.number))()[0] : LOW;
      const fires = model.circuit.all([
        model.input({ kind: 'interrupt', pointer }, 20, 0),
        model.hidden('interrupts'),
        invert(masked),
      ]);
      new Pass(shared, listing, fires).run(start);
    }
  }
  model.finish();
}
