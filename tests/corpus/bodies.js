// The ST bodies that GX Works2 compiled: each must parse and type-check, and print to a text that parses to the same tree.
import { isDeepStrictEqual } from 'node:util';
import { readInputs } from '../../dist/cli/input.js';
import { printWorksBody } from '../../dist/converters/emit/st/works-body.js';
import { openCompoundFile } from '../../dist/converters/import/native/gxw-container.js';
import { readWorksDeclarations } from '../../dist/converters/import/native/gxw-source.js';
import { openWorksProject, pendingPous } from '../../dist/converters/import/native/gxw.js';
import { baseName } from '../../dist/converters/import/source.js';
import { resolveTolerantly } from '../../dist/converters/import/works/tolerant.js';
import { Source } from '../../dist/grammar/st-source.js';
import { parseWorksBody } from '../../dist/grammar/st.js';
import { tally } from './figures.js';
import { corpusProjects } from './projects.js';
import { inWorkers } from './workers.js';

const unplaced = (tree) => JSON.stringify(tree, (key, value) => (key === 'at' ? undefined : value));

/** The comments inside one statement become its remark, so only the words can be compared. */
function commentWords(text) {
  const { comments } = new Source(text, 'body', 1, 'gxworks2');
  return comments.flatMap((comment) => comment.text.match(/\S+/g) ?? []).sort();
}

/** Many projects are near copies of each other. */
const printed = new Map();

function printingFault({ text, body }) {
  if (body.language !== 'st') return 'it does not parse';
  if (!printed.has(text)) {
    const again = printWorksBody(body.statements);
    const isSame = unplaced(parseWorksBody(again, 'printed', 'gxworks2')) === unplaced(body.statements);
    const keepsComments = isDeepStrictEqual(commentWords(again), commentWords(text));
    printed.set(text, !isSame ? 'the tree differs' : !keepsComments && 'the comments differ');
  }
  return printed.get(text);
}

export async function bodiesOf({ name, path }) {
  const files = await readInputs([path]);
  const streams =
    files.length === 1
      ? openCompoundFile(files[0].bytes, { file: name })
      : new Map(files.map((file) => [baseName(file.path).toLowerCase(), file.bytes]));
  const stored = openWorksProject(name, streams, {});
  const pending = pendingPous(stored);
  const declarations = readWorksDeclarations(stored);
  const reasonOf = ({ body }) => body.language === 'unread' && body.reason;
  const pous = declarations.pous.filter((pou) => pou.text !== undefined && !pending.includes(pou.name));
  const bodies = pous.map((pou) => ({
    name: `${name}, ${pou.name}`,
    syntax: reasonOf(pou),
    print: printingFault(pou),
  }));
  // A macro is checked where it is called. Any other body that is not ST would only take time.
  const macros = new Set(pous.filter(({ macro }) => macro).map((pou) => pou.name.toUpperCase()));
  for (const pou of declarations.pous) {
    const callsMacro = [...pou.labels, ...declarations.globals].some(({ type }) =>
      macros.has(type.name?.toUpperCase()),
    );
    if (pou.text === undefined && !callsMacro && !pou.macro) pou.body = { language: 'st', statements: [] };
  }
  if (pous.length > 0) resolveTolerantly(declarations);
  return bodies.map((body, i) => ({ ...body, types: reasonOf(pous[i]) }));
}

export default async function (dir) {
  const jobs = corpusProjects(dir).filter(({ kind }) => /^GX Works2 .*\(ST/.test(kind));
  const results = await inWorkers(import.meta.url, 'bodiesOf', jobs);
  const bodies = results.flatMap((found, i) => (found.error ? [{ name: jobs[i].name, ...found }] : found));
  return [
    tally('Compiled ST bodies that parse', bodies, ({ syntax }) => syntax),
    tally('… that type-check', bodies, ({ types }) => types),
    tally('… that print and parse to the same tree and comments', bodies, ({ print }) => print),
  ];
}
