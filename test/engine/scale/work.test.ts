import { describe, expect, test } from 'vitest';
import { bytesOf } from '../../../bench/cards/card';
import { KINDS } from '../../../bench/cards/kinds';
import { phoenixCard } from '../../../bench/cards/phoenix';
import { DEFAULT_TUNING } from '../../../src/engine/pool/tuning';
import { engineOn, MB, scanCard, viewOf } from './cards';

/** Opens a card with the scan held back, so that all work is the first picture's. */
async function previewOf(card) {
  const opened = engineOn(card, { preview: true });
  opened.engine.pause();
  await opened.engine.open(opened.listing);
  return opened;
}

async function expectWholePreview(engine) {
  const { lanes, trace, shareOf } = viewOf(engine);
  expect(lanes.length).toBeGreaterThan(0);
  for (const lane of lanes) {
    const { quality, first } = await trace(lane);
    const spots = [0, ...Array.from(first, shareOf), 1];
    expect(quality, lane).toBe('preview');
    const widest = Math.max(...spots.slice(1).map((share, i) => share - spots[i]));
    expect(widest, `widest hole in ${lane}`).toBeLessThan(0.2);
  }
}

describe.each(Object.values(KINDS))('$title', ({ make }) => {
  test('the first picture of 2 GB covers every lane from a few hundred short reads', async () => {
    const { engine, work, jobs: spots } = await previewOf(make({ bytes: 2000 * MB }));
    expect(spots.length).toBeGreaterThanOrEqual(64);
    expect(spots.length).toBeLessThanOrEqual(500);
    // miniSEED is known by content alone, so it also reads the heads of up to 200 files.
    expect(work.reads).toBeLessThan(800);
    expect(work.opens).toBeLessThan(600);
    expect(work.bytes).toBeLessThan(25 * MB);
    await expectWholePreview(engine);
  });

  test('a scan reads each byte about once, and a zoom only what it shows', async () => {
    const card = make({ bytes: 60 * MB });
    const { engine, work } = await scanCard(card);
    const { recording, lanes, trace } = viewOf(engine);
    expect(recording.findings).toEqual([]);
    expect(recording.channels.filter(({ stats }) => stats.samples === card.samples)).toHaveLength(card.channels);
    expect(work.bytes / bytesOf(card)).toBeGreaterThanOrEqual(0.99);
    expect(work.bytes / bytesOf(card)).toBeLessThan(1.15);

    const bytesFor = async (from, to) => {
      const before = work.bytes;
      expect((await trace(lanes[0], from, to)).quality).toBe('exact');
      return work.bytes - before;
    };
    expect(await bytesFor(0, 1)).toBe(0);
    const close = [0.4, 0.4 + 500 / card.samples];
    const bytes = await bytesFor(...close);
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThan(2.5 * DEFAULT_TUNING.chunkBytes);
    expect(await bytesFor(...close)).toBe(0);
  });
});

test.each(['6d6', 'bds', 'canadian'])('the pieces of a job share their stream, in %s', async (kind) => {
  const { engine, listing, work, jobs: pieces } = engineOn(KINDS[kind].make({ bytes: 60 * MB }));
  engine.pause();
  await engine.open(listing);
  const before = work.reads;
  engine.resume();
  await engine.settled();
  expect(pieces.length).toBeGreaterThan(50);
  expect(work.reads - before).toBeLessThan(pieces.length / 2);
});

test('files that are recognised after the first picture join the preview', async () => {
  const card = KINDS.int32.make({ bytes: 10_000 * MB });
  expect(card.files.length).toBeGreaterThan(DEFAULT_TUNING.firstLookFiles);
  const { engine, jobs: spots } = await previewOf(card);
  await expectWholePreview(engine);
  const firstSpots = spots.length;
  await expect.poll(() => spots.length, { timeout: 30_000 }).toBeGreaterThan(1.5 * firstSpots);
  expect(engine.status().unrecognised).toBe(0);
  await expectWholePreview(engine);
});

test.each([
  ['Phoenix', phoenixCard({ bytes: 50 * MB }, { layout: 'continuous', rateHz: 30 })],
  ['buoy', KINDS.buoy.make({ bytes: 100 * MB })],
])('very many %s files are drawn from a few, with nothing called missing, and then scanned whole', async (_, card) => {
  const { engine, listing } = engineOn(card, { preview: true, tuning: { filePreviewAboveFiles: 1000 } });
  listing.files.splice(700, 1);
  const ids = await engine.open(listing);
  const [early] = engine.recordings();
  expect(early.fileCount).toBeLessThan(listing.files.length / 2);
  expect([early.state, early.findings]).toEqual(['preview', []]);
  await expectWholePreview(engine);

  engine.firstPicture.open();
  await engine.settled();
  const plain = engineOn(card);
  await plain.engine.open(listing);
  await plain.engine.settled();
  expect(engine.recordings().map(({ id }) => id)).toEqual(ids);
  expect(engine.recordings()).toEqual(plain.engine.recordings());
  expect(engine.recordings()[0].findings).not.toEqual([]);
});

test('the window in view is scanned first, also where it lies between two spots', async () => {
  const card = KINDS['6d6'].make({ bytes: 20_000 * MB });
  const { engine, jobs } = await previewOf(card);
  const { recording, clock, lanes, windowOf } = viewOf(engine);
  engine.focus([{ recording: recording.id, channel: lanes[0] }], windowOf(0.7, 0.7001), clock);
  jobs.length = 0;
  engine.resume();
  await new Promise((resolve) => engine.subscribe(() => jobs.length > 0 && resolve()));
  engine.cancel();
  expect(jobs[0].range.from / bytesOf(card)).toBeCloseTo(0.7, 1);
});
