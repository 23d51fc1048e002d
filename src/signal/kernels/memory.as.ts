import { INPUT_BYTES, RESULTS_BYTES, SAMPLES_BYTES } from './sizes';

/** Kernels move whole vectors, and so reach a little past the end of their data. */
const SLACK_BYTES = 128;

export const INPUT: usize = memory.data(INPUT_BYTES + SLACK_BYTES, 16);
export const SAMPLES: usize = memory.data(SAMPLES_BYTES + SLACK_BYTES, 16);
export const RESULTS: usize = memory.data(RESULTS_BYTES, 16);
