import { join } from 'node:path';
import { browserTest } from '../browser/browser-test.js';
import { archiveOf, batch, listing, rungs, zip } from './archive.js';

const ODD = 'z.zip/<script>alert(1)<x> #1 100%.txt';

browserTest('the index sorts, filters and links to the reports, and names stay text', async (t, open) => {
  const folders = archiveOf(t, {
    'a.txt': listing(rungs(0, 50)),
    'broken.gxw': 'no project',
    'copy.txt': listing(rungs(0, 50)),
    'z.zip': zip({ [ODD.slice(6)]: listing(rungs(100, 1), 'Q02') }),
    '搬送 #2/主.txt': listing(rungs(200, 4)),
  });
  await batch(folders);
  const page = await open(join(folders.output, 'index.html'));
  const shown = () =>
    page.$$eval('#project-table tbody tr:not([hidden]) td:first-child', (cells) =>
      cells.map((cell) => cell.firstChild.textContent),
    );
  t.deepEqual(await shown(), ['a.txt', 'broken.gxw', 'copy.txt', ODD, '搬送 #2/主.txt']);

  await page.click('th >> text=Instructions');
  t.deepEqual(await shown(), ['a.txt', 'copy.txt', '搬送 #2/主.txt', ODD, 'broken.gxw']);
  await page.click('th >> text=Instructions');
  t.deepEqual(await shown(), [ODD, '搬送 #2/主.txt', 'a.txt', 'copy.txt', 'broken.gxw']);

  await page.selectOption('[name=cpu]', 'FX3U');
  await page.check('#distinct');
  t.deepEqual(await shown(), ['搬送 #2/主.txt', 'a.txt']);
  t.is(await page.textContent('#shown'), '2 of 5 projects match the filter.');
  await page.click('[data-obstacle=unreadable-input]');
  t.deepEqual(await shown(), ['broken.gxw']);
  await page.selectOption('[name=obstacle]', '');
  await page.fill('#search', '搬送 ｆｘ3');
  t.deepEqual(await shown(), ['搬送 #2/主.txt']);

  await page.click('nav >> text=Duplicates');
  t.regex(await page.textContent('#groups'), /a\.txt\s*duplicate: copy\.txt/);
  await page.click('#project-table tr:not([hidden]) a');
  t.true(decodeURIComponent(page.url()).endsWith('/搬送 #2/主.txt/report.html'));
  t.regex(await page.textContent('body'), /equivalent/);
});
