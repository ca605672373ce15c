// Prints the figures measured on a corpus of real projects: npm run corpus -- DIR [PART…]
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const PARTS = [
  'listings',
  'vectors',
  'spellings',
  'plcopen',
  'gx3',
  'bodies',
  'code-pages',
  'conversions',
  'outside',
  'some-targets',
  'some-sources',
];
/** These take too long to run unless asked for. */
const LONG_PARTS = ['archive', 'sources', 'localized', 'mutants', 'rewrites', 'targets', 'round-trip'];
const MOST_DETAILS = Number(process.env.DETAILS ?? 10);

const [dir, ...chosen] = process.argv.slice(2);
if (
  !dir ||
  !existsSync(join(dir, 'projects.tsv')) ||
  chosen.some((part) => !existsSync(new URL(`${part}.js`, import.meta.url)))
) {
  console.error(
    `Usage: npm run corpus -- DIR [${[...PARTS, ...LONG_PARTS].join('|')}]…\nDIR holds projects.tsv, corpus/ and listings/.`,
  );
  process.exit(2);
}

for (const part of chosen.length ? chosen : PARTS) {
  const started = Date.now();
  const figures = await (await import(`./${part}.js`)).default(dir);
  console.log(`${part} (${Math.round((Date.now() - started) / 1000)} s)`);
  for (const { figure, value, ok, details = [] } of figures) {
    console.log(`  ${ok ? 'ok  ' : 'FAIL'} ${figure}: ${value}`);
    for (const detail of details.slice(0, MOST_DETAILS)) console.log(`         ${detail}`);
    if (details.length > MOST_DETAILS) console.log(`         and ${details.length - MOST_DETAILS} more`);
    if (!ok) process.exitCode = 1;
  }
}
