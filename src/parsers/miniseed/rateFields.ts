import { nominalRateHz } from './header';

const MAX_FACTOR = 32_767;

type Pair = [factor: number, multiplier: number];

/** The two whole numbers up to 32767 whose product is nearest. */
function nearestProduct(target: number): Pair {
  let best: Pair = [MAX_FACTOR, MAX_FACTOR];
  const miss = ([a, b]: Pair) => Math.abs(a * b - target);
  for (let b = Math.ceil(target / MAX_FACTOR); b <= MAX_FACTOR && miss(best) > 0; b++) {
    const pair: Pair = [Math.max(1, Math.round(target / b)), b];
    if (miss(pair) < miss(best)) best = pair;
  }
  return best;
}

/** The nearest fraction of two whole numbers up to 32767, in its lowest terms. */
function nearestFraction(target: number): Pair {
  let [bestAbove, bestBelow, leastMiss] = [1, 1, Infinity];
  for (let below = 1; below <= MAX_FACTOR && leastMiss > 0; below++) {
    const above = Math.min(MAX_FACTOR, Math.max(1, Math.round(target * below)));
    const miss = Math.abs(above / below - target);
    if (miss < leastMiss) [bestAbove, bestBelow, leastMiss] = [above, below, miss];
  }
  return [bestAbove, bestBelow];
}

function nearestFields(rateHz: number): Pair {
  if (rateHz === 0) return [0, 0];
  if (rateHz > MAX_FACTOR) return nearestProduct(rateHz);
  if (rateHz < 1 / MAX_FACTOR) {
    const [a, b] = nearestProduct(1 / rateHz);
    return [-a, -b];
  }
  const [above, below] = nearestFraction(rateHz);
  if (below === 1) return [above, 1];
  return above === 1 ? [-below, 1] : [above, -below];
}

/** Version 2's factor and multiplier for a rate. Unless they are `exact`, blockette 100 must say the rest. */
export function rateFields(rateHz: number): { factor: number; multiplier: number; exact: boolean } {
  const [factor, multiplier] = nearestFields(rateHz);
  return { factor, multiplier, exact: nominalRateHz(factor, multiplier) === rateHz };
}
