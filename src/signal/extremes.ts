import { isBig, type Samples } from '../model/samples';

/** The smallest and largest finite value seen. Without any, `min` is above `max`. */
export class Extremes {
  min = Infinity;
  max = -Infinity;

  reset(): void {
    this.min = Infinity;
    this.max = -Infinity;
  }

  include(min: number, max: number): void {
    if (min < this.min) this.min = min;
    if (max > this.max) this.max = max;
  }

  includeSamples(values: Samples, from: number, to: number): void {
    if (from >= to) return;
    // A loop for each type keeps each of them monomorphic, which makes it several times faster.
    if (values instanceof Int32Array) this.#includeInt32(values, from, to);
    else if (values instanceof Float32Array) this.#includeFloat32(values, from, to);
    else if (!isBig(values)) this.#includeFloat64(values, from, to);
    else for (let i = from; i < to; i++) this.include(Number(values[i]), Number(values[i]));
  }

  #includeInt32(values: Int32Array, from: number, to: number): void {
    let min = values[from]!;
    let max = min;
    for (let i = from + 1; i < to; i++) {
      const value = values[i]!;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    this.include(min, max);
  }

  #includeFloat32(values: Float32Array, from: number, to: number): void {
    let { min, max } = this;
    for (let i = from; i < to; i++) {
      const value = values[i]!;
      if (value < min && value !== -Infinity) min = value;
      if (value > max && value !== Infinity) max = value;
    }
    this.include(min, max);
  }

  #includeFloat64(values: Float64Array, from: number, to: number): void {
    let { min, max } = this;
    for (let i = from; i < to; i++) {
      const value = values[i]!;
      if (value < min && value !== -Infinity) min = value;
      if (value > max && value !== Infinity) max = value;
    }
    this.include(min, max);
  }
}
