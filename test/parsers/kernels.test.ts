import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canadianEnd, expandCanadian } from '../../src/parsers/bds/canadian';
import { CHECKSUMS, checksumOf } from '../../src/parsers/bds/checksum';
import { AT, HEADER_BYTES } from '../../src/parsers/bds/header';
import { expandSeries, isIntact } from '../../src/parsers/bds/packetKernels';
import { digestWords, plainDigestWords } from '../../src/parsers/gautebuoy/words';
import { plainSplitFrames, Planes } from '../../src/parsers/kum6d6/planes';
import { recordCrc } from '../../src/parsers/miniseed/crc';
import { CRC_AT, Encoding } from '../../src/parsers/miniseed/layout';
import { crcHolds, decodeSteim } from '../../src/parsers/miniseed/recordKernels';
import { decodeSteim1, decodeSteim2, STEIM_SLACK } from '../../src/parsers/miniseed/steimDecoder';
import { FOOTER_AT, plainUnpackFrames, unpackFrames } from '../../src/parsers/phoenix/nativeFrames';
import { NUMBER_TYPES, plainReadSamples, readSamples } from '../../src/parsers/plainSamples';
import { scratch } from '../../src/signal/kernels/runtime';
import { INPUT_BYTES, SAMPLES_BYTES } from '../../src/signal/kernels/sizes';
import { holds } from '../support/property';
import { offset, randomWindow, seed, upTo } from '../signal/kernels/fixtures';

/** Also wipes them, so that the next call cannot pass on what this one left. */
function takeFirst(values, count) {
  const taken = values.slice(0, count);
  scratch.bytes.fill(0xa5, 0, 64 * 1024);
  return taken;
}

test.each(Object.keys(NUMBER_TYPES))('plain %s samples equal the reference in either byte order', (name) =>
  holds(fc.tuple(seed, offset, upTo(200), fc.boolean()), ([seedValue, at, count, little]) => {
    const type = NUMBER_TYPES[name];
    const { bytes, view } = randomWindow(seedValue, at, count * type.bytes);
    const expected = Array.from({ length: count }, (_, i) => type.read(view, at + i * type.bytes, little));
    for (const read of [readSamples, plainReadSamples])
      expect([...takeFirst(read(bytes, at, count, type, little), count)]).toEqual(expected);
  }),
);

test.each([INPUT_BYTES, INPUT_BYTES + 2, SAMPLES_BYTES])('%i bytes of plain samples are all read', (length) => {
  const { bytes, view } = randomWindow(1, 0, length);
  const values = readSamples(bytes, 0, length / 2, NUMBER_TYPES.int16, false).subarray(0, length / 2);
  expect(values.filter((value, i) => value === view.getInt16(2 * i)).length).toBe(length / 2);
});

test('6D6 frames of any width are split as by the reference, in the scratch or out of it', () =>
  holds(
    fc.tuple(seed, offset, upTo(13, 1), upTo(400, 1), upTo(400, 1), upTo(4)),
    ([seedValue, at, channels, count, expectedFrames, keepAfter]) => {
      const window = randomWindow(seedValue, at, 4 * channels * count);
      const oddWord = Math.floor(window.random() * 2 * channels * count);
      for (let word = 0; word < channels * count; word++)
        window.bytes[at + 4 * word + 3] = (window.bytes[at + 4 * word + 3] & ~1) | Number(word === oddWord);
      const plain = { values: new Int32Array(channels * count), stride: count, frames: 0 };
      const frames = plainSplitFrames(window, count, channels, plain);

      const planes = new Planes(channels, expectedFrames);
      planes.clear();
      for (let turn = 0, taken = 1; taken > 0 && planes.frames < count; turn++) {
        if (turn === keepAfter) planes.keep();
        taken = planes.take(window, Math.ceil(window.random() * (count - planes.frames)));
        window.at += 4 * channels * taken;
      }
      const split = ({ values, stride }) =>
        Array.from({ length: channels }, (_, channel) => values.slice(channel * stride, channel * stride + frames));
      expect(planes.frames).toBe(frames);
      expect(split(planes)).toEqual(split(plain));
    },
    300,
  ));

test('Phoenix frames unpack as by the reference, up to where their count breaks', () =>
  holds(
    fc.tuple(seed, offset, upTo(60, 1), fc.constantFrom(0, 2 ** 28 - 9, 77_777), upTo(90), upTo(90), upTo(15)),
    ([seedValue, at, most, first, broken, flagged, flags]) => {
      const window = randomWindow(seedValue, at, 64 * most);
      for (let frame = 0; frame < most; frame++) {
        const counter = (first + frame + Number(frame === broken)) % 2 ** 28;
        window.view.setInt32(at + 64 * frame + FOOTER_AT, counter | (frame === flagged ? flags << 28 : 0), true);
      }
      const [fast, plain] = [unpackFrames, plainUnpackFrames].map((unpack) => {
        const found = unpack(window, most);
        return { ...found, samples: takeFirst(scratch.int32, 20 * found.frames) };
      });
      expect(fast).toEqual(plain);
    },
    200,
  ));

test("a buoy's words are digested as by the reference", () => {
  const rail = fc.constantFrom(2 ** 31 - 1, 2 ** 31 - 2, -(2 ** 31), 1 - 2 ** 31);
  const series = [fc.oneof(fc.integer(), rail), fc.constantFrom(6, 7)].map((word) =>
    fc.array(fc.tuple(word, word, word, word), { minLength: 1 }),
  );
  return holds(
    fc.oneof(...series),
    (fours) => {
      const words = Int32Array.from(fours.flat());
      scratch.int32.set(words);
      expect(digestWords(scratch.int32, words.length)).toEqual(plainDigestWords(words, words.length));
      expect(takeFirst(scratch.int32, words.length)).toEqual(words);
    },
    200,
  );
});

/** Random words are often illegal in Steim2. This mends most of them. */
function mendSteim2({ view, at, end, random }, little) {
  for (let frame = at; frame < end; frame += 64)
    for (let word = 1; word < 16; word++) {
      const code = (view.getUint32(frame, little) >>> (30 - 2 * word)) & 3;
      const value = view.getUint32(frame + 4 * word, little);
      const illegal = (code === 2 && value >>> 30 === 0) || (code === 3 && value >>> 30 === 3);
      if (illegal && random() > 0.03) view.setInt32(frame + 4 * word, value ^ (1 << 30), little);
    }
}

test.each([
  ['Steim1', Encoding.steim1, decodeSteim1],
  ['Steim2', Encoding.steim2, decodeSteim2],
])('%s equals the reference, also where frames run out or hold illegal words', (_, encoding, reference) =>
  holds(
    fc.tuple(seed, offset, upTo(12, 1), upTo(500, 1), fc.boolean()),
    ([seedValue, at, frames, count, dataLittle]) => {
      const window = randomWindow(seedValue, at, 64 * frames);
      if (encoding === Encoding.steim2) mendSteim2(window, dataLittle);
      const plain = new Int32Array(count + STEIM_SLACK);
      const written = reference(window.view, at, frames, dataLittle, count, plain);
      expect(decodeSteim(window, at, frames, { encoding, dataLittle, count }, scratch.int32)).toBe(written);
      expect(takeFirst(scratch.int32, Math.max(0, written))).toEqual(plain.slice(0, Math.max(0, written)));
    },
    500,
  ),
);

test('Canadian series of every width equal the reference, and end where their keys say', () =>
  holds(
    fc.tuple(seed, offset, upTo(300, 1)),
    ([seedValue, at, count]) => {
      const window = randomWindow(seedValue, at, 5 * count + 100);
      const plain = new Int32Array(count + 20);
      const end = expandCanadian(window.view, at, count, plain);
      expect(canadianEnd(window.view, at, window.end, count)).toBe(end);
      expect(takeFirst(expandSeries(window, at, end, count), count)).toEqual(plain.slice(0, count));
    },
    300,
  ));

/** The check must take the reference's sum, and refuse it once any bit has changed. */
function agreesOnChecksum(fieldAt, sumOf, check) {
  const lengths = fc.oneof(upTo(300, HEADER_BYTES), upTo(20_000, HEADER_BYTES));
  return holds(fc.tuple(seed, offset, lengths, fc.boolean()), ([seedValue, at, length, erased]) => {
    const window = randomWindow(seedValue, at, length);
    // The largest bytes are the first to overflow a sum.
    if (erased) window.bytes.fill(0xff);
    window.view.setUint32(at + fieldAt, sumOf(window.view, at, length), true);
    expect(check(window, length)).toBe(true);
    window.bytes[at + Math.floor(window.random() * length)] ^= 1 << (seedValue % 8);
    expect(check(window, length)).toBe(false);
  });
}

test("miniSEED 3's CRC equals the reference", () => agreesOnChecksum(CRC_AT, recordCrc, crcHolds));

test.each(CHECKSUMS)("BDS's %s equals the reference", (checksum) =>
  agreesOnChecksum(
    AT.checksum,
    (view, at, length) => checksumOf(checksum, view, at, length),
    (window, length) => isIntact(checksum, window, window.at, length),
  ),
);
