import { type Decoded, StreamFault } from '../../../io/codecs/bitInput';
import type { Checkpoint, Input } from './input';

/** Kept before the start of the last read, for shifted and slower fields that ask a little further back. */
const HISTORY_BYTES = 64 * 1024;
const PAGE_BYTES = 64 * 1024;
const MAX_IDLE_CURSORS = 12;

/** How a stream ended. */
export interface StreamEnd {
  bytes: number;
  fault?: Pick<StreamFault, 'kind' | 'message' | 'offset'>;
}

/** An open decoder, and the last of its output. It only moves forward. */
export class Cursor {
  /** Set once the decoder has ended. */
  ended: StreamEnd | undefined;
  /** The latest checkpoint that is not past the start of the last read. */
  checkpoint: Checkpoint | undefined;
  /** The position of the first byte held. */
  start: number;
  #held = new Uint8Array(PAGE_BYTES);
  #length = 0;
  readonly #decoded: Decoded;

  constructor(
    readonly key: string,
    readonly input: Input,
    decoded: Decoded,
    position: number,
  ) {
    this.#decoded = decoded;
    this.start = position;
  }

  /** Fewer bytes come back where the stream ends. */
  async read(position: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    while (!this.ended && this.start + this.#length < position + length) {
      this.#noteCheckpoint(position);
      await this.#pull(position - HISTORY_BYTES);
    }
    this.#noteCheckpoint(position);
    const at = position - this.start;
    return this.#held.slice(at, Math.min(this.#length, at + length));
  }

  #noteCheckpoint(position: number): void {
    const { checkpoint } = this.input;
    if (checkpoint && checkpoint.position <= position) this.checkpoint = checkpoint;
  }

  async #pull(keepFrom: number): Promise<void> {
    try {
      const { done, value } = await this.#decoded.next();
      if (!done) this.input.allowDecoded(this.start + this.#length + value.length);
      if (done) this.ended = { bytes: this.start + this.#length };
      else this.#append(value, keepFrom);
    } catch (error) {
      if (!(error instanceof StreamFault)) throw error;
      const { kind, message, offset } = error;
      this.ended = { bytes: this.start + this.#length, fault: { kind, message, offset } };
    }
  }

  #append(bytes: Uint8Array, keepFrom: number): void {
    if (this.#length + bytes.length > this.#held.length) {
      const dropped = Math.max(0, Math.min(this.#length, keepFrom - this.start));
      const kept = this.#held.subarray(dropped, this.#length);
      // Room to spare, so that what is kept is not moved again for each small piece.
      const room = 2 * (kept.length + bytes.length);
      if (room > this.#held.length) this.#held = new Uint8Array(room);
      this.#held.set(kept);
      this.start += dropped;
      this.#length = kept.length;
    }
    this.#held.set(bytes, this.#length);
    this.#length += bytes.length;
  }
}

/** Cursors that finished jobs left on this thread, oldest first. They make reading chunk after chunk linear. */
const idle: Cursor[] = [];

/** Of the cursors that can still reach `position`, the nearest. */
export function nearestCursor(cursors: readonly Cursor[], key: string, position: number): Cursor | undefined {
  let best: Cursor | undefined;
  for (const cursor of cursors)
    if (cursor.key === key && cursor.start <= position && cursor.start > (best?.start ?? -1)) best = cursor;
  return best;
}

export function takeIdleCursor(key: string, position: number): Cursor | undefined {
  const cursor = nearestCursor(idle, key, position);
  if (cursor) idle.splice(idle.indexOf(cursor), 1);
  return cursor;
}

export function keepIdleCursors(cursors: readonly Cursor[]): void {
  idle.push(...cursors);
  idle.splice(0, idle.length - MAX_IDLE_CURSORS);
}
