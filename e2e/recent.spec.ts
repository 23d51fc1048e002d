import { readFileSync, renameSync } from 'node:fs';
import { hourCard } from './support/cards';
import { expect, test } from './support/test';

const recents = (page) => page.getByRole('region', { name: 'Recent' });

async function close(page) {
  await page
    .getByRole('button', { name: /^Close/ })
    .first()
    .click();
  await expect(page.getByText("Drop a logger's card here")).toBeVisible();
}

test('a dropped folder reopens with one click, is listed once, and says when it is gone @both', async ({
  app,
  page,
  folder,
}) => {
  const root = folder(hourCard(), 'SDCARD');
  const button = recents(page).getByRole('button', { name: 'SDCARD 10421_2024-05-10-120018' });
  await app.open(root);
  await close(page);
  await expect(button).toBeVisible();
  await page.reload();
  await button.click();
  await app.expectLanes(['E1@150', 'H1@150']);
  await close(page);
  await expect(recents(page).getByRole('listitem')).toHaveCount(1);

  renameSync(root, `${root}-pulled`);
  await button.click();
  await expect(page.getByText('SDCARD is no longer where it was.')).toBeVisible();

  await recents(page).getByRole('button', { name: 'Forget SDCARD' }).click();
  await expect(recents(page)).toBeHidden();
});

/** Puts records into the page's database, each with the handle of a dirfile in the origin's private files. */
function keep(page, records, version = 1) {
  return page.evaluate(
    async (given) => {
      const handle = await (await navigator.storage.getDirectory()).getDirectoryHandle('flight', { create: true });
      for (const [name, text] of Object.entries({ format: 'volts RAW UINT8 1\n', volts: 'abc' })) {
        const file = await (await handle.getFileHandle(name, { create: true })).createWritable();
        await file.write(text).then(() => file.close());
      }
      const outcome = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await outcome(indexedDB.open('tracedrop-recent', given.version));
      const folders = database.transaction('folders', 'readwrite').objectStore('folders');
      for (const record of given.records) folders.put({ ...record, handle });
      const all = await outcome(folders.getAll());
      database.close();
      return all.map(({ key }) => key);
    },
    { records, version },
  );
}

test('a record of version 1 reopens after a reload, and damaged or newer ones are left alone', async ({
  app,
  page,
}) => {
  const record = JSON.parse(readFileSync('test/fixtures/stored/recent-1.json', 'utf8'));
  const keys = await keep(page, [record, { ...record, key: 'damaged', held: 7 }, { key: 'newer', version: 2 }]);
  await page.reload();
  await expect(recents(page).getByRole('listitem')).toHaveText(['flight flight 7']);
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'flight', exact: true }).click();
  await app.expectLanes(['volts']);
  await expect(page.getByText('The browser hides aux in a folder that is reopened.')).toBeVisible();
  expect(await keep(page, [], 2)).toEqual(keys);

  await page.reload();
  await app.openSample('Gautebøye');
  expect(await keep(page, [], 2)).toEqual(keys);
});
