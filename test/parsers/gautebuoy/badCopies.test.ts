import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyFindings, expectFailedReadsBlameNothing } from '../../support/badCopies';
import { scanFiles, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import { batches, card, countsOf, file, radio, read } from './fixtures';

const EMPTY = new Uint8Array(0);
const lists = [1, 2, 3].map((id) => batches(id, 4));
const onCard = lists.flatMap((list, i) => card(i + 1, list));
const byRadio = lists.flatMap((list, i) => radio(i + 1, list));
const spoilt = (files, names, spoil) =>
  files.map(({ path, bytes }) => ({ path, bytes: names.test(path) ? spoil(bytes.slice()) : bytes }));

test('a file that is blank from any byte on is an incomplete copy and no more, and gives no false sample', () =>
  holds(
    fc.record({
      files: fc.constantFrom(onCard, byRadio),
      from: fc.oneof(fc.nat(16_000), fc.integer({ min: 4150, max: 4250 })),
      fill: fc.constantFrom(0, 0xff),
      tuning: fc.constantFrom(undefined, TINY),
    }),
    async ({ files, from, fill, tuning }) => {
      const { recording, counts } = await read(
        spoilt(files, /3\.D.T/, (bytes) => bytes.fill(fill, from)),
        { tuning },
      );
      const cut = await read(spoilt(files, /3\.D.T/, (bytes) => bytes.slice(0, from)));
      const { copy, others } = copyFindings(recording);
      expect([copy, others]).toMatchObject([[{ kind: 'corrupt', message: expect.stringContaining('is blank') }], []]);
      expect(counts).toEqual(countsOf(lists.flat()).slice(0, counts.length));
      expect(counts.length).toBeGreaterThanOrEqual(cut.counts.length - 1);
    },
    100,
  ));

test.each([
  ['cut inside a batch', /2\.DAT/, (bytes) => bytes.slice(0, 8328 + 2082), '2.DAT ends before the 4 batches', 1.5 / 12],
  ['cut between batches', /3\.DAT/, (bytes) => bytes.slice(0, 4164), '3.DAT ends before the 4 batches', 3 / 12],
  ['empty at its start', /1\.DAT/, () => EMPTY, '1.DAT is empty', 1 / 3],
  ['empty at its end', /3\./, () => EMPTY, '3.DAT is empty', 1 / 3],
  ['empty from the middle on', /[23]\./, () => EMPTY, '2.DAT is empty, and data is missing from 1 more file', 2 / 3],
  ['blank with its index', /2\./, (bytes) => bytes.fill(0xff), '2.DAT is blank', 1 / 3],
  ['blank throughout', /./, (bytes) => bytes.fill(0xff), '1.DAT is blank', 1],
  ['blank in an index', /2\.IND/, (bytes) => bytes.fill(0xff), '2.IND is blank', undefined],
  ['empty in an index', /3\.IND/, () => EMPTY, '3.IND is empty', undefined],
])('a copy that is %s has one finding', async (_, names, spoil, words, share) => {
  const { copy, others } = copyFindings((await read(spoilt(onCard, names, spoil))).recording);
  const message = expect.stringContaining(`The copy is incomplete: ${words}`);
  expect([copy, others]).toMatchObject([[{ message, share: share && expect.closeTo(share) }], []]);
});

const dead = batches(4, 2).map((one) => ({ ...one, words: new Int32Array(1024) }));

test.each([
  ['the empty file of a switch-off', [file('4.DAT', EMPTY)], []],
  [
    'a power cut inside a batch',
    [file('4.DAT', card(4, batches(4, 2))[0].bytes.slice(0, 6000))],
    ['header', 'truncated'],
  ],
  ['a dead hydrophone', card(4, dead), ['flatline']],
  [
    'a dead hydrophone and a power cut',
    [file('4.DAT', card(4, dead)[0].bytes.slice(0, 6000))],
    ['header', 'truncated', 'flatline'],
  ],
])('%s is no sign of a bad copy', async (_, last, others) => {
  expect(copyFindings((await read([...onCard, ...last])).recording)).toEqual({ copy: [], others });
});

test('a read that fails is never blamed on the buoy', () =>
  expectFailedReadsBlameNothing([...onCard.slice(0, 4), ...byRadio.slice(4)]));

test('a buoy is not called timeless for its undated first file while the others cannot be read', async () => {
  const files = [...card(0, batches(0, 1, { 0: { stampUs: 5e6 } })), ...onCard.slice(0, 2)];
  const openSource = ({ bytes }) =>
    bytes === onCard[0].bytes
      ? Promise.reject(new Error('pulled'))
      : Promise.resolve({ size: bytes.length, modified: 0, read: async (at, length) => bytes.slice(at, at + length) });
  const [{ findings, vitals }] = (await scanFiles(files, { openSource })).recordings();
  expect([findings.map(({ kind }) => kind), vitals.timeless]).toEqual([['unreadable'], false]);
});
