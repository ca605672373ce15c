import test from 'ava';
import { ORIGINALS } from './originals.js';
import { outcomeOf } from './outcome.js';

const CASES = 40;

for (const [format, make] of Object.entries(ORIGINALS)) {
  test(`damaged ${format} is refused or converted, and never crashes`, async (t) => {
    const files = await make();
    t.notRegex((await outcomeOf(files)).outcome, /refused|fault/);
    const results = [];
    for (let seed = 1; seed <= CASES; seed++) results.push({ seed, ...(await outcomeOf(files, seed)) });
    t.deepEqual(
      results.filter(({ error }) => error),
      [],
    );
    t.true(results.some(({ outcome }) => outcome === 'refused'));
  });
}
