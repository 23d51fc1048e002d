import { expect, test } from 'vitest';
import { writeDirfile } from '../support/writers/dirfile';
import { cardOf, MSEED, workplace } from './support';

const field = (name, rate, value) => ({ name, type: 'FLOAT64', rate, value });
const FIELDS = [
  field('az', 2, (n) => 10 * n),
  field('az_cmd', 1, (n) => 20 * n - 1),
  field('gyro_1', 1, () => 1),
  field('gyro_2', 1, () => 2),
];
const LINES = ['gyro_x LINCOM gyro_1 7 0', 'gyro_h LINCOM gyro_1 8 0', '/HIDDEN gyro_h', 'gyro_? LINCOM gyro_1 9 0'];
const flight = (frames = 2) => workplace(writeDirfile({ folder: 'flight', fields: FIELDS, lines: LINES, frames }));
const CSV = ['export', 'flight', '--to=csv'];

test('an equation is exported, also through others that are defined after it', () => {
  const { stdout, status } = flight().run([
    ...CSV,
    '--define',
    'twice=2*err',
    '--define',
    'err=az-az_cmd',
    '--channel=twice',
  ]);
  expect([stdout, status]).toEqual(['time,value\n0,2\n0.5,22\n1,2\n1.5,22\n', 0]);
});

test('info lists it with its unit and extremes', () => {
  const [{ channels }] = JSON.parse(
    flight().run(['info', 'flight', '--json', '--define=err[deg]=az-az_cmd']).stdout,
  ).recordings;
  expect(channels.at(-1)).toEqual({
    id: 'err',
    role: 'signal',
    equation: 'az-az_cmd',
    unit: 'deg',
    rate: 2,
    samples: 4,
    min: 1,
    max: 11,
  });
});

test('its spectrum is that of the samples that it stands for', () => {
  const { run } = flight(300);
  const spectrum = (...flags) => run(['spectrum', 'flight', '--segment=64', ...flags]).stdout;
  const made = spectrum('--define=same=az/2 + az/2', '--channel=same');
  expect(made.split('\n')).toHaveLength(35);
  expect(made).toBe(spectrum('--channel=az'));
});

test('a wildcard stands for stored and derived channels and equations, unless a channel has that very name', () => {
  const { run } = flight(1);
  expect(run([...CSV, '--channel=gyro*', '--define=gyro_sum=gyro_1+gyro_2']).stdout).toBe(
    'time,gyro_1,gyro_2,gyro_x,gyro_?,gyro_sum\n0,1,2,7,9,3\n',
  );
  expect(run([...CSV, '--channel=gyro_?']).stdout).toBe('time,value\n0,9\n');
  expect(run([...CSV, '--channel=x*'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No channel fits "x*"'),
  });
});

test.each([
  [
    'err=az-az_cdm',
    'In the equation err: flight has no channel az_cdm. Did you mean az_cmd?\n  err=az-az_cdm\n         ^^^^^^\n',
  ],
  ['err=az-(1', 'In the equation err: This bracket is not closed.\n  err=az-(1\n         ^\n'],
  ['az-az_cmd', '--define az-az_cmd: An equation is a name, = and what it stands for'],
])('--define %s shows the mistake', (definition, message) => {
  expect(flight().run([...CSV, '--channel=az', '--define', definition])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('through a pipe, miniSEED of an equation is what it is from the file', () => {
  const { inShell, read } = workplace([{ path: 'card.6d6', bytes: cardOf(3) }]);
  const flags = [...MSEED, '--define=sum=X+Y', '--channel=sum'];
  const { status, stderr } = inShell(`"$@" card.6d6 --output=a.mseed && cat card.6d6 | "$@" - --output=b.mseed`, [
    'export',
    ...flags,
  ]);
  expect(status, stderr).toBe(0);
  expect(read('b.mseed').equals(read('a.mseed'))).toBe(true);
});
