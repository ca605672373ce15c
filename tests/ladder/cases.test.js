import test from 'ava';
import { createLadderMachine } from '../../dist/verify/ladder/machine.js';
import { allCases, projectOf } from './case-project.js';
import { runSteps } from './run-case.js';

for (const one of await allCases()) {
  test(one.name, (t) => {
    const project = projectOf(one);
    const machine = createLadderMachine(project);
    t.deepEqual(machine.gaps, []);
    runSteps(t, machine, project.cpu, one.steps);
  });
}
