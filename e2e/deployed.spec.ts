import { readFileSync } from 'node:fs';
import { kumFile, simulate } from '../test/support/station';
import { arrive, mergeCampaign, overview, saveCampaign } from './support/campaign';
import { expect, test } from './support/test';

/** Level at 06:40 and released at 09:30, of 06:00 to 10:00. */
const station = simulate({ hours: 4, handling: { deck: 10, descent: 20, wait: 10, ascent: 20, after: 10 } });
const CARD = [kumFile(station)];
const FOUND = ['2025-03-01 06:41:00', '2025-03-01 09:29:00'];

const verdict = (page) => page.getByRole('region', { name: 'Verdict' });
const grade = (page) => verdict(page).getByRole('heading').first();
const panel = (page) => page.getByRole('group', { name: 'Deployed window' });

const field = (page, name) => panel(page).getByRole('textbox', { name });

async function type(page, from, to) {
  await field(page, 'From').fill(from);
  await field(page, 'To').fill(to);
  await field(page, 'To').press('Enter');
}

async function expectWindow(page, [from, to]) {
  await expect(field(page, 'From')).toHaveValue(from);
  await expect(field(page, 'To')).toHaveValue(to);
}

/** The share of its lane's height that the trace fills, halfway through. */
async function heightOf(app, lane) {
  await app.drawn();
  const ink = await app.ink(lane);
  const { top, bottom } = ink[ink.length >> 1];
  return bottom - top;
}

test('the verdict, the scales, the spectra and the report go by the window that is found @both', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(CARD));
  await expect(grade(page)).toHaveText('Good');
  await expect(verdict(page)).toContainText(/after the deployed window, H, X, Y and Z clipped/);
  await expectWindow(page, FOUND);
  await expect(panel(page)).toContainText('found by temperature and signal');
  await expect.poll(() => heightOf(app, 'Z')).toBeGreaterThan(0.15);

  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save report').click()]);
  const report = readFileSync(await download.path(), 'utf8');
  expect(report).toMatch(/Deployed 2025-03-01 06:4/);
  expect(report).toContain('<rect class="off-scale"');

  await page.getByRole('radio', { name: 'Spectra' }).check();
  const averaged = page.locator('.spectra-window');
  await expect(averaged).toHaveText(/^2025-03-01 06:4\d:00 to 09:\d\d:00 UTC, the deployed window$/);
  await page.getByRole('button', { name: 'Include the rest' }).click();
  await expect(averaged).toHaveText('2025-03-01 06:00:00 to 2025-03-01 10:00:00 UTC');
});

test('a view of the deck is scaled to the deck', async ({ app, page, folder }) => {
  await app.open(folder(CARD));
  await expectWindow(page, FOUND);
  await app.goTo('06:02 to 06:08');
  const tops = (await app.ink('Z')).flatMap((column) => column?.top ?? []);
  expect(Math.min(...tops)).toBeGreaterThan(0.04);
});

test('a typed window decides the verdict, outlasts a reload, and gives way to the found one', async ({
  app,
  page,
  folder,
}) => {
  const [path, address] = [folder(CARD), page.url()];
  await app.open(path);
  await type(page, '06:15', '09:00');
  await expect(grade(page)).toHaveText(/Check|Bad/);
  await expect(verdict(page)).toContainText('set by hand');
  await expect(verdict(page)).not.toContainText('time on the seafloor');
  await expect.poll(() => heightOf(app, 'Z')).toBeLessThan(0.05);

  await type(page, 'noon', '09:00');
  await expect(field(page, 'From')).toHaveAccessibleDescription(/Type a time.*stays 2025-03-01 06:15:00/);
  await expect(panel(page).getByRole('alert')).toBeInViewport();
  await arrive(page, address);
  await app.open(path);
  await expectWindow(page, ['noon', '09:00']);
  await field(page, 'From').press('Escape');
  await expectWindow(page, ['2025-03-01 06:15:00', '2025-03-01 09:00:00']);
  await expect(grade(page)).toHaveText(/Check|Bad/);

  await page.getByRole('button', { name: 'Use the found one' }).click();
  await expectWindow(page, FOUND);
  await expect(grade(page)).toHaveText('Good');
  await expect(field(page, 'From')).toBeInViewport();

  await type(page, '06:15', '09:00');
  await expect(grade(page)).toHaveText(/Check|Bad/);
  await expect(field(page, 'To')).toBeInViewport();
  await verdict(page).getByRole('button', { name: 'Go back to the found window' }).click();
  await expectWindow(page, FOUND);
});

test('an edge can be dragged, and a merged campaign offers the other window', async ({ app, page, folder }) => {
  const [path, address] = [folder(CARD), page.url()];
  await app.open(path);
  await expectWindow(page, FOUND);
  await page.locator('.deployed-edge.end .deployed-grip').hover();
  await page.mouse.down();
  const { x, y } = await app.pointOf('H', 0.7);
  await page.mouse.move(x, y, { steps: 3 });
  await page.mouse.up();
  await expectWindow(page, [FOUND[0], /^2025-03-01 08:4[78]:\d\d$/]);
  await expect(app.window).toContainText('4 h');
  await expect(grade(page)).toHaveText('Good');

  await overview(page);
  const theirs = await saveCampaign(page);
  await page.evaluate(() => addEventListener('pagehide', () => localStorage.clear()));
  await arrive(page, address);
  await app.open(path);
  await type(page, '07:00', '08:00');
  await overview(page);
  await mergeCampaign(page, theirs);
  await expect(page.getByRole('dialog')).toContainText(/Deployed window.*Both are kept/);
  await page.keyboard.press('Escape');
  await page.getByRole('radio', { name: 'Traces' }).check();
  await panel(page).getByRole('button', { name: 'Use it' }).click();
  await expect(field(page, 'To')).toHaveValue(/08:4[78]:\d\d$/);
});
