import { expect, test } from 'vitest';
import { filterOnClock } from '../../../src/app/core/view/filterOnClock';

const dirfile = (framesPerS) => ({ axis: 'frames', correction: [{ from: 0, to: 0, scale: 1e6 / framesPerS }] });
const filter = { highpass: 1, lowpass: 12.5, notch: 50, order: 2, zeroPhase: true };

test('hertz become cycles a frame, and the rest of the filter stays', () => {
  expect(filterOnClock(filter, dirfile(5), 'utc', 'instrument')).toEqual({
    ...filter,
    highpass: 0.2,
    lowpass: 2.5,
    notch: 10,
  });
});

test.each([3, 100.16, 0.007])('there and back at %d frames a second gives what was typed', (framesPerS) => {
  const there = filterOnClock(filter, dirfile(framesPerS), 'utc', 'instrument');
  expect(there.highpass * framesPerS).toBeCloseTo(1, 5);
  expect(filterOnClock(there, dirfile(framesPerS), 'instrument', 'utc')).toEqual(filter);
});

test('a clock that only drifts changes no frequency', () => {
  const drifting = { axis: 'time', correction: [{ from: 0, to: 0, scale: 1.00001 }] };
  expect(filterOnClock(filter, drifting, 'utc', 'instrument')).toBe(filter);
});
