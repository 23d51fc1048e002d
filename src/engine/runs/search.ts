import { intersects, type Span } from '../../model/time';

/** The first whole number from `low` at which `holds` turns true for good; `high` if none before it. */
export function firstWhere(low: number, high: number, holds: (at: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The index of the last item that `hasBegun`, or 0. Those that have must come first. */
export function lastThat<Item>(items: readonly Item[], hasBegun: (item: Item) => boolean): number {
  return firstWhere(1, items.length, (at) => !hasBegun(items[at]!)) - 1;
}

/** The index of the last item that starts at or before `sample`. */
export function indexAt(items: readonly { first: number }[], sample: number): number {
  return lastThat(items, ({ first }) => first <= sample);
}

/** Gives a way to find those of many spans that touch another, by their starts. A month holds 86,000 bursts. */
export function spanFinder<One extends Span>(all: readonly One[]): (span: Span) => One[] {
  const spans = all.toSorted((a, b) => a.start - b.start);
  let latest = -Infinity;
  const reached = spans.map(({ end }) => (latest = Math.max(latest, end)));
  return (span) => {
    const from = firstWhere(0, spans.length, (at) => reached[at]! >= span.start);
    const to = firstWhere(from, spans.length, (at) => spans[at]!.start > span.end);
    return spans.slice(from, to).filter((one) => intersects(one, span));
  };
}
