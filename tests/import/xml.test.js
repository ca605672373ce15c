import test from 'ava';
import iconv from 'iconv-lite';
import { element, printXml } from '../../dist/converters/emit/xml.js';
import { childAt, childrenAt, parseXml, readXml, rootName, textOf } from '../../dist/converters/import/xml.js';

test('order, lines and values are kept', (t) => {
  const root = parseXml('<?xml version="1.0"?>\r\n<p:a>\r\n<b n="007"/><c\n/>\n<b n=" 1e3 ">true</b></p:a>', 'f');
  t.is(root.name, 'a');
  t.deepEqual(
    root.children.map(({ name, line, contentLine }) => [name, line, contentLine]),
    [
      ['b', 3, 3],
      ['c', 3, 4],
      ['b', 5, 5],
    ],
  );
  t.deepEqual(
    childrenAt(root, 'b').map(({ attributes }) => attributes.n),
    ['007', ' 1e3 '],
  );
});

test('references are resolved once, and not in CDATA', (t) => {
  const root = parseXml('<a> &amp;lt;&#65;&#x42;<![CDATA[&lt;<b>]]><br/>x<!-- no --></a>', 'f');
  t.is(textOf(root), ' &lt;AB&lt;<b>\nx');
});

for (const [name, text, message] of [
  ['a file cut short', '<a>\n<b>\n<c/>', /^f, line 3: .*cut short/],
  ['a file cut inside a tag', '<a>\n<b c="1', /^f, line 2: .*cut short/],
  ['a wrong closing tag', '<a>\n<b></c>\n</a>', /^f, line 2: /],
  ['a second root', '<a/>\n<b/>', /^f, line 2: /],
  ['an unknown entity', '<a>\n<b>&nope;</b></a>', /^f, line 2: .*&nope;/],
  ['declared entities', '<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>', /declares entities/],
  ['endless nesting', '<a>'.repeat(20000) + '</a>'.repeat(20000), /nested/],
  ['an empty file', '', /cannot be read/],
]) {
  test(`${name} is an input error`, (t) => {
    t.is(t.throws(() => parseXml(text, 'f'), { message }).diagnostic.code, 'xml-syntax');
  });
}

test('the encoding comes from the mark or the declaration', (t) => {
  for (const [encoding, text] of [
    ['utf-16', '起動'],
    ['Shift_JIS', '起動'],
    ['ISO-8859-1', 'Tür'],
  ]) {
    const bytes = iconv.encode(`<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`, encoding);
    t.is(textOf(readXml({ path: 'f', bytes })), text);
  }
});

test('blank lines may stand before the declaration', (t) => {
  t.is(parseXml('\n\n<?xml version="1.0"?>\n<a/>', 'f').line, 4);
});

test('the root is named without parsing', (t) => {
  t.is(rootName('<?xml version="1.0"?>\n<!-- <b> -->\n<x:project a="'), 'project');
  t.is(rootName('LD X0'), undefined);
});

test('written text stays text', (t) => {
  const text = ' </b>]]>&amp; "q"\r\n\t😀 ';
  const written = printXml(element('a', { no: undefined }, [false, element('b', { text }, `${text}\x1b\ud800`)]));
  const b = childAt(parseXml(written, 'f'), 'b');
  t.is(b.attributes.text, text);
  t.is(textOf(b), `${text}␛\ufffd`);
});
