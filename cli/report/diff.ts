// The report of diff.
import { diffArrays } from 'diff';
import { formatInstruction, type Instruction } from '../../model/ladder.ts';
import type { Origin } from '../../model/origin.ts';
import type { Project } from '../../model/project.ts';
import type { Comparison, RungChange } from '../../verify/check/compare.ts';
import { html, type Content, type Markup } from '../html/markup.ts';
import { page } from '../html/page.ts';
import { badge, figures, sections, type Section } from '../html/parts.ts';
import { percent } from '../terminal.ts';
import { EFFECTS } from '../verdict-text.ts';
import { showDifferences, type ShowSource } from './differences.ts';
import { COVERAGE, DOUBTS, languageOf, MEANINGS, NO_SCRIPT, signOff } from './frame.ts';
import { Drawings } from './ladder/drawings.ts';
import { notices, placeText, unexercisedTables, wordsOf } from './notices.ts';
import { numberedLines, Originals, showPassage, type Passage } from './originals.ts';

const LINES_AROUND = 4;

export interface DiffSide {
  /** As the user gave it. */
  path: string;
  project: Project;
  /** The texts of its ST files, by the name that an origin has for them. */
  texts: Map<string, string>;
}

/** The instructions of each rung that the other lacks. */
function unmatched(passages: (Passage | undefined)[]): Set<Instruction>[] {
  const rungs = passages.map((one) => (one?.kind === 'rung' ? one.instructions : []));
  const [before, after] = rungs.map((rung, side) =>
    rung.map((one) => (passages[side] ? formatInstruction(passages[side].pou.cpu, one) : '')),
  );
  const marked = rungs.map(() => new Set<Instruction>());
  const next = [0, 0];
  for (const { added, removed, count } of diffArrays(before, after)) {
    for (const side of added ? [1] : removed ? [0] : [0, 1]) {
      const own = rungs[side].slice(next[side], (next[side] += count));
      if (added || removed) for (const one of own) marked[side].add(one);
    }
  }
  return marked;
}

export function diffPage(sides: DiffSide[], comparison: Comparison): string {
  const { verdict, coverage, scans, compared, differences, changes, unexercised, diagnostics, stoppedEarly } =
    comparison;
  const drawings = new Drawings();
  const originals = sides.map(({ project }) => new Originals(project));
  const passageAt = (origin: Origin | undefined, side: number): Passage | undefined =>
    origin && (originals[side].rungs.get(origin)?.at(-1) ?? originals[side].at(origin));
  const marks = new Map<Passage | undefined, Set<Instruction>>();

  const showChange = ({ kind, before, after, effect, differences: numbers }: RungChange): Markup => {
    const rungs = [before, after];
    const passages = rungs.map((rung, side) => passageAt(rung?.origin, side));
    if (kind === 'changed') unmatched(passages).forEach((own, side) => marks.set(passages[side], own));
    const halves = rungs.map((rung, side) => {
      const passage = passages[side];
      const drawn = passage
        ? showPassage(drawings, passage, marks.get(passage))
        : rung && html`<pre>${rung.text}</pre>`;
      const place = rung ? placeText(rung.origin) : 'no such rung';
      return html`<div>
        <p class="where"><b>${side ? 'After' : 'Before'}:</b> ${place}</p>
        ${drawn}
      </div>`;
    });
    const links = numbers.map((number) => html` <a href="#difference-${number}">difference ${number}</a>`);
    const title = kind === 'comment' ? 'Comment changed' : `Rung ${kind}: ${EFFECTS[effect]}`;
    return html`<article>
      <h3>${title}${links}</h3>
      <div class="pair">${halves}</div>
    </article>`;
  };
  const rank = ({ effect }: RungChange): number => Object.keys(EFFECTS).indexOf(effect);
  const changed = changes?.toSorted((a, b) => rank(a) - rank(b)).map(showChange);

  const showSource: ShowSource = ({ origin }, side): Content => {
    const passage = passageAt(origin, side);
    const line = origin?.step === undefined ? origin?.line : undefined;
    if (passage?.kind === 'text' && passage.isVerbatim) return numberedLines(passage.lines, passage.line, line);
    if (passage && passage.kind !== 'text') return showPassage(drawings, passage, marks.get(passage));
    const text = origin && sides[side].texts.get(origin.file);
    if (!text || line === undefined) return passage && showPassage(drawings, passage);
    const first = Math.max(line - LINES_AROUND, 1);
    return numberedLines(text.split(/\r\n?|\n/).slice(first - 1, line + LINES_AROUND), first, line);
  };

  const summary = html`${figures([
      ['Verdict', badge(verdict)],
      ['Coverage', percent(coverage)],
      ['Differences', differences.length],
      ...(changes ? [['Rungs that differ', changes.length] as [string, Content]] : []),
      ['Values compared', compared],
      ['Scans', scans],
    ])}
    <p>${MEANINGS[verdict]} ${COVERAGE} Neither side has been run on a PLC.</p>
    ${stoppedEarly && html`<p>The search stopped here. Raise <code>--max-differences</code> to look for more.</p>`}
    ${diagnostics.filter(({ code }) => DOUBTS.includes(code)).map((one) => html`<p class="flag">${wordsOf(one)}</p>`)}
    ${signOff()}`;
  const missed = unexercised.filter(({ impossible }) => !impossible);
  const parts: (Section | false | undefined)[] = [
    { id: 'verdict', title: 'Verdict', body: summary },
    changed && {
      id: 'changes',
      title: 'Changed rungs',
      count: changed.length,
      body: changed.length ? [NO_SCRIPT, changed] : html`<p class="quiet">No rung has changed.</p>`,
    },
    {
      id: 'differences',
      title: 'Differences',
      count: differences.length,
      body: showDifferences(differences, sides[0].project, showSource),
    },
    !stoppedEarly && {
      id: 'unexercised',
      title: 'Never exercised',
      count: missed.length,
      body: unexercisedTables(unexercised, ({ origin, side }) => `${placeText(origin)} (${side})`),
    },
    { id: 'notices', title: 'Notices', count: diagnostics.length, body: notices(diagnostics, placeText) },
  ];
  const title = `Comparison: ${[...new Set(sides.map(({ project }) => project.name))].join(' and ')}`;
  const header = html`<h1>${title}</h1>
    <p>Before: ${sides[0].path}<br />After: ${sides[1].path}</p>`;
  return page({
    title,
    body: [
      sections(
        header,
        parts.filter((part) => !!part),
      ),
      drawings.data(),
    ],
    assets: ['report/report.css', 'report/ladder/ladder.browser.js'],
    language: languageOf(sides[0].project),
  });
}
