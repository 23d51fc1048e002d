import type { EvenTimes, Rows } from '../engine/read/channelSource';
import type { TrackSource } from '../engine/read/trackSource';
import type { Engine } from '../engine/engine';
import { type FilteredRows, filteredRows, problemWith } from '../analysis/sweep/filteredRows';
import { Placer } from '../engine/runs/placer';
import { loadRun, Run } from '../engine/runs/runTable';
import type { Channel } from '../model/channel';
import { sumOf } from '../model/collections';
import { type FilterSpec, hasFrequencies, isFilter } from '../model/filter';
import { axisOn, everyChannel, type Recording } from '../model/recording';
import { type Clock, plainMoment, type Span, unite } from '../model/time';
import type { JobControls } from './job';
import type { ExportRequest } from './request';

/** A channel that is to be exported. */
export interface Chosen {
  channel: Channel;
  source: TrackSource;
  filter: FilterSpec | undefined;
  /** With a filter: what it gives within a span. */
  filtered?: (span: Span | undefined, signal?: AbortSignal) => AsyncGenerator<FilteredRows>;
  window: Span | undefined;
  /** In the window. Runs are only nearly straight, so it can be a few off. */
  samples: number;
}

/** Where the scan puts a channel's samples within a window, without a read. */
export function* scannedTimes({ track }: TrackSource, window: Span | undefined): Generator<EvenTimes> {
  const { timeline, base } = track;
  const placer = new Placer(base);
  const run = new Run();
  for (const { part, index } of timeline.runs()) {
    loadRun(part.table, index, run);
    const periods = part.table.irregular ? run.count - 1 : run.count;
    const last = periods === 0 ? run.start : run.start + ((run.end - run.start) * (run.count - 1)) / periods;
    const { start, end } = placer.span(run, run.start, last);
    const step = (end - start) / (run.count - 1) || 1;
    const rounding = axisOn(base, base.clock) === 'time' ? 0.5 : 0;
    const before = (time: number) => Math.max(0, Math.min(run.count, Math.ceil((time - rounding - start) / step)));
    const [from, to] = window ? [before(window.start), before(window.end)] : [0, run.count];
    if (to > from) yield { start: start + from * step, step, count: to - from };
  }
}

function samplesIn(source: TrackSource, window: Span | undefined): number {
  return sumOf(scannedTimes(source, window), ({ count }) => count);
}

export function choose(engine: Engine, recording: Recording, request: ExportRequest, clock: Clock): Chosen[] {
  const { window, filters, asShown, fitted = window, channels, options } = request;
  if (channels.length === 0) throw new Error(`There is no channel of ${recording.name} to export.`);
  const keepsOneRate = options.kind === 'wav' || (options.kind === 'mseed' && options.resample);
  const byId = new Map(everyChannel(recording).map((channel) => [channel.id, channel]));
  return channels.map((id, i) => {
    const filter = isFilter(filters?.[i]) ? filters[i] : undefined;
    const scanned = engine.source({ recording: recording.id, channel: id }, clock);
    const source = keepsOneRate || (filter && hasFrequencies(filter)) ? scanned.atOwnRate(window) : scanned;
    const problem = filter && problemWith(source, filter);
    if (problem) throw new Error(problem);
    const samples = samplesIn(source, window);
    if (filter?.detrend && request.fitted) {
      if (samples > 0 && samplesIn(source, fitted) === 0)
        throw new Error(`There are no samples of ${id} where its mean or trend is to be fitted.`);
      // From rest, one filter serves both windows, so they must have one rate.
      if (!asShown && hasFrequencies(filter)) scanned.atOwnRate(window && unite(window, fitted));
    }
    return {
      channel: { ...byId.get(id)!, rate: source.channel.rate },
      source,
      filter,
      filtered:
        filter &&
        ((span, signal) => filteredRows(asShown ? scanned : source, filter, span, { asShown, fitted, signal })),
      window,
      samples,
    };
  });
}

export function rowsOf({ source, filtered, window }: Chosen, signal?: AbortSignal): AsyncGenerator<Rows> {
  return filtered?.(window, signal) ?? source.storedRows(window);
}

/** What the name of a file with these channels ends in, so that it is not taken for the samples as recorded. */
export function filterMark(all: readonly Chosen[], { asShown }: ExportRequest): string {
  return asShown && all.some(({ filter }) => filter) ? '-filtered' : '';
}

/** Gives a function to call with each number of samples done. It throws once the export is cancelled. */
export function samplesCounter(total: number, { signal, progress }: JobControls): (samples: number) => void {
  let done = 0;
  return (samples) => {
    signal?.throwIfAborted();
    progress?.(Math.min(1, (done += samples) / (total || 1)));
  };
}

export async function* countedRows(rows: AsyncIterable<Rows>, count: (samples: number) => void): AsyncGenerator<Rows> {
  for await (const block of rows) {
    count(block.times.length);
    yield block;
  }
}

export function noSamples(recording: Recording, what: string, clock: Clock, window: Span | undefined): Error {
  const extent = recording.extent[clock];
  if (!window || !extent) return new Error(`There are no samples of ${what} to write.`);
  const [start, end] = [extent.start, extent.end].map((time) => plainMoment(time, axisOn(recording, clock)));
  return new Error(`There are no samples of ${what} in that window. The recording runs from ${start} to ${end}.`);
}
