// Random ladder over the whole catalogue. A program is a list of chunks, each a few lines that can be left out whole.
import { CATALOGUE } from '../../dist/model/catalogue/catalogue.js';
import { AXES, IQ_SERIES } from '../../dist/model/catalogue/iq-series.js';
import { FX5 } from '../../dist/model/catalogue/spec.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { special } from '../../dist/model/special.js';
import { deviceAt } from '../../dist/model/location.js';
import { formatDevice } from '../../dist/model/operand.js';
import { Random } from '../../dist/verify/random.js';
import { Operands } from './operands.js';

/** The entries that programs are drawn from. No CPU here has those of the iQ series. */
export const DRAWN = CATALOGUE.filter((spec) => !IQ_SERIES.includes(spec) && !AXES.includes(spec));
const CPUS = ['FX3U', 'FX3U', 'FX1S', 'Q03UDV', 'Q03UDV', 'A3N'];
const OUTPUTS = ['coil', 'data', 'hardware'];

class Writer {
  constructor(random, cpu, favoured) {
    this.random = random;
    this.cpu = cpu;
    this.operands = new Operands(random, cpu, random.pick([0, 0.1, 0.25]));
    this.specs = DRAWN.filter(({ families, models }) => families.includes(cpu.family) && models !== FX5);
    this.favoured = this.specs.filter((spec) => favoured.includes(spec));
    this.flow = favoured.some(({ kind }) => kind === 'flow') ? 0.4 : 0.1;
    this.pointers = 10;
    this.subroutines = [];
  }

  chance(share) {
    return this.random.next() < share;
  }

  spell(spec) {
    const pulsed = spec.pulse === true && this.chance(0.25);
    const mnemonic = !pulsed
      ? spec.mnemonic
      : spec.mnemonic.includes('.')
        ? spec.mnemonic.replace('.', 'P.')
        : `${spec.mnemonic}P`;
    return [mnemonic, ...this.operands.all(spec)].join(' ');
  }

  choose(fits, plain) {
    const favoured = this.favoured.filter(fits);
    if (favoured.length && this.chance(0.5)) return this.random.pick(favoured);
    return this.random.pick(this.specs.filter((spec) => fits(spec) && plain.test(spec.operation)));
  }

  contact(joins) {
    return this.spell(
      this.choose((spec) => spec.joins === joins, this.chance(0.7) ? /^(Open|Closed)$/ : /^(Rise|Fall|Compare)$/),
    );
  }

  block(depth = 0) {
    const lines = [this.contact('LD')];
    while (this.chance(0.45)) {
      if (depth < 2 && this.chance(0.25)) lines.push(...this.block(depth + 1), this.random.pick(['ANB', 'ORB']));
      else if (this.chance(0.2))
        lines.push(
          this.spell(this.choose(({ operation }) => /^(Invert$|Re(sult|lay)(Rise|Fall)$)/.test(operation), /./)),
        );
      else lines.push(this.contact(this.random.pick(['AND', 'OR'])));
    }
    return lines;
  }

  output() {
    const spec = this.choose(
      ({ kind, unconditional }) => OUTPUTS.includes(kind) && !unconditional,
      /^(Out|Set|Reset|Move|Timer|Counter|Increment|Pulse.*)$/,
    );
    const modes = (spec.modes ?? [])
      .flatMap((name) => special(this.cpu, name) ?? [])
      .filter(({ area }) => area === 'SM');
    const line = this.spell(spec);
    // Sources get a likely value first, or most instructions would only ever raise errors.
    const loads = [...line.matchAll(/ D(\d\d?)\b/g)].flatMap(([, number]) =>
      [0, 1, 2].filter(() => this.chance(0.3)).map((word) => `MOV K${this.operands.value()} D${Number(number) + word}`),
    );
    const toggles = modes
      .filter(() => this.chance(0.4))
      .map((mode) => `${this.random.pick(['SET', 'RST'])} ${formatDevice(this.cpu, deviceAt(this.cpu, mode))}`);
    return [...(spec.kind === 'data' ? loads : []), ...toggles, line];
  }

  outputs(depth = 0, last = this.output()) {
    const series = () => (this.chance(0.7) ? [this.contact('AND')] : []);
    if (depth < 2 && this.chance(0.25)) {
      const middle = this.chance(0.4) ? ['MRD', ...series(), ...this.output()] : [];
      return ['MPS', ...series(), ...this.outputs(depth + 1), ...middle, 'MPP', ...series(), ...last];
    }
    return this.chance(0.3) ? [...last, ...series(), ...this.outputs(depth + 1)] : last;
  }

  rung(last) {
    return [...this.block(), ...this.outputs(0, last)];
  }

  body(count, depth) {
    return Array.from({ length: count }, () => this.chunk(depth)).flat();
  }

  /** Jumps among a few labels, forward, backward and across each other. D90 bounds the backward ones. */
  jumps(depth) {
    const { random, cpu } = this;
    const labels = Array.from({ length: 1 + random.below(3) }, () => `P${this.pointers++}`);
    const placed = new Set();
    const lines = ['LD X0', 'ORI X0', 'MOV K0 D90'];
    for (const waiting = [...labels]; waiting.length || this.chance(0.4);) {
      const label = random.pick(labels);
      if (waiting.length && this.chance(0.3)) lines.push([...placed.add(waiting.shift())].at(-1));
      else if (this.chance(0.4)) lines.push(...this.chunk(depth + 1));
      else if (placed.has(label)) lines.push(...this.block(), 'AND< D90 K4', 'INC D90', `CJ ${label}`);
      else if (cpu.family !== 'FX' && this.chance(0.3)) lines.push(`JMP ${label}`);
      else
        lines.push(
          ...this.rung([`${random.pick(cpu.family === 'FX' ? ['CJ', 'CJ', 'CJP'] : ['CJ', 'CJ', 'SCJ'])} ${label}`]),
        );
    }
    return lines;
  }

  /** A stretch that may be left, or entered, by a jump. */
  crossed(open, inner, close, mayEnter) {
    if (this.chance(0.6)) return [...open, ...inner(), ...close];
    const label = `P${this.pointers++}`;
    const isBreak = open[0].startsWith('FOR') && this.cpu.family !== 'FX' && this.chance(0.5);
    const jump = [...this.block(), isBreak ? `BREAK D5 ${label}` : `CJ ${label}`];
    if (mayEnter && this.chance(0.4)) return [...jump, ...open, ...inner(), label, ...inner(), ...close];
    return [...open, ...inner(), ...jump, ...inner(), ...close, ...(this.chance(0.5) ? this.rung() : []), label];
  }

  states() {
    const state = () => `S${this.random.below(4)}`;
    const blocks = Array.from({ length: 1 + this.random.below(3) }, () => [
      `STL ${state()}`,
      ...(this.chance(0.2) ? [`STL ${state()}`] : []),
      ...(this.chance(0.7) ? this.outputs() : []),
      ...this.rung([`${this.random.pick(['SET', 'OUT'])} ${state()}`]),
      ...(this.chance(0.3) ? this.rung() : []),
    ]);
    const start = [...this.block(), `SET ${state()}`, ...(this.chance(0.2) ? ['LD X5', 'OUT M8040'] : [])];
    return [...start, ...this.crossed(blocks.flat(), () => this.rung(), ['RET'], false)];
  }

  call(depth) {
    const pointer = `P${this.pointers++}`;
    const takesArguments = this.cpu.family === 'Q' && this.chance(0.5);
    const uses = takesArguments ? ['LD FX0', 'OUT FY2', this.random.pick(['INC FD1', 'MOV FD1 D3'])] : [];
    const body = [...uses, ...this.body(1 + this.random.below(2), depth + 1)];
    this.subroutines.push([pointer, ...body, this.cpu.family === 'FX' ? 'SRET' : 'RET']);
    const line = `${this.random.pick(['CALL', 'CALLP'])} ${pointer}${takesArguments ? ' M1 D4 Y2' : ''}`;
    return [...this.rung([line]), ...(this.chance(0.3) ? this.rung([line]) : [])];
  }

  chunk(depth = 0) {
    const { random, cpu } = this;
    if (depth > 2 || this.pointers > 55 || !this.chance(this.flow)) return this.rung();
    const inner = () => this.body(1 + random.below(2), depth + 1);
    return random.pick([
      () => this.jumps(depth),
      () => this.jumps(depth),
      () =>
        this.crossed(
          [...this.block(), `MC N${depth} M${random.pick([3, 100 + depth])}`],
          inner,
          [`MCR N${depth}`],
          true,
        ),
      () => this.crossed([`FOR ${random.pick(['K0', 'K1', 'K3', 'K1M0'])}`], inner, ['NEXT'], false),
      () => (cpu.family === 'FX' && depth === 0 ? this.states() : this.rung()),
      () => this.call(depth),
      () => (depth > 1 ? this.rung() : this.rung([{ FX: 'CJ P63', Q: 'GOEND', A: 'CJ P255' }[cpu.family]])),
      () => [
        'LD X0',
        'ORI X0',
        `MOV K${random.below(5)} Z0`,
        `LD ${{ FX: 'M8000', Q: 'SM400', A: 'M9036' }[cpu.family]}`,
        random.pick(['MOV K2 Z0', 'DMOV K1 Z0', 'MOV K3 Z1']),
        'INC Z0',
        ...this.rung(),
      ],
      () =>
        cpu.family === 'FX'
          ? [...this.block(), 'AND X4', `OUT ${random.pick(['M8031', 'M8032', 'M8028', 'M8200', 'M8050'])}`]
          : this.rung(),
    ])();
  }

  program() {
    const chunks = Array.from({ length: 3 + this.random.below(5) }, () => this.chunk());
    if (this.chance(this.flow)) {
      const pointer = this.random.pick(this.cpu.family === 'FX' ? ['I001', 'I620'] : ['I1', 'I29']);
      chunks.unshift(['EI']);
      this.subroutines.push([pointer, ...this.body(2, 1), 'IRET']);
    }
    return [...chunks, this.subroutines.length ? ['FEND', ...this.subroutines.flat(), 'END'] : ['END']];
  }
}

/** A program that mostly uses the `favoured` catalogue entries, on a CPU that has the first of them. */
export function randomProgram(seed, favoured) {
  const random = new Random(seed);
  const cpus = CPUS.map(cpuProfile).filter(({ family }) => favoured[0].families.includes(family));
  const cpu = random.pick(cpus);
  return { cpu: cpu.name, chunks: new Writer(random, cpu, favoured).program() };
}
