import { expect, test } from 'vitest';
import { parseLayout } from '../../../src/app/core/layout/layout';

const layoutWith = (spectrogram) => {
  const lanes = [{ channels: ['Z'], height: 2, spectrogram }];
  return parseLayout({ name: 'Lines', lanes, board: [], units: 'physical', clock: 'utc', scaling: 'own' });
};

test.each([
  [{ frequency: 'mel', taper: 'hann' }, 'frequency should be one of linear, log'],
  [{ frequency: 'log', taper: 'hann', segment: 300 }, 'segment should be a power of two'],
  [{ frequency: 'log', taper: 'hann', segment: 2 ** 40 }, 'segment should be a power of two'],
  [{ frequency: 'log' }, 'taper should be one of hann,'],
  [true, 'a spectrogram should be an object'],
])('a layout with the spectrogram %j is refused', (spectrogram, cause) => {
  expect(() => layoutWith(spectrogram)).toThrow(cause);
});
