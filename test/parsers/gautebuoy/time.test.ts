import { expect, test } from 'vitest';
import { batch, BATCH_US, batches, card, radio, read, START_US } from './fixtures';

const late = (number, byUs, id = 0) => batch(id, number, { stampUs: batch(id, number).stampUs + byUs });
const withErrors = (errorsUs) => errorsUs.map((byUs, number) => late(number, byUs));
const errorsOf = (starts) => starts.map((start, i) => start - i * BATCH_US);
const times = (count, value) => Array.from({ length: count }, () => value);

test.each([
  ['creep is kept', [0, 70, 140], [0, 70, 140], []],
  ['2 ms is continuous', [0, 2000, 0], [0, 2000, 0], []],
  ['more is a gap or an overlap', [0, 2001, 0], [0, 2001, 0], ['gap', 'overlap']],
  ['0.3 s is not repaired', [0, 300_000, 0], [0, 300_000, 0], ['gap', 'overlap']],
  ['a jump takes the last good offset', [0, 70, 1e6, -1e6, 280], [0, 70, 70, 70, 280], ['clock']],
  ['a jump may last 10 slots', [0, ...times(10, 1e6), 0], times(12, 0), ['clock']],
  ['one of 11 slots stays', [0, ...times(11, 1e6), 0], [0, ...times(11, 1e6), 0], ['gap', 'overlap']],
  ['a wrapped counter need not come back', [0, 50 - 2 ** 32, 100 - 2 ** 32], [0, 0, 0], ['clock']],
  ['stamps before the first fix', [-START_US, -START_US, 9], [9, 9, 9], ['clock']],
])('%s', async (_, written, repaired, expectedKinds) => {
  const { starts, kinds } = await read(card(0, withErrors(written)));
  expect(errorsOf(await starts())).toEqual(repaired);
  expect(errorsOf(await starts('instrument'))).toEqual(written);
  expect(kinds).toEqual(expectedKinds);
});

test.each([2n ** 64n - 1n, 2n ** 64n - 2n ** 32n, 2n ** 63n, 2n ** 60n + 1n, Date.UTC(2070, 0) * 1000])(
  'the stamp %s is rebuilt to the microsecond',
  async (stampUs) => {
    for (const write of [card, radio]) {
      const { rows } = await read(write(0, [late(0, 7), batch(0, 1, { stampUs })]));
      expect((await rows('hydrophone')).times[1025]).toBe(START_US + BATCH_US + 4007);
      expect((await rows('latitude')).times[1]).toBe(START_US + BATCH_US + 7);
    }
  },
);

test('repairs reach across files, and each is listed', async () => {
  const { starts, table } = await read([
    ...card(0, [batch(0, 38), late(39, 1e6)]),
    ...radio(1, [batch(1, 0, { stampUs: 0 }), batch(1, 1)]),
  ]);
  expect(await starts()).toEqual([38, 39, 40, 41].map((slot) => slot * BATCH_US));
  expect(await table('repairs')).toEqual([
    ['0.DAT', 39, START_US + 39 * BATCH_US, '2012-09-07 00:02:40.744', '1 s late', 'jumped and came back'],
    ['1.DTT', 0, START_US + 40 * BATCH_US, '1970-01-01 00:00:00', '15590 d early', 'implausible date'],
  ]);
});

test('without a plausible stamp, all are kept', async () => {
  const { rows, finding } = await read(card(0, batches(0, 2, { 0: { stampUs: 5 }, 1: { stampUs: 5 + BATCH_US } })));
  expect((await rows('gps')).times).toEqual([5, 5 + BATCH_US]);
  expect(finding('clock').severity).toBe('error');
});

test('a short step is worded as the clock, and a restart between consecutive IDs as a loss', async () => {
  const { recording } = await read([
    ...card(0, [batch(0, 38), late(39, 412_000)]),
    ...card(1, [late(0, 60_412_000, 1)]),
  ]);
  expect(recording.findings.map(({ message }) => message)).toEqual([
    expect.stringContaining('1 min missing'),
    expect.stringContaining('steps ahead by 412 ms'),
  ]);
});
