// Converts to ladder, and spells networks in a line of text that a test can state.
import { ladder } from '../../dist/cli/targets/ladder.js';
import { lowerProject } from '../../dist/converters/emit/iec/portable.js';
import { Drafter } from '../../dist/converters/emit/ladder/networks.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';

/** `lines` are instructions with / between them. */
export function listed(lines, cpu = 'FX3U') {
  return readListing(`; cpu ${cpu}\n${lines.replaceAll(' / ', '\n')}\nEND\n`, 'Main');
}

export function filesOf(project, options) {
  return ladder.emit(restructure(project, options).project, {}).files;
}

function spell(part) {
  switch (part.kind) {
    case 'operand':
      return part.text;
    case 'contact':
      return `|${part.negated ? '/' : part.edge ? 'P ' : ''}${part.operand.text}|`;
    case 'coil':
      return `(${{ set: 'S ', reset: 'R ' }[part.storage] ?? ''}${part.operand.text})`;
    case 'series':
      return part.parts.map(spell).join('-');
    case 'parallel':
      return `{${part.parts.map(spell).join(', ')}}`;
    case 'box': {
      const inputs = part.inputs.flatMap(({ from }) => (from && spell(from)) || []);
      const outputs = part.outputs.flatMap(({ to }) => (to?.text ? `=> ${to.text}` : []));
      return `[${[part.type, ...inputs, ...outputs].join(' ')}]`;
    }
    default:
      return `>>${part.label ?? part.kind}`;
  }
}

/** The networks of a short program. |X| is a contact, (Y) a coil, [ ] a box, and { } parallel branches. */
export function networksOf(lines, cpu) {
  const { project, support, names } = lowerProject(restructure(listed(lines, cpu)).project);
  const pou = project.pous.at(-1);
  const { networks } = new Drafter(project, names, support).draft(pou, pou.body.statements);
  return networks.flatMap(({ label, circuit }) => (circuit ? (label ? `${label}: ` : '') + spell(circuit) : []));
}
