import test from 'ava';
import { zipSync } from 'fflate';
import { formatListing } from '../../dist/converters/emit/listing.js';
import { unpackLzma } from '../../dist/converters/import/gx3/lzma.js';
import { importProject } from '../../dist/converters/import/import.js';
import { simulate } from '../../dist/index.js';
import { formatInstruction } from '../../dist/model/ladder.js';
import { formatDevice } from '../../dist/model/operand.js';
import { listsOf } from '../../dist/model/project.js';
import { logicOf } from './logic.js';
import { database, grid, gx3, operand, rung, statement } from './projects.js';

/** Packed by liblzma. */
const STREAM = Buffer.from(
  'XQAAgAAgAwAAAAAAAAAmEQAEgESoDKlinIKMA0Q+qCbOShQnWbkW72+9Nyk5cWZeskA1XkYzuEDjC1TJl1ZHDgvP0ZLalUMKuetGKZJSE4TzKZfOQjWDH9PdljdSsJjYxvRNRpBtgZ6MfT5wQtWfinowdowPo0+C79Lk16q7Zc1xSNs9Co4kjMFDyIynG00L1rc+WHg8bx6t6ZtkIPCe6x+wvzRjkTch5//95pi+',
  'base64',
);

const read = (project, options) => importProject([gx3(project)], options);
const single = (blocks, more) => ({ files: [{ name: 'MAIN', pous: [{ name: 'Line', table: 1, blocks }] }], ...more });
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
const listed = (project) =>
  listsOf(project)[0]
    .instructions.slice(0, -1)
    .map((line) => formatInstruction(project.cpu, line))
    .join(' / ');
const refusal = async (t, file) => (await t.throwsAsync(importProject([file]))).diagnostic.code;

const GRIDS = {
  '0,0 a X0; 0,1 a Y0; 1,1 |; 1,0 b X1; 2,0 c Y0': 'LD X0 / OR Y0 / ANI X1 / OUT Y0',
  '0,0 a M0; 1,0 a M1; 1,1 a M2; 1,1 |; 2,1 |; 2,0 c Y8': 'LD M0 / LD M1 / OR M2 / ANB / OUT Y10',
  '0,0 a M0; 0,1 = D0 K1; 3,1 a M2; 4,1 |; 4,0 SET M3': 'LD M0 / LD= D0 K1 / AND M2 / ORB / SET M3',
  '0,0 a M0; 1,0 c M9; 1,1 |; 1,1 a M1; 2,1 c M4; 1,2 |; 1,2 INV; 2,2 c M5; 1,3 |; 1,3 OUT__16 T0 K5':
    'LD M0 / OUT M9 / MPS / AND M1 / OUT M4 / MRD / INV / OUT M5 / MPP / OUT T0 K5',
  '0,0 -; 1,0 FEND': 'FEND',
  '0,0 -; 1,0 MOV K-1 D0': 'LD SM400 / MOV K-1 D0',
};
for (const [drawing, expected] of Object.entries(GRIDS))
  test(`a grid gives ${expected}`, async (t) => t.is(listed(await read(single([rung(drawing)]))), expected));

test('the comparison of logic sees through the order of contacts, and sees a moved branch', async (t) => {
  const logic = async (drawing) => {
    const project = await read(single([rung(drawing)]));
    const lines = listsOf(project)[0].instructions.slice(0, -1);
    return logicOf(
      project.cpu,
      lines.map((line) => ({ ...line, isOutput: line.mnemonic === 'OUT' })),
    );
  };
  const held = await logic('0,0 a X0; 0,1 a Y0; 1,1 |; 1,0 b X1; 2,0 c Y0');
  t.deepEqual(await logic('0,0 b X1; 1,0 a Y0; 1,1 a X0; 1,1 |; 2,1 |; 2,0 c Y0'), held);
  t.notDeepEqual(await logic('0,0 a X0; 0,1 a Y0; 2,1 |; 1,0 b X1; 2,0 c Y0'), held);
});

test('the stored list stands while it is current, and the grid otherwise', async (t) => {
  const contact = (join, word) => `mc{op=lct{op=«A»:lt=${join}:ct=a}:as=[${operand(word)}]}`;
  const move = `mc{op=cl{op=«MOV»:ct=a:as=[as{vt=A32}:as{vt=A32}]}:as=[${operand('K1')}:${operand('D0')}]}`;
  const list = (first) => `ms{el=[${contact('l', first)}:${contact('a', 'M0')}:${move}]}`;
  const drawing = '0,0 a M0; 1,0 a M1; 2,0 DMOV K1 D0';
  const drawn = 'LD M0 / AND M1 / DMOV K1 D0';
  t.is(listed(await read(single([rung(drawing, { list: list('M1') })]))), 'LD M1 / AND M0 / DMOV K1 D0');
  t.is(listed(await read(single([rung(drawing, { list: list('M7') })]))), drawn);
  const edited = await read(single([rung(drawing, { list: list('M1'), translated: 0 })]));
  t.deepEqual([listed(edited), codes(edited)], [drawn, ['unconverted-rung']]);
});

test('a rung that no list can express leaves its program unread', async (t) => {
  const faults = [
    [rung('0,0 a M0; 3,0 c M1', { translated: 0 }), /loose end/],
    [rung('0,0 a M0; 1,0 a M1; 2,0 c M5; 1,1 |; 1,1 a M2; 0,2 a M3; 2,2 |; 2,1 c M6'), /branches cross/],
    [rung('0,0 a 1/9; 1,0 c M1'), /label that has been deleted/],
    [{ tree: 'cb{fg=[' }, /unknown form/],
  ];
  for (const [block, cause] of faults) {
    const project = await read(single([statement('Start'), block]));
    t.is(project.pous[0].body.language, 'unread');
    t.regex(messages(project), cause);
  }
});

test('names, order, execution types, statements and parameters are read', async (t) => {
  const blocks = [statement('a:b #1 搬送'), rung('0,0 a X26; 1,0 c M0')];
  const project = await read({
    cpu: 'R04EN',
    files: [
      { name: 'MAIN', pous: ['Zeta', 'Alpha', 'ProgPou'].map((name) => ({ name, blocks })) },
      { name: 'BOOT', type: 2, pous: [{ name: 'Boot', blocks }] },
    ],
    records: { [0x3200]: [1000, 0x6000, 100, 0x4000], [0x3401]: [1, 0, 32, 1, 12, 0] },
  });
  const lines = formatListing(project).split('\n');
  t.deepEqual(
    lines.filter((line) => /^; (program|execution|.*timer)/.test(line)),
    [
      '; timer-base 1000 ms',
      '; high-speed-timer-base 1 ms',
      '; program Zeta',
      '; program Alpha',
      '; program ProgPou',
      '; program Boot',
      '; execution initial',
    ],
  );
  t.deepEqual(lines.slice(-5, -1), ['; statement a:b #1 搬送', 'LD X1A', 'OUT M0', 'END']);
  t.deepEqual(
    project.cpu.ranges.filter(({ area }) => area === 'D'),
    [{ area: 'D', first: 0, last: 12287 }],
  );
  t.deepEqual(codes(project), ['order-guessed']);
});

test('a comment is taken in the language that the author used most', async (t) => {
  const point = (SEQ, DevCode, DevNoLow, BitNo = 0) => ({ SEQ, DevCode, ExtCode: 0, ExtNo: 0, DevNoLow, BitNo });
  const text = (DeviceSEQ, CmtNo, CmtData, DelFlag = 0) => ({ DeviceSEQ, CmtNo, CmtData, DelFlag });
  const comments = database({
    DEVICE_DATA: [point(1, 16, 8), point(2, 32, 5, 1), point(3, 1, 0), point(4, 250, 0)],
    COMMENT_DATA: [
      text(1, 6, 'Start'),
      text(1, 7, '啟動'),
      text(2, 7, '異常'),
      text(3, 7, 'Gone', 1),
      text(4, 7, 'Odd'),
    ],
  });
  const project = await read(single([], { entries: { 'ab_DC.db': comments } }));
  t.deepEqual(
    project.comments.map((one) => `${formatDevice(project.cpu, one.device)} ${one.text}`),
    ['X10 啟動', 'D5.0 異常'],
  );
  t.regex(messages(project), /1 comment\(s\) are on kinds of device/);
});

test('a call is listed as GX Works3 lists it, and EN guards its pins', async (t) => {
  const labels = {
    1: { kind: 5121, rows: [{ 2: 'Pump', 3: 'Motor', related: 2 }] },
    2: {
      kind: 5126,
      rows: [
        { row: -2, 2: 'EN', 3: 1 },
        { row: 1, 2: 'Speed', 3: 5 },
        { row: 2, 2: 'Runs', 3: 1 },
      ],
    },
  };
  const wired = (pin, drawing) => `cbag{l=${operand(pin)}:fg=${grid(drawing)}}`;
  const inputs = `${wired('2/-2', '0,0 a X0; 1,0 c 1/1.2/-2')}:vag{l=${operand('2/1')}:v=${operand('D0')}}`;
  const tree = `fbcs{fb=fb{in=«_lid/1/1»}:ig=[${inputs}]:og=[${wired('2/2', '0,0 a 1/1.2/2; 1,0 c Y0')}]}`;
  t.is(
    listed(await read(single([{ tree }], { labels }), { compiled: true })).replaceAll("'", ''),
    'LD X0 / OUT Pump.EN / OUT Pump.ENO / LD Pump.EN / DMOV D0 Pump.Speed / FBCALL Pump / ' +
      'LD Pump.Runs / OUT TempCallWire / LD Pump.EN / MOVB TempCallWire Y0',
  );
});

const MOTOR = {
  files: [
    {
      name: 'MAIN',
      pous: [{ name: 'Line', table: 1, st: 'Pump(Start := Button);\r\nY0 := Pump.Runs;\r\nD0 := Limit2;' }],
    },
  ],
  blocks: [{ kind: 'FbPou', name: 'Motor-A', table: 2, blocks: [rung('0,0 a 2/1; 0,1 a 2/2; 1,1 |; 1,0 c 2/2')] }],
  labels: {
    1: { kind: 5121, rows: [{ 2: 'Pump', 3: 'Motor-A', related: 2 }] },
    2: {
      kind: 5126,
      rows: [
        { 1: 'VAR_INPUT', 2: 'Start', 3: 1 },
        { 1: 'VAR_OUTPUT', 2: 'Runs', 3: 1 },
      ],
    },
    3: {
      kind: 5122,
      rows: [
        { 1: 'VAR_GLOBAL', 2: 'Button', 3: 1, 7: 'X0' },
        { 1: 'VAR_GLOBAL_CONSTANT', 2: 'Limit2', 3: 4, 5: '42' },
      ],
    },
  },
};

test('ST calls a ladder block, on global labels', async (t) => {
  const project = await read(MOTOR);
  const after = (X0) => simulate(project, { set: { X0 }, scans: 1, watch: ['Y0', 'D0'] }).values;
  t.deepEqual(
    [after(0), after(1)],
    [
      { Y0: 0, D0: 42 },
      { Y0: 1, D0: 42 },
    ],
  );
});

test('CTUD stays between zero and its preset', async (t) => {
  const st = 'M0 := NOT M0; Floor(CU := M0 AND X0, CD := M0 AND X1, PV := 2); D0 := Floor.CV;';
  const labels = { 1: { kind: 5121, rows: [{ 2: 'Floor', 3: 'CTUD' }] } };
  const project = await read({ files: [{ name: 'MAIN', pous: [{ name: 'Lift', table: 1, st }] }], labels });
  const after = (set) => simulate(project, { set, scans: 9, watch: ['D0'] }).values.D0;
  t.deepEqual([after({ X0: 1 }), after({ X1: 1 })], [2, 0]);
});

test('a member of a module label is a label on its device', async (t) => {
  const layer = (InstanceID, LayerLevel, LabelID, ParentInstanceID) => ({
    InstanceID,
    LayerLevel,
    LabelID,
    RowID: 1,
    ParentInstanceID,
  });
  const labels = {
    1: { kind: 5122, rows: [{ 1: 'VAR_GLOBAL', 2: 'Unit', 3: 'M+Drive', related: 2 }] },
    2: { kind: 5123, rows: [{ 2: 'Axis', 3: 'M+Axis', related: 3 }] },
    3: { kind: 5123, rows: [{ 2: 'Speed', 3: 4 }] },
    more: {
      ArrayInfoTbl: [{ LabelID: '2', RowID: 1, ArrayNo: 1, ArrayCount: 4, StartNo: 1 }],
      InstanceLayerTbl: [layer(1, 1, '1', -1), layer(2, 2, '2', 1), layer(3, 3, '3', 2)],
      DeviceAssignTbl: [{ LabelID: '1', RowID: 1, InstanceID: 3, MELSECDevice: 'U1\\G4', Offset: 100, ManualSet: 1 }],
    },
  };
  const withBody = (st) => read({ files: [{ name: 'MAIN', pous: [{ name: 'Line', st }] }], labels });
  const { cpu, aliases } = await withBody('D0 := unit.Axis[3].Speed;');
  t.deepEqual(
    aliases.map(({ name, device }) => `${name} ${formatDevice(cpu, device)}`),
    ['Unit_Axis_Speed_3 U1\\G204'],
  );
  t.regex(messages(await withBody('D0 := Unit.Axis[D1].Speed;')), /Line is not read. Unit is left out/);
});

test('FBD, and a block with a password, are named and not read', async (t) => {
  const project = await read({
    files: [
      {
        name: 'MAIN',
        pous: [
          { name: 'Chart', language: 'FBD' },
          { name: 'Line', table: 1, st: 'Lock();' },
        ],
      },
    ],
    blocks: [{ kind: 'FbPou', name: 'Vault', table: 2, st: 'D77 := 1;', attributes: 'hbp="1"' }],
    labels: { 1: { kind: 5121, rows: [{ 2: 'Lock', 3: 'Vault', related: 2 }] } },
  });
  const languages = Object.fromEntries(project.pous.map(({ name, body }) => [name, body.language]));
  t.deepEqual(languages, { Chart: 'unread', Line: 'st', Vault: 'unread' });
  t.regex(messages(project), /Chart is not read. It is FBD[^]*Vault is not read. It has a block password/);
});

test('protected, damaged and oversized files are refused', async (t) => {
  const { path, bytes } = gx3(single([]));
  t.is(await refusal(t, gx3({ ...single([]), cpu: 'FX3U' })), 'unknown-cpu');
  const changed = (change) => {
    const copy = Buffer.from(bytes);
    change(copy, copy.indexOf('PK\x01\x02'));
    return { path, bytes: copy };
  };
  t.is(await refusal(t, { path, bytes: Buffer.from('377abcaf271c0004', 'hex') }), 'protected-project');
  t.is(
    await refusal(
      t,
      changed((copy, entry) => (copy[entry + 8] |= 1)),
    ),
    'protected-project',
  );
  // Stored as it is, and then marked as deflated from 600 MB.
  const swollen = Buffer.from(zipSync({ 'LabelData.db': Buffer.alloc(2 ** 20) }, { level: 0 }));
  swollen.writeUInt16LE(8, swollen.indexOf('PK\x01\x02') + 10);
  swollen.writeUInt32LE(600 * 2 ** 20, swollen.indexOf('PK\x01\x02') + 24);
  t.is(await refusal(t, { path, bytes: swollen }), 'unreadable-input');
  t.is(await refusal(t, { path, bytes: bytes.subarray(0, bytes.length - 100) }), 'damaged-project');
  t.is(await refusal(t, { path, bytes: zipSync({ 'a.txt': Buffer.from('a') }) }), 'damaged-project');
  t.is(await refusal(t, gx3(single([], { entries: { 'ab_DC.db': Buffer.alloc(2000, 7) } }))), 'damaged-project');
});

test('LZMA unpacks, within its bound, and not when it is cut short', (t) => {
  const text = Array.from({ length: 60 }, (_, i) => `LD X${(i * i) % 23}\nOUT Y${i % 7}\n`).join('');
  t.is(String(unpackLzma(STREAM, text.length)), text);
  t.is(unpackLzma(STREAM, text.length - 1), undefined);
  t.is(unpackLzma(STREAM.subarray(0, 60), text.length), undefined);
});

const LISTING = `<?xml version="1.0" encoding="utf-16"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201">
  <contentHeader name="Mixer" />
  <types><pous><pou name="Stir" pouType="program"><body><LD /><addData><data><bodyMLD>
    <instruction step="0" content=";Fill &amp; stir" />
    <instruction step="9" content="LD&gt; D0 10" />
    <instruction step="12" content="$MOV &quot;a; b&quot; D10" />
    <instruction step="17" content="END" />
  </bodyMLD></data></addData></body></pou></pous></types>
  <addData><data><projectPlcType name="R04EN" /></data></addData>
</project>`;
const xmlFile = (text) => ({ path: 'Mixer.xml', bytes: Buffer.from(`\ufeff${text}`, 'utf16le') });

test('an XML listing is a list', async (t) => {
  const expected = '; cpu R04EN\n; program Stir\n; statement Fill & stir\nLD> D0 K10\n$MOV "a; b" D10\nEND\n';
  t.is(formatListing(await importProject([xmlFile(LISTING)])), expected);
  t.is(await refusal(t, xmlFile(LISTING.slice(0, 400))), 'xml-syntax');
  t.is(await refusal(t, xmlFile(LISTING.replace(/.*"END".*/, ''))), 'damaged-project');
});
