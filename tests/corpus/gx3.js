// GX Works3 projects: each opens, its two stored forms of a rung agree, and its lists are those that the vendor exports.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseBlockText } from '../../dist/converters/import/gx3/block-text.js';
import { callLines } from '../../dist/converters/import/gx3/calls.js';
import { rungLines } from '../../dist/converters/import/gx3/grid.js';
import { openProject, projectOf } from '../../dist/converters/import/gx3/gx3.js';
import { storedBlocks } from '../../dist/converters/import/gx3/ladder.js';
import { storedLines } from '../../dist/converters/import/gx3/stored-list.js';
import { parseXmlListing } from '../../dist/converters/import/gx3/xml-listing.js';
import { parseTable } from '../../dist/converters/import/lists/csv.js';
import { decodeText } from '../../dist/converters/import/text.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { listsOf } from '../../dist/model/project.js';
import { logicOf } from '../gx3/logic.js';
import { tally } from './figures.js';
import { corpusProjects, load } from './projects.js';

/** The stored list does not name a function, nor the text of inline ST. */
const unnamed = (lines) =>
  lines.map((line) => (/^(FUNCALL|INLINE_ST)$/.test(line.mnemonic) ? { ...line, operands: [] } : line));

function firstDifference(ours, theirs) {
  const at = Array.from({ length: Math.max(ours.length, theirs.length) }).findIndex((_, i) => ours[i] !== theirs[i]);
  return at < 0 ? undefined : `line ${at + 1} is "${ours[at]}" and not "${theirs[at]}"`;
}

/** The converted blocks of every ladder body, read from the grid, and from the stored list where there is one. */
function blocksOf(name, { archive, labels, cpu, outline }) {
  const context = labels.contextOf(cpu);
  const open = outline.pous.filter(({ isProtected }) => !isProtected);
  return open
    .flatMap(({ sheets }) => sheets)
    .flatMap(({ id: body }) =>
      storedBlocks(archive, body).flatMap(({ grid, list, isConverted }, i) => {
        const tree = parseBlockText(grid);
        const read = { cb: rungLines, fbcs: callLines, funcs: callLines }[tree.tag];
        if (!read || !isConverted) return [];
        const block = {
          name: `${name}, body ${body}, block ${i + 1}`,
          isCall: read === callLines,
          hasBoth: Boolean(list),
          cpu,
        };
        try {
          const stored = list && unnamed(storedLines(parseBlockText(list), context));
          return { ...block, stored, drawn: unnamed(read(tree, true, context)) };
        } catch (error) {
          return { ...block, error: error.message };
        }
      }),
    );
}

/** GX Works3 exports TRUE for SM400, constants as they were typed, and with each call its pins and two marks. */
function exportedLines(path) {
  const { text } = decodeText({ path, bytes: readFileSync(path) }, {});
  const [program] = (/\.xml$/.test(path) ? parseXmlListing : parseTable)(text, path).programs;
  return program.instructions.flatMap(({ mnemonic, operands, statements = [] }) => {
    const named = { FBCALL: operands.slice(1, 2), FUNCALL: operands.slice(0, 1) }[mnemonic] ?? operands;
    const words = named.map((word) =>
      word
        .replace(/[?()]/g, '')
        .replace(/^TRUE$/, 'SM400')
        .replace(/^-?\d/, 'K$&'),
    );
    return [...statements.filter((one) => !/^\*;\w+ BLK/.test(one)), [mnemonic, ...words].join(' ')];
  });
}

async function exportsOf(dir, { name, path }) {
  const owner = dirname(name).replace(/^gx3/, '');
  const paths = ['xml', 'csv'].flatMap((kind) =>
    readdirSync(join(dir, 'corpus', kind))
      .filter((folder) => `/${folder}` === owner)
      .flatMap((folder) => readdirSync(join(dir, 'corpus', kind, folder)).map((file) => join(kind, folder, file))),
  );
  if (paths.length === 0) return [];
  const project = await load(path, { compiled: true });
  const ours = listsOf(project)[0].instructions.flatMap((line) => [
    ...(line.statements ?? []),
    formatInstruction(project.cpu, line).replace(/'_?/g, ''),
  ]);
  const plain = (lines) => lines.map((line) => line.replace(/\b([XY])0(?=[A-F])/g, '$1'));
  return paths.map((one) => ({ name: one, ours: plain(ours), theirs: plain(exportedLines(join(dir, 'corpus', one))) }));
}

export default async function (dir) {
  const [projects, blocks, exported] = [[], [], []];
  for (const entry of corpusProjects(dir).filter(({ name }) => name.endsWith('.gx3'))) {
    try {
      const opened = await openProject({ path: entry.path, bytes: readFileSync(entry.path) }, {});
      projectOf(opened, {});
      blocks.push(...blocksOf(entry.name, opened));
      exported.push(...(await exportsOf(dir, entry)));
      projects.push(entry);
    } catch (error) {
      projects.push({ ...entry, error: error.message });
    }
  }
  const isAlike = ({ cpu, drawn, stored }) =>
    !firstDifference(...[drawn, stored].map((lines) => lines.map((line) => formatInstruction(cpu, line))));
  const disagreement = (block) =>
    isAlike(block) ? undefined : firstDifference(logicOf(block.cpu, block.drawn), logicOf(block.cpu, block.stored));
  const both = blocks.filter(({ hasBoth }) => hasBoth);
  return [
    tally('projects that open', projects, () => undefined),
    tally('vendor listings that match, statements included', exported, ({ ours, theirs }) =>
      firstDifference(ours, theirs),
    ),
    tally(
      'rungs whose grid and stored list have the same logic',
      both.filter(({ isCall }) => !isCall),
      disagreement,
    ),
    tally(
      'calls whose grid and stored list have the same logic',
      both.filter(({ isCall }) => isCall),
      disagreement,
    ),
    {
      ...tally('of those, the very same instructions', both, (block) => !isAlike(block) && 'differs', 0.9),
      details: [],
    },
    tally(
      'blocks with no stored list that are read from the grid',
      blocks.filter(({ hasBoth }) => !hasBoth),
      () => undefined,
    ),
  ];
}
