// The gates that each bit of a circuit feeds. Only those that a goal has needed are connected, so that the solver's
// work follows the goals at hand and not the size of the program.
export class Fanouts {
  /** By twice the Bit: where its wires start, and then where the connected ones end. */
  readonly bounds: Int32Array;
  /** Pairs of the output of a gate and its other input. */
  readonly wires: Int32Array;
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  private readonly isConnected: Uint8Array;
  private readonly connected: Int32Array;
  private count = 0;

  constructor(left: Int32Array, right: Int32Array) {
    this.left = left;
    this.right = right;
    this.isConnected = new Uint8Array(left.length);
    this.connected = new Int32Array(left.length);
    const bounds = (this.bounds = new Int32Array(4 * left.length));
    for (let gate = 0; gate < left.length; gate++) {
      if (left[gate] < 0) continue;
      bounds[2 * left[gate]] += 2;
      bounds[2 * right[gate]] += 2;
    }
    let start = 0;
    for (let at = 0; at < bounds.length; at += 2) {
      const length = bounds[at];
      bounds[at] = bounds[at + 1] = start;
      start += length;
    }
    this.wires = new Int32Array(start);
  }

  private addWire(from: number, gate: number, other: number): void {
    const at = this.bounds[2 * from + 1];
    this.bounds[2 * from + 1] = at + 2;
    this.wires[at] = 2 * gate;
    this.wires[at + 1] = other;
  }

  connect(gate: number): void {
    if (this.isConnected[gate]) return;
    this.isConnected[gate] = 1;
    this.connected[this.count++] = gate;
    this.addWire(this.left[gate], gate, this.right[gate]);
    this.addWire(this.right[gate], gate, this.left[gate]);
  }

  disconnectAll(): void {
    const { bounds, left, right } = this;
    while (this.count > 0) {
      const gate = this.connected[--this.count];
      this.isConnected[gate] = 0;
      bounds[2 * left[gate] + 1] = bounds[2 * left[gate]];
      bounds[2 * right[gate] + 1] = bounds[2 * right[gate]];
    }
  }
}
