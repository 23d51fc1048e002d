import { attempt } from '../model/attempt';
import { noteBrowserObject } from './browserGarbage';
import { PAGE_BYTES, type QuickStream } from './byteSource';

/** Left alone, a read returns 64 kB at a time. */
const MIN_FILL_BYTES = 384 * 1024;
const TICK_MS = 1000;
const STALL_TICKS = 5;

/** WebKit has no reader that takes our buffer. It starts to read a stream all the same, so none must be made in vain. */
export function canStream(): boolean {
  return attempt(() => new Blob().stream().getReader({ mode: 'byob' })) !== undefined;
}

/** A slice is a new blob, which costs a call to the browser's main process. Small files are read whole. */
export function partOf(blob: Blob, from: number, to: number): Blob {
  if (from === 0 && to === blob.size) return blob;
  noteBrowserObject();
  return blob.slice(from, to);
}

/** Reads into the caller's buffer, until the browser stalls or fails. Only where `canStream`. */
export class BlobStream implements QuickStream {
  /** Chromium can collect what only a pending read refers to, and that read then never ends. The watchdog holds these. */
  #held: { blob: Blob; stream: ReadableStream<Uint8Array>; reader: ReadableStreamBYOBReader } | undefined;
  /** The browser's stream starts at a page boundary, this many bytes before the first that is wanted. */
  #leadBytes: number;
  #lastRead: { giveUp: () => void; ticks: number } | undefined;
  #watchdog: ReturnType<typeof setInterval> | undefined;

  constructor(whole: Blob, from: number, to: number) {
    this.#leadBytes = from % PAGE_BYTES;
    const blob = partOf(whole, from - this.#leadBytes, to);
    const stream = blob.stream();
    this.#held = { blob, stream, reader: stream.getReader({ mode: 'byob' }) };
    this.#watchdog = setInterval(() => this.#watch(), TICK_MS);
  }

  async fill(buffer: ArrayBuffer, at: number, most: number): Promise<{ buffer: ArrayBuffer; count: number }> {
    if (this.#leadBytes > 0) await this.#passLead();
    if (!this.#held) return { buffer, count: 0 };
    // The read takes the buffer away, and one that stalls never gives it back.
    const capacity = buffer.byteLength;
    const kept = buffer.slice(0, at);
    const filled = await this.#read(new Uint8Array(buffer, at, most), Math.min(most, MIN_FILL_BYTES));
    if (filled?.length) return { buffer: filled.buffer, count: filled.length };
    this.close();
    const fresh = new Uint8Array(capacity);
    fresh.set(new Uint8Array(kept));
    return { buffer: fresh.buffer, count: 0 };
  }

  close(): void {
    this.#held?.reader.cancel().catch(() => undefined);
    this.#held = undefined;
    clearInterval(this.#watchdog);
  }

  async #passLead(): Promise<void> {
    const count = this.#leadBytes;
    this.#leadBytes = 0;
    if (this.#held && (await this.#read(new Uint8Array(count), count))?.length !== count) this.close();
  }

  /** Undefined if the read fails or takes too long. */
  #read(into: Uint8Array<ArrayBuffer>, min: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
    return new Promise((resolve) => {
      const giveUp = () => resolve(undefined);
      this.#lastRead = { giveUp, ticks: 0 };
      this.#held!.reader.read(into, { min }).then(({ value }) => resolve(value), giveUp);
    });
  }

  /** A timer for each read would take a twentieth of a scan. Giving up a read that has ended changes nothing. */
  #watch(): void {
    if (this.#lastRead && ++this.#lastRead.ticks > STALL_TICKS) this.#lastRead.giveUp();
  }
}
