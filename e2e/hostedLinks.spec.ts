import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { COMMAND, faultyHost, viewHost } from '../test/support/hosts';
import { hourCard } from './support/cards';
import { expect, test } from './support/test';

const status = (page) => page.locator('.offline-status');

/** Zooms in, and follows the link that this makes in a page that has nothing open. */
async function expectLinkRestores(app, start) {
  await app.mark('scanned');
  await app.goTo('12:10 to 12:20');
  await expect.poll(() => app.page.url()).toContain('&window=');
  const link = app.page.url();
  expect(link.split('#')[0]).toBe(start);
  await app.page.goto('about:blank');
  await app.page.goto(link);
  await expect(app.window).toHaveText('10 min in view');
  await expect(app.page.getByRole('region', { name: 'Link' })).toBeHidden();
}

test('a link keeps the token of view, whose page is not kept', async ({ app, page, folder, running }) => {
  const host = await running(viewHost(folder(hourCard())));
  await app.expectRequestsTo(host.url);
  await page.goto(host.url);
  await expectLinkRestores(app, host.url);
  await expect(status(page)).toHaveText('Offline use');
  expect(await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length)).toBe(0);
});

test('a link keeps ?data=, and a published site is kept without its data', async ({ app, page, folder, running }) => {
  const root = folder(hourCard());
  const site = join(dirname(root), 'site');
  expect(spawnSync(process.execPath, [COMMAND, 'index', root, '--out', site, '--site']).status).toBe(0);
  const host = await running(faultyHost(site));
  await app.expectRequestsTo(host.url);
  const start = `${host.url}index.html?data=tracedrop.json`;
  await page.goto(start);
  await expect(status(page)).toContainText('Works offline');
  await expectLinkRestores(app, start);
  const kept = await page.evaluate(async () => {
    const requests = await (await caches.open((await caches.keys())[0])).keys();
    return requests.map(({ url }) => url).join(' ');
  });
  expect(kept).toContain('tracedrop.html');
  expect(kept).not.toMatch(/\/data\/|tracedrop\.json|\.bin/);
});
