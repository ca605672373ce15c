// Whether the ladder machine and the emitted ST agree on a program, and the smallest program on which they do not.
import { readListing } from '../../dist/converters/import/listing.js';
import { parseSt } from '../../dist/grammar/st.js';
import { checkTranslation } from '../../dist/verify/check/compare.js';
import { emittedText } from '../convert/emitted.js';

export function listingOf({ cpu, chunks }) {
  return [`; cpu ${cpu}`, ...chunks.flat()].join('\n');
}

/** Undefined if they agree. `judge` may object to the text as well. */
export function faultOf(program, judge = () => undefined, options = {}) {
  try {
    const project = readListing(listingOf(program), 'random');
    const text = emittedText(project, options);
    const { differences, diagnostics } = checkTranslation(project, parseSt(text, 'project.st'), {
      effort: 0.1,
      maxDifferences: 1,
    });
    const gap = diagnostics.find(({ code, origin }) => code === 'not-simulated' && origin);
    return gap
      ? `gap: ${gap.message}`
      : differences.length
        ? `different: ${JSON.stringify(differences[0])}`
        : judge(text);
  } catch (error) {
    return `error: ${error.stack.split('\n').slice(0, 3).join('\n')}`;
  }
}

/** Leaves out chunks, then lines, while the same kind of fault remains. */
export function shrink(program, judge) {
  const kindOf = (candidate) => faultOf(candidate, judge)?.split(':')[0];
  const kind = kindOf(program);
  let { chunks } = program;
  for (const split of [(same) => same, (all) => all.flat().map((line) => [line]), (same) => same]) {
    chunks = split(chunks);
    for (let i = chunks.length - 2; i >= 0; i--) {
      const fewer = chunks.toSpliced(i, 1);
      if (kindOf({ ...program, chunks: fewer }) === kind && (kind !== 'gap' || chunks[i].length > 1)) chunks = fewer;
    }
  }
  return { ...program, chunks };
}
