// Makes the pictures of docs/guides and the README from the built-in samples. Run "npm run build" first.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, expect as expectSoon } from '@playwright/test';
import { ensureChromium, QUIET_FLAGS } from './chromium.mjs';

const expect = expectSoon.configure({ timeout: 60_000 });
const browser = await chromium.launch({ executablePath: ensureChromium(), args: QUIET_FLAGS });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme: 'light' });
  const choose = (name) => page.getByRole('radio', { name, exact: true }).check();
  const save = async (name, part = page) => {
    await page.mouse.move(0, 0);
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    await part.screenshot({ path: `docs/guides/${name}.png` });
  };

  await page.goto(pathToFileURL(resolve('dist/tracedrop.html')).href);
  await page.getByRole('button', { name: 'KUM 6D6 sample' }).click();
  await expect(page.locator('.panel').getByText('Good', { exact: true })).toBeVisible();
  await save('verdict');

  await choose('Noise');
  await page.getByRole('button', { name: 'Choose a sensor…' }).click();
  for (const [name, label] of [
    ['X, Y and Z', 'Trillium Compact 120 s, on a 6D6'],
    ['H', 'HTI-04 hydrophone, 200 MΩ, on a 6D6'],
  ]) {
    const group = page.getByRole('group', { name, exact: true });
    await group.getByRole('combobox').selectOption({ label });
    await expect(group).toContainText('counts per');
  }
  await save('sensors', page.getByRole('dialog'));
  await page.keyboard.press('Escape');
  await expect(page.getByRole('figure').filter({ hasText: /Pa²|m\/s²/ })).toHaveCount(4);
  await page.evaluate(() => document.activeElement?.blur());
  await save('noise');

  await choose('Over time');
  await save('noise-over-time', page.getByRole('main'));

  await page.goto(pathToFileURL(resolve('dist/tracedrop.html')).href);
  await page.getByRole('button', { name: 'Phoenix MTU sample' }).click();
  const advice = page.getByRole('region', { name: 'Pull or leave' });
  await expect(advice).toContainText('is good to');
  await save('../screenshot');
  await choose('Sounding');
  await save('sounding');
  await page.getByLabel('Longest period needed').fill('1000');
  await page.keyboard.press('Enter');
  await expect(advice).toContainText('Leave it');
  await page.getByRole('heading', { name: 'Pull or leave' }).click();
  await save('pull-or-leave', advice);
} finally {
  await browser.close();
}
