import { renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SECOND_US } from '../src/model/time';
import { FrameWriter, makeHeader } from '../src/parsers/kum6d6/writer';
import { App } from './support/app';
import { expect, test } from './support/test';

const DATABASE = 'tracedrop-scans';
const WRITTEN = new Date('2024-05-10T12:00:00Z');
const LENGTH_S = 600;

/** A recording whose only spike, if it has one, lies far from the bytes that tell cards apart. */
function recording({ spike }) {
  const header = makeHeader({ rateHz: 250 });
  const writer = new FrameWriter(header);
  for (let second = 0; second < LENGTH_S; second++) {
    const valueAt = (frame) => (spike && second === LENGTH_S / 4 ? 8_000_000 : 2 * (frame % 250));
    writer.timestamp(second * SECOND_US).samples(250, valueAt);
  }
  return writer.file(writer.finish(header.timeUs + LENGTH_S * SECOND_US));
}

function write(card, traits, date = WRITTEN) {
  writeFileSync(join(card, 'obs.6d6'), recording(traits));
  utimesSync(join(card, 'obs.6d6'), date, date);
  return card;
}

/** Drops a card on a freshly loaded page, and says whether its first lane shows the spike. */
async function showsSpike(app, card) {
  await app.page.reload();
  await expect(app.page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
  await app.open(card);
  await app.drawn();
  const ink = (await app.ink((await app.laneNames())[0])).filter(Boolean);
  return ink.filter(({ top }) => top < 0.5).length < ink.length / 10;
}

async function openDialog(page) {
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByText('Remembered scans…').click();
  const dialog = page.getByRole('dialog', { name: 'Remembered scans' });
  await expect(dialog.getByRole('status')).not.toHaveText('Looking…');
  return dialog;
}

async function expectKept(page, label) {
  const dialog = await openDialog(page);
  await expect(dialog.getByRole('row').filter({ hasText: label })).toContainText('6D6');
  await page.keyboard.press('Escape');
}

/** Puts another database in the place of the store, with one table that holds one value. */
function plantDatabase(page, version) {
  return page.evaluate(
    ([name, number]) =>
      new Promise((resolve) => {
        indexedDB.deleteDatabase(name);
        const request = indexedDB.open(name, number);
        request.addEventListener('upgradeneeded', () => request.result.createObjectStore('other').put('kept', 1));
        request.addEventListener('success', () => resolve(request.result.close()));
      }),
    [DATABASE, version],
  );
}

// A spike slipped in behind an unchanged size and date shows whether the picture came from the file or from memory.
test('a card is remembered under a new name until it changes or is forgotten @both', async ({ app, page, folder }) => {
  const card = write(folder([]), { spike: false });
  expect(await showsSpike(app, card)).toBe(false);
  await expectKept(page, 'card');

  const renamed = `${card} of OBS07`;
  renameSync(write(card, { spike: true }), renamed);
  expect(await showsSpike(app, renamed)).toBe(false);
  await expect(page.getByRole('group', { name: 'Scan' })).toContainText('Exact');

  const dialog = await openDialog(page);
  await dialog.getByRole('button', { name: 'Forget card of OBS07' }).click();
  await expect(dialog.getByRole('status')).toHaveText('Nothing is remembered.');
  expect(await showsSpike(app, renamed)).toBe(true);
  await expectKept(page, 'card of OBS07');

  expect(await showsSpike(app, write(renamed, { spike: false }, new Date('2024-05-11')))).toBe(false);
});

test('two tabs share what is kept, and either can clear it @both', async ({ app, page, context, address, folder }) => {
  const card = write(folder([]), { spike: false });
  const other = new App(await context.newPage());
  await other.page.goto(address);
  await showsSpike(other, card);
  await expectKept(other.page, 'card');
  expect(await showsSpike(app, write(card, { spike: true }))).toBe(false);

  const dialog = await openDialog(page);
  await dialog.getByRole('button', { name: 'Forget all' }).click();
  await expect(dialog.getByRole('status')).toHaveText('Nothing is remembered.');
  await other.open(write(folder([], 'second'), { spike: true }));
  await expectKept(other.page, 'second');
});

test('samples are not kept', async ({ app, page }) => {
  await app.openSample('Phoenix MTU');
  await expect((await openDialog(page)).getByRole('status')).toHaveText('Nothing is remembered.');
});

test('the store of a newer version is left alone', async ({ app, page, folder }) => {
  await plantDatabase(page, 99);
  expect(await showsSpike(app, write(folder([]), { spike: true }))).toBe(true);
  const dialog = await openDialog(page);
  await expect(dialog.getByRole('alert')).toContainText('A newer version');
  await expect(dialog.getByRole('button', { name: 'Forget all' })).toBeDisabled();
  expect(await page.evaluate(() => indexedDB.databases())).toContainEqual({ name: DATABASE, version: 99 });
});

test('a damaged store costs only the cache, and clearing mends it', async ({ app, page, folder }) => {
  await plantDatabase(page, 1);
  const card = write(folder([]), { spike: true });
  expect(await showsSpike(app, card)).toBe(true);
  const dialog = await openDialog(page);
  await expect(dialog.getByRole('alert')).toContainText('could not be read');
  await dialog.getByRole('button', { name: 'Forget all' }).click();
  await expect(dialog.getByRole('alert')).toBeHidden();
  await showsSpike(app, card);
  await expectKept(page, 'card');
});

test('a store that another tab blocks costs only the cache', async ({ app, context, address, folder }) => {
  const other = await context.newPage();
  await other.goto(address);
  await other.evaluate(
    (name) =>
      new Promise((resolve) => {
        const request = indexedDB.open(name, 1);
        request.addEventListener('success', () => {
          globalThis.held = request.result;
          indexedDB.deleteDatabase(name).addEventListener('blocked', () => resolve(undefined));
        });
      }),
    DATABASE,
  );
  await app.page.bringToFront();
  expect(await showsSpike(app, write(folder([]), { spike: true }))).toBe(true);
  await expect((await openDialog(app.page)).getByRole('alert')).toContainText('does not answer');
});
