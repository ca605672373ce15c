import { emitGxWorks2 } from '../../converters/emit/gxworks2/emit.ts';
import { languageOf } from '../../converters/emit/vendor-csv.ts';
import { readWorksText } from '../../converters/import/works/text-project.ts';
import { retarget } from '../../converters/restructure/retarget/retarget.ts';
import { cpuProfile } from '../../model/cpu.ts';
import { InputError } from '../../model/diagnostics/diagnostic.ts';
import { checkTranslation } from '../../verify/check/compare.ts';
import { runnable } from '../runnable.ts';
import { TARGET_SOURCES } from './names.ts';
import type { Target } from './target.ts';

/** GX Works2 has no structured projects for the A series. */
const SUCCESSOR_OF_A = 'Q03UDV';

export const gxworks2: Target = {
  isNative: true,
  emit(structured, { targetCpu, language }) {
    const name = targetCpu ?? (structured.cpu.family === 'A' ? SUCCESSOR_OF_A : undefined);
    const { family, series } = structured.cpu;
    const wanted = name === undefined ? structured.cpu : cpuProfile(name);
    if (family !== 'A' && wanted?.series !== series) {
      const cause = `a GX Works2 project stays in its series, ${series}. For an FX5 or an iQ-R, use --to gxworks3`;
      throw new InputError('bad-option', `--target-cpu ${name}: ${cause}.`);
    }
    const project = name === undefined ? structured : retarget(structured, name);
    const { cpu } = project;
    if (cpu.family === 'A')
      throw new InputError('bad-option', `GX Works2 has no ST for ${cpu.name}; name a Q or L CPU.`);
    if (cpu.series === 'FX5' || cpu.series === 'iQ-R')
      throw new InputError('bad-option', `GX Works2 does not program ${cpu.name}; use --to gxworks3.`);
    const { diagnostics, ...emitted } = emitGxWorks2(project, languageOf(language));
    return { ...emitted, diagnostics: [...project.diagnostics.slice(structured.diagnostics.length), ...diagnostics] };
  },
  check(original, files, options) {
    const sources = files.filter(({ path }) => TARGET_SOURCES.gxworks2.test(path));
    return checkTranslation(original, runnable(readWorksText(sources, { rules: original.cpu.settings })), options);
  },
};
