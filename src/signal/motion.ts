import type { Motion } from '../model/telemetry';

/** Noise of half a converter's step changes the value about this often. */
const MIN_CHANGING_SHARE = 0.4;
/** A signal that calms down has stopped changing before it rests, which shows in this many samples. */
const LAST_SAMPLES = 32;
/** The bends of white noise change sign three times in four, and those of a smooth curve seldom. */
const MIN_TURNING_SHARE = 0.3;
/** Rounding a smooth curve to whole steps gives bends of three sizes only. */
const MIN_BEND_SIZES = 4;
const SIZE_CLASSES = 8;
/** Bends below this share of the value are the rounding of a 32-bit float. */
const FLOAT_ROUNDING = 2 ** -21;

function differences(values: Float64Array): Float64Array {
  return values.subarray(1).map((value, i) => value - values[i]!);
}

function changingShare(steps: Float64Array): number {
  return steps.filter(Boolean).length / steps.length;
}

/** How a few hundred samples move. */
export function motionOf(samples: Float64Array): Motion {
  const values = samples.filter(Number.isFinite);
  const steps = differences(values);
  const changing = Math.min(changingShare(steps), 1.5 * changingShare(steps.subarray(-LAST_SAMPLES)));
  // A flag may flicker between its two or three states.
  if (!(changing >= MIN_CHANGING_SHARE) || new Set(values).size <= 3) return 'stepping';

  const bends = differences(steps);
  const sizes = bends.map(Math.abs).sort();
  const large = sizes[Math.floor(0.9 * sizes.length)]!;
  const rounding = values.every(Number.isInteger) ? 0 : FLOAT_ROUNDING * Math.max(...values.map(Math.abs));
  const classes = new Set(
    sizes.filter((size) => size <= large).map((size) => Math.round((SIZE_CLASSES * size) / large)),
  );
  const turns = bends.filter((bend, i) => bend * bends[i + 1]! < 0).length;
  const isNoisy = large > rounding && classes.size >= MIN_BEND_SIZES && turns >= MIN_TURNING_SHARE * bends.length;
  return isNoisy ? 'noisy' : 'smooth';
}
