import { describe, expect, test } from 'vitest';
import { viewOf } from '../../../src/io/bytes';
import { writeHeader } from '../../../src/parsers/kum6d6/writer';
import { scanFiles, TINY } from '../../support/engine';
import {
  closed,
  filesOf,
  joined,
  OLD_START,
  oldFrames,
  range,
  read,
  S,
  sampleAt,
  seconds,
  START,
  valuesOf,
  writerOf,
} from './fixtures';

const tenSeconds = (changes) => seconds(writerOf(changes), range(0, 10));
const stampAt = (second) => 1024 + 816 * second;
const frameAt = (frame) => stampAt(Math.floor(frame / 50)) + 16 + 16 * (frame % 50);

function withWord(bytes, at, word) {
  viewOf(bytes).setInt32(at, word);
  return bytes;
}

describe.each([
  ['whole', undefined],
  ['in tiny parts', { tuning: TINY }],
])('read %s', (_, options) => {
  async function expectKept(bytes, frames, kinds) {
    const scanned = await read(bytes, options);
    expect(await scanned.own()).toEqual({ times: frames.map((frame) => frame * 20_000), values: valuesOf(frames) });
    expect(scanned.kinds).toEqual(kinds);
    return scanned;
  }

  test.each([0, 0xff])('blocks of %i under a sound second header cost all up to the next timestamp', async (byte) => {
    const bytes = closed(tenSeconds()).fill(byte, 2048, 6144);
    const { finding } = await expectKept(bytes, [...range(0, 62), ...range(350, 500)], ['corrupt', 'gap']);
    expect(finding('corrupt').places).toMatchObject([
      { offset: 2048, length: stampAt(7) - 2048, span: { start: START + 1.24 * S, end: START + 7 * S } },
    ]);
  });

  test('a frame that reaches into an erased block is dropped', () => {
    const bytes = closed(tenSeconds({ names: ['H', 'X', 'Y'] })).fill(0, 1536, 2048);
    return expectKept(bytes, [...range(0, 41), ...range(100, 500)], ['corrupt', 'gap']);
  });

  test.each([
    ['an odd word inside a sample frame', frameAt(120) + 8, 3],
    ['an id above 255', frameAt(120), 257],
    ['a negative id', frameAt(120), -3],
  ])('%s costs the rest of its second', (_, at, word) =>
    expectKept(withWord(closed(tenSeconds()), at, word), [...range(0, 120), ...range(150, 500)], ['corrupt', 'gap']),
  );

  test('one damaged frame is a gap, not jitter', () => {
    const bytes = withWord(closed(tenSeconds()), frameAt(149) + 4, 77);
    return expectKept(bytes, [...range(0, 149), ...range(150, 500)], ['corrupt', 'gap']);
  });

  test('damage up to the end is a gap too', () =>
    expectKept(closed(tenSeconds()).fill(0x55, 2048), range(0, 62), ['corrupt', 'gap']));

  test('a wrong timestamp is a glitch if damage leaves none to follow', () => {
    const bytes = closed(seconds(writerOf(), [0, 77, 2, 3])).fill(0x55, 2048);
    return expectKept(bytes, range(0, 62), ['clock', 'corrupt', 'gap']);
  });

  test('a wrong timestamp is a glitch if the next one, behind damage, fits the old line', () => {
    const bytes = withWord(closed(seconds(writerOf(), [0, 77, 2, 3])), frameAt(99) + 4, 77);
    return expectKept(bytes, [...range(0, 99), ...range(100, 200)], ['clock', 'corrupt', 'gap']);
  });

  test('a step that lasts beyond damage is kept', async () => {
    const bytes = withWord(closed(seconds(writerOf(), [0, 77, 78])), frameAt(60) + 4, 77);
    const { own, kinds } = await read(bytes, options);
    const periods = [...range(0, 50), ...range(3850, 3860), ...range(3900, 3950)];
    expect([kinds, (await own()).times]).toEqual([['corrupt', 'gap'], periods.map((period) => period * 20_000)]);
  });

  test('readings before the first timestamp outlive damage', async () => {
    const writer = writerOf().housekeeping(12, 30, 4).shorts(999);
    const { own } = await read(closed(seconds(writer, [5, 6])), options);
    expect(await own('battery')).toEqual({ times: [5 * S], values: [12] });
  });

  test('unknown frames are skipped, even with what looks like a timestamp in them', () => {
    const writer = writerOf();
    for (const second of range(0, 40)) {
      writer.timestamp(second * S).samples(25, sampleAt);
      writer.shorts(201, 0, 1, 0, 7, 0, 0).shorts(255, 0, 0, 0, 0, 0, 1).samples(25, sampleAt);
    }
    return expectKept(closed(writer), range(0, 2000), []);
  });

  test('an end frame whose padding fills the next block is no damage', async () => {
    const writer = writerOf({ names: ['H'], rateHz: 50 }).timestamp(0);
    await expectKept(closed(writer.samples(121, sampleAt)), range(0, 121), []);
    expect(writer.offset).toBe(2048);
  });

  test("reading stops at the end frame, or at the second header's address", async () => {
    await expectKept(joined(closed(tenSeconds()), oldFrames()), range(0, 500), []);
    await expectKept(closed(tenSeconds(), { address: 4, written: 62 }), range(0, 62), []);
  });

  test('reading stops at a foreign id', () =>
    expectKept(closed(seconds(tenSeconds().recordingId(OLD_START), range(10, 20))), range(0, 500), ['header']));

  test('a cut file keeps every whole frame', () =>
    expectKept(closed(tenSeconds()).slice(0, frameAt(333) + 15), range(0, 333), ['truncated']));

  test.each([
    ['a wrong count', { written: 499 }],
    ['another rate', { rateHz: 100 }],
    ['other channels', { names: ['H'], gains: [1] }],
  ])('a second header with %s is overruled', (_, changes) =>
    expectKept(closed(tenSeconds(), changes), range(0, 500), ['header']),
  );

  describe('without a finalised second header', () => {
    const KINDS = ['clock', 'header'];

    test.each([
      ['unreadable', (bytes) => bytes.fill(0x55, 512, 1024)],
      ['empty', (bytes, second) => bytes.set(writeHeader({ ...second, address: 2 }), 512)],
      ['older', (bytes, second) => bytes.set(writeHeader({ ...second, address: 5, timeUs: OLD_START }), 512)],
    ])('an %s one is ignored, with its skew', async (_, spoil) => {
      const writer = tenSeconds({ skewUs: 40 });
      const second = writer.finish(START + 10 * S, { skewUs: 900 });
      const bytes = writer.file(second);
      spoil(bytes, second);
      const { rows } = await expectKept(joined(bytes, oldFrames()), range(0, 500), KINDS);
      expect((await rows('H')).times[0]).toBe(START);
    });

    test('reading stops at a foreign id, an erased block or the end of the file', async () => {
      const upToBlock = tenSeconds().file().slice(0, 8192);
      for (const rest of [oldFrames(), joined(new Uint8Array(512), tenSeconds().take()), new Uint8Array(0)])
        await expectKept(joined(upToBlock, rest), range(0, 439), KINDS);
    });

    test('a copy that ends inside a frame is cut', () =>
      expectKept(
        tenSeconds()
          .file()
          .slice(0, frameAt(333) + 8),
        range(0, 333),
        [...KINDS, 'truncated'],
      ));

    test('a torn frame before a foreign id is no damage', () => {
      const torn = tenSeconds({ names: ['H', 'X', 'Y'] }).file();
      return expectKept(joined(torn.slice(0, 1536), oldFrames()), range(0, 41), KINDS);
    });
  });
});

test('values from 99 % of the range are clipped, and a constant channel is dead', async () => {
  const edge = Math.ceil((0.99 * 2 ** 31) / 2) * 2;
  const sample = (frame, channel) => (channel === 3 ? 8 : frame === 5 ? [edge, -edge, edge - 2][channel] : frame * 2);
  const { recording } = await read(closed(writerOf().timestamp(0).samples(50, sample)));
  expect(recording.findings.map(({ kind, channels }) => `${kind} ${channels.join()}`)).toEqual([
    'flatline Z',
    'saturation H',
    'saturation X',
  ]);
});

test('a thousand faults are counted in full and listed in part', async () => {
  const writer = writerOf();
  for (const second of range(0, 1000))
    writer
      .timestamp(second * S)
      .samples(2, sampleAt)
      .loss(START, 48);
  const { finding } = await read(closed(writer), { tuning: TINY });
  expect(finding('lost-samples')).toMatchObject({ count: 1000, message: expect.stringContaining('48,000 samples') });
  expect(finding('lost-samples').places).toHaveLength(500);
});

test.each([
  ['states 9 channels', () => closed(writerOf({ names: 'ABCDEFGHI'.split('') }))],
  ['rate of 0', () => closed(writerOf({ rateHz: 0 }))],
  ['overwritten', () => closed(tenSeconds()).fill(0, 0, 512)],
])('a file is skipped if its first header is unusable: %s', async (reason, make) => {
  const engine = await scanFiles(filesOf(make()));
  expect(engine.skipped()).toMatchObject([{ reason: expect.stringContaining(reason) }]);
});
