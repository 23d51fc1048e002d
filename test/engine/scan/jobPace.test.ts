import { expect, test } from 'vitest';
import { JobPace } from '../../../src/engine/scan/jobPace';

test('jobs grow and count as quick on a fast disk, and stay least on a slow card', () => {
  const pace = new JobPace(16);
  const after = (bytes, ms) => {
    pace.note(bytes, ms);
    return [pace.bytes, pace.isQuick];
  };
  expect(pace.isQuick).toBe(false);
  expect([after(16, 10), after(64, 2000), after(32, 4000)]).toEqual([
    [64, true],
    [32, true],
    [16, false],
  ]);
});
