/** Bounds far above any real dirfile, so that a faulty one gives a finding at once. docs/limits.md lists them. */
export const MOST_INCLUDE_DEPTH = 64;
export const MOST_INCLUDES = 20_000;
export const MOST_LINES = 500_000;
/** Metafields that hold constants or text are not counted. */
export const MOST_FIELDS = 100_000;
/** Vectors alone, since each makes up to four channels. */
export const MOST_REPEATED_FIELDS = 10_000;
export const MOST_FAULTS = 20_000;
export const MOST_TOKENS = 1_500_000;
export const MOST_LINE_BYTES = 2_000_000;
export const MOST_TEXT_BYTES = 32_000_000;
export const MOST_EXPANDED_BYTES = 64_000_000;
export const MOST_DERIVED_DEPTH = 256;
/** Fields that one field is computed from. A field counts once for each shift at which it is used. */
export const MOST_STEPS = 10_000;
export const MOST_STEPS_IN_ALL = 5_000_000;
/** Each INDIR and SINDIR takes its list to the worker that computes it. */
export const MOST_LISTED_IN_ALL = 2_000_000;
/** An MPLEX of INDEX alone has no file whose start would end its search for the last match. */
export const MOST_SEARCHED_FRAMES = 2 ** 24;
/**
 * An encoded file may give this much, and besides `MOST_EXPANSION` times the size of it and the reference field's file.
 * A constant field packs into a few bytes however long the recording is, and the reference tells how long that is.
 */
export const FREE_DECODED_BYTES = 128_000_000;
export const MOST_EXPANSION = 10_000;
export const MOST_RUN_SAMPLES = 2 ** 30;
