import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/signal/synthetic';
import { countingReads, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import { closed, range, read, S, seconds, writerOf } from './fixtures';

/** One channel whose timestamp of each second is wrong by `errorUs(second)`. */
function stamped(rateHz, lengthS, errorUs) {
  const stamps = range(0, lengthS).map((second) => 100 + second + errorUs(second) / S);
  return closed(seconds(writerOf({ rateHz, names: ['H'] }), stamps));
}

function jitterOf(sizeUs, seed = 1) {
  const random = seededRandom(seed);
  return () => (2 * random() - 1) * sizeUs;
}

/** The largest error of any sample's time, and of any step to the next, against a clock that is `offUs` ahead. */
async function errorsOf({ own }, rateHz, offUs = () => 0) {
  const { times } = await own();
  const errors = times.map((time, i) => time - 100 * S - (i * S) / rateHz - offUs(i / rateHz));
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return {
    samples: times.length,
    timeUs: largest(errors),
    stepUs: largest(errors.slice(1).map((error, i) => error - errors[i])),
  };
}

describe('wrong timestamps', () => {
  test.each([
    ['two alike', 2, () => 0.5 * S],
    ['five that differ', 5, (second) => (second % 2 ? -7 : second) * S],
    ['a whole minute of them', 60, () => -S],
  ])('%s are passed over', async (_, wrong, errorUs) => {
    const scanned = await read(stamped(50, 90, (second) => (second >= 9 && second < 9 + wrong ? errorUs(second) : 0)));
    expect(scanned.recording.findings).toMatchObject([{ kind: 'clock', count: wrong }]);
    expect(scanned.recording.vitals.advice.clock).toBeUndefined();
    expect(await errorsOf(scanned, 50)).toEqual({ samples: 4500, timeUs: 0, stepUs: 0 });
  });

  test('that last for over a minute are two steps of the clock', async () => {
    const { kinds } = await read(stamped(50, 90, (second) => (second >= 9 && second < 70 ? S : 0)));
    expect(kinds).toEqual(['gap', 'overlap']);
  });

  test('among jitter are passed over too', async () => {
    const jitter = jitterOf(1500);
    const scanned = await read(stamped(1000, 50, (second) => jitter() + (second >= 20 && second < 24 ? 30_000 : 0)));
    expect(scanned.recording.findings).toMatchObject([{ kind: 'clock', count: 4 }]);
    expect((await errorsOf(scanned, 1000)).timeUs).toBeLessThan(750);
  });
});

describe('jitter', () => {
  test.each([500, 1000, 4000])('of 2 ms at %i Hz is smoothed away', async (rateHz) => {
    const scanned = await read(stamped(rateHz, 45, jitterOf(2000, rateHz)));
    const { samples, timeUs, stepUs } = await errorsOf(scanned, rateHz);
    expect([scanned.kinds, samples]).toEqual([[], 45 * rateHz]);
    expect(timeUs).toBeLessThan(1000);
    expect(stepUs).toBeLessThanOrEqual(1);
  });

  test.each([0, 20, 39])('of timestamp %i alone moves no sample', async (stray) => {
    const scanned = await read(stamped(250, 40, (second) => (second === stray ? 5000 : 0)));
    expect([scanned.kinds, (await errorsOf(scanned, 250)).timeUs]).toEqual([[], 0]);
  });

  test.each([
    ['gap', 10_000],
    ['overlap', -10_000],
  ])('does not hide a lasting step: %s', async (kind, stepUs) => {
    const jitter = jitterOf(1500);
    const offUs = (second) => (second >= 30 ? stepUs : 0);
    const scanned = await read(stamped(1000, 60, (second) => jitter() + offUs(second)));
    expect(scanned.recording.findings).toMatchObject([{ kind, count: 1 }]);
    expect((await errorsOf(scanned, 1000, offUs)).timeUs).toBeLessThan(750);
  });

  test.each([
    [400, 0, 1],
    [-200, 1000, 2500],
  ])('on a sample clock that is %i ppm off (jitter %i µs) is followed', async (ppm, jitterUs, withinUs) => {
    const jitter = jitterOf(jitterUs);
    const scanned = await read(stamped(250, 120, (second) => ppm * second + jitter()));
    expect(scanned.kinds).toEqual([]);
    expect((await errorsOf(scanned, 250, (second) => ppm * Math.min(second, 119))).timeUs).toBeLessThan(withinUs);
  });

  test('does not make the scan read a file many times over', async () => {
    const bytes = stamped(1000, 1000, jitterOf(1500));
    const { counts, openSource } = countingReads();
    await read(bytes, { openSource });
    expect(counts.bytes).toBeLessThan(1.5 * bytes.length);
  });
});

test('no mix of jitter, drift, wrong timestamps and steps depends on the size of pieces or reads', () =>
  holds(
    fc.record({
      seed: fc.nat(),
      jitterUs: fc.constantFrom(0, 200, 400, 5000, 20_000),
      ppm: fc.constantFrom(0, 300, -2000),
      faults: fc.array(
        fc.record({ at: fc.nat(99), length: fc.constantFrom(1, 3, 70, 100), byUs: fc.constantFrom(-25e3, 4e4, S) }),
        { maxLength: 4 },
      ),
      partBytes: fc.integer({ min: 100, max: 9000 }),
    }),
    async ({ seed, jitterUs, ppm, faults, partBytes }) => {
      const jitter = jitterOf(jitterUs, seed);
      const faultUs = (second) =>
        faults.reduce((sum, { at, length, byUs }) => sum + (second >= at && second < at + length ? byUs : 0), 0);
      const bytes = stamped(50, 100, (second) => jitter() + ppm * second + faultUs(second));
      const outcome = async (options) => {
        const { own, recording } = await read(bytes, options);
        return [await own(), recording.findings];
      };
      expect(await outcome({ tuning: { ...TINY, partBytes: () => partBytes }, workers: 3 })).toEqual(await outcome());
    },
  ));
