import type { Checksum } from './checksum';
import type { Blocks } from './stream';

export interface StringStyle {
  /** A NUL follows each string, and its count leaves that out. */
  uncountedNul: boolean;
  /** Each string's stored bytes are padded to a multiple of 4. */
  padded: boolean;
}

/** What the specification leaves open, as learnt from one file. */
export interface Layout {
  blocks?: Blocks;
  lengthHasHeader: boolean;
  strings: StringStyle;
  /** Zero bytes after `sampleFormat`. Until a Data packet has been seen, both are tried. */
  dataPadding?: 0 | 2;
  infoType: number;
  /** The type of the first Data packet. */
  dataType?: number;
  /** Absent if no candidate fits. */
  checksum?: Checksum;
}

/** The `yearDay` of 1 January. */
export type DayBase = 0 | 1;
