import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { list, open } from '../../src/api';
import { commandText } from '../../src/export/commandText';
import { closed, filesOf, range, S, START, seconds, writerOf } from '../parsers/kum6d6/fixtures';
import { flatXml } from '../parsers/responses/fixtures';
import { scanFiles } from '../support/engine';
import { workplace } from './support';

const REAL = resolve('../shared/field/real-network-event/data');
/** Its clock lost 10 ms in the 4,000 s from the first synchronisation to the second. */
const SECOND_SYNC = { syncTimeUs: START + 400 * S, skewUs: 12_000 };
const SKEW = '12ms@2024-03-01T12:06:40';
const HEADER = { skewUs: 2000, latitude: '5418.0000N', longitude: '03012.0000W' };
const cardWith = (closing, header = {}) => closed(seconds(writerOf({ ...HEADER, ...header }), range(0, 100)), closing);
const [SYNCED, LONE] = [cardWith(SECOND_SYNC), cardWith({ syncTag: '' })];
const SHEET = [
  'serial,network,station,latitude,longitude,elevation,seismometer,hydrophone,skew',
  `61600042,XO,OB1,54.31,-30.21,-2950,sensors/own.xml,hti-04-200m,${SKEW}`,
  '61600099,XO,OB9,54,-30,-3000,,,',
].join('\n');
const place = (...more) =>
  workplace([
    { path: 'lone/obs.6d6', bytes: LONE },
    { path: 'synced/obs.6d6', bytes: SYNCED },
    { path: 'meta/sheet.csv', bytes: SHEET },
    { path: 'meta/sensors/own.xml', bytes: flatXml({}) },
    ...more,
  ]);
const SITE = {
  network: 'XO',
  station: 'OB1',
  latitude: 54.31,
  longitude: -30.21,
  elevation: -2950,
  positionFrom: 'station sheet',
};

test('a typed skew gives the times that the second synchronisation would have given, and says so', () => {
  const { run, read, inShell } = place();
  const csv = (...words) => run(['export', ...words, '--channel=Z', '--to=csv']);
  const [synced, typed] = [csv('synced'), csv('lone', '--skew', SKEW)];
  expect(typed.stdout).toBe(synced.stdout);
  // 2 ms at the first synchronisation, and 9 more in the hour until the start.
  expect(typed.stdout).toContain('2024-03-01T12:00:00.011000Z');
  expect(csv('lone').stdout).toContain('2024-03-01T12:00:00.000000Z');
  expect(csv('lone', '--stations=meta/sheet.csv').stdout).toBe(synced.stdout);
  const statement = 'skew of +12 ms at 2024-03-01 12:06:40';
  expect(typed.stderr).toContain(statement);
  expect(run(['export', 'lone', '--skew', SKEW, '--to=json']).stdout).toContain(statement);
  run(['export', 'lone', '--skew', SKEW, '--to=wav', '--channel=Z', '--output=z.wav']);
  expect(read('z.wav').toString('latin1')).toContain(statement);
  const mseed = ['--to=mseed', '--station=A', '--channel=Z'];
  run(['export', 'synced', ...mseed, '--output=a']);
  inShell('cat lone/obs.6d6 | "$@"', ['export', '-', '--skew', SKEW, ...mseed, '--output=b', '--logfile=log']);
  expect(read('b').equals(read('a'))).toBe(true);
  expect(String(read('log'))).toContain(statement);
});

test.each([
  [['synced', '--skew', SKEW], 'only its first synchronisation'],
  [['lone', '--skew', '12@2024-03-01T12:06:40'], 'with its unit'],
  [['lone', '--skew', '12ms@2023-03-01'], 'must be after the first synchronisation'],
  [['lone', '--stations', 'absent.csv'], 'absent.csv cannot be opened'],
  [['lone', '--stations', 'lone/obs.6d6'], 'could not be loaded as a station sheet'],
])('check %j is refused', (words, message) => {
  expect(place().run(['check', ...words])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('check takes the sheet, names the row that matches nothing, and reports cruise, codes, depth and skew', () => {
  const { run, read } = place();
  const flags = ['--stations=meta/sheet.csv', '--cruise=<Leg 1>', '--json', '--report=r.html'];
  const { stdout, stderr } = run(['check', 'lone', ...flags]);
  const [recording] = JSON.parse(stdout).recordings;
  expect(recording).toMatchObject({ ...SITE, cruise: '<Leg 1>' });
  expect(recording.reasons.filter(({ text }) => /synchronisation/.test(text))).toMatchObject([{ level: 'note' }]);
  expect(stderr).toContain('1 row matches no recording: OB9 (61600099).');
  expect(String(read('r.html'))).toMatch(
    /Report on OB1: &(lt|#60);Leg 1.*network XO.*the instrument gives 54.3, -30.2 · depth 2950 m · typed skew \+12 ms/s,
  );
});

test('the library takes a sheet, whose response files lie beside it, or StationXML', async () => {
  const xml = flatXml({ code: 'HHZ' });
  const { root } = place(
    { path: 'x.xml', bytes: xml },
    { path: 'named/TEST.6d6', bytes: SYNCED },
    { path: 'typo.csv', bytes: 'serial,seismometer\n61600042,trilium' },
  );
  const opened = (path, sheet) => open(join(root, path), { stations: join(root, sheet), units: 'field' });
  const unitsOf = (card) =>
    list(card)[0]
      .channels.slice(0, 4)
      .map(({ unit }) => unit);
  const card = await opened('lone', 'meta/sheet.csv');
  expect(list(card)[0]).toMatchObject(SITE);
  expect(unitsOf(card)).toEqual(['Pa', 'm/s', 'm/s', 'm/s']);
  const listed = await opened('named', 'x.xml');
  expect([list(listed)[0].station, unitsOf(listed)[3]]).toEqual(['TEST', 'm/s']);
  expect((await opened('lone', 'typo.csv')).stationSheet[1]).toMatch(/“trilium” is no file.*trillium-compact-120/);
});

test('the command that the page offers repeats its typed skew', async () => {
  const engine = await scanFiles(filesOf(LONE));
  const [{ id }] = engine.recordings();
  engine.stations.set(id, { skew: { timeUs: SECOND_SYNC.syncTimeUs, skewUs: 12_000 } });
  const request = { recording: id, channels: ['Z'], clock: 'utc', units: 'physical', options: { kind: 'csv' } };
  expect(commandText('card', engine.recording(id), request, { files: [] })).toContain(`--skew=${SKEW}.000000Z`);
});

test.skipIf(!existsSync(REAL))('a real network with its lists is checked without a complaint', () => {
  const { status, stdout, stderr } = workplace().run(['check', REAL, '--json']);
  const { recordings, skipped, stationSheet } = JSON.parse(stdout);
  expect([status, stderr, skipped]).toEqual([0, '', []]);
  expect(recordings.filter(({ positionFrom }) => positionFrom === 'station sheet')).toHaveLength(12);
  expect(recordings.find(({ station }) => station === 'DYJN')).toMatchObject({ latitude: 64.6836, elevation: 1381 });
  expect(stationSheet.join()).toContain('kilometres');
});
