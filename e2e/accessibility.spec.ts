import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { FAULTS, seafloorCard } from '../test/health/cards';
import { closed, range, seconds, writerOf } from '../test/parsers/kum6d6/fixtures';
import { faultyHost, SPOIL } from '../test/support/hosts';
import { kumFile, simulate } from '../test/support/station';
import { toneCard } from '../test/analysis/spectra/cards';
import { audit, axeViolations, outOfKeyboardReach } from './support/audit';
import { hourCard } from './support/cards';
import { cruiseFiles, eventMenu, sectionDrawn } from './support/section';
import { expect, test } from './support/test';

test.describe.configure({ timeout: 300_000 });

const PANELS = ['Summary', 'Findings', 'Channels', 'Files', 'Header', 'Metadata', 'Logs', 'X-Y'];
const NOTE = { path: 'shopping.txt', bytes: 'milk' };

const button = (page, name) => page.getByRole('button', { name, exact: typeof name === 'string' }).first();

/** Audits what a button opens, and closes that. */
async function auditBehind(page, name, screen) {
  await button(page, name).click();
  await expect(page.getByRole('dialog').first()).toBeVisible();
  await audit(page, screen);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

async function auditPanels(app, names, recording) {
  for (const name of names) {
    await expect((await app.panel(name)).getByText(/^(Reading|Loading).*…$/)).toHaveCount(0);
    await app.drawn();
    await audit(app.page, `${recording} ${name}`);
  }
}

test('the empty page and its dialogs', async ({ app, page, folder }) => {
  await audit(page, 'empty');
  await auditBehind(page, 'Open', 'open menu');
  await auditBehind(page, 'Keys and gestures', 'keys');
  await auditBehind(page, /offline/i, 'offline');
  await button(page, 'Open').click();
  await auditBehind(page, 'A web address…', 'address');
  await app.drop(folder([1, 2, 3, 4].map((n) => ({ ...NOTE, path: `${n} ${NOTE.path}` }))));
  await expect(page.getByRole('alert')).toBeVisible();
  await audit(page, 'refusal');
  await auditBehind(page, /^Show all/, 'skipped');
});

test('every panel of a recording', async ({ app, page }) => {
  await app.openSample('Phoenix MTU');
  await auditPanels(app, PANELS, 'phoenix');
  // The rail offers Values only where they suit.
  await page.keyboard.press('8');
  await auditPanels(app, ['Values'], 'phoenix');
  await (await app.panel('Findings')).getByRole('row').nth(1).click();
  await audit(page, 'finding');
});

test('the panels that differ by format', async ({ app, page }) => {
  for (const [title, panels] of [
    ['KUM 6D6', ['Summary']],
    ['Gautebøye', ['Summary']],
    ['Blacknest BDS', ['Metadata']],
    ['miniSEED', ['Header']],
  ]) {
    await app.openSample(title);
    await auditPanels(app, panels, title);
    await page.getByRole('button', { name: /^Close / }).click();
  }
});

test('a dirfile: search, inspector, format files, layouts and following', async ({ app, page }) => {
  await app.openSample('Dirfile');
  await auditPanels(app, ['Summary', 'Metadata'], 'dirfile');
  await (await app.panel('Channels'))
    .getByRole('row', { name: /LINTERP/ })
    .first()
    .click();
  await page.getByLabel('Search channels').fill('t');
  await audit(page, 'inspector');
  await page.getByLabel('Search channels').fill('/(/');
  // A sample cannot grow, so it has no Follow button.
  await button(page, 'Layouts').press('f');
  await auditPanels(app, ['Values'], 'following');
  await button(page, 'Layouts').click();
  await page.getByLabel('Name of the layout').fill('Morning');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  await auditBehind(page, /^Layouts/, 'layouts');
});

test('the editor of equations', async ({ app, page }) => {
  await app.openSample('Dirfile');
  const text = page.getByRole('textbox', { name: 'Equation' });
  await button(page, 'Equations').click();
  await text.fill('err=AZ - AZ_CMD ');
  await text.press('Enter');
  await button(page, 'Equations').click();
  await text.fill('2 * gyro');
  await expect(page.getByRole('listbox', { name: 'Names' })).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
  await text.fill('2 * gyro_9 ');
  await page.getByText('What an equation can hold').click();
  await audit(page, 'equations');
});

test('filters, cursors, markers and a spectrogram', async ({ app, page }) => {
  await app.openSample('KUM 6D6');
  await auditBehind(page, 'Options of lane Z', 'lane menu');
  await button(page, 'Options of lane Z').click();
  await button(page, 'Add a spectrogram').click();
  await auditBehind(page, 'Options of lane Z spectrogram', 'spectrogram menu');
  await button(page, /^Filter/).click();
  await page.getByLabel('Low-pass').fill('9000');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Nyquist');
  await audit(page, 'filter');
  await page.getByLabel('Low-pass').fill('5');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  await button(page, 'Cursors').click();
  await auditPanels(app, ['Measure'], 'cursors');
  await button(page, 'Mark').click();
  await auditPanels(app, ['Markers'], 'cursors');
  await auditBehind(page, 'More for markers', 'marker menu');
  await auditBehind(page, 'Length of the sound', 'sound menu');
});

test('spectra and coherence', async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await page.getByRole('radio', { name: 'Spectra' }).check();
  await expect(page.getByRole('table', { name: 'Curves' })).toContainText('amplitude');
  await audit(page, 'spectra');
  await auditBehind(page, 'Marks', 'marks');
  await button(page, 'Ex–Hy').click();
  await expect(page.getByRole('list', { name: 'What was averaged' })).toContainText('Ex–Hy at');
  await audit(page, 'coherence');
});

test('noise', async ({ app, page, folder }) => {
  const station = (seed) => kumFile(simulate({ seed, rateHz: 2 }), { path: `${seed}.6d6`, serial: `6160000${seed}` });
  await app.open(folder([1, 2, 3].map(station)));
  for (const name of ['Noise', 'Over time', 'Stations']) {
    await page.getByRole('radio', { name, exact: true }).check();
    await expect(page.locator('.noise[aria-busy=false] canvas').first()).toBeVisible();
    await audit(page, `noise ${name}`);
  }
});

test('the sounding', async ({ app, page }) => {
  await app.openSample('Phoenix MTU');
  await page.getByRole('radio', { name: 'Sounding' }).check();
  await expect(page.locator('.sounding[aria-busy=false] canvas').first()).toBeVisible();
  await page.getByLabel('Longest period needed').fill('1000');
  await button(page, 'Correct').click();
  await page.getByLabel('Ex reversed').check();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('region', { name: 'Pull or leave' })).toContainText('Corrected');
  await audit(page, 'sounding');
});

test('each kind of export', async ({ app, page }) => {
  await app.openSample('KUM 6D6');
  await button(page, 'Export').click();
  const dialog = page.getByRole('dialog', { name: 'Export' });
  for (const format of ['miniSEED', 'CSV', 'WAV', 'JSON', 'PNG']) {
    await dialog.getByRole('radio', { name: format }).check();
    await expect(dialog.getByRole('button', { name: /^(Download|Save)/ }).first()).toBeEnabled();
    await audit(page, `export ${format}`);
  }
});

test('the campaign, its thresholds and its report', async ({ app, page, folder, context }) => {
  const card = (name, how) => seafloorCard({ name, rateHz: 1, ...how });
  await app.open(
    folder([
      card('DEAD', { ...FAULTS.diesHalfway, position: [36.2, -10.5] }),
      card('FLAT', { ...FAULTS.fallingBattery, position: [36.4, -10.1] }),
      card('SOUND', {}),
      NOTE,
    ]),
  );
  await app.drawn();
  await audit(page, 'verdict');
  await button(page, 'Open').click();
  await auditBehind(page, 'Remembered scans…', 'remembered');
  await page.getByRole('radio', { name: 'Overview' }).check();
  await expect(page.locator('.map .land')).toBeAttached();
  await audit(page, 'overview');
  await auditBehind(page, 'Campaign', 'campaign menu');
  await auditBehind(page, /^Thresholds/, 'thresholds');

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save report').click()]);
  const report = await context.newPage();
  await report.setContent(readFileSync(await download.path(), 'utf8'));
  await audit(report, 'report');
});

test('the station sheet, how a list was read, and a typed skew', async ({ app, page, folder }) => {
  const lone = closed(seconds(writerOf(), range(0, 100)), { syncTag: '' });
  const list = 'serial,station,lat,lon,depth,seismometer\n61600042,A,54,-30,2.95,unknown.resp\n7,B,55,-31,3.1,\n';
  await app.open(
    folder([
      { path: 'A.6d6', bytes: lone },
      { path: 'stations.csv', bytes: list },
    ]),
  );
  await auditBehind(page, 'Type a skew…', 'skew');
  await page.getByRole('radio', { name: 'Overview' }).check();
  await page.getByRole('radio', { name: 'Station sheet' }).check();
  await page.getByLabel('Network of A').fill('too long');
  await page.getByLabel('Seismometer of A').focus();
  await audit(page, 'station sheet');
  await auditBehind(page, /^Change how/, 'station list');
});

test('the section, its events and what they say in the overview', async ({ app, page, folder }) => {
  await app.open(folder(cruiseFiles()));
  await page.getByRole('radio', { name: 'Section' }).click();
  await sectionDrawn(page);
  await page.keyboard.press('ArrowDown');
  await expect(button(page, 'No pick')).toBeVisible();
  await audit(page, 'section');
  await auditBehind(page, 'Band', 'section band');
  await eventMenu(page, 'Type a time and place');
  await button(page, 'Keep and show').click();
  await audit(page, 'typed event');
  await page.keyboard.press('Escape');
  await page.getByRole('radio', { name: 'Overview' }).click();
  await expect(button(page, 'Type a skew for OBS03')).toBeVisible();
  await audit(page, 'overview with events');
});

test('a link without its card, and hosted data', async ({ app, page, address, folder, running }) => {
  await app.open(folder(hourCard()));
  await button(page, 'Share').click();
  await expect(page).toHaveURL(/#./);
  await page.reload();
  await expect(page.getByRole('region', { name: 'Link' })).toBeVisible();
  await audit(page, 'link');

  const zip = zipSync(Object.fromEntries(hourCard().map(({ path, bytes }) => [path, bytes])), { level: 0 });
  const host = await running(faultyHost(folder([{ path: 'card.zip', bytes: zip }], 'host')));
  await page.goto(`${address}?data=${encodeURIComponent(`${host.url}card.zip`)}`);
  await expect(button(page, /^Contact/)).toBeVisible();
  await audit(page, 'consent');
  await app.expectRequestsTo(host.url);
  host.spoil = SPOIL.status(404);
  await button(page, /^Contact/).click();
  await expect(page.getByRole('alert')).toContainText('404');
  await audit(page, 'host fault');
  host.spoil = undefined;
  await button(page, 'Try again').click();
  await expect(button(page, /^Fetch and scan/)).toBeVisible();
  await app.drawn();
  await audit(page, 'hosted preview');
});

test('the audit finds a faint label, and a control that Tab passes by', async ({ page }) => {
  await page.setContent('<p style="color: #ddd">Faint</p><button>Yes</button><b style="cursor: pointer">No</b>');
  expect(await axeViolations(page)).toContainEqual(expect.stringMatching(/^color-contrast at p/));
  expect(await outOfKeyboardReach(page)).toEqual(['<b style="cursor: pointer">No</b>']);
});

test('pages, their tiles and their menus', async ({ app, page }) => {
  await app.openSample('Dirfile');
  await page.getByLabel('Search channels').fill('gyro_?');
  await button(page, 'Grid').click();
  for (const kind of ['Spectrum', 'Histogram', 'Values']) {
    await button(page, 'Other plots of the matches').click();
    await page.getByRole('dialog').getByRole('button', { name: kind }).click();
  }
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await audit(page, 'pages');
  await auditBehind(page, 'Pages and grid', 'page menu');
  await page.getByRole('group', { name: /^Histogram/ }).hover();
  await auditBehind(page, /^Options of lane Histogram/, 'tile menu');
});
