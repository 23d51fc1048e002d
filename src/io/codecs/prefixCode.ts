const MAX_CODE_BITS = 15;
/** Longer codes are rare, and a table for them would take longer to fill than a block to decode. */
const TABLE_BITS = 10;

/** One of Deflate's Huffman codes, which is given by the length of each symbol's code. */
export class PrefixCode {
  readonly #table = new Uint16Array(1 << TABLE_BITS);
  readonly #counts = new Uint16Array(MAX_CODE_BITS + 1);
  /** In the order of their codes. */
  readonly #symbols: number[] = [];

  constructor(lengths: Uint8Array) {
    for (let length = 1, code = 0; length <= MAX_CODE_BITS; length++, code *= 2)
      for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1), code++) {
        this.#counts[length]! += 1;
        this.#symbols.push(symbol);
        if (length > TABLE_BITS) continue;
        let start = 0;
        for (let bit = 0; bit < length; bit++) start = (start << 1) | ((code >> bit) & 1);
        for (let at = start; at < 1 << TABLE_BITS; at += 1 << length) this.#table[at] = (symbol << 4) | length;
      }
  }

  /** The symbol that `bits` start with, times 16, plus the length of its code. It is 0 if they start with none. */
  match(bits: number): number {
    return this.#table[bits & ((1 << TABLE_BITS) - 1)] || this.#search(bits);
  }

  #search(bits: number): number {
    for (let length = 1, rank = 0, shorter = 0; length <= MAX_CODE_BITS; length++, bits >>= 1) {
      const count = this.#counts[length]!;
      rank = 2 * rank + (bits & 1);
      if (rank < count) return (this.#symbols[shorter + rank]! << 4) | length;
      rank -= count;
      shorter += count;
    }
    return 0;
  }
}
