// An enumerated type is read as its base type, and its values as numbers.
import { comment } from '../model/build.ts';
import type { Label, Pou, Project } from '../model/project.ts';
import type { Expression, Position, Statement } from '../model/syntax.ts';
import { mapOperands, mapStatement } from '../model/traverse.ts';
import type { DataType, ElementaryType } from '../model/types.ts';

/** By the very object that stands for the type in its declaration. */
export type Enumerations = Map<DataType, { name: string; number: number }[]>;

/** Puts numbers in the place of `Red`, `Colour#Red` and `Colour.Red`. A label of the same name comes first. */
export function numberEnumerations(
  project: Project,
  enumerations: Enumerations,
  defaults: Map<string, Expression[]>,
  onAmbiguous?: (name: string, at?: Position) => void,
): void {
  if (enumerations.size === 0) return;
  const numbers = new Map<string, Map<number, ElementaryType>>();
  for (const [type, values] of enumerations) {
    const owner = project.types.find((one) => one.kind === 'alias' && one.type === type)?.name;
    for (const { name, number } of values) {
      for (const key of [name, ...(owner ? [`${owner}#${name}`] : [])].map((one) => one.toUpperCase()))
        numbers.set(key, (numbers.get(key) ?? new Map()).set(number, (type as { name: ElementaryType }).name));
    }
  }
  const isLabel = (name: string, pou?: Pou): boolean =>
    !!pou && [pou, ...pou.labels].some((one) => one.name.toUpperCase() === name.toUpperCase());
  const numbered = (node: Expression, pou?: Pou, notes?: Set<string>): Expression => {
    const root = node.kind === 'member' ? node.of : node;
    const spelt = root.kind !== 'name' ? '' : node.kind === 'member' ? `${root.name}#${node.name}` : root.name;
    const [found, other] = numbers.get(spelt.toUpperCase()) ?? [];
    if (!found || isLabel(spelt.split('#')[0], pou))
      return mapOperands(node, (operand) => numbered(operand, pou, notes));
    if (other) return (onAmbiguous?.(spelt, node.at), node);
    notes?.add(`${spelt.replace(/^.*#/, '')} is ${found[0]}`);
    return { kind: 'integer', value: found[0], type: found[1], at: node.at };
  };
  for (const [key, values] of defaults) {
    const own = (value: Expression): Expression =>
      value.kind === 'name' && numbers.has(`${key}#${value.name.toUpperCase()}`)
        ? { ...value, name: `${key}#${value.name}` }
        : value;
    defaults.set(
      key,
      values.map((value) => numbered(own(value))),
    );
  }
  // The names stay in comments, as the numbers say nothing to a reader.
  const inBody = (statements: Statement[], pou: Pou): Statement[] =>
    statements.map((given) => {
      const notes = new Set<string>();
      const statement = mapStatement(
        given,
        (node) => numbered(node, pou, notes),
        (body) => inBody(body, pou),
      );
      if (notes.size > 0) statement.remark = [given.remark, [...notes].join(', ')].filter(Boolean).join('; ');
      for (const arm of statement.kind === 'case' ? statement.arms : []) {
        const own = new Set<string>();
        const bare = (node: Expression): Expression => {
          const value = numbered(node, pou, own);
          // matiec takes no typed literal there.
          return value.kind === 'integer' && node.kind !== 'integer' ? { ...value, type: undefined } : value;
        };
        arm.values = arm.values.map(({ from, to }) => ({ from: bare(from), ...(to && { to: bare(to) }) }));
        if (own.size > 0) arm.body = [comment([...own].join(', ')), ...arm.body];
      }
      return statement;
    });
  const members = project.types.flatMap((type): Label[] => (type.kind === 'structure' ? type.members : []));
  for (const label of [...project.globals, ...members, ...project.pous.flatMap(({ labels }) => labels)])
    if (label.initial) label.initial = label.initial.map((value) => numbered(value));
  for (const pou of project.pous)
    if (pou.body.language === 'st') pou.body.statements = inBody(pou.body.statements, pou);
}
