import { entryOf, groupBy, spread, sumOf } from '../../model/collections';
import type { DecodeRange, Format, Piece } from '../../parsers/format';
import type { Tuning } from '../pool/tuning';
import { weightOf } from '../pool/weight';
import type { SampleStore } from '../read/sampleStore';
import { type PieceResult, type PieceResults, rangeOf } from './pieceResults';
import type { Interval } from './timeSearch';
import { keyOf } from './workQueue';

/** A probe that finds no stamp is tried once more, this many times as long. */
const LONG_PROBE_FACTOR = 16;

/** What a scan lends for reading ahead of it. */
export interface AheadHost {
  format: Format;
  results: PieceResults;
  store: SampleStore;
  tuning: Tuning;
  workers: number;
  summarise(ranges: DecodeRange[], signal?: AbortSignal): Promise<PieceResult[]>;
}

/** An offset from a piece's start. */
export interface Place {
  piece: Piece;
  from: number;
}

/** Some bytes of a piece. */
export type Excerpt = Place & Interval;

/** Scans parts of pieces, each part once: short probes that tell the time at a place, and the excerpts that are wanted. */
export class Excerpts {
  /** How many more probes may be made. */
  allowance = 0;
  /** Whether some probe found a stamp only when it was made long. */
  stampsAreRare = false;
  /** By the piece's key, and then by the offset in it. */
  readonly #probes = new Map<string, Map<number, PieceResult>>();
  readonly #held = new Map<string, (Interval & { result: PieceResult })[]>();
  readonly #host: AheadHost;

  constructor(host: AheadHost) {
    this.#host = host;
  }

  /** By offset. What the scan or its preview has read of a piece serves as a probe at its start. */
  probesOf(piece: Piece): [number, PieceResult][] {
    const { results } = this.#host;
    const start = results.of(piece) ?? results.spotOf(piece);
    const probes = [...(this.#probes.get(keyOf(piece)) ?? [])];
    return start && start.tables.size > 0 && !probes.some(([at]) => at === 0) ? [[0, start], ...probes] : probes;
  }

  /** The scan's result if it has one, or else the excerpts in their order. */
  resultsOf(piece: Piece): PieceResult[] {
    const whole = this.#host.results.of(piece);
    const held = this.#held.get(keyOf(piece)) ?? [];
    return whole ? [whole] : held.toSorted((a, b) => a.from - b.from).map(({ result }) => result);
  }

  /** Gives whether any place was new, and within the allowance. */
  async probe(places: readonly Place[], signal?: AbortSignal): Promise<boolean> {
    const distinct = new Map(places.map((place) => [`${keyOf(place.piece)} ${place.from}`, place]));
    const isNew = ({ piece, from }: Place) => !this.probesOf(piece).some(([at]) => at === from);
    let open = spread([...distinct.values()].filter(isNew), this.allowance);
    const count = open.length;
    this.allowance -= count;
    const { spotBytes } = this.#host.tuning;
    for (const length of [spotBytes, LONG_PROBE_FACTOR * spotBytes]) {
      const ranges = open.map(({ piece, from }) => {
        const range = this.#rangeOf({ piece, from, to: from + length });
        // Cut short at the piece's end, it might find no stamp, and pass for a blank place.
        return from > 0 ? { ...range, to: range.from + length } : range;
      });
      const results = await this.#summarise(ranges, signal);
      for (const [i, { piece, from }] of open.entries())
        entryOf(this.#probes, keyOf(piece), () => new Map()).set(from, results[i]!);
      this.stampsAreRare ||= length > spotBytes && results.some(({ tables }) => tables.size > 0);
      open = open.filter((_, i) => results[i]!.tables.size === 0 && !results[i]!.failure);
    }
    return count > 0;
  }

  /** Reads the excerpts of as many spans as the limit allows, spread evenly. Gives whether that is all of them. */
  async read(bySpan: readonly Excerpt[][], signal?: AbortSignal): Promise<boolean> {
    const { aheadBytes } = this.#host.tuning;
    let [count, unread] = [bySpan.length, this.#unread(bySpan.flat())];
    for (let bytes; (bytes = sumOf(unread, ({ from, to }) => to - from)) > aheadBytes; ) {
      count = Math.floor((count * aheadBytes) / bytes);
      unread = this.#unread(spread(bySpan, count).flat());
    }
    // A piece's size may be a guess, so its last excerpt goes on to its real end.
    const ranges = unread.map((one) => this.#rangeOf(one.to < weightOf(one.piece) ? one : { ...one, to: Infinity }));
    const results = await this.#summarise(ranges, signal);
    // What failed is asked for again next time, and the scan reports it.
    for (const [i, { piece, from, to }] of unread.entries())
      if (!results[i]!.failure) entryOf(this.#held, keyOf(piece), () => []).push({ from, to, result: results[i]! });
    return count === bySpan.length;
  }

  /** Joins excerpts that meet, and leaves out what has been read. */
  #unread(excerpts: readonly Excerpt[]): Excerpt[] {
    return [...groupBy(excerpts, ({ piece }) => piece)].flatMap(([piece, wanted]) => {
      if (this.#host.results.of(piece)) return [];
      const held = this.#held.get(keyOf(piece)) ?? [];
      const edges = [...new Set([...wanted, ...held].flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
      const unread: Excerpt[] = [];
      for (const [i, from] of edges.entries()) {
        const covers = (one: Interval) => one.from <= from && from < one.to;
        if (!wanted.some(covers) || held.some(covers)) continue;
        if (unread.at(-1)?.to === from) unread.at(-1)!.to = edges[i + 1]!;
        else unread.push({ piece, from, to: edges[i + 1]! });
      }
      return unread;
    });
  }

  #rangeOf({ piece, from, to }: Excerpt): DecodeRange {
    const params = from > 0 ? this.#host.format.enter!(piece) : piece.params;
    return { ...rangeOf(piece), params, from: piece.from + from, to: Math.min(piece.to, piece.from + to) };
  }

  /** Each job takes neighbours, so that a card is read in order as far as it can be. */
  async #summarise(ranges: DecodeRange[], signal?: AbortSignal): Promise<PieceResult[]> {
    const { tuning, workers } = this.#host;
    const each = Math.min(tuning.jobPieces, Math.ceil(ranges.length / workers));
    const jobs: DecodeRange[][] = [];
    for (let at = 0; at < ranges.length; at += each) jobs.push(ranges.slice(at, at + each));
    const results = await Promise.all(jobs.map((job) => this.#host.summarise(job, signal)));
    signal?.throwIfAborted();
    return results.flat();
  }
}
