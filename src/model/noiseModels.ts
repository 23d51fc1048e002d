/** Corners of a line that is straight on a logarithmic axis of period. Periods are in s, levels in dB re 1 (m/s²)²/Hz. */
export interface NoiseModel {
  periods: readonly number[];
  decibels: readonly number[];
}

/** The quietest ground on land, from Peterson (1993), USGS Open-File Report 93-322. */
export const LOW_NOISE_MODEL: NoiseModel = {
  periods: [
    0.1, 0.17, 0.4, 0.8, 1.24, 2.4, 4.3, 5, 6, 10, 12, 15.6, 21.9, 31.6, 45, 70, 101, 154, 328, 600, 10_000, 100_000,
  ],
  decibels: [
    -168, -166.7, -166.7, -169.2, -163.7, -148.6, -141.1, -141.1, -149, -163.8, -166.2, -162.1, -177.5, -185, -187.5,
    -187.5, -185, -185, -187.5, -184.4, -151.9, -103.1,
  ],
};

/** The noisiest, from the same. */
export const HIGH_NOISE_MODEL: NoiseModel = {
  periods: [0.1, 0.22, 0.32, 0.8, 3.8, 4.6, 6.3, 7.9, 15.4, 20, 354.8, 100_000],
  decibels: [-91.5, -97.4, -110.5, -120, -98, -96.5, -101, -113.5, -120, -138.5, -126, -48.5],
};

/** In dB. NaN beyond the model's periods. */
export function noiseLevelAt({ periods, decibels }: NoiseModel, periodS: number): number {
  const to = periods.findIndex((corner, i) => i > 0 && corner >= periodS);
  if (to < 0 || periodS < periods[0]!) return NaN;
  const share = Math.log(periodS / periods[to - 1]!) / Math.log(periods[to]! / periods[to - 1]!);
  return decibels[to - 1]! + share * (decibels[to]! - decibels[to - 1]!);
}

/** A model's corners between two periods, and its ends there. */
export function cornersWithin(model: NoiseModel, { low, high }: { low: number; high: number }) {
  return [low, ...model.periods.filter((period) => period > low && period < high), high]
    .map((period) => ({ period, level: noiseLevelAt(model, period) }))
    .filter(({ level }) => !Number.isNaN(level));
}
