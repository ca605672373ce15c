// No false alarm: each project against itself, and against rewrites that cannot alter its behaviour.
import { runnable } from '../../dist/cli/runnable.js';
import { quickVerdict } from '../../dist/verify/check/compare.js';
import { withContactsReordered, withRungsSwapped } from '../mutation/rewrites.js';
import { tally } from './figures.js';
import { corpusProjects, load } from './projects.js';
import { inWorkers } from './workers.js';

const verdictOf = (before, after) => quickVerdict(runnable(before), runnable(after));

export async function tryRewrites({ path }) {
  const project = await load(path, { compiled: true });
  const swapped = withRungsSwapped(project);
  const reordered = withContactsReordered(swapped.project);
  const changes = swapped.changes + reordered.changes;
  return {
    changes,
    itself: verdictOf(project, await load(path, { compiled: true })),
    rewritten: changes && verdictOf(project, reordered.project),
  };
}

export default async function (dir) {
  const only = new RegExp(process.env.ONLY ?? '');
  const projects = corpusProjects(dir)
    .filter(({ name, kind }) => only.test(`${name} ${kind}`))
    .sort((a, b) => b.instructions - a.instructions);
  const results = (await inWorkers(import.meta.url, 'tryRewrites', projects)).map((found, i) => ({
    ...projects[i],
    ...found,
  }));
  const changes = results.reduce((total, one) => total + (one.changes ?? 0), 0);
  return [
    tally('Projects not different from themselves', results, ({ itself }) => itself === 'different' && itself),
    tally(
      `Projects not different after ${changes} swaps of rungs and contacts`,
      results.filter((one) => one.changes),
      ({ rewritten }) => rewritten === 'different' && rewritten,
    ),
  ];
}
