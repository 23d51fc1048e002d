import { expect, test } from 'vitest';
import { livenessOf } from '../../../src/app/core/follow/liveness';
import { troubleOf } from '../../../src/app/core/follow/trouble';
import { SECOND_US } from '../../../src/model/time';

/** Looks once a second, while a steady channel goes on and `x` ends at `endOf(second)`. Gives when `x` was marked. */
function markedAt(endOf, { axis = 'time', rate = 100, from = 1000, seconds = 600, ...info } = {}) {
  const unit = axis === 'time' ? SECOND_US : 1;
  const channel = (id, end, perSecond) => ({
    id,
    role: 'signal',
    sampling: 'continuous',
    stats: { samples: end * perSecond + 1, span: { start: 0, end: end * unit } },
  });
  const marked = [];
  for (let second = from, known; second < from + seconds; second++) {
    const channels = [channel('steady', second, 100), { ...channel('x', endOf(second), rate), ...info }];
    const nowMs = second * 1000;
    known = livenessOf({ axis, correction: [], channels }, { written: nowMs }, new Set(['x']), known, nowMs);
    if (troubleOf({ liveness: new Map([['id', known]]), nowMs }, 'id', 'x')) marked.push(second);
  }
  return marked;
}

const every = (period) => (second) => second - (second % period);

test.each([
  ['a slow signal written in records', every(200), { rate: 1 }],
  ['housekeeping once a minute', every(60), { rate: 1 / 60, role: 'housekeeping' }],
  ['bursts', every(360), { sampling: 'bursts' }],
  ['a field that trails the others', (second) => second - 100, { axis: 'frames' }],
])('%s has not stopped', (_, endOf, options) => {
  expect(markedAt(endOf, options)).toEqual([]);
});

test.each(['time', 'frames'])(
  'a channel that counts %s is marked from 10 s after it stops until it goes on',
  (axis) => {
    const marked = markedAt((second) => (second > 1100 && second < 1200 ? 1100 : second), { axis });
    expect([marked[0], marked.at(-1), marked.length]).toEqual([1111, 1199, 89]);
  },
);

test('a channel that stopped long before following began is marked at the first look', () => {
  expect(markedAt(() => 500)[0]).toBe(1000);
});
