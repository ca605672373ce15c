// The checked tree: ST with every name resolved and every value typed.
import type { Origin } from '../model/origin.ts';
import type { Label, Pou } from '../model/project.ts';
import type { Position } from '../model/syntax.ts';
import type { Bounds, ElementaryType } from '../model/types.ts';

/** The types of a literal that still waits for its context. None is left in a checked tree. */
export type Untyped = 'whole number' | 'real number';

export interface ArrayType {
  kind: 'array';
  bounds: Bounds[];
  element: Type;
}

export interface Structure {
  kind: 'structure';
  name: string;
  /** By upper-case name, in declared order. */
  members: Map<string, Variable>;
}

/** A POU. As a type, it is an instance of a function block. A function has its result as a member of its own name. */
export interface Unit {
  kind: 'unit';
  name: string;
  pou: Pou;
  members: Map<string, Variable>;
  /** The globals that it declares VAR_EXTERNAL, and whether it may only read each. */
  externals: Map<string, { variable: Variable; constant: boolean }>;
  /** Whether it is one of the standard's function blocks. */
  standard: boolean;
  body: Action[];
}

export type Type = ElementaryType | Untyped | ArrayType | Structure | Unit;

/** A number, the first elements of an array, or some members of a structure. */
export type Initial = number | Initial[] | Map<Variable, Initial>;

export interface Variable {
  label: Label;
  type: Type;
  initial?: Initial;
}

export type Reference = { type: Type } & (
  | { kind: 'variable'; variable: Variable; global: boolean }
  | { kind: 'member'; of: Reference; variable: Variable }
  | { kind: 'element'; of: Reference; subscripts: Value[]; at?: Position }
);

export interface Operation {
  kind: 'operation';
  type: Type;
  /** The standard function that does it: `+` is ADD, and every conversion is CONVERT. */
  name: string;
  operands: Value[];
  /** Written as a call, so that its operands and result are cut to their types. */
  called: boolean;
  enable?: Value;
  enableOut?: Reference;
  at?: Position;
}

/** The arguments of a call, by the class of their pins. */
export interface Bindings {
  inputs: { pin: Variable; value: Value }[];
  inOuts: { pin: Variable; value: Reference }[];
  outputs: { pin: Variable; value: Reference }[];
}

export type Value =
  | Reference
  | Operation
  /** BOOL is 0 or 1, and TIME is in milliseconds. A STRING is its `textNumber`. */
  | { kind: 'constant'; type: Type; value: number; at?: Position }
  | ({ kind: 'call'; type: Type; unit: Unit } & Bindings);

export interface Arm {
  ranges: Bounds[];
  body: Action[];
}

export type Action = { at?: Position } & (
  | { kind: 'assign'; target: Reference; value: Value }
  | { kind: 'if'; branches: { condition: Value; body: Action[]; at?: Position }[]; otherwise: Action[] }
  | { kind: 'case'; selector: Value; arms: Arm[]; otherwise: Action[] }
  | { kind: 'for'; counter: Reference; from: Value; to: Value; by: Value; body: Action[] }
  | { kind: 'while' | 'repeat'; condition: Value; body: Action[] }
  | { kind: 'exit' | 'return' }
  | ({ kind: 'invoke'; instance: Reference; unit: Unit } & Bindings)
  | { kind: 'untranslated'; text: string }
);

export interface CheckedProject {
  /** Both by upper-case name. `units` includes the standard blocks in use. */
  globals: Map<string, Variable>;
  units: Map<string, Unit>;
}

export function elementCount({ bounds }: ArrayType): number {
  return bounds.reduce((count, { first, last }) => count * (last - first + 1), 1);
}

/** The type of the elements of an array, and any other type itself. */
export function innermost(type: Type): Type {
  return typeof type !== 'string' && type.kind === 'array' ? innermost(type.element) : type;
}

export function typeName(type: Type): string {
  if (typeof type === 'string') return type;
  if (type.kind !== 'array') return type.name;
  return `ARRAY[${type.bounds.map(({ first, last }) => `${first}..${last}`).join(', ')}] OF ${typeName(type.element)}`;
}

export function sameType(a: Type, b: Type): boolean {
  return a === b || typeName(a) === typeName(b);
}

export function isUnit(type: Type): type is Unit {
  return typeof type !== 'string' && type.kind === 'unit';
}

export function originIn({ pou }: Unit, at: Position | undefined): Origin {
  return { ...pou.origin, ...at };
}
