// The bodies of a source as its author wrote or drew them, before any name is resolved. Reports show them.
import type { Instruction } from './ladder.ts';
import type { Origin } from './origin.ts';
import type { Statement } from './syntax.ts';

export interface GridPoint {
  x: number;
  y: number;
}

export interface DrawnShape {
  symbol:
    | 'box'
    | 'open'
    | 'closed'
    | 'rise'
    | 'fall'
    | 'coil'
    | 'negatedCoil'
    | 'set'
    | 'reset'
    | 'source'
    | 'sink'
    | 'comment'
    | 'unknown';
  /** An operand, a comment, or the function or block of a box. */
  text: string;
  instance?: string;
  left: number;
  top: number;
  pins: (GridPoint & { isInput: boolean; negated: boolean; name?: string })[];
}

/** A network of structured ladder or FBD. Its number is the line of the statements that it gives. */
export interface DrawnNetwork {
  title: string;
  shapes: DrawnShape[];
  wires: [GridPoint, GridPoint][];
}

export interface WrittenLabel {
  name: string;
  comment?: string;
}

export interface WrittenPou {
  name: string;
  origin: Origin;
  labels: WrittenLabel[];
  body:
    | { language: 'list'; instructions: Instruction[] }
    | { language: 'st'; statements: Statement[] }
    | { language: 'unread'; reason: string };
  text?: string;
  networks?: DrawnNetwork[];
}

export interface Written {
  globals: WrittenLabel[];
  pous: WrittenPou[];
}
