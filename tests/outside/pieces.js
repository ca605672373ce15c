// Ties the variables of matiec's C to the ladder machine's memory. Both are little-endian, with a byte to a BOOL.
import { areaKind, formatLocation, locate, locationKey, spanAt } from '../../dist/model/location.js';
import { byteRanges } from '../../dist/verify/memory.js';

const SIZES = { BOOL: 1, INT: 2, DINT: 4, REAL: 4, LREAL: 8 };
const MEMBERS = ['Q', 'COIL', 'VALUE'];

/** The cells of one variable: itself, or the contact, coil and value of a timer or counter. */
function cellsAt(location, typeName, path) {
  const ranges = byteRanges(spanAt(location));
  if (areaKind(location.area) !== 'timing') {
    return [{ location, type: typeName, path, offset: ranges[0][0], size: SIZES[typeName] }];
  }
  return ranges.map(([offset, end], i) => {
    const size = end - offset;
    const type = { 1: 'BOOL', 2: 'INT', 4: 'DINT' }[size];
    return { location, type, path: `${path}.${MEMBERS[i]}`, member: MEMBERS[i], offset, size };
  });
}

/** Every value that a global label holds for a device: its C `path`, and its `offset` and `size` in the device image. */
export function cellsOf(cpu, labels) {
  const globals = labels.filter(({ path, label }) => path === label.name).map(({ label }) => label);
  const placed = globals.flatMap(({ name, type, device }) => {
    const location = device && locate(cpu, device);
    return location ? [{ type, location, path: `(*__GET_GLOBAL_${name.toUpperCase()}())` }] : [];
  });
  const scalars = placed.filter(({ type }) => type.kind !== 'array');
  const taken = new Set(
    scalars.flatMap(({ type, location: { area, number } }) =>
      Array.from({ length: Math.ceil((SIZES[type.name] ?? 1) / 2) }, (_, i) =>
        locationKey({ area, number: number + i }),
      ),
    ),
  );
  return placed.flatMap(({ type, location, path }) => {
    if (type.kind !== 'array') return cellsAt(location, type.name, path);
    const [{ first, last }] = type.bounds;
    const stride = Math.ceil((SIZES[type.element.name] ?? 1) / 2);
    return Array.from({ length: last - first + 1 }, (_, i) => {
      const at = { area: location.area, number: location.number + i * stride };
      const cells = taken.has(locationKey(at)) ? [] : cellsAt(at, type.element.name, `${path}.table[${i}]`);
      return cells.map((cell) => ({ ...cell, array: path }));
    }).flat();
  });
}

/** Joins cells that lie next to each other on both sides, so that a long array is few entries in the C table. */
export function piecesOf(cells) {
  const pieces = [];
  for (const { path, offset, size, array, member } of cells) {
    const last = pieces.at(-1);
    const follows = array && !member && last?.array === array && last.offset + last.size === offset;
    if (follows && last.size < 256) last.size += size;
    else pieces.push({ path, offset, size, array });
  }
  return pieces;
}

export function cellName(cpu, { location, member }) {
  return formatLocation(cpu, location) + (member ? ` ${member === 'Q' ? 'contact' : member.toLowerCase()}` : '');
}

export function cellValue(bytes, { type, offset, size }) {
  if (type === 'REAL') return bytes.readFloatLE(offset);
  return type === 'LREAL' ? bytes.readDoubleLE(offset) : bytes.readIntLE(offset, size);
}
