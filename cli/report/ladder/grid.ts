// Lays a circuit out on a grid. The left rail is at x = 0, and the outputs stand at the right rail.
import type { Element, Part } from './circuit.ts';

/** In grid units. A contact takes two. */
export const USUAL_WIDTH = 16;
/** A rung is drawn smaller up to this width, and wrapped beyond it. */
const WRAP_WIDTH = 20;
const LEAST_GAIN = 5;
const LINK_WIDTH = 1;

/** It takes power at (x, y) and passes it on at (x + width, y). */
export interface Cell extends Element {
  x: number;
  y: number;
  width: number;
  /** The same for a `to` and its `from`. */
  link?: number;
}

export type Wire = [x1: number, y1: number, x2: number, y2: number];

export interface Grid {
  width: number;
  cells: Cell[];
  wires: Wire[];
}

/** Where the power leaves, and the room that was taken. */
interface Placed {
  x: number;
  y: number;
  right: number;
  bottom: number;
}

const isOutput = ({ symbol }: Element): boolean => symbol === 'coil' || symbol === 'box';

export function gridOf(circuit: Part[], widthOf: (element: Element) => number): Grid {
  const [cells, wires] = [new Array<Cell>(), new Array<Wire>()];
  let links = 0;
  const wire = (...ends: Wire): unknown => (ends[0] !== ends[2] || ends[1] !== ends[3]) && wires.push(ends);
  const widths = new Map<Part, number>();
  const unwrapped = (part: Part): number => {
    const width =
      widths.get(part) ??
      (part.kind === 'element'
        ? widthOf(part)
        : Math.max(...part.branches.map((parts) => parts.reduce((total, one) => total + unwrapped(one), 0))));
    widths.set(part, width);
    return width;
  };

  const place = (part: Part, x: number, y: number): Placed => {
    if (part.kind === 'element') {
      const width = unwrapped(part);
      cells.push({ kind: 'element', symbol: part.symbol, instruction: part.instruction, x, y, width });
      return { x: x + width, y, right: x + width, bottom: y + 1 };
    }
    let [lastRow, bottom] = [y, y];
    const ends = part.branches.map((parts) => {
      const end = series(parts, x, bottom);
      [lastRow, bottom] = [bottom, end.bottom];
      return end;
    });
    const right = Math.max(...ends.map((end) => end.right));
    wire(x, y, x, lastRow);
    if (part.kind === 'parallel') {
      for (const end of ends) wire(end.x, end.y, right, end.y);
      wire(right, ends[0].y, right, ends[ends.length - 1].y);
    }
    return { x: right, y: ends[0].y, right, bottom };
  };

  const series = (parts: Part[], left: number, top: number): Placed => {
    let [x, y, right, bottom] = [left, top, left, top + 1];
    for (const part of parts) {
      if (x + unwrapped(part) > WRAP_WIDTH && x - left >= LEAST_GAIN) {
        const link = { kind: 'element', width: LINK_WIDTH, link: ++links } as const;
        cells.push({ ...link, symbol: 'to', x, y }, { ...link, symbol: 'from', x: left, y: bottom });
        right = Math.max(right, x + LINK_WIDTH);
        [x, y] = [left + LINK_WIDTH, bottom];
      }
      const placed = place(part, x, y);
      [x, y, right, bottom] = [placed.x, placed.y, Math.max(right, placed.right), Math.max(bottom, placed.bottom)];
    }
    return { x, y, right, bottom };
  };

  const width = Math.max(series(circuit, 0, 0).right, USUAL_WIDTH);
  for (const cell of cells.filter(isOutput)) {
    wire(cell.x, cell.y, width - cell.width, cell.y);
    cell.x = width - cell.width;
  }
  return { width, cells, wires };
}
