// The standard functions that GX Works spells or counts in its own way.
import { binary, integer } from '../../../model/build.ts';
import type { Expression } from '../../../model/syntax.ts';
import type { Dialect } from '../../../model/works-settings.ts';

const IN_WORKS2: Partial<Record<string, string>> = {
  LIMIT: 'LIMITATION',
  MAX: 'MAXIMUM',
  MIN: 'MINIMUM',
  DINT_TO_STRING: 'DINT_TO_STR',
};

/** GX Works inserts at the position that it is given, and the standard after it. */
function positionAfter(at: Expression): Expression {
  if (at.kind === 'integer') return integer(at.value + 1);
  const isLessOne = at.kind === 'binary' && at.operator === '-' && at.right.kind === 'integer' && at.right.value === 1;
  return isLessOne ? at.left : binary(at, '+', integer(1));
}

export function vendorCall(
  dialect: Dialect,
  name: string,
  values: Expression[],
): { name: string; values: Expression[] } {
  if (name === 'INSERT') return { name, values: values.with(2, positionAfter(values[2])) };
  return { name: (dialect === 'gxworks2' && IN_WORKS2[name]) || name, values };
}
