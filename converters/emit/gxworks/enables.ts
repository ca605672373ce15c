// Makes the condition of an IF the first argument of the instructions in it. GX Works compiles an IF to a jump, which
// costs a pointer, and that argument to a rung.
//
//     IF X0 THEN M0 := TRUE; END_IF;        SET(X0, M0);
import { assign, isConstant } from '../../../model/build.ts';
import type { CpuProfile } from '../../../model/cpu.ts';
import { changes, effectsOf, readsOf } from '../../../model/effects.ts';
import type { Expression, Statement } from '../../../model/syntax.ts';
import { mapStatement } from '../../../model/traverse.ts';
import { tracedTo } from '../code-listing.ts';
import { nativeCall } from './native-call.ts';

/** Whether each of the statements may work the condition out anew: it is one contact, and none before changes it. */
export function mayRepeat(cpu: CpuProfile, condition: Expression, statements: Statement[]): boolean {
  const contact = condition.kind === 'unary' ? condition.operand : condition;
  if (contact.kind !== 'device' && contact.kind !== 'name') return false;
  return !changes(effectsOf(cpu, statements.slice(0, -1)), readsOf(cpu, condition));
}

function enabled(cpu: CpuProfile, statement: Statement, enable: Expression): Statement | undefined {
  if (statement.kind === 'comment') return statement;
  if (statement.kind === 'assign' && statement.value.kind === 'boolean')
    return tracedTo(statement, [
      nativeCall(cpu, statement.value.value ? 'SET' : 'RST', enable, [statement.target], statement.remark),
    ])[0];
  if (statement.kind !== 'instruction' || !isConstant(statement.enable, true)) return undefined;
  // What is skipped differs from what runs with a false rung, for these.
  const { spec, result } = statement;
  return spec.continuous || spec.unconditional || result || 'pulse' in statement ? undefined : { ...statement, enable };
}

/** With `holder`, a condition that cannot be repeated is kept in that label. */
export function foldEnables(cpu: CpuProfile, statements: Statement[], holder?: () => Expression): Statement[] {
  const fold = (body: Statement[]): Statement[] => body.flatMap((each) => tracedTo(each, one(each)));
  const one = (statement: Statement): Statement[] => {
    if (statement.kind === 'if' && statement.branches.length === 1 && !statement.otherwise && !statement.remark) {
      const [{ condition, body }] = statement.branches;
      const all = (enable: Expression): Statement[] => body.flatMap((inner) => enabled(cpu, inner, enable) ?? []);
      const actions = body.filter(({ kind }) => kind !== 'comment');
      if (all(condition).length === body.length) {
        if (actions.length === 1 || mayRepeat(cpu, condition, actions)) return all(condition);
        if (holder) return [assign(holder(), condition), ...all(holder())];
      }
    }
    return [mapStatement(statement, (same) => same, fold)];
  };
  return fold(statements);
}
