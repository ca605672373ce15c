// The labels and elements that the statements of a structured project name, and those that they write.
import type { Project } from '../../model/project.ts';
import type { Expression } from '../../model/syntax.ts';
import { visitExpressions, visitStatements } from '../../model/traverse.ts';
import type { Engine } from '../engine/engine.ts';
import { isSupport } from '../search/st-effects.ts';

/** How much of the range behind an index stimuli fill. */
export const MOST_BEHIND_INDEX = 24;

/** The label that a reference starts from, in upper case, with the subscript that follows it. */
function rootOf(expression: Expression): string | undefined {
  if (expression.kind === 'name') return expression.name.toUpperCase();
  if (expression.kind !== 'element' || expression.of.kind !== 'name')
    return 'of' in expression ? rootOf(expression.of) : undefined;
  const [subscript] = expression.subscripts;
  return `${rootOf(expression.of)}[${subscript.kind === 'integer' ? subscript.value : ''}]`;
}

/** Support code that can write any device: an accessor, and the clearing of memory on request. */
const WRITES_ANYTHING = /^(FB_Set_|EndOfScan)/;

/** The labels and elements that something assigns, takes an output into, or passes as an in-out. */
export function writtenNames(project: Project): Set<string | undefined> {
  const inOuts = new Set(
    project.pous.flatMap(({ labels }) =>
      labels.filter((label) => label.class === 'VAR_IN_OUT').map(({ name }) => name.toUpperCase()),
    ),
  );
  const names = new Set<string | undefined>();
  for (const pou of project.pous) {
    if (pou.body.language !== 'st' || (isSupport(pou) && WRITES_ANYTHING.test(pou.name))) continue;
    visitStatements(pou.body.statements, (statement) => {
      if (statement.kind === 'assign') names.add(rootOf(statement.target));
      if (statement.kind === 'for') names.add(statement.counter.toUpperCase());
      for (const { name = '', output, value } of statement.kind === 'invoke' ? statement.arguments : []) {
        if (output || inOuts.has(name.toUpperCase())) names.add(rootOf(value));
      }
    });
  }
  return names;
}

/** For each array, the subscripts that the programs spell out, or add an index to. */
export function subscriptsInUse(project: Project): Map<string, Set<number>> {
  const used = new Map<string, Set<number>>();
  for (const { body } of project.pous) {
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      if (node.kind !== 'element' || node.of.kind !== 'name') return;
      const [subscript] = node.subscripts;
      const name = node.of.name.toUpperCase();
      const numbers = used.get(name) ?? new Set<number>();
      used.set(name, numbers);
      if (subscript.kind === 'integer') numbers.add(subscript.value);
      for (const start of subscript.kind === 'binary' ? [subscript.left, subscript.right] : [])
        for (let i = 0; start.kind === 'integer' && i < MOST_BEHIND_INDEX; i++) numbers.add(start.value + i);
    });
  }
  return used;
}

function pathOf(node: Expression): string | undefined {
  if (node.kind === 'name') return node.name;
  const of = 'of' in node ? pathOf(node.of) : undefined;
  if (of && node.kind === 'member') return `${of}.${node.name}`;
  const subscripts =
    node.kind === 'element' ? node.subscripts.map((one) => (one.kind === 'integer' ? one.value : NaN)) : [NaN];
  return of && !subscripts.some(Number.isNaN) ? `${of}[${subscripts.join()}]` : undefined;
}

/** The elements that the programs name with constant subscripts, however far into their arrays. */
export function namedElements({ pous }: Project, engine: Engine): { path: string; type: string }[] {
  const paths = new Set<string>();
  for (const { name, labels, body } of pous) {
    const own = new Set(labels.flatMap((label) => (label.class === 'VAR_EXTERNAL' ? [] : label.name.toUpperCase())));
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      const path = 'of' in node ? pathOf(node) : undefined;
      if (path?.includes('[')) paths.add(own.has(path.split(/[.[]/)[0].toUpperCase()) ? `${name}.${path}` : path);
    });
  }
  return [...paths].flatMap((path) => {
    const type = engine.variable(path)?.type;
    return typeof type === 'string' ? { path, type } : [];
  });
}
