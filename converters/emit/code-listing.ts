// The emitted code of a POU, cut where it passes from one original rung or line to the next. Reports show it.
import { lineFinder, type Origin } from '../../model/origin.ts';
import { countBelow } from '../../model/sorted.ts';
import type { Statement } from '../../model/syntax.ts';

export interface Provenance {
  rung?: Statement['rung'];
  /** The line or network of a source. */
  line?: number;
}

export interface CodePiece extends Provenance {
  text: string;
}

export interface CodeListing {
  name: string;
  /** The output file that has it. */
  file: string;
  origin?: Origin;
  /** What stands before its statements. */
  heading?: string;
  pieces: CodePiece[];
}

/** Where the code of a statement starts, as an index into the lines. */
export interface CodeMark extends Provenance {
  start: number;
}

/** Every line goes into a piece. One that no mark claims, such as an END_IF, stays with the line above. */
export function piecesOf(lines: string[], marks: CodeMark[]): CodePiece[] {
  const cuts: CodeMark[] = [{ start: 0 }];
  for (const mark of marks) {
    const last = cuts[cuts.length - 1];
    const { start, rung = last.rung, line = last.line } = mark;
    if (rung !== last.rung || (!rung && line !== last.line)) cuts.push({ start, rung, line });
  }
  return cuts.map(({ start, rung, line }, i) => ({
    rung,
    line,
    text: lines.slice(start, cuts[i + 1]?.start).join('\n'),
  }));
}

/** For code that was made from the ST `text`, whose own listings are `earlier`: where that ST came from. */
export function tracedThrough(
  listings: CodeListing[],
  text: string,
  earlier: Omit<CodeListing, 'file'>[],
): CodeListing[] {
  const lineAt = lineFinder(text);
  const starts: (CodePiece & { first: number })[] = [];
  let offset = 0;
  for (const { heading = '', pieces } of earlier) {
    offset = text.indexOf(heading, offset) + heading.length;
    for (const piece of pieces.filter((one) => one.text)) {
      offset = text.indexOf(piece.text, offset);
      starts.push({ ...piece, first: lineAt(offset) });
      offset += piece.text.length;
    }
  }
  const origins = new Map(earlier.map(({ name, origin }) => [name, origin]));
  const traced = ({ text: own, line = 0 }: CodePiece): CodePiece => {
    const piece: Provenance | undefined = starts[countBelow(starts, ({ first }) => first <= line) - 1];
    return { text: own, rung: piece?.rung, line: piece?.line };
  };
  return listings
    .filter(({ name }) => origins.has(name))
    .map((one) => ({ ...one, origin: origins.get(one.name), pieces: one.pieces.map(traced) }));
}

/** Gives the statements that take the place of `original` its rung and its line. */
export function tracedTo(original: Statement, statements: Statement[]): Statement[] {
  const rung = original.kind === 'rung' ? original : original.rung;
  if (!rung && !original.at) return statements;
  return statements.map((one) => (one.rung ? one : { ...one, rung, at: one.at ?? original.at }));
}
