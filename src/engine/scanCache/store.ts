import * as v from 'valibot';
import { count, finiteNumber } from '../../model/schema';

export const FingerprintSchema = v.object({
  /** From the scan's own folder, so that this can be renamed or moved. */
  path: v.string(),
  size: finiteNumber,
  modified: finiteNumber,
  /** The hash. */
  print: v.string(),
});

/** A file as it was, with a hash of a few of its bytes. It tells cards apart whose names, sizes and dates are equal. */
export type Fingerprint = v.InferOutput<typeof FingerprintSchema>;

const KeptScanSchema = v.object({
  id: v.string(),
  /** Results serve only the build of the decoders that made them. */
  build: v.string(),
  format: v.string(),
  /** The fingerprints of a few files, spread over the scan. */
  witnesses: v.pipe(v.array(FingerprintSchema), v.nonEmpty()),
  /** The name that it was last dropped under. This is only ever shown. */
  label: v.string(),
  /** Milliseconds since 1970. */
  usedAt: count,
  pages: count,
  storedBytes: count,
});

/** What is known of a kept scan without loading its pages of results. */
export type KeptScan = v.InferOutput<typeof KeptScanSchema>;

/** Where scans are kept. Any call may fail or never answer, and what comes back may be damaged. */
export interface ScanStore {
  list(): Promise<unknown[]>;
  page(id: string, index: number): Promise<unknown>;
  /** Adds a page and counts it, both or neither. Other tabs write too, so the counts go on from the stored ones. */
  append(scan: KeptScan, page: unknown, bytes: number): Promise<void>;
  touch(id: string, use: Pick<KeptScan, 'label' | 'usedAt'>): Promise<void>;
  remove(ids: readonly string[]): Promise<void>;
  clear(): Promise<void>;
}

export type StoreFault = 'full' | 'newer' | 'forbidden' | 'damaged' | 'busy';

export class StoreError extends Error {
  constructor(readonly fault: StoreFault) {
    super(`the store of scans is ${fault}`);
  }
}

export function isKeptScan(value: unknown): value is KeptScan {
  return v.is(KeptScanSchema, value) && value.pages <= value.storedBytes;
}

/** The scan's entry once a page is added. */
export function withPage(scan: KeptScan, stored: unknown, bytes: number): KeptScan {
  const { pages, storedBytes } = isKeptScan(stored) ? stored : { pages: 0, storedBytes: 0 };
  return { ...scan, pages: pages + 1, storedBytes: storedBytes + bytes };
}
