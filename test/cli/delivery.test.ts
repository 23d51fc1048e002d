import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { card } from '../export/delivery/support';
import { requireProgram } from '../support/outsideProgram';
import { withFs, workplace } from './support';

const HEADINGS = 'serial,network,station,latitude,longitude,elevation,seismometer,hydrophone\n';
const row = (serial, station, network = 'XO') =>
  `${serial},${network},${station},54.3,-30.2,-2950,trillium-compact-120,hti-04-200m\n`;
const DELIVER = ['export', 'cruise', '--all', '--stations=sheet.csv', '--to=mseed', '--sds=sds'];

const cruise = (sheet = row('101', 'OBS01') + row('102', 'OBS02')) =>
  workplace([
    card('a', { serial: '101' }),
    card('b', { serial: '102' }),
    { path: 'sheet.csv', bytes: HEADINGS + sheet },
  ]);
const dayFiles = (place) =>
  Object.entries(place.contents())
    .filter(([path]) => /\.\d{3}$/.test(path))
    .sort(([a], [b]) => a.localeCompare(b));

test('one call writes the archive, the StationXML and checksums that sha256sum accepts', (context) => {
  requireProgram(context, 'sha256sum');
  const place = cruise();
  const { status, stdout, stderr } = place.run(DELIVER);
  expect([status, stderr]).toEqual([0, 'tracedrop: sds holds 2 recordings in 16 day files: 8,000 samples, 65.5 kB.\n']);
  expect(stdout).toContain('sds/2025/XO/OBS02/BHZ.D/XO.OBS02..BHZ.D.2025.155\n');
  expect(readdirSync(join(place.root, 'sds')).sort()).toEqual([
    '2025',
    'manifest.json',
    'manifest.sha256',
    'station-metadata.xml',
  ]);
  const checked = spawnSync('sha256sum', ['-c', 'manifest.sha256'], { cwd: join(place.root, 'sds'), encoding: 'utf8' });
  expect([checked.status, checked.stdout.match(/: OK/g).length]).toEqual([0, 18]);

  const undated = (text) => text.replace(/<Created>.*/, '');
  const printed = place.run([...DELIVER.slice(0, 4), '--to=stationxml']);
  expect(undated(printed.stdout)).toBe(undated(place.read('sds/station-metadata.xml').toString()));
  const one = place.run(['export', 'cruise/b.6d6', '--stations=sheet.csv', '--to=stationxml', '--output=b.xml']);
  expect([
    one.status,
    place
      .read('b.xml')
      .toString()
      .match(/<Station code="\w+"/g),
  ]).toEqual([0, ['<Station code="OBS02"']]);
});

test('the exit code tells what is lacking, and a mended sheet leaves nothing of the old codes', () => {
  const place = cruise(row('101', 'OBS01') + row('102', 'OBS02', ''));
  const dry = place.run([...DELIVER, '--dry-run']);
  expect([dry.status, dry.stdout, dayFiles(place)]).toEqual([1, expect.stringContaining('b  XX.OBS02..BDH'), []]);
  const { status, stderr } = place.run(DELIVER);
  expect([status, stderr]).toEqual([1, expect.stringContaining('An archive would refuse:\n  b: No network code.')]);
  expect(place.run([...DELIVER, '--network=xo']).status).toBe(0);
  expect(readdirSync(join(place.root, 'sds/2025'))).toEqual(['XO']);
  place.write('cruise/c.6d6', 'no header');
  expect(place.run([...DELIVER, '--network=xo'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Left out:\n  c.6d6: '),
  });
});

test.for([['SIGKILL'], ['SIGINT']])(
  'after %s, the same call goes on, also with the archive among the cards',
  ([signal]) => {
    const [place, straight] = [cruise(), cruise()];
    const call = [...DELIVER.slice(0, -1), '--sds=cruise/sds'];
    straight.run(call);
    const dying = withFs(`const { rename } = fs.promises;
    fs.promises.rename = async (from, to) => {
      if (!to.includes('OBS02..BH2')) return rename(from, to);
      process.kill(process.pid, '${signal}');
      await new Promise(() => setInterval(() => {}, 1000));
    }`);
    expect(place.run(call, dying).status).toBe(signal === 'SIGINT' ? 130 : null);
    const inode = ([path]) => statSync(join(place.root, path)).ino;
    const finished = dayFiles(place);
    const inodes = finished.map(inode);
    expect(place.run(call)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('10 files were there already'),
    });
    expect(dayFiles(place)).toEqual(dayFiles(straight));
    expect(finished.map(inode)).toEqual(inodes);
    expect(Object.keys(place.contents()).filter((path) => path.includes('.part'))).toEqual([]);
  },
);

test('a full disk ends it with the cause', () => {
  const full = withFs(`fs.promises.open = async () => fail('ENOSPC')`);
  expect(cruise().run(DELIVER, full)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/manifest.json could not be written: .*(full|space)/),
  });
});

test('an archive that is itself opened is never written over', () => {
  const place = cruise();
  place.run(DELIVER);
  const before = dayFiles(place);
  place.remove('sds/manifest.json');
  for (const name of ['manifest.sha256', 'station-metadata.xml']) place.remove(`sds/${name}`);
  const again = ['export', 'sds/2025', '--all', '--to=mseed', '--sds=sds', '--force'];
  expect(place.run(again)).toMatchObject({ status: 2, stderr: expect.stringContaining('never overwritten') });
  expect(dayFiles(place)).toEqual(before);
});

test('without --all, --sds writes the names of the header as before, and warns', () => {
  const place = cruise();
  const { status, stdout, stderr } = place.run([
    'export',
    'cruise/a.6d6',
    '--to=mseed',
    '--station=OBS01',
    '--sds=sds',
  ]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('sds/2025/XX/OBS01/Z.D/XX.OBS01..Z.D.2025.154')]);
  expect(stderr).toContain('An archive wants channel codes of three letters, which H, X, Y and Z are not.');
  const named = place.run([
    'export',
    'cruise/b.6d6',
    '--to=mseed',
    '--stations=sheet.csv',
    '--sds=sds',
    '--channels=BDH,BH1,BH2,BHZ',
  ]);
  expect([named.stdout, named.stderr]).toEqual([
    expect.stringContaining('XO.OBS02..BHZ'),
    expect.not.stringContaining('three letters'),
  ]);
});

test.for([
  [['--all', '--to=csv'], '--all writes an archive.'],
  [['--all', '--to=mseed'], '--all writes an archive.'],
  [['--all', '--to=mseed', '--sds=sds', '--station=A'], 'takes no --station.'],
  [['--all', '--to=mseed', '--sds=cruise'], 'Give --sds a folder of its own.'],
  [['--all', '--to=stationxml'], 'No StationXML is written'],
  [['--to=mseed', '--station=A', '--state-of-health'], '--state-of-health is for --all'],
])('%s is refused', ([flags, message]) => {
  const place = cruise();
  const before = place.contents();
  expect(place.run(['export', 'cruise'].concat(flags))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(place.contents()).toEqual(before);
});
