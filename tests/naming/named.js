import { readListing } from '../../dist/converters/import/listing.js';
import { DeviceNames } from '../../dist/converters/restructure/device-names.js';
import { assignLabels } from '../../dist/converters/restructure/labels.js';
import { lift } from '../../dist/converters/restructure/lift/lift.js';
import { nameBlock } from '../../dist/converters/restructure/naming/blocks.js';
import { member, variable } from '../../dist/model/build.js';
import { rewriteExpressions, visitExpressions, visitStatements } from '../../dist/model/traverse.js';

/** A Q project from instructions joined by " / ", with comments by device, as { M10: 'Pump 1 start' }. */
export function ladderOf(code, comments = {}) {
  const project = readListing(['; cpu Q03UDV', ...code.split(/ \/ |\n/), 'END'].join('\n'), 'MAIN.txt');
  const comment = ([name, text]) => {
    const [, type, digits] = /^([A-Z])(\d+)$/.exec(name);
    const device = { kind: 'device', type, number: parseInt(digits, /[XY]/.test(type) ? 16 : 10) };
    return { device, text, origin: { file: 'MAIN.txt' } };
  };
  return { ...project, comments: Object.entries(comments).map(comment) };
}

export function labelled(ladder, chosen) {
  const names = new DeviceNames(ladder, chosen);
  return { names, project: assignLabels(lift(ladder, names), names) };
}

const textOf = (node) =>
  node.kind === 'name' ? node.name : node.kind === 'device' && node.device.type + node.device.number;

/** The program as `count` uses of one block, whether or not extraction would find that worthwhile. */
function blockOf({ pous: [pou] }, count) {
  const rungs = pou.body.statements.filter(({ kind }) => kind === 'rung');
  const size = Math.floor(rungs.length / count);
  const uses = Array.from({ length: count }, (_, i) => ({ rungs: rungs.slice(i * size, (i + 1) * size) }));
  const rows = uses.map((use) => {
    const nodes = new Map();
    visitExpressions(use.rungs, (node) => textOf(node) && nodes.set(textOf(node), node));
    return [...nodes.values()];
  });
  const written = new Set();
  visitStatements(uses[0].rungs, (one) => written.add(textOf(one.target ?? one.operands?.[0] ?? one)));
  const variables = rows[0]
    .map((node, i) => ({
      key: textOf(node),
      class: node.kind === 'name' ? 'VAR' : written.has(textOf(node)) ? 'VAR_IN_OUT' : 'VAR_INPUT',
      type: node.kind === 'name' ? 'R_TRIG' : node.device.type === 'T' ? 'PlcTimer' : node.type,
      values: rows.map((row) => row[i]),
    }))
    .filter(({ values }) => textOf(values[0]) !== textOf(values[1]));
  const body = rewriteExpressions(uses[0].rungs, (node) => {
    const one = variables.find(({ key }) => key === textOf(node));
    if (!one) return node;
    return one.type === 'PlcTimer' && node.type === 'BOOL' ? member(variable(one.key), 'Q') : variable(one.key);
  });
  return { kind: 'functionBlock', variables, body, uses };
}

/** The names for a program of four uses. `pins` has those of its variables by the device of the first use, as { M10: 'Start' }. */
export function namedBlock(ladder, { chosen } = {}) {
  const { names, project } = labelled(ladder, chosen);
  const result = nameBlock(blockOf(project, 4), project, names);
  return {
    ...result,
    pins: Object.fromEntries(Object.entries(result.variables).map(([key, { name }]) => [key, name])),
  };
}
