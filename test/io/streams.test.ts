import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { browserOpener } from '../../src/io/browserSource';
import { memorySource } from '../../src/io/byteSource';
import { Disk } from '../../src/io/disk';
import { JoinedFiles } from '../../src/io/joinedFiles';
import { holds } from '../support/property';

afterEach(() => vi.useRealTimers());

const bytesOf = (seed, length) => Uint8Array.from({ length }, (_, i) => (seed * 37 + i * 7 + (i >> 8)) % 251);

/** Gives `bytes` from `from` on, in short steps, and nothing once it has come to `until`. */
function streamOf(bytes, from, until) {
  let offset = from;
  return {
    async fill(buffer, at, most = Infinity) {
      const count = Math.min(most, buffer.byteLength - at, until - offset, 700);
      new Uint8Array(buffer).set(bytes.subarray(offset, (offset += count)), at);
      return { buffer, count };
    },
    close() {},
  };
}

function joined(contents, givesUpAt = Infinity) {
  const alone = vi.fn((bytes, from, to) => streamOf(bytes, from, to));
  const files = contents.map((bytes) => ({ ...memorySource(bytes), stream: (from, to) => alone(bytes, from, to) }));
  const all = Buffer.concat(contents);
  const { sources } = new JoinedFiles(files, streamOf(all, 0, Math.min(givesUpAt, all.length)));
  return { alone, disk: new Disk(async (index) => sources[index], 1000) };
}

const fileAt = (index) => ({ id: index, path: String(index), ref: index });

function walked(disk, file, from, count) {
  return disk.walk(file, from, Infinity, async (window) => {
    await window.need(count);
    return window.bytes.slice(window.at, Math.min(window.end, window.at + count));
  });
}

test('joined files give their own bytes, in any order, in part, and wherever the stream gives up', () => {
  const read = fc.record({
    index: fc.nat(4),
    from: fc.oneof(fc.constant(0), fc.nat(500)),
    count: fc.nat(4000),
    walks: fc.boolean(),
  });
  const sizes = fc.array(fc.nat(3000), { minLength: 5, maxLength: 5 });
  return holds(
    fc.tuple(sizes, fc.array(read, { maxLength: 8 }), fc.boolean(), fc.nat(15_000)),
    async ([lengths, reads, inOrder, givesUpAt]) => {
      const contents = lengths.map((length, i) => bytesOf(i, length));
      const { disk } = joined(contents, givesUpAt);
      for (const { index, from, count, walks } of inOrder ? reads.toSorted((a, b) => a.index - b.index) : reads) {
        const got = await (walks ? walked(disk, fileAt(index), from, count) : disk.read(fileAt(index), from, count));
        expect(got).toEqual(contents[index].slice(from, from + count));
      }
    },
    300,
  );
});

test('files that are read in their order need no stream of their own, though one is passed over', async () => {
  const contents = [2000, 0, 50, 3000, 1500].map((length, i) => bytesOf(i, length));
  const { disk, alone } = joined(contents);
  for (const index of [0, 1, 2, 4]) expect(await walked(disk, fileAt(index), 0, 9999)).toEqual(contents[index]);
  expect(alone).not.toHaveBeenCalled();
});

test('a stream that stalls goes on by slices', async () => {
  vi.useFakeTimers();
  const bytes = bytesOf(1, 300_000);
  const blob = new Blob([bytes]);
  const cancel = vi.fn(() => Promise.resolve());
  blob.stream = () => ({ getReader: () => ({ read: () => new Promise(() => {}), cancel }) });
  const disk = new Disk(browserOpener(async () => blob));
  const reading = walked(disk, { id: 1, path: 'a', ref: { kind: 'shelved' } }, 0, bytes.length);
  await vi.advanceTimersByTimeAsync(4000);
  expect(cancel).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(3000);
  expect(Buffer.compare(await reading, bytes)).toBe(0);
  expect(vi.getTimerCount()).toBe(0);
});
