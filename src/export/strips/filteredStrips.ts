import type { FilteredRows } from '../../analysis/sweep/filteredRows';
import { firstWhere } from '../../engine/runs/search';
import type { Span } from '../../model/time';
import { readStrips, type StripSource } from './readStrips';
import { type ChannelStrip, Row, ROW_SIZE } from './strip';

/** The strips of one channel, with the values of its filtered `rows` in place of their own. */
export async function* filteredStrips(
  one: StripSource,
  rows: AsyncIterator<FilteredRows>,
  window: Span | undefined,
  signal?: AbortSignal,
): AsyncGenerator<ChannelStrip> {
  let next = await rows.next();
  if (next.done) return;
  // Strips and rows may round a time differently. At the window's edges the rows decide.
  const nudge = window && next.value.times[0]! - window.start <= 1 ? -1 : 1;
  const matching = window && { start: window.start + nudge, end: window.end + 1 };
  let taken = 0;
  for await (const { strip, last } of readStrips([one], matching, signal)) {
    const values = new Float64Array(strip.values.length);
    let filled = 0;
    while (!next.done && filled < values.length) {
      const some = next.value.values.subarray(taken, taken + values.length - filled);
      values.set(some, filled);
      filled += some.length;
      if ((taken += some.length) === next.value.values.length) [next, taken] = [await rows.next(), 0];
    }
    const { clock } = strip;
    const pieces = firstWhere(0, clock.length / ROW_SIZE, (piece) => clock[piece * ROW_SIZE + Row.first]! >= filled);
    yield {
      channel: 0,
      last,
      strip: { values: values.subarray(0, filled), clock: clock.subarray(0, pieces * ROW_SIZE) },
    };
  }
}
