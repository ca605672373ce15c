// Resolves an expression. Whatever has an effect, such as an edge contact, becomes statements before it.
import iconv from 'iconv-lite';
import { integer } from '../../../model/build.ts';
import { operandExpression } from '../../../model/instruction-call.ts';
import { formatReal, type Device } from '../../../model/operand.ts';
import type { Expression } from '../../../model/syntax.ts';
import { named } from '../../../model/types.ts';
import { deviceType, elementOf, memberOf, read, readAs } from './access.ts';
import { callValue } from './calls.ts';
import { coerce } from './conversions.ts';
import { isPastMemory, parseWorksOperand, type WorksOperand } from './devices.ts';
import { negate, operate } from './operators.ts';
import type { Scope } from './scope.ts';
import { computed, scalarType, type Computed, type OnDevice, type Scalar, type Value } from './values.ts';

function bareDevice(scope: Scope, device: Device, { part, type }: Omit<WorksOperand, 'operand'>): OnDevice {
  const name = type ?? deviceType(scope, device, part);
  return {
    kind: 'device',
    type: type || /^(ANY|BOOL)/.test(name) ? scalarType(name as Scalar) : named(name),
    device,
    part,
    bare: !type,
  };
}

/** An indexed constant, such as K10Z0, keeps its operand, since the width of the instruction decides its index. */
export interface IndexedConstant extends Computed {
  operand: WorksOperand['operand'];
}

function operandValue(scope: Scope, text: string): Value | undefined {
  const found = parseWorksOperand(text, scope.cpu, scope.dialect);
  const operand = found?.operand;
  if (found && operand?.kind === 'device')
    return isPastMemory(scope.cpu, operand) ? undefined : bareDevice(scope, operand, found);
  if (operand?.kind === 'real') return computed('ANY_REAL', { kind: 'real', value: operand.value });
  if (operand?.kind !== 'integer') return undefined;
  if (operand.index) return { ...computed('ANY16', operandExpression(operand, 'INT')), operand } as IndexedConstant;
  return computed('ANY_INT', { kind: 'integer', value: operand.value, ...(operand.notation === 'H' && { radix: 16 }) });
}

function nameValue(scope: Scope, name: string): Value {
  const key = name.toUpperCase();
  const found = scope.locals.get(key) ?? scope.symbols.globals.get(key) ?? operandValue(scope, name);
  const constant =
    found?.kind === 'computed' && (scope.locals.has(key) || scope.symbols.globals.has(key)) && found.expression;
  if (constant && (constant.kind === 'integer' || constant.kind === 'real'))
    scope.notes.add(`${name} is ${constant.kind === 'real' ? formatReal(constant.value) : constant.value}`);
  if (found) return found;
  const isDeviceLike = /^[A-Z]{1,3}\d|[%@\\:]/.test(key);
  return scope.fail(
    'st-name',
    `${name} is not declared${isDeviceLike ? `, and is no device of ${scope.cpu.name}` : ''}.`,
  );
}

function sound(scope: Scope, value: Value): Value {
  return value.kind === 'parts' && value.fault ? scope.fail('st-name', `${value.fault}.`) : value;
}

function bytesOf(text: string, codePage: string | undefined): number[] {
  const isBytes = codePage === undefined && !/[^\0-\xff]/.test(text);
  return [...iconv.encode(text, isBytes ? 'latin1' : (codePage ?? 'shift_jis'))];
}

function valueOf(scope: Scope, expression: Expression): Value {
  switch (expression.kind) {
    case 'boolean':
      return computed('BOOL', { kind: 'boolean', value: expression.value });
    case 'integer':
    case 'real': {
      const { type } = expression;
      const plain = computed(expression.kind === 'real' ? 'ANY_REAL' : 'ANY_INT', {
        ...expression,
        type: undefined,
        at: undefined,
      });
      return type ? computed(type, coerce(scope, plain, type)) : plain;
    }
    case 'time':
      return computed('TIME', coerce(scope, computed('ANY_INT', integer(Math.trunc(expression.milliseconds))), 'DINT'));
    case 'string': {
      const { text, bytes = bytesOf(text, scope.symbols.declarations.codePage) } = expression;
      return computed('STRING', { kind: 'string', text, bytes });
    }
    case 'name':
      return sound(scope, nameValue(scope, expression.name));
    case 'device':
      return bareDevice(scope, expression.device, { part: expression.type === 'BOOL' ? 'contact' : undefined });
    case 'member': {
      const { of, name } = expression;
      // The bit and the index of a device may stand in either order.
      const indexed =
        of.kind === 'name' && /^[\dA-F][ZV]/i.test(name) ? operandValue(scope, `${of.name}.${name}`) : undefined;
      return indexed ?? sound(scope, memberOf(scope, resolveValue(scope, of), name));
    }
    case 'element': {
      const array = resolveValue(scope, expression.of);
      const found = elementOf(
        scope,
        array,
        expression.subscripts.map((subscript) => resolveScalar(scope, subscript)),
      );
      if (found.kind === 'device' && isPastMemory(scope.cpu, found.device))
        scope.fail('st-name', `This element lies past the last device of ${scope.cpu.name}.`);
      if (found.kind === 'device' && found.offset && 'name' in expression.of)
        scope.notes.add(`An element of ${expression.of.name}`);
      return found;
    }
    case 'unary':
      return negate(
        scope,
        expression.operator,
        resolveScalar(scope, expression.operand, expression.operator === 'NOT' ? 'BOOL' : undefined),
      );
    case 'binary': {
      const { operator, left, right } = expression;
      const wanted = ['AND', 'OR', 'XOR'].includes(operator) ? 'BOOL' : undefined;
      return operate(scope, operator, resolveScalar(scope, left, wanted), resolveScalar(scope, right, wanted));
    }
    case 'call':
      return callValue(scope, expression.name, expression.arguments);
    case 'row':
      return scope.fail('st-syntax', 'A row of labels is no value.');
  }
}

export function resolveValue(scope: Scope, expression: Expression): Value {
  return scope.within(expression.at, () => valueOf(scope, expression));
}

export function resolveScalar(scope: Scope, expression: Expression, wanted?: Scalar): Computed {
  return scope.within(expression.at, () => read(scope, valueOf(scope, expression), wanted));
}

export function resolveAs(scope: Scope, expression: Expression, type: Scalar): Expression {
  const value = scope.within(expression.at, () => readAs(scope, valueOf(scope, expression), type));
  return scope.isMacro ? value : { ...value, at: expression.at };
}
