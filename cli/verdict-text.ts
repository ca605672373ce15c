// The result of a behaviour check as text. Long lists are cut, and the JSON has them whole.
import type { Origin } from '../model/origin.ts';
import type { Comparison, Difference, RungChange, Unexercised } from '../verify/check/compare.ts';
import type { Source, StimulusScan } from '../verify/explain/difference.ts';
import { formatTime } from '../verify/scenario/scenario.ts';
import { percent } from './terminal.ts';

const MOST_LINES = { scans: 8, changes: 40, unexercised: 10 };
const MOST_SETTINGS = 16;
const LONGEST_RUNG = 110;

/** What a changed rung does, the gravest first. */
export const EFFECTS = {
  altered: 'alters behaviour',
  possible: 'may alter behaviour',
  'none-found': 'no effect found',
};

function first(items: string[], most: number, indent = ''): string[] {
  return items.length > most + 1 ? [...items.slice(0, most), `${indent}… and ${items.length - most} more`] : items;
}

/** Keeps both ends, as the outputs of a rung come last. */
function clipped(text: string): string {
  return text.length > LONGEST_RUNG ? `${text.slice(0, LONGEST_RUNG / 2)} … ${text.slice(-LONGEST_RUNG / 2)}` : text;
}

function placeText({ file, program, step, line }: Origin): string {
  if (step !== undefined) return `${program ?? file} step ${step}`;
  return line === undefined ? (program ?? file) : `${file.split(/[\\/]/).at(-1)} line ${line}`;
}

export function sourceText({ drive, origin, text = '', rung }: Source, kind: Difference['kind']): string {
  if (drive === 'compiled') return 'the C program';
  if (!origin) return { value: 'nothing drives it', hardware: 'nothing calls it', fault: 'no fault' }[kind];
  const place = `${placeText(origin)}${text && ': '}${clipped(rung ?? text)}`;
  return drive === 'idle' ? `not ${kind === 'hardware' ? 'called' : 'written'} in this scan by ${place}` : place;
}

function scanText({ powerCycle, set, answers, elapsedMs, interrupts }: StimulusScan, i: number): string {
  const settings = Object.entries(set).map(([name, value]) => `${name}=${value}`);
  const actions = [
    ...(powerCycle ? ['power cycle'] : i > 0 && elapsedMs !== 10 ? [`${formatTime(elapsedMs)} later`] : []),
    ...first(settings, MOST_SETTINGS),
    ...Object.entries(answers).map(([hook, value]) => `${hook} answers ${value ?? 'nothing'}`),
    ...interrupts.map((pointer) => `then interrupt I${pointer}`),
  ];
  return `     scan ${i + 1}: ${actions.join(', ') || 'nothing set'}`;
}

export function headlineOf({ kind, device, part, comment, scan, before, after }: Difference): string {
  const name = [device, part, comment && `"${comment.replace(/\s+/g, ' ')}"`].filter(Boolean).join(' ');
  return {
    value: `${name} is ${before} before and ${after} after, in scan ${scan}`,
    hardware: `Hardware gets ${clipped(String(before))} before and ${clipped(String(after))} after, in scan ${scan}`,
    fault: `Scan ${scan} cannot finish ${before === 'finishes' ? `after: ${after}` : `before: ${before}`}`,
  }[kind];
}

function differenceLines(difference: Difference, i: number): string[] {
  const { kind, sources, consequences } = difference;
  return [
    '',
    `${i + 1}. ${headlineOf(difference)}`,
    ...(difference.certain ? [] : ['   Not certain: it may come from a part that is not simulated.']),
    `   Before: ${sourceText(sources.before, kind)}`,
    `   After:  ${sourceText(sources.after, kind)}`,
    ...(consequences.length ? [`   Also differing: ${first(consequences, 8).join(', ')}`] : []),
    difference.reachedFrom === 'power-on'
      ? '   Reached from power-on with inputs alone:'
      : '   Found only from a forced state, which the machine may never reach:',
    ...first(difference.stimulus.map(scanText), MOST_LINES.scans, '     '),
  ];
}

/** One difference as a sentence, with names for the two sides. */
export function differenceText(
  { kind, device, before, after, sources, stimulus }: Difference,
  ...sides: string[]
): string {
  const [a, b] = [sources.before, sources.after].map((one, i) => `in the ${sides[i]} (${sourceText(one, kind)})`);
  const scans = first(stimulus.map(scanText), MOST_LINES.scans).map((line) => line.trim());
  return `${device} gives ${before} ${a}, and ${after} ${b}, after ${scans.join('; ')}.`;
}

export function verdictLines({
  verdict,
  coverage,
  differences,
  stoppedEarly,
}: Pick<Comparison, 'verdict' | 'coverage' | 'differences'> & { stoppedEarly?: boolean }): string[] {
  return [
    `Verdict: ${verdict} (coverage ${percent(coverage)})`,
    ...differences.flatMap(differenceLines),
    ...(stoppedEarly ? ['', 'The search stopped here. Raise --max-differences to look for more.'] : []),
  ];
}

function changeText({ kind, before, after, effect, differences }: RungChange): string {
  const place = [...new Set([before, after].flatMap((rung) => (rung ? placeText(rung.origin) : [])))].join(' to ');
  if (kind === 'comment') return `  ${place}: comment changed`;
  const numbers = differences.length ? ` (difference ${differences.join(', ')})` : '';
  const signs = kind === 'moved' ? [' '] : ['-', '+'];
  const texts = signs.flatMap((sign, side) => [before, after][side]?.text.replace(/^/, `    ${sign} `) ?? []);
  return [`  ${place}: ${kind}, ${EFFECTS[effect]}${numbers}`, ...texts.map(clipped)].join('\n');
}

export function changeLines({ changes }: Pick<Comparison, 'changes'>): string[] {
  if (!changes) return [];
  if (changes.length === 0) return ['', 'No rung has changed.'];
  const rank = ({ effect }: RungChange): number => Object.keys(EFFECTS).indexOf(effect);
  const lines = changes.toSorted((a, b) => rank(a) - rank(b)).map(changeText);
  return ['', `Rungs that differ: ${changes.length}`, ...first(lines, MOST_LINES.changes, '  ')];
}

export function unexercisedLines(unexercised: Unexercised[]): string[] {
  const never = { true: 'never on', false: 'never off', reached: 'never reached' };
  return [false, true].flatMap((impossible) => {
    const sides = new Map<string, string>();
    for (const one of unexercised.filter((other) => other.impossible === impossible)) {
      const line = `  ${placeText(one.origin)}: ${one.text}, ${never[one.never]}`;
      sides.set(line, sides.has(line) ? '' : ` (${one.side})`);
    }
    if (sides.size === 0) return [];
    if (impossible)
      return ['', `Always on, always off or unreachable by construction: ${sides.size} (--json lists them)`];
    const lines = [...sides].map(([line, side]) => line + side);
    return ['', `Never exercised: ${sides.size}`, ...first(lines, MOST_LINES.unexercised, '  ')];
  });
}
