/** The build puts the compiled kernels here: see build/kernels.ts. Loaded without it, the plain references run. */
export const KERNELS_BASE64: string = '';
