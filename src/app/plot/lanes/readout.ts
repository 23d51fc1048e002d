import type { Units } from '../../../model/channel';
import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { isPartlyUnread } from '../../core/library/store';
import { digitsFor, valueText } from '../../core/view/values';
import type { Plotted } from './laneModel';

/** A sample this near the cursor, as a share of the window, is read out even beside a gap. */
const NEAR_SHARE = 0.004;

/** The cell nearest a time, unless the time lies in a gap. */
function cellAt({ first, last, breaks }: Trace, time: number, window: Span): number | undefined {
  let nearest = -1;
  let distance = Infinity;
  for (let i = 0; i < first.length; i++) {
    const apart = Math.max(first[i]! - time, time - last[i]!, 0);
    if (apart < distance) [nearest, distance] = [i, apart];
  }
  if (nearest < 0) return undefined;
  const onLine = breaks[time < first[nearest]! ? nearest : nearest + 1] === 0;
  return onLine || distance <= (window.end - window.start) * NEAR_SHARE ? nearest : undefined;
}

export interface Readout {
  /** Set when the cursor is on one sample. */
  time?: number;
  text: string;
}

export function readoutAt(
  { recording, channel, scale }: Plotted,
  trace: Trace | undefined,
  time: number,
  window: Span,
  units: Units,
): Readout {
  const cell = trace && cellAt(trace, time, window);
  if (!trace || cell === undefined) {
    if (!trace || trace.quality === 'preview' || trace.quality === 'partial') return { text: 'not read yet' };
    return { text: isPartlyUnread(recording) ? 'nothing read' : 'no data' };
  }
  const unit = scale.unit && !channel.states ? ` ${scale.unit}` : '';
  const [min, max] = [trace.min[cell]!, trace.max[cell]!];
  const single = trace.first[cell] === trace.last[cell] ? trace.first[cell] : undefined;
  if (min === max) return { time: single, text: valueText(channel, units, min, digitsFor(channel)) + unit };
  const ends = scale.times * scale.per < 0 ? [max, min] : [min, max];
  return { text: ends.map((end) => valueText(channel, units, end, digitsFor(channel) - 3)).join(' … ') + unit };
}
