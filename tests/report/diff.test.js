import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { archiveOf, listing } from '../batch/archive.js';
import { browserTest } from '../browser/browser-test.js';
import { gxlift } from '../cli/run.js';

function revisions(t) {
  const { archive, root } = archiveOf(t, {
    'before.txt': listing('LD X0 / ANI X1 / OUT Y0 / LD X2 / OUT Y1'),
    'after.txt': listing('LD X0 / AND X1 / OUT Y0 / LD X2 / OUT Y1'),
  });
  return { sides: ['before.txt', 'after.txt'].map((name) => join(archive, name)), root };
}

browserTest('a changed rung is drawn on both sides, and links to the chart of its difference', async (t, open) => {
  const { sides, root } = revisions(t);
  t.is(gxlift('diff', ...sides, '-o', join(root, 'out')).status, 1);
  const page = await open(join(root, 'out', 'report.html'));
  t.regex(await page.textContent('#verdict .badge'), /different/);
  t.is(await page.locator('#changes article').count(), 1);
  t.is(await page.locator('#changes svg.ladder:has(rect.marked)').count(), 2);
  await page.click('#changes h3 a');
  const chart = await page.textContent(`${new URL(page.url()).hash} svg.chart`);
  t.regex(chart, /X0[^]*Y0 before\s*on[^]*Y0 after\s*off|X1[^]*Y0 before\s*off[^]*Y0 after\s*on/);
});

test('a report that stands alone is replaced unless it was edited, and never replaces an input', (t) => {
  const { sides, root } = revisions(t);
  const file = join(root, 'diff.html');
  const run = (...flags) => gxlift('diff', ...sides, '--report', ...flags).status;
  t.deepEqual([run(file), run(file)], [1, 1]);
  appendFileSync(file, 'Signed');
  t.deepEqual([run(file), run(file, '--force'), run(sides[0], '--force')], [2, 1, 2]);
});
