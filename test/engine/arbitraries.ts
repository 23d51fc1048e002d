import fc from 'fast-check';
import { seededRandom } from '../../src/signal/synthetic';
import { RECORD_SAMPLES, START } from './toyFormat';

export const tunings = fc
  .record({
    part: fc.integer({ min: 100, max: 30_000 }),
    bin: fc.constantFrom(2, 8, 32, 128, 1024),
    chunkBytes: fc.integer({ min: 1, max: 20_000 }),
    readBytes: fc.integer({ min: 8, max: 5000 }),
    jobPieces: fc.integer({ min: 1, max: 8 }),
    cacheBytes: fc.constantFrom(0, 1e8),
  })
  .map(({ part, bin, ...rest }) => ({ ...rest, partBytes: () => part, binSamples: () => bin }));

/** Records at 100 Hz with gaps, values that are not finite and, if asked, steps back in time. */
export function recordLists({ stepsBack = false } = {}) {
  return fc
    .record({ seed: fc.integer(), count: fc.integer({ min: 1, max: 250 }), trouble: fc.constantFrom(0, 0.02, 0.3) })
    .map(({ seed, count, trouble }) => {
      const random = seededRandom(seed);
      const value = () =>
        random() < trouble / 4
          ? [NaN, Infinity, -Infinity][Math.floor(random() * 3)]
          : Math.round(2000 * random() ** 3) - 500;
      let origin = START;
      return Array.from({ length: count }, () => {
        if (random() < trouble) origin += 10_000 * Math.round((random() - (stepsBack ? 0.6 : 0)) * 150);
        const values = Array.from(
          { length: random() < 0.8 ? RECORD_SAMPLES : 1 + Math.floor(random() * RECORD_SAMPLES) },
          value,
        );
        origin += 10_000 * values.length;
        return { origin: origin - 10_000 * values.length, rate: 100, values };
      });
    });
}
