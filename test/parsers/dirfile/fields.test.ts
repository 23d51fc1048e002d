import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SAMPLE_TYPES } from '../../../src/parsers/dirfile/sampleTypes';
import { encodeSamples } from '../../../src/parsers/dirfile/writer';
import { writeDirfile } from '../../support/writers/dirfile';
import { seededRandom } from '../../../src/signal/synthetic';
import { requireProgram } from '../../support/outsideProgram';
import { holds } from '../../support/property';
import { expectValues, f64, i16, open, range, u8 } from './support';

const tunings = fc
  .record({
    part: fc.integer({ min: 90, max: 3000 }),
    chunkBytes: fc.integer({ min: 1, max: 900 }),
    readBytes: fc.integer({ min: 1, max: 500 }),
  })
  .map(({ part, ...rest }) => ({ ...rest, partBytes: () => part, binSamples: () => 8 }));
const encodings = fc.constantFrom('none', 'none', 'gzip', 'text', 'sie');

function randomNumber(type, random) {
  const { word, kind } = SAMPLE_TYPES[type];
  if (kind !== 'integer') return word === 4 ? Math.fround(random() - 0.5) : (random() - 0.5) * 1e9;
  const bits = (BigInt(Math.floor(random() * 2 ** 32)) << 32n) + BigInt(Math.floor(random() * 2 ** 32));
  const value = type.startsWith('U') ? BigInt.asUintN(8 * word, bits) : BigInt.asIntN(8 * word, bits);
  return word === 8 ? value : Number(value);
}

test('every sample type reads back, in every byte order', () =>
  holds(
    fc.record({
      seed: fc.nat(),
      order: fc.record({ big: fc.boolean(), arm: fc.boolean() }),
      encoding: encodings,
      rate: fc.integer({ min: 1, max: 9 }),
      frameOffset: fc.constantFrom(0, 7, 5e9),
      tuning: tunings,
    }),
    async ({ seed, rate, tuning, ...layout }) => {
      const random = seededRandom(seed);
      const fields = Object.entries(SAMPLE_TYPES).map(([type, { kind }]) => {
        const [re, im] = range(2, () => range(30 * rate, () => randomNumber(type, random)));
        return {
          name: `f${type}`,
          type,
          rate,
          re,
          im: kind === 'complex' && im,
          value: (n) => (kind === 'complex' ? [re[n], im[n]] : re[n]),
        };
      });
      const { rows, values, kinds } = await open(writeDirfile({ folder: 'd', fields, frames: 30, ...layout }), {
        tuning,
        workers: 3,
      });
      expect(kinds).toEqual([]);
      for (const { name, re, im } of fields) {
        const times = range(re.length, (n) => (layout.frameOffset * rate + n) / rate);
        expect(await rows(im ? `${name}.r` : name)).toEqual({ times, values: re });
        if (im) expect(await values(`${name}.i`)).toEqual(im);
      }
    },
    20,
  ));

test('RAW fields agree with GetData', async (context) => {
  const random = seededRandom(3);
  const fields = ['UINT8', 'INT16', 'UINT16', 'INT32', 'UINT32', 'FLOAT32', 'FLOAT64'].map((type) => ({
    name: `f${type}`,
    type,
    rate: 2,
    value: () => randomNumber(type, random),
  }));
  for (const order of [{ big: true }, { big: false }, { big: false, arm: true }]) {
    const files = writeDirfile({ folder: 'd', fields, frames: 9, order });
    const folder = mkdtempSync(`${tmpdir()}/dirfile-`);
    context.onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const { path, bytes } of files) writeFileSync(`${folder}/${basename(path)}`, bytes);
    // It exits with an error even for --version.
    requireProgram(context, 'dirfile2ascii', [folder, 'INDEX']);
    const { values } = await open(files);
    for (const { name } of fields) {
      const printed = execFileSync('dirfile2ascii', ['-p', '.17', folder, '-g', name], { encoding: 'utf8' });
      expect(await values(name), name).toEqual(printed.trim().split(/\s+/).map(Number));
    }
  }
});

test('bits are exact to 64, of negative and real inputs too', () =>
  expectValues(
    {
      format:
        'big RAW UINT64 1\nx RAW INT16 1\nf RAW FLOAT64 1\ntop BIT big 4 60\nall SBIT big 0 64\nnext PHASE big 1\nsign SBIT x 63\nwide BIT x 20 40\ncut SBIT f 0 8',
      big: encodeSamples('UINT64', [2n ** 64n - 1n, 2n ** 53n + 17n]),
      x: i16(-1, 1),
      f: f64(-2.9, Infinity),
    },
    {
      top: [2n ** 60n - 1n, 2n ** 49n + 1n],
      all: [-1n, 2n ** 53n + 17n],
      next: [2n ** 53n + 17n],
      sign: [-1, 0],
      wide: [2 ** 40 - 1, 0],
      cut: [-2, NaN],
    },
  ));

test('complex arithmetic', () =>
  expectValues(
    {
      format:
        'z RAW COMPLEX128 1\nsquare MULTIPLY z z\nratio RECIP z 25\np POLYNOM z 1 0;1 1\nt LINTERP z t\nk CARRAY COMPLEX64 0 0 0 1;2\ne INDIR z k',
      z: f64(3, 4),
      t: '0 0;0\n1 1;2',
    },
    {
      'z.m': [5],
      'z.a': [Math.atan2(4, 3)],
      'square.r': [-7],
      'square.i': [24],
      'ratio.r': [3],
      'ratio.i': [-4],
      'p.r': [-10],
      'p.i': [27],
      't.i': [6],
      'e.i': [2],
    },
  ));

test('an input may be far faster than its user', () =>
  expectValues(
    {
      format: 'slow RAW UINT8 1\nfast RAW UINT8 300001\ny MULTIPLY slow fast\n/REFERENCE fast',
      slow: u8(1, 2, 3),
      fast: Uint8Array.from(range(800_000, (n) => (n % 7) + 1)),
    },
    { y: [1, 2 * ((300_001 % 7) + 1)] },
  ));

/** The rules for a derived field, one sample at a time: `at(n)` for `begin <= n < end`. */
function byTheRules(kind, k, a, b) {
  const other = (n) => b.at(Math.floor((n * b.rate) / a.rate));
  const integer = (value) => (Number.isFinite(value) ? BigInt.asIntN(64, BigInt(Math.trunc(value))) : undefined);
  const one = (line, at) => ({ ...a, line, at });
  const begin = Math.max(a.begin, Math.ceil((b.begin * a.rate) / b.rate));
  const two = (line, at) => ({
    rate: a.rate,
    begin,
    end: Math.min(a.end, Math.floor((b.end * a.rate) / b.rate)),
    line,
    at,
  });
  const bit = (n, cast) =>
    integer(a.at(n)) === undefined ? NaN : Number(BigInt[cast](5, integer(a.at(n)) >> BigInt(k + 5)));
  const passes = (holds) => (n) => (integer(other(n)) !== undefined && holds(integer(other(n))) ? a.at(n) : NaN);
  const held = (n) => {
    for (let m = n; m >= begin; m--) if (integer(other(m)) === BigInt(k)) return a.at(m);
    return NaN;
  };
  const [x, y] = [a.name, b.name];
  return [
    two(`LINCOM ${x} 2 ${k} ${y} -0.5 1`, (n) => 2 * a.at(n) + k + (-0.5 * other(n) + 1)),
    two(`MULTIPLY ${x} ${y}`, (n) => a.at(n) * other(n)),
    two(`DIVIDE ${x} ${y}`, (n) => a.at(n) / other(n)),
    two(`MPLEX ${x} ${y} ${k}`, held),
    two(`WINDOW ${x} ${y} GE ${k}`, (n) => (other(n) >= k ? a.at(n) : NaN)),
    two(
      `WINDOW ${x} ${y} NE ${k}`,
      passes((check) => check !== BigInt(k)),
    ),
    two(
      `WINDOW ${x} ${y} CLR 5`,
      passes((check) => (~check & 5n) !== 0n),
    ),
    { ...one(`PHASE ${x} ${k * 7}`, (n) => a.at(n + k * 7)), begin: a.begin - k * 7, end: a.end - k * 7 },
    one(`RECIP ${x} ${k}`, (n) => k / a.at(n)),
    one(`POLYNOM ${x} ${k} 2 3`, (n) => k + 2 * a.at(n) + 3 * (a.at(n) * a.at(n))),
    one(`BIT ${x} ${k + 5} 5`, (n) => bit(n, 'asUintN')),
    one(`SBIT ${x} ${k + 5} 5`, (n) => bit(n, 'asIntN')),
    one(`INDIR ${x} list`, (n) => [4, 5, 6][Math.trunc(a.at(n))] ?? NaN),
  ][kind];
}

test('derived fields follow the rules, whole, in any window and in their envelope', () =>
  holds(
    fc.record({
      seed: fc.nat(),
      rates: fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 3, maxLength: 3 }),
      steps: fc.array(
        fc.tuple(fc.oneof(fc.nat(12), fc.constantFrom(3, 7)), fc.integer({ min: -5, max: 5 }), fc.nat(), fc.nat()),
        { minLength: 3, maxLength: 7 },
      ),
      frameOffset: fc.constantFrom(0, 3, 4e9),
      encoding: encodings,
      tuning: tunings,
    }),
    async ({ seed, rates, steps, tuning, ...layout }) => {
      const random = seededRandom(seed);
      const fields = rates.map((rate, i) => {
        // The last field seldom changes, so that an MPLEX has to look far back.
        const stored = range(150 * rate, () => (i < 2 || random() < 0.01 ? Math.floor(random() * 11) - 5 : 9));
        const begin = layout.frameOffset * rate;
        return {
          name: `r${i}`,
          type: 'INT8',
          rate,
          value: (n) => stored[n],
          begin,
          end: begin + stored.length,
          at: (n) => stored[n - begin],
        };
      });
      const all = [...fields];
      for (const [i, [kind, k, a, b]] of steps.entries()) {
        const rule = byTheRules(kind, k, all[a % all.length], all[b % all.length]);
        const values = range(Math.max(0, rule.end - rule.begin), (n) => rule.at(rule.begin + n));
        all.push({ ...rule, name: `d${i}`, at: (n) => values[n - rule.begin] });
      }
      const lines = ['list CARRAY UINT8 4 5 6', ...all.slice(3).map(({ name, line }) => `${name} ${line}`)];
      const { rows, engine, recording, kinds } = await open(
        writeDirfile({ folder: 'd', fields, frames: 150, lines, ...layout }),
        { tuning, workers: 2 },
      );
      expect(kinds).toEqual([]);
      for (const { name, rate, begin, end, at } of all.slice(3)) {
        const numbers = range(Math.max(0, end - Math.max(0, begin)), (n) => Math.max(0, begin) + n);
        const rowsAt = (some) => ({ times: some.map((n) => n / rate), values: some.map(at) });
        const start = layout.frameOffset + random() * 150;
        const window = { start, end: start + random() * 80 };
        expect(await rows(name, { window }), name).toEqual(
          rowsAt(numbers.filter((n) => n / rate >= start && n / rate < window.end)),
        );
        expect(await rows(name), name).toEqual(rowsAt(numbers));
        const trace = await engine.trace({
          recording: recording.id,
          channel: name,
          window,
          columns: 9,
          clock: 'instrument',
          refine: true,
        });
        for (const [i, first] of trace.first.entries()) {
          const inCell = numbers.filter((n) => n >= Math.round(first * rate) && n <= Math.round(trace.last[i] * rate));
          const finite = inCell.map(at).filter(Number.isFinite);
          if (finite.length > 0)
            expect([trace.min[i] + 0, trace.max[i] + 0]).toEqual([Math.min(...finite) + 0, Math.max(...finite) + 0]);
        }
      }
    },
  ));
