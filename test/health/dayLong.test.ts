import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { countingReads, listingOf, makeEngine } from '../support/engine';
import { holds } from '../support/property';
import { FAULTS, HOUR_US, ramp, seafloorCard, START_US } from './cards';
import { examined } from './support';

const day = (how) => examined(seafloorCard({ rateHz: 2, ...how }));

function expectHours({ places }, start, end, tolerance) {
  expect(places).toHaveLength(1);
  const { span } = places[0];
  expect(Math.abs((span.start - START_US) / HOUR_US - start)).toBeLessThan(tolerance);
  expect(Math.abs((span.end - START_US) / HOUR_US - end)).toBeLessThan(tolerance);
}

test('a sound day is Good, without even a note', async () => {
  expect((await day()).judged().verdict).toMatchObject({ grade: 'good', provisional: false, examined: 1, reasons: [] });
});

test('a channel that dies halfway is Bad, and placed in time', async () => {
  const { recording, grade, reason, level } = await day(FAULTS.diesHalfway);
  expect([recording.findings, grade()]).toEqual([[], 'bad']);
  expect(reason('stuck')).toMatchObject({
    channels: ['Y'],
    text: expect.stringMatching(/-1202 counts.*50 %.*the end/),
  });
  expectHours(reason('stuck'), 12, 24, 0.02);
  expect([49, 51].map((lossBadPercent) => level('stuck', { lossBadPercent }))).toEqual(['bad', 'check']);
  expect([43_000, 43_300].map((stuckSeconds) => level('stuck', { stuckSeconds }))).toEqual(['bad', undefined]);
});

test('a stuck stretch is found to within a bin, whatever its place and the sizes of the scan', () =>
  holds(
    fc.record({
      from: fc.integer({ min: 0, max: 2000 }),
      length: fc.integer({ min: 300, max: 1500 }),
      bin: fc.constantFrom(8, 64, 128),
      part: fc.constantFrom(3000, 50_000),
    }),
    async ({ from, length, bin, part }) => {
      const sample = (hour, channel, value) =>
        channel === 1 && hour * 3600 >= from && hour * 3600 < from + length ? 6 : value;
      const tuning = { binSamples: () => bin, partBytes: () => part };
      const { reason } = await examined(seafloorCard({ hours: 1, rateHz: 2, sample }), { tuning });
      expectHours(reason('stuck'), from / 3600, (from + length) / 3600, (bin + 2) / 2 / 3600);
    },
    15,
  ));

test('a channel on its rail for two hours is named as railed, and as clipped at that time', async () => {
  const { reason } = await day({
    sample: (hour, channel, value) => (channel === 0 && hour >= 4 && hour < 6 ? 2.14e9 + value : value),
  });
  expect(reason('stuck')).toMatchObject({ level: 'check', text: expect.stringContaining('H sits on its upper rail') });
  expectHours(reason('saturation'), 4, 6, 0.02);
});

test("a channel left with the converter's noise is Check, unless all of its kind calm down together", async () => {
  const fades = (which) => ({ sample: (hour, channel, value) => (which(channel) && hour >= 9 ? value / 1000 : value) });
  const one = await day(fades((channel) => channel === 3));
  expect(one.reason('faded')).toMatchObject({ level: 'check', channels: ['Z'] });
  expectHours(one.reason('faded'), 9, 24, 0.11);
  const levelAt = (fadeFactor) => one.level('faded', { fadeFactor, siblingFadeFactor: fadeFactor });
  expect([800, 1200].map(levelAt)).toEqual(['check', undefined]);
  expect((await day(fades((channel) => channel > 0))).level('faded')).toBe('note');
  expect((await day(fades((channel) => channel === 0))).level('faded')).toBe('check');
});

test('a falling battery is caught and placed in time', async () => {
  const { reason, level } = await day(FAULTS.fallingBattery);
  expect(reason('battery-trend')).toMatchObject({
    level: 'check',
    text: expect.stringContaining('from 14.5 to 11.2 V (23 %)'),
  });
  expectHours(reason('battery-trend'), 15, 21, 0.3);
  expect([22, 24].map((batteryDayPercent) => level('battery-trend', { batteryDayPercent }))).toEqual(['check', 'note']);
});

test('a slow fall over days counts only by its whole size, and a dip that recovers not at all', async () => {
  const { level } = await day({ hours: 120, rateHz: 1, battery: ramp(15, 12, 0, 120) });
  expect([19, 21].map((batteryTotalPercent) => level('battery-trend', { batteryTotalPercent }))).toEqual([
    'check',
    'note',
  ]);
  expect((await day({ battery: (hour) => (hour > 5 && hour < 7 ? 11 : 14.5) })).judged().verdict.reasons).toEqual([]);
});

test('a leak is caught and placed in time', async () => {
  const { reason, level } = await day(FAULTS.leak);
  expect(reason('humidity')).toMatchObject({ level: 'check', text: expect.stringContaining('from 18 to 70 %') });
  expectHours(reason('humidity'), 6, 10, 0.3);
  expect([51, 53].map((humidityRisePoints) => level('humidity', { humidityRisePoints }))).toEqual(['check', undefined]);
});

test('humidity that rises because the housing cools on its way down is no leak', async () => {
  const humidity = ramp(12, 34, 1, 3);
  expect((await day({ humidity, celsius: ramp(20, 2, 1, 3) })).grade()).toBe('good');
  expect((await day({ humidity })).grade()).toBe('check');
});

test('trends over less than an hour are notes', async () => {
  const { grade, judged } = await day({ hours: 0.5, battery: ramp(14.5, 11, 0, 0.5), humidity: ramp(18, 70, 0, 0.5) });
  expect(judged().verdict.reasons.map(({ check, level }) => `${check} ${level}`)).toEqual([
    'humidity note',
    'battery-trend note',
  ]);
  expect([grade(), grade({ trendHours: 0.4 })]).toEqual(['good', 'check']);
});

test('settling in the first hour is no trend, and hides neither a later leak nor a sudden failure', async () => {
  const damp = ramp(10, 26, 0, 0.4);
  expect((await day({ battery: ramp(14.4, 12.7, 0, 0.3), humidity: damp })).grade()).toBe('good');
  const later = await day({ humidity: (hour) => damp(hour) + ramp(0, 14, 12, 16)(hour) });
  expectHours(later.reason('humidity'), 12, 16, 0.4);
  const { level } = await day({ battery: ramp(14, 10, 0.2, 0.7), humidity: ramp(20, 90, 0.2, 0.7) });
  expect([level('battery-trend'), level('humidity')]).toEqual(['check', 'check']);
});

test.each([
  ['is high for 20 minutes', (hour) => (hour > 5 && hour < 5.3 ? 45 : 20)],
  ['is low for 20 minutes', (hour) => (hour > 5 && hour < 5.3 ? 5 : 30)],
  ['reads 0 at first', (hour) => (hour < 0.01 ? 0 : 35)],
])('humidity that %s is no leak', async (_, humidity) => {
  expect((await day({ humidity })).judged().verdict.reasons).toEqual([]);
});

test('examining reads nothing, and profiles a channel once', async () => {
  const { counts, openSource } = countingReads();
  const { engine, recording } = await examined(seafloorCard({ hours: 1 }), { openSource });
  const before = counts.reads;
  const [first, second] = [0, 1].map(() => engine.examiner.examine(recording.id).profiles.get('Z'));
  expect(first.filled).toBeCloseTo(HOUR_US, -1);
  expect(second).toBe(first);
  expect(counts.reads).toBe(before);
});

test('spot reads give every waiting recording a provisional verdict, which is never Good', async () => {
  const dead = { sample: (_hour, channel, value) => (channel === 1 ? 0 : value) };
  const engine = makeEngine({ tuning: { partBytes: () => 128 * 1024 } });
  engine.pause();
  const ids = await engine.open(
    listingOf([seafloorCard({ name: 'A', hours: 2 }), seafloorCard({ name: 'B', hours: 2, ...dead })]),
  );
  const verdicts = () =>
    ids.map((id) => judge(engine.recording(id), engine.examiner.examine(id), DEFAULT_THRESHOLDS).verdict);
  expect(verdicts()).toMatchObject([0, 1].map(() => ({ grade: 'pending', provisional: true, examined: 0 })));

  await engine.examiner.previewForVerdict(ids);
  expect(verdicts()).toMatchObject([{ grade: 'pending' }, { grade: 'bad', provisional: true }]);
  expect(verdicts()[0].examined).toBeCloseTo(16 / 128, 1);

  engine.resume();
  await engine.settled();
  expect(verdicts()).toMatchObject([
    { grade: 'good', provisional: false },
    { grade: 'bad', provisional: false },
  ]);
});
