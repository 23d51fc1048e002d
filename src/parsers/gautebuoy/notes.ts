import type { BatchTable } from './batchTable';
import type { IdList, Index } from './indexFiles';

export type Params =
  /**
   * A whole data file, as written. With `datedOnly`, batches with an implausible stamp are noted but wait for their
   * repair, so that the picture does not reach back to 1970 during the scan.
   */
  | { kind: 'survey'; datedOnly: boolean }
  /** Batches that follow each other in a file. `repairs` are microseconds, by the batch's offset. */
  | { kind: 'stretch'; repairs: Map<number, number> }
  | { kind: 'index' }
  | { kind: 'idList' };

/** Something wrong with a file's bytes: how many in all, and the first places. */
export interface Damage {
  bytes: number;
  places: { offset: number; length?: number }[];
}

export interface Survey {
  size: number;
  batches: BatchTable;
  /** How many batches `datedOnly` kept from the sink. */
  heldBack: number;
  skipped?: Damage;
  cut?: Damage;
  /** Where the blank bytes begin that stand in place of the file's end. */
  blankFrom?: number;
}

/** Each kind of piece fills its own field, and a stretch none. */
export interface Notes {
  survey?: Survey;
  index?: Index;
  idList?: IdList;
}
