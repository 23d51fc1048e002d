import { entryOf } from '../model/collections';
import { causeOf } from '../model/wording';
import { type ByteSource, ReadError } from './byteSource';
import { ByteWindow } from './byteWindow';
import type { InputFile, OpenSource } from './inputFile';

export const DEFAULT_READ_BYTES = 1024 * 1024;

export interface FileStat {
  size: number;
  modified: number;
}

/** How formats read files. Every failure is a `ReadError` that says which file, and where. */
export class Disk {
  /** Whether anything was asked for past a file's end. */
  ranOut = false;
  /** Size and date, by file id, of the files opened so far. */
  readonly stats = new Map<number, FileStat>();
  /** Ids of the files whose bytes were asked for, and not just their size. */
  readonly filesRead = new Set<number>();

  readonly #sources = new Map<number, Promise<ByteSource>>();
  readonly #openSource: OpenSource;
  readonly #readBytes: number;
  readonly #signal: AbortSignal | undefined;

  constructor(openSource: OpenSource, readBytes = DEFAULT_READ_BYTES, signal?: AbortSignal) {
    this.#openSource = openSource;
    this.#readBytes = readBytes;
    this.#signal = signal;
  }

  async size(file: InputFile): Promise<number> {
    return (await this.#source(file)).size;
  }

  /** Fewer bytes come back where the file ends. */
  async read(file: InputFile, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    this.#signal?.throwIfAborted();
    this.filesRead.add(file.id);
    const source = await this.#source(file);
    const held = Math.min(length, source.size - offset);
    if (held < length) this.ranOut = true;
    return held > 0 ? source.read(offset, held) : new Uint8Array(0);
  }

  /** Streams a file from `from` through `work`. `to` is how far it is expected to read; it may go further. */
  async walk<Result>(
    file: InputFile,
    from: number,
    to: number,
    work: (window: ByteWindow) => Promise<Result>,
  ): Promise<Result> {
    this.filesRead.add(file.id);
    const window = new ByteWindow(await this.#source(file), from, to, this.#readBytes, {
      beforeRead: () => this.#signal?.throwIfAborted(),
      ranOut: () => {
        this.ranOut = true;
      },
    });
    try {
      return await work(window);
    } finally {
      window.close();
    }
  }

  async stat(file: InputFile): Promise<FileStat> {
    const { size, modified } = await this.#source(file);
    return { size, modified };
  }

  /** A new Disk that has opened nothing yet, and so sees the files as they are now. */
  anew(): Disk {
    return new Disk(this.#openSource, this.#readBytes, this.#signal);
  }

  /** Has a file opened anew next time, so that its growth is seen. */
  forget(fileId: number): void {
    this.#sources.delete(fileId);
  }

  #source(file: InputFile): Promise<ByteSource> {
    return entryOf(this.#sources, file.id, async () => {
      const source = await this.#openSource(file.ref).catch((error: unknown) => {
        this.#sources.delete(file.id);
        throw new ReadError(causeOf(error), file.path);
      });
      this.stats.set(file.id, { size: source.size, modified: source.modified });
      return namingFailures(source, file.path);
    });
  }
}

function namingFailures(source: ByteSource, path: string): ByteSource {
  const failAt = (offset: number) => (error: unknown) => Promise.reject(new ReadError(causeOf(error), path, offset));
  const named: ByteSource = {
    get size() {
      return source.size;
    },
    modified: source.modified,
    read: (offset, length) => source.read(offset, length).catch(failAt(offset)),
  };
  if (source.stream)
    named.stream = (from, to) => {
      const stream = source.stream!(from, to);
      let offset = from;
      return {
        async fill(buffer, at) {
          const filled = await stream.fill(buffer, at).catch(failAt(offset));
          offset += filled.count;
          return filled;
        },
        close: () => stream.close(),
      };
    };
  return named;
}
