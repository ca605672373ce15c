import test from 'ava';
import { convert } from '../../dist/cli/pipeline.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { projectOf } from '../ladder/case-project.js';
import { compare } from '../../dist/verify/check/compare.js';

const ladder = (cpu, listing) => projectOf({ cpu, listing: `${listing} / END` });
const converted = (cpu, listing) => convert(ladder(cpu, listing), { check: { effort: 0.1 } });

test('inputs and outputs behind an index are manual work, as their arrays have no address', (t) => {
  const { status, diagnostics } = converted('FX3U', 'LD X0Z0 / OUT Y10Z0');
  t.is(status, 'review');
  t.is(diagnostics.filter(({ code }) => code === 'unwired-points').length, 2);
  t.is(converted('FX3U', 'LD M0Z0 / MOV K2X0 K2Y0').status, 'converted');
});

test('on the A series, a digit group runs on from M into L', (t) => {
  const [l, m] = ['L1000', 'M1000'].map((relay) => `LD X0 / MOV D0 K4M992 / LD ${relay} / OUT Y10`);
  t.is(compare(ladder('A3N', l), ladder('A3N', m), { effort: 0.1 }).verdict, 'equivalent');
  t.is(compare(ladder('Q03UD', l), ladder('Q03UD', m), { effort: 0.1 }).verdict, 'different');
});

test('on the A series, a relay spelt L is retained wherever it lies', (t) => {
  const { verdict, files } = converted('A3N', 'LD X0 / SET L500 / SET M10 / SET S20');
  t.is(verdict, 'equivalent');
  t.regex(files[1].text, /^"M500","\w+","BOOL","yes"/m);
  t.regex(files[1].text, /^"M20","\w+","BOOL","no"/m);
});

test('a QCPU in A mode is of the A series', (t) => {
  const families = ['Q02(H)-A', 'QCPU (A mode) Q06H-A', 'Q02H', 'Q2A'].map((name) => cpuProfile(name).family);
  t.deepEqual(families, ['A', 'A', 'Q', 'Q']);
});

test('a count in a register widens that pin of its hook, and no other array', (t) => {
  const { verdict, files } = converted('Q03UD', 'LD X0 / TO H1 K0 D12000 D0 / DATERD D10');
  t.is(verdict, 'equivalent');
  t.regex(files[0].text, /^TYPE IntBlock288 : ARRAY\[0\.\.287\] OF INT;/m);
  t.regex(files[0].text, /^ +Data : IntBlock288;/m);
  t.regex(files[0].text, /^TYPE IntBlock : ARRAY\[0\.\.259\] OF INT;/m);
  t.regex(files[0].text, /^ +Clock : IntBlock;/m);
});
