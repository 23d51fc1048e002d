import { writeDirfile } from '../test/support/writers/dirfile';
import { gaussian, seededRandom } from '../src/signal/synthetic';
import { continuousFile, ID, randomVolts } from '../test/parsers/phoenix/fixtures';
import { coilCalibration, receiverCalibration, toneCard } from '../test/analysis/spectra/cards';
import { expect, test } from './support/test';

const row = (page, name) =>
  page.getByRole('table', { name: 'Curves' }).getByRole('row', { name: new RegExp(`^${name} `) });
const averaged = (page) => page.getByRole('list', { name: 'What was averaged' });
const showSpectra = (page) => page.getByRole('radio', { name: 'Spectra' }).check();

/** Where the first curve's colour reaches highest on the plot. */
async function summit(page) {
  const canvas = page.locator('.spectra-plot canvas');
  const box = await canvas.boundingBox();
  const at = await canvas.evaluate((element) => {
    const { data, width } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    let pixel = 0;
    while (!(data[4 * pixel + 3] > 100 && data[4 * pixel + 2] - data[4 * pixel] > 90)) pixel += 1;
    return { x: pixel % width, y: Math.floor(pixel / width) };
  });
  return { x: box.x + at.x, y: box.y + at.y };
}

test("a spectrum's peak is drawn, read out and measured at each rate @both", async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await page.getByRole('button', { name: 'Remove lane H2@150' }).click();
  await showSpectra(page);
  await expect(row(page, 'E1')).toContainText('20 Hz, amplitude 0.2 Vuncalibrated: no file for receiver 10421');
  await expect(averaged(page)).toContainText('E1 at 2400 Hz: 7.68 s of 8 s averaged, in 32 segments of 1,024 samples');
  const { x, y } = await summit(page);
  await page.mouse.move(x, y);
  await expect(row(page, 'E1')).toContainText(/(19\.9|20\.0)\d* Hz: \d\.\d+e-2 V²\/Hz/);

  await page.mouse.move(x + 60, y);
  await page.mouse.down();
  await page.mouse.move(x + 400, y, { steps: 3 });
  await page.mouse.up();
  await expect(row(page, 'E1')).toContainText('400 Hz, amplitude 0.05 V');
  await page.keyboard.press('0');
  await page.getByLabel('Join rates').uncheck();
  await page.getByLabel('Segment').selectOption('256');
  await page.getByLabel('Taper').selectOption('Flat top');
  await page.getByLabel('Go to time').fill('12:00:30 to 12:00:40');
  await page.keyboard.press('Enter');
  await expect(averaged(page)).toHaveText(
    'E1@150 at 150 Hz: 9.39 s of 10 s averaged, in 10 segments of 256 samples (1.71 s)',
  );
  await expect(row(page, 'E1@150')).toContainText('20 Hz, amplitude 0.2 V');
});

test('calibrations that are dropped later apply, and Ex–Hy takes one click', async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await app.goTo('12:00:05 to 12:01:45');
  await page.keyboard.press('w');
  await expect(row(page, 'H2')).toContainText('amplitude 0.2 Vuncalibrated');
  await app.open(folder([receiverCalibration(), coilCalibration()], 'calibrations'));
  await expect(app.window).toHaveText('1 min 40 s in view');
  await expect(row(page, 'H2')).toContainText('amplitude 4 nTcalibrated for receiver 10421 and coil 53880');
  await page.getByLabel('Calibrate').uncheck();
  await expect(row(page, 'H2')).toContainText('amplitude 0.2 Vuncalibrated');

  await page.getByRole('button', { name: 'Ex–Hy' }).click();
  await expect(averaged(page)).toContainText('Ex–Hy at 2400 Hz');
  const { x, y } = await summit(page);
  await page.mouse.move(x + 1, y);
  await expect(row(page, 'Ex–Hy')).toContainText(/coherence² (1\.000|0\.99\d), phase 4[45]\.\d°/);

  // The next card comes up as traces, and the pair goes with it.
  const next = [0, 1].map((channel) =>
    continuousFile({ channel, serial: '10999', recordingId: ID + 900 }, randomVolts(450)),
  );
  await app.open(folder(next, 'next'));
  await app.expectLanes(['ch0@150', 'ch1@150']);
  await showSpectra(page);
  await expect(averaged(page)).toContainText('ch0 against ch1 at 150 Hz');
});

test('coherence reaches across recordings, by their time', async ({ app, page, folder }) => {
  const random = seededRandom(1);
  const volts = Array.from({ length: 150 * 119 }, () => 0.01 * gaussian(random));
  const first = continuousFile({ periodS: 120 }, volts);
  await app.open(
    folder([first, continuousFile({ periodS: 120, serial: '10999', recordingId: ID + 7 }, volts.slice(7 * 150))]),
  );
  await showSpectra(page);
  await page.getByRole('radio', { name: 'Coherence' }).check();
  await expect(averaged(page)).toContainText(': 1 min 52 s averaged');
  await page.locator('.spectra-plot').press('ArrowLeft');
  await expect(page.getByRole('table', { name: 'Curves' })).toContainText(/coherence² 1\.000, phase -?0\.0°/);
});

/** For each pixel column of a spectrogram, the row of its brightest pixel and how bright that is; null if empty. */
function brightest(lane) {
  return lane.locator('canvas').evaluate((canvas) => {
    const [width, height] = [canvas.width - 68, canvas.height - 5];
    const { data } = canvas.getContext('2d').getImageData(58, 2, width, height);
    return Array.from({ length: width }, (_, x) => {
      const greens = Array.from({ length: height }, (__, y) => data[4 * (y * width + x) + 1]);
      const green = Math.max(...greens);
      return data[4 * x + 3] ? { at: x / width, up: 1 - (greens.indexOf(green) + 0.5) / height, green } : null;
    });
  });
}

test('a tone of 10 s shows in the spectrogram of a day, and a long spectrum is sampled until asked', async ({
  app,
  page,
  folder,
}) => {
  const [rate, seconds] = [125, 86_400];
  const random = seededRandom(2);
  const values = new Float32Array(rate * seconds).map(() => random());
  for (let i = 0; i < 10 * rate; i++) values[30_000 * rate + i] += 3 * Math.sin((2 * Math.PI * 25 * i) / rate);
  values.fill(NaN, 0.7 * values.length, 0.8 * values.length);
  const [format, data] = writeDirfile({ folder: 'day', frames: 0, fields: [{ name: 'x', type: 'FLOAT32', rate }] });
  await app.open(folder([format, { path: data.path, bytes: new Uint8Array(values.buffer) }]));

  await page.getByRole('button', { name: 'Options of lane x' }).click();
  await page.getByRole('button', { name: 'Add a spectrogram' }).click();
  const lane = app.lane('x spectrogram');
  await expect(lane.locator('.spectrogram')).toHaveAttribute('aria-busy', 'false', { timeout: 30_000 });
  await expect(lane).not.toContainText('preview');
  await expect(lane.getByRole('img', { name: /^Colour scale from .* dB/ })).toBeVisible();
  const columns = await brightest(lane);
  const loud = columns.filter((column) => column?.green > 190);
  expect(loud).toMatchObject([{ at: expect.closeTo(30_000 / seconds, 2), up: expect.closeTo(25 / 62.5, 2) }]);
  const empty = [columns.indexOf(null, 2), columns.lastIndexOf(null, -3)].map((x) => x / columns.length);
  expect(empty).toEqual([expect.closeTo(0.7, 2), expect.closeTo(0.8, 2)]);

  await showSpectra(page);
  await expect(averaged(page)).toContainText('Sampled: only spots');
  await page.getByRole('button', { name: 'Read the whole window' }).click();
  await expect(page.locator('.spectra')).toHaveAttribute('aria-busy', 'false', { timeout: 30_000 });
  await expect(averaged(page)).toContainText(`in ${229 + 64} segments`);
  await expect(averaged(page)).not.toContainText('Sampled');
});

test('a spectrogram keeps its settings in a layout', async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await page.getByRole('button', { name: 'Options of lane E1@150' }).click();
  await page.getByRole('button', { name: 'Add a spectrogram' }).click();
  await page.getByRole('button', { name: 'Options of lane E1@150 spectrogram' }).click();
  await page.getByRole('radio', { name: 'Log' }).check();
  await page.getByLabel('Segment').selectOption('512');
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Layouts' }).click();
  await page.getByLabel('Name of the layout').fill('Lines');
  await page.keyboard.press('Enter');

  // A reload would restore the view from the link.
  await page.goto(page.url().split('#')[0]);
  await app.open(folder(toneCard()));
  await app.expectLanes(['E1@150', 'E1@150 spectrogram', 'H2@150']);
  const lane = app.lane('E1@150 spectrogram');
  await expect(lane).toContainText('512 samples a segment');
  expect((await brightest(lane))[300].up).toBeCloseTo(Math.log(20 / (75 / 512)) / Math.log(512), 1.7);
  await app.hover('E1@150', 0.5);
  await expect(lane).toContainText('peak 19.92 Hz');
});
