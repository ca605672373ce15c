import test from 'ava';
import iconv from 'iconv-lite';
import { formatListing } from '../../dist/converters/emit/listing.js';
import { importProject } from '../../dist/converters/import/import.js';
import { readListing } from '../../dist/converters/import/listing.js';
import { device } from '../../dist/model/operand.js';
import { codes, file, lines, refused } from './outcome.js';

const rowsOf = (text) => text.split('\n').map((row) => row.trim().split('|'));
const TITLE = rowsOf('Mixer\nPLC Information:|QCPU (Q mode) Q03UDV');
const HEADINGS = {
  English: 'Step No.|Line Statement|Instruction|I/O(Device)|Blank|PI Statement|Note',
  Japanese: 'ステップ番号|行間ステートメント|命令|I/O(デバイス)|空欄|PIステートメント|ノート',
  Chinese: '步号|行间声明|指令|I/O(软元件)|空白栏|PI声明|注解',
  German: 'Schritt|Anweisung|Befehl|E/A|Leer|PI|Hinweis',
};
const BODY = rowsOf(`0|Fill, then stir|||||
  1||LD|X1A|||
  2||$MOV|"a b"|||
  |||D10|||
  ||||||Recipe
  7||END||||`);
const LINES = ['LD X1A', '$MOV "a b" D10', 'END'];

function csv(rows, delimiter = '\t', always = true, end = '\r\n') {
  const field = (cell) => (always || /[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map(field).join(delimiter) + end).join('');
}
const exported = (rows) => iconv.encode(csv(rows), 'utf-16le', { addBOM: true });
const list = (language = 'English') => [...TITLE, ...rowsOf(HEADINGS[language]), ...BODY];

const FORMS = {
  ...Object.fromEntries(Object.keys(HEADINGS).map((language) => [`${language} headings`, exported(list(language))])),
  'commas and Shift-JIS': iconv.encode(csv(list('Japanese'), ',', false), 'shift_jis'),
  'semicolons and CR': csv(list(), ';', false, '\r'),
  'UTF-16 without a mark': iconv.encode(csv(list()), 'utf-16be'),
  'extra and empty rows': csv([['Line 3'], [''], ...list().flatMap((row) => [row, ['', '']])], ','),
  'no title or headings': csv(BODY, '\t', false),
};
for (const [form, content] of Object.entries(FORMS)) {
  test(`a list CSV with ${form}`, async (t) => {
    const project = await importProject([file('dir/FILL.csv', content)], { cpu: 'Q03UDV' });
    const [load, move] = project.pous[0].body.instructions;
    t.deepEqual(lines(project), LINES);
    t.deepEqual(
      [load.statements, move.notes, move.origin.step, move.origin.program],
      [['Fill, then stir'], ['Recipe'], 2, 'FILL'],
    );
    t.deepEqual(
      codes(project).filter((code) => code !== 'encoding-assumed'),
      [],
    );
  });
}

test('operands may share a row', async (t) => {
  for (const text of ['0,,LD,X0\n1,,MOV,K1,D0\n6,,END', 'Step,Instruction,Device\n0,LD,X0\n1,MOV,K1 D0\n6,END,']) {
    t.deepEqual(lines(await importProject([file('a.csv', text)], { cpu: 'Q02' })), ['LD X0', 'MOV K1 D0', 'END']);
  }
});

test('the pins of a GX Works3 block call are not taken for instructions', async (t) => {
  const rows = [...list().slice(0, 3), ...rowsOf('0||FBCALL Lift (Left)||||\n||LD IN:BOOL||||\n9||END||||')];
  t.deepEqual(lines(await importProject([file('a.csv', exported(rows))])), ['FBCALL ?Lift ?(Left) ?LD_IN:BOOL', 'END']);
});

test('lists and comments form one project, and other files are reported', async (t) => {
  const project = await importProject([
    file('COMMENT.csv', exported(rowsOf('Mixer\nDevice Name|Comment\nX1A|Start\nQQ1|Lost'))),
    file('B.csv', exported(list())),
    file('A.csv', exported(list())),
    file('Global.csv', exported(rowsOf('Mixer\nClass|Label Name\nVAR_GLOBAL|Run'))),
    file('README.txt', 'Set the valve by hand.\nAnd then start.'),
  ]);
  t.deepEqual([project.name, ...project.programFiles.map(({ name }) => name)], ['Mixer', 'B', 'A']);
  t.deepEqual(
    project.comments.map((comment) => [comment.device, comment.text]),
    [[device('X', 26), 'Start']],
  );
  t.deepEqual(codes(project), ['labels-not-read', 'program-order', 'skipped-input', 'skipped-input']);
});

test('empty, cut and foreign files are errors', async (t) => {
  await refused(t, [file('a.csv', '')], 'unreadable-input', /empty/);
  await refused(
    t,
    [
      file(
        'a.csv',
        Array.from({ length: 256 }, (_, i) => (i * 37) % 256),
      ),
    ],
    'unreadable-input',
  );
  await refused(t, [file('a.csv', exported(list().slice(0, -1)))], 'damaged-project', /without END/);
  await refused(t, [file('a.csv', csv(list()).slice(0, -18))], 'damaged-project', /cut short/);
  await refused(t, [file('a.csv', csv(rowsOf('Device Name|Comment\nX0|Start')))], 'no-program');
  await refused(t, [file('a.txt', '; cpu FX3U\n')], 'no-program');
  await refused(
    t,
    [file('a.csv', csv(list())), { ...file('b.txt', 'Hello'), named: true }],
    'unreadable-input',
    /b\.txt/,
  );
  await refused(t, [file('a/M.csv', csv(list())), file('b/M.csv', csv(list()))], 'several-projects');
});

test('a listing may be typed loosely', async (t) => {
  const text =
    '; cpu FX3U\r\n0\tld = d0 k1 ; why\r\n5 out t0\r\n  SP K10\r\n\r\n8 P1\r\n9 LD Ｘ０\r\n10 MOV K1, D0\r\n; just a remark\r\n';
  const project = await importProject([file('a.txt', text)]);
  t.deepEqual(lines(project), ['LD= D0 K1', 'OUT T0 K10', 'P1', 'LD X000', 'MOV K1 D0', 'END']);
  t.deepEqual(project.pous[0].body.instructions[1].origin, { file: 'a.txt', program: 'a', line: 3, step: 5 });
  t.deepEqual(codes(project), ['missing-end']);
});

test('a mistake names its line', async (t) => {
  await refused(t, [file('a.txt', '; cpu FX3U\nLD X0\nAND X8\nEND')], 'list-syntax', /line 3.*X8.*octal/);
  await refused(t, [file('a.txt', '; cpu S7-300\nEND')], 'unknown-cpu', /S7-300/);
});

test('a CPU is assumed only where the content settles it or it makes no difference', async (t) => {
  const family = (text) => {
    const project = readListing(`${text}\nEND`, 'a.txt');
    t.deepEqual(codes(project), ['cpu-assumed']);
    return project.cpu.family;
  };
  t.deepEqual(['LD M8000\nOUT Y10', 'LD SM400\nOUT Y10', 'LD X1A\nOUT Y0', 'LD X1\nOUT Y7'].map(family), [
    'FX',
    'Q',
    'Q',
    'FX',
  ]);
  for (const text of ['LD X10\nOUT Y0', 'LD X0\nOUT T200 K5', 'LD SM400\nZRST M0 M9', 'LD M9036\nOUT Y1A']) {
    await refused(t, [file('a.txt', `${text}\nEND`)], 'unknown-cpu', /--cpu/);
  }
});

test('the CPU that a file names stands against --cpu', (t) => {
  const project = readListing('; cpu FX1N\nEND', 'a.txt', { cpu: 'Q02' });
  t.deepEqual([project.cpu.series, ...codes(project)], ['FX1N', 'cpu-conflict']);
});

test('text cannot leave its line in a listing', (t) => {
  const project = readListing('; cpu Q02\nLD X0\n$MOV "x" D0\nEND', 'a.txt');
  const [load, move] = project.pous[0].body.instructions;
  load.statements = ['one\nSET Y0\r; program B'];
  move.operands[0] = { kind: 'string', text: '" ;\nあ', bytes: [0x22, 0x20, 0x3b, 0x0a, 0x82, 0xa0] };
  const again = readListing(formatListing(project), 'b.txt').pous[0].body.instructions;
  t.deepEqual(
    again.map(({ mnemonic }) => mnemonic),
    ['LD', '$MOV', 'END'],
  );
  t.deepEqual([again[0].statements, again[1].operands], [load.statements, move.operands]);
});

test('a stray byte in UTF-8 costs one character and a warning', async (t) => {
  const bytes = Buffer.concat([
    Buffer.from('; cpu FX3U\n; statement 非常停止\n; '),
    Buffer.from([0xe9]),
    Buffer.from('\nEND'),
  ]);
  const project = await importProject([file('a.txt', bytes)]);
  t.deepEqual([project.pous[0].body.instructions[0].statements, codes(project)], [['非常停止'], ['skipped-input']]);
});

test('GX Works3 exports constants without their letter', async (t) => {
  const rows = [...list().slice(0, 3), ...rowsOf('0||LD=|-5|||\n|||16#1F|||\n3||EMOV|1.5|||\n|||D0|||\n6||END||||')];
  t.deepEqual(lines(await importProject([file('a.csv', exported(rows))])), ['LD= K-5 H1F', 'EMOV E1.5 D0', 'END']);
});
