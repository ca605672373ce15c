import { emitC } from '../../converters/emit/c/emit.ts';
import { tracedThrough } from '../../converters/emit/code-listing.ts';
import { emitPortableSt } from '../../converters/emit/iec/emit.ts';
import { bytesOf, type OutputFile } from '../../converters/emit/output-file.ts';
import { parseSt } from '../../grammar/st.ts';
import { checkTranslation } from '../../verify/check/compare.ts';
import { CompiledProgram, type ProgramFiles } from '../compiled/program.ts';
import { runnable } from '../runnable.ts';
import { TARGET_SOURCES } from './names.ts';
import type { Target } from './target.ts';

export function programFiles(files: OutputFile[]): ProgramFiles {
  const own = files.filter(({ path }) => TARGET_SOURCES.c.test(path));
  return new Map(own.map((file) => [file.path.replace(TARGET_SOURCES.c, ''), bytesOf(file)]));
}

export const c: Target = {
  takesPortable: true,
  isOpaque: true,
  emit(structured) {
    if (!structured.onDevices) return emitC(structured);
    const { text, otherComments, listings } = emitPortableSt(structured);
    const emitted = emitC({ ...parseSt(text, 'project.st'), name: structured.name }, { guarded: true, otherComments });
    return { ...emitted, listings: tracedThrough(emitted.listings ?? [], text, listings) };
  },
  check(original, files, options) {
    const program = new CompiledProgram(programFiles(files), 'c');
    try {
      return checkTranslation(runnable(original), program.project, options);
    } finally {
      program.close();
    }
  },
};
