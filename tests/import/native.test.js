import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { formatListing } from '../../dist/converters/emit/listing.js';
import { importProject } from '../../dist/converters/import/import.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { timerRange } from '../../dist/model/cpu.js';
import { InputError } from '../../dist/model/diagnostics/diagnostic.js';
import { isLatched, rangeOf } from '../../dist/model/location.js';
import { device } from '../../dist/model/operand.js';
import {
  developerFolder,
  END,
  join,
  programSettings,
  RUNG,
  token,
  u16,
  u32,
  worksFile,
  worksStreams,
} from './containers.js';
import { codes, file, lines, refused } from './outcome.js';

const text = (code, steps, words) => token(code, steps, iconv.encode(words, 'shift_jis'));
const MOV = token(0x4c, 5, 0);

test('a .gxw gives its program, steps, statements, notes and comments', async (t) => {
  const MAIN = join(text(0x80, 4, '搬送'), RUNG, text(0x82, 1, 'lamp'), END, text(0x80, 1, 'last'));
  const project = await importProject(worksFile({ programs: { MAIN }, comments: ['起動', '', 'Stop'] }));
  const [load, out, end] = project.pous[0].body.instructions;
  t.deepEqual(lines(project), ['LD X8', 'OUT Y1', 'END']);
  t.deepEqual([load.statements, out.notes, end.statements], [['搬送'], ['lamp'], ['last']]);
  t.deepEqual(end.origin, { file: 'plant.gxw', program: 'MAIN', step: 7 });
  t.deepEqual(
    project.comments.map((comment) => [comment.device, comment.text]),
    [
      [device('M', 10), '起動'],
      [device('M', 12), 'Stop'],
    ],
  );
  t.deepEqual(project.programFiles[0].tasks[0].programs, ['MAIN']);
  t.deepEqual(codes(project), []);
});

test('a workspace folder reads like a .gxw', async (t) => {
  const files = Object.entries(worksStreams({ cpu: 'FX3U/FX3UC' })).map(([name, bytes]) =>
    file(`plant/${name}`, bytes),
  );
  t.deepEqual(lines(await importProject(files)), ['LD X010', 'OUT Y001', 'END']);
});

test('operands take their modifiers, and only a full-width constant is negative', async (t) => {
  const MAIN = join(
    [token(0x40, 3, 2, 0x10), token(0xe8, 200), token(0xe8, u16(0xffc8))],
    [token(0x4c, 3, 1, 2), token(0xe9, u16(0xffc8)), token(0xf1, 8), token(0xf0, 2), token(0x90, 10)],
    [token(0x23), token(0xf8, 7), token(0xf2, 10), token(0xab, u16(877))],
    [token(0x4c, 3, 2), token(0xec, u32(0x3fc00000)), token(0xb0, 0x70, 0x11, 1)],
    [token(0x72, 9, 0, 2, Buffer.from('OUTPUT')), token(0xd8, 10), token(0xee, Buffer.from('a"b\0'))],
    [token(0x6f, 2, 0x7e), token(0xbf, 3), token(0xfd, 1), token(0xa8, 0), END],
  );
  const project = await importProject(worksFile({ programs: { MAIN } }));
  const expected = [
    'LD> K200 K-56',
    'DMOVP K65480 K8M10Z2',
    'SET U7\\G877.A',
    'EMOV E1.5 ZR70000',
    'GP.OUTPUT U0A "a"b"',
    'UNKNOWN_6F7E ?BF:03 ?FD:01+A8:00',
    'END',
  ];
  t.deepEqual(lines(project), expected);
  t.deepEqual(lines(readListing(formatListing(project), 'again.txt')), expected);
  t.is(rangeOf(project.cpu, { area: 'R', number: 0 }).last, 3 * 32768 - 1);
});

test('parameters give order, execution types, timer bases, sizes and latches, and a listing keeps them', async (t) => {
  const body = join(RUNG, END);
  const records = {
    0x7000: programSettings(['z', 1], ['INIT', 2], ['ODD', 9]),
    0x1000: u16(1000, 250),
    0x2000: join(u16(2), 0xa8, 1, u16(2048), 0xa8, 3, u16(1)),
    0x2001: u16(1, 0xa8, 100, 500),
  };
  const read = await importProject(worksFile({ programs: { IDLE: body, INIT: body, ODD: body, Z: body }, records }));
  t.deepEqual(codes(read), ['unknown-execution-type', 'unscheduled-program']);
  for (const { programFiles, cpu } of [read, readListing(formatListing(read), 'again.txt')]) {
    t.deepEqual(
      programFiles.map(({ name, execution }) => `${name} ${execution}`),
      ['Z scan', 'INIT initial', 'ODD standby', 'IDLE standby'],
    );
    t.deepEqual([timerRange(cpu, 0).baseMs, cpu.highSpeedBaseMs], [1000, 2.5]);
    t.is(rangeOf(cpu, { area: 'D', number: 0 }).last, 3071);
    t.deepEqual(
      [499, 500, 599, 600].map((number) => isLatched(cpu, { area: 'D', number })),
      [false, true, true, false],
    );
  }
});

test('FX latch parameters leave the fixed areas latched', async (t) => {
  const { cpu } = await importProject(developerFolder({ records: { 0x2001: u16(1, 0x90, 100, 0) } }));
  t.deepEqual(
    [0, 99, 100, 500, 1024].map((number) => isLatched(cpu, { area: 'M', number })),
    [true, true, false, false, true],
  );
});

test('A-series parameters split the timers and move the latch relays', async (t) => {
  const records = { 0xff40: u16(0, 100, 240), 0xff50: u16(0xffff, 500, 599) };
  const read = await importProject(developerFolder({ cpu: 'A3N', records }));
  for (const { cpu } of [read, readListing(formatListing(read), 'again.txt')]) {
    t.deepEqual(
      [99, 100, 240].map((number) => timerRange(cpu, number).baseMs),
      [100, 10, 100],
    );
    t.true(timerRange(cpu, 240).retentive);
    t.deepEqual(
      [500, 1000].map((number) => isLatched(cpu, { area: 'M', number })),
      [true, false],
    );
  }
});

test('the compiled code of a project with labels is read on request, if it has any', async (t) => {
  t.deepEqual(codes(await importProject(worksFile({ labels: true }), { compiled: true })), ['compiled-code']);
  t.deepEqual(codes(await importProject(worksFile({ labels: true, pending: true }), { compiled: true })), [
    'compiled-code',
    'compile-pending',
  ]);
  await refused(t, worksFile({ labels: true, programs: { MAIN: join() } }), 'no-program', /Rebuild All/, {
    compiled: true,
  });
  await refused(t, worksFile({ labels: true, pending: true, programs: { MAIN: END } }), 'no-program', /Rebuild All/, {
    compiled: true,
  });
});

test('protected projects are refused', async (t) => {
  for (const files of [
    worksFile({ accounts: true }),
    worksFile({ blockPassword: true }),
    developerFolder({ password: true }),
  ]) {
    await refused(t, files, 'protected-project');
  }
});

test('damaged projects are refused', async (t) => {
  const cutIndex = { 'projectdatalist.xml': worksStreams({})['projectdatalist.xml'].subarray(0, 200) };
  await refused(t, worksFile({ wrongDigest: true }), 'damaged-project', /checksum/);
  await refused(t, worksFile({}, cutIndex), 'damaged-project', /well-formed/);
  await refused(t, [file('plant.gxw', worksFile({})[0].bytes.subarray(0, 700))], 'damaged-project');
  await refused(t, worksFile({ records: { 0x7000: programSettings(['LOST', 1]) } }), 'damaged-project', /LOST/);
  await refused(t, developerFolder({ programs: { MAIN: RUNG } }), 'damaged-project', /without END/);
  await refused(
    t,
    developerFolder({ programs: { MAIN: join(RUNG, MOV).subarray(0, -1) } }),
    'damaged-project',
    /byte 14/,
  );
});

test('a changed byte gives a project or an input error, and nothing else', async (t) => {
  const projects = [worksFile({ comments: ['a'] }), developerFolder({ comments: [['a', 'b']] })];
  const survives = fc.asyncProperty(
    fc.constantFrom(...projects),
    fc.nat(),
    fc.nat(),
    fc.nat(255),
    async (files, which, at, byte) => {
      const copies = files.map(({ path, bytes }) => file(path, bytes));
      const { bytes } = copies[which % copies.length];
      bytes[at % bytes.length] = byte;
      return importProject(copies).then(
        () => true,
        (error) => error instanceof InputError,
      );
    },
  );
  await t.notThrowsAsync(fc.assert(survives, { seed: 1, numRuns: 400 }));
});

test('NOP padding is no code, but rungs after END are reported', async (t) => {
  const padding = join(2, 2, 2, 2);
  t.deepEqual(codes(await importProject(developerFolder({ programs: { MAIN: join(RUNG, END, padding) } }))), []);
  const project = await importProject(developerFolder({ programs: { MAIN: join(RUNG, END, padding, RUNG, END) } }));
  t.is(lines(project).length, 3);
  t.regex(project.diagnostics[0].message, /step 5: 2 instruction/);
});

test('SFC is reported, also after a trip through a listing', async (t) => {
  const read = await importProject(developerFolder({ cpu: '*FX1S', language: 0 }));
  for (const project of [read, readListing(formatListing(read), 'again.txt')]) {
    t.is(project.pous[0].body.language, 'unread');
    t.deepEqual(codes(project), ['sfc-not-supported']);
  }
});

test('the parameter header names the CPU when Gppw.gpj is blank', async (t) => {
  const [, ...rest] = developerFolder({});
  t.is((await importProject([file('plant/Gppw.gpj', Buffer.alloc(99)), ...rest])).cpu.series, 'FX1N');
});

for (const [encoding, words] of [
  ['shift_jis', ['非常停止', 'コンベア運転']],
  ['shift_jis', ['ｼﾘﾝﾀﾞｰ ｾﾞﾝｼﾝ', 'ﾎﾟﾝﾌﾟ']],
  ['gbk', ['启动按钮', '电机正转']],
  ['big5', ['啟動按鈕', '氣缸前進']],
  ['cp949', ['비상정지', '실린더 전진']],
  ['windows-1251', ['Пуск насоса', 'Авария']],
  ['windows-1252', ['Tür öffnen', 'Válvula de presión']],
]) {
  test(`GX Developer comments such as ${words[0]} are found to be ${encoding}`, async (t) => {
    const project = await importProject(
      developerFolder({ comments: words.map((word) => ['PB', iconv.encode(word, encoding)]) }),
    );
    t.deepEqual(
      project.comments.map(({ alias, text }) => [alias, text]),
      words.map((word) => ['PB', word]),
    );
    t.true(project.diagnostics[0].message.includes(encoding));
  });
}

test('--encoding replaces the guess', async (t) => {
  const files = developerFolder({ comments: [['', iconv.encode('Αντλία', 'windows-1253')]] });
  t.is((await importProject(files, { encoding: 'windows-1253' })).comments[0].text, 'Αντλία');
  await refused(t, files, 'unknown-encoding', /greek-ish/, { encoding: 'greek-ish' });
});

test('comments written in two code pages are each read in their own', async (t) => {
  const japanese = ['コンベア運転', 'シリンダ前進', 'ポンプ異常', 'ブザー停止', 'リセットボタン', 'ランプ点灯', 'ｸﾛｯｸ'];
  const chinese = ['自動啟動', '手動停止', '氣缸前進', '氣缸後退', '馬達異常', '原點復歸'];
  const texts = [...japanese, ...japanese, ...japanese, ...chinese];
  const comments = texts.map((word) => ['', iconv.encode(word, chinese.includes(word) ? 'big5' : 'shift_jis')]);
  t.deepEqual(
    (await importProject(developerFolder({ comments }))).comments.map(({ text }) => text),
    texts,
  );
});
