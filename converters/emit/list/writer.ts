// Collects the code of one routine, and turns IF into a rung condition where that does the same as a jump.
import { flagAccesses } from '../../../model/access.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import { POINTER_LABEL, type Instruction } from '../../../model/ladder.ts';
import { deviceAt, overlaps, type Span } from '../../../model/location.ts';
import { device, type IndexRegister } from '../../../model/operand.ts';
import type { Origin } from '../../../model/origin.ts';
import type { ElementaryType } from '../../../model/types.ts';
import { constant, contact, isCode, join, leavesOf, mayFail, negate, pointIn, series, slotOf } from './code.ts';
import type { Condition, Item, Output, Point, Slot, Term } from './code.ts';
import { disturbs, resolveTerms } from './footprint.ts';
import { hasInstruction, tooLong, type Limits } from './limits.ts';

/** What all routines share. */
export interface Machine {
  cpu: CpuProfile;
  limits: Limits;
  /** Whether the ladder was written for this CPU, which then has all its instructions. */
  isOriginalCpu: boolean;
  /** Every device that the program's own statements can touch. */
  touched: Span[];
  /** The index registers that the compiler has taken. */
  indexes: Set<number>;
  slots: number;
  /** The FOR instructions that are open. */
  loops: number;
  /** The output instructions made so far. */
  outputs: number;
}

/** A longer branch reads better behind a jump, and costs no scan time when it is not taken. */
const MOST_GUARDED = 40;
/** Up to here a list is compiled to its end even for a small CPU, so that the refusal can give its length. */
const ALWAYS_COMPILED = 20_000;

export class Writer {
  items: Item[] = [];
  source: Instruction[] | undefined;
  origin: Origin | undefined;
  readonly machine: Machine;
  readonly cpu: CpuProfile;
  /** Whether it may run in the middle of other code, whose index registers it must then put back. */
  private readonly interrupts: boolean;

  constructor(machine: Machine, interrupts: boolean) {
    this.machine = machine;
    this.cpu = machine.cpu;
    this.interrupts = interrupts;
  }

  refuse(cause: string): never {
    throw new InputError('not-compilable', cause, this.origin);
  }

  lacks(what: string): never {
    const cure = 'Choose another CPU with --target-cpu, or write this statement without it.';
    throw new InputError('cpu-lacks', `${this.cpu.name} has no ${what}. ${cure}`, this.origin);
  }

  has(mnemonic: string): boolean {
    return hasInstruction(this.cpu, mnemonic);
  }

  slot(area: Slot['area'], points: number, life: Slot['life'], more: Partial<Slot> = {}): Point {
    return pointIn({ name: `#${++this.machine.slots}`, area, points, life, ...more });
  }

  words(points: number, type?: ElementaryType): Point {
    return this.slot('word', points, 'temporary', { type });
  }

  pointer(): Point {
    return this.slot('pointer', 1, 'static');
  }

  output(when: Condition[], mnemonic: string, operands: Term[], more: Partial<Output> = {}): void {
    const { steps } = this.machine.limits;
    // Each output takes a step for its contact and one for itself, and few are merged later.
    if (++this.machine.outputs > Math.max(steps, ALWAYS_COMPILED)) throw tooLong(this.cpu, 'more');
    this.items.push({ kind: 'output', when: series(...when), mnemonic, operands, source: this.source, ...more });
  }

  line(mnemonic: string, ...operands: Term[]): void {
    this.items.push({ kind: 'line', mnemonic, operands });
  }

  label(pointer: Point): void {
    this.line(POINTER_LABEL, pointer);
  }

  jump(when: Condition[], pointer: Point): void {
    this.output(when, 'CJ', [pointer]);
  }

  /** An instruction of the compiler's own choice. It leaves the flags that the program uses as they were. */
  compute(mnemonic: string, operands: Term[], when: Condition[] = []): void {
    const { cpu } = this;
    if (!this.has(mnemonic)) this.lacks(`instruction ${mnemonic}`);
    const saved = flagAccesses(cpu, resolveTerms(cpu, mnemonic, operands)?.spec.flags ?? [], 'write')
      .filter(({ span }) => this.machine.touched.some((used) => overlaps(used, span)))
      .map(({ span }) => deviceAt(cpu, { area: span.area, number: span.first }))
      .map((flag) => ({ flag, copy: this.hold(contact(flag)) }));
    this.output(when, mnemonic, operands);
    for (const { flag, copy } of saved) this.output([copy], 'OUT', [flag]);
  }

  /** Reads a condition now, for use later. */
  hold(condition: Condition): Condition {
    const bit = this.slot('bit', 1, 'scratch');
    this.output([condition], 'OUT', [bit]);
    return contact(bit);
  }

  /** A condition that is cheap to spell twice. */
  brief(condition: Condition): Condition {
    return leavesOf([condition]).length > 2 || mayFail([condition]) ? this.hold(condition) : condition;
  }

  capture(write: () => void): Item[] {
    const outer = this.items;
    const inner = (this.items = []);
    write();
    this.items = outer;
    return inner;
  }

  add(items: Item[]): void {
    for (const item of items) this.items.push(item);
  }

  /** Loads each offset into an index register while `write` runs. `isWide` is for FX, where V then extends Z. */
  indexed(offsets: Term[], isWide: boolean, write: (indexes: IndexRegister[]) => void): void {
    const { cpu, limits, touched, indexes } = this.machine;
    const spanOf = (n: number): Span => ({
      area: 'Z',
      ...(cpu.family === 'Q' ? { first: n, last: n } : { first: 2 * n, last: 2 * n + 1 }),
    });
    const isFree = (n: number): boolean => !touched.some((span) => overlaps(span, spanOf(n)));
    const all = Array.from({ length: limits.indexes }, (_, i) => limits.indexes - 1 - i);
    const chosen = [...all.filter(isFree), ...all.filter((n) => !isFree(n))].slice(0, offsets.length);
    if (chosen.length < offsets.length) this.lacks(`${offsets.length} index registers`);
    const restores = chosen.flatMap((n, i) => {
      if (isFree(n)) indexes.add(n);
      const loads: [Point, Term][] = [[device('Z', n), offsets[i]]];
      if (isWide && cpu.family === 'FX') loads.push([device('V', n), constant(0)]);
      return loads.flatMap(([register, value]) => {
        const copy = !isFree(n) || (this.interrupts && cpu.family !== 'Q') ? this.words(1) : undefined;
        if (copy) this.compute('MOV', [register, copy]);
        this.compute('MOV', [value, register]);
        return copy ? [[copy, register]] : [];
      });
    });
    write(chosen.map((number) => ({ type: 'Z', number })));
    for (const operands of restores) this.compute('MOV', operands);
  }

  /** Whether a false rung has the same effect on it as being jumped over. */
  private isGuardable(item: Item): boolean {
    if (item.kind !== 'output') return item.kind === 'text' || (item.kind === 'rung' && !item.source);
    if (item.edge || mayFail(item.when)) return false;
    const spec = resolveTerms(this.cpu, item.mnemonic, item.operands)?.spec;
    return spec !== undefined && (!spec.continuous || spec.operation === 'Out');
  }

  private guard(guard: Condition, items: Item[]): void {
    for (const item of items) {
      if (item.kind !== 'output') {
        if (item.kind === 'text') this.items.push(item);
      } else if (item.mnemonic !== 'OUT' || slotOf(item.operands[0])?.life === 'scratch') {
        this.items.push({ ...item, when: series(guard, ...item.when) });
      } else {
        let value = join('AND', item.when);
        const isStale = disturbs(this.cpu, [item], item.when);
        if (isStale || leavesOf(item.when).length > 2)
          this.guard(
            guard,
            this.capture(() => (value = this.hold(value))),
          );
        if (value.kind !== 'constant' || value.value)
          this.items.push({ ...item, mnemonic: 'SET', when: series(guard, value) });
        if (value.kind !== 'constant' || !value.value) {
          const notes = value.kind === 'constant' ? item.notes : undefined;
          this.items.push({ ...item, mnemonic: 'RST', when: series(guard, negate(value)), notes });
        }
      }
    }
  }

  /** IF, with branches that are compiled already. */
  choose(condition: Condition, taken: Item[], otherwise: Item[] = [], jumps = false): void {
    const all = [...taken, ...otherwise];
    const code = all.filter(isCode);
    if (code.length === 0) return this.add(all);
    if (condition.kind === 'constant' && condition.value && otherwise.length === 0) return this.add(taken);
    const hasElse = otherwise.some(isCode);
    if (!jumps && code.length <= MOST_GUARDED && all.every((item) => this.isGuardable(item))) {
      // The last output may change what the condition read, as nothing reads that again. A coil becomes two outputs.
      const earlier = code.at(-1)?.mnemonic === 'OUT' ? code : code.slice(0, -1);
      const isSteady = !('parts' in condition) && !mayFail([condition]) && !disturbs(this.cpu, earlier, [condition]);
      const guard = isSteady ? condition : this.hold(condition);
      this.guard(guard, taken);
      return this.guard(negate(guard), otherwise);
    }
    const [skip, end] = [this.pointer(), this.pointer()];
    this.jump([negate(condition)], skip);
    this.add(taken);
    if (hasElse) this.jump([], end);
    this.label(skip);
    this.add(otherwise);
    if (hasElse) this.label(end);
  }

  when(condition: Condition, write: () => void): void {
    this.choose(condition, this.capture(write));
  }
}
