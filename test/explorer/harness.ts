import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type BrowserContextOptions, type Page } from 'playwright-core';

export const BUILT = pathToFileURL(resolve('out/explorer/index.html')).href;

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const path = process.env.CHROMIUM ?? candidates.find((candidate) => existsSync(candidate));
  if (path) return path;
  console.error('No Chromium was found; put it on PATH, or set CHROMIUM to its path.');
  process.exit(2);
}

const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ['--disable-gpu', '--disable-quic'],
});
const count = { passed: 0, failed: 0 };

/** Runs `body` in a new, offline window. Any error that the page reports fails the test. */
export async function test(
  name: string,
  body: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
) {
  const context = await browser.newContext({ offline: true, ...options });
  const page = await context.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  try {
    await body(page);
    assert.deepEqual(faults, []);
    count.passed++;
    console.log(`ok    ${name}`);
  } catch (error) {
    count.failed++;
    console.log(`FAIL  ${name}\n`, error, faults);
  }
  await context.close();
}

export async function finish() {
  await browser.close();
  console.log(`${count.passed} passed, ${count.failed} failed`);
  process.exitCode = count.failed > 0 ? 1 : 0;
}

export const reaches = (page: Page, state: string) =>
  page.waitForSelector(`#comparison[data-state=${state}]`);

export async function open(page: Page, hash = '', state = 'ready') {
  await page.goto(BUILT + hash);
  await reaches(page, state);
}

/** The errors in value, delta and gamma, once the page has settled. */
export async function errors(page: Page) {
  await reaches(page, 'ready');
  const all = await page.$$eval('.run data', (found) =>
    found.map((data) => Number(data.getAttribute('value'))),
  );
  assert.equal(all.length, 6);
  return { crankNicolson: all.slice(0, 3), chosen: all.slice(3) };
}

export const choices = (page: Page, id: string) =>
  page.$$eval(`#${id} option`, (found) => found.map((option) => option.getAttribute('value')!));
