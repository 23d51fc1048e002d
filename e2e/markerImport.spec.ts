import { audit } from './support/audit';
import { importText, notes } from './support/markers';
import { expect, test } from './support/test';
import { toneCard } from './support/toneCard';

const markers = (page) => page.getByRole('list', { name: 'Markers' }).getByRole('listitem');
const notice = (page) => page.locator('.notice');

test.beforeEach(async ({ app, folder }) => {
  await app.open(folder(toneCard()));
  await app.panel('Markers');
});

test('lists keep their time of day and their notes, and the page says how it read them @both', async ({ page }) => {
  const lists = [
    ['Date,Arrival time,Phase\n2024-05-10,12:00:10,P', 'Time from Date and Arrival time; note from Phase.'],
    ['Date,UTC,Note\n2024-05-10,12:00:20,wind', 'Time from Date and UTC; note from Note.'],
    ['Date,Time (hh:mm:ss)\n10-May-2024,12:00:30', 'Time from Date and Time (hh:mm:ss).'],
    ['Year,Month,Day,Hour,Min,Sec,Remarks,Depth\n2024,5,10,12,0,40,felt,35', 'note from Remarks; Depth left out.'],
    [
      'Start date,Start time,End date,End time\n2024-05-10,12:00:50,2024-05-10,12:01:50',
      'end from End date and End time.',
    ],
  ];
  for (const [text, reading] of lists) {
    await importText(page, text);
    await expect(notice(page)).toContainText(reading);
  }
  await expect(markers(page)).toHaveText([/12:00:10/, /12:00:20/, /12:00:30/, /12:00:40/, /12:00:50 1 min/]);
  expect(await notes(page)).toEqual(['P', 'wind', '', 'felt', '']);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(markers(page)).toHaveCount(4);
});

test('a list that can be read in two ways adds nothing until the user has chosen', async ({ page }) => {
  const list =
    'Date,Local time,Phase,Depth\n10/05/2024,14:01:00,P,35\n10/05/2024,14:02:00,<b>S</b>,35\n10/05/2024,,?,35';
  const dialog = page.getByRole('dialog', { name: 'Markers from list.csv' });
  await importText(page, list);
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain('marker');

  await importText(page, list);
  await expect(dialog).toContainText('The dates fit with the day or with the month first.');
  await expect(dialog).toContainText('No time could be read in line 4.');
  const preview = dialog.getByRole('table', { name: 'The first markers' });
  await dialog.getByRole('radio', { name: 'Month first' }).check();
  await expect(preview).toContainText('2024-10-05 14:01:00');
  await dialog.getByRole('radio', { name: 'Day first' }).check();
  await dialog.getByLabel('Times without a zone are in').fill('CEST');
  await expect(dialog.getByRole('button', { name: /^Import/ })).toBeDisabled();
  await dialog.getByLabel('Times without a zone are in').fill('+2');
  await dialog.getByLabel('Depth is').selectOption('Note');
  await expect(preview).toContainText('2024-05-10 12:01:00');
  await audit(page, 'marker import');
  await dialog.getByRole('button', { name: 'Import 2 markers' }).click();
  await expect.poll(() => notes(page)).toEqual(['P, Depth 35', '<b>S</b>, Depth 35']);
});

test('a list that was read at once can be read again, and a note typed since stays', async ({ page }) => {
  await importText(page, 'Time,Phase,Picker\n2024-05-10 12:01,P,Ana\n2024-05-10 12:02,S,Bo');
  await page.getByLabel('Note at 2024-05-10 12:02:00').fill('mine');
  await page.getByRole('button', { name: 'Change how list.csv was read' }).click();
  await page.getByLabel('Picker is').selectOption('Left out');
  await page.getByRole('button', { name: 'Import 2 markers' }).click();
  await expect.poll(() => notes(page)).toEqual(['P', 'mine', 'S']);
});
