// What portable code reads and writes, and whether it is safe to run when its rung is false.
import type { Label, Pou, Project } from '../../../model/project.ts';
import type { Argument, Expression, Statement } from '../../../model/syntax.ts';
import { operandsOf, partsOf, visitExpression, visitStatements } from '../../../model/traverse.ts';
import { Typing } from '../../../model/typing.ts';
import { standardBlock } from '../../../grammar/standard-blocks.ts';

/** Paths such as `TIMER1.Q.` and `TABLE.3.`. One covers those that it is the start of. */
export interface Footprint {
  reads: string[];
  writes: string[];
}

const HARDWARE = '(hardware).';
const PARTIAL_FUNCTIONS = /^(DIV|MOD|MUX|SQRT|LN|LOG|ASIN|ACOS|EXPT|L?REAL_TO_(U?[SD]?INT|D?WORD|BYTE))$/i;

export function isReference({ kind }: Expression): boolean {
  return kind === 'name' || kind === 'member' || kind === 'element';
}

export function hasVariableSubscript(node: Expression): boolean {
  return node.kind === 'element' && node.subscripts.some(({ kind }) => kind !== 'integer');
}

export function holds(expression: Expression, test: (node: Expression) => boolean): boolean {
  return test(expression) || operandsOf(expression).some((operand) => holds(operand, test));
}

/** It ends before the first variable subscript. */
export function pathOf(reference: Expression): string {
  if (reference.kind === 'name') return `${reference.name.toUpperCase()}.`;
  if (reference.kind !== 'member' && reference.kind !== 'element') return '';
  const start = pathOf(reference.of);
  if (holds(reference, hasVariableSubscript)) return start;
  if (reference.kind === 'member') return `${start}${reference.name.toUpperCase()}.`;
  return `${start}${reference.subscripts.map((one) => (one.kind === 'integer' ? one.value : '')).join()}.`;
}

export function overlap(some: string[], others: string[]): boolean {
  return some.some((one) => others.some((other) => one.startsWith(other) || other.startsWith(one)));
}

/** Whether the two give the same result in either order. */
export function areIndependent(a: Footprint, b: Footprint): boolean {
  return !overlap(a.writes, b.reads) && !overlap(b.writes, a.reads) && !overlap(a.writes, b.writes);
}

export function union(parts: Footprint[]): Footprint {
  return {
    reads: [...new Set(parts.flatMap(({ reads }) => reads))],
    writes: [...new Set(parts.flatMap(({ writes }) => writes))],
  };
}

export function pinsOf({ labels }: Pou): Label[] {
  return labels.filter((label) => /^VAR_(INPUT|OUTPUT|IN_OUT)$/.test(label.class) && !/^ENO?$/i.test(label.name));
}

/** The argument for each pin that has one. */
export function bind(block: Pou, given: Argument[]): { pin: Label; value: Expression }[] {
  return pinsOf(block).flatMap((pin, position) => {
    const found = given.find(({ name }, i) => (name ? name.toUpperCase() === pin.name.toUpperCase() : i === position));
    return found ? [{ pin, value: found.value }] : [];
  });
}

export class Footprints {
  readonly typing: Typing;
  private readonly shared = new Map<Pou, Footprint>();
  private readonly partial = new Map<Pou, boolean>();

  constructor(project: Project) {
    this.typing = new Typing(project);
  }

  pou(name: string): Pou | undefined {
    return this.typing.pous.get(name.toUpperCase()) ?? standardBlock(name.toUpperCase());
  }

  blockOf(caller: Pou, instance: Expression): Pou | undefined {
    const type = this.typing.of(caller, instance);
    return type?.kind === 'named' ? this.pou(type.name) : undefined;
  }

  /** Whether this one operation can fail or has an effect, whatever its operands do. */
  isPartial(node: Expression): boolean {
    if (node.kind === 'binary') {
      const { operator, right } = node;
      const isPositive = (right.kind === 'integer' || right.kind === 'real') && right.value > 0;
      return operator === '**' || ((operator === '/' || operator === 'MOD') && !isPositive);
    }
    if (node.kind !== 'call') return false;
    const called = this.pou(node.name);
    if (!called) return PARTIAL_FUNCTIONS.test(node.name);
    if (!this.partial.has(called)) {
      let found = called.hook !== undefined || this.ofGlobals(called).writes.length > 0;
      visitStatements(called.body.language === 'st' ? called.body.statements : [], (statement) => {
        found ||= statement.kind === 'while' || statement.kind === 'repeat';
        for (const one of partsOf(statement).expressions)
          found ||= holds(one, (inner) => hasVariableSubscript(inner) || this.isPartial(inner));
      });
      this.partial.set(called, found);
    }
    return this.partial.get(called) ?? true;
  }

  /** What a call does beyond its pins and its instance. */
  ofGlobals(pou: Pou): Footprint {
    const known = this.shared.get(pou);
    if (known) return known;
    const locals = new Set(
      pou.labels.filter((one) => one.class !== 'VAR_EXTERNAL').map(({ name }) => name.toUpperCase()),
    );
    locals.add(pou.name.toUpperCase());
    const isGlobal = (path: string): boolean => !locals.has(path.slice(0, path.indexOf('.')));
    const parts: Footprint[] = [{ reads: [], writes: pou.hook === undefined ? [] : [HARDWARE] }];
    visitStatements(pou.body.language === 'st' ? pou.body.statements : [], (statement) => {
      const own = this.ofStatement(pou, statement);
      parts.push({ reads: own.reads.filter(isGlobal), writes: own.writes.filter(isGlobal) });
      // A local name may hide a global that an inner block uses.
      const inner = statement.kind === 'invoke' && this.blockOf(pou, statement.callee);
      if (inner) parts.push(this.ofGlobals(inner));
    });
    const footprint = union(parts);
    this.shared.set(pou, footprint);
    return footprint;
  }

  ofValue(value: Expression): Footprint {
    const footprint: Footprint = { reads: [], writes: [] };
    const owners = new Set<Expression>();
    visitExpression(value, (node) => {
      if (node.kind === 'member' || node.kind === 'element') owners.add(node.of);
      if (isReference(node) && !owners.has(node)) footprint.reads.push(pathOf(node));
      const called = node.kind === 'call' && this.pou(node.name);
      if (!called) return;
      const { reads, writes } = union([this.ofGlobals(called), this.ofArguments(called, node.arguments)]);
      footprint.reads.push(...reads);
      footprint.writes.push(...writes);
    });
    return footprint;
  }

  ofTarget(target: Expression): Footprint {
    const path = pathOf(target);
    const { reads, writes } = this.ofValue(target);
    return { reads: reads.filter((one) => one !== path), writes: [path, ...writes] };
  }

  private ofArguments(block: Pou, given: Argument[]): Footprint {
    return union(
      bind(block, given).map(({ pin, value }) =>
        pin.class === 'VAR_INPUT' ? { reads: [], writes: [] } : this.ofTarget(value),
      ),
    );
  }

  /** Without the statements nested in it. */
  ofStatement(pou: Pou, statement: Statement): Footprint {
    if (statement.kind === 'assign') return union([this.ofTarget(statement.target), this.ofValue(statement.value)]);
    const parts = partsOf(statement).expressions.map((value) => this.ofValue(value));
    if (statement.kind === 'for') parts.push(this.ofTarget({ kind: 'name', name: statement.counter }));
    if (statement.kind === 'invoke') {
      const block = this.blockOf(pou, statement.callee);
      parts.push(this.ofTarget(statement.callee));
      if (block) parts.push(this.ofGlobals(block), this.ofArguments(block, statement.arguments));
    }
    return union(parts);
  }
}
