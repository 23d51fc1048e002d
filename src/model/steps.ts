const MAX_MULTIPLES = 200;

/** The smallest of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

export function multiplesWithin(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  const count = Math.min(MAX_MULTIPLES, Math.floor(to / step) - first + 1);
  return Array.from({ length: count > 0 ? count : 0 }, (_, i) => (first + i) * step + 0);
}
