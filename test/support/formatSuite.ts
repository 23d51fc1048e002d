import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { baseName, parentPath } from '../../src/io/inputFile';
import { seededRandom } from '../../src/signal/synthetic';
import { rowsOf, scanFiles, TINY } from './engine';
import { caseFiles, caseNames, hasCases, WITHOUT_CASES } from './sharedCases';

const APPLE_DOUBLE = Uint8Array.from({ length: 4096 }, (_, i) => [0, 5, 0x16, 7, 0, 2][i] ?? 0);
const CUTS_AT_EACH_END = 70;
const CUTS_BETWEEN = 120;

function digest(numbers) {
  const bytes = typeof numbers[0] === 'bigint' ? numbers.join() : Float64Array.from(numbers);
  return createHash('sha1').update(bytes).digest('hex');
}

/** All that a user could tell two readings apart by. With `renamed`, wording that holds names is left out. */
async function outcome(files, options, { renamed = false } = {}) {
  const engine = await scanFiles(files, options);
  const recordings = [];
  for (const recording of engine.recordings()) {
    const channels = [];
    for (const { id, rate, stats } of recording.channels) {
      const { times, values } = await rowsOf(engine, recording, id, { units: 'stored' });
      expect(values.length, `samples of ${id}`).toBe(stats.samples);
      channels.push({ id, rate, min: stats.min, max: stats.max, times: digest(times), values: digest(values) });
    }
    const findings = recording.findings.map(({ kind, severity, count, channels, message }) =>
      [kind, severity, count, channels.join(), renamed ? '' : message].join(' '),
    );
    recordings.push({ id: recording.id, channels, findings: findings.sort() });
  }
  return { recordings: recordings.sort((a, b) => (a.id < b.id ? -1 : 1)), skipped: engine.skipped().length };
}

function testCopies(filesOf, traits) {
  const same = async (change, options, how) => {
    const original = await outcome(filesOf(), undefined, how);
    expect(original.recordings.length).toBeGreaterThan(0);
    expect(await outcome(change(filesOf()), options, how)).toEqual(original);
  };
  const moved = (move) => (files) => files.map((file, i) => ({ ...file, path: move(file.path, i) }));

  test('in a renamed and nested folder, with litter', () =>
    same((files) => [
      ...moved((path) => `Cruise 7/backup (2)/copy of ${path.includes('/') ? path : `card/${path}`}`)(files).flatMap(
        (file) => [file, { path: `${parentPath(file.path)}/._${baseName(file.path)}`, bytes: APPLE_DOUBLE }],
      ),
      { path: 'Cruise 7/.DS_Store', bytes: APPLE_DOUBLE },
    ]));

  test('in tiny parts on three workers', () => same((files) => files, { tuning: TINY, workers: 3 }));

  if (!traits.caseMatters)
    test('in other letter case', async () => {
      await same(
        moved((path) => path.toUpperCase()),
        undefined,
        { renamed: true },
      );
      await same(
        moved((path) => path.toLowerCase()),
        undefined,
        { renamed: true },
      );
    });

  // Ties between equal records go by path, so the new names keep their order.
  if (traits.namesIgnored)
    test('under meaningless names', () =>
      same(
        (files) =>
          moved((_, i) => `card/${String(i + 1).padStart(4, '0')}.dat`)(
            files.toSorted((a, b) => (a.path < b.path ? -1 : 1)),
          ),
        undefined,
        { renamed: true },
      ));
}

function cutLengths(size) {
  const random = seededRandom(size);
  const lengths = [
    ...Array.from({ length: CUTS_AT_EACH_END }, (_, i) => [i, size - 1 - i]).flat(),
    ...Array.from({ length: CUTS_BETWEEN }, () => Math.floor(random() * size)),
  ];
  const all = process.env.TRACEDROP_EVERY_CUT ? Array.from({ length: size }, (_, i) => i) : lengths;
  return [...new Set(all)].filter((length) => length >= 0 && length < size);
}

function testCuts({ files, cuts }) {
  for (const { path, borders = [], expected } of cuts)
    test(`${baseName(path)} cut at any byte`, async () => {
      const whole = files.find((file) => file.path === path).bytes;
      const clean = await scanFiles(files);
      const [cleanRecording] = clean.recordings();
      const cleanRows = new Map();
      for (const { id } of cleanRecording.channels) cleanRows.set(id, await rowsOf(clean, cleanRecording, id));

      const nearBorders = borders.flatMap((at) => [at - 1, at, at + 1]).filter((at) => at >= 0 && at < whole.length);
      for (const length of new Set([...cutLengths(whole.length), ...nearBorders])) {
        const where = `cut to ${length} of ${whole.length} bytes`;
        const engine = await scanFiles(
          files.map((file) => (file.path === path ? { path, bytes: whole.slice(0, length) } : file)),
        );
        const [recording] = engine.recordings();
        const want = expected(length);
        if (want === 'skipped') {
          expect(
            engine.skipped().map((file) => file.path),
            where,
          ).toContain(path);
          continue;
        }
        expect(recording, where).toBeDefined();
        const kinds = recording.findings.map(({ kind }) => kind);
        expect(kinds, where).not.toContain('unreadable');
        expect(kinds, where).toEqual(expect.arrayContaining(want.findings ?? []));
        for (const kind of want.absent ?? []) expect(kinds, where).not.toContain(kind);
        for (const [id, count] of Object.entries(want.samples)) {
          const listed = recording.channels.some((channel) => channel.id === id);
          const { values } = listed ? await rowsOf(engine, recording, id) : { values: [] };
          expect(values.length, `${id} ${where}`).toBe(count);
          expect(digest(values), `${id} ${where}`).toBe(digest(cleanRows.get(id).values.slice(0, count)));
        }
      }
    });
}

/**
 * The test that every format must pass: on its own fixtures, its sample, and its conformance cases where they are.
 *
 * - `traits`: `namesIgnored` if files are known by content alone; `caseMatters` if letter case in names does.
 * - `fixtures`: by name, `{ files, cuts }`. A cut is `{ path, borders, expected }`, where `path` holds the last samples
 *   and `borders` are offsets worth trying. `expected(length)` gives `'skipped'`, or `{ samples, findings, absent }`:
 *   how many of each channel's first samples are left, and the kinds that must and must not be reported.
 */
export function testFormat(format, traits, fixtures) {
  for (const [name, fixture] of Object.entries(fixtures))
    describe(`${format.id} ${name}`, () => {
      testCopies(() => fixture.files, traits);
      if (fixture.cuts) testCuts(fixture);
    });

  test(`the sample of ${format.id} opens whole, and each of its files can be inspected`, async () => {
    const engine = await scanFiles(await format.sample());
    expect(engine.skipped()).toEqual([]);
    expect(engine.recordings().length).toBeGreaterThan(0);
    for (const { id, format: found, channels, documents } of engine.recordings()) {
      expect(found).toBe(format.id);
      expect(channels.filter(({ main, stats }) => main && stats.min < stats.max).length).toBeGreaterThan(0);
      for (const document of documents)
        expect((await engine.inspector.document(id, document.id)).kind).toBe(document.kind);
      for (const { path, size } of (await engine.inspector.files(id)).slice(0, 20)) {
        const page = await engine.inspector.structures(id, path, 0);
        for (const offset of [0, ...(page?.rows.slice(0, 3).map(({ place }) => place.offset) ?? [])])
          for (const field of (await engine.inspector.structureAt(id, path, offset))?.fields ?? [])
            expect(field.offset + field.length, `${path} ${field.name}`).toBeLessThanOrEqual(size);
      }
    }
  });

  if (!hasCases) test.skip(`${format.id} cases, ${WITHOUT_CASES}`, () => {});
  for (const name of caseNames(format.id))
    describe(`${format.id} case ${name}`, () => testCopies(() => caseFiles(format.id, name), traits));
}
