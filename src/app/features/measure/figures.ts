import type { Measurement } from '../../../analysis/measure/measure';
import { csvCell } from '../../../export/csv';
import { applyScale, type Scale, scaledValue } from '../../../model/channel';
import { type Axis, isoTime, SECOND_US } from '../../../model/time';
import { plainNumber } from '../../../model/wording';

type Figure = number | bigint | undefined;

export const FIGURE_NAMES = ['At A', 'At B', 'B − A', 'Count', 'Min', 'Max', 'Mean', 'RMS', 'Std. dev.'] as const;
export type Figures = Record<(typeof FIGURE_NAMES)[number], Figure>;

function difference(a: Figure, b: Figure): Figure {
  if (a === undefined || b === undefined) return undefined;
  return typeof a === 'bigint' && typeof b === 'bigint' ? b - a : Number(b) - Number(a);
}

/** A measurement in the units of a scale. `reversed` says that B is the earlier cursor. */
export function figuresOf(
  { count, statistics, atStart, atEnd }: Measurement,
  scale: Scale,
  reversed: boolean,
): Figures {
  const scaled = (stored: Figure) => (stored === undefined ? undefined : scaledValue(scale, stored));
  const size = (stored: number | undefined) => stored && Math.abs(applyScale(scale, stored));
  const [a, b] = reversed ? [atEnd, atStart] : [atStart, atEnd];
  const { min, max, mean, rms, deviation } = statistics ?? {};
  const [low, high] = scale.times * scale.per < 0 ? [max, min] : [min, max];
  return {
    'At A': scaled(a),
    'At B': scaled(b),
    'B − A': scaled(difference(a, b)),
    Count: count,
    Min: scaled(low),
    Max: scaled(high),
    Mean: scaled(mean),
    RMS: size(rms),
    'Std. dev.': size(deviation),
  };
}

/** Leading zeros would make a small figure too long for its column, so it takes an exponent sooner. */
export function figureText(value: number, digits: number): string {
  const isSmall = value !== 0 && Math.abs(value) < 1e-3;
  return isSmall ? Number(value.toPrecision(digits)).toExponential() : plainNumber(value, digits);
}

export interface MeasuredChannel {
  recording: string;
  channel: string;
  unit: string;
  filter: string;
  figures: Figures;
}

/** A row for each channel, with tabs between its cells and every digit of each number. */
export function measurementText(channels: readonly MeasuredChannel[], a: number, b: number, axis: Axis): string {
  const times = axis === 'time' ? [isoTime(a), isoTime(b), (b - a) / SECOND_US] : [a, b, b - a];
  const lines = [
    ['Recording', 'Channel', 'Unit', 'Filter', 'A', 'B', axis === 'time' ? 'Seconds' : 'Frames', ...FIGURE_NAMES],
    ...channels.map(({ recording, channel, unit, filter, figures }) => [
      recording,
      channel,
      unit,
      filter,
      ...times,
      ...FIGURE_NAMES.map((name) => figures[name] ?? ''),
    ]),
  ];
  return lines.map((cells) => cells.map((cell) => csvCell(String(cell), '\t')).join('\t')).join('\n');
}
