// The ladder machine's cases, run on the lists that their structured projects compile to.
import test from 'ava';
import { createLadderMachine } from '../../dist/verify/ladder/machine.js';
import { allCases, projectOf } from '../ladder/case-project.js';
import { runSteps } from '../ladder/run-case.js';
import { compiled } from './compiled.js';

for (const one of (await allCases()).filter(({ cpu }) => !cpu.startsWith('FX5'))) {
  test(one.name, (t) => {
    const project = projectOf(one);
    const { lists } = compiled(project);
    const cpu = { ...lists.cpu, settings: project.cpu.settings };
    runSteps(t, createLadderMachine({ ...lists, cpu }), cpu, one.steps);
  });
}
