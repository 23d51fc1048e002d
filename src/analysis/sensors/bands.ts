/** Below this, drift and a digitiser's high-pass bend the spectrum of any channel. */
const LOWEST_HZ = 0.03;
const LOWEST_BIN = 3;
/** Of the rate. Above it, anti-alias filters set in. */
const HIGHEST_SHARE = 0.35;
const MIN_BINS = 8;
/** Under a Hann taper, neighbouring bins share about half of their power. */
const INDEPENDENT_SHARE = 0.52;
const DECIBELS_PER_NEPER = 10 / Math.LN10;

/** Half an octave of a transform. */
export interface Band {
  from: number;
  to: number;
  hz: number;
  /** The standard deviation of its level in one window of steady noise, in dB. */
  scatter: number;
}

export function bandsOf(length: number, rateHz: number): Band[] {
  const bands: Band[] = [];
  const top = Math.floor(HIGHEST_SHARE * length);
  for (let from = Math.max(LOWEST_BIN, Math.ceil((LOWEST_HZ * length) / rateHz)); from < top; ) {
    const width = Math.max(MIN_BINS, Math.round(from * (Math.SQRT2 - 1)));
    const to = from + 1.5 * width > top ? top : from + width;
    const hz = (Math.sqrt((from - 0.5) * (to - 0.5)) * rateHz) / length;
    bands.push({ from, to, hz, scatter: DECIBELS_PER_NEPER / Math.sqrt(INDEPENDENT_SHARE * (to - from)) });
    from = to;
  }
  return bands;
}

export function decibelsOf(power: number): number {
  return 10 * Math.log10(power);
}

/** The level of a band's mean power. The logarithm of a noisy mean is too low on average, which is made up for. */
export function levelOf(power: number, { scatter }: Band): number {
  return decibelsOf(power) + scatter ** 2 / DECIBELS_PER_NEPER / 2;
}
