import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDirfile, writeFrames } from '../test/support/writers/dirfile';
import { FAULTS, seafloorCard } from '../test/health/cards';
import { expect, test } from './support/test';

const card = (name, how = {}) => seafloorCard({ name, rateHz: 1, ...how });
const MIXED = [
  card('DEAD', { ...FAULTS.diesHalfway, position: [36.2, -10.5] }),
  card('FLAT', { ...FAULTS.fallingBattery, position: [36.4, -10.1] }),
  card('SOUND'),
  card('WET', { ...FAULTS.leak, position: [37.1, -9.2] }),
];

const verdict = (page) => page.getByRole('region', { name: 'Verdict' });
const rows = (page) => page.getByRole('table', { name: 'Recordings' }).locator('tbody tr');
const overview = (page) => page.getByRole('radio', { name: 'Overview' }).check();
const stored = (page) => page.evaluate(() => Object.values(localStorage).join());

/** Without the view in the link, which a drop would restore. The page takes drops only once it has started. */
async function reload(page) {
  await page.evaluate(() => history.replaceState(null, '', location.pathname));
  await page.reload();
  await expect(page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
}

async function saved(page, click) {
  const [download] = await Promise.all([page.waitForEvent('download'), click()]);
  return readFileSync(await download.path(), 'utf8');
}

async function choose(page, click, text) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click()]);
  await chooser.setFiles({ name: 'given.json', mimeType: 'application/json', buffer: Buffer.from(text) });
}

async function campaignMenu(page, name) {
  await page.getByRole('button', { name: 'Campaign', exact: true }).click();
  await page.getByRole('button', { name }).click();
}

test('mixed cards get their verdicts, and a reason leads to its span @both', async ({ app, page, folder }) => {
  await app.open(folder(MIXED));
  await expect(verdict(page).getByRole('heading')).toHaveText('Bad');
  await expect(page.getByRole('treeitem', { name: /SOUND/ }).getByRole('img', { name: 'Good' })).toBeVisible();

  await overview(page);
  await expect(rows(page)).toHaveText([
    /Bad.*DEAD.*Y is stuck/,
    /Check.*FLAT.*≠ 11.20 V.*battery fell/,
    /Check.*WET.*Humidity/,
    /Good.*SOUND/,
  ]);
  await expect(page.locator('.map .station')).toHaveCount(3);
  await expect(page.locator('.map .land')).toBeAttached();
  await expect(page.getByRole('region', { name: 'Timeline' }).getByRole('listitem').last()).toHaveText(/SOUND.*1 d/);
  await page.getByRole('button', { name: 'Battery' }).click();
  await expect(rows(page).first()).toContainText('FLAT');

  await page.getByRole('group', { name: /^Recordings/ }).press('End');
  await page.keyboard.press('Enter');
  await verdict(page)
    .getByRole('button', { name: /Humidity/ })
    .click();
  await app.expectLanes(['H', 'X', 'Y', 'Z', 'humidity']);
  await app.drawn();
  await app.hover('humidity', 0.5);
  await expect(app.cursor).toContainText(/2024-06-14 0(7:5|8:0).* humidity 4\d/);
  await expect(app.window).toContainText('12 h');

  await overview(page);
  await rows(page).filter({ hasText: 'FLAT' }).getByText('Check').last().click();
  await page.getByRole('button', { name: /battery fell/ }).click();
  await app.expectLanes(['H', 'X', 'Y', 'Z', 'battery']);
});

test('rows, notes and typed positions outlast a reload, and join the card again @both', async ({
  app,
  page,
  folder,
}) => {
  const path = folder(MIXED.slice(2));
  await app.open(path);
  await page.getByLabel('Note on SOUND').fill('Flag lost');
  await overview(page);
  await page.getByLabel('Position').fill('north');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Type latitude, then longitude');
  await page.getByLabel('Position').fill('36.5 N 10.2 W');
  await page.keyboard.press('Enter');

  await reload(page);
  await page.getByRole('button', { name: 'Overview of 2 recordings: 1 Check, 1 Good' }).click();
  await expect(page.getByLabel('Note on SOUND')).toHaveValue('Flag lost');
  await expect(page.locator('.map .station')).toHaveCount(2);

  await app.open(path);
  await expect(page.getByLabel('Note on SOUND')).toHaveValue('Flag lost');
  await overview(page);
  await expect(rows(page)).toHaveCount(2);
});

test('the report stands alone, and keeps a note as text @both', async ({ app, page, folder, browser }) => {
  await app.open(folder(MIXED));
  await overview(page);
  await expect(page.getByRole('main').getByRole('status')).toHaveText('4 recordings: 1 Bad, 2 Check, 1 Good');
  await expect(page.getByRole('img', { name: /provisional/ })).toHaveCount(0);
  const note = '=1+1 <b id="bold">wet</b>';
  await page.getByLabel('Note on WET').fill(note);
  expect(await saved(page, () => page.getByRole('button', { name: 'Save CSV' }).click())).toContain(`"'=1+1 <b`);

  const report = await browser.newPage();
  await report.setContent(await saved(page, () => page.getByRole('button', { name: 'Save report' }).click()));
  await expect(report.locator('article header')).toHaveText([/DEAD.*Bad/, /FLAT.*Check/, /WET.*Check/, /SOUND.*Good/]);
  await expect(report.locator('article').nth(2)).toContainText(note);
  await expect(report.getByRole('img', { name: 'Envelope of Y' })).toHaveCount(4);
  await expect(report.locator('#bold, script, [src], link')).toHaveCount(0);
  await report.close();
});

test('the report has the envelopes, map and timeline of cards that are out @both', async ({ app, page, folder }) => {
  await app.open(folder(MIXED));
  await overview(page);
  await expect(page.getByRole('main').getByRole('status')).toHaveText('4 recordings: 1 Bad, 2 Check, 1 Good');
  await expect(page.getByRole('img', { name: /provisional/ })).toHaveCount(0);
  await reload(page);
  await page.getByRole('button', { name: /^Overview of/ }).click();
  const report = await saved(page, () => page.getByRole('button', { name: 'Save report' }).click());
  const count = (label) => report.split(`aria-label="${label}`).length - 1;
  expect(['Envelope of Y', 'Envelope of humidity', 'Coverage of', 'Map'].map(count)).toEqual([4, 1, 4, 1]);
  expect(report).toContain('class="land" d="M');
});

test('a built-in sample leaves no row, unless it has a note', async ({ app, page }) => {
  await app.openSample('KUM 6D6');
  await overview(page);
  await expect(rows(page)).toHaveCount(1);
  await reload(page);
  expect(await stored(page)).not.toContain('recordingId');
  await app.openSample('KUM 6D6');
  await page.getByLabel(/^Note on/).fill('Trying it');
  await reload(page);
  await expect(page.getByRole('button', { name: /^Overview of 1 recording/ })).toBeVisible();
});

test("two tabs keep each other's notes and open cards", async ({ app, page, folder, context, address }) => {
  await app.open(folder(MIXED.slice(2)));
  await overview(page);
  await page.getByLabel('Note on WET').fill('First tab');
  const other = await context.newPage();
  await other.goto(address);
  await other.getByRole('button', { name: /^Overview of/ }).click();
  await other.getByLabel('Note on SOUND').fill('Second tab');
  await expect(page.getByLabel('Note on SOUND')).toHaveValue('Second tab');
  await campaignMenu(other, 'Remove all');
  await expect(other.getByLabel('Note on WET')).toHaveValue('First tab');
  await expect(other.getByLabel('Note on SOUND')).toHaveValue('Second tab');
});

test('a followed recording is seldom judged and stored, and is up to date once that stops', async ({
  app,
  page,
  folder,
}) => {
  const time = { name: 'time', type: 'UINT32', rate: 1, value: (n) => 1_750_000_000 + n } as const;
  const fields = [time, { ...time, name: 'volts', value: (n) => n }];
  const root = folder(writeDirfile({ folder: '.', fields, frames: 60 }));
  await app.open(root);
  // The row's envelope is stored twice: from the scan's one bin, and then as the ramp that its samples make.
  await expect.poll(() => stored(page)).toContain('"top":"A...B');
  const before = await stored(page);
  await page.getByRole('button', { name: 'Follow' }).click();
  await overview(page);
  const shown = new Set();
  for (let frame = 60; frame < 360; frame += 60) {
    for (const field of fields) appendFileSync(join(root, field.name), writeFrames(field, frame, frame + 60));
    await expect(app.window).toHaveText(`${frame / 60 + 1} min in view`);
    shown.add(await rows(page).textContent());
  }
  expect(shown.size).toBeLessThan(3);
  expect(await stored(page)).toBe(before);
  await page.keyboard.press('v');
  await page.getByRole('button', { name: 'Pause' }).click();
  await overview(page);
  await expect(rows(page)).toHaveText(/Good.*6 min/);
});

test('damaged thresholds are named, and left as they are', async ({ app, page, folder }) => {
  const damaged = '{"version":1,"thresholds":{"humidityRisePoints":60,"driftPpm":"x"}}';
  await page.evaluate((text) => localStorage.setItem('tracedrop.thresholds', text), damaged);
  await reload(page);
  await app.open(folder([MIXED[3]]));
  await expect(page.locator('.verdict h3')).toHaveText('Check');
  await page.getByRole('button', { name: 'Thresholds' }).click();
  await expect(page.getByRole('dialog')).toContainText('damaged or from a newer Tracedrop');
  await page.getByLabel('Humidity may rise by').fill('70');
  await page.keyboard.press('Enter');
  await expect(page.locator('.verdict h3')).toHaveText('Good');
  expect(await stored(page)).toContain(damaged);
});

test('a threshold applies at once, is kept, and travels in a file', async ({ app, page, folder }) => {
  const path = folder([MIXED[3]]);
  await app.open(path);
  const heading = page.locator('.verdict h3');
  await page.getByRole('button', { name: 'Thresholds' }).click();
  await page.getByLabel('Humidity may rise by').fill('lots');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toContainText('Type a number');
  await expect(heading).toHaveText('Check');
  await page.getByLabel('Humidity may rise by').fill('60');
  await page.keyboard.press('Enter');
  await expect(heading).toHaveText('Good');
  const file = await saved(page, () => page.getByRole('button', { name: 'Save to a file' }).click());
  await page.getByRole('button', { name: 'Back to defaults' }).click();
  await expect(heading).toHaveText('Check');
  await choose(page, () => page.getByRole('button', { name: 'Load from a file' }).click(), file);
  await expect(heading).toHaveText('Good');

  await reload(page);
  await app.open(path);
  await expect(heading).toHaveText('Good');
});

test("a colleague's campaign merges with ours, and a damaged one changes nothing", async ({ app, page, folder }) => {
  await app.open(folder(MIXED.slice(2), 'theirs'));
  await overview(page);
  await page.getByLabel('Note on WET').fill('Theirs');
  const theirs = await saved(page, () => campaignMenu(page, 'Save to a file'));
  await reload(page);
  await page.evaluate(() => localStorage.clear());
  await reload(page);

  await app.open(folder([MIXED[0], MIXED[3]], 'ours'));
  await overview(page);
  await page.getByLabel('Note on WET').fill('Ours');
  await choose(page, () => campaignMenu(page, 'Load and merge'), theirs.replace('"grade":"good"', '"grade":"fine"'));
  await expect(page.locator('.notice')).toContainText('given.json could not be loaded: row 2 has no valid "grade".');
  await expect(page.getByLabel('Note on WET')).toHaveValue('Ours');
  await choose(page, () => campaignMenu(page, 'Load and merge'), theirs);
  await expect(rows(page)).toHaveText([/DEAD/, /WET/, /SOUND/]);
  await expect(page.getByLabel('Note on WET')).toHaveValue('Ours | Theirs');
});

test('what a newer Tracedrop stored is left as it is', async ({ app, page, folder }) => {
  const path = folder([MIXED[2]]);
  await app.open(path);
  await page.getByLabel('Note on SOUND').fill('Precious');
  await reload(page);
  await page.evaluate(() => {
    for (const [key, text] of Object.entries(localStorage))
      localStorage.setItem(key, text.replace('"version":1', '"version":99'));
  });
  await reload(page);
  await app.open(path);
  await page.getByLabel('Note on SOUND').fill('New');
  await overview(page);
  await expect(page.getByRole('main')).toContainText('1 stored row, damaged or from a newer Tracedrop');
  expect(await stored(page)).toContain('Precious');
});

test('forty recordings each get a verdict and a row', async ({ app, page, folder }) => {
  await app.open(
    folder(Array.from({ length: 40 }, (_, i) => card(`OBS${i + 1}`, i === 39 ? FAULTS.diesHalfway : { hours: 2 }))),
  );
  await page.keyboard.press('v');
  await expect(page.getByRole('main').getByRole('status')).toHaveText('40 recordings: 1 Bad, 39 Good');
  await expect(rows(page).first()).toContainText('OBS40');
});
