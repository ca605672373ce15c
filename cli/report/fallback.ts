// A fault in a report must not cost the user the result that it tells of.
import { html } from '../html/markup.ts';
import { page } from '../html/page.ts';

/** The page that `build` gives, or else one that says why there is none and holds the result as text. */
export function pageOrText(title: string, text: string, build: () => string): string {
  try {
    return build();
  } catch (error) {
    if (process.env.GXLIFT_DEBUG) console.error(error);
    const body = html`<main>
      <h1>${title}</h1>
      <p id="fault">
        <b>The full report could not be made</b>, because of a fault in gxlift: ${String(error)}. The result below and
        the other files are not affected.
      </p>
      <pre>${text}</pre>
    </main>`;
    return page({ title, body });
  }
}
