// Finds and starts a headless Chromium, and opens a file in it.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe', 'msedge.exe'];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const NO_CHROMIUM = 'no Chromium: put it on PATH, or set CHROMIUM to its path';

export const chromiumPath =
  process.env.CHROMIUM ??
  NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

export async function launch() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: chromiumPath, args: FLAGS });
}

/** `faults` gathers console errors, exceptions, dialogs, and each request that is not the opening of a local page. */
export async function openFile(browser, file, viewport = { width: 1400, height: 900 }) {
  const page = await browser.newPage({ viewport, offline: true });
  const faults = [];
  page.on('request', (request) => {
    if (!request.isNavigationRequest() || !request.url().startsWith('file:')) faults.push(`request: ${request.url()}`);
  });
  page.on('console', (message) => message.type() === 'error' && faults.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => faults.push(`exception: ${error.message}`));
  page.on('dialog', (dialog) => {
    faults.push(`dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  await page.goto(pathToFileURL(file).href);
  return { page, faults };
}
