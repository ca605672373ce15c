import test from 'ava';
import { convert } from '../../dist/cli/pipeline.js';
import { runnable } from '../../dist/cli/runnable.js';
import { bytesOf } from '../../dist/converters/emit/output-file.js';
import { importProject } from '../../dist/converters/import/import.js';
import { compare } from '../../dist/verify/check/compare.js';
import { ladder } from './moved.js';

const check = { effort: 0.1 };
const PROGRAM =
  'EI / LD X0 / OUT T250 K30 / OUT T200 K7 / OUT C200 K3 / ADD D0 K1 D0 / DMOV D10Z1 D4 / LD M8022 / OUT Y1 / ' +
  'LD T250 / OUT M600 / LD X1 / RST T250 / FEND / I101 / LD M8000 / INC D1 / IRET / I620 / LD M8000 / INC D2 / IRET';

async function converted(options = {}) {
  const read = await ladder('FX3U', PROGRAM);
  const comment = (type, number, text) => ({ device: { kind: 'device', type, number }, text, origin: { file: 'c' } });
  const original = { ...read, comments: [comment('T', 250, 'Run time'), comment('M', 600, '=Worn <out> & "done"')] };
  const conversion = convert(original, { to: 'gxworks3', check, ...options });
  const text = (path) => conversion.files.find((file) => file.path === path).text;
  /** Reads the program files as the command line does, after an edit of one of them. */
  const edited = (path, from, to) => {
    if (path && !text(path).includes(from)) throw new Error(`${path} has no ${from}`);
    const files = conversion.files
      .filter((file) => file.path.startsWith('gxworks3/'))
      .map((file) => (file.path === path ? { ...file, text: file.text.replace(from, to) } : file));
    return importProject(files.map((file) => ({ path: file.path, bytes: bytesOf(file) })));
  };
  const verdict = async (...edit) => compare(original, runnable(await edited(...edit)), check).verdict;
  return { conversion, text, edited, verdict };
}

const usual = await converted();
const XML = 'gxworks3/project.xml';
const GLOBALS = 'gxworks3/labels/Global.csv';

test('an FX3 program is written for FX5, and its files alone behave as it did', async (t) => {
  t.is(usual.conversion.verdict, 'equivalent');
  t.is(await usual.verdict(), 'equivalent');
  for (const call of [
    'OUT_T(X0, RunTime, 30)',
    'OUTH(X0, T200, 7)',
    'UDCNTF(X0, 3, LC0)',
    'Add16(Value1 := D0',
    'D10LZ0',
  ])
    t.true(usual.text(XML).includes(call), call);
  t.regex(usual.text(GLOBALS), /"VAR_GLOBAL_RETAIN"\t"RunTime"\t"RETENTIVETIMER"\t""\t""\t"ST4"/);
  t.regex(usual.text('labels.csv'), /"ST4","RunTime".*"T250"/);
  t.regex(usual.text('IMPORT.txt'), /Latch ranges.*ST0 to ST9[^]*interrupt I1\r[^]*every 20 ms/);
});

test('an edit of a body, a program type or a parameter is a difference', async (t) => {
  t.is(await usual.verdict(XML, 'OUTH(', 'OUT_T('), 'different');
  t.is(await usual.verdict(XML, 'type="scan"', 'type="standby"'), 'different');
  t.is(await usual.verdict('gxworks3/project.json', '"intervalMs": 20', '"intervalMs": 30'), 'different');
});

test('a label table that disagrees with the XML is reported', async (t) => {
  await t.throwsAsync(usual.edited(GLOBALS, '"ST4"', '"ST5"'), {
    message: /Global.csv, line \d+: the device of RunTime/,
  });
  await t.throwsAsync(usual.edited(XML, 'address="M600"', 'address="M601"'), { message: /the device of Worn/ });
  await t.throwsAsync(usual.edited(GLOBALS, '"RunTime"', '"Other"'), { message: /has no label Other/ });
  const codes = async (...edit) => (await usual.edited(...edit)).diagnostics.map(({ code }) => code);
  t.deepEqual(await codes(), []);
  t.deepEqual(await codes(GLOBALS, 'Run time', 'Hours'), ['comments-disagree']);
});

test('a comment stays text', async (t) => {
  t.true(usual.text(XML).includes('<CommentText>=Worn &lt;out&gt; &amp; "done"</CommentText>'));
  t.true(usual.text(GLOBALS).includes('"M600: =Worn <out> & ""done"""'));
  t.true((await usual.edited()).comments.some(({ text }) => text === 'Run time'));
});

for (const [language, heading] of Object.entries({ ja: 'ラベル名', zh: '标签名' })) {
  test(`the headings in ${language} read back`, async (t) => {
    const { text, edited } = await converted({ language });
    t.true(text(GLOBALS).includes(heading));
    await t.throwsAsync(edited(GLOBALS, '"ST4"', '"ST5"'), { message: /the device of RunTime/ });
  });
}

test('the CPU must be one that GX Works3 programs', async (t) => {
  const project = await ladder('A3N', 'LD X0 / OUT Y10');
  t.throws(() => convert(project, { to: 'gxworks3', targetCpu: 'Q03UDV' }), { message: /takes an FX5 or an iQ-R/ });
  t.regex(convert(project, { to: 'gxworks3', targetCpu: 'R16', check }).files[0].text, /<Configuration name="R16">/);
});

test('an instruction that cannot be carried over is manual work, and no verdict is given', async (t) => {
  const { status, verdict, files } = convert(await ladder('Q03UDV', 'LD X0 / ZPUSH D0'), { to: 'gxworks3', check });
  t.deepEqual([status, verdict], ['review', 'inconclusive']);
  t.true(files[0].text.includes('ZPUSH D0'));
});
