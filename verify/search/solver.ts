// Finds input values that make bits of a circuit true: conflict-driven search that only decides what a goal needs.
// Goals are added one after another, each on top of those before, so that one scan can serve many.
import type { Random } from '../random.ts';
import { BEYOND_REACH, HIGH, LOW, type Bit, type Circuit } from './circuit.ts';
import { Fanouts } from './fanouts.ts';

const FALSE = 0;
const UNSET = 1;
const TRUE = 2;
const NO_REASON = -1;
const MOST_CLAUSES = 1000;

/** A goal is `excluded` at a glance by those before it, `blocked` by them after a search, or `impossible` alone. */
export type Outcome = 'met' | 'excluded' | 'blocked' | 'impossible' | 'abandoned';

export class Solver {
  /** By Bit. */
  private readonly values: Uint8Array;
  private readonly levels: Int32Array;
  /** The one or two true bits that implied a node; or in `second` alone, -2 minus the number of a learnt clause. */
  private readonly first: Int32Array;
  private readonly second: Int32Array;
  private readonly trail: Int32Array;
  /** The gates that were made false while neither input was. */
  private readonly open: Int32Array;
  private readonly seen: Uint8Array;
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  private readonly fanouts: Fanouts;
  /** For each level: `assigned`, `opened` and `justified` at its start. */
  private readonly starts: number[] = [];
  /** The number of goals and decisions in force. */
  level = 0;
  private clauses: Bit[][] = [];
  private readonly watchers = new Map<Bit, number[]>();
  private readonly isWatched: Uint8Array;
  private assigned = 0;
  private propagated = 0;
  private opened = 0;
  private justified = 0;
  private isFixed = false;
  /** After a conflict: the false bit that was implied, and the reasons for that. */
  private conflict = -1;
  private conflictFirst = NO_REASON;
  private conflictSecond = NO_REASON;
  private readonly costs: ArrayLike<number>;
  private readonly random: Random;
  /** Grows with the work done, for budgets that must not depend on the clock. */
  effort = 0;
  conflicts = 0;

  constructor(circuit: Circuit, random: Random) {
    const { size } = circuit;
    this.random = random;
    this.costs = circuit.costs;
    this.left = circuit.left.slice(0, size);
    this.right = circuit.right.slice(0, size);
    this.fanouts = new Fanouts(this.left, this.right);
    this.values = new Uint8Array(2 * size);
    this.isWatched = new Uint8Array(2 * size);
    this.levels = new Int32Array(size);
    this.first = new Int32Array(size);
    this.second = new Int32Array(size);
    this.trail = new Int32Array(size);
    this.open = new Int32Array(size);
    this.seen = new Uint8Array(size);
    this.unsetAll();
  }

  private unsetAll(): void {
    this.values.fill(UNSET);
    this.values[LOW] = FALSE;
    this.values[HIGH] = TRUE;
  }

  isFalse(bit: Bit): boolean {
    return this.values[bit] === FALSE;
  }

  /** The true bits of the input nodes that the goals so far depend on, or those added since there was that `level`. */
  inputs(level = 0): Bit[] {
    const { left, trail, assigned } = this;
    const bits: Bit[] = [];
    for (let i = level < this.level ? this.starts[3 * level] : assigned; i < assigned; i++)
      if (left[trail[i] >> 1] < 0) bits.push(trail[i]);
    return bits;
  }

  /** False at a conflict. */
  private imply(bit: Bit, first: Bit, second: number): boolean {
    const { values } = this;
    const value = values[bit];
    if (value === TRUE) return true;
    if (value === FALSE) {
      this.conflict = bit;
      this.conflictFirst = first;
      this.conflictSecond = second;
      return false;
    }
    values[bit] = TRUE;
    values[bit ^ 1] = FALSE;
    const node = bit >> 1;
    this.levels[node] = this.level;
    this.first[node] = first;
    this.second[node] = second;
    this.trail[this.assigned++] = bit;
    return true;
  }

  /** Passes the value of a gate down to its inputs. */
  private require(bit: Bit): boolean {
    const { values } = this;
    const gate = bit >> 1;
    const a = this.left[gate];
    const b = this.right[gate];
    this.fanouts.connect(gate);
    if ((bit & 1) === 0) return this.imply(a, bit, NO_REASON) && this.imply(b, bit, NO_REASON);
    if (values[a] === FALSE || values[b] === FALSE) return true;
    if (values[a] === TRUE) return this.imply(b ^ 1, bit, a);
    if (values[b] === TRUE) return this.imply(a ^ 1, bit, b);
    this.open[this.opened++] = gate;
    return true;
  }

  /** Passes a true bit up to the gates that take it or its inverse. */
  private spread(bit: Bit): boolean {
    const { values } = this;
    const { bounds, wires } = this.fanouts;
    const inverse = bit ^ 1;
    const cleared = bounds[2 * inverse + 1];
    const enabled = bounds[2 * bit + 1];
    this.effort += 1 + ((cleared - bounds[2 * inverse] + enabled - bounds[2 * bit]) >> 1);
    for (let i = bounds[2 * inverse]; i < cleared; i += 2) {
      if (values[wires[i]] !== FALSE && !this.imply(wires[i] ^ 1, bit, NO_REASON)) return false;
    }
    for (let i = bounds[2 * bit]; i < enabled; i += 2) {
      const out = wires[i];
      const other = wires[i + 1];
      if (values[other] === TRUE) {
        if (!this.imply(out, bit, other)) return false;
      } else if (values[out] === FALSE && values[other] === UNSET) this.imply(other ^ 1, out ^ 1, bit);
    }
    return true;
  }

  private watch(bit: Bit, clause: number): void {
    if (this.isWatched[bit]) this.watchers.get(bit)?.push(clause);
    else this.watchers.set(bit, [clause]);
    this.isWatched[bit] = 1;
  }

  /** Visits the learnt clauses in which `falsified` is one of the two bits watched. */
  private checkClauses(falsified: Bit): boolean {
    const { values } = this;
    const list = this.watchers.get(falsified) ?? [];
    let kept = 0;
    let holds = true;
    for (let i = 0; i < list.length; i++) {
      const number = list[i];
      const clause = this.clauses[number];
      if (clause[0] === falsified) clause[0] = clause[1];
      let spare = holds && values[clause[0]] !== TRUE ? 2 : clause.length;
      while (spare < clause.length && values[clause[spare]] === FALSE) spare++;
      if (spare < clause.length) {
        this.watch((clause[1] = clause[spare]), number);
        clause[spare] = falsified;
      } else {
        clause[1] = falsified;
        list[kept++] = number;
        holds &&= this.imply(clause[0], NO_REASON, -2 - number);
      }
    }
    this.effort += 3 * list.length;
    if (kept < list.length) list.length = kept;
    return holds;
  }

  private propagate(): boolean {
    const { trail, left, first, isWatched } = this;
    while (this.propagated < this.assigned) {
      const bit = trail[this.propagated++];
      const reason = first[bit >> 1];
      // A gate comes after its inputs, so an earlier reason means that they gave it its value.
      if ((reason < 0 || reason > bit) && left[bit >> 1] >= 0 && !this.require(bit)) return false;
      if (!this.spread(bit) || (isWatched[bit ^ 1] && !this.checkClauses(bit ^ 1))) return false;
    }
    return true;
  }

  private beginLevel(): void {
    const at = 3 * this.level++;
    this.starts[at] = this.assigned;
    this.starts[at + 1] = this.opened;
    this.starts[at + 2] = this.justified;
  }

  /** Takes back the goals added since there was that `level`. */
  backTo(level: number): void {
    if (level >= this.level) return;
    const { values, trail, starts, assigned } = this;
    const start = starts[3 * level];
    for (let i = start; i < assigned; i++) values[trail[i]] = values[trail[i] ^ 1] = UNSET;
    this.assigned = this.propagated = start;
    this.opened = starts[3 * level + 1];
    this.justified = starts[3 * level + 2];
    this.level = level;
  }

  /** The clause that the conflict teaches, with its one bit of the current level first and the next deepest second. */
  private learn(): Bit[] {
    const { seen, levels, trail, level } = this;
    const clause = [LOW];
    let open = 0;
    const blame = (bit: Bit): void => {
      if (bit <= HIGH || seen[bit >> 1]) return;
      seen[bit >> 1] = 1;
      if (levels[bit >> 1] === level) open++;
      else clause.push(bit ^ 1);
    };
    const blameReasons = (bit: Bit, first: Bit, second: number): void => {
      blame(first);
      if (second >= NO_REASON) blame(second);
      else for (const other of this.clauses[-2 - second]) if (other !== bit) blame(other ^ 1);
    };
    blame(this.conflict ^ 1);
    blameReasons(this.conflict, this.conflictFirst, this.conflictSecond);
    for (let position = this.assigned; ;) {
      while (!seen[trail[--position] >> 1]);
      const bit = trail[position];
      seen[bit >> 1] = 0;
      clause[0] = bit ^ 1;
      if (--open === 0) break;
      blameReasons(bit, this.first[bit >> 1], this.second[bit >> 1]);
    }
    for (let i = 1; i < clause.length; i++) {
      const bit = clause[i];
      seen[bit >> 1] = 0;
      if (levels[bit >> 1] <= levels[clause[1] >> 1]) continue;
      clause[i] = clause[1];
      clause[1] = bit;
    }
    return clause;
  }

  /** Learns from the conflict, and goes back to where that bites, though not before level `lowest`. */
  private backjump(lowest: number): void {
    const clause = this.learn();
    this.backTo(Math.max(clause.length > 1 ? this.levels[clause[1] >> 1] : 0, lowest));
    const number = this.clauses.push(clause) - 1;
    for (let i = 0; i < 2 && clause.length > 1; i++) this.watch(clause[i], number);
    this.imply(clause[0], NO_REASON, -2 - number);
    this.conflicts++;
    this.effort += 50 + 5 * clause.length;
  }

  /** One of a false gate's inputs, inverted: mostly the easier, so that repeats find other ways too. */
  private wayToClear(gate: number): Bit {
    const a = this.left[gate] ^ 1;
    const b = this.right[gate] ^ 1;
    const costA = this.costs[a];
    const costB = this.costs[b];
    if (Math.abs(costA - costB) > BEYOND_REACH / 2) return costA < costB ? a : b;
    return this.random.next() * (costA + costB) < costB ? a : b;
  }

  /** A false gate needs a false input. When every one has it, the inputs set so far are enough, and this gives -1. */
  private nextUnjustified(): number {
    const { values, open, left, right } = this;
    for (; this.justified < this.opened; this.justified++) {
      const gate = open[this.justified];
      if (values[left[gate]] !== FALSE && values[right[gate]] !== FALSE) return gate;
    }
    return -1;
  }

  /** Forgets all goals. */
  clear(): void {
    this.backTo(0);
    if (this.isFixed) this.unsetAll();
    this.isFixed = false;
    if (this.clauses.length < MOST_CLAUSES) return;
    this.clauses = [];
    for (const bit of this.watchers.keys()) this.isWatched[bit] = 0;
    this.watchers.clear();
  }

  /** Forgets all goals, and stops working out the gates that they needed. */
  narrow(): void {
    this.clear();
    this.fanouts.disconnectAll();
  }

  /** Fixes an input before the first goal. It is no part of what `inputs` gives. */
  fix(input: Bit): void {
    this.values[input] = TRUE;
    this.values[input ^ 1] = FALSE;
  }

  /** Works out what follows from the inputs fixed. */
  settle(): void {
    const { values, left, right } = this;
    // So much follows from them that one pass over all gates is the fastest way.
    for (let gate = 1; gate < left.length; gate++) {
      if (left[gate] < 0) continue;
      // The lesser of the two, without a branch.
      const value = (values[left[gate]] * values[right[gate]] + 1) >> 1;
      values[2 * gate] = value;
      values[2 * gate + 1] = TRUE - value;
    }
    this.isFixed = true;
    this.beginLevel();
    this.levels.fill(this.level);
    this.effort += left.length >> 2;
  }

  /** Tries to make all `bits` true as well. Unless they are `met`, nothing changes. It gives up at a conflict after `mostEffort`. */
  add(bits: readonly Bit[], mostEffort: number): Outcome {
    const base = this.level;
    for (let i = 0; i < bits.length; i++) if (this.values[bits[i]] === FALSE) return base ? 'excluded' : 'impossible';
    this.beginLevel();
    let holds = true;
    for (let i = 0; i < bits.length; i++) holds &&= this.imply(bits[i], NO_REASON, NO_REASON);
    for (const limit = this.effort + mostEffort; ;) {
      if (holds && this.propagate()) {
        const gate = this.nextUnjustified();
        if (gate < 0) return 'met';
        this.beginLevel();
        this.imply(this.wayToClear(gate), NO_REASON, NO_REASON);
      } else if (this.level > base + 1 && this.effort <= limit) this.backjump(base + 1);
      else {
        const isFinal = this.level === base + 1;
        this.backTo(base);
        return !isFinal ? 'abandoned' : base ? 'blocked' : 'impossible';
      }
    }
  }
}
