/** Bounds far above any real dirfile, so that a faulty one gives a finding at once. docs/limits.md lists them. */
export const MAX_INCLUDE_DEPTH = 64;
export const MAX_INCLUDES = 20_000;
export const MAX_LINES = 500_000;
/** Metafields that hold constants or text are not counted. */
export const MAX_FIELDS = 100_000;
/** Vectors alone, since each makes up to four channels. */
export const MAX_REPEATED_FIELDS = 10_000;
export const MAX_FAULTS = 20_000;
export const MAX_TOKENS = 1_500_000;
export const MAX_LINE_BYTES = 2_000_000;
export const MAX_TEXT_BYTES = 32_000_000;
export const MAX_EXPANDED_BYTES = 64_000_000;
export const MAX_DERIVED_DEPTH = 256;
/** Fields that one field is computed from. A field counts once for each shift at which it is used. */
export const MAX_STEPS = 10_000;
export const MAX_STEPS_IN_ALL = 5_000_000;
/** Each INDIR and SINDIR takes its list to the worker that computes it. */
export const MAX_LISTED_IN_ALL = 2_000_000;
/** An MPLEX of INDEX alone has no file whose start would end its search for the last match. */
export const MAX_SEARCHED_FRAMES = 2 ** 24;
/**
 * An encoded file may give this much, and besides `MAX_EXPANSION` times the size of it and the reference field's file.
 * A constant field packs into a few bytes however long the recording is, and the reference tells how long that is.
 */
export const FREE_DECODED_BYTES = 128_000_000;
export const MAX_EXPANSION = 10_000;
export const MAX_RUN_SAMPLES = 2 ** 30;
