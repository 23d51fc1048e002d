import { overlapOf } from '../../model/deployment';
import type { Rails } from '../../model/samples';
import type { Span } from '../../model/time';
import { Extremes } from '../../signal/extremes';
import { loadRun, Run, runCount, RunList, type RunTable } from './runTable';
import { Timeline } from './timeline';

/** The summary of what lies within a span of the recording's own clock. A bin that the span cuts is left out. */
export function timelineWithin(timeline: Timeline, span: Span, rails?: Rails): Timeline {
  const holds = ({ start, end }: Span) => start >= span.start && end <= span.end;
  if (!timeline.stats.span || holds(timeline.stats.span)) return timeline;
  const parts = timeline.parts
    .filter(({ table: { totals } }) => totals.span.start <= span.end && totals.span.end >= span.start)
    .map((part) => (holds(part.table.totals.span) ? part : { ...part, table: tableWithin(part.table, span, rails) }));
  return new Timeline(timeline.track, timeline.format, parts);
}

function tableWithin(table: RunTable, span: Span, rails: Rails = { low: -Infinity, high: Infinity }): RunTable {
  const { irregular, binSamples, bins, totals } = table;
  const kept = new RunList();
  const run = new Run();
  /** Samples in bins that lie on a rail, and in those that only touch one. */
  const railed = { on: 0, touching: 0, onWithin: 0, touchingWithin: 0 };
  for (let index = 0; index < runCount(table); index++) {
    const { start, end, repair, count, skip, firstBin } = loadRun(table, index, run);
    const hasBins = !irregular && count > binSamples;
    const size = hasBins ? binSamples : count;
    const timeAt = (sample: number) => (sample === count ? end : start + (sample * (end - start)) / count);
    const extremes = new Extremes();
    let [first, last] = [count, 0];
    for (let from = 0, bin = 2 * firstBin; from < count; from += size, bin += 2) {
      const to = Math.min(count, from + size);
      const [min, max] = hasBins ? [bins[bin]!, bins[bin + 1]!] : [run.min, run.max];
      const isWithin = timeAt(from) + repair >= span.start && timeAt(to) + repair <= span.end;
      if (min <= rails.low || max >= rails.high) {
        const how = min >= rails.high || max <= rails.low ? 'on' : 'touching';
        railed[how] += to - from;
        if (isWithin) railed[`${how}Within`] += to - from;
      }
      if (!isWithin) continue;
      extremes.include(min, max);
      [first, last] = [Math.min(first, from), to];
    }
    if (last === 0) continue;
    const cut = { start: timeAt(first), end: timeAt(last), count: last - first, skip: skip + first };
    kept.add(Object.assign(run, cut, { firstBin: firstBin + first / size, min: extremes.min, max: extremes.max }));
  }
  // Clipped samples are counted by table, so those of the bins that only touch a rail are shared out evenly.
  const shared = (Math.max(0, totals.clipped - railed.on) * railed.touchingWithin) / (railed.touching || 1);
  const clipped = Math.min(totals.clipped, railed.onWithin + Math.ceil(shared));
  const clippedSpan = clipped > 0 && totals.clippedSpan ? overlapOf(totals.clippedSpan, span) : undefined;
  return kept.pack(irregular, binSamples, bins, { fill: totals.fill, clipped, clippedSpan });
}
