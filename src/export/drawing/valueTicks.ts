import { multiplesWithin, roundStep } from '../../model/steps';

/** What the axis has room for. */
const MAX_LABEL_LENGTH = 7;
const MIN_SPACE_PX = 24;
const LABEL_PX = 11;

export interface ValueTicks {
  values: number[];
  labels: string[];
  /** What must be added to the labels, where whole values would not fit. */
  offset?: string;
}

function labelsOf(values: readonly number[], step: number): string[] {
  const digit = Math.floor(Math.log10(step) + 1e-9);
  const largest = Math.max(...values.map(Math.abs));
  const inUnitsOf = (power: number, suffix: string) =>
    values.map((value) =>
      Math.abs(value) < step / 2
        ? '0'
        : (value / 10 ** power).toFixed(Math.min(20, Math.max(0, power - digit))) + suffix,
    );
  const power = largest > 0 ? Math.floor(Math.log10(largest) / 3) * 3 : 0;
  const plain = Math.abs(digit) < 20 ? inUnitsOf(0, '') : undefined;
  const short = inUnitsOf(power, ['', 'k', 'M', 'G', 'T'][power / 3] ?? `e${power}`);
  const fits = plain && largest < 1e5 && plain.every(({ length }) => length <= MAX_LABEL_LENGTH);
  return (fits ? plain : short).map((label) => label.replace('-', '−'));
}

/** At least two labelled ticks, however low the lane. */
export function valueTicks(min: number, max: number, heightPx: number): ValueTicks {
  let step = roundStep(((max - min) * MIN_SPACE_PX) / Math.max(heightPx, MIN_SPACE_PX));
  if (!(step > 0 && Number.isFinite(step))) return { values: [], labels: [] };
  for (let tries = 0; tries < 3 && multiplesWithin(min, max, step).length < 2; tries++) step = roundStep(step / 2.6);
  const all = multiplesWithin(min, max, step);
  const isCrowded = all.length > 2 && (step / (max - min)) * heightPx < LABEL_PX;
  const values = isCrowded ? [all[0]!, all.at(-1)!] : all;
  const labels = labelsOf(values, step);
  if (labels.every(({ length }) => length <= MAX_LABEL_LENGTH + 1)) return { values, labels };

  const coarse = 10 ** Math.ceil(Math.log10(max - min));
  const base = Math.floor(min / coarse) * coarse;
  const offset = Number(base.toPrecision(15));
  return {
    values,
    labels: labelsOf(
      values.map((value) => value - base),
      step,
    ),
    offset: `${offset < 0 ? '−' : '+'}${Math.abs(offset)}`,
  };
}
