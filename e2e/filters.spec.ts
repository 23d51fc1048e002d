import { readFileSync } from 'node:fs';
import { TONES, toneCard } from './support/toneCard';
import { expect, test } from './support/test';

const E1 = 'E1@150';

/** The range that a lane reads out at a share of the window, in volts. */
async function rangeAt(app, id, share) {
  await app.drawn();
  await app.hover(id, share);
  const readout = app.lane(id).locator('.lane-readout');
  await expect(readout).toContainText('…');
  return (await readout.textContent()).split(' … ').map(Number.parseFloat);
}

async function swingAt(app, id, share = 0.5) {
  const [min, max] = await rangeAt(app, id, share);
  return max - min;
}

test('a notch removes a planted tone, a low-pass another, and a corner at Nyquist is refused @both', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(toneCard()));
  expect(await swingAt(app, E1)).toBeGreaterThan(TONES.mains);

  await page.keyboard.press('r');
  await page.getByRole('radio', { name: '50 Hz' }).check();
  await page.getByLabel('Low-pass').fill('75');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('must be below the Nyquist frequency of E1, 75 Hz');
  await page.keyboard.press('Escape');
  await expect(app.lane(E1)).toContainText('notch 50 Hz');
  expect(await swingAt(app, E1)).toBeCloseTo(2 * TONES.signal, 3);

  await page.keyboard.press('r');
  await page.getByLabel('Low-pass').fill('1');
  await page.getByRole('radio', { name: 'Mean' }).check();
  await page.keyboard.press('Escape');
  await expect(app.lane(E1)).toContainText('low-pass 1 Hz, notch 50 Hz, mean removed');
  expect(await rangeAt(app, E1, 0.5)).toEqual([expect.closeTo(0, 3), expect.closeTo(0, 3)]);

  await page.getByRole('button', { name: 'Switch filters off' }).click();
  expect(await swingAt(app, E1)).toBeGreaterThan(TONES.mains);
  await page.keyboard.press('Shift+R');
  await expect(app.lane(E1)).toContainText('low-pass 1 Hz');
});

test('a preset filters one lane alone, and panning leaves its curve as it is', async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await page.getByRole('button', { name: `Options of lane ${E1}` }).click();
  await page.getByRole('button', { name: 'Filter this lane…' }).click();
  await page.getByLabel('Order').fill('5');
  await page.getByRole('button', { name: 'Pulsations' }).click();
  await expect(app.lane(E1)).toContainText('band-pass 0.01–0.1 Hz, order 5');
  expect(await swingAt(app, E1)).toBeLessThan(0.001);
  expect(await swingAt(app, 'H1@150')).toBeGreaterThan(TONES.mains);

  const readings = [];
  for (const [window, share] of [
    ['12:00:20 to 12:00:20.2', 0.9],
    ['12:00:20.16 to 12:00:20.36', 0.1],
  ]) {
    await app.goTo(window);
    await app.hover(E1, share);
    await expect(app.cursor).toContainText('12:00:20.180000');
    readings.push(await app.cursor.textContent());
  }
  expect(readings[1]).toBe(readings[0]);
});

test('a layout brings its filters, and a channel that is too slow for one says so', async ({ app, page }) => {
  await app.openSample('Phoenix MTU');
  await page.locator('#pick-layout').setInputFiles('test/fixtures/stored/layout-2.json');
  await expect(app.lane(E1)).toContainText('band-pass 6–35 Hz, notch 50 Hz, order 2, zero phase');
  await expect(app.lane('E2@150').locator('.filter-tag')).toHaveCount(0);
  await expect(app.lane('H1@150')).toContainText('low-pass 0.1 Hz, trend removed');
  await expect(app.lane('H1@150 spectrogram')).toContainText('512 samples a segment');

  const buffer = Buffer.from(readFileSync('test/fixtures/stored/layout-2.json', 'utf8').replace('35', '500'));
  await page.locator('#pick-layout').setInputFiles({ name: 'fast.json', mimeType: 'application/json', buffer });
  await expect(app.lane(E1)).toContainText('Not filtered. The low-pass corner of 500 Hz must be below the Nyquist');
});

test('the window is heard through its filter, sped up, under a moving playhead @both', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(toneCard()));
  await page.evaluate(() => {
    const { prototype } = AudioBufferSourceNode;
    const start = Reflect.get(prototype, 'start');
    prototype.start = function () {
      const middle = this.buffer.getChannelData(0).subarray(15_000, 30_000);
      const cycles = middle.filter((value, i) => value >= 0 && middle[i - 1] < 0).length;
      globalThis.played = { seconds: this.buffer.duration / this.playbackRate.value, cycles };
      start.call(this);
    };
  });
  await page.keyboard.press('r');
  await page.getByRole('button', { name: 'Schumann resonances' }).click();
  await page.getByRole('button', { name: /^Filter/ }).click();
  await page.getByRole('radio', { name: '50 Hz' }).check();
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Length of the sound' }).click();
  await page.getByRole('button', { name: '2 s' }).click();

  await expect(page.getByRole('button', { name: 'E1 at 180×' })).toBeVisible();
  const position = () => page.locator('.playhead').evaluate(({ style }) => Number.parseFloat(style.left));
  await expect.poll(position, { intervals: [50] }).toBeGreaterThan(10);
  // A hundred seconds of the 7 Hz tone, and nothing of the mains.
  expect(await page.evaluate(() => globalThis.played)).toEqual({ seconds: expect.closeTo(2, 3), cycles: 700 });
  await expect(page.locator('.playhead')).toHaveCount(0);
});

test('spectra say that they are unfiltered, and leave the filter of a trace and its figures alone', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(toneCard()));
  await page.getByRole('button', { name: `Options of lane ${E1}` }).click();
  await page.getByRole('button', { name: 'Add a spectrogram' }).click();
  const spectrogram = app.lane(`${E1} spectrogram`);
  await expect(spectrogram).not.toContainText('unfiltered');
  await page.keyboard.press('r');
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText(['All lanes', E1, 'H1@150']);
  await page.getByRole('dialog').getByRole('combobox').selectOption(E1);
  await page.getByRole('radio', { name: '50 Hz' }).check();
  await page.keyboard.press('Escape');
  await expect(spectrogram).toContainText('unfiltered');
  await page.getByRole('button', { name: 'Cursors' }).click();
  // The RMS of the 7 Hz tone alone.
  await expect(page.getByRole('group', { name: `Figures of ${E1}` })).toContainText('Std. dev.0.00707');

  await spectrogram.press('Alt+ArrowUp');
  await app.expectLanes([`${E1} spectrogram`, E1, 'H1@150']);
  expect(await swingAt(app, E1, 0.2)).toBeCloseTo(2 * TONES.signal, 3);

  await page.keyboard.press('w');
  await expect(page.locator('.spectra-status')).toContainText('unfiltered');
  await expect(page.getByRole('radio', { name: 'Same gain' })).toHaveCount(0);
  await expect(page.getByRole('status', { name: 'Cursor', exact: true })).toBeEmpty();
  await page.keyboard.press('r');
  await expect(page.getByLabel('High-pass')).toBeFocused();
});
