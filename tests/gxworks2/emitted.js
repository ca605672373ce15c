import { emitGxWorks2 } from '../../dist/converters/emit/gxworks2/emit.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { parseDevice } from '../../dist/grammar/operand.js';
import { projectOf } from '../ladder/case-project.js';

/** `comments` are by device. */
export function ladderOf(cpu, listing, comments = {}) {
  const project = projectOf({ name: 'MAIN', cpu, listing: `${listing} / END` });
  const origin = { file: 'COMMENT' };
  const own = Object.entries(comments).map(([name, text]) => ({
    device: parseDevice(name, project.cpu),
    text,
    origin,
  }));
  return { ...project, comments: own };
}

export function emitted(ladder, { language = 'en', ...options } = {}) {
  const { files, diagnostics } = emitGxWorks2(restructure(ladder, options).project, language);
  const text = (path) => files.find((file) => file.path === path).text;
  const rows = (name) =>
    text(`gxworks2/${name}.csv`)
      .trimEnd()
      .split('\r\n')
      .map((line) => line.slice(1, -1).split('"\t"'));
  const bodies = files.filter(({ path }) => path.endsWith('.st')).map((file) => file.text);
  const code = bodies
    .join(' ')
    .replace(/\(\*.*?\*\)/gs, '')
    .replace(/\s+/g, ' ')
    .trim();
  return { files, text, rows, code, codes: diagnostics.map((one) => one.code) };
}
