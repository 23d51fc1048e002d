import { plainNumber } from '../../model/wording';
import { multiplesWithin, roundStep } from '../../model/steps';

/** Under this ratio from end to end, a logarithmic axis is nearly linear and takes even ticks. */
const NEARLY_LINEAR = 4;
const MIN_LINE_SPACE_PX = 4;

export interface Band {
  low: number;
  high: number;
}

export interface Tick {
  value: number;
  /** Absent for a line between labels. */
  label?: string;
}

/** Where a frequency lies along a logarithmic axis, from 0 to 1. */
export function shareOf({ low, high }: Band, frequency: number): number {
  return Math.log(frequency / low) / Math.log(high / low);
}

export function frequencyAt({ low, high }: Band, share: number): number {
  return low * (high / low) ** share;
}

function labelOf(value: number): string {
  return value >= 1000 && value % 100 === 0 ? `${plainNumber(value / 1000, 10)}k` : plainNumber(value, 10);
}

export function evenTicks({ low, high }: Band, lengthPx: number, spacePx: number): Tick[] {
  const step = roundStep(((high - low) * spacePx) / Math.max(lengthPx, 2.5 * spacePx));
  return multiplesWithin(low, high, step).map((value) => ({ value, label: labelOf(Number(value.toPrecision(12))) }));
}

/** Labels lie at least about `spacePx` apart. */
export function logTicks(band: Band, lengthPx: number, spacePx: number): Tick[] {
  const { low, high } = band;
  if (high / low < NEARLY_LINEAR) return evenTicks(band, lengthPx, spacePx * Math.sqrt(high / low));
  const decadePx = lengthPx / Math.log10(high / low);
  const labelled = decadePx * Math.log10(2) >= spacePx ? [1, 2, 5] : [1];
  const lined = decadePx * Math.log10(10 / 9) >= MIN_LINE_SPACE_PX ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : labelled;
  const every = Math.ceil(spacePx / decadePx);
  return multiplesWithin(Math.floor(Math.log10(low)), Math.log10(high), 1)
    .flatMap((power) =>
      lined.map((digit) => {
        const value = Number(`${digit}e${power}`);
        return { value, label: labelled.includes(digit) && power % every === 0 ? labelOf(value) : undefined };
      }),
    )
    .filter(({ value }) => value >= low && value <= high);
}
