import { expect, test } from 'vitest';
import { Collector } from '../../../src/engine/pool/collector';
import { Disk } from '../../../src/io/disk';
import { memorySource } from '../../../src/io/byteSource';
import { kum6d6 } from '../../../src/parsers/kum6d6/format';
import { MAX_STRETCH_BYTES } from '../../../src/parsers/kum6d6/stretch';
import { writeHeader } from '../../../src/parsers/kum6d6/writer';
import { countingReads, listingOf, makeEngine, rowsOf } from '../../support/engine';
import { closed, filesOf, OLD_START, range, read, S, sampleAt, seconds, START, writerOf } from './fixtures';

const MB = 2 ** 20;
const GB = 2 ** 30;
const SECOND_BYTES = 2 * 16 + 250 * 16;
const FILE = { id: 1, path: 'card/obs.6d6', name: 'obs.6d6', folder: 'card', ref: { kind: 'path', path: 'made' } };
const secondAt = (second) => 1024 + second * SECOND_BYTES;

/** A card that makes its bytes on demand: `lengthS` seconds, each sample telling its second, then old data or zeros. */
function card({ lengthS, size, finalised, behind = 'old' }) {
  const { first } = writerOf({ rateHz: 250 });
  const address = Math.ceil(secondAt(lengthS) / 512);
  const closing = { ...first, timeUs: START + lengthS * S, syncTag: 'skew', syncTimeUs: START + lengthS * S, address };
  const headers = Buffer.concat([writeHeader(first), writeHeader(finalised ? closing : first)]);
  const writer = writerOf({ rateHz: 250 });
  const read = (offset, length) => {
    const from = Math.max(0, Math.floor((offset - 1024) / SECOND_BYTES));
    for (let second = from; secondAt(second) < offset + length; second++) {
      writer.recordingId(second < lengthS ? START : OLD_START).timestamp(second * S);
      writer.samples(250, () => 2 * second + 2);
    }
    const start = offset < 1024 ? offset : 1024 + offset - secondAt(from);
    const bytes = new Uint8Array(Buffer.concat([headers, writer.take()]).subarray(start, start + length));
    return Promise.resolve(behind === 'old' ? bytes : bytes.fill(0, Math.max(0, secondAt(lengthS) - offset)));
  };
  return countingReads(() => Promise.resolve({ size, modified: 0, read }));
}

const request = (notes = () => undefined) => ({ caughtUp: false, grows: () => false, partBytes: () => MB, notes });

test('frames past 4 GB are decoded and inspected', async () => {
  const disk = new Disk(card({ lengthS: 2_500_000, size: 16 * GB, finalised: true }).openSource);
  const [reader] = (await kum6d6.open([FILE], disk)).readers;
  const pieces = await reader.plan(request());
  for (const offset of [2 ** 31, 2 ** 32, 9 * GB]) {
    const sink = new Collector();
    const piece = pieces.find(({ to }) => to === offset);
    const { began, left } = await kum6d6.decode(piece, disk, sink);
    const second = Math.ceil((piece.from - secondAt(0) - 32) / SECOND_BYTES);
    expect(began).toEqual({ kind: 'anchor', position: secondAt(second) + 32, timeUs: second * S });
    expect(left.position).toBeGreaterThanOrEqual(offset);
    const { values, records } = sink.take().get('signal3');
    expect([values[0], records[1]]).toEqual([2 * second + 2, START + second * S]);
  }
  const { fields } = await reader.inspect(FILE, secondAt(2_400_000) + 20);
  expect(fields[1]).toMatchObject({ value: '2400000', offset: secondAt(2_400_000) + 20 });
});

test.each([
  [true, 4],
  [false, 24],
])(
  'a year on a 128 GB card is described before the scan (finalised: %s) after at most %i reads',
  async (finalised, most) => {
    const lengthS = 31_000_000;
    const { openSource, counts } = card({ lengthS, size: 128 * GB, finalised });
    const engine = makeEngine({ openSource });
    engine.pause();
    await engine.open(listingOf(filesOf('')));
    const [{ extent, channels, state }] = engine.recordings();
    expect([state, channels.length]).toEqual(['preview', 7]);
    expect(Math.abs(extent.instrument.end - (START + lengthS * S))).toBeLessThan(300 * S);
    expect(counts.reads).toBeLessThanOrEqual(most);
  },
);

test.each(['old', 'erased'])('an unfinalised recording is read without the %s terabyte behind it', async (behind) => {
  const { openSource, counts } = card({ lengthS: 800, size: 1024 * GB, finalised: false, behind });
  const { recording, kinds } = await read(new Uint8Array(0), { openSource });
  expect(kinds).toEqual(['clock', 'header']);
  expect(recording.channels[0].stats).toMatchObject({ samples: 800 * 250, max: 1600 });
  expect(counts.bytes).toBeLessThan(16 * MB);
});

test('the scan goes on where the end was guessed too early', async () => {
  // So much metadata makes the clock lag the bytes, and no probe takes the frames for this recording.
  const writer = writerOf({ rateHz: 50 });
  for (const second of range(0, 1000)) {
    seconds(writer, [second]);
    for (let i = 0; i < 250; i++) writer.shorts(201, 2);
  }
  const { recording } = await read(writer.file());
  expect(recording.channels[0].stats.samples).toBe(50_000);
});

test('samples with no timestamp for longer than memory should hold are timed by counting', async () => {
  const frames = MAX_STRETCH_BYTES / 32 + 40_000;
  const writer = writerOf({ rateHz: 4000, names: 'HXYZABCD'.split('') }).timestamp(S);
  const { engine, recording, kinds } = await read(closed(writer.samples(frames, sampleAt)));
  expect(kinds).toEqual([]);
  const window = { start: START + S + (frames - 1) * 250, end: Infinity };
  expect(await rowsOf(engine, recording, 'D', { window })).toEqual({
    times: [window.start],
    values: [sampleAt(frames - 1, 7)],
  });
});

test('a file that grows and gets its second header keeps its early pieces until then', async () => {
  const writer = seconds(writerOf(), range(0, 3000));
  const finished = closed(seconds(writerOf(), range(0, 3000)));
  const growing = writer.file();
  let bytes = growing.subarray(0, 1.5 * MB);
  const disk = new Disk(() => Promise.resolve(memorySource(bytes)));
  const [reader] = (await kum6d6.open([FILE], disk)).readers;
  const planFor = async (content) => {
    bytes = content;
    disk.forget(FILE.id);
    return reader.plan(request());
  };
  const [short, long] = [await planFor(bytes), await planFor(growing)];
  expect([short.length, long[0]]).toEqual([2, short[0]]);
  const last = await planFor(finished);
  expect([last.length, last[0].params.layout.framesTo]).toEqual([3, finished.length]);
  expect(last[0].variant).not.toBe(long[0].variant);
});
