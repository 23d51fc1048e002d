import { appendFileSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { zipSync } from 'fflate';
import { writeDirfile, writeFrames } from '../test/support/writers/dirfile';
import { COMMAND, faultyHost, NGINX, nginxHost, SPOIL, viewHost } from '../test/support/hosts';
import { requireProgram } from '../test/support/outsideProgram';
import { hourCard, PERIOD_S, SPIKE, shareOfHour } from './support/cards';
import { expect, test } from './support/test';

const EXACT = 'Exact: every sample has been read';
const LANES = ['E1@150', 'H1@150'];
const VOLTS = { name: 'volts', type: 'INT16', rate: 4, value: (n) => n };

const zipOf = (level) => zipSync(Object.fromEntries(hourCard().map(({ path, bytes }) => [path, bytes])), { level });
const scanStatus = (page) => page.getByRole('group', { name: 'Scan' });
const linkTo = (address, data) => `${address}?data=${encodeURIComponent(data)}`;

function publish(root) {
  const out = join(dirname(root), 'site');
  expect(spawnSync(process.execPath, [COMMAND, 'index', root, '--out', out, '--site']).status).toBe(0);
  return out;
}

/** Follows a link to data on another origin, and agrees to contact that. */
async function visit({ app, page, address }, host, path) {
  await page.goto(linkTo(address, host.url + path));
  const contact = page.getByRole('button', { name: `Contact ${new URL(host.url).host}` });
  await expect(contact).toBeVisible();
  await app.expectRequestsTo(host.url);
  await contact.click();
}

async function expectSpike(app) {
  await app.drawn();
  const tops = (await app.ink(LANES[0])).map((column) => column?.top ?? 1);
  const share = tops.indexOf(Math.min(...tops)) / tops.length;
  expect(share).toBeCloseTo(shareOfHour(PERIOD_S + SPIKE.sample / 150), 2);
}

test('a dropped zip opens like its folder, and a compressed one says why it is slower @both', async ({
  app,
  page,
  folder,
}) => {
  const root = folder([0, 1].map((level) => ({ path: `${level}.zip`, bytes: zipOf(level) })));
  await app.open(join(root, '0.zip'));
  await app.expectLanes(LANES);
  await expect(page.getByText(/^Slower/)).toHaveCount(0);
  await page.reload();
  await expect(page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
  await app.open(join(root, '1.zip'));
  await expectSpike(app);
  await expect(page.getByText('Slower: a compressed zip can only be read in order')).toBeVisible();
});

test('another origin is contacted, and its data scanned, only after a click each @both', async ({
  app,
  page,
  address,
  folder,
  running,
}) => {
  const zip = zipOf(0);
  const host = await running(faultyHost(folder([{ path: 'card.zip', bytes: zip }])));
  await page.goto(linkTo(address, `${host.url}card.zip`));
  await page.getByRole('button', { name: 'Cancel' }).click();
  expect(host.requests).toEqual([]);

  await visit({ app, page, address }, host, 'card.zip');
  await app.mark('first-plot');
  await app.expectLanes(LANES);
  const scan = page.getByRole('button', { name: 'Fetch and scan 4.11 MB' });
  await expect(scan).toBeVisible();
  expect(host.sentBytes).toBeLessThan(0.25 * zip.length);

  host.spoil = SPOIL.status(404);
  await app.goTo('12:07:22 to 12:07:23');
  await expect(page.getByRole('alert')).toContainText('no such file (404)');
  host.spoil = undefined;
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect.poll(async () => (await app.ink(LANES[0])).filter(Boolean).length).toBeGreaterThan(400);

  await page.getByRole('button', { name: /^Fetch and scan/ }).click();
  await expect(scanStatus(page)).toHaveText(EXACT);
});

test('a typed address goes into the link, and a compressed zip waits for a click that states its size', async ({
  app,
  page,
  folder,
  running,
}) => {
  const host = await running(faultyHost(folder([{ path: 'card.zip', bytes: zipOf(1) }])));
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByText('A web address…').click();
  await page.keyboard.type(`${host.url}card.zip`);
  await app.expectRequestsTo(host.url);
  await page.keyboard.press('Enter');
  const fetchAll = page.getByRole('dialog').getByRole('button', { name: /^Fetch and scan \d\.\d+ MB$/ });
  await expect(fetchAll).toBeVisible();
  expect(host.sentBytes).toBeLessThan(10_000);
  expect(new URL(page.url()).searchParams.get('data')).toBe(`${host.url}card.zip`);
  await fetchAll.click();
  await app.mark('scanned');
  await expectSpike(app);
});

test('a single file opens from an address that is pasted as it is, and a change to it is reported', async ({
  app,
  page,
  address,
  folder,
  running,
}) => {
  const [, { path, bytes }] = hourCard();
  const name = path.split('/').at(-1);
  const root = folder([{ path: `a+b #1/${name}`, bytes }]);
  const host = await running(faultyHost(root));
  await page.goto(`${address}?data=${host.url}a+b%20%231/${name}`);
  await app.expectRequestsTo(host.url);
  await page.getByRole('button', { name: /^Contact/ }).click();
  await app.mark('first-plot');
  appendFileSync(join(root, 'a+b #1', name), 'more');
  // Another origin shows only the file's date, and that in whole seconds.
  utimesSync(join(root, 'a+b #1', name), 1e9, 1e9);
  await page.getByRole('button', { name: /^Fetch and scan/ }).click();
  await expect(scanStatus(page)).toContainText('could not be read');
  await expect(await app.panel('Findings')).toContainText('it has changed on the host. Reload this page');
});

test("each of a host's faults names its cure, and trying again works once it is mended", async ({
  app,
  page,
  address,
  folder,
  running,
}) => {
  const host = await running(faultyHost(folder([{ path: 'card.zip', bytes: zipOf(0) }])));
  host.cors = false;
  await visit({ app, page, address }, host, 'card.zip');
  await expect(page.getByRole('alert')).toContainText('Access-Control-Allow-Origin');
  host.cors = true;
  for (const [spoil, cure] of [
    [SPOIL.status(404), 'Check the address'],
    [SPOIL.compressWhole, 'compression off'],
    [SPOIL.webPage, 'sent a web page'],
    [SPOIL.ignoreRange, 'Use a host that supports them'],
    [SPOIL.compressFirst, 'as when it compresses them'],
    [SPOIL.dropAtOnce, 'Check the network'],
  ]) {
    host.spoil = spoil;
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(page.getByRole('alert')).toContainText(cure);
  }
  host.spoil = undefined;
  await page.getByRole('button', { name: 'Try again' }).click();
  await app.expectLanes(LANES);
});

test('neither a redirect nor a listing leads the page elsewhere unasked', async ({ app, page, folder, running }) => {
  const site = publish(folder(hourCard()));
  const [host, elsewhere] = [await running(faultyHost(site)), await running(faultyHost(site))];
  await app.expectRequestsTo(host.url);
  // The browser announces a redirect before it refuses to follow it.
  await app.expectRequestsTo(elsewhere.url);
  host.spoil = SPOIL.redirectTo(`${elsewhere.url}tracedrop.json`);
  await page.goto(host.url);
  await expect(page.getByRole('alert')).toContainText('sends the request on to another site');

  host.spoil = undefined;
  const listing = JSON.parse(readFileSync(join(site, 'tracedrop.json'), 'utf8'));
  writeFileSync(join(site, 'tracedrop.json'), JSON.stringify({ ...listing, folder: `${elsewhere.url}<b>data</b>` }));
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('alert')).toContainText('<b>data</b>", which is no path inside its own folder');
  expect(elsewhere.requests).toEqual([]);
});

test('a published site on nginx opens exact, and from another origin once CORS is allowed', async ({
  app,
  page,
  address,
  folder,
  running,
}, { title }) => {
  requireProgram({ task: { name: title }, skip: (why) => test.skip(true, why) }, NGINX, ['-v']);
  const site = publish(folder(hourCard()));
  const host = await running(nginxHost(site, 'add_header Access-Control-Allow-Origin * always;'));
  await visit({ app, page, address }, host, '');
  await expect(scanStatus(page)).toHaveText(EXACT);

  await page.goto(host.url);
  await app.mark('scanned');
  await expectSpike(app);
  await expect(await app.panel('Findings')).toContainText('missing');
  await app.goTo('12:07:22 to 12:07:23');
  await expect(app.lane(LANES[0]).locator('.tag, .lane-problem')).toHaveCount(0);
});

test("another build's listing is a preview, with the findings as they were published", async ({
  app,
  page,
  address,
  running,
}) => {
  const host = await running(faultyHost('test/fixtures/stored/listing-1'));
  await visit({ app, page, address }, host, 'tracedrop.json');
  await expect(app.lane('volts')).toContainText('preview');
  await page.getByRole('button', { name: 'About this listing' }).click();
  await expect(page.getByRole('dialog')).toContainText(/only a scan is exact.*"lost" is left out/s);
});

test('view scans at once, and follows the folder when it grows, from empty on', async ({
  app,
  page,
  folder,
  running,
}) => {
  const root = folder([], 'flight');
  const host = await running(viewHost(root));
  await app.expectRequestsTo(host.url);
  await page.goto(host.url);
  await expect(page.getByRole('alert')).toContainText('no recording in that folder yet');
  folder(writeDirfile({ folder: '.', fields: [VOLTS], lines: [], frames: 100 }), 'flight');
  await expect(scanStatus(page)).toHaveText(EXACT);
  await expect(app.window).toHaveText('100 frames in view');
  await expect(page.getByRole('group', { name: 'Following' })).toHaveCount(0);

  for (const to of [150, 200]) {
    appendFileSync(join(root, 'volts'), writeFrames(VOLTS, to - 50, to));
    await expect(app.window).toHaveText(`${to} frames in view`);
  }
  await expect(page.getByRole('timer')).toContainText('Live');
  folder(
    [
      { path: 'format', bytes: 'volts RAW INT16 4\nlate RAW INT16 4\n' },
      { path: 'late', bytes: writeFrames(VOLTS, 0, 200) },
    ],
    'flight',
  );
  await expect(page.getByRole('tree')).toContainText('late');
});
