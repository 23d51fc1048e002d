import { entryOf } from '../../src/model/collections';
import { bandNoise, gaussian, seededRandom } from '../../src/signal/synthetic';
import type { Order } from './card';

/** In counts. It fits every format's samples, and no other sample comes within a tenth of it. */
export const SPIKE = 8_000_000;

/** From calm to a storm. Steim2 then takes one to two bytes a sample, as it does on a real station. */
const LOUDNESS = [1, 1.5, 2.2, 3.5, 6];
const WEATHER_TURNS = 7;

const noises = new Map<number, Float32Array>();

/** Microseism over sensor noise. */
function noise(samples: number): Float32Array {
  return entryOf(noises, samples, () => {
    const random = seededRandom(samples);
    const swell = bandNoise(random, 100, 0.2, 4);
    return new Float32Array(samples).map(() => 500 * swell() + 25 * gaussian(random));
  });
}

/** A card's signal as a few blocks that come again and again, so that each is encoded once. */
export class Signal {
  readonly #spike: Order['spike'];

  constructor(
    readonly blocks: number,
    readonly blockSamples: number,
    { spike }: Order,
  ) {
    this.#spike = spike;
  }

  /** Blocks of one kind hold the same samples. */
  kindOf(block: number): number {
    if (this.#spike && block === Math.floor(this.#spike.sample / this.blockSamples)) return LOUDNESS.length;
    const turn = (2 * Math.PI * WEATHER_TURNS * block) / this.blocks;
    return Math.floor(LOUDNESS.length * ((2 + Math.sin(turn) + Math.sin(0.37 * turn)) / 4.001) ** 1.5);
  }

  counts(block: number, channel: number): Int32Array {
    const { blockSamples } = this;
    const [kind, base] = [this.kindOf(block), noise(blockSamples)];
    const counts = new Int32Array(blockSamples);
    const loudness = LOUDNESS[kind] ?? 1;
    for (let i = 0; i < blockSamples; i++) counts[i] = loudness * base[(i + 997 * channel) % blockSamples]!;
    if (kind === LOUDNESS.length && channel === this.#spike!.channel)
      counts[this.#spike!.sample % blockSamples] = SPIKE;
    return counts;
  }

  /** Calls `encode` once for each kind of block. */
  reuse<Encoded>(encode: (block: number) => Encoded): (block: number) => Encoded {
    const made = new Map<number, Encoded>();
    return (block) => entryOf(made, this.kindOf(block), () => encode(block));
  }

  eachBlock<Value>(valueOf: (block: number) => Value): Value[] {
    return Array.from({ length: this.blocks }, (_, block) => valueOf(block));
  }

  get samples(): number {
    return this.blocks * this.blockSamples;
  }
}

/** A signal of as many blocks as make up the order. `blockBytes` tells what a block takes, over all channels. */
export function signalFor(
  order: Order,
  blockSamples: number,
  blockBytes: number | ((trial: Signal) => number[]),
): Signal {
  const sizes = typeof blockBytes === 'number' ? [blockBytes] : blockBytes(new Signal(100, blockSamples, { bytes: 0 }));
  const mean = sizes.reduce((sum, size) => sum + size) / sizes.length;
  return new Signal(Math.max(1, Math.round(order.bytes / mean)), blockSamples, order);
}
