import test from 'ava';
import { html, jsonData, pathLink } from '../../dist/cli/html/markup.js';

test('a template escapes text, and leaves markup as it is', (t) => {
  const inner = html`<b>${'a&b'}</b>`;
  t.is(
    html`<p title="${`"'`}">${['<i>', inner, 0, false]}</p>`.text,
    '<p title="&quot;&#39;">&lt;i&gt;<b>a&amp;b</b>0</p>',
  );
});

test('a path cannot become a scheme or a fragment', (t) => {
  t.is(pathLink('javascript:x/a#b?.html'), 'javascript%3Ax/a%23b%3F.html');
});

test('data cannot end its script element', (t) => {
  const value = ['</script><!--<script>'];
  const [, json] = /^<script[^>]*>([^<]*)<\/script>$/.exec(jsonData('data', value).text);
  t.deepEqual(JSON.parse(json), value);
});
