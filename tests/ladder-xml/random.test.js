import test from 'ava';
import { ladder } from '../../dist/cli/targets/ladder.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { listingOf } from '../property/agreement.js';
import { DRAWN, randomProgram } from '../property/programs.js';
import { filesOf, listed } from './drawn.js';
import { faultsOf } from './geometry.js';

function faultsIn(project) {
  const files = filesOf(project);
  const { differences } = ladder.check(project, files, { effort: 0.1, maxDifferences: 1 });
  return [...differences, ...faultsOf(files[0].text)];
}

test('random ladder behaves as its diagrams do, and is cleanly drawn', (t) => {
  const favoured = DRAWN.filter(({ kind }, i) => (kind === 'flow' ? i % 4 : i % 70) === 0);
  favoured.forEach((spec, i) => {
    const listing = listingOf(randomProgram(7000 + i, [spec]));
    t.deepEqual(faultsIn(readListing(listing, 'random')), [], listing);
  });
});

test('a kept condition inside a kept condition', (t) => {
  t.deepEqual(faultsIn(listed('LD X0 / SET S1 / STL S1 / LD X1 / AND X2 / AND X3 / SET S2 / OUT Y0 / RET')), []);
});

test('a pulse instruction at the end of a shared branch', (t) => {
  t.deepEqual(faultsIn(listed('LD X0 / OR X1 / OUT Y0 / MOV K1 D0 / INCP D0')), []);
});
