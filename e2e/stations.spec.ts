import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { recmetaFile } from '../test/parsers/phoenix/fixtures';
import { hourCard } from './support/cards';
import { flight, START_S } from './support/flights';
import { expect, test } from './support/test';

const site = () => flight({ level: 1000 });
const remote = () => flight({ start: START_S + 1, level: 2000 });

const row = (page, name) => page.getByRole('treeitem', { name, exact: true });

/** Each lane as `station channel`, by what its header shows in bold. */
function expectHeaders(page, expected) {
  const boldOf = (lanes) =>
    lanes.map((lane) =>
      [...lane.querySelectorAll('.lane-names > strong, .lane-names > .muted > strong')]
        .map(({ textContent }) => textContent)
        .join(' '),
    );
  return expect.poll(() => page.locator('.lane').evaluateAll(boldOf)).toEqual(expected);
}

async function keepLayout(page, name) {
  await page.getByRole('button', { name: 'Layouts' }).click();
  await page.getByLabel('Name of the layout').fill(name);
  await page.keyboard.press('Enter');
}

async function keepOnly(app, page, id) {
  for (const other of await app.laneNames()) if (other !== id) await page.getByLabel(`Remove lane ${other}`).click();
}

/** Leaves a lane of `volts` from each of two stations, the remote's first. */
async function compare(app, page, folder) {
  const paths = [folder(site(), 'site'), folder(remote(), 'remote')];
  for (const path of paths) await app.open(path);
  await keepOnly(app, page, 'volts');
  await row(page, 'volts').first().click();
  await expectHeaders(page, ['remote volts', 'site volts']);
  return paths;
}

async function startAfresh(page) {
  await page.goto(page.url().split('#')[0]);
}

test('a click on another recording shows that one, and the lanes and limits of the first come back', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(site(), 'site'));
  await app.open(folder(remote(), 'remote'));
  await keepOnly(app, page, 'temp');
  const board = await app.panel('Values');
  await board.getByLabel('Upper limit').fill('5');
  await page.keyboard.press('Enter');
  await app.goTo('03:00:10 to 03:00:20');

  await row(page, 'site').click();
  await expectHeaders(page, ['site volts', 'site current', 'site temp']);
  await expect(board.getByRole('listitem')).toHaveText([/^site volts1000/, /^site current1020/, /^site temp1040/]);

  await row(page, 'remote').click();
  await expectHeaders(page, ['remote temp']);
  await expect(board.getByRole('listitem')).toHaveText([/^remote temp.*too high2040/]);
  await expect(app.window).toHaveText('10 s in view');
});

test('with a layout in use, a click shows the other recording in it', async ({ app, page, folder }) => {
  await app.open(folder(site(), 'site'));
  await keepOnly(app, page, 'temp');
  await expectHeaders(page, ['temp']);
  await keepLayout(page, 'Warmth');
  await app.open(folder(remote(), 'remote'));
  await expectHeaders(page, ['remote temp']);
  await row(page, 'site').click();
  await expectHeaders(page, ['site temp']);

  await row(page, 'remote').hover();
  await row(page, 'remote').getByTitle('Plot its main channels').click();
  await expect(page.locator('.panel-title h2')).toContainText('remote');
});

test('a comparison stays when a third recording is clicked, whose panel says that it is not plotted', async ({
  app,
  page,
  folder,
}) => {
  await compare(app, page, folder);
  await app.open(folder(flight({ start: START_S + 2 }), 'third'));
  await row(page, 'remote').click();
  await expectHeaders(page, ['remote volts', 'site volts']);
  await row(page, 'third').click();
  await expect(page.getByRole('note')).toContainText('The plots are of remote and site, not of this recording.');
  await page.getByRole('button', { name: 'Plot this one' }).click();
  await expectHeaders(page, ['third volts', 'third current', 'third temp']);
  await expect(page.getByRole('note')).toBeHidden();
});

test('spectrograms, overlays, readouts, X-Y and spectra name their stations in bold', async ({ app, page, folder }) => {
  await compare(app, page, folder);
  const names = (within) => within.locator('.station-name');
  await page.getByLabel('Options of lane volts').first().click();
  await page.getByRole('button', { name: 'Add a spectrogram' }).click();
  await expect(names(app.lane('volts spectrogram'))).toHaveCSS('font-weight', '700');
  await expectHeaders(page, ['remote volts', 'remote volts', 'site volts']);
  await page.getByLabel('Remove lane volts spectrogram').click();

  await app.lane('volts').last().press('m');
  await app.drawn();
  await app.hover('volts, volts', 0.5);
  await expect(page.locator('.lane-readout > span')).toHaveText([/^remote volts 200\d$/, /^site volts 100\d$/]);
  await expect(names(app.cursor)).toHaveText('remote');

  const pairs = await app.panel('X-Y');
  await expect(pairs.getByRole('img', { name: 'X-Y plot: site volts against remote volts' })).toBeVisible();
  await expect(names(pairs.getByRole('status'))).toHaveText(['site', 'remote']);
  await page.getByRole('radio', { name: 'Spectra' }).check();
  await expect(names(page.getByRole('table', { name: 'Curves' }))).toHaveText(['remote', 'site']);
});

test('two visits, and two copies of one card, are told apart in the tree and the lanes', async ({
  app,
  page,
  folder,
}) => {
  const root = folder([
    ...flight({}, 'a/obs'),
    ...flight({}, 'b/obs'),
    ...flight({ start: START_S + 86_400 }, 'c/obs'),
  ]);
  await app.open(root);
  const names = ['obs (2025-12-21, #1)', 'obs (2025-12-21, #2)', 'obs (2025-12-22)'];
  for (const [i, name] of names.entries()) {
    await row(page, 'obs').nth(i).click();
    await expect(row(page, 'obs').nth(i)).toContainText(name);
    await expect(page.locator('.panel-title')).toContainText(name);
    await expect(app.lane('volts').locator('.station-name')).toHaveText(name);
  }
  await row(page, 'obs').nth(1).click();
  await page.getByLabel('Search channels').fill('temp');
  await page.getByRole('button', { name: 'Overlay' }).click();
  await keepLayout(page, 'All');
  const kept = await page.evaluate(() => localStorage.getItem('tracedrop.layout.All'));
  expect(JSON.parse(kept).stations).toHaveLength(3);
  expect(kept).not.toContain('copy');
});

test('a layout across two stations keeps the lanes of both, and waits for one that is not open', async ({
  app,
  page,
  folder,
}) => {
  const [sitePath, remotePath] = await compare(app, page, folder);
  await keepLayout(page, 'Both');
  await startAfresh(page);
  await app.open(sitePath);
  await expectHeaders(page, ['remote volts', 'site volts']);
  await expect(app.lane('volts').first()).toContainText('this station is not open');
  await expect(page.getByText('Layout "Both" also shows remote.')).toBeVisible();

  // Keeping it again meanwhile loses nothing.
  await keepLayout(page, 'Both');
  await app.open(remotePath);
  await expectHeaders(page, ['remote volts', 'site volts']);
  await expect(page.locator('.lane canvas')).toHaveCount(2);
  expect(page.url()).not.toContain('station');
});

test('a stored layout of version 3 serves the next site with the same remote', async ({ app, page, folder }) => {
  await app.open(folder(remote(), 'remote'));
  await app.open(folder(site(), 'next'));
  await page.locator('#pick-layout').setInputFiles('test/fixtures/stored/layout-3.json');
  await expectHeaders(page, ['next volts remote volts', 'remote current']);
  await expect((await app.panel('Values')).getByRole('listitem', { name: 'remote volts' })).toContainText('too high');
});

test('a layout that the release saved across two stations shows both', async ({ app, page, folder }) => {
  const lanes = [1, 2].map((height) => ({ channels: ['volts'], height }));
  const layout = { ...JSON.parse(readFileSync('test/fixtures/stored/layout-1.json', 'utf8')), lanes, board: [] };
  const root = folder([{ path: 'old.json', bytes: JSON.stringify(layout) }], 'layouts');
  await app.open(folder(site(), 'site'));
  await app.open(folder(remote(), 'remote'));
  await page.locator('#pick-layout').setInputFiles(join(root, 'old.json'));
  await expectHeaders(page, ['site volts', 'remote volts']);
});

test('an overlay of a field without a unit and one in °C is not labelled °C', async ({ app, page, folder }) => {
  await app.open(folder(site()));
  await app.lane('temp').press('m');
  await expectHeaders(page, ['volts', 'current (no unit) temp (°C)']);
  await expect(app.lane('current, temp')).toContainText('mixed units');
  await expect(app.lane('current, temp').locator('.lane-unit')).toHaveCount(0);
});

test('each of many curves has a colour and a number of its own, in a lane and in the spectra', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(flight({ extra: 14 })));
  await page.evaluate(() => {
    const fillText = Reflect.get(CanvasRenderingContext2D.prototype, 'fillText');
    window.written = new Map();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
      if (this.font.startsWith('600')) window.written.set(text, this.fillStyle);
      fillText.call(this, text, ...rest);
    };
  });
  const numbers = Array.from({ length: 14 }, (_, i) => String(i + 1));
  const expectEachApart = async (legend) => {
    await expect(legend).toHaveText(numbers.map((number, i) => `${number}: gyro${i}`));
    expect(new Set(await legend.evaluateAll((all) => all.map((one) => getComputedStyle(one).color))).size).toBe(14);
    await expect.poll(() => page.evaluate(() => [...window.written.keys()])).toEqual(expect.arrayContaining(numbers));
    expect(await page.evaluate((all) => new Set(all.map((one) => window.written.get(one))).size, numbers)).toBe(14);
    await page.evaluate(() => window.written.clear());
  };
  await page.getByLabel('Search channels').fill('gyro');
  await page.getByRole('button', { name: 'Overlay' }).click();
  for (const id of ['volts', 'current', 'temp']) await page.getByLabel(`Remove lane ${id}`).click();
  await page.getByRole('button', { name: '14 curves' }).click();
  await expectEachApart(page.getByRole('dialog', { name: '14 curves' }).locator('strong'));
  await page.keyboard.press('Escape');
  await page.getByRole('radio', { name: 'Spectra' }).check();
  await expectEachApart(page.getByRole('table', { name: 'Curves' }).getByRole('rowheader'));
});

test('the tree scrolls to what was just dropped', async ({ app, page, folder }) => {
  const cards = Array.from({ length: 25 }, (_, i) => flight({ start: START_S + i }, `card${i}`));
  await app.open(folder(cards.flat(), 'many'));
  await app.open(folder(flight({ start: START_S + 100 }), 'newest'));
  await expect(row(page, 'newest')).toBeInViewport({ ratio: 1 });
  await expect(row(page, 'temp')).toBeInViewport();
});

test('a log line outside the data says where it lies, and leaves the window alone', async ({ app, page, folder }) => {
  const path = recmetaFile(['E1']).path.replace('recmeta.json', 'backend.log');
  const bytes = 'May 10 11:50:19 r: {65}<0> Booting\nMay 10 15:00:18 r: {65}<0> Halting\n';
  await app.open(folder([...hourCard(), { path, bytes }]));
  await app.goTo('12:20 to 12:30');
  const panel = await app.panel('Logs');
  for (const [line, where] of [
    ['Booting', /That is at 2024-05-10 11:50:01, 10 min before the first sample/],
    ['Halting', /That is at 2024-05-10 15:00:00, 2 h after the last sample/],
  ]) {
    await panel.getByRole('option', { name: line }).click();
    await expect(page.getByText(where)).toBeVisible();
    await expect(app.window).toHaveText('10 min in view');
  }
});
