// The rungs of one page, as data that ladder.browser.js paints. Each word is stored once, which keeps a page small.
import { columnsOf } from '../../../converters/emit/ladder/text.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { formatInstruction, type Instruction } from '../../../model/ladder.ts';
import { formatOperand, type Operand } from '../../../model/operand.ts';
import { html, jsonData, type Markup } from '../../html/markup.ts';
import { circuitOf, specOf, type Element } from './circuit.ts';
import { gridOf } from './grid.ts';

/** The characters of a word, and of its comment, that one grid unit has room for. */
const PER_UNIT = { text: 5.8, comment: 6.5 };
const WIDEST_WORD = 4;
const MOST_COMMENT_LINES = 4;

export interface Wording {
  cpu: CpuProfile;
  commentOn(operand: Operand): string | undefined;
}

type Word = [text: string, comment: string, width: number];

export function operandText(cpu: CpuProfile, operand: Operand): string {
  return formatOperand(cpu, operand).replace(/^'/, '');
}

export class Drawings {
  private readonly words: Word[] = [];
  private readonly known = new Map<string, number>();
  private readonly rungs: unknown[] = [];

  private word(text: string, comment = ''): number {
    const key = comment ? `${text}\n${comment}` : text;
    let index = this.known.get(key);
    if (index === undefined) {
      const forComment = comment ? Math.max(columnsOf(comment) / PER_UNIT.comment / MOST_COMMENT_LINES, 2) : 0;
      const width = Math.ceil(Math.max((columnsOf(text) + 1) / PER_UNIT.text, forComment));
      index = this.words.push([text, comment, Math.min(width, WIDEST_WORD)]) - 1;
      this.known.set(key, index);
    }
    return index;
  }

  private wordsOf({ cpu, commentOn }: Wording, { symbol, instruction }: Element): number[] {
    if (!instruction) return [];
    const { mnemonic, operands } = instruction;
    const words = operands.map((one) => this.word(operandText(cpu, one), commentOn(one)));
    if (symbol === 'test')
      return [this.word(specOf(cpu, instruction) ? mnemonic.replace(/^(LD|AND|OR)_?/, '') : mnemonic), ...words];
    return symbol === 'box' || (symbol === 'coil' && mnemonic !== 'OUT') ? [this.word(mnemonic), ...words] : words;
  }

  /** `marked` instructions get a frame. */
  draw(wording: Wording, rung: Instruction[], marked?: ReadonlySet<Instruction>): Markup {
    const { cpu } = wording;
    const { parts, isIrregular } = circuitOf(cpu, rung);
    const words = new Map<Instruction | undefined, number[]>();
    const { width, cells, wires } = gridOf(parts, (element) => {
      const own = this.wordsOf(wording, element);
      words.set(element.instruction, own);
      return Math.max(
        own.reduce((total, word) => total + this.words[word][2], 0),
        own.length ? 2 : 1,
      );
    });
    const { step, line } = rung[0].origin;
    const index = this.rungs.length;
    this.rungs.push([
      step ?? line ?? '',
      width,
      wires.flat(),
      cells.map(({ symbol, x, y, width, instruction, link }) => {
        const cell = [symbol, x, y, width, link ? [this.word(String(link))] : (words.get(instruction) ?? [])];
        const [note, isMarked] = [instruction?.notes?.join(' ') ?? '', !!instruction && !!marked?.has(instruction)];
        return note || isMarked ? [...cell, note, Number(isMarked)] : cell;
      }),
    ]);
    const statements = rung.flatMap((one) => one.statements ?? []);
    const hasBrackets = cells.some(({ symbol }) => symbol === 'begin');
    const isUnmarked = marked?.size && !cells.some(({ instruction }) => instruction && marked.has(instruction));
    const listed = (one: Instruction): Markup =>
      marked?.has(one) ? html`<mark>${formatInstruction(cpu, one)}</mark> / ` : html`${formatInstruction(cpu, one)} / `;
    // prettier-ignore
    return html`${statements.map((text) => html`<p class="statement">${text}</p>`)}<div data-rung="${index}"></div>${[
      hasBrackets && html`<p class="aside">An inversion or an edge within { } acts on what is within them alone.</p>`,
      isIrregular && html`<p class="aside">No ladder has each of these instructions once. The list counts:</p>`,
      (isIrregular || !!isUnmarked) && html`<pre>${rung.map(listed)}</pre>`,
    ]}`;
  }

  data(): Markup {
    return jsonData('drawings', { words: this.words, rungs: this.rungs });
  }
}
