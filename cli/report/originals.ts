// A project as its author sees it, cut into the passages that a report shows: rungs, networks, and statements of ST.
import { printStatements } from '../../converters/emit/st/statements.ts';
import { printWorksBody } from '../../converters/emit/st/works-body.ts';
import { isCall } from '../../converters/import/labelled/markers.ts';
import type { CpuProfile } from '../../model/cpu.ts';
import type { Instruction } from '../../model/ladder.ts';
import { formatDevice, type Device, type Operand } from '../../model/operand.ts';
import type { Origin } from '../../model/origin.ts';
import { SUPPORT_MARK, type Project } from '../../model/project.ts';
import { rungsOf } from '../../model/rungs.ts';
import { countBelow } from '../../model/sorted.ts';
import type { Statement } from '../../model/syntax.ts';
import type { DrawnNetwork, WrittenPou } from '../../model/written.ts';
import { html, type Markup } from '../html/markup.ts';
import { specOf } from './ladder/circuit.ts';
import type { Drawings, Wording } from './ladder/drawings.ts';
import { networkDrawing } from './ladder/network.ts';

export type Passage = { pou: OriginalPou; index: number } & PassageContent;

type PassageContent =
  | { kind: 'rung'; instructions: Instruction[] }
  | { kind: 'network'; line: number; network: DrawnNetwork }
  /** Without `isVerbatim` the text was printed from the statements, and its lines are not the author's. */
  | { kind: 'text'; line: number; lines: string[]; isVerbatim: boolean };

export interface OriginalPou extends Wording {
  name: string;
  origin: Origin;
  passages: Passage[];
}

export type Place = Partial<Origin>;

/** A call in ladder with labels has no rung, and `rungsOf` does not know an instruction whose operand is a label. */
function rungsIn(cpu: CpuProfile, instructions: Instruction[]): Instruction[][] {
  const stretches: Instruction[][] = [[]];
  let carried: string[] = [];
  for (const given of instructions) {
    const spec = specOf(cpu, given);
    if (spec?.operation === 'Nothing') {
      carried.push(...(given.statements ?? []), ...(given.notes ?? []));
      continue;
    }
    const instruction = carried.length ? { ...given, statements: [...carried, ...(given.statements ?? [])] } : given;
    carried = [];
    if (spec?.unconditional || isCall(given)) stretches.push([instruction], []);
    else stretches[stretches.length - 1].push(instruction);
  }
  return stretches.flatMap((one) => rungsOf(cpu, one).map((lines) => lines.map(({ instruction }) => instruction)));
}

/** A passage is a statement, with the comments above it and whatever shares its last line. */
function statementGroups(statements: Statement[]): { line: number; statements: Statement[] }[] {
  const groups: ReturnType<typeof statementGroups> = [];
  for (const statement of statements) {
    const [last, line] = [groups.at(-1), statement.at?.line ?? 0];
    const previous = last?.statements.at(-1);
    if (last && (previous?.kind === 'comment' || line <= (previous?.at?.line ?? 0))) last.statements.push(statement);
    else groups.push({ line, statements: [statement] });
  }
  return groups;
}

function contentsOf({ cpu, written }: Project, { body, text, networks, origin }: WrittenPou): PassageContent[] {
  if (networks) return networks.map((network, i) => ({ kind: 'network', line: i + 1, network }));
  if (body.language === 'list')
    return rungsIn(cpu, body.instructions).map((instructions) => ({ kind: 'rung', instructions }));
  const groups = statementGroups(body.language === 'st' ? body.statements : []);
  if (text !== undefined) {
    const [lines, first] = [text.split(/\r\n?|\n/), origin.line ?? 1];
    const starts = [first, ...groups.slice(1).map(({ line }) => line)];
    return starts.map((line, i) => {
      const own = lines.slice(line - first, (starts[i + 1] ?? Infinity) - first);
      return { kind: 'text', line, lines: own, isVerbatim: true };
    });
  }
  if (body.language === 'unread')
    return [{ kind: 'text', line: 0, lines: [`This body was not read. ${body.reason}`], isVerbatim: false }];
  return groups.map(({ line, statements }) => {
    const lines = written ? [printWorksBody(statements).trimEnd()] : printStatements(statements, '');
    return { kind: 'text', line, lines, isVerbatim: false };
  });
}

const positionKey = ({ step, line }: Place): string => (step === undefined ? `line ${line}` : `step ${step}`);

export class Originals {
  readonly pous: OriginalPou[];
  /** The rungs that have an instruction of this origin. A call shares its origin with the rung below it. */
  readonly rungs = new Map<Origin, Passage[]>();
  private readonly named = new Map<string, { pou: OriginalPou; positions: Map<string, Passage> }>();

  constructor(project: Project) {
    const { cpu, written } = project;
    const key = ({ type, number, bit, module, network }: Device): string =>
      formatDevice(cpu, { kind: 'device', type, number, bit, module, network });
    const comments = new Map<string, string>();
    for (const { device, text, alias = '', program = '' } of project.comments)
      comments.set(`${program} ${key(device)}`, text || alias);
    const commentsOf = (labels: WrittenPou['labels']): Map<string, string | undefined> =>
      new Map(labels.map(({ name, comment }) => [name.toUpperCase(), comment]));
    const globals = commentsOf(written?.globals ?? []);
    const own = written?.pous ?? project.pous.filter(({ comment }) => !comment?.trim().startsWith(SUPPORT_MARK));
    this.pous = own.map((given: WrittenPou) => {
      const { name, origin } = given;
      const locals = commentsOf(given.labels);
      const commentOn = (operand: Operand): string | undefined => {
        if (operand.kind === 'label')
          return locals.get(operand.name.toUpperCase()) ?? globals.get(operand.name.toUpperCase());
        if (operand.kind !== 'device') return undefined;
        const device = key(operand);
        return comments.get(`${origin.program ?? name} ${device}`) ?? comments.get(` ${device}`);
      };
      const pou: OriginalPou = { name, origin, cpu, commentOn, passages: [] };
      pou.passages = contentsOf(project, given).map((content, index) => ({ ...content, pou, index }));
      this.enter(pou);
      return pou;
    });
  }

  private enter(pou: OriginalPou): void {
    const positions = new Map<string, Passage>();
    for (const passage of pou.passages) {
      for (const { origin } of passage.kind === 'rung' ? passage.instructions : []) {
        positions.set(positionKey(origin), passage);
        const known = this.rungs.get(origin);
        if (!known) this.rungs.set(origin, [passage]);
        else if (known.at(-1) !== passage) known.push(passage);
      }
    }
    const [first] = pou.passages;
    const program = (first?.kind === 'rung' ? first.instructions[0].origin : pou.origin).program;
    for (const name of [program, pou.name])
      if (name !== undefined && (name === pou.name || !this.named.has(name))) this.named.set(name, { pou, positions });
  }

  /** For a place in a POU that has no step or line, its start. */
  at(place: Place): Passage | undefined {
    const known = place.table === undefined ? this.named.get(place.program ?? '') : undefined;
    if (!known) return undefined;
    const { pou, positions } = known;
    if (place.step === undefined && place.line === undefined) return pou.passages[0];
    if (positions.size || place.line === undefined) return positions.get(positionKey(place));
    return passageAtLine(pou, place.line);
  }
}

export function passageAtLine({ passages }: OriginalPou, line: number): Passage | undefined {
  return passages[Math.max(countBelow(passages, (one) => one.kind !== 'rung' && one.line <= line) - 1, 0)];
}

export function numberedLines(lines: string[], first: number, marked?: number): Markup {
  const last = lines.findLastIndex((text) => text.trim());
  const numbered = lines.slice(0, last + 1).map((text, i) => {
    const own = html`<i>${first + i}</i>${first + i === marked ? html`<mark>${text}</mark>` : text}`;
    return [own, '\n'];
  });
  return html`<pre class="source">${numbered}</pre>`;
}

export function showPassage(drawings: Drawings, passage: Passage, marked?: ReadonlySet<Instruction>): Markup {
  if (passage.kind === 'network') return networkDrawing(passage.network, passage.line);
  if (passage.kind === 'text')
    return passage.isVerbatim
      ? numberedLines(passage.lines, passage.line)
      : html`<pre>${passage.lines.join('\n')}</pre>`;
  const boxes = passage.instructions.flatMap((one) => ('body' in one ? [printWorksBody(one.body as Statement[])] : []));
  return html`${drawings.draw(passage.pou, passage.instructions, marked)}${boxes.map((text) => html`<pre>${text}</pre>`)}`;
}
