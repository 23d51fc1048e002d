import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../src/parsers/formats';
import { STORED, zipOf } from '../support/sharing';
import { listingOf, scanFiles } from '../support/engine';
import { holds } from '../support/property';
import { seafloorCard } from './cards';
import { seedSeries, siteCard, verdictsOf } from './support';

const SPOILS = {
  empty: ({ path }) => ({ path, bytes: new Uint8Array(0) }),
  zeroed: ({ path, bytes }) => ({ path, bytes: new Uint8Array(bytes.length) }),
  erased: ({ path, bytes }) => ({ path, bytes: new Uint8Array(bytes.length).fill(0xff) }),
  gzipped: ({ path, bytes }) => ({ path: `${path}.gz`, bytes: new Uint8Array(gzipSync(bytes)) }),
};

const judged = async (files) => verdictsOf(await scanFiles(files));

function expectIncompleteCopy({ grade, faults }) {
  expect(grade).not.toBe('good');
  expect(faults.map(({ text }) => text)).toEqual([expect.stringMatching(/copy is incomplete/i)]);
  expect(faults[0].advice).not.toMatch(/logger|battery|retire/);
}

describe.for(Object.keys(SPOILS))('a file of a series that is %s', (how) => {
  test.for([
    ['miniSEED', () => seedSeries()],
    [
      'miniSEED in an SDS tree',
      () => seedSeries({ pathOf: (code, i) => `sds/2024/XX/STA/${code}.D/XX.STA..${code}.D.2024.${99 + i}` }),
    ],
    ['miniSEED named by channel', () => seedSeries({ pathOf: (code, i) => `card/2406140${i}00.${code}` })],
    ['Phoenix', () => siteCard({ files: 3 })],
  ])('makes the copy incomplete, wherever it lies: %s', async ([, make]) => {
    const files = make();
    for (const at of [0, 1, 2, 5]) {
      const verdicts = await judged(files.with(at, SPOILS[how](files[at])));
      expect(verdicts).toHaveLength(1);
      expectIncompleteCopy(verdicts[0]);
    }
  });

  test('concerns its own station only', async () => {
    const [own, other, third] = ['ST01', 'ST02', 'ST03'].map((station) => seedSeries({ station }));
    const verdicts = await judged([...own.with(4, SPOILS[how](own[4])), ...other, ...third.map(SPOILS[how])]);
    expect(verdicts.map(({ recording, grade }) => [recording.name, grade === 'good'])).toEqual([
      ['XX.ST01', false],
      ['XX.ST02', true],
    ]);
    expect(verdicts[0].faults[0].text).not.toMatch(/more/);
  });

  test('counts when it holds a whole channel', async () => {
    const files = seedSeries({ files: 1 });
    expectIncompleteCopy((await judged(files.with(0, SPOILS[how](files[0]))))[0]);
  });
});

test('empty files of other names, a gzipped twin and the empty file of another 6D6 are no loss', async () => {
  const files = seedSeries();
  const litter = ['card/notes.txt', 'card/lock', 'card/XX.STA..BHZ.0.log'].map((path) => SPOILS.empty({ path }));
  const card = seafloorCard({ hours: 1 });
  const verdicts = await judged([
    ...files,
    ...litter,
    SPOILS.gzipped(files[0]),
    card,
    SPOILS.empty({ path: 'OBS02.6d6' }),
  ]);
  expect(verdicts.map(({ grade }) => grade)).toEqual(['good', 'good']);
});

test('clearing the skipped files mends nothing, and a better copy does', async () => {
  const files = seedSeries();
  const engine = await scanFiles(files.with(8, SPOILS.gzipped(files[8])));
  engine.forgetSkipped();
  expect(engine.skipped()).toEqual([]);
  expectIncompleteCopy(verdictsOf(engine)[0]);
  await engine.open(listingOf(files));
  await engine.settled();
  expect(verdictsOf(engine).map(({ grade }) => grade)).toEqual(['good']);
});

test('a zip that is cut, or zeroed from any byte on, is one reason', async () => {
  const zip = zipOf(seedSeries(), STORED);
  await holds(
    fc.tuple(fc.noBias(fc.integer({ min: 3000, max: zip.length - 23 })), fc.boolean()),
    async ([at, cuts]) => {
      const bytes = cuts ? zip.slice(0, at) : zip.slice().fill(0, at);
      const [verdict] = await judged([{ path: 'card.zip', bytes }]);
      expect(verdict.grade).not.toBe('good');
      expect(verdict.faults.filter(({ text }) => /copy is incomplete/.test(text))).toHaveLength(1);
      if (cuts) expectIncompleteCopy(verdict);
    },
  );
});

test.for(FORMATS)('the sample of $id is not Good from a zip that has lost its end', async (format) => {
  const bytes = zipOf(await format.sample(), STORED).subarray(0, -30);
  for (const { faults } of await judged([{ path: 'card.zip', bytes }]))
    expect(faults.filter(({ text }) => text.includes('card.zip is cut short'))).toHaveLength(1);
});

describe('one cause gives one reason', () => {
  test('a missing file and its gap, at the level of the gap', async () => {
    const [{ faults }] = await judged(siteCard({ files: 3 }).toSpliced(1, 1));
    expect(faults).toMatchObject([{ check: 'missing-file', level: 'bad' }]);
    expect(faults[0].text).toMatch(/00000002.td_30 is missing\. .*6 min missing in 1 gap/);
    expect(faults[0].places.some(({ span }) => span)).toBe(true);
  });

  test('damaged records and their gap', async () => {
    const files = seedSeries();
    files[1].bytes.fill(0x55, 5120, 6144);
    expect((await judged(files))[0].faults.map(({ check }) => check)).toEqual(['corrupt']);
  });

  test('but a gap in another file has a cause of its own', async () => {
    const files = seedSeries({ files: 5 });
    files[0].bytes.fill(0x55, 5120, 6144);
    const [{ faults }] = await judged(files.toSpliced(3, 1));
    expect(faults.map(({ check }) => check)).toEqual(['gap', 'corrupt']);
  });
});
