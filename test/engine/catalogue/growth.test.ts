import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memorySource } from '../../../src/io/byteSource';
import { Disk } from '../../../src/io/disk';
import { withEnds } from '../../../src/io/fileEnds';
import { seededRandom } from '../../../src/signal/synthetic';
import { countingReads } from '../../support/engine';
import { follow, liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';

const dirfileOf = (fields) => [
  {
    path: 'format',
    bytes: Object.keys(fields)
      .map((name) => `${name} RAW UINT8 1\n`)
      .join(''),
  },
  ...Object.entries(fields).map(([path, bytes]) => ({ path, bytes })),
];

function noise(length, seed) {
  const random = seededRandom(seed);
  return Uint8Array.from({ length }, () => 256 * random());
}

test('an update opens and reads each field once, for its plan, its scan and its samples together', async () => {
  const names = ['a', 'b', 'c'];
  const folder = liveFolder(dirfileOf(Object.fromEntries(names.map((name) => [name, noise(5000, 1)]))));
  const { counts, openSource } = countingReads();
  const { engine, look } = await follow(folder, { openSource });
  const before = { ...counts };
  for (const name of names) folder.append(name, Uint8Array.of(7, 8, 9));
  await look();
  for (const channel of names) {
    const ref = { recording: engine.recordings()[0].id, channel };
    const values = [];
    for await (const rows of engine.read(ref, 'instrument', { start: 5001, end: 5003 })) values.push(...rows.values);
    expect(values).toEqual([8, 9]);
  }
  // The format file is opened too, for its size and date.
  expect(counts.opens - before.opens).toBe(names.length + 1);
  expect(counts.reads - before.reads).toBe(names.length);
});

test('following keeps the samples that stay in view, and lets go of those that have left it', async () => {
  const folder = liveFolder(dirfileOf({ seen: noise(5000, 1), left: noise(5000, 2) }));
  const { counts, openSource } = countingReads();
  const { look, values } = await follow(folder, { openSource });
  const readsFor = async (name) => {
    const before = counts.reads;
    await values(name);
    return counts.reads - before;
  };
  await values('seen');
  await values('left');
  await look();
  expect(await readsFor('left')).toBe(0);
  for (let i = 0; i < 30; i++) {
    await look();
    expect(await readsFor('seen')).toBe(0);
  }
  expect(await readsFor('left')).toBeGreaterThan(0);
  expect(await values('left')).toEqual([...noise(5000, 2)]);
});

test.each([
  ['rests', 1, 0],
  ['keeps growing', 16, 5],
])('a longer file with the same end but another head is read afresh if it then %s', async (_, looks, growth) => {
  const folder = liveFolder(dirfileOf({ a: new Uint8Array(200) }));
  const { look, values } = await follow(folder);
  folder.write('a', new Uint8Array(300).fill(9, 0, 10));
  await look();
  for (let i = 0; i < looks; i++) {
    if (growth > 0) folder.append('a', new Uint8Array(growth));
    await look();
  }
  expect(await values('a')).toEqual([...new Uint8Array(300 + looks * growth).fill(9, 0, 10)]);
});

test('however a field grows, shrinks or is replaced, each look shows what the file holds', () => {
  const length = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 16_300, max: 16_450 }));
  const step = fc.record({ how: fc.constantFrom('append', 'append', 'append', 'write', 'rest'), length });
  return holds(
    fc.array(step, { minLength: 1, maxLength: 8 }),
    async (steps) => {
      let held = noise(10, 99);
      const folder = liveFolder(dirfileOf({ a: held }));
      const { look, values } = await follow(folder);
      for (const [i, { how, length }] of steps.entries()) {
        const bytes = noise(length, i + 1);
        folder[how]?.('a', bytes);
        held = { append: Buffer.concat([held, bytes]), write: bytes, rest: held }[how];
        await look();
        expect(Buffer.from(await values('a')).equals(held)).toBe(true);
      }
    },
    25,
  );
});

test('a file with a known end reads as it was then, and is opened only for what comes before', () => {
  const place = fc.integer({ min: 0, max: 300 });
  return holds(fc.tuple(place, place, place), async ([start, from, count]) => {
    const grown = noise(400, 3);
    const { counts, openSource } = countingReads(async () => memorySource(grown));
    const file = { id: 1, path: 'a', ref: { kind: 'path', path: 'a' } };
    const ends = new Map([[file.ref, { size: 300, modified: 5, bytes: grown.slice(start, 300) }]]);
    const disk = new Disk(withEnds(openSource, ends), 64);
    const wanted = grown.slice(from, Math.min(300, from + count));
    const walked = await disk.walk(file, from, from + count, async (window) => {
      await window.need(wanted.length);
      return window.bytes.slice(window.at, window.at + wanted.length);
    });
    expect([await disk.read(file, from, count), walked]).toEqual([wanted, wanted]);
    expect(await disk.stat(file)).toEqual({ size: 300, modified: 5 });
    expect(counts.opens).toBe(from < start && wanted.length > 0 ? 1 : 0);
  });
});
