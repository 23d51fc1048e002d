import { crc32 } from '../codecs/crc';
import { DeflateStream, WINDOW_BYTES } from '../codecs/deflateStream';
import type { ZipMember } from '../inputFile';
import { littleEndian, ZIP_METHODS } from './directory';

export const BLOCK_BYTES = 128 * 1024;
/** Reads start short, since most files are only looked into. */
const READ_BYTES = { first: 64 * 1024, most: 2 * 1024 * 1024 };

const DAMAGED = 'its compressed data in the zip is damaged';
const WRONG_CHECKSUM = 'its checksum in the zip is wrong, so any of its bytes may be';

export type ReadStored = (offset: number, length: number) => Promise<Uint8Array>;

/** Unpacks one deflated member from its start, a block at a time. It never gives more than the member's stated size. */
export class Inflater {
  /** Of the next block. */
  position = 0;
  /** Why nothing follows the last block. */
  fault: string | undefined;
  #readTo = 0;
  #crc = 0;
  /** The end of the last block, to which the next may refer, and then the next. */
  readonly #output: Uint8Array;
  readonly #stream: DeflateStream;
  readonly #read: ReadStored;
  readonly #member: ZipMember;

  constructor(read: ReadStored, member: ZipMember) {
    this.#read = read;
    this.#member = member;
    this.#output = new Uint8Array(Math.min(member.bytes, WINDOW_BYTES + BLOCK_BYTES));
    this.#stream = new DeflateStream(member.method === ZIP_METHODS.deflated64);
  }

  /** A block is short at the member's end and at a fault. After a rejection the inflater is of no more use. */
  async next(): Promise<Uint8Array> {
    const { bytes: size, crc } = this.#member;
    const from = Math.min(this.position, WINDOW_BYTES);
    const output = this.#output.subarray(0, from + Math.min(BLOCK_BYTES, size - this.position));
    let to = from;
    do to = this.#stream.decode(output, to);
    while (to < output.length && !this.#stream.ended && (await this.#feed()));
    this.#crc = crc32(output.subarray(from, to), this.#crc);
    if (to < output.length) this.fault = DAMAGED;
    else if (this.position + to - from === size && crc.length > 0 && littleEndian(crc).u32(0) !== this.#crc) {
      // The last byte is held back, so that a reader gets all the rest and then meets the checksum error.
      this.fault = WRONG_CHECKSUM;
      to -= 1;
    }
    const block = output.slice(from, to);
    output.copyWithin(0, -WINDOW_BYTES);
    this.position += block.length;
    return block;
  }

  /** Gives whether there was more. */
  async #feed(): Promise<boolean> {
    const wanted = Math.min(Math.max(READ_BYTES.first, this.#readTo), READ_BYTES.most);
    const length = Math.min(wanted, this.#member.storedBytes - this.#readTo);
    if (length > 0) this.#stream.feed(await this.#read(this.#readTo, length));
    this.#readTo += length;
    return length > 0;
  }
}
