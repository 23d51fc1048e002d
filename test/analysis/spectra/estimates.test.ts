import { expect, test } from 'vitest';
import { strongestLine } from '../../../src/signal/strongestLine';
import { gaussian, seededRandom } from '../../../src/signal/synthetic';
import { Requests } from '../../../src/workers/requests';
import { START } from '../../engine/toyFormat';
import { TINY } from '../../support/engine';
import { expectClose, PERIOD_US, recordsOf, sine, toyEstimator, windowOf } from './support';

function noise(count, seed = 1) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => gaussian(random));
}

const peakOf = (values) => values.indexOf(Math.max(...values));

test('a long window is sampled all over, and says so', async () => {
  const of = await toyEstimator([recordsOf([...sine(20_000, 1 / 8), ...sine(20_000, 1 / 4)])], { tuning: TINY });
  const { density, ...averaged } = await of({ segment: 32, mostSamples: 640 });
  expect(averaged).toMatchObject({ sampled: true, segments: 10, samples: 320, samplesInWindow: 40_000 });
  expect(density[4] / density[8]).toBeCloseTo(1, 9);
  expect(await of({ segment: 32, mostSamples: 40_000 })).toMatchObject({ sampled: false, samples: 40_000 });
});

test('a short tone that the preview misses shows in the whole, and a gap stays empty in both', async () => {
  const values = noise(60_000);
  for (const [i, value] of sine(100, 1 / 4, 10).entries()) values[10_200 + i] += value;
  const of = await toyEstimator([[...recordsOf(values.slice(0, 30_000)), ...recordsOf(values.slice(36_000), 36_000)]]);
  const pictures = [];
  const whole = await of(
    {
      kind: 'spectrogram',
      window: windowOf(0, 60_000),
      columns: 60,
      segment: 32,
      mostSamples: 640,
      batchSamples: 9000,
    },
    { onPartial: (_, soFar) => pictures.push(soFar()) },
  );
  const loud = ({ columns }) => columns.flatMap(({ density }, i) => (density[8] > 0.3 ? [i] : []));
  const gap = windowOf(30_000, 36_000);
  expect([pictures[0].sampled, loud(pictures[0]), whole.sampled, loud(whole)]).toEqual([true, [], false, [10]]);
  expect(pictures[2].columns.map(({ preview }) => Number(preview ?? 0)).join('')).toMatch(/^0+1+$/);
  for (const { columns } of [...pictures, whole]) {
    expect(columns.length).toBeGreaterThanOrEqual(53);
    expect(columns.filter(({ start, end }) => end > gap.start && start < gap.end)).toEqual([]);
  }
});

test('long segments are joined in bands that keep their power', async () => {
  const of = await toyEstimator([recordsOf(noise(16_384))]);
  const { density } = await of({ segment: 8192 });
  const { bands, columns } = await of({ kind: 'spectrogram', window: windowOf(0, 16_384), columns: 1, segment: 8192 });
  const mean = (from, to) => density.slice(from, to).reduce((sum, value) => sum + value) / (to - from);
  expect(bands.length).toBeLessThan(700);
  expectClose(
    columns[0].density,
    bands.slice(1).map((edge, i) => mean(bands[i], edge)),
  );
});

test.each([
  ['a third of a sample late', 1 / 3, PERIOD_US],
  ['half a sample late', 0.5, PERIOD_US],
  ['drifting by many samples', -2.2, PERIOD_US * 1.002],
])('one wave has no phase against itself on a clock that is %s', async (_, late, periodUs) => {
  const wave = (first, period) => sine(8000, (period / PERIOD_US) * 0.25, 1, 2 * Math.PI * 0.25 * first);
  const lists = [recordsOf(wave(0, PERIOD_US)), recordsOf(wave(late, periodUs), late, periodUs)];
  const of = await toyEstimator(lists, { tuning: TINY });
  const { coherence, phase, segments } = await of({ kind: 'cross', segment: 64, batchSamples: 1000 });
  expect(segments).toBeGreaterThan(245);
  expect(coherence[16]).toBeCloseTo(1, 5);
  expect(phase[16]).toBeCloseTo(0, 2);
});

test('coherence takes only the time that both channels cover', async () => {
  const values = noise(3000);
  const parts = (...ranges) => ranges.flatMap(([from, to]) => recordsOf(values.slice(from, to), from));
  const of = await toyEstimator([parts([0, 1000], [1100, 3000]), parts([360, 2060], [2500, 2820])]);
  const result = await of({ kind: 'cross', segment: 64 });
  expect(result).toMatchObject({ samplesInWindow: 640 + 960 + 320, segments: 19 + 29 + 9 });
  expectClose(
    result.coherence,
    result.coherence.map(() => 1),
  );
});

test('frames give cycles a frame, or hertz where they are dated, and then a leap in time is a gap', async () => {
  const records = recordsOf(sine(2800, 1 / 8)).map((record, i) => ({ ...record, origin: (i * 28) / 100 }));
  const correction = [
    { from: 0, to: START, scale: 2e6 },
    { from: 13.99, to: START + 27.98e6, scale: 6e9 },
    { from: 14, to: START + 87.98e6, scale: 2e6 },
  ];
  const of = await toyEstimator([records], { format: { axis: 'frames', correction } });
  const [framed, dated] = [await of({ segment: 64, clock: 'instrument' }), await of({ segment: 64 })];
  expect([framed.rate, framed.segments, dated.rate, dated.segments]).toEqual([100, 86, 50, 2 * 42]);
  expect(dated.density[peakOf(dated.density)] / framed.density[8]).toBeCloseTo(2, 9);
});

test('what has no spectrum says why, and a segment that is too long can be shortened', async () => {
  const of = await toyEstimator([recordsOf(noise(100)), recordsOf(noise(100), 500)]);
  await expect(of({ segment: 256 })).rejects.toThrow(
    'x has at most 100 samples without a gap, and a segment takes 256.',
  );
  await expect(of({ window: windowOf(200, 300) })).rejects.toThrow('x has no samples in this window.');
  await expect(of({ kind: 'cross' })).rejects.toThrow('x and x share no samples.');
  expect(await of({ segment: 256, shorten: true })).toMatchObject({ segment: 64 });
  const spoilt = await toyEstimator([recordsOf(noise(100).with(40, NaN))]);
  await expect(spoilt({ segment: 64 })).rejects.toThrow('Every segment of x holds a value that is not finite.');
  const points = await toyEstimator([[{ origin: START, rate: 0, values: [1] }]], { format: { hold: 1e6 } });
  await expect(points({})).rejects.toThrow('x is not evenly sampled');
});

test.each([4.3, 9, 60.5])(
  'a line at bin %f is found and measured above a drift, and a drift alone is no line',
  async (bin) => {
    const drift = noise(8192).map((value, i) => 0.01 * value + i / 200);
    const lineIn = async (values) =>
      strongestLine((await (await toyEstimator([recordsOf(values)]))({ segment: 256 })).density, 1, 129);
    const line = await lineIn(sine(8192, bin / 256, 2).map((value, i) => value + drift[i]));
    expect([line.bin, (line.sum * 100) / 256]).toEqual([expect.closeTo(bin, 1), expect.closeTo(2, 1)]);
    expect(await lineIn(drift)).toBeUndefined();
  },
);

test('work that is stopped ends early, and gives what was averaged until then', async () => {
  const { engine } = await toyEstimator([recordsOf(noise(20_000))], { tuning: TINY });
  const service = new Requests(engine);
  const request = {
    channel: { recording: 'toy-0', channel: 'x' },
    clock: 'utc',
    segment: 64,
    batchSamples: 500,
  };
  const running = service.analyse('plot', 'power', [{ ...request, segment: 2 ** 20 }, request]);
  while (!service.peek('plot').outcomes[1].result) await Promise.resolve();
  service.stop('plot');
  const { share, outcomes } = await running;
  expect(outcomes).toMatchObject([
    { finished: true, problem: expect.stringContaining('at most') },
    { finished: false },
  ]);
  expect(outcomes[1].result.samples).toBeLessThan(5000);
  expect(share).toBeLessThan(0.7);
});
