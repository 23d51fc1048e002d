import { readFileSync } from 'node:fs';
import { hiss, kumFile, simulate } from '../test/support/station';
import { downloaded, openDialog } from './support/exporting';
import { expect, test } from './support/test';

const choose = (page, name) => page.getByRole('radio', { name, exact: true }).check();
const plot = (page, title) => page.getByRole('group', { name: `Noise of ${title}.` });
const reading = (page) => page.getByRole('status', { name: 'Noise at the cursor' });

/** Four hours each. The last one's Y only hisses, and the first one's Z is loud in its last half hour. */
function cruise() {
  const events = [[hiss(['Z'], { size: 1e7, during: [7 / 8, 1] })], [], [], [hiss(['Y'], { size: 1e6 })]];
  return events.map((own, i) =>
    kumFile(simulate({ seed: i + 1, hours: 4, rateHz: 5, events: own }), {
      path: `OBS${i + 1}.6d6`,
      serial: `6160000${i}`,
    }),
  );
}

test('a stray curve and an odd station lead to their traces, and the view is in links and pictures @both', async ({
  app,
  page,
  folder,
}) => {
  const card = folder(cruise());
  await app.open(card);
  await choose(page, 'Noise');
  await expect(page.getByRole('figure').filter({ hasText: 'counts²/Hz · 7 windows of 1 h' })).toHaveCount(4);

  await plot(page, 'OBS1 Z').focus();
  for (let presses = 0; presses < 9; presses++) await page.keyboard.press('ArrowUp');
  await expect(reading(page)).toContainText('1 of 7 windows, 2025-03-01 09:00 to 10:00');
  await page.keyboard.press('Enter');
  await expect(app.lane('Z')).toBeVisible();
  await expect(app.window).toContainText('3 h');

  await page.keyboard.press('q');
  await choose(page, 'Over time');
  const { width, height } = await plot(page, 'OBS1 Z').boundingBox();
  await plot(page, 'OBS1 Z').hover({ position: { x: width - 70, y: height / 2 } });
  await expect(reading(page)).toContainText(/\d\d\.\d above the median · 2025-03-01 09:00 to 10:00/);

  await choose(page, 'Stations');
  await expect(page).toHaveURL(/view=noise.*shows:stations/);
  await page.reload();
  await app.open(card);
  await expect(page.getByRole('figure').filter({ hasText: '4 stations' })).toHaveCount(4);
  const { name, bytes } = await downloaded(page, await openDialog(page, 'PNG'));
  expect([name, bytes.length > 100_000]).toEqual(['OBS1-noise.png', true]);
  await page.keyboard.press('Escape');

  await plot(page, 'Y').focus();
  for (let presses = 0; presses < 5; presses++) await page.keyboard.press('ArrowUp');
  await expect(reading(page)).toContainText('OBS4: median');
  await page.keyboard.press('Enter');
  await expect(page.locator('.lane').first()).toContainText('OBS4');
});

test('a sensor gives ground units, and a report keeps the noise of a card that is closed', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(cruise().slice(1, 2)));
  await choose(page, 'Noise');
  await page.getByRole('button', { name: 'Choose a sensor…' }).click();
  const motion = page.getByRole('group', { name: 'X, Y and Z', exact: true });
  await motion.getByRole('combobox').selectOption({ label: 'Trillium Compact 120 s, on a 6D6' });
  await page.keyboard.press('Escape');
  await expect(page.getByRole('figure').filter({ hasText: '(m/s²)²/Hz' })).toHaveCount(3);
  await expect(page.getByRole('group', { name: 'Notes on the noise' })).toContainText('H: No response, so in counts.');

  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toMatch(/(m\/s²\W+windows.*){3}/);
  await page.getByRole('button', { name: /^Close / }).click();
  await page.getByRole('button', { name: /^Overview of/ }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save report' }).first().click(),
  ]);
  const report = readFileSync(await download.path(), 'utf8');
  expect([report.match(/aria-label="Noise of/g).length, report.match(/class="model"/g).length]).toEqual([4, 6]);
});

test('a layout that holds the view opens the next card with it', async ({ app, page, folder }) => {
  const [address, cards] = [page.url(), cruise()];
  await app.open(folder(cards.slice(0, 1), 'first'));
  await choose(page, 'Noise');
  await choose(page, 'Over time');
  await page.getByRole('button', { name: 'Layouts' }).click();
  await page.getByLabel('Name of the layout').fill('Hours');
  await page.keyboard.press('Enter');
  await page.goto(address);
  await app.open(folder(cards.slice(1, 2), 'second'));
  await expect(page.getByRole('radio', { name: 'Over time' })).toBeChecked();
  await expect(page.getByRole('figure').filter({ hasText: '7 windows of 1 h' })).toHaveCount(4);
});

test('it is offered only for seismometers and hydrophones', async ({ app, page }) => {
  await app.openSample('Dirfile');
  await expect(page.getByRole('radio', { name: 'Spectra' })).toBeVisible();
  await expect(page.getByRole('radio', { name: 'Noise' })).toHaveCount(0);
  await page.getByRole('button', { name: /^Close / }).click();
  await app.openSample('Gautebøye');
  await choose(page, 'Noise');
  await expect(page.getByRole('group', { name: /^Noise of Hydrophone/ })).toBeVisible();
});
