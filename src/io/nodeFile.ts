import { closeSync, openSync, readSync } from 'node:fs';

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Fills `target` as far as the file goes, and gives the count. */
export function readInto(path: string, target: Uint8Array, offset: number): number {
  // Opening for each read costs microseconds, and leaves nothing to close and no limit on open files to meet.
  const descriptor = openSync(path, 'r');
  try {
    let filled = 0;
    while (filled < target.length) {
      const count = readSync(descriptor, target, filled, target.length - filled, offset + filled);
      if (count === 0) break;
      filled += count;
    }
    return filled;
  } finally {
    closeSync(descriptor);
  }
}
