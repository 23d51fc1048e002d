import { join } from 'node:path';
import { cutCopy, OBS, stationHours } from '../test/app/core/campaign/cards';
import { batches, card, file } from '../test/parsers/gautebuoy/fixtures';
import { arrive, overview, rows } from './support/campaign';
import { byCommand, downloaded, filesIn, openDialog } from './support/exporting';
import { expect, test } from './support/test';

async function expectCommandAgrees(page, format, dropped) {
  const dialog = await openDialog(page, format);
  const files = filesIn(await downloaded(page, dialog));
  expect(await byCommand(dialog, dropped)).toEqual(files);
  await page.keyboard.press('Escape');
}

test('the command and the JSON of a copy that was dropped second use the id that it has alone', async ({
  app,
  page,
  folder,
}) => {
  const second = folder([cutCopy(OBS)], 'second');
  await app.open(folder([OBS], 'first'));
  await app.open(second);
  await expect(page.getByRole('treeitem', { name: /OBS/ })).toHaveCount(2);
  for (const format of ['CSV', 'JSON']) await expectCommandAgrees(page, format, second);
});

test('the command for the second of two copies in one folder exports that one', async ({ app, page, folder }) => {
  const both = folder([cutCopy(OBS), { ...OBS, path: 'whole-OBS.6d6' }]);
  await app.open(both);
  await page.getByRole('treeitem', { name: /OBS/ }).last().click();
  await expectCommandAgrees(page, 'CSV', both);
});

test('the command for files that were dropped loose reads them all', async ({ app, page, folder }) => {
  const files = [stationHours(0, 1), stationHours(1, 2)];
  const root = folder(files);
  const paths = files.map(({ path }) => join(root, path));
  await app.open(...paths);
  await expectCommandAgrees(page, 'CSV', paths[0]);
});

test('a card with an empty last file gets a final row, also when it is dropped twice', async ({
  app,
  page,
  address,
  folder,
}) => {
  const buoy = folder([...card(1, batches(1, 40)), file('2.DAT', new Uint8Array())]);
  await app.open(buoy);
  await app.open(buoy);
  await expect(page.getByRole('region', { name: 'Verdict' })).not.toContainText('provisional');
  await arrive(page, address);
  await overview(page);
  await expect(rows(page)).toHaveText([/Good.*100 %/]);
});

test('a layout of two visits says that it waits for the other one, and only until that is open', async ({
  app,
  page,
  address,
  folder,
}) => {
  const [early, late] = [folder([stationHours(0, 6)], 'early'), folder([stationHours(12, 20)], 'late')];
  for (const path of [early, late]) await app.open(path);
  await page.getByRole('treeitem', { name: /LHZ$/ }).first().click();
  await page.getByRole('button', { name: 'Layouts' }).click();
  await page.getByLabel('Name of the layout').fill('Both');
  await page.keyboard.press('Enter');

  await arrive(page, address);
  await app.open(late);
  await expect(page.locator('.notice')).toContainText('also shows another visit of STA');
  await expect(page.locator('.lane').last()).toContainText('its other visit is not open');
  await app.open(early);
  await expect(page.locator('.lane-names > .station-name')).toHaveText(['STA (12:00)', 'STA (00:00)']);
  expect(await page.locator('.notice').textContent()).toBe('');
});
