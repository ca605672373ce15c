import test from 'ava';
import iconv from 'iconv-lite';
import { compare, convert, importProject, simulate } from '../../dist/index.js';
import { sources, structure, table } from './works.js';

const utf16 = (text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true });
const load = (files, options) =>
  importProject(
    Object.entries(files).map(([path, content]) => ({ path, bytes: Buffer.from(content) })),
    options,
  );
const filesOf = (description) => Object.fromEntries(sources(description).map(({ path, text }) => [path, text]));

const LOOSE = {
  'Line.st': 'Drive.Speed := Doubled(D0);\nFeed(Given := Drive.Speed, Held := Result);',
  'Line.csv': utf16(table('Feed : Echo; Drive : Motor')),
  'FB_Echo.st': 'Held := Given;',
  'FB_Echo.csv': utf16(table('VAR_INPUT Given : INT; VAR_OUTPUT Held : INT')),
  'Doubled.st': 'Doubled := 2 * Given;',
  'Doubled.csv': utf16(table('VAR_INPUT Given : INT')),
  'ST_Motor.csv': utf16(structure('Speed : INT')),
  'Labels.csv': utf16(table('Result : INT @ %MW0.7', 'VAR_GLOBAL')),
};

test('without project.json, the kinds of POUs are inferred and reported', async (t) => {
  const project = await load(LOOSE, { cpu: 'FX3U' });
  t.deepEqual(simulate(project, { set: { D0: 4 }, watch: ['D7'] }).values, { D7: 8 });
  t.like(project.diagnostics, [{ code: 'settings-assumed' }]);
  t.regex(project.diagnostics[0].message, /order Line; .*: Echo; .*: Doubled : INT\./);
  await t.throwsAsync(load(LOOSE), { message: /--cpu/ });
});

for (const [encoding, headings, name] of [
  ['shift_jis', 'クラス,ラベル名,データ型,定数値,デバイス,アドレス,コメント', '運転中'],
  ['gbk', '类,标签名,数据类型,常量,初始值,分配(软元件/标签),注释', '运行中'],
]) {
  test(`reads tables and names in ${encoding}`, async (t) => {
    const row = `VAR_GLOBAL,${name},BOOL,,${encoding === 'gbk' ? ',Y0' : 'Y0,'},`;
    const files = { 'MAIN.st': `${name} := X0;`, 'Global.csv': `Plant\n${headings}\n${row}\n` };
    const encoded = Object.entries(files).map(([path, text]) => [path, iconv.encode(text, encoding)]);
    const project = await load(Object.fromEntries(encoded), { cpu: 'Q03UDV', encoding });
    t.deepEqual(simulate(project, { set: { X0: 1 }, watch: ['Y0'] }).values, { Y0: 1 });
  });
}

test('GX Works3 tables have initial values, and the names that the editor shows for types', async (t) => {
  const labels = 'Plant\nLabel Name,Class,Data Type,Initial Value\nTable,VAR,Word [Signed](0..2),7\n';
  const project = await load({ 'MAIN.st': 'D0 := Table[2]; // all start at 7', 'MAIN.csv': labels }, { cpu: 'R04' });
  t.deepEqual(simulate(project, { watch: ['D0'] }).values, { D0: 7 });
});

test('project.json must fit the files', async (t) => {
  const files = filesOf({ body: 'Y0 := X0;' });
  const edited = (from, to) => load({ ...files, 'project.json': files['project.json'].replace(from, to) });
  await t.throwsAsync(edited('"format":1', '"format":2'), { message: /format must be 1/ });
  await t.throwsAsync(edited('"program"', '"routine"'), { message: /pous\[0\]\.kind must be "program" or/ });
  await t.throwsAsync(edited('["MAIN"]', '["Other"]'), { message: /runs Other, which is no program/ });
  await t.throwsAsync(edited('}', ''), { message: /not JSON/ });
  await t.throwsAsync(load({ ...files, 'Extra.st': 'Y1 := X1;' }), { message: /no entry for Extra\.st/ });
});

test('a difference is traced to its line', async (t) => {
  const [before, after] = await Promise.all(
    ['X1', 'X2'].map((input) => load(filesOf({ body: `Y0 := X0;\n\nSET(${input}, Y1);` }))),
  );
  const { verdict, differences } = compare(before, after, { effort: 0.05 });
  t.is(verdict, 'different');
  t.regex(JSON.stringify(differences[0]), /"file":"MAIN\.st","program":"MAIN","line":3/);
});

test('converts to portable ST', async (t) => {
  const { verdict, files } = convert(await load(LOOSE, { cpu: 'FX3U' }), { check: { effort: 0.05 } });
  t.is(verdict, 'equivalent');
  t.regex(files[0].text, /Result : INT; +\(\* @D7 \*\)/);
});

test('types, classes and constants may be typed in full-width letters', async (t) => {
  const globals = `ＶＡＲ＿ＧＬＯＢＡＬ,Row,ＡＲＲＡＹ\u3000［０．．１］\u3000ＯＦ\u3000ＩＮＴ,,Ｄ０
VAR_GLOBAL_CONSTANT,Gain,ワード［符号付き］,Ｋ３,`;
  const files = {
    'MAIN.st': 'Row[1] := Gain;',
    'Global.csv': `Class,Label Name,Data Type,Constant,Device\n${globals}`,
  };
  t.deepEqual(simulate(await load(files, { cpu: 'FX3U' }), { watch: ['D1'] }).values, { D1: 3 });
});

test('a number becomes a text of fixed width, as in the manual', async (t) => {
  const body = `Y0 := INT_TO_STR(D0) = "-  123"; Y1 := DINT_TO_STR(Least) = "-2147483648"; Y2 := INT_TO_STR(7) = "     7";`;
  const project = await load(filesOf({ body, labels: 'VAR_CONSTANT Least : DINT = -2147483648' }));
  t.deepEqual(simulate(project, { set: { D0: -123 }, watch: ['Y0', 'Y1', 'Y2'] }).values, { Y0: 1, Y1: 1, Y2: 1 });
});

test('constants may be numbers as a spreadsheet saves them, unless that is ambiguous', async (t) => {
  const withConstants = (whole, real) =>
    load(
      filesOf({
        body: 'D0 := Whole + REAL_TO_INT(Part * 10.0);',
        labels: `VAR_CONSTANT Whole : INT = ${whole}; VAR_CONSTANT Part : REAL = ${real}`,
      }),
    );
  t.deepEqual(simulate(await withConstants('5.00E+01', '0,5'), { watch: ['D0'] }).values, { D0: 55 });
  await t.throwsAsync(withConstants('5', '1,500'), { message: /line 4: "1,500" is no value/ });
  await t.throwsAsync(withConstants('1.000', '1'), { message: /line 3: Expected INT/ });
});

test('INSERT and MAXIMUM mean the same after a conversion for GX Works2', async (t) => {
  const body = 'Info := INSERT("PUMP", "xy", 2); Y0 := Info = "PxyUMP"; D1 := MAXIMUM(D0, D2);';
  const project = await load(filesOf({ cpu: 'Q03UDV', body, labels: 'Info : STRING[32]' }));
  const { files } = convert(project, { to: 'gxworks2', check: { effort: 0.02 } });
  t.regex(files.find(({ path }) => path.endsWith('MAIN.st')).text, /INSERT\("PUMP", "xy", 2\)[^]*MAXIMUM\(/);
});

test('a function may have the name of a conversion that GX Works lacks', async (t) => {
  const low = {
    name: 'WORD_TO_BYTE',
    kind: 'function',
    returnType: 'WORD',
    labels: 'VAR_INPUT Given : WORD',
    body: 'WORD_TO_BYTE := Given AND HFF;',
  };
  const project = await load(filesOf({ body: 'D0 := WORD_TO_BYTE(H1234);', pous: [low] }));
  t.deepEqual(simulate(project, { watch: ['D0'] }).values, { D0: 0x34 });
  await t.throwsAsync(load(filesOf({ body: 'Y0 := X0;', labels: 'Count : UINT' })), {
    message: /Type UINT is not known/,
  });
});
