import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { serviceWorkerFor } from '../build/serviceWorker.config';
import { App } from './support/app';
import { hourCard } from './support/cards';
import { serveFolder } from './support/staticServer';
import { expect, test as base } from './support/test';

const status = (page) => page.locator('.offline-status');
const cacheNames = (page) => page.evaluate(() => caches.keys());
const packedDirfile = [
  { path: 'format', bytes: 'a RAW UINT8 1\n' },
  { path: 'a.gz', bytes: gzipSync(Uint8Array.of(3, 9, 5)) },
];

const test = base.extend({
  /** A host with a copy of the page, which a test can change or switch off. */
  host: async ({ folder, context }, provide) => {
    const root = folder([], 'site');
    cpSync('dist', root, { recursive: true, filter: (path) => !/[\\/](cli|api)$/.test(path) });
    const server = await serveFolder(root);
    const faults = [];
    context.on('weberror', (fault) => faults.push(fault.error().message));
    await provide({ ...server, root });
    server.close();
    expect(faults).toEqual([]);
  },
});

async function visit(page, { url }) {
  await page.goto(url);
  await expect(status(page)).toContainText('Works offline');
  return new App(page);
}

/** Publishes a release in which every script has another name, as they have after a change. */
async function publishNewer(root) {
  const renamed = (text) => text.replace(/(-[\w-]{8})\.js\b/g, '$1-new.js');
  for (const path of ['index.html', ...readdirSync(join(root, 'assets')).map((name) => `assets/${name}`)]) {
    if (!/\.(js|html)$/.test(path)) continue;
    const text = renamed(readFileSync(join(root, path), 'utf8')).replace('<title>Tracedrop', '<title>Newer');
    rmSync(join(root, path));
    writeFileSync(join(root, renamed(path)), text);
  }
  await build({ ...serviceWorkerFor(root), configFile: false, logLevel: 'error' });
}

const backOnline = (page) => page.evaluate(() => dispatchEvent(new Event('online')));

test('after one visit the samples, decoders, map and single file need no host', async ({
  page,
  context,
  host,
  folder,
}) => {
  const first = await visit(page, host);
  host.close();
  // Neither the browser's own cache nor a reload may be what makes it work.
  await (await context.newCDPSession(page)).send('Network.clearBrowserCache');
  await first.openSample('Dirfile');

  const app = await visit(await context.newPage(), { url: `${host.url}?from=bookmark` });
  await page.close();
  await app.open(folder(packedDirfile));
  await expect((await app.panel('Channels')).getByRole('row', { name: 'a RAW UINT8 1 3 3 9' })).toBeVisible();
  await app.page.getByRole('button', { name: 'Open', exact: true }).click();
  const samples = app.page.locator('.menu h2:text("Samples") ~ button');
  await expect(samples).toHaveCount(7);
  for (let i = 0; i < 7; i++) {
    await app.page.evaluate(() => performance.clearMarks());
    await samples.nth(i).click();
    await app.mark('scanned');
    await app.page.getByRole('button', { name: 'Open', exact: true }).click();
  }
  await app.page.keyboard.press('Escape');
  await app.page.getByRole('radio', { name: 'Overview' }).check();
  await expect(app.page.locator('.map .land')).toBeAttached();

  await status(app.page).getByRole('button').click();
  const downloading = app.page.waitForEvent('download');
  await app.page.getByRole('button', { name: 'Download tracedrop.html' }).click();
  const download = await downloading;
  const stick = join(folder([], 'stick'), download.suggestedFilename());
  await download.saveAs(stick);
  expect(stick).toMatch(/tracedrop\.html$/);
  expect(readFileSync(stick).equals(readFileSync('dist/tracedrop.html'))).toBe(true);

  await app.page.goto(pathToFileURL(stick).href);
  await app.page.getByRole('button', { name: 'Single file: what it cannot do' }).click();
  await expect(app.page.getByRole('dialog')).toContainText('Install or update itself');
});

test('the browser finds the page installable', async ({ app: { page }, context, address }) => {
  await expect(status(page)).toContainText('Works offline');
  const session = await context.newCDPSession(page);
  const { manifest, errors } = await session.send('Page.getAppManifest');
  expect([errors, manifest.startUrl, manifest.scope]).toEqual([[], address, address]);
  const { installabilityErrors } = await session.send('Page.getInstallabilityErrors');
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);
});

test('an update waits to be asked for, and leaves other tabs at their work', async ({
  page,
  context,
  host,
  folder,
}) => {
  const working = await visit(page, host);
  await working.open(folder(hourCard()));
  const other = await visit(await context.newPage(), host);
  await publishNewer(host.root);
  await backOnline(page);
  await expect(status(page)).toHaveText('Update ready');
  host.close();
  await other.page.reload();
  await expect(other.page).toHaveTitle('Tracedrop');

  await status(other.page).getByRole('button', { name: 'Update ready' }).click();
  await other.page.getByRole('button', { name: 'Update now' }).click();
  await expect(other.page).toHaveTitle('Newer');
  await expect(status(other.page)).toContainText('Works offline');
  await other.openSample('Gautebøye');

  // The earlier release's decoder is now on no host, and was never loaded.
  await working.expectLanes(['E1@150', 'H1@150']);
  await working.open(folder(packedDirfile, 'packed'));
  await expect((await working.panel('Channels')).getByRole('row', { name: 'a RAW UINT8 1 3 3 9' })).toBeVisible();
  await expect(page).toHaveTitle('Tracedrop');
  expect(await cacheNames(page)).toHaveLength(2);

  await other.page.close();
  await status(page).getByRole('button', { name: 'Update ready' }).click();
  await expect(page.getByRole('dialog')).toContainText('you will have to open your cards again');
  await page.getByRole('button', { name: 'Update now' }).click();
  await expect(page).toHaveTitle('Newer');
  await expect.poll(() => cacheNames(page)).toHaveLength(1);
});

test('a release that is not whole is not kept, and a lost one is fetched again', async ({ page, host }) => {
  const decoder = join(
    host.root,
    'assets',
    readdirSync('dist/assets').find((name) => name.startsWith('xz-')),
  );
  renameSync(decoder, `${decoder}.away`);
  writeFileSync(decoder, '<h1>Log in to the ship’s network</h1>');
  await page.goto(host.url);
  await expect(status(page)).toContainText('Not kept for offline use');
  renameSync(`${decoder}.away`, decoder);
  await backOnline(page);
  await expect(status(page)).toContainText('Works offline');

  const names = await cacheNames(page);
  await page.evaluate((name) => caches.delete(name), names[0]);
  await visit(page, host);
  expect(await cacheNames(page)).toEqual(names);
});

test('a kept page that is then published with a listing is offered as an update', async ({ page, host, folder }) => {
  await visit(page, host);
  for (const name of readdirSync(host.root)) rmSync(join(host.root, name), { recursive: true });
  execFileSync(process.execPath, ['dist/cli/tracedrop.js', 'index', folder(hourCard()), '--out', host.root, '--site']);
  await backOnline(page);
  await status(page).getByRole('button', { name: 'Update ready' }).click();
  await page.getByRole('button', { name: 'Update now' }).click();
  await expect(page.locator('meta[name="tracedrop-data"]')).toBeAttached();
});

test('data and ranges always come from the host', async ({ page, host }) => {
  await visit(page, host);
  const paths = ['listing.json', 'assets/data.bin', 'icon.svg', 'tracedrop.html'];
  for (const text of ['first', 'second'])
    for (const path of paths) {
      writeFileSync(join(host.root, path), text);
      const headers = path === 'tracedrop.html' ? { Range: 'bytes=0-99' } : {};
      const response = page.waitForResponse(host.url + path);
      const fetched = page.evaluate(async (args) => (await fetch(...args)).text(), [path, { headers }]);
      expect([await fetched, (await response).fromServiceWorker()]).toEqual([text, false]);
    }
});

test('a request to another origin fails a test, from the page, a worker or the service worker', async ({
  app,
  page,
  context,
  host,
}) => {
  await expect(status(page)).toContainText('Works offline');
  const senders = { page, worker: page.workers()[0], service: context.serviceWorkers()[0] };
  for (const [name, sender] of Object.entries(senders)) {
    const url = `${host.url}icon.svg?${name}`;
    await sender.evaluate((to) => fetch(to, { mode: 'no-cors' }).then(String, String), url);
    await expect.poll(() => app.faults.join(), name).toContain(url);
  }
  app.faults.length = 0;
});
