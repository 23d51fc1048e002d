import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isEventList, MAX_EVENTS } from '../../src/io/typed/eventTable';
import { isoTime } from '../../src/model/time';
import { readEventList } from '../../src/parsers/eventList';
import { holds } from '../support/property';
import { FDSN_TEXT, KEPT_BY_HAND, QUAKE_ML, USGS_CSV } from '../support/eventLists';

const us = (iso: string) => Date.parse(iso) * 1000;
const EVENTS = [
  {
    time: us('2025-06-03T13:12:00.250Z'),
    latitude: 54.62,
    longitude: -30.31,
    depthKm: 8,
    magnitude: 3.9,
    place: 'Ridge, north',
  },
  {
    time: us('2025-06-14T02:03:04Z'),
    latitude: -17.5,
    longitude: 179.25,
    depthKm: 560.5,
    magnitude: 6.1,
    place: 'Fiji',
  },
];
const near = EVENTS.map((event) => ({
  ...event,
  latitude: expect.closeTo(event.latitude, 9),
  longitude: expect.closeTo(event.longitude, 9),
}));

test.each([
  ["the USGS's CSV", USGS_CSV],
  ['FDSN text', FDSN_TEXT],
  ['QuakeML', QUAKE_ML],
  ['a spreadsheet with a title, a zone and minutes of arc', KEPT_BY_HAND],
  [
    'CRLF, capitals and empty rows',
    USGS_CSV.replace(/^.*/, (line) => `${line.toUpperCase()}\n,,`).replaceAll('\n', '\r\n'),
  ],
  [
    'columns set apart by spaces',
    '# time lat lon depth mag place\n2025-06-03 13:12:00.25  54.62 -30.31 8 3.9 Ridge, north\n2025-06-14 02:03:04 -17.5 179.25 560.5 6.1 Fiji\n',
  ],
  [
    'a column for each part of the time, metres, and longitudes to 360',
    'yr,mo,dy,hr,mn,sec,lon,lat,depth_m,M,comment\n2025,6,3,13,12,0.25,329.69,54.62,8000,3.9,"Ridge, north"\n2025,6,14,2,3,4,179.25,-17.5,560500,6.1,Fiji',
  ],
  [
    'the month first, and metres that no heading names',
    'Origin time\tEvent Latitude\tEvent Longitude\tDepth\tMw\tmb\tLocation\n6/3/2025 1:12:00.25 PM\t54.62\t-30.31\t8000\t\t3.9\tRidge, north\n6/14/2025 2:03:04 AM\t-17.5\t179.25\t560500\t6.1\t5.9\tFiji',
  ],
])('%s gives the same events', (_, text) => {
  expect(isEventList(text, 'list.txt')).toBe(true);
  expect(readEventList(text).events).toMatchObject(near);
});

test.each([
  ['stations', 'Latitude,Longitude,Elevation,Name\n64.6,-17.1,1.381,DYJN'],
  ['stations with dates', 'Station,Deployed,Lat,Lon,Depth\nOBS01,2025-06-03 07:00,54.3,-30.2,2950'],
  ['named places', 'Name,Start,Lat,Lon,Depth\nOBS01,2025-06-03 07:00,54.3,-30.2,2950'],
  ["a ship's track", 'time,lat,lon,speed,depth\n2025-06-03 07:00,54.3,-30.2,9,2950'],
  ['markers', 'start,end,note,recording\n2025-06-03T07:00:00Z,,lat,'],
  ['StationXML', '<FDSNStationXML><Source>quakeml</Source>'],
])('a list of %s is no list of events', (_, text) => {
  expect(isEventList(text, 'list.csv')).toBe(false);
});

test('times and places alone are events only if the file is called so', () => {
  const text = 'time,lat,lon (W)\n2025-06-03 13:12,54.62,30.31';
  expect([isEventList(text, 'gps.csv'), isEventList(text, 'Events.csv')]).toEqual([false, true]);
  expect(readEventList(text).events).toMatchObject([
    { time: us('2025-06-03T13:12Z'), latitude: 54.62, longitude: -30.31 },
  ]);
});

test('dates that fit both ways go by the recorded time, or are refused', () => {
  const text = 'time,lat,lon,mag\n3/6/2025 13:12,54,-30,4';
  expect(() => readEventList(text)).toThrow('such as 3/6/2025 13:12, fit with the day or with the month first');
  const { events, notes } = readEventList(text, [{ start: us('2025-06-01'), end: us('2025-06-09') }]);
  expect([events[0]!.time, notes]).toEqual([us('2025-06-03T13:12Z'), ['Dates have the day first.']]);
});

test('lines that cannot be read are named, and the rest kept', () => {
  const { events, notes } = readEventList(
    `${USGS_CSV}2025-06-31T00:00:00Z,1,2,3,4\n2025-06-15T00:00:00Z,91,2,3,4\n2025-06-15,1,2,3,4`,
  );
  expect(events).toMatchObject(EVENTS);
  expect(notes).toEqual(['No date with a time of day, latitude and longitude could be read in lines 4, 5 and 6.']);
});

test('QuakeML that is cut short keeps its whole events, and a withdrawn event is left out', () => {
  const cut = readEventList(QUAKE_ML.slice(0, QUAKE_ML.indexOf('560500')));
  expect(cut.events).toMatchObject([EVENTS[0]]);
  expect(cut.notes[0]).toMatch(/cut short at line \d+/);
  expect(readEventList(QUAKE_ML.replace('>earthquake<', '>not existing<'))).toMatchObject({
    events: [EVENTS[0]],
    notes: [],
  });
});

test.each([
  ['time,latitude,longitude,mag\n', 'it lists no event'],
  ['time,latitude,mag\n2025-06-03 13:12,54,4', 'no column is headed longitude'],
  ['Local time,lat,lon,mag\n2025-06-03 13:12,54,-30,4', 'its times may be local'],
  [`time,lat,lon,mag\n${'1,1,1,1\n'.repeat(MAX_EVENTS + 1)}`, 'it has over 50,000 events'],
])('refusal %#', (text, cause) => {
  expect(() => readEventList(text)).toThrow(cause);
});

test('any events come back, whatever the separator and the order of columns', () => {
  const part = (min: number, max: number, per: number) =>
    fc.integer({ min: min * per, max: max * per }).map((n) => n / per);
  const event = fc.record({
    time: fc.integer({ min: 0, max: 2e15 }),
    latitude: part(-90, 90, 1e4),
    longitude: part(-180, 180, 1e4),
    depthKm: part(-3, 700, 10),
    magnitude: part(-1, 9, 10),
  });
  const headings = { time: 'time', latitude: 'lat', longitude: 'lon', depthKm: 'depth', magnitude: 'mag' };
  const keys = Object.keys(headings) as (keyof typeof headings)[];
  const orders = fc.shuffledSubarray(keys, { minLength: keys.length });
  const marks = fc.constantFrom(',', ';', '\t', '|');
  return holds(fc.tuple(fc.array(event, { minLength: 1 }), orders, marks), ([events, order, mark]) => {
    const rows = events.map((one) => order.map((key) => (key === 'time' ? isoTime(one.time) : one[key])));
    const text = [order.map((key) => headings[key]), ...rows].map((cells) => cells.join(mark)).join('\n');
    expect(readEventList(text).events).toMatchObject(events);
  });
});
