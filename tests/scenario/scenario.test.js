import test from 'ava';
import { importProject } from '../../dist/converters/import/import.js';
import { parseScenario } from '../../dist/verify/scenario/parse.js';
import { formatScenario } from '../../dist/verify/scenario/scenario.js';
import { formatVcd, traceTable } from '../../dist/verify/scenario/trace.js';
import { simulate } from '../../dist/verify/simulate.js';
import { emittedText } from '../convert/emitted.js';

const read = (path, text) => importProject([{ path, bytes: Buffer.from(text), named: true }], {});
const ladder = await read(
  'a.txt',
  '; cpu FX3U\nLD X0\nOUT T0 K30\nLD T0\nOUT Y0\nLD X1\nINCP D0\nINCP D200\nLD X2\nTO K0 K5 D0 K1\nEI\nFEND\nI1\nLD M8000\nINC D5\nIRET\nEND\n',
);
const structured = await read('a.st', emittedText(ladder));
const run = (project, text, options) => simulate(project, { scenario: parseScenario(text, 's.txt'), ...options });
const verdicts = (project, text) => run(project, text).expectations.map(({ passed }) => passed);

for (const [side, project] of Object.entries({ ladder, structured })) {
  test(`${side}: a 3 s timer closes at 3 s and no sooner`, (t) => {
    const start = 'set X0 = ON\n';
    t.deepEqual(verdicts(project, `${start}at 2999ms expect T0 = ON\nat 3s expect T0 = ON, T0 = 30`), [false, true]);
    t.like(run(project, `${start}expect Y0 = ON within 1min`).expectations, [{ passed: true, timeMs: 3000 }]);
    t.like(run(project, `${start}expect Y0 = ON within 2s`).expectations, [{ passed: false, found: 'Y0 = OFF' }]);
    t.like(run(project, `${start}expect Y0 = OFF for 5s`).expectations, [{ passed: false, timeMs: 3000 }]);
  });

  test(`${side}: within does not accept the state from before a set`, (t) => {
    t.deepEqual(verdicts(project, 'set X0 = ON\nwait 4s\nset X0 = OFF\nexpect Y0 = ON within 1s'), [false]);
  });

  test(`${side}: a power cycle keeps latched devices only`, (t) => {
    const text = 'set X1 = ON, D50 = 7\nscan\npower cycle\nscan\nexpect D0 = 0, D200 = 1, D50 = 0, X1 = OFF';
    t.deepEqual(verdicts(project, text), [true]);
  });

  test(`${side}: interrupts and hardware calls`, (t) => {
    t.deepEqual(verdicts(project, 'scan\ninterrupt I001\ninterrupt I1\nexpect D5 = 2'), [true]);
    const calls = 'expect call To(0, 5, 9, 1)\nexpect no call To\n';
    t.deepEqual(verdicts(project, `scan\n${calls}set X2 = ON, D0 = 9\nscan\n${calls}`), [false, true, true, false]);
  });

  test(`${side}: words, pairs and reals`, (t) => {
    const set = 'set D10 = 65535, D12:D = 16#12345678, D14:E = 0.1\nscan\n';
    const right = 'expect D10 = -1, D10 = HFFFF, D10 > 40000, D10 < 0, D13 = H1234, D14:E = 0.1, D15 = H3DCC';
    t.deepEqual(verdicts(project, `${set}${right}\nexpect D14:E > 0.1\nexpect D10 <> -1`), [true, false, false]);
  });
}

test('a value that does not fit is refused', (t) => {
  for (const set of [{ D0: 70000 }, { X0: 5 }, { D0: 1.5 }, { D0: -32769 }, { K1M0: 16 }, { 'D0:E': 1e39 }])
    t.is(t.throws(() => simulate(ladder, { set })).diagnostic.code, 'bad-value');
});

test('errors name the file, the line and the cause', (t) => {
  const cases = {
    'format 2': /format 2/,
    'wait 5': /"5" is no time/,
    'wait 0.5ms': /whole number of milliseconds/,
    'set D0 = 1,000': /"000" needs a name/,
    'set X0 = ON; set X1 = ON': /is no value/,
    'set D0 > 1': /set takes =/,
    'sett X0 = ON': /is no step/,
    'expect Nothing = 1': /Nothing is no device/,
    'expect X0 = 2': /does not fit X0/,
    'at 500ms': /is past/,
    'wait 100h': /limit is 10000000/,
  };
  for (const [line, cause] of Object.entries(cases)) {
    const { message } = t.throws(() => run(ladder, `wait 1s\n${line}`));
    t.regex(message, /^s\.txt, line 2: /);
    t.regex(message, cause);
  }
});

test('what cannot fail is pointed out', (t) => {
  const codes = (project, text, options) => run(project, text, options).diagnostics.map(({ code }) => code);
  t.deepEqual(codes(ladder, 'scan'), ['no-expectation']);
  t.deepEqual(codes(ladder, 'scan\nexpect Y7 = OFF'), ['idle-step']);
  t.deepEqual(codes(ladder, 'scan\nset X0 = ON\nexpect Y0 = OFF'), ['idle-step']);
  t.deepEqual(codes(structured, 'scan\nexpect M8013 = OFF'), ['not-simulated']);
  t.deepEqual(codes(structured, 'scan\nexpect Y0 = OFF', { watch: ['M8013', 'D77'] }), ['not-kept']);
});

test('names that one program lacks', (t) => {
  t.deepEqual(verdicts(ladder, 'set? Elsewhere = 1\nset X7|X1 = ON\nscan\nexpect Total|D0 = 1'), [true]);
  const swapped = 'set X0|X1 = ON\nscan\nexpect D0 = 1';
  t.deepEqual(
    [false, true].map((second) => run(ladder, swapped, { second }).expectations[0].passed),
    [false, true],
  );
});

test('format 1 is written as it is read', (t) => {
  const text = `format 1
title All steps

set X0 = ON, Table[1,2] = -5, U7\\G800 = 1.5
set? A|B = NaN
answer Hook = 5
answer Hook = none
scan time 100ms
scan 3 of 30min
wait 2.5s
at 61min
interrupt I1
power cycle
expect D0 >= 1, Y0 = OFF within 1s for 20ms
expect call Hook(1, -2)
expect no call Hook
`;
  t.is(formatScenario(parseScenario(text)), text);
  t.deepEqual(parseScenario(formatScenario({ title: 'a\nscan', comment: 'b\rscan', steps: [] })).steps, []);
});

test('case, width, line ends and comments make no difference', (t) => {
  const typed = '\ufeff; note\r\nＳＥＴ　Ｘ０＝ｏｎ #1\r\nWait T#1m30s // long\r\nAT 100 s:\tEXPECT D0==−1';
  t.is(formatScenario(parseScenario(typed)), 'format 1\n\nset X0 = ON\nwait 90s\nat 100s\nexpect D0 = -1\n');
});

test('a trace has a row for each scan, and a dump has the changes', (t) => {
  const { trace } = run(ladder, 'set D0 = -2\nscan\nset X1 = ON\nscan 2', { watch: ['X1', 'D0'], trace: true });
  t.deepEqual(traceTable(trace).slice(1), [
    [1, 0, 0, -2],
    [2, 10, 1, -1],
    [3, 20, 1, -1],
  ]);
  trace.columns[0].comment = 'a $end\n#5';
  const dump = formatVcd(trace);
  t.true(dump.includes('$comment X1: a end #5 $end\n$var wire 1 A X1 $end\n$var integer 16 B D0 $end'));
  t.true(dump.endsWith('#0\n$dumpvars\n0A\nb1111111111111110 B\n$end\n#10\n1A\nb1111111111111111 B\n#20\n'));
});
