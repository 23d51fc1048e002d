import { runAnalysis } from '../analysis/run';
import {
  degreesOf,
  densitiesOf,
  densityOf,
  frequenciesOf,
  scalingOf,
  stagesOf,
  type Treatment,
} from '../analysis/spectra/calibrate';
import type { AnalysisId, SettingsOf } from '../analysis/table';
import type { Channel } from '../model/channel';
import type { Estimate } from '../model/spectrum';
import { causeOf, inert } from '../model/wording';
import { analysedWindow } from './deployed';
import { behind, type Opened, select } from './opened';
import type * as Api from './types.js';

/** What the three functions make of the options that they share. */
function prepare(card: Api.Card, selection: Api.SpectrumSelection, takes: 'deployed' | 'all' = 'deployed') {
  const opened = behind(card);
  const selected = select(opened, selection);
  const { ref, clock, recording } = selected;
  const window = (takes === 'deployed' && analysedWindow(opened, selection, [recording])) || selected.window;
  const { segment, taper, calibrate = false } = selection;
  if (typeof calibrate !== 'boolean') throw new TypeError('calibrate must be true or false.');
  const treatment: Treatment = { units: opened.units, calibrate, during: window };
  return { ...selected, opened, treatment, settings: { channel: ref, clock, window, segment, taper } };
}

function run<Id extends AnalysisId>({ engine }: Opened, id: Id, settings: SettingsOf<Id>) {
  return runAnalysis(engine, id, settings).catch((error: unknown) => {
    throw new Error(inert(causeOf(error)), { cause: error });
  });
}

function averaged(estimate: Estimate, channels: Channel[], treatment: Treatment): Api.Averaged {
  const { rate, segment, segments, spoilt } = estimate;
  const { applied = [], missing = [] } = stagesOf(channels, treatment) ?? {};
  const calibration = { applied, missing };
  return { frequencies: frequenciesOf(estimate), rate, segment, segments, segmentsLeftOut: spoilt, calibration };
}

/**
 * A channel's power density by Welch's method: segments that overlap by half and span no gap, each less its mean. Without
 * `start` and `end` it is of the deployed window; `start: -Infinity` takes all that was recorded.
 */
export async function spectrum(card: Api.Card, selection: Api.SpectrumSelection): Promise<Api.Spectrum> {
  const { opened, channel, treatment, settings } = prepare(card, selection);
  const power = await run(opened, 'power', settings);
  const { unit } = scalingOf(channel, treatment);
  return { ...averaged(power, [channel], treatment), unit, density: densityOf(power, channel, treatment) };
}

/** The coherence and phase of a channel against a reference of the same rate, over the time that they share. */
export async function coherence(card: Api.Card, selection: Api.CoherenceSelection): Promise<Api.Coherence> {
  const { opened, ref, recording, channel, treatment, settings } = prepare(card, selection);
  if (typeof selection.reference?.channel !== 'string')
    throw new TypeError('reference must name a channel, as in { channel: "H2@150" }.');
  const other = select(opened, { ...selection.reference, recording: selection.reference.recording ?? ref.recording });
  if (other.recording.axis !== recording.axis)
    throw new RangeError('One recording counts frames and the other time, so they cannot be compared.');
  const window = analysedWindow(opened, selection, [recording, other.recording]) ?? settings.window;
  const cross = await run(opened, 'cross', { ...settings, window, reference: other.ref });
  return {
    ...averaged(cross, [channel, other.channel], treatment),
    coherence: cross.coherence,
    degrees: degreesOf(cross, channel, other.channel, treatment),
  };
}

/** A channel's power density over time. */
export async function spectrogram(card: Api.Card, selection: Api.SpectrogramSelection): Promise<Api.Spectrogram> {
  const {
    opened,
    channel,
    covered = { start: 0, end: 0 },
    window,
    treatment,
    settings,
  } = prepare(card, selection, 'all');
  const { columns = 1000 } = selection;
  // An open end reaches a little further, since what is covered is rounded.
  const start = Number.isFinite(window.start) ? window.start : covered.start - 1;
  const end = Number.isFinite(window.end) ? window.end : covered.end + 1;
  const result = await run(opened, 'spectrogram', { ...settings, window: { start, end }, columns });
  const densities = densitiesOf(result, channel, treatment);
  return {
    ...averaged(result, [channel], treatment),
    unit: scalingOf(channel, treatment).unit,
    columns: result.columns.map(({ start, end, segments }, i) => ({ start, end, segments, density: densities[i]! })),
  };
}

/** The percentiles of a channel's noise density (PPSD), after McNamara and Buland. Its window is as that of `spectrum`. */
export async function noise(card: Api.Card, selection: Api.NoiseSelection): Promise<Api.Noise> {
  const { opened, treatment, settings } = prepare(card, { ...selection, calibrate: selection.calibrate ?? true });
  const result = await run(opened, 'noise', { ...settings, calibrate: treatment.calibrate });
  const { unit, responses, windows, windowLength, periods, p10, p50, p90, histogram, columns, notes } = result;
  const { lowDb, levels, counts } = histogram;
  const rows = Array.from(periods, (_, i) => counts.slice(i * levels, (i + 1) * levels));
  const percentiles = { periods, p10, p50, p90 };
  return { unit, responses, windows, windowLength, ...percentiles, histogram: { lowDb, counts: rows }, columns, notes };
}
