import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { App } from './support/app';
import { audit } from './support/audit';
import { expect, test } from './support/test';
import { toneCard } from './support/toneCard';

const warning = (page) => page.getByRole('status', { name: 'Storage' });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const timesAsked = (page) => page.evaluate(() => window.timesAsked);

/** Reloads into a browser that gives this answer, and counts how often it is asked. */
async function answer(page, granted) {
  await page.addInitScript((granted) => {
    window.timesAsked = 0;
    StorageManager.prototype.persist = async () => ++window.timesAsked && granted;
  }, granted);
  await page.reload();
}

const MAKE = {
  'a note': (page) => page.getByLabel(/^Note on/).fill('Flag lost'),
  'a marker': (page) => button(page, 'Mark').click(),
  async 'a layout'(page) {
    await page.getByRole('button', { name: /^Layouts/ }).click();
    await page.getByLabel('Name of the layout').fill('Morning');
    await page.keyboard.press('Enter');
  },
  async 'a threshold'(page) {
    await page.getByRole('button', { name: 'Thresholds' }).click();
    await page.getByRole('dialog').getByRole('textbox').first().fill('7');
    await page.keyboard.press('Tab');
  },
};

for (const [what, make] of Object.entries(MAKE))
  test(`${what} asks for persistent storage, which an opened card does not`, async ({ app, page, folder }) => {
    await answer(page, true);
    await app.open(folder(toneCard()));
    await expect.poll(() => page.evaluate(() => localStorage.length)).toBeGreaterThan(0);
    expect(await timesAsked(page)).toBe(0);
    await make(page);
    await expect.poll(() => timesAsked(page)).toBe(1);
    await expect(warning(page)).toBeEmpty();
  });

test('a refusal is told once, and leads to the campaign file @both', async ({ app, page, folder }) => {
  await answer(page, false);
  await app.open(folder(toneCard()));
  await MAKE['a note'](page);
  await expect(warning(page)).toContainText('The browser may delete your work');
  await expect(page.getByLabel(/^Note on/)).toBeFocused();
  await app.hover('E1@150', 0.5);
  await audit(page, 'storage refused');

  await warning(page).getByRole('button').click();
  await audit(page, 'storage advice');
  const saving = page.waitForEvent('download');
  await button(page, 'Save the campaign to a file').click();
  expect(readFileSync(await (await saving).path(), 'utf8')).toContain('Flag lost');
  await page.keyboard.press('Escape');
  await MAKE['a marker'](page);
  await expect(warning(page)).toBeEmpty();
  expect(await timesAsked(page)).toBe(1);
  const told = readFileSync('test/fixtures/stored/persistence-1.json', 'utf8').trim();
  expect(await page.evaluate(() => localStorage.getItem('tracedrop.persistence'))).toBe(told);

  // The browser may agree at a later visit, so it is asked again. The advice is still there for who looks.
  await page.reload();
  await app.open(folder(toneCard()));
  await MAKE['a marker'](page);
  await page.locator('.offline-status button').click();
  await expect(page.getByRole('dialog')).toContainText('has not agreed to keep it');
  await expect(page.locator('.storage-warning')).toBeEmpty();
});

test('a browser that cannot be asked counts as refusing', async ({ app, page }) => {
  await page.evaluate(() => delete Navigator.prototype.storage);
  await app.openSample('KUM 6D6');
  await MAKE['a marker'](page);
  await expect(warning(page)).toContainText('The browser may delete your work');
});

test('with site data blocked, the page says so at once, and still judges a card @both', async ({
  address,
  folder,
  launchOptions,
}) => {
  const bytes = JSON.stringify({ profile: { default_content_setting_values: { cookies: 2 } } });
  const profile = folder([{ path: 'Default/Preferences', bytes }], 'profile');
  const context = await chromium.launchPersistentContext(profile, launchOptions);
  try {
    const page = await context.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    await page.goto(address);
    await expect(warning(page)).toContainText('The browser blocks storage');
    await new App(page).open(folder(toneCard()));
    await expect(page.getByLabel('Verdict', { exact: true })).toContainText('Good');
    expect(faults).toEqual([]);
  } finally {
    await context.close();
  }
});
