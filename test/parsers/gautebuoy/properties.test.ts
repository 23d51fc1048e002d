import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nmeaText } from '../../../src/parsers/gautebuoy/writer';
import { seededRandom } from '../../../src/signal/synthetic';
import { holds } from '../../support/property';
import { batch, batches, card, countsOf, file, joined, radio, read } from './fixtures';

const tunings = fc
  .tuple(fc.integer({ min: 1, max: 20_000 }), fc.integer({ min: 16, max: 6000 }), fc.integer({ min: 1, max: 4 }))
  .map(([chunkBytes, readBytes, workers]) => ({
    workers,
    tuning: { chunkBytes, readBytes, binSamples: () => 64, jobPieces: 2 },
  }));

const written = fc.record({
  number: fc.nat(39),
  jitterUs: fc.nat(100_000),
  status: fc.nat(15),
  latitudeSteps: fc.integer({ min: -90 * 600_000, max: 90 * 600_000 }),
  seed: fc.nat(),
  via: fc.constantFrom('card', 'radio', 'both'),
});
const cards = fc.array(fc.uniqueArray(written, { minLength: 1, maxLength: 4, selector: ({ number }) => number }), {
  minLength: 1,
  maxLength: 3,
});

function batchOf(id, { number, jitterUs, status, latitudeSteps, seed, via }) {
  const random = seededRandom(seed);
  const words = Int32Array.from({ length: 1024 }, () => random() * 2 ** 32);
  const stampUs = batch(id, number).stampUs + jitterUs;
  const degrees = latitudeSteps / 600_000;
  return batch(id, number, { stampUs, status, words, via, degrees, latitude: nmeaText(degrees, 'NS') });
}

test('batches in any order, by card, radio or both, read back exactly', () =>
  holds(
    fc.tuple(cards, tunings),
    async ([ids, options]) => {
      const lists = ids.map((list, i) => list.map((one) => batchOf(9 + i, one)));
      const files = lists.flatMap((list, i) => [
        ...card(
          9 + i,
          list.filter(({ via }) => via !== 'radio'),
        ),
        ...radio(
          9 + i,
          list.filter(({ via }) => via !== 'card'),
        ),
      ]);
      const ordered = lists.flatMap((list) => list.toSorted((a, b) => a.number - b.number));
      const { counts, rows } = await read(files, options);
      expect(counts).toEqual(countsOf(ordered));
      expect((await rows('hydrophone')).times).toEqual(
        ordered.flatMap(({ stampUs, words }) => Array.from(words, (_, i) => stampUs + 4000 * i)),
      );
      expect((await rows('gps')).values).toEqual(ordered.map(({ status }) => status));
      expect((await rows('latitude')).values).toEqual(
        ordered.filter(({ status }) => status & 8).map(({ degrees }) => expect.closeTo(degrees, 10)),
      );
    },
    25,
  ));

const intact = [
  ...card(1, batches(1, 4)),
  ...radio(1, batches(1, 5).slice(2)),
  ...radio(2, batches(2, 2)),
  file('indexes', Buffer.from('1,True\n')),
];

const edits = fc.record({
  target: fc.nat(intact.length - 1),
  // Half of the edits land near the start of a batch.
  at: fc.oneof(
    fc.nat(30_000),
    fc.tuple(fc.nat(3), fc.nat(70)).map(([number, byte]) => 4164 * number + byte),
  ),
  removed: fc.oneof(fc.nat(2), fc.nat(5000)),
  inserted: fc.oneof(
    fc.uint8Array({ maxLength: 8 }),
    fc.tuple(fc.nat(3000), fc.constantFrom(0, 10, 49, 255)).map(([length, byte]) => new Uint8Array(length).fill(byte)),
  ),
});

test('damaged files read alike at any sizes, and are never unreadable', () =>
  holds(
    fc.tuple(fc.array(edits, { minLength: 1, maxLength: 6 }), tunings),
    async ([changes, options]) => {
      const files = intact.map((one) => ({ ...one }));
      for (const { target, at, removed, inserted } of changes) {
        const { bytes } = files[target];
        const from = at % (bytes.length + 1);
        files[target].bytes = joined(bytes.subarray(0, from), inserted, bytes.subarray(from + removed));
      }
      const outcome = async ({ recording, counts, starts, table }) => [
        recording.id,
        recording.findings,
        counts.join(),
        await starts(),
        await table('batches'),
      ];
      const plain = await read(files);
      expect(plain.kinds).not.toContain('unreadable');
      expect(await outcome(await read(files, options))).toEqual(await outcome(plain));
      for (const { path } of files) {
        const page = await plain.engine.inspector.structures(plain.recording.id, path, 0);
        for (const { place } of page?.rows.filter(({ severity }) => severity !== 'error') ?? [])
          expect((await plain.engine.inspector.structureAt(plain.recording.id, path, place.offset)).offset).toBe(
            place.offset,
          );
      }
    },
    60,
  ));
