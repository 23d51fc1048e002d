import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { copyFindings, expectFailedReadsBlameNothing } from '../../support/badCopies';
import { scanOne, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import {
  compactStats,
  continuousFile,
  cut,
  filled,
  ID,
  nativeFile,
  randomCounts,
  randomVolts,
  recmetaFile,
  segmentedFile,
} from './fixtures';

const PERIOD_S = 20;
const BURST_BYTES = 32 + 4 * 900;
const LAYOUTS = {
  continuous: (i, channel) =>
    continuousFile({ sequence: i + 1, channel, periodS: PERIOD_S }, randomVolts(i ? 3000 : 2850, i + 1)),
  bursts: (i, channel) =>
    segmentedFile(
      { sequence: i + 1, channel, periodS: PERIOD_S },
      [3, 10, 17].map((second) => ({ stamp: ID + PERIOD_S * i + second, volts: randomVolts(900, second) })),
    ),
  native: (i, channel) =>
    nativeFile({ sequence: i, channel, rateHz: 200, periodS: PERIOD_S }, randomCounts(4000, i + 1)),
};
/** A minute of two channels. The last file of the first is at index 2. */
const card = (layout) => [0, 1].flatMap((channel) => [0, 1, 2].map((i) => LAYOUTS[layout](i, channel)));
const recmeta = (name) => recmetaFile(['H1', 'H2'], undefined, name);
const spoilt = (files, indexes, spoil) => files.map((file, i) => (indexes.includes(i) ? spoil(file) : file));

async function firstChannel(files, options) {
  const scanned = await scanOne(files, options);
  const { times, values } = await scanned.rows(scanned.recording.channels[0].id);
  return { ...scanned, samples: new Map(times.map((time, i) => [time, values[i]])) };
}

test('an erased sector at any byte of decimated data costs its own samples, and leaves no false one', () =>
  holds(
    fc.record({
      layout: fc.constantFrom('continuous', 'bursts'),
      fill: fc.constantFrom(0, 0xff),
      from: fc.oneof(fc.integer({ min: 160, max: 2600 }), fc.constantFrom(512, 1024)),
      sectors: fc.integer({ min: 1, max: 2 }),
      tuning: fc.constantFrom(undefined, TINY),
    }),
    async ({ layout, fill, from, sectors, tuning }) => {
      const whole = await firstChannel(card(layout));
      const files = spoilt(card(layout), [1], (file) => filled(file, fill, from, from + 512 * sectors));
      const { kinds, samples, recording } = await firstChannel(files, { tuning });
      expect([kinds, copyFindings(recording).copy]).toEqual([['corrupt', 'gap'], []]);
      expect([...samples].filter(([time, value]) => whole.samples.get(time) !== value)).toEqual([]);
      expect(whole.samples.size - samples.size).toBe(128 * sectors + (from % 4 ? 1 : 0));
    },
    80,
  ));

test.each([0, 0xff])("a sector of %i over a burst's header is one finding, and ends the file", async (fill) => {
  const from = 128 + BURST_BYTES - 200;
  const { recording, samples } = await firstChannel([filled(LAYOUTS.bursts(0, 0), fill, from, from + 512)]);
  expect([copyFindings(recording), samples.size]).toEqual([{ copy: [], others: ['corrupt'] }, 850]);
});

test.each(['continuous', 'bursts'])('%s of nothing but zeros is a dead channel, and is kept', async (layout) => {
  const zeros = Array.from({ length: 2850 }, () => 0);
  const file =
    layout === 'bursts'
      ? segmentedFile(
          {},
          [1, 9].map((at) => ({ stamp: ID + at, volts: zeros })),
        )
      : continuousFile({}, zeros);
  const { kinds, samples } = await firstChannel([file], { tuning: TINY });
  expect([kinds, samples.size]).toEqual([['flatline'], layout === 'bursts' ? 5700 : 2850]);
});

describe.each(Object.keys(LAYOUTS))('a copy of %s data', (layout) => {
  const SPOILS = [
    ['zeros from a sector on', (file) => filled(file, 0, 2048)],
    ['FF from any byte on', (file) => filled(file, 0xff, 2051)],
    ['zeros behind the header', (file) => filled(file, 0, 128)],
    ['nothing but zeros', (file) => filled(file, 0, 0)],
    ['nothing but FF', (file) => filled(file, 0xff, 0)],
    ['no bytes', (file) => cut(file, 0)],
    ['a cut at any byte', (file) => cut(file, 2051)],
    ['a cut at a sector', (file) => cut(file, 2048)],
  ];

  test.each(SPOILS)('is incomplete, and no more, with %s in a middle or a last file', async (_, spoil) => {
    const whole = await firstChannel(card(layout));
    for (const index of [1, 2]) {
      const files = [...spoilt(card(layout), [index], spoil), recmeta()];
      const { recording, samples } = await firstChannel(files, { tuning: TINY });
      const { copy, others } = copyFindings(recording);
      expect([copy, others]).toMatchObject([[{ places: [{ file: files[index].path, span: {} }] }], []]);
      expect(copy[0].share).toBeCloseTo((whole.samples.size - samples.size) / whole.samples.size / 2, 1);
      expect([...samples].filter(([time, value]) => whole.samples.get(time) !== value)).toEqual([]);
    }
  });

  test('whose last files are empty in every channel is one finding', async () => {
    const { recording } = await scanOne(spoilt(card(layout), [1, 2, 4, 5], (file) => cut(file, 0)));
    expect(recording.findings).toMatchObject([
      { incompleteCopy: true, count: 4, message: expect.stringMatching(/is empty, and .* 3 more files/) },
    ]);
  });

  test.each(SPOILS)('is not blamed for %s in the last files, where the power failed', async (_, spoil) => {
    const files = [...spoilt(card(layout), [2, 5], spoil), cut(recmeta(), 300), recmeta('recmeta.json.bak')];
    expect(copyFindings((await scanOne(files)).recording).copy).toEqual([]);
  });

  test('is not blamed where all channels stop in the middle of a sample', async () => {
    const { recording } = await scanOne(spoilt(card(layout), [2, 5], (file) => cut(file, 2051)));
    expect(copyFindings(recording)).toEqual({ copy: [], others: ['truncated', 'truncated'] });
  });

  test('that cannot be read is never blamed on the receiver', () => {
    const stats = compactStats([{ minute: 0, channels: [[0], [1]] }]);
    return expectFailedReadsBlameNothing([...card(layout), recmeta(), stats]);
  });
});
