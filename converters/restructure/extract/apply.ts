// Declares a POU for each block, and puts a call in the place of each use.
import { assign, comment, variable } from '../../../model/build.ts';
import { addTo } from '../../../model/groups.ts';
import type { Origin } from '../../../model/origin.ts';
import type { Label, Pou, Project } from '../../../model/project.ts';
import type { Argument, Rung, Statement } from '../../../model/syntax.ts';
import { mapStatement, rewriteExpressions, visitExpressions, visitStatements } from '../../../model/traverse.ts';
import { typeNamed } from '../../../model/types.ts';
import type { Block, BlockNames, Variable } from './block.ts';

export interface NamedBlock extends Block {
  names: BlockNames;
}

const CLASS_ORDER = ['VAR_INPUT', 'VAR_IN_OUT', 'VAR_OUTPUT', 'VAR'];

/** By class, and the inputs as the body reads them. */
function inOrder({ variables, body }: Block): Variable[] {
  const read: string[] = [];
  visitExpressions(body, (node) => node.kind === 'name' && read.push(node.name));
  const place = (one: Variable): number => (one.class === 'VAR_INPUT' ? read.indexOf(one.key) : 0);
  return variables.toSorted(
    (a, b) => CLASS_ORDER.indexOf(a.class) - CLASS_ORDER.indexOf(b.class) || place(a) - place(b),
  );
}

function textsOf(statements: Statement[]): string[] {
  const texts: string[] = [];
  visitStatements(statements, (one) =>
    texts.push(...(one.kind === 'comment' ? [one.text] : []), ...(one.remark ? [one.remark] : [])),
  );
  return texts;
}

/** The statements and notes that every use has. They go into the block, and the others stay at their call. */
function commonTexts({ uses }: Block): Set<string> {
  const [first, ...others] = uses.map(({ rungs }) => new Set(textsOf(rungs)));
  const [{ body }] = uses[0].rungs;
  const heading = textsOf(
    body.slice(
      0,
      body.findIndex(({ kind }) => kind !== 'comment'),
    ),
  );
  return new Set([...first].filter((text) => !heading.includes(text) && others.every((texts) => texts.has(text))));
}

function withOnly(statements: Statement[], texts: Set<string>): Statement[] {
  return statements
    .filter((one) => one.kind !== 'comment' || texts.has(one.text))
    .map((one) => ({
      ...mapStatement(
        one,
        (same) => same,
        (body) => withOnly(body, texts),
      ),
      remark: one.remark && texts.has(one.remark) ? one.remark : undefined,
    }));
}

function pouOf(block: NamedBlock, origin: Origin): Pou {
  const { kind, names } = block;
  const result = kind === 'function' ? block.variables.find((one) => one.class === 'VAR_OUTPUT') : undefined;
  const nameOf = (key: string): string => (key === result?.key ? names.name : names.variables[key].name);
  const statements = rewriteExpressions(withOnly(block.body, commonTexts(block)), (node) =>
    node.kind === 'name' ? variable(nameOf(node.name)) : node,
  );
  const labels = inOrder(block)
    .filter((one) => one !== result)
    .map((one): Label => ({ ...names.variables[one.key], class: one.class, type: typeNamed(one.type), origin }));
  return {
    kind,
    name: names.name,
    comment: names.comment,
    labels,
    returnType: result && typeNamed(result.type),
    body: { language: 'st', statements },
    origin,
  };
}

function callOf(block: NamedBlock, use: number): Statement {
  const { names, kind } = block;
  const pins = inOrder(block).filter((one) => one.class !== 'VAR');
  const argument = (one: Variable): Argument => ({
    name: names.variables[one.key].name,
    value: one.values[use],
    output: one.class === 'VAR_OUTPUT',
  });
  if (kind === 'functionBlock')
    return { kind: 'invoke', callee: variable(names.instances[use].name), arguments: pins.map(argument) };
  return assign(pins[pins.length - 1].values[use], {
    kind: 'call',
    name: names.name,
    arguments: pins.slice(0, -1).map(argument),
  });
}

export function applyBlocks(project: Project, blocks: NamedBlock[]): Project {
  const replacements = new Map<Statement, Statement[]>();
  const instances = new Map<string, Label[]>();
  for (const block of blocks) {
    const common = commonTexts(block);
    block.uses.forEach(({ rungs, pou }, use) => {
      const { origin } = rungs[0];
      const comments = textsOf(rungs)
        .filter((text) => !common.has(text))
        .map(comment);
      const call: Rung = {
        kind: 'rung',
        origin,
        source: rungs.flatMap(({ source }) => source),
        body: [...comments, callOf(block, use)],
      };
      rungs.forEach((rung, i) => replacements.set(rung, i ? [] : [call]));
      if (block.kind === 'function') return;
      const instance: Label = {
        ...block.names.instances[use],
        class: 'VAR',
        type: typeNamed(block.names.name),
        origin,
      };
      addTo(instances, pou, instance);
    });
  }
  const replaced = (statements: Statement[]): Statement[] =>
    statements.flatMap(
      (one) => replacements.get(one) ?? [one.kind === 'rung' ? one : mapStatement(one, (same) => same, replaced)],
    );
  const pous = project.pous.map((pou): Pou => {
    if (pou.body.language !== 'st') return pou;
    const statements = replaced(pou.body.statements);
    const used = new Set<string>();
    visitExpressions(statements, (node) => node.kind === 'name' && used.add(node.name));
    // An author's label stays though nothing names it.
    const before = new Set<string>();
    visitExpressions(pou.body.statements, (node) => node.kind === 'name' && before.add(node.name));
    const own = (instances.get(pou.name) ?? []).sort(
      (a, b) => (a.origin.step ?? a.origin.line ?? 0) - (b.origin.step ?? b.origin.line ?? 0),
    );
    return {
      ...pou,
      labels: [...own, ...pou.labels.filter(({ name }) => used.has(name) || (project.standIns && !before.has(name)))],
      body: { language: 'st', statements },
    };
  });
  return { ...project, pous: [...blocks.map((block) => pouOf(block, block.uses[0].rungs[0].origin)), ...pous] };
}
