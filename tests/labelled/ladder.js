// Builds ladder with labels from short texts.
import { convert, simulate } from '../../dist/index.js';
import { resolveWorks } from '../../dist/converters/import/works/resolve.js';
import { parseOperand } from '../../dist/grammar/operand.js';
import { parseWorksBody, parseWorksType, parseWorksValue } from '../../dist/grammar/st.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { POINTER_LABEL } from '../../dist/model/ladder.js';

const file = 'Plant';

/** Reads `CLASS Name : TYPE = constant @ device`, with a semicolon between labels. */
function labelsOf(text = '', usual = 'VAR') {
  return text
    .split(';')
    .filter((row) => row.trim())
    .map((row) => {
      const [, kind = usual, name, type, value, device] =
        /^\s*(?:(VAR\w*) )?(\S+) : (.*?)(?: = (.*?))?(?: @ (\S+))?\s*$/.exec(row);
      const constant = value && { constant: true, initial: parseWorksValue(value, file) };
      return { name, class: kind, type: parseWorksType(type, file), device, origin: { file }, ...constant };
    });
}

/** Instructions have ` / ` or a new line between them. `'Name` is a label, `;…` a statement and `{…}` inline ST. */
function listOf(text, cpu, dialect, program) {
  let statements = [];
  return text.split(/ \/ |\n/).flatMap((spelt, step) => {
    const line = spelt.trim();
    if (line.startsWith(';')) statements.push(line);
    if (!line || line.startsWith(';')) return [];
    const place = { origin: { file, program, step }, statements };
    statements = [];
    if (line.startsWith('{'))
      return { mnemonic: 'INLINE_ST', operands: [], body: parseWorksBody(line.slice(1, -1), file, dialect), ...place };
    const words = line.split(' ');
    const mnemonic = line.startsWith("'") ? POINTER_LABEL : words.shift();
    const operands = words.map((word) =>
      word[0] === "'" ? { kind: 'label', name: word.slice(1) } : parseOperand(word, cpu),
    );
    return { mnemonic, operands, ...place };
  });
}

/** `pous` have `ladder` or `st`, and are function blocks unless told. All programs run in one task unless `tasks` names them. */
export function read({ cpu: model = 'Q03UDV', dialect = 'gxworks2', globals, labels, ladder, ...more }) {
  const { pous: others = [], structures = {}, tasks = [] } = more;
  const cpu = cpuProfile(model);
  const origin = { file };
  const pous = [{ name: 'Main', kind: 'program', labels, ladder }, ...others].map((pou) => ({
    kind: 'functionBlock',
    ...pou,
    labels: labelsOf(pou.labels),
    returnType: pou.returnType && parseWorksType(pou.returnType, file),
    body: pou.st
      ? { language: 'st', statements: parseWorksBody(pou.st, file, dialect) }
      : { language: 'list', instructions: listOf(pou.ladder, cpu, dialect, pou.name) },
    origin: { file, program: pou.name },
  }));
  const programs = pous
    .filter(({ kind, name }) => kind === 'program' && !tasks.some((task) => task.programs.includes(name)))
    .map(({ name }) => name);
  const all = [{ name: 'Scan', trigger: { kind: 'scan' }, priority: 31, programs }, ...tasks];
  return resolveWorks({
    dialect,
    isStored: true,
    name: file,
    cpu,
    globals: labelsOf(globals, 'VAR_GLOBAL'),
    structures: Object.entries(structures).map(([name, text]) => ({ name, members: labelsOf(text), origin })),
    pous,
    programFiles: [{ name: 'MAIN', execution: 'scan', tasks: all.map((task) => ({ ...task, origin })), origin }],
  });
}

/** Checks the devices and labels of `expected` after some scans. */
export function gives(t, description, expected, options = {}) {
  const { values, diagnostics } = simulate(read(description), { ...options, watch: Object.keys(expected) });
  t.deepEqual(diagnostics, []);
  t.deepEqual(values, expected);
}

export function converted(description, options = {}) {
  const conversion = convert(read(description), { check: { effort: 0.05 }, ...options });
  return { ...conversion, text: conversion.files[0].text, codes: conversion.diagnostics.map(({ code }) => code) };
}
