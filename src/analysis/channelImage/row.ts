import type { ChannelSource } from '../../engine/read/channelSource';
import { type ChannelImage, NO_DATA, NO_NUMBER } from '../../model/channelImage';

export type Grid = Pick<ChannelImage, 'first' | 'step' | 'columns'>;
export type Row = Pick<ChannelImage, 'middle' | 'swing'>;

/** Writes one channel's cells, from its true envelope. A sample stands until the next, unless a gap follows. */
export async function fillRow(source: ChannelSource, { first, step, columns }: Grid, row: Row, signal?: AbortSignal) {
  const window = { start: first * step, end: (first + columns) * step };
  const trace = await source.trace({ window, columns, refine: true }, signal);
  if (trace.problem) throw new Error(trace.problem);
  const placeOf = (time: number) => time / step - first;
  const period = Number.isFinite(source.period) ? source.period : 0;

  row.middle.fill(NaN);
  row.swing.fill(NO_DATA);

  let [open, low, high] = [NaN, 0, 0];
  for (let i = 0; i < trace.first.length; i++) {
    const [from, to, min, max] = [trace.first[i]!, trace.last[i]!, trace.min[i]!, trace.max[i]!];
    const column = Math.floor(placeOf(from / 2 + to / 2));
    [low, high] = column === open ? [Math.min(low, min), Math.max(high, max)] : [min, max];
    const isLone = column !== open && from === to;
    const before = isLone && trace.breaks[i] === 0 ? trace.min[i - 1]! / 2 + trace.max[i - 1]! / 2 : undefined;
    open = column;
    const until = trace.breaks[i + 1] === 0 ? trace.first[i + 1]! : to + period;
    // The columns before its own are its too where nothing else has them, as after a gap.
    const start = trace.breaks[i] === 0 ? column : Math.floor(placeOf(from));
    const end = Math.max(
      column + 1,
      trace.breaks[i + 1] === 0 ? Math.ceil(placeOf(until)) : Math.round(placeOf(until)),
    );
    for (let at = Math.max(0, start); at < Math.min(columns, end); at++) {
      if (at < column && row.swing[at]! >= 0) continue;
      row.middle[at] = low / 2 + high / 2;
      row.swing[at] = before === undefined ? high - low : Math.abs(min - before);
    }
  }

  // Of the time that has samples, the envelope leaves out only that in which none is finite.
  if (period === 0 || !row.swing.includes(NO_DATA)) return;
  for (const stretch of source.stretches([window], 0))
    for (const times of stretch.roughTimes({ from: 0, to: stretch.count })) {
      const end = Math.min(columns, placeOf(times.start + times.count * times.step) - 0.5);
      for (let at = Math.max(0, Math.ceil(placeOf(times.start) - 0.5)); at < end; at++)
        if (row.swing[at] === NO_DATA) row.swing[at] = NO_NUMBER;
    }
}
