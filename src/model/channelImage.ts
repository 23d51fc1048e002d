/** What a pixel of an image of channels shows. Layouts and links keep these names. */
export const IMAGE_MODES = ['activity', 'offset', 'value'] as const;
export type ImageMode = (typeof IMAGE_MODES)[number];

/** More channels than this are better seen as an image. */
export const MAX_UNASKED_LANES = 24;

/** Stand in a cell's `swing` where there are no samples, and where none of them is a finite number. */
export const NO_DATA = -1;
export const NO_NUMBER = -2;

/** Many channels on one grid of time, in stored values. The arrays hold one channel's columns after the other's. */
export interface ChannelImage {
  /** Column `i` starts at `(first + i) × step`. */
  first: number;
  step: number;
  columns: number;
  /** Halfway between a cell's lowest and highest sample. */
  middle: Float64Array;
  /** From its lowest to its highest; for a lone sample, the step from the one before. */
  swing: Float32Array;
  /** Whether some channel has yet to be scanned, so that no data need not be a gap. */
  unscanned: boolean;
}
