// A Boolean circuit of AND gates and inverters, in which equal gates are shared.

/** Twice the number of a node, plus 1 if inverted. */
export type Bit = number;

export const LOW: Bit = 0;
export const HIGH: Bit = 1;

/** The cost of a value that stimuli cannot bring about. */
export const BEYOND_REACH = 10_000;

export function invert(bit: Bit): Bit {
  return bit ^ 1;
}

/** `bit` if `value` is true, else its inverse. */
export function being(bit: Bit, value: boolean | number): Bit {
  return value ? bit : bit ^ 1;
}

function doubled<Items extends Int32Array | Float32Array>(items: Items): Items {
  const larger = new (items.constructor as new (length: number) => Items)(2 * items.length);
  larger.set(items);
  return larger;
}

export class Circuit {
  /** The inputs of each gate; -1 for a node that is an input itself. Node 0 is the constant. */
  left = Int32Array.of(-1);
  right = Int32Array.of(-1);
  /** A guess at the work of making each Bit true, which steers the solver to what stimuli can set. */
  costs = Float32Array.of(Infinity, 0);
  /** The number of nodes. The arrays have room for more. */
  size = 1;
  /** A hash table of the gates by their inputs, at most half full. */
  private gates = new Int32Array(2);

  /** Where the gate of two inputs is in the table, or belongs. */
  private slot(a: Bit, b: Bit): number {
    const { gates, left, right } = this;
    const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b);
    let at = (mixed ^ (mixed >>> 15)) & (gates.length - 1);
    while (gates[at] && (left[gates[at]] !== a || right[gates[at]] !== b)) at = (at + 1) & (gates.length - 1);
    return at;
  }

  private makeRoom(): void {
    if (this.size < this.left.length) return;
    const left = (this.left = doubled(this.left));
    const right = (this.right = doubled(this.right));
    this.costs = doubled(this.costs);
    this.gates = new Int32Array(2 * left.length);
    for (let node = 1; node < this.size; node++)
      if (left[node] >= 0) this.gates[this.slot(left[node], right[node])] = node;
  }

  private node(left: Bit, right: Bit, whenTrue: number, whenFalse: number): number {
    const node = this.size++;
    this.left[node] = left;
    this.right[node] = right;
    this.costs[2 * node] = whenTrue;
    this.costs[2 * node + 1] = whenFalse;
    return node;
  }

  input(whenTrue = 1, whenFalse = whenTrue): Bit {
    this.makeRoom();
    return 2 * this.node(-1, -1, whenTrue, whenFalse);
  }

  and(a: Bit, b: Bit): Bit {
    if (a > b) return this.and(b, a);
    if (a === LOW || a === invert(b)) return LOW;
    if (a === HIGH || a === b) return b;
    this.makeRoom();
    const { costs, gates } = this;
    const at = this.slot(a, b);
    gates[at] ||= this.node(a, b, Math.max(costs[a], costs[b]) + 1, Math.min(costs[a ^ 1], costs[b ^ 1]) + 1);
    return 2 * gates[at];
  }

  or(a: Bit, b: Bit): Bit {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  all(bits: Bit[]): Bit {
    return bits.reduce((a, b) => this.and(a, b), HIGH);
  }

  any(bits: Bit[]): Bit {
    return bits.reduce((a, b) => this.or(a, b), LOW);
  }

  xor(a: Bit, b: Bit): Bit {
    return this.choose(a, b ^ 1, b);
  }

  choose(condition: Bit, then: Bit, otherwise: Bit): Bit {
    if (then === otherwise) return then;
    if (then === HIGH) return this.or(condition, otherwise);
    if (otherwise === HIGH) return this.or(condition ^ 1, then);
    return this.or(this.and(condition, then), this.and(condition ^ 1, otherwise));
  }
}
