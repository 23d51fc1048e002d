import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openNodeSource } from '../../src/io/nodeSource';
import { FORMATS } from '../../src/parsers/formats';
import { listingOf, makeEngine, scanFiles } from '../support/engine';
import { holds } from '../support/property';
import { noise, seedFile, seedSeries, verdictsOf } from './support';

const SMALL_PIECES = { partBytes: () => 65_536, jobPieces: 2 };

/** A card whose reads fail while `card.fails(number of the read, bytes of the file)` says so. */
function flakyCard(fails) {
  const card = { reads: 0, fails };
  card.openSource = async (ref) => {
    const source = await openNodeSource(ref);
    const refused = () => Promise.reject(new Error('the card does not answer'));
    return { ...source, read: (...range) => (card.fails(card.reads++, ref.bytes) ? refused() : source.read(...range)) };
  };
  return card;
}

const checksOf = ({ faults }) => faults.map(({ check }) => check);

test.for(FORMATS)('reads of $id that fail are never blamed on the logger, and can be tried again', async (format) => {
  const files = await format.sample();
  const sound = flakyCard(() => false);
  const truth = verdictsOf(
    await scanFiles(files, { openSource: sound.openSource, tuning: SMALL_PIECES, scope: 'stored' }),
  );
  const known = new Set(truth.flatMap(checksOf));
  const outage = fc.tuple(fc.noBias(fc.nat(sound.reads - 1)), fc.constantFrom(1, 3, Infinity));
  await holds(
    outage,
    async ([from, count]) => {
      const card = flakyCard((read) => read >= from && read < from + count);
      const engine = await scanFiles(files, { openSource: card.openSource, tuning: SMALL_PIECES, scope: 'stored' });
      for (const verdict of verdictsOf(engine)) {
        const others = verdict.faults.filter(({ check }) => check !== 'unreadable' && !known.has(check));
        expect(others.map(({ text }) => text)).toEqual([]);
        if (verdict.provisional) expect([verdict.reasons[0].check, verdict.examined < 1]).toEqual(['unreadable', true]);
        else
          expect(verdict.faults.map(({ text }) => text)).toEqual(
            truth.find(({ recording }) => recording.id === verdict.recording.id).faults.map(({ text }) => text),
          );
      }
      card.fails = () => false;
      await engine.hosted.retry();
      await engine.settled();
      const summary = ({ grade, provisional, recording }) => [recording.id, grade, provisional];
      expect(verdictsOf(engine).map(summary)).toEqual(truth.map(summary));
    },
    12,
  );
});

test('a file that cannot be read at all leaves no gap in its series', async () => {
  const files = seedSeries();
  const { openSource } = flakyCard((_, bytes) => bytes === files[4].bytes);
  const [verdict] = verdictsOf(await scanFiles(files, { openSource }));
  expect([verdict.grade, verdict.provisional, checksOf(verdict)]).toEqual(['check', true, ['unreadable']]);
  expect(verdict.faults[0].text).toBe('XX.STA..BHN.1.mseed could not be read: the card does not answer.');
});

test('a gap in what was read is still told, after the failed read', async () => {
  const files = seedSeries();
  const { bytes } = seedFile('BHE', noise(6000), { rateHz: 10 });
  files[0].bytes = new Uint8Array([...bytes.subarray(0, 2048), ...bytes.subarray(20_480)]);
  const { openSource } = flakyCard((_, its) => its === files[1].bytes);
  const [verdict] = verdictsOf(await scanFiles(files, { openSource }));
  expect([verdict.grade, checksOf(verdict)]).toEqual(['bad', ['unreadable', 'gap']]);
  expect(verdict.faults[1].text).toMatch(/in 1 gap/);
});

test('while failed reads are tried again, the verdict stays provisional and tells of no gap', async () => {
  const files = seedSeries();
  const card = flakyCard(() => false);
  const engine = makeEngine({ openSource: card.openSource });
  engine.pause();
  await engine.open(listingOf(files));
  card.fails = (_, bytes) => bytes === files[4].bytes;
  engine.resume();
  await engine.settled();
  const [failed] = verdictsOf(engine);
  expect(checksOf(failed)).toEqual(['unreadable']);

  card.fails = () => false;
  engine.pause();
  await engine.hosted.retry();
  const [waiting] = verdictsOf(engine);
  expect([waiting.provisional, checksOf(waiting)]).toEqual([true, []]);
  engine.resume();
  await engine.settled();
  expect(verdictsOf(engine).map(({ grade }) => grade)).toEqual(['good']);
});
