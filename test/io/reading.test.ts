import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { browserOpener } from '../../src/io/browserSource';
import { Disk } from '../../src/io/disk';
import { listPath } from '../../src/io/nodeListing';
import { probeSize } from '../../src/io/nodeDevice';
import { openNodeSource } from '../../src/io/nodeSource';
import { decodeText, splitLines } from '../../src/io/text';
import { liveFolder } from '../support/liveFolder';
import { holds } from '../support/property';

const byteAt = (offset) => (offset * 7 + Math.floor(offset / 251)) % 256;
const BYTES = Uint8Array.from({ length: 600_000 }, (_, i) => byteAt(i));
const fileOf = (ref) => ({ id: 1, path: 'card/data', ref });

const steps = fc.array(
  fc.record({
    seek: fc.option(fc.nat(BYTES.length), { freq: 2 }),
    need: fc.integer({ min: 1, max: 90_000 }),
    take: fc.double({ min: 0, max: 1, noNaN: true }),
  }),
  { maxLength: 20 },
);

test('a window shows the right bytes, aligned, after any seeks and needs, from any source', () => {
  const { root } = liveFolder([{ path: 'data', bytes: BYTES }]);
  const sources = [
    [openNodeSource, { kind: 'memory', bytes: BYTES }],
    [openNodeSource, { kind: 'path', path: join(root, 'data') }],
    [browserOpener(async () => new Blob([BYTES])), { kind: 'shelved' }],
  ];
  return holds(
    fc.tuple(fc.constantFrom(...sources), fc.nat(1000), fc.nat(700_000), fc.integer({ min: 1, max: 70_000 }), steps),
    ([[open, ref], from, to, readBytes, plan]) =>
      new Disk(open, readBytes).walk(fileOf(ref), from, to, async (window) => {
        for (const { seek, need, take } of plan) {
          if (seek !== null) window.seek(seek);
          const { position } = window;
          expect(await window.need(need)).toBe(position + need <= BYTES.length);
          expect(window.position).toBe(position);
          expect(window.available).toBeGreaterThanOrEqual(Math.min(need, BYTES.length - position));
          if (window.available > 0) expect(window.at % 8).toBe(position % 8);
          expect(
            Buffer.compare(
              window.bytes.subarray(window.at, window.end),
              BYTES.subarray(position, position + window.available),
            ),
          ).toBe(0);
          window.at += Math.floor(take * window.available);
        }
      }),
  );
});

test('offsets past 4 GB are exact', async () => {
  const source = {
    size: 2 ** 37,
    modified: 0,
    read: async (offset, length) => Uint8Array.from({ length }, (_, i) => byteAt(offset + i)),
  };
  const at = 2 ** 36 + 12_345;
  await new Disk(async () => source, 64).walk(fileOf(), at, at + 100, async (window) => {
    await window.need(3);
    expect([window.position, window.bytes[window.at + 2]]).toEqual([at, byteAt(at + 2)]);
  });
});

test('a stale snapshot is taken again, and a lasting failure names file and cause', async () => {
  const stale = {
    size: 4,
    slice: () => ({ arrayBuffer: () => Promise.reject(new DOMException('', 'NotReadableError')) }),
  };
  const snapshots = [stale, stale, new Blob([Uint8Array.of(1, 2, 3, 4, 5)])];
  const read = (snapshot) => new Disk(browserOpener(snapshot)).read(fileOf({ kind: 'shelved' }), 1, 9);
  expect(await read(async () => snapshots.shift())).toEqual(Uint8Array.of(2, 3, 4));
  await expect(read(async () => stale)).rejects.toMatchObject({
    path: 'card/data',
    offset: 1,
    message: expect.stringContaining('pulled out'),
  });
});

test("a block device's size is found from its sectors", () =>
  holds(fc.oneof(fc.nat(5), fc.integer({ min: 0, max: 2 ** 40 })), (sectors) => {
    expect(probeSize((index) => index < sectors)).toBe(sectors * 512);
  }));

test('links are followed only to files inside what was opened', () => {
  const { root } = liveFolder([
    { path: 'card/data', bytes: 'x' },
    { path: 'private', bytes: 'y' },
  ]);
  for (const [name, target] of Object.entries({ inside: 'data', outside: '../private', circle: '.', broken: 'absent' }))
    symlinkSync(target, join(root, 'card', name));
  const { files, skipped } = listPath(join(root, 'card'));
  expect(files.map(({ path }) => path).sort()).toEqual(['card/data', 'card/inside']);
  expect(skipped.map(({ path }) => path).sort()).toEqual(['card/broken', 'card/circle', 'card/outside']);
});

test('text reads the same however an editor saved it', () => {
  const saved = [
    Buffer.from('Bø\n2'),
    Buffer.from('\ufeffBø\r\n2\r\n'),
    Buffer.from('\ufeffBø\r\n2', 'utf16le'),
    Buffer.from('\ufeffBø\n2', 'utf16le').swap16(),
    Buffer.from('Bø\r2', 'latin1'),
    Buffer.from('\xef\xbb\xbfBø\n2\x1a', 'latin1'),
  ];
  for (const bytes of saved) expect(splitLines(decodeText(bytes))).toEqual(['Bø', '2']);
});
