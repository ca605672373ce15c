// Comments as lists of words, and what several of them have in common.
//
//     "Pump 1 start", "Pump 2 start"   →  Pump start
//     "プレス1 下降弁", "プレス2 下降弁"   →  プレス 下降弁, which the glossary reads as PressDownValve
import { latinWords, pascalCase } from '../../../model/names.ts';
import { GLOSSARY, LONGEST_ENTRY } from './glossary.ts';

/** A Latin word, a number, an entry of the glossary, or one other character of a script without spaces. */
export interface Word {
  text: string;
  /** Whether something lies between it and the word before. */
  spaced: boolean;
  /** Absent where we cannot read it. */
  ascii?: string;
  /** The same for words that read alike. */
  key: string;
}

export type Phrase = Word[];

const MOST_WORDS = 40;
const UNSPACED = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}]/u;
const WORD = /^(?:\d+|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[+-](?![\p{L}\d+-])|\p{L}\p{M}*)/u;
const NEGATION = /^(no|not|non|without|khong|off|未|不|無|无|非|否|미|불|비|안)$/i;
const FILLER = /^(a|an|the|of|to|for|and|or|in|on|at|by|is|no|not|with|from|nr|の|第|번|號|号)$/i;

function wordAt(text: string): Pick<Word, 'text' | 'ascii'> | undefined {
  if (UNSPACED.test(text[0])) {
    for (let length = Math.min(LONGEST_ENTRY, text.length); length > 0; length--) {
      const ascii = GLOSSARY.get(text.slice(0, length));
      if (ascii) return { text: text.slice(0, length), ascii };
    }
  }
  const word = WORD.exec(text)?.[0];
  if (!word) return undefined;
  if (/^[+-]$/.test(word)) return { text: word, ascii: word === '+' ? 'Plus' : 'Minus' };
  return { text: word, ascii: /^[\dA-Za-z]+$/.test(word) ? word : latinWords(word).join('') || undefined };
}

export function phraseOf(comment: string): Phrase {
  const text = comment.normalize('NFKC').replace(/\s[+-]+\s|[+-]{2,}/g, ' ');
  const phrase: Phrase = [];
  for (let at = 0, spaced = false; at < text.length && phrase.length < MOST_WORDS;) {
    const word = wordAt(text.slice(at));
    if (word) phrase.push({ text: word.text, ascii: word.ascii, spaced, key: (word.ascii ?? word.text).toUpperCase() });
    spaced = !word;
    at += word?.text.length ?? 1;
  }
  return phrase;
}

function isNumber({ text }: Word): boolean {
  return /^\d/.test(text);
}

/** The longest list of words that both have in the same order. */
function shared(a: Phrase, b: Phrase): Phrase {
  let row: number[][] = Array.from({ length: b.length + 1 }, () => []);
  a.forEach((word, i) => {
    const next: number[][] = [[]];
    b.forEach((other, j) => {
      const longer = next[j].length >= row[j + 1].length ? next[j] : row[j + 1];
      next.push(word.key === other.key ? [...row[j], i] : longer);
    });
    row = next;
  });
  return row[b.length].map((i, n, kept) => ({ ...a[i], spaced: a[i].spaced || kept[n - 1] !== i - 1 }));
}

function negations(phrase: Phrase): number {
  // "No. 2" negates nothing.
  const isNumbering = (i: number): boolean =>
    /^no$/i.test(phrase[i].text) && !!phrase[i + 1] && isNumber(phrase[i + 1]);
  return phrase.filter((word, i) => NEGATION.test(word.ascii ?? word.text) && !isNumbering(i)).length;
}

/** What all the phrases say. It is empty where that is too little, or leaves out a "not". */
export function commonPart(phrases: Phrase[]): Phrase {
  if (phrases.length === 0) return [];
  const common = phrases.reduce(shared);
  const isWhole = phrases.every((phrase) => phrase.length === common.length);
  const letters = common.filter((word) => !isNumber(word) && !FILLER.test(word.text)).map(({ text }) => text);
  const isTelling = letters.join('').length > 1 || (letters.length === 1 && (isWhole || GLOSSARY.has(letters[0])));
  if (!isTelling || phrases.some((phrase) => negations(phrase) > negations(common))) return [];
  // The "No" of "No. 1" and "No. 2" goes with its number, as does the S of S1 and S2.
  const lostNumber = (word: Word): boolean => {
    const after = phrases[0][phrases[0].findIndex((one) => one.key === word.key) + 1];
    return !!after && isNumber(after) && !common.some((one) => one.text === after.text);
  };
  const isNumbering = (word: Word): boolean =>
    /^(번|號|号)$/.test(word.text) || (/^(no|nr|[a-z]|第)$/i.test(word.text) && lostNumber(word));
  return isWhole ? common : common.filter((word) => !isNumbering(word));
}

function positionOf(part: Phrase, phrase: Phrase): number {
  return phrase.findIndex((_, at) => part.every((word, i) => phrase[at + i] && phrase[at + i].key === word.key));
}

export function without(phrase: Phrase, part: Phrase): Phrase {
  const at = positionOf(part, phrase);
  return at < 0 ? phrase : phrase.toSpliced(at, part.length);
}

/** What the phrases are about: the longest run of words that most of them have, as "Pump 1". */
export function subjectOf(phrases: Phrase[]): Phrase {
  const needed = Math.max(2, Math.floor(phrases.length / 2) + 1);
  let best: Phrase = [];
  for (const phrase of phrases) {
    for (let at = 0; at + best.length < phrase.length; at++) {
      while (at + best.length < phrase.length) {
        const run = phrase.slice(at, at + best.length + 1);
        if (phrases.filter((other) => positionOf(run, other) >= 0).length < needed) break;
        best = run;
      }
    }
  }
  return best;
}

export function textOf(phrase: Phrase): string {
  return phrase.map(({ text, spaced }, i) => (spaced && i > 0 ? ` ${text}` : text)).join('');
}

/**
 * The phrase as a name; empty unless every word of it can be read. Initials alone, as in "MA" or "PB", are too
 * little for a name, but enough for a tag that tells one use from another.
 */
export function nameOf(phrase: Phrase, purpose: 'name' | 'tag' = 'name'): string {
  const words = phrase.flatMap(({ ascii }) => ascii ?? []);
  const isTelling = purpose === 'tag' || words.some((word) => /^([a-z]{3}|up$|ok$)/i.test(word));
  if (words.length < phrase.length || !isTelling) return '';
  if (purpose === 'tag' && words.length === 1 && isNumber(phrase[0])) return words[0];
  return pascalCase(words.map((word) => (/^[A-Z]{3,}$/.test(word) ? word.toLowerCase() : word)));
}
