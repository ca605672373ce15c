// Reads the GX Works2 projects with labels from their source, converts them, and checks the output against their own code.
import { convertInDetail } from '../../dist/cli/pipeline.js';
import { compareWithStored } from '../../dist/cli/source-check.js';
import { differenceText } from '../../dist/cli/verdict-text.js';
import { matiec, matiecErrors, SKIPPED } from '../outside/matiec.js';
import { countsOf, median, tally } from './figures.js';
import { corpusProjects, load } from './projects.js';
import { inWorkers } from './workers.js';

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const LEFT_OUT = /^(unread-(body|source|network)|untranslated)$/;

/** Why the comparison with the stored code does not count as agreement, if it does not. */
function disagreement(project, stored) {
  if (!project.onDevices) return 'its source was not read';
  if (!project.compiled) return 'it has no compiled code';
  const isPending = project.compiled.diagnostics.some(({ code }) => code === 'compile-pending');
  const gap = stored.diagnostics.find(
    ({ code }) => !/^(low-coverage|undefined-in-source|differs-at-limits)$/.test(code),
  );
  const [difference] = stored.differences;
  const cause =
    (gap && `not all was compared: ${gap.message}`) ??
    (difference && differenceText(difference, 'stored code', 'source')) ??
    (stored.compared === 0 && 'there is nothing to compare');
  return cause && `${isPending ? 'edited after its last compile; ' : ''}${cause}`;
}

/** What the comparison had to allow for. Each is a difference that the user is told of. */
function allowances({ routineTimers, diagnostics }) {
  const notices = diagnostics.filter(({ code }) => code === 'differs-at-limits').map(({ message }) => message);
  return [
    routineTimers.length > 0 && 'routine timers',
    notices.some((text) => !/after an index/.test(text)) && 'an overflow or an error',
    notices.some((text) => /after an index/.test(text)) && 'a stray index',
    diagnostics.some(({ code }) => code === 'undefined-in-source') && 'an infinite real or a subscript out of range',
  ].filter(Boolean);
}

export async function judgeOne({ name, path }) {
  const started = process.cpuUsage();
  const check = { effort: Number(process.env.EFFORT ?? 1) };
  const project = await load(path);
  const { conversion, ...details } = convertInDetail(project, { check });
  const { files, verdict, coverage, differences, diagnostics, reference } = conversion;
  // The conversion has made this comparison already, unless it had a reason to distrust the code.
  const stored =
    details.stored ??
    (project.compiled && compareWithStored(project, project.compiled, { ...check, maxDifferences: 1 }));
  const result = {
    verdict,
    coverage,
    reference,
    disagrees: disagreement(project, stored),
    allowed: stored ? allowances(stored) : [],
    storedCoverage: stored?.coverage,
    losesLatch: stored?.latched.length > 0,
    different: verdict === 'different' && differenceText(differences[0], 'source', 'output'),
    leftOut: diagnostics.find(({ code }) => LEFT_OUT.test(code))?.message,
    refused: matiec && matiecErrors(files[0].text),
    labels: [stored?.found.length ?? 0, stored?.missing.length ?? 0],
  };
  if (process.env.VERBOSE) {
    const amount = `${stored?.compared ?? 0} values, ${result.labels[0]}/${result.labels[0] + result.labels[1]} labels`;
    const seconds = (process.cpuUsage(started).user / 1e6).toFixed(1);
    const allowed = result.allowed.length > 0 && `allowed for: ${result.allowed.join(', ')}`;
    const faults = [result.disagrees, allowed, result.different, result.leftOut, result.refused].filter(Boolean);
    const line = `${result.disagrees ? 'DISAGREES' : 'agrees'} ${verdict} ${percent(coverage)} (${amount}, ${seconds} s) ${name}`;
    console.log([line, ...faults].join('\n    '));
  }
  return result;
}

export default async function (dir, choose = (projects) => projects) {
  const only = new RegExp(process.env.ONLY ?? '');
  const jobs = choose(
    corpusProjects(dir).filter(
      ({ kind, name }) => /^GX Works2 (simple with labels|structured)/.test(kind) && only.test(name),
    ),
  ).sort((a, b) => b.instructions - a.instructions);
  const results = (await inWorkers(import.meta.url, 'judgeOne', jobs)).map((result, i) => ({ ...jobs[i], ...result }));
  const done = results.filter(({ error }) => !error);
  const agreeing = done.filter(({ disagrees }) => !disagrees);
  const share = (figure, items, details) => ({ figure, value: `${items.length}/${results.length}`, ok: true, details });
  const strict = agreeing.filter(({ allowed }) => allowed.length === 0);
  const thin = agreeing.filter(({ storedCoverage }) => storedCoverage < 0.9);
  const causes = [...new Set(agreeing.flatMap(({ allowed }) => allowed))].sort();
  const [found, missing] = [0, 1].map((i) => done.reduce((total, { labels }) => total + labels[i], 0));
  return [
    tally('Projects with labels that agree with their compiled code', results, ({ disagrees }) => disagrees, 0.9),
    share('… strictly, with no scan excused and no timer changed', strict),
    share(
      '… strictly, and at 90% coverage or more',
      strict.filter((one) => !thin.includes(one)),
    ),
    ...causes.map((cause) =>
      share(
        `… with an allowance for ${cause}`,
        agreeing.filter(({ allowed }) => allowed.includes(cause)),
      ),
    ),
    share(
      '… at under 90% coverage',
      thin,
      thin.map(({ name, storedCoverage }) => `${name}: ${percent(storedCoverage)}`),
    ),
    share(
      '… with labels on latched devices, which are cleared at a power cycle as in the output',
      agreeing.filter(({ losesLatch }) => losesLatch),
    ),
    { figure: 'Labels with no device that were found in that code', value: `${found}/${found + missing}`, ok: true },
    tally('Projects that convert from source, and are not different', results, ({ different }) => different, 0.95),
    matiec
      ? tally('… that matiec accepts', results, ({ refused }) => refused, 0.95)
      : { figure: '… that matiec accepts', value: SKIPPED, ok: true },
    tally('… with no unread or untranslated part', results, ({ leftOut }) => leftOut, 0.9),
    { figure: 'Verdicts', value: countsOf(done, 'verdict'), ok: true },
    { figure: 'References', value: countsOf(done, 'reference'), ok: true },
    { figure: 'Median coverage', value: percent(median(done.map(({ coverage }) => coverage))), ok: true },
  ];
}
