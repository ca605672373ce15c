// Turns the POUs that the programs reach, and their labels, into the declarations that all GX Works sources share.
import { parseWorksBody } from '../../../grammar/st.ts';
import { diagnostic, InputError } from '../../../model/diagnostics/diagnostic.ts';
import type { Instruction } from '../../../model/ladder.ts';
import type { Body } from '../../../model/project.ts';
import { elementary } from '../../../model/types.ts';
import { INLINE_ST, type InlineSt } from '../labelled/labelled.ts';
import type { WorksDeclarations, WorksLabel, WorksPou, WorksStructure } from '../works/declarations.ts';
import { leaveUnread } from '../works/tolerant.ts';
import type { StoredPou, Stores } from './bodies.ts';
import { withoutEnableCopies } from './calls.ts';
import { TABLE_KINDS, type StoredLabel } from './label-tables.ts';
import { Leaves } from './leaves.ts';
import { WIRE } from './operands.ts';
import { elementsOf } from './structure-arrays.ts';

/** Strings and comments come first, so that nothing in them is taken for a name. */
const NAME_OR_PATH =
  /"[^"\n]*"|'[^'\n]*'|\/\/.*|\(\*[^]*?(?:\*\)|$)|\/\*[^]*?(?:\*\/|$)|\p{ID_Continue}+(?:(?:\[\d+\])?\.(?!\d)\p{ID_Continue}+)*/gu;

class Declarer {
  readonly structures = new Map<string, WorksStructure>();
  readonly globals: WorksLabel[] = [];
  readonly pous = new Map<StoredPou, WorksPou>();
  /** The first names of all paths in the bodies, in upper case. */
  private readonly mentioned = new Set<string>();
  private readonly leaves: Leaves;
  private readonly stored: StoredPou[];
  private readonly stores: Stores;

  constructor(stored: StoredPou[], stores: Stores) {
    this.stored = stored;
    this.stores = stores;
    this.leaves = new Leaves(stores.cpu);
    const { labels } = stores;
    const tables = [...labels.kinds].filter(([, kind]) => kind === TABLE_KINDS.global);
    const globals = tables.flatMap(([table]) => labels.rowsOf(table));
    const deep = globals.filter((global) => this.findLeaves(global));
    for (const pou of stored) if (pou.kind === 'program') this.declare(pou);
    for (const global of globals.filter((one) => !deep.includes(one))) this.globals.push(this.label(global, 'Global'));
    const whole = deep.filter(({ label }) => this.mentioned.has(label.name.toUpperCase()));
    this.globals.push(...this.leaves.used.values(), ...whole.map((global) => this.withoutDevices(global)));
  }

  /** A label with leaves that a body uses otherwise: as a whole, or with a variable subscript. */
  private withoutDevices(global: StoredLabel): WorksLabel {
    const { labels, diagnostics } = this.stores;
    const { name, origin } = global.label;
    const isSplit = this.leaves.roots.has(global.label);
    if (isSplit || labels.memberDevices(global).some(({ device }) => /^(U|S[MD]|[XY])/.test(device)))
      return {
        ...global.label,
        fault: 'it is used as a whole or with a variable subscript, and its members are on devices',
      };
    const text = `${name} has devices on members inside an array or a further structure. It is kept, without them.`;
    diagnostics.push(diagnostic('devices-not-kept', text, origin));
    return { ...this.label(global, 'Global'), members: undefined };
  }

  /** Whether its devices lie deeper than on the members of one structure. */
  private findLeaves(global: StoredLabel): boolean {
    const members = this.stores.labels.memberDevices(global);
    if (members.every(({ path }) => path.length === 1 && global.label.type.kind !== 'array')) return false;
    if (elementsOf(global, this.stores)) return false;
    this.leaves.add(global.label, members);
    return true;
  }

  private label(stored: StoredLabel, table: string): WorksLabel {
    const { labels } = this.stores;
    const { label, typeTable = '' } = stored;
    const block = this.stored.find((pou) => pou.table === typeTable);
    const name = labels.typeNames.get(typeTable) ?? '';
    if (block) this.declare(block);
    const isStructure =
      labels.kinds.get(typeTable) === TABLE_KINDS.structure && !/^L?(RETENTIVE)?(TIMER|COUNTER)$/.test(name);
    if (isStructure && name && !this.structures.has(typeTable)) {
      const structure: WorksStructure = { name, members: [], origin: { file: label.origin.file, table: name } };
      this.structures.set(typeTable, structure);
      structure.members = labels.rowsOf(typeTable).map((member) => this.label(member, name));
    }
    const elements = isStructure && elementsOf(stored, this.stores);
    if (elements) return { ...label, elements, device: undefined, origin: { ...label.origin, table } };
    const members = isStructure
      ? labels.memberDevices(stored).map(({ path, device }) => ({ name: path[0].name, device }))
      : [];
    return { ...label, ...(members.length > 0 && { members, device: undefined }), origin: { ...label.origin, table } };
  }

  /** Notes what a text names, and gives it back with the names of leaves. */
  private scanned(text: string): string {
    return text.replace(NAME_OR_PATH, (path) => {
      const leaf = this.leaves.nameOf(path);
      const first = (leaf ?? path).split(/[.[]/)[0].toUpperCase();
      this.mentioned.add(first);
      const callee = this.stored.find(({ kind, name }) => kind === 'function' && name.toUpperCase() === first);
      if (callee) this.declare(callee);
      return leaf ?? path;
    });
  }

  private instruction(line: Instruction, inline: Map<string, string>): Instruction | InlineSt {
    const [first] = line.operands;
    if (line.mnemonic !== INLINE_ST) {
      const operands = line.operands.map((one) =>
        one.kind === 'label' ? { ...one, name: this.scanned(one.name) } : one,
      );
      return { ...line, operands };
    }
    const text = first?.kind === 'label' ? inline.get(first.name) : undefined;
    if (text === undefined) throw new InputError('unread-body', 'The text of its inline ST is missing.', line.origin);
    const body = parseWorksBody(this.scanned(text.replace(/\r\n?/g, '\n')), line.origin.file, 'gxworks3');
    return { ...line, mnemonic: INLINE_ST, operands: [], body };
  }

  private body({ body, origin }: StoredPou, pou: WorksPou): Body {
    if (body.language === 'unread') throw body.error;
    if (body.language === 'list')
      return {
        language: 'list',
        instructions: withoutEnableCopies(body.instructions).map((line) => this.instruction(line, body.inline)),
      };
    pou.text = this.scanned(body.text);
    return { language: 'st', statements: parseWorksBody(pou.text, origin.file, 'gxworks3') };
  }

  private declare(stored: StoredPou): void {
    if (this.pous.has(stored)) return;
    const { labels, diagnostics } = this.stores;
    const { kind, name, comment, enable, macro, table, origin } = stored;
    const returnType = kind === 'function' ? labels.resultOf(table)?.type : undefined;
    const body = { language: 'unread', reason: '' } as const;
    const pou: WorksPou = { kind, name, comment, enable, macro, returnType, labels: [], body, origin };
    this.pous.set(stored, pou);
    // Of a protected block, only the pins are open to view.
    const rows = labels.rowsOf(table).filter(({ label }) => !stored.isProtected || label.class !== 'VAR');
    pou.labels = rows.map((label) => this.label(label, name));
    try {
      pou.body = this.body(stored, pou);
      const lines = pou.body.language === 'list' ? pou.body.instructions : [];
      if (lines.some(({ operands: [first] }) => first?.kind === 'label' && first.name === WIRE))
        pou.labels.push({ name: WIRE, class: 'VAR', type: elementary('BOOL'), origin: { ...origin } });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.push(leaveUnread(pou, error));
    }
  }
}

export function declarationsOf(
  stored: StoredPou[],
  stores: Stores,
): Pick<WorksDeclarations, 'globals' | 'structures' | 'pous'> {
  const { globals, structures, pous } = new Declarer(stored, stores);
  const unused = stored.filter((pou) => !pous.has(pou)).map(({ name }) => name);
  if (unused.length > 0) {
    const text = `no program reaches these POUs, so they never run and are left out: ${unused.join(', ')}.`;
    stores.diagnostics.push(diagnostic('unused-pou', text, { file: stores.archive.file }));
  }
  return { globals, structures: [...structures.values()], pous: [...pous.values()] };
}
