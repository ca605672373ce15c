// How soon the report of a large project can be used in a browser.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { chromiumPath, launch, NO_CHROMIUM, openFile } from '../browser/chromium.js';
import { median } from '../corpus/figures.js';
import { corpusProjects } from '../corpus/projects.js';
import { generated, scratchFolder, titleOf } from './inputs.js';
import { MAIN, runNode } from './processes.js';

const RUNS = 3;

/** From opening a tab until a link has led to a drawn rung and the cross-reference has answered a search. */
async function secondsToUse(browser, file) {
  const started = performance.now();
  const { page, faults } = await openFile(browser, file);
  await page.click('nav >> text=Program');
  await page.locator('svg.ladder').first().waitFor();
  const shown = await page.textContent('#devices-shown');
  await page.fill('#find-device', 'M1');
  await page.locator('#devices-shown').filter({ hasNotText: shown }).waitFor();
  const seconds = (performance.now() - started) / 1000;
  await page.close();
  if (faults.length) throw new Error(faults[0]);
  return seconds;
}

export default async function* (corpus) {
  if (!chromiumPath) return yield { figure: 'skipped', value: NO_CHROMIUM };
  const real = corpus ? corpusProjects(corpus).sort((a, b) => b.instructions - a.instructions) : [];
  const browser = await launch();
  try {
    for (const project of corpus ? [real[0], real.find(({ plain }) => plain)] : [generated(20_000)]) {
      const file = join(scratchFolder(), 'report.html');
      runNode([MAIN, 'convert', project.path, '-o', join(file, '..'), '--json'], [0, 1, 3]);
      const runs = [];
      while (runs.length < RUNS) runs.push(await secondsToUse(browser, file));
      const value = `${median(runs).toFixed(2)} s, ${(statSync(file).size / 2 ** 20).toFixed(1)} MB`;
      yield { figure: `${titleOf(project)}, usable within 2 s`, value, ok: median(runs) <= 2 };
    }
  } finally {
    await browser.close();
  }
}
