// Refuses the types that portable ST has and the CPUs do not.
import { InputError } from '../../../model/diagnostics/diagnostic.ts';
import type { Origin } from '../../../model/origin.ts';
import type { Project } from '../../../model/project.ts';
import { visitExpressions } from '../../../model/traverse.ts';
import { PORTABLE_TYPES, type DataType } from '../../../model/types.ts';

export function refusePortableTypes({ globals, types, pous }: Project): void {
  const check = (name: string | undefined, user: string, origin: Origin): void => {
    if (!PORTABLE_TYPES.some((type) => type === name)) return;
    const cause = `${user} needs ${name}, which an instruction list does not have. Use INT, DINT, WORD or DWORD.`;
    throw new InputError('target-limit', cause, origin);
  };
  const nameOf = (type?: DataType): string | undefined => (type?.kind === 'array' ? nameOf(type.element) : type?.name);
  const declared = types.flatMap((type): { name: string; type: DataType; origin: Origin }[] =>
    type.kind === 'alias' ? [type] : type.members,
  );
  for (const { name, type, origin } of [...globals, ...declared, ...pous.flatMap(({ labels }) => labels)])
    check(nameOf(type), name, origin);
  for (const { name, returnType, body, origin } of pous) {
    check(nameOf(returnType), name, origin);
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      const used = node.kind === 'call' ? (/^(\w+)_TO_(\w+)$/.exec(node.name.toUpperCase()) ?? []) : [];
      for (const type of node.kind === 'integer' ? [node.type] : used) check(type, name, { ...origin, ...node.at });
    });
  }
}
