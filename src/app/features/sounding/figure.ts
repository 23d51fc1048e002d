import type { Element, Sounding, SoundingCurve } from '../../../model/sounding';
import { periodDecades, QUADRANTS, type Range, resistivityDecades } from '../../../model/soundingScales';
import { periodText } from '../../../model/soundingText';
import { multiplesWithin, roundStep } from '../../../model/steps';
import { wrapDegrees } from '../../../model/responseTable';
import type { SoundingSettings } from './store';

export type Shape = 'circle' | 'square' | 'triangle' | 'diamond';

/** Each series differs from the others in more than its colour, which is a place among the palette's series. */
export interface Look {
  colour: number;
  shape?: Shape;
  line?: 'solid' | 'dashed';
  faint?: boolean;
}

export interface Point {
  period: number;
  value: number;
  error: number;
  hollow?: boolean;
}

export interface Series extends Look {
  points: Point[];
  /** Written at its end. */
  name?: string;
}

export interface Panel {
  title: string;
  /** Its share of the height. */
  weight: number;
  /** In powers of ten, unless it has `ticks`. */
  range: Range;
  ticks?: number[];
  /** A line is not drawn across a larger step, as where a phase wraps. */
  maxStep?: number;
  bands?: (Range & { colour: number; label: string })[];
  series: Series[];
  /** Stands in place of the axis and the series. */
  message?: string;
}

export interface Key extends Look {
  label: string;
  hollow?: boolean;
}

/** All that the plot shows: panels over one logarithmic axis of period. */
export interface Figure {
  decades: Range;
  panels: Panel[];
  keys: Key[];
  marks: { period: number; label: string; dashed?: boolean }[];
}

export interface Named {
  name: string;
  sounding: Sounding;
}

const LOOKS: Record<Element, Look> = {
  xy: { colour: 1, shape: 'circle' },
  yx: { colour: 0, shape: 'square' },
  xx: { colour: 2, shape: 'triangle' },
  yy: { colour: 3, shape: 'diamond' },
};

const MAIN = ['xy', 'yx'] as const;
const LINES = { xy: 'solid', yx: 'dashed' } as const;

export function elementsOf({ diagonal }: SoundingSettings): Element[] {
  return diagonal ? ['xy', 'yx', 'xx', 'yy'] : [...MAIN];
}

export function shownPhase(degrees: number, element: Element, { folded }: SoundingSettings): number {
  return folded && element[0] === 'y' ? wrapDegrees(degrees + 180) : degrees;
}

function pointsOf({ periods }: SoundingCurve, values: number[], errors?: number[], good?: boolean[]): Point[] {
  return periods.map((period, i) => ({ period, value: values[i]!, error: errors?.[i] ?? 0, hollow: good && !good[i] }));
}

function resistivityPanel(series: Series[]): Panel {
  const title = 'Apparent resistivity, Ω·m';
  const points = series.flatMap((one) => one.points);
  const { low, high } = resistivityDecades(points);
  // The marks are named along the top.
  const range = { low, high: high + 0.08 * (high - low) };
  if (points.some(({ value }) => value > 0)) return { title, weight: 5, range, series };
  const message = 'The level is unknown without calibration. Phases are shown where they are safe.';
  return { title, weight: 1.1, range, series: [], message };
}

function phasePanel(series: Series[], { folded }: SoundingSettings): Panel {
  const panel = { title: folded ? 'Phase, °, with 180° added to yx' : 'Phase, °', weight: 4.2, maxStep: 180, series };
  const whole = { range: { low: -192, high: 192 }, ticks: [-180, -135, -90, -45, 0, 45, 90, 135, 180] };
  const points = series.flatMap((one) => one.points).filter(({ value }) => Number.isFinite(value));
  if (points.length === 0)
    return { ...panel, ...whole, weight: 1.1, message: 'No phase is safe without the sensors’ responses.' };
  if (!folded)
    return {
      ...panel,
      ...whole,
      bands: MAIN.map((one) => ({ ...QUADRANTS[one], ...LOOKS[one], label: `${one} expected` })),
    };
  const fits =
    points.every(({ value, hollow }) => hollow || (value > -10 && value < 100)) && points.some(({ hollow }) => !hollow);
  const narrow = { range: { low: -12, high: 102 }, ticks: [0, 15, 30, 45, 60, 75, 90] };
  return { ...panel, ...(fits ? narrow : whole), bands: [{ ...QUADRANTS.xy, colour: 2, label: 'expected' }] };
}

function tipperPanel(sounding: Sounding): Panel {
  const title = 'Tipper: ▲ Tx, ◆ Ty; imaginary parts hollow';
  const { tipper } = sounding;
  if (!tipper)
    return {
      title: 'Tipper',
      weight: 1.1,
      range: { low: -1, high: 1 },
      series: [],
      message: 'The tipper needs a calibrated Hz.',
    };
  const series = [tipper.x, tipper.y].flatMap(({ real, imaginary, error }, i) =>
    [imaginary, real].map((part) => ({
      ...(i === 0 ? LOOKS.xx : LOOKS.yy),
      points: pointsOf(sounding, part, error).map((point) => ({ ...point, hollow: part === imaginary })),
    })),
  );
  const sizes = series.flatMap(({ points }) =>
    points.filter(({ error }) => error < 0.1).map(({ value }) => Math.abs(value)),
  );
  const step = roundStep(Math.max(0.2, ...sizes));
  return {
    title,
    weight: 2.4,
    range: { low: -1.2 * step, high: 1.2 * step },
    ticks: multiplesWithin(-step, step, step),
    series,
  };
}

function coherencePanel(sounding: Sounding): Panel {
  const { ex, ey } = sounding.coherence;
  return {
    title: 'Coherence² with the coils: ● Ex, ■ Ey',
    weight: 1.9,
    range: { low: -0.08, high: 1.1 },
    ticks: [0, 0.5, 1],
    series: [ex, ey].map((values, i) => ({ ...LOOKS[MAIN[i]!], line: 'solid', points: pointsOf(sounding, values) })),
  };
}

export function figureOf(lead: Named, others: readonly Named[], settings: SoundingSettings, needed?: number): Figure {
  const { sounding } = lead;
  const { single, goodTo } = sounding;
  const elements = elementsOf(settings);
  const colourOf = (other: number) => other + elements.length;
  const seriesOf = (what: 'rho' | 'phase'): Series[] => {
    const points = (curve: SoundingCurve, element: Element) => {
      const values = curve[element][what].map((value) =>
        what === 'phase' ? shownPhase(value, element, settings) : value,
      );
      return pointsOf(curve, values, curve[element][`${what}Error`], curve.good);
    };
    const lines = (curve: SoundingCurve, look: Partial<Series>) =>
      MAIN.map((one) => ({ colour: LOOKS[one].colour, line: LINES[one], points: points(curve, one), ...look }));
    return [
      ...(single ? lines(single, { faint: true }) : []),
      ...others.flatMap((other, i) => lines(other.sounding, { colour: colourOf(i), name: other.name })),
      ...elements.toReversed().map((one) => ({ ...LOOKS[one], points: points(sounding, one) })),
    ];
  };
  const periods = [lead, ...others].flatMap((one) => one.sounding.periods);
  // A period far beyond the curve would squeeze it.
  const wanted = needed !== undefined && needed > periods[0]! && needed < 100 * Math.max(...periods) ? [needed] : [];
  const whose = others.length > 0 ? `${lead.name} ` : '';
  return {
    decades: periodDecades([...periods, ...wanted]),
    panels: [
      resistivityPanel(seriesOf('rho')),
      phasePanel(seriesOf('phase'), settings),
      ...(settings.tipper ? [tipperPanel(sounding)] : []),
      coherencePanel(sounding),
    ],
    keys: [
      ...elements.map((one, i) => ({ ...LOOKS[one], label: (i === 0 ? whose : '') + one })),
      ...(sounding.good.includes(false) ? [{ ...LOOKS.xy, hollow: true, label: 'poor' }] : []),
      ...(single
        ? [{ colour: LOOKS.xy.colour, line: 'solid', faint: true, label: 'without the remote' } as const]
        : []),
      ...(others.length > 0
        ? MAIN.map((one) => ({ colour: colourOf(0), line: LINES[one], label: `others’ ${one}` }))
        : []),
    ],
    marks: [
      ...(goodTo === undefined ? [] : [{ period: goodTo, label: `good to ${periodText(goodTo)}` }]),
      ...wanted.map((period) => ({ period, label: `${periodText(period, 6)} needed`, dashed: true })),
    ],
  };
}
