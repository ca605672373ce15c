// The shell of every report: one file that loads nothing, and runs no script or style but ours.
import { createHash } from 'node:crypto';
import { ASSETS } from './generated/assets.ts';
import { html, trusted, type Content } from './markup.ts';

export interface Page {
  title: string;
  body: Content;
  /**
   * Style sheets (`*.css`) and scripts (`*.browser.js`) by their path below cli/, which build.js embeds. The common
   * sheet comes first. Scripts run in this order after the body is parsed, and share one scope.
   */
  assets?: (keyof typeof ASSETS)[];
  /** `ja`, `ko`, `zh-Hans` or `zh-Hant` picks the shapes of Han characters. */
  language?: string;
}

function allowed(text: string): string {
  return text ? `'sha256-${createHash('sha256').update(text).digest('base64')}'` : "'none'";
}

/** The policy also forbids `style` and `on…` attributes: use classes and `addEventListener`. */
export function page({ title, body, assets = [], language = 'en' }: Page): string {
  const [style, script] = ['.css', '.js'].map((ending) =>
    (['html/page.css', ...assets] as const)
      .filter((name) => name.endsWith(ending))
      .map((name) => ASSETS[name])
      .join(''),
  );
  const policy = `default-src 'none'; style-src ${allowed(style)}; script-src ${allowed(script)}; img-src data:; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
    <html lang="${language}">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href="data:," />
        <title>${title}</title>
        ${trusted(`<style>${style}</style>`)}
      </head>
      <body>
        ${body} ${script && trusted(`<script type="module">${script}</script>`)}
      </body>
    </html> `.text;
}
