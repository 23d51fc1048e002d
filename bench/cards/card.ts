import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ByteSource } from '../../src/io/byteSource';
import type { Listing, OpenSource } from '../../src/io/inputFile';

/** A file of blocks that are made when asked for, so that its size costs no memory. */
export interface MadeFile {
  path: string;
  /** Where each block starts, and last the file's size. */
  starts: ArrayLike<number>;
  /** Valid until the next call on any file of the card. */
  block(index: number): Uint8Array;
}

/** One recording, with `channels` signal channels of `samples` each. */
export interface Card {
  files: MadeFile[];
  channels: number;
  samples: number;
}

export interface Order {
  /** The card comes as close to this as whole blocks allow. */
  bytes: number;
  /** For each channel, the number of one sample that stands far above all others. */
  spikes?: readonly number[];
}

export function madeFile(path: string, sizes: readonly number[], block: MadeFile['block']): MadeFile {
  const starts = [0];
  for (const size of sizes) starts.push(starts.at(-1)! + size);
  return { path, starts, block };
}

export function wholeFile({ path, bytes }: { path: string; bytes: Uint8Array }): MadeFile {
  return madeFile(path, [bytes.length], () => bytes);
}

function sizeOf({ starts }: MadeFile): number {
  return starts[starts.length - 1]!;
}

export function bytesOf({ files }: Card): number {
  return files.reduce((sum, file) => sum + sizeOf(file), 0);
}

export function writeCard({ files }: Card, folder: string): void {
  for (const path of new Set(files.map((file) => dirname(join(folder, file.path)))))
    mkdirSync(path, { recursive: true });
  for (const file of files) {
    const descriptor = openSync(join(folder, file.path), 'w');
    for (let index = 0; index < file.starts.length - 1; index++) writeFileSync(descriptor, file.block(index));
    closeSync(descriptor);
  }
}

function blockAt({ starts }: MadeFile, offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle]! <= offset) low = middle;
    else high = middle;
  }
  return low;
}

function fill(file: MadeFile, offset: number, target: Uint8Array): void {
  for (let at = 0, index = blockAt(file, offset); at < target.length; index++) {
    const skip = offset + at - file.starts[index]!;
    const part = file.block(index).subarray(skip, skip + target.length - at);
    target.set(part, at);
    at += part.length;
  }
}

/** The card for an engine, without a disk. `work` counts what has been asked of it. */
export function onDemand({ files }: Card) {
  const work = { opens: 0, reads: 0, bytes: 0 };
  const byPath = new Map(files.map((file) => [`card/${file.path}`, file]));
  const listing: Listing = {
    files: Array.from(byPath.keys(), (path) => ({ path, ref: { kind: 'path', path } })),
    skipped: [],
  };
  const sourceOf = (file: MadeFile): ByteSource => ({
    size: sizeOf(file),
    modified: 0,
    read(offset, length) {
      const bytes = new Uint8Array(length);
      fill(file, offset, bytes);
      work.reads += 1;
      work.bytes += length;
      return Promise.resolve(bytes);
    },
    stream(from, to) {
      let offset = from;
      work.reads += 1;
      return {
        fill(buffer, at) {
          const count = Math.min(buffer.byteLength - at, to - offset);
          fill(file, offset, new Uint8Array(buffer, at, count));
          offset += count;
          work.bytes += count;
          return Promise.resolve({ buffer, count });
        },
        close() {},
      };
    },
  });
  const openSource: OpenSource = (ref) => {
    work.opens += 1;
    const file = ref.kind === 'path' && byPath.get(ref.path);
    return file ? Promise.resolve(sourceOf(file)) : Promise.reject(new Error('it is not on the card'));
  };
  return { listing, openSource, work };
}
