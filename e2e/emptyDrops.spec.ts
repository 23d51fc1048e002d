import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/test';
import { toneCard } from './support/toneCard';

const EMPTY = 'It is an empty folder';

test('an empty folder among several is named, and empty folders within a card are not @both', async ({
  app,
  page,
  folder,
}) => {
  const card = folder(toneCard());
  const littered = folder([{ path: 'DATA/.DS_Store', bytes: 'x' }], 'south');
  mkdirSync(join(card, 'logs'));
  await app.open(folder([], 'north'), card, littered);
  await expect(page.locator('.notice')).toContainText(/north.*south/);
  await page.getByRole('button', { name: /^2 .* skipped/ }).click();
  for (const name of ['north', 'south']) await expect(page.getByRole('row', { name })).toContainText(EMPTY);
});

test('an empty folder from the picker for live folders is named', async ({ app: _, page }) => {
  await page.evaluate(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle('flight', { create: true });
  });
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('button', { name: /A folder to follow live/ }).click();
  await expect(page.getByRole('alert')).toContainText(`flight ${EMPTY}`);
});

test('an empty folder from the plain picker, which gives no name, is still refused @both', async ({
  app: _,
  page,
  context,
  folder,
}) => {
  const session = await context.newCDPSession(page);
  const { result } = await session.send('Runtime.evaluate', { expression: "document.querySelector('#pick-folder')" });
  await session.send('DOM.setFileInputFiles', { objectId: result.objectId, files: [folder([])] });
  await expect(page.getByRole('alert')).toContainText('That folder holds no files.');
});

test('picked files that go before they are read are not called empty', async ({ app: _, page, folder }) => {
  const card = folder(toneCard());
  await page.evaluate(() =>
    addEventListener('change', (event) => event.stopPropagation(), { capture: true, once: true }),
  );
  await page.locator('#pick-folder').setInputFiles(card);
  rmSync(card, { recursive: true });
  await page.locator('#pick-folder').dispatchEvent('change');
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await expect(verdict).toContainText(/2 files could not be read.*the browser reports that it is no longer there/);
  await expect(verdict).not.toContainText(/empty|incomplete/);
});

test('a drop that the browser offers only as a link does not leave the page', async ({ app, page, context }) => {
  await app.openSample('KUM 6D6');
  const session = await context.newCDPSession(page);
  const data = { items: [{ mimeType: 'text/uri-list', data: 'about:blank' }], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  await expect(page.locator('.notice')).toContainText('a link, not the files');
  await expect(app.lane('Z')).toBeVisible();
});
