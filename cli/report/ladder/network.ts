// Draws a network of structured ladder or FBD where its author put each shape.
import { columnsOf, wrap } from '../../../converters/emit/ladder/text.ts';
import type { DrawnNetwork, DrawnShape } from '../../../model/written.ts';
import { html, type Markup } from '../../html/markup.ts';

const [ACROSS, DOWN] = [16, 17];
const CHARACTER = 6.65;
const LINE = 12;
const LEAST_WIDTH = 686;
const COMMENT_COLUMNS = 60;
const LETTERS: Partial<Record<DrawnShape['symbol'], string>> = { set: 'S', reset: 'R' };
const SIGNS: Partial<Record<DrawnShape['symbol'], string>> = {
  closed: 'm-9 6l18 -12',
  negatedCoil: 'm-4 6l8 -12',
  rise: 'm0 6v-12m-3 4l3 -4l3 4',
  fall: 'm0 -6v12m-3 -4l3 4l3 -4',
};

class Sheet {
  path = '';
  readonly marks: Markup[] = [];
  readonly bounds = { left: 0, top: Infinity, right: LEAST_WIDTH, bottom: 0 };

  reach(x: number, y: number): void {
    const { bounds } = this;
    [bounds.left, bounds.right] = [Math.min(bounds.left, x), Math.max(bounds.right, x)];
    [bounds.top, bounds.bottom] = [Math.min(bounds.top, y), Math.max(bounds.bottom, y)];
  }

  text(content: string, x: number, y: number, style: string): void {
    if (!content) return;
    const width = Math.ceil(columnsOf(content) * CHARACTER);
    const left = style.endsWith('end') ? x - width : style.endsWith('start') ? x : x - Math.ceil(width / 2);
    this.reach(left, y - LINE);
    this.reach(left + width, y + 2);
    // prettier-ignore
    this.marks.push(html`<text x="${x}" y="${y}" class="${style}">${content}</text> `);
  }

  box({ text, instance = '', pins }: DrawnShape): void {
    const [xs, ys] = [pins.map(({ x }) => x * ACROSS), pins.map(({ y }) => y * DOWN)];
    const [left, top] = [Math.min(...xs) + 8, Math.min(...ys) - DOWN - 4];
    const [right, bottom] = [Math.max(Math.max(...xs) - 8, left + 4 * ACROSS), Math.max(...ys) + 9];
    this.path += `M${left} ${top}H${right}V${bottom}H${left}z`;
    this.reach(right, bottom);
    this.text(instance, (left + right) / 2, top - 3, 'word');
    this.text(text, (left + right) / 2, top + LINE, 'name');
    pins.forEach(({ isInput, negated, name = '' }, i) => {
      const [edge, away] = isInput ? [left, -1] : [right, 1];
      this.path += `M${xs[i]} ${ys[i]}H${edge + (negated ? 6 * away : 0)}`;
      if (negated) this.path += `a3 3 0 1 0 ${-6 * away} 0a3 3 0 1 0 ${6 * away} 0`;
      this.text(name, edge - 3 * away, ys[i] + 3, isInput ? 'pin start' : 'pin end');
    });
  }

  shape(shape: DrawnShape): void {
    const { symbol, text, left, top, pins } = shape;
    if (pins.length === 0 || symbol === 'comment') {
      const lines = wrap(symbol === 'unknown' ? '(an unknown element)' : text, COMMENT_COLUMNS);
      return lines.forEach((line, i) => this.text(line, left * ACROSS, (top + 1) * DOWN + i * LINE, 'comment start'));
    }
    if (symbol === 'box') return this.box(shape);
    const [first, last] = [Math.min, Math.max].map((pick) => pick(...pins.map(({ x }) => x)) * ACROSS);
    const [middle, y] = [(first + last) / 2, pins[0].y * DOWN];
    if (symbol === 'source') return this.text(text, first - 2, y + 4, 'word end');
    if (symbol === 'sink') return this.text(text, last + 2, y + 4, 'word start');
    const isCoil = ['coil', 'negatedCoil', 'set', 'reset'].includes(symbol);
    const gap = isCoil ? 9 : 5;
    const body = isCoil ? 'm-5 -7q-8 7 0 14m10 0q8 -7 0 -14m-5 7' : 'm-5 -7v14m10 0v-14m-5 7';
    this.path += `M${first} ${y}H${middle - gap}M${middle + gap} ${y}H${last}M${middle} ${y}${body}${SIGNS[symbol] ?? ''}`;
    this.text(LETTERS[symbol] ?? '', middle, y + 4, 'name');
    this.text(text, middle, y - 10, 'word');
    this.reach(last, y + 8);
  }
}

export function networkDrawing({ title, shapes, wires }: DrawnNetwork, number: number): Markup {
  const sheet = new Sheet();
  for (const shape of shapes) sheet.shape(shape);
  const isEmpty = sheet.bounds.top === Infinity;
  const { top, bottom } = sheet.bounds;
  for (const ends of wires) {
    // The rail runs through all the empty rows of a network.
    const isRail = ends.every(({ x }) => x === 1);
    const [a, b] = ends.map(({ x, y }) => [x * ACROSS, isRail ? Math.min(Math.max(y * DOWN, top), bottom) : y * DOWN]);
    sheet.path += `M${a.join(' ')}L${b.join(' ')}`;
    for (const [x, y] of [a, b]) sheet.reach(x, y);
  }
  const { bounds } = sheet;
  const view = [bounds.left - 2, bounds.top - 3, bounds.right - bounds.left + 4, bounds.bottom - bounds.top + 6];
  // prettier-ignore
  return html`<p class="statement"><span class="step">Network ${number}</span> ${title}</p>${
    !isEmpty && html`<svg class="ladder" viewBox="${view.join(' ')}"><path d="${sheet.path}"/>${sheet.marks}</svg>`
  }`;
}
