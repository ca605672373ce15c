// The timing chart of a difference: what was set before each scan, and each side's values after it.
import { columnsOf } from '../../converters/emit/ladder/text.ts';
import type { Difference } from '../../verify/check/compare.ts';
import type { StimulusScan } from '../../verify/explain/difference.ts';
import { formatTime } from '../../verify/scenario/scenario.ts';
import { html, type Markup } from '../html/markup.ts';

/** A longer stimulus loses its middle. Its scenario has it whole. */
const SHOWN = { first: 5, last: 11 };
const CHARACTER = 6.7;
const [HEIGHT, HIGH, LOW] = [28, 6, 22];
const LEAST_COLUMN = 64;

/** Undefined where the value is not known. */
type Value = number | string | undefined;

interface Lane {
  name: string;
  comment?: string;
  values: Value[];
  isBit: boolean;
  /** The scans in which it differs from the other side. */
  differs?: boolean[];
}

const isBitLike = (name: string, values: Value[]): boolean =>
  !/^(D|W|R|ZR|SD|SW|Z|V|TN|CN|STN|U)[\dA-F]+(\\G\d+)?$/.test(name) &&
  values.every((value) => value === undefined || value === 0 || value === 1);

/** An input stays as it was set. What the program may write itself is known only for the scan that it is set for. */
function stimulusLanes({ stimulus, reachedFrom }: Difference): Lane[] {
  const settings = stimulus.map(({ set, answers }): Record<string, Value> => {
    const hooks = Object.entries(answers).map(([hook, value]) => [`${hook} answers`, value ?? 'nothing']);
    return { ...set, ...Object.fromEntries(hooks) };
  });
  return [...new Set(settings.flatMap(Object.keys))].map((name) => {
    const isInput = /^D?X[\dA-F]+$/.test(name);
    let held: Value = isInput ? 0 : undefined;
    const values = settings.map((set, scan) => {
      if (stimulus[scan].powerCycle || (!isInput && reachedFrom !== 'power-on')) held = undefined;
      return (held = set[name] ?? held);
    });
    return { name, values, isBit: isBitLike(name, values) };
  });
}

function resultLanes({ values, part, comment }: Difference): Lane[] {
  return values.flatMap(({ device, before, after }, i) => {
    const differs = before.map((value, scan) => !Object.is(value, after[scan]));
    const isBit = isBitLike(device, [...before, ...after]) && (i > 0 || part !== 'value');
    const name = i === 0 && part ? `${device} ${part}` : device;
    return [
      { name: `${name} before`, comment: i ? undefined : comment, values: before, isBit, differs },
      { name: `${name} after`, values: after, isBit, differs },
    ];
  });
}

function eventOf({ powerCycle, elapsedMs, interrupts }: StimulusScan, scan: number): string {
  const start = powerCycle ? 'power cycle' : scan ? `+${formatTime(elapsedMs)}` : 'power on';
  return [start, ...interrupts.map((pointer) => `I${pointer}`)].join(', ');
}

export function timingChart(difference: Difference, commentOn: (name: string) => string | undefined): Markup {
  const { stimulus } = difference;
  const all = stimulus.map((_, scan) => scan);
  const isCut = all.length > SHOWN.first + SHOWN.last + 1;
  const scans = isCut ? [...all.slice(0, SHOWN.first), -1, ...all.slice(-SHOWN.last)] : all;
  const set = stimulusLanes(difference).map((lane) => ({ ...lane, comment: commentOn(lane.name) }));
  const lanes = [...set, ...resultLanes(difference)];
  const room = (texts: Value[]): number =>
    Math.ceil(Math.max(...texts.map((one) => columnsOf(String(one ?? '')))) * CHARACTER) + 16;
  const edges = [room(lanes.flatMap(({ name, comment }) => [name, comment]))];
  for (const scan of scans) {
    const texts = scan < 0 ? [''] : [eventOf(stimulus[scan], scan), ...lanes.map(({ values }) => values[scan])];
    edges.push(edges[edges.length - 1] + Math.max(room(texts), scan < 0 ? 0 : LEAST_COLUMN));
  }
  const [width, height] = [edges[edges.length - 1], (lanes.length + 1) * HEIGHT + 4];
  const middle = (column: number): number => (edges[column] + edges[column + 1]) / 2;
  // prettier-ignore
  const text = (content: Value, x: number, y: number, style: string): Markup => html`<text x="${x}" y="${y}" class="${style}">${content}</text>`;

  const drawn = lanes.map(({ name, comment, values, isBit, differs }, row) => {
    const top = (row + 1) * HEIGHT + 4;
    const marks = [
      text(name, 0, top + (comment ? 12 : 18), differs ? 'name start' : 'word start'),
      text(comment, 0, top + 24, 'comment start'),
    ];
    let path = '';
    scans.forEach((scan, column) => {
      const [value, previous, left, right] = [
        values[scan],
        values[scans[column - 1]],
        edges[column],
        edges[column + 1],
      ];
      if (value === undefined) return;
      if (differs?.[scan])
        marks.push(
          html`<rect class="marked" x="${left}" y="${top + 1}" width="${right - left}" height="${HEIGHT - 2}" />`,
        );
      if (isBit) path += `${previous === undefined ? 'M' : 'L'}${left} ${top + (value ? HIGH : LOW)}H${right}`;
      else
        path += `M${left} ${top + HIGH}H${right}M${left} ${top + LOW}H${right}${value === previous ? '' : `M${left} ${top + HIGH}V${top + LOW}`}`;
      if (!isBit || value !== previous || differs?.[scan])
        marks.push(text(isBit ? (value ? 'on' : 'off') : value, middle(column), top + 18, isBit ? 'pin' : 'word'));
    });
    return html`<g>${marks}<path class="trace" d="${path}" /></g>`;
  });
  const heads = scans.map((scan, column) =>
    scan < 0
      ? text('…', middle(column), 12, 'name')
      : [
          text(`scan ${scan + 1}`, middle(column), 12, 'name'),
          text(eventOf(stimulus[scan], scan), middle(column), 25, 'pin'),
        ],
  );
  const rules = `${edges.map((x) => `M${x} 0V${height}`).join('')}M0 ${(set.length + 1) * HEIGHT + 4}H${width}`;
  return html`<svg class="chart" width="${width + 2}" viewBox="0 0 ${width + 2} ${height}">
    <path class="grid" d="${rules}" />
    ${heads}${drawn}
  </svg>`;
}
