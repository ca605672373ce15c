// Seeded stimuli for the outside run: what is written to devices before each scan, and how long the scan takes.
import { locate, locationKey } from '../../dist/model/location.js';
import { listsOf } from '../../dist/model/project.js';

const SCAN_TIMES_MS = [0, 1, 3, 5, 10, 10, 10, 37, 100, 125, 999, 1000, 12345, 60000];
const EDGES = [0, 1, 2, 3, -1, 32767, -32768];
/** How far past a named device the elements of an array are stimulated. */
const NEIGHBOURS = 4;

/** The cells worth writing, each with the constants that the program uses next to it. */
export function targetsOf(project, cells) {
  const constants = new Map();
  for (const { operands } of listsOf(project).flatMap(({ instructions }) => instructions)) {
    const values = operands.flatMap(({ kind, value }) => (kind === 'integer' || kind === 'real' ? [value] : []));
    for (const operand of operands) {
      const location = operand.kind === 'device' && locate(project.cpu, operand);
      for (let i = 0; location && i < NEIGHBOURS; i++) {
        const key = locationKey({ ...location, number: location.number + i });
        if (!constants.has(key)) constants.set(key, []);
        if (i === 0) constants.get(key).push(...values);
      }
    }
  }
  return cells
    .map((cell) => ({ ...cell, constants: constants.get(locationKey(cell.location)) }))
    .filter(({ array, member, constants }) => member !== 'COIL' && (!array || constants));
}

function bytesFor(random, { type, size, constants, location }, bias) {
  const bytes = Buffer.alloc(size);
  const near = random.pick(constants?.length && random.next() < 0.7 ? constants : EDGES) + random.pick([-1, 0, 0, 1]);
  const isWild = location.area !== 'Z' && random.next() < 0.15;
  const value = isWild ? random.below(2 ** (8 * Math.min(size, 4))) | 0 : near;
  if (type === 'BOOL') bytes[0] = Number(random.next() < bias);
  else if (type === 'REAL') bytes.writeFloatLE(value / random.pick([1, 1, 10]));
  else if (type === 'LREAL') bytes.writeDoubleLE(value / random.pick([1, 1, 10]));
  else bytes.writeIntLE(size === 2 ? (value << 16) >> 16 : value | 0, 0, size);
  return bytes;
}

/** One run from power-on. Calm stretches let timers and sequences advance; stormy ones open long conditions. */
export function stimuli(random, targets, interrupts, scans) {
  let storm;
  return Array.from({ length: scans }, (_, scan) => {
    if (scan % 25 === 0) storm = random.pick([0.02, 0.2, 1, 1]);
    const share = storm * random.pick([0.05, 0.3, 1]);
    const bias = random.pick([0.1, 0.5, 0.5, 0.9]);
    return {
      writes: targets
        .filter(() => random.next() < share)
        .map((target) => ({ offset: target.offset, bytes: bytesFor(random, target, bias) })),
      elapsedMs: random.pick(SCAN_TIMES_MS),
      interrupt: interrupts.length && random.next() < 0.3 ? random.pick(interrupts) : undefined,
    };
  });
}
