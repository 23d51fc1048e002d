import { expect, test } from 'vitest';
import { KINDS } from '../../../bench/cards/kinds';
import { rowsOf } from '../../support/engine';
import { MB, scanCard, viewOf } from './cards';

// With hundreds of samples in a column, fine bins are drawn in groups, and so are the samples read for coarse ones.
test.each([
  ['6d6', 8],
  ['6d6', 16_384],
  ['dirfile', 16_384],
])('%s with bins of %i samples: each cell holds the extremes of its own samples', async (name, binSamples) => {
  const { engine } = await scanCard(KINDS[name].make({ bytes: 10 * MB }), { tuning: { binSamples: () => binSamples } });
  const { recording, lanes, trace, windowOf } = viewOf(engine);
  const { times, values } = await rowsOf(engine, recording, lanes[0], { units: 'stored' });
  const { first, last, min, max, breaks, quality } = await trace(lanes[0], 0.1234, 0.9);
  const { start, end } = windowOf(0.1234, 0.9);

  const found = { min: min.map(() => Infinity), max: max.map(() => -Infinity), outside: 0 };
  let cell = 0;
  for (const [i, time] of times.entries()) {
    if (time < start || time > end) continue;
    while (time > last[cell] + 1e-6) cell += 1;
    if (!(time >= first[cell] - 1e-6)) found.outside += 1;
    found.min[cell] = Math.min(found.min[cell], values[i]);
    found.max[cell] = Math.max(found.max[cell], values[i]);
  }
  expect(quality).toBe('exact');
  expect(found).toEqual({ min, max, outside: 0 });
  expect(breaks.lastIndexOf(1)).toBe(0);
});
