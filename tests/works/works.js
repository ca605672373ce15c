// Builds GX Works sources from short texts, and runs them.
import { readWorksText } from '../../dist/converters/import/works/text-project.js';
import { simulate } from '../../dist/index.js';

const row = (cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join('\t');

/** Reads `CLASS Name : TYPE = constant @ device`, one label to a line or after a semicolon. */
export function table(text, usual = 'VAR') {
  const rows = text
    .split(/[;\n]/)
    .filter((line) => line.trim())
    .map((line) => {
      const [, kind = usual, name, type, constant = '', device = ''] =
        /^\s*(?:(VAR\w*) )?(\S+) : (.*?)(?: = (.*?))?(?: @ (\S+))?\s*$/.exec(line);
      return [kind, name, type, constant, device];
    });
  return [['Plant'], ['Class', 'Label Name', 'Data Type', 'Constant', 'Device'], ...rows].map(row).join('\n');
}

export function structure(text) {
  return table(text).replace(/^"(VAR|Class)"\t/gm, '');
}

/** `pous` are `{ name, kind, labels, body }` with any other settings. MAIN is the one scan program unless told. */
export function sources({ cpu = 'FX3U', dialect = 'gxworks2', globals = '', labels = '', body, ...more }) {
  const { pous = [], structures = {}, tasks = [], files = [] } = more;
  const all = [{ name: 'MAIN', kind: 'program', labels, body }, ...pous];
  const scan = { name: 'Scan', trigger: { kind: 'scan' }, priority: 31, programs: ['MAIN'] };
  const settings = {
    format: 1,
    dialect,
    name: 'Plant',
    cpu,
    pous: all.map((pou) => ({ kind: 'functionBlock', ...pou, labels: undefined, body: undefined })),
    programFiles: [{ name: 'MAIN', execution: 'scan', tasks: [scan, ...tasks] }, ...files],
  };
  return [
    { path: 'project.json', text: JSON.stringify(settings) },
    { path: 'Global.csv', text: table(globals, 'VAR_GLOBAL') },
    ...Object.entries(structures).map(([name, text]) => ({ path: `${name}.struct.csv`, text: structure(text) })),
    ...all.flatMap((pou) => [
      { path: `${pou.name}.st`, text: pou.body },
      { path: `${pou.name}.csv`, text: table(pou.labels ?? '') },
    ]),
  ];
}

export function read(description) {
  return readWorksText(sources(description));
}

/** Checks the devices and labels of `expected` after some scans. */
export function gives(t, description, expected, options = {}) {
  const { values, diagnostics } = simulate(read(description), { ...options, watch: Object.keys(expected) });
  t.deepEqual(diagnostics, []);
  t.deepEqual(values, expected);
}
