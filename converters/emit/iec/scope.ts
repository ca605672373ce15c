// The POU being written: its statements so far, and the temporaries and instances that they need.
import { assign, invoke, variable, when } from '../../../model/build.ts';
import { NameScope } from '../../../model/names.ts';
import type { Label, Pou } from '../../../model/project.ts';
import type { Expression, Statement } from '../../../model/syntax.ts';
import { typeNamed, type DataType } from '../../../model/types.ts';
import { SUPPORT_ORIGIN, type Unit } from './unit.ts';

const STEMS: Record<string, string> = {
  BOOL: 'TempBit',
  INT: 'TempInt',
  DINT: 'TempDint',
  REAL: 'TempReal',
  LREAL: 'TempLreal',
};

export class Scope {
  readonly unit: Unit;
  readonly labels: Label[];
  private statements: Statement[] = [];
  private readonly names: NameScope;
  private readonly locals = new Map<string, Expression>();
  private inUse = new Map<string, number>();

  constructor(unit: Unit, labels: Label[] = []) {
    this.unit = unit;
    this.labels = [...labels];
    this.names = new NameScope(
      unit.names,
      labels.map(({ name }) => name),
    );
  }

  /** Undefined for anything but the name of a label. */
  typeOfLabel(node: Expression): DataType | undefined {
    if (node.kind !== 'name') return undefined;
    return (this.labels.find(({ name }) => name === node.name) ?? this.unit.globalsNamed([node.name]).at(0))?.type;
  }

  add(...statements: Statement[]): void {
    for (const statement of statements) this.statements.push(statement);
  }

  get last(): Statement | undefined {
    return this.statements.at(-1);
  }

  /** The statements that `write` adds. The temporaries that it takes are free again afterwards. */
  collect(write: () => void): Statement[] {
    const [outer, inUse] = [this.statements, new Map(this.inUse)];
    this.statements = [];
    write();
    const collected = this.statements;
    [this.statements, this.inUse] = [outer, inUse];
    return collected;
  }

  when(condition: Expression, write: () => void, otherwise?: () => void): void {
    if (condition.kind === 'boolean' && otherwise) return condition.value ? write() : otherwise();
    const body = this.collect(write);
    for (const statement of when(condition, body, otherwise && this.collect(otherwise))) this.add(statement);
  }

  declare(stem: string, type: string): Expression {
    const name = this.names.claim(stem);
    this.labels.push({ name, class: 'VAR', type: typeNamed(type), origin: SUPPORT_ORIGIN });
    return variable(name);
  }

  private local(stem: string, type: string): Expression {
    const local = this.locals.get(stem) ?? this.declare(stem, type);
    this.locals.set(stem, local);
    return local;
  }

  temporary(type: string, stem = STEMS[type] ?? `Temp${type.replace(/^Plc/, '')}`): Expression {
    const number = (this.inUse.get(stem) ?? 0) + 1;
    this.inUse.set(stem, number);
    return this.local(`${stem}${number}`, type);
  }

  isTemporary(value: Expression): boolean {
    return [...this.locals.values()].includes(value);
  }

  /** The value as it is now, whatever is written later. */
  freeze(value: Expression, type: string): Expression {
    if (['boolean', 'integer', 'real'].includes(value.kind) || this.isTemporary(value)) return value;
    const temporary = this.temporary(type);
    this.add(assign(temporary, value));
    return temporary;
  }

  /** This POU's one instance of a block that keeps no state. */
  instance(type: string): Expression {
    const stem = type.replace(/^(FB|HW)_/, '');
    return this.local(this.unit.names.has(stem) ? `${stem}Block` : stem, type);
  }

  run(type: string, inputs?: Record<string, Expression>, outputs?: Record<string, Expression>): Expression {
    const instance = this.instance(type);
    this.add(invoke(instance, inputs, outputs));
    return instance;
  }

  fail(kind: 'Data' | 'Range'): void {
    this.run(`FB_${kind}Error`);
  }
}

export function pin(name: string, direction: 'VAR_INPUT' | 'VAR_OUTPUT', type: string, comment?: string): Label {
  return { name, class: direction, type: typeNamed(type), comment, origin: SUPPORT_ORIGIN };
}

/** A function block whose body `write` adds to a scope of its own. */
export function makeBlock(
  unit: Unit,
  name: string,
  comment: string,
  pins: Label[],
  write: (scope: Scope) => void,
): Pou {
  const scope = new Scope(unit, pins);
  const statements = scope.collect(() => write(scope));
  return {
    kind: 'functionBlock',
    name,
    comment,
    labels: scope.labels,
    body: { language: 'st', statements },
    origin: SUPPORT_ORIGIN,
  };
}
