const FIRST_LENGTH = 1024;
const MAX_SPARES = 32;
const MAX_SPARE_LENGTH = 256 * 1024;
const NONE = new Float64Array(0);

// Fresh memory for each piece would cost more than filling it.
const spares: Float64Array[] = [];

/** The min and max of each bin of a track, while it is being summarised. */
export class BinList {
  #values: Float64Array = NONE;
  #length = 0;

  get count(): number {
    return this.#length / 2;
  }

  add(min: number, max: number): void {
    if (this.#length === this.#values.length) this.#grow();
    this.#values[this.#length] = min;
    this.#values[this.#length + 1] = max;
    this.#length += 2;
  }

  keepFirst(count: number): void {
    this.#length = 2 * count;
  }

  /** Empties the list. The pairs must be copied at once, since the next list takes their memory. */
  release(): Float64Array {
    const values = this.#values;
    const pairs = this.#length === 0 ? NONE : values.subarray(0, this.#length);
    if (values !== NONE && values.length <= MAX_SPARE_LENGTH && spares.length < MAX_SPARES) spares.push(values);
    this.#values = NONE;
    this.#length = 0;
    return pairs;
  }

  #grow(): void {
    const old = this.#values;
    this.#values = old === NONE ? (spares.pop() ?? new Float64Array(FIRST_LENGTH)) : new Float64Array(2 * old.length);
    this.#values.set(old);
  }
}
