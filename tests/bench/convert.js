// The time and the peak memory of the whole command, with default checks.
import { largeProjects, scratchFolder, titleOf } from './inputs.js';
import { MAIN, runNode, typical } from './processes.js';

const RUNS = Number(process.env.RUNS ?? 3);

export default function* (corpus) {
  for (const project of largeProjects(corpus)) {
    const run = () => runNode([MAIN, 'convert', project.path, '-o', scratchFolder(), '--json'], [0, 1, 3]);
    const runs = Array.from({ length: RUNS }, run);
    const { verdict, coverage } = JSON.parse(runs[0].printed);
    const { seconds, megabytes, text } = typical(runs);
    yield {
      figure: `${titleOf(project)}, at most 5 s and 500 MB`,
      value: `${text}; ${verdict} at ${(100 * coverage).toFixed(1)}%`,
      ok: seconds <= 5 && megabytes <= 500 && verdict === 'equivalent',
    };
  }
}
