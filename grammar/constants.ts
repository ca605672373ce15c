// Puts values in the place of constants where portable ST takes only a literal: bounds, CASE values, initial values.
import type { Label, Pou, Project } from '../model/project.ts';
import type { BinaryOperator, Expression } from '../model/syntax.ts';
import { mapOperands, visitStatements } from '../model/traverse.ts';
import type { DataType } from '../model/types.ts';
import { Typing } from '../model/typing.ts';

/** A bound or a length that is written as an expression. `set` takes undefined if that is no whole constant. */
export interface PendingSize {
  expression: Expression;
  set(value: number | undefined): void;
}

const ARITHMETIC: Partial<Record<BinaryOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  MOD: (a, b) => a % b,
};

const isLiteral = ({ kind }: Expression): boolean => /^(boolean|integer|real|time|string)$/.test(kind);

class Folder {
  private readonly typing: Typing;
  private readonly globals: Map<string, Label>;
  private readonly open = new Set<Label>();

  constructor(project: Project) {
    this.typing = new Typing(project);
    this.globals = new Map(project.globals.map((label) => [label.name.toUpperCase(), label]));
  }

  /** What is not constant stays, for the checker to refuse. */
  fold(node: Expression, pou: Pou | undefined): Expression {
    if (node.kind === 'integer') return node;
    if (node.kind === 'name') return { ...(this.valueOf(node.name.toUpperCase(), pou) ?? node), at: node.at };
    const folded = mapOperands(node, (operand) => this.fold(operand, pou));
    if (folded.kind === 'unary' && folded.operator === '-') {
      const { operand } = folded;
      if (operand.kind === 'integer') return { kind: 'integer', value: 0 - operand.value, at: node.at };
      if (operand.kind === 'real') return { ...operand, value: -operand.value, at: node.at };
    }
    if (folded.kind !== 'binary' || folded.left.kind !== 'integer' || folded.right.kind !== 'integer') return folded;
    const value = ARITHMETIC[folded.operator]?.(folded.left.value, folded.right.value) ?? NaN;
    return Number.isSafeInteger(value) ? { kind: 'integer', value: value + 0, at: node.at } : folded;
  }

  private valueOf(key: string, pou: Pou | undefined): Expression | undefined {
    const local = pou?.labels.find(({ name, class: kind }) => name.toUpperCase() === key && kind !== 'VAR_EXTERNAL');
    const label = local ?? this.globals.get(key);
    if (!label?.constant || label.class === 'VAR_INPUT' || label.type.kind === 'array') return undefined;
    if (!label.initial || this.open.has(label)) return undefined;
    this.open.add(label);
    const value = this.fold(label.initial[0], local && pou);
    this.open.delete(label);
    // A REAL that is written as 3 must not be divided as a whole number.
    if (value.kind === 'integer' && this.typing.elementary(label.type)?.endsWith('REAL'))
      return { kind: 'real', value: value.value };
    return isLiteral(value) ? value : undefined;
  }
}

/** `sizes` are by the type that they belong to. */
export function foldConstants(project: Project, sizes = new Map<DataType, PendingSize[]>()): void {
  const folder = new Folder(project);
  const settle = (type: DataType | undefined, pou?: Pou): void => {
    for (const { expression, set } of (type && sizes.get(type)) ?? []) {
      const value = folder.fold(expression, pou);
      set(value.kind === 'integer' ? value.value : undefined);
    }
    if (type?.kind === 'array') settle(type.element, pou);
  };
  const inLabels = (labels: Label[], pou?: Pou): void => {
    for (const label of labels) {
      settle(label.type, pou);
      if (label.initial && !label.initial.every(isLiteral))
        label.initial = label.initial.map((value) => folder.fold(value, pou));
    }
  };
  inLabels(project.globals);
  for (const type of project.types) {
    if (type.kind === 'alias') settle(type.type);
    else inLabels(type.members);
  }
  for (const pou of project.pous) {
    settle(pou.returnType, pou);
    inLabels(pou.labels, pou);
    visitStatements(pou.body.language === 'st' ? pou.body.statements : [], (statement) => {
      for (const value of statement.kind === 'case' ? statement.arms.flatMap(({ values }) => values) : []) {
        value.from = folder.fold(value.from, pou);
        value.to &&= folder.fold(value.to, pou);
      }
    });
  }
}
