import { audit } from './support/audit';
import { flight, START_S } from './support/flights';
import { expect, test } from './support/test';

test('each value of a crowded overlay is in sight and names its station, and such screens pass the audit', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(flight({ level: 1000 }), 'site'));
  await app.open(folder(flight({ start: START_S + 1, level: 2000 }), 'remote'));
  for (const name of ['volts', 'temp']) await page.getByRole('treeitem', { name, exact: true }).first().click();
  await app.expectLanes(['volts', 'current', 'temp', 'volts', 'temp']);
  await app.panel('Values');
  await audit(page, 'two stations');

  for (let lanes = 5; lanes > 1; lanes--) {
    await expect(page.locator('.lane')).toHaveCount(lanes);
    await page.locator('.lane').last().press('m');
  }
  await app.drawn();
  await app.hover('volts, current, temp, volts, temp', 0.5);
  const values = page.locator('.lane-readout > span');
  await expect(values).toHaveText([
    /^1: remote volts 2/,
    /^2: remote current 2/,
    /^3: remote temp 2/,
    /^4: site volts 1/,
    /^5: site temp 1/,
  ]);
  for (const value of await values.all()) await expect(value).toBeInViewport({ ratio: 1 });
  const menu = page.getByRole('button', { name: '5 curves' });
  await expect(menu).toBeInViewport({ ratio: 1 });
  expect((await menu.boundingBox()).height).toBeLessThan(24);
  await audit(page, 'crowded overlay');
  await menu.click();
  await audit(page, 'list of curves');
  await page.keyboard.press('Escape');

  await app.open(folder(flight({ start: START_S + 2 }), 'third'));
  for (const name of ['remote', 'third']) await page.getByRole('treeitem', { name, exact: true }).click();
  await expect(page.getByRole('note')).toContainText('not of this recording');
  await audit(page, 'not plotted');
});
