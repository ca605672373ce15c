// Proves that a mutant behaves as its original does, whatever is done to the devices between scans.
//
// Both versions of the changed POU run one scan from any state, which settles their edge memories. Then every device takes
// any value again, both run a second scan (or the first after power-on), and a solver shows that nothing can differ.
import { DeviceNames } from '../../dist/converters/restructure/device-names.js';
import { lift } from '../../dist/converters/restructure/lift/lift.js';
import { special } from '../../dist/model/special.js';
import { Random } from '../../dist/verify/random.js';
import { Circuit, invert, LOW } from '../../dist/verify/search/circuit.js';
import { Solver } from '../../dist/verify/search/solver.js';
import { Terms, Unproven } from './terms.js';

const SAMPLES = 8;
const MOST_EFFORT = 300_000;
const MOST_WORK = 1_500_000;
const MOST_GATES = 1_500_000;
/** Labels that are always written before they are read. */
const TEMPORARY = /^(Branch|Indexed|Compared)/;

/** A circuit in which bits that are provably equal are the same bit, so that what is computed from them is the same too. */
class Shared {
  circuit = new Circuit();
  random = new Random(1);
  frees = new Map();
  samples = [Array(SAMPLES).fill(0)];
  byRung = new Map();
  merged = new Map();
  work = 0;

  constructor(cpu) {
    this.cpu = cpu;
  }

  free(key, width) {
    if (this.circuit.size > MOST_GATES) throw new Unproven();
    const word = this.frees.get(key) ?? [];
    while (word.length < width) word.push(this.circuit.input());
    this.frees.set(key, word);
    return word.slice(0, width);
  }

  sample(bit) {
    const { left, right } = this.circuit;
    const of = (one, i) => this.samples[one >> 1][i] ^ -(one & 1);
    for (let node = this.samples.length; node <= bit >> 1; node++) {
      this.samples.push(
        Array.from({ length: SAMPLES }, (_, i) =>
          left[node] < 0 ? this.random.below(2 ** 32) | 0 : of(left[node], i) & of(right[node], i),
        ),
      );
    }
    return this.samples[0].map((_, i) => of(bit, i)).join();
  }

  /** Solves on a copy of only the gates that the two bits depend on. */
  areEqual(a, b) {
    if (a === b || this.sample(a) !== this.sample(b)) return a === b;
    const { left, right } = this.circuit;
    const miter = this.circuit.xor(a, b);
    const nodes = new Set([miter >> 1]);
    for (const node of nodes) if (left[node] >= 0) nodes.add(left[node] >> 1).add(right[node] >> 1);
    if ((this.work += nodes.size) > MOST_WORK) throw new Unproven();
    const cone = new Circuit();
    const copies = new Map([[0, LOW]]);
    const copy = (bit) => copies.get(bit >> 1) ^ (bit & 1);
    for (const node of [...nodes].sort((x, y) => x - y))
      if (node) copies.set(node, left[node] < 0 ? cone.input() : cone.and(copy(left[node]), copy(right[node])));
    return new Solver(cone, this.random).add([copy(miter)], MOST_EFFORT) === 'impossible';
  }

  /** The original's bits are noted by rung. The mutant's are replaced by those of the same rung that they equal. */
  canonical(word) {
    const others = this.byRung.get(this.place) ?? this.byRung.set(this.place, new Set([LOW])).get(this.place);
    return word.map((bit) => {
      if (!this.merges) others.add(bit);
      if (others.has(bit)) return bit;
      if (!this.merged.has(bit)) this.merged.set(bit, [...others].find((other) => this.areEqual(bit, other)) ?? bit);
      return this.merged.get(bit);
    });
  }
}

function scan(shared, pou, epoch, firstScan, hidden) {
  const terms = new Terms(shared, pou.labels, epoch);
  for (const [key, word] of hidden) terms.hidden.set(key, word);
  for (const [name, bit] of [
    ['FirstScan', firstScan],
    ['AfterFirstScan', invert(firstScan)],
  ]) {
    const { area, number } = special(shared.cpu, name);
    if (pou.kind === 'program') terms.point(area, number).word = [bit];
  }
  terms.run(pou.body.statements);
  return terms;
}

function provePou(cpu, pous) {
  const shared = new Shared(cpu);
  const { circuit } = shared;
  const [wasFirst, isFirst] = shared.free('first', 2);
  // By induction the memories that both have are the same after the earlier scan.
  const earlier = pous.map((pou) => [...scan(shared, pou, 'earlier', wasFirst, []).hidden]);
  const hidden = [...earlier[1], ...earlier[0]].map(([key, word]) => [
    key,
    word.map((bit) => circuit.and(bit, invert(isFirst))),
  ]);
  const [a, b] = pous.map((pou, side) => {
    shared.merges = side === 1;
    const own = new Map(earlier[side]);
    return scan(
      shared,
      pou,
      'later',
      isFirst,
      hidden.filter(([key]) => own.has(key)),
    );
  });
  const same = (x, y) => x.every((bit, i) => shared.areEqual(bit, y[i]));
  if (a.epoch !== b.epoch || a.calls.join() !== b.calls.join()) return false;
  // Each end of a sweep, and one point inside it that nothing names, stand for all the points that nothing names.
  const ends = [a, b].flatMap(({ sweeps }) =>
    sweeps.flatMap(({ span: { area, first, last } }) =>
      [first - 1, first, last, last + 1].map((number) => ({ area, number })),
    ),
  );
  const named = [a, b].flatMap(({ cells }) =>
    [...cells.values()].flatMap(({ area, number }) => [0, 1].map((next) => ({ area, number: number + next }))),
  );
  const points = new Map([...ends, ...named].map((point) => [`${point.area} ${point.number}`, point]));
  return (
    [...points.values()].every(({ area, number }) => same(a.point(area, number).word, b.point(area, number).word)) &&
    [...a.hidden].every(
      ([key, word]) =>
        TEMPORARY.test(key) || (b.hidden.has(key) ? same(word.slice(0, 1), b.hidden.get(key)) : key.includes(' ')),
    )
  );
}

export function isProvablyEquivalent(original, mutant) {
  const [before, after] = [original, mutant].map((project) => lift(project, new DeviceNames(project)).pous);
  const text = (pou) =>
    JSON.stringify(pou.body, (key, value) => (key === 'spec' ? value.operation : key === 'source' ? undefined : value));
  try {
    return (
      before.length === after.length &&
      before.every((pou, i) => text(pou) === text(after[i]) || provePou(original.cpu, [pou, after[i]]))
    );
  } catch (error) {
    if (error instanceof Unproven) return false;
    throw error;
  }
}
