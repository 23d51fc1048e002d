import { expect, test } from 'vitest';
import { KINDS } from '../../../bench/cards/kinds';
import { blocksIn, evenSpans } from '../../../src/engine/read/blocks';
import { blockTask, mapBlocks } from '../../../src/engine/read/mapBlocks';
import { MB, scanCard, unscannedCard, viewOf } from './cards';

const digest = blockTask('digest', (block) => ({
  start: Math.round(block.timeAt(0)),
  count: block.count,
  sums: block.take().values.map((values) => values.reduce((sum, value, i) => sum + value * (i % 7), 0)),
  peakAt: block.take().values[0].findIndex((value) => value > 1e6),
}));

function sourcesOf(engine, clock = viewOf(engine).clock) {
  const { recording } = viewOf(engine);
  const signals = recording.channels.filter(({ role }) => role === 'signal').slice(0, 4);
  return signals.map(({ id }) => engine.source({ recording: recording.id, channel: id }, clock));
}

async function digestsOf(engine, spans, clock) {
  const sources = sourcesOf(engine, clock);
  const all = [];
  for await (const [{ whole }, result] of mapBlocks(sources[0].executor, digest, await blocksIn(sources, spans)))
    all.push({ whole, ...result });
  return all;
}

function sampleOf(engine, count, samples) {
  return evenSpans(viewOf(engine).windowOf(0, 1), count, samples * sourcesOf(engine)[0].period);
}

test('40 short and 3 long windows of an unscanned 6D6 card of 126 GB take under 250 MB, in few reads', async () => {
  const spike = 5_000_000_123;
  const { engine, work } = await unscannedCard(KINDS['6d6'].make({ bytes: 126_000 * MB, spikes: [spike] }));
  const spikeUs = viewOf(engine).recording.extent.instrument.start + spike * 4000;
  const spans = [...sampleOf(engine, 40, 2 ** 16), ...sampleOf(engine, 3, 2 ** 20)];
  const found = await digestsOf(engine, spans);
  expect(found.map(({ whole, count }) => [whole, Math.round(Math.log2(count))])).toEqual(
    spans.map((_, i) => [true, i < 40 ? 16 : 20]),
  );
  expect(work.bytes).toBeLessThan(250 * MB);
  expect(work.reads).toBeLessThan(300);

  const before = work.bytes;
  await blocksIn(sourcesOf(engine), spans);
  expect(work.bytes).toBe(before);
  const [{ start, peakAt }] = await digestsOf(engine, [{ start: spikeUs - 2e6, end: spikeUs + 1e6 }], 'instrument');
  expect([peakAt, start]).toEqual([500, spikeUs - 2e6]);
  expect(engine.recordings()[0].state).toBe('stopped');
});

const kinds = ['6d6', 'native', 'decimated', 'buoy', 'bds', 'steim2', 'dirfile'].map((name) => KINDS[name]);

test.each(kinds)('$title: the same windows hold the same samples before and after the scan', async ({ make }) => {
  const card = make({ bytes: 24 * MB });
  const [early, late] = [await unscannedCard(card), await scanCard(card)];
  const spans = sampleOf(late.engine, 7, 5000);
  const expected = await digestsOf(late.engine, spans);
  expect(expected.map(({ whole }) => whole)).toEqual(spans.map(() => true));
  expect(await digestsOf(early.engine, spans)).toEqual(expected);
  // This BDS file does not state its end, which only the scan then finds.
  if (make !== KINDS.bds.make) expect(sampleOf(early.engine, 7, 5000)).toEqual(spans);
});

test.each([
  { kind: 'bds', bytes: 126_000 * MB, most: 150 * MB },
  { kind: 'steim2', bytes: 30_000 * MB, most: 150 * MB },
  { kind: 'buoy', bytes: 1000 * MB, most: 40 * MB },
  { kind: 'native', bytes: 20_000 * MB, most: 200 * MB },
])('$kind: 16 windows of $bytes bytes are found without a scan', async ({ kind, bytes, most }) => {
  const { engine, work } = await unscannedCard(KINDS[kind].make({ bytes }));
  const found = await digestsOf(engine, sampleOf(engine, 16, 2 ** 16));
  expect(found.map(({ whole }) => whole)).toEqual(Array(16).fill(true));
  expect(work.bytes).toBeLessThan(most);
});
