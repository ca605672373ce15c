// Gives GX Works declarations and bodies the meaning that they have on the CPU, and refuses what GX Works refuses.
import { withinStack } from '../../../grammar/check.ts';
import { diagnostic, InputError } from '../../../model/diagnostics/diagnostic.ts';
import { listsOf, type Label, type Project } from '../../../model/project.ts';
import { visitExpressions } from '../../../model/traverse.ts';
import { withLadderReady } from '../labelled/pous.ts';
import type { WorksDeclarations } from './declarations.ts';
import { withMacrosAsBlocks } from './macros.ts';
import { resolvedPou } from './pous.ts';
import { Symbols } from './symbols.ts';
import { Tasks } from './tasks.ts';

export type { WorksDeclarations };

/** On FX, GX Works2 works out a subscript in Z0, and does not save what was there. */
function checkIndexRegister(symbols: Symbols, { pous }: Project): void {
  const { cpu, dialect } = symbols.declarations;
  if (!symbols.subscripted || dialect !== 'gxworks2' || cpu.family !== 'FX') return;
  let isUsed = false;
  for (const { body } of pous) {
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      isUsed ||=
        node.kind === 'device' && [node.device, node.device.index].some((one) => one?.type === 'Z' && one.number === 0);
    });
  }
  if (isUsed)
    symbols.report(
      diagnostic('index-at-risk', 'this subscript may overwrite Z0, which the programs use too.', symbols.subscripted),
    );
}

function withoutUnusedParts({ partNames }: Symbols, project: Project): Project {
  const unused = new Set(partNames);
  for (const { body } of project.pous) {
    visitExpressions(
      body.language === 'st' ? body.statements : [],
      (node) => node.kind === 'name' && unused.delete(node.name),
    );
  }
  const used = (labels: Label[]): Label[] => labels.filter(({ name }) => !unused.has(name));
  const pous = project.pous.map((pou) => ({ ...pou, labels: used(pou.labels) }));
  return { ...project, pous, globals: used(project.globals) };
}

function resolveOnce(symbols: Symbols): Project {
  const { declarations } = symbols;
  const { name, cpu, comments = [], diagnostics = [] } = declarations;
  for (const pou of declarations.pous) if (!pou.macro || pou.kind !== 'functionBlock') resolvedPou(symbols, pou);
  for (const block of symbols.standardBlocks.values()) resolvedPou(symbols, block);
  const tasks = new Tasks(
    symbols,
    [...symbols.resolved].flatMap(([{ builtIn }, pou]) => (builtIn ? [] : [pou])),
  );
  const programFiles = tasks.programFiles();
  const project: Project = {
    name,
    cpu,
    onDevices: true,
    aliases: symbols.aliases,
    programFiles,
    pous: [...tasks.pous.values()],
    globals: symbols.globalLabels,
    types: symbols.types(),
    comments,
    diagnostics,
  };
  checkIndexRegister(symbols, project);
  const resolved = {
    ...withoutUnusedParts(symbols, project),
    diagnostics: [...diagnostics, ...symbols.diagnostics.values()],
  };
  return listsOf(project).length ? { ...resolved, standIns: symbols.free.standIns } : resolved;
}

/** How a pin is declared depends on all its uses, which the `first` pass has found. */
function settled(first: Project, { declarations, opened }: Symbols): Project {
  return opened.size > 0 ? resolveOnce(new Symbols(declarations, opened)) : first;
}

function resolveFully(declarations: WorksDeclarations): Project {
  const symbols = new Symbols(declarations, new Set());
  return settled(resolveOnce(symbols), symbols);
}

function resolveAll(given: WorksDeclarations): Project {
  const declarations = withLadderReady(given);
  return withinStack(declarations, () => {
    const symbols = new Symbols(declarations, new Set());
    const first = resolveOnce(symbols);
    if (symbols.macroInstances.size === 0) return settled(first, symbols);
    const withBlocks = withMacrosAsBlocks(symbols);
    try {
      if (withBlocks) return resolveFully(withBlocks);
    } catch (error) {
      // A block is stricter about its arguments than a macro is.
      if (!(error instanceof InputError)) throw error;
    }
    return resolveFully(declarations);
  });
}

/** Throws an InputError at the first fault. The result is on devices, with the author's labels for them as `aliases`. */
export function resolveWorks(given: WorksDeclarations): Project {
  return { ...resolveAll(given), written: { globals: given.globals, pous: given.pous } };
}
