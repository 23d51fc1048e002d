import { Inflate } from 'fflate';
import { crc32 } from './crc32';
import { littleEndian, type ZipMember } from './directory';

export const BLOCK_BYTES = 128 * 1024;
/** One step can grow a thousandfold, and damage costs the whole step that meets it. */
const STEP_BYTES = 16 * 1024;
/** Reads start short, since most files are only looked into. */
const READ_BYTES = { first: 64 * 1024, most: 2 * 1024 * 1024 };
/** No compressor writes this much without any data in it. */
const MOST_IDLE_BYTES = 256 * 1024;

const DAMAGED = 'its compressed data in the zip is damaged';
const WRONG_CHECKSUM = 'its checksum in the zip is wrong, so any of its bytes may be';

export type ReadStored = (offset: number, length: number) => Promise<Uint8Array>;

/** Unpacks one deflated member from its start, a block at a time. It never gives more than the member's stated size. */
export class Inflater {
  /** Of the next block. */
  position = 0;
  /** Why nothing follows the last block. */
  fault: string | undefined;
  #output: Uint8Array[] = [];
  #input: Uint8Array = new Uint8Array(0);
  #readTo = 0;
  #idleBytes = 0;
  #crc = 0;
  #ended = false;
  readonly #inflate = new Inflate((bytes) => {
    if (bytes.length === 0) return;
    this.#output.push(bytes);
    this.#idleBytes = 0;
  });
  readonly #read: ReadStored;
  readonly #member: ZipMember;

  constructor(read: ReadStored, member: ZipMember) {
    this.#read = read;
    this.#member = member;
  }

  /** A block is short at the member's end and at a fault. After a rejection the inflater is of no more use. */
  async next(): Promise<Uint8Array> {
    const { bytes: size, crc } = this.#member;
    let block = new Uint8Array(Math.min(BLOCK_BYTES, size - this.position));
    let filled = this.#drainInto(block, 0);
    while (filled < block.length && !this.#ended) {
      if (this.#input.length === 0) await this.#readMore();
      this.#step();
      filled = this.#drainInto(block, filled);
    }
    this.#crc = crc32(block, this.#crc);
    if (filled < block.length) this.fault = DAMAGED;
    else if (this.position + filled === size && crc.length > 0 && littleEndian(crc).u32(0) !== this.#crc) {
      // Holding back the last byte lets a decoder keep the rest, and still hear of it.
      this.fault = WRONG_CHECKSUM;
      filled -= 1;
    }
    if (this.fault) block = block.subarray(0, filled);
    this.position += filled;
    return block;
  }

  async #readMore(): Promise<void> {
    const wanted = Math.min(Math.max(READ_BYTES.first, this.#readTo), READ_BYTES.most);
    const length = Math.min(wanted, this.#member.storedBytes - this.#readTo);
    if (length > 0) this.#input = await this.#read(this.#readTo, length);
    this.#readTo += length;
  }

  #step(): void {
    const step = this.#input.subarray(0, STEP_BYTES);
    this.#input = this.#input.subarray(step.length);
    this.#idleBytes += step.length;
    try {
      this.#inflate.push(step, step.length === 0);
      this.#ended = step.length === 0 || this.#idleBytes > MOST_IDLE_BYTES;
    } catch {
      this.#ended = true;
    }
  }

  #drainInto(block: Uint8Array, filled: number): number {
    for (let bytes; filled < block.length && (bytes = this.#output.shift()); ) {
      const count = Math.min(bytes.length, block.length - filled);
      block.set(bytes.subarray(0, count), filled);
      filled += count;
      if (count < bytes.length) this.#output.unshift(bytes.subarray(count));
    }
    return filled;
  }
}
