import * as v from 'valibot';
import { blocksIn } from '../../engine/read/blocks';
import { blockTask, mapBlocks } from '../../engine/read/mapBlocks';
import type { MeasuredEvent } from '../../model/arrivals';
import { mapConcurrently } from '../../model/collections';
import type { SeismicEvent } from '../../model/event';
import {
  type Band,
  bandOfChannel,
  pathsOf,
  pickingBands,
  type PlacedStation,
  placeStations,
  UNPLACED_SECONDS,
} from '../../model/section';
import { SECOND_US, type Span } from '../../model/time';
import { causeOf } from '../../model/wording';
import { defineAnalysis } from '../analysis';
import { onsetsIn, periodOf, PERIODS, showsMicroseism } from './onsets';
import { type Heard, type HeardStation, pickEvent } from './picks';
import { eventOnStations, noDataText, type Sensor, sensorResponse, sensorsOf, signOf, usualRate } from './sensors';

interface Listening {
  origin: number;
  /** Seconds after the origin. */
  search: Span;
  bands: Band[];
  sign: number;
}

/** Enough that a wave's peak is found between them. */
const SAMPLES_PER_PERIOD = 8;

const ONSETS = blockTask('onsets', (block, { origin, search, bands, sign }: Listening) => {
  const [rate] = block.rates as [number];
  const values = block.lead.map((value) => sign * value);
  const raw = { start: (block.timeAt(0) - origin) / SECOND_US, step: 1 / rate, values };
  const onsets = bands.map((wanted) => {
    const band = bandOfChannel(wanted, rate);
    return band ? onsetsIn(raw, band, search, 1 / (SAMPLES_PER_PERIOD * wanted.high)) : [];
  });
  return { onsets, isBroadband: showsMicroseism(raw, search.start) };
});

/** A clock may be off by all the leap seconds since GPS began, and a crust's speed by a third. */
const SEARCH = { seconds: 20, share: 0.35, crustSeconds: 100 };

function searchOf({ path }: PlacedStation, all: readonly PlacedStation[]): Span {
  const times = (path ? [path] : pathsOf(all)).map(({ p }) => p.seconds);
  if (times.length === 0) return { start: 0, end: UNPLACED_SECONDS };
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const margin = SEARCH.seconds + (last < SEARCH.crustSeconds ? SEARCH.share * last : 0);
  return { start: first - margin, end: last + margin };
}

/** Enough for `showsMicroseism`. */
const MIN_LEAD_S = 25;

async function listen(
  sensor: Sensor | undefined,
  event: SeismicEvent,
  search: Span,
  bands: Band[],
  signal?: AbortSignal,
) {
  if (!sensor) return undefined;
  const { source } = sensor;
  const period = Math.max(...bands.map(periodOf));
  const span = {
    start: event.time + (search.start - Math.max(MIN_LEAD_S, (PERIODS.long + PERIODS.settle) * period)) * SECOND_US,
    end: event.time + (search.end + PERIODS.around * period) * SECOND_US,
  };
  const blocks = source.limitedBy === 'hosted' ? [] : await blocksIn([source], [span], signal);
  if (blocks.length === 0) return undefined;
  const heard: Heard = {
    channel: source.channel.id,
    onsets: bands.map(() => []),
    response: sensorResponse(source, span),
    isBroadband: sensor.isBroadband,
  };
  const settings = { origin: event.time, search, bands, sign: signOf(source, span) };
  for await (const [, found] of mapBlocks(source.executor, ONSETS, blocks, settings, signal)) {
    for (const [i, onsets] of found.onsets.entries()) heard.onsets[i]!.push(...onsets);
    heard.isBroadband ||= found.isBroadband;
  }
  return heard;
}

/** One event's first arrival on each station's vertical and hydrophone. `compareArrivals` takes it from there. */
export const arrivalsAnalysis = defineAnalysis({
  settings: v.object(eventOnStations),
  sources: ({ stations }, recordings) => ({
    verticals: sensorsOf(stations, 'vertical', recordings),
    hydrophones: sensorsOf(stations, 'pressure', recordings),
  }),
  tasks: [ONSETS],
  async run({ verticals, hydrophones }, settings, { signal, onPartial }): Promise<MeasuredEvent> {
    const { event } = settings;
    const { stations, model } = placeStations(event, settings.stations);
    const bands = pickingBands(stations, usualRate([...verticals.values(), ...hydrophones.values()]));
    let done = 0;
    const heard = await mapConcurrently(stations, async (station): Promise<HeardStation> => {
      const sensors = [verticals.get(station.recording), hydrophones.get(station.recording)];
      const search = searchOf(station, stations);
      try {
        const vertical = await listen(sensors[0], event, search, bands, signal);
        const pressure = await listen(sensors[1], event, search, bands, signal);
        if (vertical ?? pressure) return { station, vertical, pressure };
        const some = sensors.find(Boolean);
        return { station, problem: some ? noDataText(some.source) : 'no vertical or hydrophone' };
      } catch (error) {
        signal?.throwIfAborted();
        return { station, problem: causeOf(error) };
      } finally {
        onPartial?.(++done / stations.length);
      }
    });
    return { event, model, ...pickEvent(event, bands, heard) };
  },
});
