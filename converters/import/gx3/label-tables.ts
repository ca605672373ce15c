// All labels of a project, which lie in one database: a table for each POU, structure and list of globals.
import { parseWorksValue } from '../../../grammar/st.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import { addTo, groupBy } from '../../../model/groups.ts';
import type { LabelClass } from '../../../model/project.ts';
import { named, typeNamed, type DataType } from '../../../model/types.ts';
import type { WorksLabel } from '../works/declarations.ts';
import { inOrder, textIn, type Archive, type Row } from './archive.ts';
import type { BlockContext } from './operands.ts';

export const TABLE_KINDS = { program: 5121, global: 5122, structure: 5123, function: 5125, functionBlock: 5126 };

const COLUMNS = { class: 1, name: 2, type: 3, constant: 5, initial: 6, device: 7 };
/** One for each language. */
const COMMENT_COLUMNS = Array.from({ length: 16 }, (_, i) => 9 + i);
const ENGLISH = 15;
const TYPES = ' BOOL WORD DWORD INT DINT REAL LREAL TIME STRING WSTRING POINTER TIMER'.split(' ');
const RESULT_ROW = -1;

export interface StoredLabel {
  label: WorksLabel;
  table: string;
  row: number;
  /** The table of its structure or function block. */
  typeTable?: string;
}

export interface MemberDevice {
  /** The labels that lead to it. */
  path: WorksLabel[];
  /** In the first element of each array on the way. */
  device: string;
  /** The points from one element to the next, where those are set. */
  stride: number;
}

/** The vendor's own types have names such as M+FX5SSC, and it takes a hyphen in the name of a block. */
export function identifierOf(name: string): string {
  return name.replace(/\P{ID_Continue}+/gu, '_');
}

function grouped(rows: Row[], keyOf = (row: Row): string => `${row.LabelID}/${row.RowID}`): Map<string, Row[]> {
  return groupBy(rows, keyOf);
}

function typeOf(cell: Row | undefined, dimensions: Row[]): DataType {
  const [text, name] = [textIn(cell, 'ColumnStrValue'), TYPES[Number(cell?.ColumnIntValue)]];
  const element: DataType =
    name === 'STRING'
      ? { kind: 'elementary', name, length: Number(text) || 32 }
      : text
        ? named(identifierOf(text))
        : typeNamed(name || `Unknown${textIn(cell, 'ColumnIntValue')}`);
  const bounds = inOrder(dimensions, 'ArrayNo').map(({ StartNo, ArrayCount }) => ({
    first: Number(StartNo),
    last: Number(StartNo) + Number(ArrayCount) - 1,
  }));
  return bounds.length > 0 ? { kind: 'array', bounds, element } : element;
}

function valueOf(text: string, { type, origin }: WorksLabel): Pick<WorksLabel, 'initial' | 'fault'> {
  const isBare = type.kind === 'elementary' && type.name === 'STRING' && !/^["']/.test(text);
  try {
    return text ? { initial: parseWorksValue(isBare ? `'${text.replace(/[$']/g, '$$$&')}'` : text, origin.file) } : {};
  } catch (error) {
    if (error instanceof InputError) return { fault: `"${text}" is no value` };
    throw error;
  }
}

function labelOf(cells: Row[], dimensions: Row[], origin: WorksLabel['origin']): WorksLabel {
  const cell = (column: number): Row | undefined => cells.find(({ ColumnID }) => ColumnID === column);
  const text = (column: number): string => textIn(cell(column), 'ColumnStrValue');
  const spelt = text(COLUMNS.class);
  const constant = spelt.includes('_CONSTANT');
  const comment = [ENGLISH, ...COMMENT_COLUMNS].map(text).find(Boolean);
  const label: WorksLabel = {
    name: text(COLUMNS.name),
    class: (/^VAR_(GLOBAL|INPUT|OUTPUT|IN_OUT)/.exec(spelt)?.[0] ?? 'VAR') as LabelClass,
    type: typeOf(cell(COLUMNS.type), dimensions),
    ...(constant && { constant }),
    ...(spelt.includes('_RETAIN') && { retain: true }),
    ...(text(COLUMNS.device) && { device: text(COLUMNS.device) }),
    ...(comment && { comment }),
    origin,
  };
  return { ...label, ...valueOf(text(constant ? COLUMNS.constant : COLUMNS.initial), label) };
}

export class LabelTables {
  readonly kinds: Map<string, number>;
  /** The names of structures and function blocks, as the labels of those types have them. */
  readonly typeNames = new Map<string, string>();
  private readonly byId = new Map<string, StoredLabel>();
  private readonly byTable = new Map<string, StoredLabel[]>();
  private readonly assigned: Map<string, Row[]>;
  private readonly layers: Map<unknown, Row>;

  constructor(archive: Archive) {
    const [tables, rows, cells, arrays, relations, assigned, layers] = archive.tables(
      'LabelData.db',
      ...'LabelTbl RowTbl ColumnDataTbl ArrayInfoTbl RowRelationTbl DeviceAssignTbl InstanceLayerTbl'.split(' '),
    );
    this.kinds = new Map(tables.map((row) => [textIn(row, 'LabelID'), Number(row.LabelTypeID)]));
    this.assigned = grouped(assigned.filter(({ ManualSet, MELSECDevice }) => ManualSet === 1 && MELSECDevice));
    this.layers = new Map(layers.map((row) => [row.InstanceID, row]));
    const [cellsOf, arraysOf, relationsOf] = [cells, arrays, relations].map((all) => grouped(all));
    for (const row of inOrder(rows, 'RowNo')) {
      const table = textIn(row, 'LabelID');
      const id = `${table}/${row.RowID}`;
      const label = labelOf(cellsOf.get(id) ?? [], arraysOf.get(id) ?? [], {
        file: archive.file,
        line: Number(row.RowNo),
      });
      if (!label.name) continue;
      const typeTable = textIn(relationsOf.get(id)?.[0], 'RelatedLabelID') || undefined;
      const stored = { label, table, row: Number(row.RowID), typeTable };
      const type = label.type.kind === 'array' ? label.type.element : label.type;
      if (typeTable && type.kind === 'named') this.typeNames.set(typeTable, type.name);
      this.byId.set(id, stored);
      addTo(this.byTable, table, stored);
    }
  }

  /** `id` is `_lid/TABLE/ROW`. */
  private find(id: string): StoredLabel | undefined {
    return this.byId.get(id.replace(/^_lid\//, ''));
  }

  /** For the ladder of the POU that has the table `own`. The pins of a function that it calls start with `_`. */
  contextOf(cpu: CpuProfile, own?: string): BlockContext {
    return {
      cpu,
      labelName: (id) => {
        const found = this.find(id);
        const isPin = found && found.table !== own && this.kinds.get(found.table) === TABLE_KINDS.function;
        return isPin ? `_${found.label.name}` : found?.label.name;
      },
      labelType: (id) => {
        const type = this.find(id)?.label.type;
        return type?.kind === 'elementary' ? type.name : '';
      },
    };
  }

  /** Without EN, ENO and the result of a function. */
  rowsOf(table: string | undefined): StoredLabel[] {
    return (this.byTable.get(table ?? '') ?? []).filter(({ row }) => row >= 0);
  }

  resultOf(table: string | undefined): WorksLabel | undefined {
    return this.byId.get(`${table}/${RESULT_ROW}`)?.label;
  }

  /** The devices that the author gave the members of a structure label. */
  memberDevices({ table, row }: StoredLabel): MemberDevice[] {
    return (this.assigned.get(`${table}/${row}`) ?? []).flatMap(({ InstanceID, MELSECDevice, Offset }) => {
      const path: WorksLabel[] = [];
      let layer = this.layers.get(InstanceID);
      for (
        ;
        layer && Number(layer.LayerLevel) > 1 && path.length < 32;
        layer = this.layers.get(layer.ParentInstanceID)
      ) {
        const member = this.byId.get(`${layer.LabelID}/${layer.RowID}`);
        if (!member) return [];
        path.unshift(member.label);
      }
      return path.length > 0 ? [{ path, device: String(MELSECDevice), stride: Math.max(Number(Offset) || 0, 0) }] : [];
    });
  }
}
