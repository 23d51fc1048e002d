import type { Channel } from '../../../model/channel';
import type { Trace } from '../../../model/trace';
import { plainNumber } from '../../../model/wording';
import { seriesColour } from '../../drawing/palette';
import { type Box, type Pen, TEXT_PX } from '../../drawing/pen';
import type { Projection } from './tracePaths';

interface Stretch {
  left: number;
  right: number;
  /** Absent where the state changes faster than columns can show. */
  value: number | undefined;
}

/** A state stands until the next sample, unless a gap follows. */
function stretchesOf({ first, last, min, max, breaks }: Trace, { x, pixel }: Projection): Stretch[] {
  const stretches: Stretch[] = [];
  for (let i = 0; i < first.length; i++) {
    const value = min[i] === max[i] ? min[i] : undefined;
    const left = x(first[i]!);
    const spacing = breaks[i] ? 0 : left - x(last[i - 1]!);
    const right = Math.max(left + pixel, breaks[i + 1] === 0 ? x(first[i + 1]!) : x(last[i]!) + spacing);
    const open = stretches.at(-1);
    if (open && !breaks[i] && open.value === value) open.right = right;
    else stretches.push({ left, right, value });
  }
  return stretches;
}

/** A band of labelled states. Changes too quick to label are solid marks, so that none goes unseen. */
export function drawStates(pen: Pen, box: Box, trace: Trace, { states = [] }: Channel, projection: Projection): void {
  const { colours } = pen;
  const { pixel } = projection;
  const known = new Map(states.map((state) => [state.value, state]));
  const lettering = { size: TEXT_PX * pixel, colour: colours.text };
  for (const stretch of stretchesOf(trace, projection)) {
    const left = Math.max(box.left - 2 * pixel, Math.floor(stretch.left));
    const width = Math.min(box.left + box.width, Math.ceil(stretch.right)) - left;
    if (width <= 0) continue;
    const { value } = stretch;
    const state = value === undefined ? undefined : known.get(value);
    const plain = value === 0 ? colours.muted : seriesColour(colours, Math.abs(Math.round(value ?? 1) - 1));
    const colour = state?.tone === 'good' ? colours.good : state?.tone === 'bad' ? colours.warning : plain;
    const alpha = value === undefined ? 0.9 : value === 0 && !state?.tone ? 0.1 : 0.28;
    pen.fill(colour, left, box.top, width, box.height, alpha);
    if (value === undefined) continue;
    pen.fill(colour, left, box.top, pixel, box.height);
    const label = state?.label ?? plainNumber(value);
    const room = width - 8 * pixel;
    const share = room / pen.textWidth(label, lettering);
    const shown = share >= 1 ? label : share * label.length > 6 ? `${label.slice(0, share * label.length - 2)}…` : '';
    pen.write(shown, Math.max(left, box.left) + 5 * pixel, box.top + box.height / 2 + pixel / 2, {
      ...lettering,
      room,
    });
  }
}
