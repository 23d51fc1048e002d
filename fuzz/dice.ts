import { seededRandom } from '../src/signal/synthetic';

export class Dice {
  readonly #random: () => number;

  constructor(seed: number) {
    // Neighbouring seeds must not start alike.
    this.#random = seededRandom(Math.imul(seed ^ (seed >>> 15), 0x9e3779b1) >>> 0);
  }

  below(count: number): number {
    return Math.floor(this.#random() * count);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]!;
  }
}
