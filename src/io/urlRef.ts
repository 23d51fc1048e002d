/** One opening of a hosted address, shared by all of its files. */
export interface Visit {
  id: string;
  /** Of all its files. */
  totalBytes: number;
  /** Whether a scan must wait until the user has agreed to its size. */
  waits: boolean;
  /** Whether its files may grow. Their sizes are then asked for each time that they are opened. */
  live: boolean;
  /** The length of the pieces that a listing's summaries are of. */
  partBytes?: number;
  /** Whether those summaries serve as the scan, being from these very decoders. */
  isExact?: boolean;
}

/** A file on a static host. */
export interface UrlRef {
  kind: 'url';
  url: string;
  visit: Visit;
  size: number;
  modified: number;
  /** The host's tag or date for the file, where that has been seen already. */
  validator?: string;
  /** The id of the format that a listing says it is in, which saves fetching its start to find out. */
  format?: string;
}
