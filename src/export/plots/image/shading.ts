import { applyScale, type Scale } from '../../../model/channel';
import type { ChannelImage, ImageMode } from '../../../model/channelImage';
import { groupBy } from '../../../model/collections';
import { plainNumber } from '../../../model/wording';

/** The colours of activity end at this many times the usual swing, and at this part of it. */
const ACTIVITY_FACTOR = 10;
/** This share of the cells may lie beyond each end of a scale of values, so that one glitch does not take all colours. */
const BEYOND_SHARE = 0.005;
const MAX_SORTED_CELLS = 20_000;

/** What the cells of an image mean. A row is a channel, and cells that have no number are not asked about. */
export interface Shading {
  /** From −1 to 1 along the colours. It may lie beyond. */
  shade(row: number, cell: number): number;
  /** What is shown, and the ends of the colours. */
  about: string;
  low: string;
  high: string;
  text(row: number, cell: number): string;
}

const numberText = (value: number, digits = 3) => plainNumber(value, digits).replace('-', '−');
const withUnit = (text: string, unit: string) => (unit ? `${text} ${unit}` : text);

/** An even sample of the values of some rows, in rising order and without NaN. */
function sorted({ columns }: ChannelImage, rows: readonly number[], valueOf: (row: number, cell: number) => number) {
  const stride = Math.ceil((rows.length * columns) / MAX_SORTED_CELLS);
  const values: number[] = [];
  for (const [i, row] of rows.entries())
    for (let column = i % stride; column < columns; column += stride) {
      const value = valueOf(row, row * columns + column);
      if (Number.isFinite(value)) values.push(value);
    }
  return Float64Array.from(values).sort();
}

const quantile = (values: Float64Array, share: number) => values[Math.round(share * (values.length - 1))] ?? NaN;

/** Each cell's swing against the median of all lively cells in its unit. */
function activity(image: ChannelImage, scales: readonly Scale[]): Shading {
  const swingOf = (row: number, cell: number) => Math.abs(applyScale(scales[row]!, image.swing[cell]!));
  const byUnit = groupBy([...scales.keys()], (row) => scales[row]!.unit);
  const lively = (row: number, cell: number) => (image.swing[cell]! > 0 ? swingOf(row, cell) : NaN);
  const usual = new Map(Array.from(byUnit, ([unit, rows]) => [unit, quantile(sorted(image, rows, lively), 0.5)]));
  const usualOf = scales.map(({ unit }) => usual.get(unit)!);
  const ratio = (row: number, cell: number) => swingOf(row, cell) / usualOf[row]!;
  const stated = usual.size === 1 && usualOf[0]! > 0 ? withUnit(numberText(usualOf[0]!), scales[0]!.unit) : undefined;
  return {
    shade: (row, cell) => Math.log(ratio(row, cell)) / Math.log(ACTIVITY_FACTOR) || 0,
    about: stated ? `swing against the usual ${stated}` : 'swing against the usual',
    low: `×${1 / ACTIVITY_FACTOR}`,
    high: `×${ACTIVITY_FACTOR}`,
    text: (row, cell) =>
      `swing ${withUnit(numberText(swingOf(row, cell)), scales[row]!.unit)}, ${numberText(ratio(row, cell), 2)} × the usual`,
  };
}

function levels(image: ChannelImage, scales: readonly Scale[], lessMedian: boolean): Shading {
  const rows = [...scales.keys()];
  const valueOf = (row: number, cell: number) => applyScale(scales[row]!, image.middle[cell]!);
  const medians = rows.map((row) => (lessMedian ? quantile(sorted(image, [row], valueOf), 0.5) : 0));
  const shownOf = (row: number, cell: number) => valueOf(row, cell) - medians[row]!;
  const all = sorted(image, rows, shownOf);
  const ends = (beyond: number) => [quantile(all, beyond), quantile(all, 1 - beyond)] as const;
  const [low, high] = ends(BEYOND_SHARE)[0] < ends(BEYOND_SHARE)[1] ? ends(BEYOND_SHARE) : ends(0);
  const centre = (lessMedian ? 0 : low / 2 + high / 2) || 0;
  const reach = Math.max(high - centre, centre - low) || 1;
  const digits = 3 + Math.max(0, Math.min(12, Math.ceil(Math.log10(Math.abs(centre) / reach))));
  const isOneUnit = scales.every(({ unit }) => unit === scales[0]!.unit);
  const signed = (value: number) => `${lessMedian && value > 0 ? '+' : ''}${numberText(value, digits)}`;
  return {
    shade: (row, cell) => (shownOf(row, cell) - centre) / reach,
    about: lessMedian ? 'value less its own median' : 'value',
    low: signed(centre - reach),
    high: withUnit(signed(centre + reach), isOneUnit ? scales[0]!.unit : 'in mixed units'),
    text: (row, cell) =>
      withUnit(
        lessMedian ? `${signed(shownOf(row, cell))}` : numberText(valueOf(row, cell), digits + 2),
        scales[row]!.unit,
      ),
  };
}

export function shadingOf(image: ChannelImage, scales: readonly Scale[], mode: ImageMode): Shading {
  return mode === 'activity' ? activity(image, scales) : levels(image, scales, mode === 'offset');
}
