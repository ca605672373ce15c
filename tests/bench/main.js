// Prints the figures of speed and memory, each against its target: npm run bench -- [CORPUS_DIR] [PART…]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

const PARTS = ['start-up', 'convert', 'simulation', 'growth', 'report', 'batch'];

const given = process.argv.slice(2);
const corpus = given[0] && existsSync(join(given[0], 'projects.tsv')) ? given.shift() : undefined;
if (given.some((part) => !PARTS.includes(part))) {
  console.error(`Usage: npm run bench -- [DIR] [${PARTS.join('|')}]…\nDIR holds projects.tsv and corpus/.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node.js ${process.versions.node}${corpus ? '' : ', no corpus'}`);
for (const part of given.length ? given : PARTS) {
  console.log(part);
  for await (const { figure, value, ok } of (await import(`./${part}.js`)).default(corpus)) {
    console.log(`  ${ok === undefined ? '    ' : ok ? 'ok  ' : 'MISS'} ${figure}: ${value}`);
    if (ok === false) process.exitCode = 1;
  }
}
