import { fileOf, nth } from '../test/parsers/miniseed/fixtures';
import { recmetaFile } from '../test/parsers/phoenix/fixtures';
import { expect, test } from './support/test';

test('the toolbar offers only what the open recordings can use', async ({ app, page, folder }) => {
  const [clock, scale] = ['Clock', 'Amplitude scale'].map((name) => page.getByRole('radiogroup', { name }));
  const follow = page.getByRole('button', { name: 'Follow' });
  await app.openSample('Phoenix MTU');
  await expect(clock.or(scale)).toHaveCount(2);
  await expect(follow).toBeHidden();

  // One channel, whose times need no correction.
  await app.open(folder([fileOf([nth(0), nth(1)])]));
  await expect(follow).toBeVisible();
  await expect(clock.or(scale)).toHaveCount(0);
});

test('a recording without samples gets no spectra, filter or sound', async ({ app, page, folder }) => {
  const tools = page
    .getByRole('button', { name: /^(Filter|Listen)$/ })
    .or(page.getByRole('radio', { name: 'Spectra' }));
  await app.open(folder([recmetaFile(['E1'])], 'metadata'));
  await page.keyboard.press('w');
  await expect(page.getByText('Spectra has nothing to show for what is open.')).toBeVisible();
  await expect(tools).toHaveCount(0);
  await app.open(folder([fileOf([nth(0), nth(1)])]));
  await expect(tools).toHaveCount(3);
});

test('no letter has two meanings, the keys of the views included', async ({ app: _, page }) => {
  await page.keyboard.press('?');
  await expect(page.getByText('Spectra, or back to the traces')).toBeVisible();
  const lines = await page.getByRole('dialog').getByRole('term').allTextContents();
  const letters = lines.filter((line) => /^[A-Z]+$/.test(line)).flatMap((line) => line.split(''));
  expect(letters).toContain('W');
  expect(letters).toEqual([...new Set(letters)]);
});
