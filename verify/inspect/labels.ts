// The labels of a structured project, and the statements that use each.
import { pointsOf } from '../../model/access.ts';
import type { StatementAction } from '../../model/actions.ts';
import type { Role } from '../../model/catalogue/spec.ts';
import { locate, overlaps, spanAt, type Span } from '../../model/location.ts';
import type { Label, Pou, Project } from '../../model/project.ts';
import type { Expression } from '../../model/syntax.ts';
import { operandsOf, partsOf } from '../../model/traverse.ts';
import { isScratch } from '../check/leaves.ts';
import { isSupport } from '../search/st-effects.ts';
import { placeOf, type Survey } from './finding.ts';
import type { Reference } from './references.ts';
import { isExact } from './uses.ts';

export interface LabelUse {
  label: Label;
  /** Undefined for a global. */
  pou?: Pou;
  /** The devices that it stands for. */
  span?: Span;
  references: Reference[];
}

const WIDE = /^(U?DINT|DWORD|REAL|LREAL|TIME)$/;

function spanOf({ cpu }: Project, { device, type }: Label): Span | undefined {
  const location = device && locate(cpu, device);
  if (!location) return undefined;
  const [element, bounds] = type.kind === 'array' ? [type.element, type.bounds] : [type, []];
  const count = bounds.reduce((total, { first, last }) => total * (last - first + 1), 1);
  const name = element.kind === 'elementary' ? element.name : 'INT';
  const each =
    name === 'BOOL' ? 1 : pointsOf(cpu, device, name === 'LREAL' ? name : WIDE.test(name) ? 'DINT' : 'INT', 1);
  return spanAt(location, count * each);
}

/** The names that a statement starts its references from, in upper case. */
function namesIn({ pous }: Project, { statement }: StatementAction): Map<string, Role> {
  const roles = new Map<string, Role>();
  const note = (name: string, role: Role): void => {
    const key = name.toUpperCase();
    roles.set(key, (roles.get(key) ?? role) === role ? role : 'modify');
  };
  const add = (node: Expression, role: Role): void => {
    if (node.kind === 'name') return note(node.name, role);
    const isPart = node.kind === 'member' || node.kind === 'element';
    operandsOf(node).forEach((operand, i) => {
      const isOutput = node.kind === 'call' && node.arguments[i].output;
      add(operand, isOutput ? 'write' : (isPart && !i) || node.kind === 'row' ? role : 'read');
    });
  };
  const isInOut = (pin = ''): boolean =>
    pous.some(({ labels }) => labels.some((label) => label.class === 'VAR_IN_OUT' && label.name === pin));
  if (statement.kind === 'assign') {
    add(statement.target, 'write');
    add(statement.value, 'read');
  } else if (statement.kind === 'invoke') {
    add(statement.callee, 'modify');
    for (const { name, output, value } of statement.arguments)
      add(value, output ? 'write' : isInOut(name) ? 'modify' : 'read');
  } else if (statement.kind === 'instruction') {
    add(statement.enable, 'read');
    if (statement.result) add(statement.result, 'write');
    statement.operands.forEach((operand, i) => add(operand, statement.spec.operands[i]?.role ?? 'modify'));
  } else {
    for (const expression of partsOf(statement).expressions) add(expression, 'read');
    if (statement.kind === 'for') note(statement.counter, 'modify');
  }
  return roles;
}

/** The globals come first. A local hides a global of its name. */
export function labelUses({ project, cpu, actions, uses }: Survey): LabelUse[] {
  const entry = (label: Label, pou?: Pou): LabelUse => ({ label, pou, span: spanOf(project, label), references: [] });
  const table = (labels: Label[], pou?: Pou): Map<string, LabelUse> =>
    new Map(labels.map((label) => [label.name.toUpperCase(), entry(label, pou)]));
  const globals = table(project.globals);
  const locals = new Map(
    project.pous
      .filter((pou) => !isSupport(pou))
      .map((pou) => [
        pou,
        table(
          pou.labels.filter((label) => label.class !== 'VAR_EXTERNAL'),
          pou,
        ),
      ]),
  );
  for (const action of actions) {
    const place = placeOf(cpu, { program: action.pou.name, instruction: action.instruction });
    for (const [name, access] of namesIn(project, action))
      (locals.get(action.pou)?.get(name) ?? globals.get(name))?.references.push({ ...place, access, how: 'named' });
  }
  // The bodies name the devices of these.
  const aliases = (project.aliases ?? []).map((label) => entry(label));
  for (const { span, label, references } of aliases) {
    const isOwn = (use: (typeof uses)[number]): boolean => {
      const start = use.device && locate(cpu, use.device);
      const reach = isExact(use) ? use.span : start && spanAt(start);
      const bits = [use.device?.bit, label.device?.bit];
      return !!span && !!reach && overlaps(span, reach) && (bits.includes(undefined) || bits[0] === bits[1]);
    };
    for (const { line, role } of uses.filter(isOwn))
      references.push({ ...placeOf(cpu, line), access: role, how: 'named' });
  }
  return [...aliases, ...globals.values(), ...[...locals.values()].flatMap((own) => [...own.values()])].filter(
    ({ label, pou }) => !pou || !isScratch(label),
  );
}
