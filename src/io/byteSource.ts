/** A file as it stood when it was opened. Offsets pass 2^32: never use bit operators on them. */
export interface ByteSource {
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** The range must lie within `size`. */
  read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>>;
  /** A faster way through a long range, where the platform has one. */
  stream?(from: number, to: number): ByteStream;
  /** Streams several whole files end to end, faster still. All of them must have this same function as their `join`. */
  readonly join?: (files: readonly ByteSource[]) => QuickStream;
}

/** A stream that may give up at any time. It then writes nothing, and the caller must get the rest another way. */
export interface QuickStream {
  fill(buffer: ArrayBuffer, at: number, most: number): Promise<{ buffer: ArrayBuffer; count: number }>;
  close(): void;
}

export interface ByteStream {
  /**
   * Writes the next bytes, at least one, from `buffer[at]` on. The memory comes back under a new ArrayBuffer. More than
   * `wanted` are of no use to the caller, but do no harm.
   */
  fill(buffer: ArrayBuffer, at: number, wanted?: number): Promise<{ buffer: ArrayBuffer; count: number }>;
  close(): void;
}

/** The bytes could not be had at all, as opposed to bytes that make no sense. */
export class ReadError extends Error {
  constructor(
    message: string,
    readonly path?: string,
    readonly offset?: number,
  ) {
    super(message);
  }
}

export const SHRANK = 'it became shorter while it was being read';

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    modified: 0,
    read: (offset, length) => Promise.resolve(new Uint8Array(bytes.subarray(offset, offset + length))),
  };
}

/**
 * Some processors copy five times more slowly when the target lies up to 32 bytes further into its page than the source.
 * Left alone, buffers and reads often fall just so.
 */
export const PAGE_BYTES = 4096;
