// One project, saved in every way that people, Windows and spreadsheets save it, reads as the same project.
import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { importProject } from '../../dist/converters/import/import.js';
import { listsOf } from '../../dist/model/project.js';
import { file, lines, refused } from './outcome.js';

const CODE = 'LD X000 / OR Y010 / ANI X011 / OUT Y010 / LD>= D0 K-5 / OUT T200 K30 / DMOVP H1F K8M0 / END'.split(' / ');
/** A statement, then the comments of X000 and Y010. */
const TEXTS = {
  shift_jis: ['搬送コンベア運転', '起動ボタン', 'ｺﾝﾍﾞｱ 正転'],
  gbk: ['输送带运行，自动', '启动按钮', '电机正转'],
  big5: ['輸送帶運轉，自動', '啟動按鈕', '馬達正轉 功能'],
  cp949: ['컨베이어 자동 운전', '기동 버튼', '모터 정회전'],
  'windows-1251': ['Пуск конвейера; авто', 'Кнопка пуска', 'Двигатель, вперёд'],
  'windows-1252': ['Förderband läuft, "Auto"', 'Démarrage', 'Motor vorwärts; 50°'],
};

const fullWidth = (text) => text.replace(/[!-~]/g, (one) => String.fromCharCode(one.charCodeAt(0) + 0xfee0));
const OPERAND_LAYOUTS = {
  'one per row': ([first = '', ...rest]) => [[first, ''], ...rest.map((operand) => [operand, ''])],
  'in one cell': (operands) => [[operands.join(' '), '']],
  'along the row': (operands) => [[operands[0] ?? '', operands[1] ?? '']],
};

const forms = fc.record({
  codePage: fc.constantFrom(...Object.keys(TEXTS)),
  unicode: fc.constantFrom(undefined, undefined, 'utf-8', 'utf-16le', 'utf-16be'),
  addBOM: fc.boolean(),
  delimiter: fc.constantFrom('\t', ',', ';'),
  quoted: fc.boolean(),
  padded: fc.boolean(),
  lineEnd: fc.constantFrom('\r\n', '\n', '\r'),
  titleRows: fc.boolean(),
  headings: fc.boolean(),
  addedTitle: fc.boolean(),
  emptyRows: fc.boolean(),
  lowerCase: fc.boolean(),
  wide: fc.boolean(),
  shortNumbers: fc.boolean(),
  operands: fc.constantFrom(...Object.keys(OPERAND_LAYOUTS)),
});

function spelt(word, { lowerCase, wide, shortNumbers, unicode, codePage }) {
  const short = shortNumbers ? word.replace(/^([XY])0+(?=\d)/, '$1') : word;
  const cased = lowerCase ? short.toLowerCase() : short;
  return wide && (unicode || !codePage.startsWith('windows')) ? fullWidth(cased) : cased;
}

function saved(titleRows, headings, body, form) {
  const top = [
    ...(form.addedTitle ? [['Line 3 as of May']] : []),
    ...(form.titleRows ? titleRows : []),
    ...(form.headings ? [headings] : []),
  ];
  const rows = [...top, ...body].flatMap((row, i) => (form.emptyRows && i % 3 === 0 ? [row, []] : [row]));
  const field = (cell) =>
    form.quoted || cell.includes('"') || cell.includes(form.delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const cells = (row) => (form.padded ? headings.map((_, i) => row[i] ?? '') : row);
  const text = rows.map((row) => cells(row).map(field).join(form.delimiter) + form.lineEnd).join('');
  return iconv.encode(text, form.unicode ?? form.codePage, { addBOM: form.addBOM });
}

function filesOf(form) {
  const [statement, ...comments] = TEXTS[form.codePage];
  const code = CODE.flatMap((line, step) => {
    const [mnemonic, ...operands] = line.split(' ').map((word) => spelt(word, form));
    const rows = OPERAND_LAYOUTS[form.operands](operands);
    return rows.map((cells, i) => [...(i ? ['', '', ''] : [String(step), '', mnemonic]), ...cells, '', '']);
  });
  const listHeadings = ['Step No.', 'Line Statement', 'Instruction', 'I/O(Device)', 'Blank', 'PI Statement', 'Note'];
  const title = [['Conveyor'], ['PLC Information:', 'FXCPU FX3U/FX3UC']];
  const table = ['X000', 'Y010'].map((name, i) => [spelt(name, form), comments[i]]);
  return [
    file('MAIN.csv', saved(title, listHeadings, [['0', statement, '', '', '', '', ''], ...code], form)),
    file('COMMENT.csv', saved([['Conveyor']], ['Device Name', 'Comment'], table, form)),
  ];
}

test('every mix of encoding, spreadsheet habits and spelling gives the same project', async (t) => {
  const readsAlike = async (form) => {
    const project = await importProject(filesOf(form), form.titleRows ? {} : { cpu: 'FX3U' });
    const texts = [...listsOf(project)[0].instructions[0].statements, ...project.comments.map(({ text }) => text)];
    const numbers = project.comments.map(({ device }) => `${device.type}${device.number}`);
    const found = [project.cpu.series, lines(project), texts, numbers];
    if (JSON.stringify(found) !== JSON.stringify(['FX3U', CODE, TEXTS[form.codePage], ['X0', 'Y8']]))
      throw new Error(JSON.stringify(found));
  };
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(forms, readsAlike), { seed: 1, numRuns: 400 }));
});

test('a guessed code page is named, with the option that settles it', async (t) => {
  const [form] = fc.sample(forms, { seed: 1, numRuns: 1 });
  const files = filesOf({ ...form, codePage: 'big5', unicode: undefined, titleRows: true });
  t.regex((await importProject(files)).diagnostics[0].message, /read as big5.*--encoding/);
  t.deepEqual((await importProject(files, { encoding: 'big5' })).diagnostics, []);
});

test('a list without its title rows asks for the CPU where FX and Q differ', (t) =>
  refused(t, [file('MAIN.csv', '0,,LD,X010\n1,,OUT,Y010\n2,,END,')], 'unknown-cpu', /X010.*--cpu/));
