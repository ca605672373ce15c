// Builds statements and expressions for the grammar's actions.
import { addTo } from '../model/groups.ts';
import type { BinaryOperator, Expression, Literal, Position, Statement } from '../model/syntax.ts';
import {
  elementary,
  ELEMENTARY_TYPES,
  LACKING_TYPES,
  MELSEC_TYPES,
  named,
  WHOLE_TYPES,
  type Bounds,
  type DataType,
  type ElementaryType,
} from '../model/types.ts';
import type { PendingSize } from './constants.ts';
import type { Comment, Source } from './st-source.ts';

export interface Range {
  start: number;
  end: number;
}

interface Item extends Range {
  statement: Statement | null;
}

const DEEPEST_NESTING = 200;
const LONGEST_CHAIN = 1000;
const MOST_BRANCHES = 2000;
const MOST_INITIAL_VALUES = 1 << 20;

const KEYWORDS = new Set(
  `AND ARRAY AT BY CASE CONFIGURATION CONSTANT DO ELSE ELSIF END_CASE END_CONFIGURATION END_FOR END_FUNCTION
  END_FUNCTION_BLOCK END_IF END_PROGRAM END_REPEAT END_RESOURCE END_STRUCT END_TYPE END_VAR END_WHILE EXIT FALSE FOR
  FUNCTION FUNCTION_BLOCK IF MOD NON_RETAIN NOT OF OR PROGRAM REPEAT RESOURCE RETAIN RETURN STRUCT TASK THEN TO TRUE
  TYPE UNTIL VAR VAR_EXTERNAL VAR_GLOBAL VAR_INPUT VAR_IN_OUT VAR_OUTPUT VAR_TEMP WHILE WITH XOR`.split(/\s+/),
);

/** From the loosest to the tightest. */
const LEVELS = ['OR', 'XOR', 'AND &', '= <>', '< <= > >=', '+ -', '* / MOD', '**'];
const PRECEDENCE = Object.fromEntries(LEVELS.flatMap((level, rank) => level.split(' ').map((sign) => [sign, rank])));

const DIGITS: Record<string, RegExp> = { 2: /^[01]+$/, 8: /^[0-7]+$/, 16: /^[0-9A-F]+$/ };
const DURATION = /^-?(?:([\d.]+)D)?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?(?:([\d.]+)MS)?$/;
const UNIT_MS = [86_400_000, 3_600_000, 60_000, 1000, 1];
const ESCAPES: Record<string, string> = { $: '$', "'": "'", '"': '"', L: '\n', N: '\n', P: '\f', R: '\r', T: '\t' };
const UNTRANSLATED = /^@untranslated\b\s*/i;

export class TreeBuilder {
  readonly sizes = new Map<DataType, PendingSize[]>();
  private readonly source: Source;
  private depth = 0;
  private initialValues = 0;

  constructor(source: Source) {
    this.source = source;
  }

  at(offset: number): Position {
    return this.source.position(offset);
  }

  lacks(feature: string, offset: number): never {
    return this.source.fail('st-limit', `${feature} are not supported.`, offset);
  }

  enter(offset: number): void {
    if (++this.depth <= DEEPEST_NESTING) return;
    this.source.fail('st-limit', `The text is nested more than ${DEEPEST_NESTING} deep.`, offset);
  }

  leave<T>(value: T): T {
    this.depth--;
    return value;
  }

  isKeyword(word: string): boolean {
    return KEYWORDS.has(word);
  }

  spelling(offset: number, length: number): string {
    return this.source.text.slice(offset, offset + length);
  }

  /** The name as it was written. */
  name(offset: number, length: number): string {
    const name = this.spelling(offset, length);
    const stray = /\W/.test(name) ? /\P{ID_Continue}/u.exec(name) : null;
    if (stray) this.source.fail('st-syntax', `"${stray[0]}" cannot be part of a name.`, offset + stray.index);
    return name;
  }

  namedType(name: string, works = false): DataType {
    const upper = name.toUpperCase();
    const known = (works ? MELSEC_TYPES : ELEMENTARY_TYPES).find((candidate) => candidate === upper);
    return known ? elementary(known) : named(name);
  }

  array(ranges: [Expression, Expression][], element: DataType, offset: number): DataType {
    const bounds = ranges.map((): Bounds => ({ first: 0, last: 0 }));
    const type: DataType = { kind: 'array', bounds, element };
    ranges.forEach(([first, last], i) => {
      const isKnown = first.kind === 'integer' && last.kind === 'integer';
      this.size(type, first, isKnown, offset, (value) => (bounds[i].first = value));
      this.size(type, last, isKnown, offset, (value) => {
        if (bounds[i].first > value)
          this.source.fail('st-syntax', 'The first bound of an array is above the last.', offset);
        bounds[i].last = value;
      });
    });
    return type;
  }

  text(length: Expression, offset: number): DataType {
    const type: DataType = { kind: 'elementary', name: 'STRING' };
    this.size(type, length, true, offset, (value) => (type.length = value));
    return type;
  }

  /** A size that names a constant waits until the whole file is read. */
  private size(
    type: DataType,
    expression: Expression,
    atOnce: boolean,
    offset: number,
    take: (value: number) => void,
  ): void {
    if (atOnce && expression.kind === 'integer') return take(expression.value);
    const set = (value: number | undefined): void =>
      take(value ?? this.source.fail('st-type', 'A bound or a length must be a whole constant.', offset));
    addTo(this.sizes, type, { expression, set });
  }

  elements(items: { count: number; value: Expression }[], offset: number): Expression[] {
    for (const { count } of items) this.initialValues += count < 0 ? Infinity : count;
    if (this.initialValues > MOST_INITIAL_VALUES) {
      this.source.fail('st-limit', `A file may have 0 to ${MOST_INITIAL_VALUES} initial array values.`, offset);
    }
    return items.flatMap(({ count, value }) => Array<Expression>(count).fill(value));
  }

  variable(name: string, selectors: (string | Expression[])[], offset: number): Expression {
    if (selectors.length > DEEPEST_NESTING) this.lacks(`More than ${DEEPEST_NESTING} selectors`, offset);
    const at = this.at(offset);
    let of: Expression = { kind: 'name', name, at };
    for (const part of selectors) {
      of =
        typeof part === 'string'
          ? { kind: 'member', of, name: part, at }
          : { kind: 'element', of, subscripts: part, at };
    }
    return of;
  }

  branches<T>(all: T[], offset: number): T[] {
    return all.length > MOST_BRANCHES ? this.lacks(`More than ${MOST_BRANCHES} branches in one IF`, offset) : all;
  }

  unary(operator: 'NOT' | '-' | '+', operand: Expression, offset: number): Expression {
    if (operator === '+') return operand;
    const at = this.at(offset);
    // The sign belongs to the number, or -32768 would not fit an INT.
    if (operator === '-' && operand.kind === 'integer' && !operand.radix && !operand.type) {
      return { ...operand, value: 0 - operand.value, at };
    }
    if (operator === '-' && operand.kind === 'real') return { ...operand, value: -operand.value, at };
    return { kind: 'unary', operator, operand, at };
  }

  operations(head: Expression, tail: [number, string, Expression][]): Expression {
    if (tail.length > LONGEST_CHAIN) this.lacks(`More than ${LONGEST_CHAIN} operators in a row`, tail[0][0]);
    let next = 0;
    const climb = (first: Expression, loosest: number): Expression => {
      let left = first;
      while (next < tail.length && PRECEDENCE[tail[next][1]] >= loosest) {
        const [offset, sign, operand] = tail[next++];
        const operator = (sign === '&' ? 'AND' : sign) as BinaryOperator;
        left = { kind: 'binary', operator, left, right: climb(operand, PRECEDENCE[sign] + 1), at: this.at(offset) };
      }
      return left;
    };
    return climb(head, 0);
  }

  number(text: string, offset: number): Literal {
    const [first, digits] = text.replaceAll('_', '').split('#');
    const real = /[.E]/.test(first);
    const value = digits === undefined ? Number(first) : DIGITS[first]?.test(digits) ? parseInt(digits, +first) : NaN;
    if (Number.isNaN(value)) this.source.fail('st-syntax', `${text} is not a number in base 2, 8 or 16.`, offset);
    if (value > (real ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER)) {
      this.source.fail('st-syntax', 'This number is too large.', offset);
    }
    if (real) return { kind: 'real', value };
    return digits === undefined ? { kind: 'integer', value } : { kind: 'integer', value, radix: +first as 2 | 8 | 16 };
  }

  typed(prefix: string, negative: boolean, number: Literal & { value: number }, offset: number): Literal {
    const type = prefix as ElementaryType;
    const value = negative ? 0 - number.value : number.value;
    if (type === 'REAL' || type === 'LREAL') return { kind: 'real', value, type };
    if (number.kind === 'integer' && WHOLE_TYPES.has(type)) return { ...number, value, type };
    if (LACKING_TYPES.has(prefix)) this.lacks(`Literals of type ${prefix}`, offset);
    return this.source.fail('st-syntax', `${prefix}# cannot stand before this number.`, offset);
  }

  time(text: string, offset: number): Literal {
    const parts = DURATION.exec(text.replaceAll('_', ''))?.slice(1);
    const total = parts?.reduce((sum, part, unit) => sum + Number(part ?? 0) * UNIT_MS[unit], 0) ?? NaN;
    if (!Number.isFinite(total)) this.source.fail('st-syntax', 'A time is written like T#1h2m3s4ms.', offset);
    const milliseconds = Math.round(total * 1e6) / 1e6;
    return { kind: 'time', milliseconds: text[0] === '-' ? 0 - milliseconds : milliseconds };
  }

  string({ start, end }: Range): Literal {
    const text = this.source.text.slice(start + 1, end - 1).replace(/\$([0-9A-F]{2}|.)/gi, (escape, code, index) => {
      if (code.length === 2) return String.fromCharCode(parseInt(code, 16));
      return ESCAPES[code.toUpperCase()] ?? this.source.fail('st-syntax', `${escape} is no escape.`, start + 1 + index);
    });
    return { kind: 'string', text };
  }

  item(statement: Statement | null, { start, end }: Range): Item {
    if (statement) {
      statement.at = this.at(start);
      const own = ({ next, trailing, text }: Comment): boolean => (next < end || trailing) && !UNTRANSLATED.test(text);
      const remarks = this.source.take(start + 1, end, own).filter(({ text }) => text !== '');
      if (remarks.length) statement.remark = remarks.map(({ text }) => text).join(' ');
    }
    return { statement, start, end };
  }

  /** The statements with the comments between them. */
  body(items: Item[], { start, end }: Range, leavesRemark: boolean): Statement[] {
    const statements: Statement[] = [];
    const wanted = ({ next, trailing, text }: Comment): boolean =>
      !(leavesRemark && trailing && next === start) || UNTRANSLATED.test(text);
    let from = start;
    for (const item of [...items, { statement: null, start: end }]) {
      for (const comment of this.source.take(from, item.start, wanted)) statements.push(this.comment(comment));
      if (item.statement) statements.push(item.statement);
      from = item.start;
    }
    return statements;
  }

  /** Puts the comments that stand before the first arm of a CASE into that arm. */
  introduce(body: Statement[], offset: number): Statement[] {
    const comments = this.source.take(offset, offset, ({ trailing }) => !trailing);
    return comments.length ? [...comments.map((comment) => this.comment(comment)), ...body] : body;
  }

  private comment({ text, start }: Comment): Statement {
    const at = this.at(start);
    if (!UNTRANSLATED.test(text)) return { kind: 'comment', text, at };
    return { kind: 'untranslated', text: text.replace(UNTRANSLATED, ''), enable: { kind: 'boolean', value: true }, at };
  }
}
