// Installs gxlift outside the checkout, from `npm pack` and from a git URL, and converts a sample with the command and
// with the typed library: npm run test:install
import assert from 'node:assert/strict';
import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const TSC = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
const NOT_SOURCE = ['.git', 'node_modules', 'dist', 'generated', 'out'];
const SAMPLE = 'node_modules/gxlift/samples/pump-station';

// It compiles only if the types are there and are not `any`.
const USER_PROGRAM = `
import { convert, loadProject, type Conversion, type Verdict } from 'gxlift';

const conversion: Conversion = convert(await loadProject('${SAMPLE}'));
const verdict: Verdict = conversion.verdict;
// @ts-expect-error The coverage is a number.
const wrong: string = conversion.coverage;
console.log(JSON.stringify({ verdict, text: conversion.files.find(({ path }) => path === 'project.st')?.text }));
`;

const scratch = mkdtempSync(join(tmpdir(), 'gxlift-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Through a shell, as npm and npx are scripts on Windows. */
async function run(command, cwd) {
  return (await promisify(exec)(command, { cwd, maxBuffer: 2 ** 26 })).stdout;
}

/** What a fresh clone would hold, with the changes that are not committed yet. */
function copyOfSource(name) {
  const folder = join(scratch, name);
  cpSync(CHECKOUT, folder, { recursive: true, filter: (path) => !NOT_SOURCE.includes(basename(path)) });
  return folder;
}

async function tarball() {
  const source = copyOfSource('packed');
  symlinkSync(join(CHECKOUT, 'node_modules'), join(source, 'node_modules'), 'junction');
  return join(source, (await run('npm pack --silent', source)).trim().split('\n').at(-1));
}

async function gitUrl() {
  const source = copyOfSource('repository');
  const commit = 'git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm Source';
  await run(`git init -q && git add -A && ${commit}`, source);
  return `git+${pathToFileURL(source)}`;
}

async function tryOut(name, origin) {
  const home = join(scratch, name);
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{ "private": true, "type": "module" }');
  await run(`npm install --no-audit --no-fund --prefer-offline "${await origin}"`, home);
  assert.ok(!existsSync(join(home, 'node_modules/peggy')), 'a tool of the build was installed');

  const printed = JSON.parse(await run(`npx --no gxlift convert ${SAMPLE} -o out --json`, home));
  assert.equal(printed.verdict, 'equivalent');
  assert.match(readFileSync(join(home, 'out/report.html'), 'utf8'), /<script/);

  const { projects } = JSON.parse(await run(`npx --no gxlift batch ${SAMPLE} -o all --json`, home));
  assert.deepEqual(
    projects.map(({ verdict }) => verdict),
    ['equivalent'],
  );

  writeFileSync(join(home, 'use.ts'), USER_PROGRAM);
  await run(`node "${TSC}" --strict --module nodenext --target es2023 use.ts`, home);
  const { verdict, text } = JSON.parse(await run('node use.js', home));
  assert.equal(verdict, 'equivalent');
  assert.equal(text, readFileSync(join(home, 'out/project.st'), 'utf8'));
  console.log(`ok   installed from ${name}: the command and the typed library convert a sample`);
}

await Promise.all([tryOut('npm-pack', tarball()), tryOut('git-url', gitUrl())]);
