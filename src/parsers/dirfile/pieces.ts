import type { Piece } from '../format';
import type { StreamEnd } from './encodings/cursor';
import type { Checkpoint } from './encodings/input';
import type { Expression } from './expression';
import type { Part } from './syntax/names';
import type { Table } from './table';
import type { TimeNotes } from './timeNotes';

/** A file as the plan saw it. */
export interface Measure {
  size: number;
  /** Differs whenever the bytes may: between readers too, since the caches of workers outlive them. */
  stamp: string;
}

/** All that a worker needs to compute one field. Sample n lies at position `(n − first) × sampleBytes`. */
export interface Params {
  code: string;
  expression: Expression;
  first: number;
  sampleBytes: number;
  /** Whether a file has to be decoded in order, so that the field's length is known only at its end. */
  streamed: boolean;
  /** The frame at which fields that come from INDEX alone start. */
  indexOrigin: number;
  /** By file id. */
  measures: Map<number, Measure>;
  /** The size of the reference field's file, which bounds what an encoded file may unpack to. */
  referenceBytes?: number;
  tables: Map<number, Table>;
  /** Where the piece before this one left its text and SIE files. */
  checkpoints?: Map<string, Checkpoint>;
  /** The same for as long as samples that exist keep their values. */
  cacheKey: string;
  /** For the field and those of its inputs that are links of a long chain: what their blocks are remembered by. */
  chainKeys?: Map<Expression, string>;
  tellsTime: boolean;
  /** Of a field that tells the time. */
  unitsPerSecond: number;
}

export interface Notes {
  /** The number after the last sample. */
  end: number;
  /** For an encoded RAW field. */
  stream?: StreamEnd;
  /** Absent if the last sample may still change. */
  checkpoints?: Map<string, Checkpoint>;
  time?: TimeNotes;
  /** For a RAW field that is not encoded. */
  tail?: Tail;
}

/** How the bytes of a piece end. */
export interface Tail {
  /** The offset after the last byte that is not blank; 0 if the piece has none. */
  contentTo: number;
  lastByte: number;
}

export type FieldPiece = Piece<Params>;

export function trackOf(code: string, part?: Part): string {
  return part ? `${code}\n${part}` : code;
}
