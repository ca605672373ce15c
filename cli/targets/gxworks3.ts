import { emitGxWorks3 } from '../../converters/emit/gxworks3/emit.ts';
import { languageOf } from '../../converters/emit/vendor-csv.ts';
import { readIecXml } from '../../converters/import/iec-xml/iec-xml.ts';
import { retarget } from '../../converters/restructure/retarget/retarget.ts';
import { isClassic } from '../../model/cpu.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { checkTranslation } from '../../verify/check/compare.ts';
import { runnable } from '../runnable.ts';
import { TARGET_SOURCES } from './names.ts';
import type { Target } from './target.ts';

export const gxworks3: Target = {
  isNative: true,
  emit(structured, { targetCpu, language }) {
    const { name, family, series } = structured.cpu;
    const usual = series === 'FX5' || series === 'iQ-R' ? name : family === 'FX' ? 'FX5U' : 'R04';
    const moved = retarget(structured, targetCpu ?? usual);
    if (isClassic(moved.cpu) || /^[QL]$/.test(moved.cpu.series))
      throw new InputError(
        'bad-option',
        `--target-cpu ${targetCpu}: GX Works3 takes an FX5 or an iQ-R, such as ${usual}.`,
      );
    const { diagnostics, ...emitted } = emitGxWorks3(moved, languageOf(language));
    return { ...emitted, diagnostics: [...moved.diagnostics.slice(structured.diagnostics.length), ...diagnostics] };
  },
  check(original, files, options) {
    const [xml, ...beside] = files.filter(({ path }) => TARGET_SOURCES.gxworks3.test(path));
    const read = readIecXml(xml, beside, { rules: original.cpu.settings });
    return checkTranslation(runnable(original), runnable(read), options);
  },
};
