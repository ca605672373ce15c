// Lowers a POU: devices become labels, and CPU instructions become plain ST and calls of support blocks.
import { assign, comment, invoke, isConstant, TRUE } from '../../../model/build.ts';
import { formatInstruction } from '../../../model/ladder.ts';
import { locate } from '../../../model/location.ts';
import { formatDevice } from '../../../model/operand.ts';
import type { Pou } from '../../../model/project.ts';
import type { Expression, InstructionCall, Position, Statement } from '../../../model/syntax.ts';
import { doesNothing, mapStatement, partsOf, visitExpressions } from '../../../model/traverse.ts';
import { disabledNote, withoutEmptyBodies } from '../st/branches.ts';
import { ARITHMETIC } from './instructions/arithmetic.ts';
import { BIT_PATTERNS } from './instructions/bit-patterns.ts';
import { CODES } from './instructions/codes.ts';
import { REAL_FUNCTIONS } from './instructions/real-functions.ts';
import { TEXTS } from './instructions/texts.ts';
import { WORD_BLOCKS } from './instructions/word-blocks.ts';
import { runHook } from './instructions/hooks.ts';
import type { Lowerings } from './instructions/lowering.ts';
import { MOVES } from './instructions/moves.ts';
import { SPECIAL_TIMER } from './instructions/special-timer.ts';
import { runSupport } from './instructions/support-call.ts';
import { TIMERS } from './instructions/timers.ts';
import { Operands } from './operands.ts';
import { DevicePlace, labelOf } from './places.ts';
import { Scope } from './scope.ts';
import type { Unit } from './unit.ts';
import { assignValue, lowerValue } from './values.ts';

const LOWERINGS: Lowerings = {
  ...TIMERS,
  ...MOVES,
  ...SPECIAL_TIMER,
  ...ARITHMETIC,
  ...REAL_FUNCTIONS,
  ...TEXTS,
  ...BIT_PATTERNS,
  ...CODES,
  ...WORD_BLOCKS,
};

function lowerInstruction(scope: Scope, statement: InstructionCall): void {
  const { spec } = statement;
  const enable = lowerValue(scope, statement.enable);
  scope.when(spec.continuous ? TRUE : enable, () => {
    const operands = new Operands(scope, statement);
    const rung = spec.continuous ? enable : TRUE;
    if (spec.kind === 'hardware') return runHook(operands, rung);
    if (spec.operation in LOWERINGS) return LOWERINGS[spec.operation](operands, rung);
    const name = [`FB_${spec.operation}`, spec.operation].find((one) => scope.unit.supportPou(one));
    if (!name) throw new Error(`The support library has nothing for ${spec.operation}`);
    runSupport(operands, rung, name);
  });
}

function blockOf(scope: Scope, callee: Expression): Pou | undefined {
  const type = scope.typeOfLabel(callee);
  return type?.kind === 'named' ? scope.unit.pous.get(type.name) : undefined;
}

/** The pins of a block that the caller's variable is copied back from. */
function inOutsOf(scope: Scope, callee: Expression): Set<string | undefined> {
  const block = blockOf(scope, callee);
  return new Set(block?.labels.filter((label) => label.class === 'VAR_IN_OUT').map(({ name }) => name));
}

/** An output or in-out that is anything but a plain label passes through a temporary. */
function lowerInvoke(scope: Scope, statement: Statement & { kind: 'invoke' }): void {
  const inOuts = inOutsOf(scope, statement.callee);
  const late: [Expression, Expression][] = [];
  const values = statement.arguments.map((argument) => {
    const { name, value, output } = argument;
    if ((!output && !inOuts.has(name)) || value.kind !== 'device')
      return { ...argument, value: lowerValue(scope, value) };
    const label = labelOf(scope, new DevicePlace(scope, value.device, value.type));
    if (label) return { ...argument, value: label };
    const temporary = scope.temporary(value.type);
    if (!output) scope.add(assign(temporary, lowerValue(scope, value)));
    late.push([value, temporary]);
    return { ...argument, value: temporary };
  });
  scope.add({ ...statement, arguments: values });
  for (const [target, value] of late) assignValue(scope, target, value);
}

function idle(scope: Scope): Statement {
  return { ...assign(scope.temporary('BOOL', 'Unused'), TRUE), remark: 'Nothing to do' };
}

/** The comments of the bare devices in the call of one of the project's blocks, one on each line. */
function legendOf(scope: Scope, statement: Statement): string | undefined {
  const { unit } = scope;
  const isCall =
    statement.kind === 'invoke'
      ? blockOf(scope, statement.callee)
      : statement.kind === 'assign' && statement.value.kind === 'call' && unit.pous.has(statement.value.name);
  if (!isCall) return undefined;
  const entries = new Set<string>();
  visitExpressions([statement], (node) => {
    if (node.kind !== 'device' || node.device.index || node.device.digits) return;
    const location = locate(unit.cpu, node.device);
    const text = location && unit.descriptionOf(location, node.device.bit);
    if (text) entries.add(`${formatDevice(unit.cpu, node.device)} ${text}`);
  });
  return [...entries].join('\n');
}

/** A label that is only its device's name says nothing, so the comment goes beside the statement that drives it. */
function describe({ unit }: Scope, statement: Statement): string | undefined {
  // What a block instruction becomes is longer than it was, so the original goes beside it.
  if (statement.kind === 'instruction' && statement.spec.kind === 'data') {
    const isBlock = statement.spec.operands.some(({ extent }) => extent.kind !== 'fixed' && extent.kind !== 'wide');
    if (isBlock) return formatInstruction(unit.cpu, statement.source);
  }
  const target =
    statement.kind === 'assign'
      ? statement.target
      : statement.kind === 'instruction'
        ? statement.operands.find((_, i) => statement.spec.operands[i].role !== 'read')
        : statement.kind === 'invoke'
          ? statement.arguments.find(({ output }) => output)?.value
          : undefined;
  if (target?.kind !== 'device' || target.device.index) return undefined;
  const location = locate(unit.cpu, target.device);
  return location && unit.descriptionOf(location, target.device.bit);
}

export function lowerStatement(scope: Scope, statement: Statement): void {
  switch (statement.kind) {
    case 'assign':
      return assignValue(scope, statement.target, lowerValue(scope, statement.value));
    case 'invoke':
      return lowerInvoke(scope, statement);
    case 'instruction':
      return lowerInstruction(scope, statement);
    case 'untranslated': {
      const marked: Statement[] = [{ ...statement, enable: TRUE }, invoke(scope.instance('FB_NotTranslated'))];
      const enable = lowerValue(scope, statement.enable);
      return isConstant(enable, true)
        ? scope.add(...marked)
        : scope.add({ kind: 'if', branches: [{ condition: enable, body: marked }] });
    }
    default: {
      const lowered = mapStatement(
        statement,
        (value) => lowerValue(scope, value),
        (body) => lowerBody(scope, body),
      );
      for (const one of withoutEmptyBodies({ ...lowered, remark: undefined, at: undefined }, () => idle(scope)))
        scope.add(one);
    }
  }
}

/** Keeps the line of a statement that was read from text. */
function placed(statements: Statement[], at: Position | undefined): Statement[] {
  if (!at) return statements;
  const inner = (body: Statement[]): Statement[] => placed(body, at);
  return statements.map((one) => (one.at ? one : { ...mapStatement(one, (same) => same, inner), at }));
}

function lowerBody(scope: Scope, statements: Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    const lowered = placed(
      scope.collect(() => lowerStatement(scope, statement)),
      statement.at,
    );
    const about = legendOf(scope, statement) || describe(scope, statement);
    const texts = [disabledNote(statement), about, statement.remark].filter(Boolean);
    const last = lowered.at(-1);
    if (texts.length === 0) return lowered;
    if (!last || lowered.length > 1 || partsOf(last).bodies.length > 0) return [comment(texts.join('; ')), ...lowered];
    return [{ ...last, remark: [...new Set([last.remark, ...texts])].filter(Boolean).join('; ') }];
  });
}

export function lowerPou(unit: Unit, pou: Pou): Pou {
  const scope = new Scope(unit, pou.labels);
  const { body } = pou;
  const source: Statement[] =
    body.language === 'st'
      ? body.statements
      : [{ kind: 'untranslated', text: `${pou.name}: ${'reason' in body ? body.reason : ''}`, enable: TRUE }];
  const statements = lowerBody(scope, source);
  // matiec wants a statement in every POU.
  if (doesNothing(statements)) statements.push(idle(scope));
  return { ...pou, labels: scope.labels, body: { language: 'st', statements } };
}
