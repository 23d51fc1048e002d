import { crc32 } from 'node:zlib';
import { FrameWriter, makeHeader } from '../src/parsers/kum6d6/writer';
import { answerPickers, byCommand, downloaded, filesIn, openDialog, pickedFiles } from './support/exporting';
import { expect, test } from './support/test';

const S = 1e6;
const MIDNIGHT = Date.UTC(2024, 2, 2) * 1000;

/** Four channels at 250 Hz from a minute before midnight, with a clock that drifts. */
function card(seconds = 120) {
  const writer = new FrameWriter(
    makeHeader({ timeUs: MIDNIGHT - 60 * S, latitude: '5419.6480N', longitude: '01010.8900E' }),
  );
  for (let second = 0; second < seconds; second++)
    writer
      .timestamp(second * S)
      .housekeeping(14.6, 18, 2.3)
      .samples(250, (frame, channel) => 2000 * Math.sin(frame / (200 + 90 * channel)) + 2 * (frame % 7));
  return [{ path: 'obs07.6d6', bytes: writer.file(writer.finish(MIDNIGHT + seconds * S, { skewUs: 7000 })) }];
}

test('miniSEED streams into a folder as the command writes it, and replaces files only when asked', async ({
  app,
  page,
  folder,
}) => {
  const path = folder(card());
  await app.open(path);
  await answerPickers(page);
  const dialog = await openDialog(page, 'miniSEED');
  await dialog.getByLabel('Files', { exact: true }).selectOption('SDS archive');
  await dialog.getByLabel('Code of X').fill('cdh');
  await expect(dialog.getByRole('alert')).toContainText('H and X would have the same code');
  await dialog.getByLabel('Code of X').fill('ch3');
  await expect(dialog).toContainText('8 files, about');
  await expect(dialog).toContainText('2024/XX/OBS07/CH3.D/XX.OBS07..CH3.D.2024.062');

  const save = dialog.getByRole('button', { name: 'Save to a folder…' });
  await save.click();
  await expect(dialog.getByRole('status')).toContainText('Saved 8 files');
  const files = await pickedFiles(page);
  expect(files).toEqual(await byCommand(dialog, path));
  expect(atob(files['2024/XX/OBS07/CDH.D/XX.OBS07..CDH.D.2024.061']).slice(0, 20)).toBe('000001Q OBS07  CDHXX');

  await dialog.getByRole('radio', { name: 'Int32' }).check();
  await save.click();
  await expect(dialog.getByRole('status')).toContainText('exists already');
  expect(await pickedFiles(page)).toEqual(files);
  await dialog.getByLabel('Replace files').check();
  await save.click();
  await expect(dialog.getByRole('status')).toContainText('Saved 8 files (492 kB)');
});

test('without pickers, each kind is a download with the bytes of its command @both', async ({ app, page, folder }) => {
  const path = folder(card(), "it's a card");
  await page.addInitScript(() =>
    Object.assign(window, { showDirectoryPicker: undefined, showSaveFilePicker: undefined }),
  );
  await page.reload();
  await expect(page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
  await app.open(path);
  await app.goTo('2024-03-01 23:59:58 to 2024-03-02 00:00:02');
  const dialog = await openDialog(page, 'miniSEED');
  await expect(dialog).toContainText('downloads up to 500 MB, as a zip');
  const zip = await downloaded(page, dialog);
  expect([zip.name, Object.keys(filesIn(zip)).length]).toEqual(['obs07.zip', 8]);
  expect(filesIn(zip)).toEqual(await byCommand(dialog, path));

  const single = async (format) => {
    await dialog.getByRole('radio', { name: format }).check();
    const { name, bytes } = await downloaded(page, dialog);
    expect({ [name]: bytes.toString('base64') }).toEqual(await byCommand(dialog, path));
    return bytes;
  };
  const lines = (await single('CSV')).toString().trim().split('\n');
  expect([lines[0], lines.length]).toEqual(['time,H (counts),X (counts),Y (counts),Z (counts)', 1001]);
  expect(JSON.parse((await single('JSON')).toString())).toMatchObject({ serial: '61600042', headers: { length: 2 } });

  await dialog.getByRole('radio', { name: 'WAV' }).check();
  for (const id of 'XYZ') await dialog.getByRole('checkbox', { name: id, exact: true }).uncheck();
  await dialog.getByRole('button', { name: 'Make it audible' }).click();
  const wav = await single('WAV');
  await expect(dialog).toContainText('Played at 8000 Hz, 32 times the recorded rate');
  const decode = async (bytes) =>
    (await new OfflineAudioContext(1, 1, 8000).decodeAudioData(Uint8Array.from(bytes).buffer)).length;
  expect(await page.evaluate(decode, [...wav])).toBe(1000);
});

test('a cancel or a full disk leaves no file', async ({ app, page, folder }) => {
  await app.open(folder(card()));
  await answerPickers(page);
  await page.evaluate(() => {
    FileSystemWritableFileStream.prototype.write = () =>
      new Promise((resolve, reject) => (window.pending = { resolve, reject }));
  });
  const dialog = await openDialog(page, 'CSV');
  await dialog.getByRole('button', { name: 'Save as…' }).click();
  await page.waitForFunction(() => window.pending);
  await expect(dialog.getByRole('progressbar')).toBeVisible();
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await page.evaluate(() => {
    FileSystemWritableFileStream.prototype.write = async () => {};
    window.pending.resolve();
  });
  await expect(dialog.getByRole('status')).toContainText('Cancelled. No file was kept.');
  expect(await pickedFiles(page)).toEqual({});

  await page.evaluate(() => {
    FileSystemWritableFileStream.prototype.write = () => Promise.reject(new DOMException('', 'QuotaExceededError'));
  });
  await dialog.getByRole('radio', { name: 'miniSEED' }).check();
  await dialog.getByRole('button', { name: 'Save to a folder…' }).click();
  await expect(dialog.getByRole('status')).toContainText('The disk is full. No file was kept.');
  expect(await pickedFiles(page)).toEqual({});
});

test('what is too large for a download gets the command instead', async ({ app, page, folder }) => {
  const writer = new FrameWriter(makeHeader());
  writer
    .timestamp(0)
    .samples(250, (frame) => 2 * frame)
    .reboot(MIDNIGHT, 12)
    .timestamp(1e6 * S)
    .samples(250, () => 2);
  await app.open(folder([{ path: 'a.6d6', bytes: writer.file() }]));
  await page.evaluate(() => Object.assign(window, { showDirectoryPicker: undefined, showSaveFilePicker: undefined }));
  const dialog = await openDialog(page, 'WAV');
  await expect(dialog).toContainText('4 files, about 4 GB');
  await expect(dialog).toContainText(/tracedrop export card --recording=\S+ --to=wav --channel=H/);
  await expect(dialog.getByRole('button', { name: 'Download' })).toBeDisabled();
});

test("a dirfile's derived field that is not plotted exports on UTC", async ({ app, page, folder }) => {
  const format = 'time RAW FLOAT64 1\nx RAW UINT8 1\ny LINCOM x 2 0\nz MULTIPLY y y\nz/units STRING V\n/HIDDEN time\n';
  const time = new Uint8Array(Float64Array.of(1.7e9, 1.7e9 + 1, 1.7e9 + 2).buffer);
  const path = folder([
    { path: 'format', bytes: format },
    { path: 'time', bytes: time },
    { path: 'x', bytes: Uint8Array.of(1, 2, 3) },
  ]);
  await app.open(path);
  for (const id of await app.laneNames()) if (id !== 'y') await app.lane(id).press('Delete');
  const dialog = await openDialog(page, 'CSV');
  await dialog.getByRole('button', { name: 'None' }).click();
  await dialog.getByRole('checkbox', { name: 'z', exact: true }).check();
  const { name, bytes } = await downloaded(page, dialog);
  expect(bytes.toString()).toBe(
    'time,value\n2023-11-14T22:13:20.000000Z,4\n2023-11-14T22:13:21.000000Z,16\n2023-11-14T22:13:22.000000Z,36\n',
  );
  expect(await byCommand(dialog, path)).toEqual({ [name]: bytes.toString('base64') });
});

/** A picture's size, its corner's colour, and the share of its columns that hold a strong colour. */
const measure = (page, png) =>
  page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]));
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const inked = new Set();
    for (let at = 0; at < data.length; at += 4)
      if (Math.abs(data[at + 2] - data[at]) > 60 || data[at + 1] - data[at] > 60) inked.add((at / 4) % width);
    return { width, corner: [...data.subarray(0, 4)], inked: inked.size / width };
  }, png.toString('base64'));

test('the traces and the map become pictures for print, on white in a dark theme', async ({
  app,
  page,
  context,
  folder,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.open(folder(card()));
  await page.keyboard.press('t');
  const lanesPx = await page.locator('.lanes').evaluate((lanes) => lanes.clientWidth);
  const dialog = await openDialog(page, 'PNG');
  const { name, bytes } = await downloaded(page, dialog);
  const traces = await measure(page, bytes);
  expect([name, traces.width, traces.corner]).toEqual(['obs07-traces.png', 3 * lanesPx, [255, 255, 255, 255]]);
  expect(traces.inked).toBeCloseTo((lanesPx - 68) / lanesPx, 1);
  const resolution = bytes.subarray(37, 50);
  expect([resolution.toString('latin1', 0, 4), Math.round(resolution.readUint32BE(4) * 0.0254)]).toEqual(['pHYs', 300]);
  expect(bytes.readUint32BE(50)).toBe(crc32(resolution));
  await dialog.getByRole('button', { name: 'Copy picture' }).click();
  await expect(dialog.getByRole('status')).toContainText('Copied the picture');
  expect(await page.evaluate(async () => (await navigator.clipboard.read())[0].types)).toEqual(['image/png']);

  await page.keyboard.press('Escape');
  await page.keyboard.press('v');
  await expect(page.locator('.station')).toBeVisible();
  await page.keyboard.press('e');
  const map = await measure(page, (await downloaded(page, dialog)).bytes);
  expect(map.width).toBeGreaterThanOrEqual(1800);
  expect(map.inked).toBeGreaterThan(0);
  expect(map.inked).toBeLessThan(0.1);
  await expect(dialog.getByRole('status')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
});

test('what lies between the cursors is exported through the filter, as the command does it', async ({
  app,
  page,
  folder,
}) => {
  const path = folder(card());
  await app.open(path);
  await page.keyboard.press('r');
  await page.getByLabel('High-pass').fill('20');
  await page.getByLabel('High-pass').press('Enter');
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Cursors' }).click();
  for (const [cursor, time] of [
    ['A', '23:59:30'],
    ['B', '23:59:32'],
  ]) {
    await page.getByLabel(`Cursor ${cursor}`, { exact: true }).last().fill(`2024-03-01 ${time}`);
    await page.keyboard.press('Enter');
  }
  const dialog = await openDialog(page, 'CSV');
  await dialog.getByRole('radio', { name: /cursors/i }).check();
  const largest = async () => {
    const { name, bytes } = await downloaded(page, dialog);
    const rows = bytes.toString().trim().split('\n').slice(1);
    expect(rows.length).toBe(500);
    return {
      file: { [name]: bytes.toString('base64') },
      value: Math.max(...rows.map((row) => Math.abs(row.split(',')[1]))),
    };
  };
  const filtered = await largest();
  expect(filtered.file).toEqual(await byCommand(dialog, path));
  expect(filtered.value).toBeLessThan(20);
  await dialog.getByLabel(/^Apply/).uncheck();
  expect((await largest()).value).toBeGreaterThan(1000);
});

test('the spectra become a picture', async ({ app, page, folder }) => {
  await app.open(folder(card()));
  await page.keyboard.press('w');
  await expect(page.getByText(/segments of/).first()).toBeVisible();
  const { name, bytes } = await downloaded(page, await openDialog(page, 'PNG'));
  const picture = await measure(page, bytes);
  expect([name, picture.corner]).toEqual(['obs07-spectra.png', [255, 255, 255, 255]]);
  expect(picture.width).toBeGreaterThanOrEqual(1800);
  expect(picture.inked).toBeGreaterThan(0.6);
});
