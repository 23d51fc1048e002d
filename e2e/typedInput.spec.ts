import { FAULTS, seafloorCard } from '../test/health/cards';
import { audit } from './support/audit';
import { expect, test } from './support/test';
import { toneCard } from './support/toneCard';

const E1 = 'E1@150';
const AMBIGUOUS = '1,000 could be 1000 or 1.';
const wetCard = () => [seafloorCard({ name: 'WET', rateHz: 1, ...FAULTS.leak })];
const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Key by key, as a user does, so that each prefix is in the field on the way. */
async function type(field, text, key = 'Enter') {
  await field.selectText();
  await field.pressSequentially(text);
  await field.press(key);
}

test('a refused threshold applies nothing, not even its start, and says why', async ({ app, page, folder }) => {
  await app.open(folder(wetCard()));
  const kept = () => page.evaluate(() => JSON.parse(localStorage.getItem('tracedrop.thresholds'))?.thresholds);
  await page.getByRole('button', { name: 'Thresholds' }).click();
  const clipping = page.getByLabel('Clipping is Bad above');
  await type(clipping, '150', 'Tab');
  await expect(clipping).toHaveAccessibleDescription(/Type a number from 0 to 100/);
  await type(page.getByLabel('A channel has faded once'), '1,000');
  await expect(page.getByRole('alert').last()).toContainText(AMBIGUOUS);
  expect(await kept()).toBeUndefined();
  await audit(page, 'thresholds refused');

  await type(page.getByLabel('A channel has faded once'), '1 000');
  await type(page.getByLabel('Drift is Check above'), '0,5', 'Escape');
  await expect(page.locator('.notice')).toContainText('Not applied: Type a number from 0 to 100.');
  expect(await kept()).toEqual({ fadeFactor: 1000, driftPpm: 0.5 });
});

test("a filter's corners and a lane's limits read numbers alike", async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await page.keyboard.press('r');
  await type(page.getByLabel('Low-pass'), '1,000');
  await expect(page.getByRole('alert')).toContainText(AMBIGUOUS);
  await expect(app.lane(E1)).not.toContainText('low-pass');
  await type(page.getByLabel('Low-pass'), '0,5');
  await expect(app.lane(E1)).toContainText('low-pass 0.5 Hz');
  await page.keyboard.press('Escape');

  await button(page, `Options of lane ${E1}`).click();
  const [low, high] = [page.getByLabel('Lower limit'), page.getByLabel('Upper limit')];
  await type(high, '1,000');
  await expect(page.getByRole('alert')).toContainText(AMBIGUOUS);
  await type(high, '1', 'Shift+Tab');
  await type(low, '5');
  await expect(page.getByRole('alert')).toContainText('The lower limit, 5, may not lie above the upper one, 1.');
  await audit(page, 'limits refused');
  await type(high, '10');
  await expect(low).toBeHidden();
  await button(page, `Options of lane ${E1}`).click();
  await expect(low).toHaveValue('5');
  await expect(high).toHaveValue('10');
});

test('Go to time takes offsets and midnight, and no end before its start', async ({ app, page, folder }) => {
  const start = Date.parse('2024-05-10T09:00Z') / 1000;
  const seconds = Float64Array.from({ length: 2880 }, (_, minute) => start + 60 * minute);
  await app.open(
    folder([
      { path: 'format', bytes: 'time RAW FLOAT64 1\nx RAW UINT8 1\n' },
      { path: 'time', bytes: new Uint8Array(seconds.buffer) },
      { path: 'x', bytes: Uint8Array.from(seconds, (_, i) => i) },
    ]),
  );
  await app.goTo('2024-05-10T12:03:00+00:00');
  await expect(app.cursor).toContainText('2024-05-10 12:03:00');
  await app.goTo('2024-05-10 16:30+02:00');
  await expect(app.cursor).toContainText('2024-05-10 14:30:00');
  await app.goTo('23:50 to 00:10');
  await expect(app.window).toHaveText('20 min in view');
  await app.goTo('10:05 to 10:01');
  await expect(page.locator('.notice')).toContainText('The end, 10:01, is before the start.');
  await expect(app.window).toHaveText('20 min in view');
});
