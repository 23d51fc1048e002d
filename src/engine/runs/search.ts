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
