import { hasModels, type Noise, periodRange, STEPS_PER_OCTAVE } from '../../../model/noise';
import type { Span } from '../../../model/time';
import { counted, plainCount } from '../../../model/wording';
import { COLOUR_STOPS, colourAt } from '../../../export/drawing/colours';
import type { Band } from '../../../export/drawing/frequencyAxis';
import { boxOf, drawKey, drawRing, isDark, LevelAxes, periodText, signed, stroke } from './drawing';
import type { Plot, Size, Spot } from './plot';
import { spanText } from './wording';

const RIGHT_PX = 48;
/** The share of the windows at which the colours end, as in PQLX and ObsPy. */
const FULL_SHARE = 0.3;
/** The darkest colours are skipped, since a single stray window must show on a dark page too. */
const FIRST_STOP = 2;

/** How often each level was seen at each period. Lines are periods, and items whole decibels. */
export function densityPlot(noise: Noise, decibels: Band, open: (span: Span) => void): Plot {
  const { periods, histogram, windows, windowLength, columns, p10, p50, p90 } = noise;
  const { lowDb, levels, counts, examples } = histogram;
  const axesOf = (size: Size) => new LevelAxes(boxOf(size, RIGHT_PX), periodRange([noise]), decibels);
  const cellOf = ({ line, item }: Spot) => line * levels + item - lowDb;
  const windowOf = (spot: Spot) => ({ start: examples[cellOf(spot)]!, end: examples[cellOf(spot)]! + windowLength });
  const wholes = Array.from({ length: levels }, (_, i) => lowDb + i);
  const itemsOn = (line: number) => wholes.filter((item) => counts[cellOf({ line, item })]! > 0);
  const pointOf = ({ line, item }: Spot, size: Size) => {
    const axes = axesOf(size);
    return { x: axes.x(periods[line]!), y: axes.y(item + 0.5) };
  };

  return {
    lines: periods.length,
    itemsOn,
    pointOf,
    open: (spot) => open(windowOf(spot)),
    read(spot) {
      const count = counts[cellOf(spot)]!;
      const which = `${plainCount(count)} of ${counted(windows, 'window')}${count > 1 ? ', the first' : ','}`;
      const median = `median ${signed(p50[spot.line]!, 1)}`;
      return `${signed(spot.item)} dB at ${periodText(periods[spot.line]!)}, ${median} · ${which} ${spanText(windowOf(spot))}`;
    },
    draw(context, size, colours, spot) {
      const axes = axesOf(size);
      axes.drawGrid(context, colours);
      if (hasModels(noise)) axes.drawModels(context, colours);
      const first = FIRST_STOP / (COLOUR_STOPS.length - 1);
      // Cells end on whole pixels, or seams would show between them.
      const scale = context.getTransform().a;
      const snap = (position: number) => Math.round(position * scale) / scale;
      const half = 2 ** (0.5 / STEPS_PER_OCTAVE);
      for (const [line, period] of periods.entries()) {
        const [left, right] = [snap(axes.x(period / half)), snap(axes.x(period * half))];
        for (const item of itemsOn(line)) {
          const share = Math.min(1, counts[cellOf({ line, item })]! / windows / FULL_SHARE);
          const top = snap(axes.y(item + 1));
          context.fillStyle = colourAt(first + (1 - first) * share);
          context.fillRect(left, top, right - left, Math.max(1, snap(axes.y(item)) - top));
        }
      }
      for (const edge of [p10, p90]) stroke(context, axes.curve(periods, edge), colours.text, 0.75, [2, 2]);
      // Most cells under the median are bright, so it is dark in both themes, and gets a rim on a dark page.
      const median = axes.curve(periods, p50);
      if (isDark()) stroke(context, median, `${colours.text}90`, 2.6);
      stroke(context, median, isDark() ? colours.surface : colours.text, 1.1);
      drawKey(context, axes.box, colours, COLOUR_STOPS.slice(FIRST_STOP), ['0', '15', `${100 * FULL_SHARE} %`]);
      if (!spot) return;
      const own = columns.find((column) => column.windows === 1 && column.start === windowOf(spot).start);
      if (own) stroke(context, axes.curve(periods, own.decibels), colours.error, 1.5);
      drawRing(context, pointOf(spot, size), colours);
    },
  };
}
