import { FAULTS, seafloorCard } from '../test/health/cards';
import { audit } from './support/audit';
import { expect, test } from './support/test';
import { toneCard } from './support/toneCard';

const E1 = 'E1@150';
const AMBIGUOUS = '1,000 could be 1000 or 1.';
const wetCard = () => [seafloorCard({ name: 'WET', rateHz: 1, ...FAULTS.leak })];
const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Two days from 2024-05-10 09:00, a frame a minute. The last `x` is 63. */
function minuteDirfile() {
  const seconds = Float64Array.from(
    { length: 2880 },
    (_, minute) => Date.parse('2024-05-10T09:00Z') / 1000 + 60 * minute,
  );
  return [
    { path: 'format', bytes: 'time RAW FLOAT64 1\nx RAW UINT8 1\n' },
    { path: 'time', bytes: new Uint8Array(seconds.buffer) },
    { path: 'x', bytes: Uint8Array.from(seconds, (_, i) => i) },
  ];
}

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
  await app.open(folder(minuteDirfile()));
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

test('the limits of a value, and how much to follow, apply nothing that they refuse', async ({ app, page, folder }) => {
  await app.open(folder(minuteDirfile()));
  await page.getByRole('button', { name: 'Follow' }).click();
  await type(page.getByLabel('Last seconds'), '120');
  await expect(app.window).toHaveText('2 min in view');
  await type(page.getByLabel('Last seconds'), '1,000');
  await expect(page.getByRole('alert')).toContainText(AMBIGUOUS);
  await expect(app.window).toHaveText('2 min in view');

  const tile = (await app.panel('Values'))
    .getByRole('listitem')
    .filter({ has: page.getByLabel(/Lower limit of.* x$/) });
  await type(tile.getByLabel('Upper limit'), '100,5');
  await type(tile.getByLabel('Lower limit'), '200');
  await expect(tile.getByRole('alert')).toContainText('The lower limit, 200, may not lie above the upper one, 100.5.');
  await expect(tile).not.toContainText('too low');
  await audit(page, 'values refused');
  await type(tile.getByLabel('Upper limit'), '300');
  await expect(tile).toContainText('too low');
});

test("a sound's speed and a byte offset are not misread either", async ({ app, page, folder }) => {
  await app.open(folder(toneCard()));
  await app.panel('Header');
  await type(page.getByLabel('Byte offset'), '1,5');
  await expect(page.locator('.notice')).toContainText('Type a byte offset');
  await type(page.getByLabel('Byte offset'), '2,048');
  await expect(page.locator('.hex-bytes .marked').first()).toHaveAttribute('data-offset', '2048');

  await button(page, 'Export').click();
  const dialog = page.getByRole('dialog', { name: 'Export' });
  await dialog.getByRole('radio', { name: 'WAV' }).check();
  await dialog.getByLabel('Speed').fill('1,000');
  await expect(dialog).toContainText(AMBIGUOUS);
  await expect(dialog.locator('button.primary')).toBeDisabled();
  await dialog.getByLabel('Speed').fill('1 000');
  await expect(dialog).toContainText('plays at 150 kHz');
});

test('a position is taken as a GPS or a logbook has it', async ({ app, page, folder }) => {
  await app.open(folder([seafloorCard({ name: 'SOUND', rateHz: 1 })]));
  await page.getByRole('radio', { name: 'Overview' }).check();
  const field = page.getByLabel('Position');
  for (const text of [`54°19'48"N 10°12'00"W`, '54 19.8 N 10 12 W', 'N54.33 W10.2']) {
    await type(field, text, 'Tab');
    await expect(field).toHaveValue('54.33, -10.2');
  }
  await type(field, '54,33');
  await expect(page.getByRole('alert')).toContainText('54,33 could be one number or two.');
});
