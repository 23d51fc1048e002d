import { expect, test } from 'vitest';
import { shortened } from '../../../src/export/drawing/shortened';

test('a long name keeps both ends, and one that fits stays whole', () => {
  expect(shortened('cryostat_stage_two_17', 10)).toBe('cryos…o_17');
  expect(shortened('gyro_x_raw', 10)).toBe('gyro_x_raw');
});
