import test from 'ava';
import { parseSt } from '../../dist/grammar/st.js';
import { compare } from '../../dist/verify/check/compare.js';
import { emittedText } from '../convert/emitted.js';
import { projectOf } from '../ladder/case-project.js';

const ladder = projectOf({ cpu: 'FX3U', listing: 'LD X0 / OUT T0 K5 / LD T0 / OUT Y0 / LD X1 / OUT M7 / END' });
const edited = (edit) => parseSt(edit(emittedText(ladder)), 'project.st');
const diff = (edit, options) => compare(ladder, edited(edit), { effort: 0.1, ...options });
const withoutM7 = (text) => text.replace(/.*\bM7\b.*\n/g, '');

test('an unedited conversion gives no warning', (t) => {
  const { verdict, diagnostics } = diff((text) => text);
  t.deepEqual([verdict, diagnostics], ['equivalent', []]);
});

test('a relay removed with its rung is not equivalent, unless it is ignored', (t) => {
  t.like(diff(withoutM7), { verdict: 'inconclusive', diagnostics: [{ message: 'Only one side keeps M7.' }] });
  t.is(compare(edited(withoutM7), ladder, { effort: 0.1 }).verdict, 'inconclusive');
  t.is(diff(withoutM7, { ignore: ['M7'] }).verdict, 'equivalent');
});

test('an output that has left its terminal is named', (t) => {
  const codes = (address) => diff((text) => text.replace('AT %QX0', address)).diagnostics.map(({ code }) => code);
  t.deepEqual(['', 'AT %MX0', 'AT %QX0.0'].map(codes), [['not-wired'], ['not-wired'], []]);
});
