// Follows the power through a drawn rung as a reader would, by what touches what, and compares that with its list.
import { circuitOf, specOf } from '../../dist/cli/report/ladder/circuit.js';
import { gridOf } from '../../dist/cli/report/ladder/grid.js';

const ON_RESULT = /^(Invert|Re(sult|lay)(Rise|Fall))$/;

/** What each output gets from the logic stack. An edge of the result is taken for an inversion, here and in the drawing. */
function listed(cpu, rung, conducts) {
  const [blocks, branches, outputs] = [[], [], []];
  let result = true;
  for (const instruction of rung) {
    const { operation, joins } = specOf(cpu, instruction);
    const own = conducts.get(instruction);
    if (joins === 'LD') blocks.push(result);
    if (joins) result = joins === 'LD' ? own : joins === 'AND' ? result && own : result || own;
    else if (operation === 'AndBlock') result = blocks.pop() && result;
    else if (operation === 'OrBlock') result = blocks.pop() || result;
    else if (operation === 'Push') branches.push(result);
    else if (operation === 'Peek') result = branches.at(-1);
    else if (operation === 'Pop') result = branches.pop();
    else if (ON_RESULT.test(operation)) result = !result;
    else outputs.push([instruction, result]);
  }
  return outputs;
}

function netsOf(wires) {
  const leaders = new Map();
  const leaderOf = (point) => (leaders.has(point) ? leaderOf(leaders.get(point)) : point);
  const netAt = (x, y) => leaderOf(x === 0 ? 'rail' : `${x},${y}`);
  for (const [x1, y1, x2, y2] of wires) {
    for (let x = x1; x <= x2; x++)
      for (let y = y1; y <= y2; y++) if (netAt(x, y) !== netAt(x1, y1)) leaders.set(netAt(x, y), netAt(x1, y1));
  }
  return netAt;
}

/** The outputs from top to bottom. A net's power is a stack, with one more entry within each pair of brackets. */
function drawn({ cells, wires }, conducts) {
  const netAt = netsOf(wires);
  const isEnd = ({ symbol }) => ['coil', 'box', 'pointer', 'to'].includes(symbol);
  const known = new Map([[netAt(0, 0), [true]]]);
  function powerAt(net) {
    if (known.has(net)) return known.get(net);
    known.set(net, [false]);
    const fed = cells.filter((cell) => !isEnd(cell) && netAt(cell.x + cell.width, cell.y) === net).map(passedOn);
    known.set(net, [fed.some(([top]) => top), ...(fed[0]?.slice(1) ?? [])]);
    return known.get(net);
  }
  function passedOn(cell) {
    const { symbol, instruction, link } = cell;
    const { x, y } = symbol === 'from' ? cells.find((one) => one.symbol === 'to' && one.link === link) : cell;
    const [top, ...rest] = powerAt(netAt(x, y));
    if (symbol === 'begin') return [true, top, ...rest];
    if (symbol === 'end') return [top && rest[0], ...rest.slice(1)];
    if (/^(invert|result)/.test(symbol)) return [!top, ...rest];
    return [top && (symbol === 'from' || conducts.get(instruction)), ...rest];
  }
  return cells
    .filter((cell) => isEnd(cell) && cell.instruction)
    .sort((a, b) => a.y - b.y)
    .map(({ instruction, x, y }) => [instruction, powerAt(netAt(x, y))[0]]);
}

const overlap = (a, b) => a !== b && a.y === b.y && a.x < b.x + b.width && b.x < a.x + a.width;

/** What is wrong with the drawing of a rung, if anything. `random()` gives a number from 0 to 1. */
export function drawingFault(cpu, rung, random) {
  const grid = gridOf(circuitOf(cpu, rung).parts, ({ instruction }) => 1 + (instruction?.operands.length ?? 0));
  if (grid.cells.some((a) => grid.cells.some((b) => overlap(a, b)))) return 'two elements overlap';
  for (let trial = 0; trial < 24; trial++) {
    const conducts = new Map(rung.map((instruction) => [instruction, random() < [0.2, 0.5, 0.85][trial % 3]]));
    const [expected, found] = [listed(cpu, rung, conducts), drawn(grid, conducts)];
    if (expected.length !== found.length) return 'an output is missing';
    const wrong = expected.findIndex(([output, power], i) => output !== found[i][0] || power !== found[i][1]);
    if (wrong >= 0) return `output ${wrong + 1} is out of order, or gets other power`;
  }
  return undefined;
}
