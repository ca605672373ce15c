import test from 'ava';
import { emitPortableSt } from '../../dist/converters/emit/iec/emit.js';
import { withUnicodeNames } from '../../dist/converters/restructure/naming/unicode.js';
import { parseSt } from '../../dist/grammar/st.js';
import { checkTranslation } from '../../dist/verify/check/compare.js';
import { labelled, ladderOf } from './named.js';

const CODE = 'LD M0 / AND M1 / AND M2 / AND M3 / AND M4 / OUT M5';
const COMMENTS = { M0: '非常停止 (正常)', M1: '1番ﾎﾟﾝﾌﾟ', M2: '出', M3: '出', M4: 'Door shut', M5: '長'.repeat(40) };

test('comments in other scripts give Unicode names that are legal and unique', (t) => {
  const { globals } = labelled(ladderOf(CODE, COMMENTS)).project;
  t.deepEqual(
    globals.map(({ unicodeName }) => unicodeName),
    ['非常停止_正常', '番ポンプ_1', '出_M2', '出_M3', undefined, `${'長'.repeat(29)}_M5`],
  );
});

test('the project under its Unicode names behaves as the ladder does', (t) => {
  const ladder = ladderOf(CODE, COMMENTS);
  const { text } = emitPortableSt(withUnicodeNames(labelled(ladder).project));
  t.regex(text, /:= 非常停止_正常 AND 番ポンプ_1 AND/);
  t.is(checkTranslation(ladder, parseSt(text, 'project.st')).verdict, 'equivalent');
});

test("the user's names win over comments, also over that of another device", (t) => {
  const chosen = new Map([['M:0', 'DoorShut']]);
  const { globals } = labelled(ladderOf(CODE, COMMENTS), chosen).project;
  t.like(globals[0], { name: 'DoorShut', unicodeName: undefined });
  t.is(globals[4].name, 'DoorShut_M4');
});
