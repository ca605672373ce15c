// What CODESYS and its like allow beyond the strict standard, written out in the standard's own terms.
import { assign, binary, call, integer } from '../model/build.ts';
import { diagnostic } from '../model/diagnostics/diagnostic.ts';
import type { Pou, Project } from '../model/project.ts';
import type { Argument, Expression, Statement } from '../model/syntax.ts';
import { mapOperands, mapStatement } from '../model/traverse.ts';
import { WHOLE_TYPES, type DataType, type ElementaryType } from '../model/types.ts';
import { Typing } from '../model/typing.ts';
import { standardBlock } from './standard-blocks.ts';
import { STANDARD_FUNCTIONS } from './standard-functions.ts';

const PATTERNS = { 8: 'BYTE', 16: 'WORD', 32: 'DWORD' } as const;
const SIGNIFICANT_BITS: Partial<Record<string, number>> = { REAL: 24, LREAL: 53 };

/** The conversions that compilers disagree on, with what gxlift takes them to mean. */
const READINGS: [RegExp, string][] = [
  [/^TIME_TO_|_TO_TIME$/, 'in milliseconds, as in CODESYS and GX Works. matiec and OpenPLC count seconds'],
  [/^L?REAL_TO_STRING$/, 'with ten digits, as in matiec. Other compilers spell a real in other ways'],
];

/** Whether every value of one type is a value of the other. */
function widens(from: ElementaryType, to: ElementaryType): boolean {
  const [a, b] = [WHOLE_TYPES.get(from), WHOLE_TYPES.get(to)];
  if (!a) return from === 'REAL' && to === 'LREAL';
  return b ? from !== to && a.least >= b.least && a.most <= b.most : a.bits <= (SIGNIFICANT_BITS[to] ?? 0);
}

function converted(value: Expression, from: ElementaryType, to: ElementaryType): Expression {
  return from === to ? value : { ...call(`${from}_TO_${to}`, value), at: value.at };
}

class Speller {
  private readonly project: Project;
  private readonly typing: Typing;
  private readonly pou: Pou;
  private readonly reported = new Set<string>();

  constructor(project: Project, typing: Typing, pou: Pou) {
    this.project = project;
    this.typing = typing;
    this.pou = pou;
  }

  private typeOf(node: Expression): ElementaryType | undefined {
    return this.typing.elementary(this.typing.of(this.pou, node));
  }

  /** The word and the mask behind `Status.3`. */
  private bitOf(node: Expression): { word: Expression; mask: Expression; back: Rewrite } | undefined {
    if (node.kind !== 'member' || !/^\d+$/.test(node.name)) return undefined;
    const type = this.typeOf(node.of);
    const bits = WHOLE_TYPES.get(type)?.bits;
    if (!type || !bits || Number(node.name) >= bits) return undefined;
    return {
      word: converted(node.of, type, PATTERNS[bits]),
      mask: { kind: 'integer', value: 2 ** Number(node.name), radix: 16, type: PATTERNS[bits] },
      back: (value) => converted(value, PATTERNS[bits], type),
    };
  }

  /** Compilers differ on the width in which an operator works, so the result of one is never widened. */
  private widened(value: Expression, to: ElementaryType | undefined): Expression {
    if (!to) return value;
    if (value.kind === 'integer' && !value.type && SIGNIFICANT_BITS[to])
      return { kind: 'real', value: value.value, at: value.at };
    const from = value.kind === 'binary' || value.kind === 'unary' ? undefined : this.typeOf(value);
    return from && widens(from, to) ? converted(value, from, to) : value;
  }

  private passed(given: Argument[], callee: Pou | undefined): Argument[] {
    const pins = callee?.labels.filter((label) => /PUT|IN_OUT/.test(label.class) && !/^ENO?$/i.test(label.name)) ?? [];
    return given.map((one, position) => {
      const key = one.name?.toUpperCase();
      const pin = key === undefined ? pins[position] : pins.find(({ name }) => name.toUpperCase() === key);
      const isInput = pin?.class === 'VAR_INPUT';
      return isInput ? { ...one, value: this.widened(one.value, this.typing.elementary(pin.type)) } : one;
    });
  }

  /** The operands of an operator or a standard function, at the widest type among them. */
  private alike(operands: Expression[]): Expression[] {
    const types = operands.flatMap((operand) => this.typeOf(operand) ?? []);
    const hasReal = operands.some((operand) => operand.kind === 'real' && !operand.type);
    // A real literal has no type of its own, and makes REAL of a small integer beside it.
    const choices: ElementaryType[] = hasReal ? ['REAL', ...types.filter((type) => type === 'LREAL')] : types;
    const widest = choices.find((to) => types.every((from) => from === to || widens(from, to)));
    return operands.map((operand) => this.widened(operand, widest));
  }

  private call(node: Expression & { kind: 'call' }): Expression {
    const key = node.name.toUpperCase();
    const own = this.typing.pous.get(key);
    if (own) return { ...node, arguments: this.passed(node.arguments, own) };
    const reading = READINGS.find(([pattern]) => pattern.test(key))?.[1];
    if (reading && !this.reported.has(key)) {
      this.reported.add(key);
      const origin = { ...this.pou.origin, ...node.at };
      this.project.diagnostics.push(diagnostic('compiler-dependent', `${key} is read ${reading}.`, origin));
    }
    const signature = STANDARD_FUNCTIONS.get(key);
    if (!signature || signature.own || node.arguments.some(({ name }) => name)) return node;
    return { ...node, arguments: this.alike(node.arguments.map(({ value }) => value)).map((value) => ({ value })) };
  }

  private value(given: Expression): Expression {
    const node = mapOperands(given, (operand) => this.value(operand));
    const bit = this.bitOf(node);
    if (bit) return { ...binary(binary(bit.word, 'AND', bit.mask), '<>', integer(0)), at: node.at };
    if (node.kind === 'call') return this.call(node);
    if (node.kind !== 'binary' || node.operator === '**') return node;
    const [left, right] = this.alike([node.left, node.right]);
    return { ...node, left, right };
  }

  private statement(given: Statement): Statement {
    const value = (node: Expression): Expression => this.value(node);
    if (given.kind === 'assign') {
      const target = mapOperands(given.target, value);
      const bit = this.bitOf(target);
      if (!bit || target.kind !== 'member')
        return { ...given, target, value: this.widened(value(given.value), this.typeOf(target)) };
      const [on, off] = [
        binary(bit.word, 'OR', bit.mask),
        binary(bit.word, 'AND', { kind: 'unary', operator: 'NOT', operand: bit.mask }),
      ].map((word) => ({ ...assign(target.of, bit.back(word)), at: given.at }));
      const branches = [{ condition: value(given.value), body: [on] }];
      return { kind: 'if', branches, otherwise: [off], at: given.at, remark: given.remark };
    }
    const statement = mapStatement(given, value, (body) => this.body(body));
    if (statement.kind !== 'invoke') return statement;
    const type = this.typing.of(this.pou, statement.callee);
    const key = type?.kind === 'named' ? type.name.toUpperCase() : '';
    return {
      ...statement,
      arguments: this.passed(statement.arguments, this.typing.pous.get(key) ?? standardBlock(key)),
    };
  }

  body(statements: Statement[]): Statement[] {
    return statements.map((statement) => this.statement(statement));
  }
}

type Rewrite = (value: Expression) => Expression;

function withReals(values: Expression[], type: DataType, typing: Typing): Expression[] {
  const one = type.kind === 'array' ? type.element : type;
  const isReal = SIGNIFICANT_BITS[typing.elementary(one) ?? ''];
  return values.map((value): Expression => {
    if (value.kind === 'integer' && !value.type && isReal) return { kind: 'real', value: value.value, at: value.at };
    if (value.kind !== 'call') return value;
    const members = value.arguments.map((given) => {
      const own = given.name === undefined ? one : typing.member(one, given.name)?.type;
      return own ? { ...given, value: withReals([given.value], own, typing)[0] } : given;
    });
    return { ...value, arguments: members };
  });
}

/** Spells out the bits of words, and the conversions that lose nothing. Anything else is left for the checker. */
export function spellOutExtensions(project: Project): void {
  const typing = new Typing(project);
  const members = project.types.flatMap((type) => (type.kind === 'structure' ? type.members : []));
  for (const label of [...project.globals, ...members, ...project.pous.flatMap(({ labels }) => labels)])
    if (label.initial) label.initial = withReals(label.initial, label.type, typing);
  for (const pou of project.pous)
    if (pou.body.language === 'st') pou.body.statements = new Speller(project, typing, pou).body(pou.body.statements);
}
