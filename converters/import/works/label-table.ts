// The label tables that GX Works2 and GX Works3 export: global labels, local labels, and the members of a structure.
import { parseWorksType, parseWorksValue } from '../../../grammar/st.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import type { Origin } from '../../../model/origin.ts';
import type { LabelClass } from '../../../model/project.ts';
import { WHOLE_TYPES, type DataType } from '../../../model/types.ts';
import { cellOf, headingText, tableRows, type Row } from '../lists/rows.ts';
import type { WorksLabel } from './declarations.ts';

export interface LabelTable {
  file: string;
  /** An empty table with a class column counts as local, unless it has the columns that only a global one has. */
  kind: 'global' | 'local' | 'structure';
  /** The project's name. */
  title?: string;
  /** Whether it has the columns of GX Works3. */
  hasInitialValues: boolean;
  labels: WorksLabel[];
}

/** Matched in lower case, without blanks and punctuation. */
const HEADINGS = {
  class: /^(class|クラス|类|類|類別)$/,
  name: /^(labelname|ラベル名|标签名|標籤名)$/,
  type: /^(datatype|データ型|数据类型|數據類型|資料類型)$/,
  constant: /^(constant|定数値?|常量值?|常数值?|常數值?)$/,
  initial: /^(initialvalue|初期値|初始值)$/,
  device: /^(device|デバイス|软元件|軟元件|(assign|割付|割り付け|分配).*)$/,
  address: /^(address|アドレス|地址|位址)$/,
  comment: /^(comment|コメント|注释|注釋|註釋|註解)$/,
  remark: /^(remark|備考|备注|備註)$/,
};
type Columns = Partial<Record<keyof typeof HEADINGS, number>>;

/** The names that the editor shows for the types, in English, Japanese and Chinese. */
const TYPE_NAMES: [RegExp, string][] = [
  [/^(Bit|ビット|位)/i, 'BOOL'],
  [/^(Word ?\[Signed\]|ワード ?\[符号付き?\]|字 ?\[有符[号號]\])/i, 'INT'],
  [/^(Double Word ?\[Signed\]|ダブルワード ?\[符号付き?\]|[双雙]字 ?\[有符[号號]\])/i, 'DINT'],
  [/^Word ?\[Unsigned\](\/Bit ?String ?\[16-bit\])?/i, 'WORD'],
  [/^Double Word ?\[Unsigned\](\/Bit ?String ?\[32-bit\])?/i, 'DWORD'],
  [/^(ワード ?\[符号なし\]|字 ?\[[无無]符[号號]\])(\/(ビット列|位[串列]) ?\[16(ビット|位)\])?/, 'WORD'],
  [/^(ダブルワード ?\[符号なし\]|[双雙]字 ?\[[无無]符[号號]\])(\/(ビット列|位[串列]) ?\[32(ビット|位)\])?/, 'DWORD'],
  [/^[単单單]精度[実实實][数數]/, 'REAL'],
  [/^[倍双雙]精度[実实實][数數]/, 'LREAL'],
  [/^(時間|时间)/, 'TIME'],
  [/^FLOAT ?[[(]Single Precision[\])]/i, 'REAL'],
  [/^FLOAT ?[[(]Double Precision[\])]/i, 'LREAL'],
  [/^Retentive Timer/i, 'RETENTIVETIMER'],
  [/^Long Counter/i, 'LCOUNTER'],
];

const CLASS = /^(VAR(?:_GLOBAL|_EXTERNAL|_INPUT|_OUTPUT|_IN_OUT)?)(?:_PUBLIC)?(_CONSTANT)?(_RETAIN)?$/;

function columnsOf({ cells }: Row): Columns {
  const names = cells.map(headingText);
  const found = Object.entries(HEADINGS).map(([key, pattern]) => [key, names.findIndex((name) => pattern.test(name))]);
  return Object.fromEntries(found.filter(([, column]) => column !== -1)) as Columns;
}

/** Parses one cell, and reports its fault at its row. */
export function inCell<T>(parse: (text: string, file: string) => T, text: string, what: string, origin: Origin): T {
  try {
    return parse(text, origin.file);
  } catch (error) {
    if (error instanceof InputError) throw new InputError('bad-label-table', `"${text}" is no ${what}.`, origin);
    throw error;
  }
}

function typeText(text: string): string {
  const [, shown, bounds] = /^(.*?)(?:\(([^()]*\.\.[^()]*)\))?$/s.exec(text) ?? [];
  const known = TYPE_NAMES.find(([pattern]) => shown.trim().replace(pattern, '') === '' && shown !== '')?.[1];
  const name = known ?? shown.replace(/^(文字列|字符串)(?=[[(]|$)/, 'STRING');
  return bounds ? `ARRAY [${bounds}] OF ${name}` : name;
}

/** A text needs no quotes, and a number may be as a spreadsheet saved it: `5.0` for 5, `0,5` for 0.5. */
function valueText(value: string, type: DataType): string {
  const name = type.kind === 'elementary' ? type.name : '';
  if (name === 'STRING' && !/^["']/.test(value)) return `'${value.replace(/[$']/g, '$$$&')}'`;
  if (/["']/.test(value)) return value;
  const plain = value.normalize('NFKC');
  // In 1,500 and 1.000 the mark may also part thousands.
  if (/^-?[1-9]\d{0,2}[.,]\d{3}$/.test(plain)) return plain;
  if (name.endsWith('REAL')) return plain.replace(/^(-?\d+),(?=\d+(E[+-]?\d+)?$)/i, '$1.');
  const isWhole = /^-?\d+(\.\d+)?(E[+-]?\d+)?$/i.test(plain) && Number.isSafeInteger(Number(plain));
  return isWhole && WHOLE_TYPES.has(name) ? String(Number(plain)) : plain;
}

function labelOf(row: Row, columns: Columns, file: string): WorksLabel {
  const origin = { file, line: row.line };
  const cell = (key: keyof Columns): string => cellOf(row, columns[key]);
  // Japanese and Chinese keyboards give full-width letters, which only a name, a comment or a text may keep.
  const plain = (key: keyof Columns): string => cell(key).normalize('NFKC');
  if (!cell('name')) throw new InputError('bad-label-table', 'this row has no label name.', origin);
  const spelt = columns.class === undefined ? 'VAR' : plain('class');
  const [, kind, constant, retain] = CLASS.exec(spelt.toUpperCase()) ?? [];
  if (!kind) throw new InputError('bad-label-table', `"${spelt}" is no class of label.`, origin);
  const type = inCell(parseWorksType, typeText(plain('type').replace(/\s+/g, ' ')), 'data type', origin);
  const value = constant ? cell('constant') : cell('initial');
  const device = cell('device') || cell('address');
  return {
    name: cell('name'),
    class: kind as LabelClass,
    type,
    ...(constant && { constant: true }),
    ...(retain && { retain: true }),
    ...(value && { initial: inCell(parseWorksValue, valueText(value, type), 'value', origin) }),
    ...(device && { device }),
    ...(cell('device') && cell('address') && { address: cell('address') }),
    ...(cell('comment') && { comment: cell('comment') }),
    origin,
  };
}

/** Tells a label table by its headings, and gives the function that reads it. `text` has LF line ends. */
export function labelTableReader(text: string, file: string): (() => LabelTable) | undefined {
  const { rows, fault } = tableRows(text);
  const start = rows
    .slice(0, 5)
    .findIndex((row) => columnsOf(row).name !== undefined && columnsOf(row).type !== undefined);
  if (start < 0) return undefined;
  return () => {
    if (fault !== undefined) {
      throw new InputError('bad-label-table', 'a quoted field is not closed properly.', { file, line: fault });
    }
    const columns = columnsOf(rows[start]);
    const filled = rows.slice(start + 1).filter((row) => cellOf(row, columns.name) || cellOf(row, columns.type));
    const labels = filled.map((row) => labelOf(row, columns, file));
    const isGlobal = labels.length
      ? labels[0].class === 'VAR_GLOBAL'
      : columns.remark !== undefined && columns.initial === undefined;
    const kind = columns.class === undefined ? 'structure' : isGlobal ? 'global' : 'local';
    const stray = labels.find((label) => (label.class === 'VAR_GLOBAL') !== isGlobal);
    if (stray) throw new InputError('bad-label-table', 'global and local labels are in one table.', stray.origin);
    return {
      file,
      kind,
      title: start > 0 ? cellOf(rows[0], 0) : undefined,
      hasInitialValues: columns.initial !== undefined,
      labels,
    };
  };
}
