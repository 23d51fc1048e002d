import { groupBy, spread } from '../model/collections';
import { intersects, type Span } from '../model/time';
import type { Piece } from '../parsers/format';
import type { Tuning } from './tuning';

const UNKNOWN_WEIGHT_BYTES = 1024 * 1024;
const SPOTS_IN_ALL = 128;
const LEAST_SPOTS_PER_LANE = 64;
const MOST_SPOTS = 500;

export function weightOf({ weight, from, to }: Piece): number {
  return weight ?? (Number.isFinite(to) ? to - from : UNKNOWN_WEIGHT_BYTES);
}

const keys = new WeakMap<Piece, string>();

/** Pieces with the same key have the same result. */
export function keyOf(piece: Piece): string {
  let key = keys.get(piece);
  if (key === undefined) {
    key = `${piece.files.map(({ id }) => id).join()} ${piece.from} ${piece.to} ${piece.variant ?? ''}`;
    keys.set(piece, key);
  }
  return key;
}

/** Without hints, a piece may hold any channel. */
export function mayHold({ channels }: Piece, wanted: ReadonlySet<string>): boolean {
  return !channels || channels.some((id) => wanted.has(id));
}

/** Pieces to glance into for a first picture, spread over the recording for each wanted channel. */
export function chooseSpots(pieces: readonly Piece[], wanted: ReadonlySet<string>): Piece[] {
  const shown = pieces.filter((piece) => mayHold(piece, wanted));
  const lanes = [...groupBy(shown, ({ channels }) => channels?.join()).values()];
  const each = Math.min(Math.max(LEAST_SPOTS_PER_LANE, SPOTS_IN_ALL / lanes.length), MOST_SPOTS / lanes.length);
  return lanes.flatMap((lane) => spread(lane, Math.max(1, Math.floor(each))));
}

/** Pieces that wait for a worker: first those in view, then the rest of the channels in view, then all others. */
export class WorkQueue {
  /** The next piece is the last. */
  #waiting: Piece[] = [];

  get length(): number {
    return this.#waiting.length;
  }

  fill(
    pieces: readonly Piece[],
    wanted: ReadonlySet<string>,
    window: Span | undefined,
    spanOf: (piece: Piece) => Span | undefined,
  ): void {
    const urgency = groupBy(pieces, (piece) => {
      if (!mayHold(piece, wanted)) return 2;
      const span = window && spanOf(piece);
      return span && intersects(span, window) ? 0 : 1;
    });
    this.#waiting = ([0, 1, 2] as const).flatMap((level) => urgency.get(level) ?? []).reverse();
  }

  take({ jobBytes, jobPieces }: Tuning, workers: number): Piece[] {
    // A short queue is shared out, so that no worker idles.
    const most = Math.min(jobPieces, Math.ceil(this.#waiting.length / workers));
    const taken: Piece[] = [];
    for (let bytes = 0; bytes < jobBytes && taken.length < most; ) {
      taken.push(this.#waiting.pop()!);
      bytes += weightOf(taken.at(-1)!);
    }
    return taken;
  }
}
