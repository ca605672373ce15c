import test from 'ava';
import { variantNote } from '../../dist/converters/restructure/naming/variants.js';
import { isLegalName } from '../../dist/model/names.js';
import { ladderOf, namedBlock } from './named.js';

const USES = [1, 2, 3, 4];

/** In the code and the comments, # is the number of the use. */
function repeated(code, comments = {}, more = {}) {
  const filled = USES.flatMap((n) =>
    Object.entries(comments).map((pair) => pair.map((text) => text.replaceAll('#', n))),
  );
  return ladderOf(USES.map((n) => code.replaceAll('#', n)).join('\n'), { ...Object.fromEntries(filled), ...more });
}

const SEAL_IN = 'LD M#0 / OR M#2 / ANI M#1 / AND M#3 / OUT M#2';
const PUMP = { 'M#0': 'Pump # start', 'M#1': 'Pump # trip', 'M#2': 'Pump # running' };
const instancesOf = ({ instances }) => instances.map(({ name }) => name);

test('comments name the block, its parameters and its instances', (t) => {
  const block = namedBlock(repeated(SEAL_IN, PUMP));
  t.is(block.name, 'Pump');
  t.like(block.pins, { M10: 'Start', M11: 'Trip', M12: 'Running' });
  t.deepEqual(instancesOf(block), ['Pump1', 'Pump2', 'Pump3', 'Pump4']);
});

test('Japanese comments give names through the glossary, and stay as comments', (t) => {
  const block = namedBlock(
    repeated(SEAL_IN, { 'M#0': 'プレス# 起動', 'M#1': 'プレス# 噛込', 'M#2': 'プレス# 運転中' }),
  );
  t.is(block.name, 'Press');
  t.like(block.pins, { M10: 'Start', M11: 'Release', M12: 'Running' });
  t.is(Object.values(block.variables).find(({ name }) => name === 'Release').comment, '噛込');
  t.deepEqual(block.instances[1], { name: 'Press2', comment: 'プレス2' });
});

test("the user's names count as comments", (t) => {
  const chosen = new Map(
    USES.flatMap((n) => [
      [`M:${n}0`, `Fan${n}Start`],
      [`M:${n}2`, `Fan${n}Running`],
    ]),
  );
  const block = namedBlock(repeated(SEAL_IN), { chosen });
  t.like(block, { name: 'Fan', pins: { M10: 'Start', M12: 'Running' } });
});

const IDIOMS = [
  ['SealIn', SEAL_IN, { M10: 'Start', M11: 'Release', M12: 'Active', M13: 'Permit' }],
  ['Toggle', 'LD M#0 / ANI M#1 / AND M#3 / FF M#2', { M12: 'Toggled', M11: 'Inhibit' }],
  ['SetReset', 'LD M#0 / SET M#2 / LD M#1 / RST M#2', { M10: 'SetCondition', M11: 'ResetCondition' }],
  ['SequenceStep', 'LD M#0 / AND M#1 / SET M#2 / RST M#0', { M10: 'ThisStep', M11: 'Condition', M12: 'NextStep' }],
  ['Flasher', 'LD M#0 / ANI T#1 / OUT T#0 K5 / LD T#0 / OUT T#1 K5', { T10: 'FirstPhase', T11: 'SecondPhase' }],
  ['TimeoutAlarm', 'LD M#0 / ANI M#1 / OUT T#0 K50 / LD T#0 / SET M#2', { M10: 'Command', M11: 'Feedback' }],
  ['Debounce', 'LD M#0 / OUT T#0 K2 / LDI M#0 / OUT T#1 K2 / LD T#0 / SET M#2 / LD T#1 / RST M#2', { M12: 'Steady' }],
  ['Changeover', 'LD M#0 / AND M#1 / LDI M#0 / AND M#3 / ORB / OUT M#2', { M10: 'Selector', M13: 'Otherwise' }],
  ['Annunciator', 'LD M#2 / ANI M#3 / OR M#0 / OUT M#2 / LD M#1 / OR M#3 / AND M#2 / OUT M#3', { M11: 'Acknowledge' }],
];

for (const [name, code, pins] of IDIOMS) {
  test(`without comments, the idiom gives the names: ${name}`, (t) => {
    t.like(namedBlock(repeated(code)), { name, pins });
  });
}

test('an instance without comments is named after its output, and an edge after what it watches', (t) => {
  const block = namedBlock(repeated(SEAL_IN.replace('LD', 'LDP')));
  t.is(block.instances[0].name, 'SealIn_M12');
  t.true(Object.values(block.variables).some(({ name }) => name === 'Start_Rise'));
});

test('a chain of self-holding coils is a sequence', (t) => {
  const step = (n) => `LD M${n - 1} / AND M${n}00 / OR M${n} / ANI M${n + 1} / OUT M${n}`;
  const block = namedBlock(ladderOf([1, 2, 3, 4].map(step).join('\n')));
  t.like(block, {
    name: 'SequenceStep',
    pins: { M0: 'PreviousStep', M1: 'ThisStep', M2: 'NextStep', M100: 'Condition' },
  });
});

test('neighbours are named by the order of the zones, not of the rungs', (t) => {
  const zones = [5, 4, 3, 2];
  const code = zones.map((n) => `LD M${n}1 / OR M${n + 1}0 / ANI M${n}2 / AND M${n}3 / OUT M${n}0`).join('\n');
  const comments = zones.flatMap((n) =>
    ['ready', 'empty', 'fault', 'enabled'].map((word, i) => [`M${n}${i}`, `Belt ${n} ${word}`]),
  );
  t.like(namedBlock(ladderOf(code, Object.fromEntries(comments))).pins, { M50: 'Ready', M60: 'NextReady' });
});

test('names avoid globals, reserved words and the words of the support library', (t) => {
  const code = `${SEAL_IN} / LD M#2 / AND M900 / AND M901 / OUT M#4`;
  const comments = { 'M#0': 'Table # start', 'M#1': 'Table # stop', 'M#2': 'Table # on', 'M#4': 'Table # table' };
  const block = namedBlock(repeated(code, comments, { M900: 'Start', M901: 'Table 1 control' }));
  const variables = Object.values(block.variables).map(({ name }) => name);
  const all = [block.name, ...variables, ...instancesOf(block), 'Start', 'Table1Control'];
  t.not(block.name, 'Table');
  t.is(block.pins.M10, 'StartSignal');
  t.true(all.every(isLegalName));
  t.is(new Set(all.map((name) => name.toUpperCase())).size, all.length);
});

test('a button that sets and resets a bit in turn is a toggle with automatic requests', (t) => {
  const on = 'LDP M#0 / ANI T#0 / OR M#1 / AND M#3 / SET M#2';
  const off = 'LDP M#0 / AND T#0 / OR M#4 / RST M#2';
  const block = namedBlock(repeated(`${on} / ${off} / LD M#2 / OUT T#0 K1`));
  t.like(block, {
    name: 'ButtonToggle',
    pins: { M10: 'Button', M11: 'AutoOn', M13: 'Interlock', M14: 'AutoOff', T10: 'WasOn' },
  });
  t.is(block.instances[0].name, 'Toggle_M12');
});

test('an instance does not repeat the words of its block', (t) => {
  const block = namedBlock(repeated(SEAL_IN, { 'M#2': 'Power on' }));
  t.is(block.name, 'PowerOnSealIn');
  t.is(block.instances[0].name, 'SealIn_M12');
});

test('a variant says what it adds and lacks', (t) => {
  t.is(variantNote(['Start', 'Permit'], ['Start', 'Release']), 'Variant with Permit; without Release.');
  t.is(variantNote(['Start'], ['Start']), '');
});
