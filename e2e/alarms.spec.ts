import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { simulatedFlight } from '../test/support/flight';
import { appendFrames } from './support/flights';
import { expect, test } from './support/test';

const spike = (fields, frame, to) => ({ fields, kind: 'set', frame, to, samples: 1 });
const bar = (page) => page.getByRole('region', { name: 'Alarms' });
const watch = (page) => page.getByRole('region', { name: 'Watch' });

/** Stops the page's date at the last write, or a slow machine would make the writer seem to have stalled. */
async function open(app, root) {
  await app.open(root);
  await app.page.clock.setFixedTime(statSync(join(root, 'az')).mtimeMs);
}

async function setLimit(page, lane, high, isForAll = false) {
  await page.getByRole('button', { name: `Options of lane ${lane}`, exact: true }).click();
  await page.getByLabel('Alarm above').fill(String(high));
  if (isForAll) await page.getByLabel(/^For all/).check();
  await page.getByRole('button', { name: 'Watch', exact: true }).click();
}

async function follow(page) {
  await page.getByRole('button', { name: 'Follow' }).click();
  await expect(page.getByRole('timer')).toContainText('Live');
}

async function listed(page) {
  await page.getByRole('button', { name: /^Alarms: / }).click();
  return page.getByRole('list', { name: 'Alarms' }).getByRole('listitem');
}

test('a spike between two looks is one alarm, in any view and the title, and outlasts a reload', async ({
  app,
  page,
  folder,
}) => {
  const faults = [
    spike(/gyro_3/, 50, 9),
    spike(/gyro_[23]/, 102.5, 7),
    spike(/gyro_1/, 150, NaN),
    spike(/gyro_1/, 210, 8),
  ];
  const flight = simulatedFlight({ rows: 0, faults });
  const root = folder(flight.files(100, '.'), 'flight');
  await page.addInitScript(() => {
    window.beeps = 0;
    OscillatorNode.prototype.start = function (at) {
      window.beeps += 1;
      AudioScheduledSourceNode.prototype.start.call(this, at);
    };
  });
  await page.reload();
  await open(app, root);
  await setLimit(page, 'gyro_1', 2, true);
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await expect(verdict).toContainText(/Check.*gyro_3 too high: 9 deg\/s, limit 2/);
  await page.getByRole('button', { name: 'Alarms: Not watching' }).click();
  await page.getByLabel('Sound until').check();
  await page.keyboard.press('Escape');
  await follow(page);
  await expect(verdict.getByRole('heading')).toHaveText('Good');

  flight.append(root, 100, 105);
  await expect(page).toHaveTitle(/^⚠ 1 alarm: gyro_2 and gyro_3 too high/);
  await expect(verdict.getByRole('heading')).toHaveText('Check');
  expect(await page.evaluate(() => window.beeps)).toBeGreaterThan(3);
  await page.getByRole('radio', { name: 'Overview' }).check();
  await expect(bar(page)).toContainText('gyro_2 and gyro_3 too high: 7 deg/s, limit 2');
  await bar(page).getByRole('button', { name: 'Acknowledge' }).click();
  await expect(page).toHaveTitle(/^1 alarm, acknowledged/);
  flight.append(root, 105, 200);
  await expect(bar(page)).toHaveText(/1 alarm\s*gyro_1 NaN \(over\)/);

  await page.reload();
  flight.append(root, 200, 300);
  await app.drop(root);
  await expect(watch(page)).toContainText('Not watching');
  await watch(page).getByRole('button', { name: 'Watch again' }).click();
  const rows = await listed(page);
  await expect(rows).toHaveText([
    /03:03:30.*gyro_1 too high/,
    /03:02:30.*gyro_1 NaN/,
    /03:01:4\d.*gyro_2.*Acknowledged/,
  ]);
  await rows.last().getByRole('button').first().click();
  await expect(page.locator('.lane').filter({ hasText: 'gyro_2' })).toBeVisible();
  await expect(page.getByRole('button', { name: 'Back to the end' })).toBeVisible();
});

test('a hidden tab goes on watching, and a pause says so and loses nothing', async ({ app, page, folder }) => {
  const flight = simulatedFlight({ rows: 0, faults: [spike(/^az$/, 102, 400), spike(/^az$/, 500, 500)] });
  const root = folder(flight.files(100, '.'), 'flight');
  await open(app, root);
  await setLimit(page, 'az', 360);
  await follow(page);
  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(page).toHaveTitle(/^Not watching/);
  flight.append(root, 100, 120);
  await watch(page).getByRole('button', { name: 'Watch again' }).click();
  await expect(bar(page)).toContainText('az too high: 400 deg');

  await page.evaluate(async () => {
    Object.defineProperty(document, 'hidden', { value: true });
    window.requestAnimationFrame = window.setTimeout = window.setInterval = () => 0;
  });
  for (const [from, to] of [
    [120, 200],
    [200, 510],
  ]) {
    flight.append(root, from, to);
    await expect(page.locator('.overview-length')).toContainText(to > 500 ? '8 min' : '3 min');
  }
  await expect(page).toHaveTitle(/^⚠ 2 alarms: az too high/);
});

test('a field that stops is one alarm, and a writer that stops is one too', async ({ app, page, folder }) => {
  const flight = simulatedFlight({ rows: 0 });
  const root = folder(flight.files(100, '.'), 'flight');
  await open(app, root);
  await setLimit(page, 'gyro_1', 2, true);
  await follow(page);
  const nowMs = Date.now() + 30_000;
  await page.clock.setFixedTime(nowMs);
  appendFrames(
    root,
    flight.fields.filter(({ name }) => !name.startsWith('gyro')),
    100,
    130,
    nowMs,
  );
  await expect(page).toHaveTitle(/^⚠ 1 alarm: gyro_1, gyro_2 and gyro_3 stale/, { timeout: 15_000 });
  await page.clock.setFixedTime(Date.now() + 60_000);
  await expect(page).toHaveTitle(/^⚠ 2 alarms: flight has no new data/, { timeout: 15_000 });
});

test('the alarms that version 1 kept are listed', async ({ app, page, folder }) => {
  const kept = readFileSync('test/fixtures/stored/alarms-1.json', 'utf8');
  await page.evaluate((text) => localStorage.setItem('tracedrop.alarms', text), kept);
  await page.reload();
  await app.open(folder(simulatedFlight({ rows: 0 }).files(300, '.'), 'flight'));
  await expect(await listed(page)).toHaveText([
    /gyro_1 NaN.*Acknowledge$/,
    /gyro_2 and gyro_3 too high: 7 deg\/s.*Acknowledged/,
  ]);
});
