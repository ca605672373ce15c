import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Runs the built command. `json` is its output parsed, when it was given --json. */
export function gxlift(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });
  return { status, stdout, stderr, json: args.includes('--json') ? JSON.parse(stdout) : undefined };
}

export function sample(name) {
  return fileURLToPath(new URL(`../../samples/${name}`, import.meta.url));
}

export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'gxlift-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
