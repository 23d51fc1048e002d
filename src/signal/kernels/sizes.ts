// Read by both TypeScript and AssemblyScript.

/** The most that a kernel takes at once. */
export const INPUT_BYTES = 256 * 1024;
export const SAMPLES_BYTES = 1024 * 1024;
export const RESULTS_BYTES = 256 * 1024;
