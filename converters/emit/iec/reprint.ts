// A project that is portable already, such as one from PLCopen XML, made ready to print as one ST file.
import { assign, TRUE, variable } from '../../../model/build.ts';
import { markedLabels } from '../../../model/marked.ts';
import { NameScope } from '../../../model/names.ts';
import { formatDevice } from '../../../model/operand.ts';
import { SUPPORT_MARK, type Label, type Pou, type Project } from '../../../model/project.ts';
import type { Statement } from '../../../model/syntax.ts';
import { doesNothing, visitExpressions, visitStatements } from '../../../model/traverse.ts';
import { elementary, type DataType } from '../../../model/types.ts';
import { withSingleInstances } from './instance-arrays.ts';
import { withPortableNames } from './portable-names.ts';
import type { Lowered } from './portable.ts';

const nameOf = (type: DataType): string => (type.kind === 'array' ? nameOf(type.element) : type.name);

const isSupport = ({ comment }: Pou): boolean => comment?.trim().startsWith(SUPPORT_MARK) ?? false;

/** Each after those that it uses, as a compiler wants them, and otherwise in the order given. */
function inOrderOfUse<T extends { name: string }>(units: T[], uses: (unit: T) => string[]): T[] {
  const byName = new Map(units.map((unit) => [unit.name.toUpperCase(), unit]));
  const [entered, ordered] = [new Set<T>(), new Array<T>()];
  const enter = (unit: T | undefined): void => {
    if (!unit || entered.has(unit)) return;
    entered.add(unit);
    for (const name of uses(unit)) enter(byName.get(name.toUpperCase()));
    ordered.push(unit);
  };
  units.forEach(enter);
  return ordered;
}

function namesIn({ body }: Pou, kind: 'name' | 'call'): string[] {
  const statements = body.language === 'st' ? body.statements : [];
  const names: string[] = [];
  visitExpressions(statements, (node) => node.kind === kind && names.push(node.name));
  if (kind === 'name') visitStatements(statements, (one) => one.kind === 'for' && names.push(one.counter));
  return names;
}

/** An address that is incomplete, or in a vendor's own form, goes into the comment. */
function withPrintableAddress(label: Label): Label {
  const { address, comment } = label;
  if (address === undefined || /^%[IQM][XBWDL]?\d+(\.\d+)*$/i.test(address)) return label;
  return { ...label, address: undefined, comment: [comment, `(was at ${address})`].filter(Boolean).join(' ') };
}

/** With a body that shows what was not read, and with VAR_EXTERNAL for each global that it uses. */
function completed(pou: Pou, globals: Label[]): Pou {
  const { body, origin } = pou;
  const labels = pou.labels.map(withPrintableAddress);
  const statements: Statement[] =
    body.language === 'st'
      ? body.statements
      : [{ kind: 'untranslated', text: `${pou.name}: ${'reason' in body ? body.reason : ''}`, enable: TRUE }];
  // matiec wants a label and a statement in every POU.
  if (body.language !== 'st' || doesNothing(statements)) {
    const name = new NameScope(
      undefined,
      [pou, ...labels, ...globals].map((one) => one.name),
    ).claim('Unused1');
    const idle = { ...assign(variable(name), TRUE), remark: 'Nothing to do' };
    const unused: Label = { name, class: 'VAR', type: elementary('BOOL'), origin };
    return { ...pou, labels: [...labels, unused], body: { language: 'st', statements: [...statements, idle] } };
  }
  const used = new Set(namesIn(pou, 'name').map((name) => name.toUpperCase()));
  for (const { name } of [pou, ...labels]) used.delete(name.toUpperCase());
  const externals = globals
    .filter(({ name }) => used.has(name.toUpperCase()))
    .map(({ name, type, constant }): Label => ({ name, class: 'VAR_EXTERNAL', type, constant, origin }));
  return { ...pou, labels: [...labels, ...externals] };
}

export function asLowered(source: Project): Lowered {
  const given = withSingleInstances(source);
  const whole = given.pous.map((pou) => completed(pou, given.globals));
  const pous = inOrderOfUse(whole, (pou) => [...pou.labels.map(({ type }) => nameOf(type)), ...namesIn(pou, 'call')]);
  const types = inOrderOfUse(given.types, (type) =>
    type.kind === 'alias' ? [nameOf(type.type)] : type.members.map((member) => nameOf(member.type)),
  );
  const tasks = given.programFiles.flatMap((file) => file.tasks);
  const file = { name: given.name, execution: 'scan' as const, tasks, origin: { file: given.name } };
  const project = withPortableNames(
    { ...given, pous, types, globals: given.globals.map(withPrintableAddress), programFiles: [file] },
    (pou) => !isSupport(pou),
  );
  const labels = [...project.globals, ...project.pous.flatMap((pou) => pou.labels)];
  const declared = [...labels, ...project.pous, ...project.types, ...project.programFiles[0].tasks];
  return {
    project,
    support: new Set(project.pous.filter(isSupport)),
    labels: markedLabels(project),
    otherComments: given.comments.map(({ device, text }) => `${formatDevice(given.cpu, device)} ${text}`),
    names: new NameScope(
      undefined,
      declared.map(({ name }) => name),
    ),
  };
}
