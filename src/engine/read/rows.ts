import type { Samples } from '../../model/samples';
import type { Span } from '../../model/time';
import { measured } from '../../signal/withoutFill';
import type { ChannelSource } from './channelSource';
import { Placer } from '../runs/placer';
import { loadRun } from '../runs/runTable';
import { blockTimes, type TimeBase } from '../runs/sampleBlock';
import type { SampleStore } from './sampleStore';
import type { Timeline } from '../runs/timeline';

/** Exact samples in their stored type, each with its time. */
export interface Rows {
  times: Float64Array;
  values: Samples;
}

/** A track's samples in row order: all, or those from the window's start up to, but without, its end. */
export async function* readRows(
  timeline: Timeline,
  base: TimeBase,
  store: SampleStore,
  window?: Span,
): AsyncGenerator<Rows> {
  const placer = new Placer(base);
  function* runs() {
    for (const { part, index } of timeline.runs()) {
      const run = loadRun(part.table, index);
      if (!window || placer.touches(run, window)) yield { source: part.source, run };
    }
  }
  for await (const [, blocks] of store.readAll(timeline, runs()))
    for (const block of blocks) {
      const rows = { times: blockTimes(block, base), values: block.values };
      if (window) yield* within(rows, window);
      else yield rows;
    }
}

/** The same rows with NaN for fill values, which are no measurements. */
export async function* measuredRows({ timeline, base, store }: ChannelSource, window?: Span): AsyncGenerator<Rows> {
  for await (const rows of readRows(timeline, base, store, window)) yield measured(rows, timeline.stats.fill);
}

/** Time may step back, so a window can cut a block into several stretches. */
function* within({ times, values }: Rows, { start, end }: Span): Generator<Rows> {
  for (let from = 0; from < times.length; from++) {
    let to = from;
    while (to < times.length && times[to]! >= start && times[to]! < end) to++;
    if (to > from) yield { times: times.subarray(from, to), values: values.subarray(from, to) };
    from = to;
  }
}
