import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { causeOf } from '../model/wording';
import { anySource } from './anySource';
import { type ByteSource, memorySource, SHRANK } from './byteSource';
import type { LocalRef } from './inputFile';

const SECTOR_BYTES = 512;
const LONGEST_TURN_MS = 2;

let lastTurn = 0;

const CAUSES: Record<string, string> = {
  ENOENT: 'it is not there',
  EACCES: 'permission to read it was denied',
  EPERM: 'permission to read it was denied',
  EIO: 'the disk reported a read error (a failing card, or one that was pulled out)',
  ENODEV: 'its card is gone',
  ENXIO: 'its card is gone',
  ENOMEDIUM: 'there is no card in the reader',
  ENOSPC: 'the disk is full',
  ELOOP: 'it is a link that leads in a circle',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
};

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function plainNodeCause(error: unknown): string {
  return CAUSES[codeOf(error)] ?? causeOf(error);
}

/** Runs `work` now, and turns its outcome into a promise with a plain cause. */
function plainly<Result>(work: () => Result): Promise<Result> {
  try {
    return Promise.resolve(work());
  } catch (error) {
    return Promise.reject(new Error(plainNodeCause(error)));
  }
}

// Opening for each read costs microseconds, and leaves nothing to close and no limit on open files to meet.
function readInto(path: string, target: Uint8Array, offset: number): number {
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

function fillWhole(path: string, target: Uint8Array, offset: number): void {
  if (readInto(path, target, offset) < target.length) throw new Error(SHRANK);
}

/** A block device states its size as 0, so find the first sector that is not there. */
export function probeSize(hasSector: (index: number) => boolean): number {
  let absent = 1;
  while (hasSector(absent - 1)) absent *= 2;
  let low = Math.floor(absent / 2);
  let high = absent - 1;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (hasSector(middle)) low = middle + 1;
    else high = middle;
  }
  return low * SECTOR_BYTES;
}

function deviceSize(path: string): number {
  const sector = new Uint8Array(SECTOR_BYTES);
  return probeSize((index) => {
    try {
      return readInto(path, sector, index * SECTOR_BYTES) > 0;
    } catch (error) {
      // A bad sector is still a sector; other errors past the start mean the end.
      if (index === 0) throw error;
      return codeOf(error) === 'EIO' && process.platform === 'linux';
    }
  });
}

export const openNodeSource = anySource(openLocal);

function openLocal(ref: LocalRef): Promise<ByteSource> {
  return plainly(() => {
    if (ref.kind === 'memory') return memorySource(ref.bytes);
    if (ref.kind !== 'path') throw new Error('it can only be opened in a browser');
    const { path } = ref;
    const stat = statSync(path);
    return {
      size: stat.isBlockDevice() ? deviceSize(path) : stat.size,
      modified: stat.mtimeMs,
      read: (offset, length) =>
        plainly(() => {
          const bytes = new Uint8Array(length);
          fillWhole(path, bytes, offset);
          return bytes;
        }),
      stream(from, to) {
        let offset = from;
        return {
          async fill(buffer, at, wanted = Infinity) {
            // Reads block, so the thread must be given a turn to hear of other jobs and of a cancel.
            if (performance.now() - lastTurn > LONGEST_TURN_MS) {
              await new Promise(setImmediate);
              lastTurn = performance.now();
            }
            return plainly(() => {
              const room = new Uint8Array(buffer, at, Math.min(buffer.byteLength - at, to - offset, wanted));
              const count = readInto(path, room, offset);
              if (count === 0) throw new Error(SHRANK);
              offset += count;
              return { buffer, count };
            });
          },
          close: () => undefined,
        };
      },
    } satisfies ByteSource;
  });
}
