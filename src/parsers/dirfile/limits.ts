/** Bounds far above any real dirfile, so that a faulty one gives a finding at once. The docs list them. */
export const MOST_INCLUDE_DEPTH = 64;
export const MOST_INCLUDES = 20_000;
export const MOST_LINES = 500_000;
export const MOST_TEXT_BYTES = 32_000_000;
export const MOST_DERIVED_DEPTH = 256;
/** Fields that one field is computed from. A field counts once for each shift at which it is used. */
export const MOST_STEPS = 10_000;
export const MOST_RUN_SAMPLES = 2 ** 30;
