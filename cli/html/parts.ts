// Pieces that all reports have, in the classes of page.css.
import { html, type Content, type Markup } from './markup.ts';

const TONES: Partial<Record<string, string>> = {
  equivalent: 'good',
  converted: 'good',
  different: 'bad',
  failed: 'bad',
};

/** A verdict or a status. The style sheet adds a sign, so that it reads without colour. */
export function badge(word: string): Markup {
  return html`<span class="badge ${TONES[word] ?? 'doubt'}">${word}</span>`;
}

/** Named figures, side by side. */
export function figures(entries: [name: string, value: Content][]): Markup {
  // prettier-ignore
  return html`<dl class="figures">${entries.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function table(headings: string[], rows: Content[][]): Markup {
  if (rows.length === 0) return html`<p class="quiet">None.</p>`;
  // prettier-ignore
  return html`<table><thead><tr>${headings.map((text) => html`<th>${text}`)}<tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}`)}`)}</table>`;
}

export interface Section {
  id: string;
  title: string;
  count?: number;
  body: Content;
}

/** A title, a bar that links to the sections, and the sections. */
export function sections(header: Content, parts: Section[]): Markup {
  const counted = ({ title, count }: Section): Markup =>
    html`${title}${count !== undefined && html` <span class="count">${count}</span>`}`;
  return html`<header>${header}</header>
    <nav>${parts.map((part) => html`<a href="#${part.id}">${counted(part)}</a>`)}</nav>
    <main>
      ${parts.map(
        (part) =>
          html`<section id="${part.id}">
            <h2>${counted(part)}</h2>
            ${part.body}
          </section>`,
      )}
    </main>`;
}
