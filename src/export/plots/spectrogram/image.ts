import type { Spectrogram, SpectrogramSettings } from '../../../model/spectrum';
import type { Span } from '../../../model/time';
import { type Band, evenTicks, frequencyAt, logTicks, shareOf, type Tick } from '../../drawing/frequencyAxis';
import { COLOUR_LEVELS, COLOUR_WORDS } from '../../drawing/colours';

/** The darkest colour is the density that this share of the cells stay under. */
const FLOOR_SHARE = 0.03;
const RANGE_DB = { least: 20, most: 120 };
const ROUND_DB = 5;
const MAX_SORTED_CELLS = 20_000;
const LABEL_SPACE_PX = 20;

export interface FrequencyScale extends Band {
  /** From 0 at the bottom to 1 at the top, and back. */
  share: (frequency: number) => number;
  at: (share: number) => number;
  ticks: (heightPx: number) => Tick[];
}

export function frequencyScale({ rate, segment }: Spectrogram, kind: SpectrogramSettings['frequency']): FrequencyScale {
  const band = { low: kind === 'log' ? rate / segment / 2 : 0, high: rate / 2 };
  return kind === 'log'
    ? {
        ...band,
        share: (frequency) => shareOf(band, frequency),
        at: (share) => frequencyAt(band, share),
        ticks: (heightPx) => logTicks(band, heightPx, LABEL_SPACE_PX),
      }
    : {
        ...band,
        share: (frequency) => frequency / band.high,
        at: (share) => share * band.high,
        ticks: (heightPx) => evenTicks(band, heightPx, LABEL_SPACE_PX),
      };
}

/** The band that holds the bin nearest a frequency. */
export function bandAt({ bands, rate, segment }: Spectrogram, frequency: number): number {
  const bin = Math.round((frequency * segment) / rate);
  return Math.min(
    bands.length - 2,
    bands.findLastIndex((edge) => edge <= bin),
  );
}

/** The ends of the colour scale, in decibels of the unit shown. `factor` takes a stored density to that unit. */
export interface Levels {
  factor: number;
  low: number;
  high: number;
}

/** From a little above the quietest cells to the loudest one. Undefined if no cell has any power. */
export function levelsOf({ columns }: Spectrogram, factor: number): Levels | undefined {
  const cells = columns.length * (columns[0]?.density.length ?? 0);
  const stride = Math.ceil(cells / MAX_SORTED_CELLS);
  const some: number[] = [];
  let [highest, seen] = [0, 0];
  for (const { density } of columns)
    for (const value of density) {
      if (!(value > 0 && value < Infinity)) continue;
      if (value > highest) highest = value;
      if (seen++ % stride === 0) some.push(value);
    }
  if (!(highest * factor > 0)) return undefined;
  const decibels = (value: number) => 10 * Math.log10(value * factor);
  const high = Math.ceil(decibels(highest) / ROUND_DB) * ROUND_DB;
  const floor = decibels(Float64Array.from(some).sort()[Math.floor(FLOOR_SHARE * some.length)]!);
  const low = Math.max(high - RANGE_DB.most, Math.min(high - RANGE_DB.least, Math.floor(floor / ROUND_DB) * ROUND_DB));
  return { factor, low, high };
}

/** A pixel that several cells share shows the highest, so that no line or burst vanishes. Gaps stay transparent. */
export function paintSpectrogram(
  spectrogram: Spectrogram,
  { window, scale, levels }: { window: Span; scale: FrequencyScale; levels: Levels | undefined },
  width: number,
  height: number,
): Uint8ClampedArray<ArrayBuffer> {
  const rows = Array.from({ length: height }, (_, y) =>
    [height - y - 0.999, height - y - 0.001].map((up) => bandAt(spectrogram, scale.at(up / height))),
  );
  const [firstBands, lastBands] = [0, 1].map((end) => Uint32Array.from(rows, (row) => row[end]!));
  const { factor = 1, low = 0, high = 1 } = levels ?? {};
  // 0 is no data, and the colours follow from 1.
  const shades = new Uint16Array(width * height);
  const x = (time: number) => ((time - window.start) / (window.end - window.start)) * width;
  for (const { start, end, density } of spectrogram.columns) {
    const left = Math.min(Math.round(x(start)), Math.floor(x(start / 2 + end / 2)));
    const [from, to] = [Math.max(0, left), Math.min(width, Math.max(left + 1, Math.round(x(end))))];
    for (let y = 0; y < height && from < to; y++) {
      let value = 0;
      for (let band = firstBands![y]!; band <= lastBands![y]!; band++) value = Math.max(value, density[band]!);
      const share = (10 * Math.log10(value * factor) - low) / (high - low);
      const shade = 1 + Math.round((COLOUR_LEVELS - 1) * Math.max(0, Math.min(1, share || 0)));
      for (let at = y * width + from; at < y * width + to; at++) if (shade > shades[at]!) shades[at] = shade;
    }
  }
  const words = new Uint32Array(shades.length);
  for (let at = 0; at < shades.length; at++) if (shades[at]) words[at] = COLOUR_WORDS[shades[at]! - 1]!;
  return new Uint8ClampedArray(words.buffer);
}
