// One program in its three forms. A runner takes `warm` scans untimed and then `timed` more, on the same stimuli, and
// gives the CPU seconds of those and a checksum of the final values. Hooks stay empty in all three.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { c, programFiles } from '../../dist/cli/targets/c.js';
import { parseSt } from '../../dist/grammar/st.js';
import { createEngine } from '../../dist/verify/engine/engine.js';
import { preamble, schedule } from '../outside/harness.js';
import { matiec, withCompiled } from '../outside/matiec.js';
import { scratchFolder } from './inputs.js';

const SCAN_MS = 10;

/** `values` are the labels to sum. Each scan takes the next `perScan` of the `writes`, which name a place among them. */
export function engineRunner(text, { values, writes, perScan }) {
  const engine = createEngine(parseSt(text, 'project.st'));
  Object.assign(engine.hardware, { call: () => undefined, readBuffer: () => 0, writeBuffer: () => undefined });
  const { bytes } = engine.memory;
  const [offsets, bits] = [
    Int32Array.from(writes, ({ at }) => values[at].offset),
    Uint8Array.from(writes, ({ bit }) => bit),
  ];
  const scans = (from, to) => {
    for (let scan = from; scan < to; scan++) {
      for (let i = (scan * perScan) % offsets.length, end = i + perScan; i < end; i++) bytes[offsets[i]] = bits[i];
      engine.scan(SCAN_MS);
    }
  };
  return (warm, timed) => {
    engine.powerOn();
    scans(0, warm);
    const started = process.cpuUsage();
    scans(warm, warm + timed);
    const { user, system } = process.cpuUsage(started);
    const sum = values.reduce((total, { offset }) => (Math.imul(total, 31) + bytes[offset]) >>> 0, 0);
    return { seconds: (user + system) / 1e6, sum };
  };
}

function mainOf({ writes, perScan }, { head, start, scan, variables }) {
  return `${head}
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static unsigned char *values[${variables.length}];
static const struct { int at, bit; } writes[] = {${writes.map(({ at, bit }) => `{${at},${bit}}`)}};

static void scans(long long from, long long to) {
  for (long long scan = from; scan < to; scan++) {
    for (int i = scan * ${perScan} % ${writes.length}, end = i + ${perScan}; i < end; i++) *values[writes[i].at] = writes[i].bit;
    ${scan}
  }
}

__attribute__((optimize("O0"))) static void find_values(void) {
  ${variables.map((name, i) => `values[${i}] = (unsigned char *)&${name};`).join('\n  ')}
}

int main(int argc, char **argv) {
  const long long warm = atoll(argv[1]), timed = atoll(argv[2]);
  unsigned sum = 0;
  ${start}
  find_values();
  scans(0, warm);
  const clock_t started = clock();
  scans(warm, warm + timed);
  const double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
  for (int i = 0; i < ${variables.length}; i++) sum = sum * 31 + *values[i];
  printf("{\\"seconds\\": %f, \\"sum\\": %u}\\n", seconds, sum);
  return 0;
}
`;
}

function built(cwd, source, more) {
  const program = join(scratchFolder(), 'plc');
  writeFileSync(join(cwd, 'bench.c'), source);
  const flags = ['-O2', '-w', '-ffp-contract=off', '-o', program];
  const gcc = spawnSync('gcc', [...flags, 'bench.c', ...more, '-lm'], { cwd, encoding: 'utf8' });
  if (gcc.status !== 0) throw new Error(`gcc failed: ${gcc.stderr.slice(0, 600)}`);
  return (warm, timed) => JSON.parse(spawnSync(program, [warm, timed], { encoding: 'utf8' }).stdout);
}

export function matiecRunner(text, stimuli) {
  return withCompiled(text, (folder, errors) => {
    if (errors) throw new Error(`matiec refuses the program: ${errors}`);
    const source = mainOf(stimuli, {
      head: preamble(text, readFileSync(join(folder, 'LOCATED_VARIABLES.h'), 'utf8')),
      start: 'config_init__();',
      scan: `const long long now = scan * ${SCAN_MS}, before = scan ? now - ${SCAN_MS} : 0, event = -1;
    __CURRENT_TIME.tv_sec = now / 1000;
    __CURRENT_TIME.tv_nsec = now % 1000 * 1000000;
    ${schedule(text)}`,
      variables: stimuli.values.map(({ path }) => path),
    });
    return built(folder, source, ['-I', join(matiec.library, 'C')]);
  });
}

export function cRunner(structured, stimuli) {
  const folder = scratchFolder();
  for (const [name, bytes] of programFiles(c.emit(structured, {}).files)) writeFileSync(join(folder, name), bytes);
  const { labels } = JSON.parse(readFileSync(join(folder, 'plc_labels.json'), 'utf8'));
  const variables = new Map(labels.map((row) => [row.label, row.c]));
  const source = mainOf(stimuli, {
    head: '#include <stddef.h>\n#include "plc.h"',
    start: 'plc_init(NULL);',
    scan: `plc_scan(${SCAN_MS});`,
    variables: stimuli.values.map(({ name }) => variables.get(name)),
  });
  return built(folder, source, ['plc_program.c', 'plc_hooks.c']);
}
