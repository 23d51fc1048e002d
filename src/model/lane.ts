import * as v from 'valibot';
import { IMAGE_MODES } from './channelImage';
import { DETRENDS, type FilterSpec, specProblem } from './filter';
import { jsonObject, numberWhere, type ObjectOf, positiveNumber } from './schema';
import { isSegmentLength, TAPERS } from './spectrum';

/** A lane is one plot of a page. This is how it looks, as layouts and links keep it: names here never change. */

export const MAX_LANES = 500;
export const MAX_OVERLAID = 32;
export const MAX_COLUMNS = 8;
export const MAX_PAGES = 50;
const MAX_BINS = 1000;
export const USUAL_BINS = 80;
/** Of a channel with more samples in view, a tile's spectrum reads only spots. */
export const TILE_SPECTRUM_SAMPLES = 2e6;

/** What a lane can show in place of traces, and how many channels that takes. X-Y has its x first. */
export const TILES = {
  spectrum: { title: 'Spectrum', most: 8 },
  xy: { title: 'X-Y', most: 2 },
  histogram: { title: 'Histogram', most: 8 },
  values: { title: 'Values', most: 200 },
  image: { title: 'Image', most: 4096 },
};
export type TileKind = keyof typeof TILES;
export const TILE_KINDS = Object.keys(TILES) as TileKind[];

export const unitsSchema = v.picklist(['stored', 'physical', 'field']);
export const LIMITS = { min: v.optional(v.number()), max: v.optional(v.number()) };
const segment = v.optional(numberWhere(isSegmentLength, 'a power of two'));
const upTo = (most: number) =>
  numberWhere((value) => Number.isInteger(value) && value >= 1 && value <= most, `a whole number from 1 to ${most}`);
export const columnCount = upTo(MAX_COLUMNS);
export const binCount = upTo(MAX_BINS);

export const FilterSchema = v.pipe(
  jsonObject({
    highpass: v.optional(positiveNumber),
    lowpass: v.optional(positiveNumber),
    notch: v.optional(positiveNumber),
    order: v.optional(positiveNumber),
    zeroPhase: v.optional(v.boolean()),
    detrend: v.optional(v.picklist(DETRENDS)),
  }),
  v.transform((filter): FilterSpec => {
    const problem = specProblem(filter);
    if (problem) throw new Error(`in a filter, ${problem[0]!.toLowerCase()}${problem.slice(1, -1)}`);
    return filter;
  }),
);

/** Its settings are flat, since a link writes one level of groups. */
const TileSchema = jsonObject({
  kind: v.picklist(TILE_KINDS),
  /** Of a spectrum, in samples. Without it, the length suits the window. */
  segment,
  /** Of a histogram, at most. */
  bins: v.optional(binCount),
  /** Whether a histogram's counts are on a logarithmic axis. */
  log: v.optional(v.boolean()),
  /** Of an image; `activity` if absent. */
  shows: v.optional(v.picklist(IMAGE_MODES)),
});
export type Tile = v.InferOutput<typeof TileSchema>;

export const LANE_LOOK = {
  spectrogram: v.optional(jsonObject({ frequency: v.picklist(['linear', 'log']), segment, taper: v.picklist(TAPERS) })),
  tile: v.optional(TileSchema),
  /** A weight among the lanes; 1 is usual. */
  height: positiveNumber,
  /** In columns of its page; 1 if absent. */
  width: v.optional(columnCount),
  /** The ends of its scale, in the units that were shown when they were typed. */
  limits: v.optional(jsonObject({ ...LIMITS, units: unitsSchema })),
  filter: v.optional(FilterSchema),
};
export type LaneLook = Partial<ObjectOf<typeof LANE_LOOK>> & { height: number };

export function lookOf({ spectrogram, tile, height, width, limits, filter }: LaneLook): LaneLook {
  return { spectrogram, tile, height, width, limits, filter };
}

export function showsTraces({ spectrogram, tile }: LaneLook): boolean {
  return !spectrogram && !tile;
}

/** Such a lane shares the window's gestures, cursors and markers. */
export function isOnTimeAxis({ tile }: LaneLook): boolean {
  return !tile || tile.kind === 'image';
}

/** Lanes over time in one column are stacked on one axis. Anything else is a grid, in which each has its own. */
export function isGrid(lanes: readonly LaneLook[], columns: number): boolean {
  return columns > 1 || !lanes.every(isOnTimeAxis);
}

export function maxChannels({ spectrogram, tile }: LaneLook): number {
  return tile ? TILES[tile.kind].most : spectrogram ? 1 : MAX_OVERLAID;
}

/** Where a lane lies on its page: across in columns, and down in weights. */
export interface Cell {
  left: number;
  width: number;
  top: number;
  height: number;
}

/**
 * Each lane takes the highest free place, and of those the leftmost, but never one above the lane before it. So they read
 * row by row, and low lanes stack beside a tall one.
 */
export function placeLanes(lanes: readonly Pick<LaneLook, 'width' | 'height'>[], columns: number): Cell[] {
  const filled = Array.from({ length: columns }, () => 0);
  let floor = 0;
  return lanes.map(({ width: wanted = 1, height }) => {
    const width = Math.min(wanted, columns);
    const tops = filled.slice(width - 1).map((_, left) => Math.max(floor, ...filled.slice(left, left + width)));
    floor = Math.min(...tops);
    // Sums of weights that should be equal may differ by rounding.
    const left = tops.findIndex((top) => top < floor + 1e-9);
    const top = tops[left]!;
    filled.fill(top + height, left, left + width);
    return { left, width, top, height };
  });
}
