import { type ByteSource, type ByteStream, SHRANK } from './byteSource';
import type { FileStat } from './disk';
import type { FileRef, InputFile, OpenSource } from './inputFile';

/** A growing file as it was last seen, with the bytes that it had just gained. */
export interface FileEnd extends FileStat {
  bytes: Uint8Array;
}

export type FileEnds = Pick<ReadonlyMap<FileRef, FileEnd>, 'get'>;

/** The known ends of these ranges' files, in a form that can be posted to a worker. */
export function endsOf(ranges: readonly { files: readonly InputFile[] }[], known: FileEnds): FileEnds | undefined {
  let ends: Map<FileRef, FileEnd> | undefined;
  for (const { files } of ranges)
    for (const { ref } of files) {
      const end = known.get(ref);
      if (end) (ends ??= new Map()).set(ref, end);
    }
  return ends;
}

/** Serves reads of a file's end from the bytes that are already known, and opens the file only for earlier bytes. */
export function withEnds(open: OpenSource, ends: FileEnds | undefined): OpenSource {
  if (!ends) return open;
  return (ref) => {
    const end = ends.get(ref);
    return end ? Promise.resolve(new EndedSource(end, () => open(ref))) : open(ref);
  };
}

class EndedSource implements ByteSource {
  readonly size: number;
  readonly modified: number;
  readonly #bytes: Uint8Array;
  readonly #start: number;
  readonly #open: () => Promise<ByteSource>;
  #opened: ByteSource | undefined;

  constructor({ size, modified, bytes }: FileEnd, open: () => Promise<ByteSource>) {
    this.size = size;
    this.modified = modified;
    this.#bytes = bytes;
    this.#start = size - bytes.length;
    this.#open = open;
  }

  async read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    if (offset < this.#start) return (await this.#whole()).read(offset, length);
    return this.#bytes.slice(offset - this.#start, offset - this.#start + length);
  }

  stream(from: number, to: number): ByteStream {
    let quick: Promise<ByteStream | undefined> | undefined;
    let offset = from;
    return {
      fill: async (buffer, at, wanted) => {
        if (from < this.#start) quick ??= this.#whole().then((whole) => whole.stream?.(from, to));
        const stream = await quick;
        if (stream) return stream.fill(buffer, at, wanted);
        const count = Math.min(buffer.byteLength - at, to - offset);
        new Uint8Array(buffer).set(await this.read(offset, count), at);
        offset += count;
        return { buffer, count };
      },
      close: () =>
        void quick?.then(
          (stream) => stream?.close(),
          () => undefined,
        ),
    };
  }

  async #whole(): Promise<ByteSource> {
    const whole = this.#opened ?? (await this.#open());
    if (whole.size < this.size) throw new Error(SHRANK);
    return (this.#opened = whole);
  }
}
