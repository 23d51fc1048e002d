import { describe, expect, test } from 'vitest';
import { rowOf } from '../../src/health/campaignRow';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { writeDirfile } from '../support/writers/dirfile';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { HOUR_US, ramp, seafloorCard, START_US } from './cards';
import { examined, groundNoise, noise, seedFile, siteCard } from './support';

const DAY = 86_400;
const hoursOf = ({ places }) =>
  places.flatMap(({ span }) => [span.start, span.end]).map((time) => Math.round((time - START_US) / HOUR_US));
/** A day at 1 Hz, whose noise has the size that `sizeAt` gives for the hour. */
const channel = (code, sizeAt, seed = 1) =>
  seedFile(
    code,
    groundNoise(DAY, 1e6, seed).map((value, i) => Math.round((value / 1e6) * sizeAt(i / 3600))),
  );
const withSiblings = (sizeAt) =>
  examined([channel('LHZ', sizeAt), channel('LHN', () => 5000, 2), channel('LHE', () => 5000, 3)]);

describe('a sensor that is left with noise', () => {
  test.each([
    ['from the start', (hour) => hour < 9, [0, 9]],
    ['in the middle', (hour) => hour >= 5 && hour < 20, [5, 20]],
    ['soon after the start', (hour) => hour >= 0.6, [1, 24]],
    ['twice', (hour) => hour % 12 >= 3 && hour % 12 < 5, [3, 5, 15, 17]],
  ])('%s is caught and placed', async (_, isDead, hours) => {
    const { reason, level } = await withSiblings((hour) => (isDead(hour) ? 5 : 5000));
    expect(reason('faded')).toMatchObject({ level: 'check', channels: ['XX.STA..LHZ'] });
    expect(hoursOf(reason('faded'))).toEqual(hours);
    expect(level('faded', { fadeFactor: 1500, siblingFadeFactor: 1500 })).toBeUndefined();
    expect(level('faded', { trendHours: 24, lossBadPercent: 99 })).toBe('note');
  });

  test('for under an hour is Check only if that is much of its time', async () => {
    const { level } = await withSiblings((hour) => (hour >= 23.5 ? 5 : 5000));
    expect([2.3, 1.9].map((lossBadPercent) => level('faded', { lossBadPercent }))).toEqual(['note', 'check']);
  });

  test('is caught without any other channel, unless it was loud only while it was handled', async () => {
    const alone = async (until) =>
      (await examined(channel('LDH', (hour) => (hour < until ? 1e5 : 100)))).level('faded');
    expect([await alone(7), await alone(5)]).toEqual(['check', 'note']);
  });

  test("is caught on all components at once if only the converter's last bits move", async () => {
    const cut = async (size) => {
      const sizeAt = (hour) => (hour < 12 ? 1e5 : size);
      return (await examined([channel('LHZ', sizeAt), channel('LHN', sizeAt, 2)])).grade();
    };
    expect([await cut(2), await cut(5)]).toEqual(['check', 'good']);
  });

  test('is caught at a smaller fall if it ends up below all its siblings', async () => {
    const { reason, level } = await withSiblings((hour) => (hour < 12 ? 5000 : 100));
    expect(hoursOf(reason('faded'))).toEqual([12, 24]);
    expect([45, 55].map((siblingFadeFactor) => level('faded', { siblingFadeFactor }))).toEqual(['check', undefined]);
    const tilting = channel('LHN', (hour) => (hour % 12 < 4 ? 2e4 : 400));
    expect((await examined([tilting, channel('LHZ', () => 100, 2), channel('LHE', () => 3000, 3)])).grade()).toBe(
      'good',
    );
  });

  test('for a while is caught by other sensors if it has no siblings, and by its last bit if it is alone', async () => {
    const broken = (size) => channel('LDH', (hour) => (hour >= 8 && hour < 16 ? size : 1e5));
    for (const files of [[broken(20), channel('LHZ', () => 5000, 2)], [broken(0.3)]]) {
      const reason = (await examined(files)).reason('faded');
      expect([reason.level, hoursOf(reason)]).toEqual(['check', [8, 16]]);
    }
    expect((await examined(broken(20))).grade()).toBe('good');
  });

  test('is caught in a short recording, while the calm before an event is no fault', async () => {
    const short = (...sizes) =>
      examined(seedFile('BHZ', Int32Array.from(sizes.flatMap((size) => [...noise(6000, size)])), { rateHz: 20 }));
    expect([(await short(1e5, 2)).level('faded'), (await short(1e5, 50)).level('faded')]).toEqual(['check', 'note']);
    expect((await short(0.6, 1e5)).judged().verdict.reasons).toEqual([]);
  });

  test('is not an earthquake that dies away, or one that comes late', async () => {
    const barometer = channel('LDO', () => 1000, 2);
    for (const sizeAt of [(hour) => 30 + 1e7 * Math.exp(-3 * hour), (hour) => (hour > 22 ? 1e6 : 100)])
      expect((await examined([channel('LHZ', sizeAt), barometer])).grade()).toBe('good');
  });

  test('is not one that settles to the level of its siblings, nor a site that is calm for a while', async () => {
    expect((await withSiblings((hour) => (hour < 3 ? 5e6 : 5000))).grade()).toBe('good');
    expect((await withSiblings((hour) => (hour > 21 ? 5e6 : 5000))).grade()).toBe('good');
    const night = (hour) => (hour > 5 && hour < 11 ? 20 : 5000);
    expect((await examined([channel('LHZ', night), channel('LHN', night, 2)])).grade()).toBe('good');
  });
});

describe('a channel of coarse resolution', () => {
  const tide = (i) => Math.round(20 * Math.sin(i / 7000));

  test('rests between its steps without being stuck', async () => {
    const counts = Int32Array.from({ length: DAY }, (_, i) => tide(i));
    expect((await examined(seedFile('LDO', counts))).grade()).toBe('good');
    const hectopascals = Float32Array.from(counts, (count) => 1013 + count / 10);
    expect((await examined(seedFile('LDO', hectopascals, { encoding: Encoding.float32 }))).grade()).toBe('good');
    expect((await examined(channel('LNZ', () => 0.2))).grade()).toBe('good');
  });

  test('may rest only where a slow wave turns, and is stuck where it rests on the flank', async () => {
    const wave = (at) => Int32Array.from({ length: DAY }, (_, i) => Math.round(1000 * Math.sin(at(i) / 7200)));
    expect(
      (
        await examined(
          seedFile(
            'LHZ',
            wave((i) => i),
          ),
        )
      ).grade(),
    ).toBe('good');
    const halting = wave((i) => (i > 22_000 && i < 22_600 ? 22_000 : i));
    expect(hoursOf((await examined(seedFile('LHZ', halting))).reason('stuck'))).toEqual([6, 6]);
  });

  test('is stuck where it rests far longer than anywhere else', async () => {
    const { reason } = await examined(channel('LNZ', (hour) => (hour < 12 ? 0.2 : 0)));
    expect([reason('stuck').level, hoursOf(reason('stuck'))]).toEqual(['bad', [12, 24]]);
  });
});

describe('channels that end apart', () => {
  test('are sound if they are within a record or two of each other', async () => {
    const slow = (code, count) => seedFile(code, noise(count), { rateHz: 0.1, recordBytes: 4096 });
    const apart = async (count) => (await examined([slow('VHZ', 9090), slow('VHN', count)])).grade();
    expect([await apart(8080), await apart(6060)]).toEqual(['good', 'bad']);
  });

  test('are sound if one follows the other', async () => {
    const later = seedFile('LH1', groundNoise(7200), { startUs: START_US + 2 * HOUR_US });
    expect((await examined([seedFile('LHN', groundNoise(7200)), later])).judged().verdict.reasons).toEqual([]);
  });

  test('are a note if all components of a sensor run for one event, and not if one alone does', async () => {
    const event = (code) => seedFile(code, noise(300), { startUs: START_US + HOUR_US });
    const beside = async (...codes) =>
      (await examined([seedFile('LHZ', groundNoise(7200)), ...codes.map(event)])).level('short-channel');
    expect([await beside('LNZ', 'LNE'), await beside('LHN', 'LHE')]).toEqual(['note', 'bad']);
  });

  test('are Check at different rates too, unless they are short or go on at a new rate', async () => {
    const fast = (hours) => seedFile('BDH', groundNoise(hours * 7200), { rateHz: 2 });
    const whole = seedFile('LHZ', groundNoise(6 * 3600));
    const { reason, level } = await examined([whole, fast(3)]);
    expect(reason('short-channel').text).toBe('BDH ends 3 h before the channels of other rates (50 %).');
    expect([2.9, 3.1].map((trendHours) => level('short-channel', { trendHours }))).toEqual(['check', undefined]);
    const faster = seedFile('BDH', groundNoise(3 * 14_400), { rateHz: 4, startUs: START_US + 3 * HOUR_US });
    expect((await examined([whole, fast(3), faster])).level('short-channel')).toBeUndefined();
  });
});

test("a constant state of health is no dead sensor, whatever its code's letters and rate", async () => {
  const grade = async (rateHz, codes) => {
    const constant = codes.map((code) => seedFile(code, new Int32Array(500).fill(3), { rateHz }));
    return (await examined([seedFile('LHZ', noise(500)), ...constant])).grade();
  };
  expect(await grade(1, ['VPB', 'LPL', 'GLA', 'GLO', 'GNS', 'GPL', 'LDI'])).toBe('good');
  expect(await grade(20, ['BMZ', 'BKO', 'BIO', 'BEV'])).toBe('good');
  for (const code of ['LNZ', 'LP1', 'LHA', 'LDH']) expect(await grade(1, [code]), code).toBe('bad');
  expect(await grade(20, ['001'])).toBe('bad');
});

test("a miniSEED logger's supply is judged by its whole fall, and never given in volts", async () => {
  const supply = (to) => {
    const values = Int32Array.from({ length: DAY / 10 }, (_, i) => ramp(14_400, to, 15, 21)(i / 360));
    return examined([channel('LHZ', () => 5000), seedFile('VEI', values, { rateHz: 0.1 })]);
  };
  expect((await supply(12_400)).level('battery-trend')).toBe('note');
  const { reason, judged } = await supply(9000);
  expect(reason('battery-trend')).toMatchObject({
    level: 'check',
    text: expect.stringContaining('14400 to 9000 counts'),
  });
  expect(rowOf(judged(), DEFAULT_THRESHOLDS, 0).batteryVolts).toBeUndefined();
});

test('steps of temperature bound the time on the seafloor, and the warmth of a day does not', async () => {
  const card = (celsius) => examined(seafloorCard({ rateHz: 1, celsius }));
  const { reason, grade } = await card((hour) => ramp(21, 2, 1, 3)(hour) + ramp(0, 15, 21, 23)(hour));
  expect([grade(), hoursOf(reason('seafloor'))]).toEqual(['good', [3, 21]]);
  expect((await card((hour) => 15 + 8 * Math.cos(hour / 2))).reason('seafloor')).toBeUndefined();
  expect((await card(ramp(5.5, 2, 1, 3))).reason('seafloor')).toBeUndefined();
});

test('a copy that lacks the last files of every channel is Check', async () => {
  const { reason, level } = await examined(siteCard({ edit: (recmeta) => (recmeta.acqtime = 3600) }));
  expect(reason('short-copy').text).toContain('5 min 59 s of the 1 h');
  expect([54, 55].map((shortfallMinutes) => level('short-copy', { shortfallMinutes }))).toEqual(['check', undefined]);
});

test("a dirfile's time may step slowly, but not stand still", async () => {
  const flight = (secondAt) => {
    const time = { name: 'time', type: 'UINT32', rate: 20, value: (n) => 1.7e9 + secondAt(n / 20) } as const;
    return examined(writeDirfile({ folder: 'd', frames: 2000, fields: [time] }));
  };
  const { reason, level } = await flight((second) => Math.min(1500, Math.floor(second)));
  expect(reason('clock').places[0].span.start / 100).toBeCloseTo(15, 0);
  expect([450, 550].map((stuckSeconds) => level('clock', { stuckSeconds }))).toEqual(['check', undefined]);
  const slow = await flight((second) => 30 * Math.floor(second / 30));
  expect(
    slow
      .judged()
      .verdict.reasons.map(({ text }) => text)
      .join(),
  ).not.toContain('stands still');
});
