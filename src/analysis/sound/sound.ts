import type { FilterSpec } from '../../model/filter';
import type { Span } from '../../model/time';
import { designFilter, inSeries } from '../../signal/filterDesign';
import type { ChannelSource } from '../../engine/read/channelSource';
import { tunedFor } from '../sweep/filteredRows';
import { passOf, type Watch } from '../analysis';
import { fitSweep, including } from '../measure/measure';
import { planSweep, runSweep } from '../sweep/sweepPlan';
import { ticksTask } from '../sweep/sweepTasks';

const MAX_RATE_HZ = 44_100;
/** Nobody hears an offset or a drift, which would only make the rest quiet. */
const LOWEST_HEARD_HZ = 20;
/** In cycles a sample of the sound. */
const CORNERS = { highest: 0.4, mostHighpass: 0.02 };
const PEAK = 0.9;

export interface SoundOptions {
  window: Span;
  /** How long it is to last. */
  seconds: number;
  filter?: FilterSpec;
}

/** A window as sound, with its loudest sample near full scale. Gaps are silent. */
export async function soundOf(
  source: ChannelSource,
  { window, seconds, filter = {} }: SoundOptions,
  watch: Watch = {},
): Promise<Float32Array<ArrayBuffer>> {
  if (!Number.isFinite(source.period))
    throw new Error(`Sound needs evenly spaced samples, unlike ${source.channel.id}.`);
  const rates = tunedFor(source, filter, window);
  const period = Math.min(...rates.map((one) => one.source.period));
  const length = window.end - window.start;
  const stride = Math.ceil(length / period / (seconds * MAX_RATE_HZ));
  const tick = stride * period;
  const sound = new Float64Array(Math.ceil(length / tick));

  const highpass = Math.min(CORNERS.mostHighpass, (LOWEST_HEARD_HZ * seconds) / sound.length);
  const audible = rates.map(({ source: one, design }) => {
    const perTick = stride * (period / one.period);
    return {
      source: one,
      design: inSeries(
        design,
        designFilter({ highpass: Math.min(highpass, CORNERS.mostHighpass * perTick), order: 2 }, perTick, 'level'),
        designFilter(perTick > 1 ? { lowpass: CORNERS.highest, order: 8 } : {}, perTick, 'level'),
      ),
    };
  });
  // A trend would start the sound's own high-pass with a click, far louder than what the lane shows.
  const trend =
    filter.detrend === 'linear' && filter.highpass === undefined
      ? await fitSweep(await planSweep(rates, including(window)), 'linear', window, passOf(watch, 0, 2))
      : undefined;
  const { signal, onPartial } = trend ? passOf(watch, 1, 2) : watch;
  const sweep = await planSweep(audible, window);
  const parts = runSweep(
    sweep,
    ticksTask,
    (part) => ({ ...part, slope: trend?.slope, since: window.start, tick }),
    signal,
  );
  for await (const { output, share } of parts) {
    for (const { at, values } of output) if (at < sound.length) sound.set(values.subarray(0, sound.length - at), at);
    onPartial?.(share);
  }
  const loudest = sound.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  return new Float32Array(sound.map((value) => (PEAK * value) / loudest || 0));
}
