// Which unconfirmed CPU rules a project depends on.
import { accessesOf } from './access.ts';
import { actionsOf, type Action } from './actions.ts';
import type { Resolved } from './catalogue/catalogue.ts';
import type { CpuProfile } from './cpu.ts';
import type { Instruction } from './ladder.ts';
import { addTo } from './groups.ts';
import { locate } from './location.ts';
import type { Project } from './project.ts';
import type { RuleId } from './rules.ts';
import { sharesEdgeMemory } from './special.ts';

function rulesOfInstruction(cpu: CpuProfile, resolved: Resolved): (RuleId | false | undefined)[] {
  const { spec, pulse, operands } = resolved;
  const [first] = operands;
  const location = first?.kind === 'device' ? locate(cpu, first) : undefined;
  const isDynamic = accessesOf(cpu, resolved).some(({ reach }) => reach === 'dynamic');
  return [
    spec.rule,
    pulse && 'first-scan-edge',
    (spec.fails || isDynamic) && 'operation-error',
    operands.some((operand) => 'index' in operand && operand.index) && 'index',
    operands.length > spec.operands.length && 'subroutine-arguments',
    spec.operands.some(({ extent }, i) => extent.kind === 'text' && operands[i].kind === 'device') && 'text-length',
    /^(Rise|Fall)$/.test(spec.operation) && location && sharesEdgeMemory(cpu, location) && 'shared-edge',
  ];
}

/** Each rule with the instructions that rely on it, in order of first use. */
export function rulesOf(
  project: Project,
  actions: Pick<Action, 'instruction' | 'resolved'>[] = actionsOf(project),
): Map<RuleId, Instruction[]> {
  const rules = new Map<RuleId, Instruction[]>();
  for (const { instruction, resolved } of actions) {
    for (const rule of new Set(resolved ? rulesOfInstruction(project.cpu, resolved) : [])) {
      if (rule) addTo(rules, rule, instruction);
    }
  }
  return rules;
}
