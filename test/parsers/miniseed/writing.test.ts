import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../../src/io/bytes';
import { crc32c } from '../../../src/io/codecs/crc';
import { Encoding } from '../../../src/parsers/miniseed/layout';
import { rateFields } from '../../../src/parsers/miniseed/rateFields';
import { writeFile, writeRecords } from '../../support/writers/miniseed';
import { scanOne, TINY } from '../../support/engine';
import { libmseed } from '../../support/libmseed';
import { setLateClock } from '../../support/lateClock';
import { holds } from '../../support/property';
import { ascii, codes, counts, fileOf, ramp, record, records, scanParts, series, START_US } from './fixtures';

test('a known Steim2 record is written and read', async () => {
  const words = `30303030 30314420 41202020 20202048 485a5858 07e8003d 0c000000 04d3000a
    00640001 00000002 00000000 00400030 03e80038 0b010900 03e90000 64d40001
    03a00000 00000064 00011170 801e3095 80967e0c 400111d4`;
  const bytes = new Uint8Array(512);
  bytes.set(Buffer.from(words.replace(/\s/g, ''), 'hex'));
  const values = Int32Array.of(100, 101, 99, 102, 102, 95, 100, 400, -100, 70000);
  const startUs = START_US + 123_456;
  expect(record({ codes: codes({ station: 'A' }), recordBytes: 512, startUs, values })).toEqual(bytes);
  const rows = await (await scanOne([fileOf([bytes])])).rows('XX.A..HHZ');
  expect(rows).toEqual({ values: [...values], times: [...ramp(10)].map((i) => startUs + 10_000 * i) });
});

test('CRC-32C gives its check value', () => {
  expect(crc32c(ascii('123456789'))).toBe(0xe3069283);
});

test.each([
  [250, 250, 1],
  [1, 1, 1],
  [0.1, -10, 1],
  [62.5, 125, -2],
  [96_000, 32_000, 3],
  [1 / 86_400, -28_800, -3],
])('%d Hz is factor %d and multiplier %d', (rateHz, factor, multiplier) => {
  expect(rateFields(rateHz)).toEqual({ factor, multiplier, exact: true });
});

test('a rate that two Int16s cannot say goes in blockette 100', async () => {
  const bytes = record({ rateHz: 249.98710632 });
  expect([viewOf(bytes).getUint16(64), viewOf(bytes).getUint16(44)]).toEqual([100, 128]);
  expect((await scanParts([bytes])).recording.channels[0].rate).toBe(Math.fround(249.98710632));
});

test('a full record holds 943 Steim2 words, or 1008 Int32s where a difference does not fit', () => {
  const summary = (values) => {
    const bytes = record({ recordBytes: 4096, values });
    return [bytes[52], viewOf(bytes).getUint16(30)];
  };
  const jumpingBy = (from, to) => new Int32Array(9000).fill(from).fill(to, 5);
  expect(summary(ramp(9000))).toEqual([Encoding.steim2, 943 * 7]);
  expect(summary(jumpingBy(0, 2 ** 29 - 1))[0]).toBe(Encoding.steim2);
  expect(summary(jumpingBy(0, -(2 ** 29)))[0]).toBe(Encoding.steim2);
  expect(summary(jumpingBy(0, 2 ** 29))).toEqual([Encoding.int32, 1008]);
  expect(summary(jumpingBy(2 ** 31 - 1, -(2 ** 31)))).toEqual([Encoding.int32, 1008]);
});

test('sequence numbers wrap after 999999', () => {
  const written = [...writeRecords(series({ values: ramp(400) }), 999_999)];
  expect(written.map((bytes) => String.fromCharCode(...bytes.subarray(0, 6)))).toEqual(['999999', '000001']);
});

test('rounding a start to 100 µs carries into the year', () => {
  const view = viewOf(record({ startUs: Date.UTC(1969, 0) * 1000 - 50 }));
  expect([view.getUint16(20), view.getUint16(22), view.getUint16(28), view.getInt8(61)]).toEqual([1969, 1, 0, -50]);
});

function valuesFor(encoding, length, seed, bits) {
  const whole = counts(length, seed, encoding === Encoding.int16 ? Math.min(bits, 16) : bits);
  if (encoding === Encoding.float32) return Float32Array.from(whole, (value) => value / 7);
  return encoding === Encoding.float64 ? Float64Array.from(whole, (value) => value / 7) : whole;
}

const anySeries = (versions) =>
  fc
    .record({
      version: fc.constantFrom(...versions),
      encoding: fc.constantFrom(1, 3, 4, 5, 10, 10, 11, 11, 11),
      recordBytes: fc.constantFrom(256, 512, 4096),
      headerLittle: fc.boolean(),
      dataLittle: fc.boolean(),
      rateHz: fc.constantFrom(0.1, 1, 62.5, 100, 250, 40_000),
      startUs: fc.integer({ min: -2e15, max: 4e15 }).filter((startUs) => Math.abs(startUs) > 1e11),
      length: fc.integer({ min: 1, max: 2500 }),
      seed: fc.nat(),
      bits: fc.constantFrom(4, 12, 24, 32),
    })
    .map(({ length, seed, bits, ...rest }) =>
      series({ ...rest, values: valuesFor(rest.encoding, length, seed, bits) }),
    );

const named = (list) => list.map((one, i) => ({ ...one, codes: codes({ channel: `HH${i}` }) }));

test('random series, their records shuffled over two files, read back exactly', () => {
  setLateClock();
  return holds(
    fc.tuple(fc.array(anySeries([2, 3]), { minLength: 1, maxLength: 3 }), fc.nat(), fc.boolean()),
    async ([list, seed, tiny]) => {
      const all = named(list).flatMap(records);
      const keys = counts(all.length, seed);
      const shuffled = [...all.keys()].sort((a, b) => keys[a] - keys[b]).map((i) => all[i]);
      const half = Math.ceil(all.length / 2);
      const files = [fileOf(shuffled.slice(0, half), 'x/1'), fileOf(shuffled.slice(half), 'y/2')].filter(
        ({ bytes }) => bytes.length > 0,
      );
      const { kinds, rows } = await scanOne(files, tiny ? { tuning: TINY, workers: 2 } : {});
      expect(kinds).toEqual([]);
      for (const [i, { values, startUs, rateHz }] of list.entries()) {
        const read = await rows(`XX.STA..HH${i}`);
        expect(Float64Array.from(read.values)).toEqual(Float64Array.from(values));
        expect(read.times.filter((time, n) => Math.abs(time - startUs - (n * 1e6) / rateHz) > 1)).toEqual([]);
      }
    },
  );
});

test('libmseed reads what is written: every sample, and every start within a microsecond', (context) => {
  const recordsIn = libmseed(context);
  const list = fc.sample(anySeries([2]), { seed: 1, numRuns: 60 });
  const bytes = writeFile(...list.map((one, i) => ({ ...one, codes: codes({ channel: String(i) }) })));
  const read = list.map(() => []);
  for (const { id, startUs, rateHz, values } of recordsIn(bytes)) {
    const i = Number(id.split('.')[3]);
    expect(rateHz).toBeCloseTo(list[i].rateHz, 9);
    expect(Math.abs(startUs - list[i].startUs - (read[i].length * 1e6) / rateHz)).toBeLessThanOrEqual(1);
    read[i].push(...values);
  }
  for (const [i, { values }] of list.entries()) expect(Float64Array.from(read[i])).toEqual(Float64Array.from(values));
});
