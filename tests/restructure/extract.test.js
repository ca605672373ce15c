import test from 'ava';
import { loadProject } from '../../dist/cli/load.js';
import { convert } from '../../dist/cli/pipeline.js';
import { restructure } from '../../dist/converters/restructure/restructure.js';
import { sample } from '../cli/run.js';
import { projectOf } from '../ladder/case-project.js';

const copies = (count, rungs) => Array.from({ length: count }, (_, i) => rungs(10 * (i + 1), i)).join(' / ');
const ladder = (listing) => projectOf({ cpu: 'FX3U', listing });
const pins = ({ variables }) =>
  variables
    .filter((one) => one.class !== 'VAR')
    .map((one) => `${one.class} ${one.type}`)
    .sort();

const STATIONS = {
  'pump-station': { Pump: 4, PumpMotorProtection: 4, PumpRunHours: 4 },
  'conveyor-line': { ZoneAccumulation: 6, ZoneDrive: 6, RejectStation: 3, RejectMonitor: 3 },
  'press-line': { Press: 4, PressDieManagement: 4 },
};

for (const [name, stations] of Object.entries(STATIONS)) {
  test(`each repeated section of ${name} is one block`, async (t) => {
    const { blocks } = restructure(await loadProject(sample(name)));
    t.deepEqual(Object.fromEntries(blocks.map(({ names, uses }) => [names.name, uses.length])), stations);
  });
}

test('a stateless part with one result is a function', (t) => {
  const majority = (n) =>
    `LD M${n} / AND M${n + 1} / LD M${n} / AND M${n + 2} / ORB / LD M${n + 1} / AND M${n + 2} / ORB / OUT M${n + 3}`;
  const { blocks, verdict, files } = convert(ladder(copies(3, majority)));
  t.like(blocks, [{ kind: 'function', instructions: 9 }]);
  t.regex(files[0].text, /M13 := \w+\(\w+ := M10, \w+ := M11, \w+ := M12\);/);
  t.is(verdict, 'equivalent');
});

test('what is the same in every use is no parameter, and each parameter has the class that its use needs', (t) => {
  const valve = (n, i) =>
    `LD M${n} / AND X0 / OUT Y${i} / LD Y${i} / ANI M${n + 1} / OUT T${i} K50 / LD T${i} / SET M${n + 2}`;
  const [block] = restructure(ladder(copies(3, valve))).blocks;
  t.is(block.kind, 'functionBlock');
  t.deepEqual(pins(block), [
    'VAR_INPUT BOOL',
    'VAR_INPUT BOOL',
    'VAR_IN_OUT BOOL',
    'VAR_IN_OUT PlcTimer',
    'VAR_OUTPUT BOOL',
  ]);
});

test('a use in which two parameters would be one word is left as it is', (t) => {
  const meter = (n, i) =>
    `LD M${n} / DINC D${n} / LD M${n} / AND M${n + 1} / INC D${i === 3 ? n + 1 : n + 2} / LDD> D${n} K9 / AND X0 / OUT M${n + 2}`;
  const { blocks, verdict } = convert(ladder(copies(4, meter)));
  t.is(blocks[0].uses.length, 3);
  t.is(verdict, 'equivalent');
});

test('a device that an interrupt writes is never copied in and out', (t) => {
  const counter = (n) =>
    `LD M${n} / AND M${n + 1} / ANI M${n + 2} / INC D${n} / LD> D${n} K9 / AND M${n} / AND X0 / OUT M${n + 3}`;
  const { blocks } = restructure(ladder(`EI / ${copies(3, counter)} / FEND / I001 / LD X1 / INC D10 / IRET`));
  t.deepEqual(
    blocks.map(({ uses }) => uses.length),
    [2],
  );
});

test('--no-extract leaves every rung', (t) => {
  const step = (n) => `LD M${n} / AND X0 / LD M${n + 1} / ANI M${n + 2} / ORB / AND X1 / AND X2 / OUT M${n + 1}`;
  t.is(restructure(ladder(copies(4, step))).blocks.length, 1);
  t.deepEqual(restructure(ladder(copies(4, step)), { extract: false }).blocks, []);
});
