import test from 'ava';
import { parseDevice, parseOperand } from '../../dist/grammar/operand.js';
import { cpuProfile } from '../../dist/model/cpu.js';
import { device, formatOperand } from '../../dist/model/operand.js';

const [FX, Q, A] = ['FX3U', 'Q03UDV', 'A3N'].map(cpuProfile);

test('X and Y are octal on FX and hexadecimal elsewhere', (t) => {
  t.deepEqual(parseDevice('X010', FX), device('X', 8));
  t.deepEqual(parseDevice('X10', Q), device('X', 16));
  t.deepEqual(parseDevice('y1f', A), device('Y', 31));
  t.deepEqual(parseDevice(' Ｘ１７ ', FX), device('X', 15));
});

test('V is an index register on FX and A, and an edge relay on Q', (t) => {
  t.deepEqual(parseDevice('V', FX), device('V', 0));
  t.deepEqual(parseDevice('D5Z', A), { ...device('D', 5), index: { type: 'Z', number: 0 } });
  t.deepEqual(parseDevice('V3', Q), device('EV', 3));
});

test('K4 starts a digit group, or is a constant with an index', (t) => {
  const index = { type: 'Z', number: 1 };
  t.deepEqual(parseOperand('K4M10Z1', FX), { ...device('M', 10), digits: 4, index });
  t.deepEqual(parseOperand('K4Z1', FX), { kind: 'integer', notation: 'K', value: 4, index });
});

test('reals take an exponent without a letter', (t) => {
  t.deepEqual(parseOperand('E-1.5-3', Q), { kind: 'real', value: -0.0015, scientific: true });
  t.deepEqual(parseOperand('E1.2+3', Q), { kind: 'real', value: 1200, scientific: true });
});

test('every notation prints as it was read', (t) => {
  const texts = String.raw`K-32768 H0FFFE E0.25 E5.0-2 E-1.25+10 "aB" 'Run D0.A D0Z1.2 ZR70000ZZ4 U7\G877.1 U3E0Z2\G10Z1 J1\K4B0A @D100
    DX0A DY1 FD2 FX3 F10 SB1F SW0C SD210 SM400 ST5 BL1 TR2 P10 I28 N0 U0A W1FF K8L0`;
  for (const text of texts.split(/\s+/)) t.is(formatOperand(Q, parseOperand(text, Q)), text);
});

test('what the CPU does not have is no operand', (t) => {
  for (const text of [
    'X8',
    'Y1A',
    'SM400',
    'L0',
    'D0ZZ0',
    'D0Z8',
    'K9M0',
    'K4D0',
    'M0.1',
    'G0',
    'K4294967296',
    '"',
    '',
  ]) {
    t.is(parseOperand(text, FX), undefined, text);
  }
  for (const text of ['D0V0', 'Z', 'M1A', 'U0\\D0']) t.is(parseOperand(text, Q), undefined, text);
  t.is(parseDevice('K1', Q), undefined);
});
