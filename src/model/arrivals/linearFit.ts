/** A value, the terms that may explain it, and the variance of what they cannot. */
export interface Observation {
  value: number;
  terms: readonly number[];
  variance: number;
}

/** What an observation differs by from what the others predict, and the variance of that. */
export interface Surprise {
  residual: number;
  variance: number;
}

export interface LinearFit {
  /** The logarithm of the probability density of the fitted values. */
  evidence: number;
  /** For each observation, fitted or not. */
  surprises: Surprise[];
}

export function logDensity({ residual, variance }: Surprise): number {
  return -0.5 * (residual ** 2 / variance + Math.log(2 * Math.PI * variance));
}

/** Bayesian least squares, one observation at a time. Beforehand, each term's factor is 0 give or take 1. */
export function linearFit(all: readonly Observation[], isFitted: (index: number) => boolean): LinearFit {
  const size = all[0]!.terms.length;
  const [factors, gain, covariance] = [new Float64Array(size), new Float64Array(size), new Float64Array(size * size)];
  for (let j = 0; j < size; j++) covariance[j * size + j] = 1;
  const predict = ({ value, terms, variance }: Observation): Surprise => {
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += covariance[j * size + k]! * terms[k]!;
      gain[j] = sum;
      value -= factors[j]! * terms[j]!;
      variance += sum * terms[j]!;
    }
    return { residual: value, variance };
  };

  let evidence = 0;
  for (const [i, observation] of all.entries()) {
    if (!isFitted(i)) continue;
    const surprise = predict(observation);
    evidence += logDensity(surprise);
    for (let j = 0; j < size; j++) {
      const pull = gain[j]! / surprise.variance;
      factors[j]! += pull * surprise.residual;
      for (let k = 0; k < size; k++) covariance[j * size + k]! -= pull * gain[k]!;
    }
  }
  const surprises = all.map((observation, i) => {
    const surprise = predict(observation);
    if (!isFitted(i)) return surprise;
    // This takes out the observation's own pull on the fit.
    const free = Math.max(1e-9, 2 - surprise.variance / observation.variance);
    return { residual: surprise.residual / free, variance: observation.variance / free };
  });
  return { evidence, surprises };
}
