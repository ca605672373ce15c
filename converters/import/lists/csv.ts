// The vendor's CSV exports: instruction lists, device comments and label tables, also as a spreadsheet saves them.
import { parseDevice } from '../../../grammar/operand.ts';
import { cpuProfile } from '../../../model/cpu.ts';
import { diagnostic, InputError } from '../../../model/diagnostics/diagnostic.ts';
import { isMnemonic } from '../native/opcodes.ts';
import { stemOf } from '../source.ts';
import { FX, Q } from './family.ts';
import { cellOf, headingText, tableRows, type Row } from './rows.ts';
import {
  addInstruction,
  addNote,
  spellMnemonic,
  wordsOf,
  writtenFile,
  writtenProgram,
  type WrittenFile,
} from './written.ts';

/** Matched in lower case, without blanks and punctuation. */
const HEADINGS = {
  step: /^(step(no|number)?|ステップ(番号|no)?|步号|步號)$/,
  statement: /^((line)?statement|行間ステートメント|行间声明|行間聲明)$/,
  instruction: /^(instruction|命令|指令)$/,
  operand: /^(io(device|デバイス|软元件|軟元件)?|operands?\d*)$/,
  blank: /^(blank|空欄|空白栏|空白欄)$/,
  pointerStatement: /^pi(statement|ステートメント|声明|聲明)$/,
  note: /^(note|ノート|注解|註解)$/,
  device: /^(device(name)?|デバイス名?|软元件名?|軟元件名?)$/,
  alias: /^(alias|label|機器名|别名|別名)$/,
  comment: /^(comment|コメント|注释|注釋|註釋)$/,
  label: /^(labelname|ラベル名|标签名|標籤名)$/,
};
const BLOCK_CALL = /^(FB|FUN)CALL$/;

type Columns = Partial<Record<keyof typeof HEADINGS, number>>;

function columnsOf({ cells }: Row): Columns {
  const names = cells.map(headingText);
  const found = Object.entries(HEADINGS).map(([key, pattern]) => [key, names.findIndex((name) => pattern.test(name))]);
  return Object.fromEntries(found.filter(([, column]) => column !== -1)) as Columns;
}

function holdsInstruction(row: Row, column: number): boolean {
  return isMnemonic(spellMnemonic(cellOf(row, column).split(/\s/)[0]));
}

function isDevice(text: string): boolean {
  return [FX, Q].some((cpu) => parseDevice(text, cpu));
}

/** The CPU line reads "PLC Information:", "FXCPU FX3U/FX3UC" in every language. */
function readTitleRows(rows: Row[], written: WrittenFile): void {
  const cells = rows.map((row) => row.cells.map((cell) => cell.trim()).filter(Boolean));
  const cpuRow = cells.find(
    ([key, value]) =>
      value && (/^[A-Z0-9]+CPU\b/i.test(value) || (/^(PL?C|CPU|Module)|[:：]$/i.test(key) && cpuProfile(value))),
  );
  written.cpu = cpuRow?.[1];
  written.title = cells.findLast((row, i) => row.length === 1 && (!cpuRow || i < cells.indexOf(cpuRow)))?.[0];
}

function readList(rows: Row[], start: number, columns: Columns, operandColumns: number[], file: string): WrittenFile {
  const program = writtenProgram(file, stemOf(file));
  const written = { ...writtenFile(file), exported: true, programs: [program] };
  readTitleRows(rows.slice(0, start), written);
  for (const row of rows.slice(start)) {
    const [step, instruction] = [cellOf(row, columns.step).normalize('NFKC'), cellOf(row, columns.instruction)];
    const origin = { ...program.origin, ...(/^\d+(\.0+)?$/.test(step) && { step: Number(step) }), line: row.line };
    if (HEADINGS.instruction.test(instruction.toLowerCase())) continue;
    const operands = operandColumns.slice(0, row.cells.length).flatMap((column) => {
      const cell = cellOf(row, column);
      return /^"[^"]*"$/.test(cell) ? [cell] : wordsOf(cell);
    });
    const notes = [columns.pointerStatement, columns.note].filter((column) => cellOf(row, column));
    const words = wordsOf(instruction);
    const last = program.instructions.at(-1);
    // GX Works3 lists a block call, then its pins. Both stay visible as operands that are not understood.
    if (last && BLOCK_CALL.test(last.mnemonic) && !step && /\s[A-Z_]+:/.test(instruction)) {
      last.operands.push(`?${words.splice(0).join('_')}`);
      continue;
    }
    if (BLOCK_CALL.test(words[0] ?? '')) words.push(...words.splice(1).map((word) => `?${word}`));
    const isEmpty = words.length + operands.length + notes.length === 0;
    if (cellOf(row, columns.statement) || (isEmpty && origin.step !== undefined)) {
      program.trailing.push(row.cells[columns.statement ?? -1] ?? '');
    } else if (isEmpty) {
      const text = `"${row.cells.join(' ').trim()}" is no part of the list.`;
      written.diagnostics.push(diagnostic('skipped-input', text, origin));
    }
    if (words.length > 0) addInstruction(program, [...words, ...operands], origin);
    else if (operands.length > 0) {
      if (!last) throw new InputError('list-syntax', `the operand ${operands[0]} has no instruction above it.`, origin);
      last.operands.push(...operands);
    }
    for (const column of notes) addNote(program, row.cells[column ?? -1]);
  }
  return written;
}

function listByHeadings(rows: Row[], file: string): WrittenFile | undefined {
  for (const [index, heading] of rows.slice(0, 20).entries()) {
    const columns = columnsOf(heading);
    const first = columns.operand ?? columns.device;
    if (columns.instruction === undefined || first === undefined) continue;
    const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
    const operandColumns = [first];
    for (let column = first + 1; column < width; column++) {
      const kinds = cellOf(heading, column) && columnsOf({ cells: [cellOf(heading, column)], line: 0 });
      if (kinds && kinds.operand === undefined && kinds.blank === undefined) break;
      operandColumns.push(column);
    }
    // A heading in an unknown spelling must not lose the text below it.
    const usual = columns.instruction === 2 && first === 3 && heading.cells.length >= 7 && operandColumns.length <= 2;
    return readList(rows, index + 1, { ...(usual && VENDOR_COLUMNS), ...columns }, operandColumns, file);
  }
  return undefined;
}

const VENDOR_COLUMNS = { step: 0, statement: 1, instruction: 2, pointerStatement: 5, note: 6 };

function listByPosition(rows: Row[], file: string): WrittenFile | undefined {
  const numbered = rows.filter((row) => /^\d+$/.test(cellOf(row, 0).normalize('NFKC')));
  const instruction = [2, 1].find((column) => {
    const filled = numbered.filter((row) => cellOf(row, column));
    return filled.filter((row) => holdsInstruction(row, column)).length > filled.length / 2;
  });
  if (instruction === undefined) return undefined;
  const start = rows.findIndex((row) => row === numbered[0] || holdsInstruction(row, instruction));
  // The vendor leaves the fifth column blank. Where it is filled, operands run along the row.
  const isVendor = instruction === 2 && !rows.slice(start).some((row) => cellOf(row, 4));
  const columns = isVendor ? VENDOR_COLUMNS : { step: 0, instruction, ...(instruction === 2 && { statement: 1 }) };
  const operandColumns = Array.from({ length: isVendor ? 1 : 12 }, (_, i) => instruction + 1 + i);
  return readList(rows, start, columns, operandColumns, file);
}

function commentTable(rows: Row[], file: string): WrittenFile | undefined {
  const heading = rows.slice(0, 20).findIndex((row) => {
    const { device, comment } = columnsOf(row);
    return device !== undefined && comment !== undefined;
  });
  const start = heading >= 0 ? heading + 1 : rows.findIndex((row) => isDevice(cellOf(row, 0)) && cellOf(row, 1));
  const body = rows.slice(start);
  if (start < 0 || (heading < 0 && body.filter((row) => isDevice(cellOf(row, 0))).length < rows.length * 0.8 - 2)) {
    return undefined;
  }
  const columns: Columns = heading >= 0 ? columnsOf(rows[heading]) : { device: 0, comment: 1 };
  const comments = body.flatMap((row) => {
    const [device, text, alias] = [columns.device, columns.comment, columns.alias].map((column) => cellOf(row, column));
    const isHeading = HEADINGS.comment.test(text.toLowerCase()) && !isDevice(device);
    return (text || alias) && !isHeading
      ? [{ device, text, ...(alias && { alias }), origin: { file, line: row.line } }]
      : [];
  });
  return { ...writtenFile(file), comments };
}

function labelTable(rows: Row[], file: string): WrittenFile | undefined {
  if (!rows.slice(0, 5).some((row) => columnsOf(row).label !== undefined || /^VAR(_[A-Z_]+)?$/.test(cellOf(row, 0)))) {
    return undefined;
  }
  const diagnostics = [
    diagnostic('labels-not-read', 'this is a label table, and those are read only beside ST bodies.', { file }),
  ];
  return { ...writtenFile(file), diagnostics };
}

/** Undefined for a table of another kind. `text` has LF line ends. */
export function parseTable(text: string, file: string): WrittenFile | undefined {
  const { rows, fault } = tableRows(text);
  const written =
    listByHeadings(rows, file) ?? labelTable(rows, file) ?? listByPosition(rows, file) ?? commentTable(rows, file);
  if (written && fault !== undefined) {
    const cause = 'a quoted field is not closed properly, so the file appears to be cut short or damaged.';
    throw new InputError('damaged-project', cause, { file, line: fault });
  }
  return written;
}
