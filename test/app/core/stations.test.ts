import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stationNames } from '../../../src/model/stationNames';
import { HOUR_US } from '../../../src/model/time';
import { holds } from '../../support/property';

const namesOf = (all) => [
  ...stationNames(
    all.map(({ station, name = 'card', hour = 0 }, i) => ({
      id: String(i),
      name,
      site: { station },
      axis: 'time',
      extent: { utc: { start: hour * HOUR_US } },
    })),
  ).values(),
];

test.each([
  [
    [{ station: 'A' }, {}],
    ['A', 'card'],
  ],
  [
    [{ station: 'A' }, { station: 'A', hour: 24 }],
    ['A (1970-01-01)', 'A (1970-01-02)'],
  ],
  [
    [{ station: 'A' }, { station: 'A', hour: 12 }],
    ['A (00:00)', 'A (12:00)'],
  ],
  [
    [
      { station: 'A', name: 'XX.A' },
      { station: 'A', name: 'YY.A' },
    ],
    ['A (XX.A)', 'A (YY.A)'],
  ],
  [
    [{}, {}],
    ['card (#1)', 'card (#2)'],
  ],
])('recordings are named by their station, and by what differs', (recordings, names) => {
  expect(namesOf(recordings)).toEqual(names);
});

test('no two open recordings have one name', () => {
  const text = fc.constantFrom('A', 'B', 'A (#1)', 'A (1970-01-01)');
  const recording = fc.record({
    station: fc.option(text, { nil: undefined }),
    name: text,
    hour: fc.constantFrom(0, 1, 24),
  });
  return holds(
    fc.array(recording, { maxLength: 12 }),
    (all) => expect(new Set(namesOf(all)).size).toBe(all.length),
    200,
  );
});
