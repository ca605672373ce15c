// Paints the rungs that drawings.ts laid out: a few at a time, so that the page answers at once, and all before a print.
const drawings = JSON.parse(document.getElementById('drawings').textContent);
const unpainted = [...document.querySelectorAll('[data-rung]')].reverse();

const UNIT = 40;
const MARGIN = 44;
const LINE = 12;
const CHARACTER = { word: 6.65, comment: 5.4 };
const SLICE_MS = 25;
const IN_LINE = new Set(['test', 'coil', 'box']);
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\ud800-\udbff]/g;

const BARS = 'm-5 -7v14m10 0v-14m-5 7';
const SLASH = 'm-9 6l18 -12m-9 6';
const UP = 'm0 6v-12m-3 4l3 -4l3 4m-3 2';
const DOWN = 'm0 -6v12m-3 -4l3 4l3 -4m-3 -2';
/** Each starts and ends at the middle of its cell. */
const SIGNS = {
  open: BARS,
  closed: BARS + SLASH,
  rise: BARS + UP,
  fall: BARS + DOWN,
  notRise: BARS + UP + SLASH,
  notFall: BARS + DOWN + SLASH,
  invert: 'm-6 8l12 -16',
  resultRise: 'm0 9v-18m-4 5l4 -5l4 5',
  resultFall: 'm0 -9v18m-4 -5l4 5l4 -5',
  begin: 'm6 -12q-4 0 -4 4v4q0 4 -4 4q4 0 4 4v4q0 4 4 4',
  end: 'm-6 -12q4 0 4 4v4q0 4 4 4q-4 0 -4 4v4q0 4 -4 4',
};

const asText = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const columnsOf = (text) => text.length + (text.match(WIDE)?.length ?? 0);

/** The lines keep their blanks, so that together they are the text, for a search. */
function wrapped(text, pixels, kind) {
  const room = Math.floor(pixels / CHARACTER[kind]);
  if (columnsOf(text) <= room) return text ? [text] : [];
  const lines = [''];
  for (const word of text.match(/[!-~\u00a1-\u052f]+|./gsu)) {
    for (const piece of word.length > room ? word : [word]) {
      if (piece !== ' ' && columnsOf(lines.at(-1) + piece) > room) lines.push('');
      lines[lines.length - 1] += piece;
    }
  }
  return lines;
}

function textAt(lines, x, y, style) {
  if (lines.length === 0) return '';
  const spans = lines.map((line, i) => `<tspan x="${x}" y="${y + i * LINE}">${asText(line)}</tspan>`);
  return `<text class="${style}">${spans.join('')}</text>\n`;
}

/** A cell with its texts wrapped, and the room that it needs above and below its wire. */
function measured([symbol, column, row, span, indexes, note = '', isMarked]) {
  const [left, width] = [MARGIN + column * UNIT, span * UNIT];
  const isInLine = IN_LINE.has(symbol);
  let x = left;
  const words = indexes.map((index) => {
    const [text, comment, units] = drawings.words[index];
    const own = indexes.length === 1 ? width : units * UNIT;
    x += own;
    return { x: x - own / 2, lines: wrapped(text, own - 4, 'word'), comment: wrapped(comment, own - 6, 'comment') };
  });
  const most = (key) => Math.max(0, ...words.map((word) => word[key].length));
  const notes = wrapped(note, Math.max(width, 6 * UNIT), 'comment');
  const depth = isInLine ? 9 + (most('lines') - 1) * LINE : 8;
  const above =
    isInLine || symbol === 'pointer' ? 13 + notes.length * LINE : 12 + (most('lines') + notes.length) * LINE;
  const below = depth + most('comment') * LINE + 5;
  return { symbol, row, left, width, words, notes, isInLine, depth, above, below, isMarked };
}

function outline({ symbol, left, width, depth }, y) {
  const [start, end, height] = [left + 3, left + width - 3, depth + 9];
  const [leads, top] = [`M${left} ${y}h3M${end} ${y}h3`, y - 9];
  if (symbol !== 'coil') return `${leads}M${start + 4} ${top}h-4v${height}h4M${end - 4} ${top}h4v${height}h-4`;
  return `${leads}M${start + 5} ${top}q-10 ${height / 2} 0 ${height}M${end - 5} ${top}q10 ${height / 2} 0 ${height}`;
}

function strokes(cell, y) {
  const { symbol, left, width } = cell;
  const middle = left + width / 2;
  if (cell.isInLine) return outline(cell, y);
  if (symbol === 'pointer') return '';
  if (symbol === 'to') return `M${left} ${y}h26m-6 -4l6 4l-6 4`;
  if (symbol === 'from') return `M${left + 8} ${y - 4}l6 4l-6 4m6 -4H${left + width}`;
  const gap = SIGNS[symbol].startsWith(BARS) ? 5 : 0;
  return `M${left} ${y}H${middle - gap}M${middle + gap} ${y}H${left + width}M${middle} ${y}${SIGNS[symbol]}`;
}

function texts({ symbol, left, width, words, notes, isInLine, depth, above }, y) {
  const isBeside = isInLine || symbol === 'pointer';
  const parts = words.map(({ x, lines, comment }, i) => {
    const isName = symbol === 'pointer' || (i === 0 && (symbol === 'box' || symbol === 'test'));
    const style = isName || symbol === 'to' || symbol === 'from' ? 'name' : 'word';
    const top = isBeside ? y + 4 : y - 11 - (lines.length - 1) * LINE;
    return textAt(lines, x, top, style) + textAt(comment, x, y + depth + LINE - 1, 'comment');
  });
  const isAtEnd = symbol === 'coil' || symbol === 'box';
  return (
    parts.join('') +
    textAt(notes, isAtEnd ? left + width - 4 : left + 4, y - above + LINE, isAtEnd ? 'note end' : 'note')
  );
}

/** Below an MC, the left rail passes through the contact of its zone. */
function zoneOf(cells) {
  const control = cells.find(({ symbol, words }) => symbol === 'box' && words[0].lines[0] === 'MC');
  return control?.words.slice(1).map(({ lines }) => lines.join(''));
}

function svgOf([step, columns, wires, given]) {
  const cells = given.map(measured);
  const rows = [];
  for (const { row, above, below } of cells) {
    rows[row] = { above: Math.max(rows[row]?.above ?? 0, above), below: Math.max(rows[row]?.below ?? 0, below) };
  }
  let height = 0;
  const levels = Array.from(rows, ({ above, below } = { above: 10, below: 10 }) => (height += above + below) - below);
  const right = MARGIN + columns * UNIT;
  let path = cells.map((cell) => strokes(cell, levels[cell.row])).join('');
  for (let i = 0; i < wires.length; i += 4) {
    const [x1, y1, x2, y2] = wires.slice(i, i + 4);
    path += `M${MARGIN + x1 * UNIT} ${levels[y1]}L${MARGIN + x2 * UNIT} ${levels[y2]}`;
  }
  let words = cells.map((cell) => texts(cell, levels[cell.row])).join('');
  let rails = `M${MARGIN} 0v${height}`;
  const zone = zoneOf(cells);
  if (zone?.length === 2) {
    rails += `v6m-8 0h16m-16 8h16m-8 0v8`;
    words +=
      textAt([zone[0]], MARGIN - 12, height + 14, 'word end') +
      textAt([zone[1]], MARGIN + 12, height + 14, 'word start');
    height += 22;
  }
  const frames = cells
    .filter(({ isMarked }) => isMarked)
    .map(({ left, width, row, above, below }) => {
      return `<rect class="marked" x="${left + 1}" y="${levels[row] - above + 1}" width="${width - 2}" height="${above + below - 2}"/>`;
    });
  return `<svg class="ladder" viewBox="0 0 ${right + 2} ${height}">${frames.join('')}<path class="rail" d="${rails}M${right} 0v${height}"/><path d="${path}"/>${textAt([String(step)], MARGIN - 6, (levels[0] ?? 0) + 4, 'step end')}${words}</svg>`;
}

function paintUntil(deadline) {
  while (unpainted.length && performance.now() < deadline) {
    const holder = unpainted.pop();
    holder.innerHTML = svgOf(drawings.rungs[holder.dataset.rung]);
  }
  if (unpainted.length) setTimeout(() => paintUntil(performance.now() + SLICE_MS));
}

export function paintAll() {
  paintUntil(Infinity);
}

addEventListener('beforeprint', paintAll);
paintUntil(performance.now() + SLICE_MS);
