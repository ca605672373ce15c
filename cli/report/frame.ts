// What the reports of convert and diff have in common: the words of a verdict, the sign-off box, and the page.
import type { Project } from '../../model/project.ts';
import type { Verdict } from '../../verify/check/compare.ts';
import { html, type Markup } from '../html/markup.ts';

export const REPORT_FILE = 'report.html';

export const MEANINGS: Record<Verdict, string> = {
  equivalent: 'Simulation found no difference, at this coverage.',
  different: 'Simulation found a difference.',
  inconclusive: 'The check could not decide.',
};

export const COVERAGE = 'Coverage is the share of outputs that were seen with both a true and a false rung.';
export const NO_SCRIPT = html`<noscript><p>Allow scripts in this file to see its ladder.</p></noscript>`;

/** Why a check is inconclusive, where it is. */
export const DOUBTS = ['not-simulated', 'not-compared', 'low-coverage', 'no-independent-check', 'stored-code-differs'];

export function signOff(): Markup {
  const rows = ['Checked by', 'Approved by'].map(
    (role) =>
      html`<tr>
        <td>${role}</td>
        <td></td>
        <td></td>
        <td></td>
      </tr>`,
  );
  return html`<table class="sign-off">
    <tr>
      <th>Sign-off</th>
      <th>Name</th>
      <th>Date</th>
      <th>Signature</th>
    </tr>
    ${rows}
  </table>`;
}

/** Han characters have other shapes in Japan and Korea, whose comments also have kana or hangul. */
export function languageOf({ comments }: Project): string | undefined {
  const text = comments.map((one) => one.text).join('');
  return /[\u3040-\u30ff\uff66-\uff9f]/.test(text) ? 'ja' : /[\uac00-\ud7a3]/.test(text) ? 'ko' : undefined;
}
