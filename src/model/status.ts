/** What the page hears of the engine, whenever that changes. */
export interface Status {
  /** Rises with each one. They can reach the page out of order, by different ports. */
  serial: number;
  /** `revision` changes with the description, and `dataRevision` with what a trace would show. */
  recordings: { id: string; revision: string; dataRevision: string }[];
  skippedCount: number;
  settled: boolean;
  /** Files not yet looked at. */
  unrecognised: number;
  progress: Progress;
}

export interface Progress {
  state: 'idle' | 'scanning' | 'paused';
  /** As the files lie on disk. */
  doneBytes: number;
  totalBytes: number;
  /** What is to be decoded or computed, which for derived fields is more. */
  workBytes?: number;
  secondsLeft?: number;
  /** What a scan of hosted data would fetch, while it waits for the user to agree. */
  waitingBytes?: number;
  /** Why the last look at waiting data failed. */
  hostFault?: string;
  /** Whether anything that is open lies deflated in a zip. */
  deflated?: boolean;
  /** Whether any of that is so large that only reading it in order is bearable. */
  inOrder?: boolean;
  /** Opening needs a place far into a deflated file, and has come this far. */
  unpacking?: Unpacking;
}

export interface Unpacking {
  doneBytes: number;
  totalBytes: number;
}

/** What the last look saw of a recording's files in use. */
export interface Activity {
  recording: string;
  /** When one of them was last written, in milliseconds since 1970. */
  written?: number;
  /** Why none of them could be read. */
  failure?: string;
}
