import { groupBy } from '../../../model/collections';
import type { Axis } from '../../../model/time';
import { listed } from '../../../model/wording';
import { withStation } from '../../../model/stationNames';
import type { Curve, Piece } from '../../../export/plots/spectra/curves';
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
    'Frequencies at which the response is unknown, or lets nothing through, are left out.',
  ],
];

/** What a reader must know to trust the curves, a line each. */
export function notesOf(curves: readonly Curve[], axis: Axis): string[] {
  const pieces = curves.flatMap((curve) => curve.pieces);
  const caveats = CAVEATS.filter(([holds]) => pieces.some(holds)).map(([, text]) => text);
  return [...averagedLines(curves, axis), ...(caveats.length > 0 ? [caveats.join(' ')] : [])];
}

/** The doubts about the responses, each once, with the curves that it concerns. */
export function responseNotes(curves: readonly Curve[]): string[] {
  const all = curves.flatMap(({ station, label, pieces: [piece] }) =>
    [piece?.part.member, piece?.part.reference]
      .flatMap((member) => member?.channel.calibration?.notes ?? [])
      .map((note) => ({ note, name: withStation(station, label) })),
  );
  return Array.from(
    groupBy(all, ({ note }) => note),
    ([note, alike]) => `${listed([...new Set(alike.map(({ name }) => name))], 5)}: ${note}`,
  );
}
