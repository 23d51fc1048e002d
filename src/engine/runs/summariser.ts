import { entryOf } from '../../model/collections';
import type { Rails } from '../../model/samples';
import type { PointWriter, Sink, TrackWriter } from '../../parsers/sink';
import { type BuilderOptions, RunBuilder } from './runBuilder';
import type { RunTable } from './runTable';

/** A seek point: where decoding can start within a piece. A chunk ends where the next one starts. */
export interface Chunk {
  from: number;
  resume?: number;
}

export interface SummaryOptions {
  rateUnit: number;
  binSamples: number;
  chunkBytes: number;
}

/** The scan's sink: keeps runs, bins and seek points, and no samples. */
export class Summariser implements Sink {
  readonly #options: SummaryOptions;
  readonly #builders = new Map<string, RunBuilder>();
  readonly #chunks: Chunk[];
  #nextChunkAt: number;

  constructor(from: number, options: SummaryOptions) {
    this.#options = options;
    this.#chunks = [{ from }];
    this.#nextChunkAt = from + options.chunkBytes;
  }

  track(key: string, rails?: Rails): TrackWriter {
    const builder = this.#builder(key, { rails });
    builder.setRails(rails);
    return builder;
  }

  points(key: string, hold: number): PointWriter {
    return this.#builder(key, { hold });
  }

  mark(position: number, resume = 0): void {
    if (position < this.#nextChunkAt) return;
    this.#nextChunkAt = position + this.#options.chunkBytes;
    for (const builder of this.#builders.values()) builder.locate(this.#chunks.length, 0);
    this.#chunks.push({ from: position, resume });
  }

  finish(): { chunks: Chunk[]; tables: Map<string, RunTable> } {
    const tables = new Map<string, RunTable>();
    for (const [key, builder] of this.#builders) {
      const table = builder.finish();
      if (table.totals.samples > 0) tables.set(key, table);
    }
    return { chunks: this.#chunks, tables };
  }

  #builder(key: string, options: Pick<BuilderOptions, 'rails' | 'hold'>): RunBuilder {
    return entryOf(this.#builders, key, () => {
      const { rateUnit, binSamples } = this.#options;
      const builder = new RunBuilder({ rateUnit, binSamples, rails: options.rails, hold: options.hold });
      builder.locate(this.#chunks.length - 1, 0);
      return builder;
    });
  }
}
