import { expect, test } from 'vitest';
import { rowOf } from '../../src/health/campaignRow';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { joinBytes } from '../../src/io/bytes';
import { openNodeSource } from '../../src/io/nodeSource';
import { encodeSamples } from '../../src/parsers/dirfile/writer';
import { gautebuoy } from '../../src/parsers/gautebuoy/format';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { f64, filesOf, range } from '../parsers/dirfile/support';
import { scanFiles } from '../support/engine';
import { STORED, zipOf } from '../support/sharing';
import { START_US } from './cards';
import { examined, noise, seedFile, seedSeries, verdictsOf } from './support';

const verdictOn = async (files, options) => verdictsOf(await scanFiles(files, options))[0];
const textsOf = ({ faults }) => faults.map(({ text }) => text);

function cutZip(files, bytesLost) {
  const bytes = zipOf(files, STORED);
  return [{ path: 'card.zip', bytes: bytes.subarray(0, bytes.length - bytesLost) }];
}

function dirfile({ time = range(1000, (i) => 1.7e9 + i), frames = 1000 }) {
  const format = 'time RAW FLOAT64 1\na RAW INT32 20\nb RAW INT32 20\n';
  const [a, b] = [1000, frames].map((count) => encodeSamples('INT32', noise(20 * count)));
  return filesOf({ format, time: f64(...time), a, b });
}

test.for([
  ['in the future', Date.UTC(2099, 0) * 1000],
  ['at the Unix epoch', 240e6],
])('one record dated %s does not make years go missing', async ([, wrongUs]) => {
  const part = (count, startUs) => seedFile('BHZ', noise(count), { rateHz: 20, startUs }).bytes;
  const bytes = joinBytes([part(50_000, START_US), part(100, wrongUs), part(49_900, START_US + 2505e6)]);
  const verdict = await verdictOn([{ path: 'z.mseed', bytes }, seedFile('BHN', noise(100_000), { rateHz: 20 })]);
  expect(verdict.grade).toBe('check');
  expect(textsOf(verdict)).toEqual([
    expect.stringMatching(/date cannot be right\.$/),
    'XX.STA..BHZ: 5 s missing in 1 gap (0.1 %).',
  ]);
});

test('years between two believable dates are still a gap', async () => {
  const startsUs = [START_US - 800 * 86_400e6, START_US];
  const verdict = await verdictOn(startsUs.map((startUs) => seedFile('BHZ', noise(1000), { startUs })));
  expect([verdict.grade, verdict.faults.map(({ check }) => check)]).toEqual(['bad', ['gap']]);
});

test.for([0, 0xff])('a short tail of %i that begins inside a miniSEED record is a bad copy', async (blank) => {
  const file = seedFile('BHZ', noise(20_000), { rateHz: 20, encoding: Encoding.steim2 });
  file.bytes.fill(blank, file.bytes.length - 1400);
  const verdict = await verdictOn([file]);
  expect(textsOf(verdict)).toEqual([expect.stringMatching(/^The copy is incomplete: blank bytes/)]);
});

test('a reason says once that the copy is incomplete, and starts no sentence in lower case', async () => {
  const [seed] = textsOf(await verdictOn(cutZip(seedSeries(), 9000)));
  expect(seed).toMatch(/^The copy is incomplete: card.zip .*\. Also, the last record is cut short/);
  const [field] = textsOf(await verdictOn(cutZip(dirfile({}), 30_000)));
  expect(field).toMatch(/b ends at frame/);
  expect(field.match(/copy is incomplete/g)).toHaveLength(1);
});

test('an index that a cut archive has lost is no sign of a power cut', async () => {
  const card = (await gautebuoy.sample()).filter(({ path }) => /\.(DAT|IND)$/.test(path));
  const first = card.filter(({ path, bytes }) => path.endsWith('.DAT') && bytes.length > 0).slice(0, 1);
  expect(textsOf(await verdictOn(first)).join()).toMatch(/power is cut/);
  expect(textsOf(await verdictOn(cutZip(first, 5000))).join()).not.toMatch(/power/);
});

test('a buoy whose first file fails only while it is opened stays provisional, and gets its id back', async () => {
  const files = await gautebuoy.sample();
  const truth = await verdictOn(files);
  const first = files.find(({ path }) => path.endsWith('.DAT'));
  let isOpening = true;
  const openSource = async (ref) => {
    const source = await openNodeSource(ref);
    const fails = () => isOpening && ref.bytes === first.bytes;
    return {
      ...source,
      read: (...range) => (fails() ? Promise.reject(new Error('no answer')) : source.read(...range)),
    };
  };
  const open = (...what) => gautebuoy.open(...what).finally(() => (isOpening = false));
  const engine = await scanFiles(files, { openSource, formats: [{ ...gautebuoy, open }] });
  const [failed] = verdictsOf(engine);
  expect([failed.provisional, failed.reasons[0].check]).toEqual([true, 'unreadable']);
  await engine.hosted.retry();
  await engine.settled();
  const summary = ({ recording, grade, provisional }) => [recording.id, grade, provisional];
  expect(verdictsOf(engine).map(summary)).toEqual([summary(truth)]);
});

test('a cut field counts once in completeness', async () => {
  const { judged } = await examined(dirfile({ frames: 500 }));
  // Of the bytes that the three fields should hold.
  const { completeness } = rowOf(judged(), DEFAULT_THRESHOLDS, 0);
  expect(completeness).toBeCloseTo(128_000 / 168_000, 2);
});

test('a time field that is zero throughout is not Good', async () => {
  const verdict = await verdictOn(dirfile({ time: range(1000, () => 0) }));
  expect([verdict.grade, textsOf(verdict)]).toEqual(['check', [expect.stringMatching(/^time is zero throughout/)]]);
});

test('lost files in a folder of their own are not blamed on the stations beside it', async () => {
  const card = (folder, station) => seedSeries({ station, pathOf: (code, i) => `all/${folder}/${code}.${i}.mseed` });
  const emptied = (files) => files.map(({ path }) => ({ path, bytes: new Uint8Array(0) }));
  const gradesOf = async (...files) => verdictsOf(await scanFiles(files.flat())).map(({ grade }) => grade);
  const [a, b] = [card('a', 'ONE'), card('b', 'TWO')];
  expect(await gradesOf(a, b, emptied(card('c', 'NEW')))).toEqual(['good', 'good']);
  expect(await gradesOf(a, b, emptied([{ path: 'all/b/BHZ.3.mseed' }]))).toEqual(['good', 'check']);
});
