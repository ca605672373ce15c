// The values that labels start from without saying so: that of their type, and for a VAR_TEMP one in each call.
import { assign, FALSE, integer, variable } from '../model/build.ts';
import { InputError } from '../model/diagnostics/diagnostic.ts';
import type { Label, Project } from '../model/project.ts';
import type { Expression } from '../model/syntax.ts';
import type { DataType } from '../model/types.ts';
import { Typing } from '../model/typing.ts';
import type { Enumerations } from './enumerations.ts';

const MOST_DEFAULTS = 1 << 16;

export const ZEROS: Partial<Record<string, Expression>> = {
  BOOL: FALSE,
  REAL: { kind: 'real', value: 0 },
  LREAL: { kind: 'real', value: 0 },
  TIME: { kind: 'time', milliseconds: 0 },
  STRING: { kind: 'string', text: '' },
};

/** An enumeration starts from its first value. `defaults` are the initial values of aliases, by upper-case name. */
export function applyDefaults(project: Project, enumerations: Enumerations, defaults: Map<string, Expression[]>): void {
  const aliases = new Map(
    project.types.flatMap((one) => (one.kind === 'alias' ? [[one.name.toUpperCase(), one.type]] : [])),
  );
  const defaultOf = (
    type: DataType,
    label: Pick<Label, 'name' | 'origin'>,
    given: Expression[] = [],
    depth = 0,
  ): Expression[] => {
    if (type.kind === 'array') {
      const [value, ...more] = defaultOf(type.element, label, [], depth);
      const count = type.bounds.reduce((total, { first, last }) => total * (last - first + 1), 1);
      if (!value || given.length >= count) return given;
      if (more.length > 0 || count > MOST_DEFAULTS)
        throw new InputError('st-limit', `${label.name} cannot take its initial values from its type.`, label.origin);
      return [...given, ...Array<Expression>(count - given.length).fill(value)];
    }
    const key = type.name.toUpperCase();
    const alias = type.kind === 'named' && depth <= aliases.size ? aliases.get(key) : undefined;
    if (alias) return defaultOf(alias, label, given.length > 0 ? given : defaults.get(key), depth + 1);
    const first = enumerations.get(type)?.[0].number;
    return given.length === 0 && first ? [integer(first)] : given;
  };
  const typing = new Typing(project);
  const members = project.types.flatMap((type) => (type.kind === 'structure' ? type.members : []));
  for (const label of [...project.globals, ...members, ...project.pous.flatMap(({ labels }) => labels)]) {
    if (label.class === 'VAR_EXTERNAL' || label.class === 'VAR_IN_OUT') continue;
    const values = defaultOf(label.type, label, label.initial);
    if (values.length > 0) label.initial = values;
    // Only its type shows that a single value is a list.
    const behind = values.length === 1 ? typing.behind(label.type) : undefined;
    if (behind?.kind === 'array') label.type = behind;
  }
  for (const pou of project.pous) {
    const [value, ...more] = pou.returnType ? defaultOf(pou.returnType, pou) : [];
    if (more.length > 0)
      throw new InputError('st-limit', `${pou.name} cannot take its initial values from its type.`, pou.origin);
    if (value && pou.body.language === 'st') pou.body.statements.unshift(assign(variable(pou.name), value));
  }
}

/** The labels of a function start afresh anyway. */
export function clearTemporaries(project: Project, temporary: Set<Label>): void {
  const typing = new Typing(project);
  for (const { kind, labels, body } of project.pous) {
    if (kind === 'function' || body.language !== 'st') continue;
    const cleared = labels.filter((label) => temporary.has(label) && !label.constant);
    const steps = cleared.map(({ name, type, initial, origin }) => {
      const scalar = typing.elementary(type);
      if (!scalar) throw new InputError('st-limit', `${name} is no single value, so it cannot be VAR_TEMP.`, origin);
      return assign(variable(name), initial?.[0] ?? ZEROS[scalar] ?? integer(0));
    });
    body.statements.unshift(...steps);
  }
}
