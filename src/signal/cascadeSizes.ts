// Read by both TypeScript and AssemblyScript.

/** In the kernel, each section works this far behind the one before, so that none waits for another. */
export const SKEW_SAMPLES = 16;
