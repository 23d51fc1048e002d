import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { blankStart } from '../blankStart';

export const BLOCK_HEADER_BYTES = 12;
export const MIN_BLOCK_BYTES = 256;
const BUFFER_BYTES = 256 * 1024;
/** Decoders read whole words, and so a few bytes past a packet's end. */
const SLACK_BYTES = 8;

/** How a file is cut into blocks. A bare stream has none. */
export interface Blocks {
  magic: number;
  bytes: number;
}

/** A position counts bytes of the packet stream: the file without its block headers. */
export function offsetOf(blocks: Blocks | undefined, position: number): number {
  if (!blocks) return position;
  return position + (Math.floor(position / (blocks.bytes - BLOCK_HEADER_BYTES)) + 1) * BLOCK_HEADER_BYTES;
}

/** The position of the first stream byte at or after a file offset. */
export function positionOf(blocks: Blocks | undefined, offset: number): number {
  if (!blocks) return offset;
  const headers = Math.floor(offset / blocks.bytes) * BLOCK_HEADER_BYTES;
  return offset - headers - Math.min(offset % blocks.bytes, BLOCK_HEADER_BYTES);
}

/** Where a stretch of the stream lies in the file. The length includes the block headers inside it. */
export function extentOf(blocks: Blocks | undefined, position: number, length: number) {
  const offset = offsetOf(blocks, position);
  return { offset, length: length > 0 ? offsetOf(blocks, position + length - 1) + 1 - offset : 0 };
}

/** The part of `Disk` that streams a file. */
export type Walkable = Pick<Disk, 'walk'>;

/** Streams packets' bytes from position `from` through `work`. `to` is how far it is expected to read. */
export function walkStream<Result>(
  disk: Walkable,
  file: InputFile,
  blocks: Blocks | undefined,
  { from, to }: { from: number; to: number },
  work: (stream: PacketStream) => Promise<Result>,
): Promise<Result> {
  const offset = offsetOf(blocks, from);
  const blockOffset = blocks ? offset - (offset % blocks.bytes) : offset;
  return disk.walk(file, blockOffset, offsetOf(blocks, to), async (window) => {
    const stream = new PacketStream(window, blocks, from);
    await stream.enterFirstBlock();
    return work(stream);
  });
}

/** A sliding view of the blocks' data, joined. It is used like a `ByteWindow`. Damaged blocks read as zeros. */
export class PacketStream {
  bytes = new Uint8Array(SLACK_BYTES);
  view = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;
  readonly size: number;
  /** Whether the last block that was read has blank bytes in place of its header. */
  lastBlockIsBlank = false;

  /** The position of `bytes[0]`. */
  #base: number;
  #leftInBlock = Infinity;
  #blockIsBad = false;
  /** The positions at which the damaged blocks in view start. */
  #badBlocks: number[] = [];
  readonly #dataBytes: number;
  readonly #window: ByteWindow;
  readonly #blocks: Blocks | undefined;

  constructor(window: ByteWindow, blocks: Blocks | undefined, from: number) {
    this.#window = window;
    this.#blocks = blocks;
    this.#base = from;
    this.#dataBytes = blocks ? blocks.bytes - BLOCK_HEADER_BYTES : Infinity;
    this.size = positionOf(blocks, window.size);
  }

  get position(): number {
    return this.#base + this.at;
  }

  get available(): number {
    return this.end - this.at;
  }

  /** Checks the header of the block that the stream starts in, where the window stands. */
  async enterFirstBlock(): Promise<void> {
    if (!this.#blocks || !(await this.#window.need(BLOCK_HEADER_BYTES))) return;
    const into = this.#base % this.#dataBytes;
    this.#enterBlock(this.#blocks, this.#base - into);
    this.#leftInBlock -= into;
    this.#window.seek(this.#window.position + into);
  }

  /** Makes `count` bytes available. If the file ends first, it holds all that is left and gives false. */
  async need(count: number): Promise<boolean> {
    if (this.available < count) this.#makeRoom(count);
    while (this.available < count) {
      if (!(await this.#window.need(this.#leftInBlock > 0 ? 1 : BLOCK_HEADER_BYTES + 1))) return false;
      this.#join();
    }
    return true;
  }

  /** Whether any of the next `count` bytes is of a damaged block. */
  touchesBadBlock(count: number): boolean {
    const { position } = this;
    for (const start of this.#badBlocks)
      if (start < position + count && start + this.#dataBytes > position) return true;
    return false;
  }

  /** How many damaged blocks start within the next `count` bytes. */
  badBlocksAhead(count: number): number {
    const { position } = this;
    let blocks = 0;
    for (const start of this.#badBlocks) if (start >= position && start < position + count) blocks += 1;
    return blocks;
  }

  #makeRoom(count: number): void {
    const { position, bytes, at, end } = this;
    const left = Math.max(0, this.size - position);
    if (at + Math.min(count, left) + SLACK_BYTES <= bytes.length) return;
    // Twice the need keeps a search that asks for a little more each time from copying quadratically.
    const capacity = Math.min(left, Math.max(BUFFER_BYTES, 2 * count)) + SLACK_BYTES;
    if (capacity > bytes.length) {
      this.bytes = new Uint8Array(capacity);
      this.view = new DataView(this.bytes.buffer);
      this.bytes.set(bytes.subarray(at, end));
    } else bytes.copyWithin(0, at, end);
    this.#base = position;
    this.at = 0;
    this.end = end - at;
    this.#badBlocks = this.#badBlocks.filter((start) => start + this.#dataBytes > position);
  }

  #join(): void {
    const window = this.#window;
    const full = this.bytes.length - SLACK_BYTES;
    while (this.end < full && window.available > (this.#leftInBlock > 0 ? 0 : BLOCK_HEADER_BYTES)) {
      if (this.#blocks && this.#leftInBlock === 0) this.#enterBlock(this.#blocks, this.#base + this.end);
      const count = Math.min(this.#leftInBlock, window.available, full - this.end);
      if (this.#blockIsBad) this.bytes.fill(0, this.end, this.end + count);
      else this.bytes.set(window.bytes.subarray(window.at, window.at + count), this.end);
      window.at += count;
      this.end += count;
      this.#leftInBlock -= count;
    }
  }

  #enterBlock(blocks: Blocks, position: number): void {
    const window = this.#window;
    const bytes = window.view.getUint32(window.at + 4, true);
    // A short last block may state either size.
    const sizeFits = bytes === blocks.bytes || (bytes < blocks.bytes && bytes === window.size - window.position);
    this.#blockIsBad = !sizeFits || window.view.getUint32(window.at, true) !== blocks.magic;
    this.lastBlockIsBlank = blankStart(window.bytes, window.at, window.at + BLOCK_HEADER_BYTES) === window.at;
    if (this.#blockIsBad) this.#badBlocks.push(position);
    window.at += BLOCK_HEADER_BYTES;
    this.#leftInBlock = this.#dataBytes;
  }
}
