// The standard functions, under the names and with the results that they have in GX Works.
import {
  STANDARD_FUNCTIONS,
  OPERATOR_FUNCTIONS,
  TEXT_FUNCTIONS,
  type Signature,
} from '../../../grammar/standard-functions.ts';
import { and, binary, call, integer } from '../../../model/build.ts';
import type { BinaryOperator, Expression } from '../../../model/syntax.ts';
import type { ElementaryType } from '../../../model/types.ts';
import { read, readAs, unknownValue, wholeNumber } from './access.ts';
import { cast, coerce, commonType, describeType } from './conversions.ts';
import { asPatterns, negate, operate, runInstruction } from './operators.ts';
import type { Scope } from './scope.ts';
import { computed, heldAs, signedType, type Computed, type Scalar, type Value } from './values.ts';

const SYNONYMS: Partial<Record<string, string>> = {
  LIMITATION: 'LIMIT',
  MAXIMUM: 'MAX',
  MINIMUM: 'MIN',
  ADD_TIME: 'ADD',
  SUB_TIME: 'SUB',
  MUL_TIME: 'MUL',
  DIV_TIME: 'DIV',
};
const OPERATORS = new Map(Object.entries(OPERATOR_FUNCTIONS).map(([sign, name]) => [name, sign as BinaryOperator]));
const CONVERSION = /^(BOOL|D?INT|D?WORD|L?REAL|TIME|STR|STRING|BCD)_TO_(BOOL|D?INT|D?WORD|L?REAL|TIME|STR|STRING|BCD)$/;

export function isStandardFunction(name: string): boolean {
  if (name.includes('_TO_')) return CONVERSION.test(name);
  return STANDARD_FUNCTIONS.has(name) || name in SYNONYMS || TEXT_FUNCTIONS.has(name);
}

function byInstruction(scope: Scope, name: string, mnemonic: string, source: Computed, to: Scalar): Computed {
  const result = scope.temporary(signedType(to), 'Converted');
  return runInstruction(scope, [mnemonic], [scope.freeze(source).expression, result])
    ? computed(to, cast(result, signedType(to), heldAs(to)))
    : unknownValue(scope, to, name, `${scope.cpu.name} has no instruction ${mnemonic}`);
}

/** A blank or a minus, then the digits, right-aligned in as many places as the type can need. */
function numeral(scope: Scope, type: 'INT' | 'DINT', given: Value): Computed {
  const { expression } = scope.freeze(computed(type, readAs(scope, given, type)));
  const places = type === 'INT' ? 5 : 10;
  const text = (spelt: string): Expression => ({ kind: 'string', text: spelt, bytes: [...Buffer.from(spelt)] });
  // The least DINT has no opposite, but its ten digits leave no place for the sign that it keeps.
  const digits = call('DINT_TO_STRING', call('ABS', cast(expression, type, 'DINT')));
  const sign = call('SEL', binary(expression, '<', integer(0)), text(' '), text('-'));
  const aligned = call('RIGHT', call('CONCAT', text(' '.repeat(places)), digits), integer(places));
  return computed('STRING', call('CONCAT', sign, aligned));
}

function convert(scope: Scope, name: string, given: Value): Computed {
  const [from, to] = name.split('_TO_');
  if (/^D?INT$/.test(from) && to.startsWith('STR')) return numeral(scope, from as 'INT' | 'DINT', given);
  if (from.startsWith('STR') || to.startsWith('STR')) {
    return unknownValue(
      scope,
      to.startsWith('STR') ? 'STRING' : (to as Scalar),
      name,
      'gxlift converts only INT and DINT to a string',
    );
  }
  if (from === 'BCD' || to === 'BCD') {
    const isWide = from === 'DINT' || to === 'DINT';
    const [number, pattern]: ElementaryType[] = isWide ? ['DINT', 'DWORD'] : ['INT', 'WORD'];
    const source = to === 'BCD' ? readAs(scope, given, number) : cast(readAs(scope, given, pattern), pattern, number);
    const mnemonic = `${isWide ? 'D' : ''}${to === 'BCD' ? 'BCD' : 'BIN'}`;
    return byInstruction(scope, name, mnemonic, computed(number, source), to === 'BCD' ? pattern : number);
  }
  const [source, target] = [from, to] as ElementaryType[];
  const value = readAs(scope, given, source);
  // These are the CPU's own INT and DINT, which round on Q and truncate on FX.
  if (from.endsWith('REAL') && to.endsWith('INT')) {
    return byInstruction(scope, name, from === 'LREAL' ? `${to}D` : to, computed(source, value), target);
  }
  // DFLT of Q takes a tie away from zero, which shows from 2 ** 24 on.
  const mayTie =
    name === 'DINT_TO_REAL' && value.kind !== 'integer' && !(value.kind === 'call' && value.name === 'INT_TO_DINT');
  if (mayTie && scope.symbols.declarations.isStored && scope.dialect === 'gxworks2' && scope.cpu.family === 'Q')
    return byInstruction(scope, name, 'DFLT', computed(source, value), target);
  const clearsHighWord = from === 'INT' && (to === 'TIME' || to === 'DWORD');
  const start = clearsHighWord ? 'WORD' : heldAs(source);
  return computed(target, cast(cast(value, heldAs(source), start), start, heldAs(target)));
}

function alike(scope: Scope, { name, shared, own = {} }: Signature, given: Value[]): Computed {
  const values = given.map((value, position) => read(scope, value, own[position]?.[0]));
  const type = commonType(
    scope,
    values.filter((_, position) => !own[position]),
    name,
  );
  if (!shared.includes(heldAs(type))) scope.fail('st-type', `${name} does not work on ${describeType(type)}.`);
  const operands = values.map((value, position) => {
    if (!own[position]) return coerce(scope, value, type);
    return own[position][0] === 'BOOL'
      ? coerce(scope, value, 'BOOL')
      : wholeNumber(scope, value, 'The selector').expression;
  });
  return computed(type, call(name, ...operands));
}

/** GX Works inserts at the position that it is given, and the standard after it. */
function onText(scope: Scope, { name, own = {}, result }: Signature, given: Value[]): Computed {
  const operands = given.map((value, position) => readAs(scope, value, own[position] ? 'INT' : 'STRING'));
  const [, , at] = operands;
  if (name === 'INSERT') operands[2] = at.kind === 'integer' ? integer(at.value - 1) : binary(at, '-', integer(1));
  if (operands.some((one) => one.kind === 'string' && /[^\0-\x7f]/.test(one.text)))
    return unknownValue(scope, result ?? 'STRING', name, 'the CPU counts bytes, and this text is not ASCII');
  return computed(result ?? 'STRING', call(name, ...operands));
}

/** `name` is in upper case. */
export function standardFunction(scope: Scope, name: string, given: Value[]): Computed {
  const signature = STANDARD_FUNCTIONS.get(SYNONYMS[name] ?? name) ?? TEXT_FUNCTIONS.get(name);
  const { length } = signature?.pins ?? [0];
  if (given.length < length || (given.length > length && !signature?.extensible)) {
    scope.fail('st-type', `${name} takes ${signature?.extensible ? 'at least ' : ''}${length} argument(s).`);
  }
  if (!signature || CONVERSION.test(name)) return convert(scope, name, given[0]);
  if (TEXT_FUNCTIONS.has(name)) return onText(scope, signature, given);
  const operator = OPERATORS.get(signature.name);
  if (operator) {
    const values = given.map((value) => read(scope, value));
    if (!signature.result) return values.reduce((left, right) => operate(scope, operator, left, right));
    return computed(
      'BOOL',
      and(...values.slice(1).map((right, i) => operate(scope, operator, values[i], right).expression)),
    );
  }
  if (name === 'NOT') return negate(scope, name, read(scope, given[0]));
  if (name === 'TRUNC') return scope.fail('st-name', 'GX Works has no function TRUNC.');
  if (name === 'MUX' && scope.dialect === 'gxworks2') {
    const { type } = alike(scope, signature, given);
    return unknownValue(scope, type, name, 'it is not confirmed whether GX Works2 counts its inputs from 0 or from 1');
  }
  if (!/^(SH|RO)[LR]$/.test(name)) return alike(scope, signature, given);
  const [[pattern], result] = asPatterns(scope, name, [read(scope, given[0])]);
  const count = read(scope, given[1]);
  const places =
    count.type === 'WORD' ? cast(count.expression, 'WORD', 'INT') : wholeNumber(scope, count, 'The count').expression;
  return result(call(name, pattern, places));
}
