// Spells statements.
import type { Expression, Statement } from '../../../model/syntax.ts';
import { piecesOf, type CodeMark, type CodePiece } from '../code-listing.ts';
import { argumentText, fill, flat, WIDTH, wrapped } from './expressions.ts';

export const INDENT = '    ';

/** Text made safe for a comment: it cannot close or open one, leave its line, or pass for a marker. */
export function commentText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, ' ')
    .replace(/\((?=\*)/g, '( ')
    .replace(/\*(?=\))/g, '* ')
    .trim()
    .replace(/^@/, "'@");
}

export function commentOf(text: string | undefined, marker?: string): string {
  const words = [marker && `@${marker}`, text && commentText(text)].filter(Boolean);
  return words.length ? `(* ${words.join(' ')} *)` : '';
}

export class StatementPrinter {
  readonly lines: string[] = [];
  readonly marks: CodeMark[] = [];
  /** Whether an IF or an arm of one statement may stand on one line. */
  protected readonly folds: boolean = true;

  private line(indent: string, before: string, expression?: Expression, after = ''): void {
    const text = expression ? wrapped(expression, indent.length + before.length + after.length, indent + INDENT) : '';
    this.lines.push(indent + before + text + after);
  }

  private mark(statement: Statement): void {
    const rung = statement.kind === 'rung' ? statement : statement.rung;
    if (rung || statement.at) this.marks.push({ start: this.lines.length, rung, line: statement.at?.line });
  }

  private conditional(statement: Statement & { kind: 'if' }, indent: string): void {
    const [{ condition, body }] = statement.branches;
    if (this.folds && statement.branches.length === 1 && !statement.otherwise && body.length === 1) {
      const inner = printStatements([{ ...body[0], remark: undefined }], '');
      const text = `${indent}IF ${flat(condition)} THEN ${inner[0]} END_IF;`;
      const isShort =
        inner.length === 1 && text.length <= WIDTH && ['assign', 'invoke', 'exit', 'return'].includes(body[0].kind);
      if (isShort) this.mark(body[0]);
      if (isShort) return void this.lines.push(`${text} ${commentOf(body[0].remark)}`.trimEnd());
    }
    statement.branches.forEach((branch, i) => {
      this.line(indent, i ? 'ELSIF ' : 'IF ', branch.condition, ' THEN');
      this.body(branch.body, indent + INDENT);
    });
    this.close(statement.otherwise, indent, 'END_IF;');
  }

  private close(otherwise: Statement[] | undefined, indent: string, end: string): void {
    if (otherwise) this.line(indent, 'ELSE');
    this.body(otherwise ?? [], indent + INDENT);
    this.line(indent, end);
  }

  private selection({ selector, arms, otherwise }: Statement & { kind: 'case' }, indent: string): void {
    this.line(indent, 'CASE ', selector, ' OF');
    for (const { values, body } of arms) {
      const head = `${indent}${INDENT}${values.map(({ from, to }) => flat(from) + (to ? `..${flat(to)}` : '')).join(', ')}:`;
      const start = this.lines.push(head);
      this.body(body, indent + INDENT + INDENT);
      if (this.folds && this.lines.length === start + 1) this.lines[start - 1] += ` ${this.lines.pop()?.trimStart()}`;
    }
    this.close(otherwise, indent, 'END_CASE;');
  }

  protected statement(statement: Statement, indent: string): void {
    const inner = indent + INDENT;
    switch (statement.kind) {
      case 'assign':
        return this.line(indent, `${flat(statement.target)} := `, statement.value, ';');
      case 'invoke': {
        const head = `${indent}${flat(statement.callee)}(`;
        const pieces = statement.arguments.map((one) =>
          argumentText(one, (value, used) => wrapped(value, inner.length + used, inner + INDENT)),
        );
        return void this.lines.push(`${head}${fill(pieces, ',', head.length, inner)});`);
      }
      case 'if':
        return this.conditional(statement, indent);
      case 'case':
        return this.selection(statement, indent);
      case 'for': {
        const { counter, from, to, by } = statement;
        this.line(indent, `FOR ${counter} := ${flat(from)} TO ${flat(to)}${by ? ` BY ${flat(by)}` : ''} DO`);
        this.body(statement.body, inner);
        return this.line(indent, 'END_FOR;');
      }
      case 'while':
        this.line(indent, 'WHILE ', statement.condition, ' DO');
        this.body(statement.body, inner);
        return this.line(indent, 'END_WHILE;');
      case 'repeat':
        this.line(indent, 'REPEAT');
        this.body(statement.body, inner);
        return this.line(indent, 'UNTIL ', statement.until, ' END_REPEAT;');
      case 'exit':
      case 'return':
        return this.line(indent, `${statement.kind.toUpperCase()};`);
      case 'comment':
        for (const text of statement.text.split('\n')) if (commentOf(text)) this.line(indent, commentOf(text));
        return;
      case 'untranslated':
        return this.line(indent, commentOf(statement.text, 'untranslated'));
      case 'rung':
        return this.body(statement.body, indent);
      case 'instruction':
        throw new Error(`${statement.spec.mnemonic} must be lowered before it is printed`);
    }
  }

  body(statements: Statement[], indent: string): void {
    for (const statement of statements) {
      // A heading stands apart from the code above it.
      const previous = this.lines.at(-1);
      if (statement.kind === 'comment' && previous && /;( \(\*.*)?$/.test(previous)) this.lines.push('');
      this.mark(statement);
      this.statement(statement, indent);
      if (statement.remark) this.remark(statement.remark, indent + INDENT);
    }
  }

  /** A remark of several lines is a list, which goes below its statement unless it fits beside it. */
  private remark(text: string, indent: string): void {
    const entries = text.split('\n').map(commentText).filter(Boolean);
    if (entries.length === 0) return;
    const last = this.lines.pop() ?? '';
    const beside = `${last} ${commentOf(entries.join('; '))}`;
    if (entries.length === 1 || beside.length - beside.lastIndexOf('\n') <= WIDTH) this.lines.push(beside);
    else this.lines.push(`${last}\n${indent}(* ${fill(entries, ';', indent.length + 3, `${indent}   `)} *)`);
  }
}

export function listStatements(statements: Statement[], indent: string): { lines: string[]; pieces: CodePiece[] } {
  const printer = new StatementPrinter();
  printer.body(statements, indent);
  return { lines: printer.lines, pieces: piecesOf(printer.lines, printer.marks) };
}

export function printStatements(statements: Statement[], indent: string): string[] {
  const printer = new StatementPrinter();
  printer.body(statements, indent);
  return printer.lines;
}
