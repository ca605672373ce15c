// Tests that run in a browser. Those of one file share it.
import test from 'ava';
import { chromiumPath, launch, NO_CHROMIUM, openFile } from './chromium.js';

let browser;
test.after.always(async () => (await browser)?.close());

/** `run(t, open)`: `open(file)` gives a Playwright page. Any request, console error or dialog fails the test. */
export function browserTest(title, run) {
  if (!chromiumPath) return test.serial.skip(`${title} (${NO_CHROMIUM})`, () => {});
  test.serial(title, async (t) => {
    const opened = [];
    await run(t, async (file) => {
      opened.push(await openFile(await (browser ??= launch()), file));
      return opened.at(-1).page;
    });
    for (const { page, faults } of opened) {
      await page.close();
      t.deepEqual(faults, []);
    }
  });
}
