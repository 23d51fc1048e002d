import { INPUT } from '../signal/kernels/memory.as';

const ROWS = 16;
const ROW_BYTES = 256 * 4;
/** One for each polynomial. Row n holds the remainder of each byte followed by n zero bytes. */
const CASTAGNOLI = memory.data(ROWS * ROW_BYTES, 16);
const IEEE = memory.data(ROWS * ROW_BYTES, 16);

function fillTable(table: usize, polynomial: u32): void {
  for (let i: u32 = 0; i < <u32>ROWS * 256; i++) {
    let remainder = i < 256 ? i : load<u32>(table + 4 * i - ROW_BYTES);
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    store<u32>(table + 4 * i, remainder);
  }
}

fillTable(CASTAGNOLI, 0x82f63b78);
fillTable(IEEE, 0xedb88320);

function remainderOf(rows: usize, word: u32): u32 {
  const early = load<u32>(rows + ((word & 0xff) << 2), 3 * ROW_BYTES);
  const second = load<u32>(rows + ((word >>> 6) & 0x3fc), 2 * ROW_BYTES);
  const third = load<u32>(rows + ((word >>> 14) & 0x3fc), ROW_BYTES);
  return early ^ second ^ (third ^ load<u32>(rows + ((word >>> 24) << 2)));
}

function advance(table: usize, state: u32, from: usize, to: usize): u32 {
  let crc = state;
  let at = from;
  for (; at + 16 <= to; at += 16) {
    const later =
      inline.always(remainderOf(table + 8 * ROW_BYTES, load<u32>(at, 4))) ^
      inline.always(remainderOf(table + 4 * ROW_BYTES, load<u32>(at, 8))) ^
      inline.always(remainderOf(table, load<u32>(at, 12)));
    crc = later ^ inline.always(remainderOf(table + 12 * ROW_BYTES, crc ^ load<u32>(at)));
  }
  for (; at < to; at++) crc = (crc >>> 8) ^ load<u32>(table + (((crc ^ load<u8>(at)) & 0xff) << 2));
  return crc;
}

/** Both take a CRC's register over the input from `from` to `to`. Inverting it is left to the caller. */
export function advanceCrc32c(state: u32, from: usize, to: usize): u32 {
  return inline.always(advance(CASTAGNOLI, state, INPUT + from, INPUT + to));
}

export function advanceCrc32(state: u32, from: usize, to: usize): u32 {
  return inline.always(advance(IEEE, state, INPUT + from, INPUT + to));
}

/** For a checksum whose own field counts as zero. */
export function clearInputWord(at: usize): void {
  store<u32>(INPUT + at, 0);
}
