// Where each label lies in the C program, and what each POU takes as parameters.
import { innermost, isUnit, type ArrayType, type CheckedProject, type Type } from '../../../grammar/checked.ts';
import type { Unit, Variable } from '../../../grammar/checked.ts';
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import { innerName, outerName } from './names.ts';
import { C_TYPES } from './routines.ts';
import { actionsWithin, valuesOf, valuesWithin } from './walk.ts';

/** The structures that hold the global labels. */
export type Group = 'plc_in' | 'plc_out' | 'plc_var' | 'plc_retain';

/** Where a POU has a label: in its instance, as a parameter by value or by address, or as a local variable. */
export type Home = 'member' | 'value' | 'address' | 'local';

export function isArray(type: Type): type is ArrayType {
  return typeof type !== 'string' && type.kind === 'array';
}

/** The C declaration of `name`. Without a name it spells the type. */
export function declaration(type: Type, name = ''): string {
  if (isArray(type))
    return declaration(type.element, name + type.bounds.map(({ first, last }) => `[${last - first + 1}]`).join(''));
  return `${typeof type === 'string' ? C_TYPES[type] : `struct ${outerName(type.name)}`} ${name}`.trim();
}

/** Whether it is a C constant, and takes no place in a structure. */
export function isConstant({ label, type }: Variable): boolean {
  return label.constant === true && typeof type === 'string' && !label.device && /^VAR(_GLOBAL)?$/.test(label.class);
}

export function groupOf({ label: { device, address = '', retain } }: Variable): Group {
  if (device?.type === 'X' || /^%I/i.test(address)) return 'plc_in';
  if (device?.type === 'Y' || /^%Q/i.test(address)) return 'plc_out';
  return retain ? 'plc_retain' : 'plc_var';
}

export function globalName(global: Variable): string {
  return isConstant(global) ? outerName(global.label.name) : `${groupOf(global)}.${innerName(global.label.name)}`;
}

export function resultOf(unit: Unit): Variable | undefined {
  return unit.pou.kind === 'function' ? unit.members.get(unit.name.toUpperCase()) : undefined;
}

function refuseText({ label, type }: Variable): void {
  if (isArray(type)) return refuseText({ label, type: type.element });
  if (type === 'STRING') throw new InputError('c-limit', `${label.name} is a STRING.`, label.origin);
  if (typeof type !== 'string' && !isUnit(type)) type.members.forEach(refuseText);
}

export class Layout {
  readonly globals: Variable[];
  /** Each comes after those that it calls. */
  readonly units: Unit[];
  readonly callees = new Map<Unit, Set<Unit>>();
  /** The inputs that must keep their value between calls: some call leaves them out, or they are named from outside. */
  private readonly lasting = new Set<Variable>();
  private readonly reaches = new Map<Unit, Set<Variable>>();
  private readonly stored = new Map<Type, Variable[]>();

  constructor(checked: CheckedProject) {
    this.globals = [...checked.globals.values()];
    this.globals.forEach(refuseText);
    for (const unit of checked.units.values()) this.survey(unit);
    const ordered = new Set<Unit>();
    const visit = (unit: Unit): void => {
      if (ordered.has(unit)) return;
      const reach = new Set([...unit.externals.values()].map(({ variable }) => variable));
      for (const callee of this.callees.get(unit) ?? []) {
        visit(callee);
        for (const global of this.reaches.get(callee) ?? []) reach.add(global);
      }
      this.reaches.set(unit, reach);
      ordered.add(unit);
    };
    checked.units.forEach(visit);
    this.units = [...ordered];
  }

  private survey(unit: Unit): void {
    unit.members.forEach(refuseText);
    const actions = actionsWithin(unit.body);
    const callees = new Set<Unit>();
    for (const value of valuesWithin(actions.flatMap(valuesOf))) {
      if (value.kind === 'member') this.lasting.add(value.variable);
      if (value.kind === 'call') callees.add(value.unit);
      if (value.type === 'STRING') throw new InputError('c-limit', `${unit.name} uses a STRING.`, unit.pou.origin);
    }
    for (const action of actions) {
      if (action.kind !== 'invoke') continue;
      callees.add(action.unit);
      for (const member of action.unit.members.values())
        if (!action.inputs.some(({ pin }) => pin === member)) this.lasting.add(member);
    }
    this.callees.set(unit, callees);
  }

  home(unit: Unit, variable: Variable): Home {
    const { kind, hook } = unit.pou;
    const { label, type } = variable;
    if (isConstant(variable)) return 'local';
    if (kind === 'program') return 'member';
    if (label.class === 'VAR_IN_OUT') return 'address';
    if (kind === 'function') {
      if (label.class === 'VAR_INPUT') return isArray(type) ? 'address' : 'value';
      return label.class === 'VAR_OUTPUT' || (variable === resultOf(unit) && isArray(type)) ? 'address' : 'local';
    }
    const isPassed = label.class === 'VAR_INPUT' && typeof type === 'string' && !this.lasting.has(variable);
    return isPassed && !hook && !label.device && variable !== unit.members.get('EN') ? 'value' : 'member';
  }

  parameters(unit: Unit): Variable[] {
    return [...unit.members.values()].filter((one) => ['value', 'address'].includes(this.home(unit, one)));
  }

  /** The members of the C structure for a type. */
  members(type: Type): Variable[] {
    if (typeof type === 'string' || isArray(type)) return [];
    const members =
      this.stored.get(type) ??
      [...type.members.values()].filter(
        (one) => (!isUnit(type) || this.home(type, one) === 'member') && this.takesRoom(one.type),
      );
    this.stored.set(type, members);
    return members;
  }

  /** A block that keeps nothing between calls needs no instance. */
  takesRoom(type: Type): boolean {
    const one = innermost(type);
    return !isUnit(one) || this.members(one).length > 0;
  }

  /** Whether a POU, or one that it calls, can use a global. */
  reachesGlobal(unit: Unit, global: Variable): boolean {
    return this.reaches.get(unit)?.has(global) ?? false;
  }

  /** The programs that have labels of their own, each as if it were a global instance. */
  get programs(): Variable[] {
    return this.units
      .filter((unit) => unit.pou.kind === 'program' && this.takesRoom(unit))
      .map((type) => {
        const { name, origin } = type.pou;
        return { type, label: { name, origin, class: 'VAR_GLOBAL', type: { kind: 'named', name } } };
      });
  }
}
