import { causeOf } from '../model/wording';
import { noteBrowserObject } from './browserGarbage';
import { anySource } from './anySource';
import { type ByteSource, type ByteStream, memorySource, PAGE_BYTES, SHRANK } from './byteSource';
import type { OpenSource } from './inputFile';

/** Below this, one plain read costs less than setting up a stream. */
const SHORTEST_STREAM_BYTES = 256 * 1024;
/** Left alone, a read returns 64 kB at a time. */
const LEAST_FILL_BYTES = 384 * 1024;
const STALL_MS = 5000;
/** A snapshot of a file that is being written can be stale at once, so a fresh one gets several tries. */
const MOST_SNAPSHOTS = 8;

/** Asks the page for a fresh snapshot of a dropped file. */
export type Snapshot = (key: string) => Promise<Blob>;

export function browserOpener(snapshot: Snapshot): OpenSource {
  return anySource(async (ref) => {
    if (ref.kind === 'memory') return memorySource(ref.bytes);
    if (ref.kind === 'path') throw new Error('a browser cannot open a file by its path');
    return new BlobSource(await snapshot(ref.key), () => snapshot(ref.key));
  });
}

export function plainBrowserCause(error: unknown): string {
  switch (error instanceof DOMException ? error.name : '') {
    case 'NotFoundError':
      return 'it is no longer there (was the card pulled out?)';
    // Firefox calls the read of a file that has gone aborted.
    case 'AbortError':
    case 'NotReadableError':
      return 'it changed, its card was pulled out, or it may not be read';
    case 'NotAllowedError':
    case 'SecurityError':
      return 'the browser was not allowed to read it';
    default:
      return causeOf(error);
  }
}

function rethrowPlainly(error: unknown): never {
  throw new Error(plainBrowserCause(error));
}

/** A slice is a new blob, which costs a call to the browser's main process. Small files are read whole. */
function partOf(blob: Blob, from: number, to: number): Blob {
  if (from === 0 && to === blob.size) return blob;
  noteBrowserObject();
  return blob.slice(from, to);
}

class BlobSource implements ByteSource {
  readonly size: number;
  readonly modified: number;
  #blob: Blob;
  readonly #snapshot: () => Promise<Blob>;

  constructor(blob: Blob, snapshot: () => Promise<Blob>) {
    this.#blob = blob;
    noteBrowserObject();
    this.#snapshot = snapshot;
    this.size = blob.size;
    this.modified = blob instanceof File ? blob.lastModified : 0;
  }

  async read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    for (let attempt = 1; ; attempt++) {
      try {
        const bytes = new Uint8Array(await partOf(this.#blob, offset, offset + length).arrayBuffer());
        if (bytes.length < length) throw new Error(SHRANK);
        return bytes;
      } catch (error) {
        if (attempt === MOST_SNAPSHOTS) rethrowPlainly(error);
        this.#blob = await this.#snapshot();
      }
    }
  }

  stream(from: number, to: number): ByteStream {
    return new BlobStream(this, this.#blob, from, to);
  }
}

// Chromium can collect a blob or stream that only a pending read refers to, and that read then never ends.
const liveStreams = new Set<BlobStream>();

/** Reads into the caller's buffer where the browser can, and by slices where it cannot, stalls or fails. */
class BlobStream implements ByteStream {
  #held: { blob: Blob; stream: ReadableStream<Uint8Array>; reader: ReadableStreamBYOBReader } | undefined;
  #offset: number;
  /** The browser's stream starts at a page's start, this far before the first byte that is wanted. */
  #leadBytes = 0;
  readonly #to: number;
  readonly #source: ByteSource;

  constructor(source: ByteSource, whole: Blob, from: number, to: number) {
    this.#source = source;
    this.#offset = from;
    this.#to = to;
    if (to - from < SHORTEST_STREAM_BYTES) return;
    try {
      this.#leadBytes = from % PAGE_BYTES;
      const blob = partOf(whole, from - this.#leadBytes, to);
      const stream = blob.stream();
      this.#held = { blob, stream, reader: stream.getReader({ mode: 'byob' }) };
      liveStreams.add(this);
    } catch {
      // WebKit has no reader that takes our buffer.
    }
  }

  async fill(buffer: ArrayBuffer, at: number, wanted = Infinity): Promise<{ buffer: ArrayBuffer; count: number }> {
    const count = Math.min(buffer.byteLength - at, this.#to - this.#offset, wanted);
    if (this.#leadBytes > 0) await this.#passLead();
    if (this.#held) {
      // The read takes the buffer away, and one that stalls never gives it back.
      const capacity = buffer.byteLength;
      const kept = buffer.slice(0, at);
      const min = Math.min(count, LEAST_FILL_BYTES);
      const filled = await unlessStalled(this.#held.reader.read(new Uint8Array(buffer, at, count), { min }));
      if (filled?.value?.length) {
        this.#offset += filled.value.length;
        return { buffer: filled.value.buffer, count: filled.value.length };
      }
      this.close();
      buffer = new ArrayBuffer(capacity);
      new Uint8Array(buffer).set(new Uint8Array(kept));
    }
    new Uint8Array(buffer).set(await this.#source.read(this.#offset, count), at);
    this.#offset += count;
    return { buffer, count };
  }

  close(): void {
    this.#held?.reader.cancel().catch(() => undefined);
    this.#held = undefined;
    liveStreams.delete(this);
  }

  async #passLead(): Promise<void> {
    const min = this.#leadBytes;
    this.#leadBytes = 0;
    const lead = this.#held && (await unlessStalled(this.#held.reader.read(new Uint8Array(min), { min })));
    if (lead?.value?.length !== min) this.close();
  }
}

/** Undefined if the read fails or takes too long. */
function unlessStalled<Result>(read: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, STALL_MS);
    void read.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}
