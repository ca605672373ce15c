// matiec, ladder and instruction lists cannot index instances. `Delay : ARRAY[1..2] OF TON` becomes Delay_1 and
// Delay_2. A variable subscript becomes a CASE around a statement that writes, and a MUX where a pin is read.
import { standardBlock } from '../../../grammar/standard-blocks.ts';
import { binary, call, integer } from '../../../model/build.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import { NameScope } from '../../../model/names.ts';
import type { Label, Pou, Project } from '../../../model/project.ts';
import type { Expression, Statement } from '../../../model/syntax.ts';
import { mapOperands, mapStatement } from '../../../model/traverse.ts';
import { leadingSubscripts, type Bounds } from '../../../model/types.ts';
import { Typing } from '../../../model/typing.ts';
import { flat } from '../st/expressions.ts';

const MOST_INSTANCES = 256;

interface Split {
  bounds: Bounds[];
  /** By their subscripts, as in `1,2`. */
  names: Map<string, string>;
}

/** A variable subscript, with the values that it may take. */
interface Choice {
  subscript: Expression;
  values: number[];
}

const numberOf = (node: Expression): number => (node.kind === 'integer' ? node.value : NaN);

class Splitter {
  private readonly typing: Typing;
  private readonly splits: Map<Label, Split>;
  private readonly pou: Pou;

  constructor(typing: Typing, splits: Map<Label, Split>, pou: Pou) {
    this.typing = typing;
    this.splits = splits;
    this.pou = pou;
  }

  private splitOf(node: Expression): Split | undefined {
    const label = node.kind === 'name' ? this.typing.label(this.pou, node.name) : undefined;
    return label && this.splits.get(label);
  }

  private choiceIn(node: Expression): Choice | undefined {
    if (node.kind !== 'member' && node.kind !== 'element') return undefined;
    const split = node.kind === 'element' && this.splitOf(node.of);
    if (!split) return this.choiceIn(node.of);
    const dimension = node.subscripts.findIndex(({ kind }) => kind !== 'integer');
    if (dimension < 0) return undefined;
    const values = leadingSubscripts([split.bounds[dimension]], MOST_INSTANCES).flat();
    return { subscript: node.subscripts[dimension], values };
  }

  /** With `value` for that subscript, wherever it picks an instance. */
  private chosen(given: Expression, { subscript }: Choice, value: number): Expression {
    const text = flat(subscript).toUpperCase();
    const deep = (node: Expression): Expression => {
      const split = node.kind === 'element' && this.splitOf(node.of);
      if (!split) return mapOperands(node, deep);
      const subscripts = node.subscripts.map((one, i) => {
        const { first, last } = split.bounds[i];
        return flat(one).toUpperCase() === text && value >= first && value <= last ? integer(value) : one;
      });
      return { ...node, subscripts };
    };
    return deep(given);
  }

  private value(node: Expression): Expression {
    const choice = this.choiceIn(node);
    if (choice) {
      if (!this.typing.elementary(this.typing.of(this.pou, node))) {
        const cause = `${flat(node)} is no single value, so its instance needs a constant subscript.`;
        throw new InputError('target-limit', cause, { ...this.pou.origin, ...node.at });
      }
      const { subscript, values } = choice;
      const [first] = values;
      const ordinal = first ? binary(subscript, first < 0 ? '+' : '-', integer(Math.abs(first))) : subscript;
      const each = values.map((value) => this.value(this.chosen(node, choice, value)));
      return each.length > 1 ? call('MUX', this.value(ordinal), ...each) : each[0];
    }
    const name = node.kind === 'element' && this.splitOf(node.of)?.names.get(node.subscripts.map(numberOf).join());
    return name ? { kind: 'name', name, at: node.at } : mapOperands(node, (operand) => this.value(operand));
  }

  private statement(statement: Statement): Statement {
    const written =
      statement.kind === 'invoke'
        ? [statement.callee, ...statement.arguments.flatMap(({ output, value }) => (output ? [value] : []))]
        : statement.kind === 'assign'
          ? [statement.target]
          : [];
    const choice = written.map((node) => this.choiceIn(node)).find(Boolean);
    const value = (node: Expression): Expression => this.value(node);
    if (!choice) return mapStatement(statement, value, (body) => this.body(body));
    const arms = choice.values.map((number) => {
      const fixed = (node: Expression): Expression => this.chosen(node, choice, number);
      const own = mapStatement({ ...statement, remark: undefined }, fixed, (body) => body);
      return { values: [{ from: integer(number) }], body: [this.statement(own)] };
    });
    return { kind: 'case', selector: value(choice.subscript), arms, at: statement.at, remark: statement.remark };
  }

  body(statements: Statement[]): Statement[] {
    return statements.map((statement) => this.statement(statement));
  }
}

export function withSingleInstances(project: Project): Project {
  const { globals, pous, types } = project;
  const typing = new Typing(project);
  const labels = [...globals, ...pous.flatMap((pou) => pou.labels)];
  const isBlock = (key: string): boolean => typing.pous.has(key) || standardBlock(key) !== undefined;
  const arrays = labels.filter(
    ({ type, class: kind }) =>
      kind !== 'VAR_EXTERNAL' &&
      type.kind === 'array' &&
      type.element.kind === 'named' &&
      isBlock(type.element.name.toUpperCase()),
  );
  if (arrays.length === 0) return project;

  const scope = new NameScope(
    undefined,
    [...labels, ...pous, ...types].map(({ name }) => name),
  );
  const splits = new Map<Label, Split>();
  for (const label of arrays) {
    const bounds = label.type.kind === 'array' ? label.type.bounds : [];
    const all = leadingSubscripts(bounds, MOST_INSTANCES + 1);
    if (all.length > MOST_INSTANCES)
      throw new InputError('target-limit', `${label.name} has more than ${MOST_INSTANCES} instances.`, label.origin);
    const nameOf = (subscripts: number[]): string => `${label.name}_${subscripts.join('_').replaceAll('-', 'M')}`;
    splits.set(label, { bounds, names: new Map(all.map((one) => [one.join(), scope.claim(nameOf(one))])) });
  }
  const singles = (label: Label, declared = label): Label[] => {
    const split = splits.get(declared);
    if (!split || label.type.kind !== 'array') return [label];
    const { element: type } = label.type;
    return [...split.names.values()].map((name, i) => {
      const initial = label.initial?.[i];
      return { ...label, name, type, initial: initial && [initial] };
    });
  };
  return {
    ...project,
    globals: globals.flatMap((label) => singles(label)),
    pous: pous.map((pou) => {
      const { body } = pou;
      const statements = body.language === 'st' && new Splitter(typing, splits, pou).body(body.statements);
      return {
        ...pou,
        labels: pou.labels.flatMap((label) => singles(label, typing.label(pou, label.name))),
        body: statements ? { ...body, statements } : body,
      };
    }),
  };
}
