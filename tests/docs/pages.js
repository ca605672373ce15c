// The parts of the manual that are made from the model. `npm run docs` writes them, and a test keeps them current.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CATALOGUE } from '../../dist/model/catalogue/catalogue.js';
import { CODES } from '../../dist/model/diagnostics/diagnostic.js';
import { RULES } from '../../dist/model/rules.js';

const MARK = '<!-- Made by npm run docs from here on. -->';
const KINDS = {
  contact: 'Contacts',
  logic: 'Logic',
  coil: 'Coils',
  flow: 'Program flow',
  data: 'Data',
  hardware: 'Hardware',
};

function table(headings, rows) {
  const line = (cells) =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replace(/<(?=\w)/g, '&lt;')).join(' | ')} |`;
  return [line(headings), `|${'---|'.repeat(headings.length)}`, ...rows.map(line)].join('\n');
}

function operandText({ name, role, type, extent }) {
  const many = extent.kind === 'text' || extent.count === 1 ? '' : extent.kind === 'fixed' ? `[${extent.count}]` : '[]';
  return `${{ read: name, write: `**${name}**`, modify: `***${name}***` }[role]} ${type}${many}`;
}

/** Entries that differ only in their mnemonic share a row. */
function instructionRows(kind) {
  const rows = new Map();
  for (const spec of CATALOGUE.filter((one) => one.kind === kind)) {
    const { families, operands, summary, flags = [], modes = [], fails, rule, pulse } = spec;
    const notes = [
      fails && 'can fail',
      flags.length && `sets ${flags.join(', ')}`,
      modes.length && `reads ${modes.join(', ')}`,
      rule && `*${rule}*`,
    ];
    const cells = [
      families.join(', '),
      operands.map(operandText).join(', '),
      summary,
      notes.filter(Boolean).join('; '),
    ];
    const key = cells.join('\n');
    rows.set(key, [[...(rows.get(key)?.[0] ?? []), `\`${spec.mnemonic}${pulse === true ? '(P)' : ''}\``], ...cells]);
  }
  return [...rows.values()].map(([mnemonics, ...cells]) => [mnemonics.join(' '), ...cells]);
}

const GENERATED = {
  'instructions.md': Object.entries(KINDS)
    .map(
      ([kind, title]) =>
        `## ${title}\n\n${table(['Mnemonic', 'CPU', 'Operands', 'Behaviour', 'Notes'], instructionRows(kind))}`,
    )
    .join('\n\n'),
  'diagnostics.md': table(
    ['Code', 'Severity', 'Cause', 'Cure'],
    Object.entries(CODES)
      .sort()
      .map(([code, { severity, cause, cure }]) => [`\`${code}\``, severity, cause, cure]),
  ),
  'cpu-behaviour.md': table(
    ['Rule', 'Assumption'],
    Object.entries(RULES).map(([rule, text]) => [`*${rule}*`, text]),
  ),
};

export const PAGES = Object.entries(GENERATED).map(([name, generated]) => {
  const path = fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));
  const present = readFileSync(path, 'utf8');
  return { name, path, present, wanted: `${present.split(MARK)[0]}${MARK}\n\n${generated}\n` };
});

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const { path, wanted } of PAGES) writeFileSync(path, wanted);
