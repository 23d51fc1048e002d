import { expect, test } from 'vitest';
import { listRoots, Shelf } from '../../src/io/browserListing';
import { packListing, unpackListing } from '../../src/io/packedListing';

/** As Firefox makes them: the file's size is that of the moment at which the entry was made. */
function frozenEntry(name, size) {
  return { name, isDirectory: false, file: (give) => give(new File([new Uint8Array(size)], name)) };
}

function folderEntry(sizes) {
  return {
    name: 'flight',
    isDirectory: true,
    getFile: (name, _, give, fail) =>
      sizes.has(name) ? give(frozenEntry(name, sizes.get(name))) : fail(new DOMException('', 'NotFoundError')),
    createReader() {
      const left = Array.from(sizes, ([name, size]) => frozenEntry(name, size));
      return { readEntries: (give) => give(left.splice(0)) };
    },
  };
}

test('a file in a dropped folder is seen to grow and to go, though its entry is frozen', async () => {
  const [sizes, shelf] = [new Map([['x', 10]]), new Shelf()];
  const { files } = await listRoots([{ entry: folderEntry(sizes) }], 1, shelf);
  const size = async () => (await shelf.snapshot(files[0].ref.key)).size;
  expect(await size()).toBe(10);
  sizes.set('x', 25);
  expect(await size()).toBe(25);
  sizes.delete('x');
  await expect(size()).rejects.toThrow('no longer there');
});

test.each([
  ['a picked file', false, [{ file: new File([], 'a') }]],
  ['a frozen entry', false, [{ entry: frozenEntry('a', 1) }]],
  ['a frozen entry beside a folder', true, [{ entry: frozenEntry('a', 1) }, { entry: folderEntry(new Map()) }]],
  ["Chromium's entry", true, [{ entry: { ...frozenEntry('a', 1), getMetadata() {} } }]],
  ['a handle', true, [{ handle: Promise.resolve({ kind: 'file', name: 'a' }) }]],
])('whether %s can be followed is %s', async (_, live, roots) => {
  expect(await listRoots(roots, 1, new Shelf())).toMatchObject({ live, files: { length: 1 } });
});

test.each([
  ['to read', 'handle', false, true],
  ['to stream', 'entry', true, true],
  ['to stream, where entries fail,', 'handle', true, false],
])('a file %s is taken from its %s', async (_, route, toStream, entryWorks) => {
  const handle = { kind: 'file', name: 'a', getFile: async () => 'handle' };
  const file = (give, fail) => (entryWorks ? give('entry') : fail(new Error('no')));
  const shelf = new Shelf();
  const { files } = await listRoots([{ handle: Promise.resolve(handle), entry: { name: 'a', file } }], 1, shelf);
  expect(await shelf.snapshot(files[0].ref.key, toStream)).toBe(route);
});

test('a listing is the same after its way to the coordinator', () => {
  const dropped = ['card/a b\n.bin', 'card/ø'].map((path) => ({ path, ref: { kind: 'shelved', key: `1 ${path}` } }));
  for (const files of [[], dropped, [...dropped, { path: 'x', ref: { kind: 'url', url: 'x' } }]]) {
    const listing = { files, skipped: [{ path: 'card/deep', reason: 'Too deep.' }] };
    expect(unpackListing(structuredClone(packListing(listing)))).toEqual(listing);
  }
});
