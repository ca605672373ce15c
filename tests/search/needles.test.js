import test from 'ava';
import { loadProject } from '../../dist/cli/load.js';
import { compare, quickVerdict } from '../../dist/verify/check/compare.js';
import { Random } from '../../dist/verify/random.js';
import { modelLadder } from '../../dist/verify/search/ladder-model.js';
import { loopCounts } from '../../dist/verify/search/loop-counts.js';
import { ScanModel } from '../../dist/verify/search/scan-model.js';
import { sample } from '../cli/run.js';
import { projectOf } from '../ladder/case-project.js';
import { mutantsOf } from '../mutation/mutants.js';
import { isProvablyEquivalent } from '../mutation/proof.js';
import { withContactsReordered, withRungsSwapped } from '../mutation/rewrites.js';

const ladder = (listing, cpu = 'FX3U') => projectOf({ cpu, listing });
const twelve = (type) =>
  `LD ${type}0 / ${[1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13].map((n, i) => `${i % 3 ? 'AND' : 'ANI'} ${type}${n}`).join(' / ')}`;

test('a value behind twelve contacts is found from power-on, on either side', (t) => {
  const [plain, needle] = [ladder(`${twelve('X')} / OUT Y0`), ladder(`${twelve('X')} / AND<> D100 K12345 / OUT Y0`)];
  for (const { verdict, differences } of [compare(plain, needle), compare(needle, plain)]) {
    t.is(verdict, 'different');
    t.like(differences[0], { device: 'Y0', scan: 1, reachedFrom: 'power-on' });
  }
});

test('a value that arithmetic must produce is found', (t) => {
  const program = (limit) =>
    ladder(`LD SM400 / * D0 K7 D2 / + D2 D4 D6 / ${twelve('M')} / AND= D6 K${limit} / AND= D4 K11 / OUT Y0`, 'Q');
  t.is(quickVerdict(program(12345), program(12346)), 'different');
});

test('what follows a 30-minute timer is found, even when only outputs are compared', (t) => {
  const program = (preset, contact) => ladder(`${twelve('X')} / OUT T0 K${preset} / LD T0 / ${contact} X20 / OUT Y0`);
  for (const after of [program(18000, 'ANI'), program(18001, 'AND')]) {
    const { verdict, differences } = compare(program(18000, 'AND'), after, { outputsOnly: true });
    t.is(verdict, 'different');
    t.like(differences[0], { device: 'Y0', reachedFrom: 'power-on' });
  }
});

test('a state that takes ten thousand counts is reached by force, and said to be', (t) => {
  const program = (contact) => ladder(`LD X0 / OUT C0 K10000 / LD C0 / ${contact} X1 / OUT Y0`);
  t.like(compare(program('AND'), program('ANI')).differences[0], { device: 'Y0', reachedFrom: 'forced-state' });
});

test('a latch that one side loses in a power cycle is found', (t) => {
  const program = (relay) => ladder(`LD X0 / SET M${relay} / LD M${relay} / OUT Y0`);
  t.is(quickVerdict(program(100), program(600), { outputsOnly: true }), 'different');
});

test('loop counts stay small in most scans, and a difference that needs a large one is still found', (t) => {
  const program = (rest) => ladder(`LD M8000 / MOV K0 D1 / FOR D0 / LD M8000 / INC D1 / NEXT / ${rest}`);
  const late = (limit) => program(`LD> D1 K${limit} / OUT Y0`);
  t.is(quickVerdict(late(200), late(30000)), 'different');
  const named = (limit) => program(`LD= D0 K${limit} / OUT Y0`);
  t.is(quickVerdict(named(700), named(701)), 'different');
  const model = new ScanModel(() => true);
  modelLadder(model, named(700), []);
  t.deepEqual(loopCounts(model), [{ kind: 'device', area: 'D', number: 0, part: 'value' }]);
});

test('what cannot happen is left out of the coverage and listed', (t) => {
  const project = ladder(
    'LD M8001 / OUT M0 / LD M0 / OUT Y0 / LD M8000 / CJ P0 / LD X0 / OUT Y1 / P0 / LD X1 / OUT Y2',
  );
  const { coverage, unexercised } = compare(project, project);
  t.is(coverage, 1);
  t.deepEqual(
    unexercised.filter(({ side }) => side === 'before').map(({ text, never, impossible }) => [text, never, impossible]),
    [
      ['OUT M0', 'true', true],
      ['OUT Y000', 'true', true],
      ['CJ P0', 'false', true],
      ['OUT Y001', 'reached', true],
    ],
  );
});

test('a program that the stimuli cannot exercise is inconclusive', (t) => {
  const project = ladder('LD M8000 / DSIN D0 D2 / DECMP D2 E2 M0 / LD M0 / OUT Y0 / OUT Y1');
  t.like(compare(project, project), { verdict: 'inconclusive', coverage: 0.5 });
  t.is(compare(project, project, { minCoverage: 0.5 }).verdict, 'equivalent');
});

test('mutants of a sample are caught, and its harmless rewrites are not', async (t) => {
  const project = await loadProject(sample('press-line'));
  const missed = mutantsOf(project, 1, new Random(1)).filter(
    (mutant) =>
      (quickVerdict(project, mutant.project) === 'different') === isProvablyEquivalent(project, mutant.project),
  );
  t.deepEqual(
    missed.map(({ text }) => text),
    [],
  );
  const rewritten = withContactsReordered(withRungsSwapped(project).project);
  t.true(rewritten.changes > 10);
  t.is(quickVerdict(project, rewritten.project), 'equivalent');
});

test('the prover tells a redundant pulse from a needed one', (t) => {
  t.true(isProvablyEquivalent(ladder('LDP X0 / INCP D0'), ladder('LDP X0 / INC D0')));
  t.false(isProvablyEquivalent(ladder('LD X0 / INCP D0'), ladder('LD X0 / INC D0')));
  t.false(isProvablyEquivalent(ladder('LD X0 / OUT T0 K5'), ladder('LD X0 / OUT T0 K6')));
});
