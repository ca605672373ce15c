// Data types, variables and the interfaces of POUs.
import type { Enumerations } from '../../../grammar/enumerations.ts';
import { parseDevice } from '../../../grammar/operand.ts';
import { parseStPiece } from '../../../grammar/st.ts';
import { deviceAtAddress } from '../../../model/address.ts';
import { call } from '../../../model/build.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import type { Device } from '../../../model/operand.ts';
import type { Label, LabelClass, Pou, TypeDeclaration } from '../../../model/project.ts';
import type { Expression } from '../../../model/syntax.ts';
import { named, typeNamed, WHOLE_TYPES, type DataType } from '../../../model/types.ts';
import { childAt, childrenAt, type XmlElement } from '../xml.ts';
import { causeOf, documentationOf, isSet, marksOf, type Reading } from './reading.ts';

const MOST_INITIAL_VALUES = 1 << 20;
const SECTIONS = new Map(
  Object.entries<LabelClass>({
    localVars: 'VAR',
    tempVars: 'VAR',
    inputVars: 'VAR_INPUT',
    outputVars: 'VAR_OUTPUT',
    inOutVars: 'VAR_IN_OUT',
    externalVars: 'VAR_EXTERNAL',
    globalVars: 'VAR_GLOBAL',
  }),
);

export class DeclarationReader {
  /** The labels that start afresh in each call. */
  readonly temporary = new Set<Label>();
  /** Why the type or the initial value of a label could not be read. */
  readonly faults = new Map<Label, string>();
  readonly enumerations: Enumerations = new Map();
  /** The initial values of enumerated types, by upper-case name. */
  readonly defaults = new Map<string, Expression[]>();
  private readonly reading: Reading;
  private readonly cpu: CpuProfile;
  private initialValues = 0;

  constructor(reading: Reading, cpu: CpuProfile) {
    this.reading = reading;
    this.cpu = cpu;
  }

  /** A type that the model lacks keeps its name, by which it is reported. */
  private type(holder: XmlElement | undefined, owner: XmlElement): DataType {
    const { reading } = this;
    const type = holder?.children[0] ?? reading.fail(`${owner.attributes.name} has no type.`, owner);
    if (type.name === 'derived') {
      const name = reading.attribute(type, 'name');
      const known = typeNamed(name.toUpperCase());
      return known.kind === 'elementary' ? known : named(name);
    }
    if (type.name === 'string') {
      const length = Number(type.attributes.length);
      return { kind: 'elementary', name: 'STRING', ...(length > 0 && { length }) };
    }
    if (type.name === 'enum') return this.enumeration(type);
    if (type.name !== 'array') return typeNamed(type.name);
    const bounds = childrenAt(type, 'dimension').map(({ attributes: { lower = '', upper = '' } }) => {
      const isRange = [lower, upper].every((text) => /^\s*[+-]?\d{1,10}\s*$/.test(text)) && +lower <= +upper;
      return isRange ? { first: +lower, last: +upper } : `ARRAY[${lower}..${upper}]`;
    });
    const odd = bounds.length === 0 ? 'ARRAY[]' : bounds.find((range) => typeof range === 'string');
    if (odd) return named(odd);
    const element = this.type(childAt(type, 'baseType'), owner);
    return { kind: 'array', bounds: bounds.filter((range) => typeof range !== 'string'), element };
  }

  private enumeration(element: XmlElement): DataType {
    let number = -1;
    const values = childrenAt(element, 'values', 'value').map(({ attributes: { name = '', value = '' } }) => ({
      name,
      number: (number = value.trim() ? Number(value.replace(/^\s*16#/, '0x').replace(/^\s*2#/, '0b')) : number + 1),
    }));
    const base = childAt(element, 'baseType') ? this.type(childAt(element, 'baseType'), element) : typeNamed('INT');
    const isWhole = base.kind === 'elementary' && WHOLE_TYPES.has(base.name);
    if (!isWhole || values.length === 0 || !values.every((one) => Number.isInteger(one.number))) return named('enum');
    this.enumerations.set(base, values);
    return base;
  }

  private values(holder: XmlElement): Expression[] {
    const { reading } = this;
    const [value] = holder.children;
    if (value?.name === 'arrayValue') {
      return childrenAt(value, 'value').flatMap((item) => {
        const count = reading.number(item, 'repetitionValue') ?? 1;
        const values = this.values(item);
        if (values.length !== 1) reading.fail('Each value of an array must be one value.', item);
        if (!Number.isInteger(count) || count < 0 || (this.initialValues += count) > MOST_INITIAL_VALUES)
          reading.fail(`A file may have 0 to ${MOST_INITIAL_VALUES} initial array values.`, item);
        return Array<Expression>(count).fill(values[0]);
      });
    }
    if (value?.name === 'structValue') {
      const members = childrenAt(value, 'value').map((item) => {
        const values = this.values(item);
        if (childAt(item, 'arrayValue'))
          return { name: reading.attribute(item, 'member'), value: call('[]', ...values) };
        if (values.length !== 1) reading.fail('Each member of a structure must have one value.', item);
        return { name: reading.attribute(item, 'member'), value: values[0] };
      });
      return [{ kind: 'call', name: '', arguments: members }];
    }
    const text = value?.attributes.value?.trim();
    return text ? parseStPiece('InitialValues', text, reading.file, value.line) : [];
  }

  private device(text: string, marks: XmlElement): Device {
    const { cpu, reading } = this;
    return parseDevice(text, cpu) ?? reading.fail(`${text} is no device of ${cpu.name}.`, marks, 'plcopen-mark');
  }

  private label(variable: XmlElement, kind: LabelClass, list: XmlElement): Label {
    const { reading } = this;
    const marks = marksOf(variable);
    const address = variable.attributes.address?.trim();
    const marked = marks?.attributes.device === undefined ? undefined : this.device(marks.attributes.device, marks);
    const device = (address ? deviceAtAddress(address) : undefined) ?? marked;
    const members = childrenAt(marks, 'member').map((member) => ({
      name: reading.attribute(member, 'name'),
      device: this.device(reading.attribute(member, 'device'), member),
      ...(member.attributes.comment && { comment: member.attributes.comment }),
    }));
    const label: Label = {
      name: reading.attribute(variable, 'name'),
      class: kind,
      type: this.type(childAt(variable, 'type'), variable),
      ...(isSet(list, 'constant') && { constant: true }),
      ...((isSet(list, 'retain') || isSet(list, 'persistent')) && { retain: true }),
      ...(device && { device }),
      ...(members.length > 0 && { members }),
      ...(address && { address }),
      ...documentationOf(variable),
      origin: reading.origin(variable),
    };
    try {
      const initial = childrenAt(variable, 'initialValue').flatMap((holder) => this.values(holder));
      if (initial.length > 0) label.initial = initial;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.faults.set(label, `Its initial value cannot be read. ${causeOf(error)}`);
    }
    if (list.name === 'tempVars') this.temporary.add(label);
    return label;
  }

  labels(list: XmlElement, kind: LabelClass): Label[] {
    return childrenAt(list, 'variable').map((variable) => this.label(variable, kind, list));
  }

  /** Undefined, with a diagnostic, for one that the model lacks. */
  dataType(element: XmlElement): TypeDeclaration | undefined {
    const { reading } = this;
    const head = {
      name: reading.attribute(element, 'name'),
      ...documentationOf(element),
      origin: reading.origin(element),
    };
    const base = childAt(element, 'baseType');
    const structure = childAt(base, 'struct');
    const first = childAt(base, 'enum') && childAt(element, 'initialValue', 'simpleValue')?.attributes.value;
    if (first)
      this.defaults.set(head.name.toUpperCase(), [{ kind: 'name', name: first.replace(/^.*[.#]/, '').trim() }]);
    else if (childAt(element, 'initialValue')) {
      reading.note('plcopen-left-out', `Type ${head.name} is left out. It has an initial value of its own.`, element);
      return undefined;
    }
    if (structure) return { ...head, kind: 'structure', members: this.labels(structure, 'VAR') };
    return { ...head, kind: 'alias', type: this.type(base, element) };
  }

  /** Its body is yet to be read. */
  pou(element: XmlElement): Pou {
    const { reading } = this;
    const name = reading.attribute(element, 'name');
    const kind = reading.attribute(element, 'pouType');
    if (kind !== 'program' && kind !== 'function' && kind !== 'functionBlock')
      return reading.fail(`${kind} is no kind of POU.`, element);
    const face = childAt(element, 'interface');
    const labels = (face?.children ?? []).flatMap((list) => {
      const section = SECTIONS.get(list.name);
      return section ? this.labels(list, section) : [];
    });
    const result = kind === 'function' ? childAt(face, 'returnType') : undefined;
    const hook = marksOf(element)?.attributes.hook?.trim();
    return {
      kind,
      name,
      labels,
      ...(result?.children.length && { returnType: this.type(result, element) }),
      ...(hook && { hook }),
      ...(face && documentationOf(face)),
      ...documentationOf(element),
      body: { language: 'unread', reason: 'it has no body' },
      origin: reading.origin(element),
    };
  }
}
