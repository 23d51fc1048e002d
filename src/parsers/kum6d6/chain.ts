import type { InputFile } from '../../io/inputFile';
import type { Piece, ScanResults } from '../format';
import { addTallies, closeDamage, emptyTallies, ERASED_BLOCK, type Incident, type Tallies } from './incidents';
import type { Adrift, Anchor, Ending, Handover, Layout, Notes, Params } from './notes';
import { searchBorder } from './search';

type Part = { from: number; to: number };
type Results = ScanResults<Params, Notes>;

function pieceOf(file: InputFile, layout: Layout, part: Part, entry?: Anchor | Adrift): Piece<Params> {
  const params = { layout, entry };
  return { files: [file], ...part, params, variant: JSON.stringify(params) };
}

/** Whether the piece before has already dealt with all of this part. */
function isBeyond({ kind, position }: Anchor | Adrift, { to }: Part): boolean {
  return position >= (kind === 'anchor' ? to : searchBorder(to));
}

/** Whether a piece that searched for its first frame read the same as if it had been told where to start. */
function tookOver(entry: Anchor | Adrift, { began, passedOver }: Notes, { from }: Part): boolean {
  if (entry.kind === 'adrift') return entry.position === searchBorder(from) && !passedOver;
  return (
    began.kind === 'anchor' &&
    began.position === entry.position &&
    began.timeUs === entry.timeUs &&
    began.smoothingUs === entry.smoothingUs
  );
}

/**
 * Pieces that together read what one pass from the start would. Each first finds its own way into the frames, so that
 * all can run at once. One that did not begin where the one before left off is planned again, and those behind the end
 * of the recording are left out.
 */
export function chainPieces(
  file: InputFile,
  layout: Layout,
  parts: readonly Part[],
  results: Results,
): { pieces: Piece<Params>[]; left: Handover | undefined } {
  const pieces: Piece<Params>[] = [];
  let left: Handover | undefined = { kind: 'anchor', position: layout.framesFrom, timeUs: NaN };
  for (const part of parts) {
    if (left?.kind === 'ending') break;
    if (left && isBeyond(left, part)) continue;
    const untold = pieceOf(file, layout, part);
    const tried = results.notes(untold);
    const told: boolean = pieces.length === 0 || Boolean(left && tried && !tookOver(left, tried, part));
    const piece: Piece<Params> = told ? pieceOf(file, layout, part, left) : untold;
    pieces.push(piece);
    // A wrong start seldom changes where a piece ends, so later pieces are checked in the same round.
    left = (results.notes(piece) ?? (tried?.began.kind === 'anchor' ? tried : undefined))?.left;
  }
  return { pieces, left };
}

/** What the frames of a whole recording hold, as far as they are scanned. */
export interface Totals {
  frames: number;
  untimedFrames: number;
  tallies: Tallies;
  ending: Ending | undefined;
  /** Whether no piece is missing. */
  whole: boolean;
}

export function sumPieces(pieces: readonly Piece<Params>[], results: Results): Totals {
  const totals: Totals = { frames: 0, untimedFrames: 0, tallies: emptyTallies(), ending: undefined, whole: true };
  let openDamage: Incident | undefined;
  for (const piece of pieces) {
    const notes = results.notes(piece);
    let left = notes?.left;
    if (openDamage && notes?.began.kind !== 'adrift') {
      // Until the bytes behind them are read, erased blocks may be damage or the blank end of a copy.
      if (notes || openDamage.detail !== ERASED_BLOCK) {
        const found = closeDamage(totals.tallies, openDamage, notes?.began ?? { kind: 'adrift', position: piece.from });
        if (found.kind === 'ending') left = found;
      }
      openDamage = undefined;
    }
    totals.whole &&= notes !== undefined;
    if (!notes) continue;
    totals.frames += notes.frames;
    totals.untimedFrames += notes.untimedFrames;
    addTallies(totals.tallies, notes.tallies);
    openDamage ??= notes.openDamage;
    if (left?.kind !== 'ending') continue;
    totals.ending = left;
    break;
  }
  return totals;
}
