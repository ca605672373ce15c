// Takes out of a lowered source project what its author did not write. Only the output is tidied, so the check tests this.
//
//     IF Go THEN A := 1; END_IF; IF Go THEN B := 2; END_IF;      one IF
//     TempValue1 := A + 5; B := TempValue1;                       B := A + 5;
//     Delay(IN := Go, PT := 500); Done := Delay.Q;                Delay(IN := Go, PT := 500, Q => Done);
import { standardBlock } from '../../../grammar/standard-blocks.ts';
import { and, chain, isRelation, when } from '../../../model/build.ts';
import { formatReal } from '../../../model/operand.ts';
import type { Label, Pou, Project } from '../../../model/project.ts';
import type { Expression, Statement } from '../../../model/syntax.ts';
import { mapOperands, mapStatement, partsOf, rewriteExpressions } from '../../../model/traverse.ts';
import { visitExpression, visitExpressions, visitStatements } from '../../../model/traverse.ts';
import { tracedTo } from '../code-listing.ts';
import { flat } from '../st/expressions.ts';
import { liveAfter, namesIn, type Names } from './liveness.ts';
import { SUPPORT_ORIGIN } from './unit.ts';

const TEMPORARY = /^(Temp(Value|Bit|Int|Dint|Real|Lreal)|Remainder)\d+$/;

/** Every call names its arguments, so the pins of one class can stand together. */
const SECTIONS = ['VAR_INPUT', 'VAR_OUTPUT', 'VAR_IN_OUT', 'VAR_EXTERNAL', 'VAR'];

function rootOf(variable: Expression): string {
  return 'of' in variable ? rootOf(variable.of) : variable.kind === 'name' ? variable.name : '';
}

function isLiteral({ kind }: Expression): boolean {
  return kind === 'integer' || kind === 'real' || kind === 'boolean';
}

function eachBody(statements: Statement[], rewrite: (body: Statement[]) => Statement[]): Statement[] {
  const inner = (body: Statement[]): Statement[] => eachBody(body, rewrite);
  return rewrite(statements.map((one) => mapStatement(one, (same) => same, inner)));
}

function withoutRungs(statements: Statement[]): Statement[] {
  return statements.flatMap((one) => (one.kind === 'rung' && !one.remark ? tracedTo(one, one.body) : [one]));
}

function soleBranch(statement: Statement | undefined): { condition: Expression; body: Statement[] } | undefined {
  const isSole = statement?.kind === 'if' && statement.branches.length === 1 && !statement.otherwise;
  return isSole && !statement.remark ? statement.branches[0] : undefined;
}

function withoutAlwaysOn(statements: Statement[]): Statement[] {
  const isOn = (one: Expression): boolean => one.kind === 'name' && one.name === 'AlwaysOn';
  const shortened = (one: Expression): Expression => {
    const series = chain(one, 'AND');
    return series.some(isOn) ? and(...series.filter((contact) => !isOn(contact))) : one;
  };
  return statements.flatMap((statement) => {
    const branch = soleBranch(statement);
    if (branch) return tracedTo(statement, when(shortened(branch.condition), branch.body));
    return [statement.kind === 'assign' ? { ...statement, value: shortened(statement.value) } : statement];
  });
}

/** A number takes its type from what stands beside it. REAL#0.1 keeps its prefix in a sum, which may be in double precision. */
function withPlainNumbers(statements: Statement[]): Statement[] {
  const plain = (one: Expression, isStored: boolean): Expression => {
    if (one.kind === 'integer' && /WORD$/.test(one.type ?? '') && one.value < 2 ** 31)
      return { ...one, type: undefined };
    if (one.kind !== 'real' || one.type !== 'REAL') return one;
    const value = Number(formatReal(one.value));
    return isStored || value === one.value ? { kind: 'real', value } : one;
  };
  const stored = (body: Statement[]): Statement[] =>
    body.map((one) => (one.kind === 'assign' ? { ...one, value: plain(one.value, true) } : one));
  return rewriteExpressions(eachBody(statements, stored), (node) =>
    node.kind === 'binary' && namesIn([node]).length > 0 && [node.left, node.right].some(isLiteral)
      ? mapOperands(node, (one) => plain(one, false))
      : node,
  );
}

class Tidier {
  private readonly pous: Map<string, Pou>;
  private readonly labels: Map<string, Label>;
  private readonly temporaries: Names;

  constructor(pous: Map<string, Pou>, pou: Pou) {
    this.pous = pous;
    this.labels = new Map(pou.labels.map((label) => [label.name, label]));
    const isGenerated = ({ origin }: Label): boolean => origin === pou.origin || origin === SUPPORT_ORIGIN;
    const isTemporary = (label: Label): boolean => isGenerated(label) && TEMPORARY.test(label.name);
    this.temporaries = new Set(pou.labels.filter(isTemporary).map(({ name }) => name));
  }

  private blockOf(label: Label | undefined): Pou | undefined {
    return label?.type.kind === 'named'
      ? (this.pous.get(label.type.name) ?? standardBlock(label.type.name))
      : undefined;
  }

  /** The globals that a block, or one within it, can reach. */
  private reachOf(block: Pou | undefined): string[] {
    return (block?.labels ?? []).flatMap((label) => [
      ...(label.class === 'VAR_EXTERNAL' ? [label.name] : []),
      ...this.reachOf(this.blockOf(label)),
    ]);
  }

  private written(statements: Statement[]): Set<string> {
    const names: string[] = [];
    visitStatements(statements, (statement) => {
      if (statement.kind === 'assign') names.push(rootOf(statement.target));
      if (statement.kind === 'for') names.push(statement.counter);
      if (statement.kind !== 'invoke') return;
      const block = this.blockOf(this.labels.get(rootOf(statement.callee)));
      const inOuts = block?.labels.filter((label) => label.class === 'VAR_IN_OUT').map(({ name }) => name);
      const targets = statement.arguments.filter(({ name = '', output }) => output || inOuts?.includes(name));
      names.push(rootOf(statement.callee), ...targets.map(({ value }) => rootOf(value)), ...this.reachOf(block));
    });
    return new Set(names);
  }

  /** Whether the expression has the same value after the statements as before, and asks no hardware for it. */
  private outlasts(expression: Expression, statements: Statement[]): boolean {
    let asksHardware = false;
    visitExpression(expression, (node) => (asksHardware ||= node.kind === 'call' && !!this.pous.get(node.name)?.hook));
    const written = this.written(statements);
    return !asksHardware && !namesIn([expression]).some((name) => written.has(name));
  }

  /** Whether the statement reads `name` only where it has the same value as `value` would have. */
  private takes(statement: Statement, name: string, value: Expression): boolean {
    const isUse = (one: Expression): boolean => one.kind === 'name' && one.name === name;
    const { expressions, bodies } = partsOf(statement);
    let uses = 0;
    visitExpressions([statement], (node) => (uses += Number(isUse(node))));
    if (uses === 0 || this.written([statement]).has(name)) return false;
    const isOnce = statement.kind === 'assign' || statement.kind === 'invoke';
    const isPlain = value.kind === 'name' || (value.kind === 'member' && value.of.kind === 'name');
    if (isPlain && !isOnce) return this.outlasts(value, [statement]);
    const atStart = statement.kind === 'if' ? [statement.branches[0].condition] : isOnce ? expressions : [];
    if (namesIn(atStart).filter((one) => one === name).length < uses) return false;
    if (statement.kind === 'invoke') {
      const late = statement.arguments.filter(({ output }) => output).map((one) => one.value);
      if (namesIn(late).includes(name) || !this.outlasts(value, [{ ...statement, arguments: [] }])) return false;
    }
    if (isPlain) return true;
    // A store cuts a sum to its type, and gives a literal one.
    const isLogic =
      'operator' in value && (/^(AND|OR|XOR|NOT)$/.test(value.operator) || isRelation(value.operator as '='));
    const keepsType = isLogic || (value.kind === 'call' && /_TO_/.test(value.name)) || value.kind === 'element';
    return uses === 1 && this.outlasts(value, []) && (keepsType || (bodies.length === 0 && expressions.some(isUse)));
  }

  /** Puts the value of a temporary in its place, where the next statement that has it is the last to read it. */
  forwarded(all: Statement[]): Statement[] {
    const live = liveAfter(all, this.temporaries);
    const inBody = (body: Statement[]): Statement[] => {
      const result = body.map((one) => ({ live: live.get(one), one: mapStatement(one, (same) => same, inBody) }));
      for (let i = result.length - 2; i >= 0; i--) {
        const { one } = result[i];
        if (one.kind !== 'assign' || one.target.kind !== 'name' || !this.temporaries.has(one.target.name)) continue;
        const [{ name }, { value }] = [one.target, one];
        let next = i + 1;
        const isBystander = ({ one: other }: { one: Statement }): boolean =>
          other.kind === 'comment' ||
          (other.kind === 'assign' &&
            !namesIn([other.target, other.value]).includes(name) &&
            this.outlasts(value, [other]));
        while (next < result.length - 1 && isBystander(result[next])) next++;
        const user = result[next];
        if (one.remark || user.live?.has(name) !== false || !this.takes(user.one, name, value)) continue;
        [user.one] = rewriteExpressions([user.one], (node) =>
          node.kind === 'name' && node.name === name ? value : node,
        );
        // What the value is made of now lives until here.
        for (const passed of result.slice(i + 1, next))
          passed.live = new Set([...(passed.live ?? []), ...namesIn([value])]);
        result.splice(i, 1);
      }
      return result.map(({ one }) => one);
    };
    return inBody(all);
  }

  /** Leaves out the remainder that a division gives unasked. */
  private withoutRemainders(all: Statement[]): Statement[] {
    const live = liveAfter(all, this.temporaries);
    const isUnasked = (one: Statement): boolean =>
      one.kind === 'assign' &&
      one.value.kind === 'member' &&
      one.value.name === 'Remainder' &&
      this.temporaries.has(flat(one.target)) &&
      !live.get(one)?.has(flat(one.target));
    const inBody = (body: Statement[]): Statement[] =>
      body.filter((one) => !isUnasked(one)).map((one) => mapStatement(one, (same) => same, inBody));
    return inBody(all);
  }

  private joined(last: Statement | undefined, statement: Statement): Statement | undefined {
    const [first, second] = [last, statement].map(soleBranch);
    if (
      first &&
      second &&
      flat(first.condition) === flat(second.condition) &&
      this.outlasts(first.condition, first.body)
    )
      return {
        ...last,
        kind: 'if',
        branches: [{ condition: first.condition, body: [...first.body, ...tracedTo(statement, second.body)] }],
      };
    if (last?.kind !== 'invoke' || statement.kind !== 'assign' || statement.remark) return undefined;
    const { target, value } = statement;
    if (target.kind !== 'name' || value.kind !== 'member' || flat(value.of) !== flat(last.callee)) return undefined;
    const pin = this.blockOf(this.labels.get(flat(last.callee)))?.labels.find(({ name }) => name === value.name);
    const isTaken = last.arguments.some(
      (one) => one.name === value.name || (one.output && rootOf(one.value) === target.name),
    );
    if (pin?.class !== 'VAR_OUTPUT' || isTaken) return undefined;
    return { ...last, arguments: [...last.arguments, { name: value.name, output: true, value: target }] };
  }

  merged(body: Statement[]): Statement[] {
    const result: Statement[] = [];
    for (const statement of body) {
      const both = this.joined(result.at(-1), statement);
      if (both) result.pop();
      result.push(both ?? statement);
    }
    return result;
  }

  tidied(pou: Pou, statements: Statement[]): Pou {
    const isSteady = !this.written(statements).has('AlwaysOn');
    const plain = eachBody(statements, (body) => (isSteady ? withoutAlwaysOn(withoutRungs(body)) : withoutRungs(body)));
    const short = withPlainNumbers(
      eachBody(this.forwarded(this.withoutRemainders(plain)), (body) => this.merged(body)),
    );
    const used = new Set<string>();
    visitExpressions(short, (node) => node.kind === 'name' && used.add(node.name));
    const isIdle = ({ name, class: kind }: Label): boolean =>
      (kind === 'VAR_EXTERNAL' || this.temporaries.has(name)) && !used.has(name);
    const place = (label: Label): number => SECTIONS.indexOf(label.class);
    const labels = pou.labels.filter((label) => !isIdle(label)).sort((a, b) => place(a) - place(b));
    // matiec wants a variable in every POU.
    return { ...pou, labels: labels.length ? labels : pou.labels, body: { language: 'st', statements: short } };
  }
}

export function tidy(project: Project, isOwn: (pou: Pou) => boolean): Project {
  const pous = new Map(project.pous.map((pou) => [pou.name, pou]));
  return {
    ...project,
    pous: project.pous.map((pou) =>
      isOwn(pou) && pou.body.language === 'st' ? new Tidier(pous, pou).tidied(pou, pou.body.statements) : pou,
    ),
  };
}
