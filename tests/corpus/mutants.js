// The mutation benchmark: how many small faults in large real projects the check finds at its default settings.
// MUTANTS is the number of each kind for each project, SEED picks them, and ONLY narrows the projects by name.
import { quickVerdict } from '../../dist/verify/check/compare.js';
import { Random } from '../../dist/verify/random.js';
import { KINDS, mutantsOf } from '../mutation/mutants.js';
import { isProvablyEquivalent } from '../mutation/proof.js';
import { tally } from './figures.js';
import { corpusProjects, load } from './projects.js';
import { inWorkers } from './workers.js';

const { MUTANTS = '3', SEED = '1', ONLY = '' } = process.env;

export async function tryMutants({ path, name, seed }) {
  const project = await load(path, { compiled: true });
  return mutantsOf(project, Number(MUTANTS), new Random(seed)).map(({ kind, text, project: mutant }, i) => {
    const caught = quickVerdict(project, mutant) === 'different';
    // Some are tried even when caught, which tests the prover: it must never hold for one of those.
    const proven = (!caught || i % 8 === 0 || !!process.env.PROVE_ALL) && isProvablyEquivalent(project, mutant);
    return { name, kind, text, caught, proven };
  });
}

export default async function (dir) {
  const projects = corpusProjects(dir)
    .filter(({ plain, instructions }) => plain && instructions > 500)
    .map((project, i) => ({ ...project, seed: 1000 * Number(SEED) + i }))
    .filter(({ name }) => new RegExp(ONLY).test(name))
    .sort((a, b) => b.instructions - a.instructions);
  const results = (await inWorkers(import.meta.url, 'tryMutants', projects)).flatMap((found, i) =>
    found.error ? [{ ...projects[i], ...found }] : found,
  );
  return [
    { ...tally('Mutants caught, raw', results, ({ caught }) => !caught), ok: true, details: [] },
    tally(
      'Mutants caught, of those not proven equivalent',
      results.filter(({ proven }) => !proven),
      ({ caught, text }) => !caught && text,
      0.97,
    ),
    tally(
      'Caught mutants that the prover does not call equivalent',
      results.filter(({ caught }) => caught),
      ({ proven, text }) => proven && text,
    ),
    ...KINDS.map((kind) => ({
      ...tally(
        `… ${kind}`,
        results.filter((one) => one.kind === kind),
        ({ caught }) => !caught,
      ),
      ok: true,
      details: [],
    })),
  ];
}
