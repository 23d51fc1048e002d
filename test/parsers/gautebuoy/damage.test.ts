import { describe, expect, test } from 'vitest';
import { writeDat, writeInd } from '../../../src/parsers/gautebuoy/writer';
import { writeDtt } from '../../support/writers/gautebuoy';
import { batch, batches, card, countsOf, file, joined, radio, read, shortened, textOf } from './fixtures';

const list = batches(1, 3);
const [dat, ind] = card(1, list);
const EMPTY = new Uint8Array(0);

describe('a DAT', () => {
  const cut = (from, to) => dat.bytes.slice(from, to);
  const stray = (length) => new Uint8Array(length).fill(0xa5);
  test.each([
    ['stray bytes first', joined(stray(9001), dat.bytes), [0, 1, 2], [0, 9001]],
    ['stray bytes between batches', joined(cut(0, 4164), stray(3), cut(4164)), [0, 1, 2], [4164, 3]],
    ['stray bytes last', joined(dat.bytes, stray(30)), [0, 1, 2], [12_492, 30]],
    ['a zeroed reference', cut().fill(0, 4164, 4232), [0, 2], [4164, 4164]],
    ['a reference numbered 40', cut().fill(40, 4176, 4177), [0, 2], [4164, 4164]],
    ['a status of 16', cut().fill(16, 4188, 4189), [0, 2], [4164, 4164]],
    ['one byte lost', joined(cut(0, 5000), cut(5001)), [0, 2], [4164, 4163]],
    ['all samples of a batch lost', joined(cut(0, 4232), cut(8328)), [0, 2], [4164, 68]],
    ['nothing but noise', stray(5000), [], [0, 5000]],
  ])('with %s', async (_, bytes, kept, [offset, length]) => {
    const { counts, finding, kinds } = await read([{ ...dat, bytes }, ind]);
    expect(counts).toEqual(countsOf(kept.map((i) => list[i])));
    expect(finding('corrupt').places).toMatchObject([{ file: 'One/1.DAT', offset, length }]);
    expect(kinds).toEqual(kept.length === 2 ? ['corrupt', 'gap'] : ['corrupt']);
  });

  test('that stops inside a batch is cut, and its index is not blamed', async () => {
    const { counts, kinds } = await read([{ ...dat, bytes: cut(0, 4232 + 42) }, ind]);
    expect([kinds, counts]).toEqual([['truncated'], countsOf([list[0], shortened(list[1], 10)])]);
  });

  test('keeps a good batch whose samples look like a reference', async () => {
    const sparse = [batch(1, 0, { words: new Int32Array(1024).fill(2, 500, 501) })];
    const { counts, kinds } = await read(card(1, sparse));
    expect([kinds, counts]).toEqual([[], countsOf(sparse)]);
  });
});

describe('a DTT', () => {
  const lines = textOf(writeDtt(list)).split('\n');
  const withLine = (at, text) => [file('1.DTT', lines.with(at, text).join('\n'))];

  test.each(['12x4', '4294967296', '1.5', '1,2', '7'.repeat(5000)])(
    'ends a batch at unreadable line %#',
    async (text) => {
      const { counts, kinds } = await read(withLine(1036, text));
      expect([kinds, counts]).toEqual([['corrupt', 'gap'], countsOf([list[0], shortened(list[1], 10), list[2]])]);
    },
  );

  test.each(['R,1024,1,oops', ''])('drops the samples that follow a lost reference (%j)', async (text) => {
    const { counts, kinds } = await read(withLine(1025, text));
    expect([kinds, counts]).toEqual([['corrupt', 'gap'], countsOf([list[0], list[2]])]);
  });

  test('keeps a first chunk', async () => {
    const partial = list.with(1, shortened(list[1], 512));
    const { counts, kinds } = await read(radio(1, partial));
    expect([kinds, counts]).toEqual([['gap', 'truncated'], countsOf(partial)]);
  });
});

test.each([
  ['no index', [], ['header']],
  ['zero counts', [file('1.IND', writeInd({ id: 1, references: 0, storeVersion: 6 }))], ['header']],
  ['other counts', [file('1.IND', writeInd({ id: 1, references: 2 }))], ['header']],
  ["another ID's index", [file('1.IND', writeInd({ id: 8, references: 3 }))], ['header']],
  ['an ITT of no known form', [ind, file('1.ITT', '1\n2\n')], ['header']],
  ['a spoilt list of IDs', [ind, file('indexes', '1,True\nwhat\n')], ['syntax']],
  ['the empty file of a switch-off', [ind, file('2.DAT', EMPTY)], []],
  ['that file and its early index', [ind, ...card(2, [], { storeVersion: 6 })], []],
  ['an index without data', [ind, file('2.IND', writeInd({ id: 2 }))], ['missing-file']],
  ['a download not begun', [ind, radio(2, [], { references: 0 })[1]], ['missing-file']],
  ['a bench file', [ind, ...card(0, batches(0, 2), { storeVersion: 5 })], ['unsupported']],
])('a DAT is read whole with %s', async (_, others, expectedKinds) => {
  const { counts, kinds } = await read([dat, ...others]);
  expect([kinds, counts]).toEqual([expectedKinds, countsOf(list)]);
});

test.each([6, 7, 8, 9, 10])('store version %i is sound', async (storeVersion) => {
  expect((await read(card(1, list, { storeVersion }))).kinds).toEqual([]);
});

test('absent IDs are counted, however many', async () => {
  const { finding } = await read([dat, ind, file('99999999.DAT', writeDat([batch(2, 0)]))]);
  expect(finding('missing-file').message).toContain('IDs 2 to 99999998 have no data file');
});
