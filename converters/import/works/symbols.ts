// The declarations of a project: checked as GX Works checks them, and given the labels that they have at run time.
import { isPortableConversion } from '../../../grammar/standard-functions.ts';
import { addressOf, deviceAtAddress } from '../../../model/address.ts';
import { member, variable } from '../../../model/build.ts';
import { diagnostic, InputError, type Diagnostic } from '../../../model/diagnostics/diagnostic.ts';
import { isLegalName, NameScope } from '../../../model/names.ts';
import { formatDevice } from '../../../model/operand.ts';
import type { Origin } from '../../../model/origin.ts';
import type { Label, Pou, TypeDeclaration } from '../../../model/project.ts';
import { SPECIAL_NAMES } from '../../../model/special.ts';
import type { Expression } from '../../../model/syntax.ts';
import { mapOperands } from '../../../model/traverse.ts';
import { elementary, named, type DataType } from '../../../model/types.ts';
import { FreeDevices } from '../labelled/free-devices.ts';
import { spansTaken } from '../labelled/pous.ts';
import { deviceType, readAs } from './access.ts';
import type { WorksDeclarations, WorksLabel, WorksPou, WorksStructure } from './declarations.ts';
import { isPastMemory, parseWorksOperand } from './devices.ts';
import { resolveValue } from './expressions.ts';
import type { MacroInstance } from './macros.ts';
import { whyRefused } from './names.ts';
import { Scope } from './scope.ts';
import { standardBlock, type Block } from './standard-blocks.ts';
import { bindStructureArray } from './structure-arrays.ts';
import { computed, elementCount, heldAs, inLabel, isScalar, signedType, TIMING_TYPES, typeText } from './values.ts';
import type { InLabel, OnDevice, Scalar, Value } from './values.ts';
import { Writer } from './writer.ts';

/** GX Works takes these names, and the lowering or portable ST has its own use for them. */
const TAKEN = new Set(
  [...SPECIAL_NAMES, ...Object.values(TIMING_TYPES), 'FB_FallingEdge', 'FB_RisingEdgeAfterRun']
    .concat('ON DATE DT TOD WSTRING RS INITIAL_STEP'.split(' '))
    .map((name) => String(name).toUpperCase()),
);

const BOOL = elementary('BOOL');

type Declared = WorksLabel | WorksPou | WorksStructure;

/** A fault in a cell is reported at its row, and not at a column of the cell's text. */
function unplaced(node: Expression): Expression {
  return { ...mapOperands(node, unplaced), at: undefined };
}

function isSound(declared: Declared): boolean {
  return !('fault' in declared) || declared.fault === undefined;
}

export class Symbols {
  readonly declarations: WorksDeclarations;
  readonly names = new NameScope();
  readonly globals = new Map<string, Value>();
  readonly globalLabels: Label[] = [];
  readonly aliases: Label[] = [];
  readonly diagnostics = new Map<string, Diagnostic>();
  /** The pins and internal labels of blocks that are reached in ways that portable ST allows only for an input. */
  readonly opened: Set<WorksLabel>;
  /** The standard blocks in use. */
  readonly standardBlocks = new Map<string, Block>();
  readonly resolved = new Map<Block, Pou>();
  /** The POUs whose bodies are being resolved. */
  readonly expanding = new Set<Block>();
  /** The labels that hold the members of macros. A pin that every call substitutes needs none. */
  readonly partNames = new Set<string>();
  /** By their members. */
  readonly macroInstances = new Map<Map<string, Value>, MacroInstance>();
  /** The first subscript that is no constant. */
  subscripted: Origin | undefined;
  private freeDevices: FreeDevices | undefined;
  private readonly units = new Map<string, WorksPou | WorksStructure>();
  private readonly labelNames = new NameScope();
  private readonly spellings = new Map<Declared, string>();
  private readonly misnamed = new Set<Declared>();
  private readonly hidden = new Map<string, Expression>();
  private readonly enableOuts = new Map<WorksPou, WorksLabel>();
  private readonly open = new Set<Declared>();
  private readonly closed = new Set<Declared>();

  constructor(declarations: WorksDeclarations, opened: Set<WorksLabel>) {
    this.declarations = declarations;
    this.opened = opened;
    const { pous, structures, globals } = declarations;
    const tables = [globals, ...pous.map(({ labels }) => labels), ...structures.map(({ members }) => members)];
    for (const table of [[...structures, ...pous], ...tables]) this.checkNames(table);
    for (const { name } of tables.flat()) this.labelNames.add(name);
    for (const unit of [...structures, ...pous]) this.units.set(unit.name.toUpperCase(), unit);
    for (const unit of this.units.values()) this.refuseNesting(unit);
    // Constants come first, as other labels may start from them.
    for (const label of globals.toSorted((a, b) => Number(!a.constant) - Number(!b.constant))) {
      this.globals.set(label.name.toUpperCase(), this.bind(label, this.globalLabels, 'VAR_GLOBAL'));
    }
  }

  /** The stand-ins of ladder bodies. */
  get free(): FreeDevices {
    const { cpu } = this.declarations;
    return (this.freeDevices ??= new FreeDevices(cpu, spansTaken(this.declarations)));
  }

  report(found: Diagnostic): void {
    this.diagnostics.set(found.message, found);
  }

  private checkNames(table: Declared[]): void {
    const { cpu, dialect, isStored } = this.declarations;
    const own = new NameScope();
    for (const declared of table.filter(isSound)) {
      const { name, origin } = declared;
      // No body names a program, and GX Works takes a hyphen there.
      const spelt = 'kind' in declared && declared.kind === 'program' ? name.replaceAll('-', 'x') : name;
      const cause = own.has(name) ? 'it is declared twice' : whyRefused(spelt, cpu, dialect);
      if (cause && isStored && !own.has(name)) this.misnamed.add(declared);
      else if (cause) throw new InputError('st-name', `"${name}" cannot be a name: ${cause}.`, origin);
      this.names.add(own.add(name));
    }
  }

  private refuseNesting(unit: WorksPou | WorksStructure): void {
    if (this.open.has(unit)) throw new InputError('st-name', `${unit.name} contains itself.`, unit.origin);
    if (this.closed.has(unit)) return;
    this.open.add(unit);
    for (const label of ('labels' in unit ? unit.labels : unit.members).filter(isSound)) {
      const type = label.type.kind === 'array' ? label.type.element : label.type;
      const inner = type.kind === 'named' ? this.units.get(type.name.toUpperCase()) : undefined;
      if (inner) this.refuseNesting(inner);
    }
    this.open.delete(unit);
    this.closed.add(unit);
  }

  pou(name: string): WorksPou | undefined {
    const unit = this.units.get(name.toUpperCase());
    return unit && 'labels' in unit ? unit : undefined;
  }

  structure(type: DataType): WorksStructure | undefined {
    const unit = type.kind === 'named' ? this.units.get(type.name.toUpperCase()) : undefined;
    return unit && 'members' in unit ? unit : undefined;
  }

  block(type: DataType): Block | undefined {
    if (type.kind !== 'named') return undefined;
    const key = type.name.toUpperCase();
    const own = this.pou(key);
    if (own) return own.kind === 'functionBlock' ? own : undefined;
    const standard = this.standardBlocks.get(key) ?? standardBlock(key, this.declarations);
    if (standard) this.standardBlocks.set(key, standard);
    return standard;
  }

  claim(stem: string): string {
    return this.names.claim(
      stem
        .replace(/\W/g, '')
        .replace(/_+/g, '_')
        .replace(/^[\d_]+|_$/g, '') || 'Label',
    );
  }

  /** The name at run time. */
  nameOf(declared: Declared & { builtIn?: string; isStandard?: boolean }): string {
    const { name, builtIn, isStandard } = declared;
    const key = name.toUpperCase();
    const isTaken = this.misnamed.has(declared) || TAKEN.has(key) || isPortableConversion(key);
    // Where a label and a structure have one name, the label keeps it.
    const isUnit = 'class' in declared ? !!this.pou(key) : !('labels' in declared) && this.labelNames.has(key);
    const ending =
      'class' in declared ? (this.block(declared.type) ? 'Inst' : 'Var') : 'labels' in declared ? 'Pou' : 'Type';
    const other = isStandard
      ? (!isLegalName(name) || this.names.has(name)) && `MELSEC_${name}`
      : (isTaken || isUnit) && `${name}_${ending}`;
    const spelling = builtIn ?? this.spellings.get(declared) ?? (other ? this.claim(other) : name);
    this.spellings.set(declared, spelling);
    return spelling;
  }

  /** The type at run time. */
  typeOf(type: DataType, origin: Origin): DataType {
    if (isScalar(type)) return type.name === 'STRING' ? type : elementary(heldAs(type.name));
    if (type.kind === 'array') {
      if (this.block(type.element))
        throw new InputError('st-limit', 'An array in GX Works cannot hold instances.', origin);
      return { ...type, element: this.typeOf(type.element, origin) };
    }
    const timing = TIMING_TYPES[typeText(type)];
    const unit = this.structure(type) ?? this.block(type);
    if (!timing && !unit) throw new InputError('st-name', `Type ${typeText(type)} is not known.`, origin);
    return named(timing ?? this.nameOf(unit as Declared));
  }

  /** A global that stands for state which the CPU keeps out of sight. */
  hiddenGlobal(stem: string, type: DataType, origin: Origin, more: Partial<Label> = {}): Expression {
    if (!this.hidden.has(stem)) {
      const name = this.claim(stem);
      this.globalLabels.push({ name, class: 'VAR_GLOBAL', type, origin, ...more });
      this.hidden.set(stem, variable(name));
    }
    return this.hidden.get(stem) as Expression;
  }

  hasHidden(stem: string): boolean {
    return this.hidden.has(stem);
  }

  /** The labels of a block, with ENO if it has one. */
  labelsOf(pou: WorksPou): WorksLabel[] {
    const labels = pou.labels.filter((label) => label.class !== 'VAR_EXTERNAL');
    if (!pou.enable) return labels;
    if (!this.enableOuts.has(pou)) {
      const label: WorksLabel = { name: 'ENO', class: 'VAR_OUTPUT', type: BOOL, origin: pou.origin };
      this.spellings.set(label, this.claim('Enabled'));
      this.enableOuts.set(pou, label);
    }
    return [...labels, this.enableOuts.get(pou) as WorksLabel];
  }

  classOf(label: WorksLabel): Label['class'] {
    return label.name === 'ENO' || this.opened.has(label) ? 'VAR_INPUT' : label.class;
  }

  /** A member of a structure or of an instance, as seen from outside. */
  member(of: InLabel, key: string): Value | undefined {
    const block = this.block(of.type);
    const labels = block ? this.labelsOf(block) : this.structure(of.type)?.members;
    const wanted = block?.synonyms?.[key] ?? key;
    const label = labels?.find(({ name }) => name.toUpperCase() === wanted);
    if (!label) return undefined;
    if (label.fault !== undefined) return this.bind(label, [], label.class);
    if (block && (label.constant || label.device !== undefined)) return this.bind(label, [], label.class);
    if (block && label.class !== 'VAR_INPUT' && label.class !== 'VAR_OUTPUT') {
      if (this.block(label.type)) return undefined;
      this.opened.add(label);
    }
    const value = inLabel(label.type, member(of.expression, this.nameOf(label)));
    return block && label.class === 'VAR_OUTPUT' ? { ...value, readOnly: `${label.name} is an output` } : value;
  }

  onDevice(label: WorksLabel, text: string): OnDevice {
    const { cpu, dialect } = this.declarations;
    const refuse = (cause: string): never => {
      throw new InputError('bad-label-table', `${label.name} cannot be on ${text}: ${cause}.`, label.origin);
    };
    const { operand, part } = parseWorksOperand(text.normalize('NFKC'), cpu, dialect) ?? {};
    if (operand?.kind !== 'device' || isPastMemory(cpu, operand)) return refuse(`that is no device of ${cpu.name}`);
    const addressed = deviceAtAddress(label.address ?? '');
    if (addressed && addressOf(operand) && addressOf(addressed) !== addressOf(operand)) {
      const message = `${label.name} is read as ${text}; its address ${label.address} is ${formatDevice(cpu, addressed)}.`;
      this.report(diagnostic('address-differs', message, label.origin));
    }
    const type = label.type.kind === 'array' ? label.type.element : label.type;
    const own = deviceType({ cpu }, operand, part);
    const wanted = isScalar(type) ? signedType(type.name) : typeText(type);
    const timingPart = own in TIMING_TYPES && isScalar(type) ? (wanted === 'BOOL' ? 'contact' : 'value') : part;
    const has = deviceType({ cpu }, operand, timingPart);
    const fits =
      !isScalar(type) || wanted === 'BOOL'
        ? has === wanted
        : operand.digits || has === 'ANY32'
          ? wanted === 'DINT' || (wanted === 'INT' && has === 'ANY16')
          : has === 'ANY16';
    if (!fits) refuse(`${typeText(label.type)} does not suit that device`);
    return { kind: 'device', type: label.type, device: operand, part: timingPart };
  }

  private initialOf({ name, type, initial, origin }: WorksLabel): Expression[] | undefined {
    if (!initial?.length) return undefined;
    const scope = new Scope(this, { name, kind: 'program', origin }, new Writer(this.names, origin), new Map());
    const one = type.kind === 'array' ? type.element : type;
    const count = type.kind === 'array' ? elementCount(type) : 1;
    if (!isScalar(one) || initial.length > count)
      scope.fail('bad-label-table', `The value of ${name} does not fit its type.`);
    const values = initial.map((given) => {
      // A label table takes a whole number for a REAL, which a body does not.
      const isWhole = given.kind === 'integer' && !given.type && typeText(one) === 'REAL';
      const spelt: Expression = isWhole ? { kind: 'real', value: given.value } : unplaced(given);
      const value = readAs(scope, resolveValue(scope, spelt), typeText(one) as Scalar);
      const isLiteral = ['boolean', 'integer', 'real', 'string'].includes(value.kind);
      return isLiteral ? value : scope.fail('bad-label-table', `The value of ${name} is no constant.`);
    });
    return values.length === 1 ? Array<Expression>(count).fill(values[0]) : values;
  }

  /** The label as portable ST declares it. */
  declared(label: WorksLabel, kind: Label['class'], name = this.nameOf(label)): Label {
    const { retain, comment, origin, substituted } = label;
    return {
      name,
      class: kind,
      type: this.typeOf(label.type, origin),
      retain,
      ...(substituted && { substituted }),
      initial: this.initialOf(label),
      comment,
      origin,
    };
  }

  /** What a label's name stands for. The labels that it needs at run time go into `labels`. */
  bind(label: WorksLabel, labels: Label[], kind: Label['class'], name = this.nameOf(label)): Value {
    const { type, origin, fault } = label;
    if (fault !== undefined)
      return { kind: 'parts', type, parts: new Map(), fault: `${label.name} is left out: ${fault}` };
    if (typeText(type) === 'POINTER')
      return label.device === undefined
        ? { kind: 'device', type, device: this.free.pointer() }
        : this.onDevice(label, label.device);
    const block = this.block(type);
    const declared = this.declared(label, kind, name);
    if (label.constant && isScalar(type)) {
      if (!declared.initial)
        throw new InputError('bad-label-table', `The constant ${label.name} has no value.`, origin);
      return computed(type.name, declared.initial[0]);
    }
    if (label.elements) return bindStructureArray(this, label, declared, labels);
    if (label.device !== undefined) {
      const value = this.onDevice(label, label.device);
      if (declared.initial)
        this.report(
          diagnostic('skipped-input', `${label.name} is on a device, so its initial value is left out.`, origin),
        );
      this.aliases.push({ ...declared, class: 'VAR_GLOBAL', initial: undefined, device: value.device });
      return value;
    }
    if (!block?.macro && !label.members?.length) {
      labels.push(declared);
      return { ...inLabel(type, variable(name)), ...(label.constant && { readOnly: `${label.name} is a constant` }) };
    }
    const members = block ? this.labelsOf(block) : (this.structure(type)?.members ?? []);
    const devices = new Map(label.members?.map((one) => [one.name.toUpperCase(), one]));
    const stray = label.members?.find(
      (one) => !members.some(({ name }) => name.toUpperCase() === one.name.toUpperCase()),
    );
    if (stray) throw new InputError('bad-label-table', `${typeText(type)} has no member ${stray.name}.`, origin);
    const parts = members.map((own): [string, Value] => {
      const key = own.name.toUpperCase();
      const substituted = block && own.class !== 'VAR';
      const part = { ...own, ...devices.get(key), retain: own.retain || label.retain, substituted };
      const partName = this.claim(`${name}_${own.name}`);
      this.partNames.add(partName);
      return [key, this.bind(part, labels, kind === 'VAR_GLOBAL' ? kind : 'VAR', partName)];
    });
    const byName = new Map(parts);
    if (block?.macro) this.macroInstances.set(byName, { label, name, calls: [], reached: new Set() });
    return { kind: 'parts', type, parts: byName };
  }

  types(): TypeDeclaration[] {
    return this.declarations.structures.map((structure) => {
      const { members, comment, origin } = structure;
      const name = this.nameOf(structure);
      return {
        kind: 'structure',
        name,
        comment,
        origin,
        members: members.filter(isSound).map((one) => this.declared(one, 'VAR')),
      };
    });
  }
}
