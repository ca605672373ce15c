// What the files say. The spellings are those of projects that GX Works2 compiled.
import test from 'ava';
import { CATALOGUE, isOnCpu } from '../../dist/model/catalogue/catalogue.js';
import { readingOf, spellingOf } from '../../dist/model/catalogue/spelling.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { emitted, ladderOf } from './emitted.js';

const FORMS = [
  ['FX3U', 'LD X0 / BMOV D0 D100 K10', 'BMOV(X0, D0, 10, D100);'],
  ['FX3U', 'LD X0 / TO K1 K2 D0 K3', 'TO(X0, D0, 1, 2, 3);'],
  ['FX3U', 'LD X0 / FROM K1 K2 D0 K3', 'FROM(X0, 1, 2, 3, D0);'],
  ['FX3U', 'LD X0 / ROLP D0 K4', 'ROLP(X0, 4, D0);'],
  ['FX3U', 'LD X0 / OUT T0 K30 / LD T0 / OUT Y0', 'OUT_T(X0, TC0, 30); Y0 := TC0;'],
  ['FX3U', 'LD X0 / OUT C235 K5 / LD X1 / RST C235', 'OUT_C_32(X0, CC235, 5); RST(X1, C235);'],
  ['FX3U', 'LDP X0 / AND X1 / SET Y0', 'SET(LDP(TRUE, X0) AND X1, Y0);'],
  ['FX3U', 'LD X0 / PLF M0', 'PLF(X0, M0);'],
  ['FX3U', 'LD X0 / MOV H8000 K4M0', 'MOV(X0, H8000, K4M0);'],
  ['FX3U', 'LDD> D10 K5 / OUT Y0', 'Y0 := D10_Dint > 5;'],
  ['FX3U', 'LD X0 / RST M0 / SET M1', 'RST(X0, M0); SET(X0, M1);'],
  // The first output changes the condition of the second.
  ['FX3U', 'LD M0 / RST M0 / SET M1', 'IF M0 THEN M0 := FALSE; M1 := TRUE; END_IF;'],
  ['FX3U', 'EI / FEND / I1 / LD X1 / OUT Y0 / IRET', 'EI(TRUE); Y0 := X1;'],
  ['Q03UDV', 'LD X0 / - D0 D1', 'IF X0 THEN D1 := D1 - D0; END_IF;'],
  // The quotient would overwrite the dividend.
  ['Q03UDV', 'LD X0\n/ D0 K10 D0', 'IF X0 THEN D1 := D0 MOD 10; D0 := D0 / 10; END_IF;'],
  ['Q03UDV', 'LD X0 / GP.OUTPUT U4 D0 D10 M0', 'GP_OUTPUT(X0, H4, D0, D10, M0);'],
  ['Q03UDV', 'LD X0 / AND X1 / MEP / OUT Y0', 'Y0_Trigger(_CLK := X0 AND X1); Y0 := Y0_Trigger.Q;'],
];

for (const [cpu, listing, code] of FORMS) {
  test(`${cpu}: ${listing}`, (t) => t.is(emitted(ladderOf(cpu, listing)).code, code));
}

test('every spelling is a name, and leads back to its instruction', (t) => {
  for (const [dialect, model] of [
    ['gxworks2', 'FX3U'],
    ['gxworks2', 'Q03UDV'],
    ['gxworks3', 'FX5U'],
    ['gxworks3', 'R04'],
  ]) {
    const cpu = cpuProfile(model);
    for (const spec of CATALOGUE.filter((one) => isOnCpu(cpu, one))) {
      for (const pulse of spec.pulse === true ? [false, true] : [false]) {
        const { name, order } = spellingOf(dialect, cpu, spec, pulse) ?? {};
        if (!name) continue;
        const reading = readingOf(dialect, cpu, name, order.length);
        t.regex(name, /^[A-Z](_?[A-Z0-9])*$/);
        const isFound = reading.specs.some(({ operation }) => operation === spec.operation);
        t.deepEqual([isFound, reading.order], [true, order], `${name} on ${model}`);
      }
    }
  }
});

test('labels are bound to their devices, in the layout and language of the vendor', (t) => {
  const ladder = ladderOf('FX3U', 'LD X10 / OUT T5 K1 / DINC D20', { X10: 'Start', T5: 'Run up', D20: 'Total' });
  const { rows, files } = emitted(ladder, { language: 'zh' });
  const [title, headings, ...labels] = rows('Global');
  t.is(title.length, 1);
  t.deepEqual(headings.slice(0, 3), ['类', '标签名', '数据类型']);
  t.true(labels.every(({ length }) => length === 11));
  t.deepEqual(labels.map((cells) => cells.slice(1, 6).join()).sort(), [
    'RunUp,BOOL,,TC5,',
    'Start,BOOL,,X010,%IX8',
    'Total,DINT,,D20,%MD0.20',
  ]);
  t.true(files.filter(({ path }) => /^gxworks2.*csv$/.test(path)).every(({ encoding }) => encoding === 'utf-16'));
});

test('comments stay text', (t) => {
  const { rows, code } = emitted(ladderOf('FX3U', 'LD X0 / OUT Y0', { X0: '=Cmd\t"a"', Y0: '灯 *) Y1 := TRUE; (*' }));
  t.is(rows('Global')[2][6], 'X000: =Cmd ""a""');
  t.deepEqual(rows('COMMENT')[2], ['X000', 'X000: =Cmd ""a""']);
  t.is(code, 'Y0 := CmdA;');
});

test('names of the vendor’s library are avoided', (t) => {
  t.is(emitted(ladderOf('FX3U', 'LD X0 / OUT Y0', { X0: 'Maximum' })).code, 'Y0 := Maximum_Var;');
});

function rangeOf(output, area) {
  return new RegExp(`${area}: ${area}(\\d+) to ${area}(\\d+)`).exec(output.text('IMPORT.txt')).slice(1).map(Number);
}

test('free ranges keep clear of blocks, commented devices and latches', (t) => {
  const output = emitted(ladderOf('FX3U', 'LD X0 / ZRST M300 M499 / MUL D0 D1 D198', { M299: 'Set by the HMI' }));
  t.is(rangeOf(output, 'M')[1], 298);
  t.is(rangeOf(output, 'D')[1], 197);
  t.deepEqual(output.codes, []);
});

test('a latched range, an index and a full CPU are reported', (t) => {
  t.true(emitted(ladderOf('FX3U', 'LD X0 / ZRST M0 M499')).codes.includes('latched-labels'));
  t.true(emitted(ladderOf('FX3U', 'LD X0 / OUT M0Z1')).codes.includes('no-free-devices'));
  const full = emitted(ladderOf('FX1S', 'LD X0 / ZRST M0 M511'));
  t.true(full.codes.includes('no-free-devices'));
  t.regex(full.text('IMPORT.txt'), /M: NO ROOM/);
});

test('a CPU with few pointers gets no IF that it can do without', (t) => {
  const rungs = Array.from({ length: 70 }, (_, i) => `LD X0 / AND M${i} / SET M${100 + i} / RST M${200 + i}`);
  const [small, large] = ['FX1S', 'FX3U'].map((cpu) => emitted(ladderOf(cpu, rungs.join(' / ')), { extract: false }));
  t.notRegex(small.code, /\bIF\b/);
  t.regex(large.code, /\bIF\b/);
});

test('where the program reads the result flags, a loop counts without them and a sum is manual work', (t) => {
  const loop = emitted(ladderOf('FX3U', 'LD X0 / ADD D0 D1 D2 / FOR K2 / LD M8022 / INC D5 / NEXT'));
  t.regex(loop.code, /Pass1 := 1; WHILE Pass1 <= 2 DO INC\(CarryFlag, D5\); DINC\(TRUE, Pass1\); END_WHILE;/);
  t.false(loop.codes.includes('flags-overwritten'));
  t.true(emitted(ladderOf('FX3U', 'LD M8022 / MOV K5Z0 D0')).codes.includes('flags-overwritten'));
});

test('a 32-bit contact reads 0 where its index leaves the range', (t) => {
  const { code } = emitted(ladderOf('FX3U', 'LDD> D0Z0 K5 / OUT Y0'));
  t.is(code, 'IndexedDint1 := 0; DMOV(TRUE, D0Z0, IndexedDint1); Y0 := IndexedDint1 > 5;');
});

test('forms that no compiled project shows are listed', (t) => {
  const { text, codes } = emitted(ladderOf('FX3U', 'LD D0.5 / SFTL X0 M0 K8 K1'));
  t.deepEqual(codes, ['unseen-form']);
  t.regex(text('IMPORT.txt'), /SFTL[^]*D0\.5/);
});
