import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DEFAULT_THRESHOLDS } from '../../../../src/health/thresholds';
import { isSameVisit } from '../../../../src/model/visit';
import { FORMATS } from '../../../../src/parsers/formats';
import { recmetaFile } from '../../../parsers/phoenix/fixtures';
import { cutCopy, OBS, SITE, stationHours, WET } from './cards';
import { Desk } from './desk';

afterEach(() => vi.unstubAllGlobals());

const gist = (desk) => desk.rows.map(({ grade, note }) => `${grade} ${note}`.trim());
const inFolder = (name, files) => files.map(({ path, bytes }) => ({ path: `${name}/${path}`, bytes }));

test('a visit is a content id and a time', () => {
  const visit = (start, end, id = 'a') => ({ id, span: { start, end } });
  const others = [visit(0, 200), visit(40, 41), visit(0, 100, 'a-copy2'), { id: 'a' }];
  expect(others.map((other) => isSameVisit(visit(0, 100), other))).not.toContain(false);
  expect(
    [visit(99, 200), visit(200, 300), visit(0, 100, 'b')].map((one) => isSameVisit(visit(0, 100), one)),
  ).not.toContain(true);
});

describe.each([
  ['with reloads', (desk) => desk.reload()],
  ['in one sitting', () => {}],
])('%s', (_, between) => {
  async function dropInTurn(...drops) {
    const desk = new Desk();
    for (const [files, note] of drops) {
      between(desk);
      const id = await desk.drop(files);
      if (note) desk.type(id, { note });
    }
    expect(JSON.stringify(desk.storage)).not.toContain('-copy');
    return desk;
  }
  const [morning, evening] = [stationHours(0, 6), stationHours(12, 20)];

  test('two visits of a station are two rows, each with its note', async () => {
    const desk = await dropInTurn([evening, 'late'], [morning, 'early'], [evening]);
    expect(gist(desk)).toEqual(['good early', 'good late']);
  });

  test('dropped together they are a third, and spoil neither', async () => {
    const desk = await dropInTurn([morning, 'early'], [evening, 'late'], [[morning, evening], 'both']);
    desk.reload();
    await desk.drop(morning);
    expect(gist(desk)).toEqual(['good early', 'bad both', 'good late']);
  });

  test('the whole day shows that they were one, and takes both notes', async () => {
    const desk = await dropInTurn([morning, 'early'], [evening, 'late'], [stationHours(0, 24)]);
    expect(desk.rows.map(({ note }) => note.split(' | ').sort())).toEqual([['early', 'late']]);
  });

  test.each([
    ['6D6', OBS],
    ['miniSEED', morning],
  ])('a whole %s file replaces its cut copy, and not the other way round', async (_format, whole) => {
    const desk = await dropInTurn([cutCopy(whole), 'cut'], [whole]);
    expect([gist(desk), desk.engine.recordings().length]).toEqual([['good cut'], 1]);
    between(desk);
    await desk.drop(cutCopy(whole));
    expect(gist(desk)).toEqual(['good cut']);
  });

  test('a sound channel does not replace its Bad site, nor its dead neighbour', async () => {
    for (const first of [Object.values(SITE), [SITE.dead]])
      expect(gist(await dropInTurn([first], [SITE.sound]))).toEqual(['bad']);
  });
});

test('files that go on from an open recording, or fill its gap, join it under the id that it has', async () => {
  const desk = new Desk();
  const ids = [];
  for (const hours of [
    [0, 2],
    [12, 14],
    [14, 16],
    [10, 12],
  ])
    ids.push(await desk.drop(stationHours(...hours)));
  expect(ids.map((id) => id.replace('miniseed-XX.STA', ''))).toEqual(['', '-copy2', '-copy2', '-copy2']);
  desk.engine.close(ids[0]);
  expect(await desk.drop(stationHours(10, 16, 'LHN'))).toBe(ids[1]);
  expect(gist(desk)).toEqual(['good', 'good']);
});

test.each(FORMATS)('a copy of a $title card, whole, takes the place of a cut one', async (format) => {
  const files = await format.sample();
  const largest = files.toSorted((a, b) => b.bytes.length - a.bytes.length)[0];
  const cut = files.map((file) => (file === largest ? { ...cutCopy(file), path: file.path } : file));
  const [desk, alone] = [new Desk(), new Desk()];
  await alone.drop(inFolder('card', files));
  await desk.drop(inFolder('copy', cut));
  await desk.drop(inFolder('card', files));
  const found = ({ engine, rows }) => [
    engine.recordings().map(({ id, findings }) => ({ id, findings })),
    rows[0].grade,
  ];
  expect(found(desk)).toEqual(found(alone));
});

test('one whole file, dropped by itself, mends a site in which it was cut', async () => {
  const desk = new Desk();
  const metadata = recmetaFile(['E1']);
  await desk.drop([metadata, { ...cutCopy(SITE.sound), path: SITE.sound.path }]);
  await desk.drop({ ...SITE.sound, path: SITE.sound.path.split('/').at(-1) });
  const alone = new Desk();
  await alone.drop([metadata, SITE.sound]);
  const found = ({ rows }) => rows.map(({ grade, reasons, contents }) => ({ grade, reasons, contents }));
  expect(found(desk)).toEqual(found(alone));
});

test('a provisional verdict never replaces a final one, nor a final part a provisional whole', async () => {
  const desk = new Desk();
  await desk.drop(Object.values(SITE), { isRead: false });
  desk.reload();
  await desk.drop(SITE.sound);
  expect(desk.rows).toMatchObject([{ provisional: true }]);
  await desk.drop(Object.values(SITE));
  desk.reload();
  await desk.drop(Object.values(SITE), { isRead: false });
  expect(desk.rows).toMatchObject([{ grade: 'bad', provisional: false }]);
});

test('other thresholds improve a verdict with the card at hand, and never by a merge', async () => {
  const [mine, theirs] = [new Desk(), new Desk()];
  const lax = { thresholds: { ...DEFAULT_THRESHOLDS, humidityRisePoints: 70 } };
  await mine.drop(WET);
  await theirs.drop(WET, lax);
  mine.reload();
  expect(mine.merge(theirs.save()).differences).toMatchObject([{ outcome: 'Yours stays: it is the worse' }]);
  expect(gist(mine)).toEqual(['check']);
  await mine.drop(WET, lax);
  expect(gist(mine)).toEqual(['good']);
});

describe('what release 0.1.0 stored', () => {
  /** Its storage, without what it did not know. */
  async function storedBefore(files, note, suffix = '') {
    const desk = new Desk();
    desk.type(await desk.drop(files), { note });
    const entries = Object.entries<string>(desk.storage).map(([key, text]) => {
      const { contents: _, history: __, ...value } = JSON.parse(text);
      return [key + suffix, JSON.stringify({ ...value, recordingId: value.recordingId && value.recordingId + suffix })];
    });
    return Object.fromEntries(entries);
  }

  test("a second copy's row is rejoined, with both notes and the whole one's verdict and envelopes", async () => {
    const whole = await storedBefore(OBS, 'whole', '-copy2');
    const desk = new Desk({ ...(await storedBefore(cutCopy(OBS), 'cut')), ...whole });
    expect(gist(desk)).toEqual(['good cut | whole']);
    expect(JSON.stringify(desk.storage)).not.toContain('-copy');
    expect(Object.values(whole).join()).toContain(desk.record.snapshotOf(desk.rows[0].key).signals[0].top);
    expect(gist(new Desk(whole))).toEqual(['good whole']);
  });

  test('a part does not replace its row, and the whole does', async () => {
    const desk = new Desk(await storedBefore(Object.values(SITE), 'old'));
    await desk.drop(SITE.sound);
    expect(desk.rows).toMatchObject([{ grade: 'bad', contents: undefined }]);
    await desk.drop(Object.values(SITE));
    expect(desk.rows).toMatchObject([{ grade: 'bad', note: 'old', contents: { sampleFiles: 2 } }]);
  });

  test('an edit of its note replaces what its file says', () => {
    const file = readFileSync('test/fixtures/stored/campaign-2.json', 'utf8');
    const stored = JSON.parse(readFileSync('test/fixtures/stored/campaign-storage-1.json', 'utf8'));
    const desk = new Desk(Object.fromEntries(Object.entries(stored).map(([key, one]) => [key, JSON.stringify(one)])));
    desk.type(desk.rows[0], { note: 'Flag found' });
    desk.merge(file);
    expect(desk.rows[0].note).toBe('Flag found');
  });
});
