// Draws networks in the stored form of GX Works2's structured ladder, and reads them.
import { Cursor } from '../../dist/converters/import/native/bytes.js';
import { readNetworks } from '../../dist/converters/import/native/networks.js';
import { resolveWorks } from '../../dist/converters/import/works/resolve.js';
import { parseWorksBody, parseWorksType } from '../../dist/grammar/st.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { join, u32 } from './containers.js';

const origin = { file: 'Plant.gxw' };
const string = (text) => join(u32(text.length + 1), Buffer.from(`${text}\0`, 'utf16le'));
const record = (...parts) => join(u32(join(...parts).length + 4), ...parts);

/** A port is `[flags, dx, dy]`. */
export function shape(kind, text, left, top, ports, type) {
  const fields = type ? string(type) : join(1, 0, u32(0));
  const stored = ports.map((port) => record(u32(...port)));
  return record(u32(1, kind), string(text), fields, u32(left, top, left + 2, top + 2, ports.length), stored);
}

export const wire = (x1, y1, x2, y2) => record(u32(2), Buffer.alloc(16), u32(x1, y1, x2, y2, 0));

/** Each takes its input at x, y, and gives its output at x + 2, y. */
const inLine = (kind, flags, out) => (text, x, y) =>
  shape(kind, text, x, y - 1, [
    [flags, 0, 1],
    [out, 2, 1],
  ]);
export const [open, closed, rising, falling] = [inLine(3, 3, 2), inLine(4, 11, 2), inLine(17, 3, 2), inLine(18, 3, 2)];
export const [coil, negated, set, reset] = [inLine(5, 3, 0), inLine(6, 11, 0), inLine(7, 3, 0), inLine(8, 3, 0)];

/**
 * A box with its top pins at x, y and x + 4, y. `left` and `right` have the variable on each pin, or '' for none.
 * `name` is `Instance:Type` for a function block.
 */
export function box(name, x, y, left, right) {
  const [text, type] = name.split(':');
  const ports = [...left.map((_, i) => [3, 0, 2 + i]), ...right.map((_, i) => [2, 4, 2 + i])];
  return [
    shape(type ? 2 : 1, text, x, y - 2, ports, type),
    ...left.flatMap((one, i) => (one ? [shape(13, one, x - 2, y + i - 1, [[2, 2, 1]])] : [])),
    ...right.flatMap((one, i) => (one ? [shape(14, one, x + 4, y + i - 1, [[3, 0, 1]])] : [])),
  ];
}

/** The left rail is at x = 1. */
export function network(records, title = '') {
  const all = [wire(1, 0, 1, 40), ...records.flat()];
  return record(string(''), string(title), u32(40, all.length), all);
}

/** Reads `[CLASS] Name:TYPE[@device]`, with commas between the labels. */
function labelsOf(text = '', usual = 'VAR') {
  return [...text.matchAll(/(?:(VAR\w+) )?(\w+):(\w+)(?:@(\w+))?/g)].map(([, kind = usual, name, type, device]) => ({
    name,
    class: kind,
    type: parseWorksType(type, origin.file),
    device,
    origin,
  }));
}

/** MAIN has `networks`. Each of `blocks` has `networks` or an ST `text`. */
export function declare(networks, { labels, globals, blocks = [] } = {}) {
  const given = [{ name: 'MAIN', kind: 'program', labels, networks }, ...blocks];
  const pous = given.map((pou) => ({ kind: 'functionBlock', ...pou, labels: labelsOf(pou.labels), origin }));
  const task = { name: 'Scan', trigger: { kind: 'scan' }, priority: 31, programs: ['MAIN'], origin };
  const declarations = {
    dialect: 'gxworks2',
    name: 'Plant',
    cpu: cpuProfile('FX3U'),
    globals: labelsOf(globals, 'VAR_GLOBAL'),
    structures: [],
    pous,
    programFiles: [{ name: 'MAIN', execution: 'scan', tasks: [task], origin }],
  };
  for (const pou of pous) {
    const payload = pou.networks && new Cursor(join(u32(0, 0, 1, pou.networks.length), pou.networks), pou.name, origin);
    const { statements, labels: added = [] } = payload
      ? readNetworks(payload, pou, declarations)
      : { statements: parseWorksBody(pou.text, origin.file, 'gxworks2') };
    Object.assign(pou, { body: { language: 'st', statements }, labels: [...pou.labels, ...added] });
  }
  return declarations;
}

export const resolved = (networks, settings) => resolveWorks(declare(networks, settings));
