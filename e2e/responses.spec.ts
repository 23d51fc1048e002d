import { join } from 'node:path';
import * as kum from '../test/parsers/kum6d6/fixtures';
import { flatXml, RESP, stationData, XML } from '../test/parsers/responses/fixtures';
import { audit } from './support/audit';
import { expect, test } from './support/test';

const BHZ = 'XX.TEST..BHZ';
const row = (page, name) =>
  page.getByRole('table', { name: 'Curves' }).getByRole('row', { name: new RegExp(`^${name} `) });
const show = (page, view) => page.getByRole('radio', { name: view, exact: true }).check();
const fileIn = (folder, name, bytes) => join(folder([{ path: name, bytes }], `meta-${name}`), name);
const card = (days) => {
  const writer = kum.writerOf({ timeUs: kum.START + days * 86_400 * kum.S });
  return kum.filesOf(kum.closed(kum.seconds(writer, kum.range(0, 60))));
};

test('StationXML beside the data gives ground units and a position @both', async ({ app, page, folder }) => {
  await app.open(folder([stationData(), { path: 'station.xml', bytes: XML }]));
  await show(page, 'Ground');
  await expect(app.lane(BHZ)).toContainText('m/s by sensitivity');
  await expect(app.lane('XX.TEST..BDH')).toContainText('Pa by sensitivity');
  await app.hover(BHZ, 0.5);
  await expect(app.lane(BHZ)).toContainText(/-[\d.]+e-[56] … [\d.]+e-[56] m\/s/);

  await show(page, 'Spectra');
  // 6,000 counts at 1 Hz, where the stages give 5.96e8 counts for each m/s.
  await expect(row(page, 'BHZ')).toContainText(/1 Hz, amplitude 6\.3\de-5 m\/s²calibrated for station\.xml/);
  await page.getByLabel('Calibrate').uncheck();
  await expect(row(page, 'BHZ')).toContainText('uncalibrated');

  await show(page, 'Overview');
  await page.getByRole('row', { name: /TEST/ }).click();
  const position = page.getByLabel('Position');
  await expect(position).toHaveAttribute('placeholder', /54\.3.*30\.2/);
  await position.fill('10, 20');
  await expect(page.getByText("This replaces the station file's")).toBeVisible();
});

test('a response file may come later, and one that does not fit says why', async ({ app, page, folder }) => {
  await app.open(folder([stationData()]));
  await expect(page.getByRole('radio', { name: 'Ground' })).toHaveCount(0);
  await app.drop(fileIn(folder, 'old.xml', flatXml({ end: '2021-01-01' })));
  await expect(page.getByText(/old\.xml: Its responses are for another time/)).toBeVisible();
  await app.drop(fileIn(folder, 'RESP.txt', RESP));
  await expect(page.getByText('RESP.txt gave a response to 3 channels.')).toBeVisible();
  await show(page, 'Ground');
  await expect(app.lane(BHZ)).toContainText('m/s by sensitivity');
});

test('chosen sensors and files are kept, serve later cards, and can be taken away', async ({ app, page, folder }) => {
  const first = folder(card(0), 'first');
  await app.open(first);
  await show(page, 'Spectra');
  await page.getByRole('button', { name: 'Choose a sensor…' }).click();
  const [motion, pressure] = ['X, Y and Z', 'H'].map((name) => page.getByRole('group', { name, exact: true }));
  await motion.getByRole('combobox').selectOption({ label: 'Trillium Compact 120 s, on a 6D6' });
  await expect(motion).toContainText('5.727e10 counts per m/s at 1 Hz');
  await motion.getByLabel('For every KUM 6D6 recording').check();
  for (const [name, text, said] of [
    ['letter.txt', 'Dear colleague', 'letter.txt: It is neither StationXML nor RESP.'],
    ['mine.xml', flatXml({ code: 'BDH', unit: 'Pa', gain: 500 }), 'mine.xml: 500 counts per Pa'],
  ]) {
    const choosing = page.waitForEvent('filechooser');
    await pressure.getByRole('button', { name: 'From a file…' }).click();
    await (await choosing).setFiles(fileIn(folder, name, text));
    await expect(pressure).toContainText(said);
  }
  await audit(page, 'sensors');
  await page.evaluate(() => document.activeElement.blur());
  await page.keyboard.press('q');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(row(page, 'Z')).toContainText('(m/s²)²/Hz');

  await page.goto(page.url().split('#')[0]);
  await app.open(folder(card(30), 'second'));
  await show(page, 'Spectra');
  await expect(row(page, 'Z')).toContainText('calibrated for trillium-compact-120');
  await expect(row(page, 'H')).toContainText('counts²/Hz');

  await page.goto(page.url().split('#')[0]);
  await app.open(first);
  await show(page, 'Ground');
  await expect(app.lane('H')).toContainText('Pa by sensitivity');
  await (await app.panel('Channels')).getByRole('button', { name: 'Sensors…' }).click();
  await motion.getByRole('combobox').selectOption({ label: 'As the files say' });
  await expect(app.lane('Z')).toContainText('counts');
  await expect(app.lane('H')).toContainText('Pa by sensitivity');
});
