// The program in a report: each original passage beside the code that it became, and the blocks that were extracted.
import type { CodeListing } from '../../converters/emit/code-listing.ts';
import { html, pathLink, type Content, type Markup } from '../html/markup.ts';
import { NO_SCRIPT } from './frame.ts';
import type { Drawings } from './ladder/drawings.ts';
import type { ShowPlace } from './notices.ts';
import { showPassage } from './originals.ts';
import type { Alignment, Row } from './rows.ts';

const FILTERS = {
  manual: 'With manual work',
  finding: 'With findings or near copies',
  unexercised: 'Never exercised',
  block: 'Extracted into blocks',
};

/** A remark beside a row, by which the rows can be filtered. */
export interface Flag {
  kind: keyof typeof FILTERS;
  content: Content;
}

function codeOf(text: string): Markup {
  const lines = text.replace(/^\n+|\s+$/g, '').split('\n');
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/[^ ]|$/)) : least), Infinity);
  return html`<pre>${lines.map((line) => line.slice(indent)).join('\n')}</pre>`;
}

function whereIs({ name, file }: CodeListing): Markup {
  // prettier-ignore
  return html`<p class="where"><b>${name}</b> ${file.endsWith('.svg') ? html`is drawn from these statements in <a href="${pathLink(file)}">${file}</a>` : `in ${file}`}</p>`;
}

function wholeCode({ heading = '', pieces }: CodeListing): Markup {
  const body = pieces
    .map(({ text }) => text)
    .filter(Boolean)
    .join('\n');
  return html`<div class="pair lazy">
    ${heading && html`<div>${codeOf(heading)}</div>`}
    <div class="code">${codeOf(body)}</div>
  </div>`;
}

export function showProgram({ pous, added }: Alignment, drawings: Drawings, flags: Map<Row, Flag[]>): Markup {
  let current: CodeListing | undefined;
  const showRow = (row: Row): Markup => {
    const own = flags.get(row) ?? [];
    const code = row.code.map(({ listing, text }) => [
      listing !== current && whereIs((current = listing)),
      codeOf(text),
    ]);
    const kinds = [...new Set(own.map(({ kind }) => kind))].join(' ');
    // prettier-ignore
    return html`<div class="pair lazy" id="${row.id}"${kinds && html` data-flags="${kinds}"`}><div>${
      row.passages.map((passage) => showPassage(drawings, passage))
    }</div><div class="code">${code.length ? code : html`<p class="aside">No code of its own.</p>`}${
      own.map(({ kind, content }) => html`<p class="flag ${kind}">${content}</p>`)
    }</div></div>`;
  };
  const shown = pous.map(({ pou, rows }, i) => {
    current = undefined;
    const isInline = rows.length > 0 && pou.passages[0].kind !== 'rung' && rows.every(({ code }) => code.length === 0);
    return html`<div class="pou" id="pou-${i + 1}">
      <h3>${pou.name} ${isInline && html`<span class="count">Its code stands in that of another POU.</span>`}</h3>
      ${rows.map(showRow)}
    </div>`;
  });
  return html`<div class="controls sticky">
      <input type="search" id="find-rung" placeholder="Device, comment or code" aria-label="Search the program" />
      <select id="filter-rungs" aria-label="Filter the program">
        <option value="">Everything</option>
        ${Object.entries(FILTERS).map(([kind, title]) => html`<option value="${kind}">${title}</option>`)}
      </select>
      <select id="go-to" aria-label="Go to a POU" ${pous.length < 2 && 'hidden'}>
        <option value="">Go to…</option>
        ${pous.map(({ pou }, i) => html`<option value="pou-${i + 1}">${pou.name}</option>`)}
      </select>
      <output id="rungs-shown" class="quiet"></output>
    </div>
    ${NO_SCRIPT}${shown} ${added.length > 0 && html`<h3>Code with no single original</h3>`}
    ${added.map((listing) => [whereIs(listing), wholeCode(listing)])}`;
}

export function showBlocks({ blocks }: Alignment, show: ShowPlace): Content {
  if (blocks.size === 0) return html`<p class="quiet">None.</p>`;
  return [...blocks].map(([{ name, kind, instructions, parameters, uses }, listing], i) => {
    const about = `${kind === 'function' ? 'function' : 'function block'}, ${instructions} instructions, ${parameters} parameters`;
    const places = uses.map(({ instance, origin }, n) => [n > 0 && ', ', show(origin), instance && ` (${instance})`]);
    return html`<div id="block-${i + 1}">
      <h3>${name} <span class="count">${about}</span></h3>
      <p>Used ${uses.length} times: ${places}</p>
      ${listing && wholeCode(listing)}
    </div>`;
  });
}
