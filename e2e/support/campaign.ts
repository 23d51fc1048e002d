import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';

export const rows = (page) => page.getByRole('table', { name: 'Recordings' }).locator('tbody tr');
export const notes = (page) =>
  rows(page)
    .getByRole('textbox')
    .evaluateAll((all) => all.map(({ value }) => value));
export const stored = (page) => page.evaluate(() => JSON.stringify(localStorage));

/** Opens an address in a page that has nothing open. The page takes drops only once it has started. */
export async function arrive(page, address) {
  await page.goto('about:blank');
  await page.goto(address);
  await expect(page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
}

export async function overview(page) {
  await page
    .getByRole('radio', { name: 'Overview' })
    .or(page.getByRole('button', { name: /^Overview of/ }))
    .click();
}

export async function campaignMenu(page, name) {
  await page.getByRole('button', { name: 'Campaign', exact: true }).click();
  await page.getByRole('button', { name }).click();
}

export async function saveCampaign(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), campaignMenu(page, 'Save to a file')]);
  return readFileSync(await download.path());
}

export async function mergeCampaign(page, buffer) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), campaignMenu(page, 'Load and merge')]);
  await chooser.setFiles({ name: 'theirs.json', mimeType: 'application/json', buffer });
}
