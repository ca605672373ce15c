import { emitPortableSt } from '../../converters/emit/iec/emit.ts';
import { labelMap } from '../../converters/emit/label-map.ts';
import type { OutputFile } from '../../converters/emit/output-file.ts';
import { parseSt } from '../../grammar/st.ts';
import type { Project } from '../../model/project.ts';
import { checkTranslation } from '../../verify/check/compare.ts';
import { textOf, type Target } from './target.ts';

/** The output of a source is checked more than once. */
const parsed = new WeakMap<OutputFile[], Project>();

function readBack(files: OutputFile[]): Project {
  const project = parsed.get(files) ?? parseSt(textOf(files, 'project.st'), 'project.st');
  parsed.set(files, project);
  return project;
}

export const iec: Target = {
  takesPortable: true,
  emit(structured) {
    const { text, labels, listings } = emitPortableSt(structured);
    const files = [
      { path: 'project.st', text },
      { path: 'labels.csv', text: labelMap(structured.cpu, labels) },
    ];
    return { files, diagnostics: [], listings: listings.map((one) => ({ ...one, file: 'project.st' })) };
  },
  check: (original, files, options) => checkTranslation(original, readBack(files), options),
};
