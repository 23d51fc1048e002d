import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blocksIn, evenSpans } from '../../../src/engine/read/blocks';
import { joinBytes } from '../../../src/io/bytes';
import { listPath } from '../../../src/io/nodeListing';
import { throughZips } from '../../../src/io/zip/source';
import { Encoding } from '../../../src/parsers/miniseed/layout';
import { writeRecords } from '../../../src/parsers/miniseed/writer';
import { seededRandom } from '../../../src/signal/synthetic';
import { gather } from '../../analysis/filter/support';
import { countingReads, listingOf, makeEngine } from '../../support/engine';
import { faultyHost } from '../../support/hosts';
import { liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';
import { cardFolder, openHosted, running, zipOf } from '../../support/sharing';

const START_US = Date.UTC(2025, 0, 1) * 1000;
const [DAYS, DAY_SAMPLES, PERIOD_US] = [12, 16_000, 10_000];
const CHANNELS = ['HH1', 'HH2', 'HHZ'];
const SMALL = { partBytes: () => 2 ** 16, chunkBytes: 2 ** 13, spotBytes: 2048, slackBytes: 4096, readBytes: 2048 };
const at = (sample) => START_US + sample * PERIOD_US;

/** A day's records of a channel, in which each value is its sample's number. A pause may come before the day. */
function recordsOf({ first }, channel) {
  const values = Int32Array.from({ length: DAY_SAMPLES }, (_, i) => first + i);
  const codes = { network: 'XX', station: 'S01', location: '', channel };
  const series = { codes, rateHz: 100, startUs: at(first), values, encoding: Encoding.int32, recordBytes: 512 };
  return Array.from(writeRecords(series), (record) => record.slice());
}

function inTurns(day) {
  const all = CHANNELS.map((channel) => recordsOf(day, channel));
  return all[0].flatMap((_, i) => all.map((records) => records[i]));
}

const eachChannel = (days, pathOf) =>
  CHANNELS.flatMap((channel) => days.map((day) => [pathOf(channel, day.number), recordsOf(day, channel)]));

const LAYOUTS = {
  'a file a channel and day': (days) => eachChannel(days, (channel, day) => `XX.S01..${channel}.2025.${100 + day}`),
  'a folder a day': (days) => eachChannel(days, (channel, day) => `2025/${100 + day}/${channel}`),
  'numbers without leading zeros': (days) => eachChannel(days, (channel, day) => `${channel}_${day}`),
  'names that tell nothing': (days) =>
    eachChannel(days, (channel, day) => `${'qwertzuiopas'[day]}${channel.at(-1).replace('1', 'a').replace('2', 'b')}`),
  'channels in turns, in one file': (days) => [['all', days.flatMap(inTurns)]],
  'channels in turns, a file a day': (days) => days.map((day) => [`day${100 + day.number}`, inTurns(day)]),
  'one channel after the other': (days) => [['all', eachChannel(days, String).flatMap(([, records]) => records)]],
  'one channel after the other, a file a day': (days) =>
    days.map((day) => [`day${100 + day.number}`, CHANNELS.flatMap((channel) => recordsOf(day, channel))]),
  'all files twice': (days) =>
    ['a', 'b'].flatMap((copy) => eachChannel(days, (channel, day) => `${copy}/${channel}.${100 + day}`)),
};

function daysOf(seed) {
  const random = seededRandom(seed);
  let end = 0;
  return Array.from({ length: DAYS }, (_, number) => {
    const first = end + (random() < 0.25 ? Math.floor(random() ** 3 * 30 * DAY_SAMPLES) : 0);
    end = first + DAY_SAMPLES;
    return { number, first };
  });
}

async function unscanned(layout, days, options) {
  const files = LAYOUTS[layout](days).map(([path, records]) => ({ path, bytes: joinBytes(records) }));
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource, workers: 2, ...options, tuning: { ...SMALL, ...options?.tuning } });
  engine.pause();
  await engine.open(listingOf(files));
  const [{ id }] = engine.recordings();
  const sourceOf = (channel) => engine.source({ recording: id, channel: `XX.S01..${channel}` }, 'utc');
  return { engine, counts, sourceOf };
}

test.each(Object.keys(LAYOUTS))('miniSEED as %s: a span has all its samples before the scan', (layout) =>
  holds(
    fc.tuple(fc.integer(), fc.array(fc.tuple(fc.nat(DAYS - 1), fc.nat(DAY_SAMPLES)), { minLength: 3, maxLength: 3 })),
    async ([seed, places]) => {
      const days = daysOf(seed);
      const { sourceOf } = await unscanned(layout, days);
      const firsts = places.map(([day, sample]) => days[day].first + sample - 700);
      const spans = firsts.map((first) => ({ start: at(first), end: at(first + 1500) }));
      const isRecorded = (sample) => days.some(({ first }) => sample >= first && sample < first + DAY_SAMPLES);
      for (const channel of CHANNELS) {
        const source = await sourceOf(channel).scanAhead(spans);
        for (const [i, first] of firsts.entries()) {
          const expected = Array.from({ length: 1500 }, (_, i) => first + i).filter(isRecorded);
          const { values } = await gather(source.rows(spans[i]));
          expect([channel, values.length, values.join() === expected.join()]).toEqual([channel, expected.length, true]);
        }
      }
    },
    4,
  ),
);

const STEADY = Array.from({ length: DAYS }, (_, number) => ({ number, first: number * DAY_SAMPLES }));
const wholeDays = STEADY.map(({ first }) => ({ start: at(first), end: at(first + DAY_SAMPLES) }));

test('a request for more than the limit gets an even share of its spans', async () => {
  const { sourceOf } = await unscanned('a file a channel and day', STEADY, { tuning: { aheadBytes: 350_000 } });
  const blocks = await blocksIn([sourceOf('HHZ')], wholeDays);
  expect(blocks.filter(({ whole }) => whole).map(({ asked }) => asked)).toEqual([0, 4, 7, 11]);
});

test('a running scan makes way, and then ends as it would have', async () => {
  const { engine, sourceOf } = await unscanned('channels in turns, in one file', STEADY);
  const asked = blocksIn([sourceOf('HHZ')], wholeDays.slice(9, 10));
  engine.resume();
  expect(engine.progress().doneBytes).toBe(0);
  expect(await asked).toMatchObject([{ whole: true }]);
  expect(sourceOf('HHZ').stats.samples).toBe(0);
  await engine.settled();
  expect(sourceOf('HHZ').stats.samples).toBe(DAYS * DAY_SAMPLES);
});

test('a request that is cancelled rejects, and leaves nothing that spoils the next', async () => {
  const { sourceOf, counts } = await unscanned('channels in turns, in one file', STEADY);
  const before = counts.bytes;
  await expect(sourceOf('HHZ').scanAhead(wholeDays, AbortSignal.abort())).rejects.toThrow(/abort/);
  expect(counts.bytes).toBe(before);
  expect(await blocksIn(CHANNELS.map(sourceOf), wholeDays.slice(3, 4))).toMatchObject([{ whole: true }]);
});

const card = (bytes) => readFileSync(listPath(cardFolder('6d6', { bytes })).files[0].ref.path);

function sampleOf(engine) {
  const [{ id, channels, extent }] = engine.recordings();
  const source = engine.source({ recording: id, channel: channels[0].id }, 'utc');
  return { source, spans: evenSpans(extent.utc, 8, 60e6) };
}

test('hosted data says that it is limited, and nothing is fetched until the user agrees', async () => {
  const host = await running(faultyHost(liveFolder([{ path: 'a.6d6', bytes: card(24e6) }]).root));
  const { engine } = await openHosted(`${host.url}a.6d6`);
  const [{ source, spans }, requests] = [sampleOf(engine), host.requests.length];
  const blocks = await blocksIn([source], spans);
  expect([source.limitedBy, blocks.some(({ whole }) => whole), host.requests.length]).toEqual([
    'hosted',
    false,
    requests,
  ]);
  engine.hosted.scan();
  await engine.settled();
  expect(sampleOf(engine).source.limitedBy).toBeUndefined();
});

test('a large deflated member says that it is limited, and is not searched', async () => {
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource: throughZips(openSource) });
  engine.pause();
  await engine.open(listingOf([{ path: 'a.zip', bytes: zipOf([{ path: 'a.6d6', bytes: card(9e6) }], 1) }]));
  const [{ source, spans }, bytes] = [sampleOf(engine), counts.bytes];
  expect([source.limitedBy, await blocksIn([source], spans), counts.bytes]).toEqual(['deflated', [], bytes]);
  engine.resume();
  await engine.settled();
  expect(sampleOf(engine).source.limitedBy).toBeUndefined();
});
