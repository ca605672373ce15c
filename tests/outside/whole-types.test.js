// The small and unsigned integers, in the engine and in the C target, against the same ST compiled by matiec.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { CompiledProgram } from '../../dist/cli/compiled/program.js';
import { c, programFiles } from '../../dist/cli/targets/c.js';
import { parseSt } from '../../dist/grammar/st.js';
import { createEngine } from '../../dist/verify/engine/engine.js';
import { compiledTest } from '../c/building.js';
import { matiec, withCompiled } from './matiec.js';
import { canRunOutside, RUN_SKIPPED } from './run.js';

const INTEGERS = ['SINT', 'USINT', 'UINT', 'UDINT'];
const OTHERS = ['SINT', 'USINT', 'INT', 'UINT', 'DINT', 'UDINT', 'BYTE', 'WORD', 'DWORD', 'BOOL'];
const EDGES = [0, 1, 3, 127, 128, 200, 255, 32767, 32768, 65535, 2 ** 31 - 1, -(2 ** 31), -7, -1];

/** Each is the type of a result, and a statement that sets `@`. */
function statements(type) {
  const [a, b] = [`A_${type}`, `B_${type}`];
  const same = (...values) => values.map((value) => [type, `@ := ${value};`]);
  const shared = [
    ...same(`MIN(${a}, ${b})`, `MAX(${a}, ${b})`, `LIMIT(${type}#3, ${a}, ${type}#100)`),
    ...['<', '>=', '='].map((sign) => ['BOOL', `@ := ${a} ${sign} ${b};`]),
    ...OTHERS.filter((to) => to !== type).map((to) => [to, `@ := ${type}_TO_${to}(${a});`]),
    ['DINT', `@ := LREAL_TO_DINT(${type}_TO_LREAL(${a}) / 4.0);`],
  ];
  if (type === 'BYTE') {
    const shifts = ['SHL', 'SHR', 'ROL', 'ROR'].map((name) => `${name}(${a}, 3)`);
    return [...shared, ...same(`NOT ${a}`, `${a} AND ${b}`, `${a} XOR 16#F0`, ...shifts)];
  }
  return [
    ...shared,
    ...same(`${a} + ${b}`, `${a} - ${b}`, `${a} * ${b}`, `(${a} + ${b}) / 2`, `(${a} - ${b}) / 3`, `ABS(${a})`),
    ...same(`ADD(${a}, ${b}) / 2`, `LREAL_TO_${type}(SINT_TO_LREAL(A_SINT) / 2.0)`),
    ['BOOL', `@ := ${a} + ${b} > ${a};`],
    ['DINT', `@ := ${type}_TO_DINT(${a} - ${b});`],
    [type, `IF ${b} <> 0 THEN @ := ${a} / ${b}; ELSE @ := 0; END_IF;`],
    [type, `IF ${b} <> 0 THEN @ := ${a} MOD ${b}; ELSE @ := 0; END_IF;`],
    ['INT', `CASE ${a} OF 0: @ := 1; 2..127: @ := 2; ELSE @ := 3; END_CASE;`],
    ['INT', `@ := 0; FOR I_${type} := 1 TO 7 BY 3 DO @ := @ + Row[I_${type}]; END_FOR;`],
  ];
}

const types = [...INTEGERS, 'BYTE'];
const results = types.flatMap(statements);
const text = `PROGRAM P
VAR X, Y : DINT; Row : ARRAY[1..7] OF INT := [1, 2, 4, 8, 16, 32, 64];
${types.map((type) => `A_${type}, B_${type}, I_${type} : ${type};`).join('\n')}
${results.map(([type], i) => `R${i} : ${type};`).join('\n')}
END_VAR
${types.map((type) => `A_${type} := DINT_TO_${type}(X); B_${type} := DINT_TO_${type}(Y);`).join('\n')}
${results.map(([, statement], i) => statement.replaceAll('@', `R${i}`)).join('\n')}
END_PROGRAM`;
const pairs = EDGES.flatMap((x) => EDGES.map((y) => [x, y]));
const described = (values, [x, y]) => values.map((value, i) => `${x}, ${y}: ${results[i][1]} gives ${value}`);

function run(simulation) {
  const [x, y, ...watched] = ['X', 'Y', ...results.map((_, i) => `R${i}`)].map((name) =>
    simulation.variable(`P.${name}`),
  );
  return pairs.map((pair) => {
    x.set(pair[0]);
    y.set(pair[1]);
    simulation.scan(10);
    return described(
      watched.map((one) => one.get()),
      pair,
    );
  });
}

const MAIN = `#include <stdio.h>
#include "iec_std_lib.h"
#include "accessor.h"
#include "POUS.h"
TIME __CURRENT_TIME; BOOL __DEBUG;
#include "POUS.c"
int main(void) {
  static P p; P_init__(&p, 0);
  while (scanf("%d %d", &p.X.value, &p.Y.value) == 2) {
    P_body__(&p);
    ${results.map((_, i) => `printf("%lld ", (long long)p.R${i}.value);`).join('')}
    puts("");
  }
}`;

const title = 'the engine works on small and unsigned integers as matiec does';
if (!canRunOutside) test.skip(`${title} (${RUN_SKIPPED})`, () => {});
else
  test(title, (t) => {
    const lines = withCompiled(text, (cwd, errors) => {
      t.is(errors, undefined);
      writeFileSync(join(cwd, 'main.c'), MAIN);
      const flags = ['-w', '-fwrapv', '-I', join(matiec.library, 'C'), 'main.c', '-o', 'plc', '-lm'];
      t.is(spawnSync('gcc', flags, { cwd, encoding: 'utf8' }).stderr, '');
      const input = pairs.map((pair) => pair.join(' ')).join('\n');
      return spawnSync(join(cwd, 'plc'), { input, encoding: 'utf8' }).stdout.split('\n');
    });
    run(createEngine(parseSt(text, 'types.st'))).forEach((found, i) =>
      t.deepEqual(found, described(lines[i].trim().split(' '), pairs[i])),
    );
  });

compiledTest('the C target works on small and unsigned integers as the engine does', (t) => {
  const project = parseSt(text, 'types.st');
  const program = new CompiledProgram(programFiles(c.emit(project, {}).files), 'c');
  t.teardown(() => program.close());
  const expected = run(createEngine(project));
  run(program.project.start()).forEach((found, i) => t.deepEqual(found, expected[i]));
});
