import test from 'ava';
import fc from 'fast-check';
import { circuitOf } from '../../dist/cli/report/ladder/circuit.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { listsOf } from '../../dist/model/project.js';
import { Random } from '../../dist/verify/random.js';
import { drawingFault } from './power-flow.js';

function rungOf(lines) {
  const project = readListing(`; cpu Q03UDV\n${lines.join('\n')}\nEND`, 'a.txt');
  return [project.cpu, listsOf(project)[0].instructions.slice(0, -1)];
}

const several = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.flat());
const inSeries = fc.constantFrom(['AND X1'], ['ANI X2'], ['AND> D0 K1'], ['ANDP X3'], ['INV'], ['MEP']);

function block(depth) {
  const joined = depth ? [fc.tuple(block(depth - 1), fc.constantFrom('ANB', 'ORB')).map((both) => both.flat())] : [];
  return several(fc.oneof(inSeries, fc.constant(['OR X4']), ...joined), 5).map((rest) => ['LD X0', ...rest]);
}

function outputs(depth) {
  const condition = several(fc.oneof(inSeries, ...[block(1).map((lines) => [...lines, 'ANB'])]), 3);
  const output = fc.constantFrom(['OUT Y0'], ['MOV K1 D0']);
  const fork = (arms) => arms.flatMap((arm, i) => [i === 0 ? 'MPS' : i < arms.length - 1 ? 'MRD' : 'MPP', ...arm]);
  const forks = depth ? [fc.array(outputs(depth - 1), { minLength: 2, maxLength: 3 }).map(fork)] : [];
  const cascade = several(
    fc.tuple(output, condition).map((both) => both.flat()),
    2,
  );
  return fc.tuple(condition, cascade, fc.oneof(output, ...forks)).map((parts) => parts.flat());
}

test('a drawn rung gives each output the power that its list does, in the same order', (t) => {
  const random = new Random(1);
  const isFaithful = (start, rest) => {
    const [cpu, rung] = rungOf([...start, ...rest]);
    return !circuitOf(cpu, rung).isIrregular && !drawingFault(cpu, rung, () => random.next());
  };
  t.notThrows(() => fc.assert(fc.property(block(2), outputs(2), isFaithful), { seed: 1, numRuns: 200 }));
});

test('a list that no ladder can show is marked, so that the report prints it too', (t) => {
  t.true(circuitOf(...rungOf(['LD X0', 'OUT Y0', 'OR X1', 'OUT Y1'])).isIrregular);
});
