import { Encoding } from '../src/parsers/miniseed/layout';
import { writeFile } from '../test/support/writers/miniseed';
import { audit } from './support/audit';
import { byCommand, downloaded, filesIn, openDialog } from './support/exporting';
import { holdTasks } from './support/heldTasks';
import { expect, test } from './support/test';

const NOON_US = Date.UTC(2024, 2, 1, 12) * 1000;
const Z = 'XX.AAA..LHZ';
const button = (within, name) => within.getByRole('button', { name, exact: true });

/** An hour at 1 Hz: waves of 5,000 counts and 30 s, on an offset of 250,000 that bends. The stamps differ by 2 µs. */
function station(code) {
  const values = Int32Array.from(
    { length: 3600 },
    (_, n) => -250_000 + 5000 * Math.sin((2 * Math.PI * n) / 30) + n ** 2 / 40,
  );
  const all = ['LH1', 'LH2', 'LHZ'].map((channel, i) => ({
    codes: { network: 'XX', station: code, location: '', channel },
    version: 3,
    rateHz: 1,
    encoding: Encoding.steim2,
    startUs: NOON_US + 2 - i,
    values,
  }));
  return [{ path: `${code}.mseed`, bytes: writeFile(...all) }];
}

async function surfaceWaves(page) {
  await page.keyboard.press('r');
  await page.getByRole('button', { name: 'Surface waves' }).click();
}

async function setCursors(app, ...times) {
  const panel = await app.panel('Measure');
  for (const [i, time] of times.entries()) {
    await panel.getByLabel(`Cursor ${'AB'[i]}`).fill(time);
    await app.page.keyboard.press('Enter');
  }
}

/** What Measure says of Z, with every digit. */
async function figure(page, name) {
  await expect(page.getByRole('group', { name: 'Measurements' })).toHaveAttribute('aria-busy', 'false');
  const figures = page.getByRole('group', { name: `Figures of ${Z}` });
  return Number(await figures.locator(`dt:text-is("${name}") + dd`).getAttribute('title'));
}

const rowsOf = ({ bytes }) =>
  bytes
    .toString()
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
const zOf = (csv) => rowsOf(csv).flatMap((cells) => (cells[3] ? Number(cells[3]) : []));

/** Ticks a recording's vertical in the tree, beside what is plotted. */
async function plotToo(page, id) {
  await page.getByRole('searchbox').first().fill(id);
  await page.getByRole('treeitem', { name: /LHZ/ }).first().click();
  await page.getByRole('searchbox').first().fill('');
}

test('a filtered file starts as the lane does, and so does that of the copied command', async ({
  app,
  page,
  folder,
}) => {
  const path = folder(station('AAA'));
  await app.open(path);
  await surfaceWaves(page);
  await button(await app.panel('Measure'), 'Measure the window').click();
  const [min, max] = [await figure(page, 'Min'), await figure(page, 'Max')];
  expect(max - min).toBeLessThan(13_000);

  const dialog = await openDialog(page, 'CSV');
  const csv = await downloaded(page, dialog);
  expect([Math.min(...zOf(csv)), Math.max(...zOf(csv))]).toEqual([expect.closeTo(min, 5), expect.closeTo(max, 5)]);
  expect(csv.name).toMatch(/-filtered\.csv$/);
  expect(filesIn(csv)).toEqual(await byCommand(dialog, path));

  await dialog.getByRole('radio', { name: 'WAV' }).check();
  expect(filesIn(await downloaded(page, dialog))).toEqual(await byCommand(dialog, path));
  const [, full] = /\+ (\S+) \* sample/.exec(await dialog.textContent());
  expect(Number(full) / Math.max(max, -min)).toBeCloseTo(1, 1);
});

test('with a trend removed, the file between the cursors has the RMS that Measure gives', async ({
  app,
  page,
  folder,
}) => {
  const path = folder(station('AAA'));
  await app.open(path);
  await page.keyboard.press('r');
  await page.getByRole('radio', { name: 'Trend' }).check();
  await page.keyboard.press('Escape');
  await setCursors(app, '12:28', '12:32');
  const expectSameRms = async (note) => {
    const rms = await figure(page, 'RMS');
    const dialog = await openDialog(page, 'CSV');
    await dialog.getByRole('radio', { name: 'Between cursors' }).check();
    const csv = await downloaded(page, dialog);
    expect(Math.hypot(...zOf(csv)) / Math.sqrt(zOf(csv).length)).toBeCloseTo(rms, 4);
    await expect(dialog).toContainText(note);
    await audit(page, `export ${note}`);
    return { rms, dialog, csv };
  };
  const { rms, dialog, csv } = await expectSameRms('The trend is that of the view');
  expect(rms).toBeGreaterThan(20_000);
  expect(filesIn(csv)).toEqual(await byCommand(dialog, path));

  await page.keyboard.press('Escape');
  await app.goTo('12:00 to 12:01');
  await expect(page.locator('.panel')).toContainText('fitted between the cursors');
  expect((await expectSameRms('The trend is that of what is written')).rms).toBeLessThan(4000);
});

test('components whose stamps differ by 2 µs share their rows', async ({ app, page, folder }) => {
  const path = folder(station('AAA'));
  await app.open(path);
  const dialog = await openDialog(page, 'CSV');
  const csv = await downloaded(page, dialog);
  expect([rowsOf(csv).length, rowsOf(csv).filter((cells) => cells.includes('')).length]).toEqual([3600, 0]);
  await expect(dialog).toContainText('Samples up to 2 µs apart share a row');
  expect(filesIn(csv)).toEqual(await byCommand(dialog, path));
});

test('a filter left on from another card enters miniSEED only when asked, and then under other names', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(station('BBB'), 'first'));
  await surfaceWaves(page);
  const path = folder(station('AAA'));
  await app.open(path);
  await expect(app.lane(Z)).toContainText('band-pass');
  const dialog = await openDialog(page, 'miniSEED');
  /** The location, channel and encoding of a file's first record. */
  const recordOf = (base64) => [atob(base64).slice(13, 18), Buffer.from(base64, 'base64')[52]];

  const raw = filesIn(await downloaded(page, dialog));
  expect(recordOf(raw['AAA..LHZ.2024-03-01.mseed'])).toEqual(['  LHZ', Encoding.steim2]);
  await expect(dialog).toContainText('written as recorded, unlike those on screen');

  await dialog.getByLabel(/^Apply band-pass/).check();
  await expect(dialog.getByLabel('Location')).toHaveValue('F0');
  await expect(dialog).toContainText('Filtered, and so not for an archive');
  await audit(page, 'export filtered miniSEED');
  const filtered = filesIn(await downloaded(page, dialog));
  expect(recordOf(filtered['AAA.F0.LHZ.2024-03-01-filtered.mseed'])).toEqual(['F0LHZ', Encoding.float64]);
  expect(filtered).toEqual(await byCommand(dialog, path));

  await page.keyboard.press('Escape');
  await expect((await openDialog(page, 'miniSEED')).getByLabel(/^Apply/)).not.toBeChecked();
});

test('cursors choose the window only while both are on screen', async ({ app, page, folder }) => {
  await app.open(folder(station('AAA')));
  await setCursors(app, '12:10', '12:12');
  for (const [view, choice] of [
    ['12:30 to 12:40', 'In view'],
    ['12:11 to 12:20', 'In view'],
    ['12:09 to 12:13', 'Between cursors'],
  ]) {
    await app.goTo(view);
    const dialog = await openDialog(page, 'CSV');
    await expect(dialog.getByRole('radio', { name: choice })).toBeChecked();
    await dialog.getByRole('radio', { name: 'Between cursors' }).check();
    await expect(dialog.getByText('not all on screen')).toHaveCount(choice === 'In view' ? 1 : 0);
    await page.keyboard.press('Escape');
  }
});

test('Measure the window leaves both cursors on screen, so the file has the samples that it counted', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(station('AAA')));
  await app.goTo('12:10:00.2 to 12:11:00.8');
  await (await app.panel('Measure')).getByRole('button', { name: 'Measure the window' }).click();
  const count = await figure(page, 'Count');
  const dialog = await openDialog(page, 'CSV');
  await expect(dialog.getByRole('radio', { name: 'Between cursors' })).toBeChecked();
  expect(count).toBeGreaterThan(55);
  expect(zOf(await downloaded(page, dialog))).toHaveLength(count);
});

test('two plotted stations are both measured by name, and both exported', async ({ app, page, folder }) => {
  await app.open(folder(station('BBB'), 'b'));
  const path = folder(station('AAA'), 'a');
  await app.open(path);
  await button(await app.panel('Measure'), 'Measure the window').click();
  const stations = page.getByRole('group', { name: 'Measurements' }).locator('strong');
  await expect.soft(stations).toHaveText([/AAA/, /AAA/, /AAA/]);
  await plotToo(page, 'BBB..LHZ');
  await expect.soft(stations.last()).toHaveText(/BBB/);
  await audit(page, 'measure two stations');

  const dialog = await openDialog(page, 'miniSEED');
  await expect(dialog.getByRole('list', { name: 'Channels' }).getByRole('checkbox', { checked: true })).toHaveCount(4);
  await dialog.getByLabel(/BBB Network/).fill('YY');
  await audit(page, 'export two stations');
  const files = filesIn(await downloaded(page, dialog));
  expect(Object.values(files).map((base64) => atob(base64).slice(8, 20))).toEqual([
    'AAA    LH1XX',
    'AAA    LH2XX',
    'AAA    LHZXX',
    'BBB    LHZYY',
  ]);
  expect(files).toEqual(await byCommand(dialog, path));

  await dialog.getByLabel('Recording').selectOption({ index: 1 });
  await expect(dialog.getByRole('list', { name: 'Channels' }).getByRole('checkbox')).toHaveCount(3);
});

test('two recordings whose files would have one name get a folder each', async ({ app, page, folder }) => {
  await app.open(folder(station('BBB'), 'b'));
  const path = folder(station('AAA'), 'a');
  await app.open(path);
  await plotToo(page, 'BBB..LHZ');
  const dialog = await openDialog(page, 'miniSEED');
  await dialog.getByLabel('Files', { exact: true }).selectOption('One file');
  await dialog.getByLabel(/BBB Station/).fill('AAA');
  await expect(dialog).toContainText(/2-\S*BBB\/AAA\.mseed/);
  const files = filesIn(await downloaded(page, dialog));
  expect(Object.keys(files)).toHaveLength(2);
  expect(files).toEqual(await byCommand(dialog, path));
});

test('No filter for all lanes also takes the own filter of a lane, and Shift R brings both back', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(station('AAA')));
  await surfaceWaves(page);
  await button(page, `Options of lane ${Z}`).click();
  await button(page, 'Filter this lane…').click();
  await page.getByRole('radio', { name: 'Mean' }).check();
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: /^Filter/ }).click();
  await button(page, 'No filter').click();
  await expect(page.locator('.filter-tag')).toHaveCount(0);
  await page.keyboard.press('Shift+R');
  await expect(page.locator('.filter-tag')).toHaveText([/Hz$/, /Hz$/, /mean removed$/]);
});

test('a picture waits for spectra and spectrograms that are still being computed', async ({ app, page, folder }) => {
  await app.open(folder(station('AAA')));
  const addSpectrogram = async () => {
    await button(page, `Options of lane ${Z}`).click();
    await button(page, 'Add a spectrogram').click();
  };
  for (const begin of [() => page.keyboard.press('w'), () => page.keyboard.press('w').then(addSpectrogram)]) {
    const release = await holdTasks(page);
    await begin();
    const dialog = await openDialog(page, 'PNG');
    await expect.soft(dialog).toContainText('Computing the spectra');
    await expect(button(dialog, 'Download')).toBeDisabled();
    await release();
    await expect(dialog.getByRole('img', { name: 'The picture to be saved' })).toBeVisible();
    await page.keyboard.press('Escape');
  }
});

test('in a picture each lane names its station in bold, and each curve of an overlay its unit', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(station('BBB'), 'b'));
  const format = 'adc RAW UINT8 1\ntemp RAW UINT8 1\ntemp/units STRING °C\n';
  const fields = ['adc', 'temp'].map((path) => ({ path, bytes: Uint8Array.of(1, 3, 2) }));
  await app.open(folder([{ path: 'format', bytes: format }, ...fields], 'flight'));
  await app.lane('temp').press('m');
  await app.expectLanes(['adc, temp']);
  await page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const fillText = Reflect.get(prototype, 'fillText');
    globalThis.written = [];
    prototype.fillText = function (text, ...place) {
      if (!this.canvas.isConnected) globalThis.written.push(/^(600|bold)/.test(this.font) ? `**${text}**` : text);
      fillText.call(this, text, ...place);
    };
  });
  await expect((await openDialog(page, 'PNG')).getByRole('img')).toBeVisible();
  await audit(page, 'export picture');
  const written = await page.evaluate(() => globalThis.written);
  expect(written).toContain('**flight**');
  expect(written.join(' ')).toMatch(/adc.*no unit.*temp.*°C/);
  expect(written).not.toContain('°C');
});
