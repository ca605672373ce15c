import { emitPortableSt } from '../../converters/emit/iec/emit.ts';
import { withSingleInstances } from '../../converters/emit/iec/instance-arrays.ts';
import { refusePortableTypes } from '../../converters/emit/list/portable-types.ts';
import { emitList } from '../../converters/emit/list/emit.ts';
import { raise } from '../../converters/emit/list/raise/raise.ts';
import { FOLDER } from '../../converters/emit/list/tables.ts';
import type { OutputFile } from '../../converters/emit/output-file.ts';
import { languageOf } from '../../converters/emit/vendor-csv.ts';
import { parseTable } from '../../converters/import/lists/csv.ts';
import { projectOfCompiledLists } from '../../converters/import/lists/lists-file.ts';
import { parseSt } from '../../grammar/st.ts';
import { LISTS_FILE } from '../../model/automatic.ts';
import type { Project } from '../../model/project.ts';
import { visitExpressions } from '../../model/traverse.ts';
import { checkTranslation } from '../../verify/check/compare.ts';
import { textOf, type Target } from './target.ts';

/** The project that the written lists make, by the importer that reads a user's. */
export function readLists(files: OutputFile[]): Project {
  const tables = files.filter(({ path }) => path.startsWith(`${FOLDER}/`) && path.endsWith('.csv'));
  const written = tables.flatMap(({ path, text }) => parseTable(text.replaceAll('\r\n', '\n'), path) ?? []);
  const path = `${FOLDER}/${LISTS_FILE}`;
  return projectOfCompiledLists(written, textOf(files, path), path, {});
}

/** The compiler takes a variable subscript only into a label, and the portable form makes one of an array on devices. */
function compilable(project: Project): Project {
  if (!project.onDevices) {
    refusePortableTypes(project);
    return withSingleInstances(project);
  }
  let isSubscripted = false;
  for (const { body } of project.pous) {
    visitExpressions(body.language === 'st' ? body.statements : [], (node) => {
      isSubscripted ||= node.kind === 'element' && node.of.kind === 'device';
    });
  }
  if (!isSubscripted) return project;
  return { ...parseSt(emitPortableSt(project).text, `${project.name}.st`), name: project.name };
}

export const list: Target = {
  takesPortable: true,
  isOpaque: true,
  isNative: true,
  inlinesBlocks: true,
  emit: (structured, { language, targetCpu }) =>
    emitList(raise(compilable(structured)), languageOf(language), targetCpu),
  check(original, files, options) {
    const lists = readLists(files);
    const cpu = { ...lists.cpu, settings: original.cpu.settings };
    return checkTranslation(original, { ...lists, cpu }, options);
  },
};
