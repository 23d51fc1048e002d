import { statSync } from 'node:fs';
import { causeOf } from '../model/wording';
import { anySource } from './anySource';
import { type ByteSource, memorySource, SHRANK } from './byteSource';
import type { LocalRef } from './inputFile';
import { isDevice, openDevice } from './nodeDevice';
import { codeOf, readInto } from './nodeFile';

const MAX_TURN_MS = 2;

let lastTurn = 0;

const CAUSES: Record<string, string> = {
  ENOENT: 'it is not there',
  EACCES: 'permission to read it was denied',
  EPERM: 'permission to read it was denied',
  EIO: 'the disk reported a read error (a failing card, or one that was pulled out)',
  ENODEV: 'its card is gone',
  ENXIO: 'its card is gone',
  ENOMEDIUM: 'there is no card in the reader',
  EBUSY: 'it is in use (unmount a disk first)',
  ESPIPE: 'it is a terminal or the like, not a disk',
  ENOSPC: 'the disk is full',
  ELOOP: 'it is a link that leads in a circle',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
};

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

export const openNodeSource = anySource(openLocal);

function openLocal(ref: LocalRef): Promise<ByteSource> {
  return plainly(() => {
    if (ref.kind === 'memory') return memorySource(ref.bytes);
    if (ref.kind !== 'path') throw new Error('it can only be opened in a browser');
    const { path } = ref;
    const stat = statSync(path);
    const file = isDevice(stat)
      ? openDevice(path)
      : { size: stat.size, readInto: (target: Uint8Array, offset: number) => readInto(path, target, offset) };
    return {
      size: file.size,
      modified: stat.mtimeMs,
      read: (offset, length) =>
        plainly(() => {
          const bytes = new Uint8Array(length);
          if (file.readInto(bytes, offset) < length) throw new Error(SHRANK);
          return bytes;
        }),
      stream(from, to) {
        let offset = from;
        return {
          async fill(buffer, at, wanted = Infinity) {
            // Reads block, so the thread must be given a turn to hear of other jobs and of a cancel.
            if (performance.now() - lastTurn > MAX_TURN_MS) {
              await new Promise(setImmediate);
              lastTurn = performance.now();
            }
            return plainly(() => {
              const room = new Uint8Array(buffer, at, Math.min(buffer.byteLength - at, to - offset, wanted));
              const count = file.readInto(room, offset);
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
