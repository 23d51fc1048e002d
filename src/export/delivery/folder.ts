import type { Output } from '../job';

/**
 * The folder that a delivery goes to. Names are paths within it. What is written stays aside until it is kept, so that a
 * file is whole or absent at every moment.
 */
export interface DeliveryFolder extends Output {
  /** Undefined if there is no such file. */
  size(name: string): Promise<number | undefined>;
  read(name: string, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>>;
  /** Puts what was written in the place of any file of that name. */
  keep(name: string): Promise<void>;
  /** Forgets all that was written and not kept. */
  discard(): Promise<void>;
  /** Of a file or of `WORK_FOLDER`, if it is there. Folders that this leaves empty go too. */
  remove(name: string): Promise<void>;
}

export interface Hash {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** It holds the journal while a delivery is unfinished. `isLitter` knows the name, so it is never read as data. */
export const WORK_FOLDER = '.tracedrop-000000000000.part';

const READ_BYTES = 4 * 1024 * 1024;

/** The folder failed, which ends a delivery. A card that fails does not. */
export class FolderError extends Error {
  constructor(
    readonly file: string,
    cause: unknown,
  ) {
    super(
      `${file} could not be written: ${cause instanceof Error ? cause.message.replace(/\.$/, '') : String(cause)}.`,
      { cause },
    );
  }
}

/** The same folder, whose failures are `FolderError`s. */
export function reporting(folder: DeliveryFolder): DeliveryFolder {
  const named = <Result>(name: string, work: Promise<Result>) =>
    work.catch((error: unknown) => Promise.reject(new FolderError(name, error)));
  return {
    size: (name) => named(name, folder.size(name)),
    read: (name, offset, length) => named(name, folder.read(name, offset, length)),
    write: (name, bytes) => named(name, folder.write(name, bytes)),
    keep: (name) => named(name, folder.keep(name)),
    remove: (name) => named(name, folder.remove(name)),
    discard: () => folder.discard().catch(() => undefined),
  };
}

export async function* bytesOf(folder: DeliveryFolder, name: string, from: number, to: number) {
  for (let at = from; at < to; at += READ_BYTES) yield await folder.read(name, at, Math.min(READ_BYTES, to - at));
}

export async function readText(folder: DeliveryFolder, name: string): Promise<string | undefined> {
  const size = await folder.size(name);
  // A browser makes a file before it has its content.
  return size ? new TextDecoder().decode(await folder.read(name, 0, size)) : undefined;
}

export async function saveText(folder: DeliveryFolder, name: string, text: string): Promise<void> {
  await folder.write(name, new TextEncoder().encode(text));
  await folder.keep(name);
}
