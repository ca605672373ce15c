// Takes a damaged project as far as it goes. Only an error that names its cause may stop it.
import { convertToFiles } from '../../dist/cli/conversion-files.js';
import { loadFiles } from '../../dist/cli/load.js';
import { InputError } from '../../dist/model/diagnostics/diagnostic.js';
import { Random } from '../../dist/verify/random.js';
import { damaged } from './damage.js';

const FLAGS = { to: 'iec', extract: true, effort: 0.01, maxDifferences: 1 };

/** `refused`, a verdict, or `fault` with the error. Without a seed, the files are left whole. */
export async function outcomeOf(files, seed) {
  const input = seed === undefined ? files : damaged(files, new Random(seed));
  try {
    const { summary, files: written } = await convertToFiles(await loadFiles(input, {}), FLAGS);
    const stray = written.find(({ path }) => /^[/\\]|^\w:|(^|[/\\])\.\.([/\\]|$)/.test(path));
    if (stray) throw new Error(`${stray.path} lies outside the output folder`);
    if (written.at(-1).text.includes('id="fault"')) throw new Error('the report could not be made');
    return { outcome: summary.verdict };
  } catch (error) {
    const isClear = error instanceof InputError && error.diagnostic.code !== 'internal-fault';
    return isClear ? { outcome: 'refused' } : { outcome: 'fault', error: error.stack.split('\n', 3).join(' ') };
  }
}
