import * as v from 'valibot';
import { blocksIn } from '../../engine/read/blocks';
import type { ChannelSource } from '../../engine/read/channelSource';
import { blockTask, mapBlocks } from '../../engine/read/mapBlocks';
import { groupBy } from '../../model/collections';
import { type SoundingSet, soundingSets } from '../../model/soundingChannels';
import { lengthOf, type Span } from '../../model/time';
import { LEADS } from '../../model/wiring';
import { defineAnalysis } from '../analysis';
import { span } from '../settings';
import { sensorsOf } from '../sounding/sensors';
import { checkWiring } from './checkWiring';
import type { Station } from './survey';
import { samplesOf, type WindowData, windowOf, type WindowSetup } from './window';

/** Channels whose clocks differ a little do not share their very first and last samples. */
const EDGE_SAMPLES = 2;
/** This rate holds the Schumann resonances, the strongest part of the natural field, in the fewest bytes. */
const BEST_HZ = 150;
/** A sensor's own phase lies around this, from a fluxgate's 0° to a coil's 90°. One opposite to it is a negative gain. */
const SENSOR_PHASE = Math.PI / 6;

const WINDOWS = blockTask('wiringWindows', (block, setup: WindowSetup): WindowData | undefined => {
  const [from, to] = [EDGE_SAMPLES, EDGE_SAMPLES + samplesOf(setup)];
  const values = to <= block.count ? block.take(from, to)?.values : undefined;
  return values && windowOf(values, { start: block.timeAt(from), end: block.timeAt(to - 1) }, setup);
});

async function readWindows(sources: ChannelSource[], spans: Span[], setup: WindowSetup, signal?: AbortSignal) {
  const needed = (samplesOf(setup) + 2 * EDGE_SAMPLES) * sources[0]!.period;
  const long = (await blocksIn(sources, spans, signal)).filter(({ span }) => lengthOf(span) >= needed);
  const blocks = Array.from(groupBy(long, ({ asked }) => asked).values(), ([first]) => first!);
  const windows: WindowData[] = [];
  for await (const [, window] of mapBlocks(sources[0]!.executor, WINDOWS, blocks, setup, signal))
    if (window) windows.push(window);
  return windows;
}

/** As declared. Only a response file can declare a negative gain, so a card's calibrations change no verdict. */
function layoutOf(set: SoundingSet, during: Span): Pick<Station, 'azimuths' | 'scales'> {
  const sensors = sensorsOf(set, {}, during).slice(0, LEADS.length);
  const gains = sensors.map(({ responseAt }) => responseAt([Math.min(1, set.rate / 20)])[0]!);
  const azimuths = sensors.map(({ use, channel }, i) => {
    const [real, imaginary] = gains[i]!;
    const isNegative = channel.calibration?.origin && Math.cos(Math.atan2(imaginary, real) - SENSOR_PHASE) < 0;
    return use.azimuth + (isNegative ? 180 : 0);
  });
  const isDeclared = LEADS.every((lead) => (set[lead].channel.orientation?.azimuth ?? set[lead].azimuth) !== undefined);
  // Careless files give every channel the same azimuth.
  const isCrossed = [0, 2].every((x) => Math.abs(Math.sin(((azimuths[x + 1]! - azimuths[x]!) * Math.PI) / 180)) > 0.5);
  const scales = gains.map((gain, i) => 1 / Math.hypot(...gain) / (sensors[i]!.use.by === 'none' ? NaN : 1));
  return { azimuths: isDeclared && isCrossed ? azimuths : undefined, scales };
}

/** Whether a magnetotelluric station was wired as declared and measured the field, in `span` of UTC. */
export const wiringAnalysis = defineAnalysis({
  settings: v.object({ recording: v.string(), span }),
  sources({ recording }, recordings) {
    const distance = ({ rate, bursts }: SoundingSet) => Math.abs(Math.log(rate / BEST_HZ)) + (bursts ? 100 : 0);
    return soundingSets(recordings.recording(recording))
      .sort((a, b) => distance(a) - distance(b))
      .map((set) => {
        const sourceOf = (channel: string) => recordings.source({ recording, channel }, 'utc');
        const sources = LEADS.map((lead) => sourceOf(set[lead].channel.id));
        return { set, sources, vertical: set.hz && sourceOf(set.hz.channel.id) };
      });
  },
  tasks: [WINDOWS],
  run(sets, { span }, { signal }) {
    const stations = sets.map(
      ({ set, sources, vertical }): Station => ({
        ids: sources.map(({ channel }) => channel.id),
        rateHz: set.rate,
        inBursts: set.bursts,
        ...layoutOf(set, span),
        async read(spans, setup) {
          const all = vertical ? await readWindows([...sources, vertical], spans, setup, signal) : [];
          if (all.length >= spans.length - 1 && all.length > 0) return all;
          // Hz is only a witness, and may have been recorded for a part of the time.
          return readWindows(sources, spans, setup, signal);
        },
      }),
    );
    return checkWiring(stations, span);
  },
});
