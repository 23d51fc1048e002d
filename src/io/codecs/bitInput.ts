import type { FindingKind } from '../../model/finding';

// The decompressors in this folder are our own because they keep every byte that precedes damage. Libraries drop what
// they have decoded when they meet it, and a damaged card is what Tracedrop is for.

const READ_BYTES = 256 * 1024;
/** Decoders hand over about this much at a time. */
export const OUTPUT_BYTES = 64 * 1024;

/** Decoded bytes in order. Each array is the receiver's to keep. All that precedes a fault comes before it is thrown. */
export type Decoded = AsyncGenerator<Uint8Array, void>;

/** Why a stream ends early. The message completes "x.gz …". */
export class StreamFault extends Error {
  constructor(
    readonly kind: Extract<FindingKind, 'truncated' | 'corrupt' | 'unsupported'>,
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export type ReadBytes = (offset: number, length: number) => Promise<Uint8Array>;

/**
 * The bytes and bits of an encoded file. Unlike a `ByteWindow` it outlives a job, which gives it its own `read`.
 * Past what is held it gives zeros, so decoders `need` enough for a step, take it, and then `check`.
 */
export class BitInput {
  bytes: Uint8Array = new Uint8Array(0);
  /** The next bit of `bytes`. */
  bit = 0;
  #base: number;

  constructor(
    public read: ReadBytes,
    from: number,
    public end: number,
  ) {
    this.#base = from;
  }

  get offset(): number {
    return this.#base + (this.bit >> 3);
  }

  get available(): number {
    return this.bytes.length - (this.bit >> 3);
  }

  get holdsEnd(): boolean {
    return this.#base + this.bytes.length >= this.end;
  }

  /** The last bit at which a step of up to `bytes` may start without more input. */
  safeBit(bytes: number): number {
    return this.holdsEnd ? Infinity : (this.bytes.length - bytes) * 8;
  }

  /** Holds `count` more bytes, or all that are left. */
  async need(count: number): Promise<boolean> {
    if (this.available < count && !this.holdsEnd) {
      const rest = this.bytes.subarray(this.bit >> 3);
      const from = this.offset + rest.length;
      const length = Math.max(0, Math.min(Math.max(count, READ_BYTES), this.end - from));
      const more = await this.read(from, length);
      if (more.length < length) this.end = from + more.length;
      this.#base = this.offset;
      this.bit &= 7;
      this.bytes = new Uint8Array(rest.length + more.length);
      this.bytes.set(rest);
      this.bytes.set(more, rest.length);
    }
    return this.available >= count;
  }

  /** Exactly `count` bytes, from a byte border. */
  async take(count: number): Promise<Uint8Array> {
    if (!(await this.need(count))) throw this.cut();
    return this.takeHeld(count);
  }

  /** Up to `count` of the bytes held. */
  takeHeld(count: number): Uint8Array {
    const taken = this.bytes.subarray(this.bit >> 3, (this.bit >> 3) + count);
    this.bit += taken.length * 8;
    return taken;
  }

  /** Steps back, so that the last `count` bytes are read again. */
  giveBack(count: number): void {
    const { offset } = this;
    if (count <= this.bit >> 3) this.bit -= count * 8;
    else [this.#base, this.bit, this.bytes] = [offset - count, 0, new Uint8Array(0)];
  }

  /** Skips zeros. False if the file ends with them. */
  async skipPadding(): Promise<boolean> {
    while (await this.need(1)) {
      const at = this.bytes.subarray(this.bit >> 3).findIndex((byte) => byte !== 0);
      this.takeHeld(at < 0 ? this.available : at);
      if (at >= 0) return true;
    }
    return false;
  }

  async expect(signature: string, name: string): Promise<void> {
    for (const character of signature)
      if ((await this.take(1))[0] !== character.charCodeAt(0)) throw this.corrupt(`there is no ${name} header`);
  }

  byte(): number {
    const at = this.bit >> 3;
    this.bit += 8;
    return this.bytes[at]! | 0;
  }

  /** The next 25 bits or more, the first of them highest of 32. */
  peekHigh(): number {
    const { bytes, bit } = this;
    const at = bit >> 3;
    return ((bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!) << (bit & 7);
  }

  /** Up to 48 bits, the first of them highest. */
  high(count: number): number {
    if (count > 24) return this.high(count - 24) * 2 ** 24 + this.high(24);
    const value = count === 0 ? 0 : this.peekHigh() >>> (32 - count);
    this.bit += count;
    return value;
  }

  align(): void {
    this.bit = (this.bit + 7) & ~7;
  }

  /** Throws if more bits were read than the input holds. */
  check(): void {
    if (this.bit > this.bytes.length * 8) throw this.corrupt('a block is longer than it can be');
  }

  cut(): StreamFault {
    return new StreamFault('truncated', 'ends in the middle of its compressed data', this.end);
  }

  /** Nonsense that was read from past the end only means that the file is cut. */
  corrupt(why: string): StreamFault {
    if (this.bit > this.bytes.length * 8 && this.holdsEnd) return this.cut();
    return new StreamFault('corrupt', `cannot be decoded (${why})`, this.offset);
  }

  unsupported(what: string): StreamFault {
    return new StreamFault('unsupported', `uses ${what}, which Tracedrop cannot read`, this.offset);
  }
}
