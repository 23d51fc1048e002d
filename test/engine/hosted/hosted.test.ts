import { appendFileSync, readFileSync, utimesSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { dataAddress, dataIn } from '../../../src/io/http/address';
import { listPath } from '../../../src/io/nodeListing';
import { viewOf } from '../scale/cards';
import { scanFiles } from '../../support/engine';
import { liveFolder } from '../../support/liveFolder';
import { requireProgram } from '../../support/outsideProgram';
import { faultyHost, NGINX, nginxHost, SPOIL } from '../../support/hosts';
import { allSamples, cardFolder, DEFLATED, openHosted, outcomeOf, running, STORED, zipOf } from '../../support/sharing';

const PATIENT = { interval: 10, timeout: 15_000 };
const NAME = 'run #1 100%.6d6';

function card(bytes) {
  return readFileSync(listPath(cardFolder('6d6', { bytes })).files[0].ref.path);
}

async function hostOf(bytes = card(2e6), path = NAME) {
  const { root } = liveFolder([{ path, bytes }]);
  const host = await running(faultyHost(root));
  return { host, url: host.url + encodeURIComponent(path), file: join(root, path), bytes };
}

async function scanAll(engine) {
  engine.hosted.scan();
  await engine.settled();
  return engine.recordings()[0];
}

const unreadable = ({ findings }) =>
  findings
    .filter(({ kind }) => kind === 'unreadable')
    .map(({ message }) => message)
    .join();
const localOutcome = async (bytes) => outcomeOf(await scanFiles([{ path: NAME, bytes }]));

test('nginx sends a preview, then what is viewed, and the rest only when that is agreed to', async (context) => {
  requireProgram(context, NGINX, ['-v']);
  const bytes = card(24e6);
  const host = await running(nginxHost(liveFolder([{ path: NAME, bytes }]).root));
  const { engine } = await openHosted(host.url + encodeURIComponent(NAME));
  const { recording, lanes, trace, windowOf, clock } = viewOf(engine);
  engine.resume();
  await engine.settled();
  expect(recording.state).toBe('preview');
  expect(engine.progress().waitingBytes / bytes.length).toBeCloseTo(1, 2);
  expect((await trace(lanes[0])).first.length).toBeGreaterThan(50);
  const previewBytes = host.sentBytes();
  expect(previewBytes).toBeLessThan(0.12 * bytes.length);

  engine.focus([{ recording: recording.id, channel: lanes[0] }], windowOf(0.61, 0.6102), clock);
  await expect.poll(async () => (await trace(lanes[0], 0.61, 0.6102)).first.length, PATIENT).toBeGreaterThan(290);
  expect(host.sentBytes() - previewBytes).toBeLessThan(0.06 * bytes.length);

  await scanAll(engine);
  expect(engine.progress().waitingBytes).toBeUndefined();
  const local = await scanFiles([{ path: NAME, bytes }]);
  expect(await outcomeOf(engine, { rows: false })).toEqual(await outcomeOf(local, { rows: false }));
});

test('a stored zip waits like a file, and a deflated one states its cost before it is opened', async () => {
  const bytes = card(4e6);
  const stored = await hostOf(zipOf([{ path: NAME, bytes }], STORED), 'card.zip');
  const { engine, probed } = await openHosted(stored.url);
  expect(probed.openingBytes).toBe(0);
  expect(stored.host.sentBytes).toBeLessThan(0.2 * bytes.length);
  await scanAll(engine);
  expect(await outcomeOf(engine)).toEqual(await localOutcome(bytes));

  const deflated = await hostOf(zipOf([{ path: NAME, bytes }], DEFLATED), 'card.zip');
  const { openingBytes } = await engine.hosted.probeUrl(deflated.url, {});
  expect(openingBytes / deflated.bytes.length).toBeCloseTo(1, 2);
  expect(deflated.host.sentBytes).toBeLessThan(10_000);
});

test('every format is recognised in a hosted zip, and shows a preview of its main channels', async () => {
  const { host, url, bytes } = await hostOf(zipOf(await allSamples(), STORED), 'all.zip');
  const { engine } = await openHosted(url);
  expect(new Set(engine.recordings().map(({ format }) => format)).size).toBe(6);
  for (const { id, channels } of engine.recordings()) {
    const { id: channel } = channels.find(({ main }) => main);
    engine.focus([{ recording: id, channel }], undefined, 'utc');
    const samples = () => engine.recording(id).channels.find((one) => one.id === channel).stats.samples;
    await expect.poll(samples, PATIENT).toBeGreaterThan(0);
  }
  expect(host.sentBytes).toBeLessThan(0.25 * bytes.length);
});

test('a cut zip is not searched through on its host', async () => {
  const { host, url } = await hostOf(zipOf([{ path: NAME, bytes: card(2e6) }], STORED).subarray(0, 1.5e6), 'card.zip');
  expect((await openHosted(url)).engine.skipped()[0].reason).toMatch(/Upload it again/);
  expect(host.sentBytes).toBeLessThan(200_000);
});

test.for([
  ['ignores Range', SPOIL.ignoreRange, /ignores Range requests.*Use a host that supports them/],
  ['compresses whole files', SPOIL.compressWhole, /compresses its replies.*Turn its compression off/],
  ['sends ranges of the compressed file', SPOIL.compressFirst, /compresses its replies.*Turn its compression off/],
  ['lacks the file', SPOIL.status(404), /no such file \(404\).*Check the address/],
  ['wants a login', SPOIL.status(403), /refuses access \(403\).*without a login/],
  ['shows a page', SPOIL.webPage, /sent a web page.*address of the file itself/],
])('a host that %s is refused with the cure', async ([, spoil, message]) => {
  const { host, url } = await hostOf();
  host.spoil = spoil;
  await expect(openHosted(url)).rejects.toThrow(message);
  expect(host.requests).toHaveLength(1);
});

test('a host that ignores Range still serves a small file, and an empty file is called so', async () => {
  const { host, url, bytes } = await hostOf(card(1e6).subarray(0, 200_000));
  host.spoil = SPOIL.ignoreRange;
  const { engine } = await openHosted(url);
  await scanAll(engine);
  expect(await outcomeOf(engine)).toEqual(await localOutcome(bytes));
  expect((await openHosted((await hostOf(new Uint8Array(0))).url)).engine.skipped()[0].reason).toBe('It is empty.');
});

test('a bad line and a busy host cost retries, and no samples', async () => {
  const { host, url, bytes } = await hostOf();
  const failed = new Set();
  host.spoil = (reply, _, { from, to }) => {
    if (reply.body.length > 20_000) return SPOIL.dropHalfway(reply);
    if (failed.has(to)) return reply;
    failed.add(to);
    return from % 2 ? SPOIL.dropAtOnce(reply) : SPOIL.status(503)();
  };
  const { engine } = await openHosted(url);
  await scanAll(engine);
  expect(await outcomeOf(engine)).toEqual(await localOutcome(bytes));
});

test('a host that goes away is reported, and trying again completes the scan', async () => {
  const { host, url, bytes } = await hostOf();
  const { engine } = await openHosted(url);
  host.spoil = (reply, _, { from }) => (from > 1e6 ? SPOIL.dropAtOnce(reply) : reply);
  expect(unreadable(await scanAll(engine))).toMatch(/keeps dropping.*try again/);
  host.spoil = undefined;
  await engine.hosted.retry();
  await engine.settled();
  expect(await outcomeOf(engine)).toEqual(await localOutcome(bytes));
});

test.for([
  ['grows', (_, file) => appendFileSync(file, 'more'), /has changed on the host. Reload/],
  ['is replaced by one of its size', (_, file) => utimesSync(file, 1e9, 1e9), /has changed on the host. Reload/],
  ['comes from the wrong place', (host) => (host.spoil = SPOIL.wrongRange), /other bytes than were asked for/],
])('a file that %s meanwhile is never mixed with what was read', async ([, change, message]) => {
  const { host, url, file } = await hostOf();
  const { engine } = await openHosted(url);
  const { recording, lanes, windowOf, clock } = viewOf(engine);
  change(host, file);
  engine.focus([{ recording: recording.id, channel: lanes[0] }], windowOf(0.5, 0.51), clock);
  await expect.poll(() => engine.progress().hostFault ?? '', PATIENT).toMatch(message);
  expect(unreadable(await scanAll(engine))).toMatch(message);
});

test('only web addresses are taken, and a folder means its listing', () => {
  const page = 'https://example.org/app/?data=x#view';
  expect(dataAddress('../cards/', page).href).toBe('https://example.org/cards/tracedrop.json');
  expect(dataAddress('../cards/index.html', page).href).toBe('https://example.org/cards/tracedrop.json');
  expect(dataAddress(' //example.net/a.zip?key=1#x', page).href).toBe('https://example.net/a.zip?key=1');
  for (const text of ['javascript:alert(1)', 'file:///card', 'data:,a', 'blob:https://example.org/1'])
    expect(() => dataAddress(text, page)).toThrow(/must start with https/);
  expect(() => dataAddress('https://example.org@example.net/', page)).toThrow(/user name/);
  expect(() => dataAddress('http://example.net/a', page)).toThrow(/Use the https/);
  expect(() => dataAddress('http://[', page)).toThrow(/no web address/);
});

test('an address may be pasted into ?data= as it is, or escaped', () => {
  for (const address of ['https://example.net/a+b%20%231.zip', 'https://example.net/a.zip?key=1%2F2&until=3'])
    for (const text of [address, encodeURIComponent(address)]) expect(dataIn(`?from=x&data=${text}`)).toBe(address);
  expect(dataIn('?data=https://example.net/a.zip&from=x')).toBe('https://example.net/a.zip');
  expect(['?data=cards%2F', '?metadata=https://example.net/', ''].map(dataIn)).toEqual([
    'cards/',
    undefined,
    undefined,
  ]);
});

test("a folder's address may lack its slash, and one without a listing names the cure", async (context) => {
  requireProgram(context, NGINX, ['-v']);
  const host = await running(nginxHost(resolve('test/fixtures/stored')));
  const { engine, probed } = await openHosted(`${host.url}listing-1`);
  expect([probed.url, engine.recordings().length]).toEqual([`${host.url}listing-1/tracedrop.json`, 1]);
  await expect(openHosted(`${host.url}absent`)).rejects.toThrow(/no such file.*uploaded$/);
  await expect(openHosted(dataAddress('./', host.url).href)).rejects.toThrow(
    /needs the listing that “tracedrop index”/,
  );
});
