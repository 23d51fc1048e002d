import { type ByteSource, type ByteStream, PAGE_BYTES } from './byteSource';

/** Typed arrays of any element size can be laid over `bytes` wherever the file offset is aligned. */
const ALIGNMENT = 8;
const LOOK_AHEAD_BYTES = 16 * 1024;
const MAX_SPARE_BUFFERS = 16;
const NOTHING = new ArrayBuffer(0);

// Allocating a megabyte for each of 50,000 files would cost more than reading them.
const spareBuffers: ArrayBuffer[] = [];

export interface WindowHooks {
  /** Called before each read; throws to cancel. */
  beforeRead(): void;
  /** Bytes past the end were asked for, so the outcome may change when the file grows. */
  ranOut(): void;
}

/**
 * A sliding view of a file, for decoders. Work on `bytes[at]` up to `bytes[end]`, move `at`, and call `need` only
 * when too few bytes are left. `need` replaces `bytes`, `view`, `at` and `end`, and forgets all before `at`.
 */
export class ByteWindow {
  bytes = new Uint8Array(NOTHING);
  view = new DataView(NOTHING);
  at = 0;
  end = 0;

  /** The file offset of `bytes[0]`. */
  #base: number;
  /** The first file offset whose byte is in `bytes`. */
  #firstHeld: number;
  #stream: ByteStream | undefined;
  /** Clear it before the first read if bytes past the expected end are seldom needed. */
  readsPastEnd = true;
  readonly #source: ByteSource;
  readonly #expectedEnd: number;
  readonly #readBytes: number;
  readonly #hooks: WindowHooks;

  /** `to` is how far reading is expected to go. Going further works, in smaller reads. */
  constructor(source: ByteSource, from: number, to: number, readBytes: number, hooks: WindowHooks) {
    this.#source = source;
    this.#base = this.#firstHeld = from;
    this.#expectedEnd = Math.min(to, source.size);
    this.#readBytes = readBytes;
    this.#hooks = hooks;
  }

  get size(): number {
    return this.#source.size;
  }

  /** The file offset of `bytes[at]`. */
  get position(): number {
    return this.#base + this.at;
  }

  get available(): number {
    return this.end - this.at;
  }

  /** Moves to any file offset. What the window already holds is not read again. */
  seek(position: number): void {
    if (position >= this.#firstHeld && position <= this.#base + this.end) {
      this.at = position - this.#base;
      return;
    }
    this.#closeStream();
    this.#base = this.#firstHeld = position;
    this.at = this.end = 0;
  }

  /** Makes `count` bytes available. If the file ends first, it holds all that is left and gives false. */
  async need(count: number): Promise<boolean> {
    if (this.available >= count) return true;
    let wanted = Math.min(count, this.size - this.position);
    if (this.available < wanted) this.#makeRoom(wanted);
    while (this.available < wanted) {
      await this.#readMore(wanted - this.available);
      // A pipe's size is known only near its end.
      wanted = Math.min(wanted, this.size - this.position);
    }
    if (wanted < count) this.#hooks.ranOut();
    return wanted === count;
  }

  close(): void {
    this.#closeStream();
    const { buffer } = this.bytes;
    if (buffer.byteLength >= this.#readBytes && spareBuffers.length < MAX_SPARE_BUFFERS) spareBuffers.push(buffer);
    this.#adopt(NOTHING);
    this.at = this.end = 0;
  }

  #makeRoom(wanted: number): void {
    const { position, available, bytes, at, end } = this;
    const isLong = this.#readBytes > LOOK_AHEAD_BYTES;
    // Half a page off the file's own pages is safe, wherever the buffer starts.
    const start = isLong ? (position + PAGE_BYTES / 2) % PAGE_BYTES : position % ALIGNMENT;
    const capacity = Math.max(wanted, this.#readBytes) + (isLong ? PAGE_BYTES : ALIGNMENT);
    if (capacity > bytes.length) {
      const spare = spareBuffers.pop();
      const fits = spare && spare.byteLength >= capacity && spare.byteLength <= 2 * capacity;
      // Doubling keeps a decoder that asks for a little more each time from copying quadratically.
      this.#adopt(fits ? spare : new ArrayBuffer(Math.max(capacity, 2 * bytes.length)));
      this.bytes.set(bytes.subarray(at, end), start);
    } else bytes.copyWithin(start, at, end);
    this.#base = position - start;
    this.at = start;
    this.end = start + available;
    this.#firstHeld = position;
  }

  async #readMore(missing: number): Promise<void> {
    this.#hooks.beforeRead();
    const offset = this.#base + this.end;
    const expected = this.#expectedEnd - offset;
    // Most decoders finish a record past the end, and in a browser or on a host a read of its own costs more than these bytes.
    const streamEnd = Math.min(this.#expectedEnd + LOOK_AHEAD_BYTES, this.size);
    if (this.#source.stream && (this.#stream ? offset < streamEnd : expected > 0)) {
      this.#stream ??= this.#source.stream(offset, streamEnd);
      const { buffer, count } = await this.#stream.fill(this.bytes.buffer, this.end);
      if (buffer !== this.bytes.buffer) this.#adopt(buffer);
      this.end += count;
      return;
    }
    const room = Math.min(this.bytes.length - this.end, this.size - offset);
    const wanted = expected > 0 && !this.readsPastEnd ? expected : Math.max(0, expected) + LOOK_AHEAD_BYTES;
    const length = Math.min(room, Math.max(missing, wanted));
    this.bytes.set(await this.#source.read(offset, length), this.end);
    this.end += length;
  }

  #adopt(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  #closeStream(): void {
    this.#stream?.close();
    this.#stream = undefined;
  }
}
