import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, useRef } from 'react';

const PAGE_ROWS = 15;

/** A long list of which only the rows on screen exist. `headerPx` stays fixed above them. */
export function useRows(count: number, heightOf: (index: number) => number, headerPx = 0) {
  const scroller = useRef<HTMLDivElement>(null);
  // oxlint-disable-next-line react/incompatible-library -- The rule is about the React Compiler, which is not used.
  const rows = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: heightOf,
    overscan: 8,
    paddingStart: headerPx,
    scrollPaddingStart: headerPx,
  });
  return { scroller, rows };
}

/** The row that an arrow, page, Home or End key leads to, if it is one of those. */
export function rowAfterKey({ key }: KeyboardEvent, active: number, count: number): number | undefined {
  const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE_ROWS, PageDown: PAGE_ROWS, Home: -count, End: count }[key];
  return step === undefined || count === 0 ? undefined : Math.max(0, Math.min(count - 1, active + step));
}
