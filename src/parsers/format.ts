import type { Disk } from '../io/disk';
import type { InputFile } from '../io/inputFile';
import type { ChannelInfo, ChannelStats } from '../model/channel';
import type { ChannelReport, Document, DocumentInfo } from '../model/document';
import type { RecordingInfo, Skipped } from '../model/recording';
import type { Codes, Quality } from '../model/seed';
import type { Sync } from '../model/station';
import type { Structure, StructurePage } from '../model/structure';
import type { Axis, Span } from '../model/time';
import type { Sink } from './sink';

/** How much of a file `recognise` sees. */
export const HEAD_BYTES = 65 * 1024;

/** What the empty page and `--help` say about a format. */
export interface FormatInfo {
  id: string;
  title: string;
  /** The kind of instrument: `Magnetotelluric receivers`. */
  instruments: string;
  /** What its files look like: `.bin, .td_150, recmeta.json`. */
  files: string;
  /** A caveat or tip that users need before they drop. */
  hint?: string;
  /** What the sample shows: `A night at an MT site`. */
  sampleTitle: string;
  /** The page gets these from `samples.ts`. */
  moreSamples?: { id: string; title: string }[];
}

export interface SampleFile {
  path: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** What a format knows that matters when its recordings are written as miniSEED. */
export interface SeedHints {
  /** The codes that the files themselves give a channel. They need not fit version 2. */
  codes?(channel: ChannelInfo): Codes | undefined;
  quality?(channel: ChannelInfo): Quality | undefined;
  /** The second and third letter of the code to suggest: `DH` for a hydrophone. */
  sensor?(channel: ChannelInfo): string | undefined;
  /** Whether the command stands in for a converter that demands a station and names channels as the files do. */
  replacesConverter?: boolean;
  /** Whether the clock is known to drift, by an amount that was not measured. */
  driftUnknown?(recording: RecordingInfo): boolean;
}

/** `Params` go from the reader to the decoder, and `Notes` come back. Both are posted between workers. */
export interface Format<Params = unknown, Notes = unknown> extends FormatInfo {
  axis: Axis;
  /**
   * `stored`: rows follow the plan's pieces, and time may step back.
   * `time`: records are sorted by start (ties by the plan's order), and samples that cover a time twice are left out.
   */
  rowOrder: 'stored' | 'time';
  /** Whether a few files from all over a recording give it its id and channels, and can be drawn without the others. */
  opensFromFewFiles?: boolean;
  /** Whether a recording is a series of like-named files, so that an unusable file among them is a loss to it. */
  writesSeries?: boolean;
  seed?: SeedHints;
  /** Picks its files by name from those not yet taken. It may read a few, but not one for each file. */
  claim?(files: readonly InputFile[], disk: Disk): Promise<InputFile[]>;
  /** Whether a file that no format claimed is of this one, by its first `HEAD_BYTES` or fewer. */
  recognise?(head: Uint8Array, file: InputFile, disk: Disk): boolean | Promise<boolean>;
  /** Groups its files, sorted by path, with a bounded number of reads. A file it cannot read must not sink the rest. */
  open(files: readonly InputFile[], disk: Disk): Promise<{ readers: Reader<Params, Notes>[]; skipped: Skipped[] }>;
  /**
   * Writes the units that start in the range to the sink. It serves preview, scan and read, in any worker. Calls
   * interleave, so shared scratch memory must not hold anything across an `await`.
   */
  decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes>;
  /** If decoding can start at any multiple of 512 bytes in a piece: the params with which it finds its own way in. */
  enter?(piece: Piece<Params>): Params | undefined;
  /** A small recording of our own making. */
  sample(): Promise<SampleFile[]>;
}

/** A part of a recording's files that can be decoded by itself: the unit of scanning. */
export interface Piece<Params = unknown> {
  files: readonly InputFile[];
  /** Positions rise with the data: file offsets, or bytes of decoded data. `to` is Infinity for "until it ends". */
  from: number;
  to: number;
  params: Params;
  /** Results are kept by files, `from`, `to` and this, so it must differ whenever `params` change the result. */
  variant?: string;
  /** Bytes of work, estimated, where `to − from` is not it. */
  weight?: number;
  /** Hints, so that what the user is looking at is read first. */
  channels?: readonly string[];
  span?: Span;
}

/** A whole piece, its first bytes (a preview), or the stretch between two of its marks. */
export interface DecodeRange<Params = unknown> {
  files: readonly InputFile[];
  from: number;
  to: number;
  params: Params;
  /** Set when `from` is a mark and not the piece's start: what was given to `mark`, or 0. */
  resume?: number;
}

export interface ScanResults<Params, Notes> {
  /** Undefined until the piece is scanned, and for good if it could not be read (the engine reports that). */
  notes(piece: Piece<Params>): Notes | undefined;
}

export interface PlanRequest<Params, Notes> extends ScanResults<Params, Notes> {
  /** Whether every piece of the last plan has been scanned. */
  caughtUp: boolean;
  /** Ids of the channels in use. */
  wanted: ReadonlySet<string>;
  /** What is needed besides those: nothing, all that is stored, or derived channels too. A plan may always do more. */
  scope: 'wanted' | 'stored' | 'all';
  /** How long a piece should be, for data of this size. */
  partBytes(totalBytes: number): number;
  /** Whether a file has grown while it was followed. */
  grows(file: InputFile): boolean;
  /** The user's choice among `RecordingInfo.timeChannels`. */
  timeChannel?: string;
  /** For a reader that has `frames`: no others are needed, now or later. A plan may always do more. */
  only?: Span;
}

export interface ScanView<Params, Notes> extends ScanResults<Params, Notes> {
  /** Whether the scan is over. Until then, do not call anything absent or constant. */
  complete: boolean;
  /** Every track met so far, in previews too. */
  tracks: readonly string[];
  stats(track: string): ChannelStats;
}

/** Files that are scanned together: one recording, or several that may share files. */
export interface Reader<Params = unknown, Notes = unknown> {
  /**
   * All pieces that make up the data, in row order. It is asked again when they are scanned, when other channels are
   * wanted and when a file has grown. To repair or discard a result, plan another piece in its place; the scan is over
   * when a plan holds nothing new. Results outside the plan are kept only while `plan` goes on asking for their notes.
   */
  plan(request: PlanRequest<Params, Notes>): Promise<Piece<Params>[]>;
  /** The recordings as far as they are known. No I/O: it runs many times during a scan, always after a `plan`. */
  describe(scan: ScanView<Params, Notes>): { recordings: RecordingDraft[]; skipped?: Skipped[] };
  /** For an axis of frames: all that there are, if the last plan knew that without a scan. */
  frames?(): Span | undefined;
  /** The size on disk of the files in the last plan, where the pieces' weights are not that. */
  storedBytes?(): number;
  /** The structure at or around `offset`. */
  inspect(file: InputFile, offset: number): Promise<Structure | undefined>;
  /** Up to `limit` of the file's structures, from offset 0 or a page's `next`. */
  structures(file: InputFile, from: number, limit: number): Promise<StructurePage | undefined>;
}

export interface ChannelDraft extends ChannelInfo {
  track: string;
  report?: () => Promise<ChannelReport>;
}

export interface DocumentDraft extends DocumentInfo {
  load: () => Promise<Document>;
}

export interface FileDraft {
  file: InputFile;
  role: string;
  channel?: string;
  span?: Span;
}

/** The engine adds `gap` and `overlap` findings from the samples' times, and `unreadable` ones. */
export interface RecordingDraft extends RecordingInfo {
  channels: ChannelDraft[];
  /** Named constants and lists of them, which equations can use. */
  scalars?: ReadonlyMap<string, readonly number[]>;
  documents: DocumentDraft[];
  files: FileDraft[];
  /** What the headers promise, on the recording's own clock. It frames the view until the scan is over. */
  expectedSpan?: Span;
  /** Where there is a `loneSync`: the recording as it is with this typed second synchronisation. */
  withSync?: (typed: Sync) => RecordingDraft;
}
