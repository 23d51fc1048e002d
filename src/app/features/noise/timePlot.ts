import { type Noise, type NoiseColumn, periodRange, STEPS_PER_OCTAVE } from '../../../model/noise';
import { middleOf, type Span } from '../../../model/time';
import { counted } from '../../../model/wording';
import { COLOUR_STOPS, colourAt } from '../../../export/drawing/colours';
import { type Band, logTicks, shareOf } from '../../../export/drawing/frequencyAxis';
import { timeTicks } from '../../../export/drawing/timeTicks';
import { boxOf, drawFrame, drawKey, drawRing, isDark, periodText, signed, write } from './drawing';
import type { Box, Plot, Size, Spot } from './plot';
import { spanText } from './wording';

const RIGHT_PX = 58;
/** Blue for quieter than usual and red for louder, which colour-blind eyes tell apart. */
const CHANGE_STOPS = {
  light: ['#0b3c7c', '#3d86c6', '#a9cde8', '#eceff2', '#f7bf9b', '#d9603b', '#8c1118'],
  dark: ['#b5dcff', '#4d9be0', '#2a5580', '#29323c', '#80452c', '#e57c3c', '#ffd9a0'],
};
const CHANGE_DB = 20;
/** One window of a year would be far thinner than a pixel. */
const MIN_COLUMN_PX = 3;

export interface TimeScales {
  span: Span;
  /** The levels that the colours run through. Without them, they show the distance from the median. */
  decibels?: Band;
}

/** The noise of each period over time. Lines are columns, and items periods. */
export function timePlot(noise: Noise, { span, decibels }: TimeScales, open: (span: Span) => void): Plot {
  const { periods, columns, windowLength, p50 } = noise;
  const band = periodRange([noise]);
  const x = (box: Box, time: number) => box.left + ((time - span.start) / (span.end - span.start)) * box.width;
  const y = (box: Box, period: number) => box.top + (1 - shareOf(band, period)) * box.height;
  const pointOf = ({ line, item }: Spot, size: Size) => {
    const box = boxOf(size, RIGHT_PX);
    return { x: x(box, middleOf(columns[line]!)), y: y(box, periods[item]!) };
  };
  /** Windows overlap, so two columns meet in the middle of the time that they share. */
  const meeting = (early: NoiseColumn | undefined, late: NoiseColumn | undefined) =>
    early && late && late.start <= early.end ? (late.start + early.end) / 2 : undefined;
  const steps = [...periods.keys()].filter((step) => Number.isFinite(p50[step]));

  return {
    lines: columns.length,
    itemsOn: () => steps,
    pointOf,
    open: ({ line }) => open(columns[line]!),
    read({ line, item }) {
      const column = columns[line]!;
      const level = column.decibels[item]!;
      const change = `${signed(Math.abs(level - p50[item]!), 1)} ${level < p50[item]! ? 'below' : 'above'} the median`;
      const mean = column.end - column.start > windowLength ? `, mean of ${counted(column.windows, 'window')}` : '';
      return `${signed(level, 1)} dB at ${periodText(periods[item]!)}, ${change} · ${spanText(column)}${mean}`;
    },
    draw(context, size, colours, spot) {
      const box = boxOf(size, RIGHT_PX);
      const stops = decibels ? COLOUR_STOPS : CHANGE_STOPS[isDark() ? 'dark' : 'light'];
      const { low, high } = decibels ?? { low: -CHANGE_DB, high: CHANGE_DB };
      const fills = Array.from({ length: 81 }, (_, i) => colourAt(i / 80, stops));
      const scale = context.getTransform().a;
      const snap = (position: number) => Math.round(position * scale) / scale;
      const half = 2 ** (0.5 / STEPS_PER_OCTAVE);
      const rows = steps.map((step) => ({
        step,
        top: snap(y(box, periods[step]! * half)),
        bottom: snap(y(box, periods[step]! / half)),
      }));
      for (const [i, column] of columns.entries()) {
        const left = snap(x(box, meeting(columns[i - 1], column) ?? column.start));
        const right = snap(x(box, meeting(column, columns[i + 1]) ?? column.end));
        const width = Math.min(Math.max(MIN_COLUMN_PX, right - left), box.left + box.width + 1 - left);
        for (const { step, top, bottom } of rows) {
          const level = column.decibels[step]! - (decibels ? 0 : p50[step]!);
          if (Number.isNaN(level) || top === bottom) continue;
          context.fillStyle = fills[Math.round(80 * Math.max(0, Math.min(1, (level - low) / (high - low))))]!;
          context.fillRect(left, top, width, bottom - top);
        }
      }
      context.fillStyle = colours.muted;
      for (const { value, label } of logTicks(band, box.height, 15).filter((tick) => tick.label)) {
        context.fillRect(box.left - 3, Math.round(y(box, value)), 3, 1);
        write(context, colours, `${label} s`, [box.left - 5, y(box, value)], { align: 'right', room: box.left - 5 });
      }
      for (const { time, label } of timeTicks(span, box.width, 'time')) {
        context.fillRect(Math.round(x(box, time)), box.top + box.height, 1, 4);
        write(context, colours, label, [x(box, time), box.top + box.height + 12], { align: 'center' });
      }
      drawFrame(context, box, colours);
      const labels = [signed(low), signed((low + high) / 2), `${decibels ? '' : '+'}${signed(high)} dB`];
      drawKey(context, box, colours, stops, labels);
      if (spot) drawRing(context, pointOf(spot, size), colours);
    },
  };
}
