import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blocksIn, blocksOf, evenSpans } from '../../../src/engine/read/blocks';
import { blockTask, mapBlocks } from '../../../src/engine/read/mapBlocks';
import { ALL_TIME } from '../../../src/model/time';
import { FORMATS } from '../../../src/parsers/formats';
import { seededRandom } from '../../../src/signal/synthetic';
import { gather, toySource } from '../../analysis/filter/support';
import { countingReads, scanOne } from '../../support/engine';
import { holds } from '../../support/property';
import { tunings } from '../arbitraries';
import { RECORD_SAMPLES, START } from '../toyFormat';

const PERIOD_US = 10_000;
const at = (sample) => START + Math.round(sample * PERIOD_US);

/** A station: gaps, a start between two samples of the others, a fast or slow sampler and a corrected clock. */
const stations = fc.record({
  seed: fc.integer(),
  gaps: fc.constantFrom(0, 0.05, 0.3),
  late: fc.constantFrom(0, 0.3, -0.41, 17.2),
  pace: fc.constantFrom(1, 1, 1.00002, 0.9993),
  drift: fc.constantFrom(1, 1.0004),
  tuning: tunings,
  workers: fc.integer({ min: 1, max: 3 }),
});

/** Each value is its sample's number, plus 100,000 for each gap before it. */
async function stationOf({ seed, gaps, late, pace, drift, ...options }, slower = 1) {
  const random = seededRandom(seed);
  const step = PERIOD_US * pace * slower;
  let [origin, stretch] = [at(late), 0];
  const records = Array.from({ length: Math.ceil(60 / slower) }, (_, i) => {
    if (random() < gaps) [origin, stretch] = [origin + Math.round((2 + 40 * random()) * step), stretch + 1];
    const values = Array.from({ length: RECORD_SAMPLES }, (_, j) => 1e5 * stretch + i * RECORD_SAMPLES + j);
    origin += RECORD_SAMPLES * step;
    return { origin: origin - RECORD_SAMPLES * step, rate: 1e6 / step, values };
  });
  const correction = drift === 1 ? [] : [{ from: START, to: START + 1234, scale: drift }];
  const source = await toySource(records, { format: { correction }, ...options });
  return { source, ...(await gather(source.rows())) };
}

/** The first station's rows in a span that have a sample of every other within about half a period. */
function sharedRows([lead, ...others], { start, end }, reach) {
  const isPaired = (time) =>
    others.every(({ times }) => times.some((other) => Math.abs(other - time) <= reach * PERIOD_US));
  return lead.values.filter((_, i) => lead.times[i] >= start && lead.times[i] < end && isPaired(lead.times[i]));
}

const everySample = blockTask('every sample', (block) =>
  Array.from({ length: block.count }, (_, i) => {
    const aligned = block.take(i, i + 1);
    return { time: block.timeAt(i), values: aligned?.values.map(([value]) => value), late: aligned?.late };
  }),
);

async function read(sources, blocks, task) {
  const results = [];
  for await (const [, result] of mapBlocks(sources[0].executor, task, blocks)) results.push(result);
  return results;
}

function expectShared(all, span, blocks) {
  const timesOf = all.map(({ times, values }) => new Map(values.map((value, i) => [value, times[i]])));
  const paired = blocks.flat().filter(({ values }) => values);
  const found = paired.map(({ values }) => values[0]);
  const [surely, perhaps, got] = [sharedRows(all, span, 0.47), new Set(sharedRows(all, span, 0.53)), new Set(found)];
  expect(surely.filter((value) => !got.has(value))).toEqual([]);
  expect(found.filter((value) => !perhaps.has(value))).toEqual([]);
  expect(got.size).toBe(found.length);
  const isMistimed = ({ time, values, late }) =>
    values.some(
      (value, c) => Math.abs(late[c]) > 0.53 || Math.abs(timesOf[c].get(value) - time - late[c] * PERIOD_US) > 1,
    );
  expect(paired.filter(isMistimed)).toEqual([]);
  for (const rows of blocks) {
    const stretches = rows.flatMap(({ values }) => values?.map((value) => Math.floor(value / 1e5)).join() ?? []);
    expect(new Set(stretches).size).toBeLessThanOrEqual(1);
  }
}

const spans = fc
  .tuple(fc.integer({ min: -100, max: 1800 }), fc.integer({ min: 1, max: 900 }), fc.constantFrom(0, 0.5))
  .map(([from, length, between]) => ({ start: at(from + between), end: at(from + length + between) }));

test('the blocks of a window hold each shared sample once, paired with the nearest of every other station', () =>
  holds(fc.tuple(fc.array(stations, { minLength: 1, maxLength: 4 }), spans), async ([made, window]) => {
    const all = await Promise.all(made.map((one) => stationOf(one)));
    const sources = all.map(({ source }) => source);
    expectShared(all, window, await read(sources, await blocksOf(sources, window), everySample));
  }));

test('so do the blocks of each of many spans, and a whole block is all of its span', () =>
  holds(
    fc.tuple(fc.array(stations, { minLength: 1, maxLength: 4 }), fc.array(spans, { maxLength: 4 })),
    async ([made, asked]) => {
      const all = await Promise.all(made.map((one) => stationOf(one)));
      const sources = all.map(({ source }) => source);
      const blocks = await blocksIn(sources, asked);
      const results = await read(sources, blocks, everySample);
      for (const [i, span] of asked.entries()) {
        const own = results.filter((_, b) => blocks[b].asked === i);
        expectShared(all, span, own);
        const missing =
          (span.end - span.start) / (PERIOD_US * made[0].pace * made[0].drift) -
          Math.max(0, ...own.map(({ length }) => length));
        if (blocks.some(({ asked, whole }) => asked === i && whole)) expect(missing).toBeLessThan(4);
        else expect(missing).toBeGreaterThan(0);
      }
    },
  ));

const asOne = blockTask('as one', (block) => structuredClone({ rates: block.rates, ...block.take() }));

test('a slower channel gives its own samples of the same time', async () => {
  const steady = { seed: 1, gaps: 0, late: 0, pace: 1, drift: 1 };
  const sources = [(await stationOf(steady)).source, (await stationOf(steady, 4)).source];
  const [{ rates, values, late }] = await read(
    sources,
    await blocksIn(sources, [{ start: at(101), end: at(501) }]),
    asOne,
  );
  expect({ rates, late }).toEqual({ rates: [100, 25], late: [0, -0.25] });
  expect(values.map((one) => [one[0], one.length])).toEqual([
    [101, 400],
    [25, 100],
  ]);
});

test('channels that share a file are decoded together', async () => {
  const { counts, openSource } = countingReads();
  const files = await FORMATS.find(({ id }) => id.includes('6d6')).sample();
  const { engine, recording, rows } = await scanOne(files, { openSource });
  const ids = recording.channels.filter(({ role }) => role === 'signal').map(({ id }) => id);
  const sources = ids.map((channel) => engine.source({ recording: recording.id, channel }, 'utc'));
  const [block] = await blocksOf(sources, ALL_TIME);
  const before = counts.bytes;
  const [{ values }] = await read(sources, [block], asOne);
  expect(counts.bytes - before).toBeLessThan(1.3 * files[0].bytes.length);
  for (const [c, id] of ids.entries()) {
    const expected = (await rows(id, { units: 'stored' })).values.slice(0, values[c].length);
    expect(expected.every((value, i) => value === values[c][i])).toBe(true);
  }
  expect([ids.length, values[3].length]).toEqual([4, block.to]);
});

test('even spans lie apart within their window, and leave no long time unseen', () =>
  holds(
    fc.tuple(fc.integer({ min: 1, max: 1e7 }), fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 1e5 })),
    ([samples, count, length]) => {
      const window = { start: at(0.37), end: at(0.37 + samples) };
      const all = evenSpans(window, count, length * PERIOD_US);
      const edges = [window.start, ...all.flatMap(({ start, end }) => [start, end]), window.end];
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
      expect(all).toHaveLength(Math.min(count, Math.ceil(samples / length)));
      for (let i = 0; i < edges.length; i += 2)
        expect(edges[i + 1] - edges[i]).toBeLessThanOrEqual((1.25 * samples * PERIOD_US) / count);
    },
    300,
  ));

test('even spans stay where they are when a year turns out to end a minute later', () => {
  const yearUs = 365 * 86_400e6;
  const [early, late] = [0, 60e6].map((more) => evenSpans({ start: START, end: START + yearUs + more }, 40, 262e6));
  expect(late).toEqual(early);
});
