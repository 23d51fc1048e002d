import { responseOf } from '../../model/calibration';
import { entryOf } from '../../model/collections';
import type { Response } from '../../model/response';
import { gainAndPhase, powerResponse, powerUnitOf } from '../../model/responseCurve';
import { wrapDegrees } from '../../model/responseTable';
import { applyScale, type ChannelInfo, scaleOf, type Units } from '../../model/channel';
import type { CrossSpectrum, PowerSpectrum, Spectrogram } from '../../model/spectrum';
import type { Span } from '../../model/time';
import { listed } from '../../model/wording';

// Estimates are in stored values. This is the one place that takes them to other units, and takes out a response.

/** Past this share of the rate, an anti-alias filter takes out so much that dividing by it would only swell rounding. */
const PASS_BAND_SHARE = 0.35;
const STOP_BAND_POWER = 1e-4;

type Channel = Pick<ChannelInfo, 'label' | 'scales' | 'calibration'>;

export interface Treatment {
  units: Units;
  /** Whether to divide by the channel's response, where it has one. */
  calibrate: boolean;
  /** The window, which picks the epoch. */
  during?: Span;
}

/** The stages of a response that were taken out, and those whose files are lacking. */
export interface Stages {
  applied: string[];
  missing: string[];
}

/** A response's sensor decides the unit. Ground motion becomes acceleration, in which Peterson's models are stated. */
export function scalingOf(channel: Channel, { units, calibrate, during }: Treatment) {
  const response = calibrate ? responseOf(channel, during) : undefined;
  const sensorUnit = response && powerUnitOf(response);
  const isFromOutput = response && (sensorUnit !== undefined || units === 'stored');
  const scale = scaleOf(channel, !isFromOutput ? units : response.output === 'volts' ? 'physical' : 'stored');
  return { unit: sensorUnit ?? scale.unit, factor: applyScale(scale, 1), response };
}

/** What a density at each frequency is multiplied by. NaN where the response is not known, or lets nothing through. */
function powerFactors(estimate: PowerSpectrum | Spectrogram, channel: Channel, treatment: Treatment): Float64Array {
  const { factor, response } = scalingOf(channel, treatment);
  const frequencies = frequenciesOf(estimate);
  if (!response) return frequencies.fill(factor ** 2);
  const edgeHz = PASS_BAND_SHARE * estimate.rate;
  const stopped = STOP_BAND_POWER * powerResponse(response, [edgeHz]).power[0]!;
  return powerResponse(response, frequencies).power.map((power, k) =>
    power > 0 && power < Infinity && !(frequencies[k]! > edgeHz && power < stopped) ? factor ** 2 / power : NaN,
  );
}

/** Of each bin, or of the middle of each band. */
export function frequenciesOf(estimate: PowerSpectrum | CrossSpectrum | Spectrogram): Float64Array {
  const { rate, segment } = estimate;
  if (estimate.kind !== 'spectrogram') return new Float64Array(segment / 2 + 1).map((_, k) => (k * rate) / segment);
  const { bands } = estimate;
  return new Float64Array(bands.length - 1).map((_, i) => (((bands[i]! + bands[i + 1]! - 1) / 2) * rate) / segment);
}

export function densityOf(power: PowerSpectrum, channel: Channel, treatment: Treatment): Float64Array {
  return powerFactors(power, channel, treatment).map((factor, k) => power.density[k]! * factor);
}

/** One for each column. */
export function densitiesOf(spectrogram: Spectrogram, channel: Channel, treatment: Treatment): Float64Array[] {
  const { response: overall, unit } = scalingOf(channel, treatment);
  const byResponse = new Map<Response | undefined, Float64Array>();
  return spectrogram.columns.map((column) => {
    const own = overall ? { ...treatment, during: column } : treatment;
    const scaling = scalingOf(channel, own);
    const factors = entryOf(byResponse, scaling.response, () => powerFactors(spectrogram, channel, own));
    // A column that no epoch covers has no ground unit.
    return column.density.map((value, band) => (scaling.unit === unit ? value * factors[band]! : NaN));
  });
}

/** By which a channel leads its reference, from −180 up to 180. */
export function degreesOf(cross: CrossSpectrum, channel: Channel, reference: Channel, treatment: Treatment) {
  const [own, other] = [scalingOf(channel, treatment), scalingOf(reference, treatment)];
  const flipped = own.factor * other.factor < 0 ? 180 : 0;
  const [ownLead, otherLead] = [own, other].map(
    ({ response }) => response && gainAndPhase(response, frequenciesOf(cross)).degrees,
  );
  return cross.phase.map((radians, k) => {
    const instruments = (ownLead?.[k] ?? 0) - (otherLead?.[k] ?? 0);
    return wrapDegrees((radians * 180) / Math.PI + flipped - instruments);
  });
}

/** Nothing where the channels' format knows no calibration. */
export function stagesOf(channels: readonly Channel[], treatment: Treatment): Stages | undefined {
  if (!channels.some(({ calibration }) => calibration)) return undefined;
  const applied = channels.map((channel) => scalingOf(channel, treatment).response?.of);
  // Of a pair, one may have no response at all.
  const missing = channels.flatMap(({ label, calibration }, i) =>
    calibration?.missing.length ? calibration.missing : !applied[i] && applied.some(Boolean) ? label : [],
  );
  return { applied: [...new Set(applied.flatMap((names) => names ?? []))], missing: [...new Set(missing)] };
}

export function stagesText({ applied, missing }: Stages): string {
  const lacking = missing.length > 0 ? `no file for ${listed(missing)}` : '';
  if (applied.length === 0) return `uncalibrated${lacking && `: ${lacking}`}`;
  return lacking ? `partly uncalibrated: ${lacking}` : `calibrated for ${listed(applied)}`;
}
