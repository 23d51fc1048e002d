import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { notes } from './support/markers';
import { expect, test } from './support/test';
import { toneCard } from './support/toneCard';

const fixture = (name) => readFileSync(`test/fixtures/stored/${name}.json`, 'utf8');
const SAVED = {
  'a.json': fixture('layout-1'),
  'b.json': fixture('campaign-1'),
  'c.json': '{ "tracedrop": "thresholds", "version": 1, "thresholds": { "driftPpm": 3 } }',
  'picks.csv': 'Date,UTC,Phase\n2024-05-10,12:01:00,P\n',
};
const filesOf = (texts) => Object.entries(texts).map(([path, bytes]) => ({ path, bytes }));
const notice = (page) => page.locator('.notice');
const storedKinds = (page) => page.evaluate(() => Object.keys(localStorage).map((key) => key.split('.')[1]));
const thresholds = (page) => page.evaluate(() => JSON.parse(localStorage.getItem('tracedrop.thresholds')).thresholds);

function loose(folder, texts) {
  const root = folder(filesOf(texts), 'desk');
  return Object.keys(texts).map((name) => join(root, name));
}

async function expectAllLoaded(app, page) {
  await expect.poll(() => app.laneNames()).toContainEqual(expect.stringContaining('battery'));
  await expect(page.getByRole('button', { name: 'Layouts' })).toContainText('Night watch');
  await app.panel('Markers');
  await expect.poll(() => notes(page)).toEqual(['P']);
  expect(await thresholds(page)).toEqual({ driftPpm: 3 });
  await expect(page.getByRole('button', { name: /skipped/ })).toBeHidden();
  await page.getByRole('radio', { name: 'Overview' }).check();
  await expect(page.getByRole('table', { name: 'Recordings' })).toContainText('OBS07');
}

test('each saved file is loaded alone on the empty page, and serves the next card @both', async ({
  app,
  page,
  folder,
}) => {
  const [layout, campaign, limits, picks] = loose(folder, SAVED);
  for (const [path, said] of [
    [layout, 'Night watch'],
    [limits, 'The thresholds of c.json now apply.'],
    [picks, 'picks.csv: 1 marker added. Open a recording'],
    [campaign, 'b.json'],
  ]) {
    await app.drop(path);
    await expect(notice(page)).toContainText(said);
    await expect(page.getByRole('alert')).toBeHidden();
  }
  await app.open(folder(toneCard()));
  await expectAllLoaded(app, page);
});

test('saved files are loaded together with a card @both', async ({ app, page, folder }) => {
  await app.open(...loose(folder, SAVED), folder(toneCard()));
  await expect(notice(page)).toContainText(/Night watch.*b\.json.*c\.json.*picks\.csv/s);
  await expectAllLoaded(app, page);
});

test('saved files are loaded from the picker while a card is open', async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await page.locator('#pick-files').setInputFiles(loose(folder, SAVED));
  await expectAllLoaded(app, page);
});

test("what lies in a card's folder is not loaded, by drop or by picker", async ({ app, page, folder }) => {
  await app.drop(folder(filesOf(SAVED), 'desk'));
  await expect(page.getByRole('alert')).toContainText('drop the file without its folder');
  await page.reload();
  const card = folder([...toneCard(), ...filesOf(SAVED)]);
  await page.locator('#pick-folder').setInputFiles(card);
  await app.mark('scanned');
  await app.drop(card);
  await app.mark('drop');
  await expect(page.getByRole('button', { name: '4 files skipped' })).toBeVisible();
  expect((await storedKinds(page)).filter((kind) => /marker|layout|thresholds/.test(kind))).toEqual([]);
});

test("a card's own text files, dropped loose, go to the card", async ({ app, page, folder }) => {
  await app.open(
    ...loose(folder, {
      format: '/ENCODING text\ntime RAW FLOAT64 1\nx RAW UINT8 1\n',
      'time.txt': '1715342400\n1715342401\n',
      'x.txt': '1\n2\n',
    }),
  );
  await expect(app.lane('x')).toBeVisible();
  await app.drop(...loose(folder, { 'picks.txt': '2024-05-10 12:00:00.5\tP\n' }));
  await expect(notice(page)).toContainText('picks.txt: 1 marker added. Time from');
});

test('a damaged file is named with its cause, and the others are loaded', async ({ app, page, folder }) => {
  await app.drop(
    ...loose(folder, {
      'cut.json': SAVED['b.json'].slice(0, 200),
      'newer.json': SAVED['a.json'].replace('"version": 1', '"version": 99'),
      'thresholds.json': '',
      'crew.csv': 'Who,Cabin\nCook,12\n',
      'picks.csv': SAVED['picks.csv'],
    }),
  );
  for (const said of [
    'cut.json could not be loaded: it is not JSON, or is cut short.',
    'newer.json could not be loaded: it is of version 99',
    'thresholds.json could not be loaded: it is empty.',
    'crew.csv could not be loaded: no line of it has a date and time',
    'picks.csv: 1 marker added.',
  ])
    await expect(notice(page)).toContainText(said);
  expect((await storedKinds(page)).filter((kind) => /campaign|layout|thresholds/.test(kind))).toEqual([]);
});

test('thresholds that a drop or the defaults replaced come back with Undo', async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await page.getByRole('button', { name: 'Thresholds' }).click();
  await page.getByLabel('Humidity may rise by').fill('60');
  await page.getByLabel('Humidity may rise by').press('Enter');
  await page.getByRole('button', { name: 'Back to defaults' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByRole('dialog').getByRole('status')).toBeFocused();
  await app.drop(loose(folder, SAVED)[2]);
  await expect(notice(page)).toContainText('2 have changed.');
  expect(await thresholds(page)).toEqual({ driftPpm: 3 });
  await page.getByRole('button', { name: 'Undo' }).click();
  expect(await thresholds(page)).toEqual({ humidityRisePoints: 60 });
});

test('two lists that each raise a question are asked about in turn', async ({ app, page, folder }) => {
  await app.drop(...loose(folder, { 'a.csv': '01/02/2024 12:00,a', 'b.csv': '01/02/2024 12:00,b' }));
  await expect(page.getByRole('dialog', { name: 'Markers from a.csv' })).toBeVisible();
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Import 1 marker' }).click();
  await expect(notice(page)).toContainText('b.csv: 1 marker added.');
});

test('the only reason why a drop gave nothing is said at once', async ({ app, page, folder }) => {
  await app.drop(folder(filesOf({ a: 'a', b: 'b', c: 'c', d: 'd' }), 'after'));
  await expect(page.getByRole('alert')).toContainText('those 4 files');
  const [archive] = loose(folder, { 'card.tar.gz': gzipSync(new Uint8Array(2048)) });
  await app.drop(archive);
  await expect(page.getByRole('alert')).toContainText(/card\.tar\.gz .*unpack/i);
  await expect(page.getByRole('alert')).not.toContainText('not a recording');
  await app.open(folder(toneCard()));
  await app.drop(archive);
  await expect(notice(page)).toContainText(/card\.tar\.gz: .*unpack/i);
  await app.drop(
    folder(
      toneCard().map(({ path, bytes }) => ({ path: `.Trashes/501/${path}`, bytes })),
      'emptied',
    ),
  );
  await expect(notice(page)).toContainText('holds deleted recordings');
  await expect(page.getByRole('dialog')).toBeHidden();
});
