import { importProject } from '../../dist/converters/import/import.js';
import { InputError } from '../../dist/model/diagnostics/diagnostic.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { listsOf } from '../../dist/model/project.js';

export const file = (path, content) => ({ path, bytes: Buffer.from(content) });
export const codes = (project) => project.diagnostics.map(({ code }) => code);
export const lines = (project) =>
  listsOf(project).flatMap(({ instructions }) => instructions.map((line) => formatInstruction(project.cpu, line)));

export async function refused(t, files, code, message = /./, options = {}) {
  const error = await t.throwsAsync(() => importProject(files, options), { instanceOf: InputError, message });
  t.is(error.diagnostic.code, code);
}
