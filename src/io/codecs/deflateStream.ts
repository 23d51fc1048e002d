import { PrefixCode } from './prefixCode';

/** How far back Deflate64 may refer. Deflate uses half of it. */
export const WINDOW_BYTES = 64 * 1024;
/** Zeros behind the input, longer than any header, so that a step is checked only once it has been read. */
const PADDING_BYTES = 1024;
const END_OF_BLOCK = 256;
const LAST_LENGTH = 285;
const LENGTHS_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** For the symbols from 16 on in a block's header: the least number of repeats, and the bits that add to it. */
const REPEATS = [
  [3, 2],
  [3, 3],
  [11, 7],
] as const;

interface Codes {
  literals: PrefixCode;
  distances: PrefixCode;
}

const FIXED_CODES: Codes = {
  literals: new PrefixCode(new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280)),
  distances: new PrefixCode(new Uint8Array(32).fill(5)),
};

/** At least 25 bits from that one on. */
function bitsAt(input: DataView, bit: number): number {
  return input.getInt32(bit >>> 3, true) >> (bit & 7);
}

/**
 * Decodes Deflate (RFC 1951), and the Deflate64 in which Windows packs large files: that refers twice as far back, and
 * its last length symbol has 16 more bits. It stops at any byte and goes on from there, and keeps all before damage.
 */
export class DeflateStream {
  /** Whether nothing more will come, since the data has ended or is damaged. */
  ended = false;
  /** Whether it ended with its last block, and not at damage. */
  isWhole = false;
  #input = new DataView(new ArrayBuffer(PADDING_BYTES));
  #bit = 0;
  #endBit = 0;
  #isLastBlock = false;
  #codes: Codes | undefined;
  #storedLeft = 0;
  #matchLeft = 0;
  #distance = 0;
  readonly #is64: boolean;

  constructor(is64: boolean) {
    this.#is64 = is64;
  }

  /** How many of the bytes that it was fed it has not begun to read. */
  get unusedBytes(): number {
    return (this.#endBit - this.#bit) >>> 3;
  }

  feed(bytes: Uint8Array): void {
    const rest = new Uint8Array(this.#input.buffer).subarray(this.#bit >>> 3, this.#endBit >>> 3);
    const input = new Uint8Array(rest.length + bytes.length + PADDING_BYTES);
    input.set(rest);
    input.set(bytes, rest.length);
    this.#input = new DataView(input.buffer);
    this.#bit &= 7;
    this.#endBit = 8 * (rest.length + bytes.length);
  }

  /**
   * Fills `output` from `at` on, and gives where it stopped. That is early only if it has ended or needs to be fed.
   * What it wrote before, up to `WINDOW_BYTES`, must lie before `at`.
   */
  decode(output: Uint8Array, at: number): number {
    while (at < output.length && !this.ended) {
      const [began, beganBit] = [at, this.#bit];
      if (this.#codes) at = this.#expand(this.#codes, output, at);
      else if (this.#storedLeft > 0) at = this.#copy(output, at);
      else this.#startBlock();
      if (at === began && this.#bit === beganBit) break;
    }
    return at;
  }

  #take(count: number): number {
    this.#bit += count;
    return bitsAt(this.#input, this.#bit - count) & ((1 << count) - 1);
  }

  #startBlock(): void {
    this.ended = this.isWhole = this.#isLastBlock;
    if (this.ended) return;
    const began = this.#bit;
    const [isLast, type] = [this.#take(1) === 1, this.#take(2)];
    const stored = type === 0 ? this.#storedLength() : undefined;
    const codes = type === 1 ? FIXED_CODES : type === 2 ? this.#readCodes() : undefined;
    if (this.#bit > this.#endBit) {
      this.#bit = began;
      return;
    }
    this.#isLastBlock = isLast;
    this.#storedLeft = stored ?? 0;
    this.#codes = codes;
    this.ended = stored === undefined && !codes;
  }

  #storedLength(): number | undefined {
    this.#bit += -this.#bit & 7;
    const length = this.#take(16);
    return (length ^ this.#take(16)) === 0xffff ? length : undefined;
  }

  #readCodes(): Codes | undefined {
    const literals = this.#take(5) + END_OF_BLOCK + 1;
    const lengths = new Uint8Array(literals + this.#take(5) + 1);
    const ofHeader = new Uint8Array(LENGTHS_ORDER.length);
    for (const symbol of LENGTHS_ORDER.slice(0, this.#take(4) + 4)) ofHeader[symbol] = this.#take(3);
    const code = new PrefixCode(ofHeader);
    for (let at = 0; at < lengths.length; ) {
      const entry = code.match(bitsAt(this.#input, this.#bit));
      const symbol = entry >> 4;
      this.#bit += entry & 15;
      const [least, bits] = symbol < 16 ? [1, 0] : REPEATS[symbol - 16]!;
      const end = at + least + this.#take(bits);
      const length = symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0;
      if (entry === 0 || length === undefined || end > lengths.length) return undefined;
      while (at < end) lengths[at++] = length;
    }
    return {
      literals: new PrefixCode(lengths.subarray(0, literals)),
      distances: new PrefixCode(lengths.subarray(literals)),
    };
  }

  #copy(output: Uint8Array, at: number): number {
    const count = Math.min(this.#storedLeft, output.length - at, this.unusedBytes);
    output.set(new Uint8Array(this.#input.buffer, this.#bit >>> 3, count), at);
    this.#storedLeft -= count;
    this.#bit += 8 * count;
    return at + count;
  }

  #expand({ literals, distances }: Codes, output: Uint8Array, at: number): number {
    const [input, endBit, end, is64] = [this.#input, this.#endBit, output.length, this.#is64];
    let [bit, left, distance] = [this.#bit, this.#matchLeft, this.#distance];
    for (;;) {
      for (; left > 0 && at < end; left--, at++) output[at] = output[at - distance]!;
      if (at === end) break;
      const entry = literals.match(bitsAt(input, bit));
      const symbol = entry >> 4;
      let next = bit + (entry & 15);
      if (next > endBit) break;
      if (symbol < END_OF_BLOCK && entry !== 0) {
        output[at++] = symbol;
        bit = next;
        continue;
      }
      if (symbol <= END_OF_BLOCK || symbol > LAST_LENGTH) {
        this.ended = symbol !== END_OF_BLOCK;
        this.#codes = undefined;
        bit = next;
        break;
      }

      const size = symbol - END_OF_BLOCK - 1;
      let extra = size < 8 ? 0 : symbol < LAST_LENGTH ? (size >> 2) - 1 : is64 ? 16 : 0;
      const least = size < 8 ? size : symbol < LAST_LENGTH ? (4 + (size & 3)) << extra : is64 ? 0 : 255;
      const length = 3 + least + (bitsAt(input, next) & ((1 << extra) - 1));
      const far = distances.match(bitsAt(input, (next += extra)));
      const reach = far >> 4;
      extra = reach < 4 ? 0 : (reach >> 1) - 1;
      distance = 1 + (reach < 4 ? reach : (2 + (reach & 1)) << extra);
      distance += bitsAt(input, (next += far & 15)) & ((1 << extra) - 1);
      if ((next += extra) > endBit) break;
      if (far === 0 || distance > at) {
        this.ended = true;
        break;
      }
      bit = next;
      left = length;
    }
    [this.#bit, this.#matchLeft, this.#distance] = [bit, left, distance];
    return at;
  }
}
