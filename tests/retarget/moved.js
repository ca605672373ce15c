import { runnable } from '../../dist/cli/runnable.js';
import { importProject } from '../../dist/converters/import/import.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { retarget } from '../../dist/converters/restructure/retarget/retarget.js';
import { checkTranslation } from '../../dist/verify/check/compare.js';

/** Reads a listing whose lines are joined by " / ". */
export function ladder(cpu, text) {
  const listing = `; cpu ${cpu}\n${text.split(' / ').join('\n')}\nEND\n`;
  return importProject([{ path: 'MAIN.txt', bytes: Buffer.from(listing) }], {});
}

export async function moved(cpu, text, target) {
  const original = await ladder(cpu, text);
  const project = retarget(restructure(original).project, target);
  const check = (changed = project) => checkTranslation(original, runnable(changed), { effort: 0.1 });
  const said = (code) => project.diagnostics.filter((one) => one.code === code).map(({ message }) => message);
  return { original, project, check, said };
}
