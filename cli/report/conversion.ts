// The HTML report of convert.
import { CODES, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { groupBy } from '../../model/groups.ts';
import { inspect, type Finding } from '../../verify/inspect/inspect.ts';
import type { DetailedConversion } from '../conversion.ts';
import { html, type Content, type Markup } from '../html/markup.ts';
import { page } from '../html/page.ts';
import { badge, figures, sections, table, type Section } from '../html/parts.ts';
import type { Reference } from '../source-check.ts';
import type { TargetName } from '../targets/names.ts';
import { percent } from '../terminal.ts';
import { crossReference } from './cross-reference.ts';
import { showDifferences } from './differences.ts';
import { COVERAGE, DOUBTS, languageOf, MEANINGS, signOff } from './frame.ts';
import { Drawings } from './ladder/drawings.ts';
import { NEVER, notices, placeText, unexercisedTables, wordsOf, type ShowPlace } from './notices.ts';
import { Originals, showPassage, type Place } from './originals.ts';
import { showBlocks, showProgram, type Flag } from './program.ts';
import { align, type Alignment, type Row } from './rows.ts';

const TARGET_TITLES: Record<TargetName, string> = {
  iec: 'IEC 61131-3 structured text',
  gxworks2: 'a GX Works2 structured project',
  gxworks3: 'a GX Works3 project',
  ladder: 'structured ladder in PLCopen XML',
  c: 'C',
  list: 'instruction lists',
};

const REFERENCES: Record<Reference, string> = {
  input: 'the original program',
  'stored-code': 'the code that GX Works compiled and stored in the project',
  'own-list': 'the source, and that against a list from gxlift’s own compiler',
  source: 'the source as gxlift reads it, and nothing independent of that',
};

/** `gxlift inspect` lists the rest. */
const MOST_PLACES = 30;
const LONGEST_FLAG = 240;

function showFindings(findings: Finding[], show: ShowPlace): Content {
  if (findings.length === 0) return html`<p class="quiet">None.</p>`;
  const row = ({ message, places }: Finding): Markup => {
    const links = places.slice(0, MOST_PLACES).map((place, i) => [i > 0 && ', ', show(place)]);
    const more = places.length > MOST_PLACES && ` and ${places.length - MOST_PLACES} more`;
    // prettier-ignore
    return html`<tr><td>${message}<td>${links}${more}`;
  };
  return [...groupBy(findings, ({ code }) => code).values()].map((group) => {
    const [{ code, severity, cause, cure }] = group;
    return html`<h3>${code} <span class="count">${severity}, ${group.length}</span></h3>
      <p class="quiet">${cause} ${cure}</p>
      <table class="halves">
        ${group.map(row)}
      </table>`;
  });
}

function flagsOf(
  { conversion }: DetailedConversion,
  findings: Finding[],
  rowAt: (place: Place) => Row | undefined,
): Map<Row, Flag[]> {
  const flags = new Map<Row, Flag[]>();
  const flag = (place: Place | undefined, kind: Flag['kind'], content: Content): void => {
    const row = place && rowAt(place);
    const own = row && (flags.get(row) ?? flags.set(row, []).get(row));
    if (!own?.some((one) => one.content === content)) own?.push({ kind, content });
  };
  const short = (text: string): string => (text.length > LONGEST_FLAG ? `${text.slice(0, LONGEST_FLAG)}…` : text);
  conversion.blocks.forEach(({ name, uses }, i) => {
    for (const { origin } of uses) flag(origin, 'block', html`Extracted into <a href="#block-${i + 1}">${name}</a>`);
  });
  for (const one of conversion.diagnostics) {
    const isPlaced = (one.origin?.step ?? one.origin?.line) !== undefined;
    if (one.severity === 'manual' && isPlaced) flag(one.origin, 'manual', `Manual work: ${wordsOf(one)}`);
    if (one.code === 'near-copy') flag(one.origin, 'finding', `Near copy: ${wordsOf(one)}`);
  }
  for (const { message, places } of findings.filter(({ code }) => CODES[code].severity !== 'info'))
    for (const place of places) flag(place, 'finding', `Finding: ${short(message)}`);
  for (const { origin, text, never, impossible } of conversion.unexercised)
    if (!impossible) flag(origin, 'unexercised', `In the check, ${text} was ${NEVER[never]}.`);
  return flags;
}

function summaryOf({ conversion }: DetailedConversion, manual: Diagnostic[], rules: Diagnostic[]): Markup {
  const { verdict, coverage, status, reference, instructions, extraction, diagnostics } = conversion;
  const said = (codes: string[]): string[] => diagnostics.filter(({ code }) => codes.includes(code)).map(wordsOf);
  const doubts = said(DOUBTS);
  return html`${figures([
      ['Verdict', badge(verdict)],
      ['Coverage', percent(coverage)],
      ['Status', badge(status)],
      ['Manual work', html`<a href="#manual">${manual.length}</a>`],
      ['Unconfirmed rules', html`<a href="#rules">${rules.length}</a>`],
      ['Instructions', instructions],
      ['Of those in blocks', html`<a href="#blocks">${extraction.instructions}</a>`],
    ])}
    <p>
      ${MEANINGS[verdict]} The output was read back and checked against ${REFERENCES[reference]}.
      ${said(['checked-against']).join(' ')}
    </p>
    <p class="quiet">${COVERAGE} The output has not been run on a PLC.</p>
    ${doubts.slice(0, 5).map((text) => html`<p class="flag">${text}</p>`)} ${signOff()}`;
}

/** The passages of the original, each with its code. */
export function alignmentOf({
  conversion,
  project,
  listings,
}: DetailedConversion): Alignment & { originals: Originals } {
  const originals = new Originals(project);
  return { ...align(originals, listings, conversion.blocks), originals };
}

export function conversionPage(detailed: DetailedConversion, target: TargetName): string {
  const { conversion, project } = detailed;
  const { diagnostics, differences, unexercised, passes, blocks, files } = conversion;
  const alignment = alignmentOf(detailed);
  const { originals, rowOf } = alignment;
  const rowAt = (place: Place): Row | undefined => rowOf.get(originals.at(place));
  const show: ShowPlace = (place) => {
    const row = rowAt(place);
    return row ? html`<a href="#${row.id}">${placeText(place)}</a>` : placeText(place);
  };
  const drawings = new Drawings();
  const inspection = inspect(project);
  const findings = inspection.findings.filter(({ code }) => code !== 'unconfirmed-rule');
  const kinds = groupBy(diagnostics, ({ severity, code }): string =>
    severity === 'manual'
      ? severity
      : ['near-copy', 'unconfirmed-rule', 'checked-against'].includes(code)
        ? code
        : 'other',
  );
  const [manual, copies, rules, others] = ['manual', 'near-copy', 'unconfirmed-rule', 'other'].map(
    (kind) => kinds.get(kind) ?? [],
  );
  const explained = (about: string, body: Content): Content => [html`<p class="quiet">${about}</p>`, body];
  const differing = showDifferences(differences, project, ({ origin }, side) => {
    const passage = side === 0 && origin && originals.at(origin);
    return passage && showPassage(drawings, passage);
  });
  const parts: Section[] = [
    { id: 'verdict', title: 'Verdict', body: summaryOf(detailed, manual, rules) },
    ...(differences.length
      ? [{ id: 'differences', title: 'Differences', count: differences.length, body: differing }]
      : []),
    { id: 'manual', title: 'Manual work', count: manual.length, body: notices(manual, show, { isChecklist: true }) },
    { id: 'program', title: 'Program', body: showProgram(alignment, drawings, flagsOf(detailed, findings, rowAt)) },
    { id: 'blocks', title: 'Blocks', count: blocks.length, body: showBlocks(alignment, show) },
    {
      id: 'near-copies',
      title: 'Near copies',
      count: copies.length,
      body: explained(
        'Logic that differs from its siblings in one contact or device. It was converted as it is.',
        notices(copies, show, { cure: false }),
      ),
    },
    { id: 'findings', title: 'Findings', count: findings.length, body: showFindings(findings, show) },
    {
      id: 'cross-reference',
      title: 'Cross-reference',
      ...crossReference(inspection, files, (place) => rowAt(place)?.id),
    },
    {
      id: 'rules',
      title: 'Unconfirmed CPU rules',
      count: rules.length,
      body: explained(
        'Both sides of the check follow these rules, so it cannot catch one that is wrong.',
        notices(rules, show, { cure: false }),
      ),
    },
    {
      id: 'unexercised',
      title: 'Never exercised',
      count: unexercised.filter(({ impossible }) => !impossible).length,
      body: unexercisedTables(unexercised, ({ origin }) => show(origin)),
    },
    {
      id: 'notices',
      title: 'Notices',
      count: others.length,
      body: [
        notices(others, show),
        passes.length > 0 &&
          table(
            ['Pass', 'What it did'],
            passes.map(({ pass, summary }) => [pass, summary]),
          ),
      ],
    },
  ];
  const header = html`<h1>${project.name}</h1>
    <p>${project.cpu.name}, converted by gxlift to ${TARGET_TITLES[target]}</p>`;
  return page({
    title: `${project.name}: conversion`,
    body: [sections(header, parts), drawings.data()],
    assets: ['report/report.css', 'report/ladder/ladder.browser.js', 'report/search.browser.js'],
    language: languageOf(project),
  });
}
