import fc from 'fast-check';
import { designFilter } from '../../../src/signal/filterDesign';
import { filterSeries } from '../../../src/signal/filterSeries';
import { toyBytes, toyFormat } from '../../engine/toyFormat';
import { scanOne } from '../../support/engine';

/** As `samples` in makeVectors.py. */
export function testSignal(n) {
  return 5000 + ((n * n * 31 + n * 17) % 2001) + 300 * (n % 8) + Math.floor(Math.abs((n % 300_000) - 150_000) / 16);
}

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });

/** Filters for 100 Hz. Most settle within a few hundred samples. */
export const specs = fc.record({
  highpass: maybe(fc.integer({ min: 3, max: 14 })),
  lowpass: maybe(fc.integer({ min: 15, max: 45 })),
  notch: maybe(fc.integer({ min: 20, max: 49 })),
  order: fc.integer({ min: 1, max: 6 }),
  zeroPhase: fc.boolean(),
});

export async function filterArray(spec, input, { rate = 100, start = 'rest', range, sizes } = {}) {
  const read = async (from, into) => {
    into.set(input.slice(from, from + into.length));
    return false;
  };
  const { from, to } = range ?? { from: 0, to: input.length };
  const output = new Float64Array(to - from);
  const design = designFilter(spec, rate, start);
  for await (const block of filterSeries(design, { count: input.length, read }, { from, to }, sizes))
    output.set(block.values, block.from - from);
  return output;
}

export async function toySource(records, { format, clock = 'utc', ...options } = {}) {
  const files = [{ path: 'card/a.toy', bytes: toyBytes(records) }];
  const { engine, recording } = await scanOne(files, { formats: [toyFormat(format)], ...options });
  return engine.source({ recording: recording.id, channel: 'x' }, clock);
}

export async function gather(rows) {
  const all = { times: [], values: [] };
  for await (const { times, values } of rows) {
    all.times.push(...times);
    all.values.push(...values);
  }
  return all;
}

/** The largest difference as a share of `size`; Infinity if the lengths or the places of NaN differ. */
export function misfit(actual, expected, size = Math.max(...expected.filter(Number.isFinite).map(Math.abs))) {
  let worst = actual.length === expected.length ? 0 : Infinity;
  for (const [i, value] of expected.entries())
    if (!Object.is(value, actual[i])) worst = Math.max(worst, Math.abs(actual[i] - value) / size);
  return Number.isNaN(worst) ? Infinity : worst;
}
