import { responseOf } from '../../model/calibration';
import { gainAndPhase, unitOf } from '../../model/responseCurve';
import { wrapDegrees } from '../../model/responseTable';
import { applyScale, type ChannelInfo, scaleOf, type Units } from '../../model/channel';
import type { CrossSpectrum, PowerSpectrum, Spectrogram } from '../../model/spectrum';
import { listed } from '../../model/wording';

// Estimates are in stored values. This is the one place that takes them to other units, and takes out a response.

type Channel = Pick<ChannelInfo, 'scales' | 'calibration'>;

export interface Treatment {
  units: Units;
  /** Whether to divide by the channel's response, where it has one. */
  calibrate: boolean;
}

/** The stages of a response that were taken out, and those whose files are lacking. */
export interface Stages {
  applied: string[];
  missing: string[];
}

/** A calibration starts from physical values, and a sensor's stage decides the unit. */
export function scalingOf(channel: Channel, { units, calibrate }: Treatment) {
  const response = calibrate ? responseOf(channel) : undefined;
  const sensorUnit = response && unitOf(response);
  const isPhysical = sensorUnit !== undefined || (response && units === 'stored');
  const scale = scaleOf(channel, isPhysical ? 'physical' : units);
  return { unit: sensorUnit ?? scale.unit, factor: applyScale(scale, 1), response };
}

/** What a density at each frequency is multiplied by. NaN where the response is not known. */
function powerFactors(frequencies: Float64Array, channel: Channel, treatment: Treatment): Float64Array {
  const { factor, response } = scalingOf(channel, treatment);
  const gains = response && gainAndPhase(response, frequencies).gain;
  return frequencies.map((_, k) => (factor / (gains?.[k] ?? 1)) ** 2);
}

/** Of each bin, or of the middle of each band. */
export function frequenciesOf(estimate: PowerSpectrum | CrossSpectrum | Spectrogram): Float64Array {
  const { rate, segment } = estimate;
  if (estimate.kind !== 'spectrogram') return new Float64Array(segment / 2 + 1).map((_, k) => (k * rate) / segment);
  const { bands } = estimate;
  return new Float64Array(bands.length - 1).map((_, i) => (((bands[i]! + bands[i + 1]! - 1) / 2) * rate) / segment);
}

export function densityOf(power: PowerSpectrum, channel: Channel, treatment: Treatment): Float64Array {
  return powerFactors(frequenciesOf(power), channel, treatment).map((factor, k) => power.density[k]! * factor);
}

/** One for each column. */
export function densitiesOf(spectrogram: Spectrogram, channel: Channel, treatment: Treatment): Float64Array[] {
  const factors = powerFactors(frequenciesOf(spectrogram), channel, treatment);
  return spectrogram.columns.map(({ density }) => density.map((value, band) => value * factors[band]!));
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
  return {
    applied: [...new Set(channels.flatMap((channel) => scalingOf(channel, treatment).response?.of ?? []))],
    missing: [...new Set(channels.flatMap(({ calibration }) => calibration?.missing ?? []))],
  };
}

export function stagesText({ applied, missing }: Stages): string {
  const lacking = missing.length > 0 ? `no file for ${listed(missing)}` : '';
  if (applied.length === 0) return `uncalibrated${lacking && `: ${lacking}`}`;
  return lacking ? `partly uncalibrated: ${lacking}` : `calibrated for ${listed(applied)}`;
}
