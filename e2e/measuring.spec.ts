import { readFileSync } from 'node:fs';
import { continuousFile, randomVolts } from '../test/parsers/phoenix/fixtures';
import { importText, notes } from './support/markers';
import { toneAt, toneCard } from './support/toneCard';
import { expect, test } from './support/test';

const E1 = 'E1@150';

async function clickAt(app, share, options) {
  const { x, y } = await app.pointOf(E1, share);
  await app.page.mouse.click(x, y, options);
}

test('cursors snap to samples, and the figures between them are exact and can be copied', async ({
  app,
  page,
  folder,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.open(folder(toneCard()));
  await app.goTo('12:00:11 to 12:00:11.4');
  const panel = await app.panel('Measure');
  await clickAt(app, 0.253);
  await clickAt(app, 0.5);
  const [from, to] = [await app.pointOf(E1, 0.5), await app.pointOf(E1, 0.765)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
  await expect(panel.getByLabel('Cursor A')).toHaveValue('2024-05-10 12:00:11.1');
  await expect(panel.getByLabel('Time between the cursors')).toHaveText('0.206667 s, 4.839 Hz');
  await expect(panel.getByRole('group', { name: 'Measurements' })).toHaveAttribute('aria-busy', 'false');
  await expect(panel.getByRole('group', { name: `Figures of ${E1}` })).toContainText('Count32');

  await panel.getByRole('button', { name: 'Copy' }).click();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  const [names, cells] = copied.split('\n').map((line) => line.split('\t'));
  const values = Array.from({ length: 32 }, (_, i) => toneAt(1515 + i));
  const mean = (of) => values.reduce((sum, value) => sum + of(value), 0) / values.length;
  expect(Object.fromEntries(names.map((name, i) => [name, Number(cells[i]) || cells[i]]))).toMatchObject({
    Channel: E1,
    Unit: 'V',
    B: '2024-05-10T12:00:11.306667Z',
    'B − A': values.at(-1) - values[0],
    Min: Math.min(...values),
    Max: Math.max(...values),
    Mean: expect.closeTo(mean(Number), 14),
    RMS: expect.closeTo(Math.sqrt(mean((value) => value ** 2)), 14),
    'Std. dev.': expect.closeTo(Math.sqrt(mean((value) => (value - mean(Number)) ** 2)), 14),
  });

  await clickAt(app, 0.1, { clickCount: 2, delay: 30 });
  await expect(app.window).toHaveText('5 min 59 s in view');
  await expect(panel.getByLabel('Cursor A')).toHaveValue('2024-05-10 12:00:11.1');
});

test('markers outlast a reload, are stepped through, and come back from their CSV @both', async ({
  app,
  page,
  folder,
}) => {
  const card = folder(toneCard());
  await app.open(card);
  await app.hover(E1, 0.8);
  await page.keyboard.press('x');
  await expect(page.getByPlaceholder('Note', { exact: true })).toBeFocused();
  await page.keyboard.type('=cow, "on the line"\n');
  await page.getByRole('button', { name: 'Cursors' }).click();
  await page.keyboard.press('Shift+X');
  await expect(page.getByPlaceholder('Note', { exact: true }).first()).toBeFocused();
  await page.keyboard.type('wind\n');

  await page.reload();
  await app.open(card);
  const panel = await app.panel('Markers');
  const kept = ['wind', '=cow, "on the line"'];
  expect(await notes(page)).toEqual(kept);
  await page.keyboard.press('k');
  await page.keyboard.press('k');
  await expect(page.getByText('Marker 2 of 2: =cow')).toBeVisible();
  await page.keyboard.press('j');
  await expect(app.window).toHaveText('3 min 19 s in view');

  const download = page.waitForEvent('download');
  await panel.getByRole('button', { name: 'Export CSV' }).click();
  const csv = readFileSync(await (await download).path(), 'utf8');
  expect(csv).toContain('2024-05-10T12:02:00.666667Z,2024-05-10T12:04:00.333333Z,wind,phoenix-');
  await panel
    .getByRole('button', { name: /^Delete the marker/ })
    .last()
    .click();
  await importText(page, csv);
  await expect(page.getByText('list.csv: 1 marker added. Already there: 1.')).toBeVisible();
  expect(await notes(page)).toEqual(kept);
});

test("imported times show on every station, also one opened later, and a station's own markers on none other", async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(toneCard()));
  await page.keyboard.press('x');
  await expect(page.getByPlaceholder('Note', { exact: true })).toBeFocused();
  await page.keyboard.type('mine\n');
  await importText(
    page,
    'Time;Mag;Place\r\n10.05.2024 12:00:02,5;4,5;Crete\r\n11.05.2024 01:00;5;Chile\r\nsoon;1;x\r\n',
  );
  await expect(
    page.getByText('2 markers added. Outside the time of what is open: 1. No time could be read in line 4.'),
  ).toBeVisible();

  const other = await page.context().newPage();
  await other.goto(page.url());
  const stored = readFileSync('test/fixtures/stored/marker-1.json', 'utf8');
  await other.evaluate((text) => localStorage.setItem('tracedrop.marker.other', text), stored);
  await expect.poll(() => notes(page)).toEqual(['M 4,5 Crete', 'mine', 'M 4.5 near the coast']);
  await other.close();

  await app.open(folder([continuousFile({ serial: '10999' }, randomVolts(450))], 'next'));
  await expect.poll(() => notes(page)).toEqual(['M 4,5 Crete']);
  await page.getByRole('button', { name: 'More for markers' }).click();
  await page.getByRole('button', { name: 'Plot one lane for every station' }).click();
  await app.expectLanes([E1, 'ch0@150']);
});

test("every station of an array gets a lane, beside other recordings' verticals", async ({ app, page }) => {
  await app.openSample('Blacknest BDS');
  const array = await app.laneNames();
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('button', { name: 'A local earthquake on three components' }).click();
  await expect(app.lane('XX.RIDGE.00.HHZ')).toBeVisible();
  await app.panel('Markers');
  await importText(page, 'time,place\n2024-03-14T03:06:00Z,Crete\n');
  await page.getByRole('button', { name: 'More for markers' }).click();
  await page.getByRole('button', { name: 'Plot one lane for every station' }).click();
  await app.expectLanes([...array, 'XX.RIDGE.00.HHZ']);
  await page.keyboard.press('k');
  await expect(app.window).toHaveText('10 min in view');
  await app.drawn();
  expect(await app.ink(array.at(-1))).not.toContain(null);
});
