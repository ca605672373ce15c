// Strings. Here they are JavaScript strings with one character to a byte.
import type { Outcome, Pins, Routines } from '../routine.ts';

/** Every byte of the words, the low one first. */
export function charactersOf(words: number[]): string {
  let characters = '';
  for (const word of words) characters += String.fromCharCode(word & 0xff) + String.fromCharCode((word >> 8) & 0xff);
  return characters;
}

export function textOf(words: number[]): string {
  const characters = charactersOf(words);
  const end = characters.indexOf('\0');
  return end < 0 ? characters : characters.slice(0, end);
}

/** Two characters to a word. An odd one out is paired with a null. */
export function wordsOf(characters: string): number[] {
  const words = [];
  for (let i = 0; i < characters.length; i += 2) {
    words.push(characters.charCodeAt(i) | ((characters.charCodeAt(i + 1) || 0) << 8));
  }
  return words;
}

export function storeText(p: Pins<never, 'Target'>, text: string): void {
  p.Target = wordsOf(`${text}\0`);
}

type Texts<Numbers extends string = never, Arrays extends string = never> = Pins<Numbers, 'Source' | 'Target' | Arrays>;

function storePart(p: Texts, text: string, skipped: number, count: number): Outcome {
  if (skipped < 0 || count < 0 || skipped + count > text.length) return 'range';
  storeText(p, text.slice(skipped, skipped + count));
}

/** For contacts, by operation: negative, zero or positive as the first operand is less, equal or greater. */
export const ORDERS: Record<string, ((pins: Pins<never, 'A' | 'B'>) => number) | undefined> = {
  CompareTexts(p) {
    const [a, b] = [textOf(p.A), textOf(p.B)];
    return a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
  },
};

export const TEXTS: Routines = {
  MoveText: (p: Texts) => storeText(p, textOf(p.Source)),
  JoinTexts: (p: Pins<never, 'A' | 'B' | 'Target'>) => storeText(p, textOf(p.A) + textOf(p.B)),
  ExtendText: (p: Texts) => storeText(p, textOf(p.Target) + textOf(p.Source)),
  MeasureText(p: Pins<'Target', 'Source'>) {
    p.Target = textOf(p.Source).length;
  },
  TextHead: (p: Texts<'Count'>) => storePart(p, textOf(p.Source), 0, p.Count),
  TextTail(p: Texts<'Count'>) {
    const text = textOf(p.Source);
    return storePart(p, text, text.length - p.Count, p.Count);
  },
  TextPart(p: Texts<never, 'Span'>) {
    const text = textOf(p.Source);
    const [start, count] = p.Span;
    if (count === 0) return 'unchanged';
    if (start > text.length) return 'range';
    return storePart(p, text, start - 1, count === -1 ? text.length - start + 1 : count);
  },
  OverwriteText(p: Texts<never, 'Span'>) {
    const [source, { length }, all] = [textOf(p.Source), textOf(p.Target), charactersOf(p.Target)];
    const [start, count] = p.Span;
    if (count === 0) return 'unchanged';
    if (start < 1 || start > length || count < -1 || count > source.length) return 'range';
    const part = source.slice(0, Math.min(count === -1 ? Infinity : count, length - start + 1));
    p.Target = wordsOf(all.slice(0, start - 1) + part + all.slice(start - 1 + part.length));
  },
  SearchText(p: Pins<'Target' | 'Start', 'Wanted' | 'Source'>) {
    const text = textOf(p.Source);
    if (p.Start < 1) return 'unchanged';
    if (p.Start > text.length) return 'data';
    p.Target = text.indexOf(textOf(p.Wanted), p.Start - 1) + 1;
  },
  InsertText(p: Texts<'Start'>) {
    const text = textOf(p.Target);
    if (p.Start < 1 || p.Start > text.length + 1) return 'data';
    storeText(p, text.slice(0, p.Start - 1) + textOf(p.Source) + text.slice(p.Start - 1));
  },
  DeleteText(p: Pins<'Start' | 'Count', 'Target'>) {
    const text = textOf(p.Target);
    const end = p.Start - 1 + p.Count;
    if (p.Start < 1 || p.Start > text.length || p.Count < 0 || end > text.length) return 'data';
    const rest = text.slice(0, p.Start - 1) + text.slice(end);
    // The words that come free are cleared.
    p.Target = wordsOf(rest.padEnd(2 * p.Target.length, '\0'));
  },
};
