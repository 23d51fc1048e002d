import { splitRange } from '../pieces';
import type { FieldPiece, Notes, Params } from './pieces';

/** This many pieces of one level become one of the next, so a sample is read again only a few times. */
const PIECES_PER_MERGE = 32;

/** Makes a piece for the files as they are now. */
export type MakePiece = (from: number, to: number, checkpoints?: Params['checkpoints']) => FieldPiece;

/** The pieces of one field. As it grows, earlier pieces stay as they are, and their number stays bounded. */
export class Series {
  /** The frame after the reference's last whole one, when this field was last measured. */
  referenceEnd: number | undefined;
  /** `level` counts merges; it is Infinity for a piece that is large enough as it is. */
  #parts: { piece: FieldPiece; level: number }[] = [];
  #stamp: string | undefined;

  /** `variant` changes whenever samples that were planned may have. */
  constructor(readonly variant: string) {}

  get pieces(): FieldPiece[] {
    return this.#parts.map(({ piece }) => piece);
  }

  /** For a field whose length is known. */
  reach(end: number, partBytes: number, make: MakePiece): void {
    if (end < (this.#parts.at(-1)?.piece.to ?? 0)) this.#parts = [];
    const start = this.#parts.at(-1)?.piece.to ?? 0;
    const isLarge = (bytes: number) => bytes >= partBytes / 2;
    const append = (from: number, level: number) => {
      const ranges = isLarge(end - from) ? splitRange(from, end, partBytes) : [{ from, to: end }];
      for (const range of ranges)
        this.#parts.push({ piece: make(range.from, range.to), level: from === 0 && level === 0 ? Infinity : level });
      if (isLarge(end - from)) for (const part of this.#parts) part.level = Infinity;
    };
    if (end === start) return;
    append(start, 0);
    for (let first; (first = this.#takeFullLevel()); ) append(first.piece.from, first.level + 1);
  }

  /** In place of `reach`, where only these positions are needed. */
  cover(from: number, to: number, partBytes: number, make: MakePiece): void {
    this.#parts = splitRange(from, to, partBytes).map((part) => ({ piece: make(part.from, part.to), level: Infinity }));
  }

  /** For a field that is decoded until it ends. `stamp` changes with its files, and `appendable` ones are only added to. */
  follow(stamp: string, appendable: boolean, notesOf: (piece: FieldPiece) => Notes | undefined, make: MakePiece): void {
    if (stamp === this.#stamp) return;
    this.#stamp = stamp;
    if (!appendable) this.#parts = [];
    const last = this.#parts.at(-1);
    const notes = last && notesOf(last.piece);
    const redo = ({ piece, level }: { piece: FieldPiece; level: number }) =>
      this.#parts.push({ piece: make(piece.from, Infinity, piece.params.checkpoints), level });
    if (!last) this.#parts.push({ piece: make(0, Infinity), level: Infinity });
    else if (!notes?.checkpoints) redo(this.#parts.pop()!);
    else {
      const { first, sampleBytes } = last.piece.params;
      this.#parts.push({ piece: make((notes.end - first) * sampleBytes, Infinity, notes.checkpoints), level: 0 });
    }
    for (let first; (first = this.#takeFullLevel()); ) redo({ ...first, level: first.level + 1 });
  }

  /** Removes the last pieces if enough of them are of one level, and gives the first of them. */
  #takeFullLevel(): { piece: FieldPiece; level: number } | undefined {
    const first = this.#parts.at(-PIECES_PER_MERGE);
    if (!first || first.level === Infinity || first.level !== this.#parts.at(-1)!.level) return undefined;
    this.#parts.length -= PIECES_PER_MERGE;
    return first;
  }
}
