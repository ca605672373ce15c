// Diagnostics and other places in a program, as tables whose places link to the rungs.
import { CODES, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { groupBy } from '../../model/groups.ts';
import { formatOrigin } from '../../model/origin.ts';
import type { Unexercised } from '../../verify/check/compare.ts';
import { html, type Content, type Markup } from '../html/markup.ts';
import { table } from '../html/parts.ts';
import type { Place } from './originals.ts';

/** Shows a place, as a link where the page has it. */
export type ShowPlace = (place: Place) => Content;

export const NEVER = { true: 'never on', false: 'never off', reached: 'never reached' };

export function placeText({ file = '', program, table, step, line }: Place): string {
  const position = step !== undefined ? ` step ${step}` : line !== undefined ? ` line ${line}` : '';
  return `${program ?? table ?? file.split(/[\\/]/).at(-1)}${position}`;
}

/** The message without the place that it starts with. */
export function wordsOf({ message, origin }: Diagnostic): string {
  const start = origin ? `${formatOrigin(origin)}: ` : '';
  const text = message.startsWith(start) ? message.slice(start.length) : message;
  return text.replace(/^[a-z](?=[a-z]*[ ,])/, (letter) => letter.toUpperCase());
}

/** With `cure`, each kind has its cure above it. `isChecklist` adds a box to tick on paper. */
export function notices(diagnostics: Diagnostic[], show: ShowPlace, { cure = true, isChecklist = false } = {}): Markup {
  if (diagnostics.length === 0) return html`<p class="quiet">None.</p>`;
  const row = (one: Diagnostic): Markup =>
    // prettier-ignore
    html`<tr><td>${isChecklist && '☐ '}${one.origin ? show(one.origin) : 'Project'}<td>${wordsOf(one)}`;
  const kinds = [...groupBy(diagnostics, ({ code }) => code).values()].map((group) => {
    const [{ code, severity }] = group;
    // prettier-ignore
    return html`${cure && html`<h3>${code} <span class="count">${severity}, ${group.length}</span></h3><p class="quiet">${CODES[code].cure}</p>`}<table class="placed">${group.map(row)}</table>`;
  });
  return html`${kinds}`;
}

export function unexercisedTables(unexercised: Unexercised[], show: (one: Unexercised) => Content): Markup {
  const [missed, impossible] = [false, true].map((wanted) =>
    unexercised
      .filter((one) => one.impossible === wanted)
      .map((one) => [show(one), html`<code>${one.text}</code>`, NEVER[one.never]]),
  );
  const headings = ['Place', 'Output', 'Its rung was'];
  return html`<p class="quiet">The verdict says nothing about these outcomes. Test them on the machine.</p>
    ${table(headings, missed)}
    ${
      impossible.length > 0 &&
      html`<h3>Impossible by construction <span class="count">${impossible.length}, left out of the coverage</span></h3>
        ${table(headings, impossible)}`
    }`;
}
