import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { continuousFile, nativeFile, randomCounts, randomVolts } from '../test/parsers/phoenix/fixtures';
import { CASES, hasCases, WITHOUT_CASES } from '../test/support/sharedCases';
import { hourCard } from './support/cards';
import { expect, test } from './support/test';

const PHOTO = { path: 'beach.jpg', bytes: Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 0, 16) };

test('a real card is plotted with no click, and the readout is the bytes of its file @both', async ({ app, page }) => {
  test.skip(!hasCases, WITHOUT_CASES);
  const card = join(CASES, 'phoenix-mtu/real-decimated/data');
  await app.open(card);
  await app.expectLanes(['E1@150', 'E2@150', 'H1@150', 'H2@150']);
  await expect(page.getByRole('list', { name: 'Reasons' })).toContainText(
    'E1: the analogue input saturated in 134,540 frames (31 %).',
  );

  // The first sample is at 03:24:20 UTC, so this is number 6001.
  const bytes = readFileSync(join(card, 'recdata/10128_2021-04-27-032436/1/10128_608783F4_1_00000001.td_150'));
  const volts = bytes.readFloatLE(128 + 4 * 6001);
  await app.goTo('03:25:00 to 03:25:00.02');
  await app.hover('E1@150', 0.35);
  await expect(app.cursor).toHaveText(`2021-04-27 03:25:00.006667 UTC E1 ${Number(volts.toPrecision(7))} V`);
  await page.keyboard.press('u');
  await page.keyboard.press('c');
  await app.drawn();
  await app.hover('E1@150', 0.34);
  await expect(app.cursor).toHaveText(
    `2021-04-27 03:25:17.006667 instrument E1 ${Number((volts * 1e4).toPrecision(7))} mV/km`,
  );
});

test('the page has a policy, sets its marks in order, and opens a sample @both', async ({ app, page }) => {
  await expect(page.locator('meta[http-equiv="Content-Security-Policy"]')).toHaveAttribute(
    'content',
    /^default-src 'none'; script-src (?!.*unsafe-inline.*worker-src)/,
  );
  await expect(page.getByText('Files never leave this computer')).toBeVisible();
  await app.openSample('Phoenix MTU');
  await app.expectLanes(['E1@150', 'E2@150', 'H1@150', 'H2@150', 'H3@150']);
  const marks = await page.evaluate(() => performance.getEntriesByType('mark').map(({ name }) => name));
  expect(marks).toEqual(['tracedrop:drop', 'tracedrop:first-plot', 'tracedrop:scanned']);
});

test('a picked folder opens like a dropped one, and cannot be followed @both', async ({ app, page, folder }) => {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Open a folder' }).click();
  await (await chooser).setFiles(folder(hourCard()));
  await app.expectLanes(['E1@150', 'H1@150']);
  await page.getByRole('button', { name: 'Follow' }).click();
  await expect(page.getByRole('alert')).toContainText('The browser cannot see these files grow');
});

test('an empty folder and a holiday photo each get a plain message', async ({ app, page, folder }) => {
  await app.drop(folder([], 'empty'));
  await expect(page.getByRole('alert')).toContainText('That folder holds no files.');
  await app.drop(join(folder([PHOTO]), PHOTO.path));
  await expect(page.getByRole('alert')).toContainText('beach.jpg It is a JPEG picture, not a recording.');
});

test('further drops add, skipped files are listed, and a recording can be closed', async ({ app, page, folder }) => {
  await app.open(folder(hourCard()));
  const markup = '<img src=x onerror=alert(1)>.txt';
  await app.open(
    folder([continuousFile({ serial: '10777' }, randomVolts(450)), PHOTO, { path: markup, bytes: 'x' }], 'second'),
  );
  await app.expectLanes(['ch0@150']);
  await expect(page.getByRole('treeitem', { level: 1 })).toHaveCount(2);

  await page.getByRole('button', { name: '2 files skipped' }).click();
  await expect(page.getByRole('row', { name: /beach\.jpg/ })).toContainText('JPEG picture');
  await expect(page.getByRole('gridcell', { name: `second/${markup}` })).toBeVisible();
  await page.keyboard.press('Escape');

  await page.getByRole('button', { name: /^Close 10777/ }).click();
  await app.expectLanes(['E1@150', 'H1@150']);
  await page.getByRole('button', { name: /^Close 10421/ }).click();
  await expect(page.getByRole('heading', { name: "Drop a logger's card here" })).toBeVisible();
});

/** Runs `patch` in each pool worker. */
async function inPoolWorkers(page, patch) {
  const poolSize = await page.evaluate(() => Math.min(8, navigator.hardwareConcurrency));
  await expect.poll(() => page.workers().length).toBe(1 + poolSize);
  for (const worker of page.workers())
    if ((await worker.evaluate(() => self.name)) === 'pool') await worker.evaluate(patch);
}

/** Makes the workers' reads wait, after a few, until `self.release` is called. */
function holdReads() {
  const gate = new Promise((resolve) => (self.release = resolve));
  let reads = 0;
  for (const [{ prototype }, name] of [
    [Blob, 'arrayBuffer'],
    [ReadableStreamBYOBReader, 'read'],
  ]) {
    const read = prototype[name];
    prototype[name] = async function (...given) {
      if (++reads > 70) await gate;
      return read.apply(this, given);
    };
  }
}

const manyFiles = () => Array.from({ length: 1000 }, (_, sequence) => nativeFile({ sequence }, randomCounts(2000)));

test('a scan can be paused, cancelled and resumed', async ({ app, page, folder }) => {
  await inPoolWorkers(page, holdReads);
  await app.drop(folder(manyFiles()));
  const scan = page.getByRole('group', { name: 'Scan' });
  await expect(scan).toContainText(/Preview: scanned \d+ % of 6\.53 MB/);
  await scan.getByRole('button', { name: 'Pause' }).click();
  await expect(scan).toContainText(/Paused at \d+ %/);
  await scan.getByRole('button', { name: 'Cancel' }).click();
  await expect(scan).toContainText('Scan cancelled');
  await inPoolWorkers(page, () => self.release());
  await scan.getByRole('button', { name: 'Resume' }).click();
  await app.mark('scanned');
  await expect((await app.panel('Channels')).getByRole('row', { name: /ch0@2000/ })).toContainText('2000000');
});

test('a card pulled out during the scan keeps what was read, and names file and cause', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(hourCard(), 'other'));
  await inPoolWorkers(page, holdReads);
  const card = folder(manyFiles().map(({ path, bytes }) => ({ path, bytes: bytes.with(12, 0x32) })));
  await app.drop(card);
  await expect(page.getByRole('group', { name: 'Scan' })).toContainText(/scanned [1-9]\d* %/);
  rmSync(card, { recursive: true });
  await inPoolWorkers(page, () => self.release());
  await app.mark('scanned');
  const panel = await app.panel('Findings');
  await expect(panel.getByRole('row', { name: /unreadable/ }).first()).toContainText(
    /could not be read, first 10421_\w+\.bin: the browser reports that it is no longer there \(perhaps .* pulled out\)/,
  );
  expect((await app.ink('ch0@2000')).filter(Boolean).length).toBeGreaterThan(10);
  await page.getByRole('treeitem', { name: /^10421/ }).click();
  await expect(panel.getByRole('grid')).not.toContainText('unreadable');
});

test('the job of a crashed worker runs again on a new one', async ({ app, page, folder }) => {
  await inPoolWorkers(page, () => {
    Blob.prototype.arrayBuffer = ReadableStreamBYOBReader.prototype.read = () =>
      new Promise(() =>
        setTimeout(() => {
          throw new Error('planted crash');
        }),
      );
  });
  await app.open(folder(hourCard()));
  const row = (await app.panel('Channels')).getByRole('row', { name: /E1@150/ });
  await expect(row).toContainText('539850');
  expect(app.faults.splice(0).filter((fault) => !fault.includes('planted crash'))).toEqual([]);
});

test('a drop is taken although the page has just changed under the pointer', async ({ app, page, folder }) => {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder(hourCard())], dragOperationsMask: 1 };
  const send = (type) => session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  await send('dragEnter');
  await send('dragOver');
  await page.evaluate(() => {
    const cover = document.body.appendChild(document.createElement('div'));
    Object.assign(cover.style, { position: 'fixed', inset: '0', zIndex: '1000' });
  });
  await send('drop');
  await app.mark('scanned', 15_000);
  expect(await app.laneNames()).toContain('E1@150');
});
