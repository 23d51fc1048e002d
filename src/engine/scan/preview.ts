import { groupBy, spread } from '../../model/collections';
import type { DecodeRange, Piece } from '../../parsers/format';
import { type PieceResult, type PieceResults, rangeOf } from './pieceResults';
import type { Tuning } from '../pool/tuning';
import { mayHold } from './workQueue';

/** How many spot reads a preview makes. Each takes a browser about 1 ms, so a long scan can afford more. */
export const SPOTS = { first: 64, most: 500 };
const MIN_SPOTS_PER_LANE = 24;

/** About `count` pieces to preview, spread over the recording for each wanted channel. */
export function chooseSpots(pieces: readonly Piece[], wanted: ReadonlySet<string>, count: number): Piece[] {
  const shown = pieces.filter((piece) => mayHold(piece, wanted));
  const lanes = [...groupBy(shown, ({ channels }) => channels?.join()).values()];
  // Files that do not list their channels may hold one each, and then many spot reads miss those in view.
  const isBlind = shown.some(({ channels, files }) => !channels && files[0] !== shown[0]!.files[0]);
  const share = Math.ceil((isBlind ? 2 * count : count) / lanes.length);
  const each = Math.min(Math.max(MIN_SPOTS_PER_LANE, share), SPOTS.most / lanes.length);
  return lanes.flatMap((lane) => spread(lane, Math.max(1, Math.floor(each))));
}

interface SpotReading {
  results: PieceResults;
  tuning: Tuning;
  workers: number;
  summarise(ranges: DecodeRange[]): Promise<PieceResult[]>;
  signal: AbortSignal;
}

/** Reads the start of each piece, on all workers. */
export async function readSpots(spots: readonly Piece[], reading: SpotReading): Promise<void> {
  const { results, tuning, workers, signal } = reading;
  const startOf = (piece: Piece) => ({ ...rangeOf(piece), to: Math.min(piece.to, piece.from + tuning.spotBytes) });
  const readShare = async (turn: number) => {
    const share = spots.filter((_, i) => i % workers === turn);
    const read = share.length > 0 ? await reading.summarise(share.map(startOf)) : [];
    if (!signal.aborted) for (const [i, piece] of share.entries()) results.setSpot(piece, read[i]!);
  };
  await Promise.all(Array.from({ length: workers }, (_, turn) => readShare(turn)));
}
