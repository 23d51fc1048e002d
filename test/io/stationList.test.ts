import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isEventList } from '../../src/io/typed/eventTable';
import { isStationList, stationReadingText } from '../../src/io/typed/stationColumns';
import { parseStationList, readStationList } from '../../src/io/typed/stationList';
import { parseSkew } from '../../src/io/typed/stationValues';
import { syncText } from '../../src/model/station';
import { FDSN_TEXT, USGS_CSV } from '../support/eventLists';
import { holds } from '../support/property';
import { STATION_LISTS } from './stationLists';

const read = (text, changes = {}) => {
  const list = parseStationList(text, 'list.csv');
  const reading = { ...list.reading, ...changes };
  return { ...readStationList(list, reading), guesses: list.guesses, how: stationReadingText(list.table, reading) };
};
const placesOf = ({ rows }) =>
  rows.map(({ facts: { station, position, elevationM } }) => [
    station,
    ...[position?.latitude, position?.longitude, elevationM].map((value) => Number(value?.toFixed(6))),
  ]);
const PLACES = [
  ['OBS01', 54.33, -30.2, -2950],
  ['OBS02', -4.5, 8.25, -1381],
];

test.each(Object.entries(STATION_LISTS))('the list "%s" is recognised, and gives the same stations', (_, text) => {
  expect([isStationList(text), isEventList(text, 'list.csv')]).toEqual([true, false]);
  expect(read(text).problems).toEqual([]);
  expect(placesOf(read(text))).toEqual(PLACES);
});

test('what the list does not say is told, and can be said otherwise', () => {
  expect(read(STATION_LISTS.ours)).toMatchObject({ guesses: [], how: '' });
  const { guesses, how } = read(STATION_LISTS.kilometres);
  expect([guesses, how]).toEqual([[expect.stringMatching(/“Elevation”.*kilometres/)], 'Read “Name” as station.']);
  expect(read(STATION_LISTS.kilometres, { unit: 'm' }).rows[0].facts.elevationM).toBe(-2.95);
  const beach = read('station,elevation\nA,2.5\nB,4\n');
  expect([beach.rows[0].facts.elevationM, beach.guesses]).toEqual([2.5, [expect.stringMatching(/read as metres/)]]);
  expect(read('station,elevation_m\nA,1.381\n')).toMatchObject({
    guesses: [],
    rows: [{ facts: { elevationM: 1.381 } }],
  });
  const bare = read('OBS01 54.33 -30.2 -2950\nOBS02 -4.5 8.25 -1381\n');
  expect([placesOf(bare), bare.guesses]).toEqual([PLACES, [expect.stringMatching(/by their order/)]]);
  expect(read('serial,start\n1,3/6/2025\n').guesses).toEqual(['3/6/2025 was read with the day first.']);
  expect(read('serial,start\n1,3/6/2025\n2,3/16/2025\n').rows[0].start).toBe(Date.UTC(2025, 2, 6) * 1000);
});

test('a cell that cannot be read is named by its line, and the rest of its row is kept', () => {
  const { rows, problems } = read(
    'Cruise: MSM 123\nserial,network,station,lat,lon,seismometer,hydrophone\n7,XOX,A,95,3,Trillium Compact 120,n/a\n8,,B,,,hti-04-3m,my/h.resp\n,XO,,1,2\n',
  );
  expect(rows.map(({ facts }) => facts)).toEqual([
    { cruise: 'MSM 123', station: 'A', seismometer: 'trillium-compact-120' },
    { cruise: 'MSM 123', station: 'B', hydrophone: 'my/h.resp' },
  ]);
  expect(problems).toEqual([
    expect.stringMatching(/^Line 3, network “XOX”/),
    expect.stringMatching(/^Line 3, position.*at most 90°/),
    'Line 4, seismometer “hti-04-3m”: hti-04-3m is no seismometer.',
    'Line 5 has no serial or station.',
  ]);
  expect(read('lat,lon\n1,2\n').problems).toEqual(['No column is headed “serial” or “station”.']);
  expect(() => read(`station,network\n${'A,XO\n'.repeat(5001)}`)).toThrow('over 5,000 rows');
});

test('a skew needs its unit and its time, in one cell or in two', async () => {
  const skew = { skewUs: -77_263, timeUs: Date.UTC(2025, 5, 4, 6, 40) * 1000 };
  for (const text of [
    'serial,skew_ms,skew_time\n1,-77.263,2025-06-04T06:40:00Z',
    'serial;Skew;Skew date;Skew time\n1;-0,077263 s;04.06.2025;06:40',
    'serial,skew\n1,-77263 µs at 2025-06-04 08:40 +02:00',
  ])
    expect(read(text).rows[0].facts.skew).toEqual(skew);
  for (const text of ['serial,skew,skew_time\n1,77,2025-06-04', 'serial,skew_ms\n1,77'])
    expect(read(text)).toMatchObject({ rows: [{ facts: {} }], problems: [expect.stringContaining('with its unit')] });
  const sync = fc.record({ skewUs: fc.integer(), timeUs: fc.nat().map((second) => second * 1e6) });
  await holds(sync, (one) => expect(parseSkew(syncText(one)).value).toEqual({ ...one }), 200);
});

test.each([
  USGS_CSV,
  FDSN_TEXT,
  'start,end,note,recording\n2024-05-10T12:05:00Z,,shot,OBS01\n',
  'time,station,note\n2024-05-10 12:05,OBS01,levelled\n',
  'Time,Name,Latitude,Longitude,Depth\n2024-05-10 12:05,shot 1,54,3,8\n',
  'name,height\nAda,1.7\n',
  'The station was fine.\nIts latitude is unknown.\n',
])('markers, earthquakes and notes are no station list: %#', (text) => {
  expect(isStationList(text)).toBe(false);
});
