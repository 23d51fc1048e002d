import { type Decoded, type Input, OUTPUT_BYTES, StreamFault } from './input';

// Deflate (RFC 1951). Libraries drop what they have decoded when they meet damage; this keeps every byte before it.

const WINDOW_BYTES = 32 * 1024;
const LONGEST_MATCH = 258;
const MOST_HEADER_BYTES = 1024;
const MOST_SYMBOL_BYTES = 16;
const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** Indexed by the next bits of input; an entry is symbol × 16 + length, or 0 for no code. */
type Codes = Uint16Array;

function codesOf(lengths: Uint8Array): Codes {
  const longest = Math.max(1, ...lengths);
  const table = new Uint16Array(1 << longest);
  for (let length = 1, code = 0; length <= longest; length++, code *= 2)
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1), code++) {
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed |= ((code >> bit) & 1) << (length - 1 - bit);
      for (let at = reversed; at < table.length; at += 1 << length) table[at] = symbol * 16 + length;
    }
  return table;
}

const FIXED_CODES: [Codes, Codes] = [
  codesOf(new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280)),
  codesOf(new Uint8Array(32).fill(5)),
];

function nextSymbol(input: Input, codes: Codes): number {
  const entry = codes[input.peekLow() & (codes.length - 1)]!;
  if (entry === 0) throw input.corrupt('a code is unknown');
  input.bit += entry & 15;
  return entry >> 4;
}

function readCodes(input: Input): [Codes, Codes] {
  const [literals, distances, stated] = [input.low(5) + 257, input.low(5) + 1, input.low(4) + 4];
  const codeLengths = new Uint8Array(CODE_LENGTH_ORDER.length);
  for (const symbol of CODE_LENGTH_ORDER.slice(0, stated)) codeLengths[symbol] = input.low(3);
  input.check();
  const codes = codesOf(codeLengths);
  const lengths = new Uint8Array(literals + distances);
  for (let at = 0; at < lengths.length; ) {
    const symbol = nextSymbol(input, codes);
    const times =
      symbol < 16 ? 1 : symbol === 16 ? 3 + input.low(2) : symbol === 17 ? 3 + input.low(3) : 11 + input.low(7);
    if (at + times > lengths.length || (symbol === 16 && at === 0)) throw input.corrupt('a code table is wrong');
    lengths.fill(symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1]! : 0, at, at + times);
    at += times;
  }
  input.check();
  return [codesOf(lengths.subarray(0, literals)), codesOf(lengths.subarray(literals))];
}

function matchLength(input: Input, code: number): number {
  if (code > 28) throw input.corrupt('a length is unknown');
  if (code < 8 || code === 28) return code < 8 ? code + 3 : LONGEST_MATCH;
  const extra = (code >> 2) - 1;
  return 3 + ((4 + (code & 3)) << extra) + input.low(extra);
}

function matchDistance(input: Input, code: number): number {
  if (code > 29) throw input.corrupt('a distance is unknown');
  const extra = (code >> 1) - 1;
  return code < 4 ? code + 1 : 1 + ((2 + (code & 1)) << extra) + input.low(extra);
}

class Output {
  readonly #bytes = new Uint8Array(WINDOW_BYTES + OUTPUT_BYTES + LONGEST_MATCH);
  #at = 0;
  #given = 0;

  /** Decodes until input runs low or the output is full. True at the end of the block. */
  expand(input: Input, [literals, distances]: [Codes, Codes]): boolean {
    const bytes = this.#bytes;
    const safeBit = input.safeBit(MOST_SYMBOL_BYTES);
    while (this.#at < WINDOW_BYTES + OUTPUT_BYTES && input.bit <= safeBit) {
      const symbol = nextSymbol(input, literals);
      input.check();
      if (symbol === END_OF_BLOCK) return true;
      if (symbol < END_OF_BLOCK) {
        bytes[this.#at++] = symbol;
        continue;
      }
      const end = this.#at + matchLength(input, symbol - END_OF_BLOCK - 1);
      const distance = matchDistance(input, nextSymbol(input, distances));
      input.check();
      if (distance > this.#at) throw input.corrupt('it refers to data before its start');
      for (let at = this.#at; at < end; at++) bytes[at] = bytes[at - distance]!;
      this.#at = end;
    }
    return false;
  }

  /** Copies up to `count` bytes as they are, and says how many. */
  copy(input: Input, count: number): number {
    const taken = input.takeHeld(Math.min(count, this.#bytes.length - this.#at));
    this.#bytes.set(taken, this.#at);
    this.#at += taken.length;
    return taken.length;
  }

  take(): Uint8Array {
    const taken = this.#bytes.slice(this.#given, this.#at);
    if (this.#at >= WINDOW_BYTES + OUTPUT_BYTES) {
      this.#bytes.copyWithin(0, this.#at - WINDOW_BYTES, this.#at);
      this.#at = WINDOW_BYTES;
    }
    this.#given = this.#at;
    return taken;
  }
}

async function* storedBlock(input: Input, output: Output): Decoded {
  input.align();
  let left = input.low(16);
  if ((left ^ input.low(16)) !== 0xffff) throw input.corrupt("a block's length is wrong");
  input.check();
  while (left > 0) {
    if (!(await input.need(1))) throw input.cut();
    left -= output.copy(input, left);
    yield output.take();
  }
}

export async function* inflate(input: Input): Decoded {
  const output = new Output();
  try {
    for (let last = 0; !last; ) {
      await input.need(MOST_HEADER_BYTES);
      last = input.low(1);
      const type = input.low(2);
      if (type === 3) throw input.corrupt("a block's type is unknown");
      if (type === 0) {
        yield* storedBlock(input, output);
        continue;
      }
      const codes = type === 1 ? FIXED_CODES : readCodes(input);
      for (let ended = false; !ended; ) {
        await input.need(2 * MOST_SYMBOL_BYTES);
        ended = output.expand(input, codes);
        yield output.take();
      }
    }
    input.align();
  } catch (error) {
    if (error instanceof StreamFault) yield output.take();
    throw error;
  }
}
