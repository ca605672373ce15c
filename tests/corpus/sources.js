// Reads the GX Works2 projects with labels from their source, converts them, and checks the output against their own code.
import { convertInDetail } from '../../dist/cli/pipeline.js';
import { compareWithStored } from '../../dist/cli/source-check.js';
import { differenceText } from '../../dist/cli/verdict-text.js';
import { matiec, matiecErrors, SKIPPED } from '../outside/matiec.js';
import { median, tally } from './figures.js';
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
    routineTimers: stored?.routineTimers.length > 0,
    excused: stored?.diagnostics.some(({ code }) => code === 'differs-at-limits'),
    different: verdict === 'different' && differenceText(differences[0], 'source', 'output'),
    leftOut: diagnostics.find(({ code }) => LEFT_OUT.test(code))?.message,
    refused: matiec && matiecErrors(files[0].text),
    labels: [stored?.found.length ?? 0, stored?.missing.length ?? 0],
  };
  if (process.env.VERBOSE) {
    const amount = `${stored?.compared ?? 0} values, ${result.labels[0]}/${result.labels[0] + result.labels[1]} labels`;
    const seconds = (process.cpuUsage(started).user / 1e6).toFixed(1);
    const faults = [result.disagrees, result.different, result.leftOut, result.refused].filter(Boolean);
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
  const counts = (key) =>
    [...new Set(done.map((one) => one[key]))]
      .sort()
      .map((value) => `${done.filter((one) => one[key] === value).length} ${value}`)
      .join(', ');
  const agreeing = (key) => done.filter((one) => !one.disagrees && one[key]).length;
  const [found, missing] = [0, 1].map((i) => done.reduce((total, { labels }) => total + labels[i], 0));
  return [
    tally('Projects with labels that agree with their compiled code', results, ({ disagrees }) => disagrees, 0.9),
    { figure: '… of them with routine timers taken as ordinary ones', value: agreeing('routineTimers'), ok: true },
    { figure: '… of them with scans excused at an overflow or an error', value: agreeing('excused'), ok: true },
    { figure: 'Labels with no device that were found in that code', value: `${found}/${found + missing}`, ok: true },
    tally('Projects that convert from source, and are not different', results, ({ different }) => different, 0.95),
    matiec
      ? tally('… that matiec accepts', results, ({ refused }) => refused, 0.95)
      : { figure: '… that matiec accepts', value: SKIPPED, ok: true },
    tally('… with no unread or untranslated part', results, ({ leftOut }) => leftOut, 0.9),
    { figure: 'Verdicts', value: counts('verdict'), ok: true },
    { figure: 'References', value: counts('reference'), ok: true },
    { figure: 'Median coverage', value: percent(median(done.map(({ coverage }) => coverage))), ok: true },
  ];
}
