import * as v from 'valibot';
import { mapConcurrently } from '../../model/collections';
import { finiteNumber, positiveNumber } from '../../model/schema';
import {
  type Band,
  bandOfChannel,
  defaultBand,
  defaultWindow,
  MAX_SECTION_SECONDS,
  placeStations,
  type Section,
  SECTION_COMPONENTS,
  type SectionTrace,
  shiftOf,
} from '../../model/section';
import { lengthOf, SECOND_US, type Span } from '../../model/time';
import { causeOf } from '../../model/wording';
import { defineAnalysis, type Watch } from '../analysis';
import { filteredTrace } from '../filter/filteredTrace';
import { columns } from '../settings';
import { SWEEP_TASKS } from '../sweep/sweepTasks';
import { eventOnStations, groundScale, noDataText, type Sensor, sensorsOf, usualRate } from './sensors';

/** The filter has settled after this many periods of its lower corner. */
const LEAD_PERIODS = 12;
const LACKS = {
  vertical: 'no vertical',
  first: 'no such horizontal',
  second: 'no such horizontal',
  pressure: 'no hydrophone',
};

async function traceOf(
  { source }: Sensor,
  view: { window: Span; columns: number },
  wanted: Band,
  signal?: AbortSignal,
): Promise<Partial<SectionTrace>> {
  const band = bandOfChannel(wanted, source.channel.rate);
  if (!band) return { problem: 'sampled too slowly for this band' };
  const { start, end } = view.window;
  const scanned = await source.scanAhead([{ start: start - (LEAD_PERIODS / band.low) * SECOND_US, end }], signal);
  const trace = await filteredTrace(
    scanned,
    { ...view, filter: { highpass: band.low, lowpass: band.high } },
    { signal },
  );
  if (trace.first.length === 0) return { problem: noDataText(source) };
  const { unit, factor } = groundScale(source, view.window, Math.sqrt(band.low * band.high));
  const [min, max] = (factor < 0 ? [trace.max, trace.min] : [trace.min, trace.max]).map((all) =>
    all.map((value) => value * factor),
  ) as [Float64Array, Float64Array];
  const peak = max.reduce((most, value, i) => Math.max(most, value, -min[i]!), 0);
  return { trace: { ...trace, min, max, quality: source.limitedBy ? trace.quality : 'exact' }, unit, peak };
}

/** One event on one component of many stations, band-passed and reduced for drawing. */
export const sectionAnalysis = defineAnalysis({
  settings: v.object({
    ...eventOnStations,
    component: v.optional(v.picklist(SECTION_COMPONENTS), 'vertical'),
    band: v.optional(v.object({ low: positiveNumber, high: positiveNumber })),
    reduction: v.optional(v.union([positiveNumber, v.literal('P')])),
    /** Seconds of reduced time. */
    window: v.optional(v.object({ start: finiteNumber, end: finiteNumber })),
    columns,
  }),
  sources: ({ stations, component }, recordings) => sensorsOf(stations, component, recordings),
  tasks: SWEEP_TASKS,
  async run(sensors, settings, { signal, onPartial }: Watch<Section>): Promise<Section> {
    const { event, component, reduction } = settings;
    const { stations, model } = placeStations(event, settings.stations);
    const { band = defaultBand(stations, usualRate(sensors.values())), window = defaultWindow(stations, reduction) } =
      settings;
    if (band.low >= band.high) throw new Error("The band's lower corner must be below its upper one.");
    if (!(lengthOf(window) > 0 && lengthOf(window) <= MAX_SECTION_SECONDS))
      throw new Error(`A section must end after it starts, and within ${MAX_SECTION_SECONDS / 3600} hours.`);
    const traces = stations.map((station): SectionTrace => {
      const channel = sensors.get(station.recording)?.source.channel.id;
      const shift = shiftOf(station, stations, reduction);
      return { ...station, shift, ...(channel === undefined ? { problem: LACKS[component] } : { channel }) };
    });
    const section = { event, component, band, reduction, window, model, traces };
    let done = 0;
    await mapConcurrently(traces, async (row) => {
      const sensor = sensors.get(row.recording);
      if (!sensor) return;
      const at = (seconds: number) => event.time + (seconds + row.shift) * SECOND_US;
      const view = { window: { start: at(window.start), end: at(window.end) }, columns: settings.columns };
      // One bad card does not spoil the section.
      Object.assign(
        row,
        await traceOf(sensor, view, band, signal).catch((error: unknown) => ({ problem: causeOf(error) })),
      );
      signal?.throwIfAborted();
      onPartial?.(++done / sensors.size, () => section);
    });
    return section;
  },
});
