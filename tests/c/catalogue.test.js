import { c } from '../../dist/cli/targets/c.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { listingOf } from '../property/agreement.js';
import { DRAWN, randomProgram } from '../property/programs.js';
import { buildAndRun, compiledTest } from './building.js';

const PROGRAMS = 6;
const SPECS_EACH = 12;

for (let i = 0; i < PROGRAMS; i++) {
  compiledTest(`random ladder ${i + 1} compiles without a warning, and behaves as its C does`, (t) => {
    const first = Math.floor((i * DRAWN.length) / PROGRAMS);
    const ladder = readListing(listingOf(randomProgram(7000 + i, DRAWN.slice(first, first + SPECS_EACH))), 'random');
    const { files } = c.emit(restructure(ladder).project, {});
    t.regex(buildAndRun(t, files), /^Ran 3 scans/);
    t.like(c.check(ladder, files, { effort: 0.1, minCoverage: 0 }), { verdict: 'equivalent', differences: [] });
  });
}
