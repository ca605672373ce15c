// Makes a project of instruction lists, whichever format they came from.
import type { CpuProfile } from '../../model/cpu.ts';
import { diagnostic, InputError, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import type { Instruction } from '../../model/ladder.ts';
import { areaCapacity } from '../../model/location.ts';
import type { Origin } from '../../model/origin.ts';
import { SCAN_PRIORITY, type Body, type Pou, type ProgramFile, type Project } from '../../model/project.ts';
import { checkRungDepths } from '../../model/rung-limits.ts';

export interface ListedProgram {
  name: string;
  execution: ProgramFile['execution'];
  /** All that is stored, whatever follows END included. */
  instructions: Instruction[];
  /** Statements with no instruction below them. */
  trailing: string[];
  isChart?: boolean;
  /** A sentence that says why there is no list. */
  unread?: string;
  origin: Origin;
}

function chartBody({ origin }: ListedProgram, diagnostics: Diagnostic[]): Body {
  diagnostics.push(diagnostic('sfc-not-supported', 'this program is an SFC chart, which is not read.', origin));
  return { language: 'unread', reason: 'SFC' };
}

function unreadBody({ name, unread = '', origin }: ListedProgram, diagnostics: Diagnostic[]): Body {
  diagnostics.push(diagnostic('unread-body', `${name} is not read. ${unread}`, origin));
  return { language: 'unread', reason: unread };
}

function listBody({ instructions, trailing, origin }: ListedProgram, diagnostics: Diagnostic[]): Body {
  const end = instructions.findIndex(({ mnemonic }) => mnemonic === 'END');
  if (end < 0) {
    const place = instructions.at(-1)?.origin ?? origin;
    throw new InputError('damaged-project', 'the program stops without END, so it appears to be cut short.', place);
  }
  const after = instructions.slice(end + 1);
  const code = after.filter(({ mnemonic }) => !['NOP', 'NOPLF', 'END'].includes(mnemonic));
  if (code.length > 0) {
    const text = `${code.length} instruction(s) from here on follow END. The CPU never runs them, and they are left out.`;
    diagnostics.push(diagnostic('code-after-end', text, code[0].origin));
  }
  const statements = [...instructions.slice(end).flatMap((instruction) => instruction.statements ?? []), ...trailing];
  const last = { ...instructions[end], ...(statements.length > 0 && { statements }) };
  return { language: 'list', instructions: [...instructions.slice(0, end), last] };
}

const FILE_REGISTER_BLOCK = 32768;

/** The size of the file register is a property of a file in the CPU, which projects do not reliably record. */
function coverFileRegisters(cpu: CpuProfile, programs: ListedProgram[]): CpuProfile {
  let highest = 0;
  for (const { operands } of programs.flatMap(({ instructions }) => instructions)) {
    for (const operand of operands) {
      if (operand.kind === 'device' && operand.type === 'ZR') highest = Math.max(highest, operand.number);
    }
  }
  if (highest < FILE_REGISTER_BLOCK) return cpu;
  const points = Math.min((Math.floor(highest / FILE_REGISTER_BLOCK) + 1) * FILE_REGISTER_BLOCK, areaCapacity('R'));
  const ranges = cpu.ranges.map((span) =>
    span.area === 'R' ? { ...span, last: Math.max(span.last, points - 1) } : span,
  );
  return { ...cpu, ranges };
}

/** `programs` are in execution order. */
export function assemble(
  { name, cpu, comments, diagnostics }: Pick<Project, 'name' | 'cpu' | 'comments' | 'diagnostics'>,
  programs: ListedProgram[],
): Project {
  const seen = new Map<string, Origin>();
  const pous = programs.map((program): Pou => {
    const twin = seen.get(program.name.toUpperCase());
    if (twin) throw new InputError('several-projects', `${twin.file} has a program of this name too.`, program.origin);
    seen.set(program.name.toUpperCase(), program.origin);
    const isChart = program.isChart || program.instructions[0]?.mnemonic === 'SFCP';
    const body = (program.unread ? unreadBody : isChart ? chartBody : listBody)(program, diagnostics);
    if (body.language === 'list') checkRungDepths(cpu, body.instructions);
    return { kind: 'program', name: program.name, labels: [], body, origin: program.origin };
  });
  const programFiles = programs.map(({ name, execution, origin }): ProgramFile => ({
    name,
    execution,
    tasks: [{ name, trigger: { kind: 'scan' }, priority: SCAN_PRIORITY, programs: [name], origin }],
    origin,
  }));
  return {
    name,
    cpu: coverFileRegisters(cpu, programs),
    programFiles,
    pous,
    globals: [],
    types: [],
    comments,
    diagnostics,
  };
}
