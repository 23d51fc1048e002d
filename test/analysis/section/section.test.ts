import { expect, test } from 'vitest';
import { runAnalysis } from '../../../src/analysis/run';
import { sectionStations } from '../../../src/model/section';
import { builtInSensor } from '../../../src/model/sensors';
import { FrameWriter, makeHeader } from '../../../src/parsers/kum6d6/writer';
import { giveResponse, sensorSource } from '../../../src/workers/nodeSensors';
import { openCruise, plannedCruise } from '../../support/cruise';
import { countingReads, listingOf, makeEngine, scanFiles } from '../../support/engine';

const START = Date.UTC(2025, 0, 1) * 1000;
const EVENT = { id: 'a', time: START + 60e6, latitude: 0, longitude: 0 };
const BAND = { low: 1, high: 16 };

/** A sine of 4 Hz and a million counts, in the seconds that `has` takes. */
function card(name, { rateHz = 100, seconds = 120, has = () => true, names } = {}) {
  const writer = new FrameWriter(
    makeHeader({ timeUs: START, rateHz, recorderId: name, comment: name, ...(names && { names }) }),
  );
  for (let second = 0; second < seconds; second++)
    if (has(second)) writer.timestamp(second * 1e6).samples(rateHz, (i) => 1e6 * Math.sin((8 * Math.PI * i) / rateHz));
  return { path: `${name}.6d6`, bytes: writer.file(writer.finish(START + seconds * 1e6)) };
}

function sectionOf(engine, settings = {}) {
  const stations = sectionStations(engine.recordings());
  return runAnalysis(engine, 'section', {
    event: EVENT,
    stations,
    band: BAND,
    window: { start: 0, end: 30 },
    columns: 300,
    ...settings,
  });
}

test('traces stand by distance, and the reduction puts each P at 0', async () => {
  const plan = plannedCruise({ stations: 5, events: ['regional'], above: 2.5, sediment: 0 });
  const { engine, stations } = await openCruise(plan);
  const [event] = plan.events;
  const { traces, window, band } = await runAnalysis(engine, 'section', {
    event,
    stations,
    reduction: 'P',
    columns: 900,
  });
  const distances = traces.map(({ path }) => path.km);
  expect(distances).toEqual(distances.toSorted((a, b) => a - b));
  expect(band).toEqual({ low: 2, high: 15 });
  expect(window.start).toBeLessThan(-2);
  for (const { trace, peak, shift } of traces) {
    const onset = trace.first[trace.max.findIndex((value) => value > peak / 30)];
    expect(Math.abs((onset - event.time) / 1e6 - shift)).toBeLessThan(0.3);
  }
});

test('values are counts, and ground units once the sensor is known', async () => {
  const engine = await scanFiles([card('A')]);
  const [counts] = (await sectionOf(engine)).traces;
  expect(counts.peak / 1e6).toBeCloseTo(1, 1);
  await giveResponse(engine, counts.recording, ['Z'], sensorSource('trillium-compact-120'));
  const [ground] = (await sectionOf(engine)).traces;
  expect([counts.unit, ground.unit]).toEqual(['counts', 'm/s']);
  expect((ground.peak * builtInSensor('trillium-compact-120').response.sensitivity.value) / counts.peak).toBeCloseTo(
    1,
    1,
  );
});

test('a gap stays a gap, and each station without a trace says why', async () => {
  const engine = await scanFiles([
    card('A', { has: (second) => second < 70 || second >= 75 }),
    card('B', { seconds: 30 }),
    card('C', { names: ['H'] }),
    card('D', { rateHz: 2 }),
  ]);
  const [gappy, ...rest] = (await sectionOf(engine)).traces;
  const { first, last, breaks } = gappy.trace;
  const after = first.findIndex((time) => time > START + 71e6);
  expect([breaks[after], Math.round((first[after] - last[after - 1]) / 1e6)]).toEqual([1, 5]);
  expect(rest.map(({ problem }) => problem)).toEqual([
    'no data at this time',
    'no vertical',
    'sampled too slowly for this band',
  ]);
});

test('ahead of the scan it reads a small part of a card, and draws the same', async () => {
  const files = [card('A', { rateHz: 500, seconds: 3000 })];
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource });
  engine.pause();
  await engine.open(listingOf(files));
  const settings = { event: { ...EVENT, time: START + 2000e6 } };
  const [early] = (await sectionOf(engine, settings)).traces;
  expect(counts.bytes).toBeLessThan(files[0].bytes.length / 4);
  const [exact] = (await sectionOf(await scanFiles(files), settings)).traces;
  expect(early.trace.first).toEqual(exact.trace.first);
  expect(early.peak / exact.peak).toBeCloseTo(1, 4);
});

test.each([
  [{ band: { low: 5, high: 2 } }, /lower corner/],
  [{ window: { start: 0, end: 1e6 } }, /within 4 hours/],
])('%j is refused', async (settings, message) => {
  await expect(sectionOf(await scanFiles([card('A')]), settings)).rejects.toThrow(message);
});
