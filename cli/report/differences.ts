// The differences that a check found, each with its cause on both sides and its timing chart.
import type { Project } from '../../model/project.ts';
import type { Difference } from '../../verify/check/compare.ts';
import type { Source } from '../../verify/explain/difference.ts';
import { formatDevice } from '../../model/operand.ts';
import { html, type Content, type Markup } from '../html/markup.ts';
import { headlineOf, sourceText } from '../verdict-text.ts';
import { timingChart } from './timing-chart.ts';

/** Shows the rung or the lines that a value came from, on side 0 or 1. */
export type ShowSource = (source: Source, side: number) => Content;

export function showDifferences(differences: Difference[], { cpu, comments }: Project, show: ShowSource): Markup {
  const padless = (name: string): string => name.replace(/(?<=^[XY])0+(?=.)/, '');
  const known = new Map(comments.map(({ device, text }) => [formatDevice(cpu, device), text]));
  const shown = differences.map((difference, i) => {
    const { kind, certain, sources, consequences, reachedFrom } = difference;
    const sides = [sources.before, sources.after].map(
      (source, side) =>
        html`<div>
          <p class="where"><b>${side ? 'After' : 'Before'}:</b> ${sourceText(source, kind)}</p>
          ${show(source, side)}
        </div>`,
    );
    return html`<article id="difference-${i + 1}">
      <h3>${i + 1}. ${headlineOf(difference)}</h3>
      <p>
        ${
          reachedFrom === 'power-on'
            ? 'Reached from power-on with inputs alone.'
            : 'Found only from a forced state, which the machine may never reach.'
        }
        ${!certain && 'Not certain: it may come from a part that is not simulated.'}
        ${consequences.length > 0 && `Also differing: ${consequences.join(', ')}.`}
      </p>
      ${timingChart(difference, (name) => known.get(padless(name)))}
      <div class="pair">${sides}</div>
    </article>`;
  });
  return differences.length ? html`${shown}` : html`<p class="quiet">None found.</p>`;
}
