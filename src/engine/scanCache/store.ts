import type { FileStat } from '../../io/disk';

/** A file as it was, with a hash of a few of its bytes. It tells cards apart whose names, sizes and dates are equal. */
export interface Fingerprint extends FileStat {
  /** From the scan's own folder, so that this can be renamed or moved. */
  path: string;
  /** The hash. */
  print: string;
}

/** What is known of a kept scan without loading its pages of results. */
export interface KeptScan {
  id: string;
  /** Results serve only the build of the decoders that made them. */
  build: string;
  format: string;
  /** Of a few files, spread over the scan. */
  witnesses: Fingerprint[];
  /** What it was last dropped as. This is only ever shown. */
  label: string;
  /** Milliseconds since 1970. */
  usedAt: number;
  pages: number;
  storedBytes: number;
}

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

export function isFingerprint(value: unknown): value is Fingerprint {
  const { path, print, size, modified } = (value ?? {}) as Partial<Fingerprint>;
  return typeof path === 'string' && typeof print === 'string' && [size, modified].every(Number.isFinite);
}

export function isKeptScan(value: unknown): value is KeptScan {
  const { id, build, format, label, witnesses, usedAt, pages, storedBytes } = (value ?? {}) as Partial<KeptScan>;
  return (
    [id, build, format, label].every((text) => typeof text === 'string') &&
    [usedAt, pages, storedBytes].every((count) => Number.isSafeInteger(count) && count! >= 0) &&
    pages! <= storedBytes! &&
    Array.isArray(witnesses) &&
    witnesses.length > 0 &&
    witnesses.every(isFingerprint)
  );
}

/** The scan's entry once a page is added. */
export function withPage(scan: KeptScan, stored: unknown, bytes: number): KeptScan {
  const { pages, storedBytes } = isKeptScan(stored) ? stored : { pages: 0, storedBytes: 0 };
  return { ...scan, pages: pages + 1, storedBytes: storedBytes + bytes };
}
