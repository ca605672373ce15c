// What the tests of the C target share.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findCompiler } from '../../dist/cli/compiled/compiler.js';
import { programFiles } from '../../dist/cli/targets/c.js';
import { scratch } from '../cli/run.js';

function compilerIfAny() {
  try {
    return findCompiler();
  } catch {
    return undefined;
  }
}

const compiler = compilerIfAny();

/** Declares a test that needs a C compiler. */
export function compiledTest(title, run) {
  if (compiler) test.serial(title, run);
  else test.skip(`${title} (there is no C compiler)`, run);
}

/** Builds the files as a user would, with every warning an error, and gives what the example prints. */
export function buildAndRun(t, files, flags = []) {
  const cwd = scratch(t);
  for (const [name, bytes] of programFiles(files)) writeFileSync(join(cwd, name), bytes);
  const strict = '-std=c99 -Wall -Wextra -Werror -pedantic -o plc.exe main.c plc_program.c plc_hooks.c -lm'.split(' ');
  const built = spawnSync(compiler[0], [...compiler.slice(1), ...flags, ...strict], { cwd, encoding: 'utf8' });
  t.is(built.stderr, '');
  return spawnSync(join(cwd, 'plc.exe'), ['3'], { encoding: 'utf8' }).stdout;
}

export function edited(files, name, change) {
  return files.map((file) => {
    if (file.path !== `c/${name}`) return file;
    const text = change(file.text);
    if (text === file.text) throw new Error(`The edit did not change ${name}`);
    return { ...file, text };
  });
}

export function setVariable(t, name, value) {
  const before = process.env[name];
  process.env[name] = value;
  t.teardown(() => (before === undefined ? delete process.env[name] : (process.env[name] = before)));
}
