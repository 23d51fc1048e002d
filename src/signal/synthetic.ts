/** Seeded signals for the samples, tests and benchmarks. */

export type Random = () => number;

/** Uniform in [0, 1): a counter, scrambled by multiplying and shifting. */
export function seededRandom(seed: number): Random {
  let counter = Math.imul(seed | 0, 0x2c1b3c6d);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let mixed = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** Nearly normal, with a standard deviation of 1. */
export function gaussian(random: Random): number {
  return (random() + random() + random() - 1.5) * 2;
}

/** Noise with a standard deviation of 1 that falls off above `cornerHz`. Each call gives the next sample. */
export function redNoise(random: Random, rateHz: number, cornerHz: number): () => number {
  const memory = Math.exp((-2 * Math.PI * cornerHz) / rateHz);
  const drive = Math.sqrt(1 - memory ** 2);
  let value = gaussian(random);
  return () => (value = memory * value + drive * gaussian(random));
}

/** Noise with a standard deviation of 1 in a band around `centreHz`, which narrows as `quality` rises. */
export function bandNoise(random: Random, rateHz: number, centreHz: number, quality: number): () => number {
  const turn = (2 * Math.PI * centreHz) / rateHz;
  const memory = Math.exp(-turn / (2 * quality));
  const [cos, sin] = [memory * Math.cos(turn), memory * Math.sin(turn)];
  const drive = Math.sqrt(2 * (1 - memory ** 2));
  let real = gaussian(random);
  let imaginary = gaussian(random);
  return () => {
    const next = cos * real - sin * imaginary + drive * gaussian(random);
    imaginary = sin * real + cos * imaginary;
    return (real = next);
  };
}

/** The envelope of an arrival, `elapsed` after its onset: it rises over `rise`, then dies away over `decay`. */
export function arrival(elapsed: number, rise: number, decay: number): number {
  return elapsed <= 0 ? 0 : (1 - Math.exp(-elapsed / rise)) * Math.exp(-elapsed / decay);
}
