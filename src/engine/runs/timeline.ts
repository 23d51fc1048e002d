import type { ChannelStats } from '../../model/channel';
import { emptySpan, type Span, unite, widen } from '../../model/time';
import type { DecodeRange, Format } from '../../parsers/format';
import type { Chunk } from './summariser';
import { loadRun, Run, runCount, type RunTable } from './runTable';

/** A scanned range, and how to decode each chunk of it again. */
export interface Scanned {
  range: DecodeRange;
  chunks: Chunk[];
}

export function chunkRange({ range, chunks }: Scanned, index: number): DecodeRange {
  return { ...range, ...chunks[index]!, to: chunks[index + 1]?.from ?? range.to };
}

export interface Part {
  source: Scanned;
  table: RunTable;
}

export interface RunRef {
  part: Part;
  /** The part's place in the plan. */
  rank: number;
  index: number;
}

/** Samples that were left out because an earlier record covers their time. */
export interface Overlap {
  span: Span;
  samples: number;
  differing: number;
  source: Scanned;
}

/** All that has been scanned of one track. It never changes: a scan that goes on makes new ones. */
export class Timeline {
  readonly stats: ChannelStats;
  /** What it covers on the instrument's clock, without repairs. */
  readonly writtenSpan: Span | undefined;

  constructor(
    readonly track: string,
    readonly format: Pick<Format, 'id' | 'axis' | 'rowOrder'>,
    readonly parts: readonly Part[],
    readonly overlaps: readonly Overlap[] = [],
  ) {
    const stats: ChannelStats = { samples: 0, clipped: 0 };
    const [span, writtenSpan] = [emptySpan(), emptySpan()];
    for (const { table } of parts) {
      const { totals } = table;
      stats.clipped += totals.clipped;
      stats.clippedSpan = unite(stats.clippedSpan, totals.clippedSpan);
      if (totals.samples === 0) continue;
      if (totals.fill !== undefined) stats.fill = totals.fill;
      const { min, max } = totals.exact ?? totals;
      if (min <= max && (stats.min === undefined || min < stats.min)) stats.min = min;
      if (min <= max && (stats.max === undefined || max > stats.max)) stats.max = max;
      if (format.rowOrder === 'stored' || totals.span.end > span.end) stats.latest = totals.latest;
      stats.samples += totals.samples;
      widen(span, totals.span.start, totals.span.end);
      widen(writtenSpan, totals.writtenSpan.start, totals.writtenSpan.end);
    }
    if (stats.samples > 0) [stats.span, this.writtenSpan] = [span, writtenSpan];
    this.stats = stats;
  }

  /** Every run, in the order of the rows. */
  *runs(): Generator<RunRef> {
    const { parts } = this;
    if (this.format.rowOrder === 'stored' || this.#startsRise()) {
      for (const [rank, part] of parts.entries())
        for (let index = 0; index < runCount(part.table); index++) yield { part, rank, index };
      return;
    }
    // Sorting plain numbers keeps a million runs from becoming a million objects.
    const total = parts.reduce((sum, { table }) => sum + runCount(table), 0);
    const [starts, ranks, indexes] = [new Float64Array(total), new Uint32Array(total), new Uint32Array(total)];
    const run = new Run();
    let at = 0;
    for (const [rank, { table }] of parts.entries())
      for (let index = 0; index < runCount(table); index++, at++) {
        starts[at] = loadRun(table, index, run).start + run.repair;
        ranks[at] = rank;
        indexes[at] = index;
      }
    for (const i of ranks.map((_, i) => i).sort((a, b) => starts[a]! - starts[b]! || a - b))
      yield { part: parts[ranks[i]!]!, rank: ranks[i]!, index: indexes[i]! };
  }

  #startsRise(): boolean {
    const run = new Run();
    let latest = -Infinity;
    for (const { table } of this.parts)
      for (let index = 0; index < runCount(table); index++) {
        const start = loadRun(table, index, run).start + run.repair;
        if (start < latest) return false;
        latest = start;
      }
    return true;
  }
}
