import type { Table } from './document';

export interface HeaderField {
  name: string;
  /** Decoded, as text. */
  value: string;
  unit?: string;
  /** From the start of the file. */
  offset: number;
  length: number;
}

/** A header, frame, reference, packet or record, field by field. */
export interface Structure {
  title: string;
  offset: number;
  length: number;
  fields: HeaderField[];
}

/** Some of a file's structures, one a row. Each row's `place.offset` can be inspected. */
export interface StructurePage extends Table {
  /** What the rows are, in the plural: `Records`. */
  title: string;
  /** The offset at which the next page starts, if there is one. */
  next?: number;
}
