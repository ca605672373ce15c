// Converts the plain ladder projects to each target but iec, and judges the files that were written.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { convert } from '../../dist/cli/pipeline.js';
import { TARGET_SOURCES } from '../../dist/cli/targets/names.js';
import { faultsOf } from '../ladder-xml/geometry.js';
import { tally } from './figures.js';
import { corpusProjects, load } from './projects.js';
import { inWorkers } from './workers.js';

const SCHEMA = '../shared/formats/tc6_xml_v201.xsd';
const STRICT = '-Wall -Wextra -Werror';
const SANITIZERS = '-fsanitize=address,undefined -fno-sanitize-recover=all';

const errorsOf = ({ status, stderr, error }) => status !== 0 && `${status}: ${error ?? stderr}`.slice(0, 300);

function schemaErrors(xml) {
  return errorsOf(spawnSync('xmllint', ['--noout', '--huge', '--schema', SCHEMA, '-'], { input: xml }));
}

/** The check builds the program alone. This takes the hooks and the example too. */
function compilerErrors(files) {
  const folder = mkdtempSync(join(tmpdir(), 'gxlift-c-'));
  try {
    const own = files.filter(({ path }) => path.startsWith('c/'));
    for (const { path, text } of own) writeFileSync(join(folder, basename(path)), text);
    const sources = own
      .map(({ path }) => basename(path))
      .filter((name) => /\.c$/.test(name) && name !== 'plc_program.c');
    return errorsOf(spawnSync('gcc', ['-std=c99', ...STRICT.split(' '), '-c', ...sources], { cwd: folder }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function convertTo({ path, to }) {
  process.env.CFLAGS = `${STRICT} ${SANITIZERS}`;
  const check = { effort: Number(process.env.EFFORT ?? 1) };
  const { files, verdict, differences, diagnostics } = convert(await load(path), { to, check });
  const why = differences[0]?.device ?? diagnostics.at(-1)?.message;
  const xml = to === 'ladder' && files.find((file) => file.path === 'project.xml').text;
  return {
    refused: to === 'c' && compilerErrors(files),
    shortfall: verdict !== 'equivalent' && `${verdict} (${why})`,
    ...(xml && { overlap: faultsOf(xml)[0], invalid: existsSync(SCHEMA) && schemaErrors(xml) }),
  };
}

export default async function (dir, choose = (projects) => projects) {
  const only = new RegExp(process.env.ONLY ?? '');
  const targets = process.env.TO?.split(',') ?? Object.keys(TARGET_SOURCES).filter((name) => name !== 'iec');
  const projects = choose(corpusProjects(dir).filter(({ plain, name }) => plain && only.test(name)));
  const jobs = projects
    .sort((a, b) => b.instructions - a.instructions)
    .flatMap((project) => targets.map((to) => ({ ...project, to })));
  const results = (await inWorkers(import.meta.url, 'convertTo', jobs)).map((result, i) => ({ ...jobs[i], ...result }));
  return targets.flatMap((target) => {
    const own = results.filter(({ to }) => to === target);
    const figures = [tally(`Equivalent as ${target}`, own, ({ shortfall }) => shortfall)];
    if (target === 'c') figures.push(tally('… whose hooks and example compile too', own, ({ refused }) => refused));
    if (target !== 'ladder') return figures;
    return [
      ...figures,
      tally('… in which nothing overlaps', own, ({ overlap }) => overlap),
      existsSync(SCHEMA)
        ? tally('… that are valid against the schema', own, ({ invalid }) => invalid)
        : { figure: '… that are valid against the schema', value: 'skipped, as the schema is absent', ok: true },
    ];
  });
}
