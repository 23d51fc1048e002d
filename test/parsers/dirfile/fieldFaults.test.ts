import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { openNodeSource } from '../../../src/io/nodeSource';
import * as arithmetic from '../../../src/parsers/dirfile/evaluate/arithmetic';
import { encodeSamples } from '../../../src/parsers/dirfile/writer';
import { listingOf, makeEngine, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import { bytesOf, expectValues, f64, filesOf, i16, join, open, range, u8 } from './support';

vi.mock('../../../src/parsers/dirfile/evaluate/arithmetic', { spy: true });

const UNIX = 1_700_000_000;
const lines = (...all) => all.join('\n');
const noise = (count, seed = 1) => range(count, (i) => Math.sin(seed + i * i));

describe('the time field', () => {
  const rising = (perSecond = 1, first = UNIX) => range(600, (i) => (first + i / 10) * perSecond);
  const withField = (name, values, { units = '', type = 'FLOAT64', more = '' } = {}) => ({
    format: lines('temp RAW FLOAT64 10', `${name} RAW ${type} 10`, units && `${name}/units STRING "${units}"`, more),
    temp: f64(...noise(600)),
    [name]: encodeSamples(type, values),
  });

  test.each([
    ['the unit ctime', withField('t', rising(), { units: 'ctime' })],
    ['the unit s', withField('t', rising(), { units: 's' })],
    ['milliseconds', withField('t', rising(1e3), { units: 'ms since 1970-01-01' })],
    ['microseconds', withField('t', rising(1e6), { units: 'µs' })],
    ['its values alone', withField('t', rising())],
    ['whole seconds', withField('t', rising().map(Math.floor), { type: 'UINT32' })],
    ['a derived field', withField('up', rising(1, 0), { more: `t LINCOM up 1 ${UNIX}\nt/units STRING s` })],
    [
      'its values, where `time` is an uptime',
      { ...withField('t', rising(), { more: 'time RAW FLOAT64 10' }), time: f64(...rising(1, 0)) },
    ],
  ])('is found by %s', async (_, contents) => {
    for (const scope of ['all', 'wanted']) {
      const { recording, messages } = await open(contents, { scope });
      expect([recording.timeChannels.chosen, messages]).toEqual(['t', []]);
      if (scope === 'all') expect(recording.extent.utc.start).toBeCloseTo(UNIX * 1e6, -1);
    }
  });

  test.each([
    [
      'a noisy converter',
      withField(
        'adc',
        noise(600).map((value, i) => 1.5e9 + i + 1000 * value),
      ),
    ],
    ['a drift about mid-scale of 32 bits', withField('adc', rising(1, 2 ** 31))],
    ['a frame counter', withField('frame_count', rising())],
    ['GPS seconds', withField('t', rising(1, 1.4e9), { units: 'GPS seconds' })],
    ['a frequency', withField('f', rising(), { units: 'Hz' })],
  ])('is not %s', async (_, contents) => {
    const { recording, messages } = await open(contents);
    expect([recording.correction, messages]).toEqual([[], []]);
  });
});

describe('names', () => {
  const fragment = 'y LINCOM x 2 0\n';
  test.each(['RAW', 'LINCOM', 'STRING', 'SARRAY', 'PHASE', 'CONST'])(
    'an old INCLUDE finds a file called %s',
    async (name) => {
      const x = { x: u8(1, 2), [name]: fragment };
      await expectValues({ ...x, format: lines('x RAW c 1', `INCLUDE ${name}`) }, { y: [2, 4] });
      await expectValues(
        { ...x, format: lines('a_x_b LINCOM x 1 0', 'x RAW c 1', `INCLUDE ${name} a_ _b`) },
        { a_y_b: [2, 4] },
      );
    },
  );

  test("a directive's word still names a field, and a type's word a reference or a parent", async () => {
    const format = lines('INCLUDE RAW c 1', 'RAW RAW c 1', 'REFERENCE RAW', 'META RAW units STRING V');
    const { channel } = await expectValues({ format, INCLUDE: u8(1), RAW: u8(2) }, { INCLUDE: [1], RAW: [2] });
    expect(channel('RAW').scales.stored.unit).toBe('V');
  });

  test('a field named x.r is not hidden by the real part of x', async () => {
    const contents = { format: lines('x RAW COMPLEX128 1', 'x.r RAW UINT8 1'), x: f64(3, 4), 'x.r': u8(7) };
    const { channel } = await expectValues(contents, { 'x.r': [7], 'x.r.z': [7], 'x.z.r': [3], 'x.i': [4] });
    expect([channel('x.r').hidden, channel('x.r.z').hidden]).toEqual([false, true]);
  });
});

describe('a chain of derived fields', () => {
  const chain = (depth, link) =>
    lines('f0 RAW INT16 1', 'g RAW INT16 1', ...range(depth, (i) => `f${i + 1} ${link(`f${i}`, i)}`));

  test.each([
    ['calibrations', (input) => `LINCOM ${input} 1 1`, 'f0'],
    ['calibrations of a compressed field', (input) => `LINCOM ${input} 1 1`, 'f0.gz'],
    ['sums and shifts', (input, i) => (i % 2 ? `PHASE ${input} 1` : `LINCOM ${input} 1 0 g 1 0`), 'f0'],
  ])('of %s takes work in proportion to its length', async (_, link, name) => {
    const samples = encodeSamples(
      'INT16',
      range(140_000, (i) => i % 100),
    );
    const work = async (depth) => {
      let computed = 0;
      arithmetic.lincom.mockImplementation(([first]) => {
        computed += first.re.length;
        return { re: first.re };
      });
      await open(
        { format: chain(depth, link), [name]: name === 'f0' ? samples : gzipSync(samples), g: samples },
        { workers: 2 },
      );
      return computed;
    };
    const [short, long] = [await work(50), await work(250)];
    arithmetic.lincom.mockRestore();
    expect(short).toBeGreaterThan(25 * 140_000);
    expect(long / short).toBeLessThan(5.5);
  });

  test('gives the values of each link computed alone', () =>
    holds(
      fc.tuple(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 9, maxLength: 24 }), fc.boolean()),
      async ([steps, packed]) => {
        const link = (input, i) => (i % 2 ? `PHASE ${input} ${Math.abs(steps[i])}` : `LINCOM ${input} 2 ${steps[i]}`);
        const raw = i16(...range(900));
        const contents = {
          format: chain(steps.length, link),
          g: raw,
          ...(packed ? { 'f0.gz': gzipSync(raw) } : { f0: raw }),
        };
        const { values, channel } = await open(contents, { tuning: TINY, workers: 3 });
        let expected = range(900);
        for (const [i, step] of steps.entries()) {
          expected = i % 2 ? expected.slice(Math.abs(step)) : expected.map((value) => 2 * value + step);
          expect(channel(`f${i + 1}`).stats).toMatchObject({ min: expected[0], max: expected.at(-1) });
          expect(await values(`f${i + 1}`)).toEqual(expected);
        }
      },
      10,
    ));
});

test('progress counts the bytes on disk, however much is unpacked or derived from them', async () => {
  const a = new Uint8Array(gzipSync(i16(...range(9000))));
  const b = i16(...range(9000));
  const engine = makeEngine({ tuning: TINY });
  const totals = new Set();
  engine.subscribe(() => totals.add(engine.progress().totalBytes));
  await engine.open(
    listingOf(
      filesOf({ format: lines('a RAW INT16 1', 'b RAW INT16 1', 'c MULTIPLY a b', 'd BIT b 2'), 'a.gz': a, b }),
    ),
  );
  await engine.settled();
  expect(Math.max(...totals)).toBe(a.length + b.length);
});

describe.each([undefined, { tuning: TINY, workers: 2 }])('a bad copy, read with %o', (options) => {
  const sound = () => ({
    format: lines('time RAW FLOAT64 1', 'a RAW FLOAT64 1', 'b RAW FLOAT64 1', 'heater RAW UINT8 1'),
    time: f64(...range(2000, (i) => UNIX + i)),
    a: f64(...noise(2000)),
    b: f64(...noise(2000, 2)),
    heater: u8(...range(2000, (i) => Number(i < 300))),
  });
  async function findingsAfter(change) {
    const contents = sound();
    change(contents);
    return (await open(contents, options)).recording.findings;
  }
  const gz = (contents, change) => {
    contents['a.gz'] = change(new Uint8Array(gzipSync(contents.a)));
    delete contents.a;
  };
  const including = (contents, more) =>
    Object.assign(contents, { more, format: `${contents.format}\n/INCLUDE more\nd LINCOM c 1 0\n/REFERENCE c` });

  test.each([
    ['zeros from a block of the copy on', ({ a }) => a.fill(0, 8192)],
    ['zeros in the time field from there on', ({ time }) => time.fill(0, 8192)],
    ['erased floats', ({ a }) => a.fill(0xff, 9001)],
    ['zeros at the end of every file', ({ time, a, b }) => [time, a, b].map((bytes) => bytes.fill(0, 9000))],
    ['nothing but zeros', ({ time, a, b, heater }) => [time, a, b, heater].map((bytes) => bytes.fill(0))],
    ['a cut field', (all) => (all.a = all.a.subarray(0, 5003))],
    ['an empty field', (all) => (all.a = u8())],
    ['a cut reference', (all) => (all.time = all.time.subarray(0, 4000))],
    ['a cut gzip field', (all) => gz(all, (bytes) => bytes.subarray(0, 5000))],
    ['a blank gzip field', (all) => gz(all, (bytes) => bytes.fill(0))],
    ['a gzip field with a blank end', (all) => gz(all, (bytes) => bytes.fill(0xff, 5000))],
    ['an empty fragment', (all) => including(all, '')],
    ['a blank fragment', (all) => including(all, new Uint8Array(300))],
    ['a format with a blank end', (all) => (all.format = join(all.format, '\nc LINC', new Uint8Array(40)))],
    [
      'a blank table',
      (all) => Object.assign(all, { format: `${all.format}\nc LINTERP a lut`, lut: new Uint8Array(99) }),
    ],
  ])('with %s has one finding, about the copy', async (_, change) => {
    const message = expect.stringMatching(/copy is incomplete/);
    expect(await findingsAfter(change)).toMatchObject([{ incompleteCopy: true, message }]);
  });

  test('has the share of the bytes that are lost', async () => {
    const [{ share }] = await findingsAfter(({ a }) => a.fill(0, 8192));
    expect(share).toBeCloseTo((16_000 - 8192) / 50_000);
  });

  test.each([
    ['a sensor that is switched off', ({ a }) => a.fill(0, 8000)],
    ['two of them, while time goes on', ({ a, b }) => [a, b].map((bytes) => bytes.fill(0, 8000))],
    ['a switch that opens at a block', (all) => (all.a = f64(...range(2000, (i) => Number(i < 1024))))],
    ['a spare field', ({ a }) => a.fill(0)],
    ['a sound gzip field', (all) => gz(all, (bytes) => bytes)],
    ['a reference that is a little behind', (all) => (all.time = all.time.subarray(0, 15_600))],
  ])('is not %s', async (_, change) => expect(await findingsAfter(change)).toEqual([]));
});

test.each(['more', 'lut', 'a', 'b.gz', 'raw.zip'])('a read of %s that fails is only that', async (name) => {
  const files = filesOf({
    format: lines(
      'a RAW c 1',
      'b RAW c 1',
      '/INCLUDE more',
      'd LINTERP c lut',
      '/ALIAS e c',
      'c/units STRING V',
      '/HIDDEN c',
      name === 'raw.zip' ? 'z RAW c 1' : '',
    ),
    more: 'c LINCOM a 1 0',
    lut: '0 0\n1 1',
    a: u8(1, 2),
    'b.gz': gzipSync(u8(1, 2)),
    'raw.zip': bytesOf('PK'.repeat(40)),
  });
  const failing = files.find(({ path }) => path.endsWith(`/${name}`)).bytes;
  const gone = () => Promise.reject(new Error('the card is gone'));
  for (const failsToOpen of [true, false]) {
    const openSource = async (ref) =>
      ref.bytes !== failing
        ? openNodeSource(ref)
        : failsToOpen
          ? gone()
          : { ...(await openNodeSource(ref)), read: gone };
    expect((await open(files, { openSource })).kinds).toEqual(['unreadable']);
  }
});
