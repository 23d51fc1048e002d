import type { Sounding, SoundingCurve } from './sounding';

/** As a share of the impedance: 10 % in resistivity, and 2.9° in phase. */
const MAX_ERROR = 0.05;
/** Below this, noise in a station's own coils may bias it by far more than its error bars show. */
const MIN_COHERENCE = 0.5;
/** One good period among bad ones is luck. */
const NEIGHBOURS = 3;
/** However clean the signal, a period needs about this many of its cycles. */
const MIN_CYCLES = 30;

export const GOOD_CRITERION =
  'A period is good where xy and yx are both known to 10 % in resistivity and 3° in phase, and, without a remote reference, the coils explain at least half of each dipole’s power. The curve is good to the longest period that ends a run of three good ones.';

type Curve = Pick<SoundingCurve, 'xy' | 'yx' | 'referenced' | 'coherence'>;

function errorAt({ xy, yx }: Curve, i: number): number {
  return Math.max(...[xy, yx].map(({ real, imaginary, error }) => error[i]! / Math.hypot(real[i]!, imaginary[i]!)));
}

function isCoherent({ referenced, coherence }: Curve, i: number): boolean {
  return referenced[i]! || Math.min(coherence.ex[i]!, coherence.ey[i]!) >= MIN_COHERENCE;
}

export function isGood(curve: Curve, i: number): boolean {
  return errorAt(curve, i) <= MAX_ERROR && isCoherent(curve, i);
}

/** Poor periods before it, as in the natural dead bands, do not end the curve. */
export function goodTo({ periods, good }: Pick<SoundingCurve, 'periods' | 'good'>): number | undefined {
  return periods.findLast((_, i) => i + 1 >= NEIGHBOURS && good.slice(i + 1 - NEIGHBOURS, i + 1).every(Boolean));
}

/**
 * Roughly how many more hours make the curve good to a period in seconds, if signal and noise stay as they were. It is
 * 0 if the curve is good that far, and Infinity where time will not do it: the curve is good nowhere, or is incoherent.
 */
export function moreHoursFor(sounding: Sounding, period: number): number {
  const { periods, hours, goodTo: reached } = sounding;
  if (reached === undefined) return Infinity;
  if (period <= reached) return 0;
  const beyond = periods.findIndex((one) => one >= period);
  const last = beyond < 0 ? periods.length - 1 : beyond;
  const nearest = Array.from({ length: NEIGHBOURS }, (_, i) => last - i);
  if (!nearest.some((i) => isCoherent(sounding, i))) return Infinity;
  // A variance falls with the number of cycles recorded, so it grows with the period and shrinks with time.
  const factors = nearest.map((i) => (errorAt(sounding, i) / MAX_ERROR) ** 2 * Math.max(1, period / periods[i]!));
  const needed = Math.max(hours * factors.sort((a, b) => a - b)[NEIGHBOURS >> 1]!, (MIN_CYCLES * period) / 3600);
  // The curve is not there yet, so it takes at least the time that the step from where it is good would.
  return Math.max(needed, hours * Math.min(Math.SQRT2, period / reached)) - hours;
}
