// What the parts run on.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { corpusProjects } from '../corpus/projects.js';
import { writePlant } from './plant.js';

const ROOT = mkdtempSync(join(tmpdir(), 'gxlift-bench-'));
process.on('exit', () => rmSync(ROOT, { recursive: true, force: true }));

export function scratchFolder() {
  return mkdtempSync(join(ROOT, 'run-'));
}

export function generated(instructions) {
  return { name: 'generated', instructions, path: writePlant(scratchFolder(), instructions) };
}

/** A generated project of 10,000 instructions, and the three largest of plain ladder in the corpus, if there is one. */
export function largeProjects(corpus) {
  const real = corpus ? corpusProjects(corpus).filter(({ plain }) => plain) : [];
  return [generated(10_000), ...real.sort((a, b) => b.instructions - a.instructions).slice(0, 3)];
}

export function titleOf({ name, instructions }) {
  return `${name.split('/').slice(0, 3).join('/')}, ${instructions.toLocaleString('en')} instructions`;
}
