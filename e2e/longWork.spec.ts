import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDirfile, writeFrames } from '../test/support/writers/dirfile';
import { holdTasks } from './support/heldTasks';
import { expect, test } from './support/test';

/** An offset of 5, and a tone of 10 cycles a frame that turns into one of 20 at frame 100. */
const FIELD = {
  name: 'x',
  type: 'FLOAT32',
  rate: 100,
  value: (n) => 5 + Math.sin((2 * Math.PI * (n < 10_000 ? 10 : 20) * n) / 100),
};
const dirfile = (frames) => writeDirfile({ folder: '.', fields: [FIELD], frames });
const button = (within, name) => within.getByRole('button', { name, exact: true });

async function highPass(page) {
  await page.keyboard.press('r');
  await page.getByLabel('High-pass').fill('1');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
}

async function addSpectrogram(page) {
  await button(page, 'Options of lane x').click();
  await button(page, 'Add a spectrogram').click();
}

test('filters, spectrograms, measurements and spectra show progress, are cancelled and start again', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(dirfile(10_000)));
  const cancelAndRestart = async (within, bar, begin, whileCancelled) => {
    const release = await holdTasks(page);
    await begin();
    await expect(within.getByRole('progressbar', { name: bar })).toBeVisible();
    await button(within, 'Cancel').click();
    await release();
    await expect(within).toContainText('cancelled at 0 %');
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    await whileCancelled();
    await button(within, 'Start again').click();
    await expect(within.locator('.work')).toHaveCount(0);
  };

  const lane = app.lane('x');
  await cancelAndRestart(
    lane,
    'Share filtered',
    () => highPass(page),
    () => expect(lane).toContainText('not filtered yet'),
  );
  await app.drawn();
  expect(await app.ink('x')).not.toContain(null);

  const spectrogram = app.lane('x spectrogram');
  const colours = spectrogram.getByRole('img', { name: /^Colour scale/ });
  await cancelAndRestart(
    spectrogram,
    'Share averaged',
    () => addSpectrogram(page),
    () => expect(colours).toHaveCount(0),
  );
  await expect(colours).toBeVisible();

  const panel = page.locator('.panel');
  await cancelAndRestart(
    panel,
    'Share measured',
    () => button(page, 'Cursors').click(),
    () => expect(panel).toContainText('Count…'),
  );
  await expect(panel).toContainText(/Count333,33\d/);

  const spectra = page.locator('.spectra');
  const curves = spectra.getByRole('table', { name: 'Curves' });
  await cancelAndRestart(
    spectra,
    'Share averaged',
    () => page.keyboard.press('w'),
    () => expect(curves).toHaveCount(0),
  );
  await expect(curves).toContainText('20 cycles/frame, amplitude 1');
});

test('a filter and a spectrogram keep up with a growing file', async ({ app, page, folder }) => {
  const root = folder(dirfile(100));
  await app.open(root);
  await highPass(page);
  await addSpectrogram(page);
  await button(page, 'Follow').click();
  await app.hover('x', 0.95);
  await expect(app.lane('x spectrogram')).toContainText(/peak (9\.|10)/);

  appendFileSync(join(root, 'x'), writeFrames(FIELD, 100, 200));
  await expect(page.locator('.overview-length')).toHaveText('200 frames');
  await app.drawn();
  await app.hover('x', 0.9);
  await expect(app.lane('x spectrogram')).toContainText(/peak (19\.|20)/);
  await expect(app.lane('x').locator('.lane-readout')).toHaveText(/^-0\.9\d* … 0\.9\d*$/);
});
