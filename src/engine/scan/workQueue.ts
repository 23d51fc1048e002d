import { groupBy } from '../../model/collections';
import { intersects, type Span } from '../../model/time';
import type { Piece } from '../../parsers/format';
import type { Tuning } from '../pool/tuning';
import { weightOf } from '../pool/weight';

const SHARES_PER_WORKER = 1.5;

const KEY = Symbol('key');

/** Pieces with the same key have the same result. */
export function keyOf(piece: Piece & { [KEY]?: string }): string {
  if (piece[KEY] !== undefined) return piece[KEY];
  const { files, from, to, variant = '' } = piece;
  const value = [files.length === 1 ? files[0]!.id : files.map(({ id }) => id).join(), from, to, variant].join(' ');
  // A WeakMap of 50,000 pieces is slow to fill and to collect. Not being enumerable, the key stays out of copies.
  Object.defineProperty(piece, KEY, { value });
  return value;
}

/** Without hints, a piece may hold any channel. */
export function mayHold({ channels }: Piece, wanted: ReadonlySet<string>): boolean {
  return !channels || channels.some((id) => wanted.has(id));
}

/**
 * Where pieces lie in time. `spanOf` tells that of a piece's hint or of its spot, which is only its beginning: such a
 * piece, and those without a spot behind it, are taken to reach to the next spot.
 */
export function likelySpans(pieces: readonly Piece[], spanOf: (piece: Piece) => Span | undefined): Map<Piece, Span> {
  const spans = new Map<Piece, Span>();
  let stretch: Span = { start: -Infinity, end: Infinity };
  for (const piece of pieces) {
    const known = spanOf(piece);
    if (known && !piece.span) {
      // Where time steps back, as at the first file of another channel, the stretch before stays open.
      if (known.start >= stretch.start) stretch.end = known.end;
      stretch = { start: known.start, end: Infinity };
    }
    spans.set(piece, piece.span ?? stretch);
  }
  return spans;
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
    const spans = window && likelySpans(pieces, spanOf);
    const urgency = groupBy(pieces, (piece) => {
      if (!mayHold(piece, wanted)) return 2;
      const span = spans?.get(piece);
      return window && span && intersects(span, window) ? 0 : 1;
    });
    this.#waiting = ([0, 1, 2] as const).flatMap((level) => urgency.get(level) ?? []).reverse();
  }

  /** Takes about `bytes`. A short queue is shared out, so that no worker idles. */
  take(bytes: number, { jobPieces }: Tuning, workers: number): Piece[] {
    const most = Math.min(jobPieces, Math.ceil(this.#waiting.length / (SHARES_PER_WORKER * workers)));
    const taken: Piece[] = [];
    for (let left = bytes; left > 0 && taken.length < most; ) {
      taken.push(this.#waiting.pop()!);
      left -= weightOf(taken.at(-1)!);
    }
    return taken;
  }
}
