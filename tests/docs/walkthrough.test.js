import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { MAIN, sample, scratch } from '../cli/run.js';

test('the commands of the walk-through work in their order', (t) => {
  const cwd = scratch(t);
  cpSync(sample(''), join(cwd, 'samples'), { recursive: true });
  const page = readFileSync(new URL('../../docs/walkthrough.md', import.meta.url), 'utf8');
  const plan = join(cwd, 'out/pumps/plan.json');
  for (const [line, words] of page.matchAll(/^gxlift (.*)$/gm)) {
    if (words.includes('--plan')) writeFileSync(plan, readFileSync(plan, 'utf8').replace('"Pump"', '"PumpStarter"'));
    const { status, stderr } = spawnSync(process.execPath, [MAIN, ...words.split(' ')], { cwd, encoding: 'utf8' });
    t.is(status, 0, `${line}\n${stderr}`);
  }
  t.regex(readFileSync(join(cwd, 'out/pumps/project.st'), 'utf8'), /FUNCTION_BLOCK PumpStarter\b/);
});
