// index.html: every project of an archive in one table, and what they have in common.
import { CODES } from '../../model/diagnostics/diagnostic.ts';
import { html, pathLink, type Content, type Markup } from '../html/markup.ts';
import { page } from '../html/page.ts';
import { badge, figures, sections, table } from '../html/parts.ts';
import { percent } from '../terminal.ts';
import { pathsOf, type Group } from './relatives.ts';
import { isObstacle, mainObstacle, shareExtracted } from './row.ts';
import type { Summary } from './summary.ts';

type Project = Summary['projects'][number];
type Link = (path: string) => Content;

const REPORT = 'report.html';
const MOST_CANDIDATES = 200;
const MOST_NAMES = 4;
const LONGEST_MESSAGE = 400;

interface Column {
  heading: string;
  cell: (row: Project) => Content;
  /** What a column of numbers sorts by. */
  value?: (row: Project) => number | undefined;
}

function numbers(heading: string, value: (row: Project) => number, show: (n: number) => string = grouped): Column {
  const known = (row: Project): number | undefined => (row.output === undefined ? undefined : value(row));
  return { heading, value: known, cell: (row) => known(row) !== undefined && show(value(row)) };
}

function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

function shortened(message: string): string {
  return message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
}

function reportLink({ path, output }: Project): Content {
  return output === undefined ? path : html`<a href="${pathLink(`${output}/${REPORT}`)}">${path}</a>`;
}

function projectCell(row: Project): Content {
  const cause = (row.status === 'failed' || row.diagnosticCounts['output-edited']) && mainObstacle(row);
  const text = cause ? shortened(cause.message.replace(`${row.path}: `, '')) : undefined;
  return [reportLink(row), text && html`<p class="cause">${text}</p>`];
}

const COLUMNS: Column[] = [
  { heading: 'Project', cell: projectCell },
  { heading: 'Format', cell: (row) => row.format },
  { heading: 'CPU', cell: (row) => row.cpu },
  numbers('Instructions', (row) => row.instructions),
  { heading: 'Status', cell: (row) => badge(row.status) },
  { heading: 'Verdict', cell: (row) => badge(row.verdict) },
  numbers('Coverage', (row) => row.coverage, percent),
  numbers('Extracted', shareExtracted, percent),
  numbers('Manual work', (row) => row.manualWork),
  {
    heading: 'Group',
    value: (row) => row.group,
    cell: ({ group }) => group !== undefined && html`<a href="#group-${group}">${group}</a>`,
  },
];

/** The keys are those of the filters. */
function facetsOf(row: Project): Record<string, string[]> {
  const { status, verdict, cpu, diagnostics } = row;
  const obstacle = [...new Set(diagnostics.filter(isObstacle).map(({ code }) => code))];
  return { status: [status], verdict: [verdict], cpu: cpu === undefined ? [] : [cpu], obstacle };
}

function filter(projects: Project[], name: string, label: string): Markup {
  const choices = [...new Set(projects.flatMap((row) => facetsOf(row)[name]))].sort();
  const options = choices.map((choice) => html`<option value="${choice}">${choice}</option>`);
  // prettier-ignore
  return html`<label>${label} <select name="${name}"><option value="">all</option>${options}</select></label>`;
}

// prettier-ignore
function projectTable({ projects }: Summary): Markup {
  const heading = ({ heading, value }: Column): Markup =>
    html`<th class="${value && 'number'}"><button type="button">${heading}</button></th>`;
  const cell = (row: Project, { cell, value }: Column): Markup =>
    value ? html`<td class="number" data-value="${value(row)}">${cell(row)}</td>` : html`<td>${cell(row)}</td>`;
  const line = (row: Project): Markup =>
    html`<tr class="${row.duplicateOf !== undefined && 'duplicate'}" data-facets="${JSON.stringify(facetsOf(row))}">${COLUMNS.map((column) => cell(row, column))}</tr>`;
  return html`<div class="controls">
      <input type="search" id="search" placeholder="Filter by path, format, CPU or cause" aria-label="Filter" />
      ${filter(projects, 'status', 'Status')} ${filter(projects, 'verdict', 'Verdict')}
      ${filter(projects, 'cpu', 'CPU')} ${filter(projects, 'obstacle', 'Obstacle')}
      <label><input type="checkbox" id="distinct" /> Hide duplicates</label>
    </div>
    <p id="shown" class="quiet" role="status"></p>
    <table id="project-table"><thead><tr>${COLUMNS.map(heading)}</tr></thead><tbody>${projects.map(line)}</tbody></table>`;
}

function obstacleTable({ obstacles }: Summary): Markup {
  return table(
    ['Obstacle', 'Projects', 'Places', 'Cause and cure'],
    obstacles.map(({ code, projects, occurrences, example }) => [
      html`<a href="#projects" data-obstacle="${code}">${code}</a>`,
      grouped(projects),
      grouped(occurrences),
      [`${CODES[code].cause} ${CODES[code].cure}`, html`<p class="quiet">For example, ${shortened(example)}</p>`],
    ]),
  );
}

function groupPart(group: Group, number: number, link: Link): Markup {
  const rows = group.revisions.map(({ paths: [first, ...copies], similarity }, i) => [
    [link(first), copies.map((path) => html`<p class="copy">duplicate: ${link(path)}</p>`)],
    i > 0 && `about ${Math.round(similarity * 100)}%`,
  ]);
  const counts = `projects: ${pathsOf(group).length}; revisions: ${rows.length}`;
  return html`<h3 id="group-${number}">Group ${number} <span class="count">${counts}</span></h3>
    ${table(['Revision', 'Rungs shared with the first'], rows)}`;
}

// prettier-ignore
function candidateTable({ libraryCandidates: all }: Summary, link: Link): Content {
  const rows = all.slice(0, MOST_CANDIDATES).map(({ names, authored, size, unrelated, paths }) => [
    [...names.slice(0, MOST_NAMES), ...(names.length > MOST_NAMES ? ['…'] : [])].join(', '),
    authored ? 'its author' : 'extraction',
    size,
    unrelated,
    html`<details><summary>${paths.length} projects</summary>${paths.map((path) => html`<p>${link(path)}</p>`)}</details>`,
  ]);
  return [
    html`<p class="quiet">Blocks of one shape in unrelated programs, whatever their names and devices. Size is in instructions, or in statements for ST.</p>`,
    table(['Block', 'Made by', 'Size', 'Unrelated programs', 'Found in'], rows),
    all.length > rows.length && html`<p>summary.json has ${all.length - rows.length} more.</p>`,
  ];
}

function header({ archive, settings, shards, totals }: Summary): Markup {
  const counts = (words: (keyof Summary['totals'])[]): [string, Content][] =>
    words.map((word) => [word[0].toUpperCase() + word.slice(1), grouped(totals[word])]);
  const part = shards && `Only a part of the archive: shard ${shards.present.join(', ')} of ${shards.count}.`;
  return html`<h1>${archive}</h1>
    <p>
      Converted to ${settings.options.to} by gxlift ${settings.version}. Verdicts come from simulation; no output has
      been run on a PLC. ${part && html`<strong>${part}</strong>`}
    </p>
    <div class="totals">
      ${figures(counts(['projects', 'instructions']))} ${figures(counts(['converted', 'review', 'failed']))}
      ${figures(counts(['equivalent', 'inconclusive', 'different']))}
    </div>`;
}

/** Han characters take the shapes of the language that the names show. */
function languageOf({ projects }: Summary): string {
  const names = projects.map(({ path }) => path).join('');
  return /[ぁ-ヿ]/.test(names) ? 'ja' : /[가-힣]/.test(names) ? 'ko' : 'en';
}

export function indexPage(summary: Summary): string {
  const { projects, obstacles, groups, libraryCandidates, notOpened, unrelatedFiles } = summary;
  const links = new Map(projects.map((row) => [row.path, reportLink(row)]));
  const link: Link = (path) => links.get(path);
  const body = sections(header(summary), [
    { id: 'projects', title: 'Projects', count: projects.length, body: projectTable(summary) },
    { id: 'obstacles', title: 'Obstacles', count: obstacles.length, body: obstacleTable(summary) },
    {
      id: 'groups',
      title: 'Duplicates and revisions',
      count: groups.length,
      body: groups.length > 0 ? groups.map((group, i) => groupPart(group, i + 1, link)) : table([], []),
    },
    {
      id: 'library',
      title: 'Library candidates',
      count: libraryCandidates.length,
      body: candidateTable(summary, link),
    },
    {
      id: 'not-opened',
      title: 'Not opened',
      count: notOpened.length,
      body: [
        table(
          ['File', 'Reason'],
          notOpened.map(({ path, reason }) => [path, reason]),
        ),
        html`<p class="quiet">Other files, which hold no program: ${grouped(unrelatedFiles)}.</p>`,
      ],
    },
  ]);
  const assets = ['batch/index.css', 'batch/index.browser.js'] as const;
  return page({ title: `${summary.archive}: gxlift batch`, body, assets: [...assets], language: languageOf(summary) });
}
