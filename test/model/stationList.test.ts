import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stationCsv } from '../../src/export/stationCsv';
import { takeRows, withListRow } from '../../src/health/campaignLists';
import { parseStationList, readStationList } from '../../src/io/typed/stationList';
import { positionOf } from '../../src/model/campaign';
import { sheetOf } from '../../src/model/campaignSheet';
import { listRowText, matchRows } from '../../src/model/stationList';
import { holds } from '../support/property';

const day = (number) => Date.UTC(2025, 5, number) * 1000;
const rowsOf = (text, name = 'list.csv') => readStationList(parseStationList(text, name)).rows;
const card = (name, serial, from = 1, more = {}) => ({
  recordingId: `${name} ${from}`,
  name,
  serial,
  span: { start: day(from), end: day(from + 5) },
  ...more,
});
const matched = (text, targets) => {
  const { rows, unmatched, doubts } = matchRows(rowsOf(text), targets);
  const stations = targets.map((target) => rows.get(target)?.name);
  return { stations, unmatched: unmatched.map(listRowText), doubts: doubts.map(({ text: one }) => one) };
};

test('a row goes by its serial, or else by its station, and the others are named', () => {
  const targets = [
    card('B', '007'),
    card('obs_2025 C', '9'),
    card('x', undefined, 1, { station: 'D' }),
    card('E', '5'),
  ];
  expect(matched('serial,station\n7.0,A\n8,B\n,C\n,d\n6,E\n', targets)).toEqual({
    stations: ['A', 'C', 'd', 'E'],
    unmatched: ['B (8)'],
    doubts: ['E has the serial 5, and its row has 6.'],
  });
});

test('the deployments of one serial are told apart by date or by name, and never by chance', () => {
  const twice = [card('first', '7', 1), card('second', '7', 11)];
  expect(matched('serial,station,deployed\n7,B,2025-06-12\n7,A,2025-06-02\n', twice).stations).toEqual(['A', 'B']);
  expect(matched('serial,station,start\n7,A,2025-06-02\n', twice).stations).toEqual(['A', undefined]);
  expect(matched('serial,station\n7,B\n7,A\n', [card('A', '7', 1), card('B', '7', 11)]).stations).toEqual(['A', 'B']);
  for (const text of ['serial,station\n7,A\n7,B\n', 'serial,station\n7,A\n']) {
    const { stations, doubts } = matched(text, twice);
    expect([stations, doubts[0]]).toEqual([[undefined, undefined], expect.stringContaining('“start”')]);
  }
});

test('a row serves all visits of its station, and the network decides between two of one code', () => {
  const visits = [1, 11].map((from) => card('XO.A', undefined, from, { station: 'A', network: 'XO' }));
  const { rows } = matchRows(rowsOf('network,station,elevation\nYY,A,100\nXO,A,200\n'), visits);
  expect(visits.map((visit) => rows.get(visit).facts.elevationM)).toEqual([200, 200]);
});

test("an instrument's next deployment gets neither the row of the last, nor moves the last", () => {
  const first = rowsOf('serial,station,lat,lon\n7,A,1,2\n');
  const one = takeRows(new Map([['1', card('x', '7')]]), first, first, () => true);
  const placed = { ...card('x', '7'), ...one.changes.get('1') };
  const next = new Map([['2', card('y', '7', 11)]]);
  expect([one.served, takeRows(next, one.kept, one.kept, () => true).served]).toEqual([1, 0]);
  const second = rowsOf('serial,station,lat,lon\n7,B,3,4\n');
  expect(takeRows(new Map([['1', placed]]), second, second, () => true).served).toBe(0);
  expect([...takeRows(new Map([['1', placed], ...next]), second, second, () => true).changes.keys()]).toEqual(['2']);
});

test('one list may give a serial the station by which another knows it', () => {
  const lists = [...rowsOf('station,lat,lon\nA,1,2\n', 'places'), ...rowsOf('serial,station\n7,A\n', 'loggers')];
  const { changes } = takeRows(new Map([['1', card('x', '7')]]), lists, lists, () => true);
  expect(changes.get('1')).toMatchObject({ typedStation: 'A', typedPosition: { latitude: 1, longitude: 2 } });
});

test('a list undoes no edit when it comes again, and what it displaces stays as a rival', () => {
  const take = (row, facts) => ({ ...row, ...withListRow(row, facts).changes });
  const edited = { ...take(card('x', '7'), { elevationM: -100, network: 'XO' }), typedElevation: -150 };
  expect(take(edited, { elevationM: -100, network: 'YY' })).toMatchObject({
    typedElevation: -150,
    typedNetwork: 'YY',
    rivals: undefined,
  });
  expect(take(edited, { elevationM: -200 })).toMatchObject({
    typedElevation: -200,
    rivals: { typedElevation: [-150] },
  });
});

test("the sheet's position goes before the instrument's, and one from before the sheet does not", () => {
  const [own, typed] = [1, 2].map((latitude) => ({ latitude, longitude: 3 }));
  const old = card('x', '7', 1, { position: own, typedPosition: typed });
  expect([positionOf(old), sheetOf(old).position]).toEqual([own, undefined]);
  const now = { ...old, ...withListRow(old, { position: typed }).changes };
  expect([positionOf(now).latitude, sheetOf(now).position]).toEqual([2, typed]);
});

test('a saved sheet gives each recording its own values again', () => {
  const code = (most) => fc.stringMatching(new RegExp(`^[A-Z][A-Z0-9]{0,${most - 1}}$`));
  const degrees = (most) => fc.integer({ min: -most * 1e5, max: most * 1e5 }).map((whole) => (whole || 1) / 1e5);
  const facts = fc.record(
    {
      network: code(2),
      station: code(5),
      position: fc.record({ latitude: degrees(90), longitude: degrees(180) }),
      elevationM: fc.oneof(fc.integer({ min: -6000, max: 4000 }), fc.constant(1.25)),
      seismometer: fc.constantFrom('geophone-4.5', 'none', 'my "own", sensor.resp'),
      skew: fc.record({ skewUs: fc.integer(), timeUs: fc.constant(day(30)) }),
    },
    { requiredKeys: [] },
  );
  const line = fc.record({ serial: fc.constantFrom('7', '61607100', undefined), facts });
  return holds(
    fc.tuple(fc.array(line, { minLength: 1, maxLength: 4 }), fc.constantFrom(undefined, '=Leg 1; north')),
    ([lines, cruise]) => {
      const sheet = lines.map((one, i) => ({
        row: card(`card ${i}`, one.serial, 1 + 6 * i),
        facts: { ...one.facts, cruise },
      }));
      const { rows, unmatched } = matchRows(
        rowsOf(stationCsv(sheet)),
        sheet.map(({ row }) => row),
      );
      expect(unmatched).toEqual([]);
      expect(sheet.map(({ row }) => rows.get(row).facts)).toEqual(sheet.map((one) => one.facts));
    },
    150,
  );
});
