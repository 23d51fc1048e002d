import { entryOf, sumOf } from '../../src/model/collections';
import { bandNoise, gaussian, seededRandom } from '../../src/signal/synthetic';
import type { Order } from './card';

/** In counts. It fits every format's samples, and no other sample comes within a hundredth of it. */
const SPIKE = 8_000_000;

/** From calm to a storm. Steim2 then takes one to two bytes a sample, as it does on a real station. */
const LOUDNESS = [1, 1.7, 3, 6];
const WEATHER_TURNS = 7;
const TRIAL_BLOCKS = 100;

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
  blocks = TRIAL_BLOCKS;
  readonly #order: Order;

  constructor(
    order: Order,
    readonly blockSamples: number,
  ) {
    this.#order = order;
  }

  get samples(): number {
    return this.blocks * this.blockSamples;
  }

  /** Takes as many blocks as make up the order, given what each takes over all channels. */
  fit(blockBytes: (block: number) => number): this {
    const mean = sumOf(this.eachBlock(blockBytes), (bytes) => bytes) / this.blocks;
    this.blocks = Math.max(1, Math.round(this.#order.bytes / mean));
    return this;
  }

  counts(block: number, channel: number): Int32Array {
    const { blockSamples } = this;
    const base = noise(blockSamples);
    const counts = new Int32Array(blockSamples);
    const loudness = LOUDNESS[this.#kindOf(block)] ?? 1;
    for (let i = 0; i < blockSamples; i++) counts[i] = loudness * base[(i + 997 * channel) % blockSamples]!;
    const spike = (this.#order.spikes?.[channel] ?? -1) - block * blockSamples;
    if (spike >= 0 && spike < blockSamples) counts[spike] = SPIKE;
    return counts;
  }

  /** Calls `encode` once for each kind of block. */
  reuse<Encoded>(encode: (block: number) => Encoded): (block: number) => Encoded {
    const made = new Map<number, Encoded>();
    return (block) => entryOf(made, this.#kindOf(block), () => encode(block));
  }

  eachBlock<Value>(valueOf: (block: number) => Value): Value[] {
    return Array.from({ length: this.blocks }, (_, block) => valueOf(block));
  }

  /** Blocks of one kind hold the same samples. One with a spike is a kind of its own. */
  #kindOf(block: number): number {
    if (this.#order.spikes?.some((sample) => Math.floor(sample / this.blockSamples) === block)) return -1 - block;
    const turn = (2 * Math.PI * WEATHER_TURNS * block) / this.blocks;
    return Math.floor(LOUDNESS.length * ((2 + Math.sin(turn) + Math.sin(0.37 * turn)) / 4.001) ** 1.5);
  }
}
