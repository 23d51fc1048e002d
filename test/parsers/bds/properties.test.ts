import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/signal/synthetic';
import { scanOne, TINY } from '../../support/engine';
import { setLateClock } from '../../support/lateClock';
import { holds } from '../../support/property';
import { dialects, filesOf, outcome, randomFile } from './fixtures';

const tunings = fc
  .record({
    part: fc.integer({ min: 60, max: 3000 }),
    chunkBytes: fc.nat(900),
    readBytes: fc.integer({ min: 30, max: 900 }),
  })
  .map(({ part, chunkBytes, readBytes }) => ({
    ...TINY,
    partBytes: () => part,
    chunkBytes: chunkBytes + 1,
    readBytes,
  }));

test('a file in any dialect reads back exactly, and its constants are learnt', () => {
  setLateClock();
  return holds(
    fc.tuple(dialects, fc.nat(), fc.option(tunings, { nil: undefined, freq: 2 })),
    async ([dialect, seed, tuning]) => {
      const { bytes, expected } = randomFile(dialect, seed);
      const { recording, rows } = await scanOne(filesOf(bytes), { tuning });
      expect(recording.findings).toEqual([]);
      expect(recording.channels.map(({ id }) => id)).toEqual([...expected.keys()]);
      for (const [id, { times, values }] of expected) {
        const read = await rows(id);
        expect(read.values).toEqual(values);
        expect(Math.max(...read.times.map((time, i) => Math.abs(time - times[i])))).toBeLessThan(1);
      }
      const learnt = Object.fromEntries(recording.summary.at(-1).facts.map(({ label, value }) => [label, value]));
      expect(learnt).toMatchObject({
        Checksum: dialect.checksum ?? 'checksum not verified',
        'Data type': String(dialect.types.data),
        'Padding after sampleFormat': `${dialect.dataPadding} bytes`,
        '1 January': `day ${dialect.dayBase}, by the startTime text`,
      });
    },
    200,
  );
});

function damage(clean, seed) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  let bytes = clean.slice();
  for (let left = 1 + below(5); left > 0; left--) {
    const at = below(bytes.length);
    const end = Math.min(bytes.length, at + 1 + below(700));
    const how = below(8);
    if (how === 0) bytes.fill(0, at, end);
    else if (how === 1) for (let i = at; i < end; i++) bytes[i] = below(256);
    else if (how === 2) bytes.copyWithin(below(bytes.length), at, end);
    else if (how === 3) bytes = bytes.slice(0, bytes.length - below(bytes.length / 4));
    else for (let flips = 0; flips < 6; flips++) bytes[below(bytes.length)] ^= 1 << below(8);
  }
  // Most files keep their opening, without which they are not recognised.
  if (random() < 0.8) bytes.set(clean.subarray(0, Math.min(1400, bytes.length)));
  return bytes;
}

test('a damaged file never fails to read, and reads the same in parts of any size', () =>
  holds(
    fc.tuple(dialects, fc.nat(), tunings),
    async ([dialect, seed, tuning]) => {
      const files = filesOf(damage(randomFile(dialect, seed).bytes, seed));
      const whole = await outcome(files);
      expect(whole.flatMap(({ findings }) => findings.map(({ kind }) => kind))).not.toContain('unreadable');
      expect(await outcome(files, { tuning, workers: 3 })).toEqual(whole);
    },
    120,
  ));
