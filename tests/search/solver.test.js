import test from 'ava';
import { Random } from '../../dist/verify/random.js';
import { Circuit } from '../../dist/verify/search/circuit.js';
import { Solver } from '../../dist/verify/search/solver.js';

const INPUTS = 8;

/** A random circuit, and for each bit its truth table, one binary digit for each setting of the inputs. */
function randomCircuit(random) {
  const circuit = new Circuit();
  const all = (1n << (1n << BigInt(INPUTS))) - 1n;
  const tables = new Map();
  const enter = (bit, table) => tables.set(bit, table).set(bit ^ 1, all ^ table);
  const inputs = Array.from({ length: INPUTS }, (_, i) => {
    const digits = Array.from({ length: 1 << INPUTS }, (_, setting) => (setting >> i) & 1);
    const bit = circuit.input();
    enter(bit, BigInt(`0b${digits.join('')}`));
    return bit;
  });
  const anyBit = () => random.pick([...tables.keys()]);
  for (let gate = 0; gate < 80; gate++) {
    const [a, b] = [anyBit(), anyBit()];
    if (random.next() < 0.3) enter(circuit.xor(a, b), tables.get(a) ^ tables.get(b));
    else enter(circuit.and(a, b), tables.get(a) & tables.get(b));
  }
  return { circuit, inputs, anyBit, where: (bits) => bits.reduce((table, bit) => table & tables.get(bit), all) };
}

test('the solver meets the goals that truth tables allow, and refuses only those that they rule out', (t) => {
  const random = new Random(1);
  const outcomes = new Set();
  for (let trial = 0; trial < 40; trial++) {
    const { circuit, inputs, anyBit, where } = randomCircuit(random);
    const solver = new Solver(circuit, random);
    for (let scan = 0; scan < 30; scan++) {
      const fixed = scan % 3 ? [] : inputs.filter(() => random.next() < 0.3).map((bit) => bit ^ random.below(2));
      for (const bit of fixed) solver.fix(bit);
      if (fixed.length) solver.settle();
      const met = [];
      for (let goal = 0; goal < 6; goal++) {
        const bits = [anyBit(), anyBit()];
        const chosen = [...fixed, ...met, ...solver.inputs()];
        const outcome = solver.add(bits, Infinity);
        outcomes.add(outcome);
        if (outcome === 'met') met.push(...bits);
        else if (outcome === 'impossible') t.is(where(bits), 0n);
        else t.is(where([...chosen, ...bits]), 0n);
      }
      const given = where([...fixed, ...solver.inputs()]);
      t.true(given !== 0n && (given & where(met)) === given);
      if (scan % 4) solver.clear();
      else solver.narrow();
    }
  }
  t.deepEqual([...outcomes].sort(), ['blocked', 'excluded', 'impossible', 'met']);
});
