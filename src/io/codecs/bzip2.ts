import { forwardCrc } from './crc';
import { type BitInput, type Decoded, OUTPUT_BYTES } from './bitInput';

const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const LEVEL_BYTES = 100_000;
const MAX_CODE_BITS = 20;
const SYMBOLS_PER_SELECTOR = 50;
const MAX_TABLE_BYTES = 64 * 1024;

const addToCrc = forwardCrc(0x04c11db7);

/** A canonical code: how many codes each length has, and the symbols in the order of their codes. */
interface Codes {
  counts: Int32Array;
  symbols: number[];
}

function readCodes(input: BitInput, size: number): Codes {
  let length = input.high(5);
  const lengths = Array.from({ length: size }, () => {
    while (length >= 1 && length <= MAX_CODE_BITS && input.high(1)) length += input.high(1) ? -1 : 1;
    if (length < 1 || length > MAX_CODE_BITS) throw input.corrupt('a code table is wrong');
    return length;
  });
  const counts = new Int32Array(MAX_CODE_BITS + 1);
  for (const one of lengths) counts[one]!++;
  return { counts, symbols: [...lengths.keys()].sort((a, b) => lengths[a]! - lengths[b]!) };
}

function nextSymbol(input: BitInput, { counts, symbols }: Codes): number {
  const bits = input.peekHigh();
  for (let length = 1, first = 0, skipped = 0; length <= MAX_CODE_BITS; length++) {
    const rank = (bits >>> (32 - length)) - first;
    const count = counts[length]!;
    if (rank < count) {
      input.bit += length;
      return symbols[skipped + rank]!;
    }
    skipped += count;
    first = (first + count) * 2;
  }
  throw input.corrupt('a code is unknown');
}

function readUsedBytes(input: BitInput): Uint8Array {
  const used = [];
  const rows = input.high(16);
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? input.high(16) : 0;
    for (let column = 0; column < 16; column++) if (columns & (0x8000 >> column)) used.push(row * 16 + column);
  }
  return Uint8Array.from(used);
}

/** The codes for each group of 50 symbols. */
function readSelectors(input: BitInput, size: number): Codes[] {
  const [tableCount, length] = [input.high(3), input.high(15)];
  const recent = Array.from({ length: tableCount }, (_, i) => i);
  const selectors = Array.from({ length }, () => {
    let rank = 0;
    while (rank < tableCount && input.high(1)) rank++;
    if (rank >= tableCount) throw input.corrupt('a code table is absent');
    recent.unshift(...recent.splice(rank, 1));
    return recent[0]!;
  });
  const tables = recent.map(() => readCodes(input, size));
  return selectors.map((selector) => tables[selector]!);
}

/** Undoes the Huffman and move-to-front stages into `column`, and gives the block's length. */
function readColumn(input: BitInput, column: Uint32Array): number {
  const recent = readUsedBytes(input);
  const selectors = readSelectors(input, recent.length + 2);
  for (let length = 0, run = 0, weight = 1, read = 0; ; read++) {
    const codes = selectors[Math.floor(read / SYMBOLS_PER_SELECTOR)];
    if (!codes || length + run > column.length) throw input.corrupt('a block is too long');
    const symbol = nextSymbol(input, codes);
    if (symbol < 2) {
      run += weight * (symbol + 1);
      weight *= 2;
      continue;
    }
    for (weight = 1; run > 0; run--) column[length++] = recent[0]!;
    if (symbol > recent.length) return length;
    const byte = recent[symbol - 1]!;
    if (symbol > 16) recent.copyWithin(1, 0, symbol - 1);
    else for (let i = symbol - 1; i > 0; i--) recent[i] = recent[i - 1]!;
    column[length++] = recent[0] = byte;
  }
}

/** Undoes the Burrows-Wheeler transform. Each entry of `column` gains its successor above its byte. */
function unsort(column: Uint32Array, origin: number): Uint8Array {
  const starts = new Int32Array(257);
  for (let i = 0; i < column.length; i++) starts[column[i]! + 1]!++;
  for (let byte = 1; byte < 256; byte++) starts[byte]! += starts[byte - 1]!;
  for (let i = 0; i < column.length; i++) column[starts[column[i]! & 0xff]!++]! |= i << 8;
  const block = new Uint8Array(column.length);
  for (let i = 0, entry = column[origin]!; i < block.length; i++) block[i] = entry = column[entry >>> 8]!;
  return block;
}

/** After four equal bytes comes a count of further ones, so a block can grow fiftyfold. */
function* expandRuns(block: Uint8Array): Generator<Uint8Array> {
  for (let at = 0, previous = -1, equal = 0; at < block.length; ) {
    const output = new Uint8Array(OUTPUT_BYTES + 256);
    let length = 0;
    while (at < block.length && length < OUTPUT_BYTES) {
      const byte = block[at++]!;
      if (equal === 4) {
        output.fill(previous, length, (length += byte));
        equal = 0;
      } else {
        equal = byte === previous ? equal + 1 : 1;
        output[length++] = previous = byte;
      }
    }
    yield output.subarray(0, length);
  }
}

/** Damage anywhere scrambles a whole block, so it is checked before any of it is given out. */
function readBlock(input: BitInput, column: Uint32Array): Uint8Array {
  const storedCrc = input.high(32);
  if (input.high(1)) throw input.corrupt('a block is marked as randomised');
  const origin = input.high(24);
  const length = readColumn(input, column);
  input.check();
  if (origin >= length) throw input.corrupt('a block starts outside itself');
  const block = unsort(column.subarray(0, length), origin);
  let crc = -1;
  for (const bytes of expandRuns(block)) crc = addToCrc(bytes, crc);
  if (~crc >>> 0 !== storedCrc) throw input.corrupt("a block's checksum is wrong");
  return block;
}

export async function* bunzip2(input: BitInput): Decoded {
  do {
    await input.expect('BZh', 'bzip2');
    const level = (await input.take(1))[0]! - 0x30;
    if (level < 1 || level > 9) throw input.corrupt('there is no bzip2 header');
    const column = new Uint32Array(level * LEVEL_BYTES);
    for (;;) {
      await input.need((column.length * MAX_CODE_BITS) / 8 + MAX_TABLE_BYTES);
      const mark = input.high(48);
      if (mark === END_MARK) break;
      if (mark !== BLOCK_MARK) throw input.corrupt('a block has no header');
      yield* expandRuns(readBlock(input, column));
    }
    // The stream's checksum is made of those of its blocks.
    input.high(32);
    input.check();
    input.align();
  } while (await input.skipPadding());
}
