import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { steadyRecords, toyBytes, toyFormat } from '../toyFormat';
import { listingOf, makeEngine, rowsOf } from '../../support/engine';
import { liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';
import { archiveOf, drop, MemoryStore, moved, rescanned, scan, storeWith, TOY, toyCard } from './fixtures';

const LATER = 2e12;

test('only files whose date or size changed, and new ones, are scanned again, and only once', async () => {
  const store = await storeWith(toyCard());
  const card = toyCard({ files: 11 });
  card[2] = { ...toyCard({ seed: -1 })[2], modified: LATER };
  card[5] = { ...card[5], bytes: card[5].bytes.slice(0, 3000) };
  expect(await rescanned(card, archiveOf(store))).toEqual(['0002.toy', '0005.toy', '0010.toy']);
  expect(await rescanned(card, archiveOf(store))).toEqual([]);
});

test('whatever is rewritten, removed or moved between drops, nothing stale is shown', () => {
  const state = fc.record({
    folder: fc.constantFrom('card', 'a/b', 'a/card'),
    seeds: fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 5, maxLength: 5 }),
  });
  return holds(fc.array(state, { minLength: 2, maxLength: 5 }), async (states) => {
    const store = new MemoryStore();
    for (const { folder, seeds } of states) {
      const card = seeds.flatMap((seed, i) =>
        seed ? { ...toyCard({ folder, seed })[i], modified: LATER + seed } : [],
      );
      await rescanned(card, archiveOf(store));
    }
  });
});

test('two cards with equal names, sizes and dates are told apart, and both are remembered', async () => {
  const store = await storeWith(toyCard());
  expect(await rescanned(toyCard({ seed: 2 }), archiveOf(store))).toHaveLength(10);
  expect(await rescanned(toyCard(), archiveOf(store))).toEqual([]);
  expect(await rescanned(toyCard({ seed: 2 }), archiveOf(store))).toEqual([]);
});

test('a lookalike of a folder that joined a card later is told apart too', async () => {
  const store = await storeWith(toyCard());
  await scan([...toyCard(), ...toyCard({ folder: 'more', files: 2, records: 30 })], archiveOf(store), TOY);
  const other = [...toyCard(), ...toyCard({ folder: 'more', files: 2, records: 30, seed: 2 })];
  expect(await rescanned(other, archiveOf(store))).toEqual(['0000.toy', '0001.toy']);
});

test('cards that were scanned apart are remembered when their parent is dropped', async () => {
  const [a, b] = [toyCard({ folder: 'a' }), toyCard({ folder: 'b', seed: 2 })];
  const store = await storeWith(a);
  await scan(b, archiveOf(store), TOY);
  expect(await rescanned([...moved(a, 'all/1'), ...moved(b, 'all/2')], archiveOf(store))).toEqual([]);
});

test('a card that is dropped again while it is open is not scanned again', async () => {
  const archive = archiveOf(new MemoryStore());
  const { engine, decoded, listing } = await scan(toyCard(), archive, TOY);
  await engine.open(listing);
  await engine.settled();
  expect(decoded).toHaveLength(20);
  expect(engine.recordings()[0].channels[0].stats.samples).toBe(5600);
});

test('results of another build are not used', async () => {
  const store = await storeWith(toyCard());
  expect(await rescanned(toyCard(), archiveOf(store, { build: 'two' }))).toHaveLength(10);
  expect(await rescanned(toyCard(), archiveOf(store))).toEqual([]);
});

test('a piece that failed is tried again', async () => {
  const onDecode = ({ files }) => files[0].name === '0004.toy' && Promise.reject(new Error('the card hiccuped'));
  const store = await storeWith(toyCard(), { ...TOY, onDecode });
  expect(await rescanned(toyCard(), archiveOf(store))).toEqual(['0004.toy']);
});

test('a scan that never ended goes on where it was', async () => {
  const store = new MemoryStore();
  const onDecode = ({ files }) => files[0].name >= '0006.toy' && new Promise(() => {});
  await drop(toyCard(), archiveOf(store), { ...TOY, onDecode });
  await vi.waitUntil(() => [...store.pages.values()].flatMap(({ results }) => results).length === 12, 60_000);
  expect(await rescanned(toyCard(), archiveOf(store))).toEqual(['0006.toy', '0007.toy', '0008.toy', '0009.toy']);
});

test('a remembered card needs no preview, and under 1 % of it is read', async () => {
  const card = toyCard({ files: 4, records: 4000 });
  const options = { ...TOY, preview: true, tuning: { partBytes: () => 65_536, previewAboveBytes: 0 } };
  const { counts, decoded } = await scan(card, archiveOf(await storeWith(card, options)), options);
  expect(decoded).toEqual([]);
  expect(counts.bytes).toBeLessThan((4 * card[0].bytes.length) / 100);
});

test('of many small files that are known by their content, only a few are read again', async () => {
  const format = { ...toyFormat(), claim: undefined, recognise: (head) => head[7] === 0x43 };
  const options = { formats: [format], tuning: { firstLookFiles: 10 } };
  const card = toyCard({ files: 3000, records: 1 });
  const store = await storeWith(card, options);
  card[1500] = { ...card[1500], bytes: 'No longer a recording.' };
  const { engine, counts } = await scan(card, archiveOf(store), options);
  expect(counts.reads).toBeLessThan(100);
  expect(engine.skipped().map(({ path }) => path)).toEqual(['card/1500.toy']);
  expect(engine.recordings()[0].channels[0].stats.samples).toBe(2999 * 28);
});

test('files without a date, as samples are, and small drops are not kept', async () => {
  const store = new MemoryStore();
  const archive = archiveOf(store);
  const engine = makeEngine({ ...TOY, archive });
  await engine.open(listingOf(toyCard()));
  await engine.settled();
  await archive.written();
  await scan(toyCard(), archiveOf(store, { leastBytes: 60_000 }), TOY);
  expect(store.pages.size).toBe(0);
  await scan(toyCard(), archiveOf(store, { leastBytes: 50_000 }), TOY);
  expect(store.pages.size).toBe(1);
});

test('a remembered file can be followed, and what it gains is not kept', async () => {
  const records = (count, first) => toyBytes(steadyRecords(count, (n) => n, first));
  const folder = liveFolder([{ path: 'a.toy', bytes: records(25) }]);
  const store = new MemoryStore();
  const archive = archiveOf(store);
  const listing = { files: folder.changes().added, skipped: [] };
  const [first, second] = [makeEngine({ ...TOY, archive }), makeEngine({ ...TOY, archive })];
  for (const engine of [first, second]) {
    await engine.open(listing, 1);
    await engine.settled();
    await archive.written();
  }
  for (let added = 0; added < 3; added++) {
    folder.append('a.toy', records(1, 25 + added));
    await second.follow(1, folder.changes());
    await second.settled();
  }
  const [recording] = second.recordings();
  expect((await rowsOf(second, recording, 'x')).values).toEqual([...Array(28 * 28).keys()]);
  second.close(recording.id);
  await archive.written();
  expect(store.pages.size).toBe(1);
});
