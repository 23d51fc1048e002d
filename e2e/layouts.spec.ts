import { readFileSync } from 'node:fs';
import { continuousFile, randomVolts, recmetaFile } from '../test/parsers/phoenix/fixtures';
import { hourCard } from './support/cards';
import { expect, test } from './support/test';

const VERSION_1 = 'test/fixtures/stored/layout-1.json';

test('a layout survives a reload and applies to the next recording, where an absent channel keeps its place @both', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(hourCard()));
  await page.getByRole('treeitem', { name: 'battery' }).click();
  await page.getByRole('radio', { name: 'mV/km' }).check();
  await page.getByRole('button', { name: 'Layouts' }).click();
  await page.getByLabel('Name of the layout').fill('Morning');
  await page.keyboard.press('Enter');

  // A reload would restore the view from the link.
  await page.goto(page.url().split('#')[0]);
  await app.open(folder([continuousFile({}, randomVolts(450)), recmetaFile(['E1'])], 'next'));
  await app.expectLanes(['E1@150', 'H1@150', 'battery']);
  await expect(app.lane('E1@150')).toContainText('mV/km');
  await expect(app.lane('H1@150')).toContainText('not in this recording');
});

test('a layout of version 1 loads from a file with its board, and is saved again unchanged', async ({ app, page }) => {
  await app.openSample('Phoenix MTU');
  await page.locator('#pick-layout').setInputFiles(VERSION_1);
  await app.expectLanes(['E1@150, E2@150', 'H4@150', 'battery']);
  await expect(app.window).toHaveText('10 min in view');
  await expect((await app.panel('Values')).getByRole('listitem', { name: 'battery' })).toContainText('too low12.54 V');

  await page.getByRole('button', { name: 'Layouts' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save this view to a file' }).click();
  // The sample has no channel that tells the time.
  const { timeChannel: _, ...expected } = JSON.parse(readFileSync(VERSION_1, 'utf8'));
  expect(JSON.parse(readFileSync(await (await download).path(), 'utf8'))).toEqual(expected);

  await page.locator('#pick-layout').setInputFiles('package.json');
  await expect(page.getByText('package.json could not be loaded: it is not a Tracedrop layout.')).toBeVisible();
});

test('settings and a layout kept as version 1 are in force at the next start', async ({ app, page }) => {
  const kept = {
    'tracedrop.settings': readFileSync('test/fixtures/stored/settings-1.json', 'utf8'),
    'tracedrop.layout.Night watch': readFileSync(VERSION_1, 'utf8'),
  };
  await page.evaluate((items) => void Object.assign(localStorage, items), kept);
  await page.reload();
  await app.openSample('Phoenix MTU');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await app.expectLanes(['E1@150, E2@150', 'H4@150', 'battery']);
});

test('a layout that is kept in the spectra opens the next card in them, with their settings', async ({
  app,
  page,
  folder,
}) => {
  await app.openSample('Phoenix MTU');
  await page.keyboard.press('w');
  await page.getByLabel('Taper').selectOption('Hamming');
  await page.getByRole('button', { name: 'Layouts' }).click();
  await page.getByLabel('Name of the layout').fill('Hum');
  await page.keyboard.press('Enter');

  await page.goto(page.url().split('#')[0]);
  await app.open(folder(hourCard()));
  await expect(page.getByRole('main', { name: 'Spectra' })).toBeVisible();
  await expect(page.getByLabel('Taper')).toHaveValue('hamming');

  await page.locator('#pick-layout').setInputFiles('test/fixtures/stored/layout-3-view.json');
  await expect(page.getByRole('radio', { name: 'Coherence' })).toBeChecked();
  await page.locator('#pick-layout').setInputFiles(VERSION_1);
  await expect(page.getByRole('main', { name: 'Traces' })).toBeVisible();
});
