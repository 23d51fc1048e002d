import { describe, expect, test } from 'vitest';
import { closed, range, read, S, sampleAt, seconds, START, valuesOf, writerOf } from './fixtures';

const steps = (from, count, step = 20_000) => range(0, count).map((i) => Math.round(from + i * step));
const stamped = (stamps) => read(closed(seconds(writerOf(), stamps)));

describe("the logger's clock", () => {
  test('drops samples before the first timestamp, which readings before it take', async () => {
    const writer = writerOf().samples(7, sampleAt).housekeeping(14.71, 21, -1.5);
    seconds(writer, [3.25]).housekeeping(14.5, 22, 2);
    const { own, kinds } = await read(closed(seconds(writer, [4.25])));
    expect(kinds).toEqual([]);
    expect(await own()).toEqual({ times: steps(3.25 * S, 100), values: valuesOf(range(7, 107)) });
    expect(await own('battery')).toEqual({ times: [3.25 * S, 3.25 * S], values: [14.71, 14.5] });
    expect((await own('humidity')).values).toEqual([21, 22]);
    expect((await own('temperature')).values).toEqual([-1.5, 2]);
  });

  test('interpolates to a timestamp that keeps step, then steps at the nominal rate', async () => {
    const { own, kinds } = await stamped([1, 2.0004]);
    expect(kinds).toEqual([]);
    expect((await own()).times).toEqual([...steps(S, 50, 20_008), ...steps(2_000_400, 50)]);
  });

  test('accepts a timestamp 1.5 samples off without bending the samples to it', async () => {
    const { own, kinds } = await stamped([1, 2.03]);
    expect([kinds, (await own()).times]).toEqual([[], steps(S, 100)]);
  });

  test.each([
    ['in the middle', [1, 2, 3.031, 4]],
    ['backwards', [1, 0, 3, 4]],
    ['with none to follow', [1, 2, 3, 77]],
  ])('replaces a glitch %s by its prediction', async (_, stamps) => {
    const { own, kinds } = await stamped(stamps);
    expect(kinds).toEqual(['clock']);
    expect((await own()).times).toEqual(steps(S, 200));
  });

  test('gives readings the repaired time of a glitch', async () => {
    const writer = seconds(writerOf(), [1, 50]).housekeeping(14, 20, 3);
    const { own } = await read(closed(seconds(writer, [3])));
    expect((await own('battery')).times).toEqual([2 * S]);
  });

  test.each([
    ['gap', 10],
    ['overlap', 1.5],
  ])('starts a segment with a %s where the next timestamp agrees', async (kind, stamp) => {
    const { own, kinds } = await stamped([1, 2, stamp, stamp + 1]);
    expect(kinds).toEqual([kind]);
    expect((await own()).times).toEqual([...steps(S, 100), ...steps(stamp * S, 100)]);
  });

  test('moves on by all 32 bits of a lost count, without a new timestamp', async () => {
    const writer = writerOf().timestamp(S).samples(20, sampleAt).loss(START, 70_010).samples(20, sampleAt);
    const { own, kinds, finding, recording } = await read(closed(seconds(writer, [1402])));
    expect(kinds).toEqual(['gap', 'lost-samples']);
    expect((await own()).times).toEqual([...steps(S, 20), ...steps(1401.6 * S, 70)]);
    expect(finding('lost-samples').places).toMatchObject([
      { offset: 1024 + 16 + 320, span: { start: START + 1.4 * S, end: START + 1401.6 * S } },
    ]);
    expect(recording.events).toMatchObject([{ time: START + 1.4 * S, label: '70,010 samples lost' }]);
  });

  test('reports a gap for a loss after the last sample', async () => {
    expect((await read(closed(seconds(writerOf(), [1]).loss(START, 9)))).kinds).toEqual(['gap', 'lost-samples']);
  });

  test('believes even a last timestamp after a reboot', async () => {
    const { own, kinds, recording } = await read(closed(seconds(seconds(writerOf(), [1]).reboot(START, 11.07), [49])));
    expect(kinds).toEqual(['gap', 'reboot']);
    expect((await own()).times).toEqual([...steps(S, 50), ...steps(49 * S, 50)]);
    expect(recording.events[0].label).toMatch(/pause of 47 s.*11\.07 V/);
  });

  test('says so when there is no timestamp at all', async () => {
    const { own, finding } = await read(closed(writerOf().samples(90, sampleAt)));
    expect((await own()).values).toEqual([]);
    expect(finding('clock').message).toContain('no timestamp');
  });
});

describe('the correction to UTC', () => {
  const utcOf = async (first, second, stamps) => {
    const scanned = await read(closed(seconds(writerOf(first), stamps), second));
    return { ...scanned, times: (await scanned.rows('H')).times };
  };
  const synced = { syncTimeUs: START - 1000 * S, skewUs: 500 };

  test('adds the skew, and the drift since the sync', async () => {
    const { times, kinds, recording } = await utcOf(synced, { syncTimeUs: START + 9000 * S, skewUs: -19_500 }, [0]);
    expect(kinds).toEqual([]);
    expect(times[0]).toBe(START + 500 - 2000);
    expect(recording.summary.find(({ title }) => title === 'Clock').facts.map(({ value }) => value)).toEqual([
      '2024-03-01 11:43:20, skew +0.500 ms',
      '2024-03-01 14:30:00, skew -19.500 ms',
      '-2 ppm (173 ms a day)',
    ]);
  });

  test('reports a drift above 10 ppm, and still corrects it', async () => {
    const { times, kinds } = await utcOf(synced, { syncTimeUs: START + 9000 * S, skewUs: 110_500 }, [0]);
    expect(kinds).toEqual(['clock']);
    expect(times[0]).toBe(START + 500 + 11_000);
  });

  test.each([
    ['no tag', { syncTag: '' }],
    ['no valid time', { syncTimeUs: undefined }],
    ["the first one's time", { syncTimeUs: synced.syncTimeUs }],
  ])('applies not even the first skew if the second sync has %s', async (_, second) => {
    const { times, kinds } = await utcOf(synced, second, [0]);
    expect(kinds).toEqual(['clock']);
    expect(times[0]).toBe(START);
  });

  const MIDNIGHT = Date.UTC(2017, 0, 1) * 1000;
  const afterLeap = { syncTimeUs: MIDNIGHT + 5000 * S, skewUs: -S };

  test('takes a leap second out of the drift, and keeps its rows', async () => {
    const { times, kinds } = await utcOf({ timeUs: MIDNIGHT - 2 * S }, afterLeap, [1, 2, 3]);
    expect(kinds).toEqual([]);
    expect([times.length, times[0], times[100]]).toEqual([150, MIDNIGHT - S, MIDNIGHT]);
  });

  test('subtracts leap seconds between the sync and the start', async () => {
    const first = { timeUs: MIDNIGHT + 60 * S, syncTimeUs: Date.UTC(2015, 5, 1) * 1000 };
    const { times } = await utcOf(first, { ...afterLeap, skewUs: -2 * S }, [0]);
    expect(times[0]).toBe(MIDNIGHT + 58 * S);
  });
});
