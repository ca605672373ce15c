// Converts every plain ladder project and vendor list, and gives the output to matiec.
import { convert } from '../../dist/cli/pipeline.js';
import { commentText } from '../../dist/converters/emit/st/statements.js';
import { parseSt } from '../../dist/grammar/st.js';
import { listsOf } from '../../dist/model/project.js';
import { visitStatements } from '../../dist/model/traverse.js';
import { emittedText } from '../convert/emitted.js';
import { matiec, matiecErrors, SKIPPED } from '../outside/matiec.js';
import { median, tally } from './figures.js';
import { corpusProjects, load, vendorLists } from './projects.js';
import { inWorkers } from './workers.js';

const percent = (share) => `${(100 * share).toFixed(1)}%`;

function lostTexts(project, output) {
  const instructions = listsOf(project).flatMap((list) => list.instructions);
  const texts = [
    ...project.comments.flatMap(({ text, alias }) => [text, alias ?? '']),
    ...instructions.flatMap(({ statements = [], notes = [] }) => [...statements, ...notes]),
  ];
  return [...new Set(texts)]
    .map((text) => commentText(text).replace(/^'@/, '@'))
    .filter((text) => !output.includes(text));
}

/** The statements of programs and extracted blocks, nested ones included. */
function statementCount(text) {
  let count = 0;
  for (const { comment, body } of parseSt(text, 'project.st').pous) {
    if (!comment?.trim().startsWith('gxlift support'))
      visitStatements(body.statements, ({ kind }) => (count += Number(kind !== 'comment')));
  }
  return count;
}

export async function convertOne({ path, plain, instructions, localize }) {
  const project = await load(path);
  const { files, diagnostics, status, verdict, coverage, differences, extraction, blocks } = convert(project, {
    localize,
  });
  const { text } = files[0];
  const untranslated = diagnostics.filter(({ code }) => code === 'untranslated').map(({ message }) => message);
  const statements =
    plain && instructions >= 500 ? [emittedText(project, { extract: false, localize }), text].map(statementCount) : [];
  const result = { status, verdict, coverage, differences, extraction, blocks, statements, untranslated };
  return { ...result, lost: lostTexts(project, text), refused: matiec && matiecErrors(text) };
}

function extractionFigures(results) {
  const sum = (count) => results.reduce((total, result) => total + count(result), 0);
  const share = sum(({ extraction }) => extraction.instructions) / sum(({ instructions }) => instructions);
  const fewer = 1 - sum(({ statements }) => statements[1]) / sum(({ statements }) => statements[0]);
  const isOdd = ({ uses, instructions, parameters }) => uses.length < 2 || instructions < 8 || parameters > 12;
  return [
    {
      figure: 'Instructions in extracted blocks, in projects of 500 or more',
      value: percent(share),
      ok: share >= 0.45,
    },
    { figure: 'Fewer statements than with --no-extract', value: percent(fewer), ok: fewer >= 0.2 },
    tally(
      '… whose blocks all have 2 uses or more, 8 instructions or more and at most 12 parameters',
      results,
      ({ blocks }) => blocks.find(isOdd)?.name,
    ),
  ];
}

export default async function (dir, localize = false) {
  const inputs = [...corpusProjects(dir).filter(({ plain }) => plain), ...vendorLists(dir)]
    .map((input) => ({ ...input, localize }))
    .sort((a, b) => (b.instructions ?? 0) - (a.instructions ?? 0));
  const results = (await inWorkers(import.meta.url, 'convertOne', inputs)).map((result, i) => ({
    ...inputs[i],
    ...result,
  }));
  const trolley = results.filter(({ name, plain }) => plain && name.includes('ahmedgul70'));
  const different = ({ verdict, differences }) => verdict === 'different' && JSON.stringify(differences[0]);
  const plain = results.filter((result) => result.plain && !result.error);
  const middle = median(plain.map(({ coverage }) => coverage));
  const large = plain.filter(({ instructions }) => instructions > 500);
  const lowest = Math.min(...large.map(({ coverage }) => coverage));
  return [
    tally('Plain ladder projects and vendor lists that convert, and are not different', results, different),
    tally('… with every comment, statement and note in the output', results, ({ lost }) => lost[0]),
    tally('… with no untranslated instruction', results, ({ untranslated }) => untranslated[0]),
    matiec
      ? tally('… that matiec accepts', results, ({ refused }) => refused)
      : { figure: '… that matiec accepts', value: SKIPPED, ok: true },
    tally('… that are equivalent', results, ({ verdict, coverage }) => verdict !== 'equivalent' && percent(coverage)),
    { figure: 'Median coverage of plain ladder projects', value: percent(middle), ok: middle >= 0.98 },
    tally(
      `Projects over 500 instructions with 90% coverage (lowest ${percent(lowest)})`,
      large,
      ({ coverage }) => coverage < 0.9 && percent(coverage),
    ),
    ...extractionFigures(plain.filter(({ instructions }) => instructions >= 500)),
    tally('ahmedgul70 project is equivalent', trolley, ({ verdict }) => verdict !== 'equivalent' && verdict),
  ];
}
