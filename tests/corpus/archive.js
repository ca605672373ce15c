// Runs `gxlift batch` over the whole corpus, and checks that nothing in it is missed.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { discover } from '../../dist/cli/batch/discover.js';
import { MAIN } from '../bench/processes.js';
import { countsOf, tally } from './figures.js';
import { corpusProjects, vendorLists } from './projects.js';

async function figuresOf(dir, output, { projects, notOpened }) {
  const archive = join(dir, 'corpus');
  const named = (path) => ({ name: relative(archive, path).replaceAll(sep, '/') });
  const rows = new Map(projects.map((row) => [row.path, row]));
  const found = (await discover(archive)).projects.filter(({ path }) => rows.has(path));
  const covered = new Set(found.flatMap(({ path, files }) => [path, ...files.map((file) => file.path)]));
  const missed = ({ name }) => !covered.has(name) && 'it is in no row';
  const gx3 = readdirSync(archive, { recursive: true }).filter((name) => /\.gx3$/i.test(name));
  const exports = [...vendorLists(dir).map(({ path }) => path), ...gx3.map((name) => join(archive, name))];
  const crashed = (row) =>
    row.diagnostics.find(({ code }) => code === 'internal-fault')?.message ??
    (row.output && readFileSync(join(output, row.output, 'report.html'), 'utf8').includes('id="fault"') && 'no report');
  const listed = (chosen) => chosen.map(({ path, diagnostics }) => `${path}: ${diagnostics[0]?.message}`);
  return [
    tally('Native projects with a row', corpusProjects(dir), missed),
    tally('Exported lists and .gx3 files with a row', exports.map(named), missed),
    tally(
      'Rows with no fault of gxlift',
      projects.map((row) => ({ ...row, name: row.path })),
      crashed,
    ),
    {
      figure: 'Statuses',
      value: countsOf(projects, 'status'),
      ok: true,
      details: listed(projects.filter(({ status }) => status === 'failed')),
    },
    { figure: 'Verdicts', value: countsOf(projects, 'verdict'), ok: true },
    {
      figure: 'Files not opened',
      value: notOpened.length,
      ok: true,
      details: notOpened.map(({ path, reason }) => `${path}: ${reason}`),
    },
  ];
}

/** With OUTPUT set, that folder is used and kept. */
export default async function (dir) {
  const output = process.env.OUTPUT ?? mkdtempSync(join(tmpdir(), 'gxlift-archive-'));
  try {
    const { status } = spawnSync(process.execPath, [MAIN, 'batch', join(dir, 'corpus'), '-o', output], {
      stdio: 'ignore',
    });
    if (![0, 1, 3].includes(status)) throw new Error(`gxlift batch ended with ${status}`);
    return await figuresOf(dir, output, JSON.parse(readFileSync(join(output, 'summary.json'), 'utf8')));
  } finally {
    if (!process.env.OUTPUT) rmSync(output, { recursive: true });
  }
}
