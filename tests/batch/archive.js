// Builds small archives, and runs the command on them.
import { spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import { scratch } from '../cli/run.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const FAULTS = new URL('faults.js', import.meta.url).href;

/** A text listing, from instructions with / between them. */
export const listing = (code, cpu = 'FX3U') => `; cpu ${cpu}\n${code.replaceAll(' / ', '\n')}\nEND\n`;

/** `count` rungs that no other `first` shares. */
export const rungs = (first, count) =>
  Array.from({ length: count }, (_, i) => `LD M${first + i} / OUT M${first + i + 3000}`).join(' / ');

const table = (rows) => rows.map((row) => `${row.map((cell) => `"${cell}"`).join('\t')}\r\n`).join('');

/** A list as GX Works exports it. */
export function exportedList(title, cpu, code) {
  const lines = `${code} / END`.split(' / ').map((line, step) => [step, '', ...`${line} `.split(' ', 2), '', '', '']);
  const headings = ['Step No.', 'Line Statement', 'Instruction', 'I/O(Device)', 'Blank', 'PI Statement', 'Note'];
  return table([[title], ['PLC Information:', cpu], headings, ...lines]);
}

export const commentTable = (title, text = 'Start') => table([[title], ['Device Name', 'Comment'], ['X0', text]]);

export function zip(files) {
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, one]) => [name, Buffer.from(one)]))));
}

export function put(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** The folder of an archive with these files, and a place for its output. */
export function archiveOf(t, files) {
  const root = scratch(t);
  put(join(root, 'plant'), files);
  return { root, archive: join(root, 'plant'), output: join(root, 'out') };
}

/** Every file below a folder by its path, and every folder as null. */
export function contentsOf(folder, encoding = 'utf8') {
  const read = (path) => (statSync(path).isFile() ? readFileSync(path, encoding) : null);
  const names = readdirSync(folder, { recursive: true }).sort();
  return Object.fromEntries(names.map((name) => [name.replaceAll(sep, '/'), read(join(folder, name))]));
}

/** Starts the command. `fault` is for faults.js, which is then loaded into it and its workers. */
export function start(args, fault, variables = {}) {
  const loaded = fault && { NODE_OPTIONS: `--import=${FAULTS}`, FAULT: JSON.stringify(fault) };
  const child = spawn(process.execPath, [MAIN, ...args], { env: { ...process.env, ...loaded, ...variables } });
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed))
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  const done = new Promise((resolve) =>
    child.on('close', (status) => {
      const json = args.includes('--json') && printed.stdout ? JSON.parse(printed.stdout) : undefined;
      const rows = Object.fromEntries((json?.projects ?? []).map((row) => [row.path, row]));
      resolve({ status, ...printed, json, rows });
    }),
  );
  return { child, done };
}

export const batchArguments = ({ archive, output }, ...more) => [
  ...['batch', archive, '-o', output, '--effort', '0.05', '--jobs', '1', '--json'],
  ...more,
];

export const batch = (folders, ...more) => start(batchArguments(folders, ...more)).done;

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
