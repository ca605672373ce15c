// Converts every plain ladder project to portable ST, compiles that text to lists for the project's own CPU, and
// compares the lists with the original. EFFORT sets the effort of the check, ONLY is a pattern for the names of
// projects, and THROUGH=ladder goes by way of structured ladder instead.
import { readLists } from '../../dist/cli/targets/list.js';
import { TARGETS } from '../../dist/cli/targets/targets.js';
import { raise } from '../../dist/converters/emit/list/raise/raise.js';
import { readPlcopen } from '../../dist/converters/import/plcopen/plcopen.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseSt } from '../../dist/grammar/st.js';
import { listsOf } from '../../dist/model/project.js';
import { checkTranslation } from '../../dist/verify/check/compare.js';
import { median, tally } from './figures.js';
import { corpusProjects, load } from './projects.js';
import { inWorkers } from './workers.js';

const { EFFORT = '1', ONLY = '', THROUGH = 'iec' } = process.env;
const READERS = { iec: ['project.st', parseSt], ladder: ['project.xml', readPlcopen] };

const lengthOf = (project) => listsOf(project).reduce((total, { instructions }) => total + instructions.length, 0);

export async function roundTrip({ path }) {
  const original = await load(path, { compiled: true });
  const [file, read] = READERS[THROUGH];
  const { text } = TARGETS[THROUGH].emit(restructure(original).project, {}).files.find((one) => one.path === file);
  const raised = raise(read(text, file));
  const lists = readLists(TARGETS.list.emit(raised, {}).files);
  const { verdict, coverage, differences } = checkTranslation(original, lists, { effort: Number(EFFORT) });
  const support = raised.pous.filter(({ name }) => /^(FB|HW)_/.test(name)).map(({ name }) => name);
  return { verdict, coverage, difference: differences[0], support, growth: lengthOf(lists) / lengthOf(original) };
}

export default async function (dir) {
  const inputs = corpusProjects(dir)
    .filter(({ plain, name }) => plain && new RegExp(ONLY).test(name))
    .sort((a, b) => b.instructions - a.instructions);
  const outcomes = await inWorkers(import.meta.url, 'roundTrip', inputs);
  const results = outcomes.map((result, i) => ({ ...inputs[i], ...result }));
  const growths = results.flatMap(({ growth }) => growth ?? []);
  return [
    tally(
      `Plain ladder projects that come back from --to ${THROUGH} as lists for their own CPU, and are not different`,
      results,
      ({ verdict, difference }) => verdict === 'different' && JSON.stringify(difference),
    ),
    tally(
      '… that are equivalent',
      results,
      ({ verdict, coverage }) => verdict !== 'equivalent' && `${verdict}, ${(100 * coverage).toFixed(1)}%`,
    ),
    tally('… with no support block compiled as plain ST', results, ({ support }) => support[0], 0.9),
    {
      figure: 'Length of the lists against the original, median and largest',
      value: `${median(growths).toFixed(2)}, ${Math.max(...growths).toFixed(2)}`,
      ok: growths.length > 0,
    },
  ];
}
