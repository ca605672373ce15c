// Refuses rungs that no CPU runs and no editor draws, before a later stage chokes on them.
import type { CpuProfile } from './cpu.ts';
import { InputError } from './diagnostics/diagnostic.ts';
import type { Instruction } from './ladder.ts';
import { listsOf, type Project } from './project.ts';
import { rungsOf, type RungLine } from './rungs.ts';

const LONGEST_RUNG = 2000;
/** What the stacks of the ladder machine hold. No CPU has more than 16 levels. */
const DEEPEST_STACK = 32;

function checkRung(rung: RungLine[], longest: number): void {
  const refuse = (cause: string): never => {
    throw new InputError('too-complex', `the rung that starts here ${cause}.`, rung[0].instruction.origin);
  };
  // Counted backwards, as a block that nothing joins takes no level.
  let [blocks, branches] = [0, 0];
  for (const { resolved } of rung.toReversed()) {
    const { joins, operation } = resolved?.spec ?? {};
    if (joins === 'LD') blocks = Math.max(blocks - 1, 0);
    else if (operation === 'AndBlock' || operation === 'OrBlock') blocks++;
    else if (operation === 'Pop') branches++;
    else if (operation === 'Push') branches = Math.max(branches - 1, 0);
    if (Math.max(blocks, branches) > DEEPEST_STACK) refuse(`nests blocks or MPS more than ${DEEPEST_STACK} deep`);
  }
  // A stray MPP makes one rung of all that is above it, and is reported where it is translated.
  if (rung.length > longest && branches === 0) refuse(`has more than ${longest} instructions`);
}

export function checkRungDepths(cpu: CpuProfile, instructions: Instruction[]): void {
  for (const rung of rungsOf(cpu, instructions)) checkRung(rung, Infinity);
}

/** Restructuring and the search grow faster than a rung does. Reading and running one of any length is cheap. */
export function checkRungLengths(project: Project): void {
  for (const { instructions } of listsOf(project))
    for (const rung of rungsOf(project.cpu, instructions)) checkRung(rung, LONGEST_RUNG);
}
