import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judge } from '../../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../../src/health/thresholds';
import { copyFindings, expectFailedReadsBlameNothing } from '../../support/badCopies';
import { listingOf, makeEngine, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import { closed, filesOf, joined, range, read, S, seconds, START, valuesOf, writerOf } from './fixtures';

function recorded(changes) {
  const writer = writerOf(changes);
  for (const second of range(0, 20)) seconds(writer, [second]).housekeeping(14.5, 20, 3).recordingId();
  return writer;
}

const recoveredLate = { syncTimeUs: START + 100 * S + 1800 * S };

test('a tail that is blank from any byte on is one finding, and costs no sample before it', () =>
  holds(
    fc.record({
      from: fc.integer({ min: 1024, max: 12_000 }),
      fill: fc.constantFrom(0, 0xff),
      channels: fc.constantFrom(3, 4),
      alsoCut: fc.boolean(),
      tuning: fc.constantFrom(undefined, TINY),
    }),
    async ({ from, fill, channels, alsoCut, tuning }) => {
      const whole = closed(recorded({ names: ['H', 'X', 'Y', 'Z'].slice(0, channels) }));
      const bytes = whole.slice(0, alsoCut ? -100 : undefined).fill(fill, from);
      const [blank, cut] = [await read(bytes, { tuning }), await read(whole.slice(0, from))];
      const { copy, others } = copyFindings(blank.recording);
      expect([copy.length, others.filter((kind) => kind !== 'flatline'), blank.kinds.includes('gap')]).toEqual([
        1,
        [],
        false,
      ]);
      expect(copy[0].share).toBeCloseTo(1 - from / whole.length, 2);
      const [{ values }, kept] = [await blank.own(), (await cut.own()).values.length];
      expect(values).toEqual(valuesOf(range(0, values.length)));
      expect(Math.abs(values.length - kept)).toBeLessThanOrEqual(1);
      expect(new Set((await blank.own('battery')).values).add(14.5).size).toBe(1);
    },
    150,
  ));

test.each([
  ['zeros', (bytes) => bytes.fill(0, 9216), 'holds only blank bytes in place of its last 9.22 kB (50 %)'],
  ['nothing', (bytes) => bytes.slice(0, 9216), 'ends 9.22 kB (50 %) early'],
])('a copy whose second half is %s is Bad for one reason', async (_, spoil, how) => {
  const { engine, recording } = await read(spoil(closed(recorded(), recoveredLate)));
  const { verdict } = judge(recording, engine.examiner.examine(recording.id), DEFAULT_THRESHOLDS);
  expect([verdict.grade, verdict.reasons.filter(({ level }) => level !== 'note').map(({ text }) => text)]).toEqual([
    'bad',
    [`The copy is incomplete: obs.6d6 ${how}; the card may still hold the rest.`],
  ]);
  expect(recording.vitals.recovery.stoppedAt).toBe(START + 100 * S);
});

test('a copy that ends inside the second header does not say that the logger left it unfinished', async () => {
  const { recording } = await read(closed(recorded()).slice(0, 530));
  expect(recording.findings).toMatchObject([{ kind: 'truncated', incompleteCopy: true }]);
});

test.each([
  ['a card image', () => joined(closed(recorded()), new Uint8Array(8192))],
  ['the card of a power cut', () => joined(recorded().file().slice(0, 8192), new Uint8Array(8192))],
  ['a hole with frames behind it', () => closed(recorded()).fill(0, 2048, 16_384)],
])('blank bytes in %s are no sign of a bad copy', async (_, make) => {
  expect(copyFindings((await read(make())).recording).copy).toEqual([]);
});

test('a read that fails is never blamed on the logger', () =>
  expectFailedReadsBlameNothing(filesOf(closed(recorded()))));

test('the headers alone give both synchronisations, the gains and the comment', async () => {
  const first = { gains: [1, 2, 2, 16], skewUs: 81, comment: 'Line 4\nnorth\n' };
  const second = { skewUs: 811, latitude: '5419.6480N', longitude: '01008.9880W' };
  const engine = makeEngine();
  engine.pause();
  await engine.open(listingOf(filesOf(closed(recorded(first), second))));
  const [{ summary, site, state }] = engine.recordings();
  const facts = summary.flatMap((section) => section.facts ?? []).map(({ label, value }) => [label, value]);
  expect([state, Object.fromEntries(facts)]).toEqual([
    'preview',
    {
      Logger: '61600042',
      Channels: 'H, X, Y, Z at 50 Hz',
      Gains: 'H 1.0, X 2.0, Y 2.0, Z 16.0',
      Started: '2024-03-01 12:00:00',
      Stopped: '2024-03-01 12:01:40, after 1 min 40 s',
      Size: '18.4 kB',
      Comment: 'Line 4\nnorth',
      'First sync': '2024-03-01 11:00:00, skew +0.081 ms',
      'Second sync': '2024-03-01 13:01:40, skew +0.811 ms',
      'Second position': '5419.6480N 01008.9880W',
      Drift: '0.1 ppm (8.64 ms a day)',
    },
  ]);
  expect(site).toMatchObject({
    serial: '61600042',
    latitude: expect.closeTo(54.3275),
    longitude: expect.closeTo(-10.1498),
  });
});
