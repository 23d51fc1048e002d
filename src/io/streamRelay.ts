import type { ByteSource, ByteStream } from './byteSource';

/** Decoders of neighbouring ranges read some of the same bytes: a block before, and a look-ahead behind. */
const OVERLAP_BYTES = 96 * 1024;
/** A format's positions may leave out its block headers. */
const MAX_FRAMING = 1.01;

/**
 * Serves streams over neighbouring ranges of a file, one after the other, from a single stream. Starting one costs a
 * browser as much as reading 5 MB does.
 */
export class StreamRelay implements ByteSource {
  readonly size: number;
  readonly modified: number;
  #stream: ByteStream | undefined;
  /** How far the stream has come, and where it ends. */
  #offset = 0;
  #end = 0;
  /** Starts with a copy of the `#keptBytes` just before `#offset`. */
  #kept = new Uint8Array(0);
  #keptBytes = 0;
  #isLent = false;
  readonly #source: ByteSource;
  #until: number | undefined;
  readonly #expectedBytes: number;

  /** `rangeBytes` is the length of all the ranges together. */
  constructor(source: ByteSource, rangeBytes: number) {
    this.#source = source;
    this.size = source.size;
    this.modified = source.modified;
    this.#expectedBytes = Math.ceil(rangeBytes * MAX_FRAMING) + OVERLAP_BYTES;
  }

  read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    return this.#source.read(offset, length);
  }

  stream(from: number, to: number): ByteStream {
    if (this.#isLent) return this.#source.stream!(from, to);
    const follows = from <= this.#offset && from >= this.#offset - this.#keptBytes && to <= this.#end;
    if (!this.#stream || !follows) {
      this.close();
      this.#offset = from;
      this.#end = Math.max(to, (this.#until ??= Math.min(this.size, from + this.#expectedBytes)));
      this.#stream = this.#source.stream!(from, this.#end);
    }
    this.#isLent = true;
    let position = from;
    return {
      fill: async (buffer, at) => {
        const filled = position < this.#offset ? this.#replay(position, buffer, at) : await this.#pull(buffer, at, to);
        filled.count = Math.min(filled.count, to - position);
        position += filled.count;
        return filled;
      },
      close: () => (this.#isLent = false),
    };
  }

  close(): void {
    this.#stream?.close();
    this.#stream = undefined;
    this.#keptBytes = 0;
  }

  #replay(position: number, buffer: ArrayBuffer, at: number) {
    const from = this.#keptBytes - (this.#offset - position);
    const part = this.#kept.subarray(from, Math.min(this.#keptBytes, from + buffer.byteLength - at));
    new Uint8Array(buffer).set(part, at);
    return { buffer, count: part.length };
  }

  async #pull(buffer: ArrayBuffer, at: number, to: number) {
    const filled = await this.#stream!.fill(buffer, at, to - this.#offset).catch((error: unknown) => {
      this.close();
      throw error;
    });
    const unneeded = Math.min(filled.count, Math.max(0, to - OVERLAP_BYTES - this.#offset));
    if (unneeded > 0) this.#keptBytes = 0;
    this.#keep(new Uint8Array(filled.buffer, at + unneeded, filled.count - unneeded));
    this.#offset += filled.count;
    return filled;
  }

  #keep(bytes: Uint8Array): void {
    if (this.#keptBytes + bytes.length > this.#kept.length) {
      const older = this.#kept.subarray(Math.max(0, this.#keptBytes - OVERLAP_BYTES), this.#keptBytes);
      if (older.length + bytes.length > this.#kept.length) this.#kept = new Uint8Array(OVERLAP_BYTES + bytes.length);
      this.#kept.set(older);
      this.#keptBytes = older.length;
    }
    this.#kept.set(bytes, this.#keptBytes);
    this.#keptBytes += bytes.length;
  }
}
