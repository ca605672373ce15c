// The two ways from the selector of a CASE, `k`, to its arm. Choices are sorted, and do not overlap.
import type { Bounds } from '../../model/types.ts';
import { isShort, type Cuts } from './cuts.ts';

export type Choice = Bounds & { text: string };

/** In one switch. */
export const MOST_CASES = 32;
const LONGEST_TABLE = 1 << 20;
/** Keeps a few values that lie far apart from taking a large table. */
const ENTRIES_PER_CHOICE = 1024;

/** Through a table, where there are many choices and few different texts, as in an accessor. */
export function lookUp(choices: Choice[], fallback: string, tables: Uint8Array[]): string | undefined {
  const [low, high] = [choices[0].first, choices[choices.length - 1].last];
  if (choices.length <= MOST_CASES || high - low >= Math.min(LONGEST_TABLE, ENTRIES_PER_CHOICE * choices.length))
    return undefined;
  const numbers = new Map([...new Set(choices.map(({ text }) => text))].map((text, i) => [text, i + 1]));
  if (numbers.size > MOST_CASES) return undefined;
  const cases = [...numbers].map(([text, number]) => `case ${number}:${text}break;`).join('');
  if (!isShort(cases)) return undefined;
  const table = new Uint8Array(high - low + 1);
  for (const { first, last, text } of choices) table.fill(numbers.get(text) ?? 0, first - low, last - low + 1);
  return `switch(k>=${low}&&k<=${high}?j${tables.push(table) - 1}[k-(${low})]:0){${cases}default:${fallback}}`;
}

/** A binary search down to short switches. */
export function search(choices: Choice[], fallback: string, cuts: Cuts): string {
  const [{ first, last, text }] = choices;
  if (choices.length === 1) return `if(k>=${first}&&k<=${last}){${text}}else{${fallback}}`;
  if (choices.length <= MOST_CASES && choices.every((choice) => choice.first === choice.last)) {
    const cases = choices.map((choice) => `case ${choice.first}:${choice.text}break;`).join('');
    if (isShort(cases)) return `switch(k){${cases}default:${fallback}}`;
  }
  const middle = choices.length >> 1;
  const halves = [choices.slice(0, middle), choices.slice(middle)].map((half) => search(half, fallback, cuts));
  const [low, high] = isShort(halves.join('')) ? halves : halves.map((half) => cuts.outline(half));
  return `if(k<${choices[middle].first}){${low}}else{${high}}`;
}
