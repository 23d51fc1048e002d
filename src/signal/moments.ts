import { Extremes } from './extremes';

/** Of finite values and their times. Squares are summed about the means, so a large offset costs no precision. */
export interface Moments {
  count: number;
  min: number;
  max: number;
  mean: number;
  squares: number;
  meanTime: number;
  timeSquares: number;
  products: number;
}

/** `value` at `time`, rising by `slope`. */
export interface Line {
  time: number;
  value: number;
  slope: number;
}

export function noMoments(): Moments {
  return { count: 0, min: Infinity, max: -Infinity, mean: 0, squares: 0, meanTime: 0, timeSquares: 0, products: 0 };
}

/** Of values at the times `start`, `start + step` and so on. */
export function momentsOf(values: Float64Array, start: number, step: number): Moments {
  const origin = values.find(Number.isFinite);
  if (origin === undefined) return noMoments();
  let [count, sum, places] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    count += 1;
    sum += values[i]! - origin;
    places += i;
  }
  const [offset, middle] = [sum / count, places / count];
  let [squares, placeSquares, products] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const apart = values[i]! - origin - offset;
    squares += apart * apart;
    placeSquares += (i - middle) * (i - middle);
    products += apart * (i - middle);
  }
  const extremes = new Extremes();
  extremes.includeSamples(values, 0, values.length);
  return {
    count,
    min: extremes.min,
    max: extremes.max,
    mean: origin + offset,
    squares,
    meanTime: start + middle * step,
    timeSquares: placeSquares * step * step,
    products: products * step,
  };
}

export function addMoments(total: Moments, more: Moments): void {
  if (more.count === 0) return;
  const share = more.count / (total.count + more.count);
  const weight = total.count * share;
  const [apart, later] = [more.mean - total.mean, more.meanTime - total.meanTime];
  total.count += more.count;
  total.min = Math.min(total.min, more.min);
  total.max = Math.max(total.max, more.max);
  total.mean += apart * share;
  total.meanTime += later * share;
  total.squares += more.squares + weight * apart * apart;
  total.timeSquares += more.timeSquares + weight * later * later;
  total.products += more.products + weight * apart * later;
}

/** The mean, or the least-squares line. The moments' times count from `origin`. */
export function fittedLine(moments: Moments, kind: 'mean' | 'linear', origin: number): Line {
  const slope = kind === 'linear' && moments.timeSquares > 0 ? moments.products / moments.timeSquares : 0;
  return { time: origin, value: moments.mean - slope * moments.meanTime, slope };
}

export function lineAt({ time, value, slope }: Line, at: number): number {
  return value + slope * (at - time);
}
