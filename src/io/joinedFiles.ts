import type { ByteSource, ByteStream, QuickStream } from './byteSource';

const SKIP_BYTES = 64 * 1024;

/**
 * Serves files that are read whole, one after the other, from a single stream. A browser sets up shared memory for each
 * stream or read, which costs more than a small file's bytes do. Once that stream fails, each file is read alone.
 */
export class JoinedFiles {
  /** One source for each file, to be read in order. A read out of order goes to the file itself. */
  readonly sources: ByteSource[];
  readonly #stream: QuickStream;
  #offset = 0;
  #isLent = false;

  /** `stream` gives the files end to end. */
  constructor(files: readonly ByteSource[], stream: QuickStream) {
    this.#stream = stream;
    let end = 0;
    this.sources = files.map((file) => this.#standIn(file, (end += file.size) - file.size));
  }

  close(): void {
    this.#offset = Infinity;
    this.#stream.close();
  }

  #standIn(file: ByteSource, base: number): ByteSource {
    const isDue = (offset: number) => !this.#isLent && base + offset >= this.#offset;
    const stream = (from: number, to: number) =>
      isDue(from) ? this.#lend(file, base, from, to) : file.stream!(from, to);
    return {
      size: file.size,
      modified: file.modified,
      read: (offset, length) =>
        length === file.size && isDue(0) ? drain(stream(0, length), length) : file.read(offset, length),
      stream,
    };
  }

  #lend(file: ByteSource, base: number, from: number, to: number): ByteStream {
    this.#isLent = true;
    let position = from;
    let alone: ByteStream | undefined;
    return {
      fill: async (buffer, at, wanted = Infinity) => {
        if (alone) return alone.fill(buffer, at, wanted);
        while (this.#offset < base + from)
          await this.#pull(new ArrayBuffer(SKIP_BYTES), 0, Math.min(SKIP_BYTES, base + from - this.#offset));
        const filled = await this.#pull(buffer, at, Math.min(buffer.byteLength - at, to - position, wanted));
        position += filled.count;
        return filled.count > 0 ? filled : (alone = file.stream!(position, to)).fill(filled.buffer, at, wanted);
      },
      close: () => {
        alone?.close();
        this.#isLent = false;
      },
    };
  }

  async #pull(buffer: ArrayBuffer, at: number, most: number) {
    const filled = await this.#stream.fill(buffer, at, most);
    this.#offset += filled.count;
    if (filled.count === 0) this.close();
    return filled;
  }
}

async function drain(stream: ByteStream, length: number): Promise<Uint8Array<ArrayBuffer>> {
  let buffer = new ArrayBuffer(length);
  try {
    for (let at = 0, count = 0; at < length; at += count) ({ buffer, count } = await stream.fill(buffer, at));
  } finally {
    stream.close();
  }
  return new Uint8Array(buffer);
}
