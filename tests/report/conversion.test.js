import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { pageOrText } from '../../dist/cli/report/fallback.js';
import { browserTest } from '../browser/browser-test.js';
import { gxlift, sample, scratch } from '../cli/run.js';

function reportOf(t, input, ...flags) {
  const folder = scratch(t);
  t.is(gxlift('convert', input, '-o', folder, '--effort', '0.1', ...flags).status, 0);
  return join(folder, 'report.html');
}

const shownRows = (page) => page.locator('.pou > .pair:visible');

browserTest('the verdict comes first, and each link leads to its place', async (t, open) => {
  const page = await open(reportOf(t, sample('pump-station')));
  const sections = await page.$$eval('main > section', (all) => all.map(({ id }) => id));
  t.deepEqual(sections.slice(0, 3), ['verdict', 'manual', 'program']);
  t.regex(await page.textContent('#verdict'), /equivalent[^]*100\.0%/);
  const targets = await page.$$eval('a[href^="#"]', (links) => links.map(({ hash }) => hash.slice(1)));
  const ids = await page.$$eval('[id]', (all) => all.map(({ id }) => id));
  t.deepEqual(
    targets.filter((id) => !ids.includes(id)),
    [],
  );
  const { height } = page.viewportSize();
  await page.click('nav >> text=Blocks');
  await page.waitForFunction(
    ([heading, most]) => heading.getBoundingClientRect().top < most,
    [await page.$('#blocks h2'), height / 2],
  );
  await page.click('#blocks div:has(> h3:text-is("Pump")) a >> nth=0');
  t.regex(await page.textContent(new URL(page.url()).hash), /X010[^]*Pump1\(/);
});

browserTest('the program and the cross-reference are searched and filtered', async (t, open) => {
  const page = await open(reportOf(t, sample('pump-station')));
  const all = await shownRows(page).count();
  await page.fill('#find-rung', 'ｘ5');
  t.regex(await shownRows(page).first().textContent(), /X005[^]*Mains healthy[^]*IN := MainsHealthy/);
  for (const text of await shownRows(page).allTextContents()) t.regex(text, /X005/);
  await page.fill('#find-rung', 'supply settle');
  t.is(await page.textContent('#rungs-shown'), `1 of ${all}`);

  await page.fill('#find-rung', '');
  await page.selectOption('#filter-rungs', 'block');
  const extracted = await shownRows(page).allTextContents();
  t.true(extracted.length >= 4 && extracted.every((text) => text.includes('Extracted into')));

  await page.fill('#find-device', 'x005');
  t.like(await page.locator('#devices td').allTextContents(), ['X5', 'MainsHealthy', 'Mains healthy', '']);
  // That rung is filtered out, and a link to it must show it again.
  await page.click('#devices a >> nth=0');
  await page.locator(new URL(page.url()).hash).waitFor();
  t.is(await shownRows(page).count(), all);
});

browserTest('on paper every rung is drawn, whatever the filter, and there is a place to sign', async (t, open) => {
  const page = await open(reportOf(t, sample('press-line')));
  await page.fill('#find-rung', 'no such thing');
  await page.evaluate('dispatchEvent(new Event("beforeprint"))');
  await page.emulateMedia({ media: 'print' });
  t.is(await page.locator('.pair[hidden], [data-rung]:empty, nav:visible').count(), 0);
  t.true(await page.isVisible('.sign-off'));
});

for (const target of ['gxworks2', 'gxworks3', 'ladder', 'c', 'list']) {
  test(`the report for ${target} has the code beside its rung`, (t) => {
    const text = readFileSync(reportOf(t, sample('pump-station'), '--to', target), 'utf8');
    const row = text.split('class="pair lazy"').find((one) => one.includes('Load the default settings'));
    t.regex(row, /data-rung[^]*class="code"[^]*3500/);
  });
}

test('a fault in making a report leaves the result as text', (t) => {
  const page = pageOrText('Line', 'Verdict: <different>', () => JSON.parse(''));
  t.regex(page, /could not be made[^]*Verdict: &lt;different&gt;/);
});
