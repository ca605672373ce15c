// Comments that look like code stay text in whatever is written.
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { XMLValidator } from 'fast-xml-parser';
import iconv from 'iconv-lite';
import { archiveOf, contentsOf, listing } from '../batch/archive.js';
import { browserTest } from '../browser/browser-test.js';
import { gxlift } from '../cli/run.js';

const COMMENTS = ['</script><script>alert(1)</script>', '*) Y0 := TRUE; (*', '*/ exit(1); /*', '=1+1', '非常停止]]>'];

function project(t, contact = 'ANI') {
  const code = COMMENTS.map((text, i) => `; statement ${text}\nLD X${i}\n${contact} M0\nOUT Y${i}\n; note ${text}`);
  const table = ['Device Name\tComment', ...COMMENTS.map((text, i) => `X${i}\t${text}`)].join('\n');
  return archiveOf(t, { 'MAIN.txt': listing(code.join('\n')), 'COMMENT.csv': table });
}

for (const target of ['iec', 'gxworks2', 'gxworks3', 'ladder', 'c', 'list']) {
  test(`in the output for ${target}`, (t) => {
    const { archive, output } = project(t);
    // The check reads or compiles the output, so a comment that became code would show here.
    t.is(gxlift('convert', archive, '-o', output, '--to', target, '--json').json.verdict, 'equivalent');
    for (const [path, bytes] of Object.entries(contentsOf(output, null)).filter(([, content]) => content)) {
      const text = iconv.decode(bytes, bytes[0] === 0xff ? 'utf-16' : 'utf-8');
      if (/\.(xml|svg|html)$/.test(path)) t.notRegex(text, /<script>/, path);
      if (/\.(xml|svg)$/.test(path)) t.true(XMLValidator.validate(text), path);
      if (!path.endsWith('.csv')) continue;
      const cells = parse(text, { delimiter: [',', '\t'], relax_column_count: true }).flat();
      t.false(
        cells.some((cell) => cell.startsWith('=')),
        path,
      );
    }
  });
}

browserTest('in the reports of convert and diff', async (t, open) => {
  const [one, other] = [project(t), project(t, 'AND')];
  gxlift('convert', one.archive, '-o', one.output);
  gxlift('diff', one.archive, other.archive, '-o', other.output);
  for (const { output } of [one, other]) {
    const page = await open(join(output, 'report.html'));
    await page.waitForFunction('!document.querySelector("[data-rung]:empty")');
    const drawn = await page.locator('svg.ladder .comment').allTextContents();
    for (const text of COMMENTS) t.true(drawn.includes(text), text);
    t.is(await page.locator('script:not([type])').count(), 0);
  }
});
