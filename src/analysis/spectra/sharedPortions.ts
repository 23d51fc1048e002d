import { groupBy } from '../../model/collections';
import type { Span } from '../../model/time';
import type { ChannelSource } from '../../engine/read/channelSource';
import { indexAt, lastThat } from '../../engine/runs/search';
import { type Stretch, stretchesOf } from '../../engine/read/stretches';
import { cutToWindow, periodOf, type Portion, roughTime, steadySpans } from './portions';

/**
 * A sample pairs with the reference's sample from `1 − PAIRING_REACH` periods after it to that reach before it. It is
 * not quite a half, so that rounding never decides between clocks that are exactly half a sample apart.
 */
export const PAIRING_REACH = 0.52;

function spanOf({ runs }: Stretch): Span {
  return { start: runs[0]!.span.start, end: runs.at(-1)!.span.end };
}

/** Finds those of some spans, sorted by start, that share time with another. A month holds 86,000 bursts. */
function finderOf<One extends Span>(spans: readonly One[]): (span: Span) => One[] {
  let latest = -Infinity;
  const reached = spans.map(({ end }) => (latest = Math.max(latest, end)));
  return ({ start, end }) => {
    const [first, last] = [lastThat(reached, (time) => time <= start), lastThat(spans, (one) => one.start < end)];
    return spans.slice(first, last + 1).filter((one) => one.start < end && one.end > start);
  };
}

/** The portions of `source` in the window during which `reference` has no gap either. */
export async function sharedPortions(
  source: ChannelSource,
  reference: ChannelSource,
  window: Span,
  signal?: AbortSignal,
): Promise<Portion[]> {
  const period = periodOf(reference);
  const early = (1 - PAIRING_REACH) * period;
  const portions: Portion[] = [];
  for (const steady of steadySpans(source, window).flatMap((span) => steadySpans(reference, span))) {
    const wider = { start: steady.start - 2 * period, end: steady.end + 2 * period };
    const others = Array.from(stretchesOf(reference, wider), (stretch) => ({ stretch, ...spanOf(stretch) }));
    others.sort((a, b) => a.start - b.start);
    const twins = groupBy(others, ({ start, end }) => `${start} ${end}`);
    const during = finderOf(others);
    for (const stretch of stretchesOf(source, wider)) {
      signal?.throwIfAborted();
      const own = spanOf(stretch);
      // Where a clock steps back, time alone cannot tell which stretches were recorded together.
      const twin = twins.get(`${own.start} ${own.end}`)?.shift();
      let { start } = steady;
      for (const other of twin ? [twin] : during(own)) {
        const shared = { start: Math.max(start, other.start - early), end: Math.min(steady.end, other.end - early) };
        if (shared.start >= shared.end) continue;
        start = shared.end;
        for (const portion of await cutToWindow(source, stretch, shared))
          portions.push({ ...portion, reference: other.stretch });
      }
    }
  }
  return portions;
}

/** Samples of the reference that surely hold the time of a portion: its runs that touch the portion's runs. */
export function referenceRange({ stretch, from, to, reference }: Required<Portion>, period: number): [number, number] {
  const runAt = (sample: number) => stretch.runs[indexAt(stretch.runs, sample)]!;
  const [start, end] = [roughTime(stretch, runAt(from).first) - 2 * period, runAt(to - 1).span.end + 2 * period];
  const [first, last] = [start, end].map(
    (time) => reference.runs[lastThat(reference.runs, ({ span }) => span.start <= time)]!,
  );
  return [first!.first, last!.first + last!.run.count];
}
