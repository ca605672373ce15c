// The bodies of POUs, as statements.
import { ZEROS } from '../../../grammar/defaults.ts';
import { assign, integer, variable } from '../../../model/build.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import { nameFromText, NameScope } from '../../../model/names.ts';
import type { Label, Pou, Project } from '../../../model/project.ts';
import type { Expression, Position, Statement } from '../../../model/syntax.ts';
import type { DataType } from '../../../model/types.ts';
import { Typing } from '../../../model/typing.ts';
import type { Surroundings } from '../networks/graph.ts';
import { orderSheet } from '../networks/order.ts';
import { statementsOf } from '../networks/statements.ts';
import { childrenAt, type XmlElement } from '../xml.ts';
import type { Callees } from './callees.ts';
import { DiagramReader } from './diagram.ts';
import { extensions, type Reading } from './reading.ts';

const LANGUAGES = ['ST', 'LD', 'FBD', 'IL', 'SFC'];

/** Stands for all that may be one storage under two names. */
const ALIASED = '(aliased)';

class PouSurroundings implements Surroundings {
  readonly added: Label[] = [];
  private readonly pou: Pou;
  private readonly typing: Typing;
  private readonly names: NameScope;
  private readonly hasInOuts: boolean;
  /** Whether a global may also be written `List.Name`. */
  private readonly qualifies: boolean;

  constructor(pou: Pou, typing: Typing, outer: NameScope, qualifies: boolean) {
    this.qualifies = qualifies;
    this.pou = pou;
    this.typing = typing;
    this.hasInOuts = pou.labels.some((label) => label.class === 'VAR_IN_OUT');
    this.names = new NameScope(
      outer,
      pou.labels.map(({ name }) => name),
    );
  }

  typeOf(expression: Expression): DataType | undefined {
    return this.typing.of(this.pou, expression);
  }

  declare(stem: string, type: DataType, remembers = false): Expression {
    if (remembers && this.pou.kind === 'function') this.fail('A function cannot sense an edge.', undefined);
    const name = this.names.claim(nameFromText(stem) || 'Value');
    this.added.push({ name, class: 'VAR', type, origin: this.pou.origin });
    return variable(name);
  }

  /** Labels with devices of one type can overlap, as a DINT does two INTs. */
  storageOf(root: Expression): string {
    const name = root.kind === 'name' ? root.name : '';
    const label = this.typing.label(this.pou, name);
    if (!label) return this.names.has(name) ? name.toUpperCase() : ALIASED;
    const { device, address, type } = label;
    if (this.qualifies && label.class === 'VAR_GLOBAL') return ALIASED;
    if (this.hasInOuts && (label.class === 'VAR_IN_OUT' || label.class === 'VAR_GLOBAL' || device)) return ALIASED;
    const isBit = type.kind === 'elementary' && type.name === 'BOOL' && device?.bit === undefined;
    if (device) return isBit ? JSON.stringify(device) : `(${device.type})`;
    return address ? address.slice(0, 2).toUpperCase() : name.toUpperCase();
  }

  isShared(root: Expression): boolean {
    if (root.kind !== 'name') return true;
    const label = this.typing.label(this.pou, root.name);
    // What is not declared is a temporary, unless it is a list of globals.
    if (!label) return !this.names.has(root.name);
    return (
      !['VAR', 'VAR_INPUT', 'VAR_OUTPUT'].includes(label.class) ||
      Boolean(label.device ?? label.address ?? label.members)
    );
  }

  readonly fail = (cause: string, at: Position | undefined): never => {
    const { origin } = this.pou;
    throw new InputError('plcopen-invalid', cause, { ...origin, line: at?.line ?? origin.line });
  };
}

export class BodyReader {
  private readonly reading: Reading;
  private readonly callees: Callees;
  private readonly typing: Typing;
  private readonly names: NameScope;
  private readonly qualifies: boolean;

  /** With `qualifies`, a global may also be written `List.Name`. */
  constructor(reading: Reading, project: Project, callees: Callees, qualifies: boolean) {
    this.qualifies = qualifies;
    this.reading = reading;
    this.callees = callees;
    this.typing = new Typing(project);
    this.names = new NameScope(
      undefined,
      [...project.globals, ...project.pous, ...project.types].map(({ name }) => name),
    );
  }

  /** Gives the POU its body and the locals that this needs. `temporary` are its labels that start afresh in each call. */
  read(pou: Pou, element: XmlElement, temporary: Label[]): void {
    const { reading } = this;
    const around = new PouSurroundings(pou, this.typing, this.names, this.qualifies);
    if (extensions(element, 'Inheritance').some(({ children }) => children.some(({ name }) => name === 'Extends')))
      reading.fail('It extends another block.', element, 'plcopen-unread');
    if (extensions(element, 'Method').some(({ attributes }) => attributes.name?.toUpperCase() === 'FB_INIT'))
      reading.fail('It starts by running the method FB_init.', element, 'plcopen-unread');
    const resets = (pou.kind === 'function' ? [] : temporary).map(({ name, type, initial }) => {
      if (type.kind !== 'elementary')
        reading.fail(`The VAR_TEMP ${name} is not elementary.`, element, 'plcopen-unread');
      return assign(variable(name), initial?.[0] ?? ZEROS[type.kind === 'elementary' ? type.name : ''] ?? integer(0));
    });
    const sheets = childrenAt(element, 'body');
    if (sheets.length === 0 && !pou.hook) reading.fail('The file does not hold its body.', element, 'plcopen-unread');
    const statements = sheets.flatMap((sheet) => this.sheet(sheet, pou, around));
    pou.body = { language: 'st', statements: [...resets, ...statements] };
    pou.labels = [...pou.labels, ...around.added];
  }

  private sheet(sheet: XmlElement, pou: Pou, around: Surroundings): Statement[] {
    const { reading } = this;
    const body = sheet.children.find(({ name }) => LANGUAGES.includes(name));
    // CODESYS writes an empty ST body, with the real one beside it.
    const [other] = childrenAt(sheet, 'addData', 'data').flatMap(({ children }) =>
      children.filter(({ name }) => name === 'CFC'),
    );
    const language = other?.name ?? body?.name ?? 'a language outside the standard';
    if (!body || !['ST', 'LD', 'FBD'].includes(language))
      return reading.fail(`It is written in ${language}.`, sheet, 'plcopen-unread');
    if (language === 'ST') return reading.statements(body);
    const { nodes, unplaced } = orderSheet(new DiagramReader(reading, this.callees, body).read(), around.fail);
    if (unplaced) {
      const text = `A network of ${pou.name} has no executionOrderId, though others have. It runs after those above it.`;
      reading.note('plcopen-order', text, { ...body, line: unplaced.at?.line ?? body.line });
    }
    return statementsOf(nodes, around);
  }
}
