import { expect, test } from 'vitest';
import { oddOnes } from '../../src/model/oddOnes';

/** It falls by 8 dB an octave, from `shortest` seconds on. */
function curve(change = (_period) => 0, shortest = 0.125) {
  const periods = Float64Array.from({ length: 65 }, (_, step) => shortest * 2 ** (step / 8));
  return { periods, p50: periods.map((period) => -120 - 8 * Math.log2(period) + change(period)) };
}
const shifted = (decibels) => curve(() => decibels);
const found = (curves) => oddOnes(curves).map((distance) => distance && Math.round(distance));

test('a curve stands out by its distance at the same period, whatever its rate', () => {
  const deaf = curve((period) => (period > 2 && period < 10 ? -30 : 0));
  expect(found([shifted(0), curve(undefined, 0.5), shifted(0), deaf])).toEqual([undefined, undefined, undefined, -30]);
});

test('none does among two, for less than an octave, or among stations that all differ', () => {
  const narrow = curve((period) => (period > 2 && period < 3 ? 30 : 0));
  for (const curves of [[0, 40].map(shifted), [shifted(0), shifted(1), narrow], [-20, -10, 0, 10, 20].map(shifted)])
    expect(found(curves).filter(Boolean)).toEqual([]);
});
