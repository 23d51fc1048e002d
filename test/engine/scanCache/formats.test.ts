import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../../src/parsers/formats';
import { TINY } from '../../support/engine';
import { caseFiles, caseNames } from '../../support/sharedCases';
import { archiveOf, MemoryStore, moved, scan, shownBy } from './fixtures';

const SMALL_PARTS = { partBytes: () => 40_000, chunkBytes: 9000, jobPieces: 3 };
/** It sorts first, and so changes the id of every other file. */
const STRANGER = { path: 'A note.txt', bytes: 'Recovered in fair weather.' };

/** Scans files, then the same files elsewhere with what was kept and without. */
async function scanTwice(files, tuning) {
  const store = new MemoryStore();
  const options = { formats: FORMATS, tuning, workers: 3 };
  const first = await scan(files, archiveOf(store), options);
  const elsewhere = [STRANGER, ...moved(files, 'Cruise 7/copy (2)')];
  const again = await scan(elsewhere, archiveOf(store), options);
  const decoded = again.decoded.length;
  expect(await shownBy(again)).toEqual(await shownBy(await scan(elsewhere, undefined, options)));
  return { first: first.decoded.length, again: decoded };
}

describe.each(FORMATS)('$id', (format) => {
  let made;
  const sampleOf = () => (made ??= format.sample());

  test('its sample, moved, shows what a fresh scan does without decoding anything', async () => {
    const { first, again } = await scanTwice(await sampleOf(), SMALL_PARTS);
    expect(first).toBeGreaterThan(1);
    expect(again).toBe(0);
  });

  test.each(caseNames(format.id))('so does case %s, in tiny parts', async (name) => {
    const files = caseFiles(format.id, name).map((file) => ({ ...file, path: `card/${file.path}` }));
    const bytes = files.reduce((sum, file) => sum + file.bytes.length, 0);
    expect((await scanTwice(files, bytes < 100_000 ? TINY : SMALL_PARTS)).again).toBe(0);
  });

  test('what is kept of its sample is the same whatever its folder and its files’ ids', async () => {
    const keptOf = async (files) => {
      const store = new MemoryStore();
      await scan(files, archiveOf(store), { formats: FORMATS });
      const results = [...store.pages.values()].flatMap((page) => page.results);
      return new Map(results.map((one) => [`${one.files[0].path} ${one.from} ${one.variant}`, one]));
    };
    const sample = await sampleOf();
    const kept = await keptOf(sample);
    expect(kept.size).toBeGreaterThan(0);
    expect(await keptOf([STRANGER, ...moved(sample, 'Elsewhere')])).toEqual(kept);
  });
});

test('overlaps are trimmed as in a fresh scan', async () => {
  const sample = await FORMATS.find(({ id }) => id === 'miniseed').sample();
  const largest = sample.reduce((a, b) => (b.bytes.length > a.bytes.length ? b : a));
  const files = [...sample, { path: `${largest.path}.copy`, bytes: largest.bytes.slice(4096, 40_960) }];
  const { engine } = await scan(files, undefined, { formats: FORMATS });
  expect(engine.recordings().flatMap(({ findings }) => findings.map(({ kind }) => kind))).toContain('overlap');
  expect((await scanTwice(files, SMALL_PARTS)).again).toBe(0);
});
