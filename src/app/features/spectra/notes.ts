import type { Axis } from '../../../model/time';
import type { Curve, Piece } from './curves';
import { averagedLines } from './wording';

/** The coherence of unrelated noise is about one over the number of segments. */
const FEW_SEGMENTS = 8;

const CAVEATS: [holds: (piece: Piece) => boolean, text: string][] = [
  [({ estimate }) => estimate.sampled, 'Sampled: only spots, spread evenly over the window, were read.'],
  [({ estimate }) => estimate.unscanned, 'The scan has not read all of the window, and only what it has read counts.'],
  [
    ({ estimate }) => estimate.kind === 'cross' && estimate.segments < FEW_SEGMENTS,
    'With so few segments even unrelated channels seem coherent. Take shorter ones, or a longer window.',
  ],
  [({ estimate, from }) => estimate.kind === 'power' && from > 2, 'Pale lines are the faster rate, below the join.'],
  [
    ({ values, degrees, from, to }) =>
      [from, to - 1].some((k) => (degrees ? values[k]! >= 0 && Number.isNaN(degrees[k]) : Number.isNaN(values[k]))),
    "Frequencies beyond a calibration's table are left out.",
  ],
];

/** What a reader must know to trust the curves, a line each. */
export function notesOf(curves: readonly Curve[], axis: Axis): string[] {
  const pieces = curves.flatMap((curve) => curve.pieces);
  const caveats = CAVEATS.filter(([holds]) => pieces.some(holds)).map(([, text]) => text);
  return [...averagedLines(curves, axis), ...(caveats.length > 0 ? [caveats.join(' ')] : [])];
}
