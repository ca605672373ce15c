// Cuts generated code into small functions, because V8 does not optimise large ones.
// Each function takes `b`, the first cell of the block instance, and `k`, the selector of the CASE in hand.
// `b&=m` changes nothing, but proves to V8 that no cell of the instance lies outside the array.
// It returns 1 for an EXIT and 2 for a RETURN that its caller must carry on.

/** About 50 statements. */
const LONGEST_TEXT = 4000;

/** Stands for EXIT until it is known whether the loop lies in the same function. */
export const EXIT = '@;';
export const RETURN = 'return 2;';

export function isShort(text: string): boolean {
  return text.length <= LONGEST_TEXT;
}

export class Cuts {
  readonly functions: string[] = [];
  private readonly shared = new Map<string, string>();

  define(name: string, parameters: string, text: string): void {
    const locals = ['s', ...new Set(text.match(/\bt\d+\b/g))];
    const limit = parameters === 'b,k' && /\[b\b/.test(text) ? 'b&=m;' : '';
    this.functions.push(`function ${name}(${parameters}){var ${locals};${limit}${text}}`);
  }

  /** Moves statements into a function of their own, and returns the statement that calls it. */
  outline(text: string): string {
    const name = `f${this.functions.length}`;
    const [exits, returns] = [text.includes(EXIT), text.includes(RETURN)];
    this.define(name, 'b,k', exits ? text.replaceAll(EXIT, 'return 1;') : text);
    if (exits && returns) return `s=${name}(b,k);if(s===1)${EXIT}if(s===2)${RETURN}`;
    return exits || returns ? `if(${name}(b,k))${exits ? EXIT : RETURN}` : `${name}(b,k);`;
  }

  /** The name of the one function that has this text. Its parameters are p0, p1 and so on. */
  share(parameters: number, text: string): string {
    let name = this.shared.get(text);
    if (name) return name;
    this.shared.set(text, (name = `f${this.functions.length}`));
    this.define(name, Array.from({ length: parameters }, (_, position) => `p${position}`).join(), text);
    return name;
  }

  shorten(text: string): string {
    return isShort(text) ? text : this.outline(text);
  }

  sequence(statements: string[]): string {
    const groups = [''];
    for (const statement of statements) {
      const last = groups.length - 1;
      if (groups[last] && groups[last].length + statement.length > LONGEST_TEXT) groups.push(statement);
      else groups[last] += statement;
    }
    return groups.length === 1 ? this.shorten(groups[0]) : this.sequence(groups.map((group) => this.outline(group)));
  }
}
