import { fileURLToPath } from 'node:url';
import test from 'ava';
import { loadProject } from '../../dist/cli/load.js';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { projectOf } from '../ladder/case-project.js';
import { canRunOutside, RUN_SKIPPED, runOutside } from './run.js';

const outside = (title, body) => (canRunOutside ? test(title, body) : test.skip(`${title} (${RUN_SKIPPED})`, body));

for (const plant of ['pump-station', 'conveyor-line', 'press-line']) {
  outside(`compiled by matiec, ${plant} follows the ladder machine`, async (t) => {
    const project = await loadProject(fileURLToPath(new URL(`../../samples/${plant}`, import.meta.url)));
    const { difference, scans, coverage } = runOutside(project, { scans: 1500 });
    t.is(difference, undefined);
    t.is(scans, 6000);
    t.true(coverage > 0.7, `coverage ${coverage}`);
  });
}

const LISTING = `EI / LD X0 / ANI X1 / OUT Y0 / OUT T256 K30000 / LD X2 / MOV K7 D100Z0 / MOV K5 U0\\G1 / MOV U0\\G1 D2
FEND / I001 / LD M8000 / INC D0 / IRET / I620 / LD M8000 / INC D1 / IRET / END`;
const original = projectOf({ cpu: 'FX3U', listing: LISTING });

outside('a 1 ms timer, interrupts, an array and buffer memory follow the ladder machine', (t) => {
  t.like(runOutside(original), { difference: undefined, scans: 3000 });
});

for (const [what, from, to, device] of [
  ['a changed contact', 'ANI X1', 'AND X1', /^(Y0|T256)/],
  ['a changed array element', 'K7', 'K8', /^D\d+$/],
  ['a changed interrupt routine', 'INC D0', 'DEC D0', /^D0$/],
]) {
  outside(`${what} is caught`, (t) => {
    const emitted = emitPortableSt(restructure(projectOf({ cpu: 'FX3U', listing: LISTING.replace(from, to) })).project);
    t.regex(runOutside(original, { emitted }).difference.device, device);
  });
}
