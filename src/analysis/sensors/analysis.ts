import * as v from 'valibot';
import { blocksIn } from '../../engine/read/blocks';
import type { ChannelSource } from '../../engine/read/channelSource';
import { blockTask, mapBlocks } from '../../engine/read/mapBlocks';
import { sumOf } from '../../model/collections';
import { nearestToZero, type Reading, type SensorChecks } from '../../model/sensorChecks';
import { SECOND_US, type Span } from '../../model/time';
import { defineAnalysis } from '../analysis';
import { span } from '../settings';
import { checkSensors, type SensorSetup } from './checkSensors';
import { type Excerpt, excerptOf, type ExcerptSetup } from './excerpt';

/** Channels whose clocks differ a little do not share their very first and last samples. */
const EDGE_SAMPLES = 2;

const EXCERPTS = blockTask('excerpts', (block, setup: ExcerptSetup): Excerpt | undefined => {
  const [from, to] = [EDGE_SAMPLES, block.count - EDGE_SAMPLES];
  const values = to > from ? block.take(from, to)?.values : undefined;
  if (!values) return undefined;
  return excerptOf(values, { start: block.timeAt(from), end: block.timeAt(to - 1) + SECOND_US / setup.rateHz }, setup);
});

async function readExcerpts(sources: ChannelSource[], spans: Span[], setup: ExcerptSetup, signal?: AbortSignal) {
  const blocks = await blocksIn(sources, spans, signal);
  const excerpts: Excerpt[] = [];
  for await (const [, excerpt] of mapBlocks(sources[0]!.executor, EXCERPTS, blocks, setup, signal))
    if (excerpt) excerpts.push(excerpt);
  return excerpts;
}

async function readingsOf(source: ChannelSource, spans: Span[], signal?: AbortSignal): Promise<Reading[]> {
  const scanned = await source.scanAhead(spans, signal);
  const readings: Reading[] = [];
  for (const span of spans) {
    const { min, max } = await scanned.trace({ window: span, columns: 1, refine: false }, signal);
    if (min.length > 0) readings.push({ ...span, value: nearestToZero(Math.min(...min), Math.max(...max)) });
  }
  return readings;
}

/** Whether a recording's sensors heard the world, in `span` of UTC. */
export const sensorsAnalysis = defineAnalysis({
  settings: v.object({ recording: v.string(), span }),
  sources({ recording: id }, recordings) {
    const { vitals, channels, state } = recordings.recording(id);
    const sourceOf = (channel: string) => recordings.source({ recording: id, channel }, 'utc');
    const exists = (channel: string) => channels.some((one) => one.id === channel);
    const { tilt, masses = [] } = vitals?.levelling ?? {};
    // Once all is scanned, the scan's summary tells more than the windows would.
    const gauges =
      state === 'exact' ? [] : [tilt?.sensor, tilt?.frame, ...masses.map((mass) => mass.stop && mass.channel)];
    return {
      sensors: (vitals?.sensors ?? []).flatMap(({ channel, sensing }) =>
        sensing && exists(channel) ? { ...sensing, id: channel, source: sourceOf(channel) } : [],
      ),
      totalRateHz: sumOf(channels, ({ rate }) => rate),
      gauges: gauges.flatMap((channel) => (channel && exists(channel) ? sourceOf(channel) : [])),
    };
  },
  tasks: [EXCERPTS],
  async run({ sensors, gauges, totalRateHz }, { span }, { signal }): Promise<SensorChecks> {
    const channels = sensors.map(({ source, ...sensor }) => ({ ...sensor, rateHz: source.channel.rate }));
    const isScanned = sensors.every(({ source }) => source.whole);
    const readerOf: SensorSetup['readerOf'] = (set) => {
      const sources = set.map(({ id }) => sensors.find((sensor) => sensor.id === id)!.source);
      return (spans, setup) => readExcerpts(sources, spans, setup, signal);
    };
    const { checks, windows } = await checkSensors({ channels, deployed: span, totalRateHz, isScanned, readerOf });
    const readings: SensorChecks['readings'] = {};
    for (const source of gauges) readings[source.channel.id] = await readingsOf(source, windows, signal);
    return { ...checks, readings };
  },
});
