import { causeOf } from '../model/wording';
import { noteBrowserObject } from './browserGarbage';
import { anySource } from './anySource';
import { BlobStream, canStream, partOf } from './browserStream';
import { type ByteSource, type ByteStream, memorySource, type QuickStream, SHRANK } from './byteSource';
import type { OpenSource } from './inputFile';

const CAN_STREAM = canStream();
/** Below this, one plain read costs less than setting up a stream. */
const MIN_STREAM_BYTES = 256 * 1024;
/** Only Chromium is known to refuse a file that has changed. Elsewhere, one that shrank could shift all joined behind it. */
const REFUSES_CHANGED_FILES = 'webkitRequestFileSystem' in globalThis;
/** From here on, a quicker stream repays the millisecond that a snapshot of its own costs. */
const LONG_STREAM_BYTES = 4 * 1024 * 1024;
/** A snapshot of a file that is being written can be stale at once, so a fresh one gets several tries. */
const MAX_SNAPSHOTS = 8;

/** Asks the page for a fresh snapshot of a dropped file. */
export type Snapshot = (key: string, toStream?: boolean) => Promise<Blob>;

/** Reads a part of a snapshot. */
export type ReadBlob = (blob: Blob, from: number, to: number) => Promise<ArrayBuffer>;

export async function readBlob(blob: Blob, from: number, to: number): Promise<ArrayBuffer> {
  try {
    return await partOf(blob, from, to).arrayBuffer();
  } catch (error) {
    throw new Error(plainBrowserCause(error));
  }
}

export function browserOpener(snapshot: Snapshot, read: ReadBlob = readBlob): OpenSource {
  return anySource(async (ref) => {
    if (ref.kind === 'memory') return memorySource(ref.bytes);
    if (ref.kind === 'path') throw new Error('a browser cannot open a file by its path');
    const source = new BlobSource(await snapshot(ref.key), (toStream) => snapshot(ref.key, toStream), read);
    // Chromium reports the size 0 for a picked file that is gone. Only a read tells it from an empty file.
    if (source.size === 0) await source.read(0, 0);
    return source;
  });
}

/** Browsers give one error for several causes, so this says what was reported, and offers the causes as guesses. */
export function plainBrowserCause(error: unknown): string {
  switch (error instanceof DOMException ? error.name : '') {
    // WebKit says this of a file that has changed, too.
    case 'NotFoundError':
      return 'the browser reports that it is no longer there (perhaps it was moved or changed, or its card was pulled out)';
    // Firefox calls the read of a file that has gone aborted.
    case 'AbortError':
    case 'NotReadableError':
      return 'the browser failed to read it (perhaps it changed or is locked, or its card was pulled out)';
    case 'NotAllowedError':
    case 'SecurityError':
      return 'the browser was not allowed to read it';
    default:
      return causeOf(error);
  }
}

class BlobSource implements ByteSource {
  readonly size: number;
  readonly modified: number;
  readonly join = REFUSES_CHANGED_FILES ? BlobSource.#join : undefined;
  #blob: Blob;
  readonly #snapshot: (toStream?: boolean) => Promise<Blob>;
  readonly #read: ReadBlob;

  constructor(blob: Blob, snapshot: (toStream?: boolean) => Promise<Blob>, read: ReadBlob) {
    this.#blob = blob;
    noteBrowserObject();
    this.#snapshot = snapshot;
    this.#read = read;
    this.size = blob.size;
    this.modified = blob instanceof File ? blob.lastModified : 0;
  }

  async read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    for (let attempt = 1; ; attempt++) {
      try {
        const bytes = new Uint8Array(await this.#read(this.#blob, offset, offset + length));
        if (bytes.length < length) throw new Error(SHRANK);
        return bytes;
      } catch (error) {
        if (attempt === MAX_SNAPSHOTS) throw error;
        this.#blob = await this.#snapshot();
      }
    }
  }

  /** Into the caller's buffer where the browser can, and otherwise by slices. */
  stream(from: number, to: number): ByteStream {
    const opened = CAN_STREAM && to - from >= MIN_STREAM_BYTES ? this.#openStream(from, to) : undefined;
    let offset = from;
    return {
      fill: async (buffer, at, wanted = Infinity) => {
        const most = Math.min(buffer.byteLength - at, to - offset, wanted);
        const quick = await opened;
        const filled = quick ? await quick.fill(buffer, at, most) : { buffer, count: 0 };
        if (filled.count === 0) {
          new Uint8Array(filled.buffer).set(await this.read(offset, most), at);
          filled.count = most;
        }
        offset += filled.count;
        return filled;
      },
      close: () => void opened?.then((quick) => quick.close()),
    };
  }

  async #openStream(from: number, to: number): Promise<QuickStream> {
    const own = to - from < LONG_STREAM_BYTES ? undefined : await this.#snapshot(true).catch(() => undefined);
    return new BlobStream(own?.size === this.size ? own : this.#blob, from, to);
  }

  static #join(this: void, files: readonly ByteSource[]): QuickStream {
    const joined = new Blob(files.map((file) => (file as BlobSource).#blob));
    noteBrowserObject();
    return new BlobStream(joined, 0, joined.size);
  }
}
