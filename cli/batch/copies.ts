// Tells a backup or a revision of a list from a further program of the same project.
import type { ListFacts } from './recognise.ts';

const WORDS = 'copy|kopie|copia|copie|old|bak|backup|orig|original|new|final';
const MARK = String.raw`(?:${WORDS})\d*|(?:v|ver|rev)\.?\d[\d.]*|(?:19|20)\d\d(?:[-_.]?\d\d)*|\d{6,}`;
const CJK_MARK = 'のコピー|コピー|副本|複製|复件|복사본|旧|舊';
const GAP = String.raw`[\s_.()-]`;
const AT_END = new RegExp(String.raw`(?:(?:^|${GAP})(?:${MARK})|${CJK_MARK}|\(\d+\)|\.csv|old|bak)${GAP}*$`, 'i');
const AT_START = new RegExp(`^${GAP}*(?:(?:${MARK})(?: (?:of|von|de|di))?${GAP}|${CJK_MARK})`, 'i');
const SHARED_BY_COPIES = 0.7;

/** "Copy of MAIN", "MAIN_old" and "MAIN (2)" all give MAIN. */
export function withoutCopyMarks(stem: string): string {
  const shorter = stem.replace(AT_END, '').replace(AT_START, '');
  return shorter === stem ? stem : withoutCopyMarks(shorter.replace(/^[\s_.~-]+|[\s_.(-]+$/g, ''));
}

function areMostlyShared(a: Set<string>, b: Set<string>): boolean {
  const most = Math.max(a.size, b.size);
  return most > 2 && [...a].filter((one) => b.has(one)).length >= most * SHARED_BY_COPIES;
}

/** Two programs of one CPU neither repeat each other nor drive the same coils. */
export function areAlike(a: ListFacts, b: ListFacts): boolean {
  return areMostlyShared(a.pairs, b.pairs) || areMostlyShared(a.coils, b.coils);
}
