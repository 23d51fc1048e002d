import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../src/io/bytes';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { encodeSteim } from '../../src/parsers/miniseed/steimEncoder';
import { packSteim } from '../../src/parsers/miniseed/steimPacker';
import { writeFile } from '../../src/parsers/miniseed/writer';
import { closed, range, read, S, START, writerOf } from '../parsers/kum6d6/fixtures';
import { counts, ID, series } from '../parsers/miniseed/fixtures';
import { scanOne, TINY } from '../support/engine';
import { holds } from '../support/property';
import { exported, MSEED } from './support';

test('the Steim2 kernel equals the reference', () =>
  holds(
    fc.tuple(
      fc.nat(),
      fc.integer({ min: 1, max: 7000 }),
      fc.integer({ min: 1, max: 32 }),
      fc.constantFrom(1, 7, 62, 63),
    ),
    ([seed, count, bits, frames]) => {
      const values = counts(count + 1, seed, bits);
      if (seed % 7 === 0) values.set([2 ** 31 - 1, -(2 ** 31)].slice(0, count), seed % count);
      const [kernel, plain] = [packSteim, encodeSteim].map((encode) => {
        const bytes = new Uint8Array(64 * frames);
        const packed = encode(2, values, 1, count + 1, values[0], {
          view: viewOf(bytes),
          at: 0,
          frames,
          little: false,
        });
        return packed && { ...packed, bytes: Buffer.from(bytes).toString('hex') };
      });
      expect(kernel).toEqual(plain);
    },
    400,
  ));

const anyStretch = fc.record({
  gap: fc.constantFrom(0, 0, 0.6, 1, 77.3, 40_000),
  count: fc.integer({ min: 1, max: 4000 }),
  bits: fc.integer({ min: 1, max: 32 }),
  seed: fc.nat(),
});
const anyChannel = fc.record({
  rateHz: fc.constantFrom(0.1, 1, 40, 62.5, 250, 40_000),
  startUs: fc.integer({ min: -2e9, max: 2e9 }).map((second) => Math.floor(second / 300) * 300 * S - 1_234_567),
  stretches: fc.array(anyStretch, { minLength: 1, maxLength: 4 }),
  floats: fc.constantFrom(undefined, undefined, Float32Array, Float64Array),
});

function fileOf({ rateHz, startUs, stretches, floats }) {
  let periods = 0;
  const list = stretches.map(({ gap, count, bits, seed }) => {
    const whole = counts(count, seed, bits);
    const values = floats ? floats.from(whole, (value) => value / 7) : whole;
    const encoding = floats === Float32Array ? Encoding.float32 : floats ? Encoding.float64 : Encoding.int32;
    periods += gap + count;
    return series({ rateHz, values, encoding, recordBytes: 512, startUs: startUs + ((periods - count) * S) / rateHz });
  });
  return [{ path: 'a', bytes: writeFile(...list) }];
}

async function readBack({ files }) {
  const scanned = await scanOne(Array.from(files, ([path, bytes]) => ({ path, bytes })));
  const gaps = scanned.recording.findings.map(({ kind, count }) => [kind, count]);
  return { gaps, ...(await scanned.rows(ID)) };
}

function expectSameRows(read, { times, values }) {
  expect(Buffer.from(Float64Array.from(read.values).buffer).equals(Buffer.from(Float64Array.from(values).buffer))).toBe(
    true,
  );
  expect(read.times.findIndex((time, i) => Math.abs(time - times[i]) > 2)).toBe(-1);
}

test('random series read back whole, with their gaps, and cut files together equal the uncut one', () =>
  holds(
    fc.tuple(anyChannel, fc.constantFrom('steim2', 'int32')),
    async ([channel, encoding]) => {
      const scanned = await scanOne(fileOf(channel));
      const uncut = await exported(scanned, { ...MSEED, encoding });
      const whole = await readBack(uncut);
      expectSameRows(whole, await scanned.rows(ID));
      expect(whole.gaps).toEqual(scanned.recording.findings.map(({ kind, count }) => [kind, count]));

      const cutS = channel.rateHz < 10 ? 86_400 : 300;
      const cut = await exported(scanned, { ...MSEED, encoding, cutS, template: '%y%j%h%i%s' });
      expectSameRows(await readBack(cut), whole);
      expect(cut.names).toHaveLength(new Set(whole.times.map((time) => Math.floor(time / (cutS * S)))).size);
      expect(cut.job.files).toEqual(cut.names);
    },
    25,
  ));

test('the bytes do not depend on the size of parts, chunks or reads, in any window, resampled or not', () =>
  holds(
    fc.tuple(anyChannel, fc.boolean(), fc.nat(), fc.nat()),
    async ([channel, resample, a, b]) => {
      const [usual, tiny] = [
        await scanOne(fileOf(channel)),
        await scanOne(fileOf(channel), { tuning: TINY, workers: 3 }),
      ];
      const { times, values } = await usual.rows(ID);
      fc.pre(times.length > 50);
      const from = a % (times.length - 40);
      const to = from + 30 + (b % (times.length - from - 30));
      const window = { start: times[from], end: times[to] };
      const [one, other] = await Promise.all(
        [usual, tiny].map((scanned) => exported(scanned, { ...MSEED, resample }, { window })),
      );
      expect(one.all.equals(other.all)).toBe(true);
      if (!resample)
        expectSameRows(await readBack(one), { times: times.slice(from, to), values: values.slice(from, to) });
    },
    25,
  ));

test.each([50, 250, 4000])('resampling %i Hz keeps a sine at 80 %% of Nyquist, and a gap', async (rateHz) => {
  const [amplitude, ppm, skewUs] = [1e9, 90, 12_345];
  const utcS = (ownS) => ownS + skewUs / S + (3600 + ownS) * ppm * 1e-6;
  const angle = (second) => 2 * Math.PI * 0.4 * rateHz * second;
  const writer = writerOf({ rateHz, names: ['H'], skewUs });
  const length = Math.ceil(12_000 / rateHz);
  for (const second of [...range(0, length), ...range(length + 5, 2 * length)].concat(
    2 * length + 10,
    2 * length + 11,
  )) {
    let n = 0;
    writer.timestamp(second * S).samples(rateHz, () => amplitude * Math.sin(angle(utcS(second + n++ / rateHz))));
  }
  const scanned = await read(closed(writer, { skewUs: skewUs + 7300 * ppm }));
  const { all } = await exported(scanned, { ...MSEED, resample: true });
  const back = await scanOne([{ path: 'a', bytes: all }]);
  const { times, values } = await back.rows(back.recording.channels[0].id);
  const gaps = ({ recording }) => recording.findings.find(({ kind }) => kind === 'gap').count;
  expect(gaps(back)).toBe(gaps(scanned));
  expect(Math.abs(times.length - scanned.recording.channels[0].stats.samples)).toBeLessThanOrEqual(3);
  expect(times.filter((time) => time % (S / rateHz) !== 0)).toEqual([]);

  // An error of 0.1 % in amplitude, or 0.1° in phase, would be at least ten times this.
  const errors = range(20, 11_900).map((i) =>
    Math.abs(values[i] / amplitude - Math.sin(angle((times[i] - START) / S))),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-4);
});

test('a resampled window is a part of the resampled whole', async () => {
  const writer = writerOf({ skewUs: 7000 });
  for (const second of range(0, 20)) writer.timestamp(second * S).samples(50, (frame) => 1e6 * Math.sin(frame));
  const scanned = await read(closed(writer, { skewUs: 99_000 }));
  const valuesIn = async (window) => {
    const { all } = await exported(scanned, { ...MSEED, resample: true }, { channels: ['H'], window });
    return (await (await scanOne([{ path: 'a', bytes: all }])).rows('XX.OBS..BDH', { window: part })).values;
  };
  const part = { start: START + 5 * S, end: START + 8 * S };
  expect(await valuesIn(part)).toHaveLength(150);
  expect(await valuesIn(part)).toEqual(await valuesIn(undefined));
});
