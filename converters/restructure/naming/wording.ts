// What the comments of a block's uses say of the block, of each use and of each variable.
import type { CpuProfile } from '../../../model/cpu.ts';
import { locate, type Location } from '../../../model/location.ts';
import type { Expression } from '../../../model/syntax.ts';
import type { DeviceNames } from '../device-names.ts';
import type { Block, Use, Variable } from '../extract/block.ts';
import { headingOf } from '../headings.ts';
import { commonPart, phraseOf, subjectOf, textOf, without, type Phrase } from './phrases.ts';

export interface Wording {
  /** What each use is about, as "Pump 1". */
  subjects: Phrase[];
  /** What they share, as "Pump". */
  subject: Phrase;
  /** The line statement above each use, and what those share. */
  titles: Phrase[];
  title: Phrase;
  /** Whether no other line statement follows, so that the title speaks for the whole use. */
  hasOneTitle: boolean;
  /** By key: what a variable's devices share besides the subject, as "start". */
  variables: Map<string, Phrase>;
  /** The variables whose comments name the subject of their own use. */
  own: Set<string>;
}

/** The device whose comment speaks for a value. A bit of a word or a group of bits has none. */
export function locationOf(cpu: CpuProfile, value: Expression | undefined): Location | undefined {
  if (value?.kind !== 'device' || value.device.bit !== undefined || value.device.digits) return undefined;
  return locate(cpu, value.device);
}

function titleOf({ rungs }: Use): Phrase {
  const statements = rungs[0]?.source[0]?.statements ?? [];
  return phraseOf(headingOf(statements) ?? statements.find((text) => /\p{L}/u.test(text)) ?? '');
}

/** One comment says nothing of the other uses, so most of them must have one. */
function agreed(phrases: (Phrase | undefined)[]): Phrase {
  const present = phrases.filter((phrase) => phrase !== undefined);
  return present.length >= 2 && present.length * 2 > phrases.length ? commonPart(present) : [];
}

export function wordingOf(block: Block, cpu: CpuProfile, names: DeviceNames): Wording {
  const phrasesOf = ({ values }: Variable): (Phrase | undefined)[] =>
    values.map((value) => {
      const location = locationOf(cpu, value);
      const text = location && names.description(location);
      return text ? phraseOf(text) : undefined;
    });
  const table = new Map(block.variables.map((one) => [one.key, phrasesOf(one)]));
  const subjects = block.uses.map((_, i) => subjectOf([...table.values()].map((row) => row[i]).filter((one) => !!one)));
  const titles = block.uses.map(titleOf);
  const filled = (phrases: Phrase[]): (Phrase | undefined)[] => phrases.map((one) => (one.length ? one : undefined));
  const variables = [...table].map(([key, row]): [string, Phrase] => [
    key,
    agreed(row.map((phrase, i) => phrase && without(phrase, subjects[i]))),
  ]);
  const hasSeveralSubjects = new Set(subjects.map(textOf)).size > 1;
  const own = [...table].filter(([, row]) => {
    const naming = row.filter((phrase, i) => phrase && without(phrase, subjects[i]).length < phrase.length);
    return naming.length * 2 > row.length && hasSeveralSubjects;
  });
  return {
    subjects,
    subject: agreed(filled(subjects)),
    titles,
    title: agreed(filled(titles)),
    hasOneTitle: block.uses[0].rungs.slice(1).every(({ source }) => !source[0]?.statements?.length),
    variables: new Map(variables),
    own: new Set(own.map(([key]) => key)),
  };
}
