import { groupBy } from '../../model/collections';
import { median, type Profile } from '../../model/profile';
import { SECOND_US } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { counted, plainShare } from '../../model/wording';
import { nameOf, type Rule, type Sensor } from '../subject';
import { familyOf, isInCounts } from './amplitude';

/** From trough to peak. A digitiser is set so that the quietest ground or water lies well above its own last bits. */
const LAST_BITS_COUNTS = 8;
/** A dead input still jumps now and then, as when its radio link drops out. */
const MIN_STILL_SHARE = 0.8;
/** So many whole distances between a signal's extremes tell the size of a step. A steady tone has one. */
const MIN_DISTANCES = 3;
const GRID_TOLERANCE = 0.01;
const MIN_SAMPLES = 1000;
const MIN_SECONDS = 30;
/** Accelerometers, and slow gauges such as barometers, are made to resolve less than the quiet gives. */
const LOW_GAIN_KINDS = new Set(['N', 'L', 'G']);
const MAX_GAUGE_HZ = 10;
const LIVELIER_FACTOR = 10;

function isLowGain({ kind, rate }: Sensor): boolean {
  return LOW_GAIN_KINDS.has(kind) || (rate < MAX_GAUGE_HZ && kind !== 'H');
}

/** The converter's step in stored values. Samples may be scaled, or shifted into a wider word. */
function stepOf(profile: Profile): number {
  const { min, max } = profile.slots;
  const levels = Float64Array.from(new Set([...min, ...max].filter(Number.isFinite))).sort();
  const distances = levels.subarray(1).map((level, i) => level - levels[i]!);
  const step = Math.min(...distances);
  // Rounding adds up over a long distance, as to a glitch.
  const inSteps = distances.map((distance) => distance / step).filter((steps) => steps <= 2 * LAST_BITS_COUNTS);
  const isGrid = inSteps.every((steps) => Math.abs(steps - Math.round(steps)) < GRID_TOLERANCE);
  return isGrid && inSteps.length >= MIN_DISTANCES ? step : isInCounts(profile) ? 1 : NaN;
}

function stillShareOf({ slots: { max, swing } }: Profile, step: number): number {
  const held = swing.filter((_, slot) => Number.isFinite(max[slot]));
  return held.filter((one) => !(Math.round(one / step) > LAST_BITS_COUNTS)).length / held.length;
}

/** A dead input is seldom constant: the converter's own noise still moves its last bits. */
export const stillChannels: Rule = (subject) => {
  const measured = subject.sensors.flatMap((sensor) => {
    const profile = subject.profiles.get(sensor.id);
    const range = Number(sensor.stats.max) - Number(sensor.stats.min);
    return profile && range > 0 ? { sensor, profile, range, swing: median(profile.slots.swing) } : [];
  });
  return [...groupBy(measured, ({ sensor }) => familyOf(sensor)).values()].flatMap((family) =>
    family.flatMap(({ sensor, profile, range, swing }): Reason[] => {
      const step = stepOf(profile);
      const [share, counts] = [stillShareOf(profile, step), Math.round(swing / step)];
      const isLong = sensor.stats.samples >= MIN_SAMPLES && profile.filled >= MIN_SECONDS * SECOND_US;
      if (!isLong || share < MIN_STILL_SHARE || !(counts <= LAST_BITS_COUNTS)) return [];
      const quiet = LAST_BITS_COUNTS * step;
      const missedWhatOthersFelt = range <= quiet && family.some((other) => other.range >= LIVELIER_FACTOR * quiet);
      const isAlone = family.some((other) => other.swing >= LIVELIER_FACTOR * swing);
      const level = !isLowGain(sensor) || missedWhatOthersFelt || isAlone ? 'check' : 'note';
      return [
        {
          check: 'still',
          level,
          text: `${nameOf(subject, sensor)} moves by only ${counted(counts, step === 1 ? 'count' : 'step')} from trough to peak ${share < 1 ? `in ${plainShare(share)} of its time` : 'throughout'}.`,
          advice:
            level === 'note'
              ? 'A sensor of low gain may do so in a quiet time. Tap it, to see that it answers.'
              : "That is no more than a converter's own noise: the sensor is unplugged, unpowered or locked, or the gain is far too low. Tap it, and check its cable.",
          channels: [sensor.id],
          places: [{ span: profile.span }],
          share,
        },
      ];
    }),
  );
};
