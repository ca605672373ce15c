// A POU that nothing calls is never simulated, so an edit to it would pass unseen.
import { diagnostic, type Diagnostic } from '../../model/diagnostics/diagnostic.ts';
import { listed } from '../../model/names.ts';
import type { Pou, Project } from '../../model/project.ts';
import type { Statement } from '../../model/syntax.ts';
import { visitExpression, visitExpressions, visitStatements } from '../../model/traverse.ts';
import type { DataType } from '../../model/types.ts';
import { isCompiled } from '../compiled.ts';
import { isSupport } from '../search/st-effects.ts';
import { isStructured } from '../start.ts';

const statementsOf = ({ body }: Pou): Statement[] => (body.language === 'st' ? body.statements : []);
const typeName = (type: DataType): string => (type.kind === 'array' ? typeName(type.element) : type.name);

/** The author's POUs that no task reaches, by upper-case name. */
function uncalled({ pous, globals, types, programFiles }: Project): Map<string, Pou> {
  const left = new Map(pous.map((pou) => [pou.name.toUpperCase(), pou]));
  const members = types.flatMap((type) => (type.kind === 'structure' ? type.members : []));
  const reach = (name: string): void => {
    const pou = left.get(name.toUpperCase());
    if (!pou) return;
    left.delete(name.toUpperCase());
    const invoked = new Set<string>();
    visitExpressions(statementsOf(pou), (node) => node.kind === 'call' && reach(node.name));
    visitStatements(statementsOf(pou), (statement) => {
      if (statement.kind !== 'invoke') return;
      visitExpression(statement.callee, (node) => 'name' in node && invoked.add(node.name.toUpperCase()));
    });
    for (const label of invoked.size > 0 ? [...pou.labels, ...globals, ...members] : [])
      if (invoked.has(label.name.toUpperCase())) reach(typeName(label.type));
  };
  for (const { programs } of programFiles.flatMap(({ tasks }) => tasks)) programs.forEach(reach);
  return new Map([...left].filter(([, pou]) => !isSupport(pou) && !pou.hook && statementsOf(pou).length > 0));
}

const UNSPOKEN = new Set(['at', 'origin', 'remark', 'comment', 'radix', 'rung', 'bytes']);

/** The same for two spellings of one tree. */
function meaningOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const parts = value.flatMap((one) =>
      one?.kind === 'rung' ? (meaningOf(one.body) as unknown[]) : [meaningOf(one)],
    );
    return parts.filter((one) => (one as Statement | undefined)?.kind !== 'comment');
  }
  const isNumber = 'kind' in value && (value.kind === 'integer' || value.kind === 'real');
  const entries = Object.entries(value).filter(
    ([key, one]) => one && !UNSPOKEN.has(key) && !(isNumber && key === 'type'),
  );
  const meant = entries.map(([key, one]) => [key, /^(name|counter)$/.test(key) ? one.toUpperCase() : meaningOf(one)]);
  return Object.fromEntries(meant.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function textOf(pou: Pou | undefined): string {
  const labels = pou?.labels.map(({ name, type, initial }) => ({ name, type, initial }));
  const own = labels?.filter((_, i) => pou?.labels[i].class !== 'VAR_EXTERNAL');
  return JSON.stringify(meaningOf([own, pou && statementsOf(pou)]));
}

function runsNothing({ programFiles }: Project): boolean {
  return programFiles.every(({ tasks }) => tasks.every(({ programs }) => programs.length === 0));
}

/** `isTranslation`: the second project was made from the first, so its text is another one anyway. */
export function uncalledDoubts(projects: Project[], isTranslation: boolean): Diagnostic[] {
  const doubt = (text: string): Diagnostic[] => [diagnostic('not-compared', text)];
  const names = (pous: Iterable<Pou>): string => listed([...pous].map(({ name }) => name));
  const sources = projects.filter((project) => isStructured(project) && !isCompiled(project));
  const library = sources
    .filter(runsNothing)
    .map(uncalled)
    .find(({ size }) => size > 0);
  if (library) return doubt(`No program runs, so ${names(library.values())} was not simulated. Add one that calls it.`);
  if (isTranslation || sources.length < 2) return [];
  const [before, after] = sources.map(uncalled);
  const edited = [...before].flatMap(([key, pou]) =>
    after.has(key) && textOf(pou) !== textOf(after.get(key)) ? pou : [],
  );
  if (edited.length === 0) return [];
  return doubt(`The text of ${names(edited)} differs, and no program calls it, so it was not simulated.`);
}
