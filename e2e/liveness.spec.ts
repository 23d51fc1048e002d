import { renameSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { appendFrames, flight, flightFields, START_S } from './support/flights';
import { expect, test } from './support/test';

const FIELDS = flightFields();

async function follow(page) {
  await page.getByRole('button', { name: 'Follow' }).click();
  await expect(page.getByRole('timer')).toContainText('Live: newest data');
}

/** Moves the page's date on, and gives it. */
async function later(page, seconds) {
  const nowMs = Date.now() + seconds * 1000;
  await page.clock.setFixedTime(nowMs);
  return nowMs;
}

test('a field that stops while the others go on is marked everywhere, until it goes on too', async ({
  app,
  page,
  folder,
}) => {
  const root = folder(flight(), 'flight');
  await app.open(root);
  const board = await app.panel('Values');
  await follow(page);
  const [temp] = FIELDS.slice(-1);
  const nowMs = await later(page, 30);
  appendFrames(root, FIELDS.slice(0, -1), 100, 130, nowMs);
  await expect(page.getByRole('timer')).toHaveText(/Partly live: temp stopped$/);
  await expect(board.getByRole('listitem', { name: 'temp' })).toContainText('stopped: 30 s behind the rest');
  await expect(app.lane('temp')).toContainText('stopped');
  await expect(page.getByRole('treeitem', { name: 'temp' })).toContainText('stopped');
  await expect(board.getByRole('listitem', { name: 'volts' })).not.toContainText('stopped');

  appendFrames(root, [temp], 100, 130, nowMs);
  await expect(page.getByRole('timer')).toContainText('Live: newest data');
  await expect(page.getByText('stopped')).toHaveCount(0);
});

test('a recording that stops is not hidden by another of its drop that goes on', async ({ app, page, folder }) => {
  const root = folder([...flight({}, 'alive'), ...flight({ start: START_S + 1 }, 'dead')]);
  await app.open(root);
  await page.getByRole('treeitem', { name: 'temp' }).last().click();
  const board = await app.panel('Values');
  await follow(page);
  appendFrames(join(root, 'alive'), FIELDS, 100, 220, await later(page, 120));
  await expect(page.getByRole('timer')).toContainText(/Partly live: dead stalled \(newest data 2 min/);
  await expect(board.getByRole('listitem', { name: 'dead temp' })).toContainText('stalled: newest data 2 min');
  await expect(board.getByRole('listitem', { name: 'alive temp' })).not.toContainText('stalled');
  await expect(app.lane('temp').last()).toContainText('stalled');
  await expect(page.getByRole('treeitem', { name: 'dead' })).toContainText('stalled');
});

test('a folder that vanishes is called lost, and is followed again when it is back @both', async ({
  app,
  page,
  folder,
}) => {
  const root = folder(flight(), 'flight');
  await app.open(root);
  await follow(page);
  renameSync(root, `${root} moved`);
  await expect(page.getByRole('timer')).toContainText(/Lost: its files cannot be read: .*no longer there/);
  await expect(app.lane('volts')).toContainText('lost');
  await expect((await app.panel('Values')).getByRole('listitem').first()).toContainText('lost: no longer updated');
  renameSync(`${root} moved`, root);
  appendFrames(root, FIELDS, 100, 110);
  await expect(app.window).toHaveText('1 min 50 s in view');
  await expect(page.getByRole('timer')).toContainText('Live');
});

test('a recording that leaves a followed folder is called lost, by its name', async ({ app, page, folder }) => {
  const root = folder([...flight({}, 'alive'), ...flight({ start: START_S + 1 }, 'gone')]);
  await app.open(root);
  await page.getByRole('treeitem', { name: 'temp' }).last().click();
  await follow(page);
  renameSync(join(root, 'gone'), `${root} moved`);
  await expect(app.lane('temp').last()).toContainText('gone temp its recording is gone');
  await expect(page.getByRole('timer')).toContainText('gone lost (its files are gone)');
});

test('the Files table keeps up with all files, plotted or not', async ({ app, page, folder }) => {
  const fields = flightFields({ extra: 40 });
  const root = folder(flight({ extra: 40 }), 'flight');
  await app.open(root);
  const files = await app.panel('Files');
  await follow(page);
  appendFrames(root, fields, 100, 120);
  for (const name of ['current', 'gyro39']) {
    await files.getByRole('searchbox').fill(name);
    await expect(files.getByRole('row', { name })).toContainText(String(statSync(join(root, name)).size));
  }
});

test('what was judged halfway through a restart does not outlast it', async ({ app, page, folder }) => {
  const fields = flightFields({ extra: 40 });
  const root = folder(flight({ extra: 40 }), 'flight');
  await app.open(root);
  await follow(page);
  const mark = page.locator('.panel-title h2').getByRole('img');
  const restart = (some) => {
    for (const { name } of some) truncateSync(join(root, name));
    appendFrames(root, some, 0, 30);
  };
  restart(fields.slice(1, 4));
  await expect(mark).not.toHaveAccessibleName(/Good/);
  restart(fields.toSpliced(1, 3));
  await expect(page.locator('.overview-length')).toHaveText('30 s');
  await expect(mark).toHaveAccessibleName(/Good/);
  appendFrames(root, fields, 30, 200);
  await expect(page.locator('.overview-length')).toHaveText('3 min 20 s');
  await expect((await app.panel('Findings')).getByRole('row', { name: /before the last whole frame/ })).toHaveCount(0);
});
