// Gives an edge detector back to the CPU where it serves one statement.
//
//     Edge(CLK := c, Q => M0);                             PLS(c, M0);
//     Edge(CLK := c); IF Edge.Q THEN INC D0; END_IF;       INCP(c, D0);
//     Edge(CLK := X0); Y0 := Edge.Q AND X1;                Y0 := LDP(TRUE, X0) AND X1;
import { call, isConstant, TRUE } from '../../../model/build.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { locate } from '../../../model/location.ts';
import type { Label } from '../../../model/project.ts';
import { sharesEdgeMemory } from '../../../model/special.ts';
import type { Expression, Statement } from '../../../model/syntax.ts';
import { mapOperands, mapStatement, visitExpressions } from '../../../model/traverse.ts';
import { tracedTo } from '../code-listing.ts';
import { mayRepeat } from './enables.ts';
import { nativeCall, type NativeCall } from './native-call.ts';

interface Detector {
  name: string;
  rises: boolean;
  input: Expression;
  output?: Expression;
}

function withRemark(statement: Statement, remark: string | undefined): Statement {
  return remark ? { ...statement, remark: [remark, statement.remark].filter(Boolean).join('; ') } : statement;
}

export function foldEdges(cpu: CpuProfile, labels: Label[], statements: Statement[]): Statement[] {
  const types = new Map(
    labels.map((one) => [one.name, one.class === 'VAR' && 'name' in one.type ? one.type.name : '']),
  );
  const mentions = new Map<string, number>();
  visitExpressions(
    statements,
    (one) => one.kind === 'name' && mentions.set(one.name, (mentions.get(one.name) ?? 0) + 1),
  );

  const detectorOf = (statement: Statement): Detector | undefined => {
    if (statement.kind !== 'invoke' || statement.callee.kind !== 'name') return undefined;
    const { name } = statement.callee;
    const type = types.get(name);
    const [input, output] = ['CLK', 'Q'].map((pin) => statement.arguments.find((one) => one.name === pin)?.value);
    const isEdge = type === 'R_TRIG' || type === 'FB_FallingEdge';
    return isEdge && input ? { name, rises: type === 'R_TRIG', input, output } : undefined;
  };
  const isResult = ({ name }: Detector, node: Expression): boolean =>
    node.kind === 'member' && node.of.kind === 'name' && node.of.name === name;

  const asPulseForms = (detector: Detector, user: Statement): Statement[] | undefined => {
    const isSingle = user.kind === 'if' && user.branches.length === 1 && !user.otherwise;
    const [condition, body] = isSingle
      ? [user.branches[0].condition, user.branches[0].body]
      : user.kind === 'instruction'
        ? [user.enable, [{ ...user, enable: TRUE }]]
        : [TRUE, []];
    const hasPulseForm = (one: Statement): boolean =>
      one.kind === 'instruction' &&
      one.spec.pulse === true &&
      !(one as NativeCall).pulse &&
      isConstant(one.enable, true) &&
      !(isSingle && one.spec.continuous);
    if (!detector.rises || !isResult(detector, condition) || !body.every(hasPulseForm)) return undefined;
    if (body.length > 1 && !mayRepeat(cpu, detector.input, body)) return undefined;
    const pulsed: Statement[] = body.map((one) => ({ ...one, enable: detector.input, pulse: true }));
    return tracedTo(user, pulsed.with(0, withRemark(pulsed[0], isSingle ? user.remark : undefined)));
  };

  const asContact = (detector: Detector, user: Statement): Statement[] | undefined => {
    const { input, rises } = detector;
    const location = input.kind === 'device' ? locate(cpu, input.device) : undefined;
    if (location ? sharesEdgeMemory(cpu, location) : input.kind !== 'name') return undefined;
    // Under this rule LDP differs from R_TRIG in the first scan.
    if (rises && cpu.settings.firstScanEdge === 'silent') return undefined;
    let isFound = false;
    const replace = (node: Expression): Expression => {
      if (!isResult(detector, node)) return mapOperands(node, replace);
      isFound = true;
      return call(rises ? 'LDP' : 'LDF', TRUE, input);
    };
    // Only what is worked out once, and whenever the statement is reached.
    const isOnce = user.kind === 'if' ? user.branches.length === 1 : /^(assign|invoke|instruction)$/.test(user.kind);
    const replaced = isOnce ? mapStatement(user, replace, (same) => same) : user;
    return isFound ? [replaced] : undefined;
  };

  const fold = (body: Statement[]): Statement[] => {
    // Backwards, so that a contact's edge finds its user after the rung's own edge has been folded.
    const done: Statement[] = [];
    for (const statement of body.toReversed()) {
      const detector = detectorOf(statement);
      if (detector?.output && mentions.get(detector.name) === 1) {
        const pulse = nativeCall(
          cpu,
          detector.rises ? 'PLS' : 'PLF',
          detector.input,
          [detector.output],
          statement.remark,
        );
        done.push(...tracedTo(statement, [pulse]));
        continue;
      }
      let folded: Statement[] | undefined;
      for (let i = done.length - 1; detector && !detector.output && mentions.get(detector.name) === 2 && i >= 0; i--) {
        folded = asPulseForms(detector, done[i]) ?? asContact(detector, done[i]);
        if (folded) done.splice(i, 1, ...folded.with(0, withRemark(folded[0], statement.remark)).toReversed());
        const passed = folded ? undefined : detectorOf(done[i]);
        if (folded || (done[i].kind !== 'comment' && (!passed || passed.output))) break;
      }
      if (!folded) done.push(mapStatement(statement, (same) => same, fold));
    }
    return done.toReversed();
  };
  return fold(statements);
}
