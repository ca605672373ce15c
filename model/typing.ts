// The types of expressions in a project on devices. It trusts the tree; grammar/check.ts finds the faults.
import { isRelation } from './build.ts';
import type { Label, Pou, Project } from './project.ts';
import type { Expression } from './syntax.ts';
import { elementary, typeNamed, type DataType, type ElementaryType } from './types.ts';

function byName<T extends { name: string }>(things: T[]): Map<string, T> {
  return new Map(things.map((thing) => [thing.name.toUpperCase(), thing]));
}

/** The pins of standard blocks, and the parts of timers and counters, that are not BOOL. */
const OTHER_MEMBERS: Partial<Record<string, string>> = { PT: 'TIME', ET: 'TIME', PV: 'INT', CV: 'INT' };

export class Typing {
  /** By upper-case name. */
  readonly pous: Map<string, Pou>;
  private readonly globals: Map<string, Label>;
  private readonly types: Map<string, Project['types'][number]>;
  private readonly tables = new Map<Label[], Map<string, Label>>();

  constructor({ pous, globals, types }: Pick<Project, 'pous' | 'globals' | 'types'>) {
    this.pous = byName(pous);
    this.globals = byName(globals);
    this.types = byName(types);
  }

  private find(labels: Label[], name: string): Label | undefined {
    if (!this.tables.has(labels)) this.tables.set(labels, byName(labels));
    return this.tables.get(labels)?.get(name.toUpperCase());
  }

  /** The declaration that a name has in a POU. */
  label(pou: Pou, name: string): Label | undefined {
    const local = this.find(pou.labels, name);
    return local && local.class !== 'VAR_EXTERNAL' ? local : (this.globals.get(name.toUpperCase()) ?? local);
  }

  /** A member of a structure or of an instance of one of the project's blocks. */
  member(owner: DataType | undefined, name: string): Label | undefined {
    const of = this.behind(owner);
    if (of?.kind !== 'named') return undefined;
    const declared = this.types.get(of.name.toUpperCase());
    if (declared?.kind === 'alias') return undefined;
    const labels = declared?.members ?? this.pous.get(of.name.toUpperCase())?.labels;
    return labels && this.find(labels, name);
  }

  /** The type behind any aliases. A chain of them that never ends stays as it is. */
  behind(given: DataType | undefined): DataType | undefined {
    let type = given;
    for (let left = this.types.size; left > 0 && type?.kind === 'named'; left--) {
      const declared = this.types.get(type.name.toUpperCase());
      if (declared?.kind !== 'alias') break;
      type = declared.type;
    }
    return type;
  }

  elementary(type: DataType | undefined): ElementaryType | undefined {
    const found = this.behind(type);
    return found?.kind === 'elementary' ? found.name : undefined;
  }

  /** Undefined for a number that takes the type of its context. */
  of(pou: Pou, expression: Expression): DataType | undefined {
    switch (expression.kind) {
      case 'boolean':
        return elementary('BOOL');
      case 'integer':
      case 'real':
        return expression.type && elementary(expression.type);
      case 'time':
        return elementary('TIME');
      case 'string':
        return elementary('STRING');
      case 'device':
        return typeNamed(expression.type);
      case 'name':
        return this.label(pou, expression.name)?.type ?? pou.returnType;
      case 'member': {
        const owner = this.of(pou, expression.of);
        const name = expression.name.toUpperCase();
        const isLong = owner?.kind === 'named' && /^(LONG_COUNTER|PlcLongCounter)$/i.test(owner.name);
        const other = name === 'VALUE' ? (isLong ? 'DINT' : 'INT') : OTHER_MEMBERS[name];
        return this.member(owner, name)?.type ?? typeNamed(other ?? 'BOOL');
      }
      case 'element': {
        const array = this.behind(this.of(pou, expression.of));
        return array?.kind === 'array' ? array.element : undefined;
      }
      case 'row':
        return this.of(pou, expression.elements[0]);
      case 'unary':
        return this.of(pou, expression.operand);
      case 'binary':
        if (isRelation(expression.operator)) return elementary('BOOL');
        return this.of(pou, expression.left) ?? this.of(pou, expression.right);
      case 'call':
        return this.resultOf(pou, expression);
    }
  }

  private resultOf(pou: Pou, call: Expression & { kind: 'call' }): DataType | undefined {
    const name = call.name.toUpperCase();
    const own = this.pous.get(name);
    if (own) return own.returnType;
    const converted = /_TO_([A-Z]+)$/.exec(name)?.[1];
    if (converted) return typeNamed(converted);
    if (/^(GT|GE|EQ|LE|LT|NE)$/.test(name)) return elementary('BOOL');
    if (name === 'LEN' || name === 'FIND') return elementary('INT');
    if (name === 'TRUNC') return undefined;
    const values = call.arguments.filter((one) => !/^ENO?$/i.test(one.name ?? '')).map(({ value }) => value);
    const alike = /^(SEL|MUX)$/.test(name) ? values.slice(1) : /^(SH|RO)[LR]$/.test(name) ? values.slice(0, 1) : values;
    return alike.map((value) => this.of(pou, value)).find(Boolean);
  }
}
