import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, open } from '../../dist/api/index.js';
import { simulatedFlight } from '../support/flight';
import { writeDirfile } from '../support/writers/dirfile';
import { workplace } from './support';

const FRAMES = 3600;
const FAULTS = [
  { fields: /^az$/, kind: 'set', to: 300, frame: 1000, samples: 1 },
  { fields: /^gyro_[12]/, kind: 'set', to: NaN, frame: 3500, samples: 2 },
];

function layoutOf(limits, more = {}) {
  const board = Object.entries(limits).map(([channel, own]) => ({ channel, limits: own }));
  const equations = [{ name: 'err', text: 'az - az_cmd', unit: 'deg' }];
  const pages = [{ name: 'Pointing', lanes: [{ channels: ['az'], height: 1 }] }];
  const look = { units: 'physical', clock: 'utc', scaling: 'own' };
  return JSON.stringify({
    kind: 'tracedrop-layout',
    version: 4,
    name: 'Night',
    pages,
    board,
    equations,
    ...look,
    ...more,
  });
}

/** A flight that ends so many seconds ago, and whose files were written then. */
function flightPlace({ faults = [], ago = 0, hasTime = true } = {}, layout = layoutOf({})) {
  const end = Date.now() / 1000 - ago;
  const flight = simulatedFlight({ start: Math.floor(end) - FRAMES, rows: 0, fastRate: 4, faults });
  const fields = flight.fields.filter(({ name }) => hasTime || name !== 'time');
  const place = workplace([
    ...writeDirfile({ ...flight, fields, folder: 'flight', frames: FRAMES }),
    { path: 'night.json', bytes: layout },
  ]);
  const root = join(place.root, 'flight');
  const date = (name, seconds) => utimesSync(join(root, name), seconds, seconds);
  for (const name of readdirSync(root)) date(name, end);
  const run = (...flags) => place.run(['check', 'flight', ...flags]);
  const reasons = (...flags) =>
    JSON.parse(run('--json', ...flags).stdout).recordings[0].reasons.flatMap(({ level, text }) =>
      level === 'note' ? [] : text,
    );
  return { ...place, flight, root, run, reasons, date };
}

test("a layout's limits and equations are judged over all samples, or over the end", () => {
  const layout = layoutOf({ err: { min: -1, max: 1 }, gyro_1: { max: 2 }, gyro_2: { max: 2 } });
  const { run, reasons } = flightPlace({ faults: FAULTS }, layout);
  const { status, stdout } = run('--layout=night.json');
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^Check: flight.*\n {2}Check {2}err too high: 1\d\d\.?\d* deg, limit 1, in 1 sample\.\n +\d{4}-.* UTC/,
  );
  expect(reasons('--layout=night.json', '--max-age=10m')).toEqual(['gyro_1 and gyro_2 NaN: in 4 samples.']);
  const good = run('--layout=night.json', '--max-age=10m', '--last=1m', '--json', '--report=report.html');
  expect(good.status).toBe(0);
  expect(JSON.parse(good.stdout).recordings[0].watch).toMatchObject({
    ageFrom: 'samples',
    span: { start: FRAMES - 60, end: FRAMES },
    channels: [{ channel: 'err', min: -1, max: 1, unit: 'deg', samples: 241, alarms: 0 }, {}, {}],
  });
  expect(run('--layout=night.json', '--report=report.html')).toMatchObject({ status: 1, stderr: '' });
});

test('age goes by the time field, and by the files without one', () => {
  const old = flightPlace({ ago: 3600 });
  for (const name of readdirSync(old.root)) old.date(name, Date.now() / 1000);
  expect(old.reasons('--max-age=10m')).toEqual([
    expect.stringMatching(/^No new data: the newest sample is 1 h old, and 10 min/),
  ]);
  expect(old.run('--max-age=2h')).toMatchObject({ status: 0, stdout: expect.stringContaining('Checked: age (') });
  const timeless = flightPlace({ ago: 3600, hasTime: false, faults: FAULTS }, layoutOf({ az: { max: 250 } }));
  expect(timeless.reasons('--max-age=10m', '--layout=night.json', '--last=100')).toEqual([
    expect.stringContaining('the files were last written 1 h ago'),
  ]);
  expect(timeless.reasons('--max-age=2h', '--layout=night.json')).toEqual([
    expect.stringMatching(/^az too high: 300 deg/),
  ]);
});

test("a live flight's uneven ends are no fault, and a field that has stopped is one", () => {
  const place = flightPlace({ ago: 1200 }, layoutOf({ err: {}, v_bus: {} }));
  place.flight.append(place.root, FRAMES, FRAMES + 1190, (name) => name !== 'az_cmd');
  place.flight.append(place.root, FRAMES + 1190, FRAMES + 1200, (name) => name === 'time');
  expect(place.reasons('--max-age=10m', '--layout=night.json')[0]).toMatch(/^err stale: nothing new for over 10 min/);
  place.flight.append(place.root, FRAMES, FRAMES + 1195, (name) => name === 'az_cmd');
  expect(place.reasons('--max-age=10m', '--layout=night.json')).toEqual([]);
  expect(place.run().status).toBe(1);
});

test('what the recording lacks is said, and a slip in the flags costs no scan', () => {
  const layout = layoutOf({ gyro_9: { max: 1 }, err: { max: 1 } }, { equations: [{ name: 'err', text: 'az - azz' }] });
  const { run, reasons } = flightPlace({}, layout);
  expect(reasons('--layout=night.json')).toEqual([
    'The layout watches gyro_9, which this recording lacks.',
    expect.stringMatching(/^The layout's equation err cannot be computed: .*azz/),
  ]);
  for (const [flags, message] of [
    [['--max-age=10'], /no length of time/],
    [['--layout=none.json'], /none.json cannot be read/],
    [['--last=1m'], /needs --layout/],
    [['--max-age=1m', '--quick'], /--quick/],
  ])
    expect(run(...flags)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('the library judges alike', async () => {
  const card = await open(flightPlace({ faults: FAULTS, ago: 120 }).root);
  const layout = layoutOf({ err: { max: 1 } });
  const checks = async (options) =>
    (await check(card, options))[0].reasons.flatMap((one) => (one.level === 'note' ? [] : one.check));
  expect(await checks({ layout })).toEqual(['limit']);
  expect(await checks({ layout: JSON.parse(layout), maxAgeSeconds: 600 })).toEqual([]);
  expect(await checks({ maxAgeSeconds: 60 })).toEqual(['stale']);
  await expect(check(card, { layout: 'night.json' })).rejects.toThrow(/what a layout file holds/);
});
