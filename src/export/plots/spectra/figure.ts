import { groupBy } from '../../../model/collections';
import { HIGH_NOISE_MODEL, LOW_NOISE_MODEL } from '../../../model/noiseModels';
import { densityUnit } from '../../../model/spectrum';
import type { Axis } from '../../../model/time';
import { Extremes } from '../../../signal/extremes';
import type { Band } from '../../drawing/frequencyAxis';
import { frequencyUnit } from '../../drawing/spectralText';
import { curveTags } from '../lanes/curveNames';
import type { Curve, Piece } from './curves';
import { modelWithin } from './drawModels';

/** Each unit gets a panel of its own, up to this many. */
const MAX_PANELS = 3;
/** Below this many decades under the peak there is only rounding. */
const MAX_DECADES = 18;

export interface Line {
  /** What is written on it. */
  name: string;
  /** Its curve's place, which picks the colour. */
  index: number;
  pieces: Pick<Piece, 'step' | 'from' | 'to' | 'values'>[];
}

export interface Panel {
  label: string;
  /** The ends of the axis; for a logarithmic one, their powers of ten. */
  min: number;
  max: number;
  /** Set for a linear axis. */
  ticks?: number[];
  /** Whether values are drawn as points, as an angle that wraps must be. */
  dots?: boolean;
  /** Whether Peterson's models lie behind the lines. */
  models?: boolean;
  lines: Line[];
}

/** All that a plot of spectra shows: panels over one logarithmic axis of frequency. */
export interface Figure {
  panels: Panel[];
  /** What is in view, and what there is. */
  band: Band;
  whole: Band;
  label: string;
  marks: Marks;
}

interface Marks {
  /** The frequency whose harmonics are marked. */
  mains?: number;
  schumann: boolean;
  microseism: boolean;
}

interface FigureSettings extends Marks {
  shows: 'power' | 'coherence';
  /** The frequencies that are zoomed to. */
  band?: Band;
}

function decadesOf(lines: readonly Line[], { low, high }: Band, models: boolean): Pick<Panel, 'min' | 'max'> {
  const extremes = new Extremes();
  for (const { step, from, to, values } of lines.flatMap(({ pieces }) => pieces))
    for (let k = Math.max(from, Math.floor(low / step)); k < Math.min(to, high / step + 1); k++)
      if (values[k]! > 0 && values[k]! < Infinity) extremes.include(values[k]!, values[k]!);
  if (extremes.min > extremes.max) return { min: -1, max: 1 };
  for (const model of models ? [LOW_NOISE_MODEL, HIGH_NOISE_MODEL] : [])
    for (const { density } of modelWithin(model, { low, high })) extremes.include(density, density);
  const max = Math.log10(extremes.max);
  const min = Math.max(Math.log10(extremes.min), max - MAX_DECADES);
  const margin = Math.max(0.05 * (max - min), (2 - (max - min)) / 2);
  return { min: min - margin, max: max + 2 * margin };
}

function powerPanels(curves: readonly Curve[], band: Band, axis: Axis): Panel[] {
  const tags = curveTags(curves);
  const lines = curves
    .map((curve, index) => ({ ...curve, index, name: tags[index]! }))
    .filter(({ pieces }) => pieces.length > 0);
  const byUnit = [...groupBy(lines, ({ unit }) => densityUnit(unit, axis))];
  const groups: typeof byUnit =
    byUnit.length <= MAX_PANELS ? byUnit : [[`each its own ${densityUnit('', axis)}`, lines]];
  return groups.map(([unit, alike]) => {
    const isUncalibrated = alike.every(({ calibration }) => calibration?.applied.length === 0);
    const models = axis === 'time' && alike.every((line) => line.unit === 'm/s²' && line.calibration?.applied.length);
    const label = isUncalibrated ? `${unit}, uncalibrated` : unit;
    return { label, ...decadesOf(alike, band, models), models, lines: alike };
  });
}

/** The one curve goes unnamed: a name would hide its peaks, and the legend has it. */
function coherencePanels({ pieces }: Curve): Panel[] {
  const phases = pieces.map((piece) => ({ ...piece, values: piece.degrees! }));
  return [
    { label: 'Coherence²', min: 0, max: 1.1, ticks: [0, 0.25, 0.5, 0.75, 1], lines: [{ name: '', index: 0, pieces }] },
    {
      label: 'Phase lead, °',
      min: -195,
      max: 195,
      ticks: [-180, -90, 0, 90, 180],
      dots: true,
      lines: [{ name: '', index: 0, pieces: phases }],
    },
  ];
}

/** Undefined while no curve has values. */
export function figureOf(curves: readonly Curve[], settings: FigureSettings, axis: Axis): Figure | undefined {
  const pieces = curves.flatMap((curve) => curve.pieces);
  if (pieces.length === 0) return undefined;
  const whole = {
    low: Math.min(...pieces.map(({ step, from }) => from * step)),
    high: Math.max(...pieces.map(({ step, to }) => (to - 1) * step)),
  };
  const { band: zoomed = whole, shows, mains, schumann, microseism } = settings;
  const shared = { low: Math.max(whole.low, zoomed.low), high: Math.min(whole.high, zoomed.high) };
  const band = shared.low < shared.high ? shared : whole;
  return {
    panels: shows === 'power' ? powerPanels(curves, band, axis) : coherencePanels(curves[0]!),
    band,
    whole,
    label: `Frequency, ${frequencyUnit(axis)}`,
    marks: axis === 'time' ? { mains, schumann, microseism } : { schumann: false, microseism: false },
  };
}
