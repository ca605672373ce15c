// Runs varied plain ladder projects through matiec and gcc, against the ladder machine.
// OUTSIDE=large lifts the limit on size, and OUTSIDE=all runs every project.
import { listsOf } from '../../dist/model/project.js';
import { canRunOutside, RUN_SKIPPED, runOutside } from '../outside/run.js';
import { median, tally } from './figures.js';
import { corpusProjects, load } from './projects.js';
import { inWorkers } from './workers.js';

const LEAST_PROJECTS = 24;
/** matiec and gcc take minutes over the largest projects. */
const MOST_INSTRUCTIONS = process.env.OUTSIDE ? Infinity : 4000;
const LEAST_SCANS = 100;

const uses = (pattern) => (_, instructions) => instructions.some(({ mnemonic }) => pattern.test(mnemonic));
const TRAITS = {
  FX: ({ family }) => family === 'FX',
  Q: ({ family }) => family === 'Q',
  A: ({ family }) => family === 'A',
  'step ladder': uses(/^STL$/),
  jumps: uses(/^(S?CJ|JMP)P?$/),
  subroutines: uses(/^E?CALLP?$/),
  loops: uses(/^FOR$/),
  'master control': uses(/^MC$/),
  interrupts: uses(/^IRET$/),
  reals: uses(/^(DE(ADD|SUB|MUL|DIV)|E[-+*/])P?$/),
  indexes: (_, instructions) => instructions.some(({ operands }) => operands.some(({ index }) => index)),
};

async function traitsOf({ path }) {
  const project = await load(path);
  const instructions = listsOf(project).flatMap((list) => list.instructions);
  return Object.keys(TRAITS).filter((trait) => TRAITS[trait](project.cpu, instructions));
}

/** Each author's largest project, the two largest with each trait, and then the largest of the rest. */
function choose(projects) {
  const bySize = projects.toSorted((a, b) => b.instructions - a.instructions);
  const author = ({ name }) => name.split(/[+/]/)[1];
  const chosen = new Set([
    ...bySize.filter((project) => bySize.find((other) => author(other) === author(project)) === project),
    ...Object.keys(TRAITS).flatMap((trait) => bySize.filter(({ traits }) => traits.includes(trait)).slice(0, 2)),
  ]);
  for (const project of bySize) if (chosen.size < LEAST_PROJECTS || process.env.OUTSIDE === 'all') chosen.add(project);
  return bySize.filter((project) => chosen.has(project));
}

export async function runOne({ path }) {
  return runOutside(await load(path));
}

export default async function (dir) {
  const figure = 'Projects whose program, compiled by matiec, follows the ladder machine';
  if (!canRunOutside) return [{ figure, value: RUN_SKIPPED, ok: true }];
  const projects = corpusProjects(dir).filter(({ plain, instructions }) => plain && instructions <= MOST_INSTRUCTIONS);
  for (const project of projects) project.traits = await traitsOf(project);
  const chosen = choose(projects);
  const results = (await inWorkers(import.meta.url, 'runOne', chosen)).map((result, i) => ({
    ...chosen[i],
    ...result,
  }));
  const ran = results.filter(({ error }) => !error);
  const total = (key) => ran.reduce((sum, result) => sum + result[key], 0);
  const coverages = ran.map(({ coverage }) => 100 * coverage);
  const having = (trait) => ran.filter(({ traits }) => traits.includes(trait)).length;
  const fault = ({ difference, scans }) =>
    difference ? JSON.stringify(difference) : scans < LEAST_SCANS && `only ${scans} scans finish`;
  return [
    tally(figure, results, fault),
    {
      figure: '… their size',
      value: `${total('instructions')} instructions, ${total('scans')} scans`,
      ok: ran.length >= LEAST_PROJECTS,
    },
    {
      figure: '… their kinds',
      value: Object.keys(TRAITS)
        .map((trait) => `${trait} ${having(trait)}`)
        .join(', '),
      ok: Object.keys(TRAITS).every((trait) => having(trait) || !projects.some(({ traits }) => traits.includes(trait))),
    },
    {
      figure: '… outputs seen with a true and a false rung',
      value: `median ${median(coverages).toFixed(1)}%, least ${Math.min(...coverages).toFixed(1)}%`,
      ok: median(coverages) >= 70,
    },
  ];
}
