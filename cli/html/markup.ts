// HTML that is safe by default: whatever is put into the `html` template is escaped, unless it is markup already.

/** Text that is HTML. Only `html` and `trusted` make one. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** `false` and `undefined` give nothing, so that `${condition && part}` works. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
// eslint-disable-next-line no-control-regex
const SPECIAL = /[&<>"'\0-\x08\x0b\x0c\x0e-\x1f\x7f]/g;

function escaped(text: string): string {
  return text.search(SPECIAL) < 0 ? text : text.replace(SPECIAL, (found) => ENTITIES[found] ?? '\uFFFD');
}

function textOf(content: Content): string {
  if (typeof content === 'string') return escaped(content);
  if (typeof content === 'number') return String(content);
  if (content instanceof Markup) return content.text;
  let text = '';
  if (content) for (const part of content) text += textOf(part);
  return text;
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** The layout that Prettier gives a template would double the size of a report. */
function withoutIndentation(template: TemplateStringsArray): string[] {
  let parts = compacted.get(template);
  if (!parts) {
    parts = template.map((part) => part.replace(/\s*\n\s*>/g, '>').replace(/\s*\n\s*/g, '\n'));
    compacted.set(template, parts);
  }
  return parts;
}

/** Values may stand in text and in quoted attributes. An address needs `pathLink` as well. */
export function html(template: TemplateStringsArray, ...values: Content[]): Markup {
  const parts = withoutIndentation(template);
  let text = parts[0];
  for (let i = 0; i < values.length; i++) text += textOf(values[i]) + parts[i + 1];
  return new Markup(text);
}

/** For our own constant text, and never for a user's. */
export function trusted(text: string): Markup {
  return new Markup(text);
}

/** A relative path with / between its parts, as an address. A name such as `javascript:x` or `a#b` stays a name. */
export function pathLink(path: string): string {
  return path
    .split('/')
    .map((part) => encodeURIComponent(Buffer.from(part).toString()))
    .join('/');
}

/** Data for a browser script, which reads it with `JSON.parse(document.getElementById(id).textContent)`. */
export function jsonData(id: string, value: unknown): Markup {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return new Markup(`<script type="application/json" id="${escaped(id)}">${json}</script>`);
}
