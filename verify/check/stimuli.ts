// Makes the values of a step: what a plan needs, and for the rest what the programs are likely to tell apart.
import { cellWidth, deviceCell } from '../cell.ts';
import type { Random } from '../random.ts';
import type { Plan } from '../search/planner.ts';
import { LONGEST_SCAN_MS } from '../simulation.ts';
import type { Step } from './bench.ts';
import type { Pairing, Signal } from './pairing.ts';

const LIMITS = [32767, -32768, 32766, -32767, -1, 255, 256, 9999, 10000];
const WIDE_LIMITS = [2147483647, -2147483648, 32768, -32769, 65535, 65536, 99999999];

/** The share of bits that are on. */
const BIASES = [0.5, 0.5, 0.5, 0.15, 0.85];

/** In a large program the values that one step leaves alone are those that earlier steps drew. */
const MOST_BITS_DRAWN = 2000;
const MOST_WORDS_DRAWN = 400;

/** A loop count has no more bits than these, except where a goal names its value, and in a share of the scans. */
const SHORT_LOOP = 63;
const SHARE_OF_LONG_LOOPS = 0.01;

export type Settings = Pick<Step, 'signals' | 'values'>;

/** Signals that are given one value together: a bit, a word, or the words of a wider number. */
interface Group {
  signals: Signal[];
  kind: 'bit' | 'word' | 'index' | 'count' | 'answer' | 'text' | 'DINT' | 'REAL' | 'LREAL';
  isLoopCount?: boolean;
}

/** The signals that a phase of the search draws values for. */
export interface Pool {
  bits: Signal[];
  /** Index registers and hardware answers. */
  few: Group[];
  words: Group[];
}

// To choose each of many items by chance, the gaps are drawn, which costs nothing for those passed over.
const firstGap = (random: Random, chance: number): number =>
  chance < 1 ? Math.log(1 - random.next()) / Math.log(1 - chance) : 0;
const gap = (random: Random, chance: number): number => (chance < 1 ? 1 + random.next() * (2 / chance - 2) : 1);

const scratch = new Float64Array(1);
const [singles, doubles, halves] = [
  new Float32Array(scratch.buffer),
  new Int32Array(scratch.buffer),
  new Int16Array(scratch.buffer),
];

export class Stimuli {
  private readonly groups: Group[] = [];
  private readonly answers: Signal[];
  /** For each word of a loop count, the bits that it keeps in most scans. */
  private readonly countMasks: Map<Signal, number>;
  private readonly pairing: Pairing;
  private readonly random: Random;

  /** `loopCounts` decide how many passes some loop makes. */
  constructor(pairing: Pairing, loopCounts: Signal[], random: Random) {
    this.pairing = pairing;
    this.random = random;
    this.answers = pairing.signals.filter(({ cells }) => (cells[0] ?? cells[1])?.kind === 'answer');
    this.countMasks = new Map(loopCounts.map((signal) => [signal, SHORT_LOOP]));
    const grouped = new Set<Signal>();
    const widest = pairing.signals.toSorted(
      (a, b) => Number(b.wide === 'REAL') - Number(a.wide === 'REAL') || Number(!!b.wide) - Number(!!a.wide),
    );
    for (const signal of widest) {
      if (grouped.has(signal)) continue;
      const group = this.groupOf(signal);
      const own = group.signals.some((one) => grouped.has(one)) ? { signals: [signal], kind: 'word' as const } : group;
      const isLoopCount = own.signals.some((one) => this.countMasks.has(one));
      this.groups.push({ signals: own.signals, kind: own.kind, isLoopCount });
      for (const one of own.signals) grouped.add(one);
      if (isLoopCount) own.signals.forEach((one, word) => this.countMasks.set(one, word ? 0 : SHORT_LOOP));
    }
  }

  private groupOf(signal: Signal): Group {
    const side = signal.cells[0] ? 0 : 1;
    const cell = signal.cells[side];
    const alone = (kind: Group['kind']): Group => ({ signals: [signal], kind });
    if (!cell || cell.kind === 'answer') return alone('answer');
    if (cellWidth(cell) === 1) return alone('bit');
    if (cell.kind === 'label' && cell.type === 'STRING') return alone('text');
    if (cell.kind === 'label')
      return alone(cell.type.endsWith('REAL') ? 'REAL' : cellWidth(cell) === 32 ? 'DINT' : 'word');
    if (cell.kind !== 'device') return alone('word');
    if (cell.area === 'Z') return alone('index');
    if (!signal.wide) return alone(cell.area === 'LC' ? 'DINT' : /^(T|ST|C)$/.test(cell.area) ? 'count' : 'word');
    const rest = (signal.wide === 'LREAL' ? [1, 2, 3] : [1]).map((i) =>
      this.pairing.signalOf(side, deviceCell(cell.area, cell.number + i)),
    );
    return rest.every((one) => one !== undefined) ? { signals: [signal, ...rest], kind: signal.wide } : alone('word');
  }

  /** Small numbers, the programs' own constants and their neighbours, the type's limits, and anything. */
  private number(isWide: boolean): number {
    const { random } = this;
    const { constants } = this.pairing;
    const draw = random.next();
    if (draw < 0.3) return random.below(10);
    if (draw < 0.65 && constants.length) return random.pick(constants) + random.below(3) - 1;
    if (draw < 0.8) return random.below(2000);
    if (draw < 0.87) return random.pick(isWide && draw < 0.84 ? WIDE_LIMITS : LIMITS);
    return (random.below(2 ** 32) | 0) >> (isWide ? random.below(16) : 16);
  }

  private draw(kind: Group['kind']): number {
    const { random } = this;
    switch (kind) {
      case 'index':
        return random.next() < 0.4 ? 0 : random.next() < 0.9 ? random.below(12) : this.number(false);
      case 'count':
        return random.next() < 0.6 ? random.below(2) : Math.abs(this.number(false)) & 0x7fff;
      case 'answer':
        return random.next() < 0.4 ? NaN : Math.trunc(this.number(true));
      case 'text':
        return this.pairing.texts.length && random.next() < 0.7 ? random.pick(this.pairing.texts) : random.below(10);
      case 'REAL':
      case 'LREAL':
        return this.number(false) / random.pick([1, 1, 10, 1000, -1]) + 0;
      default:
        return Math.trunc(this.number(kind === 'DINT'));
    }
  }

  /** The signals that `wanted` allows. A number of several words needs that for each. */
  pool(wanted: (signal: Signal) => boolean): Pool {
    const groups = this.groups.filter(({ signals }) => signals.every(wanted));
    const isFew = ({ kind }: Group): boolean => kind === 'index' || kind === 'answer';
    return {
      bits: groups.flatMap(({ kind, signals }) => (kind === 'bit' ? signals : [])),
      few: groups.filter(isFew),
      words: groups.filter((group) => group.kind !== 'bit' && !isFew(group)),
    };
  }

  private drawBits(bits: Signal[], chance: number, { signals, values }: Settings): void {
    const { random } = this;
    const bias = random.pick(BIASES);
    for (let at = firstGap(random, chance); at < bits.length; at += gap(random, chance)) {
      signals.push(bits[at | 0]);
      values.push(random.next() < bias ? 1 : 0);
    }
  }

  private drawNumbers(groups: Group[], chance: number, { signals, values }: Settings): void {
    const { random } = this;
    for (let at = firstGap(random, chance); at < groups.length; at += gap(random, chance)) {
      const { signals: own, kind, isLoopCount } = groups[at | 0];
      const drawn = this.draw(kind) || (kind === 'answer' ? NaN : 0);
      const value = isLoopCount ? this.shortened(drawn, SHORT_LOOP) : drawn;
      if (own.length > 1) (kind === 'LREAL' ? scratch : kind === 'REAL' ? singles : doubles)[0] = value;
      for (let word = 0; word < own.length; word++) {
        signals.push(own[word]);
        values.push(own.length > 1 ? halves[word] : kind === 'word' || kind === 'index' ? (value << 16) >> 16 : value);
      }
    }
  }

  private shortened(count: number, mask: number): number {
    return count > 0 && this.random.next() >= SHARE_OF_LONG_LOOPS ? count & mask : count;
  }

  /** Random values for a `share` of a pool. Of very many, fewer are drawn. */
  values({ bits, few, words }: Pool, share: number): Settings {
    const settings: Settings = { signals: [], values: [] };
    if (share === 0) return settings;
    this.drawBits(bits, share * Math.min(1, MOST_BITS_DRAWN / bits.length), settings);
    this.drawNumbers(few, share, settings);
    this.drawNumbers(words, share * Math.min(1, MOST_WORDS_DRAWN / words.length), settings);
    return settings;
  }

  /** The shortest time, from `least` on, after which the clocks stand as the plan needs. */
  private timeFor({ clocks, longScan }: Plan, clockMs: number, least: number): number {
    const start = longScan ? LONGEST_SCAN_MS - 60_000 : least;
    const periods = [...clocks];
    const stride = Math.min(...clocks.keys()) / 2;
    const fits = (elapsed: number): boolean =>
      periods.every(([period, on]) => (clockMs + elapsed) % period >= period / 2 === on);
    for (
      let elapsed = start;
      periods.length && elapsed <= start + 60_000;
      elapsed += stride - ((clockMs + elapsed) % stride)
    ) {
      if (fits(elapsed)) return elapsed;
    }
    return start;
  }

  /** The step that carries out a plan made for one side. The plan's settings come last, and so prevail. */
  step(plan: Plan, side: number, { signals, values }: Settings, clockMs: number | undefined, leastMs: number): Step {
    for (const { cell, mask, value } of plan.cells) {
      const signal = this.pairing.signalOf(side, cell);
      if (!signal) continue;
      const width = cellWidth(cell);
      const merged =
        width === 1 ? value : ((this.random.next() < 0.5 ? this.random.below(4) : this.number(false)) & ~mask) | value;
      const signed = width === 16 ? (merged << 16) >> 16 : merged;
      signals.push(signal);
      const kept = width > 1 && (mask & 0xffff) !== 0xffff ? this.countMasks.get(signal) : undefined;
      values.push(kept === undefined ? signed : this.shortened(signed, kept));
    }
    for (const signal of plan.answered === false ? this.answers : []) {
      signals.push(signal);
      values.push(NaN);
    }
    const elapsedMs = this.timeFor(plan, clockMs ?? 0, leastMs);
    return {
      powerCycle: plan.firstScan && clockMs !== undefined,
      signals,
      values,
      elapsedMs,
      interrupts: plan.interrupts,
    };
  }
}
