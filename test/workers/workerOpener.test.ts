import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Disk } from '../../src/io/disk';
import { workerOpener } from '../../src/workers/snapshots';
import { holds } from '../support/property';

afterEach(() => vi.restoreAllMocks());

const BYTES = Uint8Array.from({ length: 5000 }, (_, i) => i % 251);
const FILE = { id: 1, path: 'card/data', ref: { kind: 'shelved', key: 'data' } };

function pageWith(blob) {
  return {
    snapshots: async (asked) => asked.map(() => blob),
    readBlob: vi.fn(async (_, from, to) => BYTES.slice(from, to).buffer),
  };
}

test('a worker that can read blobs never asks the page to', async () => {
  const page = pageWith(new Blob([BYTES]));
  expect(await new Disk(workerOpener(page)).read(FILE, 10, 20)).toEqual(BYTES.slice(10, 30));
  expect(page.readBlob).not.toHaveBeenCalled();
});

test("a worker that can read no blob gets the same bytes through the page, and the page's failures", async () => {
  vi.spyOn(Blob.prototype, 'arrayBuffer').mockRejectedValue(new DOMException('', 'NotReadableError'));
  const page = pageWith(new Blob([BYTES]));
  const disk = new Disk(workerOpener(page));
  await holds(fc.tuple(fc.nat(6000), fc.nat(6000)), async ([from, length]) => {
    expect(await disk.read(FILE, from, length)).toEqual(BYTES.slice(from, from + length));
  });
  page.readBlob.mockRejectedValue(new Error('gone'));
  await expect(disk.read(FILE, 7, 1)).rejects.toMatchObject({ message: 'gone', path: 'card/data', offset: 7 });
});

test('a file of size 0 is empty only if it can be read', async () => {
  const gone = { size: 0, arrayBuffer: () => Promise.reject(new DOMException('', 'NotFoundError')) };
  expect(await new Disk(workerOpener(pageWith(new Blob()))).size(FILE)).toBe(0);
  await expect(new Disk(workerOpener(pageWith(gone))).size(FILE)).rejects.toThrow('the browser reports');
});
