import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { gxlift, sample, scratch } from './run.js';

const SEAL_IN = '; cpu FX3U\nLD X0\nOR Y0\nANI X1\nOUT Y0\nLD Y0\nOUT T0 K30\nLD T0\nMOV K-3 D10\nEND\n';

function listing(t, text = SEAL_IN) {
  const folder = scratch(t);
  writeFileSync(join(folder, 'line.txt'), text);
  return { input: join(folder, 'line.txt'), output: join(folder, 'out') };
}

for (const name of ['pump-station', 'conveyor-line', 'press-line']) {
  test(`the sample ${name} converts and is equivalent`, (t) => {
    const output = scratch(t);
    const { status, json } = gxlift('convert', sample(name), '-o', output, '--json');
    t.like(json, { status: 'converted', verdict: 'equivalent' });
    t.is(status, 0);
    t.true(json.instructions > 300 && json.coverage >= 0.9);
    t.true(existsSync(join(output, 'project.st')));
  });
}

test('diff names the scan and the device once a contact of the output is changed', (t) => {
  const { input, output } = listing(t);
  gxlift('convert', input, '-o', output);
  t.is(gxlift('diff', input, output).status, 0);
  const file = join(output, 'project.st');
  writeFileSync(file, readFileSync(file, 'utf8').replace('AND NOT X1', 'AND X1'));
  const { status, stdout } = gxlift('diff', input, output);
  t.is(status, 1);
  t.regex(stdout, /scan \d+/i);
  t.regex(stdout, /Y0/);
});

test('an edited output is kept unless --force is given', (t) => {
  const { input, output } = listing(t);
  gxlift('convert', input, '-o', output);
  t.is(gxlift('convert', input, '-o', output).status, 0);
  const file = join(output, 'project.st');
  writeFileSync(file, 'mine');
  const refused = gxlift('convert', input, '-o', output);
  t.is(refused.status, 2);
  t.regex(refused.stderr, /project\.st.*--force/);
  t.is(readFileSync(file, 'utf8'), 'mine');
  t.is(gxlift('convert', input, '-o', output, '--force').status, 0);
});

test('an input is never overwritten, even with --force', (t) => {
  const input = join(scratch(t), 'report.txt');
  writeFileSync(input, SEAL_IN);
  t.is(gxlift('convert', input, '-o', join(input, '..'), '--force').status, 2);
  t.is(readFileSync(input, 'utf8'), SEAL_IN);
});

test('simulate gives the same values for ladder and for its output', (t) => {
  const { input, output } = listing(t);
  gxlift('convert', input, '-o', output);
  for (const side of [input, output]) {
    const run = (scans) =>
      gxlift('simulate', side, '--set', 'X0=1', '--scans', scans, '--watch', 'D10,Y000,TS0', '--json').json.values;
    // The coil comes on in scan 1, and 300 scans of 10 ms follow.
    t.deepEqual(run('300'), { D10: 0, Y000: 1, TS0: 0 });
    t.deepEqual(run('301'), { D10: -3, Y000: 1, TS0: 1 });
  }
});

test('the output of list is an input', (t) => {
  const { stdout } = gxlift('list', sample('press-line'));
  t.regex(stdout, /^; cpu FX2N/);
  const { input } = listing(t, stdout);
  t.is(gxlift('list', input).stdout, stdout);
});

test('an unknown instruction stays visible, and makes the verdict inconclusive', (t) => {
  const { input, output } = listing(t, '; cpu FX3U\nLD X0\nOUT Y0\nFROB D0 K1\nEND\n');
  const { status, json } = gxlift('convert', input, '-o', output, '--json');
  t.is(status, 3);
  t.like(json, { status: 'review', verdict: 'inconclusive' });
  t.regex(readFileSync(join(output, 'project.st'), 'utf8'), /IF X0 THEN\s+\(\* @untranslated FROB D0 K1 \*\)/);
  t.is(gxlift('diff', input, output).status, 3);
});

test('bad input and bad usage give exit status 2 and no stack trace', (t) => {
  const missing = gxlift('convert', 'no-such.gxw', '-o', scratch(t), '--json');
  t.is(missing.status, 2);
  t.is(missing.json.status, 'failed');
  t.regex(missing.stderr, /no-such\.gxw: there is no such file/);
  t.notRegex(missing.stderr, /\n\s+at /);
  t.is(gxlift('convert').status, 2);
  t.like(gxlift('list', sample('pump-station'), '--frob', '--json'), {
    status: 2,
    json: { status: 'failed', diagnostics: [{ code: 'bad-option', message: "unknown option '--frob'" }] },
  });
  t.is(gxlift('simulate', sample('pump-station'), '--set', 'D0').status, 2);
});

test('an endless loop is a watchdog error', (t) => {
  const { input } = listing(t, '; cpu FX3U\nP0\nLD M8000\nCJ P0\nEND\n');
  const { status, stderr } = gxlift('simulate', input);
  t.is(status, 2);
  t.regex(stderr, /scan-fault/);
});

test('the help of every command has an example, with options that the command has', (t) => {
  const names = [...gxlift('--help').stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(([, name]) => name);
  t.deepEqual(names.toSorted(), ['batch', 'convert', 'diff', 'inspect', 'list', 'merge', 'simulate']);
  for (const name of names) {
    const [options, example] = gxlift(name, '--help').stdout.split('Example:');
    t.true(example.trim().startsWith(`gxlift ${name} `));
    for (const [flag] of example.matchAll(/ --?[a-z-]+/g)) t.true(options.includes(flag), `${name}${flag}`);
  }
});
