/** Bounds far above any real dirfile, so that a faulty one gives a finding at once. docs/limits.md lists them. */
export const MOST_INCLUDE_DEPTH = 64;
export const MOST_INCLUDES = 20_000;
export const MOST_LINES = 500_000;
/** Metafields are not counted. */
export const MOST_FIELDS = 100_000;
export const MOST_REPEATED_FIELDS = 30_000;
export const MOST_FAULTS = 20_000;
export const MOST_TOKENS = 1_500_000;
export const MOST_LINE_BYTES = 2_000_000;
export const MOST_TEXT_BYTES = 32_000_000;
export const MOST_EXPANDED_BYTES = 64_000_000;
export const MOST_DERIVED_DEPTH = 256;
/** Fields that one field is computed from. A field counts once for each shift at which it is used. */
export const MOST_STEPS = 10_000;
export const MOST_STEPS_IN_ALL = 5_000_000;
/**
 * An encoded file may give this much, and besides `MOST_EXPANSION` times the size of it and the reference field's file.
 * A constant field packs into a few bytes however long the recording is, and the reference tells how long that is.
 */
export const FREE_DECODED_BYTES = 128_000_000;
export const MOST_EXPANSION = 10_000;
export const MOST_RUN_SAMPLES = 2 ** 30;
