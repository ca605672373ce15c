import test from 'ava';
import { printWorksBody } from '../../dist/converters/emit/st/works-body.js';
import { parseWorksBody } from '../../dist/grammar/st.js';

const parsed = (text, dialect = 'gxworks2') =>
  JSON.parse(JSON.stringify(parseWorksBody(text, 'body', dialect), (key, value) => (key === 'at' ? undefined : value)));

for (const [text, dialect] of [
  ['a := b AND (c AND d) OR NOT (e XOR f); a := b - (c - d) * -2;'],
  ['x := (-2.0) ** y; x := -y ** 2; x := (-y) ** 2;'],
  ['(* two\n  lines (* and a second opening *)\n(**)\nIF a THEN (* why *)\nb := K-1; (* beside *)\nEND_IF;'],
  ['CASE n OF\n(* first *)\n1, 3..5: a := HFF;\n(* second *)\n7: ;\nELSE RETURN; END_CASE;'],
  ['FOR i := 9 TO 0 BY -1 DO WHILE D0.5 DO REPEAT EXIT; UNTIL K4M0 = U0\\G1 END_REPEAT; END_WHILE; END_FOR;'],
  ['t(IN := 起動, PT := T#1m30s, Q := a[i, 2].b); s := "it\'s $"5$$$""; TO(TRUE, D0Z1, 0, 1, 16#F);'],
  ['// a *) b\nD0:D := E1.5; /* c */ t(Q => a);', 'gxworks3'],
]) {
  test(`prints and parses ${JSON.stringify(text)}`, (t) => {
    const printed = printWorksBody(parseWorksBody(text, 'body', dialect ?? 'gxworks2'));
    t.deepEqual(parsed(printed, dialect), parsed(text, dialect));
  });
}

test('in GX Works a power binds tighter than a sign', (t) => {
  t.deepEqual(parsed('x := -y ** 2;'), parsed('x := -(y ** 2);'));
});
