import { expect, test } from 'vitest';
import { START } from '../../engine/toyFormat';
import { TINY } from '../../support/engine';
import { expectClose, recordsOf, SCIPY, toyEstimator, windowOf } from './support';

const { x, y } = SCIPY;

test.each(SCIPY.welch)("Welch's density agrees with SciPy: $segment samples, $taper", async ({ psd, ...how }) => {
  const of = await toyEstimator([recordsOf(x)]);
  expectClose((await of(how)).density, psd);
});

test('a large offset costs no precision', async () => {
  const of = await toyEstimator([recordsOf(x.map((value) => value + 2 ** 51))]);
  expectClose((await of({ segment: 256 })).density, SCIPY.defaults);
});

test('bursts are averaged by their segments, and one that is too short counts for nothing', async () => {
  const { ranges, segment, psd } = SCIPY.bursts;
  const of = await toyEstimator([ranges.flatMap(([from, to]) => recordsOf(x.slice(from, to), from))]);
  const result = await of({ segment });
  expectClose(result.density, psd);
  expect(result).toMatchObject({ segments: 8 + 25, samples: 288 + 832, samplesInWindow: 1190, sampled: false });
});

test.each([7, 20, 1000])("each of %i columns is the mean of SciPy's segments in its span", async (count) => {
  const { segment, times, psd } = SCIPY.spectrogram;
  const of = await toyEstimator([recordsOf(x)], { tuning: TINY });
  const { columns } = await of({
    kind: 'spectrogram',
    segment,
    window: windowOf(0, 1400),
    columns: count,
    batchSamples: 100,
  });
  const columnOf = (time) => Math.floor((Math.round(100 * time) * count) / 1400);
  const expected = [...new Set(times.map(columnOf))].map((column) =>
    psd.filter((_, i) => columnOf(times[i]) === column),
  );
  expect(columns.map(({ segments }) => segments)).toEqual(expected.map(({ length }) => length));
  for (const [i, own] of expected.entries())
    expectClose(
      columns[i].density,
      own[0].map((_, k) => own.reduce((sum, one) => sum + one[k], 0) / own.length),
    );
  expect(columns[0].start).toBe(START + 80_000);
});

test('coherence and phase agree with SciPy, between recordings that start and end apart', async () => {
  const { segment, coherence, phase } = SCIPY.cross;
  const padding = Array.from({ length: 45 }, (_, i) => 1e6 * i);
  const of = await toyEstimator([recordsOf([...padding, ...y], -45), recordsOf([...x, ...padding])], { tuning: TINY });
  const result = await of({ kind: 'cross', segment });
  expectClose(result.coherence, coherence, 1e-10);
  for (const part of [Math.cos, Math.sin]) expectClose(result.phase.map(part), phase.map(part), 1e-10);
});
