import test from 'ava';
import { commonPart, nameOf, phraseOf, subjectOf, textOf } from '../../dist/converters/restructure/naming/phrases.js';

const common = (...comments) => commonPart(comments.map(phraseOf));

test('the common part leaves out what differs, and the marks of numbering', (t) => {
  t.is(nameOf(common('Pump 1 start', 'PUMP 2 START')), 'PumpStart');
  t.is(nameOf(common('No.1 fan overload', 'No.2 fan overload')), 'FanOverload');
  t.is(nameOf(common('S1異常', 'S2異常')), 'Fault');
  t.is(nameOf(common('Bơm 1 chạy', 'Bơm 2 chạy')), 'BomChay');
});

test('comments without spaces are compared by characters, and half-width kana equal full-width', (t) => {
  t.is(textOf(common('甲站矽油噴嘴', '乙站矽油噴嘴')), '站矽油噴嘴');
  t.is(nameOf(common('ｸﾗﾝﾌﾟ1', 'クランプ2')), 'Clamp');
  t.is(nameOf(common('1번 실린더전진', '2번 실린더전진')), 'CylinderForward');
});

test('the glossary names nothing that it reads only in part', (t) => {
  t.is(nameOf(common('矽油1停止', '矽油2停止')), '');
  t.deepEqual(common('クランプ', 'アンクランプ'), []);
});

test('a name never drops a negation', (t) => {
  t.deepEqual(common('Door not closed', 'Door closed'), []);
  t.deepEqual(common('工件未到位', '工件到位'), []);
});

test('the subject is the longest run of words in most comments', (t) => {
  t.is(textOf(subjectOf(['Start pump 1', 'Pump 1 fault', 'Mains healthy'].map(phraseOf))), 'pump 1');
  t.deepEqual(subjectOf(['Start', 'Fault'].map(phraseOf)), []);
});
