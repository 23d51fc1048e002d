import { type BitInput, type Decoded, OUTPUT_BYTES, StreamFault } from './bitInput';

const MAX_SYMBOL_BYTES = 64;
const MIN_DICTIONARY_BYTES = 4096;
/** Four times that of `xz -9`. It grows with the data, whatever a header claims. */
const MAX_DICTIONARY_BYTES = 256 * 1024 * 1024;
const END_MARKER = -1;
const FIRST_STATE_AFTER_MATCH = 7;

// Where each group of probabilities starts.
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + 192;
const IS_NOT_FIRST = IS_REPEAT + 12;
const IS_NOT_SECOND = IS_NOT_FIRST + 12;
const IS_NOT_THIRD = IS_NOT_SECOND + 12;
const IS_LONG_REPEAT = IS_NOT_THIRD + 12;
const DISTANCE_SLOT = IS_LONG_REPEAT + 192;
const DISTANCE_BITS = DISTANCE_SLOT + 256;
const DISTANCE_ALIGN = DISTANCE_BITS + 128;
const MATCH_LENGTH = DISTANCE_ALIGN + 16;
const REPEAT_LENGTH = MATCH_LENGTH + 514;
const LITERAL = REPEAT_LENGTH + 514;

/** The range coder and dictionary that `.lzma` and `.xz` share. */
export class Lzma {
  readonly #input: BitInput;
  readonly #dictionaryBytes: number;
  #dictionary = new Uint8Array(MIN_DICTIONARY_BYTES);
  #at = 0;
  #given = 0;
  /** Bytes since the dictionary was reset. */
  #total = 0;
  #probabilities = new Uint16Array(0);
  #contextBits = 0;
  #literalMask = 0;
  #positionMask = 0;
  #state = 0;
  /** The last four distances, each less one. */
  readonly #distances = new Int32Array(4);
  #matchLeft = 0;
  // Unsigned values, held as signed ones so that they stay small integers.
  #range = 0;
  #code = 0;

  constructor(input: BitInput, dictionaryBytes: number) {
    this.#input = input;
    this.#dictionaryBytes = Math.min(dictionaryBytes, MAX_DICTIONARY_BYTES);
  }

  setProperties(byte: number): void {
    if (byte >= 225) throw this.#input.corrupt('its properties are unknown');
    const literalBits = Math.floor(byte / 9) % 5;
    this.#contextBits = byte % 9;
    this.#literalMask = (1 << literalBits) - 1;
    this.#positionMask = (1 << Math.floor(byte / 45)) - 1;
    this.#probabilities = new Uint16Array(LITERAL + (0x300 << (this.#contextBits + literalBits)));
  }

  resetState(): void {
    this.#probabilities.fill(1024);
    this.#distances.fill(0);
    this.#state = this.#matchLeft = 0;
  }

  resetDictionary(): void {
    this.#total = 0;
  }

  /** Passes bytes that were stored as they are through the dictionary. */
  *store(bytes: Uint8Array): Generator<Uint8Array> {
    for (let at = 0; at < bytes.length; yield this.#take())
      while (at < bytes.length && this.#at < this.#dictionary.length) this.#put(bytes[at++]!);
  }

  /** Decodes one range-coded stretch of `length` bytes, or with Infinity up to its end marker. */
  async *decode(length: number): Decoded {
    const input = this.#input;
    const start = await input.take(5);
    if (start[0] !== 0 || this.#probabilities.length === 0) throw input.corrupt('a block starts wrongly');
    this.#range = -1;
    this.#code = (start[1]! << 24) | (start[2]! << 16) | (start[3]! << 8) | start[4]!;
    try {
      for (let left = length, ended = false; left > 0 && !ended; ) {
        await input.need(2 * MAX_SYMBOL_BYTES);
        ended = this.#expand(Math.min(this.#dictionary.length, this.#at + Math.min(left, OUTPUT_BYTES)));
        if (ended && length < Infinity) throw input.corrupt('it ends before its stated length');
        left -= this.#at - this.#given;
        yield this.#take();
      }
      this.#normalise();
      input.check();
    } catch (error) {
      if (error instanceof StreamFault) yield this.#take();
      throw error;
    }
  }

  #take(): Uint8Array {
    const full = this.#dictionary;
    const taken = full.slice(this.#given, this.#at);
    if (this.#at === full.length && full.length >= this.#dictionaryBytes) this.#at = 0;
    else if (this.#at === full.length) {
      this.#dictionary = new Uint8Array(Math.min(full.length * 4, this.#dictionaryBytes));
      this.#dictionary.set(full);
    }
    this.#given = this.#at;
    return taken;
  }

  /** Fills the dictionary up to `limit`, or until input runs low. True at an end marker. */
  #expand(limit: number): boolean {
    const input = this.#input;
    const safeBit = input.safeBit(MAX_SYMBOL_BYTES);
    for (;;) {
      for (; this.#matchLeft > 0 && this.#at < limit; this.#matchLeft--) this.#put(this.#back(this.#distances[0]!));
      if (this.#at >= limit || input.bit > safeBit) return false;
      const position = this.#total & this.#positionMask;
      if (!this.#bit(IS_MATCH + this.#state * 16 + position)) {
        const byte = this.#literal();
        input.check();
        this.#put(byte);
        continue;
      }
      const length = this.#bit(IS_REPEAT + this.#state) ? this.#repeat(position) : this.#match(position);
      input.check();
      if (this.#distances[0] === END_MARKER) return true;
      if (this.#distances[0]! >>> 0 >= Math.min(this.#total, this.#dictionary.length))
        throw input.corrupt('it refers to data before its start');
      this.#matchLeft = length;
    }
  }

  #put(byte: number): void {
    this.#dictionary[this.#at++] = byte;
    this.#total++;
  }

  #back(distance: number): number {
    const at = this.#at - distance - 1;
    return this.#dictionary[at < 0 ? at + this.#dictionary.length : at]!;
  }

  #literal(): number {
    const state = this.#state;
    const previous = this.#total > 0 ? this.#back(0) : 0;
    const context = ((this.#total & this.#literalMask) << this.#contextBits) + (previous >> (8 - this.#contextBits));
    const base = LITERAL + 0x300 * context;
    let symbol = 1;
    if (state >= FIRST_STATE_AFTER_MATCH)
      for (let expected = this.#back(this.#distances[0]!); symbol < 0x100; expected <<= 1) {
        const expectedBit = (expected >> 7) & 1;
        symbol = symbol * 2 + this.#bit(base + ((1 + expectedBit) << 8) + symbol);
        if ((symbol & 1) !== expectedBit) break;
      }
    while (symbol < 0x100) symbol = symbol * 2 + this.#bit(base + symbol);
    this.#state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    return symbol & 0xff;
  }

  #match(position: number): number {
    const length = this.#length(MATCH_LENGTH, position);
    this.#state = this.#state < FIRST_STATE_AFTER_MATCH ? 7 : 10;
    this.#promote(3, this.#distance(length));
    return length;
  }

  #repeat(position: number): number {
    const state = this.#state;
    if (this.#bit(IS_NOT_FIRST + state)) {
      const rank = this.#bit(IS_NOT_SECOND + state) ? 2 + this.#bit(IS_NOT_THIRD + state) : 1;
      this.#promote(rank, this.#distances[rank]!);
    } else if (!this.#bit(IS_LONG_REPEAT + state * 16 + position)) {
      this.#state = state < FIRST_STATE_AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.#state = state < FIRST_STATE_AFTER_MATCH ? 8 : 11;
    return this.#length(REPEAT_LENGTH, position);
  }

  #promote(rank: number, distance: number): void {
    for (let i = rank; i > 0; i--) this.#distances[i] = this.#distances[i - 1]!;
    this.#distances[0] = distance;
  }

  #length(base: number, position: number): number {
    if (!this.#bit(base)) return 2 + this.#tree(base + 2 + position * 8, 3);
    if (!this.#bit(base + 1)) return 10 + this.#tree(base + 130 + position * 8, 3);
    return 18 + this.#tree(base + 258, 8);
  }

  #distance(length: number): number {
    const slot = this.#tree(DISTANCE_SLOT + Math.min(length - 2, 3) * 64, 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const top = (2 | (slot & 1)) << bits;
    if (slot < 14) return top | this.#reversedTree(DISTANCE_BITS + top - slot, bits);
    return top | (this.#evenBits(bits - 4) << 4) | this.#reversedTree(DISTANCE_ALIGN, 4);
  }

  #tree(base: number, bits: number): number {
    let node = 1;
    for (let i = 0; i < bits; i++) node = node * 2 + this.#bit(base + node);
    return node - (1 << bits);
  }

  #reversedTree(base: number, bits: number): number {
    let value = 0;
    for (let i = 0, node = 1; i < bits; i++) {
      node = node * 2 + this.#bit(base + node);
      value |= (node & 1) << i;
    }
    return value;
  }

  #evenBits(bits: number): number {
    let value = 0;
    for (let i = 0; i < bits; i++) {
      this.#normalise();
      this.#range >>>= 1;
      const bit = this.#code >>> 0 >= this.#range ? 1 : 0;
      if (bit) this.#code = (this.#code - this.#range) | 0;
      value = value * 2 + bit;
    }
    return value;
  }

  #bit(at: number): number {
    this.#normalise();
    const probability = this.#probabilities[at]!;
    const bound = Math.imul(this.#range >>> 11, probability);
    if (this.#code >>> 0 < bound >>> 0) {
      this.#range = bound;
      this.#probabilities[at] = probability + ((2048 - probability) >> 5);
      return 0;
    }
    this.#range = (this.#range - bound) | 0;
    this.#code = (this.#code - bound) | 0;
    this.#probabilities[at] = probability - (probability >> 5);
    return 1;
  }

  #normalise(): void {
    if (this.#range >>> 24 !== 0) return;
    this.#range <<= 8;
    this.#code = (this.#code << 8) | this.#input.byte();
  }
}
