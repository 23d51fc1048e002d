import { blockTask } from '../../engine/read/mapBlocks';
import { type MeanPower, meanPower } from '../../signal/welch';
import { octaveDecibels } from './octaves';

const TAPERED_SHARE = 0.1;
/** Of the strongest bin. It is far below the transform's rounding, and only keeps an exact 0 out of the logarithm. */
const FLOOR = 1e-24;

/** A window's level in each octave, in dB of stored values, or why it has none. */
export type WindowLevels = Float64Array | 'constant' | 'spoilt';

/** Half a cosine at each end, which starts at 0 and reaches 1 on its last sample. */
function cosineTaper(length: number): Float64Array {
  const last = Math.max(1, Math.round(TAPERED_SHARE * length) - 1);
  const weights = new Float64Array(length).fill(1);
  for (let i = 0; i < last; i++) weights[i] = weights[length - 1 - i] = (1 - Math.cos((Math.PI * i) / last)) / 2;
  return weights;
}

/** Making a transform costs as much as a window does, so a worker keeps its last. */
let kept: { segment: number; welch: MeanPower; taperPower: number } | undefined;

function transformOf(segment: number) {
  if (kept?.segment === segment) return kept;
  const weights = cosineTaper(segment);
  return (kept = { segment, welch: meanPower(weights), taperPower: weights.reduce((sum, w) => sum + w * w, 0) });
}

export const windowTask = blockTask('noiseWindow', (block, { segment }: { segment: number }): WindowLevels => {
  const { welch, taperPower } = transformOf(segment);
  const power = welch(block.lead, segment / 4);
  if (!power) return 'spoilt';
  let strongest = 0;
  for (let k = 1; k < power.length; k++) if (power[k]! > strongest) strongest = power[k]!;
  if (strongest === 0) return 'constant';
  for (let k = 1; k < power.length; k++) power[k] = power[k]! / strongest + FLOOR;
  // A one-sided density doubles every bin but that at half the rate.
  power[segment / 2]! /= 2;
  const scaleDb = 10 * Math.log10((2 * strongest) / (block.rates[0]! * taperPower));
  return octaveDecibels(power).map((level) => level + scaleDb);
});
