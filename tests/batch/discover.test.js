import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import iconv from 'iconv-lite';
import { discover } from '../../dist/cli/batch/discover.js';
import { readStored } from '../../dist/cli/batch/stored-file.js';
import { compoundFile, developerFolder, worksFile, worksStreams } from '../import/containers.js';
import { archiveOf, commentTable, exportedList, listing, put, rungs, zip } from './archive.js';

const LIST = listing('LD X0 / OUT Y0');
const [Q, FX] = ['QCPU (Q mode) Q06H', 'FXCPU FX3U/FX3UC'];
const posix = process.platform === 'linux' ? test : test.skip;

const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
const developer = () => Object.fromEntries(developerFolder({}).map(({ path, bytes }) => [path.slice(6), bytes]));
const find = (t, files) => discover(archiveOf(t, files).archive);
const paths = ({ projects }) => projects.map(({ path }) => path);
const members = ({ projects }) =>
  Object.fromEntries(projects.map(({ path, files }) => [path, files.map((file) => file.path.split('/').at(-1))]));

/** Changes each header of the index of a zip. */
function withIndex(bytes, change) {
  for (let at = bytes.indexOf('PK\x01\x02'); at >= 0; at = bytes.indexOf('PK\x01\x02', at + 4))
    change(bytes.subarray(at));
  return bytes;
}

test('native projects are found by content, also inside each other, and other files are counted', async (t) => {
  const found = await find(t, {
    ...inFolder('press', developer()),
    ...inFolder('press/old/2009', developer()),
    'press/Resource/upgrade.gxw': worksFile({})[0].bytes,
    ...inFolder('oven', { ...worksStreams({}), 'Project.gd2': '' }),
    'oven/line.gxw.bak': worksFile({})[0].bytes,
    'renamed.dat': zip({ '_Project.txc': '' }),
    'empty.gx3': '',
    'manual.doc': compoundFile({ WordDocument: Buffer.from('text') }),
    'Thumbs.bin': compoundFile({ Catalog: Buffer.from('text') }),
    'parts.xlsx': zip({ '[Content_Types].xml': '', 'a.txt': LIST }),
    'notes.txt': 'END\n',
    'log.csv': 'time,value\n1,2\n',
    'old.7z': Buffer.from('377abcaf271c'.padEnd(200, '0'), 'hex'),
    '.git/a.txt': LIST,
    '~$line.gxw': '',
  });
  t.deepEqual(
    found.projects.map(({ path, format }) => `${path}: ${format}`),
    [
      'empty.gx3: GX Works3',
      'oven: GX Works2',
      'oven/line.gxw.bak: GX Works2',
      'press: GX Developer',
      'press/old/2009: GX Developer',
      'press/Resource/upgrade.gxw: GX Works2',
      'renamed.dat: GX Works3',
    ],
  );
  t.is(members(found).press.length, members(found)['press/old/2009'].length);
  t.deepEqual(found.notOpened, [{ path: 'old.7z', reason: 'an archive in 7z format' }]);
  t.is(found.unrelatedFiles, 5);
});

test('lists are one project only where title and CPU say so, and never with a copy', async (t) => {
  const found = await find(t, {
    'q/MAIN.csv': exportedList('Line', Q, rungs(0, 9)),
    'q/SUB.csv': exportedList('Line', Q, rungs(100, 9)),
    'q/COMMENT.csv': commentTable('Line'),
    'copies/MAIN.csv': exportedList('Line', Q, rungs(0, 9)),
    'copies/MAIN - Copy.csv': exportedList('Line', Q, rungs(200, 9)),
    'copies/MAIN2.csv': exportedList('Line', Q, rungs(100, 9)),
    'copies/yesterday.csv': exportedList('Line', Q, rungs(0, 10)),
    'two/A.csv': exportedList('Oven', Q, rungs(0, 2)),
    'two/B.csv': exportedList('Press', Q, rungs(9, 2)),
    'two/C.csv': commentTable('Press'),
    'two/D.csv': commentTable('Mixer'),
    'fx/lift.csv': exportedList('Untitled', FX, rungs(0, 2)),
    'fx/lift_comments.csv': commentTable('Untitled'),
    'fx/saw.csv': exportedList('Untitled', FX, rungs(9, 2)),
    'apart/ladder/MAIN.csv': exportedList('Saw', Q, rungs(0, 2)),
    'apart/comments/COMMENT.csv': commentTable('Saw'),
    'texts/a.txt': LIST,
    'texts/b.txt': LIST,
  });
  t.deepEqual(members(found), {
    'apart/ladder': ['MAIN.csv', 'COMMENT.csv'],
    'copies/MAIN - Copy.csv': ['MAIN - Copy.csv'],
    'copies/MAIN.csv': ['MAIN.csv', 'MAIN2.csv'],
    'copies/yesterday.csv': ['yesterday.csv'],
    'fx/lift.csv': ['lift.csv', 'lift_comments.csv'],
    'fx/saw.csv': ['saw.csv'],
    q: ['MAIN.csv', 'SUB.csv', 'COMMENT.csv'],
    'texts/a.txt': ['a.txt'],
    'texts/b.txt': ['b.txt'],
    'two/A.csv': ['A.csv'],
    'two/B.csv': ['B.csv', 'C.csv'],
  });
  t.deepEqual(
    found.notOpened.map(({ path }) => path),
    ['two/D.csv'],
  );
});

test('lists with no title of their own, revisions and backups stay apart', async (t) => {
  const rewritten = rungs(0, 9).replaceAll('LD M', 'LDI M');
  const found = await find(t, {
    'untitled/Oven.csv': exportedList('(Untitled Project)', Q, rungs(0, 9)),
    'untitled/Saw.csv': exportedList('(Untitled Project)', Q, rungs(100, 9)),
    'named/Copy of MAIN.csv': exportedList('Line', Q, rungs(0, 9)),
    'named/MAIN_2019.csv': exportedList('Line', Q, rungs(100, 9)),
    'named/MAIN_old.csv': exportedList('Line', Q, rungs(200, 9)),
    'coils/A.csv': exportedList('Line', Q, rungs(0, 9)),
    'coils/B.csv': exportedList('Line', Q, rewritten),
    'whole/BAK.csv': exportedList('Line', Q, rungs(0, 10)),
    'whole/MAIN.csv': exportedList('Line', Q, rungs(0, 9)),
    'whole/MAIN_FINALTEST.csv': exportedList('Line', Q, rungs(100, 9)),
  });
  const joined = Object.values(members(found)).filter((names) => names.length > 1);
  t.deepEqual(joined, [['MAIN.csv', 'MAIN_FINALTEST.csv']]);
  t.is(found.projects.length, 9);
});

test('a list takes no comments from another machine, a backup or a parts list', async (t) => {
  const found = await find(t, {
    'other/Oven.csv': exportedList('Oven', Q, rungs(0, 2)),
    'other/COMMENT.csv': commentTable('Saw'),
    'old/MAIN.csv': exportedList('Line', Q, rungs(0, 2)),
    'old/COMMENT.csv': commentTable('Line'),
    'old/COMMENT_old.csv': commentTable('Line'),
    'parts/MAIN.csv': exportedList('Mixer', Q, rungs(0, 2)),
    'parts/screws.csv': 'Size,Part\nM8,Hex bolt\nM10,Hex nut\n',
    'siblings/a/MAIN.csv': exportedList('', Q, rungs(0, 2)),
    'siblings/b/MAIN.csv': exportedList('', Q, rungs(9, 2)),
    'siblings/c/COMMENT.csv': commentTable(''),
    'text/pump.txt': LIST,
    'text/COMMENT.csv': commentTable('Pump'),
  });
  const joined = Object.entries(members(found)).filter(([, names]) => names.length > 1);
  t.deepEqual(Object.fromEntries(joined), { old: ['MAIN.csv', 'COMMENT.csv'], text: ['pump.txt', 'COMMENT.csv'] });
  t.is(found.notOpened.length, 4);
});

test('a damaged zip or backup is reported by its name', async (t) => {
  const found = await find(t, {
    'empty.zip': '',
    'line.gxw.bak': worksFile({})[0].bytes.subarray(0, 5),
    'with-document.zip': zip({ mimetype: '', 'a.txt': LIST }),
  });
  t.deepEqual(paths(found), ['empty.zip', 'with-document.zip/a.txt']);
  t.like(found.notOpened, [{ path: 'line.gxw.bak' }]);
});

test('a whole ST file is a project, and bodies are one with their label tables', async (t) => {
  const found = await find(t, {
    'iec/a.st': 'PROGRAM A VAR x : BOOL; END_VAR x := TRUE; END_PROGRAM\n',
    'iec/b.txt': `PROGRAM B\nVAR x : BOOL; END_VAR\n${'x := TRUE;\n'.repeat(5000)}END_PROGRAM\n`,
    'works/Main.st': 'Lamp := TRUE;\n',
    'works/Pump.st': 'Lamp := FALSE;\n',
    'works/Global.csv': 'Class,Label Name,Data Type\nVAR_GLOBAL,Lamp,BOOL\n',
  });
  t.deepEqual(members(found), {
    'iec/a.st': ['a.st'],
    'iec/b.txt': ['b.txt'],
    works: ['Main.st', 'Pump.st', 'Global.csv'],
  });
});

test('a long list in UTF-16 or a code page is known by its start', async (t) => {
  const text = exportedList('搬送ライン', Q, rungs(0, 2000));
  const found = await find(t, { 'a/x.csv': iconv.encode(text, 'utf-16'), 'b/x.csv': iconv.encode(text, 'shift_jis') });
  t.deepEqual(paths(found), ['a/x.csv', 'b/x.csv']);
});

test('zips are read in zips, with names in a code page, and no name leads upwards', async (t) => {
  const name = iconv.encode('搬送装置の起動', 'shift_jis');
  const stand = '#'.repeat(name.length);
  const legacy = zip({ [`${stand}/a.txt`]: LIST }).toString('latin1');
  const found = await find(t, {
    'backup.zip': zip({
      'inner.zip': Buffer.from(legacy.replaceAll(stand, name.toString('latin1')), 'latin1'),
      '../../up.txt': LIST,
      '/up.txt': LIST,
      'dos\\b.txt': LIST,
      '__MACOSX/._a.txt': LIST,
      ...inFolder('press', developer()),
    }),
  });
  t.deepEqual(paths(found), [
    'backup.zip/dos/b.txt',
    'backup.zip/inner.zip/搬送装置の起動/a.txt',
    'backup.zip/press',
    'backup.zip/up (2).txt',
    'backup.zip/up.txt',
  ]);
  t.is(readStored(found.projects[1].files[0]).toString(), LIST);
});

test('a zip that is locked, damaged, too deep or too large is a row with its cause', async (t) => {
  let deep = zip({ 'a.txt': LIST });
  for (let level = 0; level < 8; level++) deep = zip({ 'z.zip': deep });
  const { projects } = await find(t, {
    'cut.zip': zip({ 'a.txt': LIST }).subarray(0, 60),
    'deep.zip': deep,
    'huge.zip': withIndex(zip({ 'a.txt': LIST }), (header) => header.writeUInt32LE(2 ** 31, 24)),
    'locked.zip': withIndex(zip({ 'a.txt': LIST }), (header) => (header[8] |= 1)),
  });
  const causes = [/index cannot be read/, /more than 8 deep/, /200 times its size/, /has a password/];
  t.is(projects.length, causes.length);
  for (const [i, cause] of causes.entries()) t.regex(projects[i].refusal.message, cause);
});

test('an entry that belies its size or checksum is refused', async (t) => {
  const { projects } = await find(t, {
    'crc.zip': withIndex(zip({ 'a.gxw': LIST }), (header) => (header[16] ^= 1)),
    'size.zip': withIndex(zip({ 'a.gxw': Buffer.alloc(2 ** 20) }), (header) => header.writeUInt32LE(10, 24)),
  });
  t.throws(() => readStored(projects[0].files[0]), { message: /checksum/ });
  t.throws(() => readStored(projects[1].files[0]), { message: /cannot be unpacked/ });
});

test('the archive may be a zip, a file or a project', async (t) => {
  const { archive } = archiveOf(t, {
    'all.zip': zip({ 'a/b.txt': LIST }),
    'c.txt': LIST,
    ...inFolder('d', developer()),
  });
  t.deepEqual(paths(await discover(join(archive, 'all.zip'))), ['a/b.txt']);
  t.deepEqual(paths(await discover(join(archive, 'c.txt'))), ['c.txt']);
  t.deepEqual(paths(await discover(join(archive, 'd'))), ['.']);
});

test('earlier outputs are no inputs, but what lies among them is', async (t) => {
  const { archive } = archiveOf(t, {
    'done/gxlift.json': JSON.stringify({ format: 1, files: { 'project.st': '', 'list/MAIN.txt': '' } }),
    'done/project.st': 'PROGRAM A END_PROGRAM',
    'done/list/MAIN.txt': LIST,
    'done/original.txt': LIST,
    'out/a.txt': LIST,
  });
  t.deepEqual(paths(await discover(archive, { output: join(archive, 'out') })), ['done/original.txt']);
});

posix('links do not loop or repeat, and a name that is no UTF-8 is read', async (t) => {
  const { root, archive } = archiveOf(t, { 'b/a.txt': LIST });
  put(root, { 'elsewhere/c.txt': LIST });
  const links = { a: 'b', 'b/up': '..', above: root, self: 'self', x: '../elsewhere', y: '../elsewhere' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(archive, name));
  const folder = Buffer.concat([Buffer.from(`${archive}/`), iconv.encode('输送机启动', 'gbk')]);
  mkdirSync(folder);
  writeFileSync(Buffer.concat([folder, Buffer.from('/d.txt')]), LIST);
  t.deepEqual(paths(await discover(archive)), ['b/a.txt', 'x/c.txt', '输送机启动/d.txt']);
});
