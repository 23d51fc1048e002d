import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMarkerCsv, readMarkers } from '../../../src/app/features/markers/markerCsv';
import { readingText } from '../../../src/app/features/markers/reading';
import { parseTable } from '../../../src/io/typed/table';
import { holds } from '../../support/property';

const utc = (text) => Date.parse(`${text}Z`) * 1000;
const MAULE = utc('2010-02-27T06:34:11');
const parse = (text, axis = 'time') => parseMarkerCsv(text, axis, () => false);

test.each([
  ['Date,Arrival time,Phase\n2010-02-27,06:34:11,P', 'P'],
  ['Date,UTC,Note\n2010-02-27,06:34:11,Maule', 'Maule'],
  ['Date,Time (hh:mm:ss)\n2010-02-27,06:34:11', ''],
  ['Phase,Uhr,Wann\nP,06:34:11,27.02.2010', 'P'],
  ['Date,Local time,UTC,What\n2010-02-27,03:34:11,06:34:11,P', 'P'],
  ['Date,Duration,Onset\n2010-02-27,00:03:00,06:34:11', ''],
  ['Date,Time,Station,Remarks\n27-Feb-2010,06:34:11,OBS07,felt', 'OBS07, felt'],
  ['Time,Phase,Comment,Depth\n2010-02-27 06:34:11,P,felt,35', 'P, felt'],
  ['Date,Time\n"Feb 27, 2010",6:34:11 AM', ''],
  ['Date,Time,AM/PM\n2/27/2010,6:34:11,AM', ''],
  ['Date,Time\n2010-02-27 00:00:00,06:34:11', ''],
  ['Date,Arrival\n2010-02-27,2010-02-27T06:34:11Z', ''],
  ['Date,Time (hhmmss)\n20100227,063411', ''],
  ['Date,hhmmss\n20100227,63411', ''],
  ['Date;Time (hh:mm)\n40236;0,2737384259', ''],
  ['epoch,label\n1267252451,P', 'P'],
  ['Date,Time (UTC-3)\n2010-02-27,03:34:11', ''],
  ['Date,Time,Zone\n2010-02-27,03:34:11,-03:00', ''],
  ['Year,Month,Day,Hour,Minute,Second,Mag,Region\n2010,2,27,6,34,11.0,8.8,Maule', 'M 8.8 Maule'],
  ['Day,Month,Year,Time,Event\n27,Feb,2010,06:34:11,Maule', 'Maule'],
  ['Year,Month,Day,Hour,Minute,Second\n2010.0,2.0,27.0,6.0,34.0,1.1E+01', ''],
  ['yy,mm,dd,hh,mm,ss\n10,02,27,06,34,11', ''],
  ['Year,Julian day,Time\n2010,58,06:34:11', ''],
  ['Date,Time,Sec,Phase\n2010-02-27,06:34,11.0,P', 'P'],
  ['Date,Hr,Min,Sec\n2010-02-27,6,34,11', ''],
  ['Año;Mes;Día;H;M;S;Lugar\n2010;2;27;6;34;11,0;Maule', 'Maule'],
  ['2010,2,27,6,34,11,Maule', 'Maule'],
  ['Picks, leg 2\nMade on board,,\n\nDate,Time,Phase\n,,\n2010-02-27,06:34:11,P', 'P'],
  ['Note;Time\nMaule, Chile;2010-02-27 06:34:11', 'Maule, Chile'],
  ['2010-02-27 06:34:11,a;b', 'a;b'],
  ['Time,Mag\n2010-02-27 06:34:11,8', 'M 8'],
  ['time, note\n2010-02-27 06:34:11, "Maule, ""Chile"""', 'Maule, "Chile"'],
  [
    'time,latitude,mag,magType,net,updated,place\n2010-02-27T06:34:11Z,-36,8.8,mww,us,2022-01-01T00:00:01Z,Maule',
    'M 8.8 Maule',
  ],
])('%j is read without a question', (text, note) => {
  expect(parse(text)).toMatchObject({ rows: [{ start: MAULE, end: MAULE, note }], badLines: [], doubts: [] });
});

test.each([
  ['Start date,Start time,End date,End time\n2010-02-27,06:34:11,2010-02-28,07:00', '28T07:00'],
  ['EndTime,EndDate,StartTime,StartDate\n07:00,28-Feb-2010,06:34:11,27-Feb-2010', '28T07:00'],
  ['Date,From,To\n2010-02-27,06:34:11,07:00', '27T07:00'],
  ['Date,Start,End\n2010-02-27,06:34:11,00:10', '28T00:10'],
  ['Year,Month,Day,Start time,Stop time\n2010,2,27,06:34:11,07:00', '27T07:00'],
  ['2010-02-27,06:34:11,2010-02-28,07:00', '28T07:00'],
])('%j is a span', (text, end) => {
  expect(parse(text)).toMatchObject({ rows: [{ start: MAULE, end: utc(`2010-02-${end}`), note: '' }], doubts: [] });
});

test.each([
  ['Date,Time\n01/02/2024,06:34', 'with the day or with the month first'],
  ['Time\n13/02/2024 06:34\n02/14/2024 06:34', 'Some dates have the day first'],
  ['Year,Month,Day,Note\n2010,2,27,Maule', 'midnight would be taken'],
  ['Date,Was\n2010-02-27,06h34', 'midnight would be taken'],
  ['Year,Month,Day,h,Region\n2010,2,27,22,Maule', 'midnight would be taken'],
  ['Date,Time (s)\n2010-02-27,23651', 'Time (s) has plain numbers'],
  ['Date,Local time\n2010-02-27,03:34', 'may be local'],
  ['Date,Time (CEST)\n2010-02-27,03:34', 'may be local'],
  ['Date,Time,Zone\n2010-02-27,03:34,CLST', 'may be local'],
  ['All in UTC-3\nDate,Time\n2010-02-27,03:34', 'The title names the zone UTC-3'],
  ['Date,P,S\n2010-02-27,06:34,06:35', 'also times in S'],
  ['Deployed,Recovered\n2010-02-27 06:34,2010-03-27 06:35', 'Is Recovered the end'],
  ['Time,Picked\n2010-02-27 06:34,2010-03-01 12:00', 'also times in Picked'],
  ['time,E1 (V)\n2010-02-27T06:34:11Z,0.25', 'as a file of samples does'],
])('%j raises a question', (text, doubt) => {
  const { rows, doubts } = parse(text);
  expect([rows.length > 0, doubts]).toEqual([true, [expect.stringContaining(doubt)]]);
});

test('a time of day that is blank or cannot be read never becomes midnight', () => {
  for (const heading of ['Arrival time', 'Wann'])
    expect(parse(`Date,${heading}\n2010-02-27,06:34\n2010-02-27,\n2010-02-27,noon\n2010-02-27,07:00`).badLines).toEqual(
      [3, 4],
    );
  expect(parse('Date,Hour,Min,Sec\n2010-02-27,,1,1\n2010-02-27,1,,1\n2010-02-27,1,1,').badLines).toEqual([2, 3, 4]);
  expect(parse('Date,Time\n2010-02-27,6 past').rows).toEqual([]);
});

test('a heading that spells out the order of day and month is what is proposed', () => {
  expect(parse('Date (dd/mm/yyyy),Time\n01/02/2024,12:00').rows[0].start).toBe(utc('2024-02-01T12:00'));
});

test('rows without headings may each have an end or not', () => {
  expect(parse('2010-02-27 06:34:11,P\n2010-02-27 06:34:11,2010-02-27 07:00,S').rows).toMatchObject([
    { end: MAULE, note: 'P' },
    { end: utc('2010-02-27T07:00'), note: 'S' },
  ]);
});

test.each([
  ['Nr,Wann,Was\n1,2010-02-27 06:34:11,P\n2,2010-02-27 06:34:11,S', ['1, P', '2, S']],
  ['2010-02-27,06:34:11,P\n2010-02-27 06:34:11,3 cows', ['P', '3 cows']],
  ['Date,Time,Note\n2010-02-27,2010-02-27 06:34:11,P\n2010-02-27,06:34:11,12:00', ['P', '12:00']],
])('%j gives the markers that it gave in the first release', (text, notes) => {
  expect(parse(text)).toMatchObject({ rows: notes.map((note) => ({ start: MAULE, end: MAULE, note })), doubts: [] });
});

test('a reading is told in words, and can be changed', () => {
  const { list, reading } = parse('Date,Arrival time,Phase,Depth\n01/02/2024,12:00,P,35');
  expect(readingText(list, reading)).toBe('Time from Date and Arrival time; note from Phase; Depth left out.');
  const changed = { ...reading, order: 'day', zone: '+02:00', roles: ['start', 'start', 'note', 'note'] };
  expect(readMarkers(list, changed).rows).toMatchObject([{ start: utc('2024-02-01T10:00'), note: 'P, Depth 35' }]);
});

test('a stray quote costs no row', () => {
  expect(parseTable('1,"Big" one\n2,"open\n3,"a, b"\n4,c')).toEqual(
    [
      ['1', '"Big" one'],
      ['2', '"open'],
      ['3', 'a, b'],
      ['4', 'c'],
    ].map((cells, i) => ({ line: i + 1, cells })),
  );
});

test('a file of samples is refused for its length', () => {
  expect(() => parse('2010-02-27T06:34:11Z,1\n'.repeat(100_000))).toThrow('20,000 rows or more');
  expect(() => parse('\n'.repeat(2_000_000))).toThrow('over a million lines');
});

test('neither the order of the columns nor how the file was saved changes a marker', () =>
  holds(
    fc.record({
      times: fc.array(fc.integer({ min: 0, max: 2e9 }), { minLength: 1 }),
      order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      separator: fc.constantFrom(',', ';', '\t', '|'),
      newline: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
      title: fc.constantFrom([], ['Picks; leg 2, on board']),
    }),
    ({ times, order, separator, newline, title }) => {
      const cellsOf = (time) => [...new Date(time * 1000).toISOString().split('T'), '"P, or; S"'];
      const lines = [['Tag', 'Um', 'Was'], ...times.map(cellsOf)].map((cells) =>
        order.map((i) => cells[i]).join(separator),
      );
      expect(parse([...title, ...lines].join(newline))).toMatchObject({
        rows: times.map((time) => ({ start: time * 1e6, note: 'P, or; S' })),
        badLines: [],
      });
    },
    200,
  ));
