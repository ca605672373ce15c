//   LD M8000 / CJ P0 / LD X0 / OUT Y0 / P0      The jump is always taken.
//   FEND / P1 / LD X0 / OUT Y0 / SRET           Nothing calls P1.
//   LD M8001 / AND X0 / OUT Y0                  M8001 is always off.
import { groupBy } from '../../model/groups.ts';
import { formatInstruction } from '../../model/ladder.ts';
import { observe, type Observation, type Survey } from './finding.ts';
import { type Line } from './lines.ts';

function isOutput({ resolved }: Line): boolean {
  return resolved !== undefined && !['contact', 'logic'].includes(resolved.spec.kind) && !resolved.spec.unconditional;
}

/** Runs of unreachable lines, cut after each routine, with the line before each. */
function deadRuns(lines: Line[]): { before: Line | undefined; run: Line[] }[] {
  const runs: { before: Line | undefined; run: Line[] }[] = [];
  lines.forEach((line, i) => {
    if (line.reachable) return;
    const before = lines[i - 1]?.program === line.program ? lines[i - 1] : undefined;
    if (!before || before.reachable || before.operation === 'Return') runs.push({ before, run: [] });
    if (line.operation !== 'Nothing' && line.instruction.mnemonic !== 'END') runs.at(-1)?.run.push(line);
  });
  return runs.filter(({ run }) => run.some((line) => !line.resolved || isOutput(line)));
}

export function unreachableCode({ cpu, lines }: Survey): Observation[] {
  const spansOf = (run: Line[]): Observation['spans'] =>
    run
      .flatMap(({ accesses }) => accesses.filter(({ role, reach }) => role !== 'read' && reach !== 'flag'))
      .map(({ span }) => span);
  const text = ({ instruction }: Line): string => formatInstruction(cpu, instruction);
  const causeOf = (before: Line | undefined, first: Line): string => {
    if (before?.operation === 'Jump' || before?.operation === 'GoToEnd') return `${text(before)} is always taken`;
    if (first.operation === 'Label') return `nothing that runs calls ${text(first)} or jumps to it`;
    return before ? `they follow ${text(before)} with no label` : 'their program is on standby';
  };
  const dead = deadRuns(lines).map(({ before, run }) => {
    const message = `${run.length} instructions never run: ${causeOf(before, run[0])}.`;
    return observe(cpu, 'unreachable-code', message, spansOf(run), [run[0], run[run.length - 1]]);
  });
  // Driving a special relay from an always-off contact is how a mode is switched off.
  const setsMode = ({ operation, accesses }: Line): boolean => operation === 'Out' && accesses[0]?.span.area === 'SM';
  const disabled = lines.filter(
    (line) => line.reachable && line.condition === false && isOutput(line) && !setsMode(line),
  );
  const off = [...groupBy(disabled, ({ program }) => program)].map(([program, group]) => {
    const message = `An always-off contact disables ${group.length} output(s) in ${program}.`;
    return observe(cpu, 'disabled-rung', message, spansOf(group), group);
  });
  return [...dead, ...off];
}
