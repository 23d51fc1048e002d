import type { InputFile } from '../../io/inputFile';
import { entryOf } from '../../model/collections';
import type { Piece, PlanRequest, ScanResults } from '../format';
import { splitRange } from '../pieces';
import { channelId } from './codes';
import { tallyStretch } from './decode';
import { tallyFileEnd } from './fileEnd';
import { uniteLeaps } from './leapSeconds';
import { appendTraits, type FileTopic, type Notes, noTraits, type Params, type StreamNotes, widen } from './notes';
import { appendTallies, type Tallies } from './tally';
import { joinStretches, type Stretch } from './walk';

export interface FilePlan {
  file: InputFile;
  /** Infinity if the file could not be opened. */
  size: number;
  /** Whether it has grown while it was followed. */
  grows: boolean;
  pieces: Piece<Params>[];
}

/** All that is known of one file. */
export interface FileNotes {
  file: InputFile;
  size: number;
  /** Whether every piece has been read. */
  whole: boolean;
  streams: StreamNotes[];
  tallies: Tallies<FileTopic>;
}

/** Whether a piece found its way to `due`, where the piece before it ended. */
function meets({ from }: Piece<Params>, notes: Notes, due: number): boolean {
  return due === from || due === notes.firstHeader;
}

/**
 * Cuts a file at fixed offsets, so that its parts scan in parallel, each from the first header that it finds. A part
 * that did not begin where the one before ended, as when data looks like a header, is planned again from there.
 */
export function planFile(
  file: InputFile,
  size: number,
  partBytes: number,
  params: Params,
  results: Pick<PlanRequest<Params, Notes>, 'notes' | 'grows'>,
): FilePlan {
  const pieces: Piece<Params>[] = [];
  const grows = results.grows(file);
  // Decoding a file that cannot be opened fails too, and the engine then says why.
  const parts = Number.isFinite(size) ? splitRange(0, size, partBytes, grows) : [{ from: 0, to: Infinity }];
  let due: number | undefined = 0;
  for (const { from, to } of parts) {
    if (due !== undefined && due >= to) continue;
    let piece: Piece<Params> = { files: [file], from, to, params, variant: String(params.timingStepUs) };
    const notes = results.notes(piece);
    if (notes && due !== undefined && !meets(piece, notes, due)) piece = { ...piece, from: due };
    pieces.push(piece);
    due = results.notes(piece)?.end;
  }
  return { file, size, grows, pieces };
}

/** Adds later notes on the same file, which stay as they are. */
export function appendStreams(into: Map<string, StreamNotes>, streams: readonly StreamNotes[]): void {
  for (const { codes, traits, tallies, text, leaps } of streams) {
    const stream = entryOf(into, channelId(codes), () => ({ codes, traits: noTraits(), tallies: {} }));
    appendTraits(stream.traits, traits);
    appendTallies(stream.tallies, tallies);
    if (text) widen((stream.text ??= { ...text }), text.min, text.max);
    if (leaps) stream.leaps = uniteLeaps([...(stream.leaps ?? []), ...leaps]);
  }
}

/** Joins the notes of a file's pieces into what one walk through it would have noted. */
export function gatherFile({ file, size, grows, pieces }: FilePlan, results: ScanResults<Params, Notes>): FileNotes {
  const streams = new Map<string, StreamNotes>();
  const tallies: Tallies<FileTopic> = {};
  let whole = true;
  let due: number | undefined = 0;
  let open: Stretch | undefined;
  for (const piece of pieces) {
    const notes = results.notes(piece);
    if (!notes || (due !== undefined && !meets(piece, notes, due))) {
      whole = false;
      due = open = undefined;
      continue;
    }
    if (notes.lead && due === piece.from) open = open ? joinStretches(open, notes.lead) : notes.lead;
    if (notes.firstHeader !== undefined) {
      if (open) tallyStretch(tallies, open, size);
      open = notes.tail;
    }
    appendTallies(tallies, notes.tallies);
    appendStreams(streams, notes.streams);
    // After an unread piece, bytes without a header could be anything.
    due = due === undefined && notes.firstHeader === undefined ? undefined : notes.end;
  }
  const gathered = { file, size, whole, streams: [...streams.values()], tallies };
  if (open) tallyFileEnd(open, { ...gathered, grows });
  return gathered;
}
