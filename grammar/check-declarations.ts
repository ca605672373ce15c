// Resolves the types, globals and POU interfaces of a project.
import { InputError } from '../model/diagnostics/diagnostic.ts';
import type { Origin } from '../model/origin.ts';
import type { Label, Pou, Project, TypeDeclaration } from '../model/project.ts';
import type { Expression } from '../model/syntax.ts';
import { elementary, LACKING_TYPES, type DataType } from '../model/types.ts';
import { demand, literal } from './check-literals.ts';
import { elementCount, innermost, isUnit, sameType, typeName } from './checked.ts';
import type { CheckedProject, Initial, Type, Unit, Variable } from './checked.ts';
import { standardBlock } from './standard-blocks.ts';
import { STANDARD_FUNCTIONS } from './standard-functions.ts';

/** Words of the standard that the grammar itself has no need to reserve. */
const RESERVED = new Set(
  `ACTION BOOL BYTE DATE DINT DT DWORD FROM INITIAL_STEP INT LINT LREAL LWORD ON REAL SINT STEP STRING TIME TOD
  TRANSITION UDINT UINT ULINT USINT WORD WSTRING`.split(/\s+/),
);

function refuse(cause: string, origin: Origin): never {
  throw new InputError('st-name', cause, origin);
}

/** A member of a structure or POU. EN and ENO come into being when they are first named. */
export function memberOf(owner: Type, key: string): Variable | undefined {
  if (typeof owner === 'string' || owner.kind === 'array') return undefined;
  if (isUnit(owner) && owner.pou.kind !== 'program' && (key === 'EN' || key === 'ENO') && !owner.members.has(key)) {
    const kind = key === 'EN' ? 'VAR_INPUT' : 'VAR_OUTPUT';
    const label: Label = { name: key, class: kind, type: elementary('BOOL'), origin: owner.pou.origin };
    owner.members.set(key, { label, type: 'BOOL', initial: 1 });
  }
  return owner.members.get(key);
}

export class Declarations implements CheckedProject {
  readonly globals = new Map<string, Variable>();
  readonly units = new Map<string, Unit>();
  private readonly declared = new Map<string, Pou | TypeDeclaration>();
  private readonly resolved = new Map<string, Type | 'in progress'>();

  constructor(project: Project) {
    const declarations = [...project.types, ...project.pous];
    for (const declaration of declarations) this.declared.set(this.freshKey(declaration), declaration);
    for (const { name, origin } of declarations) this.named(name, origin);
    for (const label of project.globals) this.globals.set(this.freshKey(label, this.globals), this.variable(label));
    for (const unit of this.units.values()) this.linkExternals(unit);
  }

  /** The key of a new name, which must differ from every type, every POU and those in `scopes`. */
  private freshKey({ name, origin }: { name: string; origin: Origin }, ...scopes: Map<string, unknown>[]): string {
    const key = name.toUpperCase();
    if (/__|_$/.test(key)) refuse(`${name} has two underscores in a row, or one at its end.`, origin);
    if (scopes.some((scope) => scope.has(key))) refuse(`${name} is declared twice.`, origin);
    if (this.declared.has(key)) refuse(`${name} is already the name of a POU or type.`, origin);
    if (RESERVED.has(key) || STANDARD_FUNCTIONS.has(key) || standardBlock(key)) {
      refuse(`${name} is reserved by the standard.`, origin);
    }
    return key;
  }

  private named(name: string, origin: Origin): Type {
    const key = name.toUpperCase();
    const known = this.resolved.get(key);
    if (known === 'in progress') refuse(`${name} contains itself.`, origin);
    if (known) return known;
    if (LACKING_TYPES.has(key) && !this.declared.has(key))
      throw new InputError('st-limit', `Type ${name} is not supported.`, origin);
    const declaration = this.declared.get(key) ?? standardBlock(key) ?? refuse(`Type ${name} is not known.`, origin);
    this.resolved.set(key, 'in progress');
    const type = this.define(declaration, key);
    this.resolved.set(key, type);
    return type;
  }

  private define(declaration: Pou | TypeDeclaration, key: string): Type {
    const { name, origin } = declaration;
    if (declaration.kind === 'alias') return this.plainType(declaration.type, origin);
    const members = new Map<string, Variable>();
    if (declaration.kind === 'structure') {
      for (const label of declaration.members) {
        if (members.has(label.name.toUpperCase())) refuse(`${label.name} is declared twice.`, label.origin);
        members.set(label.name.toUpperCase(), this.variable(label, true));
      }
      return { kind: 'structure', name, members };
    }
    const standard = !this.declared.has(key);
    const { kind, labels, returnType } = declaration;
    if (returnType) members.set(key, this.variable({ name, class: 'VAR', type: returnType, origin }, true));
    for (const label of labels) {
      if (label.class === 'VAR_EXTERNAL') continue;
      const variable = this.variable(label, kind === 'function' || label.class !== 'VAR');
      const member = standard ? label.name.toUpperCase() : this.freshKey(label, members);
      if (member === 'EN' || member === 'ENO') {
        if (variable.type !== 'BOOL' || label.class !== (member === 'EN' ? 'VAR_INPUT' : 'VAR_OUTPUT')) {
          refuse('EN can only be a BOOL input, and ENO a BOOL output.', label.origin);
        }
        variable.initial = 1;
      }
      members.set(member, variable);
    }
    const unit: Unit = { kind: 'unit', name, pou: declaration, members, externals: new Map(), standard, body: [] };
    this.units.set(key, unit);
    return unit;
  }

  private linkExternals({ pou, members, externals }: Unit): void {
    for (const label of pou.labels) {
      if (label.class !== 'VAR_EXTERNAL') continue;
      const { name, origin, constant = false } = label;
      if (pou.kind === 'function') refuse('A function cannot have VAR_EXTERNAL.', origin);
      const key = this.freshKey(label, members, externals);
      const variable = this.globals.get(key) ?? refuse(`There is no global ${name}.`, origin);
      if (!sameType(this.type(label.type, origin), variable.type)) {
        throw new InputError('st-type', `The global ${name} is ${typeName(variable.type)}.`, origin);
      }
      if (label.initial) refuse(`The initial value of ${name} belongs in VAR_GLOBAL.`, origin);
      if (variable.label.constant && !constant) refuse(`${name} needs VAR_EXTERNAL CONSTANT.`, origin);
      if (label.device && JSON.stringify(label.device) !== JSON.stringify(variable.label.device)) {
        throw new InputError('st-marker', `The global ${name} does not have this device.`, origin);
      }
      externals.set(key, { variable, constant });
    }
  }

  private type(type: DataType, origin: Origin): Type {
    if (type.kind === 'elementary') return type.name;
    if (type.kind === 'generic') throw new InputError('st-type', `A label cannot be ${type.name}.`, origin);
    if (type.kind === 'array') return { ...type, element: this.type(type.element, origin) };
    const found = this.named(type.name, origin);
    return isUnit(found) && found.pou.kind !== 'functionBlock' ? refuse(`${type.name} is no type.`, origin) : found;
  }

  private plainType(declared: DataType, origin: Origin): Type {
    const type = this.type(declared, origin);
    const one = innermost(type);
    if (!isUnit(one)) return type;
    const cause = `An instance of ${one.name} must be a global, or a VAR of a program or function block.`;
    throw new InputError('st-type', cause, origin);
  }

  private variable(label: Label, plain = false): Variable {
    const type = plain ? this.plainType(label.type, label.origin) : this.type(label.type, label.origin);
    return { label, type, initial: label.initial && initialValue(label.initial, type, label.origin) };
  }
}

function initialValue(values: Expression[], type: Type, origin: Origin): Initial {
  const [first] = values;
  const fail = (cause: string): never => {
    throw new InputError('st-type', cause, { ...origin, ...first?.at });
  };
  if (first?.kind === 'call' && first.name === '[]') {
    if (innermost(type) === type) fail(`${typeName(type)} takes no list of values.`);
    return initialValue(
      first.arguments.map(({ value }) => value),
      type,
      origin,
    );
  }
  const array = typeof type !== 'string' && type.kind === 'array';
  if (array ? values.length > elementCount(type) : values.length !== 1) {
    fail(`${values.length} initial values do not fit ${typeName(type)}.`);
  }
  if (array) return values.map((value) => initialValue([value], type.element, origin));
  if (first.kind === 'call' && first.name === '') {
    return new Map(
      first.arguments.map(({ name = '', value }) => {
        const member = memberOf(type, name.toUpperCase()) ?? fail(`${typeName(type)} has no member ${name}.`);
        return [member, initialValue([value], member.type, origin)];
      }),
    );
  }
  const constant = literal(first, origin) ?? fail('An initial value must be a literal.');
  demand(constant, type, origin);
  return constant.value;
}
