import { responseOf } from '../../model/calibration';
import { scaleOf } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { utcSpan } from '../../model/deployment';
import { HIGH_NOISE_MODEL, LOW_NOISE_MODEL, noiseLevelAt } from '../../model/noiseModels';
import { powerResponse } from '../../model/responseCurve';
import type { Reason } from '../../model/verdict';
import { plainNumber } from '../../model/wording';
import { type DeployedSubject, namesOf, type Rule } from '../subject';
import { proofOf } from './occurrence';

/** On the seafloor, sound stations lie above the high model at these periods, and their horizontals beyond the last. */
const SEA_PERIODS_S = { from: 0.5, to: 6, tiltFrom: 10 };
/** Where a sensor is this many dB less sensitive than at its best, the digitiser is heard and not the ground. */
const PASS_BAND = 20;

/** By sensor, its median noise in dB re 1 (m/s²)²/Hz, where a response gives that. */
export function groundNoiseOf(subject: DeployedSubject) {
  const { recording, deployed, sensors, analysed } = subject;
  return (analysed?.sensorChecks?.spectra ?? []).flatMap(({ channel, hz, decibels }) => {
    const sensor = sensors.find(({ id }) => id === channel);
    const response = sensor && deployed && responseOf(sensor, utcSpan(recording, deployed));
    const { unit, power } = response ? powerResponse(response, hz) : { unit: undefined, power: [] };
    if (!sensor || unit !== 'm/s²') return [];
    const { times, per } = scaleOf(sensor, response!.output === 'volts' ? 'physical' : 'stored');
    const gains = Array.from(power, (one) => 10 * Math.log10(one) - 20 * Math.log10(Math.abs(times / per)));
    const toVelocity = gains.map((gain, b) => gain + 20 * Math.log10(hz[b]!));
    const best = Math.max(...toVelocity.filter(Number.isFinite));
    const bands = hz.map((one, b) => ({
      periodS: 1 / one,
      level: decibels[b]! - gains[b]!,
      passes: toVelocity[b]! > best - PASS_BAND,
    }));
    return { sensor, bands: bands.filter(({ passes }) => passes) };
  });
}

export const outsideModels: Rule = (subject, { modelDecibels }) => {
  const isAtSea = subject.vitals.seafloor || subject.sensors.some(({ sensing }) => sensing?.type === 'hydrophone');
  const outside = groundNoiseOf(subject).flatMap(({ sensor, bands }) => {
    const { type, vertical } = sensor.sensing!;
    const mayBeLoud = (periodS: number) =>
      type === 'lowGain' ||
      (isAtSea && periodS > SEA_PERIODS_S.from && periodS < SEA_PERIODS_S.to) ||
      (!vertical && periodS > SEA_PERIODS_S.tiltFrom);
    const excesses = bands.flatMap(({ periodS, level }) => [
      { id: sensor.id, periodS, isLow: true, by: noiseLevelAt(LOW_NOISE_MODEL, periodS) - level },
      {
        id: sensor.id,
        periodS,
        isLow: false,
        by: mayBeLoud(periodS) ? 0 : level - noiseLevelAt(HIGH_NOISE_MODEL, periodS),
      },
    ]);
    // One band alone may be a resonance.
    const beyond = excesses.filter(({ by }) => by >= modelDecibels).sort((a, b) => b.by - a.by);
    return beyond.length > 1 ? beyond[0]! : [];
  });
  return Array.from(
    groupBy(outside, ({ isLow }) => isLow),
    ([isLow, all]): Reason => {
      const { by, periodS } = all.reduce((a, b) => (b.by > a.by ? b : a));
      const channels = all.map(({ id }) => id);
      return {
        check: 'noise-level',
        level: 'note',
        text: `The noise of ${namesOf(subject, channels)} lies up to ${Math.round(by)} dB ${isLow ? "below Peterson's low" : "above Peterson's high"} model, at a period of ${plainNumber(periodS, 2)} s.`,
        advice: isLow
          ? 'No ground is that quiet: the response or the gain is wrong, or the sensor barely answers.'
          : 'The site is very noisy, the sensor is badly coupled, or its response is wrong.',
        channels,
        places: [{ span: subject.deployed }],
        proof: proofOf(subject, 'spectra', channels),
      };
    },
  );
};
