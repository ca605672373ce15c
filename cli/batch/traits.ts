// Small fingerprints of a project, by which copies, revisions and recurring blocks are found without opening it again.
import { createHash } from 'node:crypto';
import type { NamedBlock } from '../../converters/restructure/extract/apply.ts';
import { formatInstruction, type Instruction } from '../../model/ladder.ts';
import { formatOperand, type Operand } from '../../model/operand.ts';
import { SUPPORT_MARK, type Pou, type Project } from '../../model/project.ts';
import { rungsOf } from '../../model/rungs.ts';
import type { Statement } from '../../model/syntax.ts';
import { partsOf, visitStatements } from '../../model/traverse.ts';
import { digest } from '../manifest.ts';

export interface BlockShape {
  shape: string;
  name: string;
  /** Whether the author wrote it as a POU. Otherwise gxlift extracted it. */
  authored: boolean;
  /** In instructions, or for ST in statements. */
  size: number;
}

export interface Traits {
  /** The same for two projects with the same code and labels. */
  program: string;
  /** A MinHash of the rungs and statements of its programs, in base64. Empty if it has none. */
  sketch: string;
  blocks: BlockShape[];
}

export const SKETCH_SIZE = 96;
/** Smaller blocks recur by chance. */
const LEAST_INSTRUCTIONS = 5;
const LEAST_STATEMENTS = 2;
const NO_LOGIC = ['origin', 'at', 'comment', 'remark', 'source', 'unicodeName', 'radix'];

type Rename = (name: string) => string;

/** A tree as text, without positions and comments. */
function textOf(tree: unknown, rename: Rename = (name) => name): string {
  return JSON.stringify(tree, function (this: { kind?: string }, key, value) {
    if (NO_LOGIC.includes(key)) return undefined;
    if (key === 'spec') return value.operation;
    if (key === 'device' && this.kind === 'device') return rename(textOf(value));
    if (key === 'counter' || (key === 'name' && this.kind === 'name')) return rename(value.toUpperCase());
    if (key === 'name') return value.toUpperCase();
    return Array.isArray(value) ? value.filter((one) => one?.kind !== 'comment') : value;
  });
}

/** Numbers names in the order of their first use. */
function numbering(): Rename {
  const numbers = new Map<string, number>();
  return (name) => `#${numbers.get(name) ?? numbers.set(name, numbers.size).size - 1}`;
}

/** Devices and constants are a block's parameters, so only the pattern of their use counts. */
function listShape({ cpu }: Project, instructions: Instruction[]): string {
  const rename = numbering();
  const abstracted = (operand: Operand): string => {
    if (operand.kind !== 'device' && operand.kind !== 'label') return operand.kind;
    const isSpecial =
      operand.kind === 'device' &&
      (/^S[MD]$/.test(operand.type) || (cpu.family !== 'Q' && /^[MD]$/.test(operand.type) && operand.number >= 8000));
    return isSpecial ? formatOperand(cpu, operand) : rename(formatOperand(cpu, operand));
  };
  return instructions.map(({ mnemonic, operands }) => [mnemonic, ...operands.map(abstracted)].join(' ')).join('\n');
}

function statementsIn(body: Statement[]): Statement[] {
  const found: Statement[] = [];
  visitStatements(body, (one) => one.kind !== 'comment' && one.kind !== 'rung' && found.push(one));
  return found;
}

/** The pieces that an edit leaves or changes as a whole. */
function piecesOf({ cpu }: Project, { body }: Pou): string[] {
  if (body.language === 'st')
    return statementsIn(body.statements).map((one) => one.kind + textOf(partsOf(one).expressions));
  if (body.language === 'unread') return [];
  return rungsOf(cpu, body.instructions)
    .map((rung) => rung.map(({ instruction }) => formatInstruction(cpu, instruction)).join('\n'))
    .filter((text) => !/^F?END$/.test(text));
}

function sketchOf(pieces: Set<string>): string {
  if (pieces.size === 0) return '';
  const least = new Uint32Array(SKETCH_SIZE).fill(2 ** 32 - 1);
  for (const piece of pieces) {
    const hashes = createHash('shake128', { outputLength: SKETCH_SIZE * 4 })
      .update(piece)
      .digest();
    for (let i = 0; i < SKETCH_SIZE; i++) least[i] = Math.min(least[i], hashes.readUInt32LE(i * 4));
  }
  return Buffer.from([...least].flatMap((hash) => [hash & 255, (hash >>> 8) & 255])).toString('base64');
}

function authoredShape(project: Project, { name, kind, body, labels, hook, comment }: Pou): BlockShape[] {
  if (kind === 'program' || hook || comment?.startsWith(SUPPORT_MARK) || body.language === 'unread') return [];
  if (body.language === 'list') {
    const instructions = body.instructions.filter(({ mnemonic }) => mnemonic !== 'END');
    const [shape, size] = [listShape(project, instructions), instructions.length];
    return size < LEAST_INSTRUCTIONS ? [] : [{ shape, name, authored: true, size }];
  }
  const types = new Map(labels.map((label) => [label.name.toUpperCase(), textOf([label.class, label.type])]));
  const rename = numbering();
  const shape = textOf(body.statements, (used) => rename(used) + (types.get(used) ?? ''));
  const size = statementsIn(body.statements).length;
  return size < LEAST_STATEMENTS ? [] : [{ shape, name, authored: true, size }];
}

function extractedShape(project: Project, { names, uses, instructions: size }: NamedBlock): BlockShape[] {
  const instructions = uses[0].rungs.flatMap(({ source }) => source);
  if (instructions.length < LEAST_INSTRUCTIONS) return [];
  return [{ shape: listShape(project, instructions), name: names.name, authored: false, size }];
}

function codeOf(project: Project, pou: Pou): string {
  const { kind, name, labels, returnType, body } = pou;
  // An exported list is named after its file, so a copy of it has another name.
  const code = body.language === 'list' ? piecesOf(project, pou) : [name, body];
  return textOf([kind, labels, returnType, code]);
}

/** `content` is a digest of its files, which stands in for the code where some of that cannot be read. */
export function traitsOf(project: Project, extracted: NamedBlock[], content: string): Traits {
  const { cpu, pous, globals, aliases, types, programFiles, diagnostics } = project;
  const programs = pous.filter(({ kind }) => kind === 'program');
  const pieces = new Set(programs.flatMap((pou) => piecesOf(project, pou)));
  const isPartial =
    pieces.size === 0 ||
    pous.some(({ body }) => body.language === 'unread') ||
    diagnostics.some(({ severity }) => severity === 'error');
  const schedule = programFiles.map(({ execution, tasks }) => [
    execution,
    tasks.map((task) => [task.trigger, task.programs.map((name) => programs.findIndex((one) => one.name === name))]),
  ]);
  const code = [textOf([cpu.family, globals, aliases, types, schedule]), ...pous.map((pou) => codeOf(project, pou))];
  const shapes = [
    ...pous.flatMap((pou) => authoredShape(project, pou)),
    ...extracted.flatMap((block) => extractedShape(project, block)),
  ];
  return {
    program: (isPartial ? content : digest(code.join('\n'))).slice(0, 32),
    sketch: sketchOf(pieces),
    blocks: shapes.map((block) => ({ ...block, shape: digest(block.shape).slice(0, 16) })),
  };
}
