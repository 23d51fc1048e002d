import { groupBy } from '../../model/collections';
import { isSameSetting } from '../../model/rate';
import { common, type Span, unite } from '../../model/time';
import { spanFinder } from '../runs/search';
import { type BlockPlan, PAIRING_REACH } from './blockSamples';
import type { ChannelSource, Slice, Stretch } from './channelSource';

/** Even spans start on a grid this many times finer than their distance, or up to twice that. */
const GRID_STEPS = 4;

/** A slice of the first of several channels, during which none of the others has a gap either. */
export interface Block extends Slice {
  /** The stretch of each other channel at that time. */
  others: Stretch[];
  /** If set, the block is the slice's samples in this span. The task finds them, which spares a read at each edge. */
  span?: Span;
}

/** One that is shorter than a period may hold no sample. */
export interface SpanBlock extends Block {
  span: Span;
  /** The index of the span that was asked for. */
  asked: number;
  /** Whether it covers all of that span, to within a sample. */
  whole: boolean;
}

/** A time for which all other channels have samples to pair with those of a stretch. */
interface Shared extends Span {
  stretch: Stretch;
  others: Stretch[];
}

function sharedIn([lead, ...rest]: readonly ChannelSource[], spans: readonly Span[]): Shared[] {
  const stretchesOf = (source: ChannelSource) => [...source.stretches(spans, 1)].filter(({ dated }) => dated);
  let shared = stretchesOf(lead!).map((stretch): Shared => ({ stretch, others: [], start: -Infinity, end: Infinity }));
  for (const source of rest) {
    const early = (1 - PAIRING_REACH) * source.period;
    const candidates = stretchesOf(source).map((stretch) => ({ stretch, ...stretch.span }));
    const keyOf = ({ start, end }: Span) => `${start} ${end}`;
    const [twins, during] = [groupBy(candidates, keyOf), spanFinder(candidates)];
    shared = [...groupBy(shared, ({ stretch }) => stretch)].flatMap(([{ span }, parts]) => {
      // Where a clock steps back, time alone cannot tell which stretches were recorded together.
      const twin = twins.get(keyOf(span))?.shift();
      return parts.flatMap((part) => {
        let { start } = part;
        return (twin ? [twin] : during(common(span, part))).flatMap((other) => {
          const both = common({ start, end: part.end }, { start: other.start - early, end: other.end - early });
          if (both.start >= both.end) return [];
          start = both.end;
          return { ...both, stretch: part.stretch, others: [...part.others, other.stretch] };
        });
      });
    });
  }
  return shared;
}

/** All samples of the first channel in a window that the others share, numbered exactly, in row order. */
export async function blocksOf(
  sources: readonly ChannelSource[],
  window: Span,
  signal?: AbortSignal,
): Promise<Block[]> {
  const blocks: Block[] = [];
  for (const { stretch, others, ...span } of sharedIn(sources, [window])) {
    signal?.throwIfAborted();
    for (const range of await stretch.within(common(span, window))) blocks.push({ stretch, others, ...range });
  }
  return blocks;
}

/**
 * The gapless parts of each span that all channels share, in the order of the spans, which may overlap. Of a channel
 * that changes its rate, only the samples at the source's own rate count. It need not wait for the scan.
 */
export async function blocksIn(
  sources: readonly ChannelSource[],
  spans: readonly Span[],
  signal?: AbortSignal,
): Promise<SpanBlock[]> {
  signal?.throwIfAborted();
  const all = spans.reduce<Span | undefined>(unite, undefined);
  if (!all) return [];
  const even: ChannelSource[] = [];
  for (const source of sources) {
    const rates = (await source.scanAhead(spans, signal)).atEachRate(all);
    even.push(rates.find(({ rate }) => isSameSetting(rate, source.rate)) ?? rates[0]!);
  }
  const slack = Math.max(...even.map(({ period }) => period));
  const during = spanFinder(sharedIn(even, spans).map((one) => ({ ...one, ...common(one, one.stretch.span) })));
  return spans.flatMap((wanted, asked) =>
    during(wanted).flatMap(({ stretch, others, ...shared }) => {
      const { start, end } = common(shared, wanted);
      if (end <= start) return [];
      const whole = start - wanted.start < slack && wanted.end - end < slack;
      // A stretch's own start is unrounded, and must not cut off its first sample.
      const span = { start: start === stretch.span.start ? Math.max(wanted.start, Math.floor(start)) : start, end };
      return { stretch, others, ...stretch.around({ start: start - slack, end }), span, asked, whole };
    }),
  );
}

/**
 * `count` spans of one length spread evenly over a window, or all of a window that is no longer than they are together.
 * They start on a fixed grid, so that most stay where they are when the window's ends become better known.
 */
export function evenSpans({ start, end }: Span, count: number, length: number): Span[] {
  const from = (at: number) => ({ start: at, end: Math.min(end, at + length) });
  const distance = (end - start) / count;
  if (!(distance > length))
    return Array.from({ length: Math.max(0, Math.ceil((end - start) / length)) }, (_, i) => from(start + i * length));
  // No span may leave its own share of the window.
  const grid = 2 ** Math.floor(Math.log2(Math.min(distance / GRID_STEPS, distance - length)));
  return Array.from({ length: count }, (_, i) =>
    from(grid * Math.round((start + (i + 0.5) * distance - length / 2) / grid)),
  );
}

export function planOf({ stretch, others, span, from, to }: Block): BlockPlan {
  const lead = stretch.plan({ from, to });
  const { start, end } = span ?? stretch.spanAround({ from, to });
  const margin = 2 * lead.period;
  const plans = others.map((other) => other.plan(other.around({ start: start - margin, end: end + margin })));
  return { slices: [lead, ...plans], span };
}
