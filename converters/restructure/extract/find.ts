// Finds the parts of a project that repeat, the most worthwhile first.
import { and, member, or, variable } from '../../../model/build.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { groupBy } from '../../../model/groups.ts';
import type { Project } from '../../../model/project.ts';
import type { Expression, Rung, Statement } from '../../../model/syntax.ts';
import { mapOperands, mapStatement } from '../../../model/traverse.ts';
import type { Block, Variable } from './block.ts';
import { grow, type Candidate, type Column, type Limits } from './candidates.ts';
import { itemsOf, VARIANTS } from './items.ts';
import { devicesIn, wholeOf, wiringOf, type Hole } from './shapes.ts';

export const DEFAULT_LIMITS: Limits = { mostParameters: 12, fewestInstructions: 8 };

/** A timer that the block runs or resets is passed whole. */
function passed(cpu: CpuProfile, { value, type }: Hole, { isWritten }: Column): { value: Expression; type: string } {
  return (isWritten && value.kind === 'device' && wholeOf(cpu, value)) || { value, type };
}

/** What the block may leave unwritten, or reads first, must come in as well as go out. */
function classOf(holes: Hole[], column: Column): Variable['class'] {
  if (column.isOwn) return 'VAR';
  if (!column.isWritten) return 'VAR_INPUT';
  const first = holes[column.holes[0]];
  return first.role === 'write' && first.always && !first.whole ? 'VAR_OUTPUT' : 'VAR_IN_OUT';
}

function substitute(statements: Statement[], replacements: Map<Expression, Expression>): Statement[] {
  const node = (one: Expression): Expression => {
    const result = replacements.get(one) ?? mapOperands(one, node);
    // Joining again drops the neutral constants that stand for folded operands.
    return result.kind !== 'binary'
      ? result
      : result.operator === 'AND'
        ? and(result)
        : result.operator === 'OR'
          ? or(result)
          : result;
  };
  const body = (all: Statement[]): Statement[] => all.map((one) => mapStatement(one, node, body));
  return body(statements);
}

function blockOf(cpu: CpuProfile, { occurrences, columns, size }: Candidate, limits: Limits): Block {
  const [{ holes, items }] = occurrences;
  const varying = columns.filter(({ varies }) => varies);
  const written = columns.filter(({ isWritten }) => isWritten);
  const isPure = items.every(({ body }) => body.every(({ kind }) => kind === 'assign' || kind === 'comment'));
  const hasOneResult = written.length === 1 && written[0].varies && classOf(holes, written[0]) === 'VAR_OUTPUT';
  // A function cannot see globals, so the devices that all uses share are passed to it too.
  const needed = columns.filter((column) => column.varies || holes[column.holes[0]].value.kind !== 'integer');
  const inHoles = devicesIn(holes);
  const usesOthers = items.flatMap(({ effects }) => effects.devices).some(({ device }) => !inHoles.has(device));
  const isFunction = isPure && hasOneResult && !usesOthers && needed.length <= limits.mostParameters;

  const replacements = new Map<Expression, Expression>();
  const variables = (isFunction ? needed : varying).map((column, i): Variable => {
    const key = `P${i + 1}`;
    const values = occurrences.map((one) => passed(cpu, one.holes[column.holes[0]], column));
    for (const hole of column.holes.map((position) => holes[position])) {
      const isPart = hole.type !== values[0].type;
      const replacement = isPart ? member(variable(key), hole.type === 'BOOL' ? 'Q' : 'Value') : variable(key);
      for (const other of hole.folded?.others ?? []) replacements.set(other, hole.folded?.neutral ?? other);
      const row = replacements.get(hole.node);
      const elements = row?.kind === 'row' ? row.elements : [];
      replacements.set(
        hole.node,
        hole.element === undefined
          ? replacement
          : { kind: 'row', elements: Object.assign([...elements], { [hole.element]: replacement }) },
      );
    }
    return { key, class: classOf(holes, column), type: values[0].type, values: values.map(({ value }) => value) };
  });
  const uses = occurrences.map(({ items: own }) => {
    const { origin } = own[0].statement as Rung;
    return {
      id: `${origin.program}:${origin.step ?? origin.line}`,
      pou: own[0].pou,
      rungs: own.map(({ statement }) => statement as Rung),
    };
  });
  const body = substitute(
    items.flatMap((item) => item.body),
    replacements,
  );
  return { id: uses[0].id, kind: isFunction ? 'function' : 'functionBlock', variables, body, instructions: size, uses };
}

export function findBlocks(project: Project, limits = DEFAULT_LIMITS): Block[] {
  const items = itemsOf(project);
  const places = new Map(items.map(({ statement }, place) => [statement, place]));
  const seeds = VARIANTS.flatMap((variant) => {
    const groups = groupBy(
      items.filter(({ shapes }) => shapes),
      ({ shapes }) => `${shapes?.[variant].key} ${wiringOf(shapes?.[variant].holes ?? [])}`,
    );
    return [...groups.values()]
      .filter(({ length }) => length >= 2)
      .map((group) => ({ group, variant, best: grow(group, variant, limits) }));
  });
  const blocks: Block[] = [];
  // Taking one block can only lower the merit of another, so a seed is grown again only when it is the best.
  for (let open = seeds.filter(({ best }) => best); open.length; open = open.filter(({ best }) => best)) {
    const seed = open.reduce((a, b) => ((b.best?.merit ?? 0) > (a.best?.merit ?? 0) ? b : a));
    const members = seed.best?.occurrences.flatMap((one) => one.items) ?? [];
    if (seed.best && !members.some(({ taken }) => taken)) {
      for (const item of members) item.taken = true;
      blocks.push(blockOf(project.cpu, seed.best, limits));
    }
    seed.best = grow(seed.group, seed.variant, limits);
  }
  const placeOf = ({ uses }: Block): number => places.get(uses[0].rungs[0]) ?? 0;
  return blocks.sort((a, b) => placeOf(a) - placeOf(b));
}
