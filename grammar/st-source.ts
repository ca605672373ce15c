// An ST file made ready for the grammar: comments are set aside and the rest is in upper case, at unchanged offsets.
// So a comment may stand anywhere, and the grammar needs no rule for it.
import { InputError, type Code } from '../model/diagnostics/diagnostic.ts';
import type { Origin } from '../model/origin.ts';
import { countBelow } from '../model/sorted.ts';
import type { Position } from '../model/syntax.ts';
import type { Dialect } from '../model/works-settings.ts';

export interface Comment {
  text: string;
  start: number;
  end: number;
  /** The offset of the code that follows. */
  next: number;
  /** Whether it starts on the line of the code before it. */
  trailing: boolean;
  taken: boolean;
}

const EXCERPT_WIDTH = 120;

/** What opens a comment, and the strings in which nothing does. */
const OPENINGS = {
  iec: /\(\*|\/\*|\/\/.*|\{|'(?:\$.|[^'$\r\n])*'/g,
  gxworks2: /\(\*|'(?:\$.|[^'$\r\n])*'|"(?:\$.|[^"$\r\n])*"/g,
  gxworks3: /\(\*|\/\*|\/\/.*|'(?:\$.|[^'$\r\n])*'|"(?:\$.|[^"$\r\n])*"/g,
};
const CLOSINGS: Partial<Record<string, string>> = { '(*': '*)', '/*': '*/', '{': '}' };

export class Source {
  readonly text: string;
  readonly file: string;
  /** What the grammar reads. */
  readonly code: string;
  readonly comments: Comment[] = [];
  private readonly lineStarts = [0];

  /** For a piece of a larger file: the lines that stand above it. */
  private readonly linesAbove: number;

  constructor(text: string, file: string, firstLine = 1, dialect?: Dialect) {
    this.linesAbove = firstLine - 1;
    this.text = text;
    this.file = file;
    for (const { index, 0: end } of text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(index + end.length);
    const code = this.withoutComments(new RegExp(OPENINGS[dialect ?? 'iec'])).replace(/[^\S \t\r\n]/g, ' ');
    const upper = code.toUpperCase();
    this.code = upper.length === code.length ? upper : code.replace(/[a-z]+/g, (word) => word.toUpperCase());
  }

  position(offset: number): Position {
    const line = countBelow(this.lineStarts, (start) => start <= offset);
    return { line: line + this.linesAbove, column: offset - this.lineStarts[line - 1] + 1 };
  }

  origin(offset: number): Origin {
    return { file: this.file, ...this.position(offset) };
  }

  /** Throws an error that shows the line, with a mark under the place. */
  fail(code: Code, cause: string, place: number | Origin): never {
    const origin = typeof place === 'number' ? this.origin(place) : place;
    const { column = 1 } = origin;
    const line = (origin.line ?? 1) - this.linesAbove;
    const skipped = Math.max(0, column - EXCERPT_WIDTH + 20);
    const whole = this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]);
    const shown = whole.slice(skipped, skipped + EXCERPT_WIDTH).replace(/\p{Cc}/gu, ' ');
    throw new InputError(code, `${cause}\n  ${shown.trimEnd()}\n  ${' '.repeat(column - 1 - skipped)}^`, origin);
  }

  /** Hands out, once each, the comments that stand before the code at offsets `from` to `to`. */
  take(from: number, to: number, wanted: (comment: Comment) => boolean = () => true): Comment[] {
    const { comments } = this;
    const found: Comment[] = [];
    for (let i = countBelow(comments, ({ next }) => next < from); i < comments.length && comments[i].next <= to; i++) {
      if (comments[i].taken || !wanted(comments[i])) continue;
      comments[i].taken = true;
      found.push(comments[i]);
    }
    return found;
  }

  private withoutComments(opening: RegExp): string {
    const { text, comments } = this;
    const pieces: string[] = [];
    let done = 0;
    for (let match; (match = opening.exec(text));) {
      const { 0: token, index: start } = match;
      if (token[0] === "'" || token[0] === '"') continue;
      const closing = CLOSINGS[token] ?? '';
      const close = text.indexOf(closing, start + token.length);
      if (close < 0) this.fail('st-syntax', `This comment has no closing ${closing}.`, start);
      const end = close + closing.length;
      const before = text.slice(done, start);
      const gap = before.slice(before.trimEnd().length);
      const follows = gap.length < before.length || (comments.at(-1)?.trailing ?? false);
      const content = token === '{' ? text.slice(start, end) : text.slice(start + 2, close);
      const trailing = follows && !/[\r\n]/.test(gap);
      comments.push({ text: content.trim().replace(/\r\n?/g, '\n'), start, end, next: 0, trailing, taken: false });
      pieces.push(before, ' '.repeat(end - start));
      done = opening.lastIndex = end;
    }
    const code = pieces.join('') + text.slice(done);
    const visible = /\S|$/g;
    let next = 0;
    for (const comment of comments) {
      visible.lastIndex = comment.end;
      if (next < comment.end) next = visible.exec(code)?.index ?? code.length;
      comment.next = next;
    }
    return code;
  }
}
