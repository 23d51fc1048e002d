import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planExport } from '../../../src/export/plan';
import { applyScale, scaleOf } from '../../../src/model/channel';
import { writtenName } from '../../../src/model/equation/equation';
import { FORMATS } from '../../../src/parsers/formats';
import { Encoding } from '../../../src/parsers/miniseedWriter';
import { closed, range, S, sampleAt, writerOf } from '../../parsers/kum6d6/fixtures';
import { scanFiles, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import { writeFile } from '../../support/writers/miniseed';
import { computed, define, expectTrueEnvelope } from './support';

const START = 1_700_000_000 * S;

/** A channel in stretches with gaps between them. Its values count its samples. */
function channelOf(code, { rateHz, lateUs, stretches }, station = 'STA') {
  let [startUs, count] = [START + lateUs, 0];
  return stretches.map(([seconds, gapSeconds]) => {
    const values = Int32Array.from({ length: seconds * rateHz }, () => ++count);
    const codes = { network: 'XX', station, location: '', channel: code };
    const series = { codes, rateHz, startUs, values, encoding: Encoding.int32, recordBytes: 256, version: 3 };
    startUs += (seconds + gapSeconds) * S;
    return series;
  });
}

const samplesOf = (all) =>
  all.flatMap(({ startUs, rateHz, values }) =>
    Array.from(values, (value, i) => ({ time: startUs + (i * S) / rateHz, value })),
  );

/** Each of the first channel's samples, with the other's that stands at its time. */
function paired(first, other) {
  const [period, others] = [S / other[0].rateHz, samplesOf(other)];
  const early = 0.48 * Math.min(period, S / first[0].rateHz);
  return samplesOf(first).flatMap(({ time, value }) => {
    const standing = others.findLast((one) => one.time <= time + early);
    return standing && time + early < standing.time + period ? { time, value: value * 10_000 + standing.value } : [];
  });
}

const asRows = (samples) => ({ times: samples.map(({ time }) => time), values: samples.map(({ value }) => value) });

const shape = fc.record({
  rateHz: fc.constantFrom(1, 2, 20, 40, 50, 100),
  // No sum of these and a period lies on the border between two samples.
  lateUs: fc.constantFrom(0, 7, 3013, 9021, 250_031, 3_700_043),
  stretches: fc.array(fc.tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 3 })), {
    minLength: 1,
    maxLength: 3,
  }),
});

test('channels with clocks pair by time, gaps stay gaps, and the envelope is that of the rows', () =>
  holds(
    fc.tuple(shape, shape, fc.nat(150), fc.integer({ min: 1, max: 30 }), fc.boolean()),
    async ([a, b, from, columns, apart]) => {
      const [first, other] = [channelOf('HHZ', a), channelOf('HHN', b)];
      const files = apart
        ? [first, other].map((all, i) => ({ path: `${i}.mseed`, bytes: writeFile(...all) }))
        : [{ path: 'both.mseed', bytes: writeFile(...first, ...other) }];
      const { engine, ref, rows } = await computed(files, ['x=HHZ*10000 + HHN'], { tuning: TINY, workers: 2 });
      const expected = paired(first, other);
      expect(await rows('x')).toEqual(asRows(expected));
      const window = { start: START + from * 100_000, end: START + from * 100_000 + 6 * S };
      expect(await rows('x', window)).toEqual(
        asRows(expected.filter(({ time }) => time >= window.start && time < window.end)),
      );
      const trace = await engine.trace({ ...ref('x'), window, columns, clock: 'utc', refine: true });
      expectTrueEnvelope(trace, asRows(expected), window);
    },
  ));

test('a channel of another open recording is paired in UTC, and missed when that is closed', async () => {
  const first = channelOf('HHZ', { rateHz: 50, lateUs: 0, stretches: [[9, 0]] });
  const other = channelOf(
    'HHZ',
    {
      rateHz: 20,
      lateUs: 1_003_013,
      stretches: [
        [2, 2],
        [9, 0],
      ],
    },
    'TWO',
  );
  const files = [first, other].map((all, i) => ({ path: `${i}.mseed`, bytes: writeFile(...all) }));
  const { engine, rows, recording } = await computed(files, ['x=HHZ*10000 + TWO::HHZ', 'y=TWO::HHZ'], { tuning: TINY });
  expect(await rows('x')).toEqual(asRows(paired(first, other)));
  expect(recording.uncomputed[0].mistake.message).toMatch(/^The first channel gives the times/);
  const { revision } = engine.status().recordings[0];
  engine.close(engine.recordings()[1].id);
  expect(engine.status().recordings[0].revision).not.toBe(revision);
  expect(engine.recording(recording.id).uncomputed[0].mistake.message).toBe('No recording TWO is open.');
});

/** A 6D6 at 10 Hz with a reading at each of these seconds, whose temperature is that second over 100. */
function seismometer(seconds, readings, skewUs = 0, changes = {}) {
  const writer = writerOf({ rateHz: 10, ...changes });
  for (const second of range(0, seconds)) {
    writer.timestamp(second * S);
    if (readings.includes(second)) writer.housekeeping(14, 20, second / 100);
    writer.samples(10, sampleAt);
  }
  return { start: writer.first.timeUs, bytes: closed(writer, { timeUs: writer.first.timeUs + seconds * S, skewUs }) };
}

test('a reading stands until the next or for as long as its line would wait, and can give the times itself', async () => {
  const { start, bytes } = seismometer(1200, [10, 30, 1100]);
  const engine = await scanFiles([{ path: 'a.6d6', bytes }], {
    tuning: { ...TINY, chunkBytes: 9000, partBytes: () => 50_000 },
  });
  const [signal] = engine.recordings()[0].channels;
  const { rows, recording } = await define(engine, [
    `held=0*${signal.id} + temperature`,
    `picked=0*temperature + ${signal.id}`,
  ]);
  const { times, values } = await rows('held');
  const changes = times.flatMap((time, i) => (values[i] === values[i - 1] ? [] : [[(time - start) / S, values[i]]]));
  expect(changes).toEqual([
    [10, 0.1],
    [30, 0.3],
    [1100, 11],
  ]);
  // The 6D6's readings are joined across 15 minutes at most.
  expect(times).toHaveLength(10 * (20 + 900 + 100));

  const { values: stored } = await rows(signal.id);
  const physical = (second) => applyScale(scaleOf(signal, 'physical'), stored[10 * second]);
  expect(await rows('picked')).toEqual({
    times: [10, 30, 1100].map((at) => start + at * S),
    values: [10, 30, 1100].map(physical),
  });
  expect(recording.computed.map(({ sampling }) => sampling)).toEqual(['continuous', 'irregular']);
});

test.each(FORMATS.map((format) => [format.id, format]))(
  'in the %s sample, a channel less a copy of itself is 0 at all its times',
  async (_, format) => {
    const engine = await scanFiles(await format.sample());
    const channel = engine.recordings()[0].channels.find(({ main }) => main);
    const name = writtenName(channel.id);
    const { ref, recording } = await define(engine, [`copy=${name}`, `zero=${name} - copy`]);
    const [copy, zero] = recording.computed.map(({ stats }) => stats);
    const limits = [channel.stats.min, channel.stats.max].map((value) =>
      applyScale(scaleOf(channel, 'physical'), value),
    );
    expect([copy.min, copy.max]).toEqual(limits.sort((a, b) => a - b));
    expect(zero).toMatchObject({ samples: channel.stats.samples, span: channel.stats.span, min: 0, max: 0 });
    const gaps = (id) =>
      Array.from(engine.source(ref(id), 'utc').stretches([recording.extent.utc], 0), ({ count }) => count);
    expect(gaps('zero')).toEqual(gaps(channel.id));
  },
);

test('as miniSEED, an equation keeps its samples and its station, under a code of its own', async () => {
  const first = channelOf('HHZ', {
    rateHz: 100,
    lateUs: 0,
    stretches: [
      [30, 2],
      [5, 0],
    ],
  });
  const { engine, recording, rows } = await computed([{ path: 'a.mseed', bytes: writeFile(...first) }], ['x=HHZ/3']);
  const options = { kind: 'mseed', codes: {}, cutS: 0, template: 'x.mseed', encoding: 'steim2' };
  const job = planExport(engine, { recording: recording.id, channels: ['x'], units: 'stored', clock: 'utc', options });
  const parts = [];
  await job.run({ write: async (_, bytes) => void parts.push(bytes.slice()) }, {});
  const again = await computed([{ path: 'x.mseed', bytes: new Uint8Array(Buffer.concat(parts)) }], ['y=HY1']);
  expect(again.recording.channels[0].id).toBe('XX.STA..HY1');
  expect(await again.rows('y')).toEqual(await rows('x'));
});
