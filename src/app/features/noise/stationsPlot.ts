import { hasModels, levelRange, type Noise, periodRange, STEPS_PER_OCTAVE } from '../../../model/noise';
import { oddOnes, stepAt } from '../../../model/oddOnes';
import type { Palette } from '../../widgets/palette';
import { boxOf, drawRing, LevelAxes, periodText, type Point, signed, stroke, write } from './drawing';
import type { Context, Plot, Size, Spot } from './plot';

/** Of the series' colours. Some later ones are too near the grey of the usual curves. */
const VIVID_COLOURS = 9;
const LABEL_PX = 12;
const LEADER_PX = 14;
const CHARACTER_PX = 6.4;
const MAX_LABEL_WIDTH_PX = 130;

export interface StationCurve {
  name: string;
  noise: Noise;
  /** Its station's place among all, which gives it one colour on every plot. */
  colour: number;
  marked: boolean;
  open: () => void;
}

interface Drawn {
  label: string;
  points: Point[];
  colour: string;
  stands: boolean;
}

/** Each name stands at the right, as near to its curve's end as the others allow. Where room is short, the odd ones have it. */
function drawNames(context: Context, { box }: LevelAxes, colours: Palette, curves: readonly Drawn[]): void {
  const room = Math.floor(box.height / LABEL_PX);
  const named = curves.length <= room ? curves : curves.filter(({ stands }) => stands).slice(0, room - 1);
  const ends = named
    .map((curve) => ({ ...curve, end: curve.points.findLast(([, y]) => !Number.isNaN(y))!, y: 0 }))
    .sort((a, b) => a.end[1] - b.end[1]);
  const left = box.left + box.width + LEADER_PX;
  const rest = curves.length - named.length;
  let next = box.top + LABEL_PX / 2;
  for (const one of ends) next = (one.y = Math.max(next, one.end[1] - LABEL_PX)) + LABEL_PX;
  let last = box.top + box.height - LABEL_PX * (rest > 0 ? 1.5 : 0.5);
  for (const one of ends.toReversed()) last = (one.y = Math.min(last, one.y)) - LABEL_PX;
  for (const { label, end, y, colour, stands } of ends) {
    stroke(context, [end, [left - LEADER_PX + 2, end[1]], [left - 2, y]], colour, 0.5);
    write(context, colours, label, [left, y], { colour, bold: stands, room: MAX_LABEL_WIDTH_PX });
  }
  if (rest > 0) write(context, colours, `${rest} more`, [left, box.top + box.height - LABEL_PX / 2]);
}

/** The medians of one component and unit. Lines are periods, and items curves. */
export function stationsPlot(curves: readonly StationCurve[]): Plot {
  const all = curves.map(({ noise }) => noise);
  const band = periodRange(all);
  const decibels = levelRange(all, ({ p50 }) => p50);
  const distances = oddOnes(all);
  const labels = curves.map(({ name }, i) => {
    const distance = distances[i];
    return distance === undefined ? name : `${name} ${distance > 0 ? '+' : ''}${signed(distance)} dB`;
  });
  const rightPx =
    LEADER_PX + 4 + Math.min(MAX_LABEL_WIDTH_PX, CHARACTER_PX * Math.max(12, ...labels.map(({ length }) => length)));
  const axesOf = (size: Size) => new LevelAxes(boxOf(size, rightPx), band, decibels);
  const periodOf = (line: number) => band.low * 2 ** ((line + 0.5) / STEPS_PER_OCTAVE);
  const levelOf = ({ line, item }: Spot) => all[item]!.p50[stepAt(all[item]!, periodOf(line))] ?? NaN;
  const pointOf = (spot: Spot, size: Size) => {
    const axes = axesOf(size);
    return { x: axes.x(periodOf(spot.line)), y: axes.y(levelOf(spot)) };
  };

  return {
    lines: Math.round(STEPS_PER_OCTAVE * Math.log2(band.high / band.low)),
    itemsOn: (line) => [...curves.keys()].filter((item) => Number.isFinite(levelOf({ line, item }))),
    pointOf,
    open: ({ item }) => curves[item]!.open(),
    read: (spot) =>
      `${curves[spot.item]!.name}: median ${signed(levelOf(spot), 1)} dB at ${periodText(periodOf(spot.line))}`,
    draw(context, size, colours, spot) {
      const axes = axesOf(size);
      axes.drawGrid(context, colours);
      if (hasModels(all[0]!)) axes.drawModels(context, colours);
      const drawn = curves.map(({ noise, colour, marked }, i): Drawn => {
        const stands = distances[i] !== undefined || marked || spot?.item === i || curves.length < 3;
        const own = colours.series[colour % VIVID_COLOURS]!;
        const points = axes.curve(noise.periods, noise.p50);
        return { label: labels[i]!, points, colour: stands ? own : colours.muted, stands };
      });
      // The thin ones go on top, or a bold one that runs with them would hide them all.
      for (const { points, colour } of drawn.filter(({ stands }) => stands)) stroke(context, points, colour, 2.25);
      for (const { points, colour } of drawn.filter(({ stands }) => !stands)) stroke(context, points, colour, 0.75);
      drawNames(context, axes, colours, drawn);
      if (spot) drawRing(context, pointOf(spot, size), colours);
    },
  };
}
