import fc from 'fast-check';
import { expect, test } from 'vitest';
import { markerCsv, parseMarkerCsv } from '../../../src/app/features/markers/markerCsv';
import { markerSpan, ownSpan, parseMarker } from '../../../src/model/marker';
import stored from '../../fixtures/stored/marker-1.json';
import { holds } from '../../support/property';

const utc = (text) => Date.parse(`${text}Z`) * 1000;
const QUAKE = utc('2024-05-10T12:03:11.250');
const inMay = (time) => time >= utc('2024-05-01T00:00') && time < utc('2024-06-01T00:00');
const parse = (text, axis = 'time') => parseMarkerCsv(text, axis, inMay);

test('markers come back from their file as they were, and no note can become a formula', () => {
  const note = fc.array(fc.constantFrom('a', 'é', ' b', ',', ';', '\t', '"', '\n', '=', '-', '@', '|', '#', '1'));
  const row = fc
    .tuple(fc.constantFrom('time', 'frames'), fc.integer(), fc.nat(3), note, fc.constantFrom(undefined, '=id'))
    .map(([axis, at, length, letters, recording]) => {
      const start = axis === 'time' ? at * 1_000_003 : at / 7;
      return { axis, start, end: start + length, note: letters.join('').trim(), recording };
    });
  return holds(
    fc.array(row),
    (rows) => {
      const text = markerCsv(rows);
      expect(parse(text.slice(1))).toEqual(expect.objectContaining({ rows, badLines: [], doubts: [] }));
      expect(text).not.toMatch(/(Z,[^,"\r]*,"?|[;\t\n])[=@]/);
    },
    200,
  );
});

test.each([
  ['plain times', '2024-05-10 12:03:11.25\n', ''],
  ['no headings', '2024-05-10T12:03:11.250Z,Crete,felt\n', 'Crete, felt'],
  ['unknown headings', 'Was,Wann\nCrete,2024/05/10 12:03:11.25\n', 'Crete'],
  ['a German spreadsheet', 'Start;End;Note\r\n10.05.2024 12:03:11,25;;"Crete; felt"\r\n;;\r\n', 'Crete; felt'],
  ['the same without headings', '10.05.24 12:03:11,25;Crete, felt\r\n', 'Crete, felt'],
  ['a decimal comma in a lone column', 'Time\r\n10.05.2024 12:03:11,25\r\n', ''],
  ['an American spreadsheet', 'time,note\r\n5/10/2024 12:03:11.25 PM,"Crete, ""felt"""\r\n', 'Crete, "felt"'],
  ['a British one', 'time,note\r10/05/2024 12:03:11.25,Crete\r', 'Crete'],
  ['a count of days', 'sep=;\ntime;note\n45422,5022135417;Crete\n', 'Crete'],
  ['date and time apart', 'Date\tTime (UTC)\tRegion\n2024-05-10\t12:03:11.25\tCrete\n', 'Crete'],
  ['an offset and a comment', '# from the bulletin\n\n2024-05-10T15:03:11.25+03:00\n', ''],
  [
    'the USGS',
    'time,latitude,mag,updated,place\n2024-05-10T12:03:11.250Z,35,4.5,2024-07-01T00:00:00Z,"Crete, Greece"',
    'M 4.5 Crete, Greece',
  ],
  [
    'an FDSN service',
    '#EventID | Time | Magnitude | EventLocationName\n1|2024-05-10T12:03:11.25|4.5|CRETE, GREECE\n',
    'M 4.5 CRETE, GREECE',
  ],
])('a list is read as written by %s', (_, text, note) => {
  expect(parse(text)).toMatchObject({ rows: [{ start: QUAKE, end: QUAKE, axis: 'time', note }], badLines: [] });
});

test('one date that fits only one way round decides for the file, and a guess is owned up to', () => {
  const decided = parse('5/10/2024 0:00\n25/10/2024 0:00');
  expect([decided.rows[0].start, decided.doubts]).toEqual([utc('2024-10-05T00:00'), []]);
  expect(parse('10/5/2024 0:00')).toMatchObject({
    reading: { order: 'day' },
    doubts: [expect.stringContaining('day or with the month')],
  });
});

test('lines without a time are named, and the others kept', () => {
  const { rows, badLines } = parse(
    'time,note\n2024-02-30 1:00,a\n2024-05-10,"two\nlines"\n03:11.2,b\n2024-05-10 25:00,"c',
  );
  expect([rows.length, badLines]).toEqual([1, [2, 5, 6]]);
});

test('bare numbers are frames on an axis of frames', () => {
  expect(parse('start,end\n45422,45430.5', 'frames').rows).toMatchObject([
    { axis: 'frames', start: 45_422, end: 45_430.5 },
  ]);
  expect(parse('12\n40.5,glitch', 'frames').rows).toMatchObject([{ start: 12 }, { start: 40.5, note: 'glitch' }]);
});

test('a marker stays with its samples on either clock', () => {
  const recording = { axis: 'time', correction: [{ from: QUAKE - 1e9, to: QUAKE - 1e9 + 500, scale: 1.000001 }] };
  const shared = { start: QUAKE, end: QUAKE + 1, note: '' };
  const own = { ...ownSpan(shared, recording, 'utc'), recording: 'x', note: '' };
  for (const marker of [shared, own]) {
    expect(markerSpan(marker, recording, 'utc')).toEqual({ start: QUAKE, end: QUAKE + 1 });
    expect(markerSpan(marker, recording, 'instrument').start).toBe(QUAKE - 1500);
  }
  expect(markerSpan(shared, { axis: 'frames', correction: [] }, 'utc')).toBeUndefined();
});

test('a stored marker of version 1 opens whole, and a damaged one not at all', () => {
  expect({ version: 1, ...parseMarker(stored) }).toEqual(stored);
  expect(parseMarker({ ...stored, end: null })).toBeUndefined();
});
