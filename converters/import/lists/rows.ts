// The rows of a table, as the vendor or a spreadsheet saves it.
import { CsvError, parse } from 'csv-parse/sync';

export interface Row {
  cells: string[];
  line: number;
}

/** In lower case, without blanks and punctuation. */
export function headingText(cell: string): string {
  return cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function delimiterOf(text: string): string {
  const lines = text
    .slice(0, 20_000)
    .replace(/"[^"\n]*"/g, '')
    .split('\n');
  const count = (delimiter: string): number => lines.filter((line) => line.includes(delimiter)).length;
  return ['\t', ',', ';', '|'].reduce((best, next) => (count(next) > count(best) ? next : best));
}

/** `fault` is set where the text stops being a table; the rows before it still tell what it was meant to be. */
export function tableRows(text: string): { rows: Row[]; fault?: number } {
  const delimiter = /^sep=(.)\n/.exec(text)?.[1] ?? delimiterOf(text);
  const rows: Row[] = [];
  // Blanks around quoted fields would make their quotes part of the text.
  const gap = `[ \\u00a0]+`;
  const isPadded = new RegExp(`"[${delimiter}]${gap}"[^"${delimiter}]|^${gap}"|[^"${delimiter}]"${gap}$`, 'm').test(
    text,
  );
  let line = 1;
  // The parser makes an error, and drops it, for each row that is longer than the title.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: isPadded && delimiter !== '\t',
      on_record: (cells: string[], { lines }) => {
        if (cells.some((cell) => cell.trim())) rows.push({ cells, line });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (error instanceof CsvError) return { rows, fault: line };
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  return { rows };
}

export function cellOf({ cells }: Row, column: number | undefined): string {
  return cells[column ?? -1]?.trim() ?? '';
}
