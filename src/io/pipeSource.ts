import { type ByteSource, type ByteStream, SHRANK } from './byteSource';

const MIB = 1024 * 1024;

/** More than any card holds. It stands for the size of a pipe that has not ended. */
export const UNKNOWN_SIZE = 2 ** 48;

export interface PipeSizes {
  /** How many of the first bytes are kept. */
  head: number;
  /** How many bytes before the furthest read are kept, for a decoder that looks ahead and goes back. */
  behind: number;
  /** How many bytes are fetched beyond each read, so that the size is known before a decoder nears the end. */
  ahead: number;
}

const SIZES: PipeSizes = { head: 16 * MIB, behind: 48 * MIB, ahead: 4 * MIB };

/**
 * Bytes that come only once, as a file that can be read from start to end in bounded memory. Until that begins, it is a
 * file of its first bytes alone.
 */
export class PipeSource implements ByteSource {
  readonly modified = 0;
  /** How many bytes have been taken from the pipe. */
  loaded = 0;
  ended = false;
  /** The head, and after it a ring of the latest bytes. */
  readonly #bytes: Uint8Array<ArrayBuffer>;
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #sizes: PipeSizes;
  /** What is left of the latest chunk. */
  #rest: Uint8Array = new Uint8Array(0);
  #begun = false;
  /** Set during the pass. */
  #beforeRead: (() => Promise<void>) | undefined;

  private constructor(chunks: AsyncIterable<Uint8Array>, sizes: PipeSizes) {
    this.#chunks = chunks[Symbol.asyncIterator]();
    this.#sizes = sizes;
    this.#bytes = new Uint8Array(sizes.head + sizes.behind + sizes.ahead);
  }

  static async open(chunks: AsyncIterable<Uint8Array>, sizes = SIZES): Promise<PipeSource> {
    const source = new PipeSource(chunks, sizes);
    await source.#loadTo(sizes.head);
    return source;
  }

  get size(): number {
    return this.#begun && !this.ended ? UNKNOWN_SIZE : this.loaded;
  }

  get head(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, Math.min(this.loaded, this.#sizes.head));
  }

  /** Only while `work` runs do reads take more from the pipe. Each waits for `beforeRead`. */
  async pass<Result>(beforeRead: () => Promise<void>, work: () => Promise<Result>): Promise<Result> {
    if (this.#begun) throw new Error('a pipe can be read only once');
    this.#begun = true;
    this.#beforeRead = beforeRead;
    try {
      return await work();
    } finally {
      this.#beforeRead = undefined;
    }
  }

  /** In place of a pass: all the bytes, from the first. */
  async *everything(): AsyncGenerator<Uint8Array> {
    yield this.head;
    yield this.#rest;
    for (let next; !(next = await this.#chunks.next()).done; ) yield next.value;
  }

  async read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const { head, behind, ahead } = this.#sizes;
    const end = offset + length;
    if (this.#beforeRead) {
      await this.#beforeRead();
      await this.#loadTo(end + ahead);
    }
    if (end > this.loaded) throw new Error(this.ended ? SHRANK : 'a pipe cannot skip ahead');
    if (end > head && Math.max(head, offset) < this.loaded - behind - ahead) throw new Error('a pipe cannot go back');
    const bytes = new Uint8Array(length);
    for (let at = offset; at < end; ) {
      const held = this.#roomAt(at, end);
      bytes.set(held, at - offset);
      at += held.length;
    }
    return bytes;
  }

  /** Its steps are shorter than what is fetched ahead, so that none passes an end that is still unknown. */
  stream(from: number, to: number): ByteStream {
    let offset = from;
    return {
      fill: async (buffer, at) => {
        const count = Math.min(buffer.byteLength - at, Math.min(to, this.size) - offset, this.#sizes.ahead / 4);
        new Uint8Array(buffer).set(await this.read(offset, count), at);
        offset += count;
        return { buffer, count };
      },
      close: () => undefined,
    };
  }

  async #loadTo(end: number): Promise<void> {
    while (this.loaded < end && !this.ended) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks.next();
        if (next.done) this.ended = true;
        else this.#rest = next.value;
      }
      const room = this.#roomAt(this.loaded, Math.min(end, this.loaded + this.#rest.length));
      room.set(this.#rest.subarray(0, room.length));
      this.#rest = this.#rest.subarray(room.length);
      this.loaded += room.length;
    }
  }

  /** Where the pipe's bytes `from` up to `to` are held, as far as they lie in one piece. */
  #roomAt(from: number, to: number): Uint8Array {
    const { head } = this.#sizes;
    const at = from < head ? from : head + ((from - head) % (this.#bytes.length - head));
    return this.#bytes.subarray(at, at + to - from);
  }
}
