import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runAnalysis } from '../../../src/analysis/run';
import { listPath } from '../../../src/io/nodeListing';
import { compareArrivals } from '../../../src/model/arrivals/compare';
import { sectionStations } from '../../../src/model/section';
import { readEventFile } from '../../../src/workers/nodeEvents';
import { StationSheet } from '../../../src/workers/nodeStations';
import { pointedOut } from '../../model/arrivals/support';
import { measureCruise, openCruise, plannedCruise } from '../../support/cruise';
import { makeEngine } from '../../support/engine';
import { CASES } from '../../support/sharedCases';

const REAL = join(CASES, '../field/real-network-event');
const named = ({ stations }, name) => stations.find((one) => one.name === name);
const delayOf = ({ event }, { pick, path }) => (pick.time - event.time) / 1e6 - path.p.seconds;

test.each([1, 2])('a late clock and a reversed Z are pointed out, and a geophone is not (seed %i)', async (seed) => {
  const faults = { 0: { late: 1 }, 2: { reversed: 'Z' }, 3: { geophone: true } };
  expect(pointedOut(await measureCruise(plannedCruise({ seed, stations: 6, faults, speed: 6 })))).toEqual([
    'OBS01 late',
    'OBS03 reversed Z',
  ]);
});

test('nearby, picks lie on the onsets, and first motions follow the lobes of the fault', async () => {
  const plan = plannedCruise({ seed: 4, events: ['local'], sediment: 0, above: 2, faults: { 5: { late: -18 } } });
  const [measured] = await measureCruise(plan);
  for (const station of measured.stations) {
    const push = Math.sign(Math.sin(((station.path.azimuth - plan.events[0].strike) * Math.PI) / 90));
    expect(Math.abs(delayOf(measured, station) - (station.name === 'OBS06' ? -18 : 0))).toBeLessThan(0.15);
    expect(station).toMatchObject({ pick: { polarity: push, quality: 'good' }, agreement: 1 });
  }
});

test('a weak distant event is timed by its shape, to a twentieth of its period', async () => {
  const plan = plannedCruise({ events: ['distant'], above: 0.5, faults: { 1: { reversed: 'Z' } } });
  const [measured] = await measureCruise(plan);
  const errors = plan.stations.map(({ name, delay }) => delayOf(measured, named(measured, name)) - delay);
  expect(Math.max(...errors) - Math.min(...errors)).toBeLessThan(0.1);
  expect(plan.stations.map(({ name }) => named(measured, name).pick.polarity)).toEqual([1, -1, 1, 1, 1, 1, 1, 1]);
});

test('noise gets no pick, and neither does the S wave of a station that missed P', async () => {
  const unseen = await measureCruise(plannedCruise({ above: -2, events: ['local', 'distant'] }));
  expect(new Set(unseen.flatMap(({ stations }) => stations.map(({ problem }) => problem)))).toEqual(
    new Set(['no clear first arrival']),
  );
  const [weak] = await measureCruise(
    plannedCruise({ seed: 3, stations: 14, events: ['regional'], above: 0.4, sediment: 0 }),
  );
  const picked = weak.stations.filter(({ pick }) => pick);
  expect(picked.length).toBeGreaterThan(3);
  expect(picked.length).toBeLessThan(14);
  for (const station of picked) expect(Math.abs(delayOf(weak, station))).toBeLessThan(1);
});

test('stations without positions are picked all the same, and one event shows a reversal by the hydrophone', async () => {
  const plan = plannedCruise({ stations: 3, events: ['local'], above: 2, faults: { 1: { reversed: 'Z' } } });
  const { engine, stations } = await openCruise(plan);
  const unplaced = stations.map(({ recording, name }) => ({ recording, name }));
  const [placed, measured] = await Promise.all(
    [stations, unplaced].map((some) => runAnalysis(engine, 'arrivals', { event: plan.events[0], stations: some })),
  );
  for (const { name, pick } of measured.stations)
    expect(Math.abs(pick.time - named(placed, name).pick.time)).toBeLessThan(1e5);
  expect(pointedOut([measured])).toEqual(['OBS02 reversed']);
});

test('a typed skew moves the picks', async () => {
  const plan = plannedCruise({ stations: 4, events: ['local'], faults: { 0: { late: 1, unsynced: true } } });
  const { engine, stations } = await openCruise(plan);
  const measure = async () =>
    named(await runAnalysis(engine, 'arrivals', { event: plan.events[0], stations }), 'OBS01');
  const before = await measure();
  engine.stations.set(before.recording, { skew: { timeUs: plan.start + 3600e6, skewUs: -1e6 } });
  expect(((await measure()).pick.time - before.pick.time) / 1e6).toBeCloseTo(-1, 2);
});

test('a real network has the distances that ObsPy gives, and no station is pointed out', async ({ skip }) => {
  skip(!existsSync(REAL), 'skipped: the real event is not in ../shared/field');
  const engine = makeEngine();
  await engine.open(listPath(join(REAL, 'data')));
  await engine.settled();
  await (await StationSheet.read(join(REAL, 'data/stations.csv'))).applyTo(engine);
  const [event] = readEventFile(join(REAL, 'data/events.csv'), []).events;
  const measured = await runAnalysis(engine, 'arrivals', { event, stations: sectionStations(engine.recordings()) });
  for (const { station, km, azimuth } of JSON.parse(readFileSync(join(REAL, 'expected.json'), 'utf8')).stations) {
    expect(named(measured, station).path.km).toBeCloseTo(km, 2);
    expect(named(measured, station).path.azimuth).toBeCloseTo(azimuth, 1);
  }
  expect(measured.stations.slice(0, 3).map(({ pick }) => Math.round((pick.time - event.time) / 1e6))).toEqual([
    3, 3, 3,
  ]);
  expect(compareArrivals([measured])).toMatchObject({ findings: [], unconfirmed: [] });
});
