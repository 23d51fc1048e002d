import type { InputFile } from '../../io/inputFile';
import { entryOf, groupBy, spread, sumOf } from '../../model/collections';
import { common, type Span } from '../../model/time';
import type { ChannelDraft, DecodeRange, Format, Piece } from '../../parsers/format';
import type { Tuning } from '../pool/tuning';
import { weightOf } from '../pool/weight';
import type { SampleStore } from '../read/sampleStore';
import { Placer } from '../runs/placer';
import { loadRun, Run, runCount, withoutRuns } from '../runs/runTable';
import type { TimeBase } from '../runs/sampleRecord';
import { indexAt, spanFinder } from '../runs/search';
import { type Part, Timeline } from '../runs/timeline';
import { type PieceResult, type PieceResults, rangeOf } from './pieceResults';
import { seriesOf } from './pieceSeries';
import { type Interval, type Landmark, searchStep } from './timeSearch';
import { trimOverlaps } from './trimOverlaps';
import { keyOf, mayHold } from './workQueue';

/** Of one request. What it has not found by then is left out. */
const MAX_LOOKS = 1500;
const MAX_ROUNDS = 32;
/** Aiming finds a time within this many rounds, unless the clock leaps nearby. */
const AIMED_ROUNDS = 5;
/** Files of unknown content are looked at in rounds of this many, since each round joins most others to a series. */
const STRANGERS_A_ROUND = 32;
/** A look that finds no stamp is tried once more, this many times as long. */
const LONG_LOOK_FACTOR = 16;
/** Where a span is not found, these many more looks go to each file that should hold it, and to the starts of files. */
const SECOND_LOOKS = { inFile: 16, atFiles: 400 };
const ENTRY_BYTES = 512;

/** What a scan lends for reading ahead of it. */
export interface AheadHost {
  format: Format;
  results: PieceResults;
  store: SampleStore;
  tuning: Tuning;
  workers: number;
  summarise(ranges: DecodeRange[], signal?: AbortSignal): Promise<PieceResult[]>;
}

/** Some bytes of a piece, counted from its start. */
interface Excerpt extends Interval {
  piece: Piece;
}

/** Pieces laid end to end. `first` is the position at which one starts. */
type Series = { piece: Piece; first: number; size: number }[];

/**
 * Scans just the bytes that hold some spans of time, long before the scan gets there. Short looks tell the time at a
 * position, and a search narrows down on each span. What it reads is kept apart from the scan's own results.
 */
export class ScanAhead {
  /** By the piece's key, and then by the offset in it. */
  readonly #looks = new Map<string, Map<number, PieceResult>>();
  readonly #excerpts = new Map<string, (Interval & { result: PieceResult })[]>();
  readonly #host: AheadHost;
  #turn: Promise<unknown> = Promise.resolve();
  #looksLeft = 0;

  constructor(host: AheadHost) {
    this.#host = host;
  }

  /** The runs of a channel that touch the spans. Calls take turns, so that channels which share bytes share the reads. */
  timeline(
    pieces: readonly Piece[],
    channel: ChannelDraft,
    spans: readonly Span[],
    base: TimeBase,
    signal?: AbortSignal,
  ): Promise<Timeline> {
    const placer = new Placer(base);
    const own = pieces.filter((piece) => piece.files.length > 0 && mayHold(piece, new Set([channel.id])));
    const turn = this.#turn.then(async () => {
      this.#looksLeft = MAX_LOOKS;
      await this.#scan(own, channel, spans, placer, signal);
      const { format, store } = this.#host;
      const timeline = this.#gather(pieces, channel.track, spans, placer);
      return format.rowOrder === 'time' ? trimOverlaps(timeline, store) : timeline;
    });
    this.#turn = turn.catch(() => undefined);
    return turn;
  }

  async #scan(pieces: Piece[], channel: ChannelDraft, spans: readonly Span[], placer: Placer, signal?: AbortSignal) {
    const unread = pieces.filter((piece) => !this.#host.results.of(piece));
    if (unread.length === 0) return;
    const all = await this.#seriesWith(channel.track, pieces, signal);
    const excerpts = await this.#find(all, spans, placer, signal);
    const isAllRead = await this.#read(excerpts, signal);
    if (!isAllRead || this.#host.format.rowOrder === 'stored' || channel.sampling !== 'continuous') return;

    // A file may hold one channel after the other, and files need not be in order. Only more looks show either.
    const runs = [...this.#gather(pieces, channel.track, spans, placer).runs()];
    const during = spanFinder(runs.map(({ part, index }) => spanOf(loadRun(part.table, index), placer)));
    const shares = spans.map((span) => sumOf(during(span), (run) => lengthOf(common(run, span))) / lengthOf(span));
    const wanting = spans.filter((_, i) => shares[i]! < 1);
    if (wanting.length === 0) return;
    const suspects = new Set(
      excerpts.flatMap((its, i) => (shares[i]! < 1 ? its.map(({ piece }) => piece.files[0]) : [])),
    );
    const looks = all.flatMap((series) => {
      const files = groupBy(series, ({ piece }) => piece.files[0]);
      const atEach = shares.includes(0) && files.size <= SECOND_LOOKS.atFiles ? 1 : 0;
      const inSuspect = this.#holdsSeveral(series) ? SECOND_LOOKS.inFile : atEach;
      return [...files].flatMap(([file, its]) => {
        const [count, size] = [suspects.has(file) ? inSuspect : atEach, sumOf(its, (one) => one.size)];
        return Array.from({ length: count }, (_, i) => this.#placeIn(its, its[0]!.first + (i * size) / count));
      });
    });
    await this.#look(looks, signal);
    await this.#read(await this.#find(all, wanting, placer, signal), signal);
  }

  /** The series in which the track was met, or all if it was met in none. Each has been looked at in three places. */
  async #seriesWith(track: string, pieces: readonly Piece[], signal?: AbortSignal): Promise<Series[]> {
    for (;;) {
      const tracksIn = new Map<InputFile, string[]>();
      for (const piece of pieces)
        for (const [, { tables }] of this.#known(piece))
          entryOf(tracksIn, piece.files[0]!, () => []).push(...tables.keys());
      const all = seriesOf(pieces, tracksIn).map(laidOut);
      const strangers = all.filter((series) => !series.some(({ piece }) => tracksIn.has(piece.files[0]!)));
      const looks =
        strangers.length > 0
          ? spread(strangers, STRANGERS_A_ROUND).map((series) => this.#placeIn(series, 0))
          : all.flatMap((series) => {
              const size = sizeOf(series);
              return [0, size / 2, Math.max(0, size - this.#host.tuning.slackBytes / 2)].map((at) =>
                this.#placeIn(series, at),
              );
            });
      if (await this.#look(looks, signal)) continue;
      const holding = all.filter((series) =>
        series.some(({ piece }) => tracksIn.get(piece.files[0]!)?.includes(track)),
      );
      return holding.length > 0 ? holding : all;
    }
  }

  /** For each span, the bytes that hold it. */
  async #find(all: Series[], spans: readonly Span[], placer: Placer, signal?: AbortSignal): Promise<Excerpt[][]> {
    const { slackBytes } = this.#host.tuning;
    for (let round = 0; ; round++) {
      const steps = all.map((series) => {
        const entry = (at: number, towards: 'before' | 'after') => this.#entry(series, at, towards);
        return {
          series,
          ...searchStep(this.#landmarks(series, placer), spans, { entry, slackBytes, bisects: round >= AIMED_ROUNDS }),
        };
      });
      const looks = steps.flatMap(({ series, looks }) => looks.map((at) => this.#placeIn(series, at)));
      if (round < MAX_ROUNDS && (await this.#look(looks, signal))) continue;
      // Where tracks take turns, a record may be written some time after others that start when it does.
      const margins = all.map((one) =>
        this.#host.format.rowOrder === 'time' && this.#holdsSeveral(one) ? slackBytes : 0,
      );
      return spans.map((_, i) =>
        steps.flatMap(({ series, found }, at) =>
          found[i]!.flatMap(({ from, to }) => this.#excerptsOf(series, from - margins[at]!, to + margins[at]!)),
        ),
      );
    }
  }

  #holdsSeveral(series: Series): boolean {
    const tracks = series.flatMap(({ piece }) => this.#known(piece).flatMap(([, { tables }]) => [...tables.keys()]));
    return new Set(tracks).size > 1;
  }

  /** What has been read of a piece to tell its time, by offset. */
  #known(piece: Piece): [number, PieceResult][] {
    const { results } = this.#host;
    const start = results.of(piece) ?? results.spotOf(piece);
    const looks = [...(this.#looks.get(keyOf(piece)) ?? [])];
    return start && start.tables.size > 0 && !looks.some(([at]) => at === 0) ? [[0, start], ...looks] : looks;
  }

  #landmarks(series: Series, placer: Placer): Landmark[] {
    const known = series.flatMap(({ piece, first }) =>
      this.#known(piece).map(([at, result]) => ({ at: first + at, time: startTime(result, placer) })),
    );
    return [...known.sort((a, b) => a.at - b.at), { at: sizeOf(series), time: NaN }];
  }

  /** The nearest position at which decoding can start. */
  #entry(series: Series, at: number, towards: 'before' | 'after'): number {
    const { piece, first, size } = series[indexAt(series, at)]!;
    const step = this.#host.format.enter?.(piece) ? ENTRY_BYTES : size;
    const rounded = (towards === 'before' ? Math.floor : Math.ceil)((at - first) / step) * step;
    return first + Math.max(0, Math.min(size, rounded));
  }

  #placeIn(series: Series, at: number): { piece: Piece; from: number } {
    const { piece, first } = series[indexAt(series, at)]!;
    return { piece, from: this.#entry(series, at, 'before') - first };
  }

  #excerptsOf(series: Series, from: number, to: number): Excerpt[] {
    const [start, end] = [this.#entry(series, from, 'before'), this.#entry(series, to, 'after')];
    return series
      .slice(indexAt(series, start), indexAt(series, end - 1) + 1)
      .map(({ piece, first, size }) => ({ piece, from: Math.max(0, start - first), to: Math.min(size, end - first) }));
  }

  /** Gives whether any place was new, and there were looks left for it. */
  async #look(places: readonly { piece: Piece; from: number }[], signal?: AbortSignal): Promise<boolean> {
    const distinct = new Map(places.map((place) => [`${keyOf(place.piece)} ${place.from}`, place]));
    const unknown = [...distinct.values()].filter(({ piece, from }) => !this.#known(piece).some(([at]) => at === from));
    let open = spread(unknown, this.#looksLeft);
    const count = open.length;
    this.#looksLeft -= count;
    const { spotBytes } = this.#host.tuning;
    for (const length of [spotBytes, LONG_LOOK_FACTOR * spotBytes]) {
      const ranges = open.map(({ piece, from }) => this.#rangeOf({ piece, from, to: from + length }));
      const results = await this.#summarise(ranges, signal);
      for (const [i, { piece, from }] of open.entries())
        entryOf(this.#looks, keyOf(piece), () => new Map()).set(from, results[i]!);
      open = open.filter((_, i) => results[i]!.tables.size === 0 && !results[i]!.failure);
    }
    return count > 0;
  }

  /** Reads what is still unread of each span's excerpts: of as many spans as the limit allows. Gives whether that is all. */
  async #read(bySpan: readonly Excerpt[][], signal?: AbortSignal): Promise<boolean> {
    const { aheadBytes } = this.#host.tuning;
    let [count, unread] = [bySpan.length, this.#unread(bySpan.flat())];
    for (let bytes; (bytes = sumOf(unread, ({ from, to }) => to - from)) > aheadBytes; ) {
      count = Math.floor((count * aheadBytes) / bytes);
      unread = this.#unread(spread(bySpan, count).flat());
    }
    const ranges = unread.map((excerpt) => {
      const range = this.#rangeOf(excerpt);
      // A piece's size may be a guess.
      return excerpt.to < weightOf(excerpt.piece) ? range : { ...range, to: excerpt.piece.to };
    });
    const results = await this.#summarise(ranges, signal);
    // What failed is asked for again next time, and the scan reports it.
    for (const [i, { piece, from, to }] of unread.entries())
      if (!results[i]!.failure) entryOf(this.#excerpts, keyOf(piece), () => []).push({ from, to, result: results[i]! });
    return count === bySpan.length;
  }

  /** Joins excerpts that meet, and leaves out what has been read. */
  #unread(excerpts: readonly Excerpt[]): Excerpt[] {
    return [...groupBy(excerpts, ({ piece }) => piece)].flatMap(([piece, wanted]) => {
      if (this.#host.results.of(piece)) return [];
      const held = this.#excerpts.get(keyOf(piece)) ?? [];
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

  /** Each worker takes neighbours, so that a card is read in order as far as it can be. */
  async #summarise(ranges: DecodeRange[], signal?: AbortSignal): Promise<PieceResult[]> {
    const each = Math.min(this.#host.tuning.jobPieces, Math.ceil(ranges.length / this.#host.workers));
    const jobs: Promise<PieceResult[]>[] = [];
    for (let at = 0; at < ranges.length; at += each)
      jobs.push(this.#host.summarise(ranges.slice(at, at + each), signal));
    const results = await Promise.all(jobs);
    signal?.throwIfAborted();
    return results.flat();
  }

  #gather(pieces: readonly Piece[], track: string, spans: readonly Span[], placer: Placer): Timeline {
    const [during, run] = [spanFinder(spans), new Run()];
    const parts: Part[] = [];
    for (const piece of pieces) {
      const whole = this.#host.results.of(piece);
      const excerpts = this.#excerpts.get(keyOf(piece))?.sort((a, b) => a.from - b.from) ?? [];
      for (const source of whole ? [whole] : excerpts.map(({ result }) => result)) {
        const table = source.tables.get(track);
        if (!table || during(placer.tableSpan(table)).length === 0) continue;
        const indexes = Array.from({ length: runCount(table) }, (_, index) => index);
        const outside = indexes.filter((index) => during(spanOf(loadRun(table, index, run), placer)).length === 0);
        parts.push({ source, table: withoutRuns(table, new Set(outside)) });
      }
    }
    return new Timeline(track, this.#host.format, parts);
  }
}

function laidOut(pieces: readonly Piece[]): Series {
  let end = 0;
  return pieces.map((piece) => {
    const size = Math.max(1, weightOf(piece));
    return { piece, first: (end += size) - size, size };
  });
}

function lengthOf({ start, end }: Span): number {
  return end - start;
}

function sizeOf(series: Series): number {
  return series.at(-1)!.first + series.at(-1)!.size;
}

function spanOf(run: Run, placer: Placer): Span {
  return placer.rounded(placer.span(run, run.start, run.end));
}

/** By the fastest track, since a record of a slow one can begin hours before it is written. */
function startTime({ tables }: PieceResult, placer: Placer): number {
  const even = [...tables.values()].filter(({ irregular }) => !irregular).map((table) => loadRun(table, 0));
  const [run] = even.sort((a, b) => a.chunk - b.chunk || a.step - b.step || a.start - b.start);
  return run ? placer.time(run, run.start) : NaN;
}
