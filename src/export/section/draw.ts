import type { Polarity } from '../../model/arrivals';
import type { Section } from '../../model/section';
import type { Palette } from '../drawing/palette';
import { type Line, pathThrough, type Pen } from '../drawing/pen';
import { drawAxes } from './drawAxes';
import { drawExpected, type Expected, expectedIn } from './drawExpected';
import { isOnHydrophone, LEADER_PX, type Row, secondsOf, type SectionLayout } from './figure';
import { signed } from './wording';

/** A trace is cut off at this many times its reach, so that a high gain leaves its neighbours readable. */
const CLIP = 2;
const PICK_PX = { min: 5, max: 16 };

function colourOf({ flag, isAlternate }: Row, { text, series, warning }: Palette): string {
  return flag ? warning : isAlternate ? series[0]! : text;
}

/** How each kind of pick is drawn, by its name in the legend. */
const PICK_LOOKS = {
  pick: { width: 1.6 },
  'poor pick': { width: 1.6, dash: [2, 2] },
  'pick on the hydrophone': { width: 1.6, ring: true },
  'by hand': { width: 3 },
};

type PickKind = keyof typeof PICK_LOOKS;

function pickKindOf({ arrival }: Row): PickKind | undefined {
  if (!arrival?.pick) return undefined;
  if (arrival.pick.by === 'hand') return 'by hand';
  if (isOnHydrophone(arrival)) return 'pick on the hydrophone';
  return arrival.pick.quality === 'poor' ? 'poor pick' : 'pick';
}

function drawTrace(pen: Pen, section: Section, { xOf, reachPx, plot }: SectionLayout, row: Row): void {
  const { trace, problem } = row.trace;
  if (problem) pen.write(problem, plot.left + 8, row.y, { size: 10, halo: true });
  if (!trace) return;
  const limit = CLIP * reachPx;
  const yOf = (value: number) => row.y - Math.max(-limit, Math.min(limit, value * row.pxPerUnit));
  const path = pen.path();
  let [isDown, lastY] = [false, row.y];
  for (let i = 0; i < trace.first.length; i++) {
    const x = xOf(secondsOf(section, row.trace, (trace.first[i]! + trace.last[i]!) / 2));
    const [high, low] = [yOf(trace.max[i]!), yOf(trace.min[i]!)];
    // Going first to the nearer extreme keeps a slow wave one thin line.
    const [from, to] = Math.abs(high - lastY) < Math.abs(low - lastY) ? [high, low] : [low, high];
    if (Number.isNaN(from + to)) {
      isDown = false;
      continue;
    }
    if (isDown && !trace.breaks[i]) path.lineTo(x, from);
    else path.moveTo(x, from);
    if (to !== from) path.lineTo(x, to);
    [isDown, lastY] = [true, to];
  }
  pen.strokePath(colourOf(row, pen.colours), path, { width: reachPx < 14 ? 0.75 : 0.85, alpha: row.isPale ? 0.45 : 1 });
}

function drawPick(pen: Pen, x: number, y: number, reach: number, kind: PickKind): void {
  const { ring, ...line }: Line & { ring?: boolean } = PICK_LOOKS[kind];
  const bar = pathThrough(pen, [
    [x, y + reach],
    [x, y - reach + (ring ? 5 : 0)],
  ]);
  if (ring) bar.arc(x, y - reach + 2.5, 2.5, 0.5 * Math.PI, 2.5 * Math.PI);
  pen.strokePath(kind === 'by hand' ? pen.colours.accent : pen.colours.error, bar, line);
}

function drawPolarity(pen: Pen, x: number, y: number, polarity: Polarity, colour: string): void {
  const triangle = pathThrough(pen, [
    [x - 3.5, y + 3 * polarity],
    [x + 3.5, y + 3 * polarity],
    [x, y - 3.5 * polarity],
  ]);
  triangle.closePath();
  pen.fillPath(colour, triangle);
}

/** Where a row's pick lies, if it has one. */
export function pickX(section: Section, { xOf }: SectionLayout, { trace, arrival }: Row): number | undefined {
  return arrival?.pick && xOf(secondsOf(section, trace, arrival.pick.time));
}

function drawLabel(pen: Pen, { plot, columns, labelPx: size }: SectionLayout, row: Row): void {
  const { y, labelY, trace, arrival, flag } = row;
  if (labelY === undefined) return;
  const { colours } = pen;
  const [edge, left] = [plot.left + plot.width + 1, plot.left + plot.width + LEADER_PX];
  const leader = pathThrough(pen, [
    [edge, y],
    [edge + 3, y],
    [left - 6, labelY],
    [left - 3, labelY],
  ]);
  pen.strokePath(colours.muted, leader, { width: 0.6 });
  pen.write(trace.name, left, labelY, { size, colour: colourOf(row, colours), bold: flag !== '', room: columns.name });
  const right = left + columns.name + columns.residual;
  if (arrival?.pick?.polarity)
    drawPolarity(pen, left + columns.name + 11, labelY, arrival.pick.polarity, colours.muted);
  const lettering = flag ? { size, bold: true, colour: colours.warning } : { size };
  if (arrival?.residual)
    pen.write(signed(arrival.residual.seconds), right, labelY, {
      ...(flag === 'reversed' ? { size } : lettering),
      align: 'right',
      room: 46,
    });
  pen.write(flag, right + 8, labelY, lettering);
}

/** What the lines and marks mean, along the top, as far as there is room. */
function drawLegend(pen: Pen, { plot, rows, columns }: SectionLayout, expected: readonly Expected[]): void {
  const { colours } = pen;
  const y = plot.top - 11;
  const kinds = new Set(rows.map(pickKindOf));
  const keys = [
    ...expected.map(({ label, colour, line }) => ({
      label,
      width: 16,
      draw: (x: number) =>
        pen.strokePath(
          colour,
          pathThrough(pen, [
            [x, y],
            [x + 16, y],
          ]),
          line,
        ),
    })),
    ...(Object.keys(PICK_LOOKS) as PickKind[])
      .filter((kind) => kinds.has(kind))
      .map((kind) => ({ label: kind, width: 4, draw: (x: number) => drawPick(pen, x + 2, y, 6, kind) })),
    ...(rows.some(({ arrival }) => arrival?.pick?.polarity)
      ? [{ label: 'first motion', width: 8, draw: (x: number) => drawPolarity(pen, x + 4, y, 1, colours.muted) }]
      : []),
  ];
  let x = plot.left;
  for (const { label, width, draw } of keys) {
    const end = x + width + 5 + pen.textWidth(label, { size: 10 });
    if (end > plot.left + plot.width) break;
    draw(x);
    pen.write(label, x + width + 5, y, { size: 10 });
    x = end + 12;
  }
  const left = plot.left + plot.width + LEADER_PX;
  pen.write('Station', left, y, { size: 10 });
  if (rows.some(({ arrival }) => arrival?.residual))
    pen.write('Residual (s)', left + columns.name + columns.residual, y, { size: 10, align: 'right' });
}

export function drawSection(pen: Pen, section: Section, layout: SectionLayout): void {
  const { plot, rows, reachPx } = layout;
  const expected = expectedIn(layout, pen.colours);
  const near = rows.filter(({ y }) => y > plot.top - CLIP * reachPx && y < plot.top + plot.height + CLIP * reachPx);
  drawAxes(pen, section, layout);
  pen.within(plot, () => {
    for (const row of near) if (row.isPale) drawTrace(pen, section, layout, row);
    for (const row of near) if (!row.isPale) drawTrace(pen, section, layout, row);
    for (const one of expected) drawExpected(pen, section, layout, one);
    const reach = Math.max(PICK_PX.min, Math.min(PICK_PX.max, 0.6 * reachPx));
    for (const row of near) {
      const kind = pickKindOf(row);
      if (kind) drawPick(pen, pickX(section, layout, row)!, row.y, reach, kind);
    }
  });
  for (const row of rows) drawLabel(pen, layout, row);
  drawLegend(pen, layout, expected);
}
