import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sourcesHash } from '../../../build/sourcesHash';
import { StoreError } from '../../../src/engine/scanCache/store';
import { archiveOf, drop, MemoryStore, rescanned, scan, shownBy, storeWith, TOY, toyCard } from './fixtures';

const METHODS = ['list', 'page', 'append', 'touch', 'remove', 'clear'];
const never = () => new Promise(() => {});
const cardNumber = (seed) => toyCard({ seed, folder: `card ${seed}` });
const labelsIn = async (archive) => (await archive.holdings()).scans.map(({ label }) => label);
const bytesOfCard = async () => (await (await storeWith(toyCard())).list())[0].storedBytes;

test('the least recently used scan makes room', async () => {
  const archive = archiveOf(new MemoryStore(), { limitBytes: 3.5 * (await bytesOfCard()) });
  for (const seed of [1, 2, 3, 1, 4]) await scan(cardNumber(seed), archive, TOY);
  expect(await labelsIn(archive)).toEqual(['card 4', 'card 1', 'card 3']);
});

test('a scan that is larger than the store costs no other its place', async () => {
  const archive = archiveOf(new MemoryStore(), { limitBytes: 1.5 * (await bytesOfCard()) });
  await scan(cardNumber(1), archive, TOY);
  await scan(toyCard({ seed: 2, files: 30 }), archive, TOY);
  expect(await archive.holdings()).toMatchObject({ scans: [{ label: 'card 1' }], fault: 'full' });
});

test('when the browser is full first, old scans go until the new one fits', async () => {
  const store = new MemoryStore();
  const append = store.append.bind(store);
  store.append = (...args) => (store.pages.size >= 2 ? Promise.reject(new StoreError('full')) : append(...args));
  const archive = archiveOf(store);
  for (const seed of [1, 2, 3]) await scan(cardNumber(seed), archive, TOY);
  expect(await labelsIn(archive)).toEqual(['card 3', 'card 2']);
});

test.each(['full', 'forbidden', 'newer', 'damaged'])('a store that is %s costs only the cache', async (fault) => {
  const store = Object.fromEntries(METHODS.map((name) => [name, () => Promise.reject(new StoreError(fault))]));
  const archive = archiveOf(store);
  expect(await rescanned(toyCard(), archive)).toHaveLength(10);
  expect((await archive.holdings()).fault).toBe(fault);
  expect(await archive.forget()).toBe(fault);
});

test.each(METHODS.slice(0, 4))('a store that never answers `%s` holds up neither picture nor scan', async (method) => {
  const store = await storeWith(toyCard({ files: 8 }));
  store[method] = never;
  const options = { ...TOY, preview: true, tuning: { ...TOY.tuning, previewAboveBytes: 0 } };
  const dropped = await drop(toyCard(), archiveOf(store, { silenceMs: 20 }), options);
  await dropped.engine.settled();
  expect(await shownBy(dropped)).toEqual(await shownBy(await scan(toyCard(), undefined, options)));
});

test('what a slow store gives in mid-scan is still used', async () => {
  const store = await storeWith(toyCard());
  const [list, touch] = [store.list.bind(store), vi.spyOn(store, 'touch')];
  let answer;
  const asked = new Promise((resolve) => (answer = resolve));
  store.list = () => asked.then(list);
  const onDecode = async () => {
    answer();
    await vi.waitUntil(() => touch.mock.calls.length > 0, 60_000);
  };
  const names = await rescanned(toyCard(), archiveOf(store, { timeoutMs: 0 }), { ...TOY, onDecode });
  expect(names).toEqual(['0000.toy', '0001.toy']);
});

test.each([
  ['a flipped bit', (page) => (new Uint8Array(page.numbers)[100] ^= 1)],
  ['a cut buffer', (page) => (page.numbers = page.numbers.slice(0, 64))],
  ['a changed total', (page) => (page.results[3].tables[0][1].totals.max += 1)],
  ['changed notes', (page) => (page.results[3].notes = { end: 1 })],
  ['no results', (page) => delete page.results],
  ['no witness', (page) => delete page.witness],
])('a page with %s is not used, and its pieces are kept anew', async (_, damage) => {
  const store = await storeWith(toyCard());
  for (const page of store.pages.values()) damage(page);
  expect(await rescanned(toyCard(), archiveOf(store))).toHaveLength(10);
  expect(await rescanned(toyCard(), archiveOf(store))).toEqual([]);
});

test('entries that make no sense are passed over', async () => {
  const store = await storeWith(toyCard());
  const [good] = store.scans.values();
  for (const [i, bad] of [null, 'text', {}, { ...good, pages: 1e15 }, { ...good, witnesses: [7] }].entries())
    store.scans.set(i, bad);
  expect(await rescanned(toyCard(), archiveOf(store))).toEqual([]);
  expect(await labelsIn(archiveOf(store))).toEqual(['card']);
});

test('two tabs that scan one card at once leave it remembered', async () => {
  const store = await storeWith(toyCard({ files: 6 }));
  await Promise.all([1, 2].map(() => scan(toyCard(), archiveOf(store), TOY)));
  expect(await rescanned(toyCard(), archiveOf(store))).toEqual([]);
});

test('a forgotten scan is made again, and the others stay', async () => {
  const archive = archiveOf(new MemoryStore());
  for (const seed of [1, 2]) await scan(cardNumber(seed), archive, TOY);
  await archive.forget([(await archive.holdings()).scans[0].id]);
  expect(await rescanned(cardNumber(1), archive)).toEqual([]);
  expect(await rescanned(cardNumber(2), archive)).toHaveLength(10);
});

test('what a build keeps changes with decoders and packages, and not with the page', () => {
  const project = mkdtempSync(join(tmpdir(), 'tracedrop-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  const buildAfter = (path, text) => {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
    return sourcesHash(project);
  };
  for (const folder of ['src', 'build']) mkdirSync(join(project, folder));
  const builds = [
    buildAfter('package-lock.json', '1'),
    buildAfter('package-lock.json', '2'),
    buildAfter('src/parsers/toy/decode.ts', '1'),
    buildAfter('src/parsers/toy/decode.ts', '2'),
  ];
  expect(new Set(builds).size).toBe(4);
  expect(buildAfter('src/app/shell/App.tsx', '1')).toBe(builds.at(-1));
});
