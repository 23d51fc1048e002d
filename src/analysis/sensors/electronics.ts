import type { Band } from './bands';

/** A band's level may stray by this many of its standard deviations before that counts. */
const CHANCE = 3.5;
/** In dB. It keeps the wide upper bands, whose scatter is tiny, from deciding the fit alone. */
const MODEL_ERROR = 0.3;
const SLOPES = [0.5, 0.75, 1, 1.25, 1.5, 1.75, 2];
const CORNER_STEP = 2 ** (1 / 3);
/** Corners are tried this far beyond the bands. */
const CORNER_REACH = 16;

/**
 * The spectra that electronics give: a flat floor, with noise that rises towards low frequencies as 1/f to 1/f². An open
 * input may add the roll-off of its capacitance. None has a hump, and none falls more steeply.
 */
export class Electronics {
  readonly #bands: readonly Band[];
  readonly #plain: Float64Array[] = [];
  readonly #all: Float64Array[];

  constructor(bands: readonly Band[]) {
    this.#bands = bands;
    const rolledOff: Float64Array[] = [];
    const shape = (power: (hz: number) => number) => Float64Array.from(bands, ({ hz }) => 10 * Math.log10(power(hz)));
    const [low, high] = [bands[0]!.hz, bands.at(-1)!.hz];
    for (let corner = low / CORNER_REACH; corner < high * CORNER_REACH; corner *= CORNER_STEP) {
      for (const slope of SLOPES) this.#plain.push(shape((hz) => 1 + (corner / hz) ** slope));
      if (corner < low || corner > high) continue;
      for (const floor of [0, 1e-4, 1e-3, 1e-2, 0.1])
        rolledOff.push(shape((hz) => floor + 1 / (1 + (hz / corner) ** 2)));
    }
    for (const slope of [0, ...SLOPES]) this.#plain.push(shape((hz) => hz ** -slope));
    this.#all = [...this.#plain, ...rolledOff];
  }

  /** Whether one window's `levels` are within `limit` of a shape. A rise, which no shape has, spares the fit. */
  fits(levels: readonly number[], limit: number): boolean {
    let lowest = Infinity;
    for (const [b, { scatter }] of this.#bands.entries()) {
      if (levels[b]! - CHANCE * scatter - limit > lowest) return false;
      lowest = Math.min(lowest, levels[b]! + CHANCE * scatter + limit);
    }
    return this.misfit(levels) <= limit;
  }

  /** By how many dB the median `levels` of so many windows depart from the likest shape, beyond chance. */
  misfit(levels: readonly number[], windows = 1): number {
    return this.#misfit(this.#all, levels, windows);
  }

  /** The same without roll-offs, which the world can mimic. */
  plainMisfit(levels: readonly number[], windows: number): number {
    return this.#misfit(this.#plain, levels, windows);
  }

  #misfit(shapes: readonly Float64Array[], given: readonly number[], windows: number): number {
    const levels = Float64Array.from(given);
    // A median scatters a quarter more than a mean.
    const scatters = this.#bands.map(({ scatter }) => scatter * Math.min(1, 1.25 / Math.sqrt(windows)));
    const weights = Float64Array.from(scatters, (scatter) => 1 / (scatter ** 2 + MODEL_ERROR ** 2));
    const total = weights.reduce((sum, weight) => sum + weight);
    let best = { shape: shapes[0]!, offset: NaN, error: Infinity };
    for (const shape of shapes) {
      let sum = 0;
      let squares = 0;
      for (let b = 0; b < shape.length; b++) {
        const rest = levels[b]! - shape[b]!;
        sum += weights[b]! * rest;
        squares += weights[b]! * rest * rest;
      }
      const error = squares - (sum * sum) / total;
      if (error < best.error) best = { shape, offset: sum / total, error };
    }
    const { shape, offset } = best;
    return Math.max(0, ...levels.map((level, b) => Math.abs(level - shape[b]! - offset) - CHANCE * scatters[b]!));
  }
}
