import { expect, test } from 'vitest';
import { isLongScan } from '../../../../src/app/core/campaign/longScan';

test.each([
  ['2 GB on a fast disk', { totalBytes: 2e9, secondsLeft: 2 }, 1, false],
  ['2 GB before the pace is known', { totalBytes: 2e9 }, 1, false],
  ['2 GB on a card', { totalBytes: 2e9, secondsLeft: 22 }, 1, true],
  ['ten recordings of 200 MB on a card', { totalBytes: 2e9, secondsLeft: 22 }, 10, false],
  ['126 GB before the pace is known', { totalBytes: 126e9 }, 1, true],
  ['126 GB deflated in a zip', { totalBytes: 126e9, inOrder: true }, 1, false],
  ['a paused scan', { totalBytes: 1e8, state: 'paused' }, 1, true],
])('checks run ahead of the scan, or not, for %s', (_, progress, unread, expected) =>
  expect(isLongScan({ state: 'scanning', doneBytes: 0, ...progress }, unread)).toBe(expected),
);
