import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanFiles, scanOne, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import {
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

const continuous = (sequence, count = sequence === 1 ? 450 : 600, header = {}) =>
  continuousFile({ sequence, ...header }, randomVolts(count));
const native = (sequence, frameOf, frames = 100, header = {}) =>
  nativeFile({ sequence, ...header }, randomCounts(20 * frames), frameOf);
const bursts = (seconds, header = {}) =>
  segmentedFile(
    header,
    seconds.map((second) => ({ stamp: ID + second, volts: randomVolts(100) })),
  );
const meta = (edit, tags = ['H1']) => recmetaFile(tags, edit);
const WRAP_SEQUENCE = Math.floor(2 ** 28 / 100);

test.each([
  ['a short last file', [continuous(1), continuous(2, 10)], [], 460],
  ['a bare last header', [continuous(1), continuous(2, 0)], [], 450],
  ['an absent file', [continuous(1), continuous(3)], ['gap', 'missing-file'], 1050],
  ['an absent first file', [continuous(2)], ['missing-file'], 600],
  ['an absent native file, which is no jump', [native(0), native(2)], ['gap', 'missing-file'], 4000],
  [
    'an absent file of bursts, whose pause is no gap',
    [bursts([5]), bursts([125], { sequence: 3 })],
    ['missing-file'],
    200,
  ],
  ['a channel that was on without files', [continuous(1), meta(undefined, ['H1', 'H2'])], ['missing-file'], 450],
  [
    'a channel that was off',
    [continuous(1), meta(({ chconfig }) => (chconfig.chans[1].on = 0), ['H1', 'H2'])],
    [],
    450,
  ],
  ['a counter that jumps', [native(0, (i) => ({ number: i < 50 ? i : i + 3 }), 90)], ['gap', 'lost-samples'], 1800],
  ['a counter that jumps between files', [native(0, undefined, 98), native(1)], ['gap', 'lost-samples'], 3960],
  [
    'a counter that jumps over a bare header',
    [native(0), native(1, undefined, 0), native(2)],
    ['gap', 'lost-samples'],
    4000,
  ],
  ['a bare last native header', [native(0), native(1, undefined, 0)], [], 2000],
  [
    'a bare header, then an absent file',
    [native(0), native(1, undefined, 0), native(3)],
    ['gap', 'missing-file'],
    4000,
  ],
  ['a counter that wraps', [native(WRAP_SEQUENCE), native(WRAP_SEQUENCE + 1)], ['missing-file'], 4000],
  ['lost frames in a header', [continuous(1, 450, { lostFrames: 2 })], ['lost-samples'], 450],
  [
    'lost frames in the metadata',
    [continuous(1), meta(({ chconfig }) => (chconfig.chans[0].frameDrop = 1))],
    ['lost-samples'],
    450,
  ],
  ['a short file that is not the last', [continuous(1, 400), continuous(2)], ['gap', 'truncated'], 1000],
  [
    'a native file cut inside a frame, and more after it',
    [cut(native(0), 128 + 64 * 50 + 9), native(1)],
    ['gap', 'truncated'],
    3000,
  ],
  ['a sector of zeros', [filled(native(0), 0, 1024, 1536)], ['corrupt', 'gap'], 1840],
  ['a sector of FF', [filled(native(0), 0xff, 1024, 1536)], ['corrupt', 'gap'], 1840],
  [
    'zeros at the end of one file and the start of the next',
    [filled(native(0), 0, 6144), filled(native(1), 0, 128, 512)],
    ['corrupt', 'gap'],
    3760,
  ],
  [
    'zeros just before the counter wraps',
    [filled(native(WRAP_SEQUENCE - 1), 0, 1024, 1536)],
    ['corrupt', 'gap', 'missing-file'],
    1840,
  ],
  [
    'a frame over an hour from its file',
    [native(0, (i) => ({ number: i === 9 ? 360_001 : i }))],
    ['corrupt', 'gap'],
    1980,
  ],
  [
    'frames that repeat those of the file before',
    [native(0), native(1, (i) => ({ number: 95 + i }))],
    ['corrupt'],
    3900,
  ],
  ['a burst without samples', [filled(bursts([1, 2, 3]), 0, 128 + 432 + 4, 128 + 432 + 8)], ['corrupt'], 100],
  ['a burst header of FF', [filled(bursts([1, 2, 3]), 0xff, 128 + 432, 128 + 464)], ['corrupt'], 100],
  ['a stamp that does not rise', [bursts([1, 5, 5, 9])], ['corrupt'], 200],
  [
    'a stamp that falls behind a file without bursts',
    [bursts([1, 5]), bursts([], { sequence: 2 }), bursts([3], { sequence: 3 })],
    ['corrupt'],
    200,
  ],
  ['a stamp before the recording', [bursts([-1, 5])], ['corrupt'], 0],
  ['a data file without a valid header', [continuous(1), filled(continuous(2), 0, 0, 512)], ['corrupt'], 450],
  [
    'half a recmeta beside its backup',
    [continuous(1), cut(meta(), 99), recmetaFile(['H1'], undefined, 'recmeta.json.bak')],
    ['syntax'],
    450,
  ],
  ['saturation bits', [native(0, (i) => ({ saturation: i === 3 ? 4 : 0 }))], ['saturation'], 2000],
  ['the internal bit of a footer', [native(0, () => ({ saturation: 8 }))], [], 2000],
  [
    'saturated frames in the metadata',
    [continuous(1), meta(({ chconfig }) => (chconfig.chans[0].frameSat = 1))],
    ['saturation'],
    450,
  ],
  ['a sample past 98 % of the rail', [continuousFile({}, [0, -1.226])], ['saturation'], 2],
  ['a sample just short of it', [continuousFile({}, [0, -1.224])], [], 2],
  ['a clock that was not set', [continuous(1), meta(({ timing }) => (timing.tm_timeset = 0))], ['clock'], 450],
  ['no position', [continuous(1, 450, { latitude: 0, longitude: 0 })], ['position'], 450],
  ['a site on the equator', [continuous(1, 450, { latitude: 0 })], [], 450],
  ['10.99 V', [continuous(1, 450, { batteryMv: 10_990 })], ['battery'], 450],
  ['11 V', [continuous(1, 450, { batteryMv: 11_000 })], [], 450],
  ['a constant channel', [continuousFile({}, [0.1, 0.1, 0.1])], ['flatline'], 3],
])('%s', async (_, files, kinds, samples) => {
  for (const options of [{}, { tuning: TINY, workers: 2 }]) {
    const scanned = await scanOne(files, options);
    const [channel] = scanned.recording.channels;
    expect([scanned.kinds, (await scanned.rows(channel.id)).values.length]).toEqual([kinds, samples]);
  }
});

test('a finding gives the file, the bytes and the time', async () => {
  const damaged = filled(native(0), 0, 1024, 1536);
  const { recording } = await scanOne([damaged]);
  expect(recording.findings[0]).toMatchObject({
    message: '10421_663E0C52_0_00000001.bin has 8 frames out of sequence at byte 1,024; 512 bytes skipped.',
    places: [
      { file: damaged.path, offset: 1024, length: 512, span: { start: ID * 1e6 + 140_000, end: ID * 1e6 + 220_000 } },
    ],
  });
});

test('metadata alone is a recording without samples', async () => {
  const { kinds, recording } = await scanOne([meta()]);
  expect([kinds, recording.channels, recording.name]).toEqual([['missing-file'], [], '10421_2024-05-10-120018']);
});

test('no bytes, however wrong, make the reader fail or its result depend on sizes', () => {
  const files = [native(0), native(1), continuous(1), bursts([1, 2, 3]), meta()];
  const blows = fc.array(
    fc.record({
      file: fc.nat(files.length - 1),
      at: fc.oneof(fc.nat(170), fc.nat(6000)),
      length: fc.constantFrom(1, 1, 4, 300),
      byte: fc.nat(255),
    }),
    { minLength: 1, maxLength: 5 },
  );
  return holds(
    blows,
    async (all) => {
      const damaged = files.map((file, i) =>
        all
          .filter((blow) => blow.file === i)
          .reduce((hit, { at, length, byte }) => filled(hit, byte, at, at + length), file),
      );
      const outcome = async (options) => {
        const engine = await scanFiles(damaged, options);
        expect(
          engine
            .skipped()
            .map(({ reason }) => reason)
            .join(),
        ).not.toMatch(/could not/);
        return engine.recordings().map(({ id, findings, channels }) => ({
          id,
          findings: findings.map(({ kind, message }) => [kind, message]),
          samples: channels.map(({ stats }) => stats.samples),
        }));
      };
      const usual = await outcome();
      expect(usual.flatMap(({ findings }) => findings.map(([kind]) => kind))).not.toContain('unreadable');
      expect(await outcome({ tuning: TINY })).toEqual(usual);
    },
    150,
  );
});
