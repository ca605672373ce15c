// The writers of an ST project.
import { locate, spanAt } from '../../model/location.ts';
import { SUPPORT_MARK, type Label, type Pou, type Project } from '../../model/project.ts';
import type { Expression, Statement } from '../../model/syntax.ts';
import { partsOf, visitExpression } from '../../model/traverse.ts';
import { hookPlace, type Place, type Writer } from './writer.ts';

const WORDS: Partial<Record<string, number>> = { DINT: 2, DWORD: 2, UDINT: 2, REAL: 2, LREAL: 4 };

const ARITHMETIC = ['+', '-', '*', '/', 'MOD', '**'];
const KEEPS_TIME = /^FB_\w*(Timer|Counter|Edge)/;

function pathOf(expression: Expression): string {
  if (expression.kind === 'member') return `${pathOf(expression.of)}.${expression.name}`;
  if (expression.kind === 'element') return `${pathOf(expression.of)}[…]`;
  return expression.kind === 'name' ? expression.name : '';
}

function byName<T extends { name: string }>(items: T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name.toUpperCase(), item]));
}

function placeOfLabel({ cpu }: Project, { name, device, type }: Label, owner?: Pou): Place {
  const location = device && locate(cpu, device);
  if (!location) return (owner ? `${owner.name}.${name}` : name).toUpperCase();
  const element = type.kind === 'array' ? type.element : type;
  const words = (element.kind === 'elementary' && location.area !== 'LC' && WORDS[element.name]) || 1;
  return spanAt(location, words * (type.kind === 'array' ? type.bounds[0].last - type.bounds[0].first + 1 : 1));
}

function writersIn(project: Project, pou: Pou, globals: Map<string, Label>, pous: Map<string, Pou>): Writer[] {
  const locals = byName(pou.labels.filter((label) => label.class !== 'VAR_EXTERNAL'));
  const labelAt = (expression: Expression): Label | undefined => {
    const root = pathOf(expression).split(/[.[]/)[0].toUpperCase();
    return locals.get(root) ?? globals.get(root);
  };
  const placesAt = (expression: Expression): Place[] => {
    const label = labelAt(expression);
    return label ? [placeOfLabel(project, label, locals.has(label.name.toUpperCase()) ? pou : undefined)] : [];
  };
  const writers: Writer[] = [];
  const visit = (statement: Statement, guards: Writer[]): void => {
    const { expressions, bodies } = partsOf(statement);
    const origin = { file: pou.origin.file, program: pou.name, ...statement.at };
    const writer: Writer = { origin, text: '', reads: [], writes: [], reaches: [], guards, acts: 'always' };
    for (const expression of expressions)
      visitExpression(expression, (node) => {
        if (node.kind === 'name') writer.reads.push(...placesAt(node));
        if (node.kind === 'call' || ('operator' in node && ARITHMETIC.includes(node.operator))) writer.computes = true;
      });
    if (statement.kind === 'assign') {
      writer.text = `${pathOf(statement.target)} := …`;
      (statement.target.kind === 'name' ? writer.writes : writer.reaches).push(...placesAt(statement.target));
    } else if (statement.kind === 'invoke') {
      const type = labelAt(statement.callee)?.type;
      const block = type && 'name' in type ? pous.get(type.name.toUpperCase()) : undefined;
      const pins = byName(block?.labels ?? []);
      writer.text = `${pathOf(statement.callee)}(…)`;
      writer.writes.push(...placesAt(statement.callee));
      writer.computes ||= !!block && !KEEPS_TIME.test(block.name);
      for (const { name, device } of labelAt(statement.callee)?.members ?? []) {
        const member = pins.get(name.toUpperCase());
        const place = member && placeOfLabel(project, { ...member, device });
        if (place) for (const list of [writer.reads, writer.reaches]) list.push(place);
      }
      if (block?.hook) writer.reaches.push(hookPlace(block.hook));
      for (const { name = '', output, value } of statement.arguments)
        if (output || pins.get(name.toUpperCase())?.class === 'VAR_IN_OUT') writer.reaches.push(...placesAt(value));
    } else if (bodies.length === 0) return;
    writers.push(writer);
    for (const inner of bodies.flat()) visit(inner, [...guards, writer]);
  };
  for (const statement of pou.body.language === 'st' ? pou.body.statements : []) visit(statement, []);
  return writers;
}

/** A write inside a support block counts as that of the line that calls it. */
export function structuredWriters(project: Project): Writer[] {
  const [globals, pous] = [byName(project.globals), byName(project.pous)];
  return project.pous
    .filter(({ comment }) => !comment?.startsWith(SUPPORT_MARK))
    .flatMap((pou) => writersIn(project, pou, globals, pous));
}
