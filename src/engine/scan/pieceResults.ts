import type { FileStat } from '../../io/disk';
import { entryOf } from '../../model/collections';
import type { DecodeRange, Format, Piece } from '../../parsers/format';
import { failureOf, type Summary } from '../pool/jobs';
import type { SampleStore } from '../read/sampleStore';
import { type Part, type Scanned, Timeline } from '../runs/timeline';
import { keyOf } from './workQueue';

export type PieceResult = Summary & Scanned;

export function rangeOf({ files, from, to, params }: Piece): DecodeRange {
  return { files, from, to, params };
}

export function failedSummary(error: unknown, range: DecodeRange): Summary {
  return { chunks: [], tables: new Map(), stats: new Map(), ranOut: true, failure: failureOf(error, range) };
}

/** What has been scanned for one reader, by piece. A piece that is planned again is not read again. */
export class PieceResults {
  readonly #whole = new Map<string, PieceResult>();
  /** Results of spot reads, which decode only a piece's start. They are shown until the piece is scanned. */
  readonly #spots = new Map<string, PieceResult>();
  readonly #firstFiles = new Set<number | undefined>();
  readonly #store: SampleStore;

  constructor(store: SampleStore) {
    this.#store = store;
  }

  /** A quick test, which avoids making a key for each of 50,000 pieces of which none has been read. */
  mayHold({ files }: Piece): boolean {
    return this.#firstFiles.has(files[0]?.id);
  }

  of(piece: Piece): PieceResult | undefined {
    return this.mayHold(piece) ? this.#whole.get(keyOf(piece)) : undefined;
  }

  spotOf(piece: Piece): PieceResult | undefined {
    return this.mayHold(piece) ? this.#spots.get(keyOf(piece)) : undefined;
  }

  all(): Iterable<PieceResult> {
    return this.#whole.values();
  }

  set(piece: Piece, result: PieceResult): void {
    this.#firstFiles.add(piece.files[0]?.id);
    this.#whole.set(keyOf(piece), result);
    this.#drop(this.#spots, keyOf(piece));
  }

  setSpot(piece: Piece, result: PieceResult): void {
    this.#firstFiles.add(piece.files[0]?.id);
    if (!this.of(piece)) this.#spots.set(keyOf(piece), result);
  }

  dropWhere(isStale: (result: PieceResult, key: string) => boolean): void {
    for (const results of [this.#whole, this.#spots])
      for (const [key, result] of results) if (isStale(result, key)) this.#drop(results, key);
  }

  /** What a file looked like when it was last read. */
  fileStats(): Map<number, FileStat> {
    const stats = new Map<number, FileStat>();
    for (const result of this.#whole.values()) for (const [id, stat] of result.stats) stats.set(id, stat);
    return stats;
  }

  /** Each track's tables, in the order of the plan. */
  timelines(pieces: readonly Piece[], format: Format): Map<string, Timeline> {
    const parts = new Map<string, Part[]>();
    for (const piece of pieces) {
      const source = this.of(piece) ?? this.spotOf(piece);
      if (source) for (const [track, table] of source.tables) entryOf(parts, track, () => []).push({ source, table });
    }
    return new Map(Array.from(parts, ([track, list]) => [track, new Timeline(track, format, list)]));
  }

  #drop(results: Map<string, PieceResult>, key: string): void {
    const result = results.get(key);
    if (result) this.#store.forget(result);
    results.delete(key);
  }
}
