import type { InputFile } from '../../io/inputFile';
import { entryOf, groupBy, spread, sumOf } from '../../model/collections';
import { common, type Span } from '../../model/time';
import type { ChannelDraft, Piece } from '../../parsers/format';
import { Placer } from '../runs/placer';
import { loadRun, Run, runCount, withoutRuns } from '../runs/runTable';
import type { TimeBase } from '../runs/sampleRecord';
import { spanFinder } from '../runs/search';
import { type Part, Timeline } from '../runs/timeline';
import { type AheadHost, type Excerpt, Excerpts } from './excerpts';
import type { PieceResult } from './pieceResults';
import { PieceSeries, seriesOf } from './pieceSeries';
import { type Landmark, searchStep } from './timeSearch';
import { trimOverlaps } from './trimOverlaps';
import { mayHold } from './workQueue';

/** Of one request. What it has not found by then is left out. */
const MAX_PROBES = 1500;
const MAX_ROUNDS = 32;
/** Aiming finds a time within this many rounds, unless the clock leaps nearby. */
const AIMED_ROUNDS = 5;
/** A probe tells the time of the next stamp. Where those are far apart, it must aim that much further before a span. */
const RARE_STAMPS_SLACK = 4;
/** Files of unknown content are probed in rounds of this many, since each round joins most others to a series. */
const UNKNOWN_FILES_A_ROUND = 32;
/** Where a span is not found whole: the probes in each file that should hold it, and the most files to probe in a series. */
const SECOND_SEARCH = { inFile: 16, files: 400 };

interface Request {
  pieces: readonly Piece[];
  channel: ChannelDraft;
  placer: Placer;
  signal?: AbortSignal;
}

/**
 * Scans just the bytes that hold some spans of time, long before the scan gets there. Probes tell the time at a
 * position, and a search narrows down on each span. What it reads is kept apart from the scan's own results.
 */
export class ScanAhead {
  readonly #host: AheadHost;
  readonly #excerpts: Excerpts;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(host: AheadHost) {
    this.#host = host;
    this.#excerpts = new Excerpts(host);
  }

  /** The runs of a channel that touch the spans. Calls take turns, so that channels which share bytes share the reads. */
  timeline(
    planned: readonly Piece[],
    channel: ChannelDraft,
    spans: readonly Span[],
    base: TimeBase,
    signal?: AbortSignal,
  ): Promise<Timeline> {
    const { format, results, store } = this.#host;
    const request = requestFor(planned, channel, base, signal);
    return this.#inTurn(async () => {
      if (request.pieces.some((piece) => !results.of(piece))) await this.#scan(request, spans);
      const timeline = this.#gather({ ...request, pieces: planned }, spans);
      return format.rowOrder === 'time' ? trimOverlaps(timeline, store) : timeline;
    });
  }

  /** The time of the last bytes that probes can find of a channel's files, which is shortly before their end. */
  lateTime(planned: readonly Piece[], channel: ChannelDraft, base: TimeBase): Promise<number | undefined> {
    const request = requestFor(planned, channel, base);
    return this.#inTurn(async () => {
      const all = await this.#seriesFor(request);
      for (let late = -Infinity; ; ) {
        const times = all.flatMap((series) => this.#landmarks(series, request.placer).map(({ time }) => time));
        const later = times.reduce((most, time) => (time > most ? time : most), late);
        if (later === late) return late > -Infinity ? late : undefined;
        late = later;
        // Blank bytes may follow, and a search for that time finds where they start.
        await this.#find(request, all, [{ start: late, end: late + 1 }]);
      }
    });
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const turn = this.#turn.then(() => {
      this.#excerpts.allowance = MAX_PROBES;
      return work();
    });
    this.#turn = turn.catch(() => undefined);
    return turn;
  }

  async #scan(request: Request, spans: readonly Span[]): Promise<void> {
    const { channel, placer, signal } = request;
    const all = await this.#seriesFor(request);
    const found = await this.#find(request, all, spans);
    const isAllRead = await this.#excerpts.read(found, signal);
    if (!isAllRead || this.#host.format.rowOrder === 'stored' || channel.sampling !== 'continuous') return;

    // A file may hold one channel after the other, and files need not be in order. Only more probes show either.
    const runs = [...this.#gather(request, spans).runs()];
    const during = spanFinder(runs.map(({ part, index }) => spanOf(loadRun(part.table, index), placer)));
    const shares = spans.map((span) => sumOf(during(span), (run) => lengthOf(common(run, span))) / lengthOf(span));
    const isShort = (_: unknown, i: number) => shares[i]! < 1;
    if (!spans.some(isShort)) return;
    const suspects = new Set(found.filter(isShort).flatMap((its) => its.map(({ piece }) => piece.files[0])));
    const places = all.flatMap((series) => {
      const files = groupBy(series.items, ({ piece }) => piece.files[0]);
      const inEach = shares.includes(0) && files.size <= SECOND_SEARCH.files ? 1 : 0;
      const inSuspect = this.#holdsSeveralTracks(series) ? SECOND_SEARCH.inFile : inEach;
      return [...files].flatMap(([file, items]) => {
        const [count, size] = [suspects.has(file) ? inSuspect : inEach, sumOf(items, (item) => item.size)];
        return Array.from({ length: count }, (_, i) => series.placeAt(items[0]!.first + (i * size) / count));
      });
    });
    await this.#excerpts.probe(places, signal);
    await this.#excerpts.read(await this.#find(request, all, spans.filter(isShort)), signal);
  }

  /** The series in which the channel was met, or all if it was met in none. Each is probed at its ends and middle. */
  async #seriesFor({ pieces, channel, signal }: Request): Promise<PieceSeries[]> {
    const { format, tuning } = this.#host;
    for (;;) {
      const tracksIn = new Map<InputFile, string[]>();
      for (const piece of pieces)
        for (const [, { tables }] of this.#excerpts.probesOf(piece))
          entryOf(tracksIn, piece.files[0]!, () => []).push(...tables.keys());
      const known = ({ items }: PieceSeries) => items.map(({ piece }) => tracksIn.get(piece.files[0]!));
      const all = seriesOf(pieces, tracksIn).map((its) => new PieceSeries(its, format));
      const unknown = all.filter((series) => !known(series).some(Boolean));
      const across = (series: PieceSeries) =>
        [0, series.size / 2, series.size - tuning.slackBytes / 2].map((at) => series.placeAt(at));
      const places =
        unknown.length > 0 ? spread(unknown, UNKNOWN_FILES_A_ROUND).map((one) => one.placeAt(0)) : all.flatMap(across);
      if (await this.#excerpts.probe(places, signal)) continue;
      const holding = all.filter((series) => known(series).some((tracks) => tracks?.includes(channel.track)));
      return holding.length > 0 ? holding : all;
    }
  }

  /** For each span, the bytes that hold it. */
  async #find({ placer, signal }: Request, all: PieceSeries[], spans: readonly Span[]): Promise<Excerpt[][]> {
    const { format, tuning } = this.#host;
    for (let round = 0; ; round++) {
      const slackBytes = tuning.slackBytes * (this.#excerpts.stampsAreRare ? RARE_STAMPS_SLACK : 1);
      const steps = all.map((series) => {
        const options = { entry: series.entry.bind(series), slackBytes, bisects: round >= AIMED_ROUNDS };
        return { series, ...searchStep(this.#landmarks(series, placer), spans, options) };
      });
      const places = steps.flatMap(({ series, probes }) => probes.map((at) => series.placeAt(at)));
      if (round < MAX_ROUNDS && (await this.#excerpts.probe(places, signal))) continue;
      const bySeries = steps.map(({ series, found }) => {
        // Where tracks take turns, a record may be written some time after others that start when it does.
        const margin = format.rowOrder === 'time' && this.#holdsSeveralTracks(series) ? slackBytes : 0;
        return found.map((intervals) =>
          intervals.flatMap(({ from, to }) => series.excerpts(from - margin, to + margin)),
        );
      });
      return spans.map((_, i) => bySeries.flatMap((bySpan) => bySpan[i]!));
    }
  }

  #holdsSeveralTracks({ items }: PieceSeries): boolean {
    const probes = items.flatMap(({ piece }) => this.#excerpts.probesOf(piece));
    return new Set(probes.flatMap(([, { tables }]) => [...tables.keys()])).size > 1;
  }

  #landmarks({ items, size }: PieceSeries, placer: Placer): Landmark[] {
    const known = items.flatMap(({ piece, first }) =>
      this.#excerpts.probesOf(piece).map(([at, result]) => ({ at: first + at, ...timesOf(result, placer) })),
    );
    return [...known.sort((a, b) => a.at - b.at), { at: size, time: NaN, until: NaN }];
  }

  #gather({ pieces, channel: { track }, placer }: Request, spans: readonly Span[]): Timeline {
    const [during, run] = [spanFinder(spans), new Run()];
    const parts: Part[] = [];
    for (const source of pieces.flatMap((piece) => this.#excerpts.resultsOf(piece))) {
      const table = source.tables.get(track);
      if (!table || during(placer.tableSpan(table)).length === 0) continue;
      const indexes = Array.from({ length: runCount(table) }, (_, index) => index);
      const outside = indexes.filter((index) => during(spanOf(loadRun(table, index, run), placer)).length === 0);
      parts.push({ source, table: withoutRuns(table, new Set(outside)) });
    }
    return new Timeline(track, this.#host.format, parts);
  }
}

function requestFor(planned: readonly Piece[], channel: ChannelDraft, base: TimeBase, signal?: AbortSignal): Request {
  const only = new Set([channel.id]);
  const pieces = planned.filter((piece) => piece.files.length > 0 && mayHold(piece, only));
  return { pieces, channel, placer: new Placer(base), signal };
}

function lengthOf({ start, end }: Span): number {
  return end - start;
}

function spanOf(run: Run, placer: Placer): Span {
  return placer.rounded(placer.span(run, run.start, run.end));
}

/** By the fastest track, since a record of a slow one can begin hours before it is written. */
function timesOf({ tables }: PieceResult, placer: Placer): Omit<Landmark, 'at'> {
  const even = [...tables.values()].filter(({ irregular }) => !irregular).map((table) => loadRun(table, 0));
  const [run] = even.sort((a, b) => a.chunk - b.chunk || a.step - b.step || a.start - b.start);
  return run ? { time: placer.time(run, run.start), until: placer.time(run, run.end) } : { time: NaN, until: NaN };
}
