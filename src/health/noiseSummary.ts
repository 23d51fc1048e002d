import type { SettingsOf } from '../analysis/table';
import { responseOf, responseText } from '../model/calibration';
import { isTrimmed, utcSpan } from '../model/deployment';
import { mainNoiseChannels, type Noise, type Percentiles, QUICK_SAMPLES, windowsText } from '../model/noise';
import type { NoiseSummary } from '../model/reportSnapshot';
import type { Judged } from './judge';
import { nameOf } from './subject';

/** With a sample of each one's windows, a station costs the same whatever its length. */
const MAX_CHANNELS = 8;
const MAX_CACHED = 1000;

type Curves = Percentiles & Pick<Noise, 'unit' | 'responses' | 'periods'> & { windows: string };

export type NoiseCache = Map<string, Curves>;

export interface WithNoise extends Judged {
  noise?: (Curves & { name: string })[];
}

function planOf({ recording, examination: { deployed } }: Judged) {
  const window = isTrimmed(deployed) ? utcSpan(recording, deployed.span) : undefined;
  return mainNoiseChannels(recording)
    .slice(0, MAX_CHANNELS)
    .map((channel) => ({
      channel,
      window,
      basis: [channel.id, channel.stats.samples, channel.stats.span, window, responseText(channel)],
    }));
}

/** For each channel of a snapshot's noise, all that it depends on. */
export function noiseBases(judged: Judged): string[] {
  return planOf(judged).map(({ basis }) => JSON.stringify(basis));
}

/**
 * For a snapshot: the noise of the main sensors in the deployed window. A channel that has none is left out, and if all
 * are, `judged` itself is given. With a `cache`, another verdict on the same data reads nothing.
 */
export async function withNoise(
  judged: Judged,
  run: (settings: SettingsOf<'noise'>) => Promise<Noise>,
  cache: NoiseCache = new Map(),
): Promise<WithNoise> {
  const { recording } = judged;
  // A provisional verdict promises to be quick.
  if (recording.state !== 'exact') return judged;
  const noise: WithNoise['noise'] = [];
  if (cache.size > MAX_CACHED) cache.clear();
  for (const { channel, window, basis } of planOf(judged)) {
    const ref = { recording: recording.id, channel: channel.id };
    const settings = { channel: ref, clock: 'utc', window, shorten: true, maxSamples: QUICK_SAMPLES } as const;
    const key = JSON.stringify([recording.id, basis]);
    const curves = cache.get(key) ?? (await run(settings).then(curvesOf, () => undefined));
    if (!curves) continue;
    noise.push({ ...curves, name: nameOf(judged, channel) });
    // A sensor that was chosen meanwhile must not be remembered as the earlier one.
    if (curves.responses.join() === (responseOf(channel, window)?.of ?? []).join()) cache.set(key, curves);
  }
  return noise.length > 0 ? { ...judged, noise } : judged;
}

function curvesOf(noise: Noise): Curves {
  const { unit, responses, periods, p10, p50, p90 } = noise;
  return { unit, responses, periods, p10, p50, p90, windows: windowsText(noise) };
}

/** Every `stride`th period of the first `most` channels, as far as the response is known without a break. */
export function noiseSummaries({ noise = [] }: WithNoise, stride: number, most: number): NoiseSummary[] {
  return noise.slice(0, most).flatMap(({ name, unit, windows, periods, p10, p50, p90 }) => {
    const steps: number[] = [];
    for (let step = p50.findIndex(Number.isFinite); Number.isFinite(p50[step]); step += stride) steps.push(step);
    if (steps.length < 2) return [];
    const levels = (all: Float64Array) => steps.map((step) => Math.round(2 * all[step]!) / 2);
    const [shortest, longest] = [steps[0]!, steps.at(-1)!].map((step) => Number(periods[step]!.toPrecision(5)));
    const ends = { shortest: shortest!, longest: longest! };
    return { name, unit, windows, ...ends, p10: levels(p10), p50: levels(p50), p90: levels(p90) };
  });
}
